//! The alloys, side by side: their orders, weights and limits.

mod add_row;
mod rows;
mod table;

use leptos::prelude::*;

pub use self::rows::share_title;
use self::{
    add_row::{AddAllowance, AddCombination},
    rows::Sheet,
    table::AlloysTable,
};
use super::grades::ChooseGrades;
use crate::{
    messages::capitalised,
    state::use_app,
    widgets::{Empty, Icon, grid::Grid, icon},
};

const MOST_FAULTS_SHOWN: usize = 3;

#[component]
pub fn AlloysScreen() -> impl IntoView {
    let app = use_app();
    let sheet = Sheet::new(app);
    let grid = Grid::new(app, Box::new(sheet));
    let has_alloys = Memo::new(move |_| !app.alloys.read().is_empty());
    let adders = move || view! { <ChooseGrades /> <button on:click=move |_| sheet.add_alloy(grid, None)>"Add an alloy"</button> };
    // Under the table, so that the cells do not move while a window is half typed.
    let faults = move || {
        let bench = app.bench.read();
        let faults = bench.problem().err().filter(|_| bench.has_stock())?;
        let lines =
            faults.iter().take(MOST_FAULTS_SHOWN).map(|fault| view! { <p>{capitalised(&fault.to_string())}</p> });
        let more =
            (faults.len() > MOST_FAULTS_SHOWN).then(|| format!("… and {} more", faults.len() - MOST_FAULTS_SHOWN));
        Some(view! {
            <div class="banner error" role="alert">{icon(Icon::Warning)} <div>{lines.collect_view()} {more}</div></div>
        })
    };
    let content = move || {
        match has_alloys.get() {
        true => view! {
            <div class="bar">
                <span class="grow muted">"Click a cell to change it. An empty cell is no limit, and a figure on a limit passes."</span>
                <AddAllowance sheet grid />
                <AddCombination sheet grid />
                {adders()}
            </div>
            <AlloysTable sheet grid />
            {faults}
        }
        .into_any(),
        false => view! {
            <Empty title="No alloys yet">
                "Start from standard grades, type an alloy in, or drop your alloys file on this page."
                <div class="bar">{adders()}</div>
            </Empty>
        }
        .into_any(),
    }
    };
    view! { <section class="screen alloys" aria-label="Alloys">{content}</section> }
}
