//! The grid as it was understood, for a person to check.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    Remark, Unit,
    layout::Table,
    remark::{letters, shortened},
    words::folded,
};

const FIRST_ROWS: usize = 30;
const MOST_ROWS: usize = 90;
const MOST_COLUMNS: usize = 120;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Preview {
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    pub turned: bool,
    /// The first line of the headings; their column, when turned.
    pub heading_row: u32,
    /// The same for files with the same headings.
    pub signature: String,
    pub has_hidden_rows: bool,
    pub columns: Vec<PreviewColumn>,
    /// The first rows, and then those that are skipped or at fault.
    pub rows: Vec<PreviewRow>,
    pub rows_left_out: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PreviewColumn {
    /// For [`Choices::column`](super::Choices::column).
    pub key: String,
    /// Its letter; its line, when turned.
    pub place: String,
    pub heading: String,
    pub role: String,
    pub unit: Option<Unit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowKind {
    Heading,
    Read,
    Skipped,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PreviewRow {
    /// Its line; its column's number, when turned.
    pub number: u32,
    pub place: String,
    pub kind: RowKind,
    /// Each column's text, and its fault if it has one.
    pub cells: Vec<(String, Option<String>)>,
    /// A fault of the whole row.
    pub fault: Option<String>,
}

impl Preview {
    pub(super) fn new(table: &Table, sheets: Vec<String>, faults: &[Remark]) -> Self {
        let grid = &table.grid;
        let along = |fault: &Remark| if grid.turned { (fault.column, fault.line) } else { (fault.line, fault.column) };
        let name = |number: u32, is_row: bool| if is_row == grid.turned { letters(number) } else { number.to_string() };
        let columns = &table.columns[..table.columns.len().min(MOST_COLUMNS)];
        let faulty: BTreeSet<u32> = faults.iter().filter_map(|fault| along(fault).0).collect();
        let kind = |row: usize| match table.rows.binary_search(&row) {
            _ if table.band.contains(&row) => RowKind::Heading,
            Ok(_) => RowKind::Read,
            Err(_) => RowKind::Skipped,
        };
        let first = table.band.start.saturating_sub(FIRST_ROWS / 2);
        let is_shown = |&row: &usize| {
            row < first + FIRST_ROWS
                || faulty.contains(&grid.rows[row].line)
                || (faulty.is_empty() && kind(row) == RowKind::Skipped)
        };
        let row = |row: usize| {
            let number = grid.rows[row].line;
            let fault = |column: Option<u32>| {
                faults.iter().find(|fault| along(fault) == (Some(number), column)).map(|fault| fault.message.clone())
            };
            let cells = columns.iter().map(|column| {
                let text = grid.cell(row, column.at).or_else(|| table.cell(row, column)).map_or("", |cell| cell.text);
                (shortened(text), faulty.contains(&number).then(|| fault(Some(column.at + 1))).flatten())
            });
            PreviewRow {
                number,
                place: name(number, true),
                kind: kind(row),
                cells: cells.collect(),
                fault: fault(None),
            }
        };
        let rows: Vec<PreviewRow> = (first..grid.rows.len()).filter(is_shown).take(MOST_ROWS).map(row).collect();
        let describe = |column: &super::layout::Column| PreviewColumn {
            key: column.key(),
            place: name(column.at + 1, false),
            heading: shortened(&column.text),
            role: column.role.clone(),
            unit: column.unit.or(column.heading.unit.and_then(|unit| unit.known())),
        };
        let headed = columns.iter().filter(|column| !column.text.is_empty());
        Self {
            sheets,
            sheet: grid.name.clone(),
            turned: grid.turned,
            heading_row: grid.rows[table.band.start].line,
            signature: headed
                .map(|column| format!("{}={}", column.at, folded(&shortened(&column.text))))
                .collect::<Vec<_>>()
                .join("|"),
            has_hidden_rows: grid.rows.iter().any(|row| row.hidden),
            columns: columns.iter().map(describe).collect(),
            rows_left_out: grid.rows.len() - rows.len(),
            rows,
        }
    }
}
