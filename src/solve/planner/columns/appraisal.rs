//! The ceiling of the linear program over all feasible blends, and the search of every plan under it.

use super::{
    cover::{self, Floor},
    market::Market,
    master::{Master, Search},
};
use crate::solve::planner::{
    part::{Blend, Part},
    schedule::growing,
    work::Work,
};

#[derive(Clone, Default)]
pub struct Appraisal {
    /// The program's columns, between turns.
    pub blends: Vec<Blend>,
    /// The prices and surpluses of the lowest ceiling, once no blend pays any more.
    settled: Option<(Vec<f64>, Vec<f64>)>,
    /// How many ingots of each alloy the program then makes.
    pub counts: Vec<f64>,
}

impl Appraisal {
    /// The work for a turn at a part, after so many turns.
    pub fn ticks(part: &Part, turns: u32) -> u64 {
        growing(1_000_000 + 1000 * part.len().pow(2), turns)
    }

    pub fn is_settled(&self) -> bool {
        self.settled.is_some()
    }

    /// Gives the lowest ceiling that it proved in this turn.
    pub fn advance(&mut self, part: &Part, plan: &[Blend], work: &mut Work) -> f64 {
        self.blends.extend_from_slice(plan);
        self.settled = None;
        let mut master = Master::after(part, Vec::new(), &self.blends, work);
        let mut ceiling = f64::INFINITY;
        while master.optimise(usize::MAX, Search::Far, work) {
            let mut market = master.market();
            master.add_all(market.sample(work));
            let Some(found) = market.appraise(work) else { break };
            ceiling = ceiling.min(market.ceiling());
            if found.is_empty() {
                self.settled = Some((market.prices, market.surpluses));
                break;
            }
            master.add_all(found);
        }
        self.counts = vec![0.0; part.sheets.len()];
        master.solution().for_each(|(blend, level)| self.counts[blend.alloy] += level);
        self.blends = master.blends();
        ceiling
    }

    pub fn market<'a>(&self, part: &'a Part) -> Option<Market<'a>> {
        self.settled.clone().map(|(prices, surpluses)| Market::new(part, prices, surpluses))
    }

    /// The best plan found above the floor, and whether every plan was tried.
    pub fn search(&self, part: &Part, floor: Floor, work: &mut Work) -> (Option<Vec<Blend>>, bool) {
        self.market(part).map_or((None, false), |market| cover::search(&market, floor, work))
    }
}
