//! A revised primal simplex method for small programs that are solved again after each few new columns.
//!
//! It maximises over `x ≥ 0` with every row at or under a limit of zero or more, so the slack basis is feasible and there
//! is no first phase. It has a dense inverse, steepest-edge pricing (Goldfarb and Reid), Harris's ratio test, and
//! perturbed limits against degeneracy. Nothing is proved from its word.

use super::{
    vectors::{add_multiple, dot},
    work::Work,
};

/// Entries are about 1, so a smaller pivot would lose half of a float's digits.
const SMALLEST_PIVOT: f64 = 1e-7;
/// How far below zero a level may go for the sake of a larger pivot.
const LEEWAY: f64 = 1e-10;

#[derive(Clone)]
struct Column<T> {
    tag: Option<T>,
    gain: f64,
    reduced: f64,
    /// The squared length of its edge.
    norm: f64,
    entries: std::ops::Range<usize>,
    is_basic: bool,
}

#[derive(Clone)]
pub struct Simplex<T> {
    limits: Vec<f64>,
    /// The limits, each raised by a hair of its own, so that pivots do not stall on ties.
    perturbed: Vec<f64>,
    /// Each row's slack comes first.
    columns: Vec<Column<T>>,
    entries: Vec<(u32, f64)>,
    basis: Vec<usize>,
    levels: Vec<f64>,
    duals: Vec<f64>,
    /// A column at a time.
    inverse: Vec<f64>,
    pivots_since_inversion: usize,
}

impl<T: Clone> Simplex<T> {
    pub fn new(limits: Vec<f64>, work: &mut Work) -> Self {
        let rows = limits.len();
        let perturbed: Vec<f64> = limits.iter().map(|limit| limit + 1e-6 * (1.0 + work.random.fraction())).collect();
        let slack =
            |row| Column { tag: None, gain: 0.0, reduced: 0.0, norm: 1.0, entries: row..row + 1, is_basic: true };
        work.spend(rows * rows / 2);
        Self {
            columns: (0..rows).map(slack).collect(),
            entries: (0..rows as u32).map(|row| (row, 1.0)).collect(),
            basis: (0..rows).collect(),
            levels: perturbed.clone(),
            duals: vec![0.0; rows],
            inverse: identity(rows),
            pivots_since_inversion: 0,
            limits,
            perturbed,
        }
    }

    pub fn rows(&self) -> usize {
        self.limits.len()
    }

