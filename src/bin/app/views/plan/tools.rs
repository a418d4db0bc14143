//! The line above the ingots. It keeps its height with a pig in hand, so that nothing moves under a drag.

use ingot_blend::workbench::Edit;
use leptos::prelude::*;

use super::{
    Desk,
    gestures::move_button,
    hand::{Target, home},
};
use crate::widgets::{Icon, icon};

#[component]
pub(super) fn Tools(desk: Desk) -> impl IntoView {
    let app = desk.app;
    let any_pinned = move || desk.plan.read().ingots.iter().any(|planned| planned.pinned);
    let pin_all = move |_| {
        let (plan, pinned) = (desk.plan.get_untracked(), !untrack(any_pinned));
        let chosen = plan.ingots.iter().filter(|planned| if pinned { planned.is_sound() } else { planned.pinned });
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
                    "To move or swap a pig, drag it, or choose it and then its new place. Arrow keys and Enter work too."
                </span>
                <button disabled=desk.running on:click=pin_all>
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
    let id = move || Some(app.inventory.read().pigs.get(hand.pig.get()?.get())?.id.clone());
    let ingot = Memo::new(move |_| home(&app.bench.read(), hand.pig.get()?));
    let held = move || hand.pig.get().is_some_and(|pig| app.bench.read().held().contains(&pig));
    let unavailable = move |_| {
        let Some(pig) = hand.pig.get_untracked() else { return };
        match ingot.get_untracked() {
            Some(number) => desk.mending.set(Some((number, Some(pig)))),
            None => _ = app.edit(Edit::Hold { pigs: vec![pig], held: !untrack(held) }),
        }
        hand.put_down();
    };
    let preview = move || match hand.preview() {
        Some(after) if after.sound => ("grow hint good", Some(icon(Icon::Check)), after.text),
        Some(after) => ("grow hint bad", Some(icon(Icon::Warning)), after.text),
        None => ("grow hint", None, "Choose a pig to swap it with, or an ingot to move it to.".to_owned()),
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
