//! Parts that several screens share.

pub mod chart;
mod choice;
mod dialog;
mod empty;
pub mod figure;
mod form;
mod gauge;
pub mod grid;
mod icon;
mod menu;
mod table;
mod term;

pub use choice::{Check, Choice, Segments};
pub use dialog::Dialog;
pub use empty::Empty;
pub use form::{FormDialog, TextBox};
pub use gauge::{gauge_window, limit_rows};
pub use icon::{Icon, icon};
pub use menu::{FormMenu, Menu};
pub use table::{VirtualTable, on_resize};
pub use term::{Term, meaning};
