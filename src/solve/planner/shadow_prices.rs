//! What the relaxation says that each limit costs.

use super::{
    formulation::Formulation,
    relaxation::{Relaxation, SmoothedDual},
    work::Work,
};
use crate::{
    model::{AlloyIndex, LimitRef},
    random::Random,
    solve::{Instance, Meter},
};

/// The multiplier of each row that has one: what a unit more in the row's total would gain, in the goal's units, if
/// pigs could be divided. An estimate, not a proof.
pub fn limit_prices(instance: &Instance, meter: &mut Meter) -> Vec<(AlloyIndex, LimitRef, f64)> {
    let (formulation, mut random) = (Formulation::of_goal(instance), Random::new(instance.seed));

    let work = &mut Work::new(meter, &mut random);
    let sample = formulation
        .pigs
        .iter()
        .copied()
        .step_by(formulation.pigs.len().div_ceil(formulation.largest_subproblem()).max(1));
    let subproblem = formulation.subproblem(sample.collect(), formulation.quotas.clone(), work);
    let multipliers = if formulation.has_many_alloys() {
        SmoothedDual::new(&subproblem, work).solve(&subproblem.quotas, 1.0, work).multipliers
    } else {
        Relaxation::new(&subproblem, work).solve(&subproblem, &subproblem.quotas, work).multipliers
    };
    let mut prices = Vec::new();
    for (sheet, multipliers) in formulation.sheets.iter().zip(&multipliers.0) {
        let alloy = sheet.bedsheet.alloy;
        for ((row, scale), multiplier) in sheet.rows.iter().zip(&sheet.scales).zip(multipliers) {
            // A piece count that the user did not set is the weight window's doing.
            let is_set = instance.problem.alloy(alloy).figure(row.limit).is_some();
            if is_set && *multiplier > 1e-9 {
                prices.push((alloy, row.limit, multiplier * scale * formulation.objective.scale.unit.abs()));
            }
        }
    }
    prices
}
