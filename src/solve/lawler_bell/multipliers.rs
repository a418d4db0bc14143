//! Finds the row multipliers that make the rules bite hardest, by letting a block's pigs be divided.
//!
//! That is a linear program with few rows, solved here by the dual simplex method with long steps. The LP crates either
//! give no duals or take far longer to set up than a search can spend on a block. Its answer only steers: `sift`
//! checks.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{block::Block, program::BlendProgram, search::Watch, sift::Prices};

const FEASIBLE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-9;
/// Added to the scaled costs to break their ties, on which the method would stall.
const JITTER: f64 = 1e-9;

pub struct Relaxation {
    pub prices: Prices,
    /// The pigs that it uses.
    pub portions: Vec<Portion>,
}

pub struct Portion {
    pub pig: usize,
    /// Up to one.
    pub amount: f64,
}

pub fn relax(program: &BlendProgram, block: &Block, watch: &mut dyn Watch) -> Relaxation {
    let mut simplex = Simplex::new(program, block);
    let (pigs, size) = (simplex.pigs.len(), simplex.basis.len());
    watch.spend((2000 + pigs * (12 + 2 * program.spreads.len())) as u64);
    for _ in 0..20 + 4 * size {
        let Some((leaving, excess)) = simplex.most_infeasible() else { break };
        if !simplex.pivot(leaving, excess) {
            let ray: Vec<f64> = simplex.inverse[leaving].iter().map(|figure| figure * excess.signum()).collect();
            return Relaxation { prices: prices(program, &ray, None), portions: simplex.portions() };
        }
        if !watch.spend((300 + 12 * pigs + 2 * size * size) as u64) {
            break;
        }
    }
    let cost_unit = program.objective.map(|_| program.cost_range);
    Relaxation { prices: prices(program, &simplex.reduced[pigs..], cost_unit), portions: simplex.portions() }
}

/// Turns the duals of the scaled rows into multipliers of the real ones.
fn prices(program: &BlendProgram, duals: &[f64], cost_unit: Option<f64>) -> Prices {
    let multipliers = duals.iter().zip(&program.spreads).map(|(dual, spread)| dual * cost_unit.unwrap_or(1.0) / spread);
    let usable = multipliers.enumerate().filter(|&(_, multiplier)| 1e-150 < multiplier && multiplier < 1e150);
    Prices { with_cost: cost_unit.is_some(), multipliers: usable.collect() }
}

/// The variables are the pigs, then a surplus for each row. The equations are the rows, then a count for each group.
struct Simplex {
    pigs: Vec<usize>,
    groups: Vec<usize>,
    /// Scaled.
    rows: Vec<Vec<f64>>,
    /// The right-hand sides, less the pigs that are wholly in.
    targets: Vec<f64>,
    reduced: Vec<f64>,
    /// The way that each variable can move: 1 from nothing, −1 from a whole pig, and 0 in the basis.
    ways: Vec<f64>,
    basis: Vec<usize>,
    inverse: Vec<Vec<f64>>,
}

impl Simplex {
    /// Starts from each group's cheapest pigs, with the dearest of them in the basis.
    fn new(program: &BlendProgram, block: &Block) -> Self {
        let pigs: Vec<usize> = block.groups.iter().flat_map(|group| group.pigs.iter().copied()).collect();
        let groups = block.groups.iter().enumerate().flat_map(|(place, group)| group.pigs.iter().map(move |_| place));
        let scaled = program.table.rows.iter().zip(&program.spreads).map(|(row, spread)| (row, 1.0 / spread));
        let rows: Vec<Vec<f64>> =
            scaled.map(|(row, unit)| pigs.iter().map(|&pig| row.entries[pig] * unit).collect()).collect();
        let totals = program.table.totals(&block.fixed);
        let targets = totals.iter().zip(&program.spreads).map(|(total, spread)| -total / spread);
        let jitter = |pig: usize| JITTER * f64::from((pig as u32).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
        let costs = pigs.iter().map(|&pig| program.costs[pig] / program.cost_range + jitter(pig));
        let (count, size) = (pigs.len(), rows.len() + block.groups.len());
        let mut simplex = Self {
            groups: groups.collect(),
            targets: targets.chain(block.groups.iter().map(|group| group.take as f64)).collect(),
            reduced: costs.chain(rows.iter().map(|_| 0.0)).collect(),
            ways: [vec![1.0; count], vec![0.0; rows.len()]].concat(),
            basis: (count..count + rows.len()).collect(),
            inverse: vec![vec![0.0; size]; size],
            pigs,
            rows,
        };
        (0..simplex.rows.len()).for_each(|row| simplex.inverse[row][row] = -1.0);
        let mut start = 0;
        for group in &block.groups {
            simplex.start_group(start..start + group.pigs.len(), group.take);
            start += group.pigs.len();
        }
        simplex
    }

    fn start_group(&mut self, members: std::ops::Range<usize>, take: usize) {
        let mut order: Vec<usize> = members.clone().collect();
        let by_cost = |a: &usize, b: &usize| self.reduced[*a].total_cmp(&self.reduced[*b]).then(a.cmp(b));
        let (cheaper, &mut key, _) = order.select_nth_unstable_by(take - 1, by_cost);
        cheaper.sort();
        cheaper.iter().for_each(|&pig| self.flip(pig));
        let (equation, dual) = (self.basis.len(), self.reduced[key]);
        self.reduced[members].iter_mut().for_each(|reduced| *reduced -= dual);
        self.ways[key] = 0.0;
        self.basis.push(key);
        self.inverse[equation][equation] = 1.0;
        self.inverse.iter_mut().zip(&self.rows).for_each(|(line, row)| line[equation] = row[key]);
    }

    fn column(&self, variable: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.targets.len()];
        match self.groups.get(variable) {
            Some(group) => {
                column.iter_mut().zip(&self.rows).for_each(|(entry, row)| *entry = row[variable]);
                column[self.rows.len() + group] = 1.0;
            }
            None => column[variable - self.pigs.len()] = -1.0,
        }
        column
    }

