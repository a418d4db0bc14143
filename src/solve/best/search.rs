//! Chooses between the planner for single pigs and the one for lots and materials, or runs both.

use crate::{
    model::Plan,
    solve::{
        Context, Finding, Instance, Meter, SolveError,
        melt::{self, MeltPlanner},
        planner::Planner,
    },
};

/// The rival's ticks for each of the melt planner's: while its plan is behind, and while it is the best.
const RIVAL_PACE: [f64; 2] = [0.2, 3.0];

pub enum Search {
    Pigs(Box<Planner>),
    Melts(Box<MeltPlanner>, Rivalry),
}

/// Where most ingots need neither doses nor lots, the planner for single pigs is the stronger. It takes one piece of a lot
/// and no material, so its plans are sound and its proofs are not used.
pub enum Rivalry {
    Waiting,
    Running { rival: Box<Planner>, leads: bool, credit: f64 },
    Over,
}

impl Search {
    pub fn new(instance: &Instance, meter: &mut Meter) -> Result<Self, SolveError> {
        Ok(if melt::suits(instance) {
            let rivalry = if melt::has_mostly_single_pigs(instance) { Rivalry::Waiting } else { Rivalry::Over };
            Self::Melts(Box::new(MeltPlanner::new(instance, meter)?), rivalry)
        } else {
            Self::Pigs(Box::new(Planner::new(instance)))
        })
    }

    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        match self {
            Self::Pigs(planner) => planner.advance(instance, context),
            Self::Melts(planner, rivalry) => {
                rivalry.advance(planner, instance, context);
                let before = context.meter.ticks();
                let goes_on = planner.advance(instance, context);
                if let Rivalry::Running { leads, credit, .. } = rivalry {
                    *credit += RIVAL_PACE[usize::from(*leads)] * (context.meter.ticks() - before) as f64;
                }
                goes_on
            }
        }
    }

    pub fn offer(&mut self, plan: &Plan) {
        match self {
            Self::Pigs(planner) => planner.offer(plan),
            Self::Melts(planner, _) => _ = planner.offer(plan),
        }
    }

    pub fn finding(&self) -> Result<Finding, SolveError> {
        match self {
            Self::Pigs(planner) => Ok(planner.finding()),
            Self::Melts(planner, _) => planner.finding(),
        }
    }
}

impl Rivalry {
    fn advance(&mut self, planner: &mut MeltPlanner, instance: &Instance, context: &mut Context) {
        if matches!(self, Self::Waiting) && planner.is_hard_without_doses(context.meter.ticks()) {
            *self = Self::Running {
                rival: Box::new(Planner::new(instance)),
                leads: false,
                credit: context.meter.ticks() as f64,
            };
        }
        let Self::Running { rival, leads, credit } = self else { return };
        let (mut goes_on, has_turn) = (true, *credit > 0.0);
        while *credit > 0.0 && goes_on {
            let before = context.meter.ticks();
            goes_on = context.unheard(|context| rival.advance(instance, context));
            *credit -= (context.meter.ticks() - before + 1000) as f64;
        }
        if has_turn {
            *leads = planner.offer(&rival.finding().plan);
        }
        if !goes_on {
            *self = Self::Over;
        }
    }
}
