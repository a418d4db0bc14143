//! Column generation over patterns, for few items with many units each: Gilmore and Gomory's way with cutting stock.

pub mod enumeration;
mod master;
pub mod pool;

use std::collections::BTreeSet;

use master::Master;

use super::{
    catalogue::Pattern,
    relaxation::{Relaxed, best_counts, segments, widest, worth},
    subproblem::Subproblem,
};
use crate::solve::{
    integer::{Ending, Search, Simplex, dot},
    planner::Work,
};

/// The master's tableau is dense, with a row for each item.
pub const MOST_ITEMS: usize = 150;
const MOST_PATTERNS: usize = 2500;
/// Wentges smoothing: how far the prices stay toward the best so far, at first and after each round that adds nothing.
const SMOOTHING: [f64; 3] = [0.7, 0.3, 0.0];
/// Rounds of pricing at the root, and after each step of the dive.
const ROUNDS: [usize; 2] = [120, 6];
/// A pattern is worth adding if it earns this much more than its items' prices.
const LEAST_REDUCED_GAIN: f64 = 1e-6;

pub struct Generated {
    pub plan: Vec<Pattern>,
    /// Proved: no plan of the subproblem earns more.
    pub bound: f64,
    pub patterns: Vec<Pattern>,
}

struct Generation<'a> {
    subproblem: &'a Subproblem,
    master: Master<'a>,
    simplex: Simplex,
    known: BTreeSet<Pattern>,
    /// Of each item, after the ingots that the dive has fixed.
    left: Vec<f64>,
    /// For one search for a pattern.
    ticks: u64,
}

/// Solves the master's relaxation, dives to a plan, and then searches all the patterns that it has met for a better one.
pub fn generate(
    subproblem: &Subproblem,
    relaxed: &Relaxed,
    start: &[Pattern],
    known: &[Pattern],
    ticks_to_price: u64,
    work: &mut Work,
) -> Generated {
    let master = Master::new(subproblem);
    let (simplex, left) = (Simplex::new(&master.program), subproblem.units.clone());
    let mut generation =
        Generation { subproblem, master, simplex, known: BTreeSet::new(), left, ticks: ticks_to_price };
    start.iter().chain(known).for_each(|pattern| generation.add(pattern.clone(), work));
    let (to_beat, before) = (subproblem.earned(start), work.ticks());
    let bound = generation.converge(
        relaxed.prices.clone(),
        ROUNDS[0],
        &mut work.portion(if known.is_empty() { 0.5 } else { 0.9 }),
    );
    // With patterns from annealing, the search at the end has better ones than a dive would find.
    let dived = if bound > to_beat && known.is_empty() { generation.dive(work) } else { Vec::new() };
    let (program, earned) = (&generation.master.program, subproblem.earned(&dived).max(to_beat));
    let search = Search { program, cutoff: generation.master.cost_of(earned) - 1e-7, gap: 1e-7, accept: &mut |_| true };
    let work = &mut work.within((work.ticks() - before) / if known.is_empty() { 3 } else { 10 });
    let solved = search.run(&mut |ticks| work.spend(ticks));
    Generated {
        plan: solved.best.map_or(dived, |values| generation.master.plan(&values)),
        bound,
        patterns: generation.master.patterns,
    }
}

