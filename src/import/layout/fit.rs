//! How well some headings suit a table of pigs, of alloys, of materials or of a bath.

use std::{collections::BTreeSet, ops::Range};

use super::{Column, MOST_COLUMNS, holds_figure};
use crate::import::{
    DecimalMark, Subject,
    source::Grid,
    words::{Claim, Entry, Heading, Meaning, WeightKind, side_word},
};

/// How many rows of text are tried as headings, and how many of the best are worked out in full.
const MOST_TRIED: usize = 150;
const MOST_ANCHORS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It is another subject's table.
    Foreign,
    /// It lacks the weights; with a count of the headings that we know.
    Partial(usize),
    /// It has weights and nothing to blend, as the box at the top of a certificate has.
    Bare,
    Full,
}

impl Fit {
    pub fn is_sure(self) -> bool {
        self >= Self::Bare
    }

    /// Within one sheet, the other subject's table explains more than a guess at this one's does.
    pub fn merit(self) -> (bool, bool, Self) {
        (self.is_sure(), self == Self::Foreign, self)
    }
}

/// The rows most like headings, the likeliest first.
pub fn anchors(grid: &Grid, from: usize) -> Vec<usize> {
    let mut scored: Vec<(usize, usize)> = Vec::new();
    let texts = |row: usize| grid.cells(row).map(|cell| cell.text);
    // Under the documented headings, a row with a figure is a pig, whatever its labels say.
    let is_documented = from < grid.rows.len() && starts_documented(texts(from));
    let wordy = |&row: &usize| {
        let cells = grid.cells(row).take(MOST_COLUMNS);
        let most_figures = if is_documented && row > from { 0 } else { cells.len() / 4 };
        // From the right, where the figures are: they are the quicker to tell.
        cells.rev().filter(|cell| holds_figure(*cell)).nth(most_figures).is_none()
    };
    for row in (from..grid.rows.len()).filter(wordy).take(MOST_TRIED) {
        if !scored.iter().any(|&(_, other)| texts(other).eq(texts(row))) {
            let merit = |text| match Heading::parse(text) {
                Heading { meaning: Meaning::Weight(_), .. } => 12,
                heading => 1 + 3 * usize::from(heading.is_known()),
            };
            scored.push((texts(row).take(40).map(merit).sum(), row));
        }
    }
    scored.sort_by_key(|&(merit, row)| (std::cmp::Reverse(merit), row));
    let anchors: Vec<usize> = scored.into_iter().take(MOST_ANCHORS).map(|(_, row)| row).collect();
    if anchors.is_empty() && from < grid.rows.len() { vec![from] } else { anchors }
}

fn starts_documented<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    let pairs = [("id", "weight"), ("material", "price"), ("alloy", "value"), ("alloy", "weight")];
    let first_two = texts.next().zip(texts.next());
    first_two.is_some_and(|(first, second)| pairs.iter().any(|(name, next)| first == *name && second.starts_with(next)))
}

/// Whether a row of text among the data is another table's headings.
pub fn starts_table(grid: &Grid, row: usize) -> bool {
    let known: Vec<Heading> =
        grid.cells(row).take(40).map(|cell| Heading::parse(cell.text)).filter(Heading::is_known).collect();
    let leads = |heading: &Heading| matches!(heading.meaning, Meaning::Weight(_) | Meaning::Alloy | Meaning::Subject);
    known.len() >= 2
        && known.len() * 3 > grid.cells(row).len().min(40)
        && known.iter().any(|heading| leads(heading) && !heading.name.is_empty())
}

/// Alloy, element, min, max: one limit a row.
pub fn is_list(columns: &[Column]) -> bool {
    let bounds = || columns.iter().filter(|column| column.is_bound());
    columns.iter().any(|column| column.heading.meaning == Meaning::Subject)
        && (1..=2).contains(&bounds().count())
        && bounds().all(|column| column.heading.meaning != Meaning::Other)
}

