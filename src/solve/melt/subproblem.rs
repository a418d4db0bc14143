//! Some of the items and some of the alloys, as dense columns.

use std::{ops::Range, rc::Rc};

use super::{
    catalogue::{Catalogue, Pattern},
    objective::Objective,
};
use crate::solve::{
    integer::{Program, Search, Solved},
    planner::Work,
};

/// How many ingots of an alloy earn the bonus, and how many are allowed. Whole, unless the items are a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quota {
    pub ordered: f64,
    pub most: f64,
}

/// What a subproblem may use and make.
#[derive(Clone, Default)]
pub struct Scope {
    /// In the catalogue's order, each with its units.
    pub items: Vec<(usize, f64)>,
    pub alloys: Vec<(usize, Quota)>,
    /// The most ingots in all.
    pub total: f64,
}

#[derive(Clone)]
pub struct Block {
    pub alloy: usize,
    pub quota: Quota,
    pub gain: f64,
    /// They allow for rounding, so the rows are a relaxation of the exact ones.
    pub constants: Vec<f64>,
    /// An item at a time.
    entries: Vec<f64>,
    /// The most units of each item in one ingot.
    pub fits: Vec<f64>,
}

#[derive(Clone)]
pub struct Subproblem {
    pub catalogue: Rc<Catalogue>,
    /// Their places in the catalogue. Everything else here goes by an item's place in this list.
    pub items: Vec<usize>,
    /// How many of the items are pieces.
    pub pieces: usize,
    /// Finite.
    pub units: Vec<f64>,
    pub gains: Vec<f64>,
    pub blocks: Vec<Block>,
    pub total: f64,
    pub bonus: f64,
}

impl Block {
    fn new(catalogue: &Catalogue, objective: &Objective, items: &[(usize, f64)], alloy: usize, quota: Quota) -> Self {
        let rows = &catalogue.rows[alloy];
        let fits: Vec<f64> = items.iter().map(|&(item, units)| catalogue.fits(alloy, item).min(units.ceil())).collect();
        let mut entries = Vec::with_capacity(rows.len() * items.len());
        for (&(item, _), &fit) in items.iter().zip(&fits) {
            entries.extend(
                rows.iter().map(|row| if fit > 0.0 { catalogue.entry(&row.row, item) / row.scale } else { 0.0 }),
            );
        }
        let constants = rows.iter().map(|row| (row.row.constant + row.row.tolerance) / row.scale + 1e-12).collect();
        Self { alloy, quota, gain: objective.per_alloy[alloy], constants, entries, fits }
    }

    pub fn rows(&self) -> usize {
        self.constants.len()
    }

    pub fn column(&self, item: usize) -> &[f64] {
        &self.entries[item * self.rows()..][..self.rows()]
    }
}

impl Scope {
    /// For one ingot of one alloy.
    pub fn of_one(items: Vec<(usize, f64)>, alloy: usize) -> Self {
        Self { items, alloys: vec![(alloy, Quota { ordered: 0.0, most: 1.0 })], total: 1.0 }
    }

    pub fn rows(&self, catalogue: &Catalogue) -> usize {
        self.alloys.iter().filter(|(_, quota)| quota.most > 0.0).map(|&(alloy, _)| catalogue.rows[alloy].len()).sum()
    }
}

