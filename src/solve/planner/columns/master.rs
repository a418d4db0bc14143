//! The restricted master program: each pig is used at most once, and blends are added when they pay at its duals.

use std::rc::Rc;

use super::{duals::Duals, pricer::a_few};
use crate::solve::planner::{
    quota::{QuotaRows, Quotas},
    simplex::Simplex,
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// More would slow each pivot by more than they save.
const SPARE_BLENDS_FOR_A_PIG: usize = 3;
/// The program's perturbation can leave a level this far from 0 or 1.
pub const INTEGRALITY: f64 = 1e-3;

#[derive(Clone)]
pub struct Master<'a> {
    pub subproblem: &'a Subproblem,
    program: Simplex<Rc<Blend>>,
    quota_rows: QuotaRows,
    /// Each pig's row, where it has one.
    rows: Vec<u32>,
    /// The pigs that are in no fixed blend.
    pub open: Vec<u32>,
    pub fixed: Vec<Blend>,
    tabu: Vec<Rc<Blend>>,
    /// What to add to the program's value for the subproblem's.
    offset: f64,
}

/// How hard heuristic pricing looks for blends that pay.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// Change one pig of a blend in the solution.
    Near,
    /// Change two.
    Far,
}

impl<'a> Master<'a> {
    /// The program for the pigs that the fixed blends leave.
    pub fn after(subproblem: &'a Subproblem, fixed: Vec<Blend>, blends: &[Blend], work: &mut Work) -> Self {
        let mut is_open = vec![true; subproblem.len()];
        fixed.iter().flat_map(|blend| &blend.pigs).for_each(|&pig| is_open[pig as usize] = false);
        let mut master = Self::over(
            subproblem,
            (0..subproblem.len() as u32).filter(|&pig| is_open[pig as usize]).collect(),
            fixed,
            work,
        );
        let quotas = master.quotas();
        blends
            .iter()
            .filter(|blend| quotas.alloys[blend.alloy].most > 0)
            .for_each(|blend| master.add(Rc::new(blend.clone())));
        master
    }

    fn over(subproblem: &'a Subproblem, open: Vec<u32>, fixed: Vec<Blend>, work: &mut Work) -> Self {
        let mut rows = vec![u32::MAX; subproblem.len()];
        open.iter().zip(0..).for_each(|(&pig, row)| rows[pig as usize] = row);
        let mut limits = vec![1.0; open.len()];
        let quota_rows = QuotaRows::new(&subproblem.quotas.after(&subproblem.mix(&fixed)), &mut limits);
        let mut program = Simplex::new(limits, work);
        quota_rows.add_rewards(&mut program);
        Self { subproblem, program, quota_rows, rows, open, offset: subproblem.earned(&fixed), fixed, tabu: Vec::new() }
    }

    /// What the fixed blends and the program's solution earn together.
    pub fn value(&self) -> f64 {
        self.program.value() + self.offset
    }

    /// The blends that the solution uses and that are not fixed, with their levels.
    pub fn solution(&self) -> impl Iterator<Item = (&Rc<Blend>, f64)> {
        self.program.solution().filter(|(blend, level)| *level > INTEGRALITY && self.is_open(blend))
    }

    pub fn blends(&self) -> Vec<Blend> {
        self.program.tags().map(|blend| Blend::clone(blend)).collect()
    }

    pub fn quotas(&self) -> Quotas {
        self.subproblem.quotas.after(&self.subproblem.mix(&self.fixed))
    }

    /// Solves and adds blends, for at most so many rounds. Says whether none that pays is left in sight.
    pub fn optimise(&mut self, rounds: usize, search: Search, work: &mut Work) -> bool {
        for _ in 0..rounds {
            if !self.program.solve(work) {
                return false;
            }
            self.program.purge(SPARE_BLENDS_FOR_A_PIG * self.open.len());
            let mut found = self.price(Search::Near, work);
            if search == Search::Far && found.len() <= self.open.len() / 32 {
                found.extend(self.price(Search::Far, work));
            }
            if self.add_all(found) == 0 {
                return work.goes_on();
            }
        }
        self.program.solve(work);
        false
    }

    pub fn add_all(&mut self, mut blends: Vec<Blend>) -> usize {
        blends.iter_mut().for_each(|blend| blend.pigs.sort());
        blends.sort();
        blends.dedup();
        blends.retain(|blend| self.tabu.iter().all(|tabu| **tabu != *blend));
        let count = blends.len();
        blends.into_iter().for_each(|blend| self.add(Rc::new(blend)));
        count
    }

