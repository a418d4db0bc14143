//! Splits a block that the rules cannot skip.
//!
//! A relaxation cheats by blending parts of unlike pigs. Cutting their group between them, and taking a whole number
//! from each side, stops that. In Lawler and Bell's terms, the cut settles how many ones lie in the higher bits.

use super::{
    block::Block,
    multipliers::{Portion, Relaxation},
    program::BlendProgram,
    sift::Prices,
};

/// The parts of a block, the likeliest first.
pub struct Split {
    rest: Block,
    low: Vec<usize>,
    high: Vec<usize>,
    take: usize,
    /// How many to take from `low`, for each part still to come; the next is last.
    counts: Vec<usize>,
    /// The whole block's, which rule out many parts at little cost.
    pub prices: Prices,
}

/// Parts a group's pigs by one of their figures.
struct Cut<'a> {
    group: usize,
    figures: &'a [f64],
    at: f64,
    merit: f64,
}

impl Split {
    /// The block has at least one group.
    pub fn new(program: &BlendProgram, mut block: Block, relaxation: Relaxation) -> Self {
        let cut = best_cut(program, &block, &relaxation);
        let largest = || (0..block.groups.len()).max_by_key(|&group| block.groups[group].pigs.len()).unwrap_or(0);
        let place = cut.as_ref().map_or_else(largest, |cut| cut.group);
        let group = block.groups.remove(place);
        let parted = cut.map(|cut| group.pigs.iter().partition(|&&pig| cut.figures[pig] <= cut.at));
        let (low, high) =
            parted.filter(|(low, high): &(Vec<_>, Vec<_>)| !low.is_empty() && !high.is_empty()).unwrap_or_else(|| {
                let (low, high) = group.pigs.split_at(middle(program, &group.pigs));
                (low.to_vec(), high.to_vec())
            });
        let in_low = |portion: &&Portion| low.binary_search(&portion.pig).is_ok();
        let likeliest = relaxation.portions.iter().filter(in_low).map(|portion| portion.amount).sum();
        let counts = nearest_last(group.take.saturating_sub(high.len())..=group.take.min(low.len()), likeliest);
        Self { rest: block, low, high, take: group.take, counts, prices: relaxation.prices }
    }

    pub fn next_part(&mut self) -> Option<Block> {
        let count = self.counts.pop()?;
        Some(self.rest.clone().with(self.low.clone(), count).with(self.high.clone(), self.take - count))
    }
}

/// Halves a group, but between two lots if there are two, since cutting one would list the same blends many times.
fn middle(program: &BlendProgram, places: &[usize]) -> usize {
    let (pigs, half) = (&program.table.pigs, places.len() / 2);
    let ends = (1..places.len()).filter(|&end| pigs[places[end - 1]] != pigs[places[end]]);
    ends.min_by_key(|end| end.abs_diff(half)).unwrap_or(half)
}

pub fn nearest_last(counts: std::ops::RangeInclusive<usize>, likeliest: f64) -> Vec<usize> {
    let mut counts: Vec<usize> = counts.collect();
    counts.sort_by(|&a, &b| (b as f64 - likeliest).abs().total_cmp(&(a as f64 - likeliest).abs()));
    counts
}

/// The cut that goes between the most unlike of the divided pigs, in their cost or in a row at its multiplier.
fn best_cut<'a>(program: &'a BlendProgram, block: &Block, relaxation: &Relaxation) -> Option<Cut<'a>> {
    let divided = relaxation.portions.iter().filter(|portion| portion.amount < 1.0 - 1e-7);
    let mut divided: Vec<(usize, &Portion)> =
        divided.filter_map(|portion| Some((block.group_of(portion.pig)?, portion))).collect();
    let rows =
        relaxation.prices.multipliers.iter().map(|&(row, multiplier)| (&program.table.rows[row].entries, multiplier));
    let mut best: Option<Cut> = None;
    for (figures, importance) in [(&program.costs, 1.0)].into_iter().chain(rows) {
        divided.sort_by(|a, b| a.0.cmp(&b.0).then(figures[a.1.pig].total_cmp(&figures[b.1.pig])));
        for group in divided.chunk_by(|a, b| a.0 == b.0) {
            let mut below = 0.0;
            for pair in group.windows(2) {
                below += pair[0].1.amount;
                let (low, high) = (figures[pair[0].1.pig], figures[pair[1].1.pig]);
                let merit = (high - low) * importance * (below - below.round()).abs();
                if merit > best.as_ref().map_or(0.0, |cut| cut.merit) {
                    best = Some(Cut { group: pair[0].0, figures, at: (low + high) / 2.0, merit });
                }
            }
        }
    }
    best
}
