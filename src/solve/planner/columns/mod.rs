//! Columns: treat each feasible blend as a variable, and choose among them. It suits small heats and narrow windows.

mod balance;
pub mod cover;
pub mod dive;
mod listing;
pub mod market;
pub mod master;
mod pool;
