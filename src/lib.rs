//! Plans which whole pigs to melt together so that every ingot meets its alloy's limits.
//!
//! A **pig** is a cast piece of metal with a certificate of its weight and chemistry. An **alloy** limits an ingot's
//! total weight and the weighted average of each constituent. [`Problem::read`] reads the two tables,
//! [`Problem::plan`] finds the ingots, and [`Problem::verify`] checks ingots from anywhere.
//!
//! ```
//! use ingot_blend::{Ingot, Options, Problem, Status};
//!
//! let inventory = "id,weight,Fe\nS1,500,0.1\nS2,500,0.3\nS3,500,0.12\nS4,500,0.28\nS5,500,0.9\n";
//! let alloys = "alloy,weight min,weight max,Fe max\nA356,950,1050,0.2\n";
//! let problem = Problem::read(inventory, alloys)?;
//!
//! let plan = problem.plan(&Options::default().effort(10_000))?;
//! assert_eq!(plan.status(), Status::Optimal);
//! assert_eq!(plan.ingots().len(), 2);
//! println!("{plan}");
//! for (pig, reason) in plan.idle() {
//!     println!("{pig}: {reason}");
//! }
//!
//! let refusal = problem.verify(&[Ingot::new("A356", ["S2", "S3"])]).unwrap_err();
//! assert_eq!(refusal.to_string(), "ingot 1 breaks Fe max");
//! # Ok::<(), ingot_blend::Error>(())
//! ```
//!
//! A **material**, such as a master alloy or returns, is charged by weight in whole steps.
//! [`Problem::read_with_materials`] takes a third table of them, and a plan then gives the amounts to weigh.
//! [`Options::margin`] keeps the ingots away from their limits, and [`Problem::trim`] corrects a bath that has been
//! sampled. `examples/melt.rs` shows all three.
//!
//! The interface is what these pages show. The wording of its sentences may change, and so may the plan that a seed
//! gives. Hidden modules serve this crate's own programs, and may change in any release.

mod api;

pub use api::{Error, Goal, Ingot, Method, Options, Plan, Problem, Status, Trim, TrimOptions};

#[doc(hidden)]
pub mod bedsheet;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod grades;
#[doc(hidden)]
pub mod import;
#[doc(hidden)]
pub mod insight;
#[doc(hidden)]
pub mod locale;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod sample;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod verify;
#[doc(hidden)]
pub mod workbench;
