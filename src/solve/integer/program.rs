//! Least cost, with each row's entries and constant coming to zero or more, and each variable from zero to a limit.

use super::{add_scaled, dot};

/// More than rounding can move a sum of a few thousand products, as a share of the sum of their sizes.
const ROUNDING: f64 = 1e-13;

/// Rows should be scaled so that their entries are near 1. Constants must allow for the rounding of the entries, so
/// that the program is a relaxation of the exact one.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub constants: Vec<f64>,
    /// A column at a time.
    entries: Vec<f64>,
    pub costs: Vec<f64>,
    /// Finite.
    pub most: Vec<f64>,
}

impl Program {
    pub fn new(constants: Vec<f64>) -> Self {
        Self { constants, ..Self::default() }
    }

    pub fn push(&mut self, column: &[f64], cost: f64, most: f64) {
        debug_assert_eq!(column.len(), self.rows());
        self.entries.extend(column);
        self.costs.push(cost);
        self.most.push(most);
    }

    pub fn rows(&self) -> usize {
        self.constants.len()
    }

    pub fn columns(&self) -> usize {
        self.costs.len()
    }

    pub fn cells(&self) -> usize {
        (self.rows() + 4) * self.columns()
    }

    pub fn column(&self, variable: usize) -> &[f64] {
        &self.entries[variable * self.rows()..][..self.rows()]
    }

    /// The same rows, with only these variables.
    pub fn restricted(&self, variables: &[usize]) -> Self {
        let mut restricted = Self::new(self.constants.clone());
        variables.iter().for_each(|&kept| restricted.push(self.column(kept), self.costs[kept], self.most[kept]));
        restricted
    }

    /// The same program, and a row that keeps its present costs within a limit.
    pub fn with_cost_at_most(&self, limit: f64) -> Self {
        let mut held = Self::new([&self.constants[..], &[limit]].concat());
        for (variable, (&cost, &most)) in self.costs.iter().zip(&self.most).enumerate() {
            held.push(&[self.column(variable), &[-cost]].concat(), cost, most);
        }
        held
    }

    pub fn is_met_by(&self, values: &[f64]) -> bool {
        let mut totals = self.constants.clone();
        for (variable, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            add_scaled(&mut totals, value, self.column(variable));
        }
        totals.iter().all(|&total| total >= 0.0)
    }

    pub fn cost(&self, values: &[f64]) -> f64 {
        dot(&self.costs, values)
    }

    /// The Lagrangian bound of Neumaier and Shcherbina: it holds for any multipliers of zero or more, however they were
    /// found. With a `cost_weight` of zero, a result above zero proves that there is no solution. Also gives each
    /// variable's reduced cost.
    pub(super) fn lagrangian(
        &self,
        multipliers: &[(usize, f64)],
        cost_weight: f64,
        bounds: impl Fn(usize) -> (f64, f64),
        reduced_costs: &mut Vec<f64>,
    ) -> f64 {
        let priced = |entries: &[f64]| {
            let terms = multipliers.iter().map(|&(row, multiplier)| multiplier * entries[row]);
            terms.fold((0.0, 0.0), |(sum, size), term: f64| (sum + term, size + term.abs()))
        };
        let (of_constants, mut size) = priced(&self.constants);
        let mut bound = -of_constants;
        reduced_costs.clear();
        for (variable, cost) in self.costs.iter().enumerate() {
            let ((price, price_size), (low, high)) = (priced(self.column(variable)), bounds(variable));
            let (reduced, doubt) = (cost_weight * cost - price, price_size + (cost_weight * cost).abs());
            bound += reduced * if reduced < 0.0 { high } else { low };
            size += doubt * if reduced < ROUNDING * doubt { high } else { low };
            reduced_costs.push(reduced);
        }
        bound - ROUNDING * size
    }
}
