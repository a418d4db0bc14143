//! A plan in words and in JSON, the same for the page, a host page and the command line.

mod gauge;
mod json;
mod scale;
mod sentences;

pub use gauge::{Gauge, Subject, window_width};
pub use json::{PlanJson, plan_json};
pub use scale::{Scale, places_for};
pub use sentences::{count, headline, limit_text, list, objective_name, verdict};
