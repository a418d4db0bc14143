//! What to do when an ingot loses a pig, or an edit has broken it.

mod search;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::search::Search;
use super::{EditError, Move, PlannedIngot, Workbench};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{PigIndex, Problem},
    verify,
};

const MOST_REPLACEMENTS: usize = 12;
const MOST_SPARES_TRIED: usize = 500;
/// How steeply a replacement loses rank as it nears a limit.
const SHARPNESS: f64 = 4.0;

/// Pinned and broken ingots are not in it, so their pigs stay where they are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MendRequest {
    /// The ingot to mend, without the lost pig.
    pub target: PlannedIngot,
    /// The ingots that may give or take a pig.
    pub others: Vec<PlannedIngot>,
    /// The idle pigs that are not on hold.
    pub idle: Vec<PigIndex>,
    /// The numbers of those others that matter less than the target, the least first. One may be given up for it.
    pub spare: Vec<u32>,
}

/// Each leaves every ingot that it touches inside its limits, by `verify`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remedies {
    /// The ingot keeps its limits as it is.
    pub sound_without: bool,
    /// Idle pigs of which any one completes the ingot, those that leave the most room first.
    pub replacements: Vec<PigIndex>,
    /// How many such pigs there are, listed or not.
    pub replacement_count: usize,
    /// Failing both, the fewest moves found that mend it. Empty when none were found.
    pub moves: Vec<Move>,
    /// The ingot that the moves break up, when no way was found to keep them all.
    pub gives_up: Option<u32>,
}

impl Workbench {
    /// Asks how to mend an ingot, with one of its pigs lost or as it stands. Its held pigs count as lost.
    pub fn mend_request(&self, number: u32, lost: Option<PigIndex>) -> Result<MendRequest, EditError> {
        self.sound_problem()?;
        let available = |pig: &PigIndex| Some(*pig) != lost && !self.is_held(*pig);
        let mut target = self.ingot(number).ok_or(EditError::Gone)?.clone();
        target.ingot.charge.pigs.retain(available);
        let others: Vec<PlannedIngot> =
            self.charges().filter(|planned| !planned.pinned && planned.number != number).cloned().collect();
        let spare = self.spare(&target, &others);
        Ok(MendRequest { target, others, idle: self.idle().into_iter().filter(available).collect(), spare })
    }

    /// Orders come first, then pins, then value.
    fn spare(&self, target: &PlannedIngot, others: &[PlannedIngot]) -> Vec<u32> {
        let mut made = vec![0; self.alloys().len()];
        self.charges().filter(|own| own.number != target.number).for_each(|own| made[own.ingot.alloy.get()] += 1);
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

/// Takes up to a second or two, so the page runs it in a worker.
pub fn mend(problem: &Problem, request: &MendRequest) -> Remedies {
    let (alloy, pigs) = (&request.target.ingot.alloy, &request.target.ingot.charge.pigs);
    let figures = Arc::new(Figures::new(problem.inventory()));
    let offered: Vec<PigIndex> = pigs.iter().chain(&request.idle).copied().collect();
    let sheet = Bedsheet::new(problem, &figures, *alloy, &offered);
    let with = |pig: PigIndex| [pigs, &[pig][..]].concat();
    let readable = pigs.iter().all(|pig| sheet.pigs.contains(pig));
    let fits =
        sheet.pigs.iter().copied().filter(|pig| readable && !pigs.contains(pig) && sheet.is_feasible(&with(*pig)));

    let scales = search::scales(&sheet);
    let room = |pig: PigIndex| {
        let margins = sheet.rows.iter().zip(&scales).map(|(row, scale)| sheet.total(row, &with(pig)) * scale);
        // The closest limit counts most, and the next closest settles a tie.
        margins.map(|margin| -libm::exp(-SHARPNESS * margin)).sum::<f64>()
    };
    let mut ranked: Vec<(f64, PigIndex)> = fits.map(|pig| (room(pig), pig)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let verified =
        ranked.iter().map(|&(_, pig)| pig).filter(|&pig| verify::is_feasible(problem, *alloy, &with(pig).into()));
    let replacements: Vec<PigIndex> = verified.take(MOST_REPLACEMENTS).collect();

    let sound_without = verify::is_feasible(problem, *alloy, &request.target.ingot.charge);
    let mut remedies = Remedies { sound_without, replacements, replacement_count: ranked.len(), ..Remedies::default() };
    if !sound_without && remedies.replacements.is_empty() {
        if let Some(moves) = Search::new(problem, &figures, request).fewest_moves() {
            remedies.moves = moves;
        } else if let Some((number, moves)) = give_one_up(problem, &figures, request) {
            (remedies.gives_up, remedies.moves) = (Some(number), moves);
        }
    }
    remedies
}

/// Breaks up a spare ingot: one that holds a replacement if there is one, else the least.
fn give_one_up(problem: &Problem, figures: &Arc<Figures>, request: &MendRequest) -> Option<(u32, Vec<Move>)> {
    let (alloy, pigs) = (&request.target.ingot.alloy, &request.target.ingot.charge.pigs);
    let spare = || {
        let numbers = request.spare.iter().take(MOST_SPARES_TRIED);
        numbers.filter_map(|&number| request.others.iter().find(|other| other.number == number))
    };
    let replaces = |&pig: &PigIndex| verify::is_feasible(problem, *alloy, &[pigs, &[pig][..]].concat().into());
    let given = spare().find(|other| other.ingot.charge.pigs.iter().any(replaces)).or_else(|| spare().next())?;
    let mut eased = request.clone();
    eased.others.retain(|other| other.number != given.number);
    eased.idle.extend(&given.ingot.charge.pigs);
    let mut moves = Search::new(problem, figures, &eased).fewest_moves()?;
    moves.iter_mut().filter(|step| given.pieces_of(step.pig) > 0).for_each(|step| step.from = Some(given.number));
    let left: Vec<PigIndex> =
        given.ingot.charge.pigs.iter().copied().filter(|&pig| moves.iter().all(|own| own.pig != pig)).collect();
    moves.extend(left.into_iter().map(|pig| Move { pig, from: Some(given.number), to: None }));
    Some((given.number, moves))
}
