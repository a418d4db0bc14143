//! Ingots, and what makes one plan better than another.

use serde::{Deserialize, Serialize};

use super::{Charge, Dose, Inventory, PigIndex};

/// An alloy's place in the problem's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct AlloyIndex(pub u32);

impl AlloyIndex {
    pub fn new(place: usize) -> Self {
        Self(place as u32)
    }

    pub fn get(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Ingot {
    pub alloy: AlloyIndex,
    pub charge: Charge,
}

impl Ingot {
    pub fn of_pigs(alloy: AlloyIndex, pigs: Vec<PigIndex>) -> Self {
        Self { alloy, charge: pigs.into() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    pub ingots: Vec<Ingot>,
}

impl Plan {
    pub fn count(&self, alloy: AlloyIndex) -> u32 {
        self.ingots.iter().filter(|ingot| ingot.alloy == alloy).count() as u32
    }

    /// A lot comes once for each piece.
    pub fn pigs(&self) -> impl Iterator<Item = PigIndex> {
        self.ingots.iter().flat_map(|ingot| ingot.charge.pigs.iter().copied())
    }

    pub fn doses(&self) -> impl Iterator<Item = Dose> {
        self.ingots.iter().flat_map(|ingot| ingot.charge.doses.iter().copied())
    }

    /// How many pieces of each row, out of a stock of so many rows, are charged.
    pub fn pieces_used(&self, stock: usize) -> Vec<u32> {
        let mut used = vec![0; stock];
        self.pigs().for_each(|pig| used[pig.get()] += 1);
        used
    }

    /// How many pieces of each row of a stock are in no ingot.
    pub fn pieces_left(&self, stock: &Inventory) -> Vec<u32> {
        let used = self.pieces_used(stock.pigs.len());
        stock.pigs.iter().zip(used).map(|(pig, used)| pig.count().saturating_sub(used)).collect()
    }

    /// The pigs, out of a stock of so many, that are in no ingot. A lot that is partly charged is not among them.
    pub fn idle(&self, stock: usize) -> Vec<PigIndex> {
        let mut used = vec![false; stock];
        self.pigs().for_each(|pig| used[pig.get()] = true);
        (0..stock).filter(|&place| !used[place]).map(PigIndex::new).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Goal {
    /// Most total value; then most stock weight used; then least assay spent.
    #[default]
    Value,
    /// Most stock weight used.
    Weight,
    /// Just the orders, with the least sum of assays.
    Assay,
    /// Just the orders, at the least cost.
    Cost,
    /// Most value less the cost of the charges.
    Profit,
}

impl Goal {
    pub const ALL: [Self; 5] = [Self::Value, Self::Weight, Self::Assay, Self::Cost, Self::Profit];

    /// As the command line and the JSON spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Weight => "weight",
            Self::Assay => "assay",
            Self::Cost => "cost",
            Self::Profit => "profit",
        }
    }

    /// Whether it needs the cost of everything that is charged.
    pub fn needs_costs(self) -> bool {
        matches!(self, Self::Cost | Self::Profit)
    }

    pub fn minimises(self) -> bool {
        matches!(self, Self::Assay | Self::Cost)
    }
}
