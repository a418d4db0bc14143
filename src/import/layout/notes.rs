//! Units that a title or a footnote gives for the whole table: "All weights in lb".

use super::{Table, holds_figure};
use crate::import::{
    Choices,
    source::Grid,
    words::{Stated, folded, has, money, summary, words},
};
use crate::model::Decimal;

const MOST_NOTES: usize = 60;
const PRICES: &str = "price prices cost costs rates preis preise kosten prix couts precio precios costes";
const MEASURES: &str = "weight weights values figures results readings are gewicht gewichte angaben werte poids pesos";

impl Table<'_> {
    /// Whether figures under a heading of no other meaning are shares: by the table's form, or by a unit for them.
    pub fn vouches_for_figures(&self, choices: &Choices) -> bool {
        self.is_documented() || self.was_list || choices.share_unit.is_some() || self.noted_unit(false).is_some()
    }

    /// The weight that a note such as "Prices in EUR/t" says that the prices are for.
    pub fn noted_rate(&self) -> Option<Stated> {
        let is_note = |&row: &usize| self.grid.cells(row).len() <= 2 && self.rows.binary_search(&row).is_err();
        let notes = self.extent.clone().filter(|row| !self.band.contains(row)).filter(is_note).take(MOST_NOTES);
        let rate = |row: usize| {
            let text = self.grid.cells(row).map(|cell| cell.text).collect::<Vec<_>>().join(" ");
            // `LME 2400 $/t` is a quotation, and `per 100 kg` has its figure after the word.
            let (front, per) = money::split_rate(Some(text.trim_end_matches('.')).filter(|text| text.len() < 200)?)?;
            (!front.contains(char::is_numeric) && words(&front).iter().any(|word| has(PRICES, word))).then_some(per)
        };
        notes.filter_map(rate).next()
    }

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
        // `Cast in 1000 lb sows` gives no unit.
        let scaled = || Stated::parse_scaled(&rest.join(" ")).filter(|_| has(MEASURES, words[at.saturating_sub(1)]));
        scaled().or_else(|| first(2)).or_else(|| first(1)).filter(|unit| !is_initial || unit.scale() != Decimal::ONE)
    };
    (0..words.len()).filter(|&at| matches!(words[at], "in" | "en")).filter_map(unit).collect()
}
