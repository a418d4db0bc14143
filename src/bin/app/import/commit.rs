//! Puts what a batch has read into the work.

use std::sync::Arc;

use ingot_blend::{
    import::{Subject, Tables, compare_headings, digest, weighed},
    model::{Alloy, Inventory, Materials},
    report::count,
    workbench::Edit,
};
use leptos::prelude::*;

use super::{Imports, Source, batch::lines, units};
use crate::{locale, messages::Tone};

/// What a batch has read so far.
#[derive(Default)]
pub struct Haul {
    pub inventory: Option<Arc<Inventory>>,
    pub materials: Option<Arc<Materials>>,
    pub alloys: Option<Vec<Alloy>>,
    /// The pigs join the stock. Settled by the first file of pigs.
    pub adds: bool,
    /// By subject.
    pub sources: [Vec<Source>; 3],
    pub notices: Vec<String>,
}

/// The alloys as their file has them, and as they were last fitted to the other tables. A limit on "others" is fitted
/// again when those tables change, unless the alloys have been edited.
#[derive(Default)]
pub struct FittedAlloys {
    as_read: Vec<Alloy>,
    fitted: Vec<Alloy>,
}

impl Haul {
    /// What was understood, in a line.
    fn digest(&self) -> String {
        let stock = self.inventory.as_ref().map(|stock| digest::of_stock(stock, &|plain| locale::figure(plain)));
        let others =
            [self.materials.as_deref().map(digest::of_materials), self.alloys.as_deref().map(digest::of_alloys)];
        let verb = if self.adds { "Added" } else { "Loaded" };
        let of_others = others.into_iter().flatten().map(|line| format!("Loaded {line}."));
        stock.map(|line| format!("{verb} {line}.")).into_iter().chain(of_others).collect::<Vec<_>>().join(" ")
    }
}

impl Imports {
    pub(super) async fn commit(self, mut haul: Haul) -> Option<()> {
        let (app, before) = (self.app, self.app.bench.get_untracked());
        if let [.., last] = &haul.sources[Subject::Inventory as usize][..]
            && let Some(stock) = haul.inventory.take_if(|_| last.is_one_of_several)
        {
            let whole =
                weighed(Arc::unwrap_or_clone(stock)).map_or_else(|faults| self.refuse(&last.name, &faults), Some)?;
            haul.notices.extend(lines(&whole.notices));
            haul.inventory = Some(Arc::new(whole.table));
        }
        let news = haul.digest();
        let Haul { inventory, materials, alloys, adds, mut sources, mut notices } = haul;
        let (shipment, inventory) = if adds { (inventory, None) } else { (None, inventory) };
        if let Some(shipment) = shipment {
            notices.extend(lines(&compare_headings(before.inventory(), &shipment).1));
            app.edit(Edit::AddShipment(shipment)).then_some(())?;
            // Reviewing a shipment would offer to put it in the whole stock's place.
            sources[Subject::Inventory as usize].clear();
        }
        let is_new_stock = inventory.is_some();
        let replaces = (is_new_stock && !before.inventory().pigs.is_empty())
            || (materials.is_some() && !before.materials().is_empty())
            || (alloys.is_some() && !before.alloys().is_empty());
        if let Some(stock) = &inventory {
            app.leave_sample_for(stock);
        }
        if let Some(load) = self.fitted(inventory, materials, alloys, &mut notices) {
            self.restock(load).await?;
        }
        for (last, sources) in self.last.into_iter().zip(sources).filter(|(_, sources)| !sources.is_empty()) {
            last.set(sources);
        }
        if notices.is_empty() {
            app.tell(news + if replaces { " Undo brings back what was there." } else { "" });
        } else {
            app.messages.keep(Tone::Note, format!("{news} Some things were skipped or assumed."), notices);
        }
        let melted = if is_new_stock { app.bench.read_untracked().melted_before().len() } else { 0 };
        if melted > 0 {
            app.warn(format!(
                "The history has {} of this file as melted already, so they are on hold.",
                count(melted, "pig")
            ));
        }
        self.asks_units.set(!units::open_doubts(&app.bench.read_untracked()).is_empty());
        Some(())
    }

    /// The edit that loads the new tables, with the names of all three matched. None if nothing is new.
    fn fitted(
        self,
        inventory: Option<Arc<Inventory>>,
        materials: Option<Arc<Materials>>,
        alloys: Option<Vec<Alloy>>,
        notices: &mut Vec<String>,
    ) -> Option<Edit> {
        let bench = self.app.bench.get_untracked();
        let is_new = [inventory.is_some(), materials.is_some(), alloys.is_some()];
        let unedited = || self.alloys.with_value(|last| (last.fitted == bench.alloys()).then(|| last.as_read.clone()));
        let as_read = alloys.or_else(unedited).unwrap_or_else(|| bench.alloys().to_vec());
        let mut tables = Tables {
            inventory: inventory.unwrap_or_else(|| bench.inventory().clone()),
            materials: materials.unwrap_or_else(|| bench.materials().clone()),
            alloys: as_read.clone(),
        };
        notices.extend(lines(&tables.match_names()));
        notices.extend(lines(&tables.warnings()));
        self.alloys.set_value(FittedAlloys { as_read, fitted: tables.alloys.clone() });
        let inventory = Some(tables.inventory).filter(|stock| is_new[0] || !Arc::ptr_eq(stock, bench.inventory()));
        let materials = Some(tables.materials).filter(|list| is_new[1] || !Arc::ptr_eq(list, bench.materials()));
        let alloys = Some(tables.alloys).filter(|alloys| is_new[2] || alloys != bench.alloys());
        (inventory.is_some() || materials.is_some() || alloys.is_some()).then_some(Edit::Load {
            inventory,
            materials,
            alloys,
        })
    }
}
