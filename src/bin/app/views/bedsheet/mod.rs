//! The Bedsheet screen: one alloy's limits against every pig, and the worksheet for building a blend by hand.

mod advice;
mod amounts;
pub mod columns;
mod paper;
mod readings;
mod state;
mod table;

use std::time::Duration;

use ingot_blend::{model::AlloyIndex, report::count};
use leptos::prelude::*;

pub use self::state::follow_edits;
use self::{advice::Advice, state::State, table::Sheet};
use crate::{
    state::use_app,
    widgets::{Check, Choice, Empty, Segments, Term},
};

const SHADING: &str = "Green helps the blend, and red hurts it: ↑ pulls it over a max, and ↓ under a min.";
const ENTRY: &str = "What a pig adds to the room under a limit: its weight × how far its share is inside the limit. \
                     Red cells, below zero, take room away. The tightest limit is on the left.";
const WORKSHEET: &str = "Lines a to j add up the chosen pigs. Start with two (a, b); line f says what the rest (g, h) \
                         must supply. The blend is an ingot when line j has no figure below zero.";

#[component]
pub fn BedsheetScreen() -> impl IntoView {
    let app = use_app();
    let empty = || {
        view! {
            <Empty title="No bedsheet yet">
                "The " <Term word="bedsheet" /> " needs a stock and alloys that go together. "
                <a href="#plan">"Choose your files, or try the sample."</a>
            </Empty>
        }
    };
    view! {
        <section class="screen bedsheet-screen">
            <Show when=move || app.problem.read().is_some() fallback=empty>
                <Workspace />
            </Show>
        </section>
    }
}

#[component]
fn Workspace() -> impl IntoView {
    let state = State::new(use_app());
    // Working the bedsheet out and drawing it are each near the limit for one task, so they take two.
    let is_worked_out = RwSignal::new(false);
    set_timeout(move || _ = is_worked_out.try_set(true), Duration::ZERO);
    view! {
        <Controls state=state />
        <Advice state=state />
        <Show when=move || is_worked_out.get()>
            <Sheet state=state />
            <Foot state=state />
        </Show>
    }
}

#[component]
fn Controls(state: State) -> impl IntoView {
    let names = Signal::derive(move || state.app.alloys.read().iter().map(|alloy| alloy.name.clone()).collect());
    let choose = move |place| state.set(AlloyIndex::new(place), state.charge.get_untracked());
    let superfluous = move || {
        state.paper.get().map_or(0, |paper| match state.shows_entries.get() {
            true => paper.sheet.superfluous.len(),
            false => paper.shown_windows(true).filter(|(_, window)| window.is_superfluous).count(),
        })
    };
    view! {
        <div class="bar bedsheet-controls">
            <Choice label="Alloy" names=names chosen=Signal::derive(move || state.alloy.get().get()) on_choose=choose />
            <Segments label="Figures shown" names=["Readings", "Entries and worksheet"] second=state.shows_entries />
            <Show when=move || state.lists_materials.get() || !state.app.materials.read().is_empty()>
                <Segments label="Lines shown" names=["Pigs", "Materials"] second=state.lists_materials />
            </Show>
            <Show when=move || !state.lists_materials.get()>
                <Check label="Idle pigs only" on=state.idle_only />
                <Check label="Completing pigs only" on=state.completing_only />
            </Show>
            <Show when=move || superfluous() != 0>
                <Check label=Signal::derive(move || format!("Limits that no blend can break ({})", superfluous()))
                    on=state.with_superfluous />
            </Show>
        </div>
    }
}

#[component]
fn Foot(state: State) -> impl IntoView {
    let tally = move || {
        let paper = state.paper.get()?;
        let pigs = count(paper.table.pigs.len(), "pig");
        Some(match paper.left_out {
            _ if state.lists_materials.get() => count(state.app.materials.read().list.len(), "material"),
            0 => pigs,
            left_out => format!("{pigs}; {left_out} left out, on hold or lacking a reading"),
        })
    };
    let terms = move || match state.shows_entries.get() {
        true => {
            view! { <Term word="The worksheet" means=WORKSHEET /> <Term word="The entries" means=ENTRY /> }.into_any()
        }
        false => view! { <span class="muted">{SHADING}</span> }.into_any(),
    };
    view! { <div class="bar grid-foot"><span class="grow">{tally}</span> {terms}</div> }
}
