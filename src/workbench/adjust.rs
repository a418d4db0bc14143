//! Adjusting the plan by hand. An ingot whose pigs change is dosed again.

use std::{
    collections::{BTreeMap, BTreeSet, btree_map::Entry},
    sync::Arc,
};

use serde::{Deserialize, Serialize};

use super::{EditError, PlannedIngot, Workbench, WorkingPlan, adopt::in_order};
use crate::{
    model::{Charge, Decimal, Ingot, PigIndex, Plan, Problem},
    solve::{Margin, charge::dose},
    verify::{self, verify},
};

/// In per cent of each span, where the widest margin is wanted: a comfortable one, and one that is just not tight.
const MARGINS_BY_HAND: [u32; 2] = [10, 2];

/// Of one pig, or one piece of a lot. An ingot goes by its number, and none is the idle pile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move {
    pub pig: PigIndex,
    pub from: Option<u32>,
    pub to: Option<u32>,
}

/// A pig, or those pieces of a lot that are in one ingot or idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub pig: PigIndex,
    pub ingot: Option<u32>,
}

impl Workbench {
    pub fn pieces_at(&self, Place { pig, ingot }: Place) -> u32 {
        match ingot {
            Some(number) => self.ingot(number).map_or(0, |planned| planned.pieces_of(pig)),
            None => {
                let planned = self.ingots().iter().map(|planned| planned.pieces_of(pig)).sum();
                self.pig(pig).map_or(0, |pig| pig.count().saturating_sub(planned))
            }
        }
    }

    /// Whether a swap would leave the ingots on both sides inside their limits.
    pub fn swap_works(&self, one: Place, other: Place) -> bool {
        let moved = self.swap_moves(one, other).and_then(|moves| self.after_moves(&moves));
        let Some((problem, moved)) = self.problem().ok().zip(moved.ok()) else { return false };
        !moved.is_empty()
            && moved.iter().all(|(&number, ingot)| {
                let dosed = self.dosed(number, ingot);
                verify::is_feasible(problem, ingot.alloy, &dosed.as_ref().unwrap_or(ingot).charge)
            })
    }

    /// Its pigs may come from unpinned ingots, which are then checked again.
    pub(super) fn add_ingot(&mut self, ingot: Ingot) -> Result<(), EditError> {
        let (problem, mut alone) = (self.sound_problem()?.clone(), Plan { ingots: vec![in_order(ingot)] });
        if let Err(fault) = verify(&problem, &alone) {
            let dosed = matches!(fault, verify::Rejection::Ingot { .. }).then(|| self.dosed(0, &alone.ingots[0]));
            alone.ingots[0] = dosed.flatten().ok_or_else(|| EditError::Rejected(fault.describe(&problem, &alone)))?;
        }
        let ingot = alone.ingots.remove(0);
        self.set_aside(&ingot)?;
        let number = self.next_number();
        self.adjusted().ingots.push(PlannedIngot { number, ingot, pinned: true, fault: None });
        self.settle();
        self.charge(number).map(drop)
    }

    pub(super) fn remove_ingot(&mut self, number: u32) -> Result<(), EditError> {
        self.open_ingot(number)?;
        self.adjusted().ingots.retain(|planned| planned.number != number);
        Ok(())
    }

    pub(super) fn pin(&mut self, numbers: &[u32], pinned: bool) -> Result<(), EditError> {
        let numbers = BTreeSet::from_iter(numbers.iter().copied());
        let mut chosen = self.ingots().iter().filter(|planned| numbers.contains(&planned.number));
        if let Some(broken) = chosen.find(|planned| pinned && !planned.is_sound()) {
            self.charge(broken.number)?;
        }
        if let Some(heat) = self.heats().iter().find(|heat| !pinned && numbers.contains(&heat.number)) {
            return Err(EditError::AtFurnace(heat.number));
        }
        let plan = self.plan_mut().ok_or(EditError::Gone)?;
        let chosen = plan.ingots.iter_mut().enumerate().filter(|(_, planned)| numbers.contains(&planned.number));
        for (place, planned) in chosen {
            planned.pinned = pinned;
            // What was proved of the plans that keep this ingot is not proved of all plans.
            plan.solved.take_if(|solved| !pinned && place < solved.outcome.pinned);
        }
        Ok(())
    }

