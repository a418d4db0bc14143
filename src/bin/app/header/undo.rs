use leptos::{ev, prelude::*};
use web_sys::Element;

use crate::{
    state::use_app,
    widgets::{Icon, icon},
};

/// Where the keys belong to the text being typed, or the page behind is out of reach.
const KEEPS_ITS_KEYS: &str = "textarea, dialog, input:not([type=checkbox], [type=radio], [type=file], [type=range])";

#[component]
pub fn UndoButtons() -> impl IntoView {
    let app = use_app();
    window_event_listener(ev::keydown, move |event| {
        let elsewhere = || matches!(event_target::<Element>(&event).closest(KEEPS_ITS_KEYS), Ok(Some(_)));
        if !(event.ctrl_key() || event.meta_key()) || event.alt_key() || elsewhere() {
            return;
        }
        match (event.key().as_str(), event.shift_key()) {
            ("z" | "Z", false) => app.undo(),
            ("z" | "Z", true) | ("y" | "Y", false) => app.redo(),
            _ => return,
        }
        event.prevent_default();
    });
    let title = |verb, label: Option<String>, keys| label.map(|label| format!("{verb}: {label} ({keys})"));
    view! {
        <div>
            <button
                class="icon"
                aria-label="Undo"
                title=move || title("Undo", app.undo_label(), "Ctrl+Z")
                disabled=move || app.undo_label().is_none()
                on:click=move |_| app.undo()
            >
                {icon(Icon::Undo)}
            </button>
            <button
                class="icon"
                aria-label="Redo"
                title=move || title("Redo", app.redo_label(), "Ctrl+Y")
                disabled=move || app.redo_label().is_none()
                on:click=move |_| app.redo()
            >
                {icon(Icon::Redo)}
            </button>
        </div>
    }
}