    /// A column with no tag is never dropped or listed.
    pub fn add(&mut self, tag: Option<T>, gain: f64, entries: impl Iterator<Item = (u32, f64)>) {
        let start = self.entries.len();
        self.entries.extend(entries);
        let entries = start..self.entries.len();
        // The norm is worked out when solving starts, where the work is counted.
        self.columns.push(Column { tag, gain, reduced: 0.0, norm: 0.0, entries, is_basic: false });
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// The objective without the perturbation.
    pub fn value(&self) -> f64 {
        dot(&self.duals, &self.limits)
    }

    /// A reduced gain below this is rounding error.
    pub fn tolerance(&self) -> f64 {
        1e-9 + 1e-11 * self.duals.iter().fold(0.0, |largest: f64, dual| largest.max(dual.abs()))
    }

    /// The basic columns and their levels.
    pub fn solution(&self) -> impl Iterator<Item = (&T, f64)> {
        self.basis
            .iter()
            .zip(&self.levels)
            .filter_map(|(&column, &level)| Some((self.columns[column].tag.as_ref()?, level)))
    }

    pub fn tags(&self) -> impl Iterator<Item = &T> {
        self.columns.iter().filter_map(|column| column.tag.as_ref())
    }

    /// Gives columns new gains, where `gain` names one.
    pub fn set_gains(&mut self, gain: impl Fn(&T) -> Option<f64>) {
        for column in &mut self.columns {
            column.gain = column.tag.as_ref().and_then(&gain).unwrap_or(column.gain);
        }
    }

    /// Drops the least promising columns outside the basis, until about `most` are left.
    pub fn purge(&mut self, most: usize) {
        let spare = self.columns.iter().filter(|column| column.tag.is_some() && !column.is_basic);
        let mut costs: Vec<f64> = spare.map(|column| -column.reduced).collect();
        if costs.len() > most + most / 2 {
            costs.sort_by(f64::total_cmp);
            let cut = costs[most];
            let mut ties_left = most - costs.iter().filter(|&&cost| cost < cut).count();
            self.retain(|_, reduced| {
                let is_tie = -reduced == cut && ties_left > 0;
                ties_left -= usize::from(is_tie);
                -reduced < cut || is_tie
            });
        }
    }

    /// Of the columns outside the basis, keeps those that pass, by tag and reduced gain.
    pub fn retain(&mut self, mut keep: impl FnMut(&T, f64) -> bool) {
        let (mut places, mut kept, mut end) = (Vec::with_capacity(self.columns.len()), 0, 0);
        self.columns.retain_mut(|column| {
            places.push(kept);
            let stays = column.is_basic || column.tag.as_ref().is_none_or(|tag| keep(tag, column.reduced));
            if stays {
                self.entries.copy_within(column.entries.clone(), end);
                column.entries = end..end + column.entries.len();
                (kept, end) = (kept + 1, column.entries.end);
            }
            stays
        });
        self.entries.truncate(end);
        self.basis.iter_mut().for_each(|column| *column = places[*column]);
    }

    /// Says whether it reached the optimum. Either way the solution is feasible.
    pub fn solve(&mut self, work: &mut Work) -> bool {
        let rows = self.rows();
        let (mut edge, mut across) = (vec![0.0; rows], vec![[0.0; 2]; rows]);
        let mut entering = self.reprice(&mut edge, work);
        // Far more pivots than any sound run needs.
        for _ in 0..1000 + 50 * rows {
            let Some(column) = entering else { return true };
            self.edge(column, &mut edge);
            let Some(row) = self.leaving(&edge) else { return false };
            let touched = self.eliminate(row, &edge, &mut across);
            entering = self.pivot(column, row, &edge, &across);
            // An inversion costs about as much as `rows` pivots, so this keeps it to a tenth of the work.
            if self.pivots_since_inversion > 300 + 8 * rows {
                self.invert(&mut edge, work);
                entering = self.reprice(&mut edge, work);
            }
            if !work.spend(touched * rows * 2 / 3 + self.entries.len() + 4 * self.columns.len() + 12 * rows) {
                return false;
            }
        }
        false
    }

    /// A column in terms of the basis.
    fn edge(&self, column: usize, edge: &mut [f64]) {
        edge.fill(0.0);
        for &(row, entry) in &self.entries[self.columns[column].entries.clone()] {
            add_multiple(edge, entry, &self.inverse[row as usize * edge.len()..]);
        }
    }

    /// Works out the duals and the reduced gains afresh, and names the column to enter.
    fn reprice(&mut self, edge: &mut [f64], work: &mut Work) -> Option<usize> {
        let gains: Vec<f64> = self.basis.iter().map(|&column| self.columns[column].gain).collect();
        self.duals = self.inverse.chunks_exact(gains.len()).map(|column| dot(column, &gains)).collect();
        let (mut steepest, mut ticks) = (Steepest::new(self.tolerance()), self.inverse.len() / 3);
        for place in 0..self.columns.len() {
            if self.columns[place].norm == 0.0 {
                self.edge(place, edge);
                self.columns[place].norm = 1.0 + dot(edge, edge);
                ticks += (2 + self.columns[place].entries.len()) * edge.len() / 3;
            }
            let column = &mut self.columns[place];
            let price = |&(row, entry): &(u32, f64)| entry * self.duals[row as usize];
            column.reduced = column.gain - self.entries[column.entries.clone()].iter().map(price).sum::<f64>();
            steepest.consider(place, column);
        }
        work.spend(ticks + 2 * self.entries.len());
        steepest.column
    }

    /// Harris's test: of the rows that block first, give or take the leeway, the one with the largest pivot.
    fn leaving(&self, edge: &[f64]) -> Option<usize> {
        let blocking = || (0..edge.len()).filter(|&row| edge[row] > SMALLEST_PIVOT);
        let reach = blocking().map(|row| (self.levels[row] + LEEWAY) / edge[row]).reduce(f64::min)?;
        blocking().filter(|&row| self.levels[row] <= reach * edge[row]).max_by(|&a, &b| edge[a].total_cmp(&edge[b]))
    }

    /// Updates the inverse, and counts the columns read. `across` gets its new pivot row, and its old product with the
    /// edge.
    fn eliminate(&mut self, row: usize, edge: &[f64], across: &mut [[f64; 2]]) -> usize {
        let mut touched = 0;
        for (place, (column, across)) in self.inverse.chunks_exact_mut(edge.len()).zip(across).enumerate() {
            let ratio = column[row] / edge[row];
            // The column of a basic slack is a unit vector, and stays in the slack's own row.
            let is_unit = self.columns[place].is_basic && self.basis[place] == place;
            *across = [ratio, if is_unit { edge[place] } else { dot(column, edge) }];
            if ratio.abs() > 1e-14 {
                add_multiple(column, -ratio, edge);
            }
            column[row] = ratio;
            touched += usize::from(!is_unit);
        }
        self.pivots_since_inversion += 1;
        touched
    }

    /// Swaps the columns, updates levels, duals and norms, and names the next column to enter.
    fn pivot(&mut self, entering: usize, row: usize, edge: &[f64], across: &[[f64; 2]]) -> Option<usize> {
        let (reduced, norm) = (self.columns[entering].reduced, 1.0 + dot(edge, edge));
        let step = self.levels[row] / edge[row];
        self.levels.iter_mut().zip(edge).for_each(|(level, edge)| *level = (*level - step * edge).max(0.0));
        self.levels[row] = step;
        self.duals.iter_mut().zip(across).for_each(|(dual, across)| *dual += reduced * across[0]);

        let leaving = std::mem::replace(&mut self.basis[row], entering);
        self.columns[entering].is_basic = true;
        let mut steepest = Steepest::new(self.tolerance());
        for (place, column) in self.columns.iter_mut().enumerate().filter(|(_, column)| !column.is_basic) {
            let (mut ratio, mut overlap) = (0.0, 0.0);
            for &(row, entry) in &self.entries[column.entries.clone()] {
                let [row_ratio, row_overlap] = across[row as usize];
                (ratio, overlap) = (ratio + entry * row_ratio, overlap + entry * row_overlap);
            }
            column.reduced -= reduced * ratio;
            let (updated, least) = (column.norm + ratio * (ratio * norm - 2.0 * overlap), 1.0 + ratio * ratio);
            column.norm = if updated > least { updated } else { least };
            steepest.consider(place, column);
        }
        let left = &mut self.columns[leaving];
        (left.is_basic, left.reduced, left.norm) = (false, -reduced / edge[row], norm / (edge[row] * edge[row]));
        steepest.column
    }

    /// Builds the inverse afresh, to shed rounding error. A column that has become dependent gives way to a slack.
    fn invert(&mut self, edge: &mut [f64], work: &mut Work) {
        let rows = self.rows();
        let wanted = std::mem::replace(&mut self.basis, (0..rows).collect());
        let mut is_free: Vec<bool> = (0..rows).map(|row| !self.columns[row].is_basic).collect();
        self.columns.iter_mut().enumerate().for_each(|(place, column)| column.is_basic = place < rows);
        self.inverse = identity(rows);
        let mut across = vec![[0.0; 2]; rows];
        for column in wanted.into_iter().filter(|&column| column >= rows) {
            self.edge(column, edge);
            let largest =
                (0..rows).filter(|&row| is_free[row]).max_by(|&a, &b| edge[a].abs().total_cmp(&edge[b].abs()));
            if let Some(row) = largest.filter(|&row| edge[row].abs() > 1e-11) {
                work.spend(self.eliminate(row, edge, &mut across) * rows / 2);
                (is_free[row], self.columns[row].is_basic, self.columns[column].is_basic) = (false, false, true);
                self.basis[row] = column;
            }
        }
        self.levels.fill(0.0);
        for (column, &limit) in self.inverse.chunks_exact(rows).zip(&self.perturbed) {
            add_multiple(&mut self.levels, limit, column);
        }
        self.levels.iter_mut().for_each(|level| *level = level.max(0.0));
        self.pivots_since_inversion = 0;
    }
}

/// Finds the column that gains most for the length of its edge.
struct Steepest {
    column: Option<usize>,
    slope: f64,
    tolerance: f64,
}

impl Steepest {
    fn new(tolerance: f64) -> Self {
        Self { column: None, slope: 0.0, tolerance }
    }

