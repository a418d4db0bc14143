//! Data expansion: a stock of any size, drawn from its sources' statistics.

mod draw;
mod shipped;
mod statistics;

pub use shipped::Sample;
pub use statistics::{Figure, Source, Spread, Statistics, StatisticsError};
