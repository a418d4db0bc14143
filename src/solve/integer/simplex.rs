//! The dual simplex method with bound flipping, on a condensed tableau.
//!
//! Every variable has two bounds, so any basis can be made dual feasible and there is no first phase. A solve goes on
//! from the last basis after a change of constants or bounds, or a new column.

use super::{Program, Sensitivity, add_scaled};

/// In the units of a scaled row.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-9;
/// Ratios this close are a tie, which goes to the larger pivot (Harris).
const RATIO_TOLERANCE: f64 = 1e-9;
/// Breaks ties between reduced costs, which could cycle. Bounds are taken from the true costs.
const PERTURBATION: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    /// The objective passed the cutoff, and can only rise.
    Cutoff,
    /// This row of the tableau cannot be brought within its bounds.
    Infeasible(usize),
    Stalled,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Row(u32),
    Column(u32),
}

#[derive(Clone, Copy, Debug)]
struct Variable {
    value: f64,
    low: f64,
    high: f64,
    /// Its largest entry, which makes a step of one variable comparable with a step of another.
    size: f64,
    place: Place,
}

#[derive(Clone, Debug, Default)]
pub struct Simplex {
    /// The rows' slacks, then the program's variables.
    variables: Vec<Variable>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// How the basic variables move with each nonbasic one, a column at a time.
    tableau: Vec<f64>,
    reduced_costs: Vec<f64>,
    objective: f64,
    /// Scratch: the ratio test's candidates, and the pivot's column.
    ratios: Vec<(f64, usize)>,
    entering: Vec<f64>,
}

impl Simplex {
    pub fn new(program: &Program) -> Self {
        let mut simplex = Self::default();
        simplex.restart(program);
        simplex
    }

    /// Starts from the slack basis, in the memory that it has.
    pub fn restart(&mut self, program: &Program) {
        let slack =
            |(&value, row)| Variable { value, low: 0.0, high: f64::INFINITY, size: 1.0, place: Place::Row(row) };
        self.variables.clear();
        self.variables.extend(program.constants.iter().zip(0..).map(slack));
        self.basic.clear();
        self.basic.extend(0..program.rows());
        self.nonbasic.clear();
        self.tableau.clear();
        self.reduced_costs.clear();
        self.objective = 0.0;
        for variable in 0..program.columns() {
            self.push(program.column(variable), program.costs[variable], program.most[variable]);
        }
    }

    /// As `clone_from`, which the derived `Clone` would do with fresh memory.
    pub fn copy(&mut self, other: &Self) {
        self.variables.clone_from(&other.variables);
        self.basic.clone_from(&other.basic);
        self.nonbasic.clone_from(&other.nonbasic);
        self.tableau.clone_from(&other.tableau);
        self.reduced_costs.clone_from(&other.reduced_costs);
        self.objective = other.objective;
    }

    fn rows(&self) -> usize {
        self.basic.len()
    }

    pub fn cells(&self) -> usize {
        self.tableau.len() + 5 * self.variables.len()
    }

    /// Adds a variable.
    pub fn push(&mut self, entries: &[f64], cost: f64, most: f64) {
        let (rows, column) = (self.rows(), self.nonbasic.len());
        let size = entries.iter().fold(f64::MIN_POSITIVE, |size, entry| size.max(entry.abs()));
        let unlike = 1.0 + (column * 61 % 97) as f64 / 97.0;
        let mut reduced = cost + PERTURBATION * unlike * if cost == 0.0 { size } else { cost.abs() };
        self.tableau.resize((column + 1) * rows, 0.0);
        let (old, new) = self.tableau.split_at_mut(column * rows);
        for (slack, &entry) in self.variables.iter().zip(entries).filter(|(_, entry)| **entry != 0.0) {
            match slack.place {
                Place::Row(row) => new[row as usize] += entry,
                Place::Column(other) => {
                    add_scaled(new, -entry, &old[other as usize * rows..][..rows]);
                    reduced -= entry * self.reduced_costs[other as usize];
                }
            }
        }
        self.nonbasic.push(self.variables.len());
        self.variables.push(Variable { value: 0.0, low: 0.0, high: most, size, place: Place::Column(column as u32) });
        self.reduced_costs.push(reduced);
        if reduced < 0.0 {
            self.move_to(column, most);
        }
    }

