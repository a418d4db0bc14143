//! The page's locale: the browser's, or the user's own choice. Every figure and date passes through here on its way to
//! the screen, and back from the keyboard.

mod setting;

use std::{cell::OnceCell, collections::BTreeSet};

use ingot_blend::{
    locale::{Locale, TwoReadings, bare},
    workbench::Date,
};
use leptos::prelude::*;

use self::setting::Choices;
pub use self::setting::LocaleFields;
use crate::state::App;

#[derive(Clone, Copy)]
struct Shared {
    choices: RwSignal<Choices>,
    locale: Memo<Locale>,
    /// The words of the user's names that would pass for figures or dates.
    names: Memo<BTreeSet<String>>,
}

thread_local! {
    /// Not a context, because figures are also written in tasks and handlers that have no owner.
    static SHARED: OnceCell<Shared> = const { OnceCell::new() };
}

fn shared() -> Shared {
    SHARED.with(|shared| *shared.get().expect("the page starts with `locale::start`"))
}

pub fn start(app: App) {
    let (browser, choices) = (setting::of_browser(), RwSignal::new(Choices::recall()));
    let names = Memo::new(move |_| {
        let (stock, materials, alloys) = (app.inventory.read(), app.materials.read(), app.alloys.read());
        let names = stock.pigs.iter().map(|pig| &pig.id).chain(alloys.iter().map(|alloy| &alloy.name));
        let names = names.chain(materials.list.iter().map(|material| &material.name));
        let words = names.flat_map(|name| name.split(' ')).map(bare);
        words
            .filter(|word| word.contains(['.', '-']) && !word.contains(char::is_alphabetic))
            .map(String::from)
            .collect()
    });
    let locale = Memo::new(move |_| choices.get().over(browser));
    SHARED.with(|shared| _ = shared.set(Shared { choices, locale, names }));
}

/// Only the frame of the page calls this. It draws the screen afresh, so nothing else need listen.
pub fn track() {
    // Read and not just tracked, or its first use would count as a change.
    let _ = shared().locale.get();
}

pub fn current() -> Locale {
    shared().locale.get_untracked()
}

/// Plain figures with no names among them: `2800.5`, `<0.001`, `950 to 1050 kg`.
pub fn figure(plain: impl AsRef<str>) -> String {
    current().figure(plain.as_ref())
}

/// A sentence of the library's, with its figures and dates.
pub fn sentence(plain: impl AsRef<str>) -> String {
    current().sentence(plain.as_ref(), &|word| shared().names.read_untracked().contains(word))
}

pub fn date(date: Date) -> String {
    current().date(date)
}

/// What was typed, in the plain form. `like` is a figure of the size expected.
pub fn plain(typed: &str, like: Option<f64>) -> Result<String, TwoReadings> {
    current().plain(typed, like)
}
