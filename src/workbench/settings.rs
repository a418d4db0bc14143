//! How the user wants to plan, and the request that follows from it.

use serde::{Deserialize, Serialize};

use super::{EditError, Workbench};
use crate::{
    model::{AlloyIndex, Goal, Problem},
    solve::{Aim, Budget, Method, Request},
};

/// Alloys and columns go by name, so that the settings outlast a new file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub method: Method,
    pub goal: Goal,
    /// Plan this alloy alone.
    pub alloy: Option<String>,
    /// At most so many in all.
    pub ingots: Option<u32>,
    pub assay: Option<String>,
    pub budget: Budget,
    pub seed: u64,
    pub aims: Vec<Aim>,
}

impl Workbench {
    /// The settings, the holds, and the pinned ingots that are sound.
    pub fn request(&self) -> Request {
        self.request_with(self.settings().clone())
    }

    pub fn request_with(&self, settings: Settings) -> Request {
        let Settings { method, goal, alloy, ingots, assay, budget, seed, aims } = settings;
        Request {
            method,
            goal,
            margin: Default::default(),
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
            if let Some(cause) = self.describe_fault(planned) {
                return Err(EditError::PinnedBroken { ingot: planned.number, cause });
            }
        }
        Ok((problem, self.request()))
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
