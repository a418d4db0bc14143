//! One ingot in the making: its pieces, and the dosing program that follows them.

use crate::solve::{
    charge::allowance,
    integer::{Ending, Program, Search, Sensitivity, Simplex, add_scaled},
    melt::subproblem::{Block, Subproblem},
};

/// No row is short by more than this, in its scaled units.
const MOST_VIOLATION: f64 = 1e4;
/// About 50 nodes. Rounding a dosing that has room takes a handful.
const TICKS_FOR_WHOLE_STEPS: usize = 100_000;
/// The energy of having no dosing in whole steps, which is more than any change of pieces can save.
const UNSOUND: f64 = 1.0;

/// The terms on which every slot gets materials.
pub struct Terms {
    /// For each item: its cost, with the price of its scarcity.
    pub costs: Vec<f64>,
    /// Doses must be whole steps, and be the cheapest to within this.
    pub whole_gap: Option<f64>,
}

/// The cheapest doses for some pieces. Each row is elastic: it may be short, at a penalty.
#[derive(Default)]
pub struct Dosing {
    simplex: Simplex,
    /// For each of the slot's materials.
    pub steps: Vec<f64>,
    pub energy: f64,
    pub is_sound: bool,
}

pub struct Slot {
    pub block: usize,
    /// Each item with its count, which is above zero.
    pub pieces: Vec<(usize, u32)>,
    pub materials: Vec<usize>,
    pub dosing: Dosing,
    /// Its constants are the pieces' totals. The materials' columns come first, and then each row's elastic one.
    program: Program,
    /// Of `dosing`.
    pub sensitivity: Sensitivity,
}

impl Slot {
    pub fn new(
        place: usize,
        block: &Block,
        pieces: Vec<(usize, u32)>,
        materials: Vec<usize>,
        penalties: &[f64],
    ) -> Self {
        let mut program = Program::new(block.constants.clone());
        materials.iter().for_each(|&item| program.push(block.column(item), 0.0, block.fits[item]));
        for (row, &penalty) in penalties.iter().enumerate() {
            let unit: Vec<f64> = (0..block.rows()).map(|other| f64::from(other == row)).collect();
            program.push(&unit, penalty, MOST_VIOLATION);
        }
        let dosing = Dosing { steps: vec![0.0; materials.len()], ..Dosing::default() };
        Self { block: place, pieces, materials, dosing, program, sensitivity: Sensitivity::default() }
    }

    pub fn count(&self, item: usize) -> u32 {
        self.pieces.iter().find(|(held, _)| *held == item).map_or(0, |(_, count)| *count)
    }

    pub fn add(&mut self, item: usize) {
        match self.pieces.iter_mut().find(|(held, _)| *held == item) {
            Some((_, count)) => *count += 1,
            None => self.pieces.push((item, 1)),
        }
    }

    pub fn remove(&mut self, item: usize) {
        self.pieces.iter_mut().filter(|(held, _)| *held == item).for_each(|(_, count)| *count -= 1);
        self.pieces.retain(|(_, count)| *count > 0);
    }

    pub fn amounts(&self) -> impl Iterator<Item = (usize, f64)> {
        let doses = self.materials.iter().copied().zip(self.dosing.steps.iter().copied());
        self.pieces.iter().map(|&(item, count)| (item, f64::from(count))).chain(doses)
    }

    fn shortfall(&self, dosing: &Dosing, row: usize) -> f64 {
        dosing.simplex.value(self.materials.len() + row)
    }

    pub fn violation(&self) -> f64 {
        (0..self.program.rows()).map(|row| self.shortfall(&self.dosing, row)).sum()
    }

    /// The highest penalty among the rows that are short.
    pub fn stiffest_broken(&self) -> f64 {
        let broken = (0..self.program.rows()).filter(|&row| self.shortfall(&self.dosing, row) > 1e-9);
        broken.map(|row| self.program.costs[self.materials.len() + row]).fold(0.0, f64::max)
    }

    /// Sets each row's penalty from its last one, its number, and whether it is short.
    pub fn reweigh(&mut self, penalty: impl Fn(f64, usize, bool) -> f64) {
        for row in 0..self.program.rows() {
            let is_short = self.shortfall(&self.dosing, row) > 1e-9;
            let cost = &mut self.program.costs[self.materials.len() + row];
            *cost = penalty(*cost, row, is_short);
        }
    }

