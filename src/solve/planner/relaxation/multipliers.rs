//! Lagrange multipliers on the bedsheets' rows. Any that are zero or more give a bound, however they were found.
//!
//! The bound assumes that the rows' totals come from the summed pigs alone, and that each pig is used at most once.

use wide::f32x4;

use crate::solve::planner::{
    objective::Objective, quota::Quotas, scaled_bedsheet::ScaledBedsheet, simd, subproblem::Subproblem,
};

/// For each alloy, one for each lane of its sheet.
#[derive(Clone, Debug)]
pub struct Multipliers(pub Vec<Vec<f64>>);

/// What the pigs are worth at some multipliers, added up.
#[derive(Clone, Copy, Default)]
pub struct LagrangianSum {
    total: f64,
    /// The sum of the sizes of all terms, which limits the rounding error.
    size: f64,
    pigs: usize,
}

impl Multipliers {
    pub fn zero(sheets: &[ScaledBedsheet]) -> Self {
        Self(sheets.iter().map(|sheet| vec![0.0; 4 * sheet.width()]).collect())
    }

    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let between = |(from, other): (&f64, &f64)| (from + share * (other - from)).max(0.0);
        Self(self.0.iter().zip(&other.0).map(|(from, other)| from.iter().zip(other).map(between).collect()).collect())
    }

    pub fn packed(&self) -> Vec<Vec<f32x4>> {
        self.0.iter().map(|of_alloy| simd::pack(of_alloy.iter().map(|&each| each as f32))).collect()
    }

    /// The sum of multiplier × figure over an alloy's rows, and the sum of those terms' sizes.
    fn weighted_sum(&self, alloy: usize, figures: &[f32x4]) -> (f64, f64) {
        let terms = self.0[alloy].iter().zip(simd::unpack(figures)).map(|(each, figure)| each * figure);
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
    }

    /// What an ingot's constants are worth, rounded up.
    pub fn of_constants(&self, sheets: &[ScaledBedsheet], alloy: usize) -> f64 {
        let (sum, size) = self.weighted_sum(alloy, &sheets[alloy].constants);
        sum + 1e-13 * size
    }

    /// A pig's worth in its best alloy, which is below zero if it is better left idle; and the size of the terms.
    pub fn pig_price(&self, subproblem: &Subproblem, pig: u32) -> (f64, f64) {
        let gain = subproblem.gains[pig as usize];
        let takers = subproblem.alloys.iter().filter(|&&alloy| subproblem.takes(alloy, pig));
        let sums = takers.map(|&alloy| self.weighted_sum(alloy, subproblem.entries(alloy, pig)));
        sums.fold((f64::NEG_INFINITY, 0.0), |(best, most), (sum, size)| {
            (best.max(gain + sum), most.max(gain.abs() + size))
        })
    }

    /// What an ingot of each alloy earns besides its pigs.
    pub fn earnings(&self, sheets: &[ScaledBedsheet], objective: &Objective) -> Vec<f64> {
        objective.per_alloy.iter().enumerate().map(|(alloy, gain)| gain + self.of_constants(sheets, alloy)).collect()
    }
}

impl LagrangianSum {
    pub fn of(subproblem: &Subproblem, multipliers: &Multipliers) -> Self {
        let pig_prices = (0..subproblem.len() as u32).map(|pig| multipliers.pig_price(subproblem, pig));
        pig_prices.fold(Self::default(), Self::with)
    }

    pub fn with(self, (pig_price, size): (f64, f64)) -> Self {
        Self { total: self.total + pig_price.max(0.0), size: self.size + size, pigs: self.pigs + 1 }
    }

    /// No plan for the stock earns more. In each row a plan's totals are zero or more, so adding multiples of them to
    /// its gain cannot lower it; the sum then splits into a term for each pig and one for each ingot.
    pub fn upper_bound(self, earnings: &[f64], quotas: &Quotas) -> f64 {
        let of_ingots = quotas.most_earned(earnings);
        let error = f64::EPSILON * ((self.pigs + 1024) as f64 * self.size + 512.0 * of_ingots.abs().min(1e300));
        self.total + of_ingots + error
    }
}
