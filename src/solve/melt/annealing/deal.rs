//! From the relaxation's amounts to whole pieces in slots, and what else a block is likely to want.

use crate::random::Random;
use crate::solve::{
    integer::dot,
    melt::{relaxation::Relaxed, subproblem::Subproblem},
};

/// Each material makes every dosing slower, and a basic solution uses no more of them than there are tight rows.
const MOST_MATERIALS: usize = 14;

/// Each slot's block and pieces. Rounding carries each block's error in weight on to its next item, and the longest
/// processing time rule evens out the weights of its slots.
pub fn deal(subproblem: &Subproblem, relaxed: &Relaxed) -> Vec<(usize, Vec<(usize, u32)>)> {
    let mut heaviest_first: Vec<usize> = (0..subproblem.pieces).collect();
    heaviest_first.sort_by(|&a, &b| subproblem.melted(b).total_cmp(&subproblem.melted(a)));
    let (mut left, mut dealt) = (subproblem.units.clone(), Vec::new());
    for (block, (amounts, &count)) in
        relaxed.amounts.iter().zip(&relaxed.counts).enumerate().filter(|(_, (_, count))| **count >= 1.0)
    {
        let (mut slots, mut carried) = (vec![(0.0, Vec::new()); count as usize], 0.0);
        for &item in heaviest_first.iter().filter(|&&item| amounts[item] > 1e-4) {
            let melted = subproblem.melted(item);
            let taken = (amounts[item] + carried / melted).round().clamp(0.0, left[item].floor());
            (left[item], carried) = (left[item] - taken, carried + (amounts[item] - taken) * melted);
            slots.sort_by(|a: &(f64, _), b| a.0.total_cmp(&b.0));
            for (place, (weight, pieces)) in slots.iter_mut().enumerate().take(taken as usize) {
                let share = ((taken - place as f64) / count).ceil();
                *weight += share * melted;
                pieces.push((item, share as u32));
            }
        }
        dealt.extend(slots.into_iter().map(|(_, pieces)| (block, pieces)));
    }
    dealt
}

/// The pieces that a block can take, those with the least reduced cost first.
pub struct Candidates {
    pub ranked: Vec<usize>,
    /// So many of them make up the relaxation's solution, and as many again are near it.
    pub favoured: usize,
    /// The best of those that were idle when the epoch began, and those that the block has put back since.
    pub idle: Vec<usize>,
}

impl Candidates {
    /// An interior-point method gives each item an amount that falls as its reduced cost rises.
    pub fn new(subproblem: &Subproblem, relaxed: &Relaxed, block: usize) -> Self {
        let share = |item: usize| relaxed.amounts[block][item] / subproblem.units[item];
        let mut ranked: Vec<usize> =
            (0..subproblem.pieces).filter(|&item| subproblem.blocks[block].fits[item] > 0.0).collect();
        ranked.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        let used = ranked.iter().take_while(|&&item| share(item) > 0.01).count();
        Self { favoured: ranked.len().min(2 * used + 10), ranked, idle: Vec::new() }
    }

    pub fn find_idle(&mut self, left: &[f64]) {
        let idle = self.ranked.iter().enumerate().filter(|&(_, &item)| left[item] >= 1.0);
        let best = idle.enumerate().take_while(|&(count, (rank, _))| rank < self.favoured || count < 8);
        self.idle = best.map(|(_, (_, &item))| item).collect();
    }

    pub fn idle(&self, random: &mut Random) -> Option<usize> {
        self.idle.get(random.below(self.idle.len())).copied()
    }
}

/// The materials that a block's slots may use: those with the least reduced cost for their effect on the rows.
pub fn materials(subproblem: &Subproblem, relaxed: &Relaxed, block: usize) -> Vec<usize> {
    let rows = &subproblem.blocks[block];
    let reduced_cost = |item: usize| {
        let column = rows.column(item);
        let earned = subproblem.gains[item] + dot(column, &relaxed.multipliers[block]);
        (relaxed.prices[item] - earned) / dot(column, column).sqrt()
    };
    let mut materials: Vec<usize> = subproblem.materials().filter(|&item| rows.fits[item] > 0.0).collect();
    materials.sort_by(|&a, &b| reduced_cost(a).total_cmp(&reduced_cost(b)));
    let used = materials.iter().filter(|&&item| relaxed.amounts[block][item] > 0.1).count();
    materials.truncate(MOST_MATERIALS.max(used.min(2 * MOST_MATERIALS)));
    materials
}
