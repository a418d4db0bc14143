//! Dual prices on pigs and alloys. Any pig prices that are zero or more give a Lagrangian bound after exact pricing.
//!
//! The bound assumes that the pricer's blends, whole pigs of this subproblem and nothing else, are all the ingots there are.

use super::pricer::{Pricer, by_price};
use crate::solve::planner::{
    quota::Quotas,
    subproblem::{Blend, Subproblem},
    work::Work,
};

pub struct Duals<'a> {
    pub subproblem: &'a Subproblem,
    pub pigs: Vec<u32>,
    pub quotas: Quotas,
    /// By the pig's place in the subproblem.
    pub prices: Vec<f64>,
    /// For each alloy, the most by which a blend's gain beats its pigs' prices. A guess until `price_exactly` has run.
    pub alloy_prices: Vec<f64>,
}

impl<'a> Duals<'a> {
    /// For a whole subproblem.
    pub fn new(subproblem: &'a Subproblem, prices: Vec<f64>, alloy_prices: Vec<f64>) -> Self {
        Self {
            subproblem,
            pigs: (0..subproblem.len() as u32).collect(),
            quotas: subproblem.quotas.clone(),
            prices,
            alloy_prices,
        }
    }

    /// How far a blend's gain falls short of the prices of its alloy and its pigs.
    pub fn reduced_cost(&self, blend: &Blend) -> f64 {
        let price: f64 = blend.pigs.iter().map(|&pig| self.prices[pig as usize]).sum();
        self.alloy_prices[blend.alloy] + price - self.subproblem.gain(blend)
    }

    /// Each pig's price less its own gain.
    pub fn net_prices(&self) -> Vec<f64> {
        self.prices.iter().zip(&self.subproblem.gains).map(|(price, gain)| price - gain).collect()
    }

    pub fn pricers(&self) -> Vec<Pricer<'a>> {
        let prices = self.net_prices();
        let by_price = by_price(&self.pigs, &prices);
        let alloys = self.subproblem.alloys.iter().copied().filter(|&alloy| self.quotas.alloys[alloy].most > 0);
        alloys.map(|alloy| Pricer::new(self.subproblem, alloy, &by_price, &prices)).collect()
    }

    /// Looks at every blend, raises the alloy prices to their true figures, and gives the blends that raised them. None if
    /// the work ran out.
    pub fn price_exactly(&mut self, work: &mut Work) -> Option<Vec<Blend>> {
        let mut found = Vec::new();
        for mut pricer in self.pricers() {
            let alloy = pricer.alloy;
            let (gain, alloy_price) = (self.subproblem.objective.per_alloy[alloy], &mut self.alloy_prices[alloy]);
            let under = gain - *alloy_price;
            let visit = &mut |pigs: &[u32], price: f64| {
                found.push(Blend { alloy, pigs: pigs.to_vec() });
                *alloy_price = gain - price;
                price
            };
            pricer.complete(&[], usize::MAX, under, visit, work).then_some(())?;
        }
        Some(found)
    }

    /// Heuristic pricing from nothing: a few blends that pay, from a short search around each of some pigs.
    pub fn sample(&self, work: &mut Work) -> Vec<Blend> {
        let (mut found, prices) = (Vec::new(), self.net_prices());
        for mut pricer in self.pricers() {
            let alloy = pricer.alloy;
            for _ in 0..self.pigs.len().min(24) {
                let pig = self.pigs[work.random.below(self.pigs.len())];
                let under =
                    self.subproblem.objective.per_alloy[alloy] - self.alloy_prices[alloy] - prices[pig as usize];
                let visit = &mut |pigs: &[u32], _| {
                    found.push(Blend { alloy, pigs: pigs.to_vec() });
                    f64::NEG_INFINITY
                };
                pricer.complete(&[pig], usize::MAX, under, visit, &mut work.within(50_000));
            }
        }
        found
    }

    /// After `price_exactly`: no plan for these pigs earns more. A plan pays for each pig at most once, and each of its
    /// ingots beats what it pays by at most its alloy's price.
    pub fn upper_bound(&self) -> f64 {
        let of_pigs: f64 = self.pigs.iter().map(|&pig| self.prices[pig as usize]).sum();
        let of_ingots = self.quotas.most_earned(&self.alloy_prices);
        // Quotas that no mix meets earn minus infinity, which has no error.
        of_pigs + of_ingots + self.error(of_pigs + of_ingots.abs()).min(f64::MAX)
    }

    /// More than rounding can move a sum of this size over these pigs.
    pub fn error(&self, size: f64) -> f64 {
        (size + self.pigs.len() as f64) * (self.pigs.len() + 64) as f64 * f64::EPSILON
    }
}
