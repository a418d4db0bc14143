//! The user's choices for files with certain headings. Storage may be shut or full, and then they are asked again.

use std::fmt::Write;

use ingot_blend::import::{Choices, Subject};
use leptos::prelude::window;

/// The number goes up with any change to [`Choices`], whose binary form is what is stored.
const PREFIX: &str = "ingot-blend/import-choices/1";

fn slot(subject: Subject, signature: &str) -> Option<(web_sys::Storage, String)> {
    let table = if subject == Subject::Inventory { "inventory" } else { subject.name() };
    let storage = window().local_storage().ok().flatten().filter(|_| !signature.is_empty())?;
    Some((storage, format!("{PREFIX}/{table}/{signature}")))
}

pub fn recall(subject: Subject, signature: &str) -> Option<Choices> {
    let (storage, key) = slot(subject, signature)?;
    let hex = storage.get_item(&key).ok()??;
    let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
    postcard::from_bytes(&bytes.collect::<Option<Vec<u8>>>()?).ok()
}

pub fn keep(subject: Subject, signature: &str, choices: &Choices) -> Option<()> {
    let (storage, key) = slot(subject, signature)?;
    let mut hex = String::new();
    postcard::to_allocvec(choices).ok()?.iter().try_for_each(|byte| write!(hex, "{byte:02x}")).ok()?;
    storage.set_item(&key, &hex).ok()
}
