//! Data expansion: a stock of any size, drawn from its sources' statistics.

mod draft;
mod draw;
pub mod file;
mod shipped;
mod statistics;

pub use draft::{Draft, SPREAD_HEADINGS, SourceDraft};
pub use shipped::Sample;
pub use statistics::{Figure, Source, Spread, Statistics, StatisticsError};
