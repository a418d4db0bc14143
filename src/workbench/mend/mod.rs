//! What to do when an ingot loses a pig, or an edit has broken it.

mod search;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::search::Search;
use super::{EditError, PlannedIngot, Workbench};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{Ingot, PigIndex, Problem},
    order::Order,
    verify,
};

const MOST_REPLACEMENTS: usize = 12;
const SHARPNESS: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move {
    pub pig: PigIndex,
    /// An ingot's number, or none for the idle pile.
    pub to: Option<u32>,
}

/// Pinned and broken ingots are not in it, so their pigs stay where they are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MendRequest {
    /// The ingot to mend, without the lost pig.
    pub target: PlannedIngot,
    /// The ingots that may give or take a pig.
    pub others: Vec<PlannedIngot>,
    /// The idle pigs that are not on hold.
    pub idle: Vec<PigIndex>,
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
    /// Failing both, the fewest moves found that keep every ingot. Empty when none were found.
    pub moves: Vec<Move>,
}

impl Workbench {
    /// Asks how to mend an ingot, with one of its pigs lost or as it stands. Its held pigs count as lost.
    pub fn mend_request(&self, number: u32, lost: Option<PigIndex>) -> Result<MendRequest, EditError> {
        self.sound_problem()?;
        let available = |pig: &PigIndex| Some(*pig) != lost && !self.is_held(*pig);
        let mut target = self.ingot(number).ok_or(EditError::Gone)?.clone();
        target.ingot.pigs.retain(available);
        let others = self.charges().filter(|planned| !planned.pinned && planned.number != number).cloned().collect();
        Ok(MendRequest { target, others, idle: self.idle().into_iter().filter(available).collect() })
    }
}

/// Takes up to a second or two, so the page runs it in a worker.
pub fn mend(problem: &Problem, request: &MendRequest) -> Remedies {
    let Ingot { alloy, pigs } = &request.target.ingot;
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
    ranked.order_by(|a, b| b.0.total_cmp(&a.0));
    let verified = ranked.iter().map(|&(_, pig)| pig).filter(|&pig| verify::is_feasible(problem, *alloy, &with(pig)));
    let replacements: Vec<PigIndex> = verified.take(MOST_REPLACEMENTS).collect();

    let sound_without = verify::is_feasible(problem, *alloy, pigs);
    let needs_moves = !sound_without && replacements.is_empty();
    let moves = needs_moves.then(|| Search::new(problem, &figures, request).fewest_moves()).flatten();
    Remedies { sound_without, replacements, replacement_count: ranked.len(), moves: moves.unwrap_or_default() }
}
