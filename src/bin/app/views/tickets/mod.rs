//! Charge tickets, shown in place of the app so that they are all that prints.

mod ticket;

use std::time::Duration;

use ingot_blend::{report::count, workbench::Edit};
use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::{
    state::use_app,
    widgets::{Icon, icon},
};

/// More pages than a printer takes in one job.
const TICKETS_IN_A_BATCH: usize = 100;
/// Drawn between two pauses.
const TICKETS_AT_A_TIME: usize = 4;
const PIN_MEANS: &str = "Planning again then keeps these ingots and their numbers, so the printed tickets stay true.";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    All,
    Only(u32),
}

#[derive(Clone, Copy)]
struct Tickets(RwSignal<Option<Wanted>>);

pub fn provide_tickets() {
    provide_context(Tickets(RwSignal::new(None)));
}

/// Opens the tickets of all the sound ingots, or of one.
#[component]
pub fn PrintTickets(#[prop(optional)] only: Option<u32>) -> impl IntoView {
    let (app, Tickets(wanted)) = (use_app(), expect_context());
    let none = move || {
        app.planning.running()
            || !app.bench.read().charges().any(|planned| only.is_none_or(|only| only == planned.number))
    };
    view! {
        <button disabled=none on:click=move |_| wanted.set(Some(only.map_or(Wanted::All, Wanted::Only)))>
            {if only.is_some() { "Print ticket" } else { "Print tickets" }}
        </button>
    }
}

#[component]
pub fn TicketPreview() -> impl IntoView {
    let (app, Tickets(wanted)) = (use_app(), expect_context());
    Effect::new(move |_| {
        app.screen.track();
        wanted.set(None);
    });
    move || wanted.get().map(|which| view! { <Preview which /> })
}

#[component]
fn Preview(which: Wanted) -> impl IntoView {
    let Tickets(wanted) = expect_context();
    let (app, batch) = (use_app(), RwSignal::new(0));
    let numbers = Memo::new(move |_| {
        let numbers = app.bench.with(|bench| bench.charges().map(|planned| planned.number).collect::<Vec<_>>());
        let mut numbers: Vec<u32> =
            numbers.into_iter().filter(|&own| [Wanted::All, Wanted::Only(own)].contains(&which)).collect();
        numbers.sort();
        numbers
    });
    let in_batch =
        Memo::new(move |_| numbers.read().chunks(TICKETS_IN_A_BATCH).nth(batch.get()).unwrap_or_default().to_vec());
    let drawn = drawn_gradually(in_batch);
    let left_out = move || {
        let broken = app.bench.with(|bench| bench.ingots().len() - bench.charges().count());
        let text = format!("Left out: {}.", count(broken, "broken ingot"));
        (broken > 0 && which == Wanted::All)
            .then(|| view! { <span class="bad">{icon(Icon::Warning)} " " {text}</span> })
    };
    let batches = move || {
        let option = |(place, own): (usize, &[u32])| view! { <option value=place>{format!("Ingots {} to {}", own[0], own[own.len() - 1])}</option> };
        numbers.read().chunks(TICKETS_IN_A_BATCH).enumerate().map(option).collect_view()
    };
    let all_pinned = move || {
        app.bench.with(|bench| in_batch.read().iter().all(|&number| bench.ingot(number).is_some_and(|own| own.pinned)))
    };
    let panel = keep_focus();
    view! {
        <main class="tickets" node_ref=panel tabindex="-1"
            on:keydown=move |event: ev::KeyboardEvent| if event.key() == "Escape" { wanted.set(None) }>
            <div class="bar tickets-bar">
                <h1>{move || count(numbers.read().len(), "charge ticket")}</h1>
                <span class="grow">{left_out}</span>
                <select
                    aria-label="Batch"
                    hidden=move || { numbers.read().len() <= TICKETS_IN_A_BATCH }
                    on:change=move |event| batch.set(event_target_value(&event).parse().unwrap_or(0))
                >
                    {batches}
                </select>
                <button title=PIN_MEANS disabled=all_pinned
                    on:click=move |_| _ = app.edit(Edit::Pin { ingots: in_batch.get_untracked(), pinned: true })>
                    {move || if all_pinned() { "Pinned" } else { "Pin these ingots" }}
                </button>
                <button on:click=move |_| wanted.set(None)>"Close"</button>
                <button class="primary" disabled=move || drawn.get() != in_batch.get()
                    on:click=move |_| drop(window().print())>"Print"</button>
            </div>
            <For each=move || drawn.get() key=|number| *number let:number>
                {move || ticket::ticket(&app.bench.read(), number)}
            </For>
        </main>
    }
}

/// A list that grows to the whole, a few at a time.
fn drawn_gradually(all: Memo<Vec<u32>>) -> RwSignal<Vec<u32>> {
    let drawn = RwSignal::new(Vec::new());
    Effect::new(move |_| {
        if *drawn.read() != *all.read() {
            let more = move || {
                let (all, done) = (all.try_get_untracked()?, drawn.try_get_untracked()?);
                let kept = if all.starts_with(&done) { done.len() } else { 0 };
                drawn.try_set(all.into_iter().take(kept + TICKETS_AT_A_TIME).collect())
            };
            set_timeout(move || drop(more()), Duration::ZERO);
        }
    });
    drawn
}

/// Takes the keyboard's place, and gives it back on closing.
fn keep_focus() -> NodeRef<html::Main> {
    let (panel, opener) = (NodeRef::<html::Main>::new(), StoredValue::new_local(document().active_element()));
    Effect::new(move |_| panel.get().map(|panel| panel.focus()));
    on_cleanup(move || {
        if let Some(opener) = opener.try_get_value().flatten() {
            request_animation_frame(move || drop(opener.unchecked_into::<HtmlElement>().focus()));
        }
    });
    panel
}
