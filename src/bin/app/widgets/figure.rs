//! Figures lined up on the decimal point. `io::report` turns them into text, in the user's units.

use leptos::prelude::*;

pub fn places(figure: &str) -> usize {
    figure.rsplit_once('.').map_or(0, |(_, fraction)| fraction.len())
}

/// For a right-aligned column whose longest figure has so many places. The zeros that fill it out are no part of the
/// text, and show only in a table of class `exact`, where no figure was rounded.
pub fn aligned(figure: String, column_places: usize) -> impl IntoView {
    let own = places(&figure);
    let point = if own == 0 { "." } else { "" };
    let short = own < column_places && figure.ends_with(|last: char| last.is_ascii_digit());
    let zeros = short.then(|| format!("{point}{}", "0".repeat(column_places - own)));
    view! { <span data-zeros=zeros>{figure}</span> }
}

/// A column heading with its unit: `Weight (kg)`.
pub fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
