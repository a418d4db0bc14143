//! Standard grades become alloys of the user's own.

use std::sync::Arc;

use super::{
    EditError, MaterialField, NewColumn, Workbench,
    typed::{self, refusal},
};
use crate::{
    grades::{CommonMaterial, Grade, GradeLimit, Survey},
    model::{Alloy, Decimal, Limit, MOST_ALLOYS, MaterialIndex, ProblemError, Quantity, WeightUnit},
    report::list,
};

#[derive(Clone, Debug)]
pub struct GradeChoice {
    pub grades: Vec<Grade>,
    /// The least and the most that one melt weighs, as typed.
    pub weights: [String; 2],
    /// Needed if [`Workbench::unlisted`] names anything.
    pub unlisted: Option<Unlisted>,
    pub additions: Vec<GradeAddition>,
}

/// A material that makes up what the stock is short of. Its price and its stock are as typed, and may be empty.
#[derive(Clone, Debug)]
pub struct GradeAddition {
    pub material: CommonMaterial,
    pub price: String,
    pub stock: String,
}

/// What to do about elements that a grade limits and the stock does not list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unlisted {
    DropLimits,
    /// The stock gains a column of zeros.
    Absent,
    /// The stock gains an empty column, which keeps each pig out until its reading is typed.
    ToBeTyped,
    /// The only such element stands under another heading, such as `assay`.
    Column(String),
}

impl Workbench {
    /// With no pigs there is nothing to ask: a material's empty reading is zero.
    pub fn unlisted(&self, grades: &[Grade]) -> Vec<&'static str> {
        let (stock, mut elements) = (self.inventory(), Vec::new());
        for &GradeLimit { element, .. } in grades.iter().flat_map(|grade| &grade.limits) {
            if !stock.pigs.is_empty() && stock.column(element).is_none() && !elements.contains(&element) {
                elements.push(element);
            }
        }
        elements
    }

    /// The unit that a weight in a new table is typed in.
    pub fn weight_unit(&self) -> Option<WeightUnit> {
        let of_alloys = || self.alloys().iter().find_map(|alloy| alloy.weight_unit);
        self.inventory().weight_unit.or(self.materials().weight_unit).or_else(of_alloys)
    }

    pub(super) fn add_grades(&mut self, choice: &GradeChoice) -> Result<(), EditError> {
        if choice.grades.is_empty() {
            return Err(refusal("Tick a grade or more."));
        }
        let window = self.melt_size(&choice.weights)?;
        let unlisted = self.unlisted(&choice.grades);
        let fill = match &choice.unlisted {
            None if !unlisted.is_empty() => {
                let elements: Vec<String> = unlisted.iter().map(|&element| element.to_owned()).collect();
                return Err(refusal(format!("Say what to do about {}.", list(&elements))));
            }
            Some(Unlisted::Absent) => Some("0"),
            Some(Unlisted::ToBeTyped) => Some(""),
            _ => None,
        };
        let stock = Arc::clone(self.inventory());
        let survey = Survey::new(&stock);
        for (&element, fill) in unlisted.iter().zip(fill.into_iter().cycle()) {
            let unit = survey.beside(element, Decimal::ONE).1;
            self.add_pig_column(&NewColumn::Constituent { name: element.to_owned(), unit }, fill)?;
        }
        let limit = |limit: &GradeLimit| {
            let column = match &choice.unlisted {
                Some(Unlisted::DropLimits) if unlisted.contains(&limit.element) => return None,
                Some(Unlisted::Column(column)) if unlisted.first() == Some(&limit.element) => column,
                _ => limit.element,
            };
            let [min, max] = [limit.min, limit.max].map(|end| Some(survey.beside(column, end?).0));
            Some(Limit {
                quantity: Quantity::constituent(column),
                min,
                max,
                unit: survey.beside(column, Decimal::ONE).1,
            })
        };
        let mut alloys = self.alloys().to_vec();
        for grade in &choice.grades {
            if self.alloy_named(grade.name).is_some() {
                return Err(refusal(format!("There is already an alloy named {}.", grade.name)));
            }
            let limits = grade.limits.iter().filter_map(limit).collect();
            alloys.push(Alloy {
                weight_unit: self.weight_unit(),
                limits,
                ..Alloy::new(grade.name, window[0], window[1])
            });
        }
        if alloys.len() > MOST_ALLOYS {
            return Err(EditError::Problem(ProblemError::TooMany { what: "alloys", limit: MOST_ALLOYS }));
        }
        self.replace_alloys(alloys);
        for GradeAddition { material, price, stock } in &choice.additions {
            let index = MaterialIndex::new(self.materials().list.len());
            self.add_common_materials(&[*material])?;
            self.set_material(index, &MaterialField::Price, price)?;
            self.set_material(index, &MaterialField::Stock, stock)?;
        }
        Ok(())
    }

    fn melt_size(&self, [least, most]: &[String; 2]) -> Result<[Decimal; 2], EditError> {
        if least.trim().is_empty() || most.trim().is_empty() {
            return Err(refusal("Type the least and the most that one melt may weigh."));
        }
        let (least, most) = (typed::weight(least, self.weight_unit())?, typed::weight(most, self.weight_unit())?);
        Ok([least.min(most), least.max(most)])
    }
}
