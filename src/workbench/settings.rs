//! How the user wants to plan, and the request that follows from it.

use serde::{Deserialize, Serialize};

use super::{EditError, Workbench};
use crate::{
    model::{AlloyIndex, Goal, Plan, Problem},
    solve::{Aim, Budget, Margin, Method, Request},
};

/// Alloys and columns go by name, so that the settings outlast a new file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub method: Method,
    pub goal: Goal,
    pub margin: Margin,
    /// Plan this alloy alone.
    pub alloy: Option<String>,
    /// At most so many in all.
    pub ingots: Option<u32>,
    pub assay: Option<String>,
    pub budget: Budget,
    pub seed: u64,
    pub aims: Vec<Aim>,
}

impl Settings {
    /// The default is the command line's, which keeps no margin.
    pub fn for_new_project() -> Self {
        Self { margin: Margin::Widest, ..Self::default() }
    }
}

impl Workbench {
    /// The settings, the holds, and the pinned ingots that are sound.
    pub fn request(&self) -> Request {
        self.request_with(self.settings().clone())
    }

    pub fn request_with(&self, settings: Settings) -> Request {
        let Settings { method, goal, margin, alloy, ingots, assay, budget, seed, aims } = settings;
        Request {
            method,
            goal,
            margin,
            alloy: alloy.and_then(|name| self.alloy_named(&name)),
            ingots,
            assay: assay.and_then(|name| self.inventory().column(&name)),
            budget,
            seed,
            pinned: self.charges().filter(|planned| planned.pinned).map(|planned| planned.ingot.clone()).collect(),
            held: self.held(),
            aims,
            start: None,
        }
    }

    /// What to hand a method, or why planning must wait.
    pub fn job(&self) -> Result<(Problem, Request), EditError> {
        let problem = self.sound_problem()?.clone();
        for planned in self.ingots().iter().filter(|planned| planned.pinned) {
            match (self.describe_fault(planned), self.heat(planned.number)) {
                (Some(cause), None) => return Err(EditError::PinnedBroken { ingot: planned.number, cause }),
                (Some(_), Some(heat)) => return Err(EditError::HeatBroken(heat.number)),
                (None, _) => {}
            }
        }
        Ok((problem, self.request()))
    }

    /// What planning again should start from and keep most of. A classic method and another margin plan afresh.
    pub fn starting_plan(&self) -> Option<Plan> {
        let (settings, plan) = (self.settings(), self.work.plan.as_ref()?);
        // No method knows of a heel, so an ingot with one stays only by its pin.
        let loose = self.charges().filter(|planned| !planned.pinned && planned.ingot.charge.heel.is_none());
        let ingots: Vec<_> = loose.map(|planned| planned.ingot.clone()).collect();
        (settings.method == Method::Best && settings.margin == plan.margin && !ingots.is_empty())
            .then_some(Plan { ingots })
    }

    pub fn alloy_named(&self, name: &str) -> Option<AlloyIndex> {
        self.alloys().iter().position(|alloy| alloy.name == name).map(AlloyIndex::new)
    }

    /// Drops the settings that name an alloy or a column that has gone.
    pub(super) fn forget_unknown_names(&mut self) {
        let mut settings = self.settings().clone();
        settings.alloy.take_if(|name| self.alloy_named(name).is_none());
        settings.assay.take_if(|name| self.inventory().column(name).is_none());
        settings.aims.retain(|aim| self.alloy_named(&aim.alloy).is_some());
        self.work.settings = settings;
    }
}
