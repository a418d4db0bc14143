//! Adds one table to another of its kind, with columns matched by meaning.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{
    Ask, Imported, Remark, Unit,
    remark::{listed, quoted, shortened},
    words::{folded, label_key, money},
};
use crate::model::{
    Constituent, Inventory, MOST_CONSTITUENTS, MOST_MATERIALS, MOST_PIGS, Material, Materials, Pig, Reading,
};

/// The same for two spellings of one constituent. The reader has already made `Si` of `Silicon`.
pub(super) fn constituent_key(name: &str) -> String {
    folded(name).replace([' ', '_'], "")
}

/// For each of `added`, its place among `known`, to which it is added if it is new.
fn matched<T: Clone>(known: &mut Vec<T>, added: &[T], name: fn(&T) -> &str, key: fn(&str) -> String) -> Vec<usize> {
    let keys: Vec<String> = known.iter().map(|item| key(name(item))).collect();
    let exact: Vec<Option<usize>> =
        added.iter().map(|item| known.iter().position(|other| name(other) == name(item))).collect();
    let mut taken: BTreeSet<usize> = exact.iter().flatten().copied().collect();
    let place = |(item, exact): (&T, Option<usize>)| {
        let wanted = key(name(item));
        let alike = || (0..keys.len()).find(|place| keys[*place] == wanted && !taken.contains(place));
        let place = exact.or_else(alike).unwrap_or_else(|| {
            known.push(item.clone());
            known.len() - 1
        });
        taken.insert(place);
        place
    };
    added.iter().zip(exact).map(place).collect()
}

