//! What the Bedsheet screen's parts share.

use std::{sync::Arc, time::Duration};

use futures::channel::oneshot;
use ingot_blend::{
    bedsheet::{
        Figures,
        worksheet::{Completion, Completions, Desk},
    },
    model::{Alloy, AlloyIndex, Charge, Dose, Ingot, Inventory, LimitRef, Materials, PigIndex},
};
use leptos::prelude::*;

use super::paper::Paper;
use crate::{
    state::{App, is_other},
    workers::Task,
};

/// A few milliseconds' work.
const PAIRS_IN_A_SLICE: usize = 300_000;

#[derive(Clone, Copy)]
pub struct State {
    pub app: App,
    pub alloy: Memo<AlloyIndex>,
    pub paper: Memo<Option<Arc<Paper>>>,
    /// The chosen pigs that this bedsheet has, in the order of their choosing, and the additions.
    pub charge: Memo<Charge>,
    /// The limits that the charge breaks.
    pub broken: Memo<Vec<LimitRef>>,
    pub overshoot: Memo<Option<(LimitRef, PigIndex)>>,
    /// By the pigs' places in the paper's table. Empty while there is nothing to complete.
    pub completions: RwSignal<Vec<Option<Completion>>>,
    pub pair_search: Task,
    /// For each pig, the number of its ingot in the plan.
    pub placements: Memo<Vec<Option<u32>>>,
    pub idle_only: RwSignal<bool>,
    pub completing_only: RwSignal<bool>,
    pub with_superfluous: RwSignal<bool>,
    /// In place of the readings.
    pub shows_entries: RwSignal<bool>,
    /// In place of the pigs.
    pub lists_materials: RwSignal<bool>,
}

impl State {
    pub fn new(app: App) -> Self {
        let idle_only = RwSignal::new(false);
        let chosen = move || app.worksheet.read().as_ref().map(|ingot| ingot.alloy);
        let alloy =
            Memo::new(move |_| chosen().filter(|alloy| alloy.get() < app.alloys.read().len()).unwrap_or(AlloyIndex(0)));
        let placements = Memo::new(move |_| app.bench.read().placements());
        // The problem's stock has a column for what only the materials list.
        let stock = move |_: Option<&_>| {
            app.problem.read().as_ref().map_or_else(Arc::default, |problem| problem.inventory().clone())
        };
        let stock = Memo::new_with_compare(stock, is_other);
        let figures = Memo::new_with_compare(move |_| Arc::new(Figures::new(&stock.read())), is_other);
        let scope = Memo::new(move |_| {
            let (request, placements) = (app.bench.read().request(), placements.read());
            let placed = (0..placements.len()).filter(|&pig| placements[pig].is_some()).map(PigIndex::new);
            (request.assay, request.held, if idle_only.get() { placed.collect() } else { Vec::new() })
        });
        let paper = move |_: Option<&_>| {
            let (problem, (assay, held, placed)) = (app.problem.get()?, scope.get());
            let assay = assay.or_else(|| problem.inventory().usual_assay());
            Some(Arc::new(Paper::new(&problem, &figures.get(), alloy.get(), assay, [&held, &placed])))
        };
        let paper = Memo::new_with_compare(paper, |_, _| true);
        let charge = Memo::new(move |_| {
            let (Some(paper), Some(Ingot { mut charge, .. })) = (paper.get(), app.worksheet.get()) else {
                return Charge::default();
            };
            charge.pigs.retain(|pig| paper.sheet.pigs.binary_search(pig).is_ok());
            charge.doses.retain(|dose| dose.material.get() < paper.sheet.problem().materials().list.len());
            charge
        });
        let broken = Memo::new(move |_| {
            let (Some(paper), charge) = (paper.get(), charge.get()) else { return Vec::new() };
            let compiled = paper.sheet.compiled();
            let rows = compiled.rows_for(&charge).filter(|_| !charge.is_empty());
            rows.filter(|row| compiled.total(row, &charge).is_none_or(|total| total.is_negative()))
                .map(|row| row.limit)
                .collect()
        });
        let overshoot = Memo::new(move |_| {
            let paper = paper.get().filter(|paper| paper.sheet.problem().is_pigs_alone())?;
            Desk::new(&paper.sheet, &paper.table).pig_to_drop(&charge.read().pigs)
        });
        let state = Self {
            app,
            alloy,
            paper,
            charge,
            broken,
            overshoot,
            completions: RwSignal::default(),
            pair_search: Task::new(),
            placements,
            idle_only,
            completing_only: RwSignal::new(false),
            with_superfluous: RwSignal::new(false),
            shows_entries: RwSignal::new(false),
            lists_materials: RwSignal::new(app.inventory.read_untracked().pigs.is_empty()),
        };
        Effect::new(move |_| state.look_for_completions());
        state
    }

