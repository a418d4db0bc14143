//! Uses the relaxation's prices to choose the parts of a plan that are most worth planning again.

use super::{
    columns::market::Market,
    improve::Method,
    part::Part,
    quota::Quotas,
    relaxation::{Multipliers, StockWorth},
    setting::Setting,
    work::Work,
};
use crate::model::{Ingot, PigIndex};

pub struct Guide {
    /// By the pig's place in the inventory.
    appeals: Vec<f64>,
    earnings: Vec<f64>,
    /// The stock, most appealing first.
    by_appeal: Vec<PigIndex>,
    /// Proved: no plan earns more.
    pub ceiling: f64,
}

/// A plan in two, and some of the idle pigs.
pub struct Split {
    pub kept: Vec<Ingot>,
    pub freed: Vec<Ingot>,
    /// Those of the freed ingots, and idle ones.
    pigs: Vec<PigIndex>,
}

impl Split {
    /// The whole plan, with what `method` makes of the freed pigs.
    pub fn replan(mut self, setting: &Setting, quotas: Quotas, method: Method, work: &mut Work) -> Vec<Ingot> {
        let part = setting.part(self.pigs, quotas, work);
        self.kept.extend(part.ingots(&method(&part, &part.blends(&self.freed), work)));
        work.spend(30 * setting.pigs.len());
        self.kept
    }
}

impl Guide {
    pub fn new(setting: &Setting, multipliers: &Multipliers, work: &mut Work) -> Self {
        let (mut appeals, mut stock) = (vec![0.0; setting.objective.per_pig.len()], StockWorth::default());
        for pigs in setting.pigs.chunks(1000) {
            let part = setting.view(pigs.to_vec(), work);
            for (pig, place) in part.pigs.iter().zip(0..) {
                let appeal = multipliers.appeal(&part, place);
                (appeals[pig.get()], stock) = (appeal.0, stock.with(appeal));
            }
        }
        let mut by_appeal = setting.pigs.clone();
        work.random.shuffle(&mut by_appeal);
        by_appeal.sort_by(|a, b| appeals[b.get()].total_cmp(&appeals[a.get()]));
        work.spend(200 * by_appeal.len());
        let earnings = multipliers.earnings(&setting.sheets, &setting.objective);
        Self { ceiling: stock.ceiling(&earnings, &setting.quotas), appeals, earnings, by_appeal }
    }

    /// A part's pigs at the whole stock's prices.
    pub fn market<'a>(&self, part: &'a Part) -> Market<'a> {
        Market::new(part, part.pigs.iter().map(|pig| self.appeals[pig.get()].max(0.0)).collect(), self.earnings.clone())
    }

    /// Takes up prices that come from real blends. They know which pigs are hard to place, so that waste which cannot
    /// be helped no longer draws attention.
    pub fn learn(&mut self, whole: &Part, prices: &[f64]) {
        whole.pigs.iter().zip(prices).for_each(|(pig, &price)| self.appeals[pig.get()] = price);
    }

    /// The idle pigs, most appealing first.
    pub fn idle(&self, plan: &[Ingot]) -> Vec<PigIndex> {
        let mut is_used = vec![false; self.appeals.len()];
        plan.iter().flat_map(|ingot| &ingot.pigs).for_each(|pig| is_used[pig.get()] = true);
        self.by_appeal.iter().copied().filter(|pig| !is_used[pig.get()]).collect()
    }

    /// Frees about `size` pigs: appealing idle ones, wasteful ingots, and other ingots to trade with. Ingots of an alloy
    /// that `open` does not allow are kept.
    pub fn split(&self, setting: &Setting, mut plan: Vec<Ingot>, open: &Quotas, size: usize, work: &mut Work) -> Split {
        let is_closed = |ingot: &Ingot| open.alloys[ingot.alloy.get()].most == 0;
        if setting.pigs.len() <= size && !plan.iter().any(is_closed) {
            return Split { kept: Vec::new(), freed: plan, pigs: setting.pigs.clone() };
        }
        work.spend(12 * setting.pigs.len() + 100 * plan.len());
        let mut idle = self.idle(&plan);
        let mut kept: Vec<Ingot> = plan.extract_if(.., |ingot| is_closed(ingot)).collect();
        let in_ingots: usize = plan.iter().map(|ingot| ingot.pigs.len()).sum();
        let wanted = (size * (2 + work.random.below(4)) / 12).max(size.saturating_sub(in_ingots));
        favour_head(&mut idle, wanted, work);
        let mut pigs = idle[..wanted.min(idle.len())].to_vec();

        let mut by_waste: Vec<(f64, Ingot)> = plan.into_iter().map(|own| (self.waste(setting, &own), own)).collect();
        by_waste.sort_by(|a, b| b.0.total_cmp(&a.0));
        let count = (size - pigs.len()) * by_waste.len() / in_ingots.max(1);
        let wasteful = (count * (1 + work.random.below(3)) / 4).min(by_waste.len());
        favour_head(&mut by_waste, wasteful, work);
        work.random.shuffle(&mut by_waste[wasteful..]);
        let mut freed = Vec::new();
        for (_, ingot) in by_waste {
            if pigs.len() < size {
                pigs.extend(&ingot.pigs);
                freed.push(ingot);
            } else {
                kept.push(ingot);
            }
        }
        Split { kept, freed, pigs }
    }

    /// How far the ingot falls short of paying for its pigs.
    fn waste(&self, setting: &Setting, ingot: &Ingot) -> f64 {
        let price: f64 = ingot.pigs.iter().map(|pig| self.appeals[pig.get()].max(0.0)).sum();
        price + self.earnings[ingot.alloy.get()] - setting.objective.gain(ingot)
    }
}

/// Shuffles the head of a list, so that its first few items are drawn from near the top, or at times from anywhere.
fn favour_head<T>(items: &mut [T], few: usize, work: &mut Work) {
    let reach = work.some_size(few, items.len());
    work.random.shuffle(&mut items[..reach]);
}
