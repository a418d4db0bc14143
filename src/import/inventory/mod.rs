//! From a table to pigs.

mod burns;
mod costs;
mod ids;
mod rows;
mod statistics;
pub(super) mod weights;

use std::sync::Arc;

use self::{
    burns::Record,
    costs::{Basis, Costs},
    weights::Weights,
};
use super::{
    Choices, Unit,
    columns::{Chemistry, Gaps, Measure, Percentage, Roles},
    layout::{Gauge, Table},
    remark::Log,
    words::Stated,
};
use crate::model::{Decimal, Inventory, MOST_PIGS, Pig};

/// None, or a part of the stock, when there are faults. With `may_lack_weights`, a laboratory's table of ids and
/// readings gives pigs that weigh nothing.
pub(super) fn read(table: &mut Table, may_lack_weights: bool, choices: &Choices, log: &mut Log) -> Option<Inventory> {
    let (weights, costs, metal_yield) =
        (Weights::find(table, log), costs::find(table), Percentage::find_yield(table, log));
    let mut taken: Vec<(usize, &str)> = costs.iter().map(|(place, basis)| (*place, basis.role())).collect();
    taken.extend(weights.whole.map(|place| (place, "weight")));
    taken.extend(weights.lot.into_iter().flat_map(|(each, count)| [(each, "weight each"), (count, "pieces")]));
    taken.extend(metal_yield.map(|place| (place, "metal yield")));
    let mut roles = Roles::assign(table, &taken, table.vouches_for_figures(choices), log);
    if weights.places().next().is_none()
        && !(may_lack_weights && ids::are_named(table) && !roles.constituents.is_empty())
    {
        weights::refuse_unweighed(table, log);
        return None;
    }
    rows::keep_pigs(table, &roles, weights, choices, log);
    if table.rows.is_empty() {
        log.fault(table.place.saying("there is no pig under the headings"));
    }
    table.check_widths(log);
    let records = ids::read(table, &mut roles, weights, log);
    if records.len() > MOST_PIGS {
        log.fault(table.place.saying("there are more than the limit of 100,000 pigs"));
        return None;
    }
    let places: Vec<usize> = roles.constituents.iter().copied().chain(taken.iter().map(|(place, _)| *place)).collect();
    let gauges = table.gauges(&places, choices, log);
    let mut measure = |place| Measure::new(table, &roles, Gauge::of(&gauges, place), true, choices, log);
    let mut measures = [weights.whole.map(&mut measure), weights.lot.map(|(each, _)| measure(each))];
    let weight_unit = measures.iter().flatten().find_map(|measure| measure.shown);
    measures.iter_mut().flatten().for_each(|measure| measure.borrow_unit(weight_unit));
    let [whole, each] = measures;
    let reader = Reader {
        whole,
        lot: each.zip(weights.lot.map(|(_, count)| Gauge::of(&gauges, count))),
        costs: Costs::new(table, &roles, &costs, &gauges, weight_unit.and_then(Unit::weight), log),
        metal_yield: metal_yield.map(|place| Percentage::new(table, Gauge::of(&gauges, place), log)),
        chemistry: Chemistry::new(table, &roles, &gauges, Gaps::KeepPigOut, choices, log)?,
        roles: &roles,
        choices,
    };
    let mut pigs = Vec::with_capacity(records.len());
    for record in records {
        if log.is_full() {
            break;
        }
        pigs.push(Arc::new(reader.pig(table, record, log)));
    }
    for measure in reader.whole.iter().chain(reader.lot.iter().map(|(each, _)| each)) {
        table.columns[measure.place()].unit = measure.shown;
    }
    for &(place, _) in costs.iter().filter(|(_, basis)| *basis == Basis::Weight) {
        let column = &mut table.columns[place];
        column.unit = column.heading.unit.and_then(Stated::unit).or(weight_unit);
    }
    let constituents = reader.chemistry.describe(table);
    let (weight_unit, labels) = (weight_unit.and_then(Unit::weight), roles.label_names(table));
    Some(Inventory { weight_unit, currency: reader.costs.currency(), constituents, labels, pigs })
}

struct Reader<'a> {
    whole: Option<Measure>,
    lot: Option<(Measure, Gauge)>,
    costs: Costs,
    metal_yield: Option<Percentage>,
    chemistry: Chemistry,
    roles: &'a Roles,
    choices: &'a Choices,
}

impl Reader<'_> {
    fn pig(&self, table: &Table, Record { id, row, burns }: Record, log: &mut Log) -> Pig {
        let lot = self.lot.as_ref().filter(|(each, _)| self.whole.is_none() || !each.is_blank(table, row));
        let measure = lot.map(|(each, _)| each).or(self.whole.as_ref());
        let mut pig = Pig {
            id,
            weight: measure.and_then(|measure| self.weight(table, row, measure, log)).unwrap_or_default(),
            cost: None,
            pieces: lot.and_then(|(_, count)| weights::pieces(table, row, count, log)),
            metal_yield: self.metal_yield.as_ref().and_then(|column| column.read(table, row, log)),
            readings: self.chemistry.mean(table, &burns, self.choices, log),
            labels: self.roles.label_texts(table, row, &burns),
        };
        pig.cost = self.costs.read(table, row, &pig, self.choices, log);
        pig
    }

    fn weight(&self, table: &Table, row: usize, measure: &Measure, log: &mut Log) -> Option<Decimal> {
        let column = measure.column(table);
        if table.grid.cell(row, column.at).is_none() && table.cell(row, column).is_some() {
            return table.refuse(row, column, "is merged over several pigs, and each needs its own weight", None, log);
        }
        measure.weight(table, row, "weight", self.choices, log)
    }
}
