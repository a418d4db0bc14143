//! The stock.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Decimal, Exact, Reading, ShareUnit, WeightUnit};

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
    /// Of the pig, or of each piece of a lot.
    pub weight: Decimal,
    /// Of the whole pig, or of each piece of a lot.
    pub cost: Option<Decimal>,
    /// How many pieces there are, if this is a lot.
    pub pieces: Option<u32>,
    /// In per cent. None is 100.
    pub metal_yield: Option<Decimal>,
    /// One for each of [`Inventory::constituents`].
    pub readings: Vec<Reading>,
    /// One for each of [`Inventory::labels`].
    pub labels: Vec<String>,
}

impl Pig {
    /// How many times it can be charged.
    pub fn count(&self) -> u32 {
        self.pieces.unwrap_or(1)
    }

    /// The liquid metal that the pig, or one piece, becomes.
    pub fn melted(&self) -> Exact {
        self.metal_yield.map_or(self.weight.exact(), |rate| self.weight.exact().per_cent(rate))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Constituent {
    pub name: String,
    pub unit: Option<ShareUnit>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inventory {
    pub weight_unit: Option<WeightUnit>,
    /// Of the costs, as the file names it: `EUR`, `$`.
    pub currency: Option<String>,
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

    /// The column of a constituent.
    pub fn column(&self, name: &str) -> Option<usize> {
        position_of(name, || self.constituents.iter().map(|constituent| constituent.name.as_str()))
    }

    /// Of these pigs or pieces, as they lie in stock.
    pub fn weight(&self, pigs: &[PigIndex]) -> Exact {
        pigs.iter().map(|&pig| self.pig(pig).weight.exact()).sum()
    }

    /// Whether some row is more than a single pig, or less.
    pub fn has_lots(&self) -> bool {
        self.pigs.iter().any(|pig| pig.count() != 1)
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

/// Letter case matters only where it tells two names apart.
pub(super) fn position_of<'a, I: Iterator<Item = &'a str>>(name: &str, names: impl Fn() -> I) -> Option<usize> {
    names().position(|known| known == name).or_else(|| names().position(|known| known.eq_ignore_ascii_case(name)))
}
