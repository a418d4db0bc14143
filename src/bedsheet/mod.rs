//! One alloy's limits as rows that must come to zero or more.

mod compiled;
mod figures;
mod row;
mod table;
pub mod worksheet;

use std::{collections::BTreeSet, sync::Arc};

pub use compiled::{CompiledAlloy, ExactRow, ExactTerm};
pub use figures::Figures;
pub use row::{Row, RowTerm};
pub use table::{Table, TableRow};

use crate::model::{AlloyIndex, Charge, Decimal, Exact, LimitRef, PigIndex, Problem};

/// So many pigs give a row's mean and deviation to within a few per cent.
const PIGS_IN_SAMPLE: usize = 1000;

/// Entries are worked out on demand, because a hundred alloys' worth would not fit in memory.
#[derive(Clone, Debug)]
pub struct Bedsheet {
    compiled: Arc<CompiledAlloy>,
    figures: Arc<Figures>,
    pub alloy: AlloyIndex,
    /// The pigs on offer that have every reading that the alloy needs, in stock order.
    pub pigs: Vec<PigIndex>,
    /// Tightest first.
    pub rows: Vec<Row>,
    /// Rows that no charge of these pigs and the materials can break.
    pub superfluous: Vec<Row>,
    /// No feasible blend has fewer pigs. Above `most_pigs` when the weights allow no blend. Assumes that a blend takes
    /// only pieces of `pigs`, and no material.
    pub fewest_pigs: usize,
    /// No feasible blend has more pigs, on the same assumption.
    pub most_pigs: usize,
}