    #[inline]
    fn consider<T>(&mut self, place: usize, column: &Column<T>) {
        let square = column.reduced * column.reduced.abs();
        if square > self.slope * column.norm && column.reduced > self.tolerance && !column.is_basic {
            (self.column, self.slope) = (Some(place), square / column.norm);
        }
    }
}

fn identity(rows: usize) -> Vec<f64> {
    let mut matrix = vec![0.0; rows * rows];
    matrix.iter_mut().step_by(rows + 1).for_each(|entry| *entry = 1.0);
    matrix
}

#[cfg(test)]
mod tests {
    use microlp::{ComparisonOp, OptimizationDirection, Problem};

    use super::{Simplex, Work};
    use crate::solve::planner::testing::for_seeds;

    /// A gain, and an entry for each row.
    type Dense = (f64, Vec<f64>);

    fn add(program: &mut Simplex<usize>, tag: usize, (gain, entries): &Dense) {
        program.add(Some(tag), *gain, (0..).zip(entries.iter().copied()).filter(|(_, entry)| *entry != 0.0));
    }

    fn program(limits: &[f64], columns: &[Dense], work: &mut Work) -> Simplex<usize> {
        let mut program = Simplex::new(limits.to_vec(), work);
        columns.iter().enumerate().for_each(|(tag, column)| add(&mut program, tag, column));
        program
    }

