//! Repair: ask for more than the plan holds, then mend the ingots that this breaks. It suits large stocks and heats.

pub mod deal;
mod draft;
pub mod grow;
mod moves;
pub mod polish;
