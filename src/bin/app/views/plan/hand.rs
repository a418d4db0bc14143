//! The pig in hand, and what comes of putting it down.

use ingot_blend::{
    model::PigIndex,
    report::Gauge,
    workbench::{Edit, Place, Workbench},
};
use leptos::prelude::*;

use super::keys;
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
        if self.over.get_untracked() != target {
            self.over.set(target);
        }
    }

    /// Swaps a pig with the one in hand, if the two are in different places. Else it is picked up, or put down again.
    pub fn choose(self, pig: PigIndex) {
        let apart = |held| self.app.bench.with_untracked(|bench| home(bench, held) != home(bench, pig));
        match self.pig.get_untracked() {
            Some(held) if held == pig => self.put_down(),
            Some(held) if apart(held) => self.place(Target::Pig(pig)),
            _ => self.pig.set(Some(pig)),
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
        let place = |pig| Place { pig, ingot: home(&bench, pig) };
        let (to, edit) = match target {
            Target::Pig(other) => (home(&bench, other), Edit::Swap(place(pig), place(other))),
            Target::Ingot(number) => (Some(number), Edit::Move(place(pig), Some(number))),
            Target::Idle => (None, Edit::Move(place(pig), None)),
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
    bench.ingots().iter().find(|planned| planned.ingot.charge.pigs.contains(&pig)).map(|planned| planned.number)
}

fn consequence(after: &Workbench, touched: impl Iterator<Item = u32>) -> Consequence {
    let (mut sound, mut sentences) = (true, Vec::new());
    for number in touched {
        let Some(planned) = after.ingot(number) else {
            sentences.push(format!("Ingot {number}: no pig left."));
            continue;
        };
        let closest =
            after.problem().ok().map(|problem| Gauge::closest(problem, planned.ingot.alloy, &planned.ingot.charge));
        let breach = closest.filter(|gauge| gauge.broken).map(|gauge| gauge.sentence());
        let fault = breach.or_else(|| after.describe_fault(planned));
        sound &= fault.is_none();
        sentences.push(format!("Ingot {number}: {}.", fault.as_deref().unwrap_or("inside its limits")));
    }
    Consequence { sound, text: sentences.join(" ") }
}
