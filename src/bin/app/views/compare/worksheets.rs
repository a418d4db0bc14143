//! Quick and dirty's picture: the worksheet of each ingot.

use std::sync::Arc;

use ingot_blend::{
    bedsheet::{Bedsheet, Figures},
    model::{Ingot, PigIndex},
    solve::{Outcome, Trace, quick_dirty::Working},
};
use leptos::prelude::*;

use super::{Showing, Shown, contest::Contest, ingot_choice};
use crate::{
    route::Screen,
    state::is_other,
    views::bedsheet::columns::{Column, worksheet_line},
};

fn workings(outcome: &Outcome) -> &[Working] {
    if let Trace::QuickDirty(record) = &outcome.trace { &record.workings } else { &[] }
}

pub fn picture(contest: Contest, showing: Showing) -> AnyView {
    let app = contest.app;
    let (choice, ingot) = ingot_choice(showing, |outcome| workings(outcome).len());
    let working = move || workings(&showing.get()?.outcome).get(ingot.get()).cloned();
    let figures = Memo::new_with_compare(move |_| Arc::new(Figures::new(&app.inventory.read())), is_other);
    let open = move |_| {
        app.worksheet.set(working().map(|working| Ingot::of_pigs(working.alloy, working.worksheet.pigs)));
        app.go(Screen::Bedsheet);
    };
    view! {
        <div class="bar">{choice} <button on:click=open>"Open in the bedsheet"</button></div>
        {move || Some(worksheet(&*showing.get()?, &figures.get(), &working()?))}
    }
    .into_any()
}

fn worksheet(shown: &Shown, figures: &Arc<Figures>, working: &Working) -> AnyView {
    let sheet = Bedsheet::new(&shown.problem, figures, working.alloy, &working.worksheet.pigs);
    let columns: Vec<Column> = Column::all(&sheet).into_iter().filter(|column| !column.is_superfluous).collect();
    let heading = |column: &Column| view! { <th scope="col" class="num">{column.heading.clone()}<br />{column.limit.clone()}</th> };
    let name = |pigs: &[PigIndex]| view! { <span>{shown.ids(pigs)}</span> }.into_any();
    let lines = working.worksheet.lines(&sheet, &sheet.rows).into_iter();
    let dropped = match working.dropped.as_slice() {
        [] => "No pig had to be dropped.".to_owned(),
        dropped => format!("Tried, and dropped after an overshoot: {}.", shown.ids(dropped)),
    };
    view! {
        <div class="compare-scroller" role="region" aria-label="Worksheet" tabindex="0">
            <table class="rows compare-worksheet">
                <thead><tr><th scope="col">"Line"</th>{columns.iter().map(heading).collect_view()}</tr></thead>
                <tbody>{lines.map(|line| worksheet_line(line, &columns, 1, &name)).collect_view()}</tbody>
            </table>
        </div>
        <p>{dropped}</p>
        <p class="muted">"Limits that every one of these pigs meets by itself are left out."</p>
    }
    .into_any()
}