impl Generation<'_> {
    fn add(&mut self, pattern: Pattern, work: &mut Work) {
        if self.known.insert(pattern.clone()) {
            let (variable, program) = (self.master.push(pattern), &self.master.program);
            self.simplex.push(program.column(variable), program.costs[variable], program.most[variable]);
            work.spend(1000 + program.rows() * program.rows() / 2);
        }
    }

    /// Gives the rows' duals.
    fn solve(&mut self, work: &mut Work) -> Vec<f64> {
        let (ending, ticks) = self.simplex.solve(f64::INFINITY);
        work.spend(ticks);
        if ending != Ending::Optimal {
            // Rounding has built up in the tableau.
            let mut fresh = Simplex::new(&self.master.program);
            for (variable, _) in self.master.variables() {
                let (low, high) = self.simplex.bounds(variable);
                fresh.set_bounds(variable, low, high);
            }
            self.simplex = fresh;
            work.spend(self.simplex.solve(f64::INFINITY).1 + 3 * self.simplex.cells());
        }
        (0..self.master.program.rows()).map(|row| self.simplex.dual(row)).collect()
    }

    /// Adds patterns until none is found that would improve the master. Gives the least Lagrangian bound that it met,
    /// which holds only if no ingot is fixed.
    fn converge(&mut self, mut centre: Vec<f64>, rounds: usize, work: &mut Work) -> f64 {
        let subproblem = self.subproblem;
        let segments =
            segments(subproblem.blocks.iter().map(|block| block.quota), &widest(subproblem), subproblem.bonus);
        let (mut bound, mut best_estimate, mut misses) = (f64::INFINITY, f64::INFINITY, 0);
        for round in 0..rounds {
            let duals = self.solve(work);
            if misses == SMOOTHING.len() || self.known.len() > MOST_PATTERNS || !work.goes_on() {
                break;
            }
            let (weight, known) = (if round == 0 { 1.0 } else { SMOOTHING[misses] }, self.known.len());
            let prices: Vec<f64> = self
                .master
                .prices(&duals)
                .iter()
                .zip(&centre)
                .map(|(price, centre)| price + weight * (centre - price))
                .collect();
            let costs: Vec<f64> = prices.iter().zip(&subproblem.gains).map(|(price, gain)| price - gain).collect();
            let (mut proved, mut estimated) = (Vec::new(), Vec::new());
            for (place, block) in subproblem.blocks.iter().enumerate() {
                let cutoff = block.gain + if block.quota.ordered > 0.0 { subproblem.bonus } else { 0.0 };
                let cost =
                    |pattern: &Pattern| subproblem.amounts(pattern).map(|(item, units)| units * costs[item]).sum();
                // The cheapest pattern so far prunes the search from its first node.
                let usable =
                    self.master.patterns.iter().filter(|pattern| {
                        pattern.alloy == block.alloy && self.master.copies(pattern, &self.left) > 0.0
                    });
                let cutoff = usable.map(cost).fold(if round == 0 { f64::INFINITY } else { cutoff }, f64::min)
                    - LEAST_REDUCED_GAIN;
                work.spend(100 * self.known.len());
                let (found, solved) = subproblem.cheapest(
                    place,
                    &costs,
                    &self.left,
                    [cutoff, LEAST_REDUCED_GAIN],
                    &mut work.within(self.ticks),
                );
                proved.push(block.gain - solved.bound + 1e-12 * (1.0 + solved.bound.abs()));
                estimated.push(block.gain - found.last().map_or(cutoff, cost));
                for pattern in found {
                    if round == 0
                        || subproblem.gain(&pattern) + dot(&duals, &self.master.column(&pattern)) > LEAST_REDUCED_GAIN
                    {
                        self.add(pattern, work);
                    }
                }
            }
            let lagrangian =
                |gains: &[f64]| worth(&prices, &subproblem.units) + best_counts(&segments, gains, subproblem.total);
            bound = bound.min(lagrangian(&proved));
            if lagrangian(&estimated) < best_estimate {
                (best_estimate, centre) = (lagrangian(&estimated), prices);
            }
            misses = if self.known.len() > known { misses.saturating_sub(1) } else { misses + 1 };
        }
        self.solve(work);
        bound
    }

    /// Fixes the whole part of every pattern's count, or else rounds a large fraction up, and prices again.
    fn dive(&mut self, work: &mut Work) -> Vec<Pattern> {
        let (subproblem, mut plan) = (self.subproblem, Vec::new());
        let mut room: Vec<f64> = subproblem.blocks.iter().map(|block| block.quota.most).collect();
        loop {
            let unfixed = |variable: usize| self.simplex.value(variable) - self.simplex.bounds(variable).0;
            let used = self.master.variables().filter(|&(variable, _)| unfixed(variable) > 1e-6);
            let mut used: Vec<(f64, f64, usize, Pattern)> = used
                .map(|(variable, pattern)| {
                    (unfixed(variable), unfixed(variable) + 0.3 * work.random.fraction(), variable, pattern.clone())
                })
                .collect();
            used.sort_by(|a, b| b.1.total_cmp(&a.1));
            let (has_whole, before) = (used.iter().any(|(count, ..)| *count > 1.0 - 1e-6), plan.len());
            for (count, _, variable, pattern) in used {
                let Some(block) = subproblem.block_of(&pattern) else { continue };
                let wanted = if has_whole { (count + 1e-6).floor() } else { f64::from(plan.len() == before) };
                let copies = wanted
                    .min(self.master.copies(&pattern, &self.left))
                    .min(room[block])
                    .min(subproblem.total - plan.len() as f64);
                subproblem.amounts(&pattern).for_each(|(item, units)| self.left[item] -= copies * units);
                let (low, high) = self.simplex.bounds(variable);
                self.simplex.set_bounds(variable, low + copies, high);
                room[block] -= copies;
                plan.extend(vec![pattern; copies as usize]);
            }
            let mut is_stuck = plan.len() == before;
            for (variable, pattern) in self.master.variables() {
                let (low, high) = self.simplex.bounds(variable);
                if low < high && self.master.copies(pattern, &self.left) == 0.0 {
                    self.simplex.set_bounds(variable, low, low);
                    is_stuck = false;
                }
            }
            work.spend(300 * self.known.len());
            if is_stuck {
                return plan;
            }
            let duals = self.solve(work);
            self.converge(self.master.prices(&duals), ROUNDS[1], work);
        }
    }
}
