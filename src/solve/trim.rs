//! What to add to a bath so that it meets an alloy: the least pour-off, and then the least cost.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Budget, Clock, Meter,
    charge::{ChargeProgram, Offer, allowance},
    instance::steps_left,
    integer::{Solved, Spend},
};
use crate::{
    bedsheet::{CompiledAlloy, ExactRow, Figures},
    model::{
        AlloyIndex, Bath, Charge, Decimal, Exact, Ingot, LimitRef, PigIndex, Plan, Problem, ShareUnit, WeightUnit,
    },
    verify,
};

/// The pour-off is counted in units of at most this share of the bath, so that even a closed weight window can be met.
const FINEST_POUR: f64 = 1e-5;
/// The pour-off that is found is within this share of the bath of the least, and is then rounded up by at most as much
/// again, which keeps the two within 1 %.
const POUR_SLACK: f64 = 0.005;
/// A search that has a trim goes on for at least so many ticks, about 50 ms, for each 30 things on offer.
const TICKS_TO_IMPROVE: usize = 50_000_000;
/// For each test of whether a limit is in the way.
const TICKS_TO_TEST: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrimRequest {
    pub alloy: AlloyIndex,
    pub bath: Bath,
    /// In place of the alloy's weight window.
    pub weight: Option<[Decimal; 2]>,
    /// In per cent of each limit's span.
    pub margin: Option<Decimal>,
    /// Their pigs, pieces and materials are not on offer. They need not be sound.
    pub taken: Plan,
    pub held: Vec<PigIndex>,
    pub budget: Budget,
}

impl TrimRequest {
    pub fn new(alloy: AlloyIndex, bath: Bath) -> Self {
        Self {
            alloy,
            bath,
            weight: None,
            margin: None,
            taken: Plan::default(),
            held: Vec::new(),
            budget: Budget::default(),
        }
    }

