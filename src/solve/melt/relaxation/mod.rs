//! The linear relaxation in which all the ingots of an alloy are one melt, and items may be split.

pub mod counts;
mod interior;
pub mod sampled;
pub mod weight;

use interior::{Column, Grouped};

use super::{
    catalogue::Catalogue,
    subproblem::{Block, Quota, Scope, Subproblem},
};
use crate::solve::{integer::dot, planner::Work};

/// Gives the program an interior even where a window is closed. Bounds are taken from the rows as they are.
const LOOSENING: f64 = 1e-7;
/// In bonuses: what each ingot below a window's least count forfeits. Any figure gives a true bound.
const FORFEIT: f64 = 30.0;
/// More than rounding can move a sum of products, as a share of the sum of their sizes.
const ROUNDING: f64 = 1e-13;
/// A step of the method takes items × rows², so this is about 15 ms, and a solve half a second.
pub const MOST_CELLS: usize = 60_000_000;
pub const MOST_ROWS: usize = 400;

/// The least and the most ingots of a block.
pub type Window = [f64; 2];

#[derive(Clone)]
pub struct Relaxed {
    /// Proved: no plan of the subproblem with its counts in the windows earns more.
    pub bound: f64,
    /// For each block.
    pub counts: Vec<f64>,
    /// For each block and each item.
    pub amounts: Vec<Vec<f64>>,
    /// For each block and each row.
    pub multipliers: Vec<Vec<f64>>,
    /// What one more unit of each item would earn.
    pub prices: Vec<f64>,
}

/// A stretch of a block's count in which each ingot earns the same on top of its gain.
#[derive(Clone, Copy)]
pub struct Segment {
    pub block: usize,
    pub length: f64,
    pub extra: f64,
}

/// Whether a problem is small enough to relax whole.
pub fn fits(catalogue: &Catalogue, scope: &Scope) -> bool {
    let rows = scope.rows(catalogue);
    rows <= MOST_ROWS && scope.items.len() <= MOST_CELLS / (rows * rows).max(1)
}

pub fn widest(subproblem: &Subproblem) -> Vec<Window> {
    subproblem.blocks.iter().map(|block| [0.0, block.quota.most.min(subproblem.total)]).collect()
}

/// What a block's ingots earn is concave in their count, so its segments fill in order by themselves.
pub fn segments(quotas: impl Iterator<Item = Quota>, windows: &[Window], bonus: f64) -> Vec<Segment> {
    let of_block = |(block, (quota, &[least, most])): (usize, (Quota, &Window))| {
        let ordered = quota.ordered.min(most);
        let ends = [0.0, least.min(ordered), least.max(ordered), most];
        (0..3).map(move |place| {
            let extra = f64::from(ends[place] < ordered) + FORFEIT * f64::from(ends[place] < least);
            Segment { block, length: ends[place + 1] - ends[place], extra: bonus * extra }
        })
    };
    quotas.zip(windows).enumerate().flat_map(of_block).filter(|segment| segment.length > 0.0).collect()
}

/// The most that `total` ingots can earn, if each gains no more than its block's figure and stock is no limit.
pub fn best_counts(segments: &[Segment], gains: &[f64], mut total: f64) -> f64 {
    let mut rates: Vec<(f64, f64)> =
        segments.iter().map(|segment| (gains[segment.block] + segment.extra, segment.length)).collect();
    rates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let earned = rates.into_iter().filter(|&(rate, _)| rate > 0.0).map(|(rate, length)| {
        let taken = length.min(total);
        total -= taken;
        rate * taken
    });
    earned.sum::<f64>() * (1.0 + ROUNDING)
}

/// A gain with the rows priced in, rounded up.
fn priced(gain: f64, entries: &[f64], multipliers: &[f64]) -> f64 {
    let size: f64 = entries.iter().zip(multipliers).map(|(entry, multiplier)| entry.abs() * multiplier).sum();
    gain + dot(entries, multipliers) + ROUNDING * (size + gain.abs())
}

