//! What the limits on `Others each` and `Others total` cover.

use super::{Tables, names::is_element};
use crate::{
    import::{
        Remark,
        merge::constituent_key,
        remark::{listed, quoted, shortened},
        words::{Heading, Meaning, Others},
    },
    model::{Alloy, Bath, Constituent, Decimal, Divisor, Inventory, Limit, Materials, Quantity, Reading, Term},
};

fn is_most(reading: &Reading) -> bool {
    reading.ends().is_some_and(|[low, _]| low > 50.into())
}

impl Tables {
    /// The constituent that most often makes up over half of a pig; or, with no pigs, of a material.
    pub(super) fn main_metal(&self) -> Option<String> {
        let (constituents, rows): (_, Vec<&[Reading]>) = if self.inventory.pigs.is_empty() {
            (&self.materials.constituents, self.materials.list.iter().map(|material| &material.readings[..]).collect())
        } else {
            (&self.inventory.constituents, self.inventory.pigs.iter().map(|pig| &pig.readings[..]).collect())
        };
        let count = |column: usize| rows.iter().filter(|row| is_most(&row[column])).count();
        let is_assay = |column: usize| Heading::parse(&constituents[column].name).meaning == Meaning::Assay;
        let counts = (0..constituents.len()).rev().filter(|&column| !is_assay(column)).map(|at| (count(at), at));
        let (count, column) = counts.max_by_key(|(count, _)| *count)?;
        (count * 3 > rows.len()).then(|| constituents[column].name.clone())
    }
}

/// Lets the limits on others cover the elements that only a bath lists, and spare its main metal. Call it before the
/// tables are joined. A pig's reading is never taken as zero, so with pigs it can only say what is not covered.
pub fn cover_bath(bath: &Bath, stock: &Inventory, materials: &mut Materials, alloys: &mut [Alloy]) -> Option<Remark> {
    let readings = || bath.constituents.iter().zip(&bath.readings).filter(|(found, _)| is_element(&found.name));
    let main = readings().find(|(_, reading)| is_most(reading)).map(|(main, _)| &main.name);
    let mut has_others = false;
    for quantity in alloys.iter_mut().flat_map(|alloy| &mut alloy.limits).map(|limit| &mut limit.quantity) {
        if let Some(main) = main.filter(|_| Others::named(&quantity.name).is_some()) {
            *quantity = Quantity::constituent(&format!("{}{}{main}", quantity.name, Others::BUT));
        }
        has_others |= quantity.name.split(Others::BUT).next().and_then(Others::named).is_some();
    }
    let is_unlisted = |name: &String| stock.column(name).or(materials.column(name)).is_none() && Some(name) != main;
    let unlisted =
        readings().filter(|(found, reading)| has_others && is_unlisted(&found.name) && reading.ends().is_some());
    let unlisted: Vec<Constituent> = unlisted.map(|(found, _)| found.clone()).collect();
    if unlisted.is_empty() {
        return None;
    }
    if !stock.pigs.is_empty() {
        let names = listed(unlisted.into_iter().map(|found| found.name));
        return Some(Remark::new(format!("the limits on others do not cover {names}, which only the bath lists")));
    }
    materials.constituents.extend(unlisted);
    for material in &mut materials.list {
        material.readings.resize(materials.constituents.len(), Reading::Missing);
        material.recoveries.resize(materials.constituents.len(), None);
    }
    None
}

/// Puts limits on the constituents that have none in the place of `Others each` and `Others total`.
pub(super) fn name_others(alloy: &mut Alloy, known: &[String], main: Option<&str>) -> Option<Remark> {
    let kind = |limit: &Limit| {
        let name = &limit.quantity.name;
        let (name, remainder) = name.split_once(Others::BUT).unwrap_or((name, ""));
        let others = Others::named(name)?;
        let is_listed = known.iter().any(|known| Others::named(known) == Some(others));
        Some((others, constituent_key(remainder), is_listed))
    };
    let (general, mut limits): (Vec<Limit>, Vec<Limit>) =
        alloy.limits.iter().cloned().partition(|limit| kind(limit).is_some());
    let (_, remainder, _) = kind(general.first()?)?;
    let is_other = |name: &&String| {
        let is_limited = limits
            .iter()
            .filter(|limit| !limit.quantity.is_ratio())
            .any(|limit| limit.quantity.constituents().any(|limited| limited == *name));
        let is_derived = name.contains(['+', '/'])
            || Heading::parse(name).meaning == Meaning::Assay
            || ["CE", "CEV", "CEQ"].contains(&name.as_str());
        !is_limited
            && !is_derived
            && Others::named(name).is_none()
            && Some(name.as_str()) != main
            && constituent_key(name) != remainder
    };
    let others: Vec<&String> = known.iter().filter(is_other).collect();
    for limit in general {
        let (kind, _, is_listed) = kind(&limit)?;
        let term = |name: &&String| Term { constituent: (*name).clone(), factor: Decimal::ONE };
        let name = others.iter().map(|name| name.as_str()).collect::<Vec<_>>().join("+");
        let quantities: Vec<Quantity> = match kind {
            // The certificate has a figure for it.
            _ if is_listed => known
                .iter()
                .filter(|name| Others::named(name) == Some(kind))
                .take(1)
                .map(|name| Quantity::constituent(name))
                .collect(),
            Others::Each => others.iter().map(|name| Quantity::constituent(name)).collect(),
            Others::Total if others.is_empty() => Vec::new(),
            Others::Total => vec![Quantity {
                name,
                terms: others.iter().map(term).collect(),
                divisor: Divisor::Figure(Decimal::ONE),
            }],
        };
        for quantity in quantities {
            match limits.iter_mut().find(|known| known.quantity == quantity) {
                // With one other, each and the total are the same thing.
                Some(same) => same.max = same.max.into_iter().chain(limit.max).min(),
                None => limits.push(Limit { quantity, ..limit.clone() }),
            }
        }
    }
    let is_same = limits.len() == alloy.limits.len() && limits.iter().all(|limit| alloy.limits.contains(limit));
    let named = if others.is_empty() {
        "nothing in this stock".into()
    } else {
        listed(others.iter().map(|name| shortened(name)))
    };
    (!is_same).then(|| {
        alloy.limits = limits;
        Remark::new(format!("in alloy {}, the limits on others cover {named}", quoted(&alloy.name)))
    })
}
