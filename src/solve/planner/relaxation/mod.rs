//! The linear relaxation: pigs may be divided, and each alloy's rows are summed over all its ingots.
//!
//! Only those few rows tie the pigs together, so it is solved by Dantzig–Wolfe decomposition: a small master program
//! mixes proposals, each of which assigns a block of pigs to alloys, and its duals suggest the next proposals.

mod blocks;
pub mod branching;
mod features;
mod lbfgs;
mod multipliers;
mod smoothed;
mod soft_prices;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use multipliers::{LagrangianSum, Multipliers};
pub use smoothed::SmoothedDual;
pub use soft_prices::SoftPrices;
use wide::f32x4;

use super::{
    quota::{QuotaRows, Quotas},
    simd,
    simplex::Simplex,
    subproblem::Subproblem,
    work::Work,
};

/// Wentges's smoothing. Duals swing wildly, so new proposals are sought only this far from the best multipliers toward
/// them, and farther after each mispricing.
const SMOOTHING: f64 = 0.3;
/// Steps of the golden ratio spread draws most evenly.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

/// Every pig of one block, given to the alloy where it is worth most at some multipliers.
struct Proposal {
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
    Share(Rc<Proposal>),
}

pub struct Relaxation {
    blocks: Vec<Vec<u32>>,
    /// Each alloy's first row; the blocks' rows come before them.
    starts: Vec<u32>,
    rows: usize,
    /// Proposals that served before.
    pool: Vec<Rc<Proposal>>,
}

pub struct Solution {
    pub multipliers: Multipliers,
    /// Ingots of each alloy.
    pub counts: Vec<f64>,
    shares: Vec<(Rc<Proposal>, f64)>,
}

/// A Benders cut on the counts of the alloys: a mix can be made at most so many times over. It only steers the search.
pub struct FeasibilityCut {
    of_stock: f64,
    /// What one ingot of each alloy uses up.
    needs: Vec<f64>,
}

impl FeasibilityCut {
    pub fn headroom(&self, mix: &[u32]) -> f64 {
        let need: f64 = self.needs.iter().zip(mix).map(|(need, &count)| need * f64::from(count)).sum();
        if need > 0.0 { self.of_stock / need } else { f64::INFINITY }
    }
}

impl Rule {
    /// The alloy where the pig is worth most, if it is worth more than nothing.
    #[inline]
    fn place(&self, subproblem: &Subproblem, pig: u32) -> Option<usize> {
        let (mut best, mut most) = (None, if self.counts_gains { -subproblem.gains[pig as usize] as f32 } else { 0.0 });
        for &alloy in &subproblem.alloys {
            let worth = simd::dot(&self.multipliers[alloy], subproblem.entries(alloy, pig));
            if worth > most && subproblem.takes(alloy, pig) {
                (best, most) = (Some(alloy), worth);
            }
        }
        best
    }
}

impl Relaxation {
    pub fn new(subproblem: &Subproblem, work: &mut Work) -> Self {
        let blocks = blocks::blocks(subproblem);
        let (mut starts, mut rows) = (vec![0; subproblem.sheets.len()], blocks.len());
        for &alloy in &subproblem.alloys {
            starts[alloy] = rows as u32;
            rows += subproblem.sheets[alloy].row_count();
        }
        work.spend(300 * subproblem.len());
        Self { blocks, starts, rows, pool: Vec::new() }
    }

