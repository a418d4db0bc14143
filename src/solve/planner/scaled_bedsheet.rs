//! A bedsheet made ready for search: presolved, with its rows on one scale, in single precision.
//!
//! The presolve (`takes`), the piece rows and the rounding margins assume that an ingot is whole pigs of the bedsheet and
//! nothing else, each taken once. An addition could make up for a pig that is barred here.

use std::rc::Rc;

use wide::f32x4;

use super::{
    cardinality_cut::CardinalityCut,
    simd::{self, Lanes},
};
use crate::{
    bedsheet::{Bedsheet, Row},
    model::{PigIndex, Side},
};

/// The entry of a pig that the alloy cannot take: no partners make up for it, and sums of it stay finite.
const BARRED: f32 = -1e12;
/// About 0.05 s. Beyond it the rows are scaled from a sample, and no pig is barred for its entries.
const MOST_ENTRIES_TO_PRESOLVE: u64 = 10_000_000;

pub struct ScaledBedsheet {
    pub bedsheet: Bedsheet,
    /// The bedsheet's rows, with the piece counts that the weights imply.
    pub rows: Vec<Row>,
    /// One more row, after those.
    pub cardinality_cut: Option<CardinalityCut>,
    /// 1 for each row that a single pig can meet, whatever its weight, and 0 for the rest.
    pub chemistry: Vec<f32x4>,
    /// What each row is multiplied by.
    pub scales: Vec<f64>,
    /// Raised by `margins`, so that rounding never rules out a feasible blend.
    pub constants: Vec<f32x4>,
    margins: Vec<f32x4>,
    takes: Vec<bool>,
    pub lightest: f64,
    pub heaviest: f64,
}

/// What one row's entries look like over the whole stock.
struct Spread {
    deviation: f64,
    highest: f64,
    /// The largest size of an entry for each unit of its pig's weight.
    steepest: f64,
}

impl ScaledBedsheet {
    /// One for each bedsheet.
    pub fn all(bedsheets: &[Bedsheet]) -> Rc<[Self]> {
        let entries: u64 = bedsheets.iter().map(|sheet| sheet.rows.len() as u64 * sheet.pigs.len() as u64).sum();
        bedsheets.iter().map(|bedsheet| Self::new(bedsheet, entries <= MOST_ENTRIES_TO_PRESOLVE)).collect()
    }

    fn new(bedsheet: &Bedsheet, presolves: bool) -> Self {
        let alloy = bedsheet.problem().alloy(bedsheet.alloy);
        let (lightest, heaviest) = (alloy.weight_min.to_f64(), alloy.weight_max.to_f64());
        let (fewest, most) = (bedsheet.fewest_pigs as f64, bedsheet.most_pigs as f64);
        let of_figures = bedsheet.rows.iter().filter(|row| row.per_pig == 0.0).cloned();
        let rows: Vec<Row> =
            of_figures.chain([Row::of_pieces(Side::Min, fewest), Row::of_pieces(Side::Max, most)]).collect();
        let mut takes = vec![false; bedsheet.figures().weights.len()];
        bedsheet.pigs.iter().for_each(|pig| takes[pig.get()] = fewest <= most);

        let weigh = |pigs: &[PigIndex]| pigs.iter().map(|pig| bedsheet.figures().weights[pig.get()]).collect();
        let sample = bedsheet.sample();
        let [weights, of_sample]: [Vec<f64>; 2] = [weigh(&bedsheet.pigs), weigh(&sample)];
        let (mut scales, mut constants, mut margins) = (Vec::new(), Vec::new(), Vec::new());
        for row in &rows {
            let spread = if let Some([lowest, highest]) = row.rates(bedsheet.figures()).filter(|_| !presolves) {
                let steepest = lowest.abs().max(highest.abs());
                Spread { steepest, ..Spread::new(&row.entries(bedsheet.figures(), &sample), &of_sample) }
            } else {
                let entries = row.entries(bedsheet.figures(), &bedsheet.pigs);
                let spread = Spread::new(&entries, &weights);
                let from_partners = ((most - 1.0) * spread.highest).max((fewest - 1.0) * spread.highest);
                for (pig, entry) in bedsheet.pigs.iter().zip(&entries) {
                    takes[pig.get()] &= entry + from_partners + row.constant >= -(most + 1.0) * row.tolerance;
                }
                spread
            };
            let size = spread.steepest * heaviest + row.constant.abs();
            // Counts are whole numbers, which floats add exactly.
            let (scale, margin) = if row.per_pig == 0.0 {
                let margin = row.tolerance + size * (most + 4.0) * f64::from(f32::EPSILON);
                (1.0 / spread.deviation.max(1e-6 * size).max(row.tolerance).max(1e-200), margin)
            } else {
                (1.0, 0.0)
            };
            scales.push(scale);
            constants.push(((row.constant + margin) * scale) as f32);
            margins.push((margin * scale) as f32);
        }
        let cardinality_cut =
            CardinalityCut::tightest(if presolves { &weights } else { &of_sample }, lightest, bedsheet.fewest_pigs);
        if let Some(row) = cardinality_cut {
            constants.push(-row.pieces as f32);
            margins.push(0.0);
        }
        let mut chemistry: Vec<f32> = rows.iter().map(|row| f32::from(row.constant == 0.0)).collect();
        chemistry.resize(constants.len(), 0.0);
        let [constants, margins, chemistry] =
            [constants, margins, chemistry].map(|figures| simd::pack(figures.into_iter()));
        Self {
            bedsheet: bedsheet.clone(),
            rows,
            cardinality_cut,
            chemistry,
            scales,
            constants,
            margins,
            takes,
            lightest,
            heaviest,
        }
    }

