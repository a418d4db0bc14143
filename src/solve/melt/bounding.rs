//! The proofs: a bound on the goal, a bound on the orders, and which alloys have no ingot at all.

use std::rc::Rc;

use super::{
    catalogue::Catalogue,
    incumbent::Incumbent,
    knapsacks::tightened,
    objective::Objective,
    relaxation::{self, counts::Tree, sampled::Descent},
    subproblem::{Scope, Subproblem},
};
use crate::solve::planner::{Verdict, Work, growing};

/// Block coordinate descent stalls after about so many sweeps.
const MOST_SWEEPS: u32 = 6;
/// For the first search for one ingot: about 100 nodes.
const TICKS_TO_PROBE: usize = 300_000;

enum Bounding {
    Whole(Box<Tree>),
    Sampled(Box<Descent>, u32),
}

impl Bounding {
    fn new(catalogue: &Rc<Catalogue>, objective: &Objective, whole: &Scope, work: &mut Work) -> Self {
        if relaxation::fits(catalogue, whole) {
            Self::Whole(Box::new(Tree::new(tightened(Subproblem::new(catalogue, objective, whole, work), work))))
        } else {
            Self::Sampled(Box::new(Descent::new(catalogue, whole.clone())), 0)
        }
    }

    /// Gives a proved bound, and says whether it can get no lower.
    fn advance(&mut self, catalogue: &Rc<Catalogue>, objective: &Objective, work: &mut Work) -> (f64, bool) {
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
}

pub struct Proofs {
    catalogue: Rc<Catalogue>,
    of_goal: Option<Bounding>,
    of_orders: Option<(Objective, Bounding)>,
    /// The alloys that may have an ingot or none, each with its turns so far.
    undecided: Vec<(usize, u32)>,
    has_ingot: bool,
}

impl Proofs {
    pub fn new(catalogue: &Rc<Catalogue>) -> Self {
        let planned = catalogue.instance.orders.iter().enumerate().filter(|(_, order)| order.max > 0);
        let undecided = planned.map(|(alloy, _)| (alloy, 0)).collect();
        Self { catalogue: catalogue.clone(), of_goal: None, of_orders: None, undecided, has_ingot: false }
    }

    pub fn bound_goal(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let (catalogue, goal, is_first) = (&self.catalogue, &incumbent.ranked[0], self.of_goal.is_none());
        let bounding = self.of_goal.get_or_insert_with(|| Bounding::new(catalogue, goal, &incumbent.whole, work));
        // There must be time left for a plan.
        let (bound, is_done) =
            bounding.advance(catalogue, goal, &mut work.share(if incumbent.best.is_empty() { 0.4 } else { 0.9 }));
        // A sweep gives no bound until it ends, and must not be starved before then.
        let is_news = (incumbent.tighten_bound(bound) && !is_first) || matches!(bounding, Bounding::Sampled(_, 0));
        if is_done || incumbent.is_closed() { Verdict::Finished } else { Verdict::improved_if(is_news) }
    }

    pub fn bound_orders(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        if incumbent.has_settled_orders() {
            return Verdict::Finished;
        }
        let (objective, bounding) = self.of_orders.get_or_insert_with(|| {
            let objective = Objective::of_orders(&self.catalogue);
            let bounding = Bounding::new(&self.catalogue, &objective, &incumbent.whole, work);
            (objective, bounding)
        });
        let (bound, is_done) = bounding.advance(&self.catalogue, objective, &mut work.share(0.2));
        incumbent.tighten_orders(bound);
        if is_done { Verdict::Finished } else { Verdict::Failed }
    }

    /// The counts of ingots at the relaxation's best leaf.
    pub fn best_counts(&self) -> Option<&[f64]> {
        match self.of_goal.as_ref()? {
            Bounding::Whole(tree) => tree.best_counts.as_deref(),
            Bounding::Sampled(..) => None,
        }
    }

    pub fn has_probed(&self) -> bool {
        self.undecided.is_empty()
    }

    /// Looks in the whole stock for one ingot of an alloy that the plan lacks. Says whether it has ruled the alloy out.
    pub fn probe(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> bool {
        self.has_ingot |= !incumbent.best.is_empty();
        self.undecided.retain(|&(alloy, _)| incumbent.best.iter().all(|pattern| pattern.alloy != alloy));
        let mut is_ruled_out = false;
        if !self.has_probed() {
            let (alloy, turns) = self.undecided.remove(0);
            let alone = Subproblem::new(
                &self.catalogue,
                &incumbent.ranked[0],
                &Scope::of_one(incumbent.whole.items.clone(), alloy),
                work,
            );
            let (free, work) = (vec![0.0; alone.len()], &mut work.within(growing(TICKS_TO_PROBE, turns)));
            let (found, solved) = alone.cheapest(0, &free, &alone.units, [f64::INFINITY; 2], work);
            is_ruled_out = found.is_empty() && solved.is_complete;
            self.has_ingot |= !found.is_empty();
            self.undecided.extend((found.is_empty() && !solved.is_complete).then_some((alloy, turns + 1)));
            // It goes first, so the ingots that share its pieces give way.
            incumbent.accept(found.into_iter().chain(incumbent.best.clone()));
            if is_ruled_out {
                incumbent.rule_out(alloy);
                (self.of_goal, self.of_orders) = (None, None);
            }
        }
        incumbent.no_ingot = self.has_probed() && !self.has_ingot;
        is_ruled_out
    }
}
