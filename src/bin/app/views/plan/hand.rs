//! Moving pigs. A drag, two clicks, two taps and Enter twice are all the same: pick a pig up, then choose a target.

use ingot_blend::{
    io::report::Gauge,
    model::PigIndex,
    workbench::{Edit, Move, Workbench},
};
use leptos::{ev, prelude::*};

use super::{Desk, keys};
use crate::state::{App, today};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// Swaps the two.
    Pig(PigIndex),
    Ingot(u32),
    Idle,
}

#[derive(Clone, Copy)]
pub struct Hand {
    app: App,
    pub pig: RwSignal<Option<PigIndex>>,
    /// Under the pointer, or in focus.
    over: RwSignal<Option<Target>>,
}

/// What a move does to the ingots that it touches.
#[derive(Clone, PartialEq)]
pub struct Consequence {
    pub sound: bool,
    pub text: String,
}

impl Hand {
    pub fn new(app: App) -> Self {
        Self { app, pig: RwSignal::new(None), over: RwSignal::new(None) }
    }

    pub fn put_down(self) {
        self.pig.set(None);
        self.over.set(None);
    }

    pub fn is_over(self, target: Target) -> bool {
        self.over.get() == Some(target)
    }

    pub fn hover(self, target: Option<Target>) {
        if self.pig.get_untracked().is_some() && self.over.get_untracked() != target {
            self.over.set(target);
        }
    }

    pub fn drag_over(self, target: Target, event: &ev::DragEvent) {
        if self.pig.get_untracked().is_some() {
            event.prevent_default();
            event.stop_propagation();
            self.hover(Some(target));
        }
    }

    pub fn drop_on(self, target: Target, event: &ev::DragEvent) {
        if self.pig.get_untracked().is_some() {
            event.prevent_default();
            event.stop_propagation();
            self.place(target);
        }
    }

    pub fn place(self, target: Target) {
        let (pig, planned) = (self.pig.get_untracked(), untrack(|| self.weigh_up(target)));
        self.put_down();
        if let Some((edit, consequence)) = planned
            && self.app.edit(edit)
        {
            self.app.tell(consequence.text);
            request_animation_frame(move || _ = pig.and_then(keys::follow));
        }
    }

    /// What would come of putting the pig down where it is now.
    pub fn preview(self) -> Option<Consequence> {
        self.weigh_up(self.over.get()?).map(|(_, consequence)| consequence)
    }

    /// None where nothing would change.
    fn weigh_up(self, target: Target) -> Option<(Edit, Consequence)> {
        let (pig, bench) = (self.pig.get()?, self.app.bench.read());
        let (to, edit) = match target {
            Target::Pig(other) => (home(&bench, other), Edit::Swap(pig, other)),
            Target::Ingot(number) => (Some(number), Edit::Move(Move { pig, to: Some(number) })),
            Target::Idle => (None, Edit::Move(Move { pig, to: None })),
        };
        let from = home(&bench, pig);
        if from == to {
            return None;
        }
        let consequence = match bench.edited(edit.clone(), today()) {
            Ok(after) => consequence(&after, from.into_iter().chain(to)),
            Err(refusal) => Consequence { sound: false, text: refusal.to_string() },
        };
        Some((edit, consequence))
    }
}

/// The number of a pig's ingot.
pub fn home(bench: &Workbench, pig: PigIndex) -> Option<u32> {
    bench.ingots().iter().find(|planned| planned.ingot.pigs.contains(&pig)).map(|planned| planned.number)
}

fn consequence(after: &Workbench, touched: impl Iterator<Item = u32>) -> Consequence {
    let (mut sound, mut sentences) = (true, Vec::new());
    for number in touched {
        let Some(planned) = after.ingot(number) else {
            sentences.push(format!("Ingot {number}: no pig left."));
            continue;
        };
        let closest =
            after.problem().ok().map(|problem| Gauge::closest(problem, planned.ingot.alloy, &planned.ingot.pigs));
        let breach = closest.filter(|gauge| gauge.broken).map(|gauge| gauge.sentence());
        let fault = breach.or_else(|| after.describe_fault(planned));
        sound &= fault.is_none();
        sentences.push(format!("Ingot {number}: {}.", fault.as_deref().unwrap_or("inside its limits")));
    }
    Consequence { sound, text: sentences.join(" ") }
}

/// A pig that can be picked up, or swapped with the one in hand.
pub(super) fn chip(desk: Desk, pig: PigIndex, id: &str) -> impl IntoView + use<> {
    let (hand, target, folded) = (desk.hand, Target::Pig(pig), id.to_lowercase());
    let choose = move |_| match hand.pig.get_untracked() {
        Some(held) if held == pig => hand.put_down(),
        Some(held) if hand.app.bench.with_untracked(|bench| home(bench, held) != home(bench, pig)) => {
            hand.place(target)
        }
        _ => hand.pig.set(Some(pig)),
    };
    let set_aside = move |event: ev::KeyboardEvent| {
        if event.key() == "Delete" {
            hand.pig.set(Some(pig));
            hand.place(Target::Idle);
        }
    };
    let lift = move |event: ev::DragEvent| {
        // Firefox starts no drag that carries nothing.
        event.data_transfer().map(|data| data.set_data("application/x-pig", "pig"));
        hand.pig.set(Some(pig));
    };
    view! {
        <button
            class="chip"
            class:found=move || desk.search.with(|search| !search.is_empty() && folded.contains(search))
            class:target=move || hand.is_over(target)
            data-pig=pig.0
            draggable="true"
            disabled=desk.running
            aria-pressed=move || if hand.pig.get() == Some(pig) { "true" } else { "false" }
            on:click=choose
            on:keydown=set_aside
            on:dragstart=lift
            on:dragend=move |_| hand.put_down()
            on:dragover=move |event| hand.drag_over(target, &event)
            on:drop=move |event| hand.drop_on(target, &event)
            on:mouseenter=move |_| hand.hover(Some(target))
            on:focus=move |_| hand.hover(Some(target))
            on:mouseleave=move |_| hand.hover(None)
        >
            {id.to_owned()}
        </button>
    }
}

/// Takes the pig in hand. The style sheet shows it only while there is one.
pub(super) fn move_button(hand: Hand, target: Target, text: &'static str, label: Option<String>) -> impl IntoView {
    view! {
        <button
            class="when-carrying"
            aria-label=label
            on:click=move |_| hand.place(target)
            on:mouseenter=move |_| hand.hover(Some(target))
            on:focus=move |_| hand.hover(Some(target))
            on:mouseleave=move |_| hand.hover(None)
        >
            {text}
        </button>
    }
}