/// Raises each item's price to what it would earn in a block, and gives what one of the block's ingots earns besides.
fn bid(subproblem: &Subproblem, block: &Block, multipliers: &[f64], prices: &mut [f64]) -> f64 {
    for item in (0..subproblem.len()).filter(|&item| block.fits[item] > 0.0) {
        prices[item] = prices[item].max(priced(subproblem.gains[item], block.column(item), multipliers));
    }
    priced(block.gain, &block.constants, multipliers)
}

/// What all the stock is worth at these prices, rounded up.
pub fn worth(prices: &[f64], units: &[f64]) -> f64 {
    dot(prices, units) * (1.0 + f64::EPSILON * (2 + units.len()) as f64)
}

pub fn relax(subproblem: &Subproblem, windows: &[Window], work: &mut Work) -> Relaxed {
    let blocks = &subproblem.blocks;
    let segments = segments(blocks.iter().map(|block| block.quota), windows, subproblem.bonus);
    let starts: Vec<usize> = (0..=blocks.len()).map(|block| blocks[..block].iter().map(Block::rows).sum()).collect();
    let (total_row, most) = (starts[blocks.len()], windows.iter().map(|[_, most]| most).sum::<f64>());
    // An ingot's column reaches down to the last row, which limits the ingots in all.
    let of_ingot = |(block, start): (&Block, &usize)| {
        [&block.constants[..], &vec![0.0; total_row - start - block.rows()], &[-1.0]].concat()
    };
    let ingot_columns: Vec<Vec<f64>> = blocks.iter().zip(&starts).map(of_ingot).collect();
    let mut program = Grouped::default();
    program.constants = [vec![LOOSENING; total_row], vec![subproblem.total.min(most + 1.0)]].concat();
    for &Segment { block, length, extra } in &segments {
        let column =
            Column { first_row: starts[block], entries: &ingot_columns[block], gain: blocks[block].gain + extra };
        program.push([column].into_iter(), length);
    }
    // A block that may make no ingot can take no item.
    let takers =
        |item: usize| (0..blocks.len()).filter(move |&block| blocks[block].fits[item] > 0.0 && windows[block][1] > 0.0);
    let wanted: Vec<usize> = (0..subproblem.len()).filter(|&item| takers(item).next().is_some()).collect();
    for &item in &wanted {
        let column = |block: usize| Column {
            first_row: starts[block],
            entries: blocks[block].column(item),
            gain: subproblem.gains[item],
        };
        program.push(takers(item).map(column), subproblem.units[item]);
    }
    let ordered: f64 = blocks.iter().map(|block| block.quota.ordered).sum();
    let solution = program.solve(1e-7 * (1.0 + ordered.sqrt()), work);

    let (mut counts, mut amounts) = (vec![0.0; blocks.len()], vec![vec![0.0; subproblem.len()]; blocks.len()]);
    segments.iter().zip(solution.values.iter().step_by(2)).for_each(|(segment, value)| counts[segment.block] += value);
    let mut values = solution.values[2 * segments.len()..].iter();
    for &item in &wanted {
        takers(item).zip(&mut values).for_each(|(block, &value)| amounts[block][item] = value);
        values.next();
    }
    let multipliers: Vec<Vec<f64>> =
        starts.windows(2).map(|rows| solution.multipliers[rows[0]..rows[1]].to_vec()).collect();
    let mut prices = vec![0.0; subproblem.len()];
    let gain = |block: usize| {
        if windows[block][1] > 0.0 { bid(subproblem, &blocks[block], &multipliers[block], &mut prices) } else { 0.0 }
    };
    let gains: Vec<f64> = (0..blocks.len()).map(gain).collect();
    let forfeits = FORFEIT * subproblem.bonus * windows.iter().map(|[least, _]| least).sum::<f64>();
    let bound = worth(&prices, &subproblem.units) + best_counts(&segments, &gains, subproblem.total) - forfeits;
    Relaxed { bound: if bound.is_nan() { f64::INFINITY } else { bound }, counts, amounts, multipliers, prices }
}
