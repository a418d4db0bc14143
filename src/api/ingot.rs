use std::collections::BTreeMap;

use super::{Error, Problem};
use crate::{
    model::{self, Charge, Decimal, Dose, PigIndex},
    report::Scale,
};

/// Some pigs and materials to melt together, and the alloy that they make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ingot {
    alloy: String,
    pigs: Vec<String>,
    /// Each amount with all its digits, which a float may not hold.
    materials: Vec<(String, String)>,
}

impl Ingot {
    /// An ingot of your own, for [`Problem::verify`]. A lot's id stands once for each piece.
    pub fn new(alloy: &str, pigs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { alloy: alloy.to_owned(), pigs: pigs.into_iter().map(Into::into).collect(), materials: Vec::new() }
    }

    /// Adds an amount of a material, in the materials' own unit. It counts as it prints: `0.1` is exactly a tenth.
    #[must_use]
    pub fn with_material(mut self, name: &str, amount: f64) -> Self {
        self.materials.push((name.to_owned(), amount.to_string()));
        self
    }

    /// The alloy's name.
    pub fn alloy(&self) -> &str {
        &self.alloy
    }

    /// The pigs' ids. A lot's comes once for each piece.
    pub fn pigs(&self) -> impl Iterator<Item = &str> {
        self.pigs.iter().map(String::as_str)
    }

    /// Each material's name, and its amount in the materials' own unit.
    pub fn materials(&self) -> impl Iterator<Item = (&str, f64)> {
        self.materials.iter().map(|(name, amount)| (name.as_str(), amount.parse().unwrap_or(f64::NAN)))
    }

    pub(super) fn named(problem: &model::Problem, ingot: &model::Ingot) -> Self {
        let amount = |dose: &Dose| {
            let name = problem.materials().material(dose.material).name.clone();
            (name, Scale::materials(problem).exact(dose.weight).to_string())
        };
        let pigs = ingot.charge.pigs.iter().map(|&pig| &problem.inventory().pig(pig).id);
        let materials = ingot.charge.doses.iter().map(amount).collect();
        Self { materials, ..Self::new(&problem.alloy(ingot.alloy).name, pigs) }
    }

    pub(super) fn resolve(&self, within: &Problem, ids: &BTreeMap<&str, PigIndex>) -> Result<model::Ingot, Error> {
        let (problem, alloy) = (&within.problem, within.alloy(&self.alloy)?);
        let pig = |id| ids.get(id).copied().ok_or_else(|| Error::new(format!("there is no pig \"{id}\"")));
        let dose = |(name, amount): &(String, String)| {
            let material = problem.materials().named(name);
            let material = material.ok_or_else(|| Error::new(format!("there is no material \"{name}\"")))?;
            let weight = amount.parse().and_then(|amount: Decimal| amount.times(Scale::materials(problem).factor));
            let weight = weight.map_err(|_| Error::new(format!("{amount} cannot be an amount of {name}")))?;
            Ok(Dose { material, weight })
        };
        let pigs = self.pigs().map(pig).collect::<Result<_, _>>()?;
        let doses = self.materials.iter().map(dose).collect::<Result<_, Error>>()?;
        Ok(model::Ingot { alloy, charge: Charge { pigs, doses, heel: None } })
    }
}
