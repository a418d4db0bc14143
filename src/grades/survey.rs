//! How near a stock comes to a grade.

use super::Grade;
use crate::model::{Decimal, Inventory, ShareUnit};

/// Enough to judge a stock's average by.
const PIGS_SURVEYED: usize = 2000;
/// In points of per cent: about what a melter would make up with additions.
const NEAR: f64 = 3.0;
/// In per cent. No grade allows so much of an element that it does not name.
const MOST_UNNAMED: f64 = 1.0;

/// A stock's average chemistry.
pub struct Survey<'a> {
    stock: &'a Inventory,
    /// By weight, for each column, as the model holds it. None where no pig has a reading.
    means: Vec<Option<f64>>,
    /// Gold or silver reads above 100 with no unit, so figures without one are parts in a thousand.
    is_bare_fineness: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    /// The elements whose average is under the grade's min, and those whose average is over its max.
    pub short: Vec<&'static str>,
    pub over: Vec<&'static str>,
    /// Limited by the grade, and no column of the stock.
    pub unlisted: Vec<&'static str>,
    /// The stock is of another metal, as pig iron is beside any grade here.
    pub is_other_metal: bool,
    /// For ranking only.
    pub distance: f64,
}

impl Fit {
    pub fn is_near(&self) -> bool {
        self.distance < NEAR && !self.is_other_metal
    }
}

impl<'a> Survey<'a> {
    pub fn new(stock: &'a Inventory) -> Self {
        let mean = |column: usize| {
            let pigs = stock.pigs.iter().step_by(1 + stock.pigs.len() / PIGS_SURVEYED);
            let weighed = pigs.filter_map(|pig| {
                Some((pig.weight.to_f64() * f64::from(pig.count()), pig.readings[column].ends()?[1].to_f64()))
            });
            let (weight, content) = weighed
                .fold((0.0, 0.0), |(total, content), (weight, share)| (total + weight, content + weight * share));
            (weight > 0.0).then(|| content / weight)
        };
        let means: Vec<Option<f64>> = (0..stock.constituents.len()).map(mean).collect();
        let is_fineness = |column: usize| stock.constituents[column].unit.is_none() && means[column] > Some(100.0);
        let is_bare_fineness =
            ["Au", "Ag", "assay", "fineness"].into_iter().filter_map(|name| stock.column(name)).any(is_fineness);
        Self { stock, means, is_bare_fineness }
    }

    /// A share in per cent as the model should hold it beside a column of this stock, with the unit to show it in.
    pub fn beside(&self, column: &str, per_cent: Decimal) -> (Decimal, Option<ShareUnit>) {
        match self.stock.column(column).and_then(|column| self.stock.constituents[column].unit) {
            None if self.is_bare_fineness => (per_cent.times(10.into()).unwrap_or(per_cent), None),
            unit => (per_cent, unit.or(Some(ShareUnit::Percent))),
        }
    }

    pub fn fit(&self, grade: &Grade) -> Fit {
        let mut fit = Fit::default();
        for limit in &grade.limits {
            let column = self.stock.column(limit.element);
            fit.unlisted.extend(column.is_none().then_some(limit.element));
            let mean = self.per_cent(limit.element);
            if let Some(min) = limit.min.map(Decimal::to_f64) {
                fit.short.extend((mean < min).then_some(limit.element));
                // Of two grades that the stock meets, the one that gives less metal away is nearer.
                fit.distance += if mean < min { min - mean } else { (mean - min) / 100.0 };
            }
            // A shortfall is made up by its own size, but an excess only by diluting the whole melt.
            if let Some(max) = limit.max.map(Decimal::to_f64).filter(|&max| mean > max) {
                fit.over.push(limit.element);
                fit.distance += NEAR * (mean - max) / max;
            }
        }
        fit.is_other_metal = self.is_other_metal(grade);
        fit
    }

    fn per_cent(&self, element: &str) -> f64 {
        let mean = self.stock.column(element).and_then(|column| self.means[column]);
        mean.unwrap_or(0.0) / self.beside(element, Decimal::ONE).0.to_f64()
    }

    fn is_other_metal(&self, grade: &Grade) -> bool {
        let Some(remainder) = grade.remainder() else {
            return grade.limits.iter().all(|limit| self.per_cent(limit.element) < MOST_UNNAMED);
        };
        let is_symbol = |name: &&str| name.len() <= 2 && name.chars().all(char::is_alphabetic);
        let is_named = |name: &str| name == remainder || grade.limits.iter().any(|limit| limit.element == name);
        let mut elements = self.stock.constituents.iter().map(|listed| listed.name.as_str()).filter(is_symbol);
        elements.any(|name| !is_named(name) && self.per_cent(name) > MOST_UNNAMED)
    }
}
