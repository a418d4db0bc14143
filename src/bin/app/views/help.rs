//! The planner's guide, which the build takes from docs/guide.md. It is part of the page, so it needs no network.

use leptos::prelude::*;

use crate::{platform, widgets::Dialog};

const GUIDE: &str = include_str!(concat!(env!("OUT_DIR"), "/guide.html"));

#[component]
pub fn Help() -> impl IntoView {
    let open = RwSignal::new(false);
    let guide = move || {
        view! {
            <Dialog title="A planner’s guide" wide=true on_close=move |()| open.set(false)>
                <article class="guide" tabindex="0" aria-label="The guide" inner_html=GUIDE></article>
                <p class="licences">
                    <a href=platform::licences_address() download="licences.txt">"Licences of the libraries in this app"</a>
                </p>
            </Dialog>
        }
    };
    view! {
        <button class="quiet" on:click=move |_| open.set(true)>"Help"</button>
        {move || open.get().then(guide)}
    }
}
