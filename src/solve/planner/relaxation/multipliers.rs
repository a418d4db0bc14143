//! Lagrange multipliers on the bedsheets' rows. Any that are zero or more give a bound, however they were found.
//!
//! The bound assumes that the rows' totals come from the summed pigs alone, and that each pig is used at most once.

use wide::f32x4;

use super::features::Features;
use crate::solve::planner::{
    formulation::Formulation, objective::Objective, quota::Quotas, scaled_bedsheet::ScaledBedsheet, simd,
    subproblem::Subproblem, vectors::add_multiple, work::Work,
};

/// So many pigs' features stay in the processor's cache while every alloy prices them.
const PIGS_AT_ONCE: usize = 256;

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
    fn pig_price(&self, subproblem: &Subproblem, pig: u32) -> (f64, f64) {
        let gain = subproblem.gains[pig as usize];
        let takers = subproblem.alloys.iter().filter(|&&alloy| subproblem.takes(alloy, pig));
        let sums = takers.map(|&alloy| self.weighted_sum(alloy, subproblem.entries(alloy, pig)));
        sums.fold((f64::NEG_INFINITY, 0.0), |(best, most), (sum, size)| {
            (best.max(gain + sum), most.max(gain.abs() + size))
        })
    }

    /// `pig_price` for a whole stock, by the pig's place in the inventory, without laying it out; and the prices' sum,
    /// unless the run ended first. Rounding in the folded rows is within the margins in the sheets' constants.
    pub fn price_stock(&self, formulation: &Formulation, work: &mut Work) -> (Vec<f64>, Option<LagrangianSum>) {
        let (features, gains) = (Features::new(&formulation.sheets), &formulation.objective.per_pig);
        let of_sheet = |sheet: &ScaledBedsheet| &self.0[sheet.bedsheet.alloy.get()];
        let fold = |sheet: &ScaledBedsheet| features.fold(sheet.bedsheet.alloy.get(), of_sheet(sheet));
        let folded: Vec<Vec<f64>> = formulation.open_sheets().map(fold).collect();
        let (mut prices, mut sum) = (vec![f64::NEG_INFINITY; gains.len()], LagrangianSum::default());
        for pigs in formulation.pigs.chunks(PIGS_AT_ONCE) {
            let (columns, mut size) = (features.columns(pigs), 0.0f64);
            let largest = |column: &Vec<f64>| column.iter().fold(0.0, |most: f64, figure| most.max(figure.abs()));
            let largest: Vec<f64> = columns.iter().map(largest).collect();
            for (sheet, folded) in formulation.open_sheets().zip(&folded) {
                let (mut worths, mut of_alloy) = (vec![0.0; pigs.len()], 0.0);
                for ((&price, column), largest) in folded.iter().zip(&columns).zip(&largest) {
                    add_multiple(&mut worths, price, column);
                    of_alloy += price.abs() * largest;
                }
                if let Some(cut) = sheet.cardinality_cut {
                    let (weights, multiplier) = (&sheet.bedsheet.figures().weights, of_sheet(sheet)[sheet.rows.len()]);
                    let counts: Vec<f64> = pigs.iter().map(|pig| cut.count(weights[pig.get()])).collect();
                    add_multiple(&mut worths, multiplier, &counts);
                    of_alloy += 2.0 * multiplier * cut.pieces;
                }
                for (&pig, worth) in pigs.iter().zip(worths).filter(|(pig, _)| sheet.takes(**pig)) {
                    prices[pig.get()] = prices[pig.get()].max(gains[pig.get()] + worth);
                }
                size = size.max(of_alloy);
            }
            sum = pigs.iter().fold(sum, |sum, pig| sum.with((prices[pig.get()], size + gains[pig.get()].abs())));
            work.spend(pigs.len() * (6 * columns.len() + folded.len() * (3 + columns.len() / 3)));
            if work.meter().is_spent() {
                return (prices, None);
            }
        }
        (prices, Some(sum))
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

    fn with(self, (pig_price, size): (f64, f64)) -> Self {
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
