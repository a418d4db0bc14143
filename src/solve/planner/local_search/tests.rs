use super::{
    moves::{LocalSearch, Move},
    state::{IDLE, State},
};
use crate::solve::planner::{
    subproblem::Blend,
    testing::{for_seeds, small_stock},
};

fn penalty(state: &State) -> f32 {
    state.bins.iter().map(|bin| bin.penalty).sum()
}

/// The least penalty after any one move of an ingot, found by making each and rolling it back.
fn after_best_move(state: &mut State, slot: u32) -> f32 {
    let mut least = penalty(state);
    for other in [IDLE, 1 - slot] {
        let or_none = |pigs: &[u32]| pigs.iter().copied().map(Some).chain([None]).collect::<Vec<_>>();
        let comers = or_none(state.bins.get(other as usize).map_or(&state.idle, |bin| &bin.pigs));
        for leaves in or_none(&state.bins[slot as usize].pigs) {
            for &comes in &comers {
                Move { leaves, comes, other, cost: 0.0 }.make(state, slot);
                least = least.min(penalty(state));
                state.roll_back();
            }
        }
    }
    least
}

#[test]
fn a_step_makes_the_best_move_or_one_that_wins_the_whole_penalty() {
    let mut compared = 0;
    for_seeds(200, |seed, work| {
        let whole = small_stock(work.random).whole(work);
        let blend = |alloy: usize| Blend { alloy, pigs: (0..3).map(|place| 3 * alloy as u32 + place).collect() };
        if whole.len() < 6 || whole.alloys.len() < 2 {
            return;
        }
        let mut state = State::new(&whole, &[blend(0), blend(1)]);
        if let [slot] = state.broken[..] {
            let least = after_best_move(&mut state, slot);
            LocalSearch::new(&whole, 0.0).repair(&mut state, 1, work);
            // Where no move helps, the step raises weights, which this takes back.
            state.commit();
            assert!(penalty(&state) <= least + 1e-2, "seed {seed}");
            compared += 1;
        }
    });
    assert!(compared > 40);
}
