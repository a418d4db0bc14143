//! The search for one blend: depth first through blocks, until every blend is settled by one of the three rules.

use super::{
    Account, Better, Rule,
    block::{Block, Group, ways},
    count::count_through,
    multipliers::relax,
    program::BlendProgram,
    sift::{Prices, sift},
    split::{Split, nearest_last},
    swap,
};
use crate::model::PigIndex;

/// Counting through a block of so many blends is quicker than splitting it.
const SMALL_BLOCK: f64 = 20_000.0;
/// Keeps the count's recursion shallow, and its rounding within the rows' tolerances.
const MOST_PLACES_TO_COUNT: usize = 24;

/// Whoever pays for a search.
pub trait Watch {
    /// Records work, and says whether to go on.
    fn spend(&mut self, ticks: u64) -> bool;

    fn improved(&mut self, _pigs: &[PigIndex]) {}
}

pub struct Search<'a> {
    pub program: &'a BlendProgram<'a>,
    pub account: Account,
    /// A better blend costs at most this in floats.
    pub cutoff: f64,
    watch: &'a mut dyn Watch,
    is_stopped: bool,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a BlendProgram<'a>, watch: &'a mut dyn Watch) -> Self {
        Self { program, account: Account::default(), cutoff: f64::INFINITY, watch, is_stopped: false }
    }

    /// Also says whether the search ran to the end.
    pub fn best_blend(mut self, first: Option<Vec<PigIndex>>) -> (Account, bool) {
        let program = self.program;
        let first = first.map(|pigs| program.places(&pigs));
        if let Some(first) = first.filter(|first| self.offer(first) == Rule::Feasible) {
            swap::improve(&mut self, first);
        }
        self.spend(8 * program.table.cells());
        self.through(&[], &(0..program.costs.len()).collect::<Vec<usize>>())
    }

    /// Searches the blends that hold all of `fixed` and any of `pigs`, which are in rising order.
    pub fn through(mut self, fixed: &[usize], pigs: &[usize]) -> (Account, bool) {
        let bedsheet = self.program.bedsheet;
        let most = bedsheet.most_pigs.min(fixed.len() + pigs.len());
        let mut counts = nearest_last(bedsheet.fewest_pigs.max(fixed.len())..=most, self.likeliest_count());
        let blends = counts.iter().map(|count| ways(pigs.len(), count - fixed.len())).sum::<f64>();
        (self.account.pigs, self.account.blends) = (fixed.len() + pigs.len(), blends.min(Account::COUNTLESS));
        let mut splits: Vec<Split> = Vec::new();
        while !self.is_stopped && self.cutoff > f64::NEG_INFINITY {
            let (block, prices) = if let Some(split) = splits.last_mut() {
                let Some(part) = split.next_part() else {
                    splits.pop();
                    continue;
                };
                (part, &split.prices)
            } else if let Some(count) = counts.pop() {
                let block = Block { fixed: fixed.to_vec(), groups: Vec::new() };
                (block.with(pigs.to_vec(), count - fixed.len()), &Prices::COST)
            } else {
                return (self.account, true);
            };
            let split = self.settle(block, prices);
            splits.extend(split);
        }
        (self.account, false)
    }

    /// A better blend most likely has as many pigs as the best so far, or one fewer.
    fn likeliest_count(&self) -> f64 {
        let (bedsheet, weights) = (self.program.bedsheet, &self.program.table.weights);
        let alloy = bedsheet.problem().alloy(bedsheet.alloy);
        let middle = (alloy.weight_min.to_f64() + alloy.weight_max.to_f64()) / 2.0;
        let usual = || middle * weights.len() as f64 / weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.account.better.last().map_or_else(usual, |best| best.pigs.len() as f64 - 0.6)
    }

    /// Tries the cheap tests first. A block that outlasts them all is split.
    fn settle(&mut self, block: Block, inherited: &Prices) -> Option<Split> {
        let mut block = self.count_if_small(block, inherited)?;
        for row in 0..self.program.table.rows.len() {
            block = self.sift(block, &Prices::of_row(row))?;
        }
        let block = self.count_if_small(block, inherited)?;
        let relaxation = relax(self.program, &block, self.watch);
        if relaxation.portions.len() == block.open_places() {
            let pigs = relaxation.portions.iter().map(|portion| portion.pig);
            self.offer(&block.fixed.iter().copied().chain(pigs).collect::<Vec<usize>>());
        }
        let block = self.count_if_small(block, &relaxation.prices)?;
        Some(Split::new(self.program, block, relaxation))
    }

    /// What is left of a block after sifting, unless that is little enough to settle here.
    fn count_if_small(&mut self, block: Block, prices: &Prices) -> Option<Block> {
        let block = self.sift(block, prices)?;
        let block = self.without_symmetry(block);
        if block.blends() > SMALL_BLOCK || block.open_places() > MOST_PLACES_TO_COUNT {
            return Some(block);
        }
        count_through(self, &block, prices);
        None
    }

    /// The pieces of a lot are alike, so a group of nothing else leaves no real choice.
    fn without_symmetry(&mut self, mut block: Block) -> Block {
        let pigs = &self.program.table.pigs;
        let is_one_lot = |group: &Group| pigs[group.pigs[0]] == pigs[group.pigs[group.pigs.len() - 1]];
        while let Some(place) = block.groups.iter().position(is_one_lot) {
            let (before, group) = (block.blends(), block.groups.remove(place));
            block.fixed.extend(&group.pigs[..group.take]);
            self.account.settle(Rule::NoBetter, before - block.blends());
        }
        block
    }

    fn sift(&mut self, block: Block, prices: &Prices) -> Option<Block> {
        let pigs = block.candidates() + block.fixed.len();
        if !self.spend((150 * block.groups.len() + pigs * (4 + prices.multipliers.len())) as u64) {
            return None;
        }
        let before = block.blends();
        let kept = sift(self.program, block, prices, self.cutoff);
        self.account.settle(prices.rule(), before - kept.as_ref().map_or(0.0, Block::blends));
        kept
    }

    /// Rule 2: takes a blend as the best so far if it is feasible and better, both decided exactly.
    pub fn offer(&mut self, places: &[usize]) -> Rule {
        let (program, cost) = (self.program, self.program.cost(places));
        self.spend(10 + places.len() as u64);
        if cost > self.cutoff {
            return Rule::NoBetter;
        }
        let mut pigs = program.table.pigs_at(places);
        self.spend(500 + 5 * (places.len() * program.table.rows.len()) as u64);
        if let Some((objective, best)) = program.objective.zip(self.account.better.last())
            && cost > best.objective - 2.0 * program.cost_tolerance
            && objective.exact(&pigs) >= objective.exact(&best.pigs)
        {
            return Rule::NoBetter;
        }
        if !program.bedsheet.is_feasible(&pigs) {
            return Rule::Infeasible;
        }
        let grain = program.objective.map_or(f64::INFINITY, |objective| objective.grain);
        self.cutoff = cost - grain * (1.0 - 1e-9) + 2.0 * program.cost_tolerance;
        pigs.sort();
        self.watch.improved(&pigs);
        self.account.better.push(Better { pigs, objective: cost });
        Rule::Feasible
    }

    pub fn spend(&mut self, ticks: u64) -> bool {
        self.is_stopped |= !self.watch.spend(ticks);
        !self.is_stopped
    }
}
