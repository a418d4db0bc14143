//! Every melt, newest first.

use std::sync::Arc;

use ingot_blend::{
    report::count,
    workbench::{Analysis, Basis, Melt, Workbench, show_reading, show_weight},
};
use leptos::prelude::*;

use super::{record::RecordDialog, use_history_search};
use crate::{
    locale,
    state::use_app,
    views::amounts,
    widgets::{
        Icon, VirtualTable,
        figure::{aligned, heading, places},
        icon,
    },
};

/// The columns are sized by so many of the newest melts.
const MELTS_MEASURED: usize = 100;

struct Figure {
    /// With its unit, which may differ between melts.
    heading: String,
    text: String,
    basis: Basis,
    is_outside: bool,
}

#[component]
pub fn Melts() -> impl IntoView {
    let (app, search, opened) = (use_app(), use_history_search(), RwSignal::new(None::<u32>));
    let melts = Memo::new(move |_| app.bench.read().find_melts(&search.read()));
    let columns = Memo::new(move |_| columns(&melts.read()));
    let has_heats = Memo::new(move |_| app.bench.read().history().iter().any(|melt| melt.pour.heat.is_some()));
    let row = move |place: usize| {
        melts.read().get(place).map(|melt| melt_row(melt, &columns.read(), has_heats.get(), opened)).into_any()
    };
    let answer = move || {
        let text = answer(&app.bench.read(), search.read().trim(), &melts.read())?;
        Some(view! { <p class="banner">{icon(Icon::Info)} {text}</p> })
    };
    let headings = move || {
        columns.get().into_iter().map(|(name, _)| view! { <th scope="col" class="num">{name}</th> }).collect_view()
    };
    view! {
        <div class="bar">
            <label class="field history-search">
                "Which ingot did this pig go into?"
                <input type="search" placeholder="Pig, heat number, alloy or date" prop:value=search
                    on:input=move |event| search.set(event_target_value(&event)) />
            </label>
            <span class="grow muted">
                {move || format!("{} melted. ", count(app.bench.read().history().len(), "ingot"))}
                "Figures in " <i>"italics"</i> " are computed; the others were measured."
            </span>
            <crate::export::ExportHistory />
        </div>
        <div class="history-answer" aria-live="polite">{answer}</div>
        <VirtualTable label="Melted ingots" count=Signal::derive(move || melts.read().len()) row=row>
            <tr>
                <th scope="col">"Ingot"</th>
                {move || has_heats.get().then(|| view! { <th scope="col">"Heat no."</th> })}
                <th scope="col">"Date"</th>
                <th scope="col">"Alloy"</th>
                <th scope="col">"Charge"</th>
                <th scope="col">"Chemistry"</th>
                {headings}
            </tr>
        </VirtualTable>
        {move || opened.get().map(|number| view! { <RecordDialog number on_close=move |()| opened.set(None) /> })}
    }
}

fn answer(bench: &Workbench, asked: &str, found: &[Arc<Melt>]) -> Option<String> {
    let ids = found.iter().flat_map(|melt| melt.all_pigs()).map(|pig| &pig.id);
    let ids = ids.chain(bench.inventory().pigs.iter().map(|pig| &pig.id));
    let Some(id) = ids.filter(|id| id.eq_ignore_ascii_case(asked)).min_by_key(|id| *id != asked) else {
        return found.is_empty().then(|| format!("No melt mentions “{asked}”, and no pig in stock has that id."));
    };
    let melts: Vec<&Arc<Melt>> = found.iter().filter(|melt| melt.all_pigs().any(|pig| pig.id == *id)).collect();
    let Some(last) = melts.first() else { return Some(format!("Pig {id} has not been melted. It is still in stock.")) };
    let which = format!("ingot {}, of {}, melted on {}", last.number, last.alloy, locale::date(last.date));
    Some(match melts.len() {
        1 => format!("Pig {id} went into {which}."),
        many => format!("Lot {id} went into {many} ingots. The last was {which}."),
    })
}

/// The weight and the chemistry, as they were last known.
fn figures(melt: &Melt) -> Vec<Figure> {
    let ((weighed, weight), (basis, chemistry)) = (melt.final_weight(), melt.final_chemistry());
    let weight = Figure {
        heading: heading("Weight", melt.weight_unit.map_or("", |unit| unit.symbol())),
        text: show_weight(weight, melt.weight_unit),
        basis: weighed,
        is_outside: false,
    };
    let share = |analysis: &Analysis| Figure {
        heading: heading(&analysis.name, analysis.unit.map_or("", |unit| unit.symbol())),
        text: show_reading(&melt.shown_share(basis, analysis), analysis.unit),
        basis,
        is_outside: melt.is_outside(analysis),
    };
    [weight].into_iter().chain(chemistry.iter().map(share)).collect()
}

/// Each heading, with the places of its longest figure.
fn columns(melts: &[Arc<Melt>]) -> Vec<(String, usize)> {
    let mut columns: Vec<(String, usize)> = Vec::new();
    for Figure { heading, text, .. } in melts.iter().take(MELTS_MEASURED).flat_map(|melt| figures(melt)) {
        match columns.iter_mut().find(|(known, _)| *known == heading) {
            Some((_, most)) => *most = places(&text).max(*most),
            None => columns.push((heading, places(&text))),
        }
    }
    columns
}

fn melt_row(
    melt: &Melt,
    columns: &[(String, usize)],
    has_heats: bool,
    opened: RwSignal<Option<u32>>,
) -> impl IntoView + use<> {
    let (figures, number) = (figures(melt), melt.number);
    let cell = |(name, places): &(String, usize)| {
        let figure = figures.iter().find(|figure| figure.heading == *name);
        let (class, is_outside) = figure.map_or(("", false), |figure| (figure.basis.word(), figure.is_outside));
        let text = aligned(figure.map(|figure| figure.text.clone()).unwrap_or_default(), *places);
        view! { <td class=format!("num {class}") class:outside=is_outside>{text}</td> }
    };
    let outside = figures.iter().any(|figure| figure.is_outside);
    view! {
        <tr>
            <th scope="row">
                <button class="link" on:click=move |_| opened.set(Some(number))>{format!("Ingot {number}")}</button>
            </th>
            {has_heats.then(|| view! { <td>{melt.pour.heat.clone()}</td> })}
            <td>{locale::date(melt.date)}</td>
            <td>{melt.alloy.clone()}</td>
            <td class="history-pigs">{amounts::charge(melt.all_pigs(), melt.all_additions())}</td>
            <td>
                {melt.final_chemistry().0.word()}
                {outside.then(|| view! { " " <span class="badge bad">"Outside limits"</span> })}
            </td>
            {columns.iter().map(cell).collect_view()}
        </tr>
    }
}
