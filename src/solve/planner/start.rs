//! The first plan and the first bound.

use super::{
    focus,
    guide::Guide,
    relaxation::{Multipliers, Relaxation},
    repair::{deal, fill},
    setting::Setting,
    work::Work,
};
use crate::model::{Ingot, PigIndex};

/// Repair works on about so many pigs at a time, which fit in the processor's cache.
pub const REPAIR_SIZE: usize = 1500;

/// A few ingots from a few pigs, so that there is something to show while a large stock is weighed up.
pub fn sketch(setting: &Setting, work: &mut Work) -> Vec<Ingot> {
    let mut pigs = setting.pigs.clone();
    work.random.shuffle(&mut pigs);
    pigs.truncate(100 + 10 * setting.pieces());
    let part = setting.part(pigs, setting.quotas.clone(), work);
    part.ingots(&fill::fill(&part, &[], &mut work.within(3_000_000)))
}

/// Solves the relaxation and deals the stock as it suggests. Most of these ingots are not yet within their limits.
pub fn deal(setting: &Setting, work: &mut Work) -> (Guide, Vec<Ingot>) {
    let mut pigs = setting.pigs.clone();
    work.random.shuffle(&mut pigs);
    let (mut multipliers, mut dealt) = (None, Vec::new());
    // A stock too large to lay out at once is taken in samples, and the first one's multipliers serve for all.
    let samples = pigs.len().div_ceil(setting.largest_part()).max(1);
    for sample in pigs.chunks(pigs.len().div_ceil(samples).max(1)) {
        if !setting.can_relax() || (multipliers.is_some() && !work.goes_on()) {
            break;
        }
        let part = setting.part(sample.to_vec(), setting.quotas.after(&setting.mix(&dealt)), work);
        let mut relaxation = Relaxation::new(&part, work);
        let solution = relaxation.solve(&part, &part.quotas, &mut work.share(1.0 / samples.min(3) as f64));
        dealt.extend(part.ingots(&deal::deal(&part, &relaxation, &solution, work)));
        multipliers.get_or_insert(solution.multipliers);
    }
    let multipliers = multipliers.unwrap_or_else(|| Multipliers::zero(&setting.sheets));
    (Guide::new(setting, &multipliers, work), dealt)
}

/// Deals some idle pigs to a few alloys, and mends those ingots. It makes up for a relaxation that had too many alloys
/// to finish.
pub fn redeal(setting: &Setting, mix: &[u32], mut idle: Vec<PigIndex>, work: &mut Work) -> Vec<Ingot> {
    let quotas = focus::choose(setting, mix, false, work).after(mix);
    work.spend(50 * setting.pigs.len());
    work.random.shuffle(&mut idle);
    idle.truncate(REPAIR_SIZE);
    let part = setting.part(idle, quotas, work);
    let mut relaxation = Relaxation::new(&part, work);
    let solution = relaxation.solve(&part, &part.quotas, &mut work.within(40_000_000));
    let dealt = deal::deal(&part, &relaxation, &solution, work);
    part.ingots(&deal::settle(&part, &dealt, &mut work.within(100_000_000)))
}

/// Dealt ingots that wait to be mended, a shard at a time.
pub struct Settling {
    dealt: Vec<Ingot>,
    /// The next to be offered come last.
    idle: Vec<PigIndex>,
    pub mended: Vec<Ingot>,
}

impl Settling {
    pub fn new(guide: &Guide, dealt: Vec<Ingot>) -> Self {
        Self { idle: guide.idle(&dealt).into_iter().rev().collect(), dealt, mended: Vec::new() }
    }

    /// Mends the next shard, and says whether there was one.
    pub fn advance(&mut self, setting: &Setting, work: &mut Work) -> bool {
        let waiting: usize = self.dealt.iter().map(|ingot| ingot.pigs.len()).sum();
        let shards = waiting.div_ceil(REPAIR_SIZE);
        if shards == 0 || !work.goes_on() {
            return false;
        }
        let shard = self.dealt.split_off(self.dealt.len() - self.dealt.len().div_ceil(shards));
        let mut pigs = self.idle.split_off(self.idle.len() - self.idle.len().div_ceil(shards).min(REPAIR_SIZE / 3));
        pigs.extend(shard.iter().flat_map(|ingot| &ingot.pigs));
        let part = setting.view(pigs, work);
        let (mut share, ticks) = (work.share(0.8 / shards as f64), 1_000_000 + 100_000 * part.len() as u64);
        let mended = deal::settle(&part, &part.blends(&shard), &mut share.within(ticks));
        self.mended.extend(part.ingots(&mended));
        true
    }
}
