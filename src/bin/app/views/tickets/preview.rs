//! The tickets as they will print. Printing them pins their ingots.

use std::time::Duration;

use ingot_blend::{report::count, workbench::Edit};
use leptos::{ev, prelude::*};

use super::{columns::ColumnsMenu, ticket::ticket, use_paper};
use crate::{
    state::use_app,
    views::plan::VoidTickets,
    widgets::{Icon, icon},
};

/// More pages than a printer takes in one job.
const TICKETS_IN_A_BATCH: usize = 100;
/// Drawn between two pauses.
const TICKETS_AT_A_TIME: usize = 4;

#[component]
pub fn Preview(only: Option<u32>) -> impl IntoView {
    let (app, paper, batch) = (use_app(), use_paper(), RwSignal::new(0));
    let numbers = Memo::new(move |_| {
        let mut numbers: Vec<u32> = app.bench.read().charges().map(|planned| planned.number).collect();
        numbers.retain(|&number| only.is_none_or(|only| only == number));
        numbers.sort();
        numbers
    });
    let in_batch =
        Memo::new(move |_| numbers.read().chunks(TICKETS_IN_A_BATCH).nth(batch.get()).unwrap_or_default().to_vec());
    let drawn = drawn_gradually(in_batch);
    let left_out = move || {
        let broken = app.bench.with(|bench| bench.ingots().len() - bench.charges().count());
        let text = format!("Left out: {}.", count(broken, "broken ingot"));
        (broken > 0 && only.is_none()).then(|| view! { <span class="bad">{icon(Icon::Warning)} " " {text} " "</span> })
    };
    let batches = move || {
        let option = |(place, batch): (usize, &[u32])| {
            view! { <option value=place>{format!("Ingots {} to {}", batch[0], batch[batch.len() - 1])}</option> }
        };
        numbers.read().chunks(TICKETS_IN_A_BATCH).enumerate().map(option).collect_view()
    };
    let is_issued = move |numbers: &[u32]| {
        app.bench.with(|bench| {
            numbers.iter().filter_map(|&number| bench.ingot(number)).all(|planned| bench.is_issued(planned))
        })
    };
    let issue = move || untrack(|| is_issued(&drawn.get()) || app.edit(Edit::Print(drawn.get())));
    // The browser's own Print command makes the same paper.
    let printing = window_event_listener(ev::beforeprint, move |_| _ = issue());
    on_cleanup(move || printing.remove());
    let note = move || match is_issued(&in_batch.read()) {
        true => "Printed and pinned: planning again leaves them as they are.",
        false => "Printing pins these ingots, so that planning again leaves them as they are.",
    };
    view! {
        <div class="bar tickets-bar">
            <h1>{move || count(numbers.read().len(), "charge ticket")}</h1>
            <span class="grow tickets-note">{left_out} <span class="muted">{note}</span></span>
            <select
                aria-label="Batch"
                hidden=move || { numbers.read().len() <= TICKETS_IN_A_BATCH }
                on:change=move |event| batch.set(event_target_value(&event).parse().unwrap_or(0))
            >
                {batches}
            </select>
            <ColumnsMenu />
            <button on:click=move |_| paper.set(None)>"Close"</button>
            <button class="primary" disabled=move || drawn.get() != in_batch.get()
                on:click=move |_| drop(issue().then(|| window().print()))>"Print"</button>
        </div>
        <div class="tickets-notices"><VoidTickets /></div>
        <For each=move || drawn.get() key=|number| *number let:number>
            {move || ticket(&app.bench.read(), number)}
        </For>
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
