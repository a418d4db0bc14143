//! What the text of one cell means: a figure, a reading, a limit, a unit or a heading.

mod chemistry;
mod elements;
mod entry;
mod expression;
mod guard;
mod heading;
mod meaning;
mod melt;
pub mod money;
mod number;
mod scale;
mod summary;
mod text;
mod unit;

pub use chemistry::is_chemistry;
pub use entry::{Claim, Entry, EntryError, is_blank, is_figure, is_near_figure};
pub use expression::quantity;
pub use guard::{
    CELLS_SAMPLED, constituent_heading, guard, guard_caption, guard_id, is_caption, label_heading, qualified_heading,
    unguard, unguard_id,
};
pub use heading::{Heading, looks_like_unit, side_word};
pub use meaning::{Meaning, WeightKind, label_key, names_origin};
pub use melt::{Effect, Others, names_burn, says_each, says_total};
pub use number::Marks;
pub use summary::{Statistic, Summary, is_total, summary};
pub use text::{folded, has, trimmed, words};
pub use unit::Stated;
