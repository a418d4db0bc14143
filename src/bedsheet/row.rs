//! One limit as a linear row.

use super::Figures;
use crate::model::{AlloyIndex, Decimal, Divisor, Exact, LimitRef, PigIndex, Problem, Quantity, Side};

#[derive(Clone, Debug, PartialEq)]
pub struct RowTerm {
    pub column: usize,
    pub factor: f64,
    /// The unfavourable end of the reading.
    pub end: Side,
}

/// A pig's entry is `per_pig + weight × (per_weight + Σ factor × share)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub limit: LimitRef,
    pub terms: Vec<RowTerm>,
    pub per_weight: f64,
    pub per_pig: f64,
    pub constant: f64,
    /// More than rounding can move the total of any blend within the weight window. A search may rule a blend out only
    /// below minus this.
    pub tolerance: f64,
}

impl Row {
    pub(super) fn new(
        problem: &Problem,
        figures: &Figures,
        alloy: AlloyIndex,
        limit: LimitRef,
        figure: Decimal,
    ) -> Self {
        let alloy = problem.alloy(alloy);
        let sign = if limit.side() == Side::Min { 1.0 } else { -1.0 };
        let signed = -sign * figure.to_f64();
        let (terms, per_weight, per_pig, constant) = match limit {
            LimitRef::Weight(_) => (Vec::new(), sign, 0.0, signed),
            LimitRef::Pigs(_) => (Vec::new(), 0.0, sign, signed),
            LimitRef::Share(place, _) => {
                let quantity = &alloy.limits[place].quantity;
                (terms(problem, quantity, figure, sign), if quantity.is_ratio() { 0.0 } else { signed }, 0.0, 0.0)
            }
        };
        let shares: f64 = terms.iter().map(|term| term.factor.abs() * figures.largest(term.column)).sum();
        let size = alloy.weight_max.to_f64() * (per_weight.abs() + shares) + constant.abs();
        let roundings = (4096 + figures.weights.len()) as f64;
        Self { limit, terms, per_weight, per_pig, constant, tolerance: size * roundings * f64::EPSILON }
    }

    /// NaN for a pig that lacks a reading.
    pub fn entry(&self, figures: &Figures, pig: PigIndex) -> f64 {
        let share = |term: &RowTerm| term.factor * figures.shares(term.column, term.end)[pig.get()];
        self.per_pig + figures.weights[pig.get()] * (self.per_weight + self.terms.iter().map(share).sum::<f64>())
    }

    /// The same figures as `entry`, several times quicker, because it goes a column at a time.
    pub fn entries(&self, figures: &Figures, pigs: &[PigIndex]) -> Vec<f64> {
        let mut entries = vec![0.0; pigs.len()];
        for term in &self.terms {
            let shares = figures.shares(term.column, term.end);
            entries.iter_mut().zip(pigs).for_each(|(sum, pig)| *sum += term.factor * shares[pig.get()]);
        }
        for (entry, pig) in entries.iter_mut().zip(pigs) {
            *entry = self.per_pig + figures.weights[pig.get()] * (self.per_weight + *entry);
        }
        entries
    }
}

/// Factors are netted exactly, so that rounding cannot pick the wrong end of a reading.
fn terms(problem: &Problem, quantity: &Quantity, figure: Decimal, sign: f64) -> Vec<RowTerm> {
    let mut net = std::collections::BTreeMap::new();
    let scaled = [(&quantity.terms[..], Decimal::ONE), (quantity.divisor_terms(), -figure)];
    for (terms, scale) in scaled {
        for term in terms {
            *net.entry(problem.column(&term.constituent)).or_insert(Exact::ZERO) += scale.exact() * term.factor.exact();
        }
    }
    let divisor = if let Divisor::Figure(divisor) = quantity.divisor { divisor.to_f64() } else { 1.0 };
    let term = |(column, factor): (usize, Exact)| {
        let factor = sign * factor.to_f64() / divisor;
        RowTerm { column, factor, end: if factor < 0.0 { Side::Max } else { Side::Min } }
    };
    net.into_iter().map(term).collect()
}
