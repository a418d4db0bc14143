//! What is set aside before an edit replaces or discards work.

use std::collections::BTreeMap;

use ingot_blend::{
    model::Inventory,
    workbench::{Edit, Work, Workbench},
};
use leptos::prelude::*;

use super::{
    Entry, Origin, Snapshot, USUAL_NAME,
    storage::{self, Loss},
};
use crate::state::App;

impl App {
    /// Call before an edit. Gives what it would lose, for [`Self::keep_snapshot`].
    pub fn prepare_for(self, edit: &Edit) -> Option<Loss> {
        let bench = self.bench.get_untracked();
        if let Edit::Load { inventory: Some(stock), .. } = edit
            && untrack(|| self.project().origin) == Origin::Sample
            && is_other_stock(bench.inventory(), stock)
        {
            self.leave_sample(&bench);
            return None;
        }
        loss(edit, &bench)
    }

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

    /// The user's own stock starts a project of its own, whose history has no practice melts.
    fn leave_sample(self, bench: &Workbench) {
        self.branch(USUAL_NAME, Origin::User);
        let Work { inventory, standings, materials, alloys, settings, .. } = bench.work().clone();
        self.reset(Workbench::resume(Work { inventory, standings, materials, alloys, settings, ..Work::default() }));
    }
}

fn loss(edit: &Edit, bench: &Workbench) -> Option<Loss> {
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
        Edit::Adopt { .. } | Edit::Replace(_) | Edit::RemoveIngot(_) => {
            (!bench.ingots().is_empty()).then_some(Loss::Plan)
        }
        _ => None,
    }
}

/// Most of the pigs in hand are not in `new`. Ids alone could match by chance.
fn is_other_stock(in_hand: &Inventory, new: &Inventory) -> bool {
    let weights: BTreeMap<_, _> = new.pigs.iter().map(|pig| (&pig.id, pig.weight)).collect();
    let staying = in_hand.pigs.iter().filter(|pig| weights.get(&pig.id) == Some(&pig.weight)).count();
    2 * staying < in_hand.pigs.len()
}
