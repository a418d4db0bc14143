//! Changes to the alloys.

use std::sync::Arc;

use super::{
    AllowanceKind, EditError, Workbench,
    allowances::fill_share,
    typed::{self, refusal},
};
use crate::{
    import::parse_quantity,
    model::{Alloy, AlloyIndex, Constituent, Decimal, Limit, LimitRef, ProblemError, Quantity, ShareUnit, Side},
};

/// A fresh alloy's weight window starts as so many pigs of the stock.
const USUAL_PIGS: [u32; 2] = [3, 5];

/// A cell of the alloys table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlloyField {
    Name,
    Value,
    Weight(Side),
    Ingots(Side),
    Pigs(Side),
    /// Typing in it adds the limit, and emptying both its ends removes it.
    Limit(Quantity, Side),
    /// Of a constituent, by its name.
    Allowance(String, AllowanceKind),
    /// By its name, such as `source:Returns`.
    ChargeShare(String, Side),
}

impl AlloyField {
    /// The cell as it is shown, and as it could be typed.
    pub fn text(&self, alloy: &Alloy) -> String {
        let count = |count: Option<u32>| count.map(|count| count.to_string());
        let text = match self {
            Self::Name => Some(alloy.name.clone()),
            Self::Value => Some(alloy.value.to_string()),
            Self::Weight(side) => {
                alloy.figure(LimitRef::Weight(*side)).map(|weight| typed::show_weight(weight, alloy.weight_unit))
            }
            Self::Ingots(Side::Min) => count(Some(alloy.ingots_min).filter(|&ordered| ordered > 0)),
            Self::Ingots(Side::Max) => count(alloy.ingots_max),
            Self::Pigs(Side::Min) => count(alloy.pigs_min),
            Self::Pigs(Side::Max) => count(alloy.pigs_max),
            Self::Limit(quantity, side) => (place_of(alloy, quantity).map(|place| &alloy.limits[place]))
                .and_then(|limit| Some(typed::show_share(limit.end(*side)?, limit.unit))),
            Self::Allowance(constituent, kind) => {
                alloy.allowance(constituent).and_then(|allowance| kind.text(allowance))
            }
            Self::ChargeShare(name, side) => (alloy.charge_shares.iter().find(|share| share.name == *name))
                .and_then(|share| Some(share.end(*side)?.to_string())),
        };
        text.unwrap_or_default()
    }
}

fn place_of(alloy: &Alloy, quantity: &Quantity) -> Option<usize> {
    alloy.limits.iter().position(|limit| limit.quantity.name == quantity.name)
}

impl Workbench {
    /// What the alloys limit, then the other constituents of the stock; or of the materials, where there are no pigs.
    pub fn quantities(&self) -> Vec<Quantity> {
        let limited = self.alloys().iter().flat_map(|alloy| &alloy.limits).map(|limit| limit.quantity.clone());
        let mut quantities: Vec<Quantity> = Vec::new();
        for quantity in limited {
            if quantities.iter().all(|known| known.name != quantity.name) {
                quantities.push(quantity);
            }
        }
        let column = |quantity: &Quantity| self.constituent_column(quantity.as_constituent()?);
        let limited: Vec<usize> = quantities.iter().filter_map(column).collect();
        let others = self.constituents().iter().enumerate().filter(|(column, _)| !limited.contains(column));
        quantities.extend(others.map(|(_, constituent)| Quantity::constituent(&constituent.name)));
        quantities
    }

    /// Those that an alloy can limit.
    pub fn constituents(&self) -> &[Constituent] {
        if self.is_of_materials_alone() { &self.materials().constituents } else { &self.inventory().constituents }
    }

    fn is_of_materials_alone(&self) -> bool {
        self.inventory().pigs.is_empty() && !self.materials().is_empty()
    }

    fn constituent_column(&self, name: &str) -> Option<usize> {
        if self.is_of_materials_alone() { self.materials().column(name) } else { self.inventory().column(name) }
    }

