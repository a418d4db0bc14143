//! Rounds the relaxation's solution to ingots, and repairs those.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{iterated, moves::LocalSearch, state::State};
use crate::solve::planner::{
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// A count this near the next whole number is rounded up: the relaxation is solved no more exactly, and an ingot too
/// many is dropped in the repair.
const NEARLY_ANOTHER: f64 = 0.05;
/// A repair that takes longer is not going to end, and the operators use the time better.
const MOST_TICKS_FOR_A_PIG: u64 = 100_000;
/// Progress is judged after so many, by when most ingots have had a turn.
const STEPS_FOR_A_BROKEN_INGOT: usize = 4;

/// About so many ingots of each alloy, from the pigs drawn for it: of about the right weight, whatever their chemistry.
pub fn round(subproblem: &Subproblem, counts: &[f64], drawn: &[Option<usize>], work: &mut Work) -> Vec<Blend> {
    let (mut blends, mut room) = (Vec::new(), subproblem.quotas.total);
    for &alloy in &subproblem.alloys {
        let count = ((counts[alloy] + NEARLY_ANOTHER) as u32).min(subproblem.quotas.alloys[alloy].most).min(room);
        room -= count;
        let mut pigs: Vec<u32> =
            (0..subproblem.len() as u32).filter(|&pig| drawn[pig as usize] == Some(alloy)).collect();
        work.random.shuffle(&mut pigs);
        pigs.truncate((pigs.len() as f64 * (f64::from(count) / counts[alloy].max(1.0))).ceil() as usize);
        blends.extend(share_out(subproblem, alloy, pigs, count));
    }
    work.random.shuffle(&mut blends);
    work.spend(200 * subproblem.len());
    blends
}

/// Gives each pig, heaviest first, to the lightest ingot (the longest-processing-time rule).
fn share_out(subproblem: &Subproblem, alloy: usize, mut pigs: Vec<u32>, count: u32) -> Vec<Blend> {
    let weight = |pig: u32| subproblem.weights[pig as usize];
    pigs.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    let mut blends = vec![Blend { alloy, pigs: Vec::new() }; count as usize];
    // Weights are not negative, so their bits sort as they do.
    let mut by_weight: BinaryHeap<_> = (0..blends.len()).map(|place| Reverse((0u64, place))).collect();
    for pig in pigs {
        if let Some(mut lightest) = by_weight.peek_mut() {
            let Reverse((bits, place)) = &mut *lightest;
            if f64::from_bits(*bits) + weight(pig) / 2.0 <= subproblem.sheets[alloy].heaviest {
                *bits = (f64::from_bits(*bits) + weight(pig)).to_bits();
                blends[*place].pigs.push(pig);
            }
        }
    }
    blends.retain(|blend| !blend.pigs.is_empty());
    blends
}

/// Repairs rounded ingots. Whenever that stalls it gives up the worst few, whose pigs then help the rest.
pub fn repair_or_drop(subproblem: &Subproblem, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let work = &mut work.within(1_000_000 + MOST_TICKS_FOR_A_PIG * subproblem.len() as u64);
    let mut state = State::new(subproblem, blends);
    let mut search = LocalSearch::new(subproblem, iterated::usual_gain_weight(subproblem));
    let pieces = blends.iter().map(|blend| blend.pigs.len()).max().unwrap_or(0);
    while work.goes_on() {
        let before = state.broken.len();
        if search.repair(&mut state, STEPS_FOR_A_BROKEN_INGOT * before + 30 + 10 * pieces, work) {
            break;
        }
        // Dropping a sixteenth at a time ends in a few dozen rounds, and loses few that would have come right.
        if state.broken.len() + before / 16 >= before {
            let mut worst = state.broken.clone();
            let penalty = |place: u32| state.bins[place as usize].penalty;
            worst.sort_by(|&a, &b| penalty(b).total_cmp(&penalty(a)));
            worst.iter().take(1 + worst.len() / 16).for_each(|&place| state.dissolve(place));
        }
    }
    state.blends()
}
