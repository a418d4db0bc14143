//! Changes to the plan: taking a new one, and adjusting it by hand.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{EditError, Move, PlannedIngot, Solved, Workbench, WorkingPlan};
use crate::{
    model::Charge,
    model::{Ingot, PigIndex, Plan, Problem},
    verify::verify,
};

impl Workbench {
    /// Whether a method that was handed `problem` and `held` planned with the figures as they are now.
    pub fn is_current(&self, problem: &Problem, held: &[PigIndex]) -> bool {
        let (own, other) = (self.inventory(), problem.inventory());
        (Arc::ptr_eq(own, other) || own == other) && self.alloys() == problem.alloys() && self.held() == held
    }

    pub(super) fn adopt(&mut self, problem: &Problem, solved: Solved) -> Result<(), EditError> {
        if !self.is_current(problem, &solved.request.held) {
            return Err(EditError::Outdated);
        }
        // An outcome has passed `verify` against this very problem.
        let ingots = self.numbered(solved.outcome.plan.ingots.clone())?;
        self.work.plan = Some(Arc::new(WorkingPlan { ingots, solved: Some(Arc::new(solved)), ..Default::default() }));
        Ok(())
    }

    pub(super) fn replace_plan(&mut self, plan: Plan) -> Result<(), EditError> {
        let problem = self.sound_problem()?;
        verify(problem, &plan).map_err(|fault| EditError::Rejected(fault.describe(problem, &plan)))?;
        plan.pigs().try_for_each(|pig| self.check_not_held(pig))?;
        self.work.plan = Some(Arc::new(WorkingPlan { ingots: self.numbered(plan.ingots)?, ..Default::default() }));
        Ok(())
    }

    /// Its pigs may come from unpinned ingots, which are then checked again.
    pub(super) fn add_ingot(&mut self, ingot: Ingot) -> Result<(), EditError> {
        let (problem, alone) = (self.sound_problem()?, Plan { ingots: vec![ingot.clone()] });
        verify(problem, &alone).map_err(|fault| EditError::Rejected(fault.describe(problem, &alone)))?;
        for planned in self.ingots().iter().filter(|planned| planned.pinned) {
            if let Some(&pig) = planned.ingot.charge.pigs.iter().find(|pig| ingot.charge.pigs.contains(pig)) {
                return Err(EditError::Taken { pig: self.pig(pig)?.id.clone(), ingot: planned.number });
            }
        }
        let last = self.ingots().iter().map(|planned| planned.number).max().unwrap_or(0);
        let number = last.max(self.last_melted()) + 1;
        let empty = Ingot::of_pigs(ingot.alloy, Vec::new());
        self.adjusted().ingots.push(PlannedIngot { number, ingot: empty, pinned: true, fault: None });
        self.move_pigs(&ingot.charge.pigs.iter().map(|&pig| Move { pig, to: Some(number) }).collect::<Vec<_>>())?;
        self.settle();
        self.charge(number).map(|_| ())
    }

    pub(super) fn remove_ingot(&mut self, number: u32) -> Result<(), EditError> {
        self.ingot(number).ok_or(EditError::Gone)?;
        self.adjusted().ingots.retain(|planned| planned.number != number);
        Ok(())
    }

    pub(super) fn pin(&mut self, numbers: &[u32], pinned: bool) -> Result<(), EditError> {
        let numbers = BTreeSet::from_iter(numbers.iter().copied());
        let mut chosen = self.ingots().iter().filter(|planned| numbers.contains(&planned.number));
        if let Some(broken) = chosen.find(|planned| pinned && !planned.is_sound()) {
            self.charge(broken.number)?;
        }
        let plan = self.plan_mut().ok_or(EditError::Gone)?;
        for (place, planned) in plan.ingots.iter_mut().enumerate().filter(|(_, own)| numbers.contains(&own.number)) {
            planned.pinned = pinned;
            // What was proved of the plans that keep this ingot is not proved of all plans.
            plan.solved.take_if(|solved| !pinned && place < solved.outcome.pinned);
        }
        Ok(())
    }

