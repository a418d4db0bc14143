//! What the relaxation says that each material is worth.

use std::rc::Rc;

use super::{
    catalogue::Catalogue,
    objective::Objective,
    quotas,
    relaxation::{MOST_ROWS, relax, sampled::sample, widest},
    subproblem::Subproblem,
};
use crate::{
    random::Random,
    solve::{Instance, Meter, integer::dot, planner::Work},
};

/// As a share of a material's price: what the interior-point method may leave of a figure that is really zero.
const NOISE: f64 = 1e-3;

/// In the goal's units, for one of the model's units of weight. They hold for small changes, with pigs and ingots split.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MaterialPrice {
    /// What more stock would earn, on top of its price. Zero for a material that does not run out.
    pub worth: f64,
    /// How far its price must fall before it is used. Zero for one that is; infinite for one that fits no ingot.
    pub reduced_cost: f64,
}

/// One for each material. None if there is no plan, the problem has too many limits to relax whole, or the budget ran out.
pub fn material_prices(instance: &Instance, meter: &mut Meter) -> Option<Vec<MaterialPrice>> {
    let (catalogue, mut random) = (Rc::new(Catalogue::new(instance)), Random::new(instance.seed));
    let (goal, work) = (Objective::ranked(&catalogue).swap_remove(0), &mut Work::new(meter, &mut random));
    let whole = quotas::whole(&catalogue, &goal, work).ok()?;
    let rows = Some(whole.rows(&catalogue)).filter(|&rows| rows <= 2 * MOST_ROWS)?;
    let mut scope = sample(&catalogue, &whole, rows);
    // A material that is out of stock has a worth too.
    scope
        .items
        .iter_mut()
        .filter(|(item, _)| *item >= catalogue.pieces)
        .for_each(|(_, units)| *units = units.max(0.01));
    let mut subproblem = Subproblem::new(&catalogue, &goal, &scope, work);
    let mut relaxed = relax(&subproblem, &widest(&subproblem), work);
    if subproblem.blocks.iter().zip(&relaxed.counts).any(|(block, count)| *count < block.quota.ordered - 1e-3) {
        // An order that cannot be filled would put its bonus into the prices.
        for (block, count) in subproblem
            .blocks
            .iter_mut()
            .zip(&relaxed.counts)
            .filter(|(block, count)| **count < block.quota.ordered - 1e-3)
        {
            (block.quota.ordered, block.quota.most) = (count.floor(), count.floor());
        }
        relaxed = relax(&subproblem, &widest(&subproblem), work);
    }
    let price = |(item, material)| {
        let earned = |block: usize| {
            subproblem.gains[item] + dot(subproblem.blocks[block].column(item), &relaxed.multipliers[block])
        };
        let made = (0..subproblem.blocks.len())
            .filter(|&block| relaxed.counts[block] > 1e-3 && subproblem.blocks[block].fits[item] > 0.0);
        let earned = made.map(earned).fold(f64::NEG_INFINITY, f64::max);
        let earned = if earned.abs() < NOISE * subproblem.gains[item].abs() { 0.0 } else { earned };
        let rate = earned * goal.scale.unit.abs() / instance.problem.step(material).to_f64();
        MaterialPrice { worth: rate.max(0.0), reduced_cost: (-rate).max(0.0) }
    };
    let is_answered = work.goes_on() && relaxed.counts.iter().any(|&count| count > 1e-3);
    is_answered.then(|| subproblem.materials().zip(instance.problem.materials().indices()).map(price).collect())
}
