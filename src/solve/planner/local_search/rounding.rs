//! Rounds the relaxation's solution to ingots, and repairs those.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{iterated, moves::LocalSearch, state::State};
use crate::solve::planner::{
    relaxation::{Relaxation, Solution},
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// Ingots of about the right weight, whatever their chemistry.
pub fn round(subproblem: &Subproblem, relaxation: &Relaxation, solution: &Solution, work: &mut Work) -> Vec<Blend> {
    let drawn = relaxation.draw(subproblem, solution, work);
    let (mut blends, mut room) = (Vec::new(), subproblem.quotas.total);
    for &alloy in &subproblem.alloys {
        let count = ((solution.counts[alloy] + 0.01) as u32).min(subproblem.quotas.alloys[alloy].most).min(room);
        room -= count;
        let mut pigs: Vec<u32> =
            (0..subproblem.len() as u32).filter(|&pig| drawn[pig as usize] == Some(alloy)).collect();
        work.random.shuffle(&mut pigs);
        pigs.truncate((pigs.len() as f64 * (f64::from(count) / solution.counts[alloy].max(1.0))).ceil() as usize);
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
    let mut state = State::new(subproblem, blends);
    let mut search = LocalSearch::new(subproblem, iterated::usual_gain_weight(subproblem));
    let pieces = blends.iter().map(|blend| blend.pigs.len()).max().unwrap_or(0);
    while work.goes_on() {
        let before = state.broken.len();
        if search.repair(&mut state, 4 * before + 30 + 10 * pieces, work) {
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
