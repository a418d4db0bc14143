//! The ingots that have been melted, and the pigs that went into them.

use std::sync::Arc;

use ingot_blend::{
    report::count,
    workbench::{Analysis, Melt, MeltedPig, Workbench, show_reading, show_weight},
};
use leptos::prelude::*;

use crate::{
    route::Screen,
    state::use_app,
    widgets::{
        Dialog, Empty, Icon, VirtualTable,
        figure::{aligned, heading, places},
        icon,
    },
};

/// The columns are sized by so many of the newest melts.
const MELTS_MEASURED: usize = 100;

#[component]
pub fn HistoryScreen() -> impl IntoView {
    let app = use_app();
    let any = Memo::new(move |_| !app.bench.read().history().is_empty());
    let content = move || match any.get() {
        true => view! { <Melts /> }.into_any(),
        false => view! {
            <Empty title="Nothing has been melted yet">
                "Mark an ingot as melted on the " <a href=Screen::Plan.href()>"Plan screen"</a>
                ". Its pigs leave the stock, and it is recorded here with its chemistry."
            </Empty>
        }
        .into_any(),
    };
    view! { <section class="screen history" aria-label="History">{content}</section> }
}

#[component]
fn Melts() -> impl IntoView {
    let (app, search, opened) = (use_app(), RwSignal::new(String::new()), RwSignal::new(None::<Arc<Melt>>));
    let melts = Memo::new(move |_| app.bench.read().find_melts(&search.read()));
    let columns = Memo::new(move |_| columns(&melts.read()));
    let row =
        move |place: usize| melts.read().get(place).map(|melt| melt_row(melt, &columns.read(), opened)).into_any();
    let answer = move || {
        let text = answer(&app.bench.read(), search.read().trim(), &melts.read())?;
        Some(view! { <p class="banner">{icon(Icon::Info)} {text}</p> })
    };
    let headings = move || {
        columns.get().into_iter().map(|(name, _)| view! { <th scope="col" class="num">{name}</th> }).collect_view()
    };
    view! {
        <div class="bar">
            <label class="field">
                "Which ingot did this pig go into?"
                <input type="search" placeholder="Pig, alloy or date"
                    on:input=move |event| search.set(event_target_value(&event)) />
            </label>
            <span class="grow muted">
                {move || format!("{} melted", count(app.bench.read().history().len(), "ingot"))}
            </span>
            <crate::export::ExportHistory />
        </div>
        <div class="history-answer" aria-live="polite">{answer}</div>
        <VirtualTable label="Melted ingots" count=Signal::derive(move || melts.read().len()) row=row>
            <tr>
                <th scope="col">"Ingot"</th>
                <th scope="col">"Date"</th>
                <th scope="col">"Alloy"</th>
                <th scope="col">"Pigs"</th>
                {headings}
            </tr>
        </VirtualTable>
        {move || opened.get().map(|melt| details(&melt, opened))}
    }
}

fn answer(bench: &Workbench, asked: &str, found: &[Arc<Melt>]) -> Option<String> {
    let ids = found.iter().flat_map(|melt| &melt.pigs).map(|pig| &pig.id);
    let ids = ids.chain(bench.inventory().pigs.iter().map(|pig| &pig.id));
    let Some(id) = ids.filter(|id| id.eq_ignore_ascii_case(asked)).min_by_key(|id| *id != asked) else {
        return found.is_empty().then(|| format!("No melt mentions “{asked}”, and no pig in stock has that id."));
    };
    Some(match bench.melt_of(id) {
        Some(melt) => format!("Pig {id} went into ingot {}, of {}, melted on {}.", melt.number, melt.alloy, melt.date),
        None => format!("Pig {id} has not been melted. It is still in stock."),
    })
}

/// The weight and the chemistry, each under its heading. Units may differ between melts, so they are part of it.
fn figures(melt: &Melt) -> Vec<(String, String)> {
    let weight = (weight_heading(melt), show_weight(melt.weight, melt.weight_unit));
    let share = |Analysis { name, unit, share }: &Analysis| {
        (heading(name, unit.map_or("", |unit| unit.symbol())), show_reading(share, *unit))
    };
    [weight].into_iter().chain(melt.chemistry.iter().map(share)).collect()
}

fn weight_heading(melt: &Melt) -> String {
    heading("Weight", melt.weight_unit.map_or("", |unit| unit.symbol()))
}

/// Each heading, with the places of its longest figure.
fn columns(melts: &[Arc<Melt>]) -> Vec<(String, usize)> {
    let mut columns: Vec<(String, usize)> = Vec::new();
    for (name, figure) in melts.iter().take(MELTS_MEASURED).flat_map(|melt| figures(melt)) {
        match columns.iter_mut().find(|(own, _)| *own == name) {
            Some((_, most)) => *most = places(&figure).max(*most),
            None => columns.push((name, places(&figure))),
        }
    }
    columns
}

fn melt_row(
    melt: &Arc<Melt>,
    columns: &[(String, usize)],
    opened: RwSignal<Option<Arc<Melt>>>,
) -> impl IntoView + use<> {
    let (figures, own) = (figures(melt), melt.clone());
    let cell = |(name, places): &(String, usize)| {
        let figure = figures.iter().find(|(own, _)| own == name).map(|(_, figure)| figure.clone());
        view! { <td class="num">{aligned(figure.unwrap_or_default(), *places)}</td> }
    };
    view! {
        <tr>
            <th scope="row">
                <button class="link" on:click=move |_| opened.set(Some(own.clone()))>
                    {format!("Ingot {}", melt.number)}
                </button>
            </th>
            <td>{crate::locale::date(melt.date)}</td>
            <td>{melt.alloy.clone()}</td>
            <td class="history-pigs">{melt.pigs.iter().map(|pig| pig.id.as_str()).collect::<Vec<_>>().join(", ")}</td>
            {columns.iter().map(cell).collect_view()}
        </tr>
    }
}

fn details(melt: &Melt, opened: RwSignal<Option<Arc<Melt>>>) -> impl IntoView + use<> {
    let weight = |pig: &MeltedPig| show_weight(pig.weight, melt.weight_unit);
    let most_places = melt.pigs.iter().map(|pig| places(&weight(pig))).max().unwrap_or(0);
    let pig = |pig: &MeltedPig| {
        view! {
            <tr>
                <th scope="row">{pig.id.clone()}</th>
                <td class="muted">{pig.labels.join(", ")}</td>
                <td class="num">{aligned(weight(pig), most_places)}</td>
            </tr>
        }
    };
    let figure = |(name, figure)| view! { <div><dt class="muted">{name}</dt><dd>{figure}</dd></div> };
    let (pigs, figures) =
        (melt.pigs.iter().map(pig).collect_view(), figures(melt).into_iter().map(figure).collect_view());
    let (labels, weight) = (melt.labels.join(", "), weight_heading(melt));
    view! {
        <Dialog title=format!("Ingot {}: {}, melted on {}", melt.number, melt.alloy, melt.date)
            on_close=move |()| opened.set(None)>
            <div class="stack" tabindex="0">
                <table class="limits">
                    <thead><tr><th>"Pig"</th><td class="muted">{labels}</td><th class="num">{weight}</th></tr></thead>
                    <tbody>{pigs}</tbody>
                </table>
                <h3>"Computed from the pigs’ certificates"</h3>
                <dl class="history-figures">{figures}</dl>
            </div>
        </Dialog>
    }
}
