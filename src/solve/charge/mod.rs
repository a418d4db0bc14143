//! One charge as an integer program: what to add to what is in it already.

mod search;

pub use self::search::{ChargeSearch, Supply, set_up_ticks, totals};
use super::{
    instance::steps_left,
    integer::{Program, Search, Simplex, Solved, Spend, dot},
};
use crate::{
    bedsheet::{CompiledAlloy, ExactRow, Figures, Row},
    model::{AlloyIndex, Charge, Dose, Exact, MOST_PIECES_IN_PLAN, MaterialIndex, PigIndex, Plan, Problem},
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

#[derive(Clone)]
struct Column {
    thing: Thing,
    /// Of one piece or step, in each row.
    entries: Vec<f64>,
    cost: f64,
    most: f64,
}

/// How many pieces or steps of a melted weight an ingot can hold, erring high.
fn fitting(compiled: &CompiledAlloy, melted: f64) -> f64 {
    (compiled.problem().alloy(compiled.alloy).weight_max.to_f64() / melted * (1.0 + 1e-12)).floor()
}

impl Column {
    fn of_pig(compiled: &CompiledAlloy, figures: &Figures, rows: &[Row], pig: PigIndex, pieces: u32) -> Self {
        Self {
            thing: Thing::Pig(pig),
            entries: rows.iter().map(|row| row.entry(figures, pig)).collect(),
            cost: compiled.problem().inventory().pig(pig).cost.unwrap_or_default().to_f64(),
            most: fitting(compiled, figures.weights[pig.get()]).min(pieces.into()),
        }
    }

    fn of_materials(compiled: &CompiledAlloy, rows: &[&ExactRow], steps: &[Option<u64>]) -> Vec<Self> {
        let problem = compiled.problem();
        let column = |(material, cost): (MaterialIndex, f64)| {
            let step = Dose { material, weight: problem.step(material) };
            let entries = rows.iter().map(|row| float(row, compiled.dose_entry(row, step))).collect();
            let stock = steps[material.get()].map_or(f64::INFINITY, |steps| steps as f64);
            let most = fitting(compiled, step_melted(compiled, material)).min(stock);
            Self { thing: Thing::Material(material), entries, cost, most }
        };
        problem.materials().indices().zip(step_costs(problem)).map(column).collect()
    }
}

/// What one step of a material adds to an ingot's weight.
pub fn step_melted(compiled: &CompiledAlloy, material: MaterialIndex) -> f64 {
    let doses = vec![Dose { material, weight: compiled.problem().step(material) }];
    compiled.melted(&Charge { doses, ..Charge::default() }).to_f64()
}

fn float(row: &ExactRow, figure: Exact) -> f64 {
    figure.to_f64() / row.divisor.to_f64()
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
        let mut columns = Column::of_materials(compiled, rows, offer.steps);
        let totals = rows.iter().map(|row| Some(float(row, compiled.total(row, base)?)));
        let mut totals: Vec<f64> = totals.collect::<Option<_>>()?;
        if let Some(figures) = offer.figures.filter(|_| !offer.pigs.is_empty()) {
            let floats: Vec<Row> = rows.iter().map(|row| Row::new(compiled, figures, row)).collect();
            totals.iter_mut().zip(&floats).for_each(|(total, row)| *total += row.tolerance);
            columns.extend(
                offer.pigs.iter().map(|&(pig, pieces)| Column::of_pig(compiled, figures, &floats, pig, pieces)),
            );
        }
        Some(Self::of_columns(compiled, rows, base, &totals, columns))
    }

    /// `totals` are those of `base`, raised by more than the rounding of the pigs' entries.
    fn of_columns(
        compiled: &'a CompiledAlloy,
        rows: &'a [&'a ExactRow],
        base: &'a Charge,
        totals: &[f64],
        mut columns: Vec<Column>,
    ) -> Self {
        columns.retain(|column| column.most > 0.0 && !column.entries.iter().any(|entry| entry.is_nan()));
        let (mut scales, mut constants) = (Vec::new(), Vec::new());
        for (place, total) in totals.iter().enumerate() {
            let reaches = columns.iter().map(|column| column.entries[place].abs() * column.most);
            let reach = reaches.fold(total.abs(), f64::max);
            // A hundredth of the furthest that one thing can move the row is near a pig's entry, or an addition's.
            let scale = if reach > 0.0 { reach / 100.0 } else { 1.0 };
            constants.push((total + reach * 1e-13) / scale);
            scales.push(scale);
        }
        let (mut program, mut is_cut) = (Program::new(constants), false);
        for Column { thing, entries, cost, most } in &mut columns {
            let limit = if let Thing::Pig(_) = thing { MOST_PIECES_IN_PLAN as f64 } else { MOST_STEPS };
            entries.iter_mut().zip(&scales).for_each(|(entry, scale)| *entry /= scale);
            program.push(entries, *cost, most.min(limit));
            is_cut |= *most > limit;
        }
        Self {
            compiled,
            rows,
            base,
            things: columns.iter().map(|column| column.thing).collect(),
            scales,
            program,
            is_cut,
        }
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
