//! Columns of text.

use crate::console::safe;

/// A longer cell pushes its own line out, and not every other.
const WIDEST_COLUMN: usize = 60;

/// A heading that starts with `>` sets its column flush right.
pub fn table(headings: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) -> Vec<String> {
    let headings: Vec<&str> = headings.iter().map(AsRef::as_ref).collect();
    let titles = headings.iter().map(|heading| heading.trim_start_matches('>').to_owned()).collect();
    let rows: Vec<Vec<String>> =
        [titles].into_iter().chain(rows).map(|row| row.iter().map(|cell| safe(cell)).collect()).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(|column| width(column).min(WIDEST_COLUMN)).collect();
    let cell = |((text, &width), heading): ((&String, &usize), &&str)| {
        if heading.starts_with('>') { format!("{text:>width$}") } else { format!("{text:<width$}") }
    };
    rows.iter().map(|row| row.iter().zip(&widths).zip(&headings).map(cell).collect::<Vec<_>>().join("  ")).collect()
}

/// Pads figures with zeros so that their points line up.
pub fn aligned(figures: Vec<String>) -> Vec<String> {
    let split = |figure: &str| figure.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let places = figures.iter().map(|figure| split(figure)).max().unwrap_or(0);
    let pad = |figure: String| {
        let point = if places > 0 && !figure.contains('.') { "." } else { "" };
        format!("{figure}{point}{}", "0".repeat(places - split(&figure)))
    };
    figures.into_iter().map(pad).collect()
}
