//! Diving for subproblems too large for the simplex method, on the master program with entropic regularisation.
//!
//! Each blend has a level that falls off with its reduced cost, and the pigs' prices move in turn until each pig's levels
//! add up to one (Sinkhorn's scaling). A sweep takes time in step with the number of blends. The highest levels belong to
//! pigs with few choices, so fixing those first leaves easy pigs for the end.

use super::{duals::Duals, pool::Pool};
use crate::solve::planner::{subproblem::Blend, work::Work};

/// Prices move quickly while the temperature is high, and reduced costs are small once it is low. An ingot gains about
/// 1.
const FIRST_TEMPERATURE: f64 = 1e-3;
const LAST_TEMPERATURE: f64 = 1.5e-4;
/// Reaches the last temperature in half of the rounds before fixing, so that the prices settle there.
const COOLING: f64 = 1.15;
const ROUNDS_BEFORE_FIXING: usize = 30;
/// Sweeps then take about as long as the round's pricing.
const SWEEPS_IN_ROUND: usize = 20;
/// Small changes of price go a little too far, which settles them sooner.
const OVER_RELAXATION: f64 = 1.2;
/// Few enough that the prices keep up with the loss of the fixed pigs.
const SHARE_FIXED_IN_ROUND: f64 = 0.04;

struct Sinkhorn<'a> {
    duals: Duals<'a>,
    pool: Pool,
    temperature: f64,
    fixed: Vec<Blend>,
}

pub struct PartialDive {
    pub fixed: Vec<Blend>,
    /// Blends among the pigs that are left.
    pub choices: Vec<Blend>,
    /// The pigs' prices before any blend was fixed.
    pub prices: Vec<f64>,
}

/// Fixes blends until about `rest` pigs are left.
pub fn dive(duals: Duals, blends: &[Blend], rest: usize, work: &mut Work) -> PartialDive {
    let pool = Pool::new(duals.subproblem.len(), blends);
    let mut sinkhorn = Sinkhorn { duals, pool, temperature: FIRST_TEMPERATURE, fixed: Vec::new() };
    sinkhorn.weigh(work);
    for _ in 0..ROUNDS_BEFORE_FIXING {
        sinkhorn.round(work);
        sinkhorn.temperature = (sinkhorn.temperature / COOLING).max(LAST_TEMPERATURE);
    }
    let prices = sinkhorn.duals.prices.clone();
    while sinkhorn.duals.pigs.len() > rest && work.goes_on() && sinkhorn.fix_highest() {
        sinkhorn.weigh(work);
        sinkhorn.round(work);
    }
    sinkhorn.weigh(work);
    PartialDive { fixed: sinkhorn.fixed, choices: sinkhorn.pool.blends, prices }
}

impl Sinkhorn<'_> {
    fn weigh(&mut self, work: &mut Work) {
        self.pool.weigh(&self.duals, self.temperature, work);
    }

    fn round(&mut self, work: &mut Work) {
        if work.goes_on() {
            self.pool.generate(&self.duals, self.temperature, work);
            self.weigh(work);
            for sweep in 0..SWEEPS_IN_ROUND {
                self.price_pigs(work);
                // Until the pigs' prices have taken in the new blends, the counts mean nothing.
                if sweep > SWEEPS_IN_ROUND / 2 {
                    self.price_orders();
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
            // A pig at no price may stay idle.
            let change = f64::from(libm::logf(total + 1e-3));
            let change =
                (change * if change.abs() < 1.0 { OVER_RELAXATION } else { 1.0 }).max(-*price / self.temperature);
            *price += change * self.temperature;
            let factor = libm::expf(-change as f32);
            uses.iter().for_each(|&blend| levels[blend as usize] = scaled(levels[blend as usize], factor));
            ticks += 30 + 2 * uses.len();
        }
        work.spend(ticks);
    }

    /// Moves the price of each alloy whose order binds, until its levels add up to a count that the order allows.
    fn price_orders(&mut self) {
        let Duals { subproblem, quotas, alloy_prices, .. } = &mut self.duals;
        for &alloy in &subproblem.alloys {
            let quota = quotas.alloys[alloy];
            if quota.most == 0 || (quota.ordered == 0 && 4 * quota.most > 3 * quotas.total) {
                continue;
            }
            let of_alloy = |(blend, level): (&Blend, &f32)| if blend.alloy == alloy { *level } else { 0.0 };
            let total = 1e-3 + f64::from(self.pool.blends.iter().zip(&self.pool.levels).map(of_alloy).sum::<f32>());
            let change_for = |count: u32| libm::log(total / f64::from(count));
            let change = change_for(quota.ordered).min(0.0).max(change_for(quota.most));
            alloy_prices[alloy] += change * self.temperature;
            let factor = libm::expf(-change as f32);
            let levels = self.pool.levels.iter_mut().zip(&self.pool.blends).filter(|(_, blend)| blend.alloy == alloy);
            levels.for_each(|(level, _)| *level = scaled(*level, factor));
        }
    }

    /// Says whether there was any blend to fix.
    fn fix_highest(&mut self) -> bool {
        let (Pool { blends, levels, .. }, duals) = (&self.pool, &mut self.duals);
        let mut order: Vec<usize> = (0..levels.len()).filter(|&place| levels[place] > 0.005).collect();
        order.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        let before = duals.pigs.len();
        for blend in order.into_iter().map(|place| &blends[place]) {
            let mix = duals.subproblem.mix(std::slice::from_ref(blend));
            if blend.pigs.iter().all(|pig| duals.pigs.binary_search(pig).is_ok()) && duals.quotas.allow(&mix) {
                duals.pigs.retain(|pig| !blend.pigs.contains(pig));
                duals.quotas = duals.quotas.after(&mix);
                self.fixed.push(blend.clone());
            }
            if (before - duals.pigs.len()) as f64 > SHARE_FIXED_IN_ROUND * before as f64 {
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
