//! Turns the linear program's fractions into a plan: fix the blends that it uses most, solve again, and back up when
//! the value falls too low.

use std::rc::Rc;

use super::{
    balance::{self, Thinned},
    cover::{self, Floor},
    market::Market,
    master::{Master, Search, TRACE},
};
use crate::solve::planner::{
    part::{Blend, Part},
    work::Work,
};

const ROUNDS_AT_ROOT: usize = 60;
/// Blends above this level are fixed together; they share no pig.
const SURE: f64 = 0.7;
const PIGS_LEFT_TO_COVER: usize = 24;
const PIGS_LEFT_TO_SIMPLEX: usize = 120;

struct Dive {
    best: Vec<Blend>,
    /// What a plan must earn to be of interest.
    floor: f64,
}

/// A plan for a small part that earns at least as much as this one. An equal one is of use too: diving leaves the waste
/// in a few ingots, and a later part can gather those.
pub fn replan(part: &Part, blends: &[Blend], work: &mut Work) -> Vec<Blend> {
    let mut master = Master::after(part, Vec::new(), blends, work);
    if blends.len() < 4 {
        master.add_all(master.market().sample(work));
    }
    let floor = part.earned(blends) - 1e-3 * part.objective.step.min(1e-3);
    Dive { best: blends.to_vec(), floor }.run(master, work)
}

/// A plan that earns `floor` or more, from these blends and others near them.
pub fn reach(part: &Part, choices: &[Blend], floor: f64, work: &mut Work) -> Option<Vec<Blend>> {
    let plan = Dive { best: Vec::new(), floor }.run(Master::after(part, Vec::new(), choices, work), work);
    (!plan.is_empty()).then_some(plan)
}

/// A fresh plan for a large part, from a guess at its prices. It may be worse than the plan that the part has. With
/// it comes a better guess.
pub fn rebuild(market: Market, blends: &[Blend], work: &mut Work) -> (Vec<Blend>, Vec<f64>) {
    let part = market.part;
    let Thinned { fixed, choices, prices } = balance::thin_out(market, blends, PIGS_LEFT_TO_SIMPLEX, work);
    if part.len() - fixed.iter().map(|blend| blend.pigs.len()).sum::<usize>() > 3 * PIGS_LEFT_TO_SIMPLEX {
        return (fixed, prices);
    }
    let dive = Dive { best: fixed.clone(), floor: part.earned(&fixed) };
    (dive.run(Master::after(part, fixed, &choices, work), work), prices)
}

impl Dive {
    fn run(mut self, mut master: Master, work: &mut Work) -> Vec<Blend> {
        let size = master.open.len() as u64;
        let ticks = 2_000_000 + size * size * (2000 + 12 * size);
        master.optimise(ROUNDS_AT_ROOT, Search::Far, &mut work.within(ticks));
        let work = &mut work.within(3 * ticks);
        let patience = work.ticks() + ticks;
        self.descend(master, 2, patience, work);
        self.best
    }

    /// `bans` is how often it may turn down the program's first choice on the way to a plan. Once the ticks pass
    /// `patience`, it only hurries to the end.
    fn descend(&mut self, mut master: Master, mut bans: usize, patience: u64, work: &mut Work) {
        while master.value() >= self.floor - 1e-6 {
            let mut chosen: Vec<(Rc<Blend>, f64)> =
                master.solution().map(|(own, level)| (own.clone(), level)).collect();
            chosen.sort_by(|a, b| b.1.total_cmp(&a.1));
            let whole = chosen.iter().take_while(|(_, level)| *level > 1.0 - TRACE).count();
            if whole == chosen.len() || !work.goes_on() {
                return self.record(&master, chosen.iter().map(|(blend, _)| &**blend));
            }
            if master.open.len() <= PIGS_LEFT_TO_COVER && self.cover(&master, work) {
                return;
            }
            let mut child = master.clone();
            work.spend(master.part.len().pow(2).min(100_000) / 2);
            let sure = chosen.iter().take_while(|(_, level)| *level > SURE).count().max(whole + 1);
            chosen[..sure].iter().for_each(|(blend, _)| child.fix(blend, work));
            child.shrink(work);
            child.optimise(if work.ticks() < patience { 3 } else { 1 }, Search::Near, work);
            if child.value() < self.floor && work.ticks() < patience {
                child.optimise(6, Search::Far, work);
            }
            if child.fixed.len() > master.fixed.len() {
                self.descend(child, bans, patience, work);
            }
            if bans == 0 || work.ticks() >= patience {
                return;
            }
            bans -= 1;
            master.ban(&chosen[whole].0);
            if master.value() >= self.floor {
                master.optimise(2, Search::Near, work);
            }
        }
    }

    /// Tries every way to place the last few pigs, and says whether it got through them.
    fn cover(&mut self, master: &Master, work: &mut Work) -> bool {
        let (work, mut market) = (&mut work.within(2_000_000), master.market());
        if market.appraise(work).is_none() {
            return false;
        }
        let floor = Floor { earned: self.floor - master.part.earned(&master.fixed), ties: None };
        let (found, is_complete) = cover::search(&market, floor, work);
        found.inspect(|blends| self.record(master, blends.iter()));
        is_complete
    }

    /// Makes a plan of the fixed blends and as many of these as fit, and keeps it if it reaches the floor.
    fn record<'b>(&mut self, master: &Master, blends: impl Iterator<Item = &'b Blend>) {
        let (part, mut plan, mut open) = (master.part, master.fixed.clone(), master.open.clone());
        for blend in blends {
            plan.push(blend.clone());
            if blend.pigs.iter().all(|pig| open.contains(pig)) && part.quotas.allow(&part.mix(&plan)) {
                open.retain(|pig| !blend.pigs.contains(pig));
            } else {
                plan.pop();
            }
        }
        if part.earned(&plan) >= self.floor {
            (self.floor, self.best) = (part.earned(&plan) + part.objective.least_rise(), plan);
        }
    }
}
