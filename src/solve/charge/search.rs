//! Looks for one charge of an alloy, or proves that there is none.

use std::cell::Cell;

use super::{ChargeProgram, Column, Completion, Thing};
use crate::{
    bedsheet::{Bedsheet, ExactRow, Row},
    model::{Charge, Decimal, Dose, PigIndex, Plan, Problem},
    solve::{
        Meter,
        lawler_bell::{Finder, Verdict},
        steps_left,
    },
};

/// Most pigs find partners among so many, so the whole stock comes last.
const FIRST_SAMPLE: usize = 48;

/// What there is to charge.
pub struct Supply {
    /// For each row of the stock.
    pub pieces: Vec<u32>,
    /// For each material. None is unlimited.
    pub steps: Vec<Option<u64>>,
}

impl Supply {
    pub fn whole(problem: &Problem) -> Self {
        let nothing = Plan::default();
        Self { pieces: nothing.pieces_left(problem.inventory()), steps: steps_left(problem, &nothing) }
    }

    pub fn pigs(&self) -> Vec<PigIndex> {
        (0..self.pieces.len()).filter(|&place| self.pieces[place] > 0).map(PigIndex::new).collect()
    }
}

/// Built once for a bedsheet, and asked many times. It heeds only the sheet's `rows`, so a caller may drop some. Its
/// proofs are of the charges that take only the sheet's pigs and the materials, within the supply.
pub struct ChargeSearch<'a> {
    sheet: &'a Bedsheet,
    supply: &'a Supply,
    /// A charge must cost less than this.
    cost_limit: Option<Decimal>,
    /// Those of the sheet.
    rows: Vec<&'a ExactRow>,
    materials: Vec<Column>,
    /// Lawler–Bell is far quicker where it applies: to single pigs, with no limit on cost.
    finder: Option<Finder<'a>>,
}

impl<'a> ChargeSearch<'a> {
    pub fn new(sheet: &'a Bedsheet, supply: &'a Supply, cost_limit: Option<Decimal>) -> Self {
        let (compiled, problem) = (sheet.compiled(), sheet.problem());
        let rows: Vec<&ExactRow> = sheet.rows.iter().filter_map(|row| compiled.row(row.limit)).collect();
        let mut materials = Column::of_materials(compiled, &rows, &supply.steps);
        for (column, material) in materials.iter_mut().zip(&problem.materials().list) {
            if cost_limit.is_some() && material.price.is_none() {
                column.most = 0.0;
            }
        }
        let finder = (problem.is_pigs_alone() && cost_limit.is_none()).then(|| Finder::new(sheet));
        Self { sheet, supply, cost_limit, rows, materials, finder }
    }

    /// With all of `needed` in it, which are in stock order, for about so many ticks at most.
    pub fn find(&self, needed: &[PigIndex], ticks: u64, meter: &mut Meter) -> Completion {
        if let Some(finder) = self.finder.as_ref().filter(|_| needed.len() <= 1) {
            return match finder.find(needed.first().copied(), ticks, meter) {
                Verdict::Found(pigs) => Completion::Found(pigs.into()),
                Verdict::Impossible => Completion::Impossible,
                Verdict::Undecided => Completion::Undecided,
            };
        }
        let (stock, base) = (&self.sheet.pigs, Charge::from(needed));
        if base
            .counts()
            .any(|(pig, pieces)| stock.binary_search(&pig).is_err() || pieces > self.supply.pieces[pig.get()])
        {
            return Completion::Impossible;
        }
        let (end, mut sample) = (meter.ticks().saturating_add(ticks), FIRST_SAMPLE);
        loop {
            let stride = if stock.len() < 4 * sample { 1 } else { stock.len() / sample };
            let pigs: Vec<PigIndex> = stock.iter().copied().step_by(stride).collect();
            let until = if stride == 1 { end } else { meter.ticks() + end.saturating_sub(meter.ticks()) / 2 };
            match self.find_among(&pigs, &base, until, meter) {
                Completion::Impossible | Completion::Undecided if stride > 1 => sample *= 8,
                completion => return completion,
            }
        }
    }

    fn find_among(&self, pigs: &[PigIndex], base: &Charge, until: u64, meter: &mut Meter) -> Completion {
        let sheet = self.sheet;
        let set_up = 20 * ((pigs.len() + self.materials.len()) * (sheet.rows.len() + 1)) as u64;
        if meter.ticks() + set_up > until || !meter.spend(set_up) {
            return Completion::Undecided;
        }
        let column = |&pig: &PigIndex| {
            let taken =
                base.pigs.partition_point(|&other| other <= pig) - base.pigs.partition_point(|&other| other < pig);
            Column::of_pig(
                sheet.compiled(),
                sheet.figures(),
                &sheet.rows,
                pig,
                self.supply.pieces[pig.get()] - taken as u32,
            )
        };
        let columns = self.materials.iter().cloned().chain(pigs.iter().map(column)).map(|column| self.costed(column));
        let totals: Vec<f64> = sheet.rows.iter().map(|row| sheet.total(row, &base.pigs) + row.tolerance).collect();
        let program = ChargeProgram::of_columns(sheet.compiled(), &self.rows, base, &totals, columns.collect());
        let of_checks = Cell::new(0);
        let accept = &mut |values: &[f64]| {
            program.charge(values).is_some_and(|charge| {
                of_checks.set(of_checks.get() + 300 * (charge.counts().count() + charge.doses.len()) * self.rows.len());
                program.meets_rows(&charge) && self.pays(&charge)
            })
        };
        let spend = &mut |ticks: usize| meter.spend((ticks + of_checks.take()) as u64) && meter.ticks() < until;
        program.completion(program.search(self.cutoff(base), Some(f64::INFINITY), accept, spend))
    }

    /// With no limit on cost, pigs are preferred to materials, which keeps the charge plain.
    fn costed(&self, column: Column) -> Column {
        let cost = match column.thing {
            _ if self.cost_limit.is_some() => column.cost,
            Thing::Material(material) => self.sheet.problem().step(material).to_f64(),
            Thing::Pig(_) => 0.0,
        };
        Column { cost, ..column }
    }

    /// The most that what is added to `base` may cost, erring high.
    fn cutoff(&self, base: &Charge) -> f64 {
        let Some(limit) = self.cost_limit.map(Decimal::to_f64) else { return f64::INFINITY };
        let spent = self.sheet.problem().cost(base).map_or(0.0, |cost| cost.to_f64());
        limit - spent + 1e-12 * (limit + spent.abs())
    }

    fn pays(&self, charge: &Charge) -> bool {
        self.cost_limit.is_none_or(|limit| self.sheet.problem().cost(charge).is_some_and(|cost| cost < limit.exact()))
    }
}

/// About what it costs to prepare a search of a sheet.
pub fn set_up_ticks(sheet: &Bedsheet) -> u64 {
    20 * (sheet.pigs.len() as u64 + 10) * (sheet.rows.len() as u64 + 5)
}

/// Each of the sheet's rows, added up over a charge with no heel.
pub fn totals(sheet: &Bedsheet, charge: &Charge) -> Vec<f64> {
    let steps = |dose: &Dose| dose.weight.to_f64() / sheet.problem().step(dose.material).to_f64();
    let of_doses =
        |row: &Row| charge.doses.iter().map(|dose| steps(dose) * row.materials[dose.material.get()]).sum::<f64>();
    sheet.rows.iter().map(|row| sheet.total(row, &charge.pigs) + of_doses(row)).collect()
}