    /// The best that divided pigs can do within the quotas, or as near as the work allows.
    pub fn solve(&mut self, subproblem: &Subproblem, quotas: &Quotas, work: &mut Work) -> Solution {
        let mut limits = self.limits();
        let quota_rows = QuotaRows::new(quotas, &mut limits);
        let mut program = Simplex::new(limits, work);
        quota_rows.add_rewards(&mut program);
        for &alloy in subproblem.alloys.iter().filter(|&&alloy| quotas.alloys[alloy].most > 0) {
            let entries = self.constants(subproblem, alloy, 1.0).chain(quota_rows.entries(alloy));
            program.add(Some(Variable::Ingots(alloy)), subproblem.objective.per_alloy[alloy], entries);
        }
        let forced = 2.0 * quotas.bonus * quotas.alloys.iter().map(|quota| f64::from(quota.least)).sum::<f64>();
        let upper_bound = |multipliers: &Multipliers, of_stock: f64| {
            forced + of_stock + quotas.most_earned(&multipliers.earnings(&subproblem.sheets, &subproblem.objective))
        };
        let precision = (subproblem.objective.scale.step / 100.0).min(1e-4 * f64::from(quotas.total));
        let (multipliers, _) = self.generate(subproblem, &mut program, true, &upper_bound, precision, work);
        let (mut counts, mut shares) = (vec![0.0; subproblem.sheets.len()], Vec::new());
        for (variable, level) in program.solution() {
            match variable {
                Variable::Ingots(alloy) => counts[*alloy] = level,
                Variable::Share(proposal) => shares.push((proposal.clone(), level)),
            }
        }
        Solution { multipliers, counts, shares }
    }

    /// Finds how many times over divided pigs could make a mix.
    pub fn cut(&mut self, subproblem: &Subproblem, mix: &[u32], work: &mut Work) -> FeasibilityCut {
        let mut program = Simplex::new(self.limits(), work);
        let total = f64::from(mix.iter().sum::<u32>().max(1));
        let entries = subproblem
            .alloys
            .iter()
            .flat_map(|&alloy| self.constants(subproblem, alloy, f64::from(mix[alloy]) / total));
        program.add(None, 1.0, entries);
        let cut = |multipliers: &Multipliers, of_stock: f64| {
            let needs = (0..mix.len()).map(|alloy| -multipliers.of_constants(&subproblem.sheets, alloy)).collect();
            FeasibilityCut { of_stock, needs }
        };
        let upper_bound = |multipliers: &Multipliers, of_stock: f64| total * cut(multipliers, of_stock).headroom(mix);
        let (multipliers, of_stock) = self.generate(subproblem, &mut program, false, &upper_bound, 2e-4 * total, work);
        cut(&multipliers, of_stock)
    }

    /// Randomised rounding: draws an alloy for each pig, or none, in the proportions of the solution.
    pub fn draw(&self, subproblem: &Subproblem, solution: &Solution, work: &mut Work) -> Vec<Option<usize>> {
        let mut placed = vec![None; subproblem.len()];
        for (block, pigs) in self.blocks.iter().enumerate() {
            let shares: Vec<_> = solution.shares.iter().filter(|(proposal, _)| proposal.block == block).collect();
            let mut draw = work.random.fraction();
            for &pig in pigs {
                draw = (draw + GOLDEN_STEP).fract();
                let mut left = draw;
                let drawn = shares.iter().find(|(_, level)| {
                    left -= level;
                    left < 0.0
                });
                placed[pig as usize] = drawn.and_then(|(proposal, _)| proposal.rule.place(subproblem, pig));
            }
        }
        work.spend(subproblem.len() * (10 + self.rows / 2));
        placed
    }

