//! One charge as an integer program: what to add to what is in it already.

use super::{
    instance::steps_left,
    integer::{Program, Search, Simplex, Solved, Spend, dot},
};
use crate::{
    bedsheet::{CompiledAlloy, ExactRow, Figures, Row},
    model::{AlloyIndex, Charge, Dose, Exact, LimitRef, MOST_PIECES_IN_PLAN, MaterialIndex, PigIndex, Plan, Problem},
};

/// About 20 ms, which an edit on the page can wait for.
const TICKS_FOR_DOSING: usize = 20_000_000;
/// Of a large stock, only so many pigs are searched: those with the least reduced cost.
const CORE_SIZES: [usize; 3] = [40, 120, 400];
/// Costs that differ by less than this share are taken as equal.
const RELATIVE_GAP: f64 = 1e-6;
/// Floats count exactly up to here.
pub(super) const MOST_STEPS: f64 = 1e15;

/// What may be added.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    /// Each with the pieces that may be taken. Those that lack a reading are passed over.
    pub pigs: &'a [(PigIndex, u32)],
    /// Of the problem's stock. Needed only if there are pigs.
    pub figures: Option<&'a Figures>,
    /// For each material; none is unlimited.
    pub steps: &'a [Option<u64>],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Completion {
    /// It meets the rows exactly.
    Found(Charge),
    /// Proved.
    Impossible,
    Undecided,
}

/// The cheapest additions that make an ingot of these pigs, from what `others` leave in stock. None if none were found.
pub fn dose(problem: &Problem, alloy: AlloyIndex, base: &Charge, others: &Plan) -> Option<Charge> {
    let compiled = CompiledAlloy::new(problem, alloy);
    let base = Charge { doses: Vec::new(), ..base.clone() };
    let rows: Vec<&ExactRow> = compiled.rows_for(&base).collect();
    let offer = Offer { pigs: &[], figures: None, steps: &steps_left(problem, others) };
    let program = ChargeProgram::new(&compiled, &rows, &base, offer)?;
    match program.cheapest(f64::INFINITY, &mut allowance(TICKS_FOR_DOSING)).0 {
        Completion::Found(charge) => Some(charge),
        Completion::Impossible | Completion::Undecided => None,
    }
}

/// Any charge that holds `base` and meets `rows`, which must include the weight's max.
pub fn find_charge(
    compiled: &CompiledAlloy,
    rows: &[&ExactRow],
    base: &Charge,
    offer: Offer,
    spend: Spend,
) -> Completion {
    ChargeProgram::new(compiled, rows, base, offer).map_or(Completion::Impossible, |program| program.any(spend))
}

/// Lets a search spend so many ticks.
pub fn allowance(mut ticks: usize) -> impl FnMut(usize) -> bool {
    move |spent| {
        ticks = ticks.saturating_sub(spent);
        ticks > 0
    }
}

/// So many whole steps of a material; none if that has more digits than a figure can hold.
pub(super) fn dose_of(problem: &Problem, material: MaterialIndex, steps: u64) -> Option<Dose> {
    Some(Dose { material, weight: (problem.step(material).exact() * Exact::from(steps)).to_decimal().ok()? })
}

/// The cost of one step of each material. One with no price counts as the dearest, so it is never spent as if free.
pub(super) fn step_costs(problem: &Problem) -> Vec<f64> {
    let (materials, weight) = (problem.materials(), |material| problem.step(material).to_f64());
    let cost = |material| Some(materials.cost(material, problem.step(material).exact())?.to_f64());
    let dearest = materials.indices().filter_map(|material| Some(cost(material)? / weight(material))).reduce(f64::max);
    let rate = dearest.filter(|&rate| rate > 0.0).unwrap_or(1.0);
    materials.indices().map(|material| cost(material).unwrap_or(rate * weight(material))).collect()
}

#[derive(Clone, Copy)]
enum Thing {
    Pig(PigIndex),
    Material(MaterialIndex),
}

