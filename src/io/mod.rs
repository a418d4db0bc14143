//! Outside formats: what is read, and what is written.

pub mod export;
pub mod import;
pub mod project;
pub mod report;
pub mod statistics;
