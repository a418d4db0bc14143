//! The cells of one sheet, whatever file they came from. Only those that hold something are kept.

use std::{collections::BTreeMap, ops::RangeInclusive};

use crate::{
    import::words::trimmed,
    model::{MOST_CONSTITUENTS, MOST_PIGS},
};

/// Room for a full stock with a note or a repeated heading between its rows.
const MOST_ROWS: usize = MOST_PIGS + MOST_PIGS / 4;
const MOST_COLUMNS: u32 = MOST_PIGS as u32 + 1000;
const MOST_CELLS: usize = 13_000_000;
const MOST_TEXT: usize = 100 << 20;
const MOST_MERGED_COLUMNS: usize = 300_000;
const MOST_HIDDEN_RANGES: usize = 1000;

/// Stands for a formula that nothing has calculated.
pub const UNCALCULATED: &str = "=…";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// A workbook's own number. Its text has a decimal point, whatever the writer's language.
    Number,
    /// As `Number`, and shown with a percent format.
    Percentage,
    Date,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub column: u32,
    pub kind: Kind,
    pub text: &'a str,
}

/// Eight bytes, because a stock has millions: the text starts where the last cell's ends.
#[derive(Clone, Copy)]
struct Stored {
    end: u32,
    column_and_kind: u32,
}

#[derive(Clone, Copy)]
pub struct Row {
    /// From 1.
    pub line: u32,
    pub hidden: bool,
    /// In a text file, how many cells the line had, empty ones too.
    pub fields: Option<u32>,
    first: u32,
}

#[derive(Clone, Default)]
pub struct Grid {
    /// The sheet's name, in a workbook.
    pub name: Option<String>,
    pub hidden: bool,
    /// The workbook lists it, and has no cells for it.
    pub is_lost: bool,
    /// Rows and columns have changed places.
    pub turned: bool,
    /// What parts the cells of a text file.
    pub separator: Option<u8>,
    /// The last line has no line end.
    pub ends_abruptly: bool,
    /// Why the sheet has only its first cells.
    pub refusal: Option<String>,
    pub rows: Vec<Row>,
    cells: Vec<Stored>,
    text: String,
    /// From a column and a top line to the bottom line and the left column.
    merges: BTreeMap<(u32, u32), (u32, u32)>,
    merged_columns: usize,
    hidden_columns: Vec<RangeInclusive<u32>>,
    /// Where the file has each cell, if the grid was made from another.
    origins: Vec<(u32, u32)>,
}

impl Grid {
    /// Cells must come in reading order. Lines count from 1, and columns from 0.
    pub fn push(&mut self, line: u32, column: u32, kind: Kind, text: &str) -> Result<(), String> {
        let text = trimmed(text);
        if text.is_empty() {
            return Ok(());
        }
        let last = self.rows.last().zip(self.cells.last()).map(|(row, cell)| (row.line, cell.column_and_kind >> 2));
        if last.is_some_and(|last| last >= (line, column)) {
            return Err("the file is damaged: its cells are out of order".into());
        }
        if self.rows.len() > MOST_ROWS || column > if self.turned { u32::MAX >> 2 } else { MOST_COLUMNS } {
            return Err("there are more than the limit of 100,000 pigs".into());
        }
        if self.cells.len() >= MOST_CELLS || self.text.len() + text.len() > MOST_TEXT {
            return Err(format!(
                "the sheet holds more than the limit of 100,000 pigs of {MOST_CONSTITUENTS} constituents"
            ));
        }
        if last.is_none_or(|(last, _)| last != line) {
            self.rows.push(Row { line, hidden: false, fields: None, first: self.cells.len() as u32 });
        }
        self.text.push_str(text);
        self.cells.push(Stored { end: self.text.len() as u32, column_and_kind: column << 2 | kind as u32 });
        Ok(())
    }

    /// As [`Grid::push`], for a cell with some text that the file has at another line and column.
    pub fn push_from(
        &mut self,
        line: u32,
        column: u32,
        kind: Kind,
        text: &str,
        origin: (u32, u32),
    ) -> Result<(), String> {
        self.push(line, column, kind, text)?;
        self.origins.resize(self.cells.len(), origin);
        Ok(())
    }

    /// The row that is being filled, if this line has a cell yet.
    pub fn open_row(&mut self, line: u32) -> Option<&mut Row> {
        self.rows.last_mut().filter(|row| row.line == line)
    }

