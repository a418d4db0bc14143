//! What the relaxation says that each limit costs.

use super::{relaxation::Relaxation, setting::Setting, work::Work};
use crate::{
    model::{AlloyIndex, LimitRef},
    random::Random,
    solve::{Instance, Meter},
};

/// The multiplier of each row that has one: what a unit more in the row's total would gain, in the goal's units, if
/// pigs could be divided. An estimate, not a proof.
pub fn limit_prices(instance: &Instance, meter: &mut Meter) -> Vec<(AlloyIndex, LimitRef, f64)> {
    let (setting, mut random) = (Setting::of_goal(instance), Random::new(instance.seed));
    if !setting.can_relax() {
        return Vec::new();
    }
    let work = &mut Work::new(meter, &mut random);
    let sample = setting.pigs.iter().copied().step_by(setting.pigs.len().div_ceil(setting.largest_part()).max(1));
    let part = setting.part(sample.collect(), setting.quotas.clone(), work);
    let multipliers = Relaxation::new(&part, work).solve(&part, &part.quotas, work).multipliers;
    let mut prices = Vec::new();
    for (sheet, multipliers) in setting.sheets.iter().zip(&multipliers.0) {
        let alloy = sheet.bedsheet.alloy;
        for ((row, scale), multiplier) in sheet.rows.iter().zip(&sheet.scales).zip(multipliers) {
            // A piece count that the user did not set is the weight window's doing.
            let is_set = instance.problem.alloy(alloy).figure(row.limit).is_some();
            if is_set && *multiplier > 1e-9 {
                prices.push((alloy, row.limit, multiplier * scale * setting.objective.unit.abs()));
            }
        }
    }
    prices
}