    /// Adds proposals until the program's value meets the lowest upper bound. Gives that upper bound's multipliers, and what
    /// the stock is worth at them.
    fn generate(
        &mut self,
        subproblem: &Subproblem,
        program: &mut Simplex<Variable>,
        counts_gains: bool,
        upper_bound: &dyn Fn(&Multipliers, f64) -> f64,
        precision: f64,
        work: &mut Work,
    ) -> (Multipliers, f64) {
        let gain = |proposal: &Proposal| if counts_gains { proposal.gain } else { 0.0 };
        let add = |program: &mut Simplex<Variable>, proposal: Rc<Proposal>| {
            let totals = proposal.totals.iter().map(|&(row, total)| (row, -total));
            let entries = totals.chain([(proposal.block as u32, 1.0)]);
            program.add(Some(Variable::Share(proposal.clone())), gain(&proposal), entries);
        };
        self.pool.drain(..).for_each(|proposal| add(program, proposal));
        let (mut best, mut lowest, mut stride) = ((Multipliers::zero(&subproblem.sheets), 0.0), f64::INFINITY, 1.0);
        while program.solve(work) && lowest - program.value() > precision + 2e-6 * subproblem.len() as f64 / 4.0 {
            let duals = self.multipliers(subproblem, program.duals());
            let trial = best.0.toward(&duals, stride);
            let rule = Rc::new(Rule { multipliers: trial.packed(), counts_gains });
            let (mut of_stock, mut added) = (0.0, false);
            let flat: Vec<f64> = self.flatten(subproblem, &trial);
            program.purge(2 * self.rows);
            for block in 0..self.blocks.len() {
                let proposal = self.propose(subproblem, block, &rule);
                let worth = |prices: &[f64]| {
                    gain(&proposal)
                        + proposal.totals.iter().map(|&(row, total)| prices[row as usize] * total).sum::<f64>()
                };
                of_stock += worth(&flat).max(0.0);
                if worth(program.duals()) - program.duals()[block] > 10.0 * program.tolerance() {
                    add(program, Rc::new(proposal));
                    added = true;
                }
            }
            let bound = upper_bound(&trial, of_stock);
            if bound < lowest {
                (best, lowest) = ((trial, of_stock), bound);
            }
            let goes_on =
                work.spend(subproblem.len() * (8 + 3 * subproblem.alloys.len() + self.rows / 4) + 400 * self.rows);
            if !goes_on || (!added && stride == 1.0) {
                break;
            }
            stride = if added && lowest.is_finite() { SMOOTHING } else { (stride + SMOOTHING).min(1.0) };
        }
        program.purge(self.rows);
        let share =
            |variable: &Variable| if let Variable::Share(proposal) = variable { Some(proposal.clone()) } else { None };
        self.pool = program.tags().filter_map(share).collect();
        best
    }

    fn propose(&self, subproblem: &Subproblem, block: usize, rule: &Rc<Rule>) -> Proposal {
        let mut sums: Vec<Vec<f32x4>> = vec![Vec::new(); subproblem.sheets.len()];
        let mut gain = 0.0;
        for &pig in &self.blocks[block] {
            if let Some(alloy) = rule.place(subproblem, pig) {
                sums[alloy].resize(subproblem.sheets[alloy].width(), f32x4::ZERO);
                simd::add(&mut sums[alloy], subproblem.entries(alloy, pig));
                gain += subproblem.gains[pig as usize];
            }
        }
        let totals =
            subproblem.alloys.iter().flat_map(|&alloy| self.rows_of(subproblem, alloy).zip(simd::unpack(&sums[alloy])));
        Proposal { block, rule: rule.clone(), gain, totals: totals.collect() }
    }

    fn limits(&self) -> Vec<f64> {
        (0..self.rows).map(|row| if row < self.blocks.len() { 1.0 } else { 0.0 }).collect()
    }

    fn rows_of(&self, subproblem: &Subproblem, alloy: usize) -> std::ops::Range<u32> {
        self.starts[alloy]..self.starts[alloy] + subproblem.sheets[alloy].row_count() as u32
    }

    /// What so many ingots put in their alloy's rows.
    fn constants(&self, subproblem: &Subproblem, alloy: usize, count: f64) -> impl Iterator<Item = (u32, f64)> {
        let constants = simd::unpack(&subproblem.sheets[alloy].constants);
        self.rows_of(subproblem, alloy).zip(constants.map(move |constant| -constant * count))
    }

    fn multipliers(&self, subproblem: &Subproblem, duals: &[f64]) -> Multipliers {
        let mut multipliers = Multipliers::zero(&subproblem.sheets);
        for &alloy in &subproblem.alloys {
            let of_alloy = multipliers.0[alloy].iter_mut().zip(self.rows_of(subproblem, alloy));
            of_alloy.for_each(|(each, row)| *each = duals[row as usize]);
        }
        multipliers
    }

    fn flatten(&self, subproblem: &Subproblem, multipliers: &Multipliers) -> Vec<f64> {
        let of_alloy = |&alloy: &usize| multipliers.0[alloy][..subproblem.sheets[alloy].row_count()].iter().copied();
        std::iter::repeat_n(0.0, self.blocks.len()).chain(subproblem.alloys.iter().flat_map(of_alloy)).collect()
    }
}