    /// The problem with this request's weight window and margin, which is what a trim is checked against.
    pub fn applied_to(&self, problem: &Problem) -> Result<Problem, TrimError> {
        let mut alloys = problem.alloys().to_vec();
        let alloy = alloys.get_mut(self.alloy.get()).ok_or(TrimError::UnknownIndex)?;
        [alloy.weight_min, alloy.weight_max] = self.weight.unwrap_or([alloy.weight_min, alloy.weight_max]);
        // A margin must not be refused for closing the window of an alloy that is not being made.
        (alloys.iter_mut().enumerate().filter(|(place, _)| *place != self.alloy.get()))
            .for_each(|(_, other)| other.limits.clear());
        let changed = problem.changed(problem.inventory().clone(), alloys);
        let changed = changed.and_then(|changed| changed.with_margin(self.margin.unwrap_or(problem.margin())));
        changed.map_err(|faults| TrimError::Problem(faults[0].to_string()))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trim {
    /// It has passed `verify`. Its heel is what is kept of the bath.
    pub ingot: Option<Ingot>,
    pub pour_off: Decimal,
    /// With an ingot: no trim that pours off as little costs less. With none: no trim exists.
    pub is_proved: bool,
    /// Proved, on the cost of the trims that pour off no more than this one.
    pub bound: Option<f64>,
    /// Where no trim exists: limits that cannot be met together, even with the whole bath poured off.
    pub in_the_way: Vec<LimitRef>,
    /// The other alloys whose chemistry the bath meets as it is, margins aside.
    pub also_meets: Vec<AlloyIndex>,
    pub seconds: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum TrimError {
    #[error("the bath has no reading for {constituent}, which alloy {alloy} limits")]
    MissingReading { constituent: String, alloy: String },
    #[error("the bath's weight must be above zero")]
    NoWeight,
    #[error("{subject} is in {unit} in one table and has no unit in the other; say which unit the bath has")]
    UnitInDoubt { subject: String, unit: String },
    #[error("material {0} has no price, and a missing price is not taken as zero: give it one")]
    NoPrice(String),
    #[error("the inventory has no costs, and a missing cost is not taken as zero: give it a column named cost")]
    NoCost,
    #[error("the request names an alloy, a pig or a material that does not exist")]
    UnknownIndex,
    #[error("{0}")]
    Problem(String),
}

pub fn trim(stated: &Problem, request: &TrimRequest, clock: &dyn Clock) -> Result<Trim, TrimError> {
    let mut meter = Meter::new(request.budget, clock);
    let problem = &request.applied_to(stated)?;
    check(problem, request)?;
    let (stock, compiled) = (problem.inventory(), CompiledAlloy::new(problem, request.alloy));
    let base = Charge { heel: Some(Arc::new(request.bath.clone())), ..Charge::default() };
    let mut pieces: Vec<u32> = stock.pigs.iter().map(|pig| if pig.cost.is_some() { pig.count() } else { 0 }).collect();
    request.taken.pigs().for_each(|pig| pieces[pig.get()] = pieces[pig.get()].saturating_sub(1));
    request.held.iter().for_each(|pig| pieces[pig.get()] = 0);
    let pigs: Vec<(PigIndex, u32)> = stock.indices().zip(pieces).filter(|&(_, pieces)| pieces > 0).collect();
    let (figures, steps) = (Figures::new(stock), steps_left(problem, &request.taken));
    let trimming = Trimming {
        compiled: &compiled,
        base: &base,
        offer: Offer { pigs: &pigs, figures: Some(&figures), steps: &steps },
    };

    let rows: Vec<&ExactRow> = compiled.rows_for(&base).collect();
    let spend = &mut |ticks| meter.spend(ticks as u64);
    let found = if compiled.admits(&base) { Found::nothing_added(&base) } else { trimming.best(&rows, spend) };
    let charge = found.charge.filter(|charge| verify::is_feasible(problem, request.alloy, charge));
    let kept = charge.as_ref().and_then(|charge| charge.heel.as_ref()).map_or(request.bath.weight, |heel| heel.weight);
    Ok(Trim {
        pour_off: request.bath.weight.plus(-kept).unwrap_or_default(),
        is_proved: found.is_proved,
        bound: found.bound.filter(|_| charge.is_some()),
        in_the_way: if charge.is_none() && found.is_proved { trimming.in_the_way(rows, spend) } else { Vec::new() },
        ingot: charge.map(|charge| Ingot { alloy: request.alloy, charge }),
        also_meets: stated
            .alloy_indices()
            .filter(|&other| other != request.alloy && meets(stated, other, &base))
            .collect(),
        seconds: meter.seconds(),
    })
}

fn check(problem: &Problem, TrimRequest { alloy, bath, taken, held, .. }: &TrimRequest) -> Result<(), TrimError> {
    let (stock, materials, alloy) = (problem.inventory(), &problem.materials().list, problem.alloy(*alloy));
    if taken.pigs().chain(held.iter().copied()).any(|pig| pig.get() >= stock.pigs.len()) {
        return Err(TrimError::UnknownIndex);
    }
    if !bath.weight.is_positive() {
        return Err(TrimError::NoWeight);
    }
    let doubt = |subject: &str, unit: &str| TrimError::UnitInDoubt { subject: subject.into(), unit: unit.into() };
    if let Some(unit) = bath.weight_unit.xor(alloy.weight_unit).filter(|&unit| unit != WeightUnit::Kilogram) {
        return Err(doubt("weight", unit.symbol()));
    }
    for name in alloy.limits.iter().flat_map(|limit| limit.quantity.constituents()) {
        let Some(column) = bath.column(name).filter(|_| bath.ends(name).is_some()) else {
            return Err(TrimError::MissingReading { constituent: name.to_owned(), alloy: alloy.name.clone() });
        };
        let of_stock = stock.constituents[problem.column(name)].unit;
        if let Some(unit) = bath.constituents[column].unit.xor(of_stock).filter(|&unit| unit != ShareUnit::Percent) {
            return Err(doubt(name, unit.symbol()));
        }
    }
    if !stock.pigs.is_empty() && stock.pigs.iter().all(|pig| pig.cost.is_none()) {
        return Err(TrimError::NoCost);
    }
    let unpriced = materials.iter().find(|material| material.price.is_none());
    unpriced.map_or(Ok(()), |material| Err(TrimError::NoPrice(material.name.clone())))
}

fn meets(problem: &Problem, alloy: AlloyIndex, bath: &Charge) -> bool {
    let compiled = CompiledAlloy::new(problem, alloy);
    let mut of_chemistry = problem.alloy(alloy).figures().filter(|(limit, _)| matches!(limit, LimitRef::Share(..)));
    of_chemistry.all(|(limit, figure)| {
        compiled.total(&compiled.row_at(limit, figure.exact()), bath).is_some_and(|total| !total.is_negative())
    })
}

#[derive(Default)]
struct Found {
    charge: Option<Charge>,
    is_proved: bool,
    bound: Option<f64>,
}

impl Found {
    fn nothing_added(base: &Charge) -> Self {
        Self { charge: Some(base.clone()), is_proved: true, bound: Some(0.0) }
    }
}

struct Trimming<'a> {
    compiled: &'a CompiledAlloy,
    /// The whole bath.
    base: &'a Charge,
    offer: Offer<'a>,
}

/// A charge's program, with one more variable for the pour-off.
struct Pouring<'a> {
    search: ChargeProgram<'a>,
    bath: &'a Bath,
    /// A power of ten in the bath's own unit, of which the bath is a whole number where its digits allow.
    unit: Decimal,
    variable: usize,
}

impl<'a> Trimming<'a> {
    fn pouring(&self, rows: &'a [&'a ExactRow]) -> Option<Pouring<'a>> {
        let mut search = ChargeProgram::new(self.compiled, rows, self.base, self.offer)?;
        let bath = self.base.heel.as_deref()?;
        let unit = power_of_ten(bath, FINEST_POUR)?;
        let poured = Bath { weight: -unit, ..bath.clone() };
        let entry = |(row, scale): (&&ExactRow, &f64)| {
            Some(self.compiled.bath_entry(row, &poured)?.to_f64() / row.divisor.to_f64() / scale)
        };
        let column: Vec<f64> = rows.iter().zip(&search.scales).map(entry).collect::<Option<_>>()?;
        let variable = search.program.columns();
        search.program.push(&column, 0.0, bath.weight.exact().divided(&unit.exact(), 0)?.to_f64());
        Some(Pouring { search, bath, unit, variable })
    }

    fn best(&self, rows: &'a [&'a ExactRow], spend: Spend) -> Found {
        let Some(mut pouring) = self.pouring(rows) else { return Found::default() };
        let (variable, whole_bath) = (pouring.variable, pouring.search.program.most[pouring.variable]);
        // Limited, so that a bath that can be neither trimmed nor ruled out as it stands still gets a pour-off.
        let unpoured = pouring.cheapest(0.0, None, &mut allowance_within(20 * TICKS_TO_IMPROVE, spend));
        if unpoured.charge.is_some() {
            return unpoured;
        }
        let costs = std::mem::take(&mut pouring.search.program.costs);
        pouring.search.program.costs = (0..costs.len()).map(|other| f64::from(other == variable)).collect();
        pouring.search.program.most[variable] = whole_bath;
        let Solved { best, is_complete: is_least, .. } =
            pouring.run(f64::INFINITY, Some(POUR_SLACK * whole_bath), spend);
        let Some(values) = best else { return Found { is_proved: is_least, ..Found::default() } };
        pouring.search.program.costs = costs;
        let round = power_of_ten(pouring.bath, POUR_SLACK)
            .map_or(1.0, |round| (round.to_f64() / pouring.unit.to_f64()).round());
        let found = pouring.cheapest(((values[variable] / round).ceil() * round).min(whole_bath), Some(values), spend);
        Found { is_proved: found.is_proved && unpoured.is_proved && is_least, ..found }
    }

    /// A deletion filter: drops each limit in turn, and leaves it out if there is still no trim.
    fn in_the_way(&self, mut rows: Vec<&'a ExactRow>, spend: Spend) -> Vec<LimitRef> {
        let of_chemistry = |row: &ExactRow| matches!(row.limit, LimitRef::Share(..));
        for place in (0..rows.len()).rev() {
            let rest = [&rows[..place], &rows[place + 1..]].concat();
            let mut is_impossible = |pouring: Pouring| {
                let solved =
                    pouring.run(f64::INFINITY, Some(f64::INFINITY), &mut allowance_within(TICKS_TO_TEST, spend));
                solved.best.is_none() && solved.is_complete
            };
            if of_chemistry(rows[place]) && self.pouring(&rest).is_some_and(&mut is_impossible) {
                rows = rest;
            }
        }
        let has_chemistry = rows.iter().any(|row| of_chemistry(row));
        rows.into_iter().filter(|row| of_chemistry(row) || !has_chemistry).map(|row| row.limit).collect()
    }
}

