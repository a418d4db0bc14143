//! The fractional knapsack bound on one row, which proves in a moment that a pig is too far off.

use crate::{
    bedsheet::{Bedsheet, Row},
    model::PigIndex,
    solve::charge::{Supply, step_melted},
};

/// The most that any partners can add to a row, were pieces and steps divisible. It assumes only that a charge comes
/// from the supply and lies in the weight window, so it holds whatever the other limits are.
pub struct KnapsackBound<'a> {
    sheet: &'a Bedsheet,
    row: &'a Row,
    /// The melted weight and the row's total, as the best things for the row are added one by one.
    curve: Vec<(f64, f64)>,
    window: [f64; 2],
    /// The weight past which more partners do harm.
    peak: f64,
    /// More than rounding can move the bound.
    tolerance: f64,
}

/// All that there is of a pig, a lot or a material, up to what one ingot holds.
struct Item {
    weight: f64,
    /// Its entry for each unit of melted weight.
    rate: f64,
}

impl<'a> KnapsackBound<'a> {
    pub fn new(sheet: &'a Bedsheet, row: &'a Row, supply: &Supply) -> Self {
        let (problem, weights) = (sheet.problem(), &sheet.figures().weights);
        let alloy = problem.alloy(sheet.alloy);
        let window = [alloy.weight_min.to_f64(), alloy.weight_max.to_f64()];
        let item =
            |each: f64, entry: f64, units: f64| Item { weight: (each * units).min(window[1]), rate: entry / each };
        let of_pig = |pig: PigIndex| item(weights[pig.get()], sheet.entry(row, pig), supply.pieces[pig.get()].into());
        let of_material = |(material, steps): (_, &Option<u64>)| {
            item(
                step_melted(sheet.compiled(), material),
                row.materials[material.get()],
                steps.map_or(f64::MAX, |n| n as f64),
            )
        };
        // A pig that lacks another reading counts too, so that the limit alone is to blame.
        let pigs = problem.inventory().indices().map(of_pig);
        let items = pigs.chain(problem.materials().indices().zip(&supply.steps).map(of_material));
        let mut items: Vec<Item> = items.filter(|item| item.weight > 0.0 && !item.rate.is_nan()).collect();

        let best_first = |a: &Item, b: &Item| b.rate.total_cmp(&a.rate).then(a.weight.total_cmp(&b.weight));
        let lightest = items.iter().map(|item| item.weight).fold(f64::INFINITY, f64::min);
        let enough = (window[1] / lightest + 2.0) as usize;
        if enough < items.len() {
            items.select_nth_unstable_by(enough, best_first);
            items.truncate(enough);
        }
        items.sort_by(best_first);
        let (mut curve, mut sums, mut peak, mut steepest) = (vec![(0.0, 0.0)], (0.0, 0.0), 0.0, 0.0_f64);
        for Item { weight, rate } in items {
            sums = (sums.0 + weight, sums.1 + weight * rate);
            curve.push(sums);
            steepest = steepest.max(rate.abs());
            if rate > 0.0 {
                peak = sums.0;
            }
        }
        Self { sheet, row, curve, window, peak, tolerance: 4.0 * row.tolerance + 1e-10 * steepest * window[1] }
    }

    pub fn rules_out(&self, pig: PigIndex) -> bool {
        let melted = self.sheet.figures().weights[pig.get()];
        let partners = self.peak.max(self.window[0] - melted).min(self.window[1] - melted).max(0.0);
        let after = self.curve.partition_point(|point| point.0 <= partners);
        let (from, total) = self.curve[after - 1];
        let part = self.curve.get(after).map_or(0.0, |next| (next.1 - total) * (partners - from) / (next.0 - from));
        self.sheet.entry(self.row, pig) + total + part < -self.tolerance
    }
}
