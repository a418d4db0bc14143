//! The stock in floats, a column at a time.

use crate::model::{Inventory, PigIndex, Side};

#[derive(Debug)]
pub struct Figures {
    /// Melted: what each pig or piece adds to an ingot's weight.
    pub weights: Vec<f64>,
    /// As they lie in stock.
    pub charged: Vec<f64>,
    /// In all the pigs and lots together.
    pub pieces: usize,
    /// Each pig or lot with its count of pieces, lightest first.
    pub by_weight: Vec<(PigIndex, u32)>,
    columns: Vec<Column>,
}

#[derive(Debug)]
struct Column {
    low: Vec<f64>,
    /// None where every reading is a point.
    high: Option<Vec<f64>>,
    /// The lowest and the highest of its readings' ends.
    range: Option<[f64; 2]>,
    gaps: Vec<PigIndex>,
}

impl Figures {
    pub fn new(inventory: &Inventory) -> Self {
        let count = inventory.pigs.len();
        let blank = |_| Column { low: Vec::with_capacity(count), high: None, range: None, gaps: Vec::new() };
        let mut columns: Vec<Column> = inventory.constituents.iter().map(blank).collect();
        for (index, pig) in inventory.indices().zip(&inventory.pigs) {
            for (column, reading) in columns.iter_mut().zip(&pig.readings) {
                let ends = reading.ends();
                let low = ends.map_or(f64::NAN, |[low, _]| low.to_f64());
                let high = ends.filter(|[low, high]| low != high).map(|[_, high]| high.to_f64());
                if high.is_some() || column.high.is_some() {
                    column.high.get_or_insert_with(|| column.low.clone()).push(high.unwrap_or(low));
                }
                column.low.push(low);
                if ends.is_some() {
                    let [lowest, highest] = column.range.unwrap_or([low; 2]);
                    column.range = Some([lowest.min(low), highest.max(high.unwrap_or(low))]);
                } else {
                    column.gaps.push(index);
                }
            }
        }
        let weights: Vec<f64> = inventory.pigs.iter().map(|pig| pig.melted().to_f64()).collect();
        let pieces = inventory.pigs.iter().fold(0, |sum: usize, pig| sum.saturating_add(pig.count() as usize));
        let mut by_weight: Vec<_> = inventory.indices().map(|pig| (pig, inventory.pig(pig).count())).collect();
        by_weight.sort_by(|a, b| weights[a.0.get()].total_cmp(&weights[b.0.get()]));
        let charged = inventory.pigs.iter().map(|pig| pig.weight.to_f64()).collect();
        Self { weights, charged, pieces, by_weight, columns }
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

    /// The lowest share and the highest; zeros where there is none.
    pub fn range(&self, column: usize) -> [f64; 2] {
        self.columns[column].range.unwrap_or_default()
    }

    pub fn largest(&self, column: usize) -> f64 {
        let [lowest, highest] = self.range(column);
        lowest.abs().max(highest.abs())
    }

    /// The pigs that have no reading.
    pub fn gaps(&self, column: usize) -> &[PigIndex] {
        &self.columns[column].gaps
    }
}
