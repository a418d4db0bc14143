//! The marks that exports put on text so that it reads back as it was, and that the reader takes off.

use std::{borrow::Cow, collections::BTreeSet};

use super::{Heading, Meaning, Stated, is_figure, is_near_figure, money, summary};
use crate::import::Unit;

/// So many of a column's cells show what it holds.
pub const CELLS_SAMPLED: usize = 2000;

fn would_run(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. The reader takes it off.
pub fn guard(text: &str) -> Cow<'_, str> {
    if would_run(text) { format!("'{text}").into() } else { text.into() }
}

pub fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| would_run(rest)).unwrap_or(text)
}

/// An apostrophe also keeps a pig named `Total` from being skipped as one.
pub fn guard_id(id: &str) -> Cow<'_, str> {
    if !would_run(id) && summary(id.trim_start_matches('\'')).is_some() { format!("'{id}").into() } else { id.into() }
}

pub fn unguard_id(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| summary(rest.trim_start_matches('\'')).is_some())
        .unwrap_or_else(|| unguard(text))
}

/// The name, marked `(label)` if its column would otherwise be read as something else.
pub fn label_heading<'a>(name: &str, cells: impl Iterator<Item = &'a str>) -> String {
    // The reader judges a column by its first cells.
    let cells: BTreeSet<&str> = cells.filter(|cell| !cell.is_empty()).take(CELLS_SAMPLED).collect();
    let mut cells = cells.iter();
    let heading = Heading::parse(name);
    let is_plain = match heading.meaning {
        _ if heading.forced => false,
        _ if cells.clone().any(|cell| Stated::parse(cell).or_else(|| money::basis(cell)).is_some()) => false,
        Meaning::Label | Meaning::Id(_) => true,
        Meaning::Alloy | Meaning::Other if heading.unit.is_none() => {
            !cells.any(|cell| is_figure(cell) || is_near_figure(cell) || super::Entry::parse(cell, None).is_ok())
        }
        _ => false,
    };
    if is_plain { name.to_owned() } else { format!("{name} (label)") }
}

/// The name and the unit, marked `(constituent)` if the column would otherwise be read as something else.
/// `has_fraction` when some reading is no whole number, as no serial number is.
pub fn constituent_heading(name: &str, unit: Option<Unit>, has_fraction: bool) -> String {
    let text = unit.map_or_else(|| name.to_owned(), |unit| format!("{name} ({})", unit.symbol()));
    let heading = Heading::parse(&text);
    let is_plain = match heading.meaning {
        Meaning::Element(_) | Meaning::Assay => true,
        Meaning::Other => has_fraction || unit.is_some(),
        _ => false,
    };
    let is_same = heading.name == name && heading.unit.and_then(Stated::known) == unit;
    if is_plain && is_same { text } else { format!("{text} (constituent)") }
}