pub(super) struct ChargeProgram<'a> {
    compiled: &'a CompiledAlloy,
    rows: &'a [&'a ExactRow],
    base: &'a Charge,
    things: Vec<Thing>,
    /// What each row was divided by.
    pub scales: Vec<f64>,
    /// Has a variable for each of `things`. A caller may add more.
    pub program: Program,
    /// The most pieces was cut to the limit of a plan, so a search that finds nothing proves nothing.
    is_cut: bool,
}

impl<'a> ChargeProgram<'a> {
    /// None if `base` lacks a reading that a row needs.
    pub fn new(compiled: &'a CompiledAlloy, rows: &'a [&'a ExactRow], base: &'a Charge, offer: Offer) -> Option<Self> {
        let problem = compiled.problem();
        let float = |row: &ExactRow, figure: Exact| figure.to_f64() / row.divisor.to_f64();
        let heaviest = problem.alloy(compiled.alloy).weight_max.to_f64();
        let fits = |melted: f64| (heaviest / melted * (1.0 + 1e-12)).floor();
        let mut columns: Vec<(Thing, Vec<f64>, f64, f64)> = Vec::new();
        for (material, cost) in problem.materials().indices().zip(step_costs(problem)) {
            let step = Dose { material, weight: problem.step(material) };
            let melted = compiled.melted(&Charge { doses: vec![step], ..Charge::default() }).to_f64();
            let most = fits(melted).min(offer.steps[material.get()].map_or(f64::INFINITY, |steps| steps as f64));
            let entries = rows.iter().map(|row| float(row, compiled.dose_entry(row, step))).collect();
            columns.push((Thing::Material(material), entries, cost, most));
        }
        let mut tolerances = vec![0.0; rows.len()];
        if let Some(figures) = offer.figures.filter(|_| !offer.pigs.is_empty()) {
            let floats: Vec<Row> = rows.iter().map(|row| Row::new(compiled, figures, row)).collect();
            tolerances = floats.iter().map(|row| row.tolerance).collect();
            columns.extend(offer.pigs.iter().map(|&(pig, pieces)| {
                let entries = floats.iter().map(|row| row.entry(figures, pig)).collect();
                let cost = problem.inventory().pig(pig).cost.unwrap_or_default().to_f64();
                (Thing::Pig(pig), entries, cost, fits(figures.weights[pig.get()]).min(pieces.into()))
            }));
        }
        columns.retain(|(_, entries, _, most)| *most > 0.0 && !entries.iter().any(|entry| entry.is_nan()));

        let (mut scales, mut constants) = (Vec::new(), Vec::new());
        for (place, row) in rows.iter().enumerate() {
            let constant = float(row, compiled.total(row, base)?);
            let reaches = columns.iter().map(|(_, entries, _, most)| entries[place].abs() * most);
            let reach = reaches.fold(constant.abs(), f64::max);
            // A hundredth of the furthest that one thing can move the row is near a pig's entry, or an addition's.
            let scale = if reach > 0.0 { reach / 100.0 } else { 1.0 };
            constants.push((constant + tolerances[place] + reach * 1e-13) / scale);
            scales.push(scale);
        }
        let (mut program, mut is_cut) = (Program::new(constants), false);
        for (thing, entries, cost, most) in &mut columns {
            let limit = if let Thing::Pig(_) = thing { MOST_PIECES_IN_PLAN as f64 } else { MOST_STEPS };
            entries.iter_mut().zip(&scales).for_each(|(entry, scale)| *entry /= scale);
            program.push(entries, *cost, most.min(limit));
            is_cut |= *most > limit;
        }
        Some(Self {
            compiled,
            rows,
            base,
            things: columns.iter().map(|column| column.0).collect(),
            scales,
            program,
            is_cut,
        })
    }

    pub fn charge(&self, values: &[f64]) -> Option<Charge> {
        let mut charge = self.base.clone();
        for (&thing, &value) in self.things.iter().zip(values).filter(|(_, value)| **value > 0.0) {
            match thing {
                Thing::Pig(pig) => charge.pigs.extend(std::iter::repeat_n(pig, value as usize)),
                Thing::Material(material) => {
                    charge.doses.push(dose_of(self.compiled.problem(), material, value as u64)?)
                }
            }
        }
        charge.pigs.sort();
        Some(charge)
    }

    pub fn meets_rows(&self, charge: &Charge) -> bool {
        self.rows.iter().all(|row| self.compiled.total(row, charge).is_some_and(|total| !total.is_negative()))
    }

    /// Pigs are preferred to materials, which keeps a witness plain.
    fn any(mut self, spend: Spend) -> Completion {
        let weight_row = self.rows.iter().position(|row| matches!(row.limit, LimitRef::Weight(_))).unwrap_or(0);
        for (variable, thing) in self.things.iter().enumerate() {
            let weight = self.program.column(variable)[weight_row].abs();
            self.program.costs[variable] = if let Thing::Material(_) = thing { weight } else { 0.0 };
        }
        let accept = &mut |values: &[f64]| self.charge(values).is_some_and(|charge| self.meets_rows(&charge));
        self.completion(self.search(f64::INFINITY, Some(f64::INFINITY), accept, spend))
    }

    /// The cheapest that costs at most `cutoff`, and whether that is proved.
    pub fn cheapest(&self, cutoff: f64, spend: Spend) -> (Completion, bool) {
        let accept = &mut |values: &[f64]| self.charge(values).is_some_and(|charge| self.meets_rows(&charge));
        let solved = self.search(cutoff, None, accept, spend);
        let is_complete = solved.is_complete;
        (self.completion(solved), is_complete)
    }

    fn completion(&self, solved: Solved) -> Completion {
        match solved.best.and_then(|values| self.charge(&values)) {
            Some(charge) => Completion::Found(charge),
            None if solved.is_complete => Completion::Impossible,
            None => Completion::Undecided,
        }
    }

    /// Searches ever larger cores of the variables, and last of all the whole program.
    pub fn search(
        &self,
        mut cutoff: f64,
        gap: Option<f64>,
        accept: &mut dyn FnMut(&[f64]) -> bool,
        spend: Spend,
    ) -> Solved {
        let program = &self.program;
        let mut root = Simplex::new(program);
        let mut goes_on = spend(root.solve(f64::INFINITY).1);
        let gap = gap.unwrap_or(RELATIVE_GAP * root.objective().abs());
        let duals: Vec<f64> = (0..program.rows()).map(|row| root.dual(row)).collect();
        let reduced_cost = |variable: usize| match self.things.get(variable) {
            Some(Thing::Pig(_)) if root.value(variable) == 0.0 => {
                program.costs[variable] - dot(&duals, program.column(variable))
            }
            _ => f64::NEG_INFINITY,
        };
        let mut ranked: Vec<(f64, usize)> =
            (0..program.columns()).map(|variable| (reduced_cost(variable), variable)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (kept, mut best) = (ranked.iter().take_while(|(reduced, _)| *reduced == f64::NEG_INFINITY).count(), None);
        for size in CORE_SIZES.map(|size| kept + size).into_iter().filter(|&size| 3 * size < 2 * ranked.len()) {
            let core: Vec<usize> = ranked[..size].iter().map(|&(_, variable)| variable).collect();
            let (restricted, mut within) = (program.restricted(&core), allowance(size * 500_000));
            let spread = |values: &[f64]| {
                let mut all = vec![0.0; program.columns()];
                core.iter().zip(values).for_each(|(&variable, &value)| all[variable] = value);
                all
            };
            if goes_on && cutoff > f64::NEG_INFINITY {
                let search =
                    Search { program: &restricted, cutoff, gap, accept: &mut |values| accept(&spread(values)) };
                let solved = search.run(&mut |ticks| {
                    goes_on = spend(ticks);
                    goes_on && within(ticks)
                });
                if let Some(values) = solved.best {
                    (cutoff, best) = (restricted.cost(&values) - gap, Some(spread(&values)));
                }
            }
        }
        let solved = Search { program, cutoff, gap, accept }.run_from(root, spend);
        Solved { best: solved.best.or(best), is_complete: solved.is_complete && !self.is_cut, ..solved }
    }
}
