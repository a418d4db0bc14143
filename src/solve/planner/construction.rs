//! The first plan and the first bound: solve the relaxation, round it, and repair the rounded ingots.

use super::{
    formulation::Formulation,
    local_search::{insertion, rounding},
    prices::StockPrices,
    quota::Quotas,
    relaxation::{Multipliers, Relaxation, SmoothedDual, SoftPrices},
    work::Work,
};
use crate::model::{Ingot, PigIndex};

/// Local search works on about so many pigs at a time, which fit in the processor's cache.
pub const REPAIR_SIZE: usize = 1500;
/// About 3 ms, which nobody waits for.
const TICKS_FOR_GREEDY: u64 = 3_000_000;
/// Each round of sifting is a whole solve, and the third seldom moves the bound.
const SIFTING_ROUNDS: usize = 3;
/// Enough for prices that rank the pigs.
const LEAST_PORTION: f64 = 0.2;
/// Where the orders take this share of the relaxation's ingots, the rest would make them harder to fill than it is worth.
const SHARE_THAT_CROWDS: f64 = 0.8;
/// Repair leaves the rest of the budget to the operators.
const SHARE_FOR_REPAIR: f64 = 0.8;

/// A few ingots from a few pigs, so that there is something to show while a large stock is weighed up.
pub fn greedy(formulation: &Formulation, work: &mut Work) -> Vec<Ingot> {
    let mut pigs = formulation.pigs.clone();
    work.random.shuffle(&mut pigs);
    pigs.truncate(100 + 10 * formulation.pieces());
    let subproblem = formulation.subproblem(pigs, formulation.quotas.clone(), work);
    subproblem.ingots(&insertion::insert(&subproblem, &[], &mut work.within(TICKS_FOR_GREEDY)))
}

/// Solves the relaxation and rounds it. Most of these ingots are not yet within their limits.
pub fn relax_and_round(formulation: &Formulation, work: &mut Work) -> (StockPrices, Vec<Ingot>) {
    let mut pigs = formulation.pigs.clone();
    work.random.shuffle(&mut pigs);
    if formulation.has_many_alloys() {
        by_smoothing(formulation, pigs, work)
    } else {
        by_simplex(formulation, &pigs, work)
    }
}

/// A stock too large to lay out at once is taken in samples, and the first one's multipliers serve for all.
fn by_simplex(formulation: &Formulation, pigs: &[PigIndex], work: &mut Work) -> (StockPrices, Vec<Ingot>) {
    let (mut multipliers, mut rounded) = (None, Vec::new());
    let samples = pigs.len().div_ceil(formulation.largest_subproblem()).max(1);
    for sample in pigs.chunks(pigs.len().div_ceil(samples).max(1)) {
        if multipliers.is_some() && !work.goes_on() {
            break;
        }
        let quotas = formulation.quotas.after(&formulation.mix(&rounded));
        let subproblem = formulation.subproblem(sample.to_vec(), quotas, work);
        let mut relaxation = Relaxation::new(&subproblem, work);
        let solution = relaxation.solve(&subproblem, &subproblem.quotas, &mut work.share(1.0 / samples.min(3) as f64));
        let drawn = relaxation.draw(&subproblem, &solution, work);
        rounded.extend(subproblem.ingots(&rounding::round(&subproblem, &solution.counts, &drawn, work)));
        multipliers.get_or_insert(solution.multipliers);
    }
    let multipliers = multipliers.unwrap_or_else(|| Multipliers::zero(&formulation.sheets));
    (StockPrices::new(formulation, &multipliers, work), rounded)
}