impl Bedsheet {
    pub fn new(problem: &Problem, figures: &Arc<Figures>, alloy: AlloyIndex, offered: &[PigIndex]) -> Self {
        let compiled = Arc::new(CompiledAlloy::new(problem, alloy));
        let all: Vec<Row> = compiled.rows.iter().map(|exact| Row::new(&compiled, figures, exact)).collect();
        let mut is_taken = vec![false; figures.weights.len()];
        offered.iter().for_each(|pig| is_taken[pig.get()] = true);
        let columns: BTreeSet<usize> = all.iter().flat_map(|row| &row.terms).map(|term| term.column).collect();
        columns.into_iter().flat_map(|column| figures.gaps(column)).for_each(|pig| is_taken[pig.get()] = false);
        let pigs: Vec<PigIndex> = offered.iter().copied().filter(|pig| is_taken[pig.get()]).collect();
        let (fewest_pigs, most_pigs) = piece_range(problem, figures, alloy, &is_taken);
        let mut sheet = Self {
            compiled,
            figures: figures.clone(),
            alloy,
            pigs,
            rows: Vec::new(),
            superfluous: Vec::new(),
            fewest_pigs,
            most_pigs,
        };
        let (rows, superfluous): (Vec<Row>, _) = all.into_iter().partition(|row| sheet.can_break(row));
        let sample = sheet.sample();
        let weight: f64 = sample.iter().map(|pig| figures.weights[pig.get()]).sum();
        let mut ranked: Vec<(f64, Row)> =
            rows.into_iter().map(|row| (sheet.looseness(&row, &sample, weight), row)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        sheet.rows = ranked.into_iter().map(|(_, row)| row).collect();
        sheet.superfluous = superfluous;
        sheet
    }

    pub fn problem(&self) -> &Problem {
        self.compiled.problem()
    }

    pub fn compiled(&self) -> &Arc<CompiledAlloy> {
        &self.compiled
    }

    pub fn figures(&self) -> &Arc<Figures> {
        &self.figures
    }

    /// Pigs spread over the stock, or all of a small one.
    pub fn sample(&self) -> Vec<PigIndex> {
        // Steps of the golden ratio fall in with no pattern in the stock's order.
        let place = |step: usize| ((step as f64 * 0.618_033_988_749_895).fract() * self.pigs.len() as f64) as usize;
        if self.pigs.len() <= PIGS_IN_SAMPLE {
            return self.pigs.clone();
        }
        let mut sample: Vec<PigIndex> = (0..PIGS_IN_SAMPLE).map(|step| self.pigs[place(step)]).collect();
        sample.sort();
        sample
    }

    /// The row that a limit would have, if it stood at another figure with no margin.
    pub fn row_at(&self, limit: LimitRef, figure: Decimal) -> Row {
        Row::new(&self.compiled, &self.figures, &self.compiled.row_at(limit, figure.exact()))
    }

    pub fn entry(&self, row: &Row, pig: PigIndex) -> f64 {
        row.entry(&self.figures, pig)
    }

    /// The pigs' entries and the constant, added up.
    pub fn total(&self, row: &Row, pigs: &[PigIndex]) -> f64 {
        pigs.iter().map(|&pig| self.entry(row, pig)).sum::<f64>() + row.constant
    }

    /// The total, with the right sign even where it is too near zero for floats to tell.
    pub fn signed_total(&self, row: &Row, pigs: &[PigIndex]) -> f64 {
        let total = self.total(row, pigs);
        if total.abs() > row.tolerance {
            return total;
        }
        self.exact_total(row, pigs).map_or(total, |exact| exact.to_f64())
    }

    /// Whether some of this sheet's pigs make an ingot. Floats decide the clear cases, and the exact rows the close ones.
    pub fn is_feasible(&self, pigs: &[PigIndex]) -> bool {
        self.rows.iter().all(|row| {
            let total = self.total(row, pigs);
            total > row.tolerance || (total >= -row.tolerance && self.holds_exactly(row, pigs))
        })
    }

    fn holds_exactly(&self, row: &Row, pigs: &[PigIndex]) -> bool {
        self.exact_total(row, pigs).is_some_and(|total| !total.is_negative())
    }

    /// Zero for a limit that the alloy does not set.
    fn exact_total(&self, row: &Row, pigs: &[PigIndex]) -> Option<Exact> {
        self.compiled.row(row.limit).map_or(Some(Exact::ZERO), |exact| self.compiled.total(exact, &Charge::from(pigs)))
    }

    fn can_break(&self, row: &Row) -> bool {
        let negative = |&pig: &PigIndex| {
            let entry = self.entry(row, pig);
            entry < -row.tolerance || (entry <= row.tolerance && !self.holds_exactly(row, &[pig]))
        };
        let heaviest = self.problem().alloy(self.alloy).weight_max.to_f64();
        let is_clear = row.rates(&self.figures).is_some_and(|[lowest, _]| lowest * heaviest > row.tolerance);
        row.constant < 0.0
            || row.per_pig < 0.0
            || (row.terms.is_empty() && row.per_weight < 0.0)
            || row.materials.iter().any(|&entry| entry < 0.0)
            || (!is_clear && self.pigs.iter().any(negative))
    }

    /// How many standard deviations a random blend of the middle weight lies inside the row. `weight` is the sample's.
    fn looseness(&self, row: &Row, sample: &[PigIndex], weight: f64) -> f64 {
        let count = sample.len().max(1) as f64;
        let alloy = self.problem().alloy(self.alloy);
        let pieces =
            (alloy.weight_min.to_f64() + alloy.weight_max.to_f64()) / 2.0 * count / weight.max(f64::MIN_POSITIVE);
        let entries = row.entries(&self.figures, sample);
        let mean = entries.iter().sum::<f64>() / count;
        let variance = entries.iter().map(|entry| (entry - mean) * (entry - mean)).sum::<f64>() / count;
        let looseness = (pieces * mean + row.constant) / ((pieces * variance).sqrt() + row.tolerance);
        // A NaN's sign, and so its place in the order, differs between platforms.
        if looseness.is_nan() { 0.0 } else { looseness }
    }
}

/// The fewest and the most pigs that the weight window and the piece limits allow, erring wide.
fn piece_range(problem: &Problem, figures: &Figures, alloy: AlloyIndex, is_taken: &[bool]) -> (usize, usize) {
    let alloy = problem.alloy(alloy);
    let (lightest, heaviest) = (alloy.weight_min.to_f64() * (1.0 - 1e-10), alloy.weight_max.to_f64() * (1.0 + 1e-10));
    let taken = figures.by_weight.iter().filter(|(pig, _)| is_taken[pig.get()]);
    let lots = taken.map(|&(pig, count)| (figures.weights[pig.get()], f64::from(count)));
    let lots = lots.filter(|(each, _)| *each <= heaviest);
    let (fewest, most) = (1 + pieces_within(lightest, lots.clone().rev()), pieces_within(heaviest, lots));
    (fewest.max(alloy.pigs_min.unwrap_or(0) as usize), alloy.pigs_max.map_or(most, |limit| most.min(limit as usize)))
}

/// How many pieces stay within a weight, taken in order from lots of so many of one weight each.
fn pieces_within(mut weight: f64, lots: impl Iterator<Item = (f64, f64)>) -> usize {
    let mut pieces = 0.0;
    for (each, count) in lots {
        let taken = (weight / each).floor().clamp(0.0, count);
        (weight, pieces) = (weight - taken * each, pieces + taken);
        if taken < count {
            break;
        }
    }
    pieces.min(f64::from(u32::MAX - 1)) as usize
}
