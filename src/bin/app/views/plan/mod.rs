//! The Plan screen: the answer, each ingot against its limits, the idle pigs, and the means to adjust them.

mod gestures;
mod hand;
mod idle;
mod ingots;
mod inspector;
mod keys;
mod mend;
mod summary;
mod tools;

use std::sync::Arc;

use ingot_blend::{
    model::PigIndex,
    workbench::{Edit, PlannedIngot, WorkingPlan},
};
use leptos::{ev, prelude::*};

use self::{
    hand::Hand, idle::IdlePigs, ingots::Ingots, inspector::Inspector, mend::MendDialog, summary::Summary, tools::Tools,
};
use super::start::Start;
use crate::state::{App, is_other, use_app};

/// What the parts of this screen share.
#[derive(Clone, Copy)]
pub struct Desk {
    app: App,
    /// The best so far while a run has one, else the workbench's.
    plan: Memo<Arc<WorkingPlan>>,
    /// Nothing can be adjusted until the run ends.
    running: Memo<bool>,
    assay: Memo<Option<usize>>,
    /// In lower case.
    search: RwSignal<String>,
    /// The number of the ingot in the inspector.
    inspected: RwSignal<Option<u32>>,
    /// The ingot being mended, and the pig that it has lost.
    mending: RwSignal<Option<(u32, Option<PigIndex>)>>,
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
        Self {
            app,
            plan,
            running: Memo::new(move |_| app.planning.running()),
            assay: Memo::new(assay),
            search: RwSignal::default(),
            inspected: RwSignal::new(None),
            mending: RwSignal::new(None),
            hand: Hand::new(app),
        }
    }

    fn ingot(self, number: u32) -> Option<PlannedIngot> {
        self.plan.read().ingots.iter().find(|planned| planned.number == number).cloned()
    }

    fn melt(self, number: u32, click: &ev::MouseEvent) {
        // The next ingot moves up under the pointer, and a double click would melt that too.
        if click.detail() < 2 && self.app.edit(Edit::Melt(vec![number])) {
            self.app.tell(format!("Ingot {number} is melted: its pigs have left the stock, and it is in the History."));
        }
    }
}

#[component]
pub fn PlanScreen() -> impl IntoView {
    let app = use_app();
    let started = Memo::new(move |_| app.is_past_start());
    move || if started.get() { view! { <PlanInHand /> }.into_any() } else { view! { <Start /> }.into_any() }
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
        "Escape" if desk.mending.get_untracked().is_some() => {}
        "Escape" if desk.hand.pig.get_untracked().is_some() => desk.hand.put_down(),
        "Escape" => desk.inspected.set(None),
        _ => {}
    });
    on_cleanup(move || escape.remove());
    let has_ingots = Memo::new(move |_| !desk.plan.read().ingots.is_empty());
    view! {
        <section class="screen plan" class:carrying=move || desk.hand.pig.get().is_some()>
            <Summary desk />
            <Show when=move || has_ingots.get()>
                <Tools desk />
            </Show>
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
        </section>
    }
}
