//! Prices on the bedsheets' rows. Any that are zero or more give a bound, however they were found.

use wide::f32x4;

use crate::solve::planner::{lanes, objective::Objective, part::Part, quota::Quotas, sheet::Sheet};

/// For each alloy, one for each lane of its sheet.
#[derive(Clone, Debug)]
pub struct Multipliers(pub Vec<Vec<f64>>);

/// What the pigs are worth at some multipliers, added up.
#[derive(Clone, Copy, Default)]
pub struct StockWorth {
    total: f64,
    /// The sum of the sizes of all terms, which limits the rounding error.
    size: f64,
    pigs: usize,
}

impl Multipliers {
    pub fn zero(sheets: &[Sheet]) -> Self {
        Self(sheets.iter().map(|sheet| vec![0.0; 4 * sheet.width()]).collect())
    }

    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let between = |(own, other): (&f64, &f64)| (own + share * (other - own)).max(0.0);
        Self(self.0.iter().zip(&other.0).map(|(own, other)| own.iter().zip(other).map(between).collect()).collect())
    }

    pub fn packed(&self) -> Vec<Vec<f32x4>> {
        self.0.iter().map(|own| lanes::pack(own.iter().map(|&each| each as f32))).collect()
    }

    /// The sum of multiplier × figure over an alloy's rows, and the sum of those terms' sizes.
    fn charge(&self, alloy: usize, figures: &[f32x4]) -> (f64, f64) {
        let terms = self.0[alloy].iter().zip(lanes::unpack(figures)).map(|(each, figure)| each * figure);
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
    }

    /// What an ingot's constants are worth, rounded up.
    pub fn of_constants(&self, sheets: &[Sheet], alloy: usize) -> f64 {
        let (sum, size) = self.charge(alloy, &sheets[alloy].constants);
        sum + 1e-13 * size
    }

    /// A pig's worth in its best alloy, which is below zero if it is better left idle; and the size of the terms.
    pub fn appeal(&self, part: &Part, pig: u32) -> (f64, f64) {
        let gain = part.gains[pig as usize];
        let takers = part.alloys.iter().filter(|&&alloy| part.takes(alloy, pig));
        let charges = takers.map(|&alloy| self.charge(alloy, part.entries(alloy, pig)));
        charges.fold((f64::NEG_INFINITY, 0.0), |(best, most), (sum, size)| {
            (best.max(gain + sum), most.max(gain.abs() + size))
        })
    }

    /// What an ingot of each alloy earns besides its pigs.
    pub fn earnings(&self, sheets: &[Sheet], objective: &Objective) -> Vec<f64> {
        objective.per_alloy.iter().enumerate().map(|(alloy, gain)| gain + self.of_constants(sheets, alloy)).collect()
    }
}

impl StockWorth {
    pub fn of(part: &Part, multipliers: &Multipliers) -> Self {
        let appeals = (0..part.len() as u32).map(|pig| multipliers.appeal(part, pig));
        appeals.fold(Self::default(), Self::with)
    }

    pub fn with(self, (appeal, size): (f64, f64)) -> Self {
        Self { total: self.total + appeal.max(0.0), size: self.size + size, pigs: self.pigs + 1 }
    }

    /// No plan for the stock earns more. In each row a plan's totals are zero or more, so adding multiples of them to
    /// its gain cannot lower it; the sum then splits into a term for each pig and one for each ingot.
    pub fn ceiling(self, earnings: &[f64], quotas: &Quotas) -> f64 {
        let of_ingots = quotas.most_earned(earnings);
        let error = f64::EPSILON * ((self.pigs + 1024) as f64 * self.size + 512.0 * of_ingots.abs().min(1e300));
        self.total + of_ingots + error
    }
}
