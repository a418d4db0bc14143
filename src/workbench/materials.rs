//! Changes to the materials.

use std::sync::Arc;

use super::{
    EditError, NewColumn, Workbench,
    typed::{self, refusal},
};
use crate::{
    grades::{CommonMaterial, Survey},
    model::{
        ChargeShare, Decimal, MOST_MATERIALS, Material, MaterialIndex, Materials, ProblemError, Quantity, Reading,
        ShareUnit, WeightUnit,
    },
};

/// A column of the materials table. A constituent goes by its name, and typing in it adds it to the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MaterialField {
    Name,
    Price,
    Stock,
    Step,
    Yield,
    Label(usize),
    Reading(String),
    Recovery(String),
}

impl MaterialField {
    /// The cell as it could be typed.
    pub fn text(&self, materials: &Materials, material: &Material) -> String {
        let weight = |weight: Option<Decimal>| Some(typed::show_weight(weight?, materials.weight_unit));
        let figure = |figure: Option<Decimal>| Some(figure?.to_string());
        let text = match self {
            Self::Name => Some(material.name.clone()),
            Self::Price => figure(material.price),
            Self::Stock => weight(material.stock),
            Self::Step => weight(material.step),
            Self::Yield => figure(material.metal_yield),
            Self::Label(column) => material.labels.get(*column).cloned(),
            Self::Reading(name) => (materials.column(name))
                .map(|column| typed::show_reading(&material.readings[column], materials.constituents[column].unit)),
            Self::Recovery(name) => materials.column(name).and_then(|column| figure(material.recoveries[column])),
        };
        text.unwrap_or_default()
    }
}

impl Workbench {
    /// The materials' columns, in the order shown. Each constituent that an alloy limits has one, and a recovery only
    /// where some material states it.
    pub fn material_fields(&self) -> Vec<MaterialField> {
        let materials = self.materials();
        let mut names: Vec<&str> = materials.constituents.iter().map(|known| known.name.as_str()).collect();
        let limits = self.alloys().iter().flat_map(|alloy| &alloy.limits);
        for name in limits.flat_map(|limit| limit.quantity.constituents()) {
            if materials.column(name).is_none() && !names.contains(&name) {
                names.push(name);
            }
        }
        let is_stated = |&column: &usize| materials.list.iter().any(|material| material.recoveries[column].is_some());
        let recoveries = (0..materials.constituents.len()).filter(is_stated);
        let mut fields = vec![MaterialField::Name];
        fields.extend((0..materials.labels.len()).map(MaterialField::Label));
        fields.extend([MaterialField::Price, MaterialField::Stock, MaterialField::Step, MaterialField::Yield]);
        fields.extend(names.iter().map(|&name| MaterialField::Reading(name.to_owned())));
        fields.extend(recoveries.map(|column| MaterialField::Recovery(names[column].to_owned())));
        fields
    }

    /// The unit of a constituent in the materials table, whether or not it is there yet.
    pub fn material_unit(&self, constituent: &str) -> Option<ShareUnit> {
        let materials = self.materials();
        match materials.column(constituent) {
            Some(column) => materials.constituents[column].unit,
            // Per cent suits a master alloy better than a tramp's ppm, but bare figures must stay bare.
            None => self.usual_unit(&Quantity::constituent(constituent)).map(|unit| match unit {
                ShareUnit::Ppm => ShareUnit::Percent,
                unit => unit,
            }),
        }
    }

    /// The unit of a material's stock and step, whether or not there is a material yet.
    pub fn materials_weight_unit(&self) -> Option<WeightUnit> {
        if self.materials().is_empty() { self.weight_unit() } else { self.materials().weight_unit }
    }