    /// An ingot that loses its last pig goes.
    pub(super) fn move_pigs(&mut self, moves: &[Move]) -> Result<(), EditError> {
        let moved = self.after_moves(moves)?;
        let numbers: Vec<u32> = moved.keys().copied().collect();
        for (number, ingot) in moved {
            if ingot.charge.pigs.is_empty() && ingot.charge.heel.is_none() {
                self.remove_ingot(number)?;
            } else {
                self.put(number, ingot);
            }
        }
        self.dose_again(&numbers);
        Ok(())
    }

    /// From an ingot, all the pieces there. From the idle pile, one.
    pub(super) fn shift(&mut self, from: Place, to: Option<u32>) -> Result<(), EditError> {
        let pieces = if from.ingot.is_some() { self.pieces_at(from).max(1) } else { 1 };
        self.move_pigs(&vec![Move { pig: from.pig, from: from.ingot, to }; pieces as usize])
    }

    pub(super) fn swap(&mut self, one: Place, other: Place) -> Result<(), EditError> {
        self.move_pigs(&self.swap_moves(one, other)?)
    }

    pub(super) fn set_pieces(&mut self, number: u32, pig: PigIndex, pieces: u32) -> Result<(), EditError> {
        let [now, idle] = [Some(number), None].map(|ingot| self.pieces_at(Place { pig, ingot }));
        if pieces > now + idle {
            return Err(EditError::TooFewPieces { lot: self.pig(pig)?.id.clone(), most: now + idle });
        }
        let (from, to) = if pieces > now { (None, Some(number)) } else { (Some(number), None) };
        self.move_pigs(&vec![Move { pig, from, to }; pieces.abs_diff(now) as usize])
    }

    pub(super) fn apply_mend(&mut self, ingot: u32, lost: Option<PigIndex>, moves: &[Move]) -> Result<(), EditError> {
        let stale = self.is_stale();
        let out = lost.into_iter().flat_map(|pig| {
            let pieces = self.pieces_at(Place { pig, ingot: Some(ingot) });
            vec![Move { pig, from: Some(ingot), to: None }; pieces as usize]
        });
        let moves: Vec<Move> = out.chain(moves.iter().copied()).collect();
        if let Some(pig) = lost {
            self.hold(&[pig], true)?;
        }
        self.move_pigs(&moves)?;
        if moves.is_empty() {
            self.open_ingot(ingot)?;
            self.dose_again(&[ingot]);
        }
        // The plan has taken the loss into account.
        self.adjusted().stale = stale;
        Ok(())
    }

    /// The plan, about to be changed by hand.
    pub(super) fn adjusted(&mut self) -> &mut WorkingPlan {
        let margin = self.settings().margin;
        let blank = || Arc::new(WorkingPlan { margin, ..WorkingPlan::default() });
        let plan = Arc::make_mut(self.work.plan.get_or_insert_with(blank));
        (plan.solved, plan.change) = (None, None);
        plan
    }

    pub(super) fn check_not_held(&self, pig: PigIndex) -> Result<(), EditError> {
        if self.is_held(pig) { Err(EditError::Held(self.pig(pig)?.id.clone())) } else { Ok(()) }
    }

    /// Makes all of an ingot's pigs idle, taking them from unpinned ingots where it must.
    pub(super) fn set_aside(&mut self, ingot: &Ingot) -> Result<(), EditError> {
        let mut moves = Vec::new();
        for (pig, count) in ingot.charge.counts() {
            self.check_not_held(pig)?;
            let mut lacking = count.saturating_sub(self.pieces_at(Place { pig, ingot: None }));
            let mut holders: Vec<&PlannedIngot> = self.ingots().iter().filter(|held| held.pieces_of(pig) > 0).collect();
            holders.sort_by_key(|holder| holder.pinned);
            for holder in holders {
                let given = lacking.min(holder.pieces_of(pig));
                if given > 0 && holder.pinned {
                    return Err(EditError::Taken { pig: self.pig(pig)?.id.clone(), ingot: holder.number });
                }
                moves.extend(vec![Move { pig, from: Some(holder.number), to: None }; given as usize]);
                lacking -= given;
            }
        }
        self.move_pigs(&moves)
    }

    /// An ingot whose charge can still be changed.
    fn open_ingot(&self, number: u32) -> Result<&PlannedIngot, EditError> {
        let planned = self.ingot(number).ok_or(EditError::Gone)?;
        self.heat(number).map_or(Ok(planned), |_| Err(EditError::AtFurnace(number)))
    }

