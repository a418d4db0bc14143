//! The relaxation: pigs may be divided, and each alloy's rows are summed over all its ingots.
//!
//! Only those few rows tie the pigs together. So a small linear program mixes whole assignments of a block of pigs to
//! alloys, and its duals suggest the next assignments to try (Dantzig–Wolfe).

mod blocks;
pub mod branching;
mod multipliers;

use std::rc::Rc;

pub use multipliers::{Multipliers, StockWorth};
use wide::f32x4;

use super::{
    lanes,
    part::Part,
    quota::{QuotaRows, Quotas},
    simplex::Simplex,
    work::Work,
};

/// Duals swing wildly, so new assignments are sought only this far from the best multipliers toward them.
const STRIDE: f64 = 0.3;

/// Every pig of one block, given to the alloy where it is worth most at some multipliers.
struct Assignment {
    block: usize,
    rule: Rc<Rule>,
    gain: f64,
    /// The program's rows, and what these pigs add to their totals.
    totals: Vec<(u32, f64)>,
}

struct Rule {
    multipliers: Vec<Vec<f32x4>>,
    counts_gains: bool,
}

#[derive(Clone)]
enum Variable {
    Ingots(usize),
    Share(Rc<Assignment>),
}

pub struct Relaxation {
    blocks: Vec<Vec<u32>>,
    /// Each alloy's first row; the blocks' rows come before them.
    starts: Vec<u32>,
    rows: usize,
    /// Assignments that served before.
    pool: Vec<Rc<Assignment>>,
}

pub struct Solution {
    pub multipliers: Multipliers,
    /// Ingots of each alloy.
    pub counts: Vec<f64>,
    shares: Vec<(Rc<Assignment>, f64)>,
}

/// Proof that a mix can be made at most so many times over.
pub struct Cut {
    of_stock: f64,
    /// What one ingot of each alloy uses up.
    needs: Vec<f64>,
}

impl Cut {
    pub fn headroom(&self, mix: &[u32]) -> f64 {
        let need: f64 = self.needs.iter().zip(mix).map(|(need, &count)| need * f64::from(count)).sum();
        if need > 0.0 { self.of_stock / need } else { f64::INFINITY }
    }
}

impl Rule {
    /// The alloy where the pig is worth most, if it is worth more than nothing.
    #[inline]
    fn place(&self, part: &Part, pig: u32) -> Option<usize> {
        let (mut best, mut most) = (None, if self.counts_gains { -part.gains[pig as usize] as f32 } else { 0.0 });
        for &alloy in &part.alloys {
            let worth = lanes::dot(&self.multipliers[alloy], part.entries(alloy, pig));
            if worth > most && part.takes(alloy, pig) {
                (best, most) = (Some(alloy), worth);
            }
        }
        best
    }
}

impl Relaxation {
    pub fn new(part: &Part, work: &mut Work) -> Self {
        let blocks = blocks::blocks(part);
        let (mut starts, mut rows) = (vec![0; part.sheets.len()], blocks.len());
        for &alloy in &part.alloys {
            starts[alloy] = rows as u32;
            rows += part.sheets[alloy].row_count();
        }
        work.spend(300 * part.len());
        Self { blocks, starts, rows, pool: Vec::new() }
    }

