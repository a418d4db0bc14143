//! Diving for subproblems too large for the simplex method, on the master program with entropic regularisation.
//!
//! Each blend has a level that falls off with its reduced cost, and the pigs' prices move in turn until each pig's levels
//! add up to one (Sinkhorn's scaling). A sweep takes time in step with the number of blends. The highest levels belong to
//! pigs with few choices, so fixing those first leaves easy pigs for the end.

use super::{duals::Duals, pool::Pool};
use crate::solve::planner::{subproblem::Blend, work::Work};

/// In an ingot's gain. Prices move quickly while the temperature is high, and reduced costs are small once it is low.
const FIRST_TEMPERATURE: f64 = 3e-3;
/// The right temperature differs a hundredfold between stocks, so it is steered to leave so many blends for each pig.
/// With fewer the prices stall, and with more the dive fixes poor blends.
const BLENDS_FOR_A_PIG: f64 = 4.5;
/// The most that the temperature falls in a round. It rises half as fast.
const COOLING: f64 = 1.25;
/// Enough to reach the temperature and settle there. A dive from an earlier root needs half.
const ROUNDS_BEFORE_FIXING: usize = 30;
/// More settle the prices no better, as each round's new blends move them again.
const SWEEPS_IN_ROUND: usize = 10;
/// Small changes of price go a little too far, which settles them sooner.
const OVER_RELAXATION: f64 = 1.2;
/// Few enough that the prices keep up with the loss of the fixed pigs.
const LEAST_SHARE_FIXED: f64 = 0.025;
/// Even in a hurry, the blends that remain must be weighed again.
const MOST_SHARE_FIXED: f64 = 0.25;
/// The rest is for the last pigs, and for mending what the dive did badly.
const SHARE_OF_WORK: f64 = 0.7;
/// The first dive is quick. Later ones price harder and fix more slowly, by up to this factor.
const MOST_CARE: f64 = 3.0;
/// Added to each sum of levels, so that the price of a pig with no blend falls by only so much in a sweep.
const LEAST_TOTAL: f32 = 1e-3;
/// A blend of a lower level is too poor to fix.
const LEAST_LEVEL_TO_FIX: f32 = 0.005;

struct Sinkhorn<'a> {
    duals: Duals<'a>,
    pool: Pool,
    temperature: f64,
    care: f64,
    fixed: Vec<Blend>,
}

/// Where a dive stood before it fixed any blend. The next one of the same subproblem starts from there.
pub struct Root {
    pub prices: Vec<f64>,
    alloy_prices: Vec<f64>,
    blends: Vec<Blend>,
    temperature: f64,
    care: f64,
}

pub struct PartialDive {
    pub fixed: Vec<Blend>,
    /// Blends among the pigs that are left.
    pub choices: Vec<Blend>,
    pub root: Root,
}

/// Fixes blends until about `rest` pigs are left. A dive that is cut short leaves nothing, so it paces itself to end
/// within `ticks`, times the square of its care, and within most of what the work allows.
pub fn dive(duals: Duals, plan: &[Blend], last: Option<Root>, rest: usize, ticks: u64, work: &mut Work) -> PartialDive {
    let rounds = if last.is_some() { ROUNDS_BEFORE_FIXING / 2 } else { ROUNDS_BEFORE_FIXING };
    let mut sinkhorn = Sinkhorn::new(duals, plan, last);
    let ticks = (ticks as f64 * sinkhorn.care * sinkhorn.care).min(SHARE_OF_WORK * work.ticks_left() as f64) as u64;
    let end = work.ticks() + ticks;
    sinkhorn.weigh(work);
    for _ in 0..rounds {
        if work.ticks() < end - ticks / 2 {
            sinkhorn.round(work);
            sinkhorn.steer_temperature();
        }
    }
    let (root, mut share) = (sinkhorn.root(), LEAST_SHARE_FIXED);
    while sinkhorn.duals.pigs.len() > rest && work.goes_on() && sinkhorn.fix_highest(share) {
        let before = work.ticks();
        sinkhorn.weigh(work);
        sinkhorn.round(work);
        // A round's work falls with the pigs that are left, so the rounds to come add up to this one's over the share.
        let hurry = (work.ticks() - before) as f64 / end.saturating_sub(work.ticks()).max(1) as f64;
        share = hurry.clamp(LEAST_SHARE_FIXED / sinkhorn.care, MOST_SHARE_FIXED);
    }
    sinkhorn.weigh(work);
    PartialDive { fixed: sinkhorn.fixed, choices: sinkhorn.pool.blends, root }
}

/// Where only the count of the pigs limits the count of the ingots, its price belongs on the pigs. On the alloys it would
/// leave the poorest pigs at no price, free to stay idle.
fn shift_to_pigs(duals: &mut Duals) {
    let Duals { subproblem, pigs, quotas, prices, alloy_prices } = duals;
    let pieces =
        subproblem.alloys.iter().map(|&alloy| subproblem.sheets[alloy].bedsheet.fewest_pigs).min().unwrap_or(1);
    let shared = subproblem.alloys.iter().map(|&alloy| alloy_prices[alloy]).reduce(f64::min).unwrap_or(0.0);
    if shared > 0.0 && pigs.len() / pieces <= quotas.total as usize {
        prices.iter_mut().for_each(|price| *price += shared / pieces as f64);
        alloy_prices.iter_mut().for_each(|price| *price -= shared);
    }
}

