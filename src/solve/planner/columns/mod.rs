//! Column generation: each feasible blend is a variable of a set-packing program. It suits small heats and narrow windows.

pub mod branch_and_price;
pub mod completion;
pub mod dive;
pub mod duals;
pub mod enumeration;
mod master;
mod meet_in_the_middle;
pub mod packing;
mod pool;
mod pricer;
pub mod root_lp;
mod sieve;
pub mod sinkhorn;
#[cfg(test)]
mod tests;
