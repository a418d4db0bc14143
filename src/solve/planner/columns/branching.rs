//! Insists on a whole number of ingots of each alloy in the program over blends. That tightens its ceiling, and points
//! to good mixes that lie far from the plan's own.

use super::{
    appraisal::Appraisal,
    cover::{self, Floor},
    dive,
    market::Market,
};
use crate::solve::planner::{
    part::{Blend, Part},
    quota::Quotas,
    work::Work,
};

struct Branch {
    quotas: Quotas,
    /// Proved, for the plans within these quotas.
    ceiling: f64,
    /// The turns that left it open.
    turns: u32,
}

/// Between them, the branches hold every plan that could reach the floor.
pub struct BlendBranching {
    open: Vec<Branch>,
    /// Passes each branch's blends on to the next.
    appraisal: Appraisal,
}

impl BlendBranching {
    pub fn new(part: &Part, appraisal: &Appraisal) -> Self {
        let root = Branch { quotas: part.quotas.clone(), ceiling: f64::INFINITY, turns: 0 };
        Self { open: vec![root], appraisal: appraisal.clone() }
    }

    /// Holds for the plans that reach the last floor.
    pub fn ceiling(&self) -> f64 {
        self.open.iter().map(|branch| branch.ceiling).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Works on the highest of the branches least tried. Gives a plan that earns `floor` or more, if it finds one.
    pub fn step(&mut self, part: &mut Part, floor: f64, work: &mut Work) -> Option<Vec<Blend>> {
        self.open.retain(|branch| branch.ceiling >= floor);
        work.spend(20 * self.open.len());
        let order = |a: &Branch, b: &Branch| a.turns.cmp(&b.turns).then(b.ceiling.total_cmp(&a.ceiling));
        let branch = (0..self.open.len()).min_by(|&a, &b| order(&self.open[a], &self.open[b]))?;
        let branch = self.open.swap_remove(branch);
        let whole = std::mem::replace(&mut part.quotas, branch.quotas.clone());
        let found = self.explore(part, branch, floor, work);
        part.quotas = whole;
        found
    }

    fn explore(&mut self, part: &mut Part, mut branch: Branch, floor: f64, work: &mut Work) -> Option<Vec<Blend>> {
        let ticks = Appraisal::ticks(part, branch.turns);
        branch.ceiling = branch.ceiling.min(self.appraisal.advance(part, &[], &mut work.within(4 * ticks)));
        branch.turns += 1;
        let Some(mut market) = self.appraisal.market(part).filter(|_| branch.ceiling >= floor) else {
            self.open.push(branch);
            return None;
        };
        if let Some(halves) = branch.quotas.split(&self.appraisal.counts) {
            self.open.extend(halves.map(|quotas| Self::half(&mut market, quotas, branch.ceiling)));
            return None;
        }
        let (found, is_complete) = cover::search(&market, Floor { earned: floor, ties: None }, &mut work.within(ticks));
        self.open.extend((!is_complete).then_some(branch));
        if is_complete || found.is_some() {
            return found;
        }
        for (quota, count) in part.quotas.alloys.iter_mut().zip(&self.appraisal.counts) {
            (quota.least, quota.most) = (0, quota.most.min(count.round() as u32));
        }
        dive::reach(part, &self.appraisal.blends, floor, work)
    }

    fn half(market: &mut Market, quotas: Quotas, ceiling: f64) -> Branch {
        market.quotas = quotas.clone();
        Branch { quotas, ceiling: market.ceiling().min(ceiling), turns: 0 }
    }
}
