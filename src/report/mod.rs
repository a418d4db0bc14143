//! A plan in words, the same for the page, a host page and the command line.

mod gauge;
mod scale;
mod sentences;

pub use gauge::{Gauge, Subject, window_width};
pub use scale::{Scale, places_for};
pub use sentences::{count, headline, limit_text, list, objective_name, verdict};
