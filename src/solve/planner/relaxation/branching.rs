//! Best-first branch and bound on the number of ingots of each alloy, which tightens the relaxation's bound.

use super::{LagrangianSum, Relaxation};
use crate::solve::planner::{quota::Quotas, subproblem::Subproblem, work::Work};

struct Node {
    quotas: Quotas,
    /// Proved, for the plans within these quotas.
    upper_bound: f64,
}

/// Between them, the nodes hold every plan.
pub struct Branching {
    open: Vec<Node>,
    /// The highest upper bound of a branch that cannot be split.
    settled: f64,
}

impl Branching {
    pub fn new(subproblem: &Subproblem) -> Self {
        Self {
            open: vec![Node { quotas: subproblem.quotas.clone(), upper_bound: f64::INFINITY }],
            settled: f64::NEG_INFINITY,
        }
    }

    pub fn upper_bound(&self) -> f64 {
        self.open.iter().map(|node| node.upper_bound).fold(self.settled, f64::max)
    }

    /// Works on the highest branch, and says whether more work could lower the upper bound.
    pub fn step(&mut self, subproblem: &Subproblem, relaxation: &mut Relaxation, work: &mut Work) -> bool {
        let highest =
            (0..self.open.len()).max_by(|&a, &b| self.open[a].upper_bound.total_cmp(&self.open[b].upper_bound));
        let Some(highest) = highest.filter(|&place| self.open[place].upper_bound > self.settled) else { return false };
        let Node { quotas, upper_bound } = self.open.swap_remove(highest);
        let solution = relaxation.solve(subproblem, &quotas, work);
        let stock = LagrangianSum::of(subproblem, &solution.multipliers);
        work.spend(2 * subproblem.len() * relaxation.rows + self.open.len());
        let earnings = solution.multipliers.earnings(&subproblem.sheets, &subproblem.objective);
        let bound_of = |quotas: &Quotas| stock.upper_bound(&earnings, quotas).min(upper_bound);
        match quotas.split(&solution.counts) {
            Some(halves) => self.open.extend(halves.map(|quotas| Node { upper_bound: bound_of(&quotas), quotas })),
            None => self.settled = self.settled.max(bound_of(&quotas)),
        }
        true
    }
}
