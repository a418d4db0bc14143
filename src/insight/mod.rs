//! What a planner asks next: why pigs are idle, what holds the plan back, and what a change would gain.

mod blame;
mod change;
mod idle;
mod letter;
mod limits;
mod question;
mod reason;
mod study;
mod supplier;
mod trade;

pub use blame::Blame;
pub use change::Change;
pub use idle::{explain, explain_budget};
pub use limits::{SMALL_STEP, WhatIf};
pub use question::{Answer, Question};
pub use reason::{Barrier, Conflict, Explanation, Idle, Lack, Obstacle, Reason};
pub use study::{Gain, Study, StudyError, Tally};
pub use supplier::{Proposal, SourceReport, Specification, SupplierReport, source_label};
pub use trade::{Mix, Trade};
