//! The ingots made so far: which alloy comes next, and which pigs are left for it.

use crate::{
    bedsheet::Bedsheet,
    model::{AlloyIndex, Goal, Ingot, PigIndex, Plan},
    solve::{Finding, Instance},
};

#[derive(Clone, Copy, PartialEq)]
enum Prospect {
    Open,
    /// Its last search gave up. It waits until no alloy is open.
    Resting,
    Closed,
    /// Proved: the unused pigs make no ingot of it.
    RuledOut,
}

pub struct PartialPlan<'a> {
    instance: &'a Instance,
    plan: Plan,
    /// For each row of the stock, the pieces that are still on offer.
    left: Vec<u32>,
    has_lots: bool,
    pigs_used: usize,
    weight_left: f64,
    made: Vec<u32>,
    prospects: Vec<Prospect>,
}

impl<'a> PartialPlan<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let prospect =
            |sheet: &Bedsheet| if sheet.fewest_pigs > sheet.most_pigs { Prospect::RuledOut } else { Prospect::Open };
        let weight = |pig: &PigIndex| instance.figures.weights[pig.get()] * f64::from(instance.pieces[pig.get()]);
        Self {
            instance,
            plan: Plan::default(),
            left: instance.pieces.clone(),
            has_lots: instance.problem.inventory().has_lots(),
            pigs_used: 0,
            weight_left: instance.pigs.iter().map(weight).sum(),
            made: vec![0; instance.sheets.len()],
            prospects: instance.sheets.iter().map(prospect).collect(),
        }
    }

    /// Orders come first, the least filled ahead. Then comes the alloy that pays most for its weight. Equals take
    /// turns.
    pub fn next_alloy(&mut self) -> Option<AlloyIndex> {
        if self.ingots() >= self.instance.most_ingots as usize {
            return None;
        }
        if !self.wanted().any(|alloy| self.prospects[alloy] == Prospect::Open) {
            self.prospects
                .iter_mut()
                .filter(|prospect| **prospect == Prospect::Resting)
                .for_each(|prospect| *prospect = Prospect::Open);
        }
        let open = self.wanted().filter(|&alloy| self.prospects[alloy] == Prospect::Open);
        open.map(|alloy| (self.rank(alloy), alloy))
            .reduce(|first, other| if other.0 < first.0 { other } else { first })
            .map(|(_, alloy)| AlloyIndex::new(alloy))
    }

    fn wanted(&self) -> impl Iterator<Item = usize> {
        let room = |&alloy: &usize| self.made[alloy] < self.instance.orders[alloy].max;
        (0..self.prospects.len())
            .filter(|&alloy| matches!(self.prospects[alloy], Prospect::Open | Prospect::Resting))
            .filter(room)
    }

    fn rank(&self, alloy: usize) -> (f64, f64, u32) {
        let (made, ordered) = (self.made[alloy], self.instance.orders[alloy].min);
        let filled = if made < ordered { f64::from(made) / f64::from(ordered) } else { 1.0 };
        let limits = &self.instance.problem.alloys()[alloy];
        let pay = match self.instance.goal {
            Goal::Value | Goal::Profit => limits.value.to_f64() / limits.weight_min.to_f64(),
            Goal::Weight | Goal::Assay | Goal::Cost => 0.0,
        };
        (filled, -pay, made)
    }

    /// Its order is not filled, or there is no ingot at all yet.
    pub fn needs(&self, alloy: AlloyIndex) -> bool {
        self.ingots() == 0 || self.made[alloy.get()] < self.instance.orders[alloy.get()].min
    }

    pub fn is_free(&self, pig: PigIndex) -> bool {
        self.left[pig.get()] > 0
    }

    pub fn has_lots(&self) -> bool {
        self.has_lots
    }

    /// How many times one ingot could take a pig: no more than fit in it, however large the lot.
    pub fn usable(&self, sheet: &Bedsheet, pig: PigIndex) -> usize {
        let heaviest = sheet.problem().alloy(sheet.alloy).weight_max.to_f64() * (1.0 + 1e-10);
        let fitting = (heaviest / self.instance.figures.weights[pig.get()]) as usize;
        (self.left[pig.get()] as usize).min(fitting.min(sheet.most_pigs).max(1))
    }

    /// The free pigs among these, with a lot once for each usable piece. The methods then treat pieces as pigs.
    pub fn pieces(&self, sheet: &Bedsheet, pigs: &[PigIndex]) -> Vec<PigIndex> {
        pigs.iter().flat_map(|&pig| std::iter::repeat_n(pig, self.usable(sheet, pig))).collect()
    }

    pub fn ingots(&self) -> usize {
        self.plan.ingots.len()
    }

    pub fn pigs_used(&self) -> usize {
        self.pigs_used
    }

    /// About how many more ingots the stock and the orders have room for; at least one.
    pub fn ingots_to_come(&self) -> f64 {
        let (orders, alloys) = (&self.instance.orders, self.instance.problem.alloys());
        let lightest = self.wanted().map(|alloy| alloys[alloy].weight_min.to_f64()).fold(f64::INFINITY, f64::min);
        let by_orders: f64 = self.wanted().map(|alloy| f64::from(orders[alloy].max - self.made[alloy])).sum();
        let by_request = f64::from(self.instance.most_ingots) - self.ingots() as f64;
        (self.weight_left / lightest).min(by_orders).min(by_request).max(1.0)
    }

    pub fn cast(&mut self, alloy: AlloyIndex, mut pigs: Vec<PigIndex>) {
        for pig in &pigs {
            self.left[pig.get()] -= 1;
            self.weight_left -= self.instance.figures.weights[pig.get()];
        }
        self.pigs_used += pigs.len();
        pigs.sort();
        self.made[alloy.get()] += 1;
        self.plan.ingots.push(Ingot::of_pigs(alloy, pigs));
    }

    /// Lets the other alloys go first, so that a hard one does not starve them.
    pub fn rest(&mut self, alloy: AlloyIndex) {
        self.prospects[alloy.get()] = Prospect::Resting;
    }

    pub fn close(&mut self, alloy: AlloyIndex) {
        self.prospects[alloy.get()] = Prospect::Closed;
    }

    pub fn rule_out(&mut self, alloy: AlloyIndex) {
        self.prospects[alloy.get()] = Prospect::RuledOut;
    }

    /// The methods look at pigs alone, so what they prove of those says nothing of a problem that has materials.
    pub fn can_prove(&self) -> bool {
        self.instance.problem.materials().is_empty()
    }

    pub fn finding(&self) -> Finding {
        let no_ingot = self.can_prove()
            && self.ingots() == 0
            && self.prospects.iter().all(|prospect| *prospect == Prospect::RuledOut);
        Finding { plan: self.plan.clone(), no_ingot, ..Finding::default() }
    }
}
