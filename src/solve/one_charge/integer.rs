//! Depth-first branch and bound for any whole point that meets some rows, on a bounded dual simplex method.
//!
//! Nothing is proved from the simplex method's word. A branch is dropped only when its Farkas multipliers, applied to
//! the rows as they were given, fail by more than rounding can explain.

use crate::solve::Meter;

/// Entries are at most 1, so a smaller pivot would lose most of a float's digits.
const SMALLEST_PIVOT: f64 = 1e-9;
/// A level so near to its bound counts as on it.
const LEEWAY: f64 = 1e-11;
/// A count so near to a whole number is tried as one.
const NEARLY_WHOLE: f64 = 1e-6;

/// Met when the constant, and each entry times its variable, come to zero or more.
pub struct Constraint {
    pub entries: Vec<f64>,
    pub constant: f64,
    /// More than rounding can have moved the total already.
    pub tolerance: f64,
}

pub struct IntegerProgram {
    /// The least and the most of each variable: whole, and not below zero. Branching takes the first variables first.
    pub ranges: Vec<[f64; 2]>,
    pub constraints: Vec<Constraint>,
}

/// Has the last word on a point that floats think feasible.
pub type Judge<'a> = &'a mut dyn FnMut(&[f64], &mut Meter) -> bool;

impl IntegerProgram {
    /// Goes on until `accepts` takes a point, or the meter passes `until`. True if every point has been ruled out.
    pub fn search(mut self, accepts: Judge, until: u64, meter: &mut Meter) -> bool {
        if self.ranges.iter().any(|[least, most]| least > most) {
            return true;
        }
        let mut tableau = Tableau::new(&self);
        // The ranges to put back, and the branches still to be searched, each with the trail's length at its start.
        let (mut trail, mut waiting) = (Vec::new(), Vec::new());
        while meter.ticks() < until && !meter.is_spent() {
            let relaxed = tableau.solve(&self.ranges, meter);
            let point = tableau.point(&self.ranges);
            let is_ruled_out = relaxed.as_ref().is_err_and(|multipliers| self.is_disproved_by(multipliers));
            let is_open = |&variable: &usize| self.ranges[variable][0] < self.ranges[variable][1];
            let is_divided = |&variable: &usize| (point[variable] - point[variable].round()).abs() > NEARLY_WHOLE;
            let divided = (0..point.len()).find(is_divided);
            if !is_ruled_out
                && divided.is_none()
                && accepts(&point.iter().map(|x| x.round()).collect::<Vec<_>>(), meter)
            {
                return false;
            }
            // A whole point that was refused leaves others in its branch, unless every variable is fixed.
            let (variable, range) = match divided.or_else(|| (0..point.len()).find(is_open)).filter(|_| !is_ruled_out) {
                Some(variable) => {
                    let [least, most] = self.ranges[variable];
                    let cut = point[variable].floor().min(most - 1.0);
                    let (below, above) = ([least, cut], [cut + 1.0, most]);
                    let (nearer, other) = if point[variable] - cut < 0.5 { (below, above) } else { (above, below) };
                    waiting.push((trail.len(), variable, other));
                    (variable, nearer)
                }
                None => {
                    let Some((depth, variable, range)) = waiting.pop() else { return true };
                    trail.drain(depth..).rev().for_each(|(variable, range)| self.ranges[variable] = range);
                    (variable, range)
                }
            };
            trail.push((variable, std::mem::replace(&mut self.ranges[variable], range)));
        }
        false
    }

    /// Whether the rows, added up at these multipliers, are below zero at every point of the ranges.
    fn is_disproved_by(&self, multipliers: &[f64]) -> bool {
        let rows = || self.constraints.iter().zip(multipliers).filter(|(_, multiplier)| **multiplier > 0.0);
        let mut best: f64 = rows().map(|(row, multiplier)| multiplier * (row.constant + 2.0 * row.tolerance)).sum();
        let mut size: f64 = rows().map(|(row, multiplier)| multiplier * row.constant.abs()).sum();
        for (variable, &[least, most]) in self.ranges.iter().enumerate() {
            let terms = rows().map(|(row, multiplier)| multiplier * row.entries[variable]);
            let (sum, magnitude) =
                terms.fold((0.0, 0.0), |(sum, magnitude), term| (sum + term, magnitude + term.abs()));
            best += sum * if sum > 0.0 { most } else { least };
            size += magnitude * most;
        }
        best < -size * (self.ranges.len() + self.constraints.len() + 64) as f64 * f64::EPSILON
    }
}

/// Each variable is scaled to run from 0 to 1, and each row to have no entry above 1. The rows' slacks come last.
struct Tableau {
    units: Vec<f64>,
    row_scales: Vec<f64>,
    /// Each has its right-hand side at the end.
    rows: Vec<Vec<f64>>,
    /// Of an objective that only breaks ties, without which the method would cycle.
    reduced_costs: Vec<f64>,
    basis: Vec<usize>,
    levels: Vec<f64>,
}

