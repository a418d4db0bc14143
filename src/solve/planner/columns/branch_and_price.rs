//! Branch and price on the number of ingots of each alloy. That tightens the root's bound, and points to good mixes that
//! lie far from the incumbent's.

use super::{
    dive,
    duals::Duals,
    enumeration::{self, Cutoff},
    root_lp::RootLp,
};
use crate::solve::planner::{
    quota::Quotas,
    subproblem::{Blend, Subproblem},
    work::Work,
};

struct Node {
    quotas: Quotas,
    /// Proved, for the plans within these quotas.
    upper_bound: f64,
    /// The turns that left it open.
    turns: u32,
}

/// Between them, the nodes hold every plan that could reach the cutoff.
pub struct BranchAndPrice {
    open: Vec<Node>,
    /// Passes each branch's blends on to the next.
    root_lp: RootLp,
}

impl BranchAndPrice {
    pub fn new(subproblem: &Subproblem, root_lp: &RootLp) -> Self {
        let root = Node { quotas: subproblem.quotas.clone(), upper_bound: f64::INFINITY, turns: 0 };
        Self { open: vec![root], root_lp: root_lp.clone() }
    }

    /// Holds for the plans that reach the last cutoff.
    pub fn upper_bound(&self) -> f64 {
        self.open.iter().map(|node| node.upper_bound).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Works on the highest of the nodes least tried. Gives a plan that earns `cutoff` or more, if it finds one.
    pub fn step(&mut self, subproblem: &mut Subproblem, cutoff: f64, work: &mut Work) -> Option<Vec<Blend>> {
        self.open.retain(|node| node.upper_bound >= cutoff);
        work.spend(20 * self.open.len());
        let order = |a: &Node, b: &Node| a.turns.cmp(&b.turns).then(b.upper_bound.total_cmp(&a.upper_bound));
        let node = (0..self.open.len()).min_by(|&a, &b| order(&self.open[a], &self.open[b]))?;
        let node = self.open.swap_remove(node);
        let whole = std::mem::replace(&mut subproblem.quotas, node.quotas.clone());
        let found = self.explore(subproblem, node, cutoff, work);
        subproblem.quotas = whole;
        found
    }

    fn explore(
        &mut self,
        subproblem: &mut Subproblem,
        mut node: Node,
        cutoff: f64,
        work: &mut Work,
    ) -> Option<Vec<Blend>> {
        let ticks = RootLp::ticks(subproblem, node.turns);
        node.upper_bound = node.upper_bound.min(self.root_lp.advance(subproblem, &[], &mut work.within(4 * ticks)));
        node.turns += 1;
        let Some(mut duals) = self.root_lp.duals(subproblem).filter(|_| node.upper_bound >= cutoff) else {
            self.open.push(node);
            return None;
        };
        if let Some(halves) = node.quotas.split(&self.root_lp.counts) {
            self.open.extend(halves.map(|quotas| Self::half(&mut duals, quotas, node.upper_bound)));
            return None;
        }
        let (found, is_complete) =
            enumeration::search(&duals, Cutoff { earned: cutoff, ties: None }, &mut work.within(ticks));
        self.open.extend((!is_complete).then_some(node));
        if is_complete || found.is_some() {
            return found;
        }
        for (quota, count) in subproblem.quotas.alloys.iter_mut().zip(&self.root_lp.counts) {
            (quota.least, quota.most) = (0, quota.most.min(count.round() as u32));
        }
        dive::reach(subproblem, &self.root_lp.blends, cutoff, work)
    }

    fn half(duals: &mut Duals, quotas: Quotas, upper_bound: f64) -> Node {
        duals.quotas = quotas.clone();
        Node { quotas, upper_bound: duals.upper_bound().min(upper_bound), turns: 0 }
    }
}
