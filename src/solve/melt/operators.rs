//! The operators, and how much of the work each gets on each kind of problem.

use super::{
    LAST_STRETCH, MeltPlanner,
    catalogue::Pattern,
    columns::enumeration,
    search::{Guide, Way, ticks_left},
    subproblem::Subproblem,
};
use crate::{
    model::Goal,
    solve::planner::{Selector, Verdict, Work, growing},
};

/// About 10 ms, which proves most tiny melts at the first turn.
const TICKS_TO_ENUMERATE: usize = 10_000_000;
/// A recombination solves its master program without a look at the clock, which may take so long.
const TICKS_TO_RECOMBINE: f64 = 1e8;

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Enumerate,
    Bound,
    BoundOrders,
    Probe,
    AnnealWhole,
    GenerateWhole,
    Recombine,
    Plant,
    AnnealPart,
    GeneratePart,
}

/// What decides which operators apply.
#[derive(Clone, Copy)]
pub struct Kind {
    /// It can be relaxed whole.
    pub fits: bool,
    pub has_pieces: bool,
    /// Its items have several pieces each.
    pub has_lots: bool,
    /// Few enough for a master program.
    pub has_few_items: bool,
    pub is_tiny: bool,
}

impl Kind {
    pub fn has_pool(self) -> bool {
        self.has_few_items && !self.has_lots
    }

    /// Column generation suits lots and annealing suits single pigs. The proofs soon finish, so they may start strong.
    pub fn selector(self) -> Selector<Operator> {
        let (to_anneal, to_generate) = if self.has_lots { (2.0, 4.0) } else { (4.0, 0.2) };
        Selector::new(&[
            (Operator::Enumerate, 4.0, self.is_tiny),
            (Operator::Bound, 4.0, true),
            (Operator::GenerateWhole, if self.has_pool() { 1.0 } else { to_generate }, self.has_few_items),
            (Operator::AnnealWhole, to_anneal, self.fits && self.has_pieces),
            (Operator::AnnealPart, to_anneal, self.has_pieces),
            (Operator::GeneratePart, to_generate, true),
            (Operator::Recombine, 2.0, self.has_pool()),
            (Operator::Plant, 4.0, self.has_pool()),
            (Operator::Probe, 0.3, true),
            (Operator::BoundOrders, 0.5, true),
        ])
    }
}

pub struct Guides {
    /// For `value` until it is settled: the goal, with a little thrift.
    pub thrifty: Guide,
    /// The goal with its tie-breaks.
    pub blended: Guide,
    /// The goal alone, so that column generation's bound is on it.
    pub plain: Guide,
}

impl Guides {
    pub fn of(&mut self, minds_ties: bool) -> &mut Guide {
        if minds_ties { &mut self.blended } else { &mut self.thrifty }
    }
}

impl MeltPlanner {
    pub(super) fn apply(&mut self, operator: Operator, turns: u32, work: &mut Work) -> Verdict {
        let goal = self.catalogue.instance.goal;
        let minds_ties = goal != Goal::Value || self.incumbent.has_settled_goal() || work.used() > LAST_STRETCH;
        let (guide, incumbent) = (self.guides.of(minds_ties), &mut self.incumbent);
        let is_ready = guide.pool.as_ref().is_none_or(|pool| match operator {
            Operator::GenerateWhole => !pool.best.is_empty() || incumbent.best.is_empty(),
            Operator::Recombine => pool.is_due() && ticks_left(work) > TICKS_TO_RECOMBINE,
            Operator::Plant => !pool.favoured.is_empty(),
            _ => true,
        });
        let plan = match operator {
            _ if !is_ready => return Verdict::Postponed,
            Operator::Enumerate => return self.enumerate(turns, work),
            Operator::Bound => return self.proofs.bound_goal(incumbent, work),
            Operator::BoundOrders => return self.proofs.bound_orders(incumbent, work),
            Operator::Probe => return self.probe(work),
            Operator::AnnealWhole => {
                // Under `weight` the bound does not care how many ingots there are.
                guide.anneal_whole(incumbent, self.proofs.best_counts().filter(|_| goal != Goal::Weight), work)
            }
            Operator::GenerateWhole => Some(self.generate(minds_ties, turns, work)),
            Operator::Recombine => guide.recombine(incumbent, work),
            Operator::Plant => guide.plant(incumbent, work),
            Operator::AnnealPart => guide.remake_part(Way::Anneal, incumbent, work),
            Operator::GeneratePart => guide.remake_part(Way::Generate, incumbent, work),
        };
        let wins_at = plan.and_then(|plan| self.incumbent.accept(plan.into_iter()));
        if wins_at.is_some() {
            self.last_gain = work.ticks();
        }
        Verdict::improved_if(wins_at.is_some_and(|place| minds_ties || place < 2))
    }

    fn enumerate(&mut self, turns: u32, work: &mut Work) -> Verdict {
        let incumbent = &mut self.incumbent;
        let whole = Subproblem::new(&self.catalogue, &incumbent.ranked[0], &incumbent.whole, work);
        let work = &mut work.within(growing(TICKS_TO_ENUMERATE, turns));
        let solved = enumeration::enumerate(&whole, &incumbent.ranked, &incumbent.best, work);
        incumbent.accept(solved.plan.into_iter());
        incumbent.proved = incumbent.proved.max(solved.proved);
        // With work to spare, it has either proved everything or run out of room.
        if work.goes_on() { Verdict::Finished } else { Verdict::Failed }
    }

    fn probe(&mut self, work: &mut Work) -> Verdict {
        if self.proofs.probe(&mut self.incumbent, work) {
            [&mut self.guides.thrifty, &mut self.guides.blended, &mut self.guides.plain]
                .into_iter()
                .for_each(Guide::forget);
            self.selector.revive(Operator::Bound, 1.0);
        }
        if self.proofs.has_probed() { Verdict::Finished } else { Verdict::Failed }
    }

    fn generate(&mut self, minds_ties: bool, turns: u32, work: &mut Work) -> Vec<Pattern> {
        let incumbent = &mut self.incumbent;
        let is_for_goal =
            !minds_ties || incumbent.ranked.len() == 1 || (!incumbent.has_settled_goal() && turns % 2 == 1);
        let known = self.guides.of(minds_ties).pool.as_ref().map(|pool| pool.best.clone()).unwrap_or_default();
        let guide = if is_for_goal { &mut self.guides.plain } else { &mut self.guides.blended };
        let generated = guide.generate_whole(incumbent, &known, turns, work);
        if is_for_goal {
            incumbent.tighten_bound(generated.bound);
        }
        if let Some(pool) = &mut self.guides.of(minds_ties).pool {
            pool.add_priced(generated.patterns);
        }
        generated.plan
    }
}
