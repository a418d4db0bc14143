//! All that goes into one melt.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Bath, Decimal, MaterialIndex, PigIndex};

/// So much of a material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Dose {
    pub material: MaterialIndex,
    /// As charged. It is a weight and not a count, so that it keeps its meaning when the step is edited.
    pub weight: Decimal,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Charge {
    /// A lot stands here once for each piece.
    pub pigs: Vec<PigIndex>,
    pub doses: Vec<Dose>,
    /// The bath that the rest is added to, in a trim. It costs nothing, and with one the alloy's shares of the charge
    /// and its piece limits do not apply.
    pub heel: Option<Arc<Bath>>,
}

impl Charge {
    pub fn is_empty(&self) -> bool {
        self.pigs.is_empty() && self.doses.is_empty() && self.heel.is_none()
    }

    /// Each run of one lot's pieces, with its length. A sorted charge has one run for each lot.
    pub fn counts(&self) -> impl Iterator<Item = (PigIndex, u32)> {
        self.pigs.chunk_by(PartialEq::eq).map(|run| (run[0], run.len() as u32))
    }
}

impl From<Vec<PigIndex>> for Charge {
    fn from(pigs: Vec<PigIndex>) -> Self {
        Self { pigs, ..Self::default() }
    }
}

impl From<&[PigIndex]> for Charge {
    fn from(pigs: &[PigIndex]) -> Self {
        pigs.to_vec().into()
    }
}
