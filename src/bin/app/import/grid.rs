//! The cells, under each column's role and unit.

use ingot_blend::import::{PreviewColumn, PreviewRow, RowKind, Subject, Unit};
use leptos::prelude::*;

use super::{controls::units_of, dialog::Review};
use crate::messages::capitalised;

const PIG_ROLES: [&str; 12] = [
    "id",
    "weight",
    "constituent",
    "cost",
    "price by weight",
    "metal yield",
    "weight each",
    "pieces",
    "cost each",
    "label",
    "unit",
    "ignore",
];
const MATERIAL_ROLES: [&str; 9] =
    ["material", "price", "stock", "step", "metal yield", "constituent", "label", "unit", "ignore"];
/// The roles whose unit is a weight's, and those that have none. Any other is a share.
const WEIGHED: [&str; 6] = ["weight", "weight each", "price by weight", "price", "stock", "step"];
const UNITLESS: [&str; 16] = [
    "id",
    "cost",
    "cost each",
    "pieces",
    "metal yield",
    "label",
    "unit",
    "ignore",
    "alloy",
    "material",
    "value",
    "element",
    "ingots",
    "pigs",
    "min or",
    "",
];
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
            review.choose(&|choices| choices.column(&key.read_value()).role = Some(role.clone()));
        }
    };
    let roles = move || {
        let chosen = read(|column| column.role);
        let usual = match review.subject {
            Subject::Alloys => &ALLOY_ROLES[..],
            Subject::Materials => &MATERIAL_ROLES[..],
            _ => &PIG_ROLES[..],
        };
        let option = |role: &str| {
            let text = if role == NAMED {
                "Another name…".to_owned()
            } else if usual.contains(&role) {
                capitalised(role)
            } else {
                role.to_owned()
            };
            view! { <option value=role.to_owned() prop:selected=role == chosen>{text}</option> }
        };
        let first = (!usual.contains(&chosen.as_str())).then_some(chosen.as_str());
        first.into_iter().chain(usual.iter().copied()).chain([NAMED]).map(option).collect_view()
    };
    // Which kind of unit the column takes, if any.
    let weighs = Memo::new(move |_| {
        let role = read(|column| column.role);
        let subject = role.trim_end_matches(" min").trim_end_matches(" max");
        let is_percentage = subject.ends_with(" recovery") || subject.contains(':');
        (!UNITLESS.contains(&subject) && !is_percentage).then(|| WEIGHED.contains(&subject))
    });
    let units = move || {
        let chosen = column.get().and_then(|column| column.unit);
        let option = |unit: Option<Unit>| {
            view! { <option value=unit.map_or("", Unit::symbol) prop:selected=unit == chosen>{unit.map_or("no unit", Unit::symbol)}</option> }
        };
        [None].into_iter().chain(units_of(weighs.get() == Some(true)).into_iter().map(Some)).map(option).collect_view()
    };
    let set_unit = move |event| {
        let symbol = event_target_value(&event);
        let unit = units_of(weighs.get_untracked() == Some(true)).into_iter().find(|unit| unit.symbol() == symbol);
        review.choose(&|choices| choices.column(&key.read_value()).unit = unit);
    };
    view! {
        <th scope="col" class:ignored=move || read(|column| column.role) == "ignore">
            {move || read(|column| column.place)}
            <select aria-label=move || format!("Role of {}", title())
                on:change=move |event| set_role(event_target_value(&event))>{roles}</select>
            <select aria-label=move || format!("Unit of {}", title()) hidden=move || weighs.get().is_none()
                on:change=set_unit>{units}</select>
            <input aria-label=move || format!("Name for {}", title()) hidden=move || !naming.get()
                placeholder=if review.subject == Subject::Alloys { "Si max" } else { "Si" }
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
