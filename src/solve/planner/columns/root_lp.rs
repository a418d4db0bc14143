//! Solves the master program over all feasible blends, with exact pricing, for its upper bound and its duals.

use super::{
    duals::Duals,
    enumeration::{self, Cutoff},
    master::{Master, Search},
};
use crate::solve::planner::{
    selector::growing,
    subproblem::{Blend, Subproblem},
    work::Work,
};

#[derive(Clone, Default)]
pub struct RootLp {
    /// The program's columns, between turns.
    pub blends: Vec<Blend>,
    /// The prices and alloy prices of the lowest upper bound, once no blend pays any more.
    optimum: Option<(Vec<f64>, Vec<f64>)>,
    /// How many ingots of each alloy the program then makes.
    pub counts: Vec<f64>,
}

impl RootLp {
    /// The work for a turn at a subproblem, after so many turns.
    pub fn ticks(subproblem: &Subproblem, turns: u32) -> u64 {
        growing(1_000_000 + 1000 * subproblem.len().pow(2), turns)
    }

    pub fn is_solved(&self) -> bool {
        self.optimum.is_some()
    }

    /// Gives the lowest upper bound that it proved in this turn.
    pub fn advance(&mut self, subproblem: &Subproblem, plan: &[Blend], work: &mut Work) -> f64 {
        self.blends.extend_from_slice(plan);
        self.optimum = None;
        let mut master = Master::after(subproblem, Vec::new(), &self.blends, work);
        let mut upper_bound = f64::INFINITY;
        while master.optimise(usize::MAX, Search::Far, work) {
            let mut duals = master.duals();
            master.add_all(duals.sample(work));
            let Some(found) = duals.price_exactly(work) else { break };
            upper_bound = upper_bound.min(duals.upper_bound());
            if found.is_empty() {
                self.optimum = Some((duals.prices, duals.alloy_prices));
                break;
            }
            master.add_all(found);
        }
        self.counts = vec![0.0; subproblem.sheets.len()];
        master.solution().for_each(|(blend, level)| self.counts[blend.alloy] += level);
        self.blends = master.blends();
        upper_bound
    }

    pub fn duals<'a>(&self, subproblem: &'a Subproblem) -> Option<Duals<'a>> {
        self.optimum.clone().map(|(prices, alloy_prices)| Duals::new(subproblem, prices, alloy_prices))
    }

    /// The best plan found above the cutoff, and whether every plan was tried.
    pub fn search(&self, subproblem: &Subproblem, cutoff: Cutoff, work: &mut Work) -> (Option<Vec<Blend>>, bool) {
        self.duals(subproblem).map_or((None, false), |duals| enumeration::search(&duals, cutoff, work))
    }
}