    /// No higher than the optimum, and equal to it after [`Ending::Optimal`], but for rounding.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.variables[self.rows() + variable].value
    }

    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        let Variable { low, high, .. } = self.variables[self.rows() + variable];
        (low, high)
    }

    /// What one more of a row's constant would save.
    pub fn dual(&self, row: usize) -> f64 {
        match self.variables[row].place {
            Place::Row(_) => 0.0,
            Place::Column(column) => self.reduced_costs[column as usize].max(0.0),
        }
    }

    /// The basic variables, each with its value and its size.
    pub(super) fn basis(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let of_program = self.basic.iter().filter(|&&variable| variable >= self.rows());
        of_program.map(|&place| (place - self.rows(), self.variables[place].value, self.variables[place].size))
    }

    /// The multipliers of the program's rows that show a row of the tableau to be infeasible (Farkas).
    pub(super) fn ray(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let leaving = self.variables[self.basic[row]];
        let sign = if leaving.value < leaving.low { -1.0 } else { 1.0 };
        let multiplier = move |slack: usize| match self.variables[slack].place {
            Place::Row(other) => f64::from(other as usize == row),
            Place::Column(column) => sign * self.tableau[column as usize * self.rows() + row],
        };
        (0..self.rows()).map(move |slack| (slack, multiplier(slack))).filter(|&(_, multiplier)| multiplier > 0.0)
    }

    /// Adds to each row's constant.
    pub fn shift(&mut self, changes: &[f64]) {
        for (slack, &change) in changes.iter().enumerate() {
            if let Place::Column(column) = self.variables[slack].place {
                self.move_to(column as usize, -change);
            }
            self.variables[slack].value += change;
        }
    }

    /// Records how the optimum answers a `shift`. The basis must be optimal.
    pub fn sensitivity(&self, into: &mut Sensitivity) {
        let rows = self.rows();
        // A basic slack keeps its row's place, and the other basic variables take the places that are left.
        let tight = || (0..rows).filter_map(|slack| self.column_of(slack).map(|column| (slack, column)));
        let mut free = tight().map(|(slack, _)| slack);
        into.reset(self.objective, rows);
        into.places.extend(self.basic.iter().map(|&basic| if basic < rows { basic } else { free.next().unwrap_or(0) }));
        for (row, &basic) in self.basic.iter().enumerate() {
            let Variable { value, low, high, .. } = self.variables[basic];
            let mut penalties = [f64::INFINITY; 2];
            for ((&nonbasic, reduced), rates) in
                self.nonbasic.iter().zip(&self.reduced_costs).zip(self.tableau.chunks_exact(rows))
            {
                let Variable { value, low, high, .. } = self.variables[nonbasic];
                if rates[row] != 0.0 && low < high {
                    let penalty = &mut penalties[usize::from((value > low) == (rates[row] > 0.0))];
                    *penalty = penalty.min((reduced / rates[row]).abs());
                }
            }
            into.set_basic(row, [low - value, high - value], penalties);
        }
        tight().for_each(|(slack, column)| {
            into.push_tight(slack, self.reduced_costs[column], &self.tableau[column * rows..][..rows])
        });
    }

    fn column_of(&self, variable: usize) -> Option<usize> {
        match self.variables[variable].place {
            Place::Row(_) => None,
            Place::Column(column) => Some(column as usize),
        }
    }

    pub fn set_bounds(&mut self, variable: usize, low: f64, high: f64) {
        let rows = self.rows();
        let variable = &mut self.variables[rows + variable];
        (variable.low, variable.high) = (low, high);
        if let Place::Column(column) = variable.place {
            self.move_to(column as usize, if self.reduced_costs[column as usize] < 0.0 { high } else { low });
        }
    }

    fn move_to(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.variables[self.nonbasic[column]].value, value);
        if change != 0.0 {
            let rates = &self.tableau[column * self.basic.len()..];
            self.basic.iter().zip(rates).for_each(|(&basic, rate)| self.variables[basic].value += change * rate);
            self.objective += change * self.reduced_costs[column];
        }
    }

    /// Also gives the ticks that it took.
    pub fn solve(&mut self, cutoff: f64) -> (Ending, usize) {
        let (per_pivot, mut ticks) = (60 + self.tableau.len() / 3 + 4 * self.variables.len(), 2 * self.rows());
        for _ in 0..50 + 10 * self.rows() {
            if self.objective > cutoff {
                return (Ending::Cutoff, ticks);
            }
            let Some((row, bound)) = self.leaving() else { return (Ending::Optimal, ticks) };
            ticks += per_pivot;
            let Some(column) = self.ratio_test(row, bound) else { return (Ending::Infeasible(row), ticks) };
            self.pivot(row, column, bound);
        }
        (Ending::Stalled, ticks)
    }

    /// The row that is furthest outside its bounds, and the bound that it passes.
    fn leaving(&self) -> Option<(usize, f64)> {
        let (mut worst, mut leaving) = (FEASIBILITY_TOLERANCE, None);
        for (row, &basic) in self.basic.iter().enumerate() {
            let Variable { value, low, high, size, .. } = self.variables[basic];
            let bound = if value < low { low } else { high };
            let outside = size * if value < low { low - value } else { value - high };
            if outside > worst {
                (worst, leaving) = (outside, Some((row, bound)));
            }
        }
        leaving
    }

    /// The column to enter. Those that would cross their whole range first are flipped to their other bound.
    fn ratio_test(&mut self, row: usize, bound: f64) -> Option<usize> {
        let (rows, leaving) = (self.rows(), self.variables[self.basic[row]]);
        let (sign, mut missing) = ((bound - leaving.value).signum(), (bound - leaving.value).abs());
        let mut ratios = std::mem::take(&mut self.ratios);
        ratios.clear();
        for (column, &nonbasic) in self.nonbasic.iter().enumerate() {
            let variable = &self.variables[nonbasic];
            let direction = if variable.value > variable.low { -1.0 } else { 1.0 };
            let rate = sign * direction * self.tableau[column * rows + row];
            if rate * leaving.size > LEAST_PIVOT * variable.size && variable.low < variable.high {
                ratios.push(((direction * self.reduced_costs[column]).max(0.0) / rate, column));
            }
        }
        ratios.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let rate = |column: usize| self.tableau[column * rows + row].abs();
        let reach = |column: usize| {
            let variable = &self.variables[self.nonbasic[column]];
            rate(column) * (variable.high - variable.low)
        };
        let flips = ratios.iter().position(|&(_, column)| {
            missing -= reach(column);
            missing * leaving.size <= FEASIBILITY_TOLERANCE
        });
        let entering = flips.and_then(|flips| {
            let ties = ratios[flips..].iter().take_while(|tie| tie.0 <= ratios[flips].0 * (1.0 + RATIO_TOLERANCE));
            let pivot = |column: usize| rate(column) / self.variables[self.nonbasic[column]].size;
            ties.map(|&(_, column)| column).max_by(|&a, &b| pivot(a).total_cmp(&pivot(b)))
        });
        for &(_, column) in &ratios[..flips.unwrap_or(0)] {
            let Variable { value, low, high, .. } = self.variables[self.nonbasic[column]];
            self.move_to(column, if value > low { low } else { high });
        }
        self.ratios = ratios;
        entering
    }

    fn pivot(&mut self, row: usize, column: usize, bound: f64) {
        let (rows, leaving, entering) = (self.rows(), self.basic[row], self.nonbasic[column]);
        let inverse = 1.0 / self.tableau[column * rows + row];
        self.move_to(column, self.variables[entering].value + (bound - self.variables[leaving].value) * inverse);
        self.variables[leaving].value = bound;
        self.entering.clear();
        self.entering.extend(self.tableau[column * rows..][..rows].iter().map(|rate| rate * inverse));
        self.entering[row] = inverse;
        let reduced = self.reduced_costs[column] * inverse;
        for (rates, other) in self.tableau.chunks_exact_mut(rows).zip(&mut self.reduced_costs) {
            let factor = std::mem::take(&mut rates[row]);
            if factor != 0.0 {
                add_scaled(rates, -factor, &self.entering);
                *other -= factor * reduced;
            }
        }
        self.tableau[column * rows..][..rows].copy_from_slice(&self.entering);
        self.reduced_costs[column] = reduced;
        (self.basic[row], self.nonbasic[column]) = (entering, leaving);
        self.variables[entering].place = Place::Row(row as u32);
        self.variables[leaving].place = Place::Column(column as u32);
    }
}