    /// None if the program is unbounded.
    fn by_microlp(limits: &[f64], columns: &[Dense]) -> Option<f64> {
        let mut peer = Problem::new(OptimizationDirection::Maximize);
        let variables: Vec<_> = columns.iter().map(|(gain, _)| peer.add_var(*gain, (0.0, f64::INFINITY))).collect();
        for (row, &limit) in limits.iter().enumerate() {
            let terms = variables.iter().zip(columns).map(|(&variable, (_, entries))| (variable, entries[row]));
            peer.add_constraint(terms.collect::<Vec<_>>(), ComparisonOp::Le, limit);
        }
        Some(peer.solve().ok()?.into_solution().ok()?.objective())
    }

    /// Small whole numbers, many of them zero, make most vertices degenerate.
    fn random_column(rows: usize, least: f64, work: &mut Work) -> Dense {
        let mut entry = || if work.random.chance(0.5) { least + work.random.below(4) as f64 } else { 0.0 };
        (entry() + 1.0, (0..rows).map(|_| entry()).collect())
    }

    #[test]
    fn does_not_cycle_on_beales_example() {
        let columns = [
            (0.75, vec![0.25, 0.5, 0.0]),
            (-20.0, vec![-8.0, -12.0, 0.0]),
            (0.5, vec![-1.0, -0.5, 1.0]),
            (-6.0, vec![9.0, 3.0, 0.0]),
        ];
        for_seeds(10, |_, work| {
            let mut program = program(&[0.0, 0.0, 1.0], &columns, work);
            assert!(program.solve(work));
            assert!((program.value() - 1.25).abs() < 1e-9);
        });
    }

    #[test]
    fn agrees_with_microlp_on_bounded_and_unbounded_programs() {
        let mut unbounded = 0;
        for_seeds(200, |seed, work| {
            let limits: Vec<f64> = (0..2 + seed % 9).map(|_| work.random.below(3) as f64).collect();
            let columns: Vec<Dense> = (0..12).map(|_| random_column(limits.len(), -1.0, work)).collect();
            let (mut program, expected) = (program(&limits, &columns, work), by_microlp(&limits, &columns));
            assert_eq!(program.solve(work), expected.is_some(), "seed {seed}");
            assert!(expected.is_none_or(|value| (program.value() - value).abs() < 1e-6), "seed {seed}");
            unbounded += usize::from(expected.is_none());
            for (row, limit) in limits.iter().enumerate() {
                let total: f64 = program.solution().map(|(&tag, level)| level * columns[tag].1[row]).sum();
                assert!(total <= limit + 1e-5, "seed {seed}");
            }
        });
        assert!((20..180).contains(&unbounded));
    }

    #[test]
    fn a_warm_start_agrees_with_microlp_as_columns_come_and_go() {
        for_seeds(5, |seed, work| {
            let (limits, mut columns) = (vec![1.0; 20], Vec::<Dense>::new());
            let mut program = program(&limits, &[], work);
            // Enough pivots in all for the inverse to be built afresh.
            for round in 0..40 {
                for _ in 0..10 {
                    columns.push(random_column(limits.len(), 1.0, work));
                    add(&mut program, columns.len() - 1, &columns[columns.len() - 1]);
                }
                columns.iter_mut().skip(round % 3).step_by(3).for_each(|column| column.0 = work.random.fraction());
                program.set_gains(|&tag| Some(columns[tag].0));
                assert!(program.solve(work));
                program.purge(20);
                let kept: Vec<Dense> = program.tags().map(|&tag| columns[tag].clone()).collect();
                assert!((program.value() - by_microlp(&limits, &kept).unwrap()).abs() < 1e-6, "seed {seed}");
            }
        });
    }

    /// No program is infeasible. A floor is a reward instead, and one that cannot be met is not earned.
    #[test]
    fn a_floor_out_of_reach_is_met_as_far_as_it_can_be() {
        let (ingots, reward) = ((1.0, vec![1.0, 0.0, -1.0]), (100.0, vec![0.0, 1.0, 1.0]));
        for_seeds(1, |_, work| {
            let mut program = program(&[2.0, 5.0, 0.0], &[ingots.clone(), reward.clone()], work);
            assert!(program.solve(work));
            assert!((program.value() - 202.0).abs() < 1e-6);
        });
    }
}
