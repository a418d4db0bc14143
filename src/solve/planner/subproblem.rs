//! Some of the stock as a problem of its own, with its bedsheets laid out for speed.

use std::rc::Rc;

use wide::f32x4;

use super::{
    objective::Objective,
    quota::Quotas,
    scaled_bedsheet::ScaledBedsheet,
    simd::{self, Lanes},
    work::Work,
};
use crate::model::{AlloyIndex, Ingot, PigIndex};

/// Pigs for one ingot, by their places in a subproblem.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blend {
    pub alloy: usize,
    pub pigs: Vec<u32>,
}

pub struct Subproblem {
    pub sheets: Rc<[ScaledBedsheet]>,
    pub objective: Rc<Objective>,
    /// In stock order.
    pub pigs: Vec<PigIndex>,
    pub weights: Vec<f64>,
    pub gains: Vec<f64>,
    pub quotas: Quotas,
    /// The alloys of which the quotas allow an ingot.
    pub alloys: Vec<usize>,
    /// Among many alloys, the pigs that each is likeliest to use. Otherwise empty.
    pub shortlists: Vec<Vec<u32>>,
    tables: Vec<Vec<f32x4>>,
}

impl Subproblem {
    pub fn new(
        sheets: &Rc<[ScaledBedsheet]>,
        objective: &Rc<Objective>,
        mut pigs: Vec<PigIndex>,
        quotas: Quotas,
        work: &mut Work,
    ) -> Self {
        pigs.sort();
        let alloys: Vec<usize> = (0..sheets.len()).filter(|&alloy| quotas.alloys[alloy].most > 0).collect();
        let mut tables = vec![Vec::new(); sheets.len()];
        for &alloy in &alloys {
            tables[alloy] = sheets[alloy].table(&pigs);
            work.spend(25 * tables[alloy].len());
        }
        let weight = |pig: &PigIndex| sheets[0].bedsheet.figures().weights[pig.get()];
        Self {
            weights: pigs.iter().map(weight).collect(),
            gains: pigs.iter().map(|pig| objective.per_pig[pig.get()]).collect(),
            sheets: sheets.clone(),
            objective: objective.clone(),
            pigs,
            quotas,
            alloys,
            shortlists: vec![Vec::new(); sheets.len()],
            tables,
        }
    }

    pub fn len(&self) -> usize {
        self.pigs.len()
    }

    #[inline]
    pub fn entries(&self, alloy: usize, pig: u32) -> &Lanes {
        let width = self.sheets[alloy].width();
        &self.tables[alloy][pig as usize * width..][..width]
    }

    pub fn takes(&self, alloy: usize, pig: u32) -> bool {
        self.sheets[alloy].takes(self.pigs[pig as usize])
    }

    /// Sets `totals` to the pigs' entries and the constants, added up.
    pub fn add_up(&self, alloy: usize, pigs: &[u32], totals: &mut Vec<f32x4>) {
        totals.clone_from(&self.sheets[alloy].constants);
        pigs.iter().for_each(|&pig| simd::add(totals, self.entries(alloy, pig)));
    }

    /// The last word on pigs whose totals are all zero or more.
    pub fn confirms(&self, alloy: usize, pigs: &[u32], totals: &Lanes) -> bool {
        let sheet = &self.sheets[alloy];
        !sheet.at_worst(totals).any(simd::is_negative) || sheet.bedsheet.is_feasible(&self.in_stock(pigs))
    }

    pub fn gain(&self, blend: &Blend) -> f64 {
        self.objective.per_alloy[blend.alloy] + blend.pigs.iter().map(|&pig| self.gains[pig as usize]).sum::<f64>()
    }

    /// The gains and the bonuses of a plan.
    pub fn earned(&self, blends: &[Blend]) -> f64 {
        let filled = self.quotas.filled(&self.mix(blends));
        blends.iter().map(|blend| self.gain(blend)).sum::<f64>() + self.quotas.bonus * f64::from(filled)
    }

    pub fn mix(&self, blends: &[Blend]) -> Vec<u32> {
        mix(self.sheets.len(), blends.iter().map(|blend| blend.alloy))
    }

    pub fn blends(&self, ingots: &[Ingot]) -> Vec<Blend> {
        let place = |pig: &PigIndex| self.pigs.partition_point(|other| other < pig) as u32;
        let blend =
            |ingot: &Ingot| Blend { alloy: ingot.alloy.get(), pigs: ingot.charge.pigs.iter().map(place).collect() };
        ingots.iter().map(blend).collect()
    }

    pub fn ingots(&self, blends: &[Blend]) -> Vec<Ingot> {
        let ingot = |blend: &Blend| {
            let mut pigs = self.in_stock(&blend.pigs);
            pigs.sort();
            Ingot::of_pigs(AlloyIndex::new(blend.alloy), pigs)
        };
        blends.iter().map(ingot).collect()
    }

    fn in_stock(&self, pigs: &[u32]) -> Vec<PigIndex> {
        pigs.iter().map(|&pig| self.pigs[pig as usize]).collect()
    }
}

/// How many ingots there are of each alloy.
pub fn mix(alloys: usize, made: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut counts = vec![0; alloys];
    made.for_each(|alloy| counts[alloy] += 1);
    counts
}
