//! What a certificate says of one constituent.

use serde::{Deserialize, Serialize};

use super::Decimal;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Reading {
    /// Never counts as zero: the pig stays out of every alloy that limits this constituent.
    #[default]
    Missing,
    Point(Decimal),
    /// From zero to this figure, as in `<0.001`.
    Below(Decimal),
    /// Boxed because it is rare, and would double the size of every reading.
    Between(Box<[Decimal; 2]>),
}

impl Reading {
    /// The simplest reading that covers `low` to `high`.
    pub fn range(low: Decimal, high: Decimal) -> Self {
        if low == high {
            Self::Point(low)
        } else if low.is_zero() {
            Self::Below(high)
        } else {
            Self::Between(Box::new([low, high]))
        }
    }

    /// The low and the high end.
    pub fn ends(&self) -> Option<[Decimal; 2]> {
        match self {
            Self::Missing => None,
            Self::Point(figure) => Some([*figure; 2]),
            Self::Below(high) => Some([Decimal::ZERO, *high]),
            Self::Between(ends) => Some(**ends),
        }
    }
}