    /// A sum or a ratio of the stock's constituents, as typed: `Si+Fe`, `C+Si/3+P/3`, `Mn/S`.
    pub fn combination(&self, text: &str) -> Result<Quantity, EditError> {
        let quantity = parse_quantity(text.trim()).map_err(|cause| refusal(format!("{cause}.")))?;
        if let Some(name) = quantity.constituents().find(|name| self.constituent_column(name).is_none()) {
            return Err(refusal(format!("The stock has no constituent named {name}.")));
        }
        if self.quantities().iter().any(|known| known.name.eq_ignore_ascii_case(&quantity.name)) {
            return Err(refusal(format!("{} has its row already.", quantity.name)));
        }
        Ok(quantity)
    }

    /// The unit in which an alloy's limit on a quantity is shown and typed, whether or not it is set yet.
    pub fn limit_unit(&self, alloy: &Alloy, quantity: &Quantity) -> Option<ShareUnit> {
        place_of(alloy, quantity).map_or_else(|| self.usual_unit(quantity), |place| alloy.limits[place].unit)
    }

    /// That of the first alloy to limit a quantity, or else the stock's.
    pub(super) fn usual_unit(&self, quantity: &Quantity) -> Option<ShareUnit> {
        let of_alloy = |alloy: &Alloy| place_of(alloy, quantity).map(|place| alloy.limits[place].unit);
        let of_stock = || {
            let column = self.constituent_column(quantity.constituents().next()?)?;
            self.constituents()[column].unit.filter(|_| !quantity.is_ratio())
        };
        self.alloys().iter().find_map(of_alloy).unwrap_or_else(of_stock)
    }

    /// Ingots stay with the alloy of the same name.
    pub(super) fn replace_alloys(&mut self, alloys: Vec<Alloy>) {
        let old = std::mem::replace(&mut self.work.alloys, Arc::new(alloys));
        let places: Vec<Option<AlloyIndex>> = old.iter().map(|alloy| self.alloy_named(&alloy.name)).collect();
        let changed: Vec<bool> = self.alloys().iter().map(|alloy| !old.contains(alloy)).collect();
        self.data_changed();
        self.follow_alloys(&places);
        self.recheck(|planned| changed[planned.ingot.alloy.get()] || !planned.is_sound());
    }

    pub(super) fn add_alloy(&mut self, like: Option<AlloyIndex>) -> Result<(), EditError> {
        let mut alloy = match like {
            Some(index) => Alloy { ingots_min: 0, ingots_max: None, ..self.alloy(index)?.clone() },
            None => self.fresh_alloy(),
        };
        let mut names = (1..).map(|count| format!("{} {count}", alloy.name)).skip(usize::from(like.is_some()));
        alloy.name = names.find(|name| self.alloy_named(name).is_none()).unwrap_or_default();
        self.replace_alloys(self.alloys().iter().cloned().chain([alloy]).collect());
        self.refuse_new_fault(|fault| matches!(fault, ProblemError::TooMany { .. }))
    }

    pub(super) fn remove_alloy(&mut self, index: AlloyIndex) -> Result<(), EditError> {
        self.alloy(index)?;
        let mut alloys = self.alloys().to_vec();
        alloys.remove(index.get());
        self.replace_alloys(alloys);
        self.forget_unknown_names();
        Ok(())
    }

    pub(super) fn set_alloy(&mut self, index: AlloyIndex, field: &AlloyField, text: &str) -> Result<(), EditError> {
        let old = self.alloy(index)?.clone();
        let alloy = self.filled(old.clone(), field, text)?;
        let known = self.problem().err().unwrap_or_default().to_vec();
        self.follow_name(&old.name, &alloy.name);
        Arc::make_mut(&mut self.work.alloys)[index.get()] = alloy;
        if *field == AlloyField::Name {
            self.problem = super::problem_of(&self.work);
            return Ok(());
        }
        self.data_changed();
        // A window is typed one end at a time, so it may be closed in between. The page says so, and Plan waits.
        let is_passing = |fault: &ProblemError| match fault {
            ProblemError::MarginClosesWindow { .. } => matches!(field, AlloyField::Limit(..)),
            fault => matches!(fault, ProblemError::MinAboveMax { .. }),
        };
        self.refuse_new_fault(|fault| !known.contains(fault) && !is_passing(fault))?;
        self.recheck_alloy(index, &old);
        Ok(())
    }