    /// `EUR per kg`, or as much of that as is known.
    pub fn material_price_unit(&self) -> String {
        let per = self.materials().price_unit.or(self.materials_weight_unit());
        let per = per.map(|unit| format!("per {}", unit.symbol()));
        self.currency().into_iter().chain(per.as_deref()).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn add_material(&mut self) -> Result<(), EditError> {
        self.change_materials(|materials| {
            let mut names = (1..).map(|count| format!("Material {count}"));
            let name = names.find(|name| materials.named(name).is_none()).unwrap_or_default();
            push(materials, &name)
        })
    }

    pub(super) fn add_common_materials(&mut self, common: &[CommonMaterial]) -> Result<(), EditError> {
        let stock = Arc::clone(self.inventory());
        let survey = Survey::new(&stock);
        self.change_materials(|materials| {
            for material in common {
                let place = materials.list.len();
                push(materials, material.name)?;
                for &(element, per_cent) in material.analysis {
                    let (share, unit) = survey.beside(element, per_cent.parse().unwrap_or_default());
                    let column = column_for(materials, element, unit.map(|_| ShareUnit::Percent))?;
                    materials.list[place].readings[column] = Reading::Point(share);
                }
            }
            Ok(())
        })
    }

    pub(super) fn remove_material(&mut self, index: MaterialIndex) -> Result<(), EditError> {
        self.material(index)?;
        self.change_materials(|materials| {
            materials.list.remove(index.get());
            if materials.is_empty() {
                *materials = Materials::default();
            }
            Ok(())
        })
    }

    pub(super) fn set_material(
        &mut self,
        index: MaterialIndex,
        field: &MaterialField,
        text: &str,
    ) -> Result<(), EditError> {
        self.material(index)?;
        let (text, place) = (text.trim(), index.get());
        let unit = match field {
            MaterialField::Name => return self.rename_material(index, text),
            MaterialField::Reading(name) | MaterialField::Recovery(name) => self.material_unit(name),
            _ => None,
        };
        self.change_materials(|materials| {
            let weight_factor = materials.weight_unit.map(WeightUnit::factor);
            let material = &mut materials.list[place];
            match field {
                MaterialField::Name => {}
                MaterialField::Price => material.price = typed::not_negative(text, None, "A price")?,
                MaterialField::Stock => material.stock = typed::not_negative(text, weight_factor, "A stock")?,
                MaterialField::Step if text.is_empty() => material.step = None,
                MaterialField::Step => material.step = Some(typed::weight(text, materials.weight_unit)?),
                MaterialField::Yield => material.metal_yield = typed::metal_yield(text)?,
                MaterialField::Label(column) => {
                    text.clone_into(material.labels.get_mut(*column).ok_or(EditError::Gone)?)
                }
                MaterialField::Reading(name) => {
                    let column = column_for(materials, name, unit)?;
                    materials.list[place].readings[column] = typed::reading(text, unit)?;
                }
                MaterialField::Recovery(name) => {
                    let column = column_for(materials, name, unit)?;
                    materials.list[place].recoveries[column] = typed::not_negative(text, None, "A recovery")?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn change_materials(
        &mut self,
        change: impl FnOnce(&mut Materials) -> Result<(), EditError>,
    ) -> Result<(), EditError> {
        let mut materials = Materials::clone(self.materials());
        materials.weight_unit = self.materials_weight_unit();
        change(&mut materials)?;
        self.replace_materials(Arc::new(materials));
        Ok(())
    }

    fn material(&self, index: MaterialIndex) -> Result<&Material, EditError> {
        self.materials().list.get(index.get()).ok_or(EditError::Gone)
    }

    /// The plan keeps its doses, and the alloys their shares of it.
    fn rename_material(&mut self, index: MaterialIndex, name: &str) -> Result<(), EditError> {
        let materials = Arc::clone(self.materials());
        if name.is_empty() {
            return Err(refusal("A material needs a name."));
        }
        if materials.named(name).is_some_and(|other| other != index) {
            return Err(name_taken(name));
        }
        for share in Arc::make_mut(&mut self.work.alloys).iter_mut().flat_map(|alloy| &mut alloy.charge_shares) {
            let (heading, text) = share.label();
            if heading.eq_ignore_ascii_case(ChargeShare::MATERIAL) && materials.named(text) == Some(index) {
                share.name = ChargeShare::new(heading, name).name;
            }
        }
        name.clone_into(&mut Arc::make_mut(&mut self.work.materials).list[index.get()].name);
        self.problem = super::problem_of(&self.work);
        Ok(())
    }
}

fn name_taken(name: &str) -> EditError {
    refusal(format!("There is already a material named {name}."))
}

fn push(materials: &mut Materials, name: &str) -> Result<(), EditError> {
    if materials.named(name).is_some() {
        return Err(name_taken(name));
    }
    let columns = materials.constituents.len();
    if materials.list.len() >= MOST_MATERIALS {
        return Err(EditError::Problem(ProblemError::TooMany { what: "materials", limit: MOST_MATERIALS }));
    }
    materials.list.push(Material {
        name: name.to_owned(),
        readings: vec![Reading::Missing; columns],
        recoveries: vec![None; columns],
        labels: vec![String::new(); materials.labels.len()],
        ..Material::default()
    });
    Ok(())
}

/// It is added, in this unit, if it is new.
fn column_for(materials: &mut Materials, name: &str, unit: Option<ShareUnit>) -> Result<usize, EditError> {
    if materials.column(name).is_none() {
        NewColumn::Constituent { name: name.to_owned(), unit }.add_to(materials)?;
    }
    materials.column(name).ok_or(EditError::Gone)
}
