//! Rules 1 and 3 on a whole block, and on each of its pigs.
//!
//! Nothing here trusts the multipliers to be right: any that are not negative give a true test.

use super::{Rule, block::Block, program::BlendProgram};

/// Rows added up, each times a multiplier, with or without "the cost is below the best so far". Every blend that is
/// worth finding meets the sum: its pigs' prices come to no more than the allowance.
#[derive(Clone, Debug)]
pub struct Prices {
    pub with_cost: bool,
    /// Rows, each with a multiplier above zero.
    pub multipliers: Vec<(usize, f64)>,
}

impl Prices {
    pub const COST: Self = Self { with_cost: true, multipliers: Vec::new() };

    pub fn of_row(row: usize) -> Self {
        Self { with_cost: false, multipliers: vec![(row, 1.0)] }
    }

    pub fn rule(&self) -> Rule {
        if self.with_cost { Rule::NoBetter } else { Rule::Infeasible }
    }

    pub fn of(&self, program: &BlendProgram, pigs: &[usize]) -> Vec<f64> {
        let mut prices: Vec<f64> =
            if self.with_cost { pigs.iter().map(|&pig| program.costs[pig]).collect() } else { vec![0.0; pigs.len()] };
        for &(row, multiplier) in &self.multipliers {
            let entries = &program.table.rows[row].entries;
            prices.iter_mut().zip(pigs).for_each(|(price, &pig)| *price -= multiplier * entries[pig]);
        }
        prices
    }

    /// Wide by every rounding error, for blends that may cost at most `cutoff`.
    pub fn allowance(&self, program: &BlendProgram, cutoff: f64) -> f64 {
        let of_row = |&(row, multiplier): &(usize, f64)| {
            multiplier * (program.table.rows[row].constant + 2.0 * program.table.rows[row].tolerance)
        };
        self.multipliers.iter().map(of_row).sum::<f64>() + if self.with_cost { cutoff } else { 0.0 }
    }
}

/// A group's prices, with the dearest of its cheapest choice and the cheapest of the rest.
struct Priced {
    prices: Vec<f64>,
    last_in: f64,
    first_out: f64,
}

/// Drops the pigs that no blend within the allowance holds, and fixes those that all do. None if there is no such
/// blend.
pub fn sift(program: &BlendProgram, block: Block, prices: &Prices, cutoff: f64) -> Option<Block> {
    let allowance = prices.allowance(program, cutoff);
    if allowance == f64::INFINITY {
        return Some(block);
    }
    let mut cheapest = prices.of(program, &block.fixed);
    let mut priced = Vec::with_capacity(block.groups.len());
    for group in &block.groups {
        let prices = prices.of(program, &group.pigs);
        let (last_in, first_out) = cheapest_few(&prices, group.take, &mut cheapest);
        priced.push(Priced { prices, last_in, first_out });
    }
    let size: f64 = cheapest.iter().map(|price| price.abs()).sum();
    let room = allowance - cheapest.iter().sum::<f64>() + size * (cheapest.len() + 4) as f64 * f64::EPSILON;
    if room < 0.0 {
        return None;
    }
    let mut kept = Block { fixed: block.fixed, groups: Vec::with_capacity(priced.len()) };
    for (mut group, Priced { prices, last_in, first_out }) in block.groups.into_iter().zip(priced) {
        let mut prices = prices.into_iter();
        group.pigs.retain(|&pig| {
            let price = prices.next().unwrap_or(last_in);
            let is_needed = first_out - price > room;
            if is_needed {
                kept.fixed.push(pig);
                group.take -= 1;
            }
            !(is_needed || price - last_in > room)
        });
        kept = kept.with(group.pigs, group.take);
    }
    Some(kept)
}

/// Appends the `take` least prices in rising order, and returns the last of them and the next.
fn cheapest_few(prices: &[f64], take: usize, cheapest: &mut Vec<f64>) -> (f64, f64) {
    let start = cheapest.len();
    if take < 16 {
        // Few prices get past the first test, which makes this much quicker than selecting.
        cheapest.resize(start + take + 1, f64::INFINITY);
        let few = &mut cheapest[start..];
        for &price in prices {
            if price < few[take] {
                let mut place = take;
                while place > 0 && few[place - 1] > price {
                    few[place] = few[place - 1];
                    place -= 1;
                }
                few[place] = price;
            }
        }
    } else {
        cheapest.extend(prices);
        cheapest[start..].select_nth_unstable_by(take, f64::total_cmp).0.sort_unstable_by(f64::total_cmp);
    }
    let ends = (cheapest[start + take - 1], cheapest[start + take]);
    cheapest.truncate(start + take);
    ends
}
