//! What the classic methods share. Each makes one ingot at a time, and never takes one apart.

mod partial_plan;
mod sampler;

pub use partial_plan::PartialPlan;
pub use sampler::{Sampler, fresh_start};

/// A run keeps the working of its first so many ingots, for the method's picture.
pub const MOST_RECORDS: usize = 200;
