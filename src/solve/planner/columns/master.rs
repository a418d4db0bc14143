//! The linear program over blends: each pig is used at most once, and blends are added when they pay at its prices.

use std::rc::Rc;

use super::{listing::a_few, market::Market};
use crate::solve::planner::{
    part::{Blend, Part},
    quota::{QuotaRows, Quotas},
    simplex::Simplex,
    work::Work,
};

/// More would slow each pivot by more than they save.
const SPARE_BLENDS_FOR_A_PIG: usize = 3;
/// The program's nudges can leave a level this far from 0 or 1.
pub const TRACE: f64 = 1e-3;

#[derive(Clone)]
pub struct Master<'a> {
    pub part: &'a Part,
    program: Simplex<Rc<Blend>>,
    quota_rows: QuotaRows,
    /// Each pig's row, where it has one.
    rows: Vec<u32>,
    /// The pigs that are in no fixed blend.
    pub open: Vec<u32>,
    pub fixed: Vec<Blend>,
    banned: Vec<Rc<Blend>>,
    /// What to add to the program's value for the part's.
    offset: f64,
}

/// How hard to look for blends that pay.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// Change one pig of a blend in the solution.
    Near,
    /// Change two.
    Far,
}

impl<'a> Master<'a> {
    /// The program for the pigs that the fixed blends leave.
    pub fn after(part: &'a Part, fixed: Vec<Blend>, blends: &[Blend], work: &mut Work) -> Self {
        let mut is_open = vec![true; part.len()];
        fixed.iter().flat_map(|blend| &blend.pigs).for_each(|&pig| is_open[pig as usize] = false);
        let mut master =
            Self::over(part, (0..part.len() as u32).filter(|&pig| is_open[pig as usize]).collect(), fixed, work);
        let quotas = master.quotas();
        blends
            .iter()
            .filter(|blend| quotas.alloys[blend.alloy].most > 0)
            .for_each(|blend| master.add(Rc::new(blend.clone())));
        master
    }

    fn over(part: &'a Part, open: Vec<u32>, fixed: Vec<Blend>, work: &mut Work) -> Self {
        let mut rows = vec![u32::MAX; part.len()];
        open.iter().zip(0..).for_each(|(&pig, row)| rows[pig as usize] = row);
        let mut limits = vec![1.0; open.len()];
        let quota_rows = QuotaRows::new(&part.quotas.after(&part.mix(&fixed)), &mut limits);
        let mut program = Simplex::new(limits, work);
        quota_rows.add_rewards(&mut program);
        Self { part, program, quota_rows, rows, open, offset: part.earned(&fixed), fixed, banned: Vec::new() }
    }

    /// What the fixed blends and the program's solution earn together.
    pub fn value(&self) -> f64 {
        self.program.value() + self.offset
    }

    /// The blends that the solution uses and that are not fixed, with their levels.
    pub fn solution(&self) -> impl Iterator<Item = (&Rc<Blend>, f64)> {
        self.program.solution().filter(|(blend, level)| *level > TRACE && self.is_open(blend))
    }

    pub fn blends(&self) -> Vec<Blend> {
        self.program.tags().map(|blend| Blend::clone(blend)).collect()
    }

    pub fn quotas(&self) -> Quotas {
        self.part.quotas.after(&self.part.mix(&self.fixed))
    }

