//! The ingots that have been melted, and what they teach about the furnace.

mod learning;
mod melts;
mod record;

use leptos::prelude::*;

pub use self::record::record_page;
use self::{learning::Learning, melts::Melts};
use crate::{route::Screen, state::use_app, widgets::Empty};

/// Outlives the screen, so that another can lead here with a pig's id.
#[derive(Clone, Copy)]
struct Search(RwSignal<String>);

pub fn provide_history_search() {
    provide_context(Search(RwSignal::default()));
}

pub fn use_history_search() -> RwSignal<String> {
    expect_context::<Search>().0
}

#[component]
pub fn HistoryScreen() -> impl IntoView {
    let (app, search, learning) = (use_app(), use_history_search(), RwSignal::new(false));
    on_cleanup(move || search.set(String::new()));
    let any = Memo::new(move |_| !app.bench.read().history().is_empty());
    // Someone who records no samples never meets this.
    let can_learn = Memo::new(move |_| app.bench.read().history().iter().any(|melt| melt.can_teach()));
    let content = move || match (any.get(), learning.get() && can_learn.get()) {
        (true, false) => view! { <Melts /> }.into_any(),
        (true, true) => view! { <Learning /> }.into_any(),
        (false, _) => view! {
            <Empty title="Nothing has been melted yet">
                "Mark an ingot as melted on the " <a href=Screen::Plan.href()>"Plan screen"</a>
                ". Its pigs leave the stock, and it is recorded here with its chemistry."
            </Empty>
        }
        .into_any(),
    };
    let segment = move |title: &'static str, learns: bool| {
        let pressed = move || (learning.get() == learns).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| learning.set(learns)>{title}</button> }
    };
    view! {
        <section class="screen history" class:flowing=learning aria-label="History">
            <Show when=move || can_learn.get()>
                <div class="segments">{segment("Melts", false)} {segment("Measured against computed", true)}</div>
            </Show>
            {content}
        </section>
    }
}
