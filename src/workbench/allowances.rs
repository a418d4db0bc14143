//! An alloy's recoveries, pickups and margins, and its shares of the charge.

use super::{
    EditError, Workbench,
    typed::{self, refusal},
};
use crate::model::{Allowance, Alloy, ChargeShare, Decimal, Quantity, ShareUnit, Side};

/// A label with more different texts than this names single pigs, and is no kind of thing to limit.
const MOST_TEXTS_OFFERED: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AllowanceKind {
    Recovery,
    Pickup,
    Margin,
}

impl AllowanceKind {
    pub const ALL: [Self; 3] = [Self::Recovery, Self::Pickup, Self::Margin];

    pub fn word(self) -> &'static str {
        match self {
            Self::Recovery => "recovery",
            Self::Pickup => "pickup",
            Self::Margin => "margin",
        }
    }

    /// None while the cell is empty.
    pub fn text(self, allowance: &Allowance) -> Option<String> {
        match self {
            Self::Recovery => allowance.recovery.map(|rate| rate.to_string()),
            Self::Pickup => allowance.pickup.map(|share| typed::show_share(share, allowance.unit)),
            Self::Margin => allowance.margin.map(|share| typed::show_share(share, allowance.unit)),
        }
    }
}

impl Workbench {
    /// The unit of an alloy's pickup and margin for a constituent, whether or not either is set yet.
    pub fn allowance_unit(&self, alloy: &Alloy, constituent: &str) -> Option<ShareUnit> {
        match alloy.allowance(constituent).filter(|allowance| allowance.pickup.or(allowance.margin).is_some()) {
            Some(allowance) => allowance.unit,
            None => self.limit_unit(alloy, &Quantity::constituent(constituent)),
        }
    }

    /// What a share of the charge could be set on: `source:Returns`, `material:Gates`.
    pub fn share_names(&self) -> Vec<String> {
        let (stock, materials) = (self.inventory(), self.materials());
        let mut names: Vec<String> = Vec::new();
        let mut offer = |heading: &str, text: &str| {
            let name = ChargeShare::new(heading, text).name;
            if !text.is_empty()
                && !heading.contains(':')
                && !names.iter().any(|known| known.eq_ignore_ascii_case(&name))
            {
                names.push(name);
            }
        };
        for (column, heading) in stock.labels.iter().enumerate() {
            self.label_values(column, MOST_TEXTS_OFFERED).iter().flatten().for_each(|text| offer(heading, text));
        }
        for (column, heading) in materials.labels.iter().enumerate() {
            materials.list.iter().for_each(|material| offer(heading, &material.labels[column]));
        }
        materials.list.iter().for_each(|material| offer(ChargeShare::MATERIAL, &material.name));
        names
    }

    /// An allowance with nothing left in it goes.
    pub(super) fn fill_allowance(
        &self,
        alloy: &mut Alloy,
        constituent: &str,
        kind: AllowanceKind,
        text: &str,
    ) -> Result<(), EditError> {
        let unit = self.allowance_unit(alloy, constituent);
        let blank = || Allowance { constituent: constituent.to_owned(), ..Allowance::default() };
        let mut allowance = alloy.allowance(constituent).cloned().unwrap_or_else(blank);
        match kind {
            AllowanceKind::Recovery => allowance.recovery = typed::not_negative(text, None, "A recovery")?,
            AllowanceKind::Pickup => allowance.pickup = typed::figure(text, unit.map(ShareUnit::factor))?,
            AllowanceKind::Margin => {
                allowance.margin = typed::not_negative(text, unit.map(ShareUnit::factor), "A margin")?
            }
        }
        allowance.unit = allowance.pickup.or(allowance.margin).and(unit);
        let place = alloy.allowances.iter().position(|known| known.constituent == allowance.constituent);
        let is_set = allowance.recovery.or(allowance.pickup).or(allowance.margin).is_some();
        put(&mut alloy.allowances, place, is_set.then_some(allowance));
        Ok(())
    }
}

pub(super) fn fill_share(alloy: &mut Alloy, name: &str, side: Side, text: &str) -> Result<(), EditError> {
    let per_cent = typed::figure(text, None)?;
    if per_cent.is_some_and(|per_cent| per_cent.is_negative() || per_cent > Decimal::HUNDRED) {
        return Err(refusal("A share of the charge is from 0 to 100 %."));
    }
    let place = alloy.charge_shares.iter().position(|share| share.name == name);
    let blank = || ChargeShare { name: name.to_owned(), min: None, max: None };
    let mut share = place.map_or_else(blank, |place| alloy.charge_shares[place].clone());
    *(if side == Side::Min { &mut share.min } else { &mut share.max }) = per_cent;
    put(&mut alloy.charge_shares, place, share.min.or(share.max).map(|_| share));
    Ok(())
}

/// Replaces, removes or adds an item.
fn put<T>(items: &mut Vec<T>, place: Option<usize>, item: Option<T>) {
    items.splice(place.map_or(items.len()..items.len(), |place| place..place + 1), item);
}
