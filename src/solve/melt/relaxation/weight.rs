//! A bound that needs no linear program: it minds only that each ingot takes its least weight from the stock.

use super::{best_counts, segments, worth};
use crate::{
    model::Alloy,
    solve::melt::{catalogue::Catalogue, items::Item, objective::Objective, subproblem::Scope},
};

/// The Lagrangian bound with one price for all metal. It is convex in that price, so a ternary search finds the least.
pub fn bound(catalogue: &Catalogue, objective: &Objective, bonus: f64, whole: &Scope) -> f64 {
    let alloys = catalogue.instance.problem.alloys();
    let windows: Vec<_> = whole.alloys.iter().map(|(_, quota)| [0.0, quota.most]).collect();
    let segments = segments(whole.alloys.iter().map(|&(_, quota)| quota), &windows, bonus);
    let most_metal: f64 = alloys.iter().zip(&windows).map(|(alloy, [_, most])| most * alloy.weight_max.to_f64()).sum();
    let units: Vec<f64> =
        catalogue.items.iter().map(|item| item.units.min((most_metal / item.melted).ceil())).collect();
    let at = |price: f64| {
        let earned = |(item, gain): (&Item, &f64)| (gain + price * item.melted + 1e-13 * gain.abs()).max(0.0);
        let prices: Vec<f64> = catalogue.items.iter().zip(&objective.per_item).map(earned).collect();
        let gain = |(alloy, gain): (&Alloy, &f64)| gain - price * alloy.weight_min.to_f64() * (1.0 - 1e-12);
        let gains: Vec<f64> = alloys.iter().zip(&objective.per_alloy).map(gain).collect();
        worth(&prices, &units) + best_counts(&segments, &gains, whole.total)
    };
    let lightest = alloys.iter().map(|alloy| alloy.weight_min.to_f64()).fold(f64::INFINITY, f64::min);
    let (mut low, mut high) = (0.0, (2.0 + bonus) / lightest);
    for _ in 0..40 {
        let third = (high - low) / 3.0;
        (low, high) = if at(low + third) <= at(high - third) { (low, high - third) } else { (low + third, high) };
    }
    at(low)
}