/// A bare figure beside kg or % reads as the same. Beside any other unit it could mean either.
fn settle(subject: &str, held: Option<Unit>, added: Option<Unit>, faults: &mut Vec<Remark>, assumed: &mut Vec<String>) {
    let Some(unit) = held.xor(added) else { return };
    let (subject, symbol) = (shortened(subject), unit.symbol());
    if unit.is_usual() {
        assumed.push(format!("{subject} in {symbol}"));
    } else {
        let (has, lacks) = if held.is_some() { ("the stock", "the new pigs") } else { ("the new pigs", "the stock") };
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
    /// `is_joined` when the two describe the same pigs.
    fn of(stock: &Inventory, shipment: &Inventory, is_joined: bool) -> Self {
        let (mut constituents, mut names) = (stock.constituents.clone(), stock.labels.clone());
        let columns = matched(&mut constituents, &shipment.constituents, |column| &column.name, constituent_key);
        let labels = matched(&mut names, &shipment.labels, |label| label, label_key);
        let (mut faults, mut notices, mut assumed) = (Vec::new(), Vec::new(), Vec::new());
        let [held, added] = [stock, shipment].map(|table| table.weight_unit.map(Unit::Weight));
        if ![stock, shipment].into_iter().any(is_unweighed) {
            settle("weight", held, added, &mut faults, &mut assumed);
        }
        faults.extend(money::clash(&stock.currency, &shipment.currency).map(Remark::new));
        for (&place, added) in columns.iter().zip(&shipment.constituents) {
            let column = &mut constituents[place];
            settle(&column.name, column.unit.map(Unit::Share), added.unit.map(Unit::Share), &mut faults, &mut assumed);
            column.unit = column.unit.or(added.unit);
        }
        let one_sided =
            |(place, _): &(usize, &Constituent)| *place >= stock.constituents.len() || !columns.contains(place);
        let gaps: Vec<String> =
            constituents.iter().enumerate().filter(one_sided).map(|(_, column)| shortened(&column.name)).collect();
        if !gaps.is_empty() && !is_joined {
            let outcome = "the other's pigs have no reading, and stay out of every alloy that limits it";
            notices
                .push(Remark::new(format!("only one of the two tables lists {}; {outcome}", listed(gaps.into_iter()))));
        }
        if !assumed.is_empty() {
            let units = listed(assumed.into_iter());
            notices.push(Remark::new(format!("figures with no unit were read in the other table's: {units}")));
        }
        let weight_unit = stock.weight_unit.or(shipment.weight_unit);
        let currency = stock.currency.clone().or(shipment.currency.clone());
        let headings = Inventory { weight_unit, currency, constituents, labels: names, pigs: Vec::new() };
        Self { headings, columns, labels, faults, notices }
    }
}

/// The faults and the notices that [`add_stock`] will have of the headings.
pub fn compare_headings(stock: &Inventory, shipment: &Inventory) -> (Vec<Remark>, Vec<Remark>) {
    let Union { faults, notices, .. } = Union::of(stock, shipment, false);
    if stock.pigs.is_empty() || shipment.pigs.is_empty() { Default::default() } else { (faults, notices) }
}

/// The stock and then the shipment, as one. A pig has no reading for a constituent that only the other table lists.
///
/// # Errors
/// Ids that both have, units in doubt, and more pigs or constituents than the limits.
pub fn add_stock(stock: &Inventory, shipment: &Inventory) -> Result<Imported<Inventory>, Vec<Remark>> {
    combine(stock, shipment, false)
}

/// As [`add_stock`], for the files of one delivery or count. Where the scale's file and the laboratory's have the same
/// id, they make one pig. A pig that no file has weighed yet weighs nothing: end with [`weighed`].
pub fn join_stock(earlier: &Inventory, file: &Inventory) -> Result<Imported<Inventory>, Vec<Remark>> {
    combine(earlier, file, true)
}

fn is_unweighed(stock: &Inventory) -> bool {
    stock.pigs.iter().all(|pig| pig.weight.is_zero())
}

fn has_readings(pig: &Pig) -> bool {
    pig.readings.iter().any(|reading| *reading != Reading::Missing)
}

fn combine(stock: &Inventory, more: &Inventory, may_join: bool) -> Result<Imported<Inventory>, Vec<Remark>> {
    if stock.pigs.is_empty() {
        return Ok(more.clone().into());
    }
    let places: BTreeMap<&str, usize> =
        stock.pigs.iter().enumerate().map(|(place, pig)| (pig.id.as_str(), place)).collect();
    let is_joined = may_join && more.pigs.iter().any(|pig| places.contains_key(pig.id.as_str()));
    let Union { headings, columns, labels, mut faults, mut notices } = Union::of(stock, more, is_joined);
    let mut all = Inventory { pigs: stock.pigs.clone(), ..headings };
    let (width, label_count) = (all.constituents.len(), all.labels.len());
    if width > MOST_CONSTITUENTS {
        return Err(vec![Remark::new(format!(
            "together there are more than the limit of {MOST_CONSTITUENTS} constituents"
        ))]);
    }
    if width > stock.constituents.len() || label_count > stock.labels.len() {
        for pig in all.pigs.iter_mut().map(Arc::make_mut) {
            pig.readings.resize_with(width, Default::default);
            pig.labels.resize_with(label_count, String::new);
        }
    }
    let mut twice = Vec::new();
    for pig in &more.pigs {
        let (readings, labels) = (spread(&pig.readings, &columns, width), spread(&pig.labels, &labels, label_count));
        let pig = Pig { id: pig.id.clone(), readings, labels, ..**pig };
        match places.get(pig.id.as_str()) {
            None => all.pigs.push(Arc::new(pig)),
            Some(&place) if may_join && completes(&all.pigs[place], &pig) => {
                complete(Arc::make_mut(&mut all.pigs[place]), pig)
            }
            Some(_) => twice.push(quoted(&pig.id)),
        }
    }
    if !twice.is_empty() {
        let (noun, verb) = if twice.len() == 1 { ("id", "is") } else { ("ids", "are") };
        faults.push(Remark::new(format!("the {noun} {} {verb} already in the stock", listed(twice.into_iter()))));
    }
    if all.pigs.len() > MOST_PIGS {
        faults.push(Remark::new("together there are more than the limit of 100,000 pigs"));
    }
    notices.extend(is_joined.then(|| Remark::new("its rows were joined by id to those of the file before it")));
    if faults.is_empty() { Ok(Imported { notices, ..all.into() }) } else { Err(faults) }
}

/// Whether one row gives what the other lacks, and nothing that it has.
fn completes(a: &Pig, b: &Pig) -> bool {
    let is_apart = a.readings.iter().zip(&b.readings).all(|(a, b)| *a == Reading::Missing || *b == Reading::Missing);
    is_apart
        && (a.weight.is_zero() || b.weight.is_zero() || (a.weight == b.weight && has_readings(a) != has_readings(b)))
}

fn complete(pig: &mut Pig, other: Pig) {
    if pig.weight.is_zero() {
        pig.weight = other.weight;
    }
    (pig.cost, pig.pieces) = (pig.cost.or(other.cost), pig.pieces.or(other.pieces));
    pig.metal_yield = pig.metal_yield.or(other.metal_yield);
    for (reading, other) in pig.readings.iter_mut().zip(other.readings).filter(|(_, other)| *other != Reading::Missing)
    {
        *reading = other;
    }
    // Both files may have a status, and either may hold the pig.
    for (label, other) in
        pig.labels.iter_mut().zip(other.labels).filter(|(label, other)| **label != *other && !other.is_empty())
    {
        *label = if label.is_empty() { other } else { format!("{label}; {other}") };
    }
}

/// The stock that several files make, less the laboratory's samples that no file has weighed.
///
/// # Errors
/// No weighed pig has any of those samples' ids.
pub fn weighed(stock: Inventory) -> Result<Imported<Inventory>, Vec<Remark>> {
    let (pigs, samples): (Vec<_>, Vec<_>) = stock.pigs.iter().cloned().partition(|pig| pig.weight.is_positive());
    let ids = |pigs: &[Arc<Pig>]| listed(pigs.iter().map(|pig| quoted(&pig.id)));
    let unread: Vec<Arc<Pig>> =
        pigs.iter().filter(|pig| !stock.constituents.is_empty() && !has_readings(pig)).cloned().collect();
    if !samples.is_empty() && unread.len() == pigs.len() {
        let message = format!("no file has a weight for {}; the ids must be the same in each file", ids(&samples));
        return Err(vec![Remark::new(message).asking(Ask::Role)]);
    }
    let mut notices = Vec::new();
    notices.extend(
        (!samples.is_empty()).then(|| format!("no file has a weight for {}, so they were left out", ids(&samples))),
    );
    notices.extend((!unread.is_empty()).then(|| format!("no file has a reading for {}", ids(&unread))));
    Ok(Imported { notices: notices.into_iter().map(Remark::new).collect(), ..Inventory { pigs, ..stock }.into() })
}

/// Two tables of one sheet as one. The error is a message.
pub(super) fn add_materials(mut all: Materials, more: Materials) -> Result<Materials, String> {
    let columns = matched(&mut all.constituents, &more.constituents, |column| &column.name, constituent_key);
    let labels = matched(&mut all.labels, &more.labels, |label| label, label_key);
    let is_doubtful =
        |(&place, added): (&usize, &Constituent)| all.constituents[place].unit.is_some() != added.unit.is_some();
    if (all.weight_unit, all.price_unit) != (more.weight_unit, more.price_unit)
        || columns.iter().zip(&more.constituents).any(is_doubtful)
    {
        return Err("its units differ from those of the materials above; give both the same".into());
    }
    money::clash(&all.currency, &more.currency).map_or(Ok(()), Err)?;
    let (width, label_count) = (all.constituents.len(), all.labels.len());
    for material in &mut all.list {
        material.readings.resize_with(width, Default::default);
        material.recoveries.resize(width, None);
        material.labels.resize_with(label_count, String::new);
    }
    for material in more.list {
        if all.list.iter().any(|known| known.name == material.name) {
            return Err(format!("two materials are named {}", quoted(&material.name)));
        }
        let (readings, recoveries) =
            (spread(&material.readings, &columns, width), spread(&material.recoveries, &columns, width));
        all.list.push(Material {
            readings,
            recoveries,
            labels: spread(&material.labels, &labels, label_count),
            ..material
        });
    }
    if all.list.len() > MOST_MATERIALS || width > MOST_CONSTITUENTS {
        return Err(format!(
            "there are more than the limit of {MOST_MATERIALS} materials of {MOST_CONSTITUENTS} constituents"
        ));
    }
    Ok(all)
}

fn spread<T: Clone + Default>(cells: &[T], places: &[usize], width: usize) -> Vec<T> {
    let mut spread = vec![T::default(); width];
    places.iter().zip(cells).for_each(|(&place, cell)| spread[place] = cell.clone());
    spread
}
