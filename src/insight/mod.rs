//! What a planner asks next: why pigs are idle, what holds the plan back, and what a change would gain.

mod change;
mod idle;
mod limits;
mod margins;
mod prices;
mod purchase;
mod question;
mod reason;
mod study;
mod supplier;
mod trade;

pub use change::Change;
pub use idle::{explain, explain_budget};
pub use limits::{SMALL_STEP, WhatIf};
pub use margins::{MarginCurve, MarginPoint};
pub use prices::{Demand, Valuation};
pub use purchase::{Offer, Origin, Purchase, Shopping};
pub use question::{Answer, Question};
pub use reason::{Barrier, Conflict, Explanation, Idle, Lack, Obstacle, Reason};
pub use study::{Gain, Study, StudyError, Tally};
pub use supplier::{Blame, Proposal, SourceReport, Specification, SupplierReport, source_label};
pub use trade::{Mix, Trade};
