//! Diving with limited discrepancy search: fix the blends that the master program uses most, solve again, and back up
//! when its value falls below the cutoff.

use std::rc::Rc;

use super::{
    duals::Duals,
    enumeration::{self, Cutoff},
    master::{INTEGRALITY, Master, Search},
    sinkhorn::{self, PartialDive, Root},
};
use crate::solve::planner::{
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// Column generation tails off, and a dive needs no optimum.
const ROUNDS_AT_ROOT: usize = 60;
/// Blends above this level are fixed together; they share no pig.
const SURE: f64 = 0.7;
/// Among so few pigs, trying every plan is quicker than diving on.
const PIGS_LEFT_TO_ENUMERATE: usize = 24;
/// A pivot's cost grows with the square of the rows, and up to here it is a few microseconds.
const PIGS_LEFT_TO_SIMPLEX: usize = 120;
/// A first Sinkhorn dive that needs more has met blends too hard to price.
const MOST_TICKS_FOR_A_PIG: u64 = 600_000;
/// Each one multiplies the dives, and a fresh neighbourhood is then the better use of the work.
const DISCREPANCIES: usize = 2;

struct Dive {
    best: Vec<Blend>,
    /// What a plan must earn to be of interest.
    cutoff: f64,
}

/// A plan for a small subproblem that earns at least as much as this one. An equal one is of use too: diving leaves the reduced cost
/// in a few ingots, and a later subproblem can gather those.
pub fn reoptimise(subproblem: &Subproblem, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let mut master = Master::after(subproblem, Vec::new(), blends, work);
    if blends.len() < 4 {
        master.add_all(master.duals().sample(work));
    }
    let cutoff = subproblem.earned(blends) - 1e-3 * subproblem.objective.scale.step.min(1e-3);
    Dive { best: blends.to_vec(), cutoff }.run(master, work)
}

/// A plan that earns `cutoff` or more, from these blends and others near them.
pub fn reach(subproblem: &Subproblem, choices: &[Blend], cutoff: f64, work: &mut Work) -> Option<Vec<Blend>> {
    let plan = Dive { best: Vec::new(), cutoff }.run(Master::after(subproblem, Vec::new(), choices, work), work);
    (!plan.is_empty()).then_some(plan)
}

/// A fresh plan for a large subproblem, from a guess at its prices. It may be worse than the plan that it has.
pub fn sinkhorn_dive(duals: Duals, blends: &[Blend], last: Option<Root>, work: &mut Work) -> (Vec<Blend>, Root) {
    let subproblem = duals.subproblem;
    let ticks = MOST_TICKS_FOR_A_PIG * subproblem.len() as u64;
    let PartialDive { fixed, choices, root } = sinkhorn::dive(duals, blends, last, PIGS_LEFT_TO_SIMPLEX, ticks, work);
    if subproblem.len() - fixed.iter().map(|blend| blend.pigs.len()).sum::<usize>() > 3 * PIGS_LEFT_TO_SIMPLEX {
        return (fixed, root);
    }
    let dive = Dive { best: fixed.clone(), cutoff: subproblem.earned(&fixed) };
    (dive.run(Master::after(subproblem, fixed, &choices, work), work), root)
}

impl Dive {
    fn run(mut self, mut master: Master, work: &mut Work) -> Vec<Blend> {
        let size = master.open.len() as u64;
        let ticks = 2_000_000 + size * size * (2000 + 12 * size);
        master.optimise(ROUNDS_AT_ROOT, Search::Far, &mut work.within(ticks));
        let work = &mut work.within(3 * ticks);
        let patience = work.ticks() + ticks;
        self.descend(master, DISCREPANCIES, patience, work);
        self.best
    }

    /// `discrepancies` is how often it may turn down the program's first choice on the way to a plan. Once the ticks pass
    /// `patience`, it only hurries to the end.
    fn descend(&mut self, mut master: Master, mut discrepancies: usize, patience: u64, work: &mut Work) {
        while master.value() >= self.cutoff - 1e-6 {
            let mut chosen: Vec<(Rc<Blend>, f64)> =
                master.solution().map(|(blend, level)| (blend.clone(), level)).collect();
            chosen.sort_by(|a, b| b.1.total_cmp(&a.1));
            let whole = chosen.iter().take_while(|(_, level)| *level > 1.0 - INTEGRALITY).count();
            if whole == chosen.len() || !work.goes_on() {
                return self.record(&master, chosen.iter().map(|(blend, _)| &**blend));
            }
            if master.open.len() <= PIGS_LEFT_TO_ENUMERATE && self.enumerate(&master, work) {
                return;
            }
            let mut child = master.clone();
            work.spend(master.subproblem.len().pow(2).min(100_000) / 2);
            let sure = chosen.iter().take_while(|(_, level)| *level > SURE).count().max(whole + 1);
            chosen[..sure].iter().for_each(|(blend, _)| child.fix(blend, work));
            child.shrink(work);
            child.optimise(if work.ticks() < patience { 3 } else { 1 }, Search::Near, work);
            if child.value() < self.cutoff && work.ticks() < patience {
                child.optimise(6, Search::Far, work);
            }
            if child.fixed.len() > master.fixed.len() {
                self.descend(child, discrepancies, patience, work);
            }
            if discrepancies == 0 || work.ticks() >= patience {
                return;
            }
            discrepancies -= 1;
            master.make_tabu(&chosen[whole].0);
            if master.value() >= self.cutoff {
                master.optimise(2, Search::Near, work);
            }
        }
    }

    /// Tries every way to place the last few pigs, and says whether it got through them.
    fn enumerate(&mut self, master: &Master, work: &mut Work) -> bool {
        let (work, mut duals) = (&mut work.within(2_000_000), master.duals());
        if duals.price_exactly(work).is_none() {
            return false;
        }
        let cutoff = Cutoff { earned: self.cutoff - master.subproblem.earned(&master.fixed), ties: None };
        let (found, is_complete) = enumeration::search(&duals, cutoff, work);
        found.inspect(|blends| self.record(master, blends.iter()));
        is_complete
    }

    /// Makes a plan of the fixed blends and as many of these as fit, and keeps it if it reaches the cutoff.
    fn record<'b>(&mut self, master: &Master, blends: impl Iterator<Item = &'b Blend>) {
        let (subproblem, mut plan, mut open) = (master.subproblem, master.fixed.clone(), master.open.clone());
        for blend in blends {
            plan.push(blend.clone());
            if blend.pigs.iter().all(|pig| open.contains(pig)) && subproblem.quotas.allow(&subproblem.mix(&plan)) {
                open.retain(|pig| !blend.pigs.contains(pig));
            } else {
                plan.pop();
            }
        }
        if subproblem.earned(&plan) >= self.cutoff {
            (self.cutoff, self.best) = (subproblem.earned(&plan) + subproblem.objective.scale.least_rise(), plan);
        }
    }
}
