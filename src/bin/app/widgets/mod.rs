//! Parts that several screens share.

pub mod chart;
mod choice;
mod dialog;
mod empty;
pub mod figure;
mod gauge;
pub mod grid;
mod icon;
mod menu;
mod table;
mod term;

pub use choice::{Check, Choice};
pub use dialog::Dialog;
pub use empty::Empty;
pub use gauge::{gauge_window, limit_rows};
pub use icon::{Icon, icon};
pub use menu::{FormMenu, Menu};
pub use table::{VirtualTable, on_resize};
pub use term::Term;
