//! Adds one ingot after another, dearest alloy first, and then moves ingots to dearer alloys. It asks the relaxation
//! nothing, so it is quick to start and is not misled where divided pigs can do much more than whole ones.

use super::{
    draft::Draft,
    mixes::{attempt, ingot_worth},
    moves::Mender,
    polish,
};
use crate::solve::planner::{
    part::{Blend, Part},
    work::Work,
};

pub fn fill(part: &Part, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let mut draft = Draft::new(part, blends);
    let mut mender = Mender::new(part, polish::usual_pull(part) / 8.0);
    let worth = |mix: &[u32], alloy: usize| {
        ingot_worth(part, alloy) + if mix[alloy] < part.quotas.alloys[alloy].ordered { part.quotas.bonus } else { 0.0 }
    };
    let (mut alloys, mix) = (part.alloys.clone(), draft.mix());
    alloys.sort_by(|&a, &b| worth(&mix, b).total_cmp(&worth(&mix, a)));
    // Among many alloys, the dearest must not always use up the turn.
    alloys.retain(|_| work.random.below(part.alloys.len()) < 8);
    let steps = work.some_size(40, 300);
    for adds in [true, false] {
        for &alloy in &alloys {
            let mut failures = 0;
            while failures < 2 && work.goes_on() {
                let mut aim = draft.mix();
                let gained = worth(&aim, alloy);
                aim[alloy] += 1;
                if !adds {
                    let is_spare = |own: usize| own != alloy && aim[own] > part.quotas.alloys[own].ordered;
                    let mut cheaper = part.alloys.clone();
                    cheaper.retain(|&own| is_spare(own) && ingot_worth(part, own) < gained);
                    let Some(&given_up) = cheaper.get(work.random.below(cheaper.len())) else { break };
                    aim[given_up] -= 1;
                }
                let succeeds =
                    part.quotas.allow(&aim) && gained >= 0.0 && attempt(&mut draft, &mut mender, &aim, steps, work);
                failures = if succeeds { 0 } else { failures + 1 };
            }
        }
    }
    draft.blends()
}
