//! A drag, two clicks, two taps and Enter twice are all the same: pick a pig up, then choose a target.
//!
//! Elements only name their target in an attribute, and the screen listens once for all of them. Listeners on each pig
//! would cost more than everything else in a row.

use gloo_events::{EventListener, EventListenerOptions};
use ingot_blend::{model::PigIndex, workbench::Place};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element, Event, KeyboardEvent};

use super::{
    Desk,
    hand::{Hand, Target},
};
use crate::views::amounts;

const BUTTON: &str = "button[data-target]:enabled";
const AREA: &str = "[data-target]";

impl Target {
    /// For `data-target`.
    pub fn name(self) -> String {
        match self {
            Self::Pig(Place { pig, ingot }) => format!("pig {} {}", pig.0, ingot.unwrap_or(0)),
            Self::Ingot(number) => format!("ingot {number}"),
            Self::Idle => "idle".into(),
        }
    }

    fn under(event: &Event, selector: &str) -> Option<Self> {
        let element = event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()??;
        Some(match element.get_attribute("data-target")?.split(' ').collect::<Vec<_>>()[..] {
            ["pig", pig, ingot] => Self::Pig(Place {
                pig: PigIndex(pig.parse().ok()?),
                ingot: ingot.parse().ok().filter(|&number| number > 0),
            }),
            ["ingot", number] => Self::Ingot(number.parse().ok()?),
            _ => Self::Idle,
        })
    }
}

/// Listens until the screen is left.
pub fn listen(hand: Hand) {
    let kinds = ["click", "keydown", "mouseover", "focusin", "dragstart", "dragenter", "dragover", "drop", "dragend"];
    let options = EventListenerOptions::enable_prevent_default();
    let listener = |kind| {
        EventListener::new_with_options(&document(), kind, options, move |event| _ = untrack(|| respond(hand, event)))
    };
    StoredValue::new_local(kinds.map(listener));
}

fn respond(hand: Hand, event: &Event) -> Option<()> {
    let carrying = hand.pig.get().is_some();
    match (event.type_().as_str(), Target::under(event, BUTTON)) {
        ("click", Some(Target::Pig(pig))) => hand.choose(pig),
        ("click", Some(target)) => hand.place(target),
        ("keydown", Some(Target::Pig(pig))) if event.dyn_ref::<KeyboardEvent>()?.key() == "Delete" => {
            hand.pig.set(Some(pig));
            hand.place(Target::Idle);
        }
        ("mouseover" | "focusin", target) if carrying => hand.hover(target),
        ("dragstart", Some(Target::Pig(pig))) => {
            hand.pig.set(Some(pig));
            // Firefox starts no drag that carries nothing.
            event.dyn_ref::<DragEvent>()?.data_transfer()?.set_data("application/x-pig", "pig").ok()?;
        }
        ("dragenter" | "dragover", _) if carrying => {
            let target = Target::under(event, AREA);
            hand.hover(target);
            target.map(|_| event.prevent_default())?;
        }
        ("drop", _) if carrying => {
            event.prevent_default();
            hand.place(Target::under(event, AREA)?);
        }
        ("dragend", _) => hand.put_down(),
        _ => {}
    }
    Some(())
}

/// A pig, or so many pieces of a lot, that can be picked up or swapped with the one in hand.
pub fn chip(desk: Desk, place: Place, id: &str, pieces: Option<u32>) -> impl IntoView + use<> {
    let (hand, target, folded) = (desk.hand, Target::Pig(place), id.to_lowercase());
    let class = move || {
        let search = desk.search.read();
        let marks = [
            ("chip", true),
            (" target", hand.is_over(target)),
            (" found", !search.is_empty() && folded.contains(&*search)),
            (" works", hand.swap_works(place)),
        ];
        marks.into_iter().filter_map(|(class, applies)| applies.then_some(class)).collect::<String>()
    };
    let pressed = move || if hand.pig.get() == Some(place) { "true" } else { "false" };
    let works = move || hand.swap_works(place).then_some("This swap keeps every limit");
    view! {
        <button class=class data-target=target.name() draggable="true" aria-pressed=pressed title=works>
            {amounts::pig(id, pieces)}
        </button>
    }
}

/// Takes the pig in hand. The style sheet shows it only while there is one.
pub fn move_button(target: Target, text: &'static str, label: Option<String>) -> impl IntoView {
    view! { <button class="when-carrying" data-target=target.name() aria-label=label>{text}</button> }
}
