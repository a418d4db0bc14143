//! Taking a new plan. An ingot that it shares with the last keeps its number, and every other gets a new one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{EditError, PlannedIngot, Solved, Workbench, WorkingPlan};
use crate::{
    model::{Ingot, PigIndex, Plan, Problem},
    solve::replan::places_among,
    verify::verify,
};

/// Ingots go by number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlanChange {
    pub kept: usize,
    pub gone: Vec<u32>,
    pub new: Vec<u32>,
}

impl Workbench {
    /// Whether a method that was handed `problem` and `held` planned with the figures as they are now.
    pub fn is_current(&self, problem: &Problem, held: &[PigIndex]) -> bool {
        self.problem().is_ok_and(|now| {
            (Arc::ptr_eq(now.inventory(), problem.inventory()) || now.inventory() == problem.inventory())
                && now.materials() == problem.materials()
                && now.alloys() == problem.alloys()
        }) && self.held() == held
    }

    /// A method's ingots, with the numbers and the pins that they would have as the plan.
    pub fn numbered(&self, ingots: &[Ingot]) -> Vec<PlannedIngot> {
        let ingots: Vec<Ingot> = ingots.iter().cloned().map(in_order).collect();
        // Of two ingots that are alike, the one on the floor goes first.
        let mut old: Vec<&PlannedIngot> = self.ingots().iter().collect();
        old.sort_by_key(|planned| (!planned.pinned, !self.work.tickets.contains_key(&planned.number)));
        let places = places_among(&ingots, old.iter().map(|planned| &planned.ingot));
        let mut last = self.work.last_number;
        let planned = |(ingot, place): (Ingot, Option<usize>)| {
            last += u32::from(place.is_none());
            let (number, pinned) = place.map_or((last, false), |place| (old[place].number, old[place].pinned));
            PlannedIngot { number, ingot, pinned, fault: None }
        };
        ingots.into_iter().zip(places).map(planned).collect()
    }

    pub(super) fn adopt(&mut self, problem: &Problem, mut solved: Solved) -> Result<(), EditError> {
        if !self.is_current(problem, &solved.request.held) {
            return Err(EditError::Outdated);
        }
        solved.request.start = None;
        // An outcome has passed `verify` against this very problem.
        let plan = self.take_ingots(&solved.outcome.plan.ingots)?;
        (plan.margin, plan.solved) = (solved.request.margin, Some(Arc::new(solved)));
        Ok(())
    }

    pub(super) fn replace_plan(&mut self, plan: &Plan) -> Result<(), EditError> {
        let problem = self.sound_problem()?;
        verify(problem, plan).map_err(|fault| EditError::Rejected(fault.describe(problem, plan)))?;
        plan.pigs().try_for_each(|pig| self.check_not_held(pig))?;
        self.take_ingots(&plan.ingots).map(drop)
    }

    pub(super) fn next_number(&mut self) -> u32 {
        self.work.last_number += 1;
        self.work.last_number
    }

    fn take_ingots(&mut self, ingots: &[Ingot]) -> Result<&mut WorkingPlan, EditError> {
        let ingots = self.numbered(ingots);
        let mut numbers: Vec<u32> = ingots.iter().map(|planned| planned.number).collect();
        numbers.sort_unstable();
        let gone = || self.ingots().iter().filter(|planned| numbers.binary_search(&planned.number).is_err());
        if let Some(dropped) = gone().find(|planned| planned.pinned) {
            return Err(EditError::DropsPinned(dropped.number));
        }
        let mut gone: Vec<u32> = gone().map(|planned| planned.number).collect();
        gone.sort_unstable();
        let new = numbers.split_off(numbers.partition_point(|&number| number <= self.work.last_number));
        self.work.last_number += new.len() as u32;
        let change = (!self.ingots().is_empty()).then(|| Arc::new(PlanChange { kept: numbers.len(), gone, new }));
        let plan = WorkingPlan { ingots, change, margin: self.settings().margin, ..WorkingPlan::default() };
        Ok(Arc::make_mut(self.work.plan.insert(Arc::new(plan))))
    }
}

pub(super) fn in_order(mut ingot: Ingot) -> Ingot {
    ingot.charge.pigs.sort();
    ingot.charge.doses.retain(|dose| !dose.weight.is_zero());
    ingot.charge.doses.sort();
    ingot
}
