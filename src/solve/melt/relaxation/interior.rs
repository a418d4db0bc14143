//! Mehrotra's predictor-corrector method for a linear program with generalised upper bounds.
//!
//! Each group's variables share one stock. Eliminating the groups leaves normal equations with one unknown for each
//! row, so a step costs the same for each of thousands of pigs. Every iterate is dual feasible, so a solve that is cut
//! short still gives a bound.

use std::ops::Range;

use crate::solve::{
    integer::{add_scaled, dot},
    planner::Work,
};

const MOST_ITERATIONS: usize = 80;
/// How far a step goes toward the boundary. Thousands of pigs nearly tie, and a bolder step leaves the central path.
const DAMPING: f64 = 0.9;
/// Up to so many of Gondzio's correctors are tried while a step is shorter than this.
const CORRECTORS: usize = 2;
const GOOD_STEP: f64 = 0.6;
/// The first slacks, in multiples of the most that a row is short. From a nearer start the steps stay short.
const START: f64 = 10.0;

/// Its entries are in consecutive rows.
#[derive(Clone, Copy, Default)]
pub struct Column<'a> {
    pub first_row: usize,
    pub entries: &'a [f64],
    pub gain: f64,
}

/// Most gain, with each row's entries and constant coming to zero or more, and each group's variables to its size.
#[derive(Default)]
pub struct Grouped<'a> {
    pub constants: Vec<f64>,
    pub columns: Vec<Column<'a>>,
    groups: Vec<(Range<usize>, f64)>,
}

pub struct Solution {
    /// For each column.
    pub values: Vec<f64>,
    /// For each row.
    pub multipliers: Vec<f64>,
}

/// For each column and then each row's slack: a value and a reduced cost, or changes to them.
#[derive(Clone)]
struct Point {
    primal: Vec<f64>,
    dual: Vec<f64>,
}

impl Column<'_> {
    fn rows(&self) -> Range<usize> {
        self.first_row..self.first_row + self.entries.len()
    }
}

impl<'a> Grouped<'a> {
    /// The columns must come in the order of their rows. What they leave of the size is idle, in a last column.
    pub fn push(&mut self, columns: impl Iterator<Item = Column<'a>>, size: f64) {
        let first = self.columns.len();
        self.columns.extend(columns.chain([Column::default()]));
        self.groups.push((first..self.columns.len(), size));
    }

    /// Stops when the duality gap is below `tolerance`.
    pub fn solve(&self, tolerance: f64, work: &mut Work) -> Solution {
        let (rows, mut point) = (self.constants.len(), self.start());
        let entries: usize = self.columns.iter().map(|column| column.entries.len()).sum();
        let ticks_to_solve = 4 * entries + 30 * self.columns.len();
        let ticks = 2 * ticks_to_solve + entries * (4 + rows / 5) + rows * rows * (rows / 12 + 6);
        for _ in 0..MOST_ITERATIONS {
            let (gap, residuals) = (dot(&point.primal, &point.dual), self.residuals(&point.primal));
            let infeasibility: f64 =
                residuals.iter().zip(&point.dual[self.columns.len()..]).map(|(r, dual)| r.abs() * dual).sum();
            if gap + infeasibility < tolerance || gap < 1e-3 * tolerance {
                break;
            }
            let ratios: Vec<f64> = point.primal.iter().zip(&point.dual).map(|(primal, dual)| primal / dual).collect();
            let factor = cholesky(self.normal_matrix(&ratios), rows);
            let mut shifts: Vec<f64> = point.primal.iter().map(|primal| -primal).collect();
            let predictor = self.direction(&factor, &ratios, &residuals, &shifts);
            let predicted = point.moved(&predictor, 1.0);
            let shrinkage = dot(&predicted.primal, &predicted.dual) / gap;
            let target = (shrinkage * shrinkage * shrinkage).min(1.0) * gap / shifts.len() as f64;
            for (place, shift) in shifts.iter_mut().enumerate() {
                *shift += (target - predictor.primal[place] * predictor.dual[place]) / point.dual[place];
            }
            let mut direction = self.direction(&factor, &ratios, &residuals, &shifts);
            for _ in 0..CORRECTORS {
                let steps = point.steps(&direction, 1.0);
                if steps[0].min(steps[1]) > GOOD_STEP || !work.spend(ticks_to_solve) {
                    break;
                }
                point.recentre(&direction, steps, target, &mut shifts);
                let corrected = self.direction(&factor, &ratios, &residuals, &shifts);
                if point.steps(&corrected, 1.0).iter().sum::<f64>() < 1.05 * (steps[0] + steps[1]) {
                    break;
                }
                direction = corrected;
            }
            let next = point.moved(&direction, DAMPING);
            // Near the end, rounding may make a step worse than none.
            let has_slipped = gap < 1e3 * tolerance && dot(&next.primal, &next.dual) > gap;
            if has_slipped || !next.primal.iter().chain(&next.dual).all(|&figure| figure > 0.0 && figure.is_finite()) {
                break;
            }
            point = next;
            if !work.spend(ticks) {
                break;
            }
        }
        point.primal.truncate(self.columns.len());
        Solution { values: point.primal, multipliers: point.dual.split_off(self.columns.len()) }
    }

