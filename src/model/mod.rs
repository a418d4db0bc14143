//! Pigs, materials, alloys and plans, with no input or output.
//!
//! A figure whose unit is known is held in kg or %, and the unit says how to show it. A figure with no unit is held as
//! it was typed.

mod alloy;
mod bath;
mod charge;
mod checks;
mod decimal;
mod exact;
mod inventory;
mod material;
mod plan;
mod problem;
mod reading;
mod unit;

pub use alloy::{Allowance, Alloy, ChargeShare, Divisor, Limit, LimitRef, Quantity, Side, Term};
pub use bath::Bath;
pub use charge::{Charge, Dose};
pub use checks::{ProblemError, nearest_name};
pub use decimal::{Decimal, DecimalError};
pub use exact::Exact;
pub use inventory::{Constituent, Inventory, Pig, PigIndex};
pub use material::{Material, MaterialIndex, Materials};
pub use plan::{AlloyIndex, Goal, Ingot, Plan};
pub use problem::Problem;
pub use reading::Reading;
pub use unit::{ShareUnit, WeightUnit};

pub const MOST_PIGS: usize = 100_000;
pub const MOST_CONSTITUENTS: usize = 100;
pub const MOST_ALLOYS: usize = 100;
pub const MOST_MATERIALS: usize = 100;
/// In one lot.
pub const MOST_PIECES: u32 = 1_000_000_000;
/// A plan lists each ingot and each piece, so its size is limited though a lot's is hardly so.
pub const MOST_INGOTS_IN_PLAN: usize = 100_000;
pub const MOST_PIECES_IN_PLAN: usize = 2_000_000;
