//! Melting an ingot, and the record that it leaves.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Date, EditError, PlannedIngot, Workbench, listing::mentions};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Decimal, Exact, PigIndex, Problem, Reading, ShareUnit, Side, WeightUnit},
};

/// Computed shares keep at least this many significant digits, and every digit that a certificate or a limit has.
const DIGITS_KEPT: i32 = 6;

/// It stands by itself, because the stock and the alloys move on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Melt {
    pub number: u32,
    pub date: Date,
    pub alloy: String,
    pub weight: Decimal,
    pub weight_unit: Option<WeightUnit>,
    /// The headings of the pigs' labels.
    pub labels: Vec<String>,
    pub pigs: Vec<MeltedPig>,
    pub chemistry: Vec<Analysis>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MeltedPig {
    pub id: String,
    pub weight: Decimal,
    pub labels: Vec<String>,
}

/// One constituent of an ingot, computed from its pigs' certificates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analysis {
    pub name: String,
    pub unit: Option<ShareUnit>,
    /// A range where a pig's reading is one, and missing where a pig's is.
    pub share: Reading,
}

impl Workbench {
    /// The ingot that a pig went into.
    pub fn melt_of(&self, id: &str) -> Option<&Arc<Melt>> {
        self.history().iter().rev().find(|melt| melt.pigs.iter().any(|pig| pig.id == id))
    }

    /// The melts that mention some text in a pig's id or labels, their alloy or their date; newest first.
    pub fn find_melts(&self, text: &str) -> Vec<Arc<Melt>> {
        let text = text.trim().to_lowercase();
        let mentioned = |melt: &&Arc<Melt>| {
            let of_pigs = melt.pigs.iter().flat_map(|pig| [&pig.id].into_iter().chain(&pig.labels));
            of_pigs.chain([&melt.alloy]).any(|own| mentions(own, &text)) || melt.date.to_string().starts_with(&text)
        };
        self.history().iter().rev().filter(mentioned).cloned().collect()
    }

    pub(super) fn melted_ids(&self) -> BTreeSet<&str> {
        self.history().iter().flat_map(|melt| &melt.pigs).map(|pig| pig.id.as_str()).collect()
    }

    pub(super) fn melt(&mut self, numbers: &[u32], today: Date) -> Result<(), EditError> {
        let (problem, stale) = (self.sound_problem()?.clone(), self.is_stale());
        let mut pigs = Vec::new();
        for number in BTreeSet::from_iter(numbers.iter().copied()) {
            let planned = self.charge(number)?.clone();
            Arc::make_mut(&mut self.work.history).push(Arc::new(record(&problem, &planned, today)?));
            let alloy = &mut Arc::make_mut(&mut self.work.alloys)[planned.ingot.alloy.get()];
            alloy.ingots_min = alloy.ingots_min.saturating_sub(1);
            alloy.ingots_max = alloy.ingots_max.map(|most| most.saturating_sub(1));
            pigs.extend(planned.ingot.charge.pigs);
        }
        self.count_waits();
        self.remove_pigs(&pigs)?;
        // Melting carries the plan out, so the rest of it still matches the stock.
        self.adjusted().stale = stale;
        Ok(())
    }
}

fn record(problem: &Problem, planned: &PlannedIngot, date: Date) -> Result<Melt, EditError> {
    let (stock, alloy, pigs) = (problem.inventory(), problem.alloy(planned.ingot.alloy), &planned.ingot.charge.pigs);
    let compiled = CompiledAlloy::new(problem, planned.ingot.alloy);
    let weight = compiled.melted(&planned.ingot.charge);
    let melted = |&pig: &PigIndex| {
        let pig = stock.pig(pig);
        MeltedPig { id: pig.id.clone(), weight: pig.weight, labels: pig.labels.clone() }
    };
    let chemistry = stock.constituents.iter().enumerate().map(|(column, constituent)| {
        let limits = alloy.limits.iter().filter(|limit| limit.quantity.as_constituent() == Some(&constituent.name));
        let readings = pigs.iter().filter_map(|&pig| stock.pig(pig).readings[column].ends()).flatten();
        let figures = limits.flat_map(|limit| [limit.min, limit.max]).flatten().chain(readings);
        let places = figures.map(Decimal::places).max().unwrap_or(0) as u32;
        let end = |side| average(&compiled.content(column, side, &planned.ingot.charge)?, &weight, places);
        let share =
            end(Side::Min).zip(end(Side::Max)).map_or(Reading::Missing, |(low, high)| Reading::range(low, high));
        Analysis { name: constituent.name.clone(), unit: constituent.unit, share }
    });
    Ok(Melt {
        number: planned.number,
        date,
        alloy: alloy.name.clone(),
        weight: weight.to_decimal().map_err(|error| EditError::Rejected(format!("the ingot's weight {error}")))?,
        weight_unit: stock.weight_unit,
        labels: stock.labels.clone(),
        pigs: pigs.iter().map(melted).collect(),
        chemistry: chemistry.collect(),
    })
}

/// Rounded to `places` or more, so that a share inside its limits never reads as outside them.
fn average(content: &Exact, weight: &Exact, places: u32) -> Option<Decimal> {
    let size = libm::floor(libm::log10((content.to_f64() / weight.to_f64()).abs())).clamp(-30.0, 30.0) as i32;
    let places = places.max((DIGITS_KEPT - 1 - size).max(0).unsigned_abs());
    let half = Decimal::new(if content.is_negative() { -5 } else { 5 }, -i64::from(places) - 1).unwrap_or_default();
    (content.clone() + half.exact() * weight.clone()).divided(weight, places)?.to_decimal().ok()
}
