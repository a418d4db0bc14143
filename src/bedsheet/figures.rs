//! The stock in floats, a column at a time.

use crate::model::{Inventory, Side};

#[derive(Debug)]
pub struct Figures {
    /// Melted: what each pig or piece adds to an ingot's weight.
    pub weights: Vec<f64>,
    /// As they lie in stock.
    pub charged: Vec<f64>,
    /// In all the pigs and lots together.
    pub pieces: usize,
    columns: Vec<Column>,
}

#[derive(Debug)]
struct Column {
    low: Vec<f64>,
    /// None where every reading is a point.
    high: Option<Vec<f64>>,
    largest: f64,
    has_gaps: bool,
}

impl Figures {
    pub fn new(inventory: &Inventory) -> Self {
        let count = inventory.pigs.len();
        let blank = |_| Column { low: Vec::with_capacity(count), high: None, largest: 0.0, has_gaps: false };
        let mut columns: Vec<Column> = inventory.constituents.iter().map(blank).collect();
        for pig in &inventory.pigs {
            for (column, reading) in columns.iter_mut().zip(&pig.readings) {
                let ends = reading.ends();
                let low = ends.map_or(f64::NAN, |[low, _]| low.to_f64());
                let high = ends.filter(|[low, high]| low != high).map(|[_, high]| high.to_f64());
                if high.is_some() || column.high.is_some() {
                    column.high.get_or_insert_with(|| column.low.clone()).push(high.unwrap_or(low));
                }
                column.low.push(low);
                column.largest = column.largest.max(low.abs()).max(high.unwrap_or(0.0).abs());
                column.has_gaps |= ends.is_none();
            }
        }
        let weights = inventory.pigs.iter().map(|pig| pig.melted().to_f64()).collect();
        let pieces = inventory.pigs.iter().fold(0, |sum: usize, pig| sum.saturating_add(pig.count() as usize));
        Self { weights, pieces, charged: inventory.pigs.iter().map(|pig| pig.weight.to_f64()).collect(), columns }
    }

    /// Each pig's share at the low end of its reading; NaN where it has none.
    pub fn low(&self, column: usize) -> &[f64] {
        &self.columns[column].low
    }

    /// Each pig's share at one end of its reading; NaN where it has none.
    pub fn shares(&self, column: usize, end: Side) -> &[f64] {
        match (&self.columns[column].high, end) {
            (Some(high), Side::Max) => high,
            _ => self.low(column),
        }
    }

    pub fn largest(&self, column: usize) -> f64 {
        self.columns[column].largest
    }

    pub fn has_gaps(&self, column: usize) -> bool {
        self.columns[column].has_gaps
    }
}
