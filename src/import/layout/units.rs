//! Columns that give each row's unit, as business software prints them.

use super::{Column, Table};
use crate::import::{
    source::Grid,
    words::{Meaning, Stated, WeightKind, folded, has, is_blank, names_origin, words},
};

/// The units of a count, which may stand under the same heading as those of a weight.
const PIECE_UNITS: &str =
    "ea each pc pcs pce piece pieces st stk stuck un und ud u pza pz no nos bdl bundle pal sow pig";

/// `TO` is SAP's tonne, and anywhere else a word.
fn unit(text: &str) -> Option<Stated> {
    Stated::parse(if text.eq_ignore_ascii_case("to") { "t" } else { text })
}

impl Table<'_> {
    /// Whether a column holds units of weight, or of shares; none when it holds something else.
    pub fn unit_column(&self, place: usize) -> Option<bool> {
        let column = &self.columns[place];
        let texts = || self.sample(column).take(200).map(|cell| cell.text).filter(|text| !is_blank(text));
        let first = || texts().find_map(unit).map(Stated::is_weight);
        // The few that are not must be faults in their rows, and no reason to drop the others.
        let are_units = || {
            let is_unit = |text: &&str| unit(text).is_some() || has(PIECE_UNITS, &folded(text));
            first().is_some() && texts().filter(is_unit).count() * 2 >= texts().count()
        };
        match column.heading.meaning {
            // Units that we do not know, beside a weight that states none, must not pass for a label.
            Meaning::Unit => first().or_else(|| {
                let mut beside = self.columns[place.saturating_sub(1)..].iter().take(3).map(|other| &other.heading);
                let is_word = |text: &str| {
                    text.len() > 1 && text.chars().all(char::is_alphabetic) && !has(PIECE_UNITS, &folded(text))
                };
                let is_needed = beside.any(|other| matches!(other.meaning, Meaning::Weight(_)) && other.unit.is_none());
                (is_needed && texts().next().is_some() && texts().all(is_word)).then_some(true)
            }),
            _ if column.heading.forced => None,
            _ if column.heading.name.is_empty() => first().filter(|_| texts().all(|text| unit(text).is_some())),
            // Every business program has its own heading for it. A single letter may be anything.
            Meaning::Other | Meaning::Label | Meaning::Weight(_) | Meaning::Element("U") => {
                let is_named_else = names_origin(&column.text) || words(&column.text).iter().any(|word| word == "bay");
                let is_plain = |text: &str| (text.len() > 1 || text == "%") && Stated::parse(text).is_some();
                let has_digit = |text: &str| text.starts_with(char::is_numeric);
                (!is_named_else && !texts().any(has_digit) && texts().any(is_plain) && are_units()).then(first)?
            }
            _ => None,
        }
    }

    /// What a column of units says for a row. `weight` is the kind that it would be, were it understood.
    pub fn row_unit(&self, row: usize, column: &Column, weight: bool) -> Option<Stated> {
        let text = self.text(row, column);
        let unknown = Stated::Unknown { weight, why: "the unit beside it is none that can be converted" };
        unit(text).or_else(|| Stated::parse_scaled(text)).or_else(|| (!is_blank(text)).then_some(unknown))
    }
}

/// Where no column is headed as a weight, a quantity with `KG` or `LB` beside it is one. `body` is the first row.
pub fn weigh_quantity(grid: &Grid, body: usize, columns: &mut [Column]) {
    let has_units = |column: &Column| {
        let mut cells = (body..grid.rows.len()).take(20).filter_map(|row| grid.cell(row, column.at));
        cells.any(|cell| cell.text.len() > 1 && unit(cell.text).is_some_and(Stated::is_weight))
    };
    let is_weighed = |&place: &usize| {
        matches!(columns[place].heading.meaning, Meaning::Count | Meaning::Stock)
            && columns[..columns.len().min(place + 2)][place.saturating_sub(1)..].iter().any(has_units)
    };
    if !columns.iter().any(|column| matches!(column.heading.meaning, Meaning::Weight(_)))
        && let Some(place) = (0..columns.len()).find(is_weighed)
    {
        columns[place].heading.meaning = Meaning::Weight(WeightKind::Vague);
    }
}
