//! A bound for a problem too large to relax whole. Any multipliers give one, so they are found on a sample of the items,
//! a few alloys at a time, by block coordinate descent.

use std::rc::Rc;

use super::{MOST_CELLS, best_counts, bid, relax, segments, widest, worth};
use crate::solve::{
    melt::{
        catalogue::Catalogue,
        objective::Objective,
        subproblem::{Quota, Scope, Subproblem},
    },
    planner::Work,
};

/// A relaxation's time grows with the square of its rows, so a sweep of small groups is quicker.
const ROWS_IN_A_GROUP: usize = 90;

/// Every so manyth piece, with the materials and the quotas cut down to match, until a relaxation of so many rows fits.
pub fn sample(catalogue: &Catalogue, whole: &Scope, rows: usize) -> Scope {
    let (pieces, materials) = whole.items.split_at(whole.items.partition_point(|&(item, _)| item < catalogue.pieces));
    let kept: Vec<(usize, f64)> = pieces
        .iter()
        .step_by(pieces.len().div_ceil((MOST_CELLS / (rows * rows).max(1)).max(1)).max(1))
        .copied()
        .collect();
    let metal =
        |items: &[(usize, f64)]| items.iter().map(|&(item, units)| units * catalogue.items[item].melted).sum::<f64>();
    let share = if kept.len() < pieces.len() { metal(&kept) / metal(pieces) } else { 1.0 };
    let cut =
        |&(alloy, quota): &(usize, Quota)| (alloy, Quota { ordered: quota.ordered * share, most: quota.most * share });
    Scope {
        items: kept.into_iter().chain(materials.iter().map(|&(item, units)| (item, units * share))).collect(),
        alloys: whole.alloys.iter().map(cut).collect(),
        total: whole.total * share,
    }
}

pub struct Descent {
    whole: Scope,
    sample: Scope,
    /// For each of the scope's alloys; empty until its first turn.
    multipliers: Vec<Vec<f64>>,
    /// For each of the scope's alloys: what it would pay for each item of the sample.
    bids: Vec<Vec<f64>>,
    /// The alloys that have not had a turn in this sweep.
    waiting: Vec<usize>,
}

impl Descent {
    pub fn new(catalogue: &Catalogue, mut whole: Scope) -> Self {
        whole.items.retain(|&(_, units)| units > 0.0);
        whole.alloys.retain(|(_, quota)| quota.most > 0.0);
        let (sample, empty) = (
            sample(catalogue, &whole, 2 * whole.rows(catalogue).min(ROWS_IN_A_GROUP * 3 / 2)),
            vec![Vec::new(); whole.alloys.len()],
        );
        Self { whole, sample, multipliers: empty.clone(), bids: empty, waiting: Vec::new() }
    }

    /// Whether one turn relaxes all the alloys, so that another would give the same.
    pub fn is_one_group(&self, catalogue: &Catalogue) -> bool {
        self.whole.rows(catalogue) < ROWS_IN_A_GROUP
    }

    /// Relaxes the next few alloys, whose items cost what the others bid for them. After each sweep, gives a bound.
    pub fn advance(&mut self, catalogue: &Rc<Catalogue>, objective: &Objective, work: &mut Work) -> Option<f64> {
        if self.waiting.is_empty() {
            self.waiting = (0..self.whole.alloys.len()).collect();
            work.random.shuffle(&mut self.waiting);
        }
        let (mut group, mut scope) = (Vec::new(), Scope { alloys: Vec::new(), ..self.sample.clone() });
        while scope.rows(catalogue) < ROWS_IN_A_GROUP
            && let Some(place) = self.waiting.pop()
        {
            group.push(place);
            scope.alloys.push(self.sample.alloys[place]);
            self.bids[place].clear();
        }
        let plain = Subproblem::new(catalogue, objective, &scope, work);
        let mut contested = plain.clone();
        for (item, gain) in contested.gains.iter_mut().enumerate() {
            *gain -= self.bids.iter().filter_map(|bids| bids.get(item).copied()).fold(0.0, f64::max);
        }
        let relaxed = relax(&contested, &widest(&contested), work);
        for ((place, block), multipliers) in group.into_iter().zip(&plain.blocks).zip(relaxed.multipliers) {
            self.bids[place].resize(plain.len(), 0.0);
            bid(&plain, block, &multipliers, &mut self.bids[place]);
            self.multipliers[place] = multipliers;
        }
        if self.waiting.is_empty() { self.bound(catalogue, objective, work) } else { None }
    }

    /// The Lagrangian bound over all the items, an alloy at a time so that it fits in memory.
    fn bound(&self, catalogue: &Rc<Catalogue>, objective: &Objective, work: &mut Work) -> Option<f64> {
        let Scope { items, alloys, total } = &self.whole;
        let (mut prices, mut needed, mut gains) = (vec![0.0; items.len()], vec![0.0; items.len()], Vec::new());
        for (&alloy, multipliers) in alloys.iter().zip(&self.multipliers) {
            let alone =
                Subproblem::new(catalogue, objective, &Scope { alloys: vec![alloy], ..self.whole.clone() }, work);
            gains.push(bid(&alone, alone.blocks.first().filter(|_| work.goes_on())?, multipliers, &mut prices));
            needed.iter_mut().zip(&alone.units).for_each(|(needed, units)| *needed += units);
        }
        needed.iter_mut().zip(items).for_each(|(needed, (_, units))| *needed = units.min(*needed));
        let windows: Vec<_> = alloys.iter().map(|(_, quota)| [0.0, quota.most]).collect();
        let segments = segments(alloys.iter().map(|&(_, quota)| quota), &windows, objective.bonus);
        Some(worth(&prices, &needed) + best_counts(&segments, &gains, *total))
    }
}
