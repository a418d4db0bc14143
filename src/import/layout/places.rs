//! A table's cells, and their places for remarks.

use std::collections::BTreeSet;

use super::{CELLS_SAMPLED, Column, Table};
use crate::import::{
    Ask, Remark,
    holds::is_hold,
    remark::{Log, letters, quoted},
    source::Cell,
    words::Heading,
};

impl Table<'_> {
    /// A cell, or the one above that is merged over it.
    pub fn cell(&self, row: usize, column: &Column) -> Option<Cell<'_>> {
        self.grid.cell(row, column.at).or_else(|| {
            let (top, cell) = self.grid.merged(row, column.at)?;
            (top >= self.band.end && cell.column == column.at).then_some(cell)
        })
    }

    pub fn text(&self, row: usize, column: &Column) -> &str {
        self.cell(row, column).map_or("", |cell| cell.text)
    }

    /// The row that speaks for several of one pig in a column: one that holds the pig, or else the first with a text.
    pub fn telling_row(&self, rows: impl Iterator<Item = usize>, column: &Column) -> Option<usize> {
        let mut filled = rows.filter_map(|row| Some((row, self.cell(row, column)?.text)));
        let (first, said) = filled.next()?;
        Some(filled.find(|(_, text)| *text != said && is_hold(&column.text, text, said)).map_or(first, |(row, _)| row))
    }

    /// A column's first cells: enough to judge what it holds.
    pub fn sample(&self, column: &Column) -> impl Iterator<Item = Cell<'_>> {
        let at = column.at;
        self.rows.iter().filter_map(move |&row| self.grid.cell(row, at)).take(CELLS_SAMPLED)
    }

    pub fn at(&self, row: usize, column: &Column) -> Remark {
        let (line, place) = self.grid.origin(row, column.at);
        Remark { line: Some(line), column: Some(place), heading: Some(column.text.clone()), ..self.place.clone() }
    }

    pub fn at_heading(&self, column: &Column) -> Remark {
        let mut rows = self.band.clone().rev();
        self.at(rows.find(|&row| self.grid.cell(row, column.at).is_some()).unwrap_or(self.band.start), column)
    }

    /// A whole row, with its first cell for a message.
    pub fn at_row(&self, row: usize) -> Remark {
        let number = Some(self.grid.row_number(row));
        let (line, column) = if self.grid.turned { (None, number) } else { (number, None) };
        let first = self.grid.cells(row).next().map(|cell| quoted(cell.text));
        Remark { line, column, message: first.unwrap_or_default(), ..self.place.clone() }
    }

    /// `line 2`, or `column B` in a turned table.
    pub fn row_name(&self, row: usize) -> String {
        let number = self.grid.row_number(row);
        if self.grid.turned { format!("column {}", letters(number)) } else { format!("line {number}") }
    }

    /// Whether no row is empty in these columns, and no two are the same in all of them.
    pub fn all_differ(&self, columns: &[&Column]) -> bool {
        let mut seen = BTreeSet::new();
        self.rows.iter().all(|&row| {
            let texts: Vec<&str> = columns.iter().map(|column| self.text(row, column)).collect();
            !texts.contains(&"") && seen.insert(texts)
        })
    }

    /// The place of the column that holds `what`. The user's goes before any other, and a second is a fault.
    pub fn only_column(&self, is_wanted: impl Fn(&Heading) -> bool, what: &str, log: &mut Log) -> Option<usize> {
        let wanted = || self.columns.iter().enumerate().filter(|(_, column)| is_wanted(&column.heading));
        let is_any_forced = wanted().any(|(_, column)| column.heading.forced);
        let mut equals = wanted().filter(|(_, column)| column.heading.forced == is_any_forced);
        let (place, first) = equals.next()?;
        equals.for_each(|(_, column)| self.refuse_twin(column, first, what, log));
        Some(place)
    }

    pub fn refuse_twin(&self, column: &Column, twin: &Column, what: &str, log: &mut Log) {
        let message = format!("{} also holds {what}; ignore one of the two", self.at_heading(twin).cell());
        log.fault(self.at_heading(column).saying(message).asking(Ask::Role));
    }
}
