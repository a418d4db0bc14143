//! What to do when an ingot loses a pig, or an edit has broken it.

mod moves;
mod part;
mod replacements;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::{
    moves::Search,
    part::{Replanned, beyond, replan},
};
use super::{EditError, Move, PlannedIngot, Workbench, adjust::dosed};
use crate::{
    bedsheet::Figures,
    model::{Charge, Ingot, PigIndex, Plan, Problem},
    solve::{Budget, Clock, Margin},
    verify,
};

/// As long as someone waits at a dialog.
pub const MENDING_BUDGET: Budget = Budget::Seconds(3.0);
const MOST_SPARES_TRIED: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MendRequest {
    /// The ingot to mend, without the lost pig.
    pub target: PlannedIngot,
    pub has_lost_pigs: bool,
    /// The ingots that may give or take a pig.
    pub others: Vec<PlannedIngot>,
    /// The pinned and the broken ingots, which keep their pigs and their materials.
    pub fixed: Vec<Ingot>,
    /// The idle pigs, and the lots with pieces left, that are not on hold.
    pub idle: Vec<PigIndex>,
    /// The numbers of those others that matter less than the target, the least first. One may be given up for it.
    pub spare: Vec<u32>,
    pub margin: Margin,
}

/// Each leaves every ingot that it touches inside its limits, once it is dosed again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remedies {
    /// The ingot keeps its limits with the pigs that it has.
    pub sound_without: bool,
    /// Idle pigs of which any one completes the ingot, those that leave the most room first.
    pub replacements: Vec<PigIndex>,
    /// How many such pigs there are, listed or not.
    pub replacement_count: usize,
    /// Failing both, the fewest moves found that mend it. Empty when none were found.
    pub moves: Vec<Move>,
    /// The ingot that the moves break up, when no way was found to keep them all.
    pub gives_up: Option<u32>,
    /// Proved: no moves keep them all.
    pub cannot_keep_all: bool,
}

impl Workbench {
    /// Asks how to mend an ingot, with one of its pigs lost or as it stands. Its held pigs count as lost.
    pub fn mend_request(&self, number: u32, lost: Option<PigIndex>) -> Result<MendRequest, EditError> {
        self.sound_problem()?;
        let available = |pig: &PigIndex| Some(*pig) != lost && !self.is_held(*pig);
        let mut target = self.ingot(number).ok_or(EditError::Gone)?.clone();
        let has_lost_pigs = !target.ingot.charge.pigs.iter().all(available);
        target.ingot.charge.pigs.retain(available);
        let is_loose = |planned: &PlannedIngot| {
            planned.is_sound() && !planned.pinned && planned.ingot.charge.pigs.iter().all(available)
        };
        let rest = self.ingots().iter().filter(|planned| planned.number != number).cloned();
        let (others, fixed): (Vec<PlannedIngot>, Vec<PlannedIngot>) = rest.partition(is_loose);
        let (spare, fixed) = (self.spare(&target, &others), fixed.into_iter().map(|planned| planned.ingot).collect());
        let idle = self.idle().into_iter().filter(available).collect();
        Ok(MendRequest { target, has_lost_pigs, others, fixed, idle, spare, margin: self.settings().margin })
    }

    /// Orders come first, then pins, then value.
    fn spare(&self, target: &PlannedIngot, others: &[PlannedIngot]) -> Vec<u32> {
        let mut made = vec![0; self.alloys().len()];
        self.charges()
            .filter(|other| other.number != target.number)
            .for_each(|other| made[other.ingot.alloy.get()] += 1);
        made[target.ingot.alloy.get()] += 1;
        let worth = |planned: &PlannedIngot| {
            let (alloy, made) = (&self.alloys()[planned.ingot.alloy.get()], made[planned.ingot.alloy.get()]);
            (made <= alloy.ingots_min, planned.pinned, alloy.value)
        };
        let mut spare: Vec<&PlannedIngot> = others.iter().filter(|other| worth(other) < worth(target)).collect();
        spare.sort_by_key(|planned| worth(planned));
        spare.into_iter().map(|planned| planned.number).collect()
    }
}

impl MendRequest {
    /// Every ingot but the one to mend.
    fn rest(&self) -> Plan {
        Plan { ingots: self.others.iter().map(|other| &other.ingot).chain(&self.fixed).cloned().collect() }
    }

    /// Whether the moves leave every ingot that they touch sound, when the workbench doses those in turn.
    fn is_mended_by(&self, problem: &Problem, moves: &[Move]) -> bool {
        let mut loose: Vec<&PlannedIngot> = [&self.target].into_iter().chain(&self.others).collect();
        loose.sort_by_key(|planned| planned.number);
        let mut plan =
            Plan { ingots: loose.iter().map(|planned| &planned.ingot).chain(&self.fixed).cloned().collect() };
        loose.iter().enumerate().all(|(place, &PlannedIngot { number, ingot, .. })| {
            let moved = |end: fn(&Move) -> Option<u32>| -> Vec<PigIndex> {
                moves.iter().filter(|step| end(step) == Some(*number)).map(|step| step.pig).collect()
            };
            let (leaving, arriving) = (moved(|step| step.from), moved(|step| step.to));
            if leaving.is_empty() && arriving.is_empty() && *number != self.target.number {
                return true;
            }
            let mut pigs = [beyond(&ingot.charge.pigs, &leaving), arriving].concat();
            pigs.sort();
            // The workbench breaks up an ingot that loses its last pig, though materials alone might make it.
            let had_pigs = !ingot.charge.pigs.is_empty() || (*number == self.target.number && self.has_lost_pigs);
            if had_pigs && pigs.is_empty() && ingot.charge.heel.is_none() {
                return false;
            }
            plan.ingots[place].charge = Charge::default();
            remade(problem, ingot, pigs, &plan, self.margin).map(|ingot| plan.ingots[place] = ingot).is_some()
        })
    }
}

