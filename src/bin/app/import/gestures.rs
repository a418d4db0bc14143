//! Files may be dropped, and a range pasted, anywhere on the page.

use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Element, Event};

use super::{Imports, Intent, Source};

/// The files that a drag carries. A pig dragged within the plan carries none.
fn carried(event: &Event) -> Option<DataTransfer> {
    event.dyn_ref::<DragEvent>()?.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))
}

fn pasted(event: &Event) -> Option<Vec<Source>> {
    let target: Element = event.target()?.dyn_into().ok()?;
    if matches!(target.closest("input:not([type=file]), textarea, dialog"), Ok(Some(_))) {
        return None;
    }
    // A spreadsheet puts a picture of the range beside its text.
    let data = event.dyn_ref::<ClipboardEvent>()?.clipboard_data()?;
    let text = data.get_data("text/plain").unwrap_or_default();
    let is_range = text.trim().contains(['\n', '\r', '\t']);
    Some(if is_range { vec![Source::of_text("Pasted range", &(text + "\n"))?] } else { Source::all(data.files()) })
}

#[component]
pub fn DropAndPaste() -> impl IntoView {
    let imports: Imports = expect_context();
    let over = RwSignal::new(false);
    let listen = |name, act: Box<dyn Fn(&Event)>| {
        EventListener::new_with_options(&window(), name, EventListenerOptions::enable_prevent_default(), act).forget();
    };
    let hover = move |event: &Event| {
        if carried(event).is_some() {
            event.prevent_default();
            over.maybe_update(|over| !std::mem::replace(over, true));
        }
    };
    let leave = move |event: &Event| {
        if event.unchecked_ref::<DragEvent>().related_target().is_none() {
            over.set(false);
        }
    };
    let drop = move |event: &Event| {
        over.set(false);
        if let Some(data) = carried(event) {
            event.prevent_default();
            imports.start(Source::all(data.files()), Intent::Unsaid);
        }
    };
    listen("dragover", Box::new(hover));
    listen("dragleave", Box::new(leave));
    listen("drop", Box::new(drop));
    listen("paste", Box::new(move |event| imports.start(pasted(event).unwrap_or_default(), Intent::Unsaid)));
    view! { <p class="import-drop" hidden=move || !over.get()>"Drop the stock, the alloys or the materials"</p> }
}
