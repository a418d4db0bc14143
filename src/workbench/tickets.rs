//! The tickets that have been printed. Paper cannot be undone, so each is kept as it read, and compared with the plan.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Addition, EditError, MeltedPig, PlannedIngot, Workbench, melt};
use crate::model::Decimal;

/// By ingot number: the last one printed.
pub type Tickets = BTreeMap<u32, Arc<Ticket>>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket {
    /// The first is 1.
    pub revision: u32,
    pub alloy: String,
    /// In the order of their ids, and with no labels.
    pub pigs: Vec<MeltedPig>,
    /// In the order of their names.
    pub additions: Vec<Addition>,
    pub heel: Option<Decimal>,
    /// The user has taken it back from the floor.
    pub withdrawn: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TicketState {
    Unprinted,
    /// With its revision.
    Valid(u32),
    /// Its ingot has changed, broken or gone.
    Void(u32),
}

/// What a ticket lists beside each pig's id and weight.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TicketColumns {
    /// The headings of the labels that are left out.
    pub hidden_labels: Vec<String>,
    /// The constituents whose readings are shown.
    pub readings: Vec<String>,
    pub prices: bool,
}

impl Workbench {
    pub fn ticket_state(&self, planned: &PlannedIngot) -> TicketState {
        match self.work.tickets.get(&planned.number).filter(|ticket| !ticket.withdrawn) {
            None => TicketState::Unprinted,
            Some(ticket) if planned.is_sound() && self.reads_as(ticket, planned) => TicketState::Valid(ticket.revision),
            Some(ticket) => TicketState::Void(ticket.revision),
        }
    }

    /// The ticket that is still on the floor, if it no longer matches an ingot that is yet to be sampled.
    pub fn void_ticket(&self, number: u32) -> Option<&Ticket> {
        let is_void = matches!(self.ticket_state(self.ingot(number)?), TicketState::Void(_));
        self.work.tickets.get(&number).filter(|_| is_void && self.heat(number).is_none()).map(Arc::as_ref)
    }

    /// The revision that a ticket printed now would carry.
    pub fn next_revision(&self, planned: &PlannedIngot) -> u32 {
        let last = self.work.tickets.get(&planned.number);
        last.map_or(1, |ticket| ticket.revision + u32::from(!self.reads_as(ticket, planned)))
    }

    /// The numbers of the tickets that must come back from the floor.
    pub fn void_tickets(&self) -> Vec<u32> {
        let is_valid = |planned: &&PlannedIngot| matches!(self.ticket_state(planned), TicketState::Valid(_));
        let mut void = Tickets::clone(&self.work.tickets);
        self.ingots().iter().filter(is_valid).for_each(|planned| drop(void.remove(&planned.number)));
        // What is in the furnace has been charged, so its ticket has done its work.
        void.into_iter()
            .filter(|(number, ticket)| !ticket.withdrawn && self.heat(*number).is_none())
            .map(|(number, _)| number)
            .collect()
    }

    /// Whether printing this ingot's ticket would leave the work as it is.
    pub fn is_issued(&self, planned: &PlannedIngot) -> bool {
        planned.pinned && matches!(self.ticket_state(planned), TicketState::Valid(_))
    }

    pub(super) fn print(&mut self, numbers: &[u32]) -> Result<(), EditError> {
        for &number in numbers {
            let planned = self.charge(number)?;
            let ticket = Arc::new(self.ticket(planned, self.next_revision(planned)));
            Arc::make_mut(&mut self.work.tickets).insert(number, ticket);
        }
        self.pin(numbers, true)
    }

    pub(super) fn withdraw(&mut self, numbers: &[u32]) {
        for &number in numbers {
            if let Some(ticket) = Arc::make_mut(&mut self.work.tickets).get_mut(&number) {
                Arc::make_mut(ticket).withdrawn = true;
            }
        }
    }

    /// Takes over what undo and redo cannot take back: the numbers that were given and the tickets that were printed.
    pub(super) fn keep_issued(&mut self, left: &Self) {
        self.work.last_number = self.work.last_number.max(left.work.last_number);
        for (&number, ticket) in left.work.tickets.iter() {
            let is_newer = self.work.tickets.get(&number).is_none_or(|known| known.revision < ticket.revision);
            if is_newer && self.melt_numbered(number).is_none() {
                Arc::make_mut(&mut self.work.tickets).insert(number, ticket.clone());
            }
        }
    }

    fn reads_as(&self, ticket: &Ticket, planned: &PlannedIngot) -> bool {
        Ticket { withdrawn: ticket.withdrawn, ..self.ticket(planned, ticket.revision) } == *ticket
    }

    fn ticket(&self, PlannedIngot { ingot, .. }: &PlannedIngot, revision: u32) -> Ticket {
        let mut pigs = melt::unlabelled_pigs(self.inventory(), &ingot.charge);
        let mut additions = melt::additions(self.materials(), &ingot.charge);
        pigs.sort_by(|a, b| a.id.cmp(&b.id));
        additions.sort_by(|a, b| a.material.cmp(&b.material));
        let (alloy, heel) = (self.alloys()[ingot.alloy.get()].name.clone(), ingot.charge.heel.as_ref());
        Ticket { revision, alloy, pigs, additions, heel: heel.map(|heel| heel.weight), withdrawn: false }
    }
}
