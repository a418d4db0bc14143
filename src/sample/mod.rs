//! Data expansion: a stock of any size, drawn from its sources' statistics.

mod casthouse;
mod draw;
pub mod file;
mod shipped;
mod statistics;
mod typed;

pub use shipped::Sample;
pub use statistics::{Figure, Source, Spread, Statistics, StatisticsError};
pub use typed::{SPREAD_HEADINGS, TypedSource, TypedStatistics};
