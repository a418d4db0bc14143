//! Which alloy comes next, and which pigs are left for it.

use crate::{
    bedsheet::Bedsheet,
    model::{AlloyIndex, Goal, Ingot, PigIndex, Plan},
    solve::{Finding, Instance},
};

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Open,
    /// Its last search gave up. It waits until no alloy is open.
    Resting,
    Closed,
    /// Proved: the unused pigs make no ingot of it.
    RuledOut,
}

pub struct Rota<'a> {
    instance: &'a Instance,
    plan: Plan,
    used: Vec<bool>,
    pigs_used: usize,
    weight_left: f64,
    made: Vec<u32>,
    turns: Vec<Turn>,
}

impl<'a> Rota<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let turn = |sheet: &Bedsheet| if sheet.fewest_pigs > sheet.most_pigs { Turn::RuledOut } else { Turn::Open };
        Self {
            instance,
            plan: Plan::default(),
            used: vec![false; instance.figures.weights.len()],
            pigs_used: 0,
            weight_left: instance.pigs.iter().map(|pig| instance.figures.weights[pig.get()]).sum(),
            made: vec![0; instance.sheets.len()],
            turns: instance.sheets.iter().map(turn).collect(),
        }
    }

    /// Orders come first, the least filled ahead. Then comes the alloy that pays most for its weight. Equals take
    /// turns.
    pub fn next_alloy(&mut self) -> Option<AlloyIndex> {
        if self.ingots() >= self.instance.most_ingots as usize {
            return None;
        }
        if !self.wanted().any(|alloy| self.turns[alloy] == Turn::Open) {
            self.turns.iter_mut().filter(|turn| **turn == Turn::Resting).for_each(|turn| *turn = Turn::Open);
        }
        let open = self.wanted().filter(|&alloy| self.turns[alloy] == Turn::Open);
        open.map(|alloy| (self.rank(alloy), alloy))
            .reduce(|first, other| if other.0 < first.0 { other } else { first })
            .map(|(_, alloy)| AlloyIndex::new(alloy))
    }

    fn wanted(&self) -> impl Iterator<Item = usize> {
        let room = |&alloy: &usize| self.made[alloy] < self.instance.orders[alloy].max;
        (0..self.turns.len()).filter(|&alloy| matches!(self.turns[alloy], Turn::Open | Turn::Resting)).filter(room)
    }

    fn rank(&self, alloy: usize) -> (f64, f64, u32) {
        let (made, ordered) = (self.made[alloy], self.instance.orders[alloy].min);
        let filled = if made < ordered { f64::from(made) / f64::from(ordered) } else { 1.0 };
        let limits = &self.instance.problem.alloys()[alloy];
        let pay = match self.instance.goal {
            Goal::Value => limits.value.to_f64() / limits.weight_min.to_f64(),
            Goal::Weight | Goal::Assay | Goal::Cost => 0.0,
        };
        (filled, -pay, made)
    }

    /// Its order is not filled, or there is no ingot at all yet.
    pub fn needs(&self, alloy: AlloyIndex) -> bool {
        self.ingots() == 0 || self.made[alloy.get()] < self.instance.orders[alloy.get()].min
    }

    pub fn is_free(&self, pig: PigIndex) -> bool {
        !self.used[pig.get()]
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
            self.used[pig.get()] = true;
            self.weight_left -= self.instance.figures.weights[pig.get()];
        }
        self.pigs_used += pigs.len();
        pigs.sort();
        self.made[alloy.get()] += 1;
        self.plan.ingots.push(Ingot { alloy, pigs });
    }

    /// Lets the other alloys go first, so that a hard one does not starve them.
    pub fn rest(&mut self, alloy: AlloyIndex) {
        self.turns[alloy.get()] = Turn::Resting;
    }

    pub fn close(&mut self, alloy: AlloyIndex) {
        self.turns[alloy.get()] = Turn::Closed;
    }

    pub fn rule_out(&mut self, alloy: AlloyIndex) {
        self.turns[alloy.get()] = Turn::RuledOut;
    }

    pub fn finding(&self) -> Finding {
        let no_ingot = self.ingots() == 0 && self.turns.iter().all(|turn| *turn == Turn::RuledOut);
        Finding { plan: self.plan.clone(), no_ingot, ..Finding::default() }
    }
}
