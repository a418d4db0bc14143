//! What is set aside before an edit replaces or discards work.

use ingot_blend::workbench::{Edit, Workbench};
use leptos::prelude::*;

use super::{
    Entry, Snapshot,
    storage::{self, Loss},
};
use crate::state::App;

impl App {
    /// `before` is the open project's work until the change that `label` names.
    pub fn keep_snapshot(self, before: &Workbench, loss: Loss, label: String) {
        let project = self.projects.open.get_untracked();
        if untrack(|| project.is_worth_keeping(before)) {
            let Entry { id: project, name, pigs, melts, .. } = untrack(|| project.describe(before));
            let (id, taken) = (storage::new_id(), js_sys::Date::now());
            let snapshot = Snapshot { id, project, name, before: label, loss, taken, pigs, melts };
            self.projects.snapshots_due.update_value(|due| due.push((snapshot, before.work().clone())));
        }
    }
}

/// What `edit` would lose, for [`App::keep_snapshot`].
pub fn loss(edit: &Edit, bench: &Workbench) -> Option<Loss> {
    match edit {
        Edit::Load { inventory, materials, alloys } => {
            let replaces = (inventory.is_some() && !bench.inventory().pigs.is_empty())
                || (materials.is_some() && !bench.materials().is_empty())
                || (alloys.is_some() && !bench.alloys().is_empty());
            replaces.then_some(Loss::Work)
        }
        Edit::LoadAfresh { .. } => (!bench.is_empty()).then_some(Loss::Work),
        Edit::RemovePigs(_)
        | Edit::RemoveMaterial(_)
        | Edit::RemoveAlloy(_)
        | Edit::ForgetPlan(_)
        | Edit::DiscardHeat(_)
        | Edit::Amend(..) => Some(Loss::Work),
        Edit::Adopt { .. } | Edit::Replace(_) | Edit::ReplaceUnder(..) | Edit::RemoveIngot(_) => {
            (!bench.ingots().is_empty()).then_some(Loss::Plan)
        }
        _ => None,
    }
}
