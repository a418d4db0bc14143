//! The choice of what a ticket lists.

use ingot_blend::workbench::{Edit, TicketColumns};
use leptos::prelude::*;

use crate::{
    state::{App, use_app},
    views::plan::has_prices,
    widgets::Menu,
};

#[derive(Clone)]
enum Column {
    Label(String),
    Reading(String),
    Prices,
}

impl Column {
    fn is_shown(&self, columns: &TicketColumns) -> bool {
        match self {
            Self::Label(name) => !columns.hidden_labels.contains(name),
            Self::Reading(name) => columns.readings.contains(name),
            Self::Prices => columns.prices,
        }
    }

    fn toggle(&self, columns: &mut TicketColumns) {
        let (names, name) = match self {
            Self::Label(name) => (&mut columns.hidden_labels, name),
            Self::Reading(name) => (&mut columns.readings, name),
            Self::Prices => return columns.prices ^= true,
        };
        match names.iter().position(|listed| listed == name) {
            Some(place) => drop(names.remove(place)),
            None => names.push(name.clone()),
        }
    }
}

#[component]
pub fn ColumnsMenu() -> impl IntoView {
    let app = use_app();
    let stock = app.inventory.get_untracked();
    let prices = app.problem.read_untracked().as_ref().is_some_and(has_prices).then_some(Column::Prices);
    let labels = stock.labels.iter().cloned().map(Column::Label);
    let readings = stock.constituents.iter().map(|constituent| Column::Reading(constituent.name.clone()));
    let columns: Vec<Column> = labels.chain(prices).chain(readings).collect();
    (!columns.is_empty()).then(|| {
        view! {
            <Menu label="Columns" form=true>
                <div class="ticket-columns">{columns.into_iter().map(|column| check(app, column)).collect_view()}</div>
            </Menu>
        }
    })
}

fn check(app: App, column: Column) -> impl IntoView {
    let name = match &column {
        Column::Label(name) | Column::Reading(name) => name.clone(),
        Column::Prices => "Prices".into(),
    };
    let column = StoredValue::new(column);
    let toggle = move |_| {
        let mut columns = app.bench.read_untracked().work().ticket_columns.clone();
        column.read_value().toggle(&mut columns);
        app.edit(Edit::TicketColumns(columns));
    };
    let shown = move || column.read_value().is_shown(&app.bench.read().work().ticket_columns);
    view! { <label class="field"><input type="checkbox" prop:checked=shown on:change=toggle /> {name}</label> }
}
