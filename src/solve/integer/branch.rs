//! Branch and bound: best first, with a plunge from each node that it takes up.

use std::{cmp::Ordering, collections::BinaryHeap};

use super::{
    Ending, Program, Simplex, Spend,
    pseudocosts::{Branch, Pseudocosts},
};

/// Each open node keeps its tableau. Past 32 MB of them the search goes depth first.
const MOST_OPEN_CELLS: usize = 4_000_000;
const INTEGRALITY_TOLERANCE: f64 = 1e-6;

/// Looks for whole values that cost at most `cutoff`.
pub struct Search<'a> {
    pub program: &'a Program,
    pub cutoff: f64,
    /// Each solution lowers the cutoff to its cost less this.
    pub gap: f64,
    /// Hears of each solution, and may refuse it, as an exact check does.
    pub accept: &'a mut dyn FnMut(&[f64]) -> bool,
}

#[derive(Clone, Debug)]
pub struct Solved {
    pub best: Option<Vec<f64>>,
    /// Proved: every solution that would be accepted, but `best`, costs at least this.
    pub bound: f64,
    /// Proved: nothing beats `best` by the gap; or, with no `best`, nothing is within the cutoff.
    pub is_complete: bool,
}

struct Node {
    bound: f64,
    number: usize,
    simplex: Simplex,
    /// None at the root.
    branch: Option<Branch>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

/// What passes from one node to the next: memory to use again, and what the search has learnt.
#[derive(Default)]
struct Scratch {
    multipliers: Vec<(usize, f64)>,
    reduced_costs: Vec<f64>,
    simplices: Vec<Simplex>,
    pseudocosts: Pseudocosts,
}

/// Values up to `at` go to one child, and the rest to the other.
struct Split {
    variable: usize,
    at: f64,
    down_first: bool,
}

impl Search<'_> {
    pub fn run(self, spend: Spend) -> Solved {
        let root = Simplex::new(self.program);
        self.run_from(root, spend)
    }

    /// `root` is of this program, and may have narrower bounds.
    pub fn run_from(mut self, root: Simplex, spend: Spend) -> Solved {
        let (cells, mut scratch, mut best) = (root.cells(), Scratch::default(), None);
        let (mut open, mut stack) = (BinaryHeap::<Node>::new(), Vec::new());
        stack.push(Node { bound: f64::NEG_INFINITY, number: 0, simplex: root, branch: None });
        let (mut goes_on, mut number) = (true, 0);
        while goes_on && let Some(mut node) = stack.pop().or_else(|| open.pop()) {
            let mut ticks = 10;
            let split = if node.bound > self.cutoff {
                None
            } else {
                self.visit(&mut node, &mut best, &mut scratch, &mut ticks)
            };
            if let Some(Split { variable, at, down_first }) = split {
                let mut simplex = scratch.simplices.pop().unwrap_or_default();
                simplex.copy(&node.simplex);
                let ((low, high), fraction) = (simplex.bounds(variable), simplex.value(variable) - at);
                let branch =
                    |is_up| Branch { variable, is_up, distance: if is_up { 1.0 - fraction } else { fraction } };
                node.branch = Some(branch(!down_first));
                let [first, second] =
                    if down_first { [(low, at), (at + 1.0, high)] } else { [(at + 1.0, high), (low, at)] };
                node.simplex.set_bounds(variable, first.0, first.1);
                simplex.set_bounds(variable, second.0, second.1);
                number += 1;
                let sibling = Node { bound: node.bound, number, simplex, branch: Some(branch(down_first)) };
                if open.len() * cells < MOST_OPEN_CELLS {
                    open.push(sibling)
                } else {
                    stack.push(sibling)
                }
                stack.push(node);
                ticks += 100 + cells / 2;
            } else {
                scratch.simplices.push(node.simplex);
            }
            goes_on = spend(ticks) && stack.len() * cells < 2 * MOST_OPEN_CELLS + cells;
        }
        let least = open.iter().chain(&stack).map(|node| node.bound).fold(f64::INFINITY, f64::min);
        Solved { best, bound: least.min(self.cutoff), is_complete: least > self.cutoff || least == f64::INFINITY }
    }

