//! Repair: ask for more than the plan holds, then mend the ingots that this breaks. It suits large stocks and heats.

pub mod deal;
mod draft;
pub mod fill;
pub mod grow;
mod mixes;
mod moves;
pub mod polish;
