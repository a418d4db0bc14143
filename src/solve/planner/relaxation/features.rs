//! The bedsheets in factored form: every row of every alloy is a sum over the same few features of a pig.
//!
//! An alloy's rows, at any multipliers, then fold into one price for each feature. Pricing a pig for an alloy is a short
//! dot product, and needs no table of entries.

use std::collections::BTreeMap;

use crate::{
    model::{LimitRef, PigIndex, Side},
    solve::planner::scaled_bedsheet::ScaledBedsheet,
};

#[derive(Clone, Copy)]
enum Feature {
    Piece,
    Weight,
    /// Weight × (reading − centre). Without a centre, single precision would lose the last digits of an assay.
    Content {
        column: usize,
        end: Side,
        centre: f64,
    },
    /// The entries of a row that has no such form.
    Entry {
        alloy: usize,
        row: usize,
    },
}

const PIECE: usize = 0;
const WEIGHT: usize = 1;

pub struct Features<'a> {
    sheets: &'a [ScaledBedsheet],
    features: Vec<Feature>,
    /// For each alloy and row, its features and their scaled factors. The cardinality cut is not among them.
    pub rows: Vec<Vec<Vec<(usize, f64)>>>,
}

impl<'a> Features<'a> {
    pub fn new(sheets: &'a [ScaledBedsheet]) -> Self {
        let (mut features, mut contents) = (vec![Feature::Piece, Feature::Weight], BTreeMap::new());
        let mut rows = vec![Vec::new(); sheets.len()];
        for (alloy, sheet) in sheets.iter().enumerate() {
            let figures = sheet.bedsheet.figures();
            for (place, (row, scale)) in sheet.rows.iter().zip(&sheet.scales).enumerate() {
                if let LimitRef::ChargeShare(..) = row.limit {
                    rows[alloy].push(vec![(features.len(), *scale)]);
                    features.push(Feature::Entry { alloy, row: place });
                    continue;
                }
                let mut factors = vec![(PIECE, row.per_pig * scale), (WEIGHT, row.per_weight * scale)];
                for term in &row.terms {
                    let (column, readings) = (term.column, figures.shares(term.column, term.end));
                    let is_low = std::ptr::eq(readings, figures.low(column));
                    let (feature, centre) = *contents.entry((column, is_low)).or_insert_with(|| {
                        let centre = readings.iter().copied().find(|reading| !reading.is_nan()).unwrap_or(0.0);
                        features.push(Feature::Content { column, end: term.end, centre });
                        (features.len() - 1, centre)
                    });
                    factors[WEIGHT].1 += term.factor * centre * scale;
                    factors.push((feature, term.factor * scale));
                }
                factors.retain(|&(_, factor)| factor != 0.0);
                rows[alloy].push(factors);
            }
        }
        Self { sheets, features, rows }
    }

    pub fn count(&self) -> usize {
        self.features.len()
    }

    /// For each feature, these pigs' figures. A missing reading gives 0: no alloy that needs it takes the pig.
    pub fn columns(&self, pigs: &[PigIndex]) -> Vec<Vec<f64>> {
        let Some(figures) = self.sheets.first().map(|sheet| sheet.bedsheet.figures()) else { return Vec::new() };
        let column = |feature: &Feature| match *feature {
            Feature::Piece => vec![1.0; pigs.len()],
            Feature::Weight => pigs.iter().map(|pig| figures.weights[pig.get()]).collect(),
            Feature::Content { column, end, centre } => {
                let readings = figures.shares(column, end);
                let content = |pig: &PigIndex| figures.weights[pig.get()] * (readings[pig.get()] - centre);
                pigs.iter().map(content).map(|content| if content.is_nan() { 0.0 } else { content }).collect()
            }
            Feature::Entry { alloy, row } => self.sheets[alloy].rows[row].entries(figures, pigs),
        };
        self.features.iter().map(column).collect()
    }

    /// Each feature's price in an alloy whose rows have these multipliers.
    pub fn fold(&self, alloy: usize, multipliers: &[f64]) -> Vec<f64> {
        let mut prices = vec![0.0; self.count()];
        for (factors, multiplier) in self.rows[alloy].iter().zip(multipliers) {
            factors.iter().for_each(|&(feature, factor)| prices[feature] += multiplier * factor);
        }
        prices
    }
}
