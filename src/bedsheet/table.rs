//! Part of a bedsheet written out in full, for searches that read it many times.

use super::{Bedsheet, Row};
use crate::model::PigIndex;

/// A pig is known here by its place in `pigs`.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub pigs: Vec<PigIndex>,
    pub weights: Vec<f64>,
    pub rows: Vec<TableRow>,
}

#[derive(Clone, Debug)]
pub struct TableRow {
    pub entries: Vec<f64>,
    pub constant: f64,
    /// As [`Row::tolerance`].
    pub tolerance: f64,
}

impl TableRow {
    /// The root mean square of the entries, which makes rows in different units comparable. Above zero.
    pub fn spread(&self) -> f64 {
        let squares: f64 = self.entries.iter().map(|entry| entry * entry).sum();
        if squares > 0.0 { (squares / self.entries.len() as f64).sqrt() } else { 1.0 }
    }
}

impl Table {
    pub fn new(sheet: &Bedsheet, rows: &[Row], pigs: Vec<PigIndex>) -> Self {
        let write = |row: &Row| TableRow {
            entries: row.entries(sheet.figures(), &pigs),
            constant: row.constant,
            tolerance: row.tolerance,
        };
        let weights = pigs.iter().map(|pig| sheet.figures().weights[pig.get()]).collect();
        Self { rows: rows.iter().map(write).collect(), weights, pigs }
    }

    /// How many entries it holds, as a measure of the work of reading it.
    pub fn cells(&self) -> u64 {
        (self.pigs.len() * (self.rows.len() + 1)) as u64
    }

    /// Each row's entries for these pigs and its constant, added up.
    pub fn totals(&self, places: &[usize]) -> Vec<f64> {
        let total = |row: &TableRow| places.iter().map(|&place| row.entries[place]).sum::<f64>() + row.constant;
        self.rows.iter().map(total).collect()
    }

    /// Adds a pig to running totals, or with a `sign` of −1 takes it out.
    pub fn add(&self, totals: &mut [f64], place: usize, sign: f64) {
        totals.iter_mut().zip(&self.rows).for_each(|(total, row)| *total += sign * row.entries[place]);
    }

    /// False when one more pig would clearly leave a row below zero. A close call passes, for `verify` to decide.
    pub fn may_complete(&self, totals: &[f64], place: usize) -> bool {
        self.rows.iter().zip(totals).all(|(row, total)| total + row.entries[place] >= -row.tolerance)
    }

    /// The places of the pigs that could complete a blend with some partner, going by each row's best entry.
    pub fn may_pair(&self, totals: &[f64], mut places: Vec<usize>) -> Vec<usize> {
        for (row, total) in self.rows.iter().zip(totals) {
            let best = places.iter().map(|&place| row.entries[place]).fold(f64::NEG_INFINITY, f64::max);
            places.retain(|&place| total + best + row.entries[place] >= -row.tolerance);
        }
        places
    }

    pub fn pigs_at(&self, places: &[usize]) -> Vec<PigIndex> {
        places.iter().map(|&place| self.pigs[place]).collect()
    }

    /// Keeps the order, and changes the places.
    pub fn retain(&mut self, keep: impl Fn(PigIndex) -> bool) {
        let kept: Vec<usize> = (0..self.pigs.len()).filter(|&place| keep(self.pigs[place])).collect();
        if kept.len() < self.pigs.len() {
            self.pigs = self.pigs_at(&kept);
            for figures in self.rows.iter_mut().map(|row| &mut row.entries).chain([&mut self.weights]) {
                *figures = kept.iter().map(|&place| figures[place]).collect();
            }
        }
    }
}
