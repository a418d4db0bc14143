//! Figures that have a unit in one table and none in another.

use std::sync::Arc;

use super::Tables;
use crate::{
    import::{Ask, Remark, Subject, Unit, layout::converted, remark::shortened},
    model::{Alloy, Bath, Constituent, Decimal, DecimalError, Limit, Reading, WeightUnit},
};

/// Something that has a unit in one table and none in another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// `weight`, a constituent, or what an alloy limits.
    pub subject: String,
    pub unit: Unit,
    /// The table that has the unit.
    pub stating: Subject,
    /// The table that has none.
    pub lacking: Subject,
}

impl Doubt {
    /// As in "Pb is in ppm in the stock, and has no unit in the alloys".
    pub fn describe(&self) -> String {
        let (subject, unit) = (shortened(&self.subject), self.unit.symbol());
        format!("{subject} is in {unit} in the {}, and has no unit in the {}", self.stating.name(), self.lacking.name())
    }

    pub(super) fn fault(&self, place: &Remark) -> Remark {
        let ask = if self.unit.weight().is_some() { Ask::WeightUnit } else { Ask::ShareUnit };
        place.saying(format!("{}; say which unit it has", self.describe())).asking(ask)
    }
}

/// Adds the doubts between one table's columns and the alloys.
fn compare(
    table: Subject,
    weight_unit: Option<Option<WeightUnit>>,
    columns: &[Constituent],
    alloys: &[Alloy],
    found: &mut Vec<Doubt>,
) {
    let mut note = |(name, unit): (&str, Option<Unit>), (limit_name, limit_unit): (&str, Option<Unit>)| {
        let doubt = match (unit, limit_unit) {
            (Some(unit), None) => {
                Doubt { subject: limit_name.to_owned(), unit, stating: table, lacking: Subject::Alloys }
            }
            (None, Some(unit)) => Doubt { subject: name.to_owned(), unit, stating: Subject::Alloys, lacking: table },
            _ => return,
        };
        match found.iter_mut().find(|known| (&known.subject, known.lacking) == (&doubt.subject, doubt.lacking)) {
            Some(known) if known.unit.is_usual() => *known = doubt,
            Some(_) => {}
            None => found.push(doubt),
        }
    };
    let column = |name: &str| columns.iter().find(|column| column.name == name);
    for alloy in alloys {
        if let Some(unit) = weight_unit {
            note(("weight", unit.map(Unit::Weight)), ("weight", alloy.weight_unit.map(Unit::Weight)));
        }
        for Limit { quantity, unit, .. } in &alloy.limits {
            let limited = || quantity.constituents().filter_map(column);
            for constituent in limited() {
                // A ratio has no unit, but its two sides must share one.
                let beside = if quantity.is_ratio() {
                    constituent.unit.or_else(|| limited().find_map(|other| other.unit))
                } else {
                    *unit
                };
                note((&constituent.name, constituent.unit.map(Unit::Share)), (&quantity.name, beside.map(Unit::Share)));
            }
        }
        for allowance in alloy.allowances.iter().filter(|allowance| allowance.pickup.or(allowance.margin).is_some()) {
            if let Some(constituent) = column(&allowance.constituent) {
                note(
                    (&constituent.name, constituent.unit.map(Unit::Share)),
                    (&constituent.name, allowance.unit.map(Unit::Share)),
                );
            }
        }
    }
}

pub(super) fn of_bath(bath: &Bath, alloys: &[Alloy]) -> Vec<Doubt> {
    let mut found = Vec::new();
    compare(
        Subject::Bath,
        bath.weight.is_positive().then_some(bath.weight_unit),
        &bath.constituents,
        alloys,
        &mut found,
    );
    found.retain(|doubt| !doubt.unit.is_usual());
    found
}

impl Tables {
    /// The bare figures that stand against a unit other than kg or %, and so could be in either.
    pub fn doubts(&self) -> Vec<Doubt> {
        self.one_sided().into_iter().filter(|doubt| !doubt.unit.is_usual()).collect()
    }

    pub(super) fn one_sided(&self) -> Vec<Doubt> {
        let (stock, materials, mut found) = (&self.inventory, &self.materials, Vec::new());
        if !stock.pigs.is_empty() {
            compare(Subject::Inventory, Some(stock.weight_unit), &stock.constituents, &self.alloys, &mut found);
        }
        if !materials.is_empty() {
            compare(Subject::Materials, Some(materials.weight_unit), &materials.constituents, &self.alloys, &mut found);
        }
        found
    }

    /// Reads a doubt's bare figures in `unit`. On an error, the tables are left half changed.
    pub fn settle(&mut self, doubt: &Doubt, unit: Unit) -> Result<(), DecimalError> {
        let convert = |figure: &mut Decimal| converted(*figure, Some(unit)).map(|result| *figure = result);
        let convert_reading = |reading: &mut Reading| {
            let Some(mut ends) = reading.ends() else { return Ok(()) };
            ends.iter_mut().try_for_each(convert).map(|()| *reading = Reading::range(ends[0], ends[1]))
        };
        match (unit, doubt.lacking) {
            (Unit::Weight(unit), Subject::Inventory) => {
                let stock = Arc::make_mut(&mut self.inventory);
                stock.weight_unit = Some(unit);
                stock.pigs.iter_mut().try_for_each(|pig| convert(&mut Arc::make_mut(pig).weight))
            }
            (Unit::Weight(unit), Subject::Materials) => {
                let materials = Arc::make_mut(&mut self.materials);
                materials.weight_unit = Some(unit);
                materials
                    .list
                    .iter_mut()
                    .flat_map(|material| material.stock.iter_mut().chain(&mut material.step))
                    .try_for_each(convert)
            }
            (Unit::Weight(unit), _) => {
                self.alloys.iter_mut().filter(|alloy| alloy.weight_unit.is_none()).try_for_each(|alloy| {
                    alloy.weight_unit = Some(unit);
                    convert(&mut alloy.weight_min).and_then(|()| convert(&mut alloy.weight_max))
                })
            }
            (Unit::Share(unit), Subject::Inventory) => self.inventory.column(&doubt.subject).map_or(Ok(()), |column| {
                let stock = Arc::make_mut(&mut self.inventory);
                stock.constituents[column].unit = Some(unit);
                stock.pigs.iter_mut().try_for_each(|pig| convert_reading(&mut Arc::make_mut(pig).readings[column]))
            }),
            (Unit::Share(unit), Subject::Materials) => self.materials.column(&doubt.subject).map_or(Ok(()), |column| {
                let materials = Arc::make_mut(&mut self.materials);
                materials.constituents[column].unit = Some(unit);
                materials.list.iter_mut().try_for_each(|material| convert_reading(&mut material.readings[column]))
            }),
            (Unit::Share(unit), _) => self.alloys.iter_mut().try_for_each(|alloy| {
                for limit in
                    alloy.limits.iter_mut().filter(|limit| limit.unit.is_none() && limit.quantity.name == doubt.subject)
                {
                    limit.unit = Some(unit);
                    limit.min.iter_mut().chain(&mut limit.max).try_for_each(convert)?;
                }
                for allowance in alloy
                    .allowances
                    .iter_mut()
                    .filter(|allowance| allowance.unit.is_none() && allowance.constituent == doubt.subject)
                {
                    allowance.unit = Some(unit);
                    allowance.pickup.iter_mut().chain(&mut allowance.margin).try_for_each(convert)?;
                }
                Ok(())
            }),
        }
    }
}
