//! What goes on paper: charge tickets and the record of a heat. It is shown in place of the app, so that it alone prints.

mod columns;
mod preview;
mod ticket;

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use self::preview::Preview;
use super::history;
use crate::{locale, state::use_app};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paper {
    /// Of one ingot, or of all.
    Tickets(Option<u32>),
    Record(u32),
}

#[derive(Clone, Copy)]
struct Shown(RwSignal<Option<Paper>>);

pub fn provide_tickets() {
    provide_context(Shown(RwSignal::new(None)));
}

pub fn use_paper() -> RwSignal<Option<Paper>> {
    expect_context::<Shown>().0
}

/// Opens the tickets of all the sound ingots, or of one.
#[component]
pub fn PrintTickets(#[prop(optional)] only: Option<u32>) -> impl IntoView {
    let (app, paper) = (use_app(), use_paper());
    let none = move || {
        app.planning.running()
            || !app.bench.read().charges().any(|planned| only.is_none_or(|only| only == planned.number))
    };
    view! {
        <button disabled=none on:click=move |_| paper.set(Some(Paper::Tickets(only)))>
            {if only.is_some() { "Print ticket" } else { "Print tickets" }}
        </button>
    }
}

#[component]
pub fn TicketPreview() -> impl IntoView {
    let (app, paper) = (use_app(), use_paper());
    Effect::new(move |_| {
        app.screen.track();
        paper.set(None);
    });
    move || {
        locale::track();
        let content = match paper.get()? {
            Paper::Tickets(only) => view! { <Preview only /> }.into_any(),
            Paper::Record(number) => view! { <RecordPreview number /> }.into_any(),
        };
        let close = move |event: ev::KeyboardEvent| {
            if event.key() == "Escape" {
                paper.set(None);
            }
        };
        Some(view! { <main class="tickets" node_ref=keep_focus() tabindex="-1" on:keydown=close>{content}</main> })
    }
}

#[component]
fn RecordPreview(number: u32) -> impl IntoView {
    let (app, paper) = (use_app(), use_paper());
    view! {
        <div class="bar tickets-bar">
            <h1 class="grow">{format!("Record of ingot {number}")}</h1>
            <button on:click=move |_| paper.set(None)>"Close"</button>
            <button class="primary" on:click=move |_| drop(window().print())>"Print"</button>
        </div>
        {move || app.bench.read().melt_numbered(number).map(|melt| history::record_page(melt))}
    }
}

/// Takes the keyboard's place, and gives it back on closing.
fn keep_focus() -> NodeRef<html::Main> {
    let (panel, opener) = (NodeRef::<html::Main>::new(), StoredValue::new_local(document().active_element()));
    Effect::new(move |_| panel.get().map(|panel| panel.focus()));
    on_cleanup(move || {
        if let Some(opener) = opener.try_get_value().flatten() {
            request_animation_frame(move || drop(opener.unchecked_into::<HtmlElement>().focus()));
        }
    });
    panel
}
