//! Greedy insertion: adds one ingot after another, dearest alloy first, and then moves ingots to dearer alloys. It asks
//! the relaxation nothing, so it is quick to start and is not misled where divided pigs can do much more than whole ones.

use super::{
    iterated,
    mixes::{attempt, ingot_worth},
    moves::LocalSearch,
    state::State,
};
use crate::solve::planner::{
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// Among many alloys a turn draws about so many, so that the dearest do not always use it up.
const ALLOYS_IN_TURN: usize = 8;

pub fn insert(subproblem: &Subproblem, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let mut state = State::new(subproblem, blends);
    let mut search = LocalSearch::new(subproblem, iterated::usual_gain_weight(subproblem) / 8.0);
    let worth = |mix: &[u32], alloy: usize| {
        ingot_worth(subproblem, alloy)
            + if mix[alloy] < subproblem.quotas.alloys[alloy].ordered { subproblem.quotas.bonus } else { 0.0 }
    };
    let (mut alloys, mix) = (subproblem.alloys.clone(), state.mix());
    alloys.retain(|&alloy| mix[alloy] < subproblem.quotas.alloys[alloy].most);
    alloys.sort_by(|&a, &b| worth(&mix, b).total_cmp(&worth(&mix, a)));
    let is_short = |alloy: usize| mix[alloy] < subproblem.quotas.alloys[alloy].ordered;
    let short = alloys.iter().filter(|&&alloy| is_short(alloy)).count();
    // Orders must not find the stock gone; but a few that cannot be filled must not hold up the rest.
    let (saves_stock, count) = (short > 0 && work.random.chance(0.8), alloys.len());
    alloys.retain(|&alloy| match saves_stock {
        true => is_short(alloy) && work.random.below(short) < ALLOYS_IN_TURN,
        false => work.random.below(count) < ALLOYS_IN_TURN,
    });
    let steps = work.some_size(40, 300);
    for adds in [true, false] {
        for &alloy in &alloys {
            let mut failures = 0;
            while failures < 2 && work.goes_on() {
                let mut aim = state.mix();
                let gained = worth(&aim, alloy);
                aim[alloy] += 1;
                if !adds {
                    let is_spare =
                        |other: usize| other != alloy && aim[other] > subproblem.quotas.alloys[other].ordered;
                    let mut cheaper = subproblem.alloys.clone();
                    cheaper.retain(|&other| is_spare(other) && ingot_worth(subproblem, other) < gained);
                    let Some(&given_up) = cheaper.get(work.random.below(cheaper.len())) else { break };
                    aim[given_up] -= 1;
                }
                let succeeds = subproblem.quotas.allow(&aim)
                    && gained >= 0.0
                    && attempt(&mut state, &mut search, &aim, steps, work);
                failures = if succeeds { 0 } else { failures + 1 };
            }
        }
    }
    state.blends()
}
