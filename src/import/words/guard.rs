//! The marks that exports put on text so that it reads back as it was, and that the reader takes off.

use std::{borrow::Cow, collections::BTreeSet};

use super::{Heading, Meaning, Stated, is_chemistry, is_figure, is_near_figure, is_total, money, summary};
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

/// Whether a row of this name may be skipped, where its figures are a summary's or it has no reading.
pub fn is_caption(name: &str) -> bool {
    let is_word = || name.len() > 2 && !name.contains(char::is_numeric) && Heading::parse(name).is_known();
    summary(name).is_some() || name.ends_with(':') || is_word()
}

/// An apostrophe also keeps such a row from being skipped. It is put there only where it `is_needed`.
pub fn guard_caption(name: &str, is_needed: bool) -> Cow<'_, str> {
    let is_guarded = (is_needed || name.starts_with('\'')) && !would_run(name);
    if is_guarded && is_caption(name.trim_start_matches('\'')) { format!("'{name}").into() } else { name.into() }
}

/// For the name of an alloy or a material.
pub fn guard_id(name: &str) -> Cow<'_, str> {
    guard_caption(name, is_total(name))
}

pub fn unguard_id(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_caption(rest.trim_start_matches('\''))).unwrap_or_else(|| unguard(text))
}

/// The name, marked `(label)` if its column would otherwise be read as something else.
pub fn label_heading<'a>(name: &str, cells: impl Iterator<Item = &'a str>) -> String {
    // The reader judges a column by its first cells.
    let cells: BTreeSet<&str> = cells.filter(|cell| !cell.is_empty()).take(CELLS_SAMPLED).collect();
    let mut cells = cells.iter();
    let heading = Heading::parse(name);
    let is_plain = match heading.meaning {
        _ if heading.forced || (cells.len() == 0 && is_chemistry(name)) => false,
        _ if cells.clone().any(|cell| Stated::parse(cell).or_else(|| money::basis(cell)).is_some()) => false,
        Meaning::Label | Meaning::Id(_) => true,
        Meaning::Alloy | Meaning::Other if heading.unit.is_none() => {
            !cells.any(|cell| is_figure(cell) || is_near_figure(cell) || super::Entry::parse(cell, None).is_ok())
        }
        _ => false,
    };
    if is_plain { name.to_owned() } else { format!("{name} (label)") }
}

/// As in `Si max` or `Mg recovery`, with the name marked if the heading would otherwise be read as something else.
pub fn qualified_heading(name: &str, word: &str) -> String {
    let text = format!("{name} {word}");
    let heading = Heading::parse(&text);
    let is_plain = match heading.meaning {
        Meaning::Element(_) | Meaning::Assay | Meaning::Other | Meaning::Label => heading.side.is_some(),
        meaning => matches!(meaning, Meaning::Allowance(_)),
    };
    if is_plain && heading.name == name { text } else { format!("{name} (constituent) {word}") }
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
