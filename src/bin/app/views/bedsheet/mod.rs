//! The Bedsheet screen: one alloy's limits against every pig, and the worksheet for building a blend by hand.

mod advice;
pub mod columns;
mod paper;
mod state;
mod table;

use std::time::Duration;

use ingot_blend::{model::AlloyIndex, report::count};
use leptos::prelude::*;

pub use self::state::follow_edits;
use self::{advice::Advice, state::State, table::Sheet};
use crate::{
    state::use_app,
    widgets::{Check, Choice, Empty, Term},
};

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
        </Show>
    }
}

#[component]
fn Controls(state: State) -> impl IntoView {
    let names = Signal::derive(move || state.app.alloys.read().iter().map(|alloy| alloy.name.clone()).collect());
    let choose = move |place| state.set(AlloyIndex::new(place), state.worksheet.get_untracked().pigs);
    let superfluous = move || state.paper.get().map_or(0, |paper| paper.sheet.superfluous.len());
    let tally = move || {
        let paper = state.paper.get()?;
        let pigs = count(paper.table.pigs.len(), "pig");
        Some(match paper.left_out {
            0 => pigs,
            left_out => format!("{pigs}; {left_out} left out, held or lacking a reading"),
        })
    };
    view! {
        <div class="bar bedsheet-controls">
            <Choice label="Alloy" names=names chosen=Signal::derive(move || state.alloy.get().get()) on_choose=choose />
            <Check label="Idle pigs only" on=state.idle_only />
            <Check label="Completing pigs only" on=state.completing_only />
            <span class="field">
                <label class="field">
                    <input
                        type="checkbox"
                        prop:checked=state.with_superfluous
                        on:change=move |event| state.with_superfluous.set(event_target_checked(&event))
                    />
                    <span>"Show " <Term word="superfluous" /> " limits (" {superfluous} ")"</span>
                </label>
            </span>
            <span class="grow"></span>
            <span class="muted">{tally}</span>
            <Term word="The worksheet" means=WORKSHEET />
            <Term word="The entries" means=ENTRY />
        </div>
    }
}