    /// None when the node is closed.
    fn visit(
        &mut self,
        Node { bound, simplex, branch, .. }: &mut Node,
        best: &mut Option<Vec<f64>>,
        scratch: &mut Scratch,
        ticks: &mut usize,
    ) -> Option<Split> {
        let program = self.program;
        let (mut ending, mut lagrangian) = self.relax(simplex, self.cutoff, scratch, ticks);
        if ending == Ending::Cutoff && lagrangian <= self.cutoff {
            (ending, lagrangian) = self.relax(simplex, f64::INFINITY, scratch, ticks);
        }
        if let Some(branch) = *branch {
            scratch.pseudocosts.record(branch, lagrangian.min(self.cutoff) - *bound);
        }
        *bound = bound.max(lagrangian);
        if *bound > self.cutoff || *bound == f64::INFINITY {
            return None;
        }
        let fractional = fractional_split(simplex, &scratch.pseudocosts).filter(|_| ending == Ending::Optimal);
        if fractional.is_none() {
            let whole = |variable| {
                let (low, high) = simplex.bounds(variable);
                simplex.value(variable).round().max(low).min(high)
            };
            let values: Vec<f64> = (0..program.columns()).map(whole).collect();
            let cost = program.cost(&values);
            *ticks += program.cells();
            if cost <= self.cutoff && program.is_met_by(&values) && (self.accept)(&values) {
                // Strictly below, so that a gap of zero cannot find the same solution for ever.
                (self.cutoff, *best) = ((cost - self.gap).min(cost.next_down()), Some(values));
            }
            if *bound > self.cutoff {
                return None;
            }
        }
        fix_by_reduced_cost(simplex, &scratch.reduced_costs, self.cutoff - lagrangian, fractional.as_ref());
        fractional.or_else(|| any_split(simplex, program))
    }

    /// Solves a node's linear program, and gives a proved bound.
    fn relax(&self, simplex: &mut Simplex, cutoff: f64, scratch: &mut Scratch, ticks: &mut usize) -> (Ending, f64) {
        let (Scratch { multipliers, reduced_costs, .. }, program) = (scratch, self.program);
        let (ending, took) = simplex.solve(cutoff);
        *ticks += took + 40 + program.cells() / 2;
        let bounds = |variable| simplex.bounds(variable);
        if let Ending::Infeasible(row) = ending {
            multipliers.clear();
            multipliers.extend(simplex.ray(row));
            if program.lagrangian(multipliers, 0.0, bounds, reduced_costs) > 0.0 {
                return (ending, f64::INFINITY);
            }
        }
        multipliers.clear();
        multipliers.extend((0..program.rows()).map(|row| (row, simplex.dual(row))).filter(|&(_, dual)| dual > 0.0));
        let bound = program.lagrangian(multipliers, 1.0, bounds, reduced_costs);
        (ending, if bound.is_finite() { bound } else { f64::NEG_INFINITY })
    }
}

