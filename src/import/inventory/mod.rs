//! From a table to pigs.

mod ids;
mod readings;
mod roles;
mod rows;

use std::sync::Arc;

use self::{readings::Figures, roles::Roles};
use super::{Choices, layout::Table, remark::Log, words::unguard};
use crate::model::{Inventory, MOST_CONSTITUENTS, MOST_PIGS, Pig};

/// None, or a part of the stock, when there are faults.
pub(super) fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Inventory> {
    let mut roles = Roles::assign(table, log)?;
    if roles.constituents.len() > MOST_CONSTITUENTS {
        let count = roles.constituents.len();
        log.fault(
            table.place.saying(format!("there are {count} constituents, more than the limit of {MOST_CONSTITUENTS}")),
        );
        return None;
    }
    rows::keep_pigs(table, &roles, choices, log);
    match table.rows.len() {
        0 => log.fault(table.place.saying("there is no pig under the headings")),
        1..=MOST_PIGS => {}
        _ => {
            log.fault(table.place.saying("there are more than the limit of 100,000 pigs"));
            return None;
        }
    }
    table.check_widths(log);
    let ids = ids::read(table, &mut roles, log);
    let figures = Figures::new(table, &roles, choices, log);
    let mut pigs = Vec::with_capacity(ids.len());
    for (&row, id) in table.rows.iter().zip(ids) {
        if log.is_full() {
            break;
        }
        let label = |&column: &usize| unguard(table.text(row, &table.columns[column])).to_owned();
        pigs.push(Arc::new(Pig {
            id,
            weight: figures.weight(table, row, log).unwrap_or_default(),
            cost: figures.cost(table, row, log),
            pieces: None,
            metal_yield: None,
            readings: figures.readings(table, row, log),
            labels: roles.labels.iter().map(label).collect(),
        }));
    }
    let (weight_unit, constituents) = figures.describe(table);
    Some(Inventory { weight_unit, constituents, labels: roles.label_names(table), pigs })
}