    /// Moves a pig from wholly out to wholly in, or back.
    fn flip(&mut self, pig: usize) {
        let way = self.ways[pig];
        self.targets.iter_mut().zip(&self.rows).for_each(|(target, row)| *target -= way * row[pig]);
        self.targets[self.rows.len() + self.groups[pig]] -= way;
        self.ways[pig] = -way;
    }

    /// The place in the basis whose variable is furthest outside its bounds, by steepest edge, and how far.
    fn most_infeasible(&self) -> Option<(usize, f64)> {
        let mut worst = (0.0, None);
        for (place, line) in self.inverse.iter().enumerate() {
            let value = dot(line, &self.targets);
            let excess = if value > 1.0 && self.basis[place] < self.pigs.len() { value - 1.0 } else { value.min(0.0) };
            if excess.abs() > FEASIBLE && excess * excess / dot(line, line) > worst.0 {
                worst = (excess * excess / dot(line, line), Some((place, excess)));
            }
        }
        worst.1
    }

    /// False when nothing can mend the leaving variable, so that the block seems to be infeasible.
    fn pivot(&mut self, leaving: usize, excess: f64) -> bool {
        let slopes = self.slopes(leaving, excess.signum());
        let Some(entering) = self.long_step(&slopes, excess.abs()) else { return false };
        let step = self.reduced[entering] / slopes[entering];
        self.reduced.iter_mut().zip(&slopes).for_each(|(reduced, slope)| *reduced -= step * slope);
        if self.ways[entering] < 0.0 {
            self.flip(entering);
        }
        self.ways[entering] = 0.0;
        self.reduced[entering] = 0.0;
        let left = std::mem::replace(&mut self.basis[leaving], entering);
        self.ways[left] = 1.0;
        if excess > 0.0 {
            self.flip(left);
        }
        let column = self.column(entering);
        let pivot = dot(&self.inverse[leaving], &column);
        let line: Vec<f64> = self.inverse[leaving].iter().map(|figure| figure / pivot).collect();
        for other in &mut self.inverse {
            let factor = dot(other, &column);
            other.iter_mut().zip(&line).for_each(|(figure, pivot)| *figure -= factor * pivot);
        }
        self.inverse[leaving] = line;
        true
    }

    /// How fast each reduced cost falls as the duals move to mend the leaving variable.
    fn slopes(&self, leaving: usize, sign: f64) -> Vec<f64> {
        let (of_rows, of_groups) = self.inverse[leaving].split_at(self.rows.len());
        let of_pigs = self.groups.iter().map(|&group| sign * of_groups[group]);
        let mut slopes: Vec<f64> = of_pigs.chain(of_rows.iter().map(|figure| -sign * figure)).collect();
        for (row, figure) in self.rows.iter().zip(of_rows).filter(|(_, figure)| figure.abs() > 1e-13) {
            slopes.iter_mut().zip(row).for_each(|(slope, entry)| *slope += sign * figure * entry);
        }
        slopes
    }

    /// Flips whole pigs, the cheapest first, until a part of one mends the rest. That one enters the basis.
    fn long_step(&mut self, slopes: &[f64], mut excess: f64) -> Option<usize> {
        let movable = (0..slopes.len()).filter(|&variable| slopes[variable] * self.ways[variable] > LEAST_PIVOT);
        // Floats above zero sort as their bits do.
        let ratio = |variable: usize| (self.reduced[variable] / slopes[variable]).max(f64::MIN_POSITIVE).to_bits();
        let mut queue: BinaryHeap<_> = movable.map(|variable| Reverse((ratio(variable), variable))).collect();
        while let Some(Reverse((_, variable))) = queue.pop() {
            excess -= slopes[variable].abs();
            if excess <= FEASIBLE || variable >= self.pigs.len() {
                return Some(variable);
            }
            self.flip(variable);
        }
        None
    }

    fn portions(&self) -> Vec<Portion> {
        let whole = (0..self.pigs.len()).filter(|&pig| self.ways[pig] < 0.0).map(|pig| (pig, 1.0));
        let basic = self.basis.iter().zip(&self.inverse).map(|(&variable, line)| (variable, dot(line, &self.targets)));
        let used = whole.chain(basic).filter(|&(variable, amount)| variable < self.pigs.len() && amount > 1e-7);
        used.map(|(pig, amount)| Portion { pig: self.pigs[pig], amount: amount.min(1.0) }).collect()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
