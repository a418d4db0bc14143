//! What is charged by weight: master alloys, pure metals, returns and loose scrap.

use serde::{Deserialize, Serialize};

use super::{Constituent, Decimal, Exact, Reading, WeightUnit, inventory::position_of};

/// A price for each pound of a weight in kg has no end of digits. This many are far below any coin.
const PLACES_IN_COST: u32 = 18;

/// A material's place in [`Materials::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct MaterialIndex(pub u32);

impl MaterialIndex {
    pub fn new(place: usize) -> Self {
        Self(place as u32)
    }

    pub fn get(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Material {
    pub name: String,
    /// As typed, for one [`Materials::price_unit`].
    pub price: Option<Decimal>,
    /// A weight. None is unlimited.
    pub stock: Option<Decimal>,
    /// A weight. [`Problem::step`](super::Problem::step) gives the one that holds where this is empty.
    pub step: Option<Decimal>,
    /// In per cent. None is 100.
    pub metal_yield: Option<Decimal>,
    /// One for each of [`Materials::constituents`]. A missing one counts as zero, unlike a pig's.
    pub readings: Vec<Reading>,
    /// One for each of [`Materials::constituents`], in per cent. Each goes before the alloy's.
    pub recoveries: Vec<Option<Decimal>>,
    /// One for each of [`Materials::labels`].
    pub labels: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Materials {
    pub weight_unit: Option<WeightUnit>,
    /// The weight that a price is for, as in `price (EUR/t)`. None is one `weight_unit`.
    pub price_unit: Option<WeightUnit>,
    /// Of the prices, as the file names it: `EUR`, `$`.
    pub currency: Option<String>,
    pub constituents: Vec<Constituent>,
    /// The headings of the text columns, such as `source`.
    pub labels: Vec<String>,
    pub list: Vec<Material>,
}

impl Materials {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn material(&self, index: MaterialIndex) -> &Material {
        &self.list[index.get()]
    }

    pub fn indices(&self) -> impl Iterator<Item = MaterialIndex> + use<> {
        (0..self.list.len()).map(MaterialIndex::new)
    }

    pub fn named(&self, name: &str) -> Option<MaterialIndex> {
        position_of(name, || self.list.iter().map(|material| material.name.as_str())).map(MaterialIndex::new)
    }

    /// The column of a constituent in this table, which need not be its column in the inventory.
    pub fn column(&self, name: &str) -> Option<usize> {
        position_of(name, || self.constituents.iter().map(|constituent| constituent.name.as_str()))
    }

    /// What a weight of a material costs, if it has a price.
    pub fn cost(&self, index: MaterialIndex, weight: Exact) -> Option<Exact> {
        let cost = weight * self.material(index).price?.exact();
        match self.price_unit.or(self.weight_unit) {
            None | Some(WeightUnit::Kilogram) => Some(cost),
            Some(unit) => cost.divided(&unit.factor().exact(), PLACES_IN_COST),
        }
    }
}
