//! Reads the two tables as plants keep them: delimited text in any encoding, and XLSX, XLS and ODS workbooks.
//!
//! Bytes become grids (`source`), a grid gives up a table (`layout`), and the table's `words` become pigs or alloys.
//! Whatever is skipped or assumed on the way gets a notice, and whatever could be read two ways is a fault.

mod alloys;
mod book;
mod choices;
mod inventory;
mod join;
mod layout;
mod merge;
mod preview;
mod remark;
pub(super) mod source;
mod upload;
mod words;

pub use book::Book;
pub use choices::{Choices, ColumnChoice, DecimalMark, Unit};
pub use join::join;
pub use merge::add_stock;
pub use remark::{Ask, Remark};
use serde::{Deserialize, Serialize};
pub(super) use words::{constituent_heading, guard, guard_id, label_heading};
#[doc(hidden)]
pub use {
    book::Review,
    join::{Doubt, doubts, match_names},
    merge::compare_headings,
    preview::{Preview, PreviewColumn, PreviewRow, RowKind},
    source::{LARGEST_FILE, TOO_LARGE, needs_full_reader},
    upload::{Upload, Verdict},
};

use crate::model::{Alloy, Inventory, Quantity};

/// One of the two tables.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Inventory,
    Alloys,
}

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

/// What a limit is set on, as a user types it: `Si`, `Si+Fe`, `Mn/S`.
pub(crate) fn parse_quantity(text: &str) -> Result<Quantity, String> {
    words::quantity(text).map_err(|cause| format!("{} {cause}", remark::quoted(text)))
}
