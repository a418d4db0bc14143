//! Every change that a user can make.

use std::sync::Arc;

use super::{
    AlloyField, Date, EditError, GradeChoice, MaterialField, Move, NewColumn, PigField, Place, Pour, Sample, Settings,
    Solved, Suggestion, TicketColumns, Workbench,
};
use crate::{
    grades::CommonMaterial,
    model::{Alloy, AlloyIndex, Ingot, Inventory, MaterialIndex, Materials, PigIndex, Plan, Problem},
    solve::{Outcome, Request},
};

/// An ingot is named by its [number](super::PlannedIngot::number). Text is as typed, in the user's units.
#[derive(Clone, Debug)]
pub enum Edit {
    /// Replaces some of the tables. Pigs are matched by id, and materials and alloys by name, so whatever still applies
    /// of the plan, the holds and the waits stays. Pigs that were already melted come in on hold.
    Load {
        inventory: Option<Arc<Inventory>>,
        materials: Option<Arc<Materials>>,
        alloys: Option<Vec<Alloy>>,
    },
    /// Replaces all three tables, and clears the plan.
    LoadAfresh {
        inventory: Arc<Inventory>,
        materials: Arc<Materials>,
        alloys: Vec<Alloy>,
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
    /// Every pig gets the text `fill`.
    AddPigColumn {
        column: NewColumn,
        fill: String,
    },

    AddMaterial,
    AddCommonMaterials(Vec<CommonMaterial>),
    SetMaterial {
        material: MaterialIndex,
        field: MaterialField,
        text: String,
    },
    RemoveMaterial(MaterialIndex),
    AddMaterialColumn(NewColumn),

    AddGrades(GradeChoice),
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
    /// The same, with the settings that it was made under, so that one Undo takes back both.
    ReplaceUnder(Settings, Plan),
    /// Keeps a copy under this name, to compare with.
    KeepPlan(String),
    ForgetPlan(String),
    /// It comes pinned, so that planning again keeps it.
    AddIngot(Ingot),
    /// Its pigs become idle.
    RemoveIngot(u32),
    Pin {
        ingots: Vec<u32>,
        pinned: bool,
    },
    /// To an ingot, or to the idle pile.
    Move(Place, Option<u32>),
    Swap(Place, Place),
    SetPieces {
        ingot: u32,
        lot: PigIndex,
        pieces: u32,
    },
    /// Puts the lost pig on hold, takes it out of the ingot, and makes the moves. With neither, it doses the ingot again.
    Mend {
        ingot: u32,
        lost: Option<PigIndex>,
        moves: Vec<Move>,
    },

    /// Notes that these ingots' tickets are on paper, and pins them.
    Print(Vec<u32>),
    /// These void tickets are back from the floor.
    Withdraw(Vec<u32>),
    TicketColumns(TicketColumns),

    /// Of a heat, a planned ingot or, with no number, any other bath.
    Sample {
        number: Option<u32>,
        alloy: AlloyIndex,
        sample: Sample,
    },
    /// A trim has been carried out.
    Correct(u32, Ingot),
    /// The heat is to be poured as another alloy.
    Regrade(u32, AlloyIndex),
    DiscardHeat(u32),
    Melt(Vec<u32>),
    /// Melts one ingot or heat, with the plant's own figures.
    Pour(u32, Pour),
    /// Changes those figures in the history.
    Amend(u32, Pour),
    Accept(Suggestion),
}

impl Workbench {
    /// The work after an edit. A check as you type makes the edit and drops the result.
    pub fn edited(&self, edit: Edit, today: Date) -> Result<Self, EditError> {
        let mut next = self.clone();
        match edit {
            Edit::Load { inventory, materials, alloys } => next.load(inventory, materials, alloys, today),
            Edit::LoadAfresh { inventory, materials, alloys } => {
                next.work.plan = None;
                next.work.added_columns.clear();
                next.load(Some(inventory), Some(materials), Some(alloys), today);
            }
            Edit::Settings(settings) => next.work.settings = settings,
            Edit::AddShipment(shipment) => next.receive(&self.with_added_columns(shipment), today)?,
            Edit::AddPig(cells) => next.add_pig(&cells, today)?,
            Edit::SetPig { pig, field, text } => next.set_pig(pig, field, &text)?,
            Edit::RemovePigs(pigs) => next.remove_pigs(&pigs)?,
            Edit::Hold { pigs, held } => next.hold(&pigs, held)?,
            Edit::AddPigColumn { column, fill } => next.add_pig_column(&column, &fill)?,
            Edit::AddMaterial => next.add_material()?,
            Edit::AddCommonMaterials(common) => next.add_common_materials(&common)?,
            Edit::SetMaterial { material, field, text } => next.set_material(material, &field, &text)?,
            Edit::RemoveMaterial(material) => next.remove_material(material)?,
            Edit::AddMaterialColumn(column) => next.add_material_column(&column)?,
            Edit::AddGrades(choice) => next.add_grades(&choice)?,
            Edit::AddAlloy { like } => next.add_alloy(like)?,
            Edit::SetAlloy { alloy, field, text } => next.set_alloy(alloy, &field, &text)?,
            Edit::RemoveAlloy(alloy) => next.remove_alloy(alloy)?,
            Edit::Adopt { problem, request, outcome } => next.adopt(&problem, Solved { request, outcome: *outcome })?,
            Edit::Replace(plan) => next.replace_plan(&plan)?,
            Edit::ReplaceUnder(settings, plan) => {
                return self.edited(Edit::Settings(settings), today)?.edited(Edit::Replace(plan), today);
            }
            Edit::KeepPlan(name) => next.keep_plan(&name, today)?,
            Edit::ForgetPlan(name) => next.forget_plan(&name),
            Edit::AddIngot(ingot) => next.add_ingot(ingot)?,
            Edit::RemoveIngot(number) => next.remove_ingot(number)?,
            Edit::Pin { ingots, pinned } => next.pin(&ingots, pinned)?,
            Edit::Move(from, to) => next.shift(from, to)?,
            Edit::Swap(one, other) => next.swap(one, other)?,
            Edit::SetPieces { ingot, lot, pieces } => next.set_pieces(ingot, lot, pieces)?,
            Edit::Mend { ingot, lost, moves } => next.apply_mend(ingot, lost, &moves)?,
            Edit::Print(ingots) => next.print(&ingots)?,
            Edit::Withdraw(tickets) => next.withdraw(&tickets),
            Edit::TicketColumns(columns) => next.work.ticket_columns = columns,
            Edit::Sample { number, alloy, sample } => next.sample(number, alloy, sample, today)?,
            Edit::Correct(number, trimmed) => next.correct(number, trimmed)?,
            Edit::Regrade(number, alloy) => next.regrade(number, alloy)?,
            Edit::DiscardHeat(number) => next.discard_heat(number)?,
            Edit::Melt(ingots) => next.melt(&ingots, &Pour::default(), today)?,
            Edit::Pour(number, pour) => next.melt(&[number], &pour, today)?,
            Edit::Amend(number, pour) => next.amend(number, pour)?,
            Edit::Accept(suggestion) => next.accept(&suggestion)?,
        }
        next.settle();
        Ok(next)
    }