    /// Makes a blend part of the plan, unless one of its pigs is taken or its quota is full. Gains change and rows do
    /// not, so the basis stays feasible.
    pub fn fix(&mut self, blend: &Rc<Blend>, work: &mut Work) {
        if !self.is_open(blend) || !self.quotas().allow(&self.subproblem.mix(std::slice::from_ref(blend))) {
            return;
        }
        let (gain, big_m) = (self.subproblem.gain(blend), self.big_m());
        let clashes = |column: &Rc<Blend>| column.pigs.iter().any(|pig| blend.pigs.contains(pig));
        self.program.set_gains(|column| {
            clashes(column).then_some(if Rc::ptr_eq(column, blend) { gain + big_m } else { -big_m })
        });
        self.program.retain(|column, _| !clashes(column));
        self.open.retain(|pig| !blend.pigs.contains(pig));
        self.fixed.push(Blend::clone(blend));
        self.offset -= big_m;
        work.spend(100 * self.program.rows());
    }

    pub fn make_tabu(&mut self, blend: &Rc<Blend>) {
        let big_m = self.big_m();
        self.program.set_gains(|column| Rc::ptr_eq(column, blend).then_some(-big_m));
        self.tabu.push(blend.clone());
    }

    /// Starts a smaller program once many rows belong to fixed pigs.
    pub fn shrink(&mut self, work: &mut Work) {
        if self.open.len() as f64 >= 0.6 * self.rows.iter().filter(|&&row| row != u32::MAX).count() as f64 {
            return;
        }
        let mut smaller = Self::over(self.subproblem, self.open.clone(), self.fixed.clone(), work);
        let (quotas, tabu) = (self.quotas(), std::mem::take(&mut self.tabu));
        let serves = |column: &&Rc<Blend>| {
            self.is_open(column) && quotas.alloys[column.alloy].most > 0 && !tabu.contains(column)
        };
        self.program.tags().filter(serves).for_each(|blend| smaller.add(blend.clone()));
        *self = Self { tabu, ..smaller };
    }

    /// The open pigs at the program's prices.
    pub fn duals(&self) -> Duals<'a> {
        let row_duals = self.program.duals();
        let mut prices = vec![0.0; self.subproblem.len()];
        self.open.iter().for_each(|&pig| prices[pig as usize] = row_duals[self.rows[pig as usize] as usize].max(0.0));
        let breaks_even = |alloy| self.quota_rows.price(alloy, row_duals) + 20.0 * self.program.tolerance();
        let alloy_prices = (0..self.subproblem.sheets.len()).map(breaks_even).collect();
        Duals { subproblem: self.subproblem, pigs: self.open.clone(), quotas: self.quotas(), prices, alloy_prices }
    }

    /// For each blend in the basis, the best one near it that pays.
    fn price(&self, search: Search, work: &mut Work) -> Vec<Blend> {
        let (subproblem, duals) = (self.subproblem, self.duals());
        let (prices, mut pricers) = (duals.net_prices(), duals.pricers());
        let mut seeds: Vec<&Rc<Blend>> =
            self.program.solution().map(|(blend, _)| blend).filter(|blend| self.is_open(blend)).collect();
        work.random.shuffle(&mut seeds);
        work.spend(60 * self.open.len());
        let (mut found, mut kept) = (Vec::new(), Vec::new());
        for seed in seeds {
            let mut best: (f64, Option<Blend>) = (0.0, None);
            let tries = if search == Search::Near { seed.pigs.len() + 1 } else { 1 };
            for dropped in 0..tries {
                kept.clone_from(&seed.pigs);
                if search == Search::Far {
                    work.random.shuffle(&mut kept);
                    kept.truncate(kept.len().saturating_sub(2));
                } else if dropped < kept.len() {
                    kept.swap_remove(dropped);
                }
                let of_kept: f64 = kept.iter().map(|&pig| prices[pig as usize]).sum();
                for pricer in a_few(&mut pricers, Some(seed.alloy), work) {
                    let alloy = pricer.alloy;
                    let worth = subproblem.objective.per_alloy[alloy] - duals.alloy_prices[alloy] - of_kept;
                    let under = worth - best.0;
                    let visit = &mut |pigs: &[u32], price: f64| {
                        best = (worth - price, Some(Blend { alloy, pigs: pigs.to_vec() }));
                        price
                    };
                    pricer.complete(&kept, if search == Search::Near { 1 } else { 2 }, under, visit, work);
                }
            }
            found.extend(best.1);
            if !work.goes_on() || (search == Search::Far && found.len() > self.open.len() / 4) {
                break;
            }
        }
        found
    }

    fn add(&mut self, blend: Rc<Blend>) {
        let of_pigs = blend.pigs.iter().map(|&pig| (self.rows[pig as usize], 1.0));
        let entries = of_pigs.chain(self.quota_rows.entries(blend.alloy));
        self.program.add(Some(blend.clone()), self.subproblem.gain(&blend), entries);
    }

    fn is_open(&self, blend: &Blend) -> bool {
        blend.pigs.iter().all(|pig| self.open.binary_search(pig).is_ok())
    }

    /// Outweighs any other reason to use a blend or not.
    fn big_m(&self) -> f64 {
        let bonus = if self.subproblem.quotas.ordered() > 0 { self.subproblem.quotas.bonus } else { 0.0 };
        2.0 * bonus + 20.0
    }
}
