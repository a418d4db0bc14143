//! The alloys, side by side: their orders, weights and limits.

mod combination;
mod rows;
mod table;

use leptos::prelude::*;

use self::{rows::Sheet, table::AlloysTable};
use crate::{
    messages::capitalised,
    route::Screen,
    state::use_app,
    widgets::{Empty, Icon, grid::Grid, icon},
};

const MOST_FAULTS_SHOWN: usize = 3;

#[component]
pub fn AlloysScreen() -> impl IntoView {
    let app = use_app();
    let sheet = Sheet::new(app);
    let has_alloys = Memo::new(move |_| !app.alloys.read().is_empty());
    let grid = Grid::new(app, Box::new(sheet));
    let add = move || view! { <button on:click=move |_| sheet.add_alloy(grid, None)>"Add an alloy"</button> };
    let faults = move || {
        let bench = app.bench.read();
        let faults = bench.problem().err().filter(|_| !bench.inventory().pigs.is_empty())?;
        let lines =
            faults.iter().take(MOST_FAULTS_SHOWN).map(|fault| view! { <p>{capitalised(&fault.to_string())}</p> });
        let more =
            (faults.len() > MOST_FAULTS_SHOWN).then(|| format!("… and {} more", faults.len() - MOST_FAULTS_SHOWN));
        Some(view! { <div class="banner error">{icon(Icon::Warning)} <div>{lines.collect_view()} {more}</div></div> })
    };
    let content = move || {
        match has_alloys.get() {
        true => view! {
            <div class="bar">
                <span class="grow muted">
                    "Click a cell to change it. An empty cell is no limit, and limits are inclusive."
                </span>
                <combination::AddCombination sheet />
                {add()}
            </div>
            {faults}
            <AlloysTable sheet grid />
        }
        .into_any(),
        false => view! {
            <Empty title="No alloys yet">
                "Drop your alloys file on this page, type an alloy in, or " <a href=Screen::Plan.href()>"try the sample"</a> "."
                <div class="bar">{add()}</div>
            </Empty>
        }
        .into_any(),
    }
    };
    view! { <section class="screen alloys" aria-label="Alloys">{content}</section> }
}
