//! Iterated local search on what the pigs themselves gain, such as weight used or cost saved.

use super::{
    moves::{LocalSearch, Move},
    state::{IDLE, State},
};
use crate::solve::planner::{
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// Makes a typical difference between two pigs' gains count for a third of a typical difference between their entries.
pub fn usual_gain_weight(subproblem: &Subproblem) -> f32 {
    let count = subproblem.len().max(1) as f64;
    let mean = subproblem.gains.iter().sum::<f64>() / count;
    let deviation = (subproblem.gains.iter().map(|gain| (gain - mean) * (gain - mean)).sum::<f64>() / count).sqrt();
    if mean == 0.0 && deviation == 0.0 { 0.0 } else { (0.3 / deviation.max(1e-3 * mean.abs())) as f32 }
}

/// Forces idle pigs in, one at a time, and keeps the repaired plan unless it is worse. An ingot may move to another alloy
/// of the same value.
pub fn search(subproblem: &Subproblem, blends: &[Blend], values: &[f64], work: &mut Work) -> Vec<Blend> {
    let mut state = State::new(subproblem, blends);
    let (usual, count) = (usual_gain_weight(subproblem), state.bins.len());
    let mut search = LocalSearch::new(subproblem, usual);
    (0..count as u32).for_each(|slot| search.climb(&mut state, slot, work));
    state.commit();
    let pieces = blends.iter().map(|blend| blend.pigs.len()).max().unwrap_or(0);
    while count > 0 && !state.idle.is_empty() && work.spend(500 + 2 * subproblem.len()) {
        search.gain_weight = usual * work.some_size(1, 64) as f32 / 8.0;
        let slot = work.random.below(count) as u32;
        let (from, to) =
            (state.bins[slot as usize].alloy, subproblem.alloys[work.random.below(subproblem.alloys.len())]);
        if from != to && work.random.chance(0.2) && values[from] == values[to] && may_move(&state, from, to) {
            state.convert(slot, to);
        } else if let Some((slot, entry)) = kick(&state, &mut search, work) {
            entry.make(&mut state, slot);
            search.tabu = entry.comes;
        }
        let steps = work.some_size(8, 64 + 8 * pieces);
        let is_repaired = search.repair(&mut state, steps, work);
        search.tabu = None;
        if is_repaired {
            state.changed().into_iter().for_each(|slot| search.climb(&mut state, slot, work));
        }
        if is_repaired && state.gained() >= 0.0 { state.commit() } else { state.roll_back() }
    }
    state.blends()
}

/// The cheapest of a few ways to bring in an idle pig.
fn kick(state: &State, search: &mut LocalSearch, work: &mut Work) -> Option<(u32, Move)> {
    let mut best: Option<(u32, Move)> = None;
    for _ in 0..work.some_size(1, 64) {
        let slot = work.random.below(state.bins.len()) as u32;
        let shortlist = &state.subproblem.shortlists[state.bins[slot as usize].alloy];
        let candidates = if shortlist.is_empty() { &state.idle } else { shortlist };
        let pig = candidates[work.random.below(candidates.len())];
        if state.places[pig as usize] == IDLE
            && state.subproblem.takes(state.bins[slot as usize].alloy, pig)
            && let Some(entry) = search.way_in(state, slot, pig, work)
            && best.is_none_or(|(_, best)| entry.cost < best.cost)
        {
            best = Some((slot, entry));
        }
    }
    best
}

fn may_move(state: &State, from: usize, to: usize) -> bool {
    let (mix, quotas) = (state.mix(), &state.subproblem.quotas.alloys);
    mix[from] > quotas[from].ordered && mix[to] < quotas[to].most
}
