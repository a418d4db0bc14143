//! A fresh list of the stock or of the materials, matched with the work in hand by id or by name.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{Date, EditError, Standing, Workbench};
use crate::{
    import::holds,
    model::{Dose, Inventory, MaterialIndex, Materials, Pig, PigIndex, Reading},
};

/// What a load does to the stock and the plan. Pigs go by id, and ingots by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StockChange {
    pub came: Vec<String>,
    pub went: Vec<String>,
    pub changed: Vec<String>,
    /// Those that went, of the pigs that were added here and have been in no list since.
    pub added_here: Vec<String>,
    /// Sound, and with the charge that they had.
    pub kept_ingots: usize,
    /// Unpinned ingots that are dropped or broken.
    pub lost_ingots: Vec<u32>,
    /// Pinned ingots that lose a pig or break a limit.
    pub broken_pins: Vec<u32>,
}

impl StockChange {
    /// Whether it harms work that the user has put in.
    pub fn needs_consent(&self) -> bool {
        !self.broken_pins.is_empty() || !self.added_here.is_empty()
    }
}

impl Workbench {
    /// Compares this work with what a load would make of it.
    pub fn stock_change(&self, after: &Self) -> StockChange {
        let (old, new, mut change) = (self.inventory(), after.inventory(), StockChange::default());
        let (places, likeness) = (places_by_id(old, new), Likeness::new(old, new));
        let mut known = vec![false; new.pigs.len()];
        for ((pig, place), standing) in old.pigs.iter().zip(&places).zip(self.work.standings.iter()) {
            if let Some(place) = *place {
                known[place.get()] = true;
                change.changed.extend((!likeness.holds(pig, new.pig(place))).then(|| pig.id.clone()));
            } else {
                change.went.push(pig.id.clone());
                change.added_here.extend(standing.added_here.then(|| pig.id.clone()));
            }
        }
        change.came = new.pigs.iter().zip(known).filter(|(_, known)| !known).map(|(pig, _)| pig.id.clone()).collect();
        let sound: BTreeMap<u32, usize> =
            after.charges().map(|planned| (planned.number, planned.ingot.charge.pigs.len())).collect();
        for planned in self.charges() {
            match sound.get(&planned.number) == Some(&planned.ingot.charge.pigs.len()) {
                true => change.kept_ingots += 1,
                false if planned.pinned => change.broken_pins.push(planned.number),
                false => change.lost_ingots.push(planned.number),
            }
        }
        change
    }

    /// A pinned ingot that loses a pig stays, to be mended. Any other goes.
    pub(super) fn replace_stock(&mut self, inventory: Arc<Inventory>, today: Date) {
        let (old, melted) = (self.inventory().clone(), self.melted_ids());
        let arrival = |pig: &Arc<Pig>| Standing { held: melted.contains(pig.id.as_str()), ..Standing::new(today) };
        let mut standings: Vec<Standing> = inventory.pigs.iter().map(arrival).collect();
        let (places, likeness) = (places_by_id(&old, &inventory), Likeness::new(&old, &inventory));
        let mut changed = BTreeSet::new();
        for ((pig, place), standing) in old.pigs.iter().zip(&places).zip(self.work.standings.iter()) {
            let Some(place) = *place else { continue };
            standings[place.get()] = Standing { added_here: false, ..*standing };
            changed.extend((!likeness.holds(pig, inventory.pig(place))).then_some(place));
        }
        // A label that has come to say "Rejected" holds its pig. One that the user has overruled stays overruled.
        let overruled: BTreeSet<PigIndex> = holds(&old).into_iter().filter_map(|pig| places[pig.get()]).collect();
        holds(&inventory)
            .into_iter()
            .filter(|pig| !overruled.contains(pig))
            .for_each(|pig| standings[pig.get()].held = true);
        let is_same = old == inventory;
        (self.work.inventory, self.work.standings) = (inventory, Arc::new(standings));
        if is_same {
            self.problem = super::problem_of(&self.work);
            return;
        }
        self.data_changed();
        if let Some(plan) = self.plan_mut() {
            let is_whole = |pigs: &[PigIndex]| pigs.iter().all(|pig| places[pig.get()].is_some());
            plan.ingots.retain(|planned| planned.pinned || is_whole(&planned.ingot.charge.pigs));
        }
        self.follow_pigs(&places);
        self.recheck(|planned| planned.ingot.charge.pigs.iter().any(|pig| changed.contains(pig)));
        self.work.plan.take_if(|plan| plan.ingots.is_empty());
    }

