//! Looks for one charge of an alloy, or proves that there is none.

mod integer;

use self::integer::{Constraint, IntegerProgram};
use crate::{
    bedsheet::{Bedsheet, Row},
    model::{Charge, Decimal, Dose, MOST_PIECES_IN_PLAN, MaterialIndex, PigIndex, Plan, Problem},
    solve::{
        Meter,
        lawler_bell::{self, Finder},
        steps_left,
    },
};

/// Most pigs find partners among so many, so the whole stock comes last.
const FIRST_SAMPLE: usize = 48;
/// Past this, floats no longer count steps one by one.
const MOST_UNITS: f64 = 1e15;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Found(Charge),
    /// Proved, of the charges that take only the sheet's pigs and the materials, within the supply.
    Impossible,
    Undecided,
}

/// Built once for a bedsheet, and asked many times. It heeds only the sheet's `rows`, so a caller may drop some.
pub struct ChargeSearch<'a> {
    sheet: &'a Bedsheet,
    supply: &'a Supply,
    /// A charge must cost less than this.
    cost_limit: Option<Decimal>,
    /// Lawler–Bell is far quicker where it applies: to single pigs, with no limit on cost.
    finder: Option<Finder<'a>>,
}

impl<'a> ChargeSearch<'a> {
    pub fn new(sheet: &'a Bedsheet, supply: &'a Supply, cost_limit: Option<Decimal>) -> Self {
        let finder = (sheet.problem().is_pigs_alone() && cost_limit.is_none()).then(|| Finder::new(sheet));
        Self { sheet, supply, cost_limit, finder }
    }

    /// With all of `needed` in it, which are in stock order, for about so many ticks at most.
    pub fn find(&self, needed: &[PigIndex], ticks: u64, meter: &mut Meter) -> Verdict {
        if let Some(finder) = self.finder.as_ref().filter(|_| needed.len() <= 1) {
            return match finder.find(needed.first().copied(), ticks, meter) {
                lawler_bell::Verdict::Found(pigs) => Verdict::Found(pigs.into()),
                lawler_bell::Verdict::Impossible => Verdict::Impossible,
                lawler_bell::Verdict::Undecided => Verdict::Undecided,
            };
        }
        if needed.iter().any(|pig| self.sheet.pigs.binary_search(pig).is_err()) {
            return Verdict::Impossible;
        }
        let (stock, end, mut sample) = (&self.sheet.pigs, meter.ticks().saturating_add(ticks), FIRST_SAMPLE);
        loop {
            let stride = if stock.len() < 4 * sample { 1 } else { stock.len() / sample };
            let mut pigs: Vec<PigIndex> = stock.iter().copied().step_by(stride).chain(needed.iter().copied()).collect();
            pigs.sort();
            pigs.dedup();
            let until = if stride == 1 { end } else { meter.ticks() + end.saturating_sub(meter.ticks()) / 2 };
            match self.find_among(&pigs, needed, until, meter) {
                Verdict::Impossible | Verdict::Undecided if stride > 1 => sample *= 8,
                verdict => return verdict,
            }
        }
    }

    /// The program has a variable for the pieces of each pig or lot, and then one for the steps of each material.
    fn find_among(&self, pigs: &[PigIndex], needed: &[PigIndex], until: u64, meter: &mut Meter) -> Verdict {
        let (sheet, problem) = (self.sheet, self.sheet.problem());
        let set_up = 10 * ((pigs.len() + self.supply.steps.len()) * (sheet.rows.len() + 1)) as u64;
        if meter.ticks() + set_up > until || !meter.spend(set_up) {
            return Verdict::Undecided;
        }
        let heaviest = problem.alloy(sheet.alloy).weight_max.to_f64() * (1.0 + 1e-10);
        let of_pig = |&pig: &PigIndex| {
            let fitting = (heaviest / sheet.figures().weights[pig.get()]).floor();
            let least = needed.partition_point(|&other| other <= pig) - needed.partition_point(|&other| other < pig);
            [least as f64, fitting.min(self.supply.pieces[pig.get()].into())]
        };
        let of_material = |(material, steps): (MaterialIndex, &Option<u64>)| {
            let is_barred = self.cost_limit.is_some() && problem.materials().material(material).price.is_none();
            let steps = if is_barred { 0.0 } else { steps.map_or(f64::MAX, |steps| steps as f64) };
            [0.0, (heaviest / step_melted(sheet, material)).floor().min(steps)]
        };
        let of_materials = problem.materials().indices().zip(&self.supply.steps).map(of_material);
        let ranges: Vec<[f64; 2]> = pigs.iter().map(of_pig).chain(of_materials).collect();
        let (of_pigs, of_materials) = ranges.split_at(pigs.len());
        if of_pigs.iter().any(|range| range[1] > MOST_PIECES_IN_PLAN as f64)
            || of_materials.iter().any(|range| range[1] > MOST_UNITS)
        {
            return Verdict::Undecided;
        }
        let constraint = |row: &Row| Constraint {
            entries: [row.entries(sheet.figures(), pigs), row.materials.clone()].concat(),
            constant: row.constant,
            tolerance: row.tolerance,
        };
        let constraints = sheet.rows.iter().map(constraint).chain(self.cost_constraint(pigs)).collect();
        let mut found = None;
        let accepts = &mut |units: &[f64], meter: &mut Meter| {
            found = self.charge_of(pigs, units).filter(|charge| {
                meter.spend(300 * (units.len() / 8 + charge.counts().count() * sheet.rows.len()) as u64);
                self.admits(charge)
            });
            found.is_some()
        };
        let has_ended = IntegerProgram { ranges, constraints }.search(accepts, until, meter);
        found.map_or(if has_ended { Verdict::Impossible } else { Verdict::Undecided }, Verdict::Found)
    }

