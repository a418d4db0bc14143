//! Adds one stock to another, with columns matched by meaning.

use std::{collections::BTreeSet, sync::Arc};

use super::{
    Ask, Imported, Remark, Unit,
    remark::{listed, quoted, shortened},
    words::{folded, label_key},
};
use crate::model::{Constituent, Inventory, MOST_CONSTITUENTS, MOST_PIGS, Pig};

/// The same for two spellings of one constituent. The reader has already made `Si` of `Silicon`.
pub(super) fn constituent_key(name: &str) -> String {
    folded(name).replace([' ', '_'], "")
}

/// For each of `added`, its place among `own`, to which it is added if it is new.
fn matched<T: Clone>(own: &mut Vec<T>, added: &[T], name: fn(&T) -> &str, key: fn(&str) -> String) -> Vec<usize> {
    let keys: Vec<String> = own.iter().map(|item| key(name(item))).collect();
    let exact: Vec<Option<usize>> =
        added.iter().map(|item| own.iter().position(|other| name(other) == name(item))).collect();
    let mut taken: BTreeSet<usize> = exact.iter().flatten().copied().collect();
    let place = |(item, exact): (&T, Option<usize>)| {
        let wanted = key(name(item));
        let alike = || (0..keys.len()).find(|place| keys[*place] == wanted && !taken.contains(place));
        let place = exact.or_else(alike).unwrap_or_else(|| {
            own.push(item.clone());
            own.len() - 1
        });
        taken.insert(place);
        place
    };
    added.iter().zip(exact).map(place).collect()
}

/// A bare figure beside kg or % reads as the same. Beside any other unit it could mean either.
fn settle(subject: &str, own: Option<Unit>, added: Option<Unit>, faults: &mut Vec<Remark>, assumed: &mut Vec<String>) {
    let Some(unit) = own.xor(added) else { return };
    let (subject, symbol) = (shortened(subject), unit.symbol());
    if unit.is_usual() {
        assumed.push(format!("{subject} in {symbol}"));
    } else {
        let (has, lacks) = if own.is_some() { ("the stock", "the new pigs") } else { ("the new pigs", "the stock") };
        let ask = if unit.weight().is_some() { Ask::WeightUnit } else { Ask::ShareUnit };
        faults.push(
            Remark::new(format!(
                "{subject} is in {symbol} in {has}, and has no unit in {lacks}; say which unit it has"
            ))
            .asking(ask),
        );
    }
}

/// Two stocks' columns, side by side.
struct Union {
    /// With no pigs.
    headings: Inventory,
    /// For each of the shipment's constituents and labels, its place in the union.
    columns: Vec<usize>,
    labels: Vec<usize>,
    faults: Vec<Remark>,
    notices: Vec<Remark>,
}

impl Union {
    fn of(stock: &Inventory, shipment: &Inventory) -> Self {
        let (mut constituents, mut names) = (stock.constituents.clone(), stock.labels.clone());
        let columns = matched(&mut constituents, &shipment.constituents, |own| &own.name, constituent_key);
        let labels = matched(&mut names, &shipment.labels, |own| own, label_key);
        let (mut faults, mut notices, mut assumed) = (Vec::new(), Vec::new(), Vec::new());
        let [own, added] = [stock, shipment].map(|table| table.weight_unit.map(Unit::Weight));
        settle("weight", own, added, &mut faults, &mut assumed);
        for (&place, added) in columns.iter().zip(&shipment.constituents) {
            let own = &mut constituents[place];
            settle(&own.name, own.unit.map(Unit::Share), added.unit.map(Unit::Share), &mut faults, &mut assumed);
            own.unit = own.unit.or(added.unit);
        }
        let one_sided =
            |(place, _): &(usize, &Constituent)| *place >= stock.constituents.len() || !columns.contains(place);
        let gaps: Vec<String> =
            constituents.iter().enumerate().filter(one_sided).map(|(_, own)| shortened(&own.name)).collect();
        if !gaps.is_empty() {
            let outcome = "the other's pigs have no reading, and stay out of every alloy that limits it";
            notices
                .push(Remark::new(format!("only one of the two tables lists {}; {outcome}", listed(gaps.into_iter()))));
        }
        if !assumed.is_empty() {
            let units = listed(assumed.into_iter());
            notices.push(Remark::new(format!("figures with no unit were read in the other table's: {units}")));
        }
        let weight_unit = stock.weight_unit.or(shipment.weight_unit);
        let headings = Inventory { weight_unit, constituents, labels: names, pigs: Vec::new() };
        Self { headings, columns, labels, faults, notices }
    }
}

/// The faults and the notices that [`add_stock`] will have of the headings.
pub fn compare_headings(stock: &Inventory, shipment: &Inventory) -> (Vec<Remark>, Vec<Remark>) {
    let Union { faults, notices, .. } = Union::of(stock, shipment);
    if stock.pigs.is_empty() || shipment.pigs.is_empty() { Default::default() } else { (faults, notices) }
}

/// The stock and then the shipment, as one. A pig has no reading for a constituent that only the other table lists.
///
/// # Errors
/// Ids that both have, units in doubt, and more pigs or constituents than the limits.
pub fn add_stock(stock: &Inventory, shipment: &Inventory) -> Result<Imported<Inventory>, Vec<Remark>> {
    if stock.pigs.is_empty() {
        return Ok(shipment.clone().into());
    }
    let Union { headings, columns, labels, mut faults, notices } = Union::of(stock, shipment);
    let mut all = Inventory { pigs: stock.pigs.clone(), ..headings };
    check(&all, shipment, &mut faults);
    if !faults.is_empty() {
        return Err(faults);
    }
    let (width, label_count) = (all.constituents.len(), all.labels.len());
    if width > stock.constituents.len() || label_count > stock.labels.len() {
        for pig in all.pigs.iter_mut().map(Arc::make_mut) {
            pig.readings.resize_with(width, Default::default);
            pig.labels.resize_with(label_count, String::new);
        }
    }
    all.pigs.extend(shipment.pigs.iter().map(|pig| {
        let (readings, labels) = (spread(&pig.readings, &columns, width), spread(&pig.labels, &labels, label_count));
        Arc::new(Pig { id: pig.id.clone(), readings, labels, ..**pig })
    }));
    Ok(Imported { notices, ..all.into() })
}

fn spread<T: Clone + Default>(cells: &[T], places: &[usize], width: usize) -> Vec<T> {
    let mut spread = vec![T::default(); width];
    places.iter().zip(cells).for_each(|(&place, cell)| spread[place] = cell.clone());
    spread
}

fn check(stock: &Inventory, shipment: &Inventory, faults: &mut Vec<Remark>) {
    let ids: BTreeSet<&str> = stock.pigs.iter().map(|pig| pig.id.as_str()).collect();
    let twice: Vec<&str> = shipment.pigs.iter().map(|pig| pig.id.as_str()).filter(|id| ids.contains(id)).collect();
    if !twice.is_empty() {
        let (noun, verb) = if twice.len() == 1 { ("id", "is") } else { ("ids", "are") };
        faults.push(Remark::new(format!(
            "the {noun} {} {verb} already in the stock",
            listed(twice.into_iter().map(quoted))
        )));
    }
    if stock.pigs.len() + shipment.pigs.len() > MOST_PIGS {
        faults.push(Remark::new("together there are more than the limit of 100,000 pigs"));
    }
    if stock.constituents.len() > MOST_CONSTITUENTS {
        faults.push(Remark::new(format!("together there are more than the limit of {MOST_CONSTITUENTS} constituents")));
    }
}
