//! Makes the tables call one thing by one name.

use std::{collections::BTreeSet, sync::Arc};

use super::{Tables, others::name_others};
use crate::{
    import::{
        Remark, Unit,
        columns::reading,
        merge::constituent_key,
        remark::{listed, quoted},
        words::{Entry, Heading, Marks, Meaning, Stated, label_key},
    },
    model::{ChargeShare, Constituent, Divisor, Materials, Quantity, Reading},
};

pub fn is_element(name: &str) -> bool {
    matches!(Heading::parse(name).meaning, Meaning::Element(_))
}

/// Whether one text is most likely the other mistyped. `Bin 3` and `Bin 4` are two things.
pub fn is_slip(text: &str, other: &str) -> bool {
    let letters = |text: &str| text.to_lowercase().chars().filter(|c| c.is_alphabetic()).take(40).collect::<String>();
    let (text, other) = (letters(text), letters(other));
    text.len() > 4
        && text != other
        && strsim::osa_distance(&text, &other) == 1
        && text.chars().next() == other.chars().next()
        && (text.len() != other.len() || text.chars().last() == other.chars().last())
}

/// The one among some names that is another spelling of this.
fn spelling<'a>(name: &str, known: &'a [String], key: fn(&str) -> String) -> Option<&'a String> {
    let wanted = key(name);
    known.iter().find(|other| *other == name).or_else(|| known.iter().find(|other| key(other) == wanted))
}

fn names(constituents: &[Constituent]) -> Vec<String> {
    constituents.iter().map(|constituent| constituent.name.clone()).collect()
}

impl Tables {
    /// Spells each constituent and label as the stock does, or else as the materials do. Gives notices of what else it
    /// did: a label of figures that an alloy limits becomes a constituent, and a limit on "others" names them.
    pub fn match_names(&mut self) -> Vec<Remark> {
        let mut notices = self.promote_labels();
        self.match_materials();
        let mut known = names(&self.inventory.constituents);
        known.extend(
            names(&self.materials.constituents).into_iter().filter(|name| self.inventory.column(name).is_none()),
        );
        let labels = [&self.inventory.labels[..], &self.materials.labels].concat();
        let main = self.main_metal();
        for alloy in &mut self.alloys {
            alloy.limits.iter_mut().for_each(|limit| respell(&mut limit.quantity, &known));
            for allowance in &mut alloy.allowances {
                spelling(&allowance.constituent, &known, constituent_key)
                    .into_iter()
                    .for_each(|name| allowance.constituent.clone_from(name));
            }
            for share in &mut alloy.charge_shares {
                let (heading, text) = share.label();
                let is_other = |name: &&String| {
                    !name.eq_ignore_ascii_case(heading) && !heading.eq_ignore_ascii_case(ChargeShare::MATERIAL)
                };
                if let Some(heading) = spelling(heading, &labels, label_key).filter(is_other) {
                    share.name = ChargeShare::new(heading, text).name;
                }
            }
            if !known.is_empty() {
                notices.extend(name_others(alloy, &known, main.as_deref()));
            }
        }
        notices
    }

    fn match_materials(&mut self) {
        let (constituents, stock_labels) = (names(&self.inventory.constituents), &self.inventory.labels);
        let respelt = |listed: Vec<String>, known: &[String], key: fn(&str) -> String| -> Vec<String> {
            let same = |name: &String| {
                spelling(name, known, key).filter(|other| !listed.contains(other)).unwrap_or(name).clone()
            };
            listed.iter().map(same).collect()
        };
        let columns = respelt(names(&self.materials.constituents), &constituents, constituent_key);
        let labels = respelt(self.materials.labels.clone(), stock_labels, label_key);
        if columns != names(&self.materials.constituents) || labels != self.materials.labels {
            let materials = Arc::make_mut(&mut self.materials);
            materials.constituents.iter_mut().zip(columns).for_each(|(constituent, name)| constituent.name = name);
            materials.labels = labels;
        }
    }

