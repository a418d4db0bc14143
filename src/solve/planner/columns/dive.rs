//! Turns the linear program's fractions into a plan: fix the blend that it uses most, solve again, and back up when the
//! value falls too low.

use std::rc::Rc;

use super::{
    balance,
    cover::{self, Floor},
    market::Market,
    master::{Master, Search},
};
use crate::solve::planner::{
    part::{Blend, Part},
    tune,
    work::Work,
};

const PIGS_LEFT_TO_SIMPLEX: usize = 120;

struct Dive {
    best: Option<Vec<Blend>>,
    /// What a plan must earn to be of interest.
    floor: f64,
}

/// A plan for the part that earns at least as much as this one. An equal one is of use too: diving leaves the waste in
/// a few ingots, and a later part can gather those.
pub fn replan(part: &Part, blends: &[Blend], work: &mut Work) -> Option<Vec<Blend>> {
    let mut master = Master::new(part, blends, work);
    if blends.len() < 4 {
        master.add_all(master.market().sample(work));
    }
    master.optimise(tune!("ROOT", 60.0) as usize, Search::Far, work);
    let earned = part.earned(blends);
    let mut dive = Dive { best: None, floor: earned - 1e-3 * part.objective.step.min(1e-3) };
    if std::env::var("V2").is_ok() {
        eprintln!(
            "  root {} over {:.3} ticks {}",
            part.len(),
            (master.value() - earned) * part.objective.unit,
            work.ticks() / 1000000
        );
    }
    dive.descend(master, tune!("DISC", 2.0) as usize, work);
    dive.best
}

/// A fresh plan for a large part, from a guess at its prices. It may be worse than the plan that the part has.
pub fn rebuild(market: Market, blends: &[Blend], work: &mut Work) -> Option<Vec<Blend>> {
    let part = market.part;
    let (fixed, choices) = balance::thin_out(market, blends, PIGS_LEFT_TO_SIMPLEX, work);
    if part.len() - fixed.iter().map(|blend| blend.pigs.len()).sum::<usize>() > 3 * PIGS_LEFT_TO_SIMPLEX {
        return Some(fixed);
    }
    let mut master = Master::after(part, fixed, &choices, work);
    master.optimise(tune!("ROOT", 60.0) as usize, Search::Far, work);
    let root = master.value();
    let mut dive = Dive { best: None, floor: f64::NEG_INFINITY };
    dive.descend(master, 1, &mut work.within(60_000_000));
    if std::env::var("V2").is_ok() {
        eprintln!(
            "  rebuilt {} was {:.2} root {:.2} got {:.2} ticks {}",
            part.len(),
            part.earned(blends) * part.objective.unit,
            root * part.objective.unit,
            dive.floor * part.objective.unit - 1.0,
            work.ticks() / 1000000
        );
    }
    dive.best
}

impl Dive {
    /// `bans` is how often it may turn down the program's first choice on the way to a plan.
    fn descend(&mut self, mut master: Master, mut bans: usize, work: &mut Work) {
        while work.goes_on() && master.value() >= self.floor - 1e-6 {
            let mut chosen: Vec<(Rc<Blend>, f64)> =
                master.solution().map(|(own, level)| (own.clone(), level)).collect();
            chosen.sort_by(|a, b| b.1.total_cmp(&a.1));
            let whole = chosen.iter().take_while(|(_, level)| *level > 0.999).count();
            if whole == chosen.len() {
                return self.record(&master, chosen.into_iter().map(|(blend, _)| Blend::clone(&blend)).collect());
            }
            if master.open.len() <= tune!("END", 24.0) as usize && self.finish(&master, work) {
                return;
            }
            let mut child = master.clone();
            work.spend(master.part.len() * master.part.len() / 2);
            let sure = chosen.iter().take_while(|(_, level)| *level > tune!("SURE", 0.7)).count().max(whole + 1);
            for (blend, _) in &chosen[..sure] {
                if child.quotas().allow(&child.part.mix(std::slice::from_ref(blend))) {
                    child.fix(blend, work);
                }
            }
            child.shrink(work);
            child.optimise(tune!("NODE", 3.0) as usize, Search::Near, work);
            if child.value() < self.floor {
                child.optimise(tune!("NODE2", 6.0) as usize, Search::Far, work);
            }
            if child.fixed.len() > master.fixed.len() {
                self.descend(child, bans, work);
            }
            let Some(left) = bans.checked_sub(1) else { return };
            bans = left;
            master.ban(&chosen[whole].0);
            if master.value() >= self.floor {
                master.optimise(2, Search::Near, work);
            }
        }
    }

    /// Tries every way to place the last few pigs, and says whether it got through them.
    fn finish(&mut self, master: &Master, work: &mut Work) -> bool {
        let mut work = work.within(tune!("ENDT", 2e6) as u64);
        let mut market = master.market();
        if market.appraise(&mut work).is_none() {
            return false;
        }
        let floor = Floor { earned: self.floor - master.part.earned(&master.fixed), ties: None };
        let (found, is_complete) = cover::search(&market, floor, &mut work);
        found.into_iter().for_each(|blends| self.record(master, blends));
        is_complete
    }

    fn record(&mut self, master: &Master, mut blends: Vec<Blend>) {
        let part = master.part;
        blends.extend_from_slice(&master.fixed);
        let mut used = vec![false; part.len()];
        let is_apart =
            blends.iter().flat_map(|own| &own.pigs).all(|&pig| !std::mem::replace(&mut used[pig as usize], true));
        if is_apart && part.quotas.allow(&part.mix(&blends)) && part.earned(&blends) >= self.floor {
            self.floor = part.earned(&blends) + part.objective.least_rise();
            self.best = Some(blends);
        }
    }
}
