//! How many ingots of each alloy a best plan can have.

use std::rc::Rc;

use super::{
    catalogue::Catalogue,
    objective::Objective,
    subproblem::{Quota, Scope, Subproblem},
};
use crate::{
    model::{Goal, MOST_INGOTS_IN_PLAN},
    solve::{SolveError, planner::Work},
};

/// About 50 ms for each alloy, to tell whether unlimited materials alone make an ingot that pays.
const TICKS_TO_TELL: u64 = 50_000_000;

/// All the items and alloys, with a finite quota for each. Fails if there is no best plan, because ingots never end.
pub fn whole(catalogue: &Rc<Catalogue>, goal: &Objective, work: &mut Work) -> Result<Scope, SolveError> {
    let (instance, items) = (&catalogue.instance, &catalogue.items);
    let unlimited: Vec<(usize, f64)> =
        items.iter().map(|item| item.units).enumerate().filter(|(_, units)| units.is_infinite()).collect();
    let limited = || items.iter().filter(|item| item.units.is_finite());
    let (units, metal) =
        limited().fold((0.0, 0.0), |(units, metal), item| (units + item.units, metal + item.units * item.melted));
    let mut alloys = Vec::new();
    for (place, (alloy, order)) in instance.problem.alloys().iter().zip(&instance.orders).enumerate() {
        // One more than a plan may have, so that a problem that needs more is told from one that does not.
        let wanted = if instance.goal.minimises() { order.min } else { order.max };
        let mut most = f64::from(wanted.min(instance.most_ingots)).min(MOST_INGOTS_IN_PLAN as f64 + 1.0);
        if unlimited.is_empty() {
            most = most.min((metal / alloy.weight_min.to_f64() * (1.0 + 1e-9)).floor());
        } else if most > f64::from(order.min) {
            let pays = match instance.goal {
                Goal::Value | Goal::Profit => pays_without_stock(catalogue, goal, &unlimited, place, work),
                _ => Some(false),
            };
            // Beyond its order, each ingot of a best plan then takes something that runs out.
            if pays == Some(false) {
                most = most.min(f64::from(order.min) + units);
            } else if pays == Some(true) && alloy.ingots_max.is_none() && instance.most_ingots > u32::MAX / 2 {
                return Err(SolveError::Endless(alloy.name.clone()));
            }
        }
        alloys.push((place, Quota { ordered: f64::from(order.min).min(most), most }));
    }
    let total = alloys.iter().map(|(_, quota)| quota.most).sum::<f64>().min(instance.most_ingots.into());
    Ok(Scope { items: items.iter().map(|item| item.units).enumerate().collect(), alloys, total })
}

/// None if the search was cut short.
fn pays_without_stock(
    catalogue: &Rc<Catalogue>,
    goal: &Objective,
    unlimited: &[(usize, f64)],
    alloy: usize,
    work: &mut Work,
) -> Option<bool> {
    let scope = Scope::of_one(unlimited.to_vec(), alloy);
    let alone = Subproblem::new(catalogue, goal, &scope, work);
    let costs: Vec<f64> = alone.gains.iter().map(|gain| -gain).collect();
    let limits = [goal.per_alloy[alloy] - goal.scale.least_rise(), f64::INFINITY];
    let (found, solved) = alone.cheapest(0, &costs, &alone.units, limits, &mut work.within(TICKS_TO_TELL));
    (solved.is_complete || !found.is_empty()).then_some(!found.is_empty())
}
