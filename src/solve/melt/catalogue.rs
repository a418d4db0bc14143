//! The whole problem over items: each alloy's scaled rows, and the way between patterns and ingots.

use super::items::{Item, Source, items};
use crate::{
    bedsheet::{Bedsheet, Row},
    model::{AlloyIndex, Charge, Dose, Ingot, MOST_PIECES_IN_PLAN, PigIndex, Plan, Side},
    solve::{
        Instance,
        charge::{MOST_STEPS, dose_of},
    },
};

/// A row is scaled so that a typical tenth of a charge moves it by 1.
const PARTS_OF_A_CHARGE: f64 = 10.0;
/// Enough pigs to tell a row's scale.
const PIGS_FOR_SCALE: usize = 256;
/// With more pieces than this in a charge, rounding their count tightens the relaxation too little to pay for two rows.
const MOST_PIECES_TO_COUNT: usize = 12;
/// More than rounding can move a sum of a few hundred doses' entries, as a share of their size.
const ROUNDING: f64 = 1e-13;

/// One ingot as so many units of each item, in the order of the items.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pattern {
    pub alloy: usize,
    pub units: Vec<(usize, u64)>,
}

impl Pattern {
    pub fn amounts(&self) -> impl Iterator<Item = (usize, f64)> {
        self.units.iter().map(|&(item, units)| (item, units as f64))
    }
}

pub struct ScaledRow {
    /// Its tolerance allows for the materials too.
    pub row: Row,
    pub scale: f64,
}

pub struct Catalogue {
    pub instance: Instance,
    pub items: Vec<Item>,
    /// How many of the items are pieces. The rest are materials.
    pub pieces: usize,
    /// For each alloy.
    pub rows: Vec<Vec<ScaledRow>>,
    /// For each row of the stock.
    item_of: Vec<Option<usize>>,
}

impl Catalogue {
    pub fn new(instance: &Instance) -> Self {
        let items = items(instance);
        let (pieces, mut item_of) = (items.len() - instance.steps.len(), vec![None; instance.pieces.len()]);
        for (place, item) in items.iter().enumerate() {
            if let Source::Pigs(pigs) = &item.source {
                pigs.iter().for_each(|pig| item_of[pig.get()] = Some(place));
            }
        }
        let rows = instance.sheets.iter().map(|sheet| scaled_rows(sheet, &items[pieces..])).collect();
        Self { instance: instance.clone(), items, pieces, rows, item_of }
    }

    /// The most units of an item that one ingot can hold, stock aside. Zero for a pig that lacks a reading.
    pub fn fits(&self, alloy: usize, item: usize) -> f64 {
        let (sheet, item) = (&self.instance.sheets[alloy], &self.items[item]);
        let has_readings = |pig| sheet.pigs.len() == self.instance.pigs.len() || sheet.pigs.binary_search(&pig).is_ok();
        let heaviest = sheet.problem().alloy(sheet.alloy).weight_max.to_f64();
        if item.pig().is_none_or(has_readings) {
            (heaviest / item.melted * (1.0 + 1e-12)).floor().min(MOST_STEPS)
        } else {
            0.0
        }
    }

    /// Of one unit, unscaled.
    pub fn entry(&self, row: &Row, item: usize) -> f64 {
        match self.items[item].pig() {
            Some(pig) => row.entry(&self.instance.figures, pig),
            None => row.materials.get(item - self.pieces).copied().unwrap_or(0.0),
        }
    }

    /// Floats decide the clear cases, and the exact rows the close ones.
    pub fn is_feasible(&self, pattern: &Pattern) -> bool {
        let mut is_close = false;
        let may_hold = self.rows[pattern.alloy].iter().all(|ScaledRow { row, .. }| {
            let total =
                row.constant + pattern.amounts().map(|(item, units)| units * self.entry(row, item)).sum::<f64>();
            is_close |= total <= row.tolerance && row.tolerance > 0.0;
            total >= -row.tolerance
        });
        let is_allowed = pattern.amounts().all(|(item, units)| units <= self.fits(pattern.alloy, item));
        let is_exact = || {
            let charge = self.charge(pattern, |item| self.items[item].pig());
            charge.is_some_and(|charge| self.instance.sheets[pattern.alloy].compiled().admits(&charge))
        };
        may_hold && is_allowed && (!is_close || self.is_too_large(pattern) || is_exact())
    }