impl Tableau {
    fn new(program: &IntegerProgram) -> Self {
        let units: Vec<f64> = program.ranges.iter().map(|[_, most]| most.max(1.0)).collect();
        let (variables, slacks) = (units.len(), program.constraints.len());
        let (mut rows, mut row_scales) = (Vec::new(), Vec::new());
        for (place, constraint) in program.constraints.iter().enumerate() {
            let entries = || constraint.entries.iter().zip(&units).map(|(entry, unit)| entry * unit);
            let largest = entries().map(f64::abs).fold(0.0, f64::max);
            let scale = if largest > 0.0 { 1.0 / largest } else { 1.0 };
            let slack = (0..slacks).map(|other| f64::from(u8::from(other == place)));
            rows.push(
                entries().map(|entry| -entry * scale).chain(slack).chain([constraint.constant * scale]).collect(),
            );
            row_scales.push(scale);
        }
        // The fractional parts of multiples of the golden ratio never repeat.
        let costs = (0..variables).map(|variable| 1.0 + (variable as f64 * 0.618_033_988_749_895).fract());
        let reduced_costs = costs.chain(vec![0.0; slacks + 1]).collect();
        let (basis, levels) = ((variables..variables + slacks).collect(), vec![0.0; variables + slacks]);
        Self { units, row_scales, rows, reduced_costs, basis, levels }
    }

    fn bounds(&self, ranges: &[[f64; 2]], column: usize) -> [f64; 2] {
        ranges.get(column).map_or([0.0, f64::INFINITY], |range| range.map(|end| end / self.units[column]))
    }

    /// Starts from the last basis, which stays dual feasible when ranges change. If the rows cannot be met, it gives
    /// the multipliers that should show so; if it cannot tell, none.
    fn solve(&mut self, ranges: &[[f64; 2]], meter: &mut Meter) -> Result<(), Vec<f64>> {
        let columns = self.levels.len();
        for _ in 0..50 + 4 * columns {
            if !meter.spend((columns * (8 + self.rows.len())) as u64) {
                break;
            }
            self.set_levels(ranges);
            let violation = |&column: &usize| {
                let [least, most] = self.bounds(ranges, column);
                self.levels[column].clamp(least, most) - self.levels[column]
            };
            let worst = self.basis.iter().map(violation).enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((row, violation)) = worst.filter(|(_, violation)| violation.abs() > LEEWAY) else { return Ok(()) };
            let sign = violation.signum();
            let Some(column) = self.entering(ranges, row, sign) else {
                let of_slacks = self.rows[row][ranges.len()..].iter().zip(&self.row_scales);
                return Err(of_slacks.map(|(entry, scale)| sign * entry * scale).collect());
            };
            self.pivot(row, column);
        }
        Err(Vec::new())
    }

    /// A variable outside the basis lies at the bound that its reduced cost favours.
    fn set_levels(&mut self, ranges: &[[f64; 2]]) {
        for column in 0..self.levels.len() {
            self.levels[column] = self.bounds(ranges, column)[usize::from(self.is_at_most(column))];
        }
        self.basis.iter().for_each(|&column| self.levels[column] = 0.0);
        let raised: Vec<usize> = (0..ranges.len()).filter(|&column| self.levels[column] != 0.0).collect();
        for (row, &column) in self.rows.iter().zip(&self.basis) {
            let taken: f64 = raised.iter().map(|&other| row[other] * self.levels[other]).sum();
            self.levels[column] = row[row.len() - 1] - taken;
        }
    }

    fn is_at_most(&self, column: usize) -> bool {
        column < self.units.len() && self.reduced_costs[column] < 0.0
    }

    /// The dual ratio test, among the columns that can move a row's level the way of `sign`.
    fn entering(&self, ranges: &[[f64; 2]], row: usize, sign: f64) -> Option<usize> {
        let ratio = |column: usize| {
            let pull = sign * self.rows[row][column] * if self.is_at_most(column) { 1.0 } else { -1.0 };
            let is_free = column != self.basis[row] && ranges.get(column).is_none_or(|[least, most]| least < most);
            (is_free && pull > SMALLEST_PIVOT).then(|| (self.reduced_costs[column].abs() / pull, column))
        };
        (0..self.levels.len()).filter_map(ratio).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, column)| column)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut line = std::mem::take(&mut self.rows[row]);
        let pivot = line[column];
        line.iter_mut().for_each(|entry| *entry /= pivot);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()).chain([&mut self.reduced_costs]) {
            let factor = other[column];
            other.iter_mut().zip(&line).for_each(|(entry, of_line)| *entry -= factor * of_line);
        }
        (self.rows[row], self.basis[row]) = (line, column);
    }

    /// In the variables' own units, and inside their ranges.
    fn point(&self, ranges: &[[f64; 2]]) -> Vec<f64> {
        let levels = self.levels.iter().zip(&self.units).map(|(level, unit)| level * unit);
        levels.zip(ranges).map(|(level, &[least, most])| level.max(least).min(most)).collect()
    }
}
