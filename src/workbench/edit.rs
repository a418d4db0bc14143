//! Every change that a user can make.

use std::sync::Arc;

use super::{AlloyField, Date, EditError, Move, PigField, Settings, Solved, Workbench};
use crate::{
    model::{Alloy, AlloyIndex, Ingot, Inventory, PigIndex, Plan, Problem},
    solve::{Outcome, Request},
};

/// An ingot is named by its [number](super::PlannedIngot::number). Text is as typed, in the user's units.
#[derive(Clone, Debug)]
pub enum Edit {
    /// Replaces all the work, history included.
    Open(Box<Workbench>),
    /// Replaces either table or both. A new stock clears the plan; pigs that were already in stock keep their hold and
    /// their wait, and pigs that were already melted come in on hold.
    Load {
        inventory: Option<Arc<Inventory>>,
        alloys: Option<Vec<Alloy>>,
    },
    Settings(Settings),

    AddShipment(Arc<Inventory>),
    /// One text for each of [`Workbench::pig_fields`].
    AddPig(Vec<String>),
    SetPig {
        pig: PigIndex,
        field: PigField,
        text: String,
    },
    RemovePigs(Vec<PigIndex>),
    Hold {
        pigs: Vec<PigIndex>,
        held: bool,
    },

    /// A copy of an alloy under a new name, or a fresh one that suits the stock.
    AddAlloy {
        like: Option<AlloyIndex>,
    },
    SetAlloy {
        alloy: AlloyIndex,
        field: AlloyField,
        text: String,
    },
    RemoveAlloy(AlloyIndex),

    /// Takes a method's result, with its proofs, if it was made for the data as they are now.
    Adopt {
        problem: Problem,
        request: Request,
        outcome: Box<Outcome>,
    },
    /// Takes a plan of which nothing is proved.
    Replace(Plan),
    /// It comes pinned, so that planning again keeps it.
    AddIngot(Ingot),
    /// Its pigs become idle.
    RemoveIngot(u32),
    Pin {
        ingots: Vec<u32>,
        pinned: bool,
    },
    Move(Move),
    Swap(PigIndex, PigIndex),
    /// Puts the lost pig on hold, takes it out of its ingot, and makes the moves.
    Mend {
        lost: Option<PigIndex>,
        moves: Vec<Move>,
    },
    Melt(Vec<u32>),
}

impl Workbench {
    /// The work after an edit. A check as you type makes the edit and drops the result.
    pub fn edited(&self, edit: Edit, today: Date) -> Result<Self, EditError> {
        let mut next = self.clone();
        match edit {
            Edit::Open(bench) => return Ok(*bench),
            Edit::Load { inventory, alloys } => next.load(inventory, alloys, today),
            Edit::Settings(settings) => next.work.settings = settings,
            Edit::AddShipment(shipment) => next.add_shipment(&shipment, today)?,
            Edit::AddPig(cells) => next.add_pig(&cells, today)?,
            Edit::SetPig { pig, field, text } => next.set_pig(pig, field, &text)?,
            Edit::RemovePigs(pigs) => next.remove_pigs(&pigs)?,
            Edit::Hold { pigs, held } => next.hold(&pigs, held)?,
            Edit::AddAlloy { like } => next.add_alloy(like)?,
            Edit::SetAlloy { alloy, field, text } => next.set_alloy(alloy, &field, &text)?,
            Edit::RemoveAlloy(alloy) => next.remove_alloy(alloy)?,
            Edit::Adopt { problem, request, outcome } => next.adopt(&problem, Solved { request, outcome: *outcome })?,
            Edit::Replace(plan) => next.replace_plan(plan)?,
            Edit::AddIngot(ingot) => next.add_ingot(ingot)?,
            Edit::RemoveIngot(number) => next.remove_ingot(number)?,
            Edit::Pin { ingots, pinned } => next.pin(&ingots, pinned)?,
            Edit::Move(step) => next.move_pigs(&[step])?,
            Edit::Swap(one, other) => next.swap(one, other)?,
            Edit::Mend { lost, moves } => next.apply_mend(lost, &moves)?,
            Edit::Melt(ingots) => next.melt(&ingots, today)?,
        }
        next.settle();
        Ok(next)
    }

    fn load(&mut self, inventory: Option<Arc<Inventory>>, alloys: Option<Vec<Alloy>>, today: Date) {
        if let Some(inventory) = inventory {
            self.replace_stock(inventory, today);
        }
        if let Some(alloys) = alloys {
            self.replace_alloys(alloys);
        }
        self.forget_unknown_names();
    }
}

impl Edit {
    /// Reads on from "Undo".
    pub(super) fn label(&self, bench: &Workbench) -> String {
        let pigs = |pigs: &[PigIndex]| match pigs {
            [pig] => format!("pig {}", bench.pig(*pig).map_or("", |pig| &pig.id)),
            _ => format!("{} pigs", pigs.len()),
        };
        let ingots = |numbers: &[u32]| match numbers {
            [number] => format!("ingot {number}"),
            _ => format!("{} ingots", numbers.len()),
        };
        let alloy = |alloy: &AlloyIndex| bench.alloys().get(alloy.get()).map_or("", |alloy| &alloy.name);
        match self {
            Self::Open(opened) if opened.is_empty() => "start afresh".into(),
            Self::Open(_) => "open a project".into(),
            Self::Load { inventory: None, .. } => "load the alloys".into(),
            Self::Load { .. } => "load the stock".into(),
            Self::Settings(_) => "change the planning options".into(),
            Self::AddShipment(_) => "add a shipment".into(),
            Self::AddPig(_) => "add a pig".into(),
            Self::SetPig { pig, .. } => format!("edit {}", pigs(&[*pig])),
            Self::RemovePigs(gone) => format!("remove {}", pigs(gone)),
            Self::Hold { pigs: chosen, held } => format!("{} {}", if *held { "hold" } else { "release" }, pigs(chosen)),
            Self::AddAlloy { .. } => "add an alloy".into(),
            Self::SetAlloy { alloy: index, .. } => format!("edit alloy {}", alloy(index)),
            Self::RemoveAlloy(index) => format!("remove alloy {}", alloy(index)),
            Self::Adopt { .. } | Self::Replace(_) => "plan".into(),
            Self::AddIngot(_) => "add an ingot".into(),
            Self::RemoveIngot(number) => format!("remove ingot {number}"),
            Self::Pin { ingots: chosen, pinned } => {
                format!("{} {}", if *pinned { "pin" } else { "unpin" }, ingots(chosen))
            }
            Self::Move(step) => format!("move {}", pigs(&[step.pig])),
            Self::Swap(one, other) => format!("swap {} and {}", pigs(&[*one]), pigs(&[*other])),
            Self::Mend { lost: Some(pig), .. } => format!("do without {}", pigs(&[*pig])),
            Self::Mend { lost: None, .. } => "mend the plan".into(),
            Self::Melt(numbers) => format!("melt {}", ingots(numbers)),
        }
    }
}
