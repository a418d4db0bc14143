//! Uses the relaxation's prices to choose the subproblems of a plan that are most worth planning again.

use super::{
    alns::Reoptimiser,
    columns::duals::Duals,
    formulation::Formulation,
    quota::Quotas,
    relaxation::{LagrangianSum, Multipliers},
    subproblem::Subproblem,
    work::Work,
};
use crate::model::{Ingot, PigIndex};

pub struct StockPrices {
    /// By the pig's place in the inventory.
    pig_prices: Vec<f64>,
    earnings: Vec<f64>,
    /// The stock, dearest first.
    by_price: Vec<PigIndex>,
    /// Proved: no plan earns more.
    pub upper_bound: f64,
}

/// A plan in two, and some of the idle pigs.
pub struct Neighbourhood {
    pub kept: Vec<Ingot>,
    pub freed: Vec<Ingot>,
    /// Those of the freed ingots, and idle ones.
    pigs: Vec<PigIndex>,
}

impl Neighbourhood {
    /// The whole plan, with what `method` makes of the freed pigs.
    pub fn replan(
        mut self,
        formulation: &Formulation,
        quotas: Quotas,
        method: Reoptimiser,
        work: &mut Work,
    ) -> Vec<Ingot> {
        let subproblem = formulation.subproblem(self.pigs, quotas, work);
        self.kept.extend(subproblem.ingots(&method(&subproblem, &subproblem.blends(&self.freed), work)));
        work.spend(30 * formulation.pigs.len());
        self.kept
    }
}

impl StockPrices {
    pub fn new(formulation: &Formulation, multipliers: &Multipliers, work: &mut Work) -> Self {
        let (mut pig_prices, mut stock) = (vec![0.0; formulation.objective.per_pig.len()], LagrangianSum::default());
        for pigs in formulation.pigs.chunks(1000) {
            let subproblem = formulation.view(pigs.to_vec(), work);
            for (pig, place) in subproblem.pigs.iter().zip(0..) {
                let pig_price = multipliers.pig_price(&subproblem, place);
                (pig_prices[pig.get()], stock) = (pig_price.0, stock.with(pig_price));
            }
        }
        let mut by_price = formulation.pigs.clone();
        work.random.shuffle(&mut by_price);
        by_price.sort_by(|a, b| pig_prices[b.get()].total_cmp(&pig_prices[a.get()]));
        work.spend(200 * by_price.len());
        let earnings = multipliers.earnings(&formulation.sheets, &formulation.objective);
        Self { upper_bound: stock.upper_bound(&earnings, &formulation.quotas), pig_prices, earnings, by_price }
    }

    /// A subproblem's pigs at the whole stock's prices.
    pub fn duals<'a>(&self, subproblem: &'a Subproblem) -> Duals<'a> {
        Duals::new(
            subproblem,
            subproblem.pigs.iter().map(|pig| self.pig_prices[pig.get()].max(0.0)).collect(),
            self.earnings.clone(),
        )
    }

    /// Takes up prices that come from real blends. They know which pigs are hard to place, so that waste which cannot
    /// be helped no longer draws attention.
    pub fn learn(&mut self, whole: &Subproblem, prices: &[f64]) {
        whole.pigs.iter().zip(prices).for_each(|(pig, &price)| self.pig_prices[pig.get()] = price);
    }

    /// The idle pigs, dearest first.
    pub fn idle(&self, plan: &[Ingot]) -> Vec<PigIndex> {
        let mut is_used = vec![false; self.pig_prices.len()];
        plan.iter().flat_map(|ingot| &ingot.charge.pigs).for_each(|pig| is_used[pig.get()] = true);
        self.by_price.iter().copied().filter(|pig| !is_used[pig.get()]).collect()
    }

    /// Frees about `size` pigs: dear idle ones, ingots of high reduced cost, and other ingots to trade with. Ingots of an alloy
    /// that `open` does not allow are kept.
    pub fn destroy(
        &self,
        formulation: &Formulation,
        mut plan: Vec<Ingot>,
        open: &Quotas,
        size: usize,
        work: &mut Work,
    ) -> Neighbourhood {
        let is_closed = |ingot: &Ingot| open.alloys[ingot.alloy.get()].most == 0;
        if formulation.pigs.len() <= size && !plan.iter().any(is_closed) {
            return Neighbourhood { kept: Vec::new(), freed: plan, pigs: formulation.pigs.clone() };
        }
        work.spend(12 * formulation.pigs.len() + 100 * plan.len());
        let mut idle = self.idle(&plan);
        let mut kept: Vec<Ingot> = plan.extract_if(.., |ingot| is_closed(ingot)).collect();
        let in_ingots: usize = plan.iter().map(|ingot| ingot.charge.pigs.len()).sum();
        let wanted = (size * (2 + work.random.below(4)) / 12).max(size.saturating_sub(in_ingots));
        favour_head(&mut idle, wanted, work);
        let mut pigs = idle[..wanted.min(idle.len())].to_vec();

        let mut by_reduced_cost: Vec<(f64, Ingot)> =
            plan.into_iter().map(|ingot| (self.reduced_cost(formulation, &ingot), ingot)).collect();
        by_reduced_cost.sort_by(|a, b| b.0.total_cmp(&a.0));
        let count = (size - pigs.len()) * by_reduced_cost.len() / in_ingots.max(1);
        let costly = (count * (1 + work.random.below(3)) / 4).min(by_reduced_cost.len());
        favour_head(&mut by_reduced_cost, costly, work);
        work.random.shuffle(&mut by_reduced_cost[costly..]);
        let mut freed = Vec::new();
        for (_, ingot) in by_reduced_cost {
            if pigs.len() < size {
                pigs.extend(&ingot.charge.pigs);
                freed.push(ingot);
            } else {
                kept.push(ingot);
            }
        }
        Neighbourhood { kept, freed, pigs }
    }

    /// How far the ingot falls short of paying for its pigs.
    fn reduced_cost(&self, formulation: &Formulation, ingot: &Ingot) -> f64 {
        let price: f64 = ingot.charge.pigs.iter().map(|pig| self.pig_prices[pig.get()].max(0.0)).sum();
        price + self.earnings[ingot.alloy.get()] - formulation.objective.gain(ingot)
    }
}

/// Shuffles the head of a list, so that its first few items are drawn from near the top, or at times from anywhere.
fn favour_head<T>(items: &mut [T], few: usize, work: &mut Work) {
    let reach = work.some_size(few, items.len());
    work.random.shuffle(&mut items[..reach]);
}