    /// The best that divided pigs can do within the quotas, or as near as the work allows.
    pub fn solve(&mut self, part: &Part, quotas: &Quotas, work: &mut Work) -> Solution {
        let mut limits = self.limits();
        let quota_rows = QuotaRows::new(quotas, &mut limits);
        let mut program = Simplex::new(limits, work);
        quota_rows.add_rewards(&mut program);
        for &alloy in part.alloys.iter().filter(|&&alloy| quotas.alloys[alloy].most > 0) {
            let entries = self.constants(part, alloy, 1.0).chain(quota_rows.entries(alloy));
            program.add(Some(Variable::Ingots(alloy)), part.objective.per_alloy[alloy], entries);
        }
        let forced = 2.0 * quotas.bonus * quotas.alloys.iter().map(|quota| f64::from(quota.least)).sum::<f64>();
        let ceiling = |multipliers: &Multipliers, of_stock: f64| {
            forced + of_stock + quotas.most_earned(&multipliers.earnings(&part.sheets, &part.objective))
        };
        let precision = (part.objective.step / 100.0).min(1e-4 * f64::from(quotas.total));
        let (multipliers, _) = self.generate(part, &mut program, true, &ceiling, precision, work);
        let (mut counts, mut shares) = (vec![0.0; part.sheets.len()], Vec::new());
        for (variable, level) in program.solution() {
            match variable {
                Variable::Ingots(alloy) => counts[*alloy] = level,
                Variable::Share(assignment) => shares.push((assignment.clone(), level)),
            }
        }
        Solution { multipliers, counts, shares }
    }

    /// Finds how many times over divided pigs could make a mix.
    pub fn cut(&mut self, part: &Part, mix: &[u32], work: &mut Work) -> Cut {
        let mut program = Simplex::new(self.limits(), work);
        let total = f64::from(mix.iter().sum::<u32>().max(1));
        let entries = part.alloys.iter().flat_map(|&alloy| self.constants(part, alloy, f64::from(mix[alloy]) / total));
        program.add(None, 1.0, entries);
        let cut = |multipliers: &Multipliers, of_stock: f64| {
            let needs = (0..mix.len()).map(|alloy| -multipliers.of_constants(&part.sheets, alloy)).collect();
            Cut { of_stock, needs }
        };
        let ceiling = |multipliers: &Multipliers, of_stock: f64| total * cut(multipliers, of_stock).headroom(mix);
        let (multipliers, of_stock) = self.generate(part, &mut program, false, &ceiling, 2e-4 * total, work);
        cut(&multipliers, of_stock)
    }

    /// Draws an alloy for each pig, or none, in the proportions of the solution.
    pub fn draw(&self, part: &Part, solution: &Solution, work: &mut Work) -> Vec<Option<usize>> {
        let mut placed = vec![None; part.len()];
        for (block, pigs) in self.blocks.iter().enumerate() {
            let shares: Vec<_> = solution.shares.iter().filter(|(assignment, _)| assignment.block == block).collect();
            // Steps of the golden ratio spread the draws evenly over the block.
            let mut draw = work.random.fraction();
            for &pig in pigs {
                draw = (draw + 0.618_033_988_749_895).fract();
                let mut left = draw;
                let drawn = shares.iter().find(|(_, level)| {
                    left -= level;
                    left < 0.0
                });
                placed[pig as usize] = drawn.and_then(|(assignment, _)| assignment.rule.place(part, pig));
            }
        }
        work.spend(part.len() * (10 + self.rows / 2));
        placed
    }

