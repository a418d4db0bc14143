//! The master program: how many times to use each pattern, within the stock and the quotas.

use crate::solve::{
    integer::Program,
    melt::{catalogue::Pattern, subproblem::Subproblem},
};

/// Its rows are each item's stock, then each block's most and each block's order, then the most in all. Its variables
/// are each block's shortfall, and then the patterns. Its cost is the bonuses that are missed, less the gain.
pub struct Master<'a> {
    subproblem: &'a Subproblem,
    pub program: Program,
    pub patterns: Vec<Pattern>,
    /// What each item's row is divided by.
    scales: Vec<f64>,
}

impl<'a> Master<'a> {
    pub fn new(subproblem: &'a Subproblem) -> Self {
        let blocks = &subproblem.blocks;
        let scale = |item: usize| blocks.iter().map(|block| block.fits[item]).fold(1.0, f64::max).sqrt();
        let scales: Vec<f64> = (0..subproblem.len()).map(scale).collect();
        let stocks = subproblem.units.iter().zip(&scales).map(|(units, scale)| units / scale);
        let quotas = blocks.iter().map(|block| block.quota.most).chain(blocks.iter().map(|block| -block.quota.ordered));
        // A whole solution that just meets a row must not be lost to rounding.
        let loosened = |constant: f64| constant + 1e-12 * constant.abs() + 1e-10;
        let mut program = Program::new(stocks.chain(quotas).chain([subproblem.total]).map(loosened).collect());
        for (place, block) in blocks.iter().enumerate() {
            let mut column = vec![0.0; program.rows()];
            column[subproblem.len() + blocks.len() + place] = 1.0;
            program.push(&column, subproblem.bonus, block.quota.ordered);
        }
        Self { subproblem, program, patterns: Vec::new(), scales }
    }

    pub fn column(&self, pattern: &Pattern) -> Vec<f64> {
        let (items, blocks, mut column) =
            (self.subproblem.len(), self.subproblem.blocks.len(), vec![0.0; self.program.rows()]);
        self.subproblem.amounts(pattern).for_each(|(item, units)| column[item] = -units / self.scales[item]);
        if let Some(block) = self.subproblem.block_of(pattern) {
            (column[items + block], column[items + blocks + block], column[items + 2 * blocks]) = (-1.0, 1.0, -1.0);
        }
        column
    }

    /// How many times a pattern can be made from what is left.
    pub fn copies(&self, pattern: &Pattern, left: &[f64]) -> f64 {
        let most = self.subproblem.block_of(pattern).map_or(0.0, |block| self.subproblem.blocks[block].quota.most);
        self.subproblem.amounts(pattern).map(|(item, units)| (left[item] / units).floor()).fold(most, f64::min)
    }

    /// Gives the pattern's variable. Its own bound is one too high, so that the duals rest on the rows.
    pub fn push(&mut self, pattern: Pattern) -> usize {
        let most = self.copies(&pattern, &self.subproblem.units) + 1.0;
        self.program.push(&self.column(&pattern), -self.subproblem.gain(&pattern), most);
        self.patterns.push(pattern);
        self.program.columns() - 1
    }

    pub fn variables(&self) -> impl Iterator<Item = (usize, &Pattern)> {
        (self.subproblem.blocks.len()..).zip(&self.patterns)
    }

    /// What one more unit of each item would earn.
    pub fn prices(&self, duals: &[f64]) -> Vec<f64> {
        duals.iter().zip(&self.scales).map(|(dual, scale)| dual / scale).collect()
    }

    /// Lifts the limit on an item's stock.
    pub fn free(&mut self, item: usize) {
        self.program.constants[item] *= 1.0 + self.subproblem.total;
    }

    pub fn cost_of(&self, earned: f64) -> f64 {
        self.subproblem.bonus * self.subproblem.blocks.iter().map(|block| block.quota.ordered).sum::<f64>() - earned
    }

    pub fn plan(&self, values: &[f64]) -> Vec<Pattern> {
        self.variables().flat_map(|(variable, pattern)| vec![pattern.clone(); values[variable] as usize]).collect()
    }
}
