//! Pigs, alloys and plans, with no input or output.
//!
//! A figure whose unit is known is held in kg or %, and the unit says how to show it. A figure with no unit is held as
//! it was typed.

mod alloy;
mod decimal;
mod exact;
mod inventory;
mod plan;
mod problem;
mod reading;
mod unit;

pub use alloy::{Alloy, Divisor, Limit, LimitRef, Quantity, Side, Term};
pub use decimal::{Decimal, DecimalError};
pub use exact::Exact;
pub use inventory::{Constituent, Inventory, Pig, PigIndex};
pub use plan::{AlloyIndex, Goal, Ingot, Plan};
pub use problem::{Problem, ProblemError, nearest_name};
pub use reading::Reading;
pub use unit::{ShareUnit, WeightUnit};

pub const MOST_PIGS: usize = 100_000;
pub const MOST_CONSTITUENTS: usize = 100;
pub const MOST_ALLOYS: usize = 100;
