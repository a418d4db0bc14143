//! Searches over the mix of alloys: opens ingots or moves them to other alloys, then repairs. Feasibility cuts from the
//! relaxation rule out mixes that not even divided pigs could make.

use super::{
    iterated,
    mixes::{attempt, ingot_worth},
    moves::LocalSearch,
    state::State,
};
use crate::solve::planner::{
    relaxation::{FeasibilityCut, Relaxation},
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// How many mixes are weighed for each attempt. Weighing them costs far less than the attempt.
const CANDIDATES: usize = 60;
/// Enough for an easy mix. A mix gets twice as many steps each time that it fails.
const FIRST_STEPS: usize = 200;

/// What has been learned about the mixes of one subproblem.
pub struct MixSearch {
    relaxation: Relaxation,
    /// The relaxation's own counts.
    ideal: Vec<f64>,
    cuts: Vec<FeasibilityCut>,
    /// The mixes that have been looked into, in order, and how often each has failed.
    failures: Vec<(Vec<u32>, u32)>,
}

impl MixSearch {
    pub fn new(subproblem: &Subproblem, work: &mut Work) -> Self {
        let mut relaxation = Relaxation::new(subproblem, work);
        let ideal = relaxation.solve(subproblem, &subproblem.quotas, work).counts;
        Self { relaxation, ideal, cuts: Vec::new(), failures: Vec::new() }
    }

    /// Makes attempts for as long as the work allows.
    pub fn improve(&mut self, subproblem: &Subproblem, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
        let mut state = State::new(subproblem, blends);
        let mut search = LocalSearch::new(subproblem, iterated::usual_gain_weight(subproblem) / 8.0);
        while work.goes_on() {
            let mix = state.mix();
            let Some(aim) = self.choose(subproblem, &mix, work) else { break };
            let failures = self.failures_of(&aim).unwrap_or(0);
            if !attempt(&mut state, &mut search, &aim, FIRST_STEPS << failures.min(9), work) {
                self.set_failures(aim, failures + 1);
            }
        }
        state.blends()
    }

    /// Of some better mixes, the one that promises most: near at hand, seldom failed, and easy for divided pigs.
    fn choose(&mut self, subproblem: &Subproblem, mix: &[u32], work: &mut Work) -> Option<Vec<u32>> {
        let worth = |mix: &[u32]| {
            let of_alloy = |&alloy: &usize| ingot_worth(subproblem, alloy) * f64::from(mix[alloy]);
            subproblem.alloys.iter().map(of_alloy).sum::<f64>()
                + subproblem.quotas.bonus * f64::from(subproblem.quotas.filled(mix))
        };
        let to_beat = worth(mix) + 1e-9;
        let mut candidates: Vec<(Vec<u32>, f64)> = Vec::new();
        for _ in 0..10 * CANDIDATES {
            let aim = self.neighbour(subproblem, mix, work);
            if subproblem.quotas.allow(&aim)
                && worth(&aim) > to_beat
                && candidates.iter().all(|(known, _)| *known != aim)
            {
                let headroom = self.cuts.iter().map(|cut| cut.headroom(&aim)).fold(2.0, f64::min);
                candidates.extend((headroom > 1.0 - 1e-5).then_some((aim, headroom)));
            }
            if !work.spend(100 + (self.cuts.len() + 4) * mix.len()) || candidates.len() == CANDIDATES {
                break;
            }
        }
        while work.goes_on() {
            let promise = |(aim, headroom): &(Vec<u32>, f64)| {
                let distance: u32 = aim.iter().zip(mix).map(|(aim, made)| aim.abs_diff(*made)).sum();
                let failures = f64::from(self.failures_of(aim).unwrap_or(0));
                (headroom - 1.0 + 1e-3) / ((1.0 + failures) * (1.0 + failures) * f64::from(2 + distance))
            };
            let (aim, headroom) = candidates.iter().max_by(|a, b| promise(a).total_cmp(&promise(b)))?.clone();
            // Far from the bound, trying a mix is quicker than asking about it.
            let spare = (headroom - 1.0) * f64::from(aim.iter().sum::<u32>());
            if self.failures_of(&aim).is_some() || (spare > 3.0 && !self.cuts.is_empty() && work.random.chance(0.8)) {
                return Some(aim);
            }
            let cut = self.relaxation.cut(subproblem, &aim, work);
            if !work.goes_on() {
                break;
            }
            candidates.iter_mut().for_each(|(aim, headroom)| *headroom = headroom.min(cut.headroom(aim)));
            candidates.retain(|(_, headroom)| *headroom > 1.0 - 1e-5);
            self.cuts.push(cut);
            self.set_failures(aim, 0);
        }
        None
    }

    fn failures_of(&self, mix: &[u32]) -> Option<u32> {
        self.failures.binary_search_by(|(known, _)| known[..].cmp(mix)).ok().map(|place| self.failures[place].1)
    }

    fn set_failures(&mut self, mix: Vec<u32>, count: u32) {
        match self.failures.binary_search_by(|(known, _)| known.cmp(&mix)) {
            Ok(place) => self.failures[place].1 = count,
            Err(place) => self.failures.insert(place, (mix, count)),
        }
    }

    /// A mix a few ingots away, more often toward the relaxation's than not.
    fn neighbour(&self, subproblem: &Subproblem, mix: &[u32], work: &mut Work) -> Vec<u32> {
        let mut aim = mix.to_vec();
        for _ in 0..work.some_size(1, 7) {
            let Some(&alloy) = subproblem.alloys.get(work.random.below(subproblem.alloys.len())) else { break };
            let is_short = f64::from(aim[alloy]) < self.ideal[alloy];
            let rises = work.random.chance(if is_short { 0.75 } else { 0.3 });
            aim[alloy] = if rises { aim[alloy] + 1 } else { aim[alloy].saturating_sub(1) };
        }
        aim
    }
}