impl Column {
    /// In a list, it holds the limits of whatever each row names.
    pub fn is_bound(&self) -> bool {
        match self.heading.meaning {
            Meaning::Limit => true,
            Meaning::Blank | Meaning::Value => self.heading.side.is_some(),
            Meaning::Weight(WeightKind::Vague) => self.heading.side.is_some() && self.heading.name.is_empty(),
            _ => false,
        }
    }
}

pub fn fit(grid: &Grid, body: usize, columns: &[Column], subject: Subject) -> Fit {
    let claims = |column: &Column| {
        let at = column.at;
        let cells = (body..grid.rows.len()).take(20).filter_map(move |row| grid.cell(row, at));
        cells.filter_map(|cell| Entry::parse(cell.text, Some(DecimalMark::Point)).ok()).map(|entry| entry.claim)
    };
    let has = |wanted: &dyn Fn(&Heading) -> bool| columns.iter().any(|column| wanted(&column.heading));
    let weights = || columns.iter().filter(|column| matches!(column.heading.meaning, Meaning::Weight(_)));
    let first_is = |column: &Column, wanted: fn(Claim) -> bool| {
        claims(column).find(|claim| *claim != Claim::NoReading).is_some_and(wanted)
    };
    let has_window = weights().any(|column| {
        column.heading.side.is_some()
            || first_is(column, |claim| matches!(claim, Claim::Range(..) | Claim::Pair(..) | Claim::Around(..)))
    });
    // An alloy may have a row for `min` and one for `max`.
    let has_sides = columns.iter().take(3).any(|column| {
        let side = |row: usize| side_word(grid.cell(row, column.at)?.text.rsplit(' ').next()?);
        body + 1 < grid.rows.len() && side(body).zip(side(body + 1)).is_some_and(|(upper, lower)| upper != lower)
    });
    let has_figures = |column: &Column| claims(column).any(|claim| matches!(claim, Claim::Figure(_)));
    let has_weight = weights().any(|column| column.heading.side.is_none() && has_figures(column));
    let has_id = has(&|heading| matches!(heading.meaning, Meaning::Id(Meaning::LOT..)));
    let has_alloy = has(&|heading| heading.meaning == Meaning::Alloy);
    let has_elements = columns.iter().any(|column| {
        matches!(column.heading.meaning, Meaning::Element(_) | Meaning::Assay) && claims(column).next().is_some()
    });
    let has_shares = columns.iter().any(|column| match column.heading.meaning {
        Meaning::Element(_) | Meaning::Assay => true,
        Meaning::Other => claims(column).next().is_some(),
        _ => false,
    });
    let is_result = |heading: &Heading| {
        heading.side.is_none()
            && (heading.meaning == Meaning::Blank || (heading.meaning == Meaning::Value && !has_alloy))
    };
    let lists_readings = has(&|heading| heading.meaning == Meaning::Subject)
        && columns.iter().filter(|column| is_result(&column.heading) && has_figures(column)).count() == 1;
    let lists_weights = || {
        let subjects = columns.iter().filter(|column| column.heading.meaning == Meaning::Subject);
        let mut cells =
            subjects.flat_map(|column| (body..grid.rows.len()).take(100).map(|row| grid.cell(row, column.at)));
        cells.any(|cell| cell.is_some_and(|cell| matches!(Heading::parse(cell.text).meaning, Meaning::Weight(_))))
    };
    let has_weight = has_weight || (lists_readings && lists_weights());
    let is_alloys =
        (is_list(columns) && !lists_readings) || ((has_window || (has_sides && has_weight)) && !(has_weight && has_id));
    let has_step = has(&|heading| heading.meaning == Meaning::Step);
    let is_weighed = has(&|heading| matches!(heading.meaning, Meaning::Weight(kind) if kind >= WeightKind::Gross));
    let is_stocked = has(&|heading| {
        heading.meaning.is_money()
            || heading.meaning == Meaning::Stock
            || heading.meaning == Meaning::Weight(WeightKind::Vague)
    });
    let names_materials = has(&|heading| heading.meaning == Meaning::Alloy && heading.side.is_none());
    let has_limits = has(&|heading| heading.side.is_some());
    let is_pigs = has_id && is_weighed;
    let lists_materials = names_materials && is_stocked && !has_id && !is_weighed && !has_limits;
    let is_materials = !is_alloys && !is_pigs && (has_step || lists_materials);
    let known = columns.iter().filter(|column| column.heading.is_known()).count();
    match subject {
        Subject::Inventory if is_alloys || (is_materials && (has_step || !has_weight)) => Fit::Foreign,
        Subject::Inventory if has_weight && (has_shares || lists_readings) && !is_materials => Fit::Full,
        Subject::Inventory if has_weight => Fit::Bare,
        Subject::Alloys if is_alloys => Fit::Full,
        Subject::Alloys if is_materials || (has_weight && (has_id || !has_alloy)) => Fit::Foreign,
        Subject::Alloys if has_weight => Fit::Bare,
        Subject::Materials if is_materials => Fit::Full,
        Subject::Materials if is_alloys || is_pigs => Fit::Foreign,
        Subject::Materials if has_elements => Fit::Bare,
        Subject::Bath if has_step || (has_window && has_alloy) => Fit::Foreign,
        Subject::Bath if has_elements || lists_readings => Fit::Full,
        Subject::Bath if has_weight && has_shares => Fit::Bare,
        _ => Fit::Partial(known),
    }
}

