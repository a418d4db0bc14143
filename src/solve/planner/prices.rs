//! The relaxation's prices for the whole stock, and the bound that they prove.

use super::{
    columns::duals::Duals,
    formulation::Formulation,
    relaxation::{Multipliers, SoftPrices},
    subproblem::Subproblem,
    work::Work,
};
use crate::model::{Ingot, PigIndex};

pub struct StockPrices {
    /// By the pig's place in the inventory. Below zero for a pig that is better left idle.
    pig_prices: Vec<f64>,
    earnings: Vec<f64>,
    /// The stock, dearest first.
    pub by_price: Vec<PigIndex>,
    /// Where the smoothed dual gave the prices.
    pub soft: Option<SoftPrices>,
    /// Proved: no plan earns more.
    pub upper_bound: f64,
}

impl StockPrices {
    pub fn new(formulation: &Formulation, multipliers: &Multipliers, work: &mut Work) -> Self {
        let (pig_prices, stock) = multipliers.price_stock(formulation, work);
        let mut by_price = formulation.pigs.clone();
        work.random.shuffle(&mut by_price);
        by_price.sort_by(|a, b| pig_prices[b.get()].total_cmp(&pig_prices[a.get()]));
        work.spend(200 * by_price.len());
        let earnings = multipliers.earnings(&formulation.sheets, &formulation.objective);
        let upper_bound = stock.map_or(f64::INFINITY, |stock| stock.upper_bound(&earnings, &formulation.quotas));
        Self { upper_bound, pig_prices, earnings, by_price, soft: None }
    }

    pub fn of_soft(formulation: &Formulation, soft: SoftPrices, work: &mut Work) -> Self {
        let prices = Self::new(formulation, &soft.multipliers, work);
        Self { soft: Some(soft), ..prices }
    }

    /// A subproblem's pigs at the whole stock's prices.
    pub fn duals<'a>(&self, subproblem: &'a Subproblem) -> Duals<'a> {
        let prices = subproblem.pigs.iter().map(|pig| self.pig_prices[pig.get()].max(0.0)).collect();
        Duals::new(subproblem, prices, self.earnings.clone())
    }

    /// Takes up prices that come from real blends. They know which pigs are hard to place, so that a reduced cost which
    /// cannot be helped no longer draws attention.
    pub fn learn(&mut self, whole: &Subproblem, prices: &[f64]) {
        whole.pigs.iter().zip(prices).for_each(|(pig, &price)| self.pig_prices[pig.get()] = price);
    }

    /// The idle pigs, dearest first.
    pub fn idle(&self, plan: &[Ingot]) -> Vec<PigIndex> {
        let mut is_used = vec![false; self.pig_prices.len()];
        plan.iter().flat_map(|ingot| &ingot.charge.pigs).for_each(|pig| is_used[pig.get()] = true);
        self.by_price.iter().copied().filter(|pig| !is_used[pig.get()]).collect()
    }

    /// How far the ingot falls short of paying for its pigs.
    pub fn reduced_cost(&self, formulation: &Formulation, ingot: &Ingot) -> f64 {
        let price: f64 = ingot.charge.pigs.iter().map(|pig| self.pig_prices[pig.get()].max(0.0)).sum();
        price + self.earnings[ingot.alloy.get()] - formulation.objective.gain(ingot)
    }
}
