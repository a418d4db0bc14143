//! The method `best`, a matheuristic: it rounds a linear relaxation, repairs the result by local search, and improves it
//! by adaptive large neighbourhood search, while proving an upper bound. docs/planner.md has the reasons.

mod alns;
mod bounding;
mod cardinality_cut;
mod columns;
mod construction;
mod focus;
mod formulation;
mod incumbent;
mod local_search;
mod neighbourhood;
mod objective;
mod operators;
mod prices;
mod probing;
mod quota;
mod relaxation;
mod scaled_bedsheet;
mod selector;
mod shadow_prices;
mod simd;
mod simplex;
mod subproblem;
#[cfg(test)]
mod testing;
mod tie_breaks;
mod vectors;
mod work;

use std::rc::Rc;

use alns::Alns;
use construction::PendingRepair;
use formulation::Formulation;
use incumbent::Incumbent;
pub(super) use selector::{Selector, Verdict, growing};
pub use shadow_prices::limit_prices;
use tie_breaks::TieBreaker;
pub(super) use work::Work;

use super::{Context, Finding, Instance};
use crate::{
    model::{Goal, Plan},
    random::Random,
};

/// The first relaxation may take this share of the budget, which leaves most of it for making a plan.
const SHARE_FOR_RELAXATION: f64 = 0.4;

enum Phase {
    /// A few ingots at once.
    Construct,
    /// Solve the relaxation, which gives a bound, and round its solution.
    Round,
    /// Repair the rounded ingots.
    Repair(Box<Alns>, PendingRepair),
    /// Raise the incumbent and tighten the bound until the two meet, and break ties.
    Improve(Box<Alns>),
    Done,
}

pub struct Planner {
    formulation: Rc<Formulation>,
    incumbent: Incumbent,
    phase: Phase,
    /// Only the goal `value` has tie-breaks.
    tie_breaker: Option<TieBreaker>,
    random: Random,
    news_reported: u64,
}

impl Planner {
    pub fn new(instance: &Instance) -> Self {
        let formulation = Rc::new(Formulation::of_goal(instance));
        Self {
            incumbent: Incumbent::new(instance, &formulation),
            phase: Phase::Construct,
            tie_breaker: (instance.goal == Goal::Value).then(|| TieBreaker::new(instance, &formulation)),
            random: Random::new(instance.seed),
            news_reported: 0,
            formulation,
        }
    }

    /// Takes one step, and says whether there is more to do.
    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        let (formulation, incumbent) = (&self.formulation, &mut self.incumbent);
        let work = &mut Work::new(&mut context.meter, &mut self.random);
        self.phase = match std::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Construct => {
                incumbent.accept(construction::greedy(formulation, work));
                Phase::Round
            }
            Phase::Round => {
                let (prices, rounded) =
                    construction::relax_and_round(formulation, &mut work.share(SHARE_FOR_RELAXATION));
                incumbent.tighten_bound(prices.upper_bound);
                let pending = PendingRepair::new(&prices, rounded);
                Phase::Repair(Box::new(Alns::new(formulation, prices, work)), pending)
            }
            Phase::Repair(alns, mut pending) => {
                let goes_on = pending.advance(formulation, &alns.prices, work);
                incumbent.accept(pending.repaired.clone());
                if goes_on { Phase::Repair(alns, pending) } else { Phase::Improve(alns) }
            }
            Phase::Improve(mut alns) => {
                let is_done = alns.is_done(incumbent);
                match &mut self.tie_breaker {
                    Some(ties) if ties.is_due(incumbent, is_done, work) => ties.advance(&mut alns, incumbent, work),
                    _ if is_done => return false,
                    Some(_) => alns.advance(instance, incumbent, &mut tie_breaks::leaving_room(work)),
                    None => alns.advance(instance, incumbent, work),
                }
                Phase::Improve(alns)
            }
            Phase::Done => return false,
        };
        let has_news = incumbent.news > self.news_reported && !context.meter.is_spent();
        if has_news && context.report(instance, || incumbent.finding()) {
            self.news_reported = incumbent.news;
        }
        !context.meter.is_spent()
    }

    /// Takes up a plan found elsewhere, less any ingots that do not fit this instance, if it beats this one's.
    pub fn offer(&mut self, plan: &Plan) {
        self.incumbent.offer(&self.formulation.fitting(plan));
    }

    pub fn finding(&self) -> Finding {
        self.incumbent.finding()
    }
}
