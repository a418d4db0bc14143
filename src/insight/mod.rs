//! What a planner asks next: why pigs are idle, what holds the plan back, and what a change would gain.

mod finder;
mod idle;
mod leftover;
mod obstacle;
mod reason;

pub use idle::{explain, explain_budget};
pub use reason::{Conflict, Explanation, Idle, Obstacle, Reason};
