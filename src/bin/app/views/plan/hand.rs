//! The pig in hand, and what comes of putting it down.

use std::{
    collections::{BTreeMap, VecDeque},
    time::Duration,
};

use ingot_blend::workbench::{Edit, Place, Workbench};
use leptos::prelude::*;

use super::keys;
use crate::state::{App, today};

/// Swaps are tried for so long at a time, and input is taken in between.
const MILLISECONDS_FOR_SWAPS: f64 = 15.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// Swaps the two.
    Pig(Place),
    Ingot(u32),
    Idle,
}

#[derive(Clone, Copy)]
pub struct Hand {
    app: App,
    pub pig: RwSignal<Option<Place>>,
    /// Under the pointer, or in focus.
    over: RwSignal<Option<Target>>,
    /// Whether a swap of the first pig with the second works. Only the pigs that are drawn get tried.
    swaps: RwSignal<BTreeMap<[Place; 2], bool>>,
    untried: StoredValue<VecDeque<[Place; 2]>>,
}

/// What a move does to the ingots that it touches.
#[derive(Clone, PartialEq)]
pub struct Consequence {
    pub sound: bool,
    pub text: String,
}

impl Hand {
    pub fn new(app: App) -> Self {
        let (pig, over) = (RwSignal::new(None), RwSignal::new(None));
        Self { app, pig, over, swaps: RwSignal::default(), untried: StoredValue::default() }
    }

    pub fn put_down(self) {
        self.pig.set(None);
        self.over.set(None);
        self.untried.write_value().clear();
        self.swaps.write_untracked().clear();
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
    pub fn choose(self, pig: Place) {
        match self.pig.get_untracked() {
            Some(held) if held == pig => self.put_down(),
            Some(held) if held.ingot != pig.ingot => self.place(Target::Pig(pig)),
            _ => self.pig.set(Some(pig)),
        }
    }

    pub fn place(self, target: Target) {
        let (held, planned) = (self.pig.get_untracked(), untrack(|| self.weigh_up(target)));
        self.put_down();
        if let Some((held, (edit, consequence))) = held.zip(planned)
            && self.app.edit(edit)
        {
            self.app.tell(consequence.text);
            request_animation_frame(move || _ = keys::follow(Place { ingot: target.ingot(), ..held }));
        }
    }

    /// What would come of putting the pig down where it is now.
    pub fn preview(self) -> Option<Consequence> {
        self.weigh_up(self.over.get()?).map(|(_, consequence)| consequence)
    }

    /// Whether a swap with the pig in hand is known to keep every limit. Asking puts it in line to be tried.
    pub fn swap_works(self, other: Place) -> bool {
        let Some(held) = self.pig.get().filter(|held| held.ingot != other.ingot && held.pig != other.pig) else {
            return false;
        };
        let known = self.swaps.read().get(&[held, other]).copied();
        let mut untried = self.untried.write_value();
        if known.is_none() && !untried.contains(&[held, other]) {
            if untried.is_empty() {
                set_timeout(move || _ = self.try_swaps(), Duration::ZERO);
            }
            untried.push_back([held, other]);
        }
        known == Some(true)
    }

    fn try_swaps(self) -> Option<()> {
        let (began, bench) = (js_sys::Date::now(), self.app.bench.get_untracked());
        let mut tried = Vec::new();
        while let Some([held, other]) = self.untried.try_write_value()?.pop_front() {
            tried.push(([held, other], bench.swap_works(held, other)));
            if js_sys::Date::now() - began > MILLISECONDS_FOR_SWAPS {
                set_timeout(move || _ = self.try_swaps(), Duration::ZERO);
                break;
            }
        }
        self.swaps.try_update(|swaps| swaps.extend(tried))
    }

    /// None where nothing would change.
    fn weigh_up(self, target: Target) -> Option<(Edit, Consequence)> {
        let (held, bench, to) = (self.pig.get()?, self.app.bench.read(), target.ingot());
        if held.ingot == to {
            return None;
        }
        let edit = if let Target::Pig(other) = target { Edit::Swap(held, other) } else { Edit::Move(held, to) };
        let consequence = match bench.edited(edit.clone(), today()) {
            Ok(after) => consequence(&after, held.ingot.into_iter().chain(to)),
            Err(refusal) => Consequence { sound: false, text: refusal.to_string() },
        };
        Some((edit, consequence))
    }
}

impl Target {
    fn ingot(self) -> Option<u32> {
        match self {
            Self::Pig(place) => place.ingot,
            Self::Ingot(number) => Some(number),
            Self::Idle => None,
        }
    }
}

fn consequence(after: &Workbench, touched: impl Iterator<Item = u32>) -> Consequence {
    let (mut sound, mut sentences) = (true, Vec::new());
    for number in touched {
        let Some(planned) = after.ingot(number) else {
            sentences.push(format!("Ingot {number}: no pig left."));
            continue;
        };
        let fault = super::faults(after, planned);
        let dosed = if planned.ingot.charge.doses.is_empty() { "" } else { ", dosed again" };
        sound &= fault.is_none();
        sentences.push(format!("Ingot {number}: {}.", fault.unwrap_or_else(|| format!("inside its limits{dosed}"))));
    }
    Consequence { sound, text: sentences.join(" ") }
}