    pub fn set(self, alloy: AlloyIndex, charge: Charge) {
        self.app.worksheet.set(Some(Ingot { alloy, charge }));
    }

    fn change(self, change: impl FnOnce(&mut Charge)) {
        let mut charge = self.charge.get_untracked();
        change(&mut charge);
        self.set(self.alloy.get_untracked(), charge);
    }

    pub fn set_pieces(self, pig: PigIndex, pieces: u32) {
        self.change(|charge| {
            charge.pigs.retain(|&other| other != pig);
            charge.pigs.extend(std::iter::repeat_n(pig, pieces as usize));
        });
    }

    pub fn toggle(self, pig: PigIndex) {
        let is_in = self.charge.read_untracked().pigs.contains(&pig);
        self.set_pieces(pig, u32::from(!is_in));
    }

    /// A weight of zero takes the material out.
    pub fn set_dose(self, dose: Dose) {
        self.change(|charge| {
            charge.doses.retain(|other| other.material != dose.material);
            charge.doses.extend(dose.weight.is_positive().then_some(dose));
            charge.doses.sort();
        });
    }

    pub fn is_feasible(self) -> bool {
        !self.charge.read().is_empty() && self.broken.read().is_empty()
    }

    /// The search knows of pigs alone, so it rests while the blend holds anything else.
    fn look_for_completions(self) {
        self.pair_search.stop();
        self.completions.set(Vec::new());
        let Charge { pigs, doses, heel } = self.charge.get();
        let is_open = !self.is_feasible() && doses.is_empty() && heel.is_none();
        let Some(paper) = self.paper.get().filter(|_| is_open) else { return };
        self.pair_search.spawn(async move {
            pause().await;
            let mut search = Completions::new(&paper.sheet, &paper.table, &pigs);
            for slice in 0_u32.. {
                let goes_on = search.advance(&paper.sheet, &paper.table, PAIRS_IN_A_SLICE);
                if !goes_on || slice.is_multiple_of(20) {
                    self.completions.try_set(search.found.clone());
                }
                if !goes_on {
                    break;
                }
                pause().await;
            }
        });
    }
}

/// Lets the page draw, and answer the user.
async fn pause() {
    let (sender, resumed) = oneshot::channel::<()>();
    set_timeout(move || drop(sender), Duration::ZERO);
    let _ = resumed.await;
}

type Tables = (Arc<Inventory>, Arc<Materials>, Arc<Vec<Alloy>>);

/// Keeps the worksheet on the same pigs, materials and alloy when others come or go, whichever screen is shown.
pub fn follow_edits(app: App) {
    Effect::new(move |before: Option<Tables>| {
        let (stock, materials, alloys) = (app.inventory.get(), app.materials.get(), app.alloys.get());
        if let Some(((old_stock, old_materials, old_alloys), ingot)) = before.zip(app.worksheet.get_untracked()) {
            let pieces = |(pig, count): (PigIndex, u32)| {
                let id = &old_stock.pigs.get(pig.get())?.id;
                let place = stock.pigs.iter().position(|pig| pig.id == *id)?;
                Some(std::iter::repeat_n(PigIndex::new(place), count.min(stock.pigs[place].count()) as usize))
            };
            let dose = |dose: &Dose| {
                Some(Dose { material: materials.named(&old_materials.list.get(dose.material.get())?.name)?, ..*dose })
            };
            let old_alloy = old_alloys.get(ingot.alloy.get());
            let alloy = old_alloy.and_then(|old| alloys.iter().position(|alloy| alloy.name == old.name));
            let charge = Charge {
                pigs: ingot.charge.counts().filter_map(pieces).flatten().collect(),
                doses: ingot.charge.doses.iter().filter_map(dose).collect(),
                heel: ingot.charge.heel.clone(),
            };
            app.worksheet.set(alloy.map(|alloy| Ingot { alloy: AlloyIndex::new(alloy), charge }));
        }
        (stock, materials, alloys)
    });
}
