//! The 0-1 program for one blend.

use std::collections::BTreeMap;

use super::objective::Objective;
use crate::{
    bedsheet::{Bedsheet, Row, Table},
    model::{LimitRef, PigIndex},
};

pub struct BlendProgram<'a> {
    pub bedsheet: &'a Bedsheet,
    /// None when any blend will do.
    pub objective: Option<&'a Objective<'a>>,
    /// In stock order, with a lot once for each piece. Without the piece limits, because every block has a set number of pigs.
    pub table: Table,
    /// For each row, the size of a usual entry.
    pub spreads: Vec<f64>,
    /// Each pig's objective, by its place in the table.
    pub costs: Vec<f64>,
    /// From the least cost to the greatest; above zero.
    pub cost_range: f64,
    /// More than rounding can move a blend's cost.
    pub cost_tolerance: f64,
}

impl<'a> BlendProgram<'a> {
    pub fn new(bedsheet: &'a Bedsheet, mut pigs: Vec<PigIndex>, objective: Option<&'a Objective<'a>>) -> Self {
        // The rows' tolerances hold only for pigs that are no heavier than an ingot.
        let heaviest = bedsheet.problem().alloy(bedsheet.alloy).weight_max.to_f64() * (1.0 + 1e-10);
        pigs.retain(|pig| bedsheet.figures().weights[pig.get()] <= heaviest);
        if !pigs.is_sorted() {
            pigs.sort();
        }
        let rows = bedsheet.rows.iter().filter(|row| !matches!(row.limit, LimitRef::Pigs(_)));
        let costs: Vec<f64> = pigs.iter().map(|pig| objective.map_or(0.0, |costs| costs.floats[pig.get()])).collect();
        let table = Table::new(bedsheet, &rows.cloned().collect::<Vec<Row>>(), pigs);
        let [least, greatest] = [f64::min, f64::max].map(|pick| costs.iter().copied().reduce(pick).unwrap_or(0.0));
        let pieces = bedsheet.most_pigs as f64;
        Self {
            bedsheet,
            objective,
            spreads: table.rows.iter().map(|row| row.spread()).collect(),
            table,
            costs,
            cost_range: if greatest > least { greatest - least } else { 1.0 },
            cost_tolerance: least.abs().max(greatest.abs()) * pieces * (1024.0 + pieces) * f64::EPSILON,
        }
    }

    /// The places of a blend's pigs, which differ for the pieces of a lot.
    pub fn places(&self, blend: &[PigIndex]) -> Vec<usize> {
        let mut seen = BTreeMap::new();
        let place = |&pig: &PigIndex| {
            let earlier = *seen.entry(pig).and_modify(|earlier| *earlier += 1).or_insert(0);
            let place = self.table.pigs.partition_point(|&other| other < pig) + earlier;
            (self.table.pigs.get(place) == Some(&pig)).then_some(place)
        };
        blend.iter().filter_map(place).collect()
    }

    pub fn cost(&self, places: &[usize]) -> f64 {
        places.iter().map(|&place| self.costs[place]).sum()
    }
}