    fn put(&mut self, number: u32, ingot: Ingot) {
        if let Some(planned) = self.adjusted().ingots.iter_mut().find(|planned| planned.number == number) {
            planned.ingot = ingot;
        }
    }

    /// An ingot that no doses can mend keeps those that it had.
    fn dose_again(&mut self, numbers: &[u32]) {
        for &number in numbers {
            if let Some(dosed) = self.ingot(number).and_then(|planned| self.dosed(number, &planned.ingot)) {
                self.put(number, dosed);
            }
        }
        if !numbers.is_empty() {
            self.recheck(|planned| numbers.contains(&planned.number));
        }
    }

    /// An idle lot gives as many pieces as weigh most nearly what they replace.
    fn swap_moves(&self, one: Place, other: Place) -> Result<Vec<Move>, EditError> {
        let mut moves = Vec::new();
        for (giver, taker) in [(one, other), (other, one)] {
            let (each, replaced) = (self.pig(giver.pig)?.weight.to_f64(), self.pig(taker.pig)?.weight.to_f64());
            let matching = (replaced * f64::from(self.pieces_at(taker)) / each).round() as u32;
            let pieces = self.pieces_at(giver).min(if giver.ingot.is_none() { matching } else { u32::MAX }).max(1);
            if giver.ingot != taker.ingot {
                moves.extend(vec![Move { pig: giver.pig, from: giver.ingot, to: taker.ingot }; pieces as usize]);
            }
        }
        Ok(moves)
    }

    /// The ingots that the moves touch, by number, with their old doses.
    fn after_moves(&self, moves: &[Move]) -> Result<BTreeMap<u32, Ingot>, EditError> {
        let (mut ingots, mut idle) = (BTreeMap::<u32, Ingot>::new(), BTreeMap::<PigIndex, u32>::new());
        for &Move { pig, from, to } in moves.iter().filter(|step| step.from != step.to) {
            self.pig(pig)?;
            for number in from.into_iter().chain(to) {
                if let Entry::Vacant(slot) = ingots.entry(number) {
                    slot.insert(self.open_ingot(number)?.ingot.clone());
                }
            }
            let left = idle.entry(pig).or_insert_with(|| self.pieces_at(Place { pig, ingot: None }));
            match from.and_then(|number| ingots.get_mut(&number)).map(|ingot| &mut ingot.charge.pigs) {
                Some(pigs) => drop(pigs.remove(pigs.binary_search(&pig).map_err(|_| EditError::Gone)?)),
                None => *left = left.checked_sub(1).ok_or(EditError::Gone)?,
            }
            match to.and_then(|number| ingots.get_mut(&number)).map(|ingot| &mut ingot.charge.pigs) {
                Some(pigs) => {
                    self.check_not_held(pig)?;
                    pigs.insert(pigs.partition_point(|&other| other <= pig), pig);
                }
                None => *left += 1,
            }
        }
        Ok(ingots)
    }

    fn dosed(&self, number: u32, ingot: &Ingot) -> Option<Ingot> {
        let problem = self.problem().ok().filter(|problem| !problem.materials().is_empty())?;
        let doses =
            self.ingots().iter().filter(|other| other.number != number).flat_map(|other| &other.ingot.charge.doses);
        let charge = Charge { doses: doses.copied().collect(), ..Charge::default() };
        dosed(problem, ingot, &Plan { ingots: vec![Ingot { alloy: ingot.alloy, charge }] }, self.settings().margin)
    }
}

/// With the cheapest additions that the other ingots leave. A hand may change a charge, but should not thereby put it
/// on a limit, so the plan's margin is tried first.
pub(super) fn dosed(problem: &Problem, ingot: &Ingot, others: &Plan, margin: Margin) -> Option<Ingot> {
    let margins = match margin {
        Margin::None => Vec::new(),
        Margin::Percent(margin) => vec![margin],
        Margin::Widest => MARGINS_BY_HAND.map(Decimal::from).to_vec(),
    };
    let plain = dose(problem, ingot.alloy, &ingot.charge, others)?;
    let narrowed = margins.into_iter().filter_map(|margin| problem.with_margin(margin).ok());
    let roomy = { narrowed }.find_map(|narrowed| dose(&narrowed, ingot.alloy, &ingot.charge, others));
    Some(in_order(Ingot { alloy: ingot.alloy, charge: roomy.unwrap_or(plain) }))
}