    /// An ingot that is left with no pig goes.
    pub(super) fn move_pigs(&mut self, moves: &[Move]) -> Result<(), EditError> {
        let mut placements = self.placements();
        let mut touched = BTreeSet::new();
        for &Move { pig, to } in moves {
            self.pig(pig)?;
            if let Some(number) = to {
                self.ingot(number).ok_or(EditError::Gone)?;
                self.check_not_held(pig)?;
            }
            let from = std::mem::replace(&mut placements[pig.get()], to);
            if from == to {
                continue;
            }
            touched.extend(from.into_iter().chain(to));
            for PlannedIngot { number, ingot: Ingot { charge: Charge { pigs, .. }, .. }, .. } in
                &mut self.adjusted().ingots
            {
                if Some(*number) == from {
                    pigs.retain(|&own| own != pig);
                } else if Some(*number) == to {
                    pigs.insert(pigs.partition_point(|&own| own < pig), pig);
                }
            }
        }
        if !touched.is_empty() {
            self.adjusted().ingots.retain(|planned| !planned.ingot.charge.pigs.is_empty());
            self.recheck(|planned| touched.contains(&planned.number));
        }
        Ok(())
    }

    pub(super) fn swap(&mut self, one: PigIndex, other: PigIndex) -> Result<(), EditError> {
        let placements = self.placements();
        let place = |pig: PigIndex| placements.get(pig.get()).copied().ok_or(EditError::Gone);
        self.move_pigs(&[Move { pig: one, to: place(other)? }, Move { pig: other, to: place(one)? }])
    }

    pub(super) fn apply_mend(&mut self, lost: Option<PigIndex>, moves: &[Move]) -> Result<(), EditError> {
        let stale = self.is_stale();
        if let Some(pig) = lost {
            self.hold(&[pig], true)?;
        }
        let out = lost.map(|pig| Move { pig, to: None });
        self.move_pigs(&out.into_iter().chain(moves.iter().copied()).collect::<Vec<_>>())?;
        // The plan has taken the loss into account.
        self.adjusted().stale = stale;
        Ok(())
    }

    /// The plan, about to be changed by hand.
    pub(super) fn adjusted(&mut self) -> &mut WorkingPlan {
        let plan = Arc::make_mut(self.work.plan.get_or_insert_default());
        plan.solved = None;
        plan
    }

    fn check_not_held(&self, pig: PigIndex) -> Result<(), EditError> {
        if self.is_held(pig) { Err(EditError::Held(self.pig(pig)?.id.clone())) } else { Ok(()) }
    }

    fn last_melted(&self) -> u32 {
        self.history().iter().map(|melt| melt.number).max().unwrap_or(0)
    }

    /// Pinned ingots keep their numbers, and the others carry on from the history.
    fn numbered(&self, ingots: Vec<Ingot>) -> Result<Vec<PlannedIngot>, EditError> {
        let sorted = |mut ingot: Ingot| {
            ingot.charge.pigs.sort();
            ingot
        };
        let pinned = || self.ingots().iter().filter(|planned| planned.pinned);
        let mut pins: BTreeMap<Ingot, u32> = pinned().map(|own| (sorted(own.ingot.clone()), own.number)).collect();
        let taken: BTreeSet<u32> = pinned().map(|planned| planned.number).collect();
        let mut free = (self.last_melted() + 1..).filter(|number| !taken.contains(number));
        let planned = |ingot| {
            let ingot = sorted(ingot);
            let pin = pins.remove(&ingot);
            let number = pin.or_else(|| free.next()).unwrap_or_default();
            PlannedIngot { number, ingot, pinned: pin.is_some(), fault: None }
        };
        let ingots = ingots.into_iter().map(planned).collect();
        pins.into_values().next().map_or(Ok(ingots), |number| Err(EditError::DropsPinned(number)))
    }
}
