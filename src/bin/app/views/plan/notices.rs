//! What the floor must know: how the plan has changed, which tickets are void, and where a melted pig went.

use ingot_blend::{
    report::{count, ingot_numbers},
    workbench::{Edit, PlanChange},
};
use leptos::prelude::*;

use super::Desk;
use crate::{
    locale,
    route::Screen,
    state::use_app,
    views::history::use_history_search,
    widgets::{Icon, icon},
};

#[component]
pub(super) fn WhatChanged(desk: Desk) -> impl IntoView {
    move || {
        let text = change_text(desk.change.get()?.as_ref());
        Some(view! { <p class="banner change">{icon(Icon::Info)} <span>{text}</span></p> })
    }
}

fn change_text(PlanChange { kept, gone, new }: &PlanChange) -> String {
    if gone.is_empty() && new.is_empty() {
        return "Nothing changed: every ingot is as it was.".into();
    }
    let part =
        |what: &str, numbers: &[u32]| (!numbers.is_empty()).then(|| format!(" {what}: {}.", ingot_numbers(numbers)));
    let parts = [part("Dropped", gone), part("New", new)];
    format!("Kept {} unchanged.{}", count(*kept, "ingot"), parts.into_iter().flatten().collect::<String>())
}

#[component]
pub fn VoidTickets() -> impl IntoView {
    let app = use_app();
    let void = Memo::new(move |_| app.bench.read().void_tickets());
    move || {
        let numbers = Some(void.get()).filter(|numbers| !numbers.is_empty())?;
        let text = match numbers.len() {
            1 => format!(
                "The ticket of {} is void: the plan no longer matches it. Take it back from the floor.",
                ingot_numbers(&numbers)
            ),
            _ => format!(
                "The tickets of {} are void: the plan no longer matches them. Take them back from the floor.",
                ingot_numbers(&numbers)
            ),
        };
        Some(view! {
            <p class="banner error">
                {icon(Icon::Warning)}
                <span class="grow">{text}</span>
                <button on:click=move |_| _ = app.edit(Edit::Withdraw(numbers.clone()))>"Taken back"</button>
            </p>
        })
    }
}

#[component]
pub(super) fn MeltedPigs(desk: Desk) -> impl IntoView {
    let history_search = use_history_search();
    move || {
        let (search, bench) = (desk.search.get(), desk.app.bench.read());
        let melts = if search.is_empty() { &[][..] } else { bench.history() };
        let pigs = || melts.iter().rev().flat_map(|melt| melt.all_pigs().map(move |pig| (melt, pig)));
        let exact = pigs().find(|(_, pig)| pig.id.to_lowercase() == search);
        let (melt, pig) = exact.or_else(|| pigs().find(|(_, pig)| pig.id.to_lowercase().contains(&search)))?;
        let (id, what) = (pig.id.clone(), if pig.pieces.is_some() { "Pieces of lot" } else { "Pig" });
        let text = format!("{what} {id} went into ingot {}, melted on {}. ", melt.number, locale::date(melt.date));
        let link = view! { <a href=Screen::History.href() on:click=move |_| history_search.set(id.clone())>"See its melt"</a> };
        Some(view! { <p class="banner">{icon(Icon::Info)} <span>{text} {link}</span></p> })
    }
}
