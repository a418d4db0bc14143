//! Small, dense integer programs: the dual simplex method, and branch and bound on it.
//!
//! The crates for this keep sparse factors, which cost more than a whole solve of a charge's fifteen rows, and they
//! give neither warm starts nor bounds that hold in spite of rounding.

mod branch;
mod program;
mod pseudocosts;
mod sensitivity;
mod simplex;

pub use branch::{Search, Solved};
pub use program::Program;
pub use sensitivity::{Sensitivity, lanes};
pub use simplex::{Ending, Simplex};

/// Records so many ticks of work, and says whether more is allowed.
pub type Spend<'a> = &'a mut dyn FnMut(usize) -> bool;

#[inline]
pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// `sum += factor × term`.
#[inline]
pub fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}
