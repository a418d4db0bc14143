//! The kinds of column that pigs, materials and a bath share.

mod census;
mod chemistry;
mod measure;
mod percentage;
mod price;
mod roles;

pub use chemistry::{Chemistry, Gaps, reading};
pub use measure::Measure;
pub use percentage::{LARGEST_FRACTION, Percentage};
pub use price::{Prices, Quote, quotient};
pub use roles::Roles;
