//! Whether a row's figures are the total, the mean or another statistic of the rows around it.

use crate::import::{
    DecimalMark,
    words::{Claim, Entry, Statistic},
};

/// A total of rounded weights may be off by this share of itself.
const DRIFT: f64 = 5e-4;

/// A cell's figure, and half a unit of its last place.
#[derive(Clone, Copy)]
pub struct Printed {
    pub figure: f64,
    rounding: f64,
}

impl Printed {
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        let Ok(Entry { claim: Claim::Figure(figure), .. }) = Entry::parse(text, Some(mark)) else { return None };
        Some(Self { figure: figure.to_f64(), rounding: 0.5 * libm::pow(10.0, -(figure.places() as f64)) })
    }

    pub fn is_near(self, figure: f64) -> bool {
        (self.figure - figure).abs() <= self.rounding.min(0.02 * figure.abs().max(1.0)) + DRIFT * figure.abs()
    }
}

/// Of one column's figures over some rows.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub count: f64,
    sum: f64,
    squares: f64,
    /// The sums of weight times figure, and of weight.
    weighted: [f64; 2],
    /// The least and the most.
    range: Option<[f64; 2]>,
}

impl Moments {
    pub fn of(figure: f64, weight: f64) -> Self {
        Self {
            count: 1.0,
            sum: figure,
            squares: figure * figure,
            weighted: [figure * weight, weight],
            range: Some([figure; 2]),
        }
    }

    pub fn with(self, other: Self) -> Self {
        let both = self.range.zip(other.range).map(|([a, b], [c, d])| [a.min(c), b.max(d)]);
        Self {
            count: self.count + other.count,
            sum: self.sum + other.sum,
            squares: self.squares + other.squares,
            weighted: [self.weighted[0] + other.weighted[0], self.weighted[1] + other.weighted[1]],
            range: both.or(self.range).or(other.range),
        }
    }

    pub fn most(self) -> f64 {
        self.range.map_or(0.0, |[_, most]| most)
    }

    pub fn add_up_to(self, printed: Printed) -> bool {
        self.count > 0.0 && (printed.figure - self.sum).abs() <= DRIFT * self.sum
    }

    /// A row of means may have the total weight, and a row of totals the mean readings.
    pub fn give(self, statistic: Statistic, printed: Printed, is_weight: bool) -> bool {
        let Some([least, most]) = self.range else { return false };
        let mean = self.sum / self.count;
        let scatter = (self.squares - mean * self.sum).max(0.0);
        let spreads = [self.count, self.count - 1.0].map(|freedom| libm::sqrt(scatter / freedom));
        let any = |figures: &[f64]| figures.iter().any(|figure| printed.is_near(*figure));
        match statistic {
            Statistic::Total if is_weight => self.add_up_to(printed),
            Statistic::Total | Statistic::Mean => any(&[mean, self.weighted[0] / self.weighted[1], self.sum]),
            Statistic::Least => any(&[least]),
            Statistic::Most => any(&[most]),
            Statistic::Median => (least..=most).contains(&printed.figure),
            Statistic::Spread => any(&spreads) || any(&spreads.map(|spread| 100.0 * spread / mean)),
            Statistic::Count => printed.figure == self.count,
            Statistic::Specification => false,
        }
    }
}
