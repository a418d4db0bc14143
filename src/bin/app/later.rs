//! The parts of the page that a first plan does not need. A release build moves the code that only [`draw`] reaches
//! into a second file, which is downloaded when one of them is first shown (web/build/split.ts).

use futures::FutureExt;
use leptos::{prelude::*, task::spawn_local, wasm_split::SplitLoaderError};

use crate::{state::use_app, views, widgets::Menu};

const MISSING: &str = "A part of the app is missing or could not be loaded. Check the connection and reload the page. \
    If that does not help, ask whoever installed Ingot Blend to copy its whole folder again.";

thread_local! {
    static LOADED: ArcRwSignal<bool> = ArcRwSignal::new(false);
}

#[derive(Clone, Copy)]
pub enum Part {
    Stock,
    Alloys,
    Bedsheet,
    Compare,
    Insights,
    History,
    Inspector(views::plan::Desk),
    Mend(views::plan::Desk),
    Options,
    Exports,
    /// Draws nothing: it answers the page that holds the app in a frame.
    Host,
    ImportPreview,
    UnitQuestions,
    Tickets(views::tickets::Wanted),
    /// With the signal that closes it.
    DrawStock(RwSignal<bool>),
}

fn draw(part: Part) -> AnyView {
    match part {
        Part::Stock => view! { <views::stock::StockScreen /> }.into_any(),
        Part::Alloys => view! { <views::alloys::AlloysScreen /> }.into_any(),
        Part::Bedsheet => view! { <views::bedsheet::BedsheetScreen /> }.into_any(),
        Part::Compare => view! { <views::compare::CompareScreen /> }.into_any(),
        Part::Insights => view! { <views::insights::InsightsScreen /> }.into_any(),
        Part::History => view! { <views::history::HistoryScreen /> }.into_any(),
        Part::Inspector(desk) => view! { <views::plan::Inspector desk /> }.into_any(),
        Part::Mend(desk) => view! { <views::plan::MendDialog desk /> }.into_any(),
        Part::Options => view! { <crate::header::OptionsForm /> }.into_any(),
        Part::Exports => view! { <crate::export::Exports /> }.into_any(),
        Part::Host => view! { <crate::embed::ServeHost /> }.into_any(),
        Part::ImportPreview => view! { <crate::import::ImportDialog /> }.into_any(),
        Part::UnitQuestions => view! { <crate::import::UnitQuestions /> }.into_any(),
        Part::Tickets(which) => view! { <views::tickets::Preview which /> }.into_any(),
        Part::DrawStock(open) => views::sample::dialog(open),
    }
}

/// Shows a part as soon as its code is here.
pub fn later(part: Part) -> AnyView {
    let loaded = LOADED.with(Clone::clone);
    if !loaded.get_untracked() {
        let (app, loaded) = (use_app(), loaded.clone());
        spawn_local(async move {
            match load().await {
                Ok(()) => loaded.maybe_update(|loaded| !std::mem::replace(loaded, true)),
                Err(_) => app.fail(MISSING),
            }
        });
    }
    (move || loaded.get().then(|| untrack(|| load_and_draw(part).now_or_never()?.ok()))).into_any()
}

/// A menu whose form is a part, drawn when it is first unfolded.
pub fn later_menu(label: Signal<String>, part: Part) -> impl IntoView {
    let wanted = RwSignal::new(false);
    let want = move |_| wanted.maybe_update(|wanted| !std::mem::replace(wanted, true));
    view! { <Menu label form=true on:click=want>{move || wanted.get().then(|| later(part))}</Menu> }
}

#[cfg(not(debug_assertions))]
#[leptos::wasm_split::wasm_split(later, wasm_split_path = leptos::wasm_split, preload(load), fallible)]
fn load_and_draw(part: Part) -> Result<AnyView, SplitLoaderError> {
    Ok(draw(part))
}

// A debug build is not split, which keeps it quick.
#[cfg(debug_assertions)]
async fn load() -> Result<(), SplitLoaderError> {
    Ok(())
}

#[cfg(debug_assertions)]
async fn load_and_draw(part: Part) -> Result<AnyView, SplitLoaderError> {
    Ok(draw(part))
}