    /// Doses the pieces afresh, on new terms. `left` is the stock of each item. Gives the ticks that it took.
    pub fn refresh(&mut self, subproblem: &Subproblem, terms: &Terms, left: &mut [f64], trial: &mut Dosing) -> usize {
        let block = &subproblem.blocks[self.block];
        self.program.constants.copy_from_slice(&block.constants);
        self.pieces
            .iter()
            .for_each(|&(item, count)| add_scaled(&mut self.program.constants, count.into(), block.column(item)));
        self.program.costs.iter_mut().zip(&self.materials).for_each(|(cost, &item)| *cost = terms.costs[item]);
        let is_whole = self.dosing.is_sound && self.dosing.steps.iter().all(|steps| steps.fract() == 0.0);
        let known = (terms.whole_gap.is_some() && is_whole).then(|| self.program.cost(&self.dosing.steps));
        trial.simplex.restart(&self.program);
        let mut ticks = 3 * self.program.cells() + self.relax(trial, left, terms, f64::INFINITY).1;
        ticks += self.settle(trial, terms, known.unwrap_or(f64::INFINITY));
        if let Some(energy) = known.filter(|_| !trial.is_sound) {
            trial.steps.clone_from(&self.dosing.steps);
            (trial.energy, trial.is_sound) = (energy, true);
        }
        self.draw(trial, left, 1.0);
        ticks + self.keep(trial)
    }

    /// Doses the pieces after a change of their totals, and says whether the energy is within the cutoff.
    pub fn attempt(
        &mut self,
        change: &[f64],
        trial: &mut Dosing,
        left: &[f64],
        terms: &Terms,
        cutoff: f64,
    ) -> (bool, usize) {
        trial.simplex.copy(&self.dosing.simplex);
        trial.simplex.shift(change);
        let (is_within, mut ticks) = self.relax(trial, left, terms, cutoff);
        if is_within && terms.whole_gap.is_some() {
            let before = self.program.constants.clone();
            add_scaled(&mut self.program.constants, 1.0, change);
            ticks += self.settle(trial, terms, cutoff);
            self.program.constants = before;
        } else if is_within {
            ticks += self.settle(trial, terms, cutoff);
        }
        (is_within && trial.energy <= cutoff, ticks + 100 + self.program.cells() / 3)
    }

    fn relax(&self, trial: &mut Dosing, left: &[f64], terms: &Terms, cutoff: f64) -> (bool, usize) {
        for (place, &item) in self.materials.iter().enumerate() {
            let most = (self.dosing.steps[place] + left[item]).clamp(0.0, self.program.most[place]);
            let most = if terms.whole_gap.is_some() { (most + 1e-6).floor() } else { most };
            if trial.simplex.bounds(place).1 != most {
                trial.simplex.set_bounds(place, 0.0, most);
            }
        }
        let (ending, ticks) = trial.simplex.solve(cutoff);
        (ending == Ending::Optimal, ticks)
    }

    /// Reads the doses from a solved program, and makes them whole if they must be.
    fn settle(&self, trial: &mut Dosing, terms: &Terms, cutoff: f64) -> usize {
        let (materials, rows) = (self.materials.len(), 0..self.program.rows());
        trial.steps.clear();
        trial.steps.extend((0..materials).map(|place| trial.simplex.value(place).max(0.0)));
        trial.energy = trial.simplex.objective();
        trial.is_sound = rows.clone().all(|row| self.shortfall(trial, row) <= 1e-9);
        let (Some(gap), mut ticks) = (terms.whole_gap, 40) else { return 40 };
        if trial.is_sound && materials > 0 {
            let (mut root, mut within) = (trial.simplex.clone(), allowance(TICKS_FOR_WHOLE_STEPS));
            rows.for_each(|row| root.set_bounds(materials + row, 0.0, 0.0));
            let search = Search { program: &self.program, cutoff, gap, accept: &mut |_| true };
            let solved = search.run_from(root, &mut |spent| {
                ticks += spent;
                within(spent)
            });
            (trial.is_sound, ticks) = (solved.best.is_some(), ticks + 800);
            if let Some(values) = solved.best {
                trial.energy = self.program.cost(&values);
                trial.steps.copy_from_slice(&values[..materials]);
            }
        }
        trial.energy += if trial.is_sound { 0.0 } else { UNSOUND };
        ticks
    }

    /// Takes from stock what a trial needs beyond this slot's doses, or with a `sign` of -1 puts it back.
    pub fn draw(&self, trial: &Dosing, left: &mut [f64], sign: f64) {
        for ((&item, new), old) in self.materials.iter().zip(&trial.steps).zip(&self.dosing.steps) {
            left[item] -= sign * (new - old);
        }
    }

    pub fn accept(&mut self, change: &[f64], trial: &mut Dosing) -> usize {
        add_scaled(&mut self.program.constants, 1.0, change);
        self.keep(trial)
    }

    fn keep(&mut self, trial: &mut Dosing) -> usize {
        std::mem::swap(&mut self.dosing, trial);
        self.dosing.simplex.sensitivity(&mut self.sensitivity);
        100 + 2 * self.program.cells()
    }
}