    fn load(
        &mut self,
        inventory: Option<Arc<Inventory>>,
        materials: Option<Arc<Materials>>,
        alloys: Option<Vec<Alloy>>,
        today: Date,
    ) {
        if let Some(inventory) = inventory {
            let inventory = self.carry_added_columns(inventory);
            self.replace_stock(inventory, today);
        }
        if let Some(materials) = materials {
            self.replace_materials(materials);
        }
        if let Some(alloys) = alloys.filter(|alloys| alloys != self.alloys()) {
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
        let material =
            |index: &MaterialIndex| bench.materials().list.get(index.get()).map_or("", |material| &material.name);
        match self {
            Self::Load { inventory: None, alloys: None, .. } => "load the materials".into(),
            Self::Load { inventory: None, .. } => "load the alloys".into(),
            Self::Load { .. } | Self::LoadAfresh { .. } => "load the stock".into(),
            Self::Settings(_) => "change the planning options".into(),
            Self::AddShipment(_) => "add a shipment".into(),
            Self::AddPig(_) => "add a pig".into(),
            Self::SetPig { pig, .. } => format!("edit {}", pigs(&[*pig])),
            Self::RemovePigs(gone) => format!("remove {}", pigs(gone)),
            Self::Hold { pigs: chosen, held } => format!("{} {}", if *held { "hold" } else { "release" }, pigs(chosen)),
            Self::AddPigColumn { column, .. } | Self::AddMaterialColumn(column) => {
                format!("add column {}", column.name())
            }
            Self::AddMaterial => "add a material".into(),
            Self::AddCommonMaterials(_) => "add common materials".into(),
            Self::SetMaterial { material: index, .. } => format!("edit {}", material(index)),
            Self::RemoveMaterial(index) => format!("remove {}", material(index)),
            Self::AddGrades(_) => "add standard grades".into(),
            Self::KeepPlan(_) => "keep the plan".into(),
            Self::ForgetPlan(name) => format!("forget {name}"),
            Self::AddAlloy { .. } => "add an alloy".into(),
            Self::SetAlloy { alloy: index, .. } => format!("edit alloy {}", alloy(index)),
            Self::RemoveAlloy(index) => format!("remove alloy {}", alloy(index)),
            Self::Adopt { .. } | Self::Replace(_) | Self::ReplaceUnder(..) => "plan".into(),
            Self::AddIngot(_) => "add an ingot".into(),
            Self::RemoveIngot(number) => format!("remove ingot {number}"),
            Self::Pin { ingots: chosen, pinned } => {
                format!("{} {}", if *pinned { "pin" } else { "unpin" }, ingots(chosen))
            }
            Self::Move(from, _) => format!("move {}", pigs(&[from.pig])),
            Self::Swap(one, other) => format!("swap {} and {}", pigs(&[one.pig]), pigs(&[other.pig])),
            Self::SetPieces { ingot, .. } => format!("change the pieces in ingot {ingot}"),
            Self::Mend { lost: Some(pig), .. } => format!("do without {}", pigs(&[*pig])),
            Self::Mend { lost: None, .. } => "mend the plan".into(),
            Self::Print(numbers) => format!("pin {} by printing", ingots(numbers)),
            Self::Withdraw(_) => "take back void tickets".into(),
            Self::TicketColumns(_) => "choose the tickets’ columns".into(),
            Self::Sample { .. } => "enter a sample".into(),
            Self::Correct(number, _) => format!("add to ingot {number}"),
            Self::Regrade(number, index) => format!("make ingot {number} into {}", alloy(index)),
            Self::DiscardHeat(number) => format!("discard the samples of ingot {number}"),
            Self::Melt(numbers) => format!("melt {}", ingots(numbers)),
            Self::Pour(number, _) => format!("melt ingot {number}"),
            Self::Amend(number, _) => format!("change the record of ingot {number}"),
            Self::Accept(suggestion) => format!("accept a suggestion for {}", suggestion.constituent),
        }
    }
}
