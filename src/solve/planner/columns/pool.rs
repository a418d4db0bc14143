//! The column pool of the Sinkhorn dive: a large, changing set of blends, each with a level.

use std::collections::BTreeSet;

use super::{duals::Duals, pricer::a_few};
use crate::solve::planner::{subproblem::Blend, work::Work};

/// A blend whose level falls below this is dropped: it hardly moves a price, and slows each sweep.
const FAINT: f32 = 0.001;
/// A new blend's reduced cost may be this many temperatures, at which its level is 2 %.
const REACH: f64 = 4.0;
/// Searches in one round, for a pig with only one choice.
const MOST_TRIES: f64 = 10.0;
/// A pig with no blend needs a search from nothing, which is slow and often in vain, so it gets one in a few rounds.
const NEED_WITHOUT_A_BLEND: f64 = 0.04;
/// A search for two partners takes a hundred times as long as a search for one, but finds what that cannot.
const SHARE_OF_PAIRS: f64 = 0.02;

pub struct Pool {
    pub blends: Vec<Blend>,
    /// None yet for the newest blends.
    pub levels: Vec<f32>,
    /// Each pig's blends, among those with a level.
    pub uses: Vec<Vec<u32>>,
    /// Two blends with one key cost no more than a lost choice.
    keys: BTreeSet<u64>,
}

fn key(blend: &Blend) -> u64 {
    let scramble = |pig: u32| {
        let bits = (u64::from(pig) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (bits ^ bits >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
    };
    blend.pigs.iter().fold(blend.alloy as u64, |key, &pig| key.wrapping_add(scramble(pig)))
}

impl Pool {
    pub fn new(pigs: usize, mut blends: Vec<Blend>) -> Self {
        let mut keys = BTreeSet::new();
        blends.retain(|blend| keys.insert(key(blend)));
        Self { blends, levels: Vec::new(), uses: vec![Vec::new(); pigs], keys }
    }

    pub fn count_lively(&self) -> usize {
        self.levels.iter().filter(|&&level| level > FAINT).count()
    }

    /// Drops the faint blends and those that the duals no longer cover, and gives the rest their levels: 1 for a
    /// blend that just pays, and less by a factor of e for each `temperature` of reduced cost.
    pub fn weigh(&mut self, duals: &Duals, temperature: f64, work: &mut Work) {
        let mut is_open = vec![false; self.uses.len()];
        duals.pigs.iter().for_each(|&pig| is_open[pig as usize] = true);
        let mut levels = self.levels.iter();
        self.blends.retain(|blend| {
            let stays = levels.next().is_none_or(|&level| level > FAINT)
                && duals.quotas.alloys[blend.alloy].most > 0
                && blend.pigs.iter().all(|&pig| is_open[pig as usize]);
            if !stays {
                self.keys.remove(&key(blend));
            }
            stays
        });
        let level = |blend: &Blend| libm::expf((-duals.reduced_cost(blend) / temperature).clamp(-60.0, 60.0) as f32);
        self.levels = self.blends.iter().map(level).collect();
        self.uses.iter_mut().for_each(Vec::clear);
        for (blend, place) in self.blends.iter().zip(0..) {
            blend.pigs.iter().for_each(|&pig| self.uses[pig as usize].push(place));
        }
        work.spend(70 * self.blends.len());
    }

    /// Seeks new partners for each pig, and most of all for the pigs with few choices. `care` multiplies the searches.
    pub fn generate(&mut self, duals: &Duals, temperature: f64, care: f64, work: &mut Work) {
        let (prices, mut pricers) = (duals.net_prices(), duals.pricers());
        let (reach, mut found) = (REACH * temperature, Vec::new());
        for &pig in &duals.pigs {
            if !work.goes_on() {
                return;
            }
            let level = |&blend: &u32| f64::from(self.levels[blend as usize].min(1.0));
            let spread: f64 = self.uses[pig as usize].iter().map(|blend| level(blend) * (1.0 - level(blend))).sum();
            let need = if self.uses[pig as usize].is_empty() { NEED_WITHOUT_A_BLEND } else { (1.0 - spread).max(0.0) };
            for _ in 0..(MOST_TRIES * care * need + work.random.fraction()) as usize {
                let (alloy, kept, added) = self.stem(duals, pig, care * need, work);
                let of_kept: f64 = kept.iter().map(|&pig| prices[pig as usize]).sum();
                // A long search is worth a poor blend: it tells how far the pig's price must fall.
                let mut least = if added > 1 { -100.0 * reach } else { -reach };
                for pricer in a_few(&mut pricers, alloy, work) {
                    let alloy = pricer.alloy;
                    let worth = duals.subproblem.objective.per_alloy[alloy] - duals.alloy_prices[alloy] - of_kept;
                    let under = worth - least;
                    let visit = &mut |pigs: &[u32], price: f64| {
                        found.push((worth - price, Blend { alloy, pigs: pigs.to_vec() }));
                        // With choices enough, only a better blend is of interest.
                        least = least.max(worth - price + if found.len() < 16 { -reach } else { 1e-9 });
                        worth - least
                    };
                    pricer.complete(
                        &kept,
                        added,
                        under,
                        visit,
                        &mut work.within(if added == 2 { 100_000 } else { 20_000 }),
                    );
                }
                work.spend(200 + 80 * found.len());
                found.sort_by(|a, b| b.0.total_cmp(&a.0));
                let fresh = found.drain(..).map(|(_, blend)| blend).filter(|blend| self.keys.insert(key(blend)));
                self.blends.extend(fresh.take(3 * added.min(4)));
            }
        }
    }

    /// From one of the pig's blends: its alloy, the pig with some of its partners, and how many more may be added.
    fn stem(&self, duals: &Duals, pig: u32, need: f64, work: &mut Work) -> (Option<usize>, Vec<u32>, usize) {
        let uses = &self.uses[pig as usize];
        let Some(&blend) = uses.get(work.random.below(uses.len())) else { return (None, vec![pig], usize::MAX) };
        let mut kept: Vec<u32> =
            self.blends[blend as usize].pigs.iter().copied().filter(|&partner| partner != pig).collect();
        work.random.shuffle(&mut kept);
        let added = if work.random.chance(need * SHARE_OF_PAIRS) { 2 } else { 1 };
        kept.truncate(kept.len().saturating_sub(added));
        let stranger = duals.pigs[work.random.below(duals.pigs.len())];
        if added == 1 && stranger != pig && !kept.contains(&stranger) && work.random.chance(0.8) {
            kept.iter_mut().take(1).for_each(|partner| *partner = stranger);
        }
        kept.push(pig);
        (Some(self.blends[blend as usize].alloy), kept, added)
    }
}
