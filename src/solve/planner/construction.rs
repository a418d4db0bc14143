//! The first plan and the first bound.

use super::{
    focus,
    formulation::Formulation,
    local_search::{insertion, rounding},
    neighbourhood::StockPrices,
    relaxation::{Multipliers, Relaxation},
    work::Work,
};
use crate::model::{Ingot, PigIndex};

/// Repair works on about so many pigs at a time, which fit in the processor's cache.
pub const REPAIR_SIZE: usize = 1500;

/// A few ingots from a few pigs, so that there is something to show while a large stock is weighed up.
pub fn greedy(formulation: &Formulation, work: &mut Work) -> Vec<Ingot> {
    let mut pigs = formulation.pigs.clone();
    work.random.shuffle(&mut pigs);
    pigs.truncate(100 + 10 * formulation.pieces());
    let subproblem = formulation.subproblem(pigs, formulation.quotas.clone(), work);
    subproblem.ingots(&insertion::insert(&subproblem, &[], &mut work.within(3_000_000)))
}

/// Solves the relaxation and deals the stock as it suggests. Most of these ingots are not yet within their limits.
pub fn relax_and_round(formulation: &Formulation, work: &mut Work) -> (StockPrices, Vec<Ingot>) {
    let mut pigs = formulation.pigs.clone();
    work.random.shuffle(&mut pigs);
    let (mut multipliers, mut rounded) = (None, Vec::new());
    // A stock too large to lay out at once is taken in samples, and the first one's multipliers serve for all.
    let samples = pigs.len().div_ceil(formulation.largest_subproblem()).max(1);
    for sample in pigs.chunks(pigs.len().div_ceil(samples).max(1)) {
        if !formulation.can_relax() || (multipliers.is_some() && !work.goes_on()) {
            break;
        }
        let subproblem =
            formulation.subproblem(sample.to_vec(), formulation.quotas.after(&formulation.mix(&rounded)), work);
        let mut relaxation = Relaxation::new(&subproblem, work);
        let solution = relaxation.solve(&subproblem, &subproblem.quotas, &mut work.share(1.0 / samples.min(3) as f64));
        rounded.extend(subproblem.ingots(&rounding::round(&subproblem, &relaxation, &solution, work)));
        multipliers.get_or_insert(solution.multipliers);
    }
    let multipliers = multipliers.unwrap_or_else(|| Multipliers::zero(&formulation.sheets));
    (StockPrices::new(formulation, &multipliers, work), rounded)
}

/// Deals some idle pigs to a few alloys, and repairs those ingots. It makes up for a relaxation that had too many alloys
/// to finish.
pub fn round_idle(formulation: &Formulation, mix: &[u32], mut idle: Vec<PigIndex>, work: &mut Work) -> Vec<Ingot> {
    let quotas = focus::choose(formulation, mix, false, work).after(mix);
    work.spend(50 * formulation.pigs.len());
    work.random.shuffle(&mut idle);
    idle.truncate(REPAIR_SIZE);
    let subproblem = formulation.subproblem(idle, quotas, work);
    let mut relaxation = Relaxation::new(&subproblem, work);
    let solution = relaxation.solve(&subproblem, &subproblem.quotas, &mut work.within(40_000_000));
    let rounded = rounding::round(&subproblem, &relaxation, &solution, work);
    subproblem.ingots(&rounding::repair_or_drop(&subproblem, &rounded, &mut work.within(100_000_000)))
}

/// Rounded ingots that wait to be repaired, a shard at a time.
pub struct PendingRepair {
    rounded: Vec<Ingot>,
    /// The next to be offered come last.
    idle: Vec<PigIndex>,
    pub repaired: Vec<Ingot>,
}

impl PendingRepair {
    pub fn new(prices: &StockPrices, rounded: Vec<Ingot>) -> Self {
        Self { idle: prices.idle(&rounded).into_iter().rev().collect(), rounded, repaired: Vec::new() }
    }

    /// Repairs the next shard, and says whether there was one.
    pub fn advance(&mut self, formulation: &Formulation, work: &mut Work) -> bool {
        let waiting: usize = self.rounded.iter().map(|ingot| ingot.charge.pigs.len()).sum();
        let shards = waiting.div_ceil(REPAIR_SIZE);
        if shards == 0 || !work.goes_on() {
            return false;
        }
        let shard = self.rounded.split_off(self.rounded.len() - self.rounded.len().div_ceil(shards));
        let mut pigs = self.idle.split_off(self.idle.len() - self.idle.len().div_ceil(shards).min(REPAIR_SIZE / 3));
        pigs.extend(shard.iter().flat_map(|ingot| &ingot.charge.pigs));
        let subproblem = formulation.view(pigs, work);
        let (mut share, ticks) = (work.share(0.8 / shards as f64), 1_000_000 + 100_000 * subproblem.len() as u64);
        let repaired = rounding::repair_or_drop(&subproblem, &subproblem.blends(&shard), &mut share.within(ticks));
        self.repaired.extend(subproblem.ingots(&repaired));
        true
    }
}