    fn alloy(&self, index: AlloyIndex) -> Result<&Alloy, EditError> {
        self.alloys().get(index.get()).ok_or(EditError::Gone)
    }

    /// Faults that the tables already had must not stand in the way of mending them.
    fn refuse_new_fault(&self, is_new: impl Fn(&ProblemError) -> bool) -> Result<(), EditError> {
        let fault = self.problem().err().unwrap_or_default().iter().find(|fault| is_new(fault));
        fault.map_or(Ok(()), |fault| Err(EditError::Problem(fault.clone())))
    }

    fn follow_name(&mut self, old: &str, new: &str) {
        let settings = &mut self.work.settings;
        let names = settings.alloy.iter_mut().chain(settings.aims.iter_mut().map(|aim| &mut aim.alloy));
        let names = names.chain(Arc::make_mut(&mut self.work.heats).iter_mut().map(|heat| &mut heat.alloy));
        names.filter(|name| *name == old).for_each(|name| new.clone_into(name));
    }

    fn fresh_alloy(&self) -> Alloy {
        let stock = self.inventory();
        let (window, weight_unit) = match self.alloys().last() {
            Some(last) => ([last.weight_min, last.weight_max], last.weight_unit),
            None => {
                let pig = stock.pigs.first().map_or(Decimal::ONE, |pig| pig.weight);
                (USUAL_PIGS.map(|count| pig.times(count.into()).unwrap_or(pig)), self.weight_unit())
            }
        };
        Alloy { weight_unit, ..Alloy::new("Alloy", window[0], window[1]) }
    }

    fn filled(&self, mut alloy: Alloy, field: &AlloyField, text: &str) -> Result<Alloy, EditError> {
        let text = text.trim();
        match field {
            AlloyField::Name if text.is_empty() => return Err(refusal("An alloy needs a name.")),
            AlloyField::Name if text != alloy.name && self.alloy_named(text).is_some() => {
                return Err(refusal(format!("There is already an alloy named {text}.")));
            }
            AlloyField::Name => text.clone_into(&mut alloy.name),
            AlloyField::Value => alloy.value = typed::figure(text, None)?.unwrap_or(Decimal::ONE),
            AlloyField::Weight(Side::Min) => alloy.weight_min = typed::weight(text, alloy.weight_unit)?,
            AlloyField::Weight(Side::Max) => alloy.weight_max = typed::weight(text, alloy.weight_unit)?,
            AlloyField::Ingots(Side::Min) => alloy.ingots_min = typed::count(text)?.unwrap_or(0),
            AlloyField::Ingots(Side::Max) => alloy.ingots_max = typed::count(text)?,
            AlloyField::Pigs(Side::Min) => alloy.pigs_min = typed::count(text)?,
            AlloyField::Pigs(Side::Max) => alloy.pigs_max = typed::count(text)?,
            AlloyField::Allowance(constituent, kind) => self.fill_allowance(&mut alloy, constituent, *kind, text)?,
            AlloyField::ChargeShare(name, side) => fill_share(&mut alloy, name, *side, text)?,
            AlloyField::Limit(quantity, side) => {
                let unit = self.limit_unit(&alloy, quantity);
                let figure = match quantity.as_constituent() {
                    Some(_) => typed::share(text, unit)?,
                    None => typed::figure(text, unit.map(ShareUnit::factor))?,
                };
                let place = place_of(&alloy, quantity).unwrap_or_else(|| {
                    alloy.limits.push(Limit { quantity: quantity.clone(), min: None, max: None, unit });
                    alloy.limits.len() - 1
                });
                let limit = &mut alloy.limits[place];
                *(if *side == Side::Min { &mut limit.min } else { &mut limit.max }) = figure;
                if limit.min.or(limit.max).is_none() {
                    alloy.limits.remove(place);
                }
            }
        }
        Ok(alloy)
    }
}
