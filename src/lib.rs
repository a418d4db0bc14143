//! Plans which whole pigs to melt together so that every ingot meets its alloy's limits.
//!
//! Modules hidden from these docs serve this crate's own programs. They are not part of its interface, and may change
//! in any release.

#[doc(hidden)]
pub mod bedsheet;
#[doc(hidden)]
pub mod insight;
#[doc(hidden)]
pub mod io;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod order;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod sample;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod verify;
#[doc(hidden)]
pub mod workbench;