    fn promote_labels(&mut self) -> Vec<Remark> {
        let limits = || self.alloys.iter().flat_map(|alloy| &alloy.limits);
        let limited: BTreeSet<String> = limits()
            .flat_map(|limit| limit.quantity.constituents().chain([limit.quantity.name.as_str()]))
            .map(constituent_key)
            .collect();
        let promote = |label: &String, texts: &dyn Fn() -> Vec<String>, constituents: &[Constituent]| {
            let heading = Heading::parse(label);
            let name = [&heading.name, label].into_iter().find(|name| limited.contains(&constituent_key(name)))?;
            let key = constituent_key(name);
            constituents.iter().all(|known| constituent_key(&known.name) != key).then_some(())?;
            let unit = heading.unit.and_then(Stated::known).filter(|unit| unit.share().is_some() && name != label);
            Some((Constituent { name: name.clone(), unit: unit.and_then(Unit::share) }, readings(&texts(), unit)?))
        };
        let mut promoted = Vec::new();
        for column in (0..self.inventory.labels.len()).rev() {
            let stock = &self.inventory;
            let texts = || stock.pigs.iter().map(|pig| pig.labels[column].clone()).collect();
            let Some((constituent, readings)) = promote(&stock.labels[column], &texts, &stock.constituents) else {
                continue;
            };
            promoted.push(quoted(&constituent.name));
            let stock = Arc::make_mut(&mut self.inventory);
            stock.labels.remove(column);
            stock.constituents.push(constituent);
            for (pig, reading) in stock.pigs.iter_mut().map(Arc::make_mut).zip(readings) {
                pig.labels.remove(column);
                pig.readings.push(reading);
            }
        }
        for column in (0..self.materials.labels.len()).rev() {
            let Materials { labels, constituents, list, .. } = &*self.materials;
            let texts = || list.iter().map(|material| material.labels[column].clone()).collect();
            let Some((constituent, readings)) = promote(&labels[column], &texts, constituents) else { continue };
            promoted.push(quoted(&constituent.name));
            let materials = Arc::make_mut(&mut self.materials);
            materials.labels.remove(column);
            materials.constituents.push(constituent);
            for (material, reading) in materials.list.iter_mut().zip(readings) {
                material.labels.remove(column);
                material.readings.push(reading);
                material.recoveries.push(None);
            }
        }
        promoted.dedup();
        let notice =
            format!("an alloy limits {}, so its figures are readings and no label", listed(promoted.iter().cloned()));
        (!promoted.is_empty()).then(|| Remark::new(notice)).into_iter().collect()
    }
}

/// A label's texts as readings. None if one of them is something else, or could be read two ways.
fn readings(texts: &[String], unit: Option<Unit>) -> Option<Vec<Reading>> {
    let mut marks = Marks::default();
    texts.iter().for_each(|text| marks.observe(text));
    let read = |text: &String| match Entry::parse(text, marks.agreed()).ok()? {
        Entry { claim, unit: None } => reading(claim, unit).ok(),
        Entry { claim, unit } => {
            reading(claim, Some(unit.and_then(Stated::known).filter(|unit| Unit::is_usual(*unit))?)).ok()
        }
    };
    texts.iter().map(read).collect()
}

/// A stock's own column `Si+Fe` serves a limit of that name.
fn respell(quantity: &mut Quantity, known: &[String]) {
    let find = |name: &str| spelling(name, known, constituent_key);
    let is_whole = quantity.as_constituent().is_some() || quantity.constituents().any(|name| find(name).is_none());
    if let Some(name) = is_whole.then(|| find(&quantity.name)).flatten() {
        *quantity = Quantity::constituent(name);
        return;
    }
    let below = if let Divisor::Terms(terms) = &mut quantity.divisor { terms.as_mut_slice() } else { &mut [] };
    for term in quantity.terms.iter_mut().chain(below) {
        find(&term.constituent).into_iter().for_each(|name| term.constituent.clone_from(name));
    }
}
