//! The method `best` in its stages: plan for the goal, widen the margin if that is asked for, and even out the room.

mod room;
mod search;
mod widening;

pub use room::least_room;
use search::Search;
use widening::Widening;

use super::{Context, Finding, Instance, Margin, Meter, SolveError, planner::Work};
use crate::{
    model::{Goal, Plan},
    random::Random,
};

/// The share of the budget that the plan for the goal may take. Evening out the room needs little.
const SHARE_FOR_GOAL: f64 = 0.98;
/// The same when the widest margin is wanted: under `value`, which many plans tie on, and under the goals where nearly
/// any margin costs something.
const SHARES_BEFORE_WIDENING: [f64; 2] = [0.5, 0.88];

enum Stage {
    Goal(Search),
    Widening(Box<Widening>),
    Done(Result<Finding, SolveError>),
}

pub struct Best {
    stage: Stage,
    widens: bool,
}

impl Best {
    pub fn new(instance: &Instance, margin: Margin, meter: &mut Meter) -> Result<Self, SolveError> {
        let widens = margin == Margin::Widest;
        let share =
            if widens { SHARES_BEFORE_WIDENING[usize::from(instance.goal != Goal::Value)] } else { SHARE_FOR_GOAL };
        meter.begin_stage(share, u64::MAX);
        Ok(Self { stage: Stage::Goal(Search::new(instance, meter)?), widens })
    }

    /// Takes one step, and says whether there is more to do.
    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        match &mut self.stage {
            Stage::Goal(search) => {
                let goes_on = search.advance(instance, context);
                // The margin goes before the tie-breaks, so those must wait for it.
                let is_proved = self.widens
                    && context.take_news()
                    && search.finding().is_ok_and(|finding| is_final(instance, &finding));
                if !goes_on || is_proved {
                    self.stage = match search.finding() {
                        Ok(finding) if self.widens && !finding.plan.ingots.is_empty() => {
                            Stage::Widening(Box::new(Widening::new(instance, finding, context)))
                        }
                        found => Stage::Done(found.map(|finding| evened(instance, finding, 1.0, &mut context.meter))),
                    };
                }
            }
            Stage::Widening(widening) => {
                if !widening.advance(instance, context) {
                    self.stage = Stage::Done(Ok(widening.finding()));
                }
            }
            Stage::Done(_) => {}
        }
        !matches!(self.stage, Stage::Done(_))
    }

    pub fn offer(&mut self, plan: &Plan) {
        match &mut self.stage {
            Stage::Goal(search) => search.offer(plan),
            Stage::Widening(widening) => widening.offer(plan),
            Stage::Done(_) => {}
        }
    }

    pub fn finding(self) -> Result<Finding, SolveError> {
        match self.stage {
            Stage::Goal(search) => search.finding(),
            Stage::Widening(widening) => Ok(widening.finding()),
            Stage::Done(finding) => finding,
        }
    }
}

/// Whether no plan is better for the orders or for the goal.
fn is_final(instance: &Instance, finding: &Finding) -> bool {
    finding.optimal
        && instance.problem.alloy_indices().all(|alloy| finding.plan.count(alloy) >= instance.orders[alloy.get()].min)
}

/// Evens out the room, in at most a share of what is left of the budget.
fn evened(instance: &Instance, finding: Finding, share: f64, meter: &mut Meter) -> Finding {
    meter.begin_stage(share, u64::MAX);
    let plan = room::even_out(instance, finding.plan, &mut Work::new(meter, &mut Random::new(instance.seed)));
    Finding { plan, ..finding }
}
