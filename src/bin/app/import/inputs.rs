//! The ways in that can be seen: file inputs and blank templates.

use ingot_blend::{
    export::{ALLOYS_TEMPLATE, INVENTORY_TEMPLATE, MATERIALS_TEMPLATE},
    import::Subject,
};
use leptos::{ev, html, prelude::*};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::HtmlInputElement;

use super::{Imports, Intent, Source, units::open_doubts};
use crate::files;

const KINDS: &str = ".csv,.tsv,.tab,.txt,.dat,.prn,.xlsx,.xlsm,.xls,.ods,.xml,.htm,.html,.mht,.mhtml,.json";

/// For a file input. The listener outlives the view, which may go while the browser's file dialog is still open.
fn file_input(imports: Imports, intent: Intent) -> NodeRef<html::Input> {
    let take = move |event: ev::Event| {
        let input: HtmlInputElement = event_target(&event);
        imports.start(Source::all(input.files()), intent);
        // So that the same file can be chosen again once it is mended.
        input.set_value("");
    };
    let input = NodeRef::<html::Input>::new();
    input.on_load(move |input| {
        input.set_onchange(Some(Closure::<dyn Fn(ev::Event)>::new(take).into_js_value().unchecked_ref()));
    });
    input
}

#[component]
pub fn ImportInputs() -> impl IntoView {
    let imports: Imports = expect_context();
    let has_doubts = move || !open_doubts(&imports.app.bench.read()).is_empty();
    view! {
        <div class="import-inputs">
            {input(imports, Subject::Inventory)}
            {input(imports, Subject::Alloys)}
            {input(imports, Subject::Materials)}
            <p class="muted">
                "Or drop files here, or paste a range from a spreadsheet. CSV, XLSX, XLS and ODS are read."
            </p>
            <button class="primary" hidden=move || !has_doubts() on:click=move |_| imports.asks_units.set(true)>
                "Settle the units…"
            </button>
        </div>
    }
}

fn input(imports: Imports, subject: Subject) -> impl IntoView {
    let (id, label, hint, name, template) = match subject {
        Subject::Inventory => ("inventory-file", "Inventory file", "One pig a row", "inventory", INVENTORY_TEMPLATE),
        Subject::Materials => {
            ("materials-file", "Materials file", "Optional: additions", "materials", MATERIALS_TEMPLATE)
        }
        _ => ("alloys-file", "Alloys file", "Each alloy’s limits", "alloys", ALLOYS_TEMPLATE),
    };
    let last = imports.last[subject as usize];
    let names = move || last.read().iter().map(|source| source.name.as_str()).collect::<Vec<_>>().join(", ");
    view! {
        <div class="import-input">
            <label for=id>{label}</label>
            <input id=id type="file" accept=KINDS multiple=subject == Subject::Inventory
                node_ref=file_input(imports, Intent::Replace(subject)) />
            <span class="muted grow">{move || if last.read().is_empty() { hint.to_owned() } else { names() }}</span>
            <button class="link" hidden=move || last.read().is_empty()
                on:click=move |_| imports.start(last.get_untracked(), Intent::Review(subject))>
                "Review" <span class="unseen">" the " {name}</span>
            </button>
            <button class="link" on:click=move |_| files::save_template(name, template)>
                "Template" <span class="unseen">" for the " {name}</span>
            </button>
        </div>
    }
}

/// Adds the pigs in some files to the stock.
#[component]
pub fn AddShipment() -> impl IntoView {
    let input = file_input(expect_context(), Intent::AddShipment);
    view! {
        <button on:click=move |_| input.get().iter().for_each(|input| input.click())>"Add a shipment…"</button>
        <input type="file" node_ref=input aria-label="Shipment file" accept=KINDS multiple hidden />
    }
}
