//! The first plan: deals the pigs into as many ingots as the relaxation makes, and mends those.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{draft::Draft, moves::Mender, polish};
use crate::solve::planner::{
    part::{Blend, Part},
    relaxation::{Relaxation, Solution},
    work::Work,
};

/// Ingots of about the right weight, whatever their chemistry.
pub fn deal(part: &Part, relaxation: &Relaxation, solution: &Solution, work: &mut Work) -> Vec<Blend> {
    let drawn = relaxation.draw(part, solution, work);
    let (mut blends, mut room) = (Vec::new(), part.quotas.total);
    for &alloy in &part.alloys {
        let count = ((solution.counts[alloy] + 0.01) as u32).min(part.quotas.alloys[alloy].most).min(room);
        room -= count;
        let mut pigs: Vec<u32> = (0..part.len() as u32).filter(|&pig| drawn[pig as usize] == Some(alloy)).collect();
        work.random.shuffle(&mut pigs);
        pigs.truncate((pigs.len() as f64 * (f64::from(count) / solution.counts[alloy].max(1.0))).ceil() as usize);
        blends.extend(share_out(part, alloy, pigs, count));
    }
    work.random.shuffle(&mut blends);
    work.spend(200 * part.len());
    blends
}

/// Gives each pig, heaviest first, to the lightest ingot.
fn share_out(part: &Part, alloy: usize, mut pigs: Vec<u32>, count: u32) -> Vec<Blend> {
    let weight = |pig: u32| part.weights[pig as usize];
    pigs.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    let mut blends = vec![Blend { alloy, pigs: Vec::new() }; count as usize];
    // Weights are not negative, so their bits sort as they do.
    let mut by_weight: BinaryHeap<_> = (0..blends.len()).map(|place| Reverse((0u64, place))).collect();
    for pig in pigs {
        if let Some(mut lightest) = by_weight.peek_mut() {
            let Reverse((bits, place)) = &mut *lightest;
            if f64::from_bits(*bits) + weight(pig) / 2.0 <= part.sheets[alloy].heaviest {
                *bits = (f64::from_bits(*bits) + weight(pig)).to_bits();
                blends[*place].pigs.push(pig);
            }
        }
    }
    blends.retain(|blend| !blend.pigs.is_empty());
    blends
}

/// Mends dealt ingots. Whenever that stalls it gives up the worst few, whose pigs then help the rest.
pub fn settle(part: &Part, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let mut draft = Draft::new(part, blends);
    let mut mender = Mender::new(part, polish::usual_pull(part));
    let pieces = blends.iter().map(|blend| blend.pigs.len()).max().unwrap_or(0);
    while work.goes_on() {
        let before = draft.broken.len();
        if mender.mend(&mut draft, 4 * before + 30 + 10 * pieces, work) {
            break;
        }
        if draft.broken.len() + before / 16 >= before {
            let mut worst = draft.broken.clone();
            let penalty = |charge: u32| draft.charges[charge as usize].penalty;
            worst.sort_by(|&a, &b| penalty(b).total_cmp(&penalty(a)));
            worst.iter().take(1 + worst.len() / 16).for_each(|&charge| draft.dissolve(charge));
        }
    }
    draft.blends()
}
