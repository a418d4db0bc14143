//! The stock.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Decimal, Reading, ShareUnit, WeightUnit};

/// A pig's place in [`Inventory::pigs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PigIndex(pub u32);

impl PigIndex {
    pub fn new(place: usize) -> Self {
        Self(place as u32)
    }

    pub fn get(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pig {
    pub id: String,
    pub weight: Decimal,
    /// Of the whole pig.
    pub cost: Option<Decimal>,
    /// One for each of [`Inventory::constituents`].
    pub readings: Vec<Reading>,
    /// One for each of [`Inventory::labels`].
    pub labels: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constituent {
    pub name: String,
    pub unit: Option<ShareUnit>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inventory {
    pub weight_unit: Option<WeightUnit>,
    pub constituents: Vec<Constituent>,
    /// The headings of the text columns, such as `source`.
    pub labels: Vec<String>,
    /// Shared, so that an edit copies one pig and not the stock.
    pub pigs: Vec<Arc<Pig>>,
}

impl Inventory {
    pub fn pig(&self, index: PigIndex) -> &Pig {
        &self.pigs[index.get()]
    }

    pub fn indices(&self) -> impl Iterator<Item = PigIndex> + use<> {
        (0..self.pigs.len()).map(PigIndex::new)
    }

    /// The column of a constituent. Letter case matters only where it tells two apart.
    pub fn column(&self, name: &str) -> Option<usize> {
        let names = || self.constituents.iter().map(|constituent| constituent.name.as_str());
        names().position(|own| own == name).or_else(|| names().position(|own| own.eq_ignore_ascii_case(name)))
    }

    /// The assay when the user picks none: the column so named, else one that averages over 50 %.
    pub fn usual_assay(&self) -> Option<usize> {
        let over_half = |column: &usize| {
            let ends = self.pigs.iter().filter_map(|pig| pig.readings[*column].ends());
            let (sum, count) = ends.fold((0.0, 0.0), |(sum, count), [low, _]| (sum + low.to_f64(), count + 1.0));
            sum > 50.0 * count
        };
        self.column("assay").or_else(|| (0..self.constituents.len()).find(over_half))
    }
}