    /// Such a pattern is never listed piece by piece: the incumbent refuses it.
    fn is_too_large(&self, pattern: &Pattern) -> bool {
        self.pieces_in(pattern) > MOST_PIECES_IN_PLAN as f64
    }

    pub fn pieces_in(&self, pattern: &Pattern) -> f64 {
        pattern.amounts().filter(|&(item, _)| item < self.pieces).map(|(_, units)| units).sum()
    }

    fn charge(&self, pattern: &Pattern, mut take: impl FnMut(usize) -> Option<PigIndex>) -> Option<Charge> {
        let mut charge = Charge::default();
        for &(item, units) in &pattern.units {
            match self.items[item].source {
                Source::Pigs(_) => (0..units).try_for_each(|_| take(item).map(|pig| charge.pigs.push(pig)))?,
                Source::Material(material) => charge.doses.push(dose_of(&self.instance.problem, material, units)?),
            }
        }
        charge.pigs.sort();
        Some(charge)
    }

    /// Like pigs are taken in stock order.
    pub fn plan(&self, patterns: &[Pattern]) -> Plan {
        let (mut next, mut left) = (vec![0; self.pieces], self.instance.pieces.clone());
        let mut take = |item: usize| {
            let Source::Pigs(pigs) = &self.items[item].source else { return None };
            let pig = *pigs.get(next[item])?;
            left[pig.get()] -= 1;
            next[item] += usize::from(left[pig.get()] == 0);
            Some(pig)
        };
        let mut sorted: Vec<&Pattern> = patterns.iter().collect();
        sorted.sort();
        let ingot = |pattern: &Pattern| {
            Some(Ingot { alloy: AlloyIndex::new(pattern.alloy), charge: self.charge(pattern, &mut take)? })
        };
        Plan { ingots: sorted.into_iter().filter_map(ingot).collect() }
    }

    /// None for an ingot of things that are not on offer. It may break a limit.
    pub fn pattern(&self, Ingot { alloy, charge }: &Ingot) -> Option<Pattern> {
        let steps = |dose: &Dose| {
            self.instance.steps.get(dose.material.get())?;
            let steps = (dose.weight.to_f64() / self.instance.problem.step(dose.material).to_f64()).round();
            Some((self.pieces + dose.material.get(), steps as u64))
        };
        let pieces = charge.counts().map(|(pig, count)| Some(((*self.item_of.get(pig.get())?)?, u64::from(count))));
        let mut listed: Vec<(usize, u64)> = pieces.chain(charge.doses.iter().map(steps)).collect::<Option<_>>()?;
        listed.sort();
        let merged = listed.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|(_, units)| units).sum()));
        let pattern = Pattern { alloy: alloy.get(), units: merged.filter(|&(_, units)| units > 0).collect() };
        (charge.heel.is_none() && pattern.alloy < self.rows.len()).then_some(pattern)
    }
}

fn scaled_rows(sheet: &Bedsheet, materials: &[Item]) -> Vec<ScaledRow> {
    let heaviest = sheet.problem().alloy(sheet.alloy).weight_max.to_f64();
    let mut rows = sheet.rows.clone();
    // The bedsheet's piece range assumes that there are no materials.
    if materials.is_empty() && sheet.fewest_pigs <= MOST_PIECES_TO_COUNT {
        rows.push(Row::of_pieces(Side::Min, sheet.fewest_pigs as f64));
        rows.push(Row::of_pieces(Side::Max, sheet.most_pigs as f64));
    }
    let mean = |rates: &[f64]| rates.iter().sum::<f64>() / rates.len().max(1) as f64;
    let scaled = |mut row: Row| {
        let sample = sheet.pigs.iter().step_by(sheet.pigs.len().div_ceil(PIGS_FOR_SCALE).max(1));
        let of_pigs: Vec<f64> =
            sample.map(|&pig| sheet.entry(&row, pig).abs() / sheet.figures().weights[pig.get()]).collect();
        let of_materials: Vec<f64> =
            row.materials.iter().zip(materials).map(|(entry, item)| entry.abs() / item.melted).collect();
        row.tolerance += ROUNDING * heaviest * of_materials.iter().sum::<f64>();
        let rate = [mean(&of_pigs), mean(&of_materials)].into_iter().find(|&rate| rate > 0.0);
        ScaledRow { row, scale: rate.map_or(1.0, |rate| rate * heaviest / PARTS_OF_A_CHARGE) }
    };
    rows.into_iter().map(scaled).collect()
}