/// Coarse variables are favoured, because the fine ones can make up for their rounding. Those with no pseudocost go
/// first, the most fractional ahead, and so get one.
fn fractional_split(simplex: &Simplex, pseudocosts: &Pseudocosts) -> Option<Split> {
    let distance = |value: f64| (value - value.round()).abs();
    let candidates = simplex.basis().filter(|&(variable, value, _)| {
        let (low, high) = simplex.bounds(variable);
        distance(value) > INTEGRALITY_TOLERANCE && value > low && value < high
    });
    let ranked = candidates.map(|(variable, value, size)| {
        let score = pseudocosts.score(variable, value - value.floor());
        ((score.is_none(), size * score.unwrap_or(distance(value))), variable, value)
    });
    let (_, variable, value) = ranked.max_by(|(a, ..), (b, ..)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    Some(Split { variable, at: value.floor(), down_first: value - value.floor() < 0.5 })
}

/// For a node that rounding has left undecided. None when it is a single point, which has then been tried.
fn any_split(simplex: &Simplex, program: &Program) -> Option<Split> {
    let mut variables = simplex.basis().map(|(variable, ..)| variable).chain(0..program.columns());
    variables.find_map(|variable| {
        let ((low, high), value) = (simplex.bounds(variable), simplex.value(variable).round());
        (low < high).then(|| Split { variable, at: value.max(low).min(high - 1.0), down_first: value >= high })
    })
}

/// Narrows each variable to the values that would not by themselves use up the `room` below the cutoff. Only while
/// there is a split to come, since a narrowed node may be a point that has not been tried.
fn fix_by_reduced_cost(simplex: &mut Simplex, reduced_costs: &[f64], room: f64, split: Option<&Split>) {
    let Some(split) = split else { return };
    for (variable, reduced) in reduced_costs.iter().enumerate() {
        let (low, high) = simplex.bounds(variable);
        if reduced.abs() * (high - low) > room && variable != split.variable {
            let reach = (room / reduced.abs() * (1.0 + 1e-9) + 1e-6).floor().min(high - low);
            let (low, high) = if *reduced > 0.0 { (low, low + reach) } else { (high - reach, high) };
            simplex.set_bounds(variable, low, high);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Small whole entries, so that ties, equalities and infeasible programs are common.
    fn drawn(random: &mut Random) -> Program {
        let rows = 1 + random.below(5);
        let figure = |random: &mut Random| random.below(9) as f64 - 4.0;
        let mut program = Program::new((0..rows).map(|_| figure(random) + 1e-10).collect());
        for _ in 0..1 + random.below(5) {
            let column: Vec<f64> = (0..rows).map(|_| figure(random)).collect();
            program.push(&column, figure(random), random.below(5) as f64);
        }
        program
    }

    fn points(program: &Program) -> Vec<Vec<f64>> {
        program.most.iter().fold(vec![Vec::new()], |points, &most| {
            let longer = |point: &Vec<f64>| {
                (0..=most as u32).map(|value| [point, &[value.into()][..]].concat()).collect::<Vec<_>>()
            };
            points.iter().flat_map(longer).collect()
        })
    }

    #[test]
    fn finds_what_brute_force_finds_even_when_some_solutions_are_refused() {
        for seed in 0..3000 {
            let program = drawn(&mut Random::new(seed));
            let mut accept = |values: &[f64]| seed % 2 == 0 || values.iter().sum::<f64>() % 3.0 != 0.0;
            let allowed = points(&program).into_iter().filter(|point| program.is_met_by(point) && accept(point));
            let least = allowed.map(|point| program.cost(&point)).min_by(f64::total_cmp);
            let search = Search { program: &program, cutoff: f64::INFINITY, gap: 0.5, accept: &mut accept };
            let solved = search.run(&mut |_| true);
            assert!(solved.is_complete, "seed {seed}");
            assert_eq!(solved.best.map(|best| program.cost(&best)), least, "seed {seed}");
        }
    }

    #[test]
    fn a_search_that_is_cut_short_still_gives_a_true_bound() {
        for seed in 0..1000 {
            let program = drawn(&mut Random::new(seed));
            let search = Search { program: &program, cutoff: f64::INFINITY, gap: 0.5, accept: &mut |_| true };
            let Solved { best, bound, .. } = search.run(&mut |_| false);
            let mut others = points(&program).into_iter().filter(|point| Some(point) != best.as_ref());
            assert!(others.all(|point| !program.is_met_by(&point) || program.cost(&point) >= bound), "seed {seed}");
        }
    }

    #[test]
    fn a_warm_start_reaches_the_optimum_of_a_cold_one() {
        for seed in 0..1000 {
            let random = &mut Random::new(seed);
            let mut program = drawn(random);
            let mut warm = Simplex::new(&program);
            warm.solve(f64::INFINITY);
            let changes: Vec<f64> = program.constants.iter().map(|_| random.fraction() - 0.5).collect();
            warm.shift(&changes);
            crate::solve::integer::add_scaled(&mut program.constants, 1.0, &changes);
            warm.push(&changes, -0.25, 3.0);
            program.push(&changes, -0.25, 3.0);
            let mut cold = Simplex::new(&program);
            let solved = |simplex: &mut Simplex| simplex.solve(f64::INFINITY).0 == Ending::Optimal;
            let is_feasible = solved(&mut cold);
            assert_eq!(solved(&mut warm), is_feasible, "seed {seed}");
            assert!(!is_feasible || (warm.objective() - cold.objective()).abs() < 1e-7, "seed {seed}");
        }
    }
}