    fn cost_constraint(&self, pigs: &[PigIndex]) -> Option<Constraint> {
        let (problem, constant) = (self.sheet.problem(), self.cost_limit?.to_f64());
        let of_pigs = pigs.iter().map(|&pig| problem.inventory().pig(pig).cost.unwrap_or_default().to_f64());
        let of_step = |material| problem.materials().cost(material, problem.step(material).exact());
        let of_materials =
            problem.materials().indices().map(|material| of_step(material).map_or(0.0, |cost| cost.to_f64()));
        Some(Constraint { entries: of_pigs.chain(of_materials).map(|cost| -cost).collect(), constant, tolerance: 0.0 })
    }

    fn charge_of(&self, pigs: &[PigIndex], units: &[f64]) -> Option<Charge> {
        let (problem, (pieces, steps)) = (self.sheet.problem(), units.split_at(pigs.len()));
        let pigs = pigs.iter().zip(pieces).flat_map(|(&pig, &pieces)| std::iter::repeat_n(pig, pieces as usize));
        let dose = |(material, &steps): (MaterialIndex, &f64)| {
            let weight = problem.step(material).times(Decimal::new(steps as i128, 0).ok()?).ok()?;
            Some(Dose { material, weight })
        };
        let doses = problem.materials().indices().zip(steps).filter(|(_, steps)| **steps > 0.0).map(dose);
        Some(Charge { pigs: pigs.collect(), doses: doses.collect::<Option<_>>()?, heel: None })
    }

    fn admits(&self, charge: &Charge) -> bool {
        let compiled = self.sheet.compiled();
        let holds = |row: &Row| {
            compiled
                .row(row.limit)
                .and_then(|row| compiled.total(row, charge))
                .is_some_and(|total| !total.is_negative())
        };
        let pays = |limit: Decimal| compiled.problem().cost(charge).is_some_and(|cost| cost < limit.exact());
        self.sheet.rows.iter().all(holds) && self.cost_limit.is_none_or(pays)
    }
}

/// About what it costs to prepare a search of a sheet.
pub fn set_up_ticks(sheet: &Bedsheet) -> u64 {
    20 * (sheet.pigs.len() as u64 + 10) * (sheet.rows.len() as u64 + 5)
}

/// What one step of a material adds to an ingot's weight.
pub fn step_melted(sheet: &Bedsheet, material: MaterialIndex) -> f64 {
    let doses = vec![Dose { material, weight: sheet.problem().step(material) }];
    sheet.compiled().melted(&Charge { doses, ..Charge::default() }).to_f64()
}

/// Each of the sheet's rows, added up over a charge with no heel.
pub fn totals(sheet: &Bedsheet, charge: &Charge) -> Vec<f64> {
    let steps = |dose: &Dose| dose.weight.to_f64() / sheet.problem().step(dose.material).to_f64();
    let of_doses =
        |row: &Row| charge.doses.iter().map(|dose| steps(dose) * row.materials[dose.material.get()]).sum::<f64>();
    sheet.rows.iter().map(|row| sheet.total(row, &charge.pigs) + of_doses(row)).collect()
}
