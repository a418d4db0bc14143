//! Liquid metal in the furnace.

use serde::{Deserialize, Serialize};

use super::{Constituent, Decimal, Reading, WeightUnit, inventory::position_of};

/// A full melt or a heel. Its readings are measured, so no yield, recovery or pickup applies to them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Bath {
    pub weight: Decimal,
    pub weight_unit: Option<WeightUnit>,
    pub constituents: Vec<Constituent>,
    /// One for each of `constituents`.
    pub readings: Vec<Reading>,
}

impl Bath {
    pub fn column(&self, name: &str) -> Option<usize> {
        position_of(name, || self.constituents.iter().map(|constituent| constituent.name.as_str()))
    }

    /// The low and the high end of a constituent's reading, if it was measured.
    pub fn ends(&self, name: &str) -> Option<[Decimal; 2]> {
        self.readings.get(self.column(name)?)?.ends()
    }
}
