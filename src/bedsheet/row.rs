//! A compiled row in floats, for searches.

use std::sync::Arc;

use super::{CompiledAlloy, ExactRow, ExactTerm, Figures};
use crate::model::{Dose, Exact, LimitRef, MOST_PIECES_IN_PLAN, PigIndex, Side};

#[derive(Clone, Debug, PartialEq)]
pub struct RowTerm {
    pub column: usize,
    /// Of the reading, so it includes the alloy's recovery.
    pub factor: f64,
    /// The unfavourable end of the reading.
    pub end: Side,
}

/// A pig's entry is `per_pig + melted weight × (per_weight + Σ factor × reading)`, unless the row is a share of the
/// charge.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub limit: LimitRef,
    pub terms: Vec<RowTerm>,
    /// Includes the alloy's pickups.
    pub per_weight: f64,
    pub per_pig: f64,
    /// For a share of the charge: the entry of every pig in the stock.
    listed: Option<Arc<[f64]>>,
    /// The entry of one step of each material.
    pub materials: Vec<f64>,
    pub constant: f64,
    /// More than rounding can move the total of any blend within the weight window. A search may rule a blend out only
    /// below minus this.
    pub tolerance: f64,
}

impl Row {
    pub fn new(compiled: &CompiledAlloy, figures: &Figures, exact: &ExactRow) -> Self {
        let problem = compiled.problem();
        let float = |figure: Exact| figure.to_f64() / exact.divisor.to_f64();
        let term = |term: &ExactTerm| RowTerm {
            column: term.column,
            factor: float(term.factor.clone().per_cent(compiled.recovery(term.column))),
            end: term.end,
        };
        let terms: Vec<RowTerm> = exact.terms.iter().map(term).collect();
        let pickups = exact.terms.iter().map(|term| term.factor.clone() * compiled.pickup(term.column).exact());
        let per_weight = float(exact.per_melted.clone() + pickups.sum());
        let listed: Option<Arc<[f64]>> = exact.per_charged.as_ref().map(|rates| {
            let rates = [rates[0].to_f64(), rates[1].to_f64()];
            let entry =
                |pig: PigIndex| figures.charged[pig.get()] * rates[usize::from(compiled.pig_counts_in(exact, pig))];
            problem.inventory().indices().map(entry).collect()
        });
        let step = |material| float(compiled.dose_entry(exact, Dose { material, weight: problem.step(material) }));
        let of_shares: f64 = terms.iter().map(|term| term.factor.abs() * figures.largest(term.column)).sum();
        let of_listed = listed.iter().flat_map(|entries| entries.iter().zip(&figures.weights));
        let of_listed = of_listed.map(|(entry, weight)| entry.abs() / weight).fold(0.0, f64::max);
        let (heaviest, constant) = (problem.alloy(compiled.alloy).weight_max.to_f64(), exact.constant.to_f64());
        let size = heaviest * (per_weight.abs() + of_shares + of_listed) + constant.abs();
        let roundings = (4096 + figures.pieces.min(MOST_PIECES_IN_PLAN)) as f64;
        Self {
            limit: exact.limit,
            terms,
            per_weight,
            per_pig: exact.per_piece.to_f64(),
            listed,
            materials: problem.materials().indices().map(step).collect(),
            constant,
            tolerance: size * roundings * f64::EPSILON,
        }
    }

    /// A limit on the count of pigs, which floats hold exactly.
    pub fn of_pieces(side: Side, count: f64) -> Self {
        let per_pig = if side == Side::Min { 1.0 } else { -1.0 };
        let (limit, constant) = (LimitRef::Pigs(side), -per_pig * count);
        let (terms, materials) = (Vec::new(), Vec::new());
        Self { limit, terms, per_weight: 0.0, per_pig, listed: None, materials, constant, tolerance: 0.0 }
    }

    /// Every pig's entry, less `per_pig` and for a unit of its weight, lies between these, give or take rounding. It
    /// looks at no pig, so it is quick. None for a share of the charge.
    pub fn rates(&self, figures: &Figures) -> Option<[f64; 2]> {
        let widen = |[lowest, highest]: [f64; 2], term: &RowTerm| {
            let [one, other] = figures.range(term.column).map(|share| term.factor * share);
            [lowest + one.min(other), highest + one.max(other)]
        };
        self.listed.is_none().then(|| self.terms.iter().fold([self.per_weight; 2], widen))
    }

    /// NaN for a pig that lacks a reading.
    pub fn entry(&self, figures: &Figures, pig: PigIndex) -> f64 {
        if let Some(entries) = &self.listed {
            return entries[pig.get()];
        }
        let share = |term: &RowTerm| term.factor * figures.shares(term.column, term.end)[pig.get()];
        self.per_pig + figures.weights[pig.get()] * (self.per_weight + self.terms.iter().map(share).sum::<f64>())
    }

    /// The same figures as `entry`, several times quicker, because it goes a column at a time.
    pub fn entries(&self, figures: &Figures, pigs: &[PigIndex]) -> Vec<f64> {
        if let Some(entries) = &self.listed {
            return pigs.iter().map(|pig| entries[pig.get()]).collect();
        }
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
