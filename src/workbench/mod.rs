//! A planner's work in hand: the stock, the materials, the alloys, the plan and the melts, with every change undoable.
//!
//! A [`Workbench`] is a value. An [`Edit`] makes the next one and shares all that it leaves alone, so the [`Timeline`]
//! undoes a change by keeping the one before.

mod adjust;
mod adopt;
mod allowances;
mod alloys;
mod columns;
mod date;
mod edit;
mod error;
mod fault;
mod furnace;
mod grades;
mod kept;
mod learning;
mod listing;
mod materials;
mod melt;
mod mend;
mod plan;
mod record;
mod restock;
mod settings;
mod stock;
mod summary;
mod tickets;
mod timeline;
mod typed;

use std::{collections::BTreeMap, sync::Arc};

pub use adjust::{Move, Place};
pub use adopt::PlanChange;
pub use allowances::AllowanceKind;
pub use alloys::AlloyField;
pub use columns::NewColumn;
pub use date::Date;
pub use edit::Edit;
pub use error::EditError;
pub use fault::Fault;
pub use furnace::{Heat, Reach, TrimOptions};
pub use grades::{GradeAddition, GradeChoice, Unlisted};
pub use kept::{KeptIngot, KeptPlan};
pub use learning::{FEWEST_MELTS, Lesson, Parameter, Suggestion};
pub use listing::{Line, PigState, Query, SortKey};
pub use materials::MaterialField;
pub use mend::{MENDING_BUDGET, MendRequest, Remedies, mend};
pub use plan::{PlannedIngot, Solved, WorkingPlan};
pub use record::{Addition, Analysis, Basis, Correction, Entry, Makeup, Melt, MeltedPig, Pour, Sample, Window};
pub use restock::StockChange;
use serde::{Deserialize, Serialize};
pub use settings::Settings;
pub use stock::{PigField, Standing, Wait};
pub use summary::{Summary, Tally};
pub use tickets::{Ticket, TicketColumns, TicketState, Tickets};
pub use timeline::Timeline;
pub use typed::{figure as typed_figure, show_reading, show_share, show_weight};

use crate::model::{Alloy, Inventory, Materials, Problem, ProblemError};

/// All that a project file keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub inventory: Arc<Inventory>,
    /// One for each pig.
    pub standings: Arc<Vec<Standing>>,
    /// The stock's columns that were added here and are in no list, each with the text that a new pig gets.
    pub added_columns: BTreeMap<String, String>,
    pub materials: Arc<Materials>,
    pub alloys: Arc<Vec<Alloy>>,
    pub settings: Settings,
    pub plan: Option<Arc<WorkingPlan>>,
    pub kept_plans: Arc<Vec<KeptPlan>>,
    /// The highest number that an ingot has had. None is given twice.
    pub last_number: u32,
    pub tickets: Arc<Tickets>,
    pub ticket_columns: TicketColumns,
    /// At the furnace now.
    pub heats: Arc<Vec<Heat>>,
    /// Oldest first.
    pub history: Arc<Vec<Arc<Melt>>>,
}

#[derive(Clone, Debug)]
pub struct Workbench {
    work: Work,
    problem: Result<Problem, Arc<[ProblemError]>>,
}

impl Default for Workbench {
    fn default() -> Self {
        Self::resume(Work { settings: Settings::for_new_project(), ..Work::default() })
    }
}

impl Workbench {
    /// Takes up work that another workbench, or the project reader, has checked.
    pub fn resume(work: Work) -> Self {
        Self { problem: problem_of(&work), work }
    }

    /// Takes up work from outside, and checks each of its ingots afresh.
    pub fn checked(work: Work) -> Self {
        let mut bench = Self::resume(work);
        bench.recheck(|_| true);
        bench.settle();
        bench
    }

    pub fn work(&self) -> &Work {
        &self.work
    }

    /// As it was loaded. The problem's inventory may have more columns, for what only the materials list.
    pub fn inventory(&self) -> &Arc<Inventory> {
        &self.work.inventory
    }

    pub fn materials(&self) -> &Arc<Materials> {
        &self.work.materials
    }

    pub fn alloys(&self) -> &[Alloy] {
        &self.work.alloys
    }

    pub fn settings(&self) -> &Settings {
        &self.work.settings
    }

    /// Oldest first.
    pub fn history(&self) -> &[Arc<Melt>] {
        &self.work.history
    }

    /// The stock, the materials and the alloys, or why they do not go together.
    pub fn problem(&self) -> Result<&Problem, &[ProblemError]> {
        self.problem.as_ref().map_err(|faults| &faults[..])
    }

    /// There are pigs or materials to charge.
    pub fn has_stock(&self) -> bool {
        !self.inventory().pigs.is_empty() || !self.materials().is_empty()
    }

    /// Nothing has been loaded or melted.
    pub fn is_empty(&self) -> bool {
        !self.has_stock() && self.alloys().is_empty() && self.history().is_empty() && self.heats().is_empty()
    }

    fn sound_problem(&self) -> Result<&Problem, EditError> {
        self.problem().map_err(|faults| EditError::Problem(faults[0].clone()))
    }

    /// Follows every change to the stock, the holds, the materials or the alloys.
    fn data_changed(&mut self) {
        self.problem = problem_of(&self.work);
        if let Some(plan) = self.plan_mut() {
            plan.stale = true;
            plan.solved = None;
        }
    }
}

fn problem_of(work: &Work) -> Result<Problem, Arc<[ProblemError]>> {
    Problem::with_materials(work.inventory.clone(), work.materials.clone(), work.alloys.to_vec()).map_err(Arc::from)
}
