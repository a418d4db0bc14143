//! The line above the ingots. It keeps its height with a pig in hand, so that nothing moves under a drag.

use ingot_blend::workbench::{Edit, PlannedIngot};
use leptos::prelude::*;

use super::{Desk, gestures::move_button, hand::Target};
use crate::widgets::{Icon, icon};

const AFRESH_MEANS: &str =
    "Plan changes as few ingots as it can. This starts from nothing, and keeps only the pinned ingots.";

#[component]
pub(super) fn Tools(desk: Desk) -> impl IntoView {
    let app = desk.app;
    // An ingot that is in the furnace stays pinned.
    let can_unpin = move |planned: &PlannedIngot| planned.pinned && app.bench.read().heat(planned.number).is_none();
    let any_pinned = move || desk.plan.read().ingots.iter().any(can_unpin);
    let is_idle = move || desk.running.get() || desk.plan.read().ingots.is_empty();
    let pin_all = move |_| {
        let (plan, pinned) = (desk.plan.get_untracked(), !untrack(any_pinned));
        let chosen = plan
            .ingots
            .iter()
            .filter(|planned| if pinned { planned.is_sound() } else { untrack(|| can_unpin(planned)) });
        app.edit(Edit::Pin { ingots: chosen.map(|planned| planned.number).collect(), pinned });
    };
    view! {
        <div class="plan-tools">
            <input
                type="search"
                aria-label="Find a pig or an alloy"
                placeholder="Find a pig or an alloy"
                on:input=move |event| desk.search.set(event_target_value(&event).trim().to_lowercase())
            />
            <div class="unless-carrying">
                <span class="muted grow hint">
                    "To move or swap a pig, drag it, or choose it and then its new place. Arrow keys work too."
                </span>
                <button title=AFRESH_MEANS disabled=is_idle on:click=move |_| app.plan_afresh()>"Plan afresh"</button>
                <button disabled=is_idle on:click=pin_all>
                    {move || if any_pinned() { "Unpin all" } else { "Pin all" }}
                </button>
                <crate::views::tickets::PrintTickets />
            </div>
            <PigInHand desk />
        </div>
    }
}

#[component]
fn PigInHand(desk: Desk) -> impl IntoView {
    let (app, hand) = (desk.app, desk.hand);
    let id = move || Some(app.inventory.read().pigs.get(hand.pig.get()?.pig.get())?.id.clone());
    let ingot = Memo::new(move |_| hand.pig.get()?.ingot);
    let held = move || hand.pig.get().is_some_and(|place| app.bench.read().is_held(place.pig));
    let unavailable = move |_| {
        let Some(pig) = hand.pig.get_untracked().map(|place| place.pig) else { return };
        match ingot.get_untracked() {
            Some(number) => desk.mending.set(Some((number, Some(pig)))),
            None => _ = app.edit(Edit::Hold { pigs: vec![pig], held: !untrack(held) }),
        }
        hand.put_down();
    };
    let preview = move || match hand.preview() {
        Some(after) if after.sound => ("grow hint good", Some(icon(Icon::Check)), after.text),
        Some(after) => ("grow hint bad", Some(icon(Icon::Warning)), after.text),
        None => (
            "grow hint",
            None,
            "Choose a pig to swap it with, or an ingot to move it to. A tick marks each swap that keeps every limit."
                .to_owned(),
        ),
    };
    view! {
        <div class="when-carrying in-hand">
            <strong>{id}</strong>
            {move || {
                let (class, sign, text) = preview();
                view! { <span class=class aria-live="polite">{sign} " " {text}</span> }
            }}
            <Show when=move || ingot.get().is_some()>{move_button(Target::Idle, "Make idle", None)}</Show>
            <button on:click=unavailable>{move || if held() { "Release" } else { "This pig is unavailable" }}</button>
            <button class="quiet" on:click=move |_| hand.put_down()>"Cancel"</button>
        </div>
    }
}
