use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::{Icon, icon};

/// A modal dialog, open for as long as it is mounted. Escape and the close button call `on_close`.
#[component]
pub fn Dialog(
    #[prop(into)] title: String,
    #[prop(into)] on_close: Callback<()>,
    /// For a grid that needs most of the window.
    #[prop(optional)]
    wide: bool,
    children: Children,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move |_| dialog.get().map(|dialog| dialog.show_modal()));
    let opener = StoredValue::new_local(document().active_element());
    on_cleanup(move || {
        // The page behind is inert until the dialog has gone.
        if let Some(opener) = opener.try_get_value().flatten() {
            request_animation_frame(move || drop(opener.unchecked_into::<HtmlElement>().focus()));
        }
    });
    let cancel = move |event: ev::Event| {
        event.prevent_default();
        on_close.run(());
    };
    view! {
        <dialog node_ref=dialog class:wide=wide aria-label=title.clone() on:cancel=cancel>
            <h2>{title.clone()}</h2>
            <div class="dialog-body">{children()}</div>
            <button class="icon close" aria-label="Close" on:click=move |_| on_close.run(())>
                {icon(Icon::Close)}
            </button>
        </dialog>
    }
}
