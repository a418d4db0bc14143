//! Destroy and repair: frees the part of a plan that the prices call most worth planning again.

use super::{
    formulation::Formulation,
    prices::StockPrices,
    quota::Quotas,
    subproblem::{Blend, Subproblem},
    work::Work,
};
use crate::model::{Ingot, PigIndex};

/// Makes a plan for a subproblem, given the one that it has.
pub type Reoptimiser<'a> = &'a mut dyn FnMut(&Subproblem, &[Blend], &mut Work) -> Vec<Blend>;

/// A plan in two, and some of the idle pigs.
pub struct Neighbourhood<'a> {
    prices: &'a StockPrices,
    pub kept: Vec<Ingot>,
    pub freed: Vec<Ingot>,
    /// Those of the freed ingots, and idle ones.
    pigs: Vec<PigIndex>,
}

impl<'a> Neighbourhood<'a> {
    /// Frees about `size` pigs: dear idle ones, ingots of high reduced cost, and other ingots to trade with. Their
    /// shares are drawn afresh each time, as no one split suits every stock. Ingots of an alloy that `open` does not
    /// allow are kept.
    pub fn destroy(
        formulation: &Formulation,
        prices: &'a StockPrices,
        mut plan: Vec<Ingot>,
        open: &Quotas,
        size: usize,
        work: &mut Work,
    ) -> Self {
        let is_closed = |ingot: &Ingot| open.alloys[ingot.alloy.get()].most == 0;
        if formulation.pigs.len() <= size && !plan.iter().any(is_closed) {
            return Self { prices, kept: Vec::new(), freed: plan, pigs: formulation.pigs.clone() };
        }
        work.spend(12 * formulation.pigs.len() + 100 * plan.len());
        let mut idle = prices.idle(&plan);
        let mut kept: Vec<Ingot> = plan.extract_if(.., |ingot| is_closed(ingot)).collect();
        let in_ingots: usize = plan.iter().map(|ingot| ingot.charge.pigs.len()).sum();
        let wanted = (size * (2 + work.random.below(4)) / 12).max(size.saturating_sub(in_ingots));
        favour_head(&mut idle, wanted, work);
        let mut pigs = idle[..wanted.min(idle.len())].to_vec();

        let mut by_reduced_cost: Vec<(f64, Ingot)> =
            plan.into_iter().map(|ingot| (prices.reduced_cost(formulation, &ingot), ingot)).collect();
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
        Self { prices, kept, freed, pigs }
    }

    /// The whole plan, with what `method` makes of the freed pigs.
    pub fn repair(
        mut self,
        formulation: &Formulation,
        quotas: Quotas,
        method: Reoptimiser,
        work: &mut Work,
    ) -> Vec<Ingot> {
        let mut subproblem = formulation.subproblem(self.pigs, quotas, work);
        self.prices.soft.iter().for_each(|soft| soft.shortlist(&mut subproblem, work));
        self.kept.extend(subproblem.ingots(&method(&subproblem, &subproblem.blends(&self.freed), work)));
        work.spend(30 * formulation.pigs.len());
        self.kept
    }
}

/// Shuffles the head of a list, so that its first few items are drawn from near the top, or at times from anywhere.
fn favour_head<T>(items: &mut [T], few: usize, work: &mut Work) {
    let reach = work.some_size(few, items.len());
    work.random.shuffle(&mut items[..reach]);
}