    pub fn merge(&mut self, lines: RangeInclusive<u32>, columns: RangeInclusive<u32>) {
        let left = *columns.start();
        for column in columns.take((MOST_MERGED_COLUMNS - self.merged_columns).min(4 * MOST_CONSTITUENTS)) {
            self.merges.insert((column, *lines.start()), (*lines.end(), left));
            self.merged_columns += 1;
        }
    }

    pub fn hide_columns(&mut self, columns: RangeInclusive<u32>) {
        if self.hidden_columns.len() < MOST_HIDDEN_RANGES {
            self.hidden_columns.push(columns);
        }
    }

    /// The memory that the cells take, in bytes.
    pub fn size(&self) -> usize {
        let merges = self.merges.len() * 2 * size_of::<[u32; 4]>();
        self.text.len() + self.cells.len() * size_of::<Stored>() + self.rows.len() * size_of::<Row>() + merges
    }

    fn span(&self, row: usize) -> std::ops::Range<usize> {
        self.rows[row].first as usize..self.rows.get(row + 1).map_or(self.cells.len(), |next| next.first as usize)
    }

    fn stored(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].end);
        let Stored { end, column_and_kind } = self.cells[index];
        let kind = [Kind::Text, Kind::Number, Kind::Percentage, Kind::Date][column_and_kind as usize & 3];
        Cell { column: column_and_kind >> 2, kind, text: &self.text[start as usize..end as usize] }
    }

    pub fn cells(&self, row: usize) -> impl ExactSizeIterator<Item = Cell<'_>> + DoubleEndedIterator + Clone {
        self.span(row).map(|index| self.stored(index))
    }

    pub fn cell(&self, row: usize, column: u32) -> Option<Cell<'_>> {
        let span = self.span(row);
        let cells = &self.cells[span.clone()];
        let full = cells.get(column as usize).is_some_and(|cell| cell.column_and_kind >> 2 == column);
        let search = || cells.binary_search_by_key(&column, |cell| cell.column_and_kind >> 2).ok();
        let place = if full { column as usize } else { search()? };
        Some(self.stored(span.start + place))
    }

    /// The row and the cell at the top left of the merged range that covers this place.
    pub fn merged(&self, row: usize, column: u32) -> Option<(usize, Cell<'_>)> {
        let line = self.rows[row].line;
        let (&(merged_column, top), &(bottom, left)) = self.merges.range(..=(column, line)).next_back()?;
        if merged_column != column || bottom < line {
            return None;
        }
        let row = self.rows.binary_search_by_key(&top, |row| row.line).ok()?;
        Some((row, self.cell(row, left)?))
    }

    /// The line and the column, both from 1, at which the file has this place.
    pub fn origin(&self, row: usize, column: u32) -> (u32, u32) {
        if !self.origins.is_empty() {
            let before = self.cells(row).filter(|cell| cell.column <= column).count();
            return self.origins[self.span(row).start + before.saturating_sub(1)];
        }
        let line = self.rows[row].line;
        if self.turned { (column + 1, line) } else { (line, column + 1) }
    }

    /// The row's line in the file; its column, when turned.
    pub fn row_number(&self, row: usize) -> u32 {
        self.origins.get(self.span(row).start).map_or(self.rows[row].line, |(line, _)| *line)
    }

    /// These rows, made columns.
    pub fn turn(&self, rows: std::ops::Range<usize>) -> Result<Self, String> {
        let mut turned = Self { name: self.name.clone(), turned: true, separator: self.separator, ..Self::default() };
        let mut order: Vec<(u32, u32)> = Vec::new();
        for row in rows {
            order.extend(self.cells(row).map(|cell| (cell.column, row as u32)));
        }
        order.sort();
        for (column, row) in order {
            if let Some(cell) = self.cell(row as usize, column) {
                turned.push(column + 1, self.rows[row as usize].line - 1, cell.kind, cell.text)?;
            }
        }
        for row in &mut turned.rows {
            row.hidden = self.hidden_columns.iter().any(|hidden| hidden.contains(&(row.line - 1)));
        }
        // Columns come in order, so the last entry of a range is its right edge.
        let mut ranges = BTreeMap::new();
        for (&(column, top), &(bottom, left)) in &self.merges {
            ranges.insert((left, top), (column, bottom));
        }
        for ((left, top), (right, bottom)) in ranges {
            turned.merge(left + 1..=right + 1, top.saturating_sub(1)..=bottom.saturating_sub(1));
        }
        Ok(turned)
    }
}
