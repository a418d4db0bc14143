//! Units that a title or a footnote gives for the whole table: "All weights in lb".

use super::{Table, holds_figure};
use crate::import::{
    source::Grid,
    words::{Stated, folded, summary},
};

const MOST_NOTES: usize = 60;

impl Table<'_> {
    /// The unit for weights, or for shares, that the notes state.
    pub fn noted_unit(&self, weight: bool) -> Option<Stated> {
        let mut units = self.notes.iter().copied().filter(|unit| unit.is_weight() == weight);
        let first = units.next()?;
        let why = "the notes around the table name more than one unit";
        Some(if units.all(|unit| unit == first) { first } else { Stated::Doubtful { weight, why } })
    }
}

/// The units in those of these rows that hold text alone, and little of it.
pub fn units(grid: &Grid, rows: impl Iterator<Item = usize>) -> Vec<Stated> {
    let is_note = |&row: &usize| {
        let mut cells = grid.cells(row);
        cells.len() <= 4
            && !cells.any(|cell| holds_figure(cell) || summary(cell.text).is_some() || cell.text.len() > 400)
    };
    let texts = rows
        .filter(is_note)
        .take(MOST_NOTES)
        .map(|row| folded(&grid.cells(row).map(|cell| cell.text).collect::<Vec<_>>().join(": ")));
    texts.flat_map(|text| in_text(&text)).collect()
}

/// A unit counts after "in", a colon or a bracket; so not after a figure, nor as a stray letter.
fn in_text(text: &str) -> Vec<Stated> {
    let spaced = text.replace(['(', '[', ':', '='], " in ").replace([')', ']', ',', ';'], " ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let unit = |at: usize| {
        let rest = &words[at + 1..];
        let first = |count: usize| Stated::parse(&rest.get(..count)?.join(" "));
        let is_initial = rest.first()?.trim_end_matches('.').len() == 1 && rest.len() > 1 && rest[0] != "%";
        first(2).or_else(|| first(1)).filter(|_| !is_initial)
    };
    (0..words.len()).filter(|&at| matches!(words[at], "in" | "en")).filter_map(unit).collect()
}
