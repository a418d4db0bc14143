//! Figures lined up on the decimal mark. `report` turns them into plain text, in the user's units.

use leptos::prelude::*;

use crate::locale;

pub fn places(plain: &str) -> usize {
    plain.rsplit_once('.').map_or(0, |(_, fraction)| fraction.len())
}

/// A plain figure in the page's locale, for a right-aligned column whose longest figure has so many places. The zeros
/// that fill it out are no part of the text, and show only in a table of class `exact`, where no figure was rounded.
pub fn aligned(plain: String, column_places: usize) -> impl IntoView {
    let filled = places(&plain);
    let point = if filled == 0 { "." } else { "" };
    let short = filled < column_places && plain.ends_with(|last: char| last.is_ascii_digit());
    let zeros = short.then(|| locale::current().ungrouped(&format!("{point}{}", "0".repeat(column_places - filled))));
    view! { <span data-zeros=zeros>{locale::figure(plain)}</span> }
}

/// A column heading with its unit: `Weight (kg)`.
pub fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
