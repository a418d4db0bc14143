//! Search, filters, and what can be done with the selected pigs.

use std::collections::BTreeSet;

use ingot_blend::{
    model::PigIndex,
    report::count,
    workbench::{Edit, PigField, PigState},
};
use leptos::prelude::*;

use super::{Yard, add_pig::AddPig};
use crate::{
    import::AddShipment,
    views::{add_column::AddColumn, sample::DrawStock},
    widgets::Segments,
};

/// A label with more different texts than this is searched, not chosen from a list.
const MOST_CHOICES: usize = 60;
const MOST_FILTERS: usize = 3;

const STATES: [(Option<PigState>, &str); 4] = [
    (None, "All pigs"),
    (Some(PigState::Planned), "In the plan"),
    (Some(PigState::Idle), "Idle"),
    (Some(PigState::Held), "On hold"),
];

#[component]
pub(super) fn Toolbar(yard: Yard) -> impl IntoView {
    let any_ticked = Memo::new(move |_| !yard.ticked.read().is_empty());
    let title = |field| match field {
        PigField::Pieces => "Pieces, for a lot of like pigs",
        PigField::Cost => "Cost",
        _ => "Metal yield",
    };
    let unshown = Signal::derive(move || yard.unshown_fields().into_iter().map(title).map(String::from).collect());
    view! {
        <div class="bar">
            <Segments label="View" names=["Table", "Chart"] second=yard.charted />
            <div class="bar" hidden=yard.charted>
                <input
                    type="search"
                    aria-label="Search the stock"
                    placeholder="Search ids and labels"
                    prop:value=move || yard.query.read().search.clone()
                    on:input=move |event| yard.query.update(|query| query.search = event_target_value(&event))
                />
                {filters(yard)}
            </div>
            <span class="grow"></span>
            <div class="bar" hidden=move || !any_ticked.get()>{selection(yard)}</div>
            <div class="bar" hidden=any_ticked>
                <AddPig />
                <AddShipment />
                <AddColumn hidden=unshown fills=true on_add=Callback::new(move |wanted| yard.add_column(wanted)) />
                <DrawStock />
            </div>
        </div>
    }
}

/// A list whose choices go by their place.
fn choice(label: String, options: Vec<String>, chosen: usize, choose: Callback<usize>) -> impl IntoView {
    let option = |(place, text)| view! { <option value=place prop:selected=place == chosen>{text}</option> };
    view! {
        <select aria-label=label on:change=move |event| choose.run(event_target_value(&event).parse().unwrap_or(0))>
            {options.into_iter().enumerate().map(option).collect_view()}
        </select>
    }
}

fn filters(yard: Yard) -> impl IntoView {
    let (app, query) = (yard.app, yard.query);
    let values = Memo::new(move |_| {
        let (labels, bench) = (app.inventory.read().labels.clone(), app.bench.read_untracked());
        let of_column = |(column, name)| Some((column, name, bench.label_values(column, MOST_CHOICES)?));
        labels.into_iter().enumerate().filter_map(of_column).take(MOST_FILTERS).collect::<Vec<_>>()
    });
    // A filter on a text that no pig has any more could not be taken off.
    Effect::new(move |_| {
        let values = values.get();
        let offered = |column: &usize, text: &mut String| {
            values.iter().any(|(of, _, texts)| of == column && texts.contains(text))
        };
        query.update(|query| query.labels.retain(offered));
    });
    move || {
        let now = query.get();
        let state = STATES.iter().position(|(state, _)| *state == now.state).unwrap_or(0);
        let set_state = Callback::new(move |place: usize| query.update(|query| query.state = STATES[place].0));
        let mut lists = vec![choice("Show".into(), STATES.map(|(_, text)| text.to_owned()).into(), state, set_state)];
        for (column, name, texts) in values.get() {
            let chosen =
                texts.iter().position(|text| now.labels.get(&column) == Some(text)).map_or(0, |place| place + 1);
            let shown = texts.iter().map(|text| if text.is_empty() { "(blank)".to_owned() } else { text.clone() });
            let options = [format!("Any {name}")].into_iter().chain(shown).collect();
            let set = Callback::new(move |place: usize| {
                query.update(|query| match place.checked_sub(1) {
                    Some(place) => _ = query.labels.insert(column, texts[place].clone()),
                    None => _ = query.labels.remove(&column),
                });
            });
            lists.push(choice(format!("Filter by {name}"), options, chosen, set));
        }
        let groups: Vec<String> = app.inventory.read().labels.iter().map(|name| format!("Group by {name}")).collect();
        if !groups.is_empty() {
            let set = Callback::new(move |place: usize| query.update(|query| query.group = place.checked_sub(1)));
            let options = ["No groups".to_owned()].into_iter().chain(groups).collect();
            lists.push(choice("Group".into(), options, now.group.map_or(0, |column| column + 1), set));
        }
        lists
    }
}

fn selection(yard: Yard) -> impl IntoView {
    let app = yard.app;
    let any =
        move |held: bool| app.bench.with(|bench| yard.ticked.read().iter().any(|&pig| bench.is_held(pig) == held));
    let act = move |done: &'static str, edit: fn(Vec<PigIndex>) -> Edit| {
        move |_| {
            let pigs: Vec<PigIndex> = yard.ticked.read_untracked().iter().copied().collect();
            let news = format!("{} {done}.", count(pigs.len(), "pig"));
            if app.edit(edit(pigs)) {
                app.tell(news);
                yard.ticked.set(BTreeSet::new());
            }
        }
    };
    view! {
        <strong>{move || format!("{} selected", yard.ticked.read().len())}</strong>
        <button
            title="Keep them in stock, but out of planning"
            disabled=move || !any(false)
            on:click=act("put on hold", |pigs| Edit::Hold { pigs, held: true })
        >
            "Hold"
        </button>
        <button disabled=move || !any(true) on:click=act("released", |pigs| Edit::Hold { pigs, held: false })>
            "Release"
        </button>
        <button on:click=act("removed from stock", Edit::RemovePigs)>"Remove"</button>
        <button class="quiet" on:click=move |_| yard.ticked.set(BTreeSet::new())>"Cancel"</button>
    }
}
