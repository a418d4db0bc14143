//! The operators that make plans: annealing or column generation, on the whole problem or on a part of the plan.

mod part;
mod whole;

use std::rc::Rc;

pub use part::Way;

use super::{
    annealing::Schedule,
    catalogue::{Catalogue, Pattern},
    columns::pool::Pool,
    incumbent::Incumbent,
    knapsacks::tightened,
    objective::Objective,
    relaxation::{Relaxed, Window, relax, widest},
    subproblem::{Scope, Subproblem},
};
use crate::solve::planner::Work;

/// Each slot keeps a tableau, and dealing takes the square of their number.
const MOST_SLOTS: f64 = 600.0;
/// For each piece: the shortest run of annealing that is likely to end sound, and the longest that beats two of half
/// the length.
const SHORTEST_RUN: f64 = 60_000.0;
const LONGEST_RUN: f64 = 8e6;
/// Pieces of one lot are alike, so more than so many in a slot give it no more to try.
const MOST_PIECES_THAT_COUNT: f64 = 25.0;
/// The longest runs start up to so many times hotter, which helps where few blends are near the relaxation.
const MOST_HEAT: f64 = 4.0;
/// Doses are whole from this share of a run on, and in the longest runs from as early as the second figure.
const WHOLE_FROM: [f64; 2] = [0.82, 0.5];
/// Prices share a scarce material well among many ingots. Among a few, what matters more is to use it up, so most runs
/// drop the prices early.
const SELLING_FROM: f64 = 0.94;
const FEW_PIECES: f64 = 80.0;

/// What a search aims at, and what it keeps between its turns.
pub struct Guide {
    catalogue: Rc<Catalogue>,
    objective: Objective,
    /// It minds the goal alone, and so may wander among plans that are as good.
    wanders: bool,
    /// The whole problem under this objective, and its relaxation.
    whole: Option<Rc<(Subproblem, Relaxed)>>,
    /// The last relaxation with whole counts, kept where another would take long.
    dived: Option<Relaxed>,
    /// Only for a problem of few items.
    pub pool: Option<Pool>,
    /// Runs of annealing on the whole problem.
    runs: u32,
    /// Whether the last part added ingots.
    is_growing: bool,
}

impl Guide {
    pub fn new(catalogue: &Rc<Catalogue>, objective: Objective, wanders: bool, has_pool: bool) -> Self {
        let (catalogue, pool) = (catalogue.clone(), has_pool.then(Pool::default));
        Self { catalogue, objective, wanders, whole: None, dived: None, pool, runs: 0, is_growing: true }
    }

    pub fn whole(&mut self, incumbent: &Incumbent, work: &mut Work) -> Rc<(Subproblem, Relaxed)> {
        let whole = self.whole.take().unwrap_or_else(|| Rc::new(self.relaxed(&incumbent.whole, work)));
        self.whole.insert(whole).clone()
    }

    fn relaxed(&self, scope: &Scope, work: &mut Work) -> (Subproblem, Relaxed) {
        let subproblem = tightened(Subproblem::new(&self.catalogue, &self.objective, scope, work), work);
        let relaxed = relax(&subproblem, &widest(&subproblem), work);
        (subproblem, relaxed)
    }

    /// For when the quotas have changed.
    pub fn forget(&mut self) {
        (self.whole, self.dived) = (None, None);
    }

    fn start<'a>(&self, incumbent: &'a Incumbent) -> &'a [Pattern] {
        if self.wanders { &incumbent.current } else { &incumbent.best }
    }
}

fn pieces_to_place(subproblem: &Subproblem, relaxed: &Relaxed) -> f64 {
    let of_block = |(amounts, count): (&Vec<f64>, &f64)| {
        amounts[..subproblem.pieces].iter().sum::<f64>().clamp(*count, MOST_PIECES_THAT_COUNT * count)
    };
    relaxed.amounts.iter().zip(&relaxed.counts).map(of_block).sum()
}

fn fixed(counts: &[f64]) -> Vec<Window> {
    counts.iter().map(|&count| [count; 2]).collect()
}

/// At the pace so far.
pub fn ticks_left(work: &Work) -> f64 {
    work.ticks() as f64 * (1.0 / work.used() - 1.0)
}

/// A run of so many ticks for each piece, in at most a share of what is left. Long runs vary more.
fn schedule(pieces: f64, each: f64, share: f64, work: &mut Work) -> Schedule {
    let leisure = (2.0 * each.min(share * ticks_left(work) / pieces) / LONGEST_RUN).min(1.0);
    Schedule {
        ticks: (pieces * each) as u64,
        until_used: work.used() + share * (1.0 - work.used()),
        heat: libm::pow(MOST_HEAT, leisure * work.random.fraction()),
        whole_from: WHOLE_FROM[0] + (WHOLE_FROM[1] - WHOLE_FROM[0]) * leisure * work.random.fraction(),
        selling_from: if pieces < FEW_PIECES && work.random.chance(0.6) {
            0.5 * work.random.fraction()
        } else {
            SELLING_FROM
        },
    }
}