impl Subproblem {
    pub fn new(catalogue: &Rc<Catalogue>, objective: &Objective, scope: &Scope, work: &mut Work) -> Self {
        let mut items = scope.items.clone();
        items.retain(|&(_, units)| units > 0.0);
        let open = scope.alloys.iter().filter(|(_, quota)| quota.most > 0.0 && scope.total > 0.0);
        let blocks: Vec<Block> =
            open.map(|&(alloy, quota)| Block::new(catalogue, objective, &items, alloy, quota)).collect();
        let needed =
            |place: usize| blocks.iter().map(|block| block.fits[place] * block.quota.most.min(scope.total)).sum();
        work.spend(1000 + 12 * items.len() * (scope.rows(catalogue) + 4 * blocks.len()));
        Self {
            catalogue: catalogue.clone(),
            pieces: items.partition_point(|&(item, _)| item < catalogue.pieces),
            units: items.iter().enumerate().map(|(place, &(_, units))| units.min(needed(place))).collect(),
            gains: items.iter().map(|&(item, _)| objective.per_item[item]).collect(),
            items: items.iter().map(|&(item, _)| item).collect(),
            total: scope.total,
            bonus: objective.bonus,
            blocks,
        }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn materials(&self) -> Range<usize> {
        self.pieces..self.len()
    }

    pub fn melted(&self, item: usize) -> f64 {
        self.catalogue.items[self.items[item]].melted
    }

    pub fn block_of(&self, pattern: &Pattern) -> Option<usize> {
        self.blocks.iter().position(|block| block.alloy == pattern.alloy)
    }

    /// A pattern's units, by the items' places here.
    pub fn amounts(&self, pattern: &Pattern) -> impl Iterator<Item = (usize, f64)> {
        pattern.amounts().filter_map(|(item, units)| Some((self.items.binary_search(&item).ok()?, units)))
    }

    /// None if these whole amounts break a limit.
    pub fn pattern(&self, block: usize, amounts: impl Iterator<Item = (usize, f64)>) -> Option<Pattern> {
        let mut units: Vec<(usize, u64)> = amounts
            .filter(|&(_, units)| units > 0.5)
            .map(|(item, units)| (self.items[item], units.round() as u64))
            .collect();
        units.sort_unstable();
        Some(Pattern { alloy: self.blocks[block].alloy, units }).filter(|pattern| self.catalogue.is_feasible(pattern))
    }

    pub fn gain(&self, pattern: &Pattern) -> f64 {
        let of_items: f64 = self.amounts(pattern).map(|(item, units)| units * self.gains[item]).sum();
        of_items + self.block_of(pattern).map_or(0.0, |block| self.blocks[block].gain)
    }

    /// For each block.
    pub fn counts(&self, patterns: &[Pattern]) -> Vec<f64> {
        let count = |block: &Block| patterns.iter().filter(|pattern| pattern.alloy == block.alloy).count() as f64;
        self.blocks.iter().map(count).collect()
    }

    /// The gains and the bonuses.
    pub fn earned(&self, patterns: &[Pattern]) -> f64 {
        let filled = self.blocks.iter().zip(self.counts(patterns)).map(|(block, count)| count.min(block.quota.ordered));
        patterns.iter().map(|pattern| self.gain(pattern)).sum::<f64>() + self.bonus * filled.sum::<f64>()
    }

    /// Searches for the cheapest ingot of a block from what is `left`. Gives each one that was the best in its turn.
    pub fn cheapest(
        &self,
        block: usize,
        costs: &[f64],
        left: &[f64],
        [cutoff, gap]: [f64; 2],
        work: &mut Work,
    ) -> (Vec<Pattern>, Solved) {
        let (rows, mut found) = (&self.blocks[block], Vec::new());
        let most = |item: usize| rows.fits[item].min(left[item].floor());
        let usable: Vec<usize> = (0..self.len()).filter(|&item| most(item) > 0.0).collect();
        let mut program = Program::new(rows.constants.clone());
        usable.iter().for_each(|&item| program.push(rows.column(item), costs[item], most(item)));
        work.spend(500 + 3 * program.cells());
        let accept = &mut |values: &[f64]| {
            let pattern = self.pattern(block, usable.iter().copied().zip(values.iter().copied()));
            pattern.map(|pattern| found.push(pattern)).is_some()
        };
        let mut solved = Search { program: &program, cutoff, gap, accept }.run(&mut |ticks| work.spend(ticks));
        solved.bound = solved.best.iter().fold(solved.bound, |bound, best| bound.min(program.cost(best)));
        work.spend(3000 * found.len());
        (found, solved)
    }
}