    /// Near the central path, and far enough out that no row is short by more than its slack.
    fn start(&self) -> Point {
        let (rows, mut primal, mut dual) = (self.constants.len(), Vec::new(), Vec::new());
        let even = self.groups.iter().flat_map(|(columns, size)| columns.clone().map(|_| *size / columns.len() as f64));
        let even: Vec<f64> = even.chain(vec![0.0; rows]).collect();
        let product = self.residuals(&even).iter().fold(1.0, |most: f64, residual| most.max(START * residual.abs()));
        for (columns, size) in &self.groups {
            let gains =
                || self.columns[columns.clone()].iter().map(|column| column.gain + column.entries.iter().sum::<f64>());
            let price = gains().fold(0.0, f64::max) + product * columns.len() as f64 / size;
            dual.extend(gains().map(|gain| price - gain));
            let sum: f64 = dual[columns.clone()].iter().map(|dual| 1.0 / dual).sum();
            primal.extend(dual[columns.clone()].iter().map(|dual| size / (sum * dual)));
        }
        primal.extend(vec![product; rows]);
        dual.extend(vec![1.0; rows]);
        Point { primal, dual }
    }

    /// What each row's total lacks of its slack.
    fn residuals(&self, primal: &[f64]) -> Vec<f64> {
        let slacks = &primal[self.columns.len()..];
        let mut residuals: Vec<f64> =
            slacks.iter().zip(&self.constants).map(|(slack, constant)| slack - constant).collect();
        for (column, value) in self.columns.iter().zip(primal) {
            add_scaled(&mut residuals[column.rows()], -value, column.entries);
        }
        residuals
    }

    /// The lower triangle of the Schur complement, a row at a time.
    fn normal_matrix(&self, ratios: &[f64]) -> Vec<f64> {
        let rows = self.constants.len();
        let (mut matrix, mut partners) = (vec![0.0; rows * rows], vec![0.0; rows]);
        for (group, _) in &self.groups {
            let (columns, ratios) = (&self.columns[group.clone()], &ratios[group.clone()]);
            let (sum, first_row) = (ratios.iter().sum::<f64>(), columns[0].first_row);
            partners.fill(0.0);
            for (place, (column, ratio)) in columns.iter().zip(ratios).enumerate() {
                // Added up afresh: taking one ratio from the sum would lose all the digits of the rest.
                let others: f64 = ratios[..place].iter().chain(&ratios[place + 1..]).sum();
                let fill = |partners: &mut [f64], factor: f64| {
                    partners[column.rows()]
                        .iter_mut()
                        .zip(column.entries)
                        .for_each(|(partner, entry)| *partner = factor * entry);
                };
                fill(&mut partners, others / sum);
                for (row, &entry) in column.rows().zip(column.entries).filter(|(_, entry)| **entry != 0.0) {
                    add_scaled(&mut matrix[row * rows..][first_row..=row], ratio * entry, &partners[first_row..=row]);
                }
                fill(&mut partners, -ratio / sum);
            }
        }
        ratios[self.columns.len()..].iter().enumerate().for_each(|(row, ratio)| matrix[row * (rows + 1)] += ratio);
        matrix
    }

