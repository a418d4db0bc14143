//! What the text of one cell means: a figure, a reading, a limit, a unit or a heading.

mod elements;
mod entry;
mod expression;
mod guard;
mod heading;
mod meaning;
mod number;
mod text;
mod unit;

pub use entry::{Claim, Entry, EntryError, is_figure, is_near_figure};
pub use expression::quantity;
pub use guard::{constituent_heading, guard, guard_id, label_heading, unguard, unguard_id};
pub use heading::{Heading, side_word};
pub use meaning::{Meaning, Summary, WeightKind, is_total, label_key, summary};
pub use number::Marks;
pub use text::{folded, has, trimmed, words};
pub use unit::Stated;
