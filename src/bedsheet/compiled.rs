//! An alloy as exact linear rows over the things that can be charged. All chemistry outside `verify` comes from here.

use std::collections::BTreeMap;

use crate::model::{
    AlloyIndex, Bath, Charge, Decimal, Divisor, Dose, Exact, LimitRef, MaterialIndex, PigIndex, Problem, Side, Term,
};

#[derive(Clone, Debug, PartialEq)]
pub struct ExactTerm {
    pub column: usize,
    pub factor: Exact,
    /// The unfavourable end of the reading.
    pub end: Side,
}

/// A limit holds when the constant and the entries of a charge come to zero or more. A thing's entry is
/// `per_piece + melted × (per_melted + Σ factor × share) + charged × per_charged`.
#[derive(Clone, Debug, PartialEq)]
pub struct ExactRow {
    pub limit: LimitRef,
    pub terms: Vec<ExactTerm>,
    pub per_melted: Exact,
    pub per_piece: Exact,
    /// For a share of the charge: without the label, and with it.
    pub per_charged: Option<[Exact; 2]>,
    pub constant: Exact,
    /// The row is the limit times this, which keeps thirds exact.
    pub divisor: Decimal,
}

#[derive(Clone, Debug)]
pub struct CompiledAlloy {
    problem: Problem,
    pub alloy: AlloyIndex,
    /// One for each limit that is set, moved inward by its margin, in the order of `Alloy::figures`.
    pub rows: Vec<ExactRow>,
    /// The recovery and the pickup of each column.
    furnace: Vec<(Option<Decimal>, Option<Decimal>)>,
}

impl CompiledAlloy {
    pub fn new(problem: &Problem, alloy: AlloyIndex) -> Self {
        let limits = problem.alloy(alloy);
        let allowances = problem.inventory().constituents.iter().map(|column| limits.allowance(&column.name));
        let furnace = allowances.map(|set| set.map_or((None, None), |set| (set.recovery, set.pickup))).collect();
        let mut compiled = Self { problem: problem.clone(), alloy, rows: Vec::new(), furnace };
        let row = |(limit, _)| Some(compiled.row_at(limit, problem.figure(alloy, limit)?));
        compiled.rows = limits.figures().filter_map(row).collect();
        compiled
    }

