//! Figures lined up on the decimal point. `io::report` turns them into text, in the user's units.

use leptos::prelude::*;

/// The point's width, as a share of a digit's.
const POINT: f64 = 0.45;

pub fn places(figure: &str) -> usize {
    figure.rsplit_once('.').map_or(0, |(_, fraction)| fraction.len())
}

/// For a right-aligned column whose longest figure has so many places. It pads with space, never with zeros.
pub fn aligned(figure: String, column_places: usize) -> impl IntoView {
    let own = places(&figure);
    let width = |places: usize| if places == 0 { 0.0 } else { places as f64 + POINT };
    let padding = format!("{:.2}ch", width(column_places.max(own)) - width(own));
    view! { <span style:padding-right=padding>{figure}</span> }
}

/// A column heading with its unit: `Weight (kg)`.
pub fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
