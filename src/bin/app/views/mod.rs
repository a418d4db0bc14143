//! One module for each screen.

mod add_column;
pub mod alloys;
mod amounts;
pub mod bedsheet;
pub mod compare;
pub mod furnace;
mod grades;
pub mod help;
pub mod history;
pub mod insights;
pub mod materials;
pub mod messages;
pub mod plan;
pub mod projects;
pub mod sample;
pub mod scatter;
mod start;
pub mod stock;
pub mod tickets;
