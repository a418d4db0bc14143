//! Outside formats: what is read, and what is written.

pub mod project;
pub mod report;
