//! The cells, under each column's role and unit.

use ingot_blend::import::{PreviewColumn, PreviewRow, RowKind, Subject, Unit};
use leptos::prelude::*;

use super::{controls::units_of, dialog::Review};
use crate::messages::capitalised;

const PIG_ROLES: [&str; 7] = ["id", "weight", "constituent", "cost", "label", "unit", "ignore"];
const ALLOY_ROLES: [&str; 11] = [
    "alloy",
    "value",
    "weight min",
    "weight max",
    "min",
    "max",
    "ingots min",
    "ingots max",
    "pigs min",
    "pigs max",
    "ignore",
];
/// The value of the option that asks for a name.
const NAMED: &str = "";

pub fn grid(review: Review) -> impl IntoView {
    let keys =
        move || review.verdict.read().preview.columns.iter().map(|column| column.key.clone()).collect::<Vec<_>>();
    let rows = move || review.verdict.read().preview.rows.iter().map(row).collect_view();
    let more = move || match review.verdict.read().preview.rows_left_out {
        0 => String::new(),
        count => format!("… and {count} more"),
    };
    view! {
        <div class="scroller import-grid" tabindex="0" role="region" aria-label="The file as it was understood">
            <table class="rows">
                <thead>
                    <tr>
                        <th scope="col">"Read as"</th>
                        <For each=keys key=Clone::clone let:key>{head(review, key)}</For>
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
            <p class="muted">{more}</p>
        </div>
    }
}

fn head(review: Review, key: String) -> impl IntoView {
    let key = StoredValue::new(key);
    let column = Memo::new(move |_| {
        review.verdict.read().preview.columns.iter().find(|column| column.key == *key.read_value()).cloned()
    });
    let read = move |part: fn(PreviewColumn) -> String| column.get().map(part).unwrap_or_default();
    let title = move || read(|column| if column.heading.is_empty() { column.place } else { column.heading });
    let naming = RwSignal::new(false);
    let set_role = move |role: String| {
        naming.set(role == NAMED);
        if role != NAMED {
            review.choose(&|own| own.column(&key.read_value()).role = Some(role.clone()));
        }
    };
    let roles = move || {
        let (own, usual) = (
            read(|column| column.role),
            if review.subject == Subject::Inventory { &PIG_ROLES[..] } else { &ALLOY_ROLES[..] },
        );
        let option = |role: &str| {
            let text = if role == NAMED {
                "Another name…".to_owned()
            } else if usual.contains(&role) {
                capitalised(role)
            } else {
                role.to_owned()
            };
            view! { <option value=role.to_owned() prop:selected=role == own>{text}</option> }
        };
        let first = (!usual.contains(&own.as_str())).then_some(own.as_str());
        first.into_iter().chain(usual.iter().copied()).chain([NAMED]).map(option).collect_view()
    };
    // Which kind of unit the column takes, if any.
    let weighs = Memo::new(move |_| {
        let role = read(|column| column.role);
        let unitless = ["id", "cost", "label", "unit", "ignore", "alloy", "value", "element", "ingots", "pigs"];
        let subject = role.trim_end_matches(" min").trim_end_matches(" max");
        (!unitless.contains(&subject) && subject != "min or").then(|| subject == "weight")
    });
    let units = move || {
        let own = column.get().and_then(|column| column.unit);
        let option = |unit: Option<Unit>| {
            view! { <option value=unit.map_or("", Unit::symbol) prop:selected=unit == own>{unit.map_or("no unit", Unit::symbol)}</option> }
        };
        [None].into_iter().chain(units_of(weighs.get() == Some(true)).into_iter().map(Some)).map(option).collect_view()
    };
    let set_unit = move |event| {
        let symbol = event_target_value(&event);
        let unit = units_of(weighs.get_untracked() == Some(true)).into_iter().find(|unit| unit.symbol() == symbol);
        review.choose(&|own| own.column(&key.read_value()).unit = unit);
    };
    view! {
        <th scope="col" class:ignored=move || read(|column| column.role) == "ignore">
            {move || read(|column| column.place)}
            <select aria-label=move || format!("Role of {}", title())
                on:change=move |event| set_role(event_target_value(&event))>{roles}</select>
            <select aria-label=move || format!("Unit of {}", title()) hidden=move || weighs.get().is_none()
                on:change=set_unit>{units}</select>
            <input aria-label=move || format!("Name for {}", title()) hidden=move || !naming.get()
                placeholder=if review.subject == Subject::Inventory { "Si" } else { "Si max" }
                on:change=move |event| set_role(event_target_value(&event).trim().to_owned()) />
        </th>
    }
}

fn row(row: &PreviewRow) -> impl IntoView + use<> {
    let (class, word) = match row.kind {
        RowKind::Heading => ("heading", "heading"),
        RowKind::Read => ("", ""),
        RowKind::Skipped => ("skipped", "skipped"),
    };
    let cell = |(text, fault): &(String, Option<String>)| {
        view! { <td class:fault=fault.is_some() title=fault.clone()>{text.clone()}</td> }
    };
    view! {
        <tr class=class>
            <th scope="row" class:fault=row.fault.is_some() title=row.fault.clone()>
                {format!("{} {word}", row.place)}
            </th>
            {row.cells.iter().map(cell).collect_view()}
        </tr>
    }
}
