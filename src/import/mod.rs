//! Reads the tables as plants keep them: delimited text in any encoding, and XLSX, XLS and ODS workbooks.
//!
//! Bytes become grids (`source`), a grid gives up a table (`layout`), and the `words` in its `columns` become pigs,
//! alloys, materials or a bath. Whatever is skipped or assumed on the way gets a notice, and whatever could be read two
//! ways is a fault.

mod alloys;
mod bath;
mod book;
mod choices;
mod columns;
pub mod digest;
mod holds;
mod inventory;
mod join;
mod layout;
mod materials;
mod merge;
mod preview;
mod reader;
mod remark;
pub(super) mod source;
mod upload;
mod words;

pub use self::{
    book::Book,
    choices::{Choices, ColumnChoice, DecimalMark, Unit},
    holds::holds,
    join::{Doubt, Tables, cover_bath, join, join_all, match_bath},
    merge::{add_stock, compare_headings, join_stock, weighed},
    preview::{Preview, PreviewColumn, PreviewRow, RowKind},
    reader::Subject,
    remark::{Ask, Remark},
    source::{LARGEST_FILE, TOO_LARGE, needs_full_reader},
    upload::{Upload, Verdict},
};
pub(super) use words::{
    Effect, constituent_heading, guard, guard_caption, guard_id, is_caption, label_heading, qualified_heading,
};

use crate::model::{Alloy, Bath, Inventory, Materials, Quantity};

/// A table that was read, with all that was skipped or assumed in reading it.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported<T> {
    /// What was read.
    pub table: T,
    /// To be shown to the user.
    pub notices: Vec<Remark>,
    /// Where each constituent is first limited, for faults that show only beside the stock.
    origins: Vec<(String, Remark)>,
}

impl<T> Imported<T> {
    fn map<U>(self, change: impl FnOnce(T) -> U) -> Imported<U> {
        Imported { table: change(self.table), notices: self.notices, origins: self.origins }
    }
}

impl<T> From<T> for Imported<T> {
    fn from(table: T) -> Self {
        Self { table, notices: Vec::new(), origins: Vec::new() }
    }
}

/// Reads the pigs in a file. `name` is for remarks.
///
/// # Errors
/// Every fault, with its line and column.
pub fn read_inventory(name: &str, bytes: &[u8], choices: &Choices) -> Result<Imported<Inventory>, Vec<Remark>> {
    Book::open(name, bytes, choices)?.inventory(choices)
}

/// Reads the alloys in a file. `name` is for remarks.
///
/// # Errors
/// Every fault, with its line and column.
pub fn read_alloys(name: &str, bytes: &[u8], choices: &Choices) -> Result<Imported<Vec<Alloy>>, Vec<Remark>> {
    Book::open(name, bytes, choices)?.alloys(choices)
}

/// Reads the materials in a file. `name` is for remarks.
///
/// # Errors
/// Every fault, with its line and column.
pub fn read_materials(name: &str, bytes: &[u8], choices: &Choices) -> Result<Imported<Materials>, Vec<Remark>> {
    Book::open(name, bytes, choices)?.materials(choices)
}

/// Reads a bath, as the mean of its burns. It weighs nothing if the file gives no weight. `name` is for remarks.
///
/// # Errors
/// Every fault, with its line and column.
pub fn read_bath(name: &str, bytes: &[u8], choices: &Choices) -> Result<Imported<Bath>, Vec<Remark>> {
    Book::open(name, bytes, choices)?.bath(choices)
}

/// What a limit is set on, as a user types it: `Si`, `Si+Fe`, `Mn/S`.
pub(crate) fn parse_quantity(text: &str) -> Result<Quantity, String> {
    words::quantity(text).map_err(|cause| format!("{} {cause}", remark::quoted(text)))
}