    /// One for each alloy.
    pub fn all(problem: &Problem) -> Vec<Self> {
        problem.alloy_indices().map(|alloy| Self::new(problem, alloy)).collect()
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn row(&self, limit: LimitRef) -> Option<&ExactRow> {
        self.rows.iter().find(|row| row.limit == limit)
    }

    /// The row that a limit would have at a figure, with no margin.
    pub fn row_at(&self, limit: LimitRef, figure: Exact) -> ExactRow {
        let signed = |figure: Exact| if limit.side() == Side::Min { figure } else { -figure };
        let (zero, one) = (Exact::ZERO, Decimal::ONE.exact());
        let mut row = ExactRow {
            limit,
            terms: Vec::new(),
            per_melted: zero.clone(),
            per_piece: zero.clone(),
            per_charged: None,
            constant: zero,
            divisor: Decimal::ONE,
        };
        match limit {
            LimitRef::Weight(_) => (row.per_melted, row.constant) = (signed(one), signed(-figure)),
            LimitRef::Pigs(_) => (row.per_piece, row.constant) = (signed(one), signed(-figure)),
            LimitRef::ChargeShare(..) => {
                row.per_charged = Some([-figure.clone(), Decimal::HUNDRED.exact() - figure].map(signed));
            }
            LimitRef::Share(place, _) => {
                let quantity = &self.problem.alloy(self.alloy).limits[place].quantity;
                if let Divisor::Figure(divisor) = quantity.divisor {
                    (row.divisor, row.per_melted) = (divisor, signed(-figure.clone() * divisor.exact()));
                }
                // Factors are netted first, because a constituent that is named twice has one true share.
                let mut net = BTreeMap::new();
                for (terms, scale) in [(&quantity.terms[..], one), (quantity.divisor_terms(), -figure)] {
                    for term in terms {
                        let factor = net.entry(self.problem.column(&term.constituent)).or_insert(Exact::ZERO);
                        *factor += signed(scale.clone() * term.factor.exact());
                    }
                }
                let end = |factor: &Exact| if factor.is_negative() { Side::Max } else { Side::Min };
                row.terms =
                    net.into_iter().map(|(column, factor)| ExactTerm { column, end: end(&factor), factor }).collect();
            }
        }
        row
    }

    /// The alloy's recovery of a column, in per cent.
    pub fn recovery(&self, column: usize) -> Decimal {
        self.furnace[column].0.unwrap_or(Decimal::HUNDRED)
    }

    pub fn pickup(&self, column: usize) -> Decimal {
        self.furnace[column].1.unwrap_or_default()
    }

    /// A constituent's share of the metal that a pig becomes; none if the pig has no reading.
    pub fn pig_share(&self, pig: PigIndex, column: usize, end: Side) -> Option<Exact> {
        Some(self.share(self.problem.inventory().pig(pig).readings[column].ends()?, None, column, end))
    }

    pub fn material_share(&self, material: MaterialIndex, column: usize, end: Side) -> Exact {
        let (ends, recovery) = self.problem.material_reading(material, column);
        self.share(ends, recovery, column, end)
    }

    fn share(&self, ends: [Decimal; 2], recovery: Option<Decimal>, column: usize, end: Side) -> Exact {
        let (reading, (of_alloy, pickup)) = (ends[end as usize].exact(), self.furnace[column]);
        let recovered = recovery.or(of_alloy).into_iter().fold(reading, Exact::per_cent);
        pickup.into_iter().fold(recovered, |share, pickup| share + pickup.exact())
    }

    /// Of one pig or piece; none if it lacks a reading that the row needs.
    pub fn pig_entry(&self, row: &ExactRow, index: PigIndex) -> Option<Exact> {
        let pig = self.problem.inventory().pig(index);
        let shares =
            row.terms.iter().map(|term| Some(term.factor.clone() * self.pig_share(index, term.column, term.end)?));
        let entry = row.per_piece.clone() + pig.melted() * (row.per_melted.clone() + shares.sum::<Option<Exact>>()?);
        Some(match &row.per_charged {
            Some(rates) => entry + pig.weight.exact() * rates[usize::from(self.pig_counts_in(row, index))].clone(),
            None => entry,
        })
    }

    pub fn dose_entry(&self, row: &ExactRow, dose: Dose) -> Exact {
        let share = |term: &ExactTerm| term.factor.clone() * self.material_share(dose.material, term.column, term.end);
        let entry = self.dose_melted(dose) * (row.per_melted.clone() + row.terms.iter().map(share).sum());
        match (&row.per_charged, row.limit) {
            (Some(rates), LimitRef::ChargeShare(place, _)) => {
                let share = &self.problem.alloy(self.alloy).charge_shares[place];
                let counts = self.problem.material_counts_in(share, dose.material);
                entry + dose.weight.exact() * rates[usize::from(counts)].clone()
            }
            _ => entry,
        }
    }

    /// None if the bath lacks a reading that the row needs. A bath counts in no share of the charge.
    pub fn bath_entry(&self, row: &ExactRow, bath: &Bath) -> Option<Exact> {
        let share = |term: &ExactTerm| Some(term.factor.clone() * self.bath_share(bath, term.column, term.end)?);
        Some(bath.weight.exact() * (row.per_melted.clone() + row.terms.iter().map(share).sum::<Option<Exact>>()?))
    }

    fn bath_share(&self, bath: &Bath, column: usize, end: Side) -> Option<Exact> {
        Some(bath.ends(&self.problem.inventory().constituents[column].name)?[end as usize].exact())
    }

    pub(super) fn pig_counts_in(&self, row: &ExactRow, pig: PigIndex) -> bool {
        let LimitRef::ChargeShare(place, _) = row.limit else { return false };
        self.problem.pig_counts_in(&self.problem.alloy(self.alloy).charge_shares[place], pig)
    }

    fn dose_melted(&self, dose: Dose) -> Exact {
        let metal_yield = self.problem.materials().material(dose.material).metal_yield;
        metal_yield.into_iter().fold(dose.weight.exact(), Exact::per_cent)
    }

    /// Adds up a figure of each pig, each dose and the bath.
    fn sum(
        charge: &Charge,
        of_pig: impl Fn(PigIndex) -> Option<Exact>,
        of_dose: impl Fn(Dose) -> Exact,
        of_bath: impl Fn(&Bath) -> Option<Exact>,
    ) -> Option<Exact> {
        let pigs = charge.counts().map(|(pig, count)| Some(of_pig(pig)? * Exact::from(u64::from(count))));
        let doses = charge.doses.iter().map(|&dose| Some(of_dose(dose)));
        pigs.chain(doses).chain(charge.heel.as_deref().map(of_bath)).sum()
    }

    /// The row's entries and its constant, added up; none if a reading is missing.
    pub fn total(&self, row: &ExactRow, charge: &Charge) -> Option<Exact> {
        let (of_pig, of_dose) = (|pig| self.pig_entry(row, pig), |dose| self.dose_entry(row, dose));
        Some(Self::sum(charge, of_pig, of_dose, |bath| self.bath_entry(row, bath))? + row.constant.clone())
    }

    /// The rows that apply to a charge.
    pub fn rows_for(&self, charge: &Charge) -> impl Iterator<Item = &ExactRow> + use<'_> {
        let has_heel = charge.heel.is_some();
        self.rows.iter().filter(move |row| !has_heel || matches!(row.limit, LimitRef::Weight(_) | LimitRef::Share(..)))
    }

