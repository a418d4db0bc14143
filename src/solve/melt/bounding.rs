//! The proofs: a bound on the goal, a bound on the orders, and which alloys have no ingot at all.

use std::rc::Rc;

use super::{
    catalogue::Catalogue,
    incumbent::Incumbent,
    knapsacks::tightened,
    objective::Objective,
    relaxation::{self, counts::Tree, sampled::Descent},
    subproblem::{Quota, Scope, Subproblem},
};
use crate::solve::planner::{Verdict, Work, growing};

/// Block coordinate descent stalls after about so many sweeps.
const MOST_SWEEPS: u32 = 6;

pub enum Bounding {
    Whole(Box<Tree>),
    Sampled(Box<Descent>, u32),
}

impl Bounding {
    pub fn new(catalogue: &Rc<Catalogue>, objective: &Objective, whole: &Scope, work: &mut Work) -> Self {
        if relaxation::fits(catalogue, whole) {
            Self::Whole(Box::new(Tree::new(tightened(Subproblem::new(catalogue, objective, whole, work), work))))
        } else {
            Self::Sampled(Box::new(Descent::new(catalogue, whole.clone())), 0)
        }
    }

    /// Gives a proved bound, and says whether it can get no lower.
    pub fn advance(&mut self, catalogue: &Rc<Catalogue>, objective: &Objective, work: &mut Work) -> (f64, bool) {
        match self {
            Self::Whole(tree) => {
                tree.advance(work);
                (tree.bound(), tree.is_done())
            }
            Self::Sampled(descent, sweeps) => {
                let bound = descent.advance(catalogue, objective, work);
                *sweeps += u32::from(bound.is_some());
                (
                    bound.unwrap_or(f64::INFINITY),
                    *sweeps >= if descent.is_one_group(catalogue) { 1 } else { MOST_SWEEPS },
                )
            }
        }
    }

    pub fn is_in_first_sweep(&self) -> bool {
        matches!(self, Self::Sampled(_, 0))
    }

    pub fn best_counts(&self) -> Option<&[f64]> {
        match self {
            Self::Whole(tree) => tree.best_counts.as_deref(),
            Self::Sampled(..) => None,
        }
    }
}

/// Looks for one ingot of each alloy that the plan lacks, from the whole stock.
pub struct Probe {
    /// The alloys that may have an ingot or none, each with its turns so far.
    undecided: Vec<(usize, u32)>,
    has_found: bool,
}

impl Probe {
    pub fn new(catalogue: &Catalogue) -> Self {
        let planned = catalogue.instance.orders.iter().enumerate().filter(|(_, order)| order.max > 0);
        Self { undecided: planned.map(|(alloy, _)| (alloy, 0)).collect(), has_found: false }
    }

    pub fn is_done(&self) -> bool {
        self.undecided.is_empty()
    }

    /// Also says whether it has ruled an alloy out.
    pub fn advance(
        &mut self,
        catalogue: &Rc<Catalogue>,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) -> (Verdict, bool) {
        self.has_found |= !incumbent.best.is_empty();
        self.undecided.retain(|&(alloy, _)| incumbent.best.iter().all(|pattern| pattern.alloy != alloy));
        let mut is_ruled_out = false;
        if !self.undecided.is_empty() {
            let (alloy, turns) = self.undecided.remove(0);
            let scope = Scope {
                items: incumbent.whole.items.clone(),
                alloys: vec![(alloy, Quota { ordered: 0.0, most: 1.0 })],
                total: 1.0,
            };
            let alone = Subproblem::new(catalogue, &incumbent.ranked[0], &scope, work);
            let (free, work) = (vec![0.0; alone.len()], &mut work.within(growing(300_000, turns)));
            let (found, solved) = alone.cheapest(0, &free, &alone.units, [f64::INFINITY; 2], work);
            is_ruled_out = found.is_empty() && solved.is_complete;
            self.has_found |= !found.is_empty();
            self.undecided.extend((found.is_empty() && !solved.is_complete).then_some((alloy, turns + 1)));
            // It goes first, so the ingots that share its pieces give way.
            incumbent.accept(found.into_iter().chain(incumbent.best.clone()));
            if is_ruled_out {
                incumbent.rule_out(alloy);
            }
        }
        incumbent.no_ingot = self.is_done() && !self.has_found;
        (if self.is_done() { Verdict::Finished } else { Verdict::Failed }, is_ruled_out)
    }
}
