//! What the Bedsheet screen's parts share.

use std::{sync::Arc, time::Duration};

use futures::channel::oneshot;
use ingot_blend::{
    bedsheet::{
        Figures,
        worksheet::{Completion, Completions, Desk, Worksheet},
    },
    model::{Alloy, AlloyIndex, Ingot, Inventory, LimitRef, PigIndex},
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
    /// The chosen pigs that this bedsheet has.
    pub worksheet: Memo<Worksheet>,
    pub overshoot: Memo<Option<(LimitRef, PigIndex)>>,
    /// By the pigs' places in the paper's table. Empty while there is nothing to complete.
    pub completions: RwSignal<Vec<Option<Completion>>>,
    pub pair_search: Task,
    /// For each pig, the number of its ingot in the plan.
    pub placements: Memo<Vec<Option<u32>>>,
    pub idle_only: RwSignal<bool>,
    pub completing_only: RwSignal<bool>,
    pub with_superfluous: RwSignal<bool>,
}

impl State {
    pub fn new(app: App) -> Self {
        let idle_only = RwSignal::new(false);
        let chosen = move || app.worksheet.read().as_ref().map(|ingot| ingot.alloy);
        let alloy =
            Memo::new(move |_| chosen().filter(|own| own.get() < app.alloys.read().len()).unwrap_or(AlloyIndex(0)));
        let placements = Memo::new(move |_| app.bench.read().placements());
        let figures = Memo::new_with_compare(move |_| Arc::new(Figures::new(&app.inventory.read())), is_other);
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
        let worksheet = Memo::new(move |_| {
            let (paper, mut pigs) =
                (paper.get(), app.worksheet.get().map(|ingot| ingot.charge.pigs).unwrap_or_default());
            pigs.retain(|pig| paper.as_ref().is_some_and(|paper| paper.sheet.pigs.binary_search(pig).is_ok()));
            Worksheet { pigs }
        });
        let overshoot = Memo::new(move |_| {
            let paper = paper.get()?;
            Desk::new(&paper.sheet, &paper.table).pig_to_drop(&worksheet.read().pigs)
        });
        let state = Self {
            app,
            alloy,
            paper,
            worksheet,
            overshoot,
            completions: RwSignal::default(),
            pair_search: Task::new(),
            placements,
            idle_only,
            completing_only: RwSignal::new(false),
            with_superfluous: RwSignal::new(false),
        };
        Effect::new(move |_| state.look_for_completions());
        state
    }

    pub fn set(self, alloy: AlloyIndex, pigs: Vec<PigIndex>) {
        self.app.worksheet.set(Some(Ingot::of_pigs(alloy, pigs)));
    }

    pub fn toggle(self, pig: PigIndex) {
        let mut worksheet = self.worksheet.get_untracked();
        worksheet.toggle(pig);
        self.set(self.alloy.get_untracked(), worksheet.pigs);
    }

    pub fn is_feasible(self) -> bool {
        let worksheet = self.worksheet.read();
        !worksheet.pigs.is_empty() && self.paper.get().is_some_and(|paper| paper.sheet.is_feasible(&worksheet.pigs))
    }

    fn look_for_completions(self) {
        self.pair_search.stop();
        self.completions.set(Vec::new());
        let (pigs, is_feasible) = (self.worksheet.get().pigs, self.is_feasible());
        let Some(paper) = self.paper.get().filter(|_| !is_feasible) else { return };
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

/// Keeps the worksheet on the same pigs and alloy when others come or go, whichever screen is shown.
pub fn follow_edits(app: App) {
    Effect::new(move |before: Option<(Arc<Inventory>, Arc<Vec<Alloy>>)>| {
        let (stock, alloys) = (app.inventory.get(), app.alloys.get());
        if let Some(((old_stock, old_alloys), ingot)) = before.zip(app.worksheet.get_untracked()) {
            let pig = |pig: &PigIndex| {
                let id = &old_stock.pigs.get(pig.get())?.id;
                stock.pigs.iter().position(|own| own.id == *id).map(PigIndex::new)
            };
            let alloy =
                old_alloys.get(ingot.alloy.get()).and_then(|old| alloys.iter().position(|own| own.name == old.name));
            let pigs = ingot.charge.pigs.iter().filter_map(pig).collect();
            app.worksheet.set(alloy.map(|alloy| Ingot::of_pigs(AlloyIndex::new(alloy), pigs)));
        }
        (stock, alloys)
    });
}
