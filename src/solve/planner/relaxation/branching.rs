//! Tightens the relaxation's bound by insisting on a whole number of ingots of each alloy.

use super::{Relaxation, StockWorth};
use crate::solve::planner::{part::Part, quota::Quotas, work::Work};

struct Branch {
    quotas: Quotas,
    /// Proved, for the plans within these quotas.
    ceiling: f64,
}

/// Between them, the branches hold every plan.
pub struct Branching {
    open: Vec<Branch>,
    /// The highest ceiling of a branch that cannot be split.
    settled: f64,
}

impl Branching {
    pub fn new(part: &Part) -> Self {
        Self { open: vec![Branch { quotas: part.quotas.clone(), ceiling: f64::INFINITY }], settled: f64::NEG_INFINITY }
    }

    pub fn ceiling(&self) -> f64 {
        self.open.iter().map(|branch| branch.ceiling).fold(self.settled, f64::max)
    }

    /// Works on the highest branch, and says whether more work could lower the ceiling.
    pub fn step(&mut self, part: &Part, relaxation: &mut Relaxation, work: &mut Work) -> bool {
        let highest = (0..self.open.len()).max_by(|&a, &b| self.open[a].ceiling.total_cmp(&self.open[b].ceiling));
        let Some(highest) = highest.filter(|&place| self.open[place].ceiling > self.settled) else { return false };
        let Branch { quotas, ceiling } = self.open.swap_remove(highest);
        let solution = relaxation.solve(part, &quotas, work);
        let stock = StockWorth::of(part, &solution.multipliers);
        work.spend(2 * part.len() * relaxation.rows + self.open.len());
        let earnings = solution.multipliers.earnings(&part.sheets, &part.objective);
        let ceiling_of = |quotas: &Quotas| stock.ceiling(&earnings, quotas).min(ceiling);
        match quotas.split(&solution.counts) {
            Some(halves) => self.open.extend(halves.map(|quotas| Branch { ceiling: ceiling_of(&quotas), quotas })),
            None => self.settled = self.settled.max(ceiling_of(&quotas)),
        }
        true
    }
}