    /// Adds a shipment, with the pigs that its labels hold back on hold.
    pub(super) fn receive(&mut self, shipment: &Inventory, today: Date) -> Result<(), EditError> {
        let first = self.inventory().pigs.len();
        self.add_shipment(shipment, today)?;
        let held: Vec<PigIndex> = holds(shipment).into_iter().map(|pig| PigIndex::new(first + pig.get())).collect();
        if held.is_empty() { Ok(()) } else { self.hold(&held, true) }
    }

    /// Doses stay with the material of the same name. Those of one that has gone go too.
    pub(super) fn replace_materials(&mut self, materials: Arc<Materials>) {
        let places: Vec<_> = self.materials().list.iter().map(|material| materials.named(&material.name)).collect();
        self.follow_materials(materials, &places);
    }

    /// `places` gives each of the old materials its place among the new.
    pub(super) fn follow_materials(&mut self, materials: Arc<Materials>, places: &[Option<MaterialIndex>]) {
        if *self.materials() == materials {
            return;
        }
        self.work.materials = materials;
        self.data_changed();
        let mut dosed = BTreeSet::new();
        for planned in self.plan_mut().into_iter().flat_map(|plan| &mut plan.ingots) {
            let doses = &mut planned.ingot.charge.doses;
            dosed.extend((!doses.is_empty()).then_some(planned.number));
            let follow = |dose: &Dose| Some(Dose { material: places[dose.material.get()]?, ..*dose });
            *doses = doses.iter().filter_map(follow).collect();
            doses.sort();
        }
        self.drop_empty_ingots();
        self.recheck(|planned| dosed.contains(&planned.number) || !planned.is_sound());
    }
}

/// For each old pig, its place in the new stock.
fn places_by_id(old: &Inventory, new: &Inventory) -> Vec<Option<PigIndex>> {
    let places: BTreeMap<&str, PigIndex> = new.indices().map(|pig| (new.pig(pig).id.as_str(), pig)).collect();
    old.pigs.iter().map(|pig| places.get(pig.id.as_str()).copied()).collect()
}

/// Compares pigs of two lists whose columns may stand in another order. Each pair is a column's place in either list.
struct Likeness {
    readings: Vec<[Option<usize>; 2]>,
    labels: Vec<[Option<usize>; 2]>,
}

impl Likeness {
    fn new(old: &Inventory, new: &Inventory) -> Self {
        let names = old.constituents.iter().chain(&new.constituents).map(|constituent| &constituent.name);
        let label =
            |stock: &Inventory, name: &str| stock.labels.iter().position(|known| known.eq_ignore_ascii_case(name));
        let once_each = |pairs: BTreeSet<[Option<usize>; 2]>| pairs.into_iter().collect();
        Self {
            readings: once_each(names.map(|name| [old.column(name), new.column(name)]).collect()),
            labels: once_each(
                old.labels.iter().chain(&new.labels).map(|name| [label(old, name), label(new, name)]).collect(),
            ),
        }
    }

    fn holds(&self, old: &Pig, new: &Pig) -> bool {
        fn cell<'a, T>(cells: &'a [T], column: Option<usize>, blank: &'a T) -> &'a T {
            column.and_then(|column| cells.get(column)).unwrap_or(blank)
        }
        let (no_reading, no_label) = (Reading::Missing, String::new());
        (old.weight, old.cost, old.pieces, old.metal_yield) == (new.weight, new.cost, new.pieces, new.metal_yield)
            && self
                .readings
                .iter()
                .all(|&[a, b]| cell(&old.readings, a, &no_reading) == cell(&new.readings, b, &no_reading))
            && self.labels.iter().all(|&[a, b]| cell(&old.labels, a, &no_label) == cell(&new.labels, b, &no_label))
    }
}
