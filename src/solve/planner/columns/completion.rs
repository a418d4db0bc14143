//! Makes long blends whose windows are so narrow that no swap of one pig lands within them.
//!
//! Hill climbing brings some idle pigs near the limits. Then several of them are exchanged at once, by meeting in the
//! middle, which tries some hundred million exchanges in a few milliseconds.

use wide::f32x4;

use super::meet_in_the_middle;
use crate::solve::planner::{
    simd,
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// Three pigs from each side give enough halves from about eighty pigs.
pub const USUAL_EXCHANGE: usize = 6;
/// With fewer idle pigs than this, it takes two more to give enough.
const PIGS_FOR_USUAL_EXCHANGE: usize = 50;
/// From about 1 ms to 20 ms for a search.
const HALVES: [usize; 2] = [4_000, 64_000];
/// The exchange moves the totals by more than further climbing would.
const SWAPS_FOR_A_PIECE: usize = 30;
/// A search may fail for its stem alone.
const MOST_FAILURES: usize = 2;

/// Ruin and recreate: adds ingots until that fails, then gives up one to stir the idle pigs, and repeats.
pub fn improve(subproblem: &Subproblem, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let (mut plan, mut trial) = (blends.to_vec(), blends.to_vec());
    while work.goes_on() {
        let mut failures = 0;
        while failures < MOST_FAILURES && work.spend(10 * subproblem.len()) {
            let found = one_more(subproblem, &trial, work);
            failures = if found.is_some() { 0 } else { failures + 1 };
            trial.extend(found);
        }
        if subproblem.earned(&trial) >= subproblem.earned(&plan) {
            plan = trial;
        }
        trial = plan.clone();
        work.random.shuffle(&mut trial);
        trial.truncate(trial.len().saturating_sub(1 + work.random.below(2)));
    }
    plan
}

fn one_more(subproblem: &Subproblem, plan: &[Blend], work: &mut Work) -> Option<Blend> {
    let alloy = wanted_alloy(subproblem, plan, work)?;
    let mut is_used = vec![false; subproblem.len()];
    plan.iter().flat_map(|blend| &blend.pigs).for_each(|&pig| is_used[pig as usize] = true);
    let is_offered = |&pig: &u32| !is_used[pig as usize] && subproblem.takes(alloy, pig);
    let mut idle: Vec<u32> = (0..subproblem.len() as u32).filter(is_offered).collect();
    work.random.shuffle(&mut idle);
    let mean = idle.iter().map(|&pig| subproblem.weights[pig as usize]).sum::<f64>() / idle.len() as f64;
    let pieces = subproblem.sheets[alloy].usual_pieces(mean);
    (2..=idle.len()).contains(&pieces).then_some(())?;
    climb(subproblem, alloy, &mut idle, pieces, work);

    let exchanged = pieces.min(USUAL_EXCHANGE + if idle.len() < PIGS_FOR_USUAL_EXCHANGE { 2 } else { 0 });
    let mut offered = idle.split_off(pieces - exchanged);
    work.random.shuffle(&mut offered);
    let limits = (work.some_size(HALVES[0], HALVES[1]), 1);
    meet_in_the_middle::blends(subproblem, &Blend { alloy, pigs: idle }, &offered, exchanged, limits, work).pop()
}

/// Orders come first. Otherwise an alloy is drawn in proportion to the room that it has, so that all fill up together.
fn wanted_alloy(subproblem: &Subproblem, plan: &[Blend], work: &mut Work) -> Option<usize> {
    let left = subproblem.quotas.after(&subproblem.mix(plan));
    let left = if left.ordered() > 0 && work.random.chance(0.8) { left.held_to_orders() } else { left };
    let room = |alloy: &usize| left.alloys[*alloy].most.min(left.total) as usize;
    let (draw, mut passed) = (work.random.below(subproblem.alloys.iter().map(room).sum()), 0);
    subproblem.alloys.iter().copied().find(|alloy| {
        passed += room(alloy);
        passed > draw
    })
}

/// Brings to the head of the list so many pigs that come near the limits together.
fn climb(subproblem: &Subproblem, alloy: usize, pigs: &mut [u32], pieces: usize, work: &mut Work) {
    let (mut totals, ones) = (Vec::new(), vec![f32x4::ONE; subproblem.sheets[alloy].width()]);
    subproblem.add_up(alloy, &pigs[..pieces], &mut totals);
    let mut least = simd::shortfall(totals.iter().copied(), &ones);
    for _ in 0..SWAPS_FOR_A_PIECE * pieces {
        let (inside, outside) = (work.random.below(pieces), pieces + work.random.below(pigs.len() - pieces));
        let Some(&comes) = pigs.get(outside) else { break };
        let changes = || subproblem.entries(alloy, comes).iter().zip(subproblem.entries(alloy, pigs[inside]));
        let lack = simd::shortfall(changes().zip(&totals).map(|((&comes, &goes), &total)| total + comes - goes), &ones);
        if lack < least {
            changes().zip(&mut totals).for_each(|((&comes, &goes), total)| *total += comes - goes);
            least = lack;
            pigs.swap(inside, outside);
        }
    }
    work.spend(SWAPS_FOR_A_PIECE * pieces * (15 + 2 * ones.len()));
}