    /// Adds assignments until the program's value meets the lowest ceiling. Gives that ceiling's multipliers, and what
    /// the stock is worth at them.
    fn generate(
        &mut self,
        part: &Part,
        program: &mut Simplex<Variable>,
        counts_gains: bool,
        ceiling: &dyn Fn(&Multipliers, f64) -> f64,
        precision: f64,
        work: &mut Work,
    ) -> (Multipliers, f64) {
        let gain = |assignment: &Assignment| if counts_gains { assignment.gain } else { 0.0 };
        let add = |program: &mut Simplex<Variable>, assignment: Rc<Assignment>| {
            let totals = assignment.totals.iter().map(|&(row, total)| (row, -total));
            let entries = totals.chain([(assignment.block as u32, 1.0)]);
            program.add(Some(Variable::Share(assignment.clone())), gain(&assignment), entries);
        };
        self.pool.drain(..).for_each(|assignment| add(program, assignment));
        let (mut best, mut lowest, mut stride) = ((Multipliers::zero(&part.sheets), 0.0), f64::INFINITY, 1.0);
        while program.solve(work) && lowest - program.value() > precision + 2e-6 * part.len() as f64 / 4.0 {
            let duals = self.multipliers(part, program.duals());
            let trial = best.0.toward(&duals, stride);
            let rule = Rc::new(Rule { multipliers: trial.packed(), counts_gains });
            let (mut of_stock, mut added) = (0.0, false);
            let flat: Vec<f64> = self.flatten(part, &trial);
            program.trim(2 * self.rows);
            for block in 0..self.blocks.len() {
                let assignment = self.assign(part, block, &rule);
                let worth = |prices: &[f64]| {
                    gain(&assignment)
                        + assignment.totals.iter().map(|&(row, total)| prices[row as usize] * total).sum::<f64>()
                };
                of_stock += worth(&flat).max(0.0);
                if worth(program.duals()) - program.duals()[block] > 10.0 * program.tolerance() {
                    add(program, Rc::new(assignment));
                    added = true;
                }
            }
            let own = ceiling(&trial, of_stock);
            if own < lowest {
                (best, lowest) = ((trial, of_stock), own);
            }
            let goes_on = work.spend(part.len() * (8 + 3 * part.alloys.len() + self.rows / 4) + 400 * self.rows);
            if !goes_on || (!added && stride == 1.0) {
                break;
            }
            stride = if added && lowest.is_finite() { STRIDE } else { (stride + STRIDE).min(1.0) };
        }
        program.trim(self.rows);
        let share = |variable: &Variable| if let Variable::Share(own) = variable { Some(own.clone()) } else { None };
        self.pool = program.tags().filter_map(share).collect();
        best
    }

    fn assign(&self, part: &Part, block: usize, rule: &Rc<Rule>) -> Assignment {
        let mut sums: Vec<Vec<f32x4>> = vec![Vec::new(); part.sheets.len()];
        let mut gain = 0.0;
        for &pig in &self.blocks[block] {
            if let Some(alloy) = rule.place(part, pig) {
                sums[alloy].resize(part.sheets[alloy].width(), f32x4::ZERO);
                lanes::add(&mut sums[alloy], part.entries(alloy, pig));
                gain += part.gains[pig as usize];
            }
        }
        let totals = part.alloys.iter().flat_map(|&alloy| self.rows_of(part, alloy).zip(lanes::unpack(&sums[alloy])));
        Assignment { block, rule: rule.clone(), gain, totals: totals.collect() }
    }

    fn limits(&self) -> Vec<f64> {
        (0..self.rows).map(|row| if row < self.blocks.len() { 1.0 } else { 0.0 }).collect()
    }

    fn rows_of(&self, part: &Part, alloy: usize) -> std::ops::Range<u32> {
        self.starts[alloy]..self.starts[alloy] + part.sheets[alloy].row_count() as u32
    }

    /// What so many ingots put in their alloy's rows.
    fn constants(&self, part: &Part, alloy: usize, count: f64) -> impl Iterator<Item = (u32, f64)> {
        let constants = lanes::unpack(&part.sheets[alloy].constants);
        self.rows_of(part, alloy).zip(constants.map(move |constant| -constant * count))
    }

    fn multipliers(&self, part: &Part, duals: &[f64]) -> Multipliers {
        let mut multipliers = Multipliers::zero(&part.sheets);
        for &alloy in &part.alloys {
            let own = multipliers.0[alloy].iter_mut().zip(self.rows_of(part, alloy));
            own.for_each(|(each, row)| *each = duals[row as usize]);
        }
        multipliers
    }

    fn flatten(&self, part: &Part, multipliers: &Multipliers) -> Vec<f64> {
        let own = |&alloy: &usize| multipliers.0[alloy][..part.sheets[alloy].row_count()].iter().copied();
        std::iter::repeat_n(0.0, self.blocks.len()).chain(part.alloys.iter().flat_map(own)).collect()
    }
}
