//! The one interface to all four methods.

mod best;
pub mod charge;
mod instance;
pub mod integer;
pub mod lawler_bell;
pub mod melt;
mod meter;
mod one_by_one;
mod outcome;
pub mod planner;
pub mod quick_dirty;
pub mod replan;
mod request;
mod run;
mod scale;
pub mod trim;
pub mod vector;

pub use instance::{Instance, Order, steps_left};
pub use meter::{Clock, Meter, NoClock};
pub use outcome::{Finding, Milestone, Outcome, Score, Shortfall, Status, Trace};
pub use request::{Aim, Budget, Margin, Method, Request, SolveError};
pub use run::{Context, Listener, Run, solve};
