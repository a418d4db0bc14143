//! A plan in words, the same for the page, a host page and the command line.

mod charge;
mod costing;
mod gauge;
mod numbers;
mod scale;
mod sentences;
mod trim;
mod verdict;

pub use charge::{charge_texts, dose_text, pig_texts};
pub use costing::{Costing, TIGHT_ROOM, money};
pub use gauge::{Gauge, Subject, window_span};
pub use numbers::ingot_numbers;
pub use scale::{Scale, places_for};
pub use sentences::{count, headline, limit_text, list, objective_name, piece_noun};
pub use trim::TrimReport;
pub use verdict::{unused_materials, verdict};