    /// Solves and adds blends, for at most so many rounds. Says whether none that pays is left in sight.
    pub fn optimise(&mut self, rounds: usize, search: Search, work: &mut Work) -> bool {
        for _ in 0..rounds {
            if !self.program.solve(work) {
                return false;
            }
            self.program.trim(SPARE_BLENDS_FOR_A_PIG * self.open.len());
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
        blends.retain(|blend| self.banned.iter().all(|banned| **banned != *blend));
        let count = blends.len();
        blends.into_iter().for_each(|blend| self.add(Rc::new(blend)));
        count
    }

    /// Makes a blend part of the plan, unless one of its pigs is taken or its quota is full. Gains change and rows do
    /// not, so the basis stays feasible.
    pub fn fix(&mut self, blend: &Rc<Blend>, work: &mut Work) {
        if !self.is_open(blend) || !self.quotas().allow(&self.part.mix(std::slice::from_ref(blend))) {
            return;
        }
        let (gain, huge) = (self.part.gain(blend), self.huge());
        let clashes = |own: &Rc<Blend>| own.pigs.iter().any(|pig| blend.pigs.contains(pig));
        self.program.regain(|own| clashes(own).then_some(if Rc::ptr_eq(own, blend) { gain + huge } else { -huge }));
        self.program.retain(|own, _| !clashes(own));
        self.open.retain(|pig| !blend.pigs.contains(pig));
        self.fixed.push(Blend::clone(blend));
        self.offset -= huge;
        work.spend(100 * self.program.rows());
    }

    pub fn ban(&mut self, blend: &Rc<Blend>) {
        let huge = self.huge();
        self.program.regain(|own| Rc::ptr_eq(own, blend).then_some(-huge));
        self.banned.push(blend.clone());
    }

    /// Starts a smaller program once many rows belong to fixed pigs.
    pub fn shrink(&mut self, work: &mut Work) {
        if self.open.len() as f64 >= 0.6 * self.rows.iter().filter(|&&row| row != u32::MAX).count() as f64 {
            return;
        }
        let mut smaller = Self::over(self.part, self.open.clone(), self.fixed.clone(), work);
        let (quotas, banned) = (self.quotas(), std::mem::take(&mut self.banned));
        let serves = |own: &&Rc<Blend>| self.is_open(own) && quotas.alloys[own.alloy].most > 0 && !banned.contains(own);
        self.program.tags().filter(serves).for_each(|blend| smaller.add(blend.clone()));
        *self = Self { banned, ..smaller };
    }

    /// The open pigs at the program's prices.
    pub fn market(&self) -> Market<'a> {
        let duals = self.program.duals();
        let mut prices = vec![0.0; self.part.len()];
        self.open.iter().for_each(|&pig| prices[pig as usize] = duals[self.rows[pig as usize] as usize].max(0.0));
        let breaks_even = |alloy| self.quota_rows.price(alloy, duals) + 20.0 * self.program.tolerance();
        let surpluses = (0..self.part.sheets.len()).map(breaks_even).collect();
        Market { part: self.part, pigs: self.open.clone(), quotas: self.quotas(), prices, surpluses }
    }

    /// For each blend in the basis, the best one near it that pays.
    fn price(&self, search: Search, work: &mut Work) -> Vec<Blend> {
        let (part, market) = (self.part, self.market());
        let (prices, mut listings) = (market.net_prices(), market.listings());
        let mut seeds: Vec<&Rc<Blend>> =
            self.program.solution().map(|own| own.0).filter(|own| self.is_open(own)).collect();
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
                for listing in a_few(&mut listings, Some(seed.alloy), work) {
                    let alloy = listing.alloy;
                    let worth = part.objective.per_alloy[alloy] - market.surpluses[alloy] - of_kept;
                    let under = worth - best.0;
                    let visit = &mut |pigs: &[u32], price: f64| {
                        best = (worth - price, Some(Blend { alloy, pigs: pigs.to_vec() }));
                        price
                    };
                    listing.complete(&kept, if search == Search::Near { 1 } else { 2 }, under, visit, work);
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
        self.program.add(Some(blend.clone()), self.part.gain(&blend), entries);
    }

    fn is_open(&self, blend: &Blend) -> bool {
        blend.pigs.iter().all(|pig| self.open.binary_search(pig).is_ok())
    }

    /// Outweighs any other reason to use a blend or not.
    fn huge(&self) -> f64 {
        let bonus = if self.part.quotas.ordered() > 0 { self.part.quotas.bonus } else { 0.0 };
        2.0 * bonus + 20.0
    }
}
