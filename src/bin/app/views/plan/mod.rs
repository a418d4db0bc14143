//! The Plan screen: the answer, each ingot against its limits, the idle pigs, and the means to adjust them.

mod gestures;
mod hand;
mod idle;
mod ingots;
mod inspector;
mod keys;
mod mend;
mod notices;
mod row;
mod summary;
mod table;
mod tools;

use std::sync::Arc;

use ingot_blend::{
    model::PigIndex,
    report::Gauge,
    workbench::{Edit, Fault, PlanChange, PlannedIngot, Workbench, WorkingPlan},
};
use leptos::{ev, prelude::*};

use self::{
    hand::Hand, idle::IdlePigs, ingots::Ingots, inspector::Inspector, mend::MendDialog, summary::Summary, tools::Tools,
};
pub use self::{ingots::has_prices, notices::VoidTickets};
use super::{furnace::PourDialog, start::Start};
use crate::{
    locale,
    state::{App, is_other, use_app},
};

/// In pixels. In a narrower window an ingot takes several lines, so that nothing is hidden. The style sheet agrees.
const NARROW_BELOW: f64 = 1100.0;

/// What the parts of this screen share.
#[derive(Clone, Copy)]
pub struct Desk {
    app: App,
    /// The best so far while a run has one, else the workbench's.
    plan: Memo<Arc<WorkingPlan>>,
    /// What the last run did to the plan before it, until the next edit.
    change: Memo<Option<Arc<PlanChange>>>,
    narrow: Signal<bool>,
    /// Nothing can be adjusted until the run ends.
    running: Memo<bool>,
    assay: Memo<Option<usize>>,
    /// In lower case.
    search: RwSignal<String>,
    /// The number of the ingot in the inspector.
    inspected: RwSignal<Option<u32>>,
    /// The ingot being mended, and the pig that it has lost.
    mending: RwSignal<Option<(u32, Option<PigIndex>)>>,
    /// The ingot that is being recorded as melted.
    pouring: RwSignal<Option<u32>>,
    hand: Hand,
}

impl Desk {
    fn new(app: App) -> Self {
        let plan = move |_: Option<&_>| {
            app.planning.live.get().or_else(|| app.bench.read().work().plan.clone()).unwrap_or_default()
        };
        let plan = Memo::new_with_compare(plan, is_other);
        let usual = Memo::new(move |_| app.inventory.read().usual_assay());
        let chosen = move || app.bench.with(|bench| bench.inventory().column(bench.settings().assay.as_ref()?));
        let assay = move |_: Option<&_>| match &plan.read().solved {
            Some(solved) => solved.outcome.assay,
            None => chosen().or_else(|| usual.get()),
        };
        let running = Memo::new(move |_| app.planning.running());
        let change = move |_: Option<&_>| {
            plan.with(|plan| plan.change.clone().filter(|_| plan.solved.is_some() && !running.get()))
        };
        Self {
            app,
            plan,
            change: Memo::new(change),
            narrow: follow_width(),
            running,
            assay: Memo::new(assay),
            search: RwSignal::default(),
            inspected: RwSignal::new(None),
            mending: RwSignal::new(None),
            pouring: RwSignal::new(None),
            hand: Hand::new(app),
        }
    }

    fn ingot(self, number: u32) -> Option<PlannedIngot> {
        self.plan.read().ingots.iter().find(|planned| planned.number == number).cloned()
    }

    fn melt(self, number: u32, click: &ev::MouseEvent) {
        let bench = self.app.bench.get_untracked();
        // The floor may have melted what the old ticket lists, so the user must look first.
        if bench.void_ticket(number).is_some() {
            return self.pouring.set(Some(number));
        }
        // The next ingot moves up under the pointer, and a double click would melt that too.
        if click.detail() < 2 && self.app.edit(Edit::Melt(vec![number])) {
            self.app
                .tell(format!("Ingot {number} is melted: its charge has left the stock, and it is in the History."));
            request_animation_frame(move || _ = keys::move_on(number));
        }
    }
}

fn follow_width() -> Signal<bool> {
    let is_narrow =
        || window().inner_width().ok().and_then(|width| width.as_f64()).is_some_and(|width| width < NARROW_BELOW);
    let narrow = RwSignal::new(is_narrow());
    let listener = window_event_listener(ev::resize, move |_| narrow.set(is_narrow()));
    on_cleanup(move || listener.remove());
    Memo::new(move |_| narrow.get()).into()
}

/// Every limit that an ingot breaks, with its figure, or else whatever is wrong with it. None for a sound ingot.
fn faults(bench: &Workbench, planned: &PlannedIngot) -> Option<String> {
    let problem = bench.problem().ok().filter(|_| matches!(planned.fault, Some(Fault::Breach(_))));
    let gauges = problem.map(|problem| Gauge::all(problem, planned.ingot.alloy, &planned.ingot.charge));
    let broken: Vec<String> = gauges.iter().flatten().filter(|gauge| gauge.broken).map(Gauge::sentence).collect();
    if broken.is_empty() { bench.describe_fault(planned) } else { Some(locale::sentence(broken.join("; "))) }
}

#[component]
pub fn PlanScreen() -> impl IntoView {
    let app = use_app();
    let started = Memo::new(move |_| app.is_past_start());
    move || {
        if started.get() {
            view! { <PlanInHand /> }.into_any()
        } else {
            view! { <div class="start-notices"><VoidTickets /></div> <Start /> }.into_any()
        }
    }
}

#[component]
fn PlanInHand() -> impl IntoView {
    let desk = Desk::new(use_app());
    // After any change the pig in hand may be another pig, or somewhere else.
    let put_down = move |_: &(), _: Option<&()>, _| {
        desk.hand.put_down();
        desk.mending.set(None);
    };
    Effect::watch(move || desk.plan.with(|_| ()), put_down, false);
    gestures::listen(desk.hand);
    let escape = window_event_listener(ev::keydown, move |event| match event.key().as_str() {
        "Escape" if desk.mending.get_untracked().is_some() || desk.pouring.get_untracked().is_some() => {}
        "Escape" if desk.hand.pig.get_untracked().is_some() => desk.hand.put_down(),
        "Escape" => desk.inspected.set(None),
        _ => {}
    });
    on_cleanup(move || escape.remove());
    let has_ingots = Memo::new(move |_| !desk.plan.read().ingots.is_empty());
    let has_history = Memo::new(move |_| !desk.app.bench.read().history().is_empty());
    let pour = move |number: u32| {
        let close = move |is_melted: bool| {
            desk.pouring.set(None);
            if is_melted {
                request_animation_frame(move || _ = keys::move_on(number));
            }
        };
        view! { <PourDialog number on_close=close /> }
    };
    view! {
        <section class="screen plan" class:carrying=move || desk.hand.pig.get().is_some()>
            <Summary desk />
            <VoidTickets />
            <notices::WhatChanged desk />
            <Show when=move || has_ingots.get() || has_history.get()>
                <Tools desk />
            </Show>
            <notices::MeltedPigs desk />
            <div class="plan-body">
                <div class="plan-lists" on:keydown=move |event| _ = keys::step(&event)>
                    <Show when=move || has_ingots.get()>
                        <fieldset disabled=desk.running><Ingots desk /></fieldset>
                    </Show>
                    <Show when=move || !desk.running.get()>
                        <IdlePigs desk />
                    </Show>
                </div>
                {move || desk.inspected.get().map(|_| view! { <Inspector desk /> })}
            </div>
            {move || desk.mending.get().map(|_| view! { <MendDialog desk /> })}
            {move || desk.pouring.get().map(pour)}
        </section>
    }
}
