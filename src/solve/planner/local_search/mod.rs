//! Local search in infeasible space: ask for more than the plan holds, then repair the ingots that this breaks. It suits
//! large stocks and heats.

pub mod insertion;
pub mod iterated;
pub mod mix_search;
mod mixes;
mod moves;
pub mod rounding;
mod state;
#[cfg(test)]
mod tests;
