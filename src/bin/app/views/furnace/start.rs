//! What is going into the furnace, or is in it.

use ingot_blend::{model::AlloyIndex, report::count, workbench::Heat};
use leptos::prelude::*;

use super::{Choice, use_choice};
use crate::{route::Screen, state::use_app};

/// More than this are found by their number.
const MOST_LISTED: usize = 24;

/// A button's choice, title and note.
type Tile = (Choice, String, String);

#[component]
pub fn Start() -> impl IntoView {
    let (app, search) = (use_app(), RwSignal::new(String::new()));
    let heats = Memo::new(move |_| {
        let tile = |heat: &Heat| {
            let samples = count(heat.samples(), "sample");
            (Choice::Heat(heat.number), format!("Ingot {}", heat.number), format!("{}, {samples}", heat.alloy))
        };
        app.bench.read().heats().iter().map(tile).collect::<Vec<Tile>>()
    });
    let waiting = Memo::new(move |_| {
        let bench = app.bench.read();
        let waiting = bench.charges().filter(|planned| bench.heat(planned.number).is_none());
        let mut waiting: Vec<_> =
            waiting.map(|planned| (!planned.pinned, planned.number, planned.ingot.alloy)).collect();
        waiting.sort();
        waiting
    });
    let planned = move || {
        let (waiting, alloys, search) = (waiting.read(), app.alloys.read(), search.read());
        let found = waiting.iter().filter(|(_, number, _)| number.to_string().starts_with(search.trim()));
        let tile = |&(_, number, alloy): &(bool, u32, AlloyIndex)| {
            Some((Choice::Heat(number), format!("Ingot {number}"), alloys.get(alloy.get())?.name.clone()))
        };
        tiles(found.take(MOST_LISTED).filter_map(tile).collect())
    };
    let others = vec![
        (Choice::Bath, "Any bath".into(), "Correct metal that was not planned here".into()),
        (Choice::Heel, "A heel".into(), "Fill around what is left in the furnace".into()),
    ];
    view! {
        <Show when=move || !heats.read().is_empty()>
            <h2>"In the furnace now"</h2>
            {move || tiles(heats.get())}
        </Show>
        <div class="bar">
            <h2 class="grow">"Which ingot are you melting?"</h2>
            <Show when=move || { waiting.read().len() > MOST_LISTED }>
                <input type="search" inputmode="numeric" aria-label="Ingot number" placeholder="Ingot number"
                    on:input=move |event| search.set(event_target_value(&event)) />
            </Show>
        </div>
        {planned}
        <p class="muted" hidden=move || !waiting.read().is_empty()>
            "No planned ingot is waiting. Make some on the " <a href=Screen::Plan.href()>"Plan screen"</a> "."
        </p>
        <h2>"Or start from the metal"</h2>
        {tiles(others)}
    }
}

fn tiles(tiles: Vec<Tile>) -> impl IntoView {
    let chosen = use_choice();
    let tile = move |(choice, title, note): Tile| {
        view! {
            <button on:click=move |_| chosen.set(Some(choice))>
                <strong>{title}</strong> " " <span class="muted">{note}</span>
            </button>
        }
    };
    view! { <div class="tiles">{tiles.into_iter().map(tile).collect_view()}</div> }
}