    pub fn row_count(&self) -> usize {
        self.rows.len() + usize::from(self.cardinality_cut.is_some())
    }

    /// How many groups of four rows there are.
    pub fn width(&self) -> usize {
        self.constants.len()
    }

    /// False only for a pig that is in no feasible blend.
    pub fn takes(&self, pig: PigIndex) -> bool {
        self.takes[pig.get()]
    }

    /// How many pigs of this weight an ingot would take.
    pub fn usual_pieces(&self, weight: f64) -> usize {
        let pieces = ((self.lightest + self.heaviest) / 2.0 / weight).round() as usize;
        pieces.max(self.bedsheet.fewest_pigs).min(self.bedsheet.most_pigs)
    }

    /// The most ingots from so many pigs, and from so much weight. Only one of the two at a time bounds a mix of alloys.
    pub fn reach(&self, count: usize, weight: f64) -> [u32; 2] {
        [(count / self.bedsheet.fewest_pigs) as u32, (weight * (1.0 + 1e-9) / self.lightest) as u32]
    }

    /// The pigs' entries, `width` groups for each.
    pub fn table(&self, pigs: &[PigIndex]) -> Vec<f32x4> {
        let (figures, width) = (self.bedsheet.figures(), self.width());
        let mut table = vec![f32x4::ZERO; pigs.len() * width];
        let mut set = |pig: usize, row: usize, entry: f32| table[pig * width + row / 4].as_mut_array()[row % 4] = entry;
        for (place, (row, scale)) in self.rows.iter().zip(&self.scales).enumerate() {
            for (pig, entry) in row.entries(figures, pigs).into_iter().enumerate() {
                set(pig, place, if self.takes(pigs[pig]) { (entry * scale) as f32 } else { BARRED });
            }
        }
        if let Some(cardinality_cut) = self.cardinality_cut {
            for (place, pig) in pigs.iter().enumerate() {
                set(place, self.rows.len(), cardinality_cut.count(figures.weights[pig.get()]) as f32);
            }
        }
        table
    }

    /// The totals with the benefit of the doubt taken away. A blend that holds even so needs no exact check.
    pub fn at_worst(&self, totals: &Lanes) -> impl Iterator<Item = f32x4> {
        totals.iter().zip(&self.margins).map(|(&total, &margin)| total - margin - margin)
    }
}

impl Spread {
    fn new(entries: &[f64], weights: &[f64]) -> Self {
        let count = entries.len().max(1) as f64;
        let mean = entries.iter().sum::<f64>() / count;
        let (mut squares, mut highest, mut steepest) = (0.0, entries.first().copied().unwrap_or(0.0), 0.0);
        for (&entry, weight) in entries.iter().zip(weights) {
            squares += (entry - mean) * (entry - mean);
            // `max` is slower, as it looks for NaN.
            highest = if entry > highest { entry } else { highest };
            steepest = if entry.abs() / weight > steepest { entry.abs() / weight } else { steepest };
        }
        // Pigs that are all alike still need a scale.
        Self { deviation: (squares / count).sqrt().max(0.05 * mean.abs()), highest, steepest }
    }
}