    /// Newton's direction. `shifts` are the primal changes that would centre the point if the duals stood still.
    fn direction(&self, factor: &[f64], ratios: &[f64], residuals: &[f64], shifts: &[f64]) -> Point {
        let sum = |figures: &[f64], group: &Range<usize>| figures[group.clone()].iter().sum::<f64>();
        let mut multipliers: Vec<f64> =
            residuals.iter().zip(&shifts[self.columns.len()..]).map(|(a, b)| a + b).collect();
        for (group, _) in &self.groups {
            let price = sum(shifts, group) / sum(ratios, group);
            for (place, column) in group.clone().map(|place| (place, &self.columns[place])) {
                add_scaled(&mut multipliers[column.rows()], ratios[place] * price - shifts[place], column.entries);
            }
        }
        substitute(factor, &mut multipliers);
        let mut dual: Vec<f64> =
            self.columns.iter().map(|column| -dot(column.entries, &multipliers[column.rows()])).collect();
        for (group, _) in &self.groups {
            let price = (sum(shifts, group) - dot(&ratios[group.clone()], &dual[group.clone()])) / sum(ratios, group);
            dual[group.clone()].iter_mut().for_each(|change| *change += price);
        }
        dual.extend(multipliers);
        let mut primal: Vec<f64> =
            shifts.iter().zip(ratios).zip(&dual).map(|((shift, ratio), dual)| shift - ratio * dual).collect();
        // The largest ratio would magnify rounding, so its column takes what the others leave.
        for (group, _) in &self.groups {
            let key =
                group.clone().fold(group.start, |key, place| if ratios[place] > ratios[key] { place } else { key });
            primal[key] = 0.0;
            primal[key] = -sum(&primal, group);
            dual[key] = (shifts[key] - primal[key]) / ratios[key];
        }
        Point { primal, dual }
    }
}

impl Point {
    /// How far the primal and the dual can each go, up to a full step.
    fn steps(&self, direction: &Self, damping: f64) -> [f64; 2] {
        let step = |from: &[f64], changes: &[f64]| {
            damping
                / from.iter().zip(changes).fold(damping, |steepest, (from, change)| {
                    if -change > steepest * from { -change / from } else { steepest }
                })
        };
        [step(&self.primal, &direction.primal), step(&self.dual, &direction.dual)]
    }

    fn moved(&self, direction: &Self, damping: f64) -> Self {
        let (mut moved, [primal, dual]) = (self.clone(), self.steps(direction, damping));
        add_scaled(&mut moved.primal, primal, &direction.primal);
        add_scaled(&mut moved.dual, dual, &direction.dual);
        moved
    }

    /// Gondzio's corrector: pulls toward the target only those products that a longer step would take far from it.
    fn recentre(&self, direction: &Self, steps: [f64; 2], target: f64, shifts: &mut [f64]) {
        let [primal, dual] = steps.map(|step| (1.5 * step + 0.2).min(1.0));
        for (place, shift) in shifts.iter_mut().enumerate() {
            let product = (self.primal[place] + primal * direction.primal[place])
                * (self.dual[place] + dual * direction.dual[place]);
            *shift += (product.max(0.1 * target).min(10.0 * target) - product).max(-10.0 * target) / self.dual[place];
        }
    }
}

/// A pivot that rounding has wiped out belongs to a dependent row, whose multiplier is then left as it is.
fn cholesky(mut matrix: Vec<f64>, size: usize) -> Vec<f64> {
    for row in 0..size {
        let (above, rest) = matrix.split_at_mut(row * size);
        for (column, earlier) in above.chunks_exact(size).enumerate() {
            rest[column] = (rest[column] - dot(&rest[..column], &earlier[..column])) / earlier[column];
        }
        let pivot = rest[row] - dot(&rest[..row], &rest[..row]);
        rest[row] = if pivot > 1e-15 * rest[row] { pivot.sqrt() } else { 1e64 };
    }
    matrix
}

fn substitute(factor: &[f64], vector: &mut [f64]) {
    let size = vector.len();
    for row in 0..size {
        vector[row] = (vector[row] - dot(&factor[row * size..][..row], &vector[..row])) / factor[row * (size + 1)];
    }
    for row in (0..size).rev() {
        vector[row] /= factor[row * (size + 1)];
        let solved = vector[row];
        add_scaled(&mut vector[..row], -solved, &factor[row * size..][..row]);
    }
}
