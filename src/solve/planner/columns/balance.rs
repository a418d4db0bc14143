//! Diving for parts too large for the simplex method.
//!
//! Each blend has a level that falls off with its waste, and the pigs' prices move in turn until each pig's levels add
//! up to one (Sinkhorn's scaling). That is the linear program with its corners rounded, and a sweep takes time in step
//! with the number of blends. The highest levels belong to pigs with few choices, so fixing those first leaves easy
//! pigs for the end.

use super::{market::Market, pool::Pool};
use crate::solve::planner::{part::Blend, work::Work};

/// Prices move quickly while the softness is high, and blends waste little once it is low.
const FIRST_SOFTNESS: f64 = 1e-3;
const LAST_SOFTNESS: f64 = 1.5e-4;
const COOLING: f64 = 1.15;
const ROUNDS_BEFORE_FIXING: usize = 30;
const SWEEPS_IN_ROUND: usize = 20;
/// Small changes of price go a little too far, which settles them sooner.
const OVERSHOOT: f64 = 1.2;
const SHARE_FIXED_IN_ROUND: f64 = 0.04;

struct Balance<'a> {
    market: Market<'a>,
    pool: Pool,
    softness: f64,
    fixed: Vec<Blend>,
}

pub struct Thinned {
    pub fixed: Vec<Blend>,
    /// Blends among the pigs that are left.
    pub choices: Vec<Blend>,
    /// The pigs' prices before any blend was fixed.
    pub prices: Vec<f64>,
}

/// Fixes blends until about `rest` pigs are left.
pub fn thin_out(market: Market, blends: &[Blend], rest: usize, work: &mut Work) -> Thinned {
    let pool = Pool::new(market.part.len(), blends);
    let mut balance = Balance { market, pool, softness: FIRST_SOFTNESS, fixed: Vec::new() };
    balance.weigh(work);
    for _ in 0..ROUNDS_BEFORE_FIXING {
        balance.round(work);
        balance.softness = (balance.softness / COOLING).max(LAST_SOFTNESS);
    }
    let prices = balance.market.prices.clone();
    while balance.market.pigs.len() > rest && work.goes_on() && balance.fix_highest() {
        balance.weigh(work);
        balance.round(work);
    }
    balance.weigh(work);
    Thinned { fixed: balance.fixed, choices: balance.pool.blends, prices }
}

impl Balance<'_> {
    fn weigh(&mut self, work: &mut Work) {
        self.pool.weigh(&self.market, self.softness, work);
    }

    fn round(&mut self, work: &mut Work) {
        if work.goes_on() {
            self.pool.generate(&self.market, self.softness, work);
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
        for &pig in &self.market.pigs {
            let (uses, price) = (&uses[pig as usize], &mut self.market.prices[pig as usize]);
            let total: f32 = uses.iter().map(|&blend| levels[blend as usize]).sum();
            // A pig at no price may stay idle.
            let change = f64::from(libm::logf(total + 1e-3));
            let change = (change * if change.abs() < 1.0 { OVERSHOOT } else { 1.0 }).max(-*price / self.softness);
            *price += change * self.softness;
            let factor = libm::expf(-change as f32);
            uses.iter().for_each(|&blend| levels[blend as usize] = scaled(levels[blend as usize], factor));
            ticks += 30 + 2 * uses.len();
        }
        work.spend(ticks);
    }

    /// Moves the surplus of each alloy whose order binds, until its levels add up to a count that the order allows.
    fn price_orders(&mut self) {
        let Market { part, quotas, surpluses, .. } = &mut self.market;
        for &alloy in &part.alloys {
            let quota = quotas.alloys[alloy];
            if quota.most == 0 || (quota.ordered == 0 && 4 * quota.most > 3 * quotas.total) {
                continue;
            }
            let own = |(blend, level): (&Blend, &f32)| if blend.alloy == alloy { *level } else { 0.0 };
            let total = 1e-3 + f64::from(self.pool.blends.iter().zip(&self.pool.levels).map(own).sum::<f32>());
            let change_for = |count: u32| libm::log(total / f64::from(count));
            let change = change_for(quota.ordered).min(0.0).max(change_for(quota.most));
            surpluses[alloy] += change * self.softness;
            let factor = libm::expf(-change as f32);
            let levels = self.pool.levels.iter_mut().zip(&self.pool.blends).filter(|own| own.1.alloy == alloy);
            levels.for_each(|(level, _)| *level = scaled(*level, factor));
        }
    }

    /// Says whether there was any blend to fix.
    fn fix_highest(&mut self) -> bool {
        let (Pool { blends, levels, .. }, market) = (&self.pool, &mut self.market);
        let mut order: Vec<usize> = (0..levels.len()).filter(|&place| levels[place] > 0.005).collect();
        order.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        let before = market.pigs.len();
        for blend in order.into_iter().map(|place| &blends[place]) {
            let mix = market.part.mix(std::slice::from_ref(blend));
            if blend.pigs.iter().all(|pig| market.pigs.binary_search(pig).is_ok()) && market.quotas.allow(&mix) {
                market.pigs.retain(|pig| !blend.pigs.contains(pig));
                market.quotas = market.quotas.after(&mix);
                self.fixed.push(blend.clone());
            }
            if (before - market.pigs.len()) as f64 > SHARE_FIXED_IN_ROUND * before as f64 {
                break;
            }
        }
        market.pigs.len() < before
    }
}

/// Keeps clear of the smallest floats, which are very slow.
fn scaled(level: f32, factor: f32) -> f32 {
    (level * factor).clamp(1e-30, 1e30)
}
