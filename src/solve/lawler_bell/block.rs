//! A set of blends that a rule can skip in one step.

use super::Account;

/// The blends that hold all the fixed pigs, and just so many from each group. Pigs are places in the table.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub fixed: Vec<usize>,
    pub groups: Vec<Group>,
}

/// It leaves a choice: `take` is above zero, and below the number of pigs.
#[derive(Clone, Debug)]
pub struct Group {
    /// In rising order.
    pub pigs: Vec<usize>,
    pub take: usize,
}

impl Block {
    /// Adds "so many of these", where `take` is at most their number.
    pub fn with(mut self, pigs: Vec<usize>, take: usize) -> Self {
        if take == pigs.len() {
            self.fixed.extend(pigs);
        } else if take > 0 {
            self.groups.push(Group { pigs, take });
        }
        self
    }

    pub fn group_of(&self, pig: usize) -> Option<usize> {
        self.groups.iter().position(|group| group.pigs.binary_search(&pig).is_ok())
    }

    pub fn blends(&self) -> f64 {
        let times =
            |product: f64, group: &Group| (product * ways(group.pigs.len(), group.take)).min(Account::COUNTLESS);
        self.groups.iter().fold(1.0, times)
    }

    /// How many pigs are still to be chosen.
    pub fn open_places(&self) -> usize {
        self.groups.iter().map(|group| group.take).sum()
    }

    /// How many pigs they are chosen from.
    pub fn candidates(&self) -> usize {
        self.groups.iter().map(|group| group.pigs.len()).sum()
    }
}

/// The number of ways to take so many pigs out of so many, for `take` up to `pigs`.
pub fn ways(pigs: usize, take: usize) -> f64 {
    let mut ways = 1.0;
    for step in 0..take.min(pigs - take) {
        ways = ways * (pigs - step) as f64 / (step + 1) as f64;
        if ways >= Account::COUNTLESS {
            return Account::COUNTLESS;
        }
    }
    ways
}
