//! One attempt to give a plan another mix of alloys.

use wide::f32x4;

use super::{moves::LocalSearch, state::State};
use crate::solve::planner::{simd, subproblem::Subproblem, work::Work};

/// Changes the mix and repairs the plan, in so many steps and more for large ingots. Keeps the result and says so if it
/// earns more; otherwise the plan stays as it was.
pub fn attempt(state: &mut State, search: &mut LocalSearch, aim: &[u32], steps: usize, work: &mut Work) -> bool {
    let subproblem = state.subproblem;
    let bonuses = f64::from(subproblem.quotas.filled(aim)) - f64::from(subproblem.quotas.filled(&state.mix()));
    let pieces =
        subproblem.alloys.iter().map(|&alloy| subproblem.sheets[alloy].bedsheet.fewest_pigs).max().unwrap_or(0);
    change_mix(state, aim, work);
    let is_repaired = search.repair(state, steps + steps * pieces.min(1000) / 10, work);
    if is_repaired && search.gain_weight > 0.0 {
        state.changed().into_iter().for_each(|slot| search.climb(state, slot, work));
    }
    work.spend(500 + 10 * state.bins.len());
    let is_better = is_repaired && state.gained() + bonuses * subproblem.quotas.bonus > 0.0;
    if is_better {
        state.commit()
    } else {
        state.roll_back()
    }
    is_better
}

/// What an ingot adds, taking it that pigs which gain will fill it and that pigs which cost are cheap.
pub fn ingot_worth(subproblem: &Subproblem, alloy: usize) -> f64 {
    let rate =
        subproblem.gains.first().zip(subproblem.weights.first()).map_or(0.0, |(gain, weight)| (gain / weight).max(0.0));
    subproblem.objective.per_alloy[alloy] + rate * subproblem.sheets[alloy].heaviest
}

/// Moves spare ingots to the alloys that need more, dissolves those still spare, and opens the rest.
fn change_mix(state: &mut State, aim: &[u32], work: &mut Work) {
    let mut mix = state.mix();
    for alloy in 0..aim.len() {
        while mix[alloy] < aim[alloy] {
            match nearest(state, alloy, &|other| mix[other] > aim[other], work) {
                Some(slot) => {
                    mix[state.bins[slot as usize].alloy] -= 1;
                    state.convert(slot, alloy);
                }
                None => state.open(alloy),
            }
            mix[alloy] += 1;
        }
    }
    for alloy in 0..aim.len() {
        for _ in aim[alloy]..mix[alloy] {
            nearest(state, alloy, &|other| other == alloy, work).inspect(|&slot| state.dissolve(slot));
        }
    }
}

/// Of a few ingots whose alloy is spare, the one that comes nearest to being of this alloy.
fn nearest(state: &State, alloy: usize, is_spare: &dyn Fn(usize) -> bool, work: &mut Work) -> Option<u32> {
    let bins = state.bins.iter().zip(0..);
    let mut spare: Vec<_> = bins.filter(|(bin, _)| bin.is_ingot() && is_spare(bin.alloy)).collect();
    work.random.shuffle(&mut spare);
    spare.truncate(work.some_size(1, 64));
    work.spend(5 * state.bins.len() + 100 * spare.len());
    let (mut totals, ones) = (Vec::new(), vec![f32x4::ONE; state.subproblem.sheets[alloy].width()]);
    let lacks = spare.into_iter().map(|(bin, slot)| {
        state.subproblem.add_up(alloy, &bin.pigs, &mut totals);
        (simd::shortfall(totals.iter().copied(), &ones), slot)
    });
    lacks.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, slot)| slot)
}