/// Whether most rows start with an element, and each with another, as in a laboratory's table of one sample a column.
fn starts_with_elements(grid: &Grid, rows: Range<usize>) -> bool {
    let first = |row: usize| Some(Heading::parse(grid.cells(row).next()?.text).meaning);
    let meanings: Vec<Meaning> = rows.filter(|&row| grid.cells(row).len() > 1).take(40).filter_map(first).collect();
    let symbols: Vec<&str> = meanings
        .iter()
        .filter_map(|meaning| if let Meaning::Element(symbol) = meaning { Some(*symbol) } else { None })
        .collect();
    symbols.len() * 2 > meanings.len()
        && symbols.iter().any(|symbol| symbol.len() > 1)
        && BTreeSet::from_iter(&symbols).len() == symbols.len()
}

/// The rows of a table whose headings run down one of the first columns, if there may be one.
pub fn turned_rows(grid: &Grid, from: usize, subject: Subject, forced: bool) -> Option<Range<usize>> {
    let rows = from..grid.rows.len().min(from + MOST_COLUMNS);
    let may_lack_weights = subject != Subject::Inventory || starts_with_elements(grid, rows.clone());
    let names = |text: &str| match Heading::parse(text).meaning {
        Meaning::Weight(_) => true,
        Meaning::Element(_) => may_lack_weights,
        _ => false,
    };
    // Parsing a heading is slow, and most of these cells are figures, or ids that differ only in their digits.
    let may_name = |text: &str| {
        let is_numbered = text.bytes().filter(u8::is_ascii_digit).count() > 2;
        let shape = || text.replace(|letter: char| is_numbered && letter.is_ascii_digit(), "0");
        text.chars().any(char::is_alphabetic) && names(&shape())
    };
    let is_heading =
        |row: &usize| grid.cells(*row).len() > 1 && grid.cells(*row).take(3).any(|cell| may_name(cell.text));
    if !forced && !rows.clone().any(|row| is_heading(&row)) {
        return None;
    }
    // Titles stop short of the table's right edge. A name over `min` and `max` stops one column short.
    let edge = |row: usize| grid.cells(row).next_back().map_or(0, |cell| cell.column);
    let left = rows.clone().filter_map(|row| grid.cells(row).next()).map(|cell| cell.column).min()?;
    let right = rows.clone().filter(|row| forced || is_heading(row)).map(edge).max()?;
    let reaches = |&row: &usize| {
        let is_last = edge(row) == right || grid.cell(row, left).is_none() || grid.cells(row).len() > 2;
        edge(row) > left && edge(row) + 1 >= right && is_last
    };
    Some(rows.clone().find(|row| reaches(row) || is_heading(row)).unwrap_or(from)..grid.rows.len())
}
