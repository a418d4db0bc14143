//! One module for each screen.

pub mod alloys;
mod amounts;
pub mod bedsheet;
pub mod compare;
pub mod furnace;
pub mod history;
pub mod insights;
pub mod messages;
pub mod plan;
pub mod projects;
pub mod sample;
pub mod scatter;
mod start;
pub mod stock;
pub mod tickets;