impl<'a> Sinkhorn<'a> {
    fn new(mut duals: Duals<'a>, plan: &[Blend], last: Option<Root>) -> Self {
        let (mut blends, mut temperature, mut care) = (plan.to_vec(), FIRST_TEMPERATURE, 1.0);
        match last {
            Some(root) => {
                (duals.prices, duals.alloy_prices) = (root.prices, root.alloy_prices);
                (temperature, care) = (root.temperature, (root.care + 1.0).min(MOST_CARE));
                blends.extend(root.blends);
            }
            None => shift_to_pigs(&mut duals),
        }
        Self { pool: Pool::new(duals.subproblem.len(), blends), duals, temperature, care, fixed: Vec::new() }
    }

    fn root(&self) -> Root {
        let (prices, alloy_prices) = (self.duals.prices.clone(), self.duals.alloy_prices.clone());
        Root { prices, alloy_prices, blends: self.pool.blends.clone(), temperature: self.temperature, care: self.care }
    }

    fn weigh(&mut self, work: &mut Work) {
        self.pool.weigh(&self.duals, self.temperature, work);
    }

    fn steer_temperature(&mut self) {
        let wanted = BLENDS_FOR_A_PIG * self.duals.pigs.len() as f64;
        let factor = (wanted / self.pool.count_lively().max(1) as f64).sqrt().clamp(1.0 / COOLING, COOLING.sqrt());
        // Where blends are too few at any temperature, it must not rise without end.
        self.temperature = (self.temperature * factor).clamp(1e-3 * FIRST_TEMPERATURE, 4.0 * FIRST_TEMPERATURE);
    }

    fn round(&mut self, work: &mut Work) {
        if work.goes_on() {
            self.pool.generate(&self.duals, self.temperature, self.care, work);
            self.weigh(work);
            for sweep in 0..SWEEPS_IN_ROUND {
                self.price_pigs(work);
                // Until the pigs' prices have taken in the new blends, the counts mean nothing.
                if sweep > SWEEPS_IN_ROUND / 2 {
                    self.price_orders(work);
                }
            }
        }
    }

    fn price_pigs(&mut self, work: &mut Work) {
        let Pool { levels, uses, .. } = &mut self.pool;
        let mut ticks = 0;
        for &pig in &self.duals.pigs {
            let (uses, price) = (&uses[pig as usize], &mut self.duals.prices[pig as usize]);
            let total: f32 = uses.iter().map(|&blend| levels[blend as usize]).sum();
            let change = f64::from(libm::logf(total + LEAST_TOTAL));
            let change = change * if change.abs() < 1.0 { OVER_RELAXATION } else { 1.0 };
            // A pig at no price may stay idle.
            let change = change.max(-*price / self.temperature);
            *price += change * self.temperature;
            let factor = libm::expf(-change as f32);
            uses.iter().for_each(|&blend| levels[blend as usize] = scaled(levels[blend as usize], factor));
            ticks += 30 + 2 * uses.len();
        }
        work.spend(ticks);
    }

    fn count(&self, alloy: usize) -> f64 {
        let of_alloy = |(blend, level): (&Blend, &f32)| if blend.alloy == alloy { *level } else { 0.0 };
        f64::from(LEAST_TOTAL + self.pool.blends.iter().zip(&self.pool.levels).map(of_alloy).sum::<f32>())
    }

    /// Moves the price of each alloy whose order binds, until its levels add up to a count that the order allows.
    fn price_orders(&mut self, work: &mut Work) {
        for &alloy in &self.duals.subproblem.alloys {
            let (quota, total) = (self.duals.quotas.alloys[alloy], self.duals.quotas.total);
            // A limit near the whole stock's comes from the pigs, whose prices see to it.
            if quota.most == 0 || (quota.ordered == 0 && 4 * quota.most > 3 * total) {
                continue;
            }
            let count = self.count(alloy);
            let change_for = |limit: u32| libm::log(count / f64::from(limit));
            let change = change_for(quota.ordered).min(0.0).max(change_for(quota.most));
            self.duals.alloy_prices[alloy] += change * self.temperature;
            let factor = libm::expf(-change as f32);
            let levels = self.pool.levels.iter_mut().zip(&self.pool.blends).filter(|(_, blend)| blend.alloy == alloy);
            levels.for_each(|(level, _)| *level = scaled(*level, factor));
            work.spend(3 * self.pool.blends.len());
        }
    }

    /// Fixes this share of the pigs, and says whether there was any blend to fix.
    fn fix_highest(&mut self, share: f64) -> bool {
        let (Pool { blends, levels, .. }, duals) = (&self.pool, &mut self.duals);
        let mut order: Vec<usize> = (0..levels.len()).filter(|&place| levels[place] > LEAST_LEVEL_TO_FIX).collect();
        order.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        let before = duals.pigs.len();
        for blend in order.into_iter().map(|place| &blends[place]) {
            let mix = duals.subproblem.mix(std::slice::from_ref(blend));
            if blend.pigs.iter().all(|pig| duals.pigs.binary_search(pig).is_ok()) && duals.quotas.allow(&mix) {
                duals.pigs.retain(|pig| !blend.pigs.contains(pig));
                duals.quotas = duals.quotas.after(&mix);
                self.fixed.push(blend.clone());
            }
            if (before - duals.pigs.len()) as f64 > share * before as f64 {
                break;
            }
        }
        duals.pigs.len() < before
    }
}

/// Keeps clear of the smallest floats, which are very slow.
fn scaled(level: f32, factor: f32) -> f32 {
    (level * factor).clamp(1e-30, 1e30)
}
