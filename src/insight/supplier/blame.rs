//! The constituents that keep some pigs idle.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    bedsheet::{Bedsheet, Figures, Row},
    model::{AlloyIndex, LimitRef, PigIndex, Problem, Side},
};

const MOST_BLAMED: usize = 3;
/// A constituent with less of the blame than this is not worth a buyer's time.
const LEAST_SHARE: f64 = 0.1;
/// Enough to judge by, at any size of stock.
const MOST_PIGS_JUDGED: usize = 2_000;

/// A limit that idle pigs are outside of, by themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blame {
    pub column: usize,
    /// `Max` when there is too much of the constituent.
    pub side: Side,
    /// The limit, in the alloy that the pigs come nearest to.
    pub alloy: AlloyIndex,
    pub limit: LimitRef,
    /// How many of the idle pigs are outside it.
    pub pigs: usize,
    /// Their mean share, in the model's units.
    pub mean: f64,
}

/// Measures how far pigs are outside limits, in deviations of the whole stock so that constituents compare.
pub struct Judge {
    sheets: Vec<Bedsheet>,
    figures: Arc<Figures>,
    deviations: Vec<f64>,
}

impl Judge {
    pub fn new(problem: &Problem, alloys: &[AlloyIndex]) -> Self {
        let stock: Vec<PigIndex> = problem.inventory().indices().collect();
        let figures = Arc::new(Figures::new(problem.inventory()));
        let deviation = |column| {
            let shares = || figures.low(column).iter().filter(|share| !share.is_nan());
            let count = shares().count().max(1) as f64;
            let mean = shares().sum::<f64>() / count;
            let variance = shares().map(|share| (share - mean) * (share - mean)).sum::<f64>() / count;
            variance.sqrt().max(figures.largest(column) * 1e-6).max(f64::MIN_POSITIVE)
        };
        let deviations = (0..problem.inventory().constituents.len()).map(deviation).collect();
        let sheets = alloys.iter().map(|&alloy| Bedsheet::new(problem, &figures, alloy, &stock)).collect();
        Self { sheets, figures, deviations }
    }

    pub fn shares(&self, column: usize, side: Side) -> &[f64] {
        self.figures.shares(column, side)
    }

    /// The worst first, given the idle pieces of each pig or lot.
    pub fn blame(&self, idle: &[(PigIndex, u32)]) -> Vec<Blame> {
        // For each constituent and side, the blame that comes through each row.
        let mut charges: BTreeMap<(usize, Side), BTreeMap<(usize, usize), f64>> = BTreeMap::new();
        for &(pig, pieces) in idle.iter().step_by(idle.len() / MOST_PIGS_JUDGED + 1) {
            let Some(nearest) = self.nearest_sheet(pig) else { continue };
            let sheet = &self.sheets[nearest];
            for (place, row) in sheet.rows.iter().enumerate() {
                let miss = self.miss(sheet, row, pig);
                for term in row.terms.iter().filter(|_| miss > 0.0) {
                    let part = term.factor.abs() * self.deviations[term.column] / self.spread(row);
                    let rows = charges.entry((term.column, term.end)).or_default();
                    *rows.entry((nearest, place)).or_default() += miss * part * f64::from(pieces);
                }
            }
        }
        let mut ranked: Vec<(f64, Blame)> = (charges.into_iter())
            .filter_map(|((column, side), rows)| {
                let (&(sheet, row), _) = rows.iter().max_by(|a, b| a.1.total_cmp(b.1))?;
                let sheet = &self.sheets[sheet];
                Some((rows.values().sum(), self.evidence(idle, column, side, sheet, &sheet.rows[row])))
            })
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let least = LEAST_SHARE * ranked.iter().map(|(charge, _)| charge).sum::<f64>();
        ranked.into_iter().filter(|(charge, _)| *charge >= least).take(MOST_BLAMED).map(|(_, blame)| blame).collect()
    }

    fn evidence(&self, idle: &[(PigIndex, u32)], column: usize, side: Side, sheet: &Bedsheet, row: &Row) -> Blame {
        let (mut pigs, mut sum) = (0_usize, 0.0);
        for &(pig, pieces) in idle.iter().filter(|(pig, _)| self.miss(sheet, row, *pig) > 0.0) {
            pigs = pigs.saturating_add(pieces as usize);
            sum += self.shares(column, side)[pig.get()] * f64::from(pieces);
        }
        Blame { column, side, alloy: sheet.alloy, limit: row.limit, pigs, mean: sum / pigs as f64 }
    }

    fn nearest_sheet(&self, pig: PigIndex) -> Option<usize> {
        let offered = self.sheets.iter().enumerate().filter(|(_, sheet)| sheet.pigs.binary_search(&pig).is_ok());
        let misses =
            offered.map(|(place, sheet)| (place, sheet.rows.iter().map(|row| self.miss(sheet, row, pig)).sum()));
        misses.min_by(|a: &(usize, f64), b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
    }

    fn miss(&self, sheet: &Bedsheet, row: &Row, pig: PigIndex) -> f64 {
        let entry = sheet.entry(row, pig);
        // What the plant adds for itself is no supplier's to put in.
        let is_added = row.limit.side() == Side::Min && row.materials.iter().any(|&step| step > 0.0);
        let outside = !row.terms.is_empty() && !is_added && entry < -row.tolerance;
        if outside { -entry / self.figures.weights[pig.get()] / self.spread(row) } else { 0.0 }
    }

    fn spread(&self, row: &Row) -> f64 {
        row.terms.iter().map(|term| term.factor.abs() * self.deviations[term.column]).sum()
    }
}
