//! Changes to the stock, and what the workbench knows of each pig.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    Date, EditError, Workbench,
    typed::{self, refusal},
};
use crate::{
    import::{Remark, add_stock},
    model::{Inventory, MOST_PIECES, MOST_PIGS, Pig, PigIndex, ProblemError, Reading},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Standing {
    /// Kept back from planning.
    pub held: bool,
    pub arrived: Date,
    /// The plans that left this pig idle. Trials do not count: a plan does once it is melted from, or a shipment
    /// follows it.
    pub plans_waited: u32,
    /// It came in a shipment or was typed in, and no stock list has had it since.
    pub added_here: bool,
}

impl Standing {
    pub(super) fn new(today: Date) -> Self {
        Self { held: false, arrived: today, plans_waited: 0, added_here: false }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Wait {
    pub days: u32,
    pub plans: u32,
}

/// A column of the stock table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PigField {
    Id,
    Weight,
    Pieces,
    Cost,
    Yield,
    Label(usize),
    Reading(usize),
}

impl PigField {
    /// Columns only of a stock that uses them.
    pub const OPTIONAL: [Self; 3] = [Self::Pieces, Self::Cost, Self::Yield];

    pub fn name(self, inventory: &Inventory) -> &str {
        match self {
            Self::Id => "Pig",
            Self::Weight => "Weight",
            Self::Pieces => "Pieces",
            Self::Cost => "Cost",
            Self::Yield => "Metal yield",
            Self::Label(column) => inventory.labels.get(column).map_or("", String::as_str),
            Self::Reading(column) => inventory.constituents.get(column).map_or("", |constituent| &constituent.name),
        }
    }

    pub fn unit(self, inventory: &Inventory) -> Option<&str> {
        match self {
            Self::Weight => Some(inventory.weight_unit?.symbol()),
            Self::Cost => inventory.currency.as_deref(),
            Self::Yield => Some("%"),
            Self::Reading(column) => Some(inventory.constituents.get(column)?.unit?.symbol()),
            _ => None,
        }
    }

    /// The cell as it is shown, and as it could be typed.
    pub fn text(self, inventory: &Inventory, pig: &Pig) -> String {
        let text = match self {
            Self::Id => Some(pig.id.clone()),
            Self::Weight => Some(typed::show_weight(pig.weight, inventory.weight_unit)),
            Self::Pieces => pig.pieces.map(|pieces| pieces.to_string()),
            Self::Cost => pig.cost.map(typed::show_cost),
            Self::Yield => pig.metal_yield.map(|rate| rate.to_string()),
            Self::Label(column) => pig.labels.get(column).cloned(),
            Self::Reading(column) => (pig.readings.get(column))
                .map(|reading| typed::show_reading(reading, inventory.constituents[column].unit)),
        };
        text.unwrap_or_default()
    }
}

impl Workbench {
    pub fn is_held(&self, pig: PigIndex) -> bool {
        self.work.standings.get(pig.get()).is_some_and(|standing| standing.held)
    }

    pub fn held(&self) -> Vec<PigIndex> {
        self.inventory().indices().filter(|&pig| self.is_held(pig)).collect()
    }

    pub fn wait(&self, pig: PigIndex, today: Date) -> Wait {
        let wait = |since: &Standing| Wait { days: today.days_since(since.arrived), plans: since.plans_waited };
        self.work.standings.get(pig.get()).map(wait).unwrap_or_default()
    }

    /// One for each pig.
    pub fn waits(&self, today: Date) -> Vec<Wait> {
        self.inventory().indices().map(|pig| self.wait(pig, today)).collect()
    }

    /// The stock's columns, in the order shown. An optional one is there only where some pig has a figure in it.
    pub fn pig_fields(&self) -> Vec<PigField> {
        let stock = self.inventory();
        let is_used = |field: &PigField| stock.pigs.iter().any(|pig| !field.text(stock, pig).is_empty());
        let optional = PigField::OPTIONAL.into_iter().filter(is_used);
        let (labels, readings) = (0..stock.labels.len(), 0..stock.constituents.len());
        let front = [PigField::Id].into_iter().chain(labels.map(PigField::Label)).chain([PigField::Weight]);
        front.chain(optional).chain(readings.map(PigField::Reading)).collect()
    }

    /// Pigs in stock whose ids the history lists, as when an old stock file is loaded again.
    pub fn melted_before(&self) -> Vec<PigIndex> {
        let (melted, stock) = (self.melted_ids(), self.inventory());
        let is_in_use = |pig: PigIndex| stock.pig(pig).pieces.is_some() && !self.is_held(pig);
        stock.indices().filter(|&pig| melted.contains(stock.pig(pig).id.as_str()) && !is_in_use(pig)).collect()
    }

    /// Whether some text would do for a cell of a new pig.
    pub fn check_new_cell(&self, field: PigField, text: &str) -> Result<(), EditError> {
        self.fill(&mut self.blank_pig(), field, text)
    }

    pub(super) fn pig(&self, pig: PigIndex) -> Result<&Pig, EditError> {
        self.inventory().pigs.get(pig.get()).map(|pig| &**pig).ok_or(EditError::Gone)
    }

    pub(super) fn add_shipment(&mut self, shipment: &Inventory, today: Date) -> Result<(), EditError> {
        self.check_ids(&shipment.pigs.iter().map(|pig| pig.id.as_str()).collect())?;
        let refused = |faults: Vec<Remark>| EditError::Shipment(faults.iter().take(1).map(Remark::to_string).collect());
        let joined = add_stock(self.inventory(), shipment).map_err(refused)?.table;
        self.count_waits();
        self.grow_stock(joined, today)?;
        // The shipment may bring a constituent for want of which no ingot could be checked.
        self.recheck(|planned| !planned.is_sound());
        Ok(())
    }

    pub(super) fn add_pig(&mut self, cells: &[String], today: Date) -> Result<(), EditError> {
        let mut pig = self.blank_pig();
        for (place, field) in self.pig_fields().into_iter().enumerate() {
            self.fill(&mut pig, field, cells.get(place).map_or("", String::as_str))?;
        }
        let mut inventory = Inventory::clone(self.inventory());
        inventory.pigs.push(Arc::new(pig));
        self.grow_stock(inventory, today)
    }

    pub(super) fn set_pig(&mut self, index: PigIndex, field: PigField, text: &str) -> Result<(), EditError> {
        let mut pig = self.pig(index)?.clone();
        self.fill(&mut pig, field, text)?;
        Arc::make_mut(&mut self.work.inventory).pigs[index.get()] = Arc::new(pig);
        let has_shares = self.alloys().iter().any(|alloy| !alloy.charge_shares.is_empty());
        if field == PigField::Id || (matches!(field, PigField::Label(_)) && !has_shares) {
            // No method reads these, so the plan and its proofs stand.
            self.problem = super::problem_of(&self.work);
        } else {
            self.data_changed();
            self.recheck(|planned| planned.ingot.charge.pigs.contains(&index));
        }
        Ok(())
    }

    pub(super) fn hold(&mut self, pigs: &[PigIndex], held: bool) -> Result<(), EditError> {
        let standings = Arc::make_mut(&mut self.work.standings);
        for pig in pigs {
            standings.get_mut(pig.get()).ok_or(EditError::Gone)?.held = held;
        }
        self.data_changed();
        Ok(())
    }

    pub(super) fn remove_pigs(&mut self, pigs: &[PigIndex]) -> Result<(), EditError> {
        let mut kept = vec![true; self.inventory().pigs.len()];
        for pig in pigs {
            *kept.get_mut(pig.get()).ok_or(EditError::Gone)? = false;
        }
        let mut keeps = kept.iter();
        Arc::make_mut(&mut self.work.inventory).pigs.retain(|_| keeps.next() == Some(&true));
        let mut keeps = kept.iter();
        Arc::make_mut(&mut self.work.standings).retain(|_| keeps.next() == Some(&true));
        let mut next = (0..).map(PigIndex);
        let places: Vec<Option<PigIndex>> = kept.iter().map(|&kept| if kept { next.next() } else { None }).collect();
        self.data_changed();
        self.follow_pigs(&places);
        Ok(())
    }

    /// Adds one to the wait of each idle pig, unless this plan has been counted.
    pub(super) fn count_waits(&mut self) {
        if self.plan_mut().is_none_or(|plan| std::mem::replace(&mut plan.counted, true)) {
            return;
        }
        let idle = self.idle();
        let standings = Arc::make_mut(&mut self.work.standings);
        for pig in idle {
            let waited = &mut standings[pig.get()].plans_waited;
            *waited = waited.saturating_add(1);
        }
    }

    /// `inventory` begins with the pigs that are in stock now.
    fn grow_stock(&mut self, inventory: Inventory, today: Date) -> Result<(), EditError> {
        if inventory.pigs.len() > MOST_PIGS {
            return Err(EditError::Problem(ProblemError::TooMany { what: "pigs", limit: MOST_PIGS }));
        }
        let added = Standing { added_here: true, ..Standing::new(today) };
        Arc::make_mut(&mut self.work.standings).resize(inventory.pigs.len(), added);
        self.work.inventory = Arc::new(inventory);
        self.data_changed();
        Ok(())
    }

    fn blank_pig(&self) -> Pig {
        let stock = self.inventory();
        let (readings, labels) = (stock.constituents.len(), stock.labels.len());
        Pig { readings: vec![Reading::Missing; readings], labels: vec![String::new(); labels], ..Pig::default() }
    }

    fn fill(&self, pig: &mut Pig, field: PigField, text: &str) -> Result<(), EditError> {
        let (stock, text) = (self.inventory(), text.trim());
        match field {
            PigField::Id if text.is_empty() => return Err(refusal("A pig needs an id.")),
            PigField::Id if text == pig.id => {}
            PigField::Id => {
                self.check_ids(&BTreeSet::from([text]))?;
                pig.id = text.to_owned();
            }
            PigField::Weight => pig.weight = typed::weight(text, stock.weight_unit)?,
            PigField::Pieces => match typed::count(text)? {
                Some(0) => return Err(refusal("A lot has one piece or more. To take it out of stock, remove it.")),
                Some(pieces) if pieces > MOST_PIECES => {
                    let limit = MOST_PIECES as usize;
                    return Err(EditError::Problem(ProblemError::TooMany { what: "pieces in a lot", limit }));
                }
                pieces => pig.pieces = pieces,
            },
            PigField::Cost => pig.cost = typed::not_negative(text, None, "A cost")?,
            PigField::Yield => pig.metal_yield = typed::metal_yield(text)?,
            PigField::Label(column) => *pig.labels.get_mut(column).ok_or(EditError::Gone)? = text.to_owned(),
            PigField::Reading(column) => {
                let unit = stock.constituents.get(column).ok_or(EditError::Gone)?.unit;
                pig.readings[column] = typed::reading(text, unit)?;
            }
        }
        Ok(())
    }

    /// Refuses ids that are in stock, or melted.
    fn check_ids(&self, ids: &BTreeSet<&str>) -> Result<(), EditError> {
        let taken = |id: &&String| ids.contains(id.as_str());
        let in_stock: Vec<String> = self.inventory().pigs.iter().map(|pig| &pig.id).filter(taken).cloned().collect();
        if !in_stock.is_empty() {
            return Err(EditError::InStock(in_stock));
        }
        let ids: Vec<String> =
            self.history().iter().flat_map(|melt| melt.all_pigs()).map(|pig| &pig.id).filter(taken).cloned().collect();
        match ids.first().and_then(|id| self.melt_of(id)) {
            Some(melt) => Err(EditError::Melted { ingot: melt.number, date: melt.date, ids }),
            None => Ok(()),
        }
    }
}
