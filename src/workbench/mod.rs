//! A planner's work in hand: the stock, the alloys, the plan and the melts, with every change undoable.
//!
//! A [`Workbench`] is a value. An [`Edit`] makes the next one and shares all that it leaves alone, so the [`Timeline`]
//! undoes a change by keeping the one before.

mod adjust;
mod alloys;
mod date;
mod edit;
mod error;
mod listing;
mod melt;
mod mend;
mod plan;
mod settings;
mod stock;
mod timeline;
mod typed;

use std::sync::Arc;

pub use alloys::AlloyField;
pub use date::Date;
pub use edit::Edit;
pub use error::EditError;
pub use listing::{Line, PigState, Query, SortKey};
pub use melt::{Analysis, Melt, MeltedPig};
pub use mend::{MendRequest, Move, Remedies, mend};
pub use plan::{Fault, PlannedIngot, Solved, WorkingPlan};
use serde::{Deserialize, Serialize};
pub use settings::Settings;
pub use stock::{PigField, Standing, Wait};
pub use timeline::Timeline;
pub use typed::{figure as typed_figure, show_reading, show_share, show_weight};

use crate::model::{Alloy, Inventory, Problem, ProblemError};

/// All that a project file keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub inventory: Arc<Inventory>,
    /// One for each pig.
    pub standings: Arc<Vec<Standing>>,
    pub alloys: Arc<Vec<Alloy>>,
    pub settings: Settings,
    pub plan: Option<Arc<WorkingPlan>>,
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
        Self::resume(Work::default())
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

    pub fn inventory(&self) -> &Arc<Inventory> {
        &self.work.inventory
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

    /// The stock and the alloys, or why they do not go together.
    pub fn problem(&self) -> Result<&Problem, &[ProblemError]> {
        self.problem.as_ref().map_err(|faults| &faults[..])
    }

    /// Nothing has been loaded or melted.
    pub fn is_empty(&self) -> bool {
        self.inventory().pigs.is_empty() && self.alloys().is_empty() && self.history().is_empty()
    }

    fn sound_problem(&self) -> Result<&Problem, EditError> {
        self.problem().map_err(|faults| EditError::Problem(faults[0].clone()))
    }

    /// Follows every change to the stock, the holds or the alloys.
    fn data_changed(&mut self) {
        self.problem = problem_of(&self.work);
        if let Some(plan) = self.plan_mut() {
            plan.stale = true;
            plan.solved = None;
        }
    }
}

fn problem_of(work: &Work) -> Result<Problem, Arc<[ProblemError]>> {
    Problem::new(work.inventory.clone(), work.alloys.to_vec()).map_err(Arc::from)
}