    /// Whether a charge meets every row that applies to it.
    pub fn admits(&self, charge: &Charge) -> bool {
        self.rows_for(charge).all(|row| self.total(row, charge).is_some_and(|total| !total.is_negative()))
    }

    /// The weight of the liquid metal.
    pub fn melted(&self, charge: &Charge) -> Exact {
        let of_pig = |pig| Some(self.problem.inventory().pig(pig).melted());
        let melted = Self::sum(charge, of_pig, |dose| self.dose_melted(dose), |bath| Some(bath.weight.exact()));
        melted.unwrap_or(Exact::ZERO)
    }

    /// The sum of melted weight × share for one constituent, with every reading at the same end of its range.
    pub fn content(&self, column: usize, end: Side, charge: &Charge) -> Option<Exact> {
        Self::sum(
            charge,
            |pig| Some(self.problem.inventory().pig(pig).melted() * self.pig_share(pig, column, end)?),
            |dose| self.dose_melted(dose) * self.material_share(dose.material, column, end),
            |bath| Some(bath.weight.exact() * self.bath_share(bath, column, end)?),
        )
    }

    /// What a row's total is divided by to give the distance from its limit, in the limit's own unit.
    pub fn divisor(&self, row: &ExactRow, charge: &Charge) -> Option<Exact> {
        let place = match row.limit {
            LimitRef::Weight(_) | LimitRef::Pigs(_) => return Some(Decimal::ONE.exact()),
            LimitRef::ChargeShare(..) => return Some(self.problem.charged(charge)),
            LimitRef::Share(place, _) => place,
        };
        let content = |term: &Term| {
            let column = self.problem.column(&term.constituent);
            let end = row.terms.iter().find(|netted| netted.column == column)?.end;
            Some(term.factor.exact() * self.content(column, end, charge)?)
        };
        match &self.problem.alloy(self.alloy).limits[place].quantity.divisor {
            Divisor::Figure(figure) => Some(figure.exact() * self.melted(charge)),
            Divisor::Terms(terms) => terms.iter().map(content).sum(),
        }
    }

    /// How far inside the nearest limit on chemistry the metal is, margins aside, in per cent of that limit's span.
    /// Below zero if it is outside; none if a reading is missing.
    pub fn room(&self, charge: &Charge) -> Option<f64> {
        let alloy = self.problem.alloy(self.alloy);
        let mut least = None::<f64>;
        for (limit, figure) in alloy.figures() {
            let LimitRef::Share(place, _) = limit else { continue };
            let (window, row) = (&alloy.limits[place], self.row_at(limit, figure.exact()));
            let (total, scale) = (self.total(&row, charge)?, self.divisor(&row, charge)? * window.span());
            if scale.sign().is_gt() {
                let room = (total * Decimal::HUNDRED.exact()).to_f64() / scale.to_f64();
                least = Some(least.map_or(room, |least| least.min(room)));
            }
        }
        Some(least.unwrap_or(100.0))
    }
}
