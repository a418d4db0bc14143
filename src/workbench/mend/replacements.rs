//! Completes an ingot from the idle stock, and leaves every other ingot alone.

use std::sync::Arc;

use super::{MendRequest, Move, beyond, moves::scales, remade};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{PigIndex, Problem},
    solve::{
        Budget, Margin, Meter, NoClock,
        charge::{ChargeSearch, Completion, Supply, totals},
        steps_left,
    },
};

const MOST_LISTED: usize = 12;
/// Dosing is a search of its own, so only the likeliest pigs get one.
const MOST_DOSED: usize = 300;
/// How steeply a replacement loses rank as it nears a limit.
const SHARPNESS: f64 = 4.0;
/// About a third of a second.
const TICKS_FOR_PIECES: u64 = 300_000_000;

/// The idle pigs of which any one completes the ingot, those that leave the most room first, and how many were found.
pub fn single_pigs(problem: &Problem, figures: &Arc<Figures>, request: &MendRequest) -> (Vec<PigIndex>, usize) {
    let (ingot, sheet) = (&request.target.ingot, sheet(problem, figures, request));
    let (totals, scales) = (totals(&sheet, &ingot.charge), scales(&sheet));
    let with = |pig| sheet.rows.iter().zip(&totals).map(move |(row, total)| (row, total + row.entry(figures, pig)));
    // New doses may mend a row that the old ones leave broken, and floats know nothing of a heel.
    let is_foreseeable = problem.materials().is_empty() && ingot.charge.heel.is_none();
    let may_fit = |&pig: &PigIndex| !is_foreseeable || with(pig).all(|(row, total)| total >= -row.tolerance);
    // The closest limit counts most, and the next closest settles a tie.
    let tightness =
        |pig| with(pig).zip(&scales).map(|((_, total), by)| libm::exp(-SHARPNESS * total * by)).sum::<f64>();
    let idle = request.idle.iter().copied().filter(|pig| sheet.pigs.binary_search(pig).is_ok());
    let mut ranked: Vec<(f64, PigIndex)> = idle.filter(may_fit).map(|pig| (tightness(pig), pig)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked.truncate(if is_foreseeable { usize::MAX } else { MOST_DOSED });

    let rest = request.rest();
    let completes = |&pig: &PigIndex| {
        let mut pigs = ingot.charge.pigs.clone();
        pigs.insert(pigs.partition_point(|&other| other < pig), pig);
        remade(problem, ingot, pigs, &rest, Margin::None).is_some()
    };
    let fitting: Vec<PigIndex> = ranked.into_iter().map(|(_, pig)| pig).filter(completes).collect();
    (fitting.iter().copied().take(MOST_LISTED).collect(), fitting.len())
}

/// Any idle pigs and pieces that complete the ingot together, with the materials that are left.
pub fn idle_pieces(problem: &Problem, figures: &Arc<Figures>, request: &MendRequest) -> Option<Vec<Move>> {
    let (rest, kept) = (request.rest(), &request.target.ingot.charge.pigs);
    let supply = Supply { pieces: rest.pieces_left(problem.inventory()), steps: steps_left(problem, &rest) };
    let (sheet, meter) = (sheet(problem, figures, request), &mut Meter::new(Budget::Effort(u64::MAX), &NoClock));
    let Completion::Found(charge) = ChargeSearch::new(&sheet, &supply, None).find(kept, TICKS_FOR_PIECES, meter) else {
        return None;
    };
    let to = Some(request.target.number);
    let moves: Vec<Move> = beyond(&charge.pigs, kept).into_iter().map(|pig| Move { pig, from: None, to }).collect();
    request.is_mended_by(problem, &moves).then_some(moves)
}

/// Of the ingot's own pigs and the idle ones.
fn sheet(problem: &Problem, figures: &Arc<Figures>, request: &MendRequest) -> Bedsheet {
    let mut offered = [&request.target.ingot.charge.pigs[..], &request.idle].concat();
    offered.sort();
    offered.dedup();
    Bedsheet::new(problem, figures, request.target.ingot.alloy, &offered)
}
