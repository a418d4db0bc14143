//! The way from a sample to the user's own work.

use std::{collections::BTreeMap, sync::Arc};

use ingot_blend::{
    model::{Goal, Inventory, Materials},
    sample::Sample,
    workbench::{Work, Workbench},
};
use leptos::prelude::*;

use super::{Origin, USUAL_NAME};
use crate::state::App;

impl App {
    /// Call before `stock` is loaded. A stock of the user's own starts a project of its own, with no practice melts,
    /// and with no made-up materials for a plan to draw on.
    pub fn leave_sample_for(self, stock: &Inventory) {
        let bench = self.bench.get_untracked();
        if untrack(|| self.project().origin) != Origin::Sample || !is_other_stock(bench.inventory(), stock) {
            return;
        }
        self.branch(USUAL_NAME, Origin::User);
        let Work { inventory, standings, mut materials, alloys, mut settings, .. } = bench.work().clone();
        if are_made_up(&materials) {
            materials = Arc::default();
            settings.goal = Goal::default();
        }
        self.reset(Workbench::resume(Work { inventory, standings, materials, alloys, settings, ..Work::default() }));
    }
}

/// Most of the pigs in hand are not in `new`. Ids alone could match by chance.
fn is_other_stock(in_hand: &Inventory, new: &Inventory) -> bool {
    let weights: BTreeMap<_, _> = new.pigs.iter().map(|pig| (&pig.id, pig.weight)).collect();
    let staying = in_hand.pigs.iter().filter(|pig| weights.get(&pig.id) == Some(&pig.weight)).count();
    2 * staying < in_hand.pigs.len()
}

/// Most are a sample's, by name and price. The user may have loaded a list of their own ahead of the stock.
fn are_made_up(materials: &Materials) -> bool {
    let shipped: Vec<_> = Sample::ALL.iter().flat_map(|sample| sample.materials(0).list).collect();
    let made_up = materials
        .list
        .iter()
        .filter(|material| shipped.iter().any(|other| other.name == material.name && other.price == material.price));
    2 * made_up.count() > materials.list.len()
}