/// An ingot with other pigs, if the materials that the rest of the plan leaves can make it sound.
fn remade(problem: &Problem, old: &Ingot, pigs: Vec<PigIndex>, rest: &Plan, margin: Margin) -> Option<Ingot> {
    let ingot = Ingot { alloy: old.alloy, charge: Charge { pigs, ..old.charge.clone() } };
    let redosed = (!problem.materials().is_empty()).then(|| dosed(problem, &ingot, rest, margin)).flatten();
    Some(redosed.unwrap_or(ingot)).filter(|ingot| verify::is_feasible(problem, ingot.alloy, &ingot.charge))
}

/// Keeps a margin that the user has set, unless only the stated limits leave a way to keep every ingot.
pub fn mend(problem: &Problem, request: &MendRequest, budget: Budget, clock: &dyn Clock) -> Remedies {
    if let Margin::Percent(margin) = request.margin
        && margin.is_positive()
        && let Ok(narrowed) = problem.with_margin(margin)
    {
        let kept = least_change(&narrowed, &MendRequest { spare: Vec::new(), ..request.clone() }, budget, clock);
        if kept.sound_without || kept.replacement_count > 0 || !kept.moves.is_empty() {
            return kept;
        }
    }
    least_change(problem, request, budget, clock)
}

/// Tries no pig, one pig, a few moves, and then the planner.
fn least_change(problem: &Problem, request: &MendRequest, budget: Budget, clock: &dyn Clock) -> Remedies {
    let figures = Arc::new(Figures::new(problem.inventory()));
    let (replacements, replacement_count) = replacements::single_pigs(problem, &figures, request);
    let sound_without = request.is_mended_by(problem, &[]);
    let mut remedies = Remedies { sound_without, replacements, replacement_count, ..Remedies::default() };
    // The moves and the planner know nothing of a heel.
    if sound_without || replacement_count > 0 || request.target.ingot.charge.heel.is_some() {
        return remedies;
    }
    match find_moves(problem, &figures, request, budget, clock) {
        Replanned::Moves(moves) => remedies.moves = moves,
        failure => {
            remedies.cannot_keep_all = matches!(failure, Replanned::Impossible);
            if let Some((number, moves)) = give_one_up(problem, &figures, request, budget, clock) {
                (remedies.gives_up, remedies.moves) = (Some(number), moves);
            }
        }
    }
    remedies
}

fn find_moves(
    problem: &Problem,
    figures: &Arc<Figures>,
    request: &MendRequest,
    budget: Budget,
    clock: &dyn Clock,
) -> Replanned {
    let few = if problem.is_pigs_alone() {
        Search::new(problem, figures, request).fewest_moves()
    } else {
        replacements::idle_pieces(problem, figures, request)
    };
    match few.map_or_else(|| replan(problem, request, budget, clock), Replanned::Moves) {
        Replanned::Moves(moves) if !request.is_mended_by(problem, &moves) => Replanned::Undecided,
        found => found,
    }
}

/// Breaks up a spare ingot: one that holds a replacement if there is one, else the least.
fn give_one_up(
    problem: &Problem,
    figures: &Arc<Figures>,
    request: &MendRequest,
    budget: Budget,
    clock: &dyn Clock,
) -> Option<(u32, Vec<Move>)> {
    let Ingot { alloy, charge } = &request.target.ingot;
    let spare = || {
        let numbers = request.spare.iter().take(MOST_SPARES_TRIED);
        let spare = numbers.filter_map(|&number| request.others.iter().find(|other| other.number == number));
        // Moves take an ingot apart, so one of materials alone cannot be given up.
        spare.filter(|other| !other.ingot.charge.pigs.is_empty())
    };
    let replaces = |(pig, _)| {
        verify::is_feasible(problem, *alloy, &Charge { pigs: [&charge.pigs[..], &[pig]].concat(), ..charge.clone() })
    };
    let given = spare().find(|other| other.ingot.charge.counts().any(replaces)).or_else(|| spare().next())?;
    let mut eased = request.clone();
    eased.others.retain(|other| other.number != given.number);
    eased.idle.extend(given.ingot.charge.counts().map(|(pig, _)| pig).filter(|pig| !request.idle.contains(pig)));
    let Replanned::Moves(mut moves) = find_moves(problem, figures, &eased, budget, clock) else { return None };
    let mut left = given.ingot.charge.pigs.clone();
    for step in moves.iter_mut().filter(|step| step.from.is_none()) {
        if let Ok(place) = left.binary_search(&step.pig) {
            left.remove(place);
            step.from = Some(given.number);
        }
    }
    moves.extend(left.into_iter().map(|pig| Move { pig, from: Some(given.number), to: None }));
    Some((given.number, moves))
}
