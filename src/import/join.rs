//! Sets a stock beside its alloys: matches their names, and settles their units.

use std::sync::Arc;

use super::{
    Ask, Imported, Remark, Unit,
    layout::converted,
    merge::constituent_key,
    remark::{listed, quoted, shortened},
};
use crate::model::{
    Alloy, Decimal, DecimalError, Divisor, Inventory, Limit, Problem, ProblemError, Quantity, Reading, nearest_name,
};

/// Something that has a unit in one table and none in the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// `weight`, a constituent of the stock, or what an alloy limits.
    pub subject: String,
    /// The unit that the other table has.
    pub unit: Unit,
    /// It is the stock that has none.
    pub in_stock: bool,
}

/// Checks a stock and its alloys against each other, and gathers the notices of both.
///
/// # Errors
/// A limit on a constituent that the stock lacks, and a bare figure against a unit other than kg or %.
pub fn join(stock: Imported<Inventory>, alloys: Imported<Vec<Alloy>>) -> Result<Imported<Problem>, Vec<Remark>> {
    let Imported { table: inventory, mut notices, .. } = stock;
    let Imported { table: mut alloys, notices: more, origins } = alloys;
    notices.extend(more);
    match_names(&inventory, &mut alloys);
    let origin =
        |name: &str| origins.iter().find(|(own, _)| own == name).map(|(_, place)| place.clone()).unwrap_or_default();
    let mut faults: Vec<Remark> = Vec::new();
    let mut unknown: Vec<&str> = Vec::new();
    for (alloy, name) in alloys.iter().flat_map(|alloy| limited(alloy).map(move |name| (alloy, name))) {
        if inventory.column(name).is_none() && !unknown.contains(&name) {
            unknown.push(name);
            let nearest = nearest_name(name, inventory.constituents.iter().map(|own| own.name.as_str()));
            let is_label = inventory.labels.iter().any(|label| label.eq_ignore_ascii_case(name));
            let hint = match nearest {
                _ if is_label => " as a constituent, only as a label".into(),
                Some(nearest) => format!("; did you mean {}?", shortened(nearest)),
                None => String::new(),
            };
            let message =
                format!("alloy {} limits {}, which the stock does not list{hint}", quoted(&alloy.name), quoted(name));
            faults.push(origin(name).saying(message).asking(Ask::Role));
        }
    }
    let (usual, doubtful): (Vec<Doubt>, Vec<Doubt>) =
        one_sided(&inventory, &alloys).into_iter().partition(|doubt| doubt.unit.is_usual());
    for doubt in doubtful {
        let ask = if doubt.unit.weight().is_some() { Ask::WeightUnit } else { Ask::ShareUnit };
        let place = if doubt.in_stock { Remark::default() } else { origin(&doubt.subject) };
        faults.push(place.saying(format!("{}; say which unit it has", doubt.describe())).asking(ask));
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    if !usual.is_empty() {
        let units = usual.iter().map(|doubt| format!("{} in {}", shortened(&doubt.subject), doubt.unit.symbol()));
        notices.push(Remark::new(format!("figures with no unit were read in the other table's: {}", listed(units))));
    }
    let describe =
        |errors: Vec<ProblemError>| errors.iter().map(|error| Remark::new(error.to_string())).collect::<Vec<_>>();
    Ok(Imported { notices, ..Problem::new(Arc::new(inventory), alloys).map_err(describe)?.into() })
}

fn limited(alloy: &Alloy) -> impl Iterator<Item = &str> {
    alloy.limits.iter().flat_map(|limit| limit.quantity.constituents())
}

/// Spells each limited constituent as the stock does. A stock's own column `Si+Fe` serves a limit of that name.
pub fn match_names(stock: &Inventory, alloys: &mut [Alloy]) {
    let keys: Vec<String> = stock.constituents.iter().map(|own| constituent_key(&own.name)).collect();
    let own_name = |name: &str| {
        let alike = || Some(constituent_key(name)).and_then(|key| keys.iter().position(|own| *own == key));
        stock.column(name).or_else(alike).map(|column| stock.constituents[column].name.clone())
    };
    for Limit { quantity, .. } in alloys.iter_mut().flat_map(|alloy| &mut alloy.limits) {
        let is_whole =
            quantity.as_constituent().is_some() || quantity.constituents().any(|name| own_name(name).is_none());
        if let Some(name) = is_whole.then(|| own_name(&quantity.name)).flatten() {
            *quantity = Quantity::constituent(&name);
            continue;
        }
        let below = if let Divisor::Terms(terms) = &mut quantity.divisor { terms.as_mut_slice() } else { &mut [] };
        for term in quantity.terms.iter_mut().chain(below) {
            if let Some(name) = own_name(&term.constituent) {
                term.constituent = name;
            }
        }
    }
}

/// The bare figures that stand against a unit other than kg or %, and so could be in either.
pub fn doubts(stock: &Inventory, alloys: &[Alloy]) -> Vec<Doubt> {
    one_sided(stock, alloys).into_iter().filter(|doubt| !doubt.unit.is_usual()).collect()
}

fn one_sided(stock: &Inventory, alloys: &[Alloy]) -> Vec<Doubt> {
    let mut found: Vec<Doubt> = Vec::new();
    let mut compare = |own_name: &str, own: Option<Unit>, limit_name: &str, limit: Option<Unit>| {
        let Some(unit) = own.xor(limit) else { return };
        let doubt = Doubt {
            subject: if own.is_none() { own_name } else { limit_name }.to_owned(),
            unit,
            in_stock: own.is_none(),
        };
        match found.iter_mut().find(|known| (&known.subject, known.in_stock) == (&doubt.subject, doubt.in_stock)) {
            Some(known) if known.unit.is_usual() => *known = doubt,
            Some(_) => {}
            None => found.push(doubt),
        }
    };
    for alloy in alloys {
        compare("weight", stock.weight_unit.map(Unit::Weight), "weight", alloy.weight_unit.map(Unit::Weight));
        for Limit { quantity, unit, .. } in &alloy.limits {
            let columns = || {
                quantity.constituents().filter_map(|name| stock.column(name)).map(|column| &stock.constituents[column])
            };
            for own in columns() {
                // A ratio has no unit, but its two sides must share one.
                let beside = if quantity.is_ratio() {
                    own.unit.or_else(|| columns().find_map(|other| other.unit))
                } else {
                    *unit
                };
                compare(&own.name, own.unit.map(Unit::Share), &quantity.name, beside.map(Unit::Share));
            }
        }
    }
    found
}

impl Doubt {
    /// As in "Pb is in ppm in the stock, and has no unit in the alloys".
    pub fn describe(&self) -> String {
        let (has, lacks) = if self.in_stock { ("alloys", "stock") } else { ("stock", "alloys") };
        format!(
            "{} is in {} in the {has}, and has no unit in the {lacks}",
            shortened(&self.subject),
            self.unit.symbol()
        )
    }

    /// Reads the bare figures in `unit`. On an error, the tables are left half changed.
    pub fn settle(&self, unit: Unit, stock: &mut Inventory, alloys: &mut [Alloy]) -> Result<(), DecimalError> {
        let convert = |figure: &mut Decimal| converted(*figure, Some(unit)).map(|result| *figure = result);
        match (unit, self.in_stock) {
            (Unit::Weight(unit), true) => {
                stock.weight_unit = Some(unit);
                stock.pigs.iter_mut().try_for_each(|pig| convert(&mut Arc::make_mut(pig).weight))
            }
            (Unit::Weight(unit), false) => {
                alloys.iter_mut().filter(|alloy| alloy.weight_unit.is_none()).try_for_each(|alloy| {
                    alloy.weight_unit = Some(unit);
                    convert(&mut alloy.weight_min).and_then(|()| convert(&mut alloy.weight_max))
                })
            }
            (Unit::Share(unit), true) => stock.column(&self.subject).map_or(Ok(()), |column| {
                stock.constituents[column].unit = Some(unit);
                stock.pigs.iter_mut().try_for_each(|pig| {
                    let Some(mut ends) = pig.readings[column].ends() else { return Ok(()) };
                    ends.iter_mut().try_for_each(convert)?;
                    Arc::make_mut(pig).readings[column] = Reading::range(ends[0], ends[1]);
                    Ok(())
                })
            }),
            (Unit::Share(unit), false) => {
                let limits = alloys.iter_mut().flat_map(|alloy| &mut alloy.limits);
                limits.filter(|limit| limit.unit.is_none() && limit.quantity.name == self.subject).try_for_each(
                    |limit| {
                        limit.unit = Some(unit);
                        limit.min.iter_mut().chain(&mut limit.max).try_for_each(convert)
                    },
                )
            }
        }
    }
}