/// Of a stock too large to lay out at once, this rounds one sample. But where the quotas need only a few of its pigs, it
/// sifts: it solves for the pigs that were drawn and the dearest others, prices the stock again, and repeats.
fn by_smoothing(formulation: &Formulation, mut pigs: Vec<PigIndex>, work: &mut Work) -> (StockPrices, Vec<Ingot>) {
    let (quotas, size) = (&formulation.quotas, formulation.largest_subproblem());
    let rounds = if pigs.len() > size && formulation.most_pigs_used() < size { SIFTING_ROUNDS } else { 0 };
    pigs.truncate(size);
    let share = pigs.len() as f64 / formulation.pigs.len().max(1) as f64;
    // A small sample rounds to few of the plan's ingots, so it gets little of the work.
    let portion = if rounds > 0 { 1.0 / (1 + rounds) as f64 } else { share.max(LEAST_PORTION) };
    let (soft, mut rounded) = round_sample(formulation, pigs, quotas, share, &mut work.portion(portion));
    let mut prices = StockPrices::of_soft(formulation, soft, work);
    for left in (1..=rounds).rev() {
        if !work.goes_on() {
            break;
        }
        let used = rounded.iter().flat_map(|ingot| ingot.charge.pigs.iter().copied());
        let core = used.chain(prices.idle(&rounded)).take(size).collect();
        let (soft, ingots) = round_sample(formulation, core, quotas, 1.0, &mut work.portion(1.0 / left as f64));
        let upper_bound = prices.upper_bound;
        (prices, rounded) = (StockPrices::of_soft(formulation, soft, work), ingots);
        prices.upper_bound = prices.upper_bound.min(upper_bound);
    }
    (prices, rounded)
}

/// Solves the smoothed dual for pigs that are this share of the stock which the quotas are meant for, and rounds it.
fn round_sample(
    formulation: &Formulation,
    pigs: Vec<PigIndex>,
    quotas: &Quotas,
    share: f64,
    work: &mut Work,
) -> (SoftPrices, Vec<Ingot>) {
    let subproblem = formulation.subproblem(pigs, quotas.clone(), work);
    let quotas = if share < 1.0 { quotas } else { &subproblem.quotas };
    let mut dual = SmoothedDual::new(&subproblem, work);
    let (ordered, has_surplus) = (quotas.ordered() as f64 * share, quotas.held_to_orders().alloys != quotas.alloys);
    let soft = dual.solve(quotas, share, &mut work.portion(if ordered > 0.0 && has_surplus { 0.6 } else { 1.0 }));
    let drawn = if has_surplus && ordered > SHARE_THAT_CROWDS * dual.counts.iter().sum::<f64>() {
        dual.solve(&quotas.held_to_orders(), share, work).draw(&subproblem, work)
    } else {
        soft.draw(&subproblem, work)
    };
    (soft, subproblem.ingots(&rounding::round(&subproblem, &dual.counts, &drawn, work)))
}

/// More ingots for a plan of many alloys, from rounding the relaxation of its idle pigs.
pub fn round_idle(formulation: &Formulation, prices: &StockPrices, plan: &[Ingot], work: &mut Work) -> Vec<Ingot> {
    let (mut idle, size) = (prices.idle(plan), formulation.largest_subproblem());
    let rest = formulation.of_pigs(idle.clone()).after(&formulation.mix(plan));
    let mut share = 1.0;
    if rest.most_pigs_used() >= size {
        work.random.shuffle(&mut idle);
        share = (size as f64 / idle.len() as f64).min(1.0);
    }
    idle.truncate(size);
    let (soft, rounded) = round_sample(&rest, idle.clone(), &rest.quotas, share, &mut work.share(0.3));
    let mut subproblem = rest.view(idle, work);
    soft.shortlist(&mut subproblem, work);
    subproblem.ingots(&rounding::repair_or_drop(&subproblem, &subproblem.blends(&rounded), work))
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
    pub fn advance(&mut self, formulation: &Formulation, prices: &StockPrices, work: &mut Work) -> bool {
        // Among many alloys a shard would part each ingot from the few that it can trade with.
        let size = if prices.soft.is_some() { formulation.largest_subproblem() } else { REPAIR_SIZE };
        let shards = self.rounded.iter().map(|ingot| ingot.charge.pigs.len()).sum::<usize>().div_ceil(size);
        if shards == 0 || !work.goes_on() {
            return false;
        }
        let shard = self.rounded.split_off(self.rounded.len() - self.rounded.len().div_ceil(shards));
        let mut pigs = self.idle.split_off(self.idle.len() - self.idle.len().div_ceil(shards).min(size / 3));
        pigs.extend(shard.iter().flat_map(|ingot| &ingot.charge.pigs));
        let mut subproblem = formulation.view(pigs, work);
        prices.soft.iter().for_each(|soft| soft.shortlist(&mut subproblem, work));
        let work = &mut work.share(SHARE_FOR_REPAIR / shards as f64);
        self.repaired.extend(subproblem.ingots(&rounding::repair_or_drop(
            &subproblem,
            &subproblem.blends(&shard),
            work,
        )));
        true
    }
}
