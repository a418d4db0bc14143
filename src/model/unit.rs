//! The units that a plant's tables come in.

use serde::{Deserialize, Serialize};

use super::Decimal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum WeightUnit {
    Gram,
    Kilogram,
    Tonne,
    Pound,
    TroyOunce,
}

impl WeightUnit {
    pub const ALL: [Self; 5] = [Self::Gram, Self::Kilogram, Self::Tonne, Self::Pound, Self::TroyOunce];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Gram => "g",
            Self::Kilogram => "kg",
            Self::Tonne => "t",
            Self::Pound => "lb",
            Self::TroyOunce => "ozt",
        }
    }

    /// One of this unit in kg, exactly.
    pub fn factor(self) -> Decimal {
        match self {
            Self::Gram => Decimal::constant(1, -3),
            Self::Kilogram => Decimal::ONE,
            Self::Tonne => Decimal::constant(1, 3),
            Self::Pound => Decimal::constant(45_359_237, -8),
            Self::TroyOunce => Decimal::constant(311_034_768, -10),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ShareUnit {
    Percent,
    Ppm,
    /// Parts in a thousand.
    Fineness,
}

impl ShareUnit {
    pub const ALL: [Self; 3] = [Self::Percent, Self::Ppm, Self::Fineness];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Percent => "%",
            Self::Ppm => "ppm",
            Self::Fineness => "‰",
        }
    }

    /// One of this unit in %, exactly.
    pub fn factor(self) -> Decimal {
        match self {
            Self::Percent => Decimal::ONE,
            Self::Ppm => Decimal::constant(1, -4),
            Self::Fineness => Decimal::constant(1, -1),
        }
    }
}
