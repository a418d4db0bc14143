//! Prices on pigs. Any that are zero or more give a bound, once every blend has been looked at.

use super::listing::{Listing, by_price};
use crate::solve::planner::{
    part::{Blend, Part},
    quota::Quotas,
    work::Work,
};

pub struct Market<'a> {
    pub part: &'a Part,
    pub pigs: Vec<u32>,
    pub quotas: Quotas,
    /// By the pig's place in the part.
    pub prices: Vec<f64>,
    /// For each alloy, the most by which a blend's gain beats its pigs' prices. A guess until `appraise` has run.
    pub surpluses: Vec<f64>,
}

impl<'a> Market<'a> {
    /// For a whole part.
    pub fn new(part: &'a Part, prices: Vec<f64>, surpluses: Vec<f64>) -> Self {
        Self { part, pigs: (0..part.len() as u32).collect(), quotas: part.quotas.clone(), prices, surpluses }
    }

    /// How far a blend falls short of its alloy's surplus.
    pub fn waste(&self, blend: &Blend) -> f64 {
        let price: f64 = blend.pigs.iter().map(|&pig| self.prices[pig as usize]).sum();
        self.surpluses[blend.alloy] + price - self.part.gain(blend)
    }

    /// Each pig's price less its own gain.
    pub fn net_prices(&self) -> Vec<f64> {
        self.prices.iter().zip(&self.part.gains).map(|(price, gain)| price - gain).collect()
    }

    pub fn listings(&self) -> Vec<Listing<'a>> {
        let prices = self.net_prices();
        let by_price = by_price(&self.pigs, &prices);
        let alloys = self.part.alloys.iter().copied().filter(|&alloy| self.quotas.alloys[alloy].most > 0);
        alloys.map(|alloy| Listing::new(self.part, alloy, &by_price, &prices)).collect()
    }

    /// Looks at every blend, raises the surpluses to their true figures, and gives the blends that raised them. None if
    /// the work ran out.
    pub fn appraise(&mut self, work: &mut Work) -> Option<Vec<Blend>> {
        let mut found = Vec::new();
        for mut listing in self.listings() {
            let alloy = listing.alloy;
            let (gain, surplus) = (self.part.objective.per_alloy[alloy], &mut self.surpluses[alloy]);
            let under = gain - *surplus;
            let visit = &mut |pigs: &[u32], price: f64| {
                found.push(Blend { alloy, pigs: pigs.to_vec() });
                *surplus = gain - price;
                price
            };
            listing.complete(&[], usize::MAX, under, visit, work).then_some(())?;
        }
        Some(found)
    }

    /// A few blends that pay, from a short search around each of some pigs.
    pub fn sample(&self, work: &mut Work) -> Vec<Blend> {
        let (mut found, prices) = (Vec::new(), self.net_prices());
        for mut listing in self.listings() {
            let alloy = listing.alloy;
            for _ in 0..self.pigs.len().min(24) {
                let pig = self.pigs[work.random.below(self.pigs.len())];
                let under = self.part.objective.per_alloy[alloy] - self.surpluses[alloy] - prices[pig as usize];
                let visit = &mut |pigs: &[u32], _| {
                    found.push(Blend { alloy, pigs: pigs.to_vec() });
                    f64::NEG_INFINITY
                };
                listing.complete(&[pig], usize::MAX, under, visit, &mut work.within(50_000));
            }
        }
        found
    }

    /// After `appraise`: no plan for these pigs earns more. A plan pays for each pig at most once, and each of its
    /// ingots beats what it pays by at most its alloy's surplus.
    pub fn ceiling(&self) -> f64 {
        let of_pigs: f64 = self.pigs.iter().map(|&pig| self.prices[pig as usize]).sum();
        let of_ingots = self.quotas.most_earned(&self.surpluses);
        // Quotas that no mix meets earn minus infinity, which has no error.
        of_pigs + of_ingots + self.error(of_pigs + of_ingots.abs()).min(f64::MAX)
    }

    /// More than rounding can move a sum of this size over these pigs.
    pub fn error(&self, size: f64) -> f64 {
        (size + self.pigs.len() as f64) * (self.pigs.len() + 64) as f64 * f64::EPSILON
    }
}