impl Pouring<'_> {
    fn charge(&self, values: &[f64]) -> Option<Charge> {
        let kept = self.bath.weight.exact() - self.unit.exact() * Exact::from(values[self.variable] as u64);
        let heel = Bath { weight: kept.to_decimal().ok()?, ..self.bath.clone() };
        Some(Charge { heel: Some(Arc::new(heel)), ..self.search.charge(values)? })
    }

    /// Searches with the whole budget until there is a trim, and for a little longer after that.
    fn run(&self, cutoff: f64, gap: Option<f64>, spend: Spend) -> Solved {
        let has_trim = std::cell::Cell::new(cutoff.is_finite());
        let accept = &mut |values: &[f64]| {
            let is_sound = self.charge(values).is_some_and(|charge| self.search.meets_rows(&charge));
            has_trim.set(has_trim.get() || is_sound);
            is_sound
        };
        let mut to_improve = allowance(TICKS_TO_IMPROVE * (1 + self.variable / 30).min(20));
        self.search.search(cutoff, gap, accept, &mut |ticks| spend(ticks) && (!has_trim.get() || to_improve(ticks)))
    }

    /// The cheapest that pours off at most so many units, if it beats a `known` one.
    fn cheapest(&mut self, most_poured: f64, known: Option<Vec<f64>>, spend: Spend) -> Found {
        self.search.program.most[self.variable] = most_poured;
        let cutoff = known.as_ref().map_or(f64::INFINITY, |values| self.search.program.cost(values).next_down());
        let Solved { best, bound, is_complete: is_proved } = self.run(cutoff, None, spend);
        let charge = best.or(known).and_then(|values| self.charge(&values));
        Found { charge, is_proved, bound: bound.is_finite().then_some(bound.max(0.0)) }
    }
}

fn allowance_within(ticks: usize, spend: Spend) -> impl FnMut(usize) -> bool {
    let mut within = allowance(ticks);
    move |spent| spend(spent) && within(spent)
}

/// The largest power of ten, in the bath's own unit, that is at most a share of the bath.
fn power_of_ten(bath: &Bath, share: f64) -> Option<Decimal> {
    let factor = bath.weight_unit.map_or(Decimal::ONE, WeightUnit::factor);
    let mut powers = (-50..25).rev().filter_map(|power| Decimal::constant(1, power).times(factor).ok());
    powers.find(|power| power.to_f64() <= share * bath.weight.to_f64())
}
