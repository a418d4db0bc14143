//! What the classic methods share. Each makes one ingot at a time, and never takes one apart.

mod dealer;
mod rota;

pub use dealer::{Dealer, fresh_start};
pub use rota::Rota;

/// A run keeps the working of its first so many ingots, for the method's picture.
pub const MOST_RECORDS: usize = 200;
