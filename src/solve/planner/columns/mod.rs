//! Columns: treat each feasible blend as a variable, and choose among them. It suits small heats and narrow windows.

pub mod appraisal;
mod balance;
pub mod branching;
pub mod cover;
pub mod dive;
mod listing;
pub mod market;
mod master;
mod pool;
