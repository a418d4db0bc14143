//! A part of the plan to make again, with some of the idle stock: the destroy step of large neighbourhood search.

use super::{
    catalogue::{Catalogue, Pattern},
    incumbent::after,
    relaxation::{MOST_ROWS, Relaxed},
    subproblem::{Quota, Scope, Subproblem},
};
use crate::solve::planner::Work;

/// Enough to choose well from, and few enough to relax in some milliseconds.
const MOST_IDLE_ITEMS: usize = 300;

pub struct Neighbourhood {
    pub kept: Vec<Pattern>,
    pub freed: Vec<Pattern>,
    pub scope: Scope,
}

impl Neighbourhood {
    /// Frees up to so many ingots at random. Where only a sample of the idle stock is taken, a `thrifty` part gets no more
    /// than its share of the materials and of the demand.
    pub fn new(
        catalogue: &Catalogue,
        whole: &Scope,
        plan: &[Pattern],
        size: usize,
        thrifty: bool,
        work: &mut Work,
    ) -> Self {
        let (unused, mut kept) = (after(whole, plan), plan.to_vec());
        work.random.shuffle(&mut kept);
        let mut wanted: Vec<usize> =
            unused.alloys.iter().filter(|(_, quota)| quota.most > 0.0).map(|&(alloy, _)| alloy).collect();
        work.random.shuffle(&mut wanted);
        if work.random.chance(0.8) {
            wanted.sort_by_key(|&alloy| unused.alloys[alloy].1.ordered == 0.0);
        }
        let mut alloys: Vec<usize> = Vec::new();
        let mut admit = |alloy: usize, most_rows: usize| {
            let rows: usize = alloys.iter().map(|&alloy| catalogue.rows[alloy].len()).sum();
            let is_new =
                !alloys.contains(&alloy) && (alloys.is_empty() || rows + catalogue.rows[alloy].len() <= most_rows);
            alloys.extend(is_new.then_some(alloy));
            alloys.contains(&alloy)
        };
        let first = wanted.len().min(work.random.below(3));
        wanted[..first].iter().for_each(|&alloy| _ = admit(alloy, MOST_ROWS / 6));
        let mut count = 0;
        let frees =
            |pattern: &mut Pattern| (count < size && admit(pattern.alloy, MOST_ROWS / 3)).then(|| count += 1).is_some();
        let freed: Vec<Pattern> = kept.extract_if(.., frees).collect();
        if freed.is_empty() || work.random.chance(0.5) {
            wanted[first..].iter().for_each(|&alloy| _ = admit(alloy, MOST_ROWS / 4));
        }
        alloys.sort_unstable();

        let left = after(whole, &kept);
        let mut idle: Vec<usize> = (0..catalogue.pieces).filter(|&item| unused.items[item].1 > 0.0).collect();
        let sampled = MOST_IDLE_ITEMS.min(idle.len());
        let share = if thrifty && sampled > 0 { sampled as f64 / idle.len() as f64 } else { 1.0 };
        work.random.shuffle(&mut idle);
        let of_freed = freed.iter().flat_map(|pattern| &pattern.units).map(|&(item, _)| item);
        let mut items: Vec<usize> =
            idle[..sampled].iter().copied().chain(of_freed).chain(catalogue.pieces..catalogue.items.len()).collect();
        items.sort_unstable();
        items.dedup();
        let cut =
            |left: f64, unused: f64| if left.is_finite() { left - unused + (unused * share).ceil() } else { left };
        let units = |item: usize| {
            if item < catalogue.pieces { left.items[item].1 } else { cut(left.items[item].1, unused.items[item].1) }
        };
        let quota = |alloy: usize| {
            let (left, unused) = (left.alloys[alloy].1, unused.alloys[alloy].1);
            let most = cut(left.most, unused.most);
            (alloy, Quota { ordered: cut(left.ordered, unused.ordered).min(most), most })
        };
        let scope = Scope {
            items: items.into_iter().map(|item| (item, units(item))).collect(),
            alloys: alloys.into_iter().map(quota).collect(),
            total: cut(left.total, unused.total),
        };
        work.spend(5000 + 20 * catalogue.items.len() + 400 * plan.len());
        Self { kept, freed, scope }
    }

    /// Keeps the freed ingots' items, the materials, and then the pieces that the relaxation uses most, up to so many.
    pub fn narrow(&mut self, subproblem: &Subproblem, relaxed: &Relaxed, most: usize) {
        let mut merits: Vec<f64> =
            (0..subproblem.len()).map(|item| relaxed.amounts.iter().map(|amounts| amounts[item]).sum()).collect();
        let freed = self.freed.iter().flat_map(|pattern| subproblem.amounts(pattern)).map(|(item, _)| item);
        freed.chain(subproblem.materials()).for_each(|item| merits[item] = f64::INFINITY);
        let mut ranked: Vec<usize> = (0..subproblem.len()).collect();
        ranked.sort_by(|&a, &b| merits[b].total_cmp(&merits[a]));
        ranked.truncate(most.max(merits.iter().filter(|merit| merit.is_infinite()).count()));
        ranked.sort_unstable();
        self.scope.items = ranked.into_iter().map(|item| (subproblem.items[item], subproblem.units[item])).collect();
    }
}
