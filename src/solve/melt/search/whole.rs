//! The operators on the whole problem.

use super::{Guide, LONGEST_RUN, MOST_SLOTS, SHORTEST_RUN, fixed, pieces_to_place, schedule, ticks_left};
use crate::solve::{
    melt::{
        annealing::anneal,
        catalogue::Pattern,
        columns::{self, Generated},
        incumbent::Incumbent,
        relaxation::{counts::dive, relax, widest},
    },
    planner::{Work, growing},
};

/// Each run of annealing is so many times as long as the last.
const GROWTH: f64 = 8.0;
/// The share of what is left of the budget that the last run takes.
const SHARE_FOR_LAST_RUN: f64 = 0.85;
/// A relaxation that took longer than this, about 0.2 s, is used again.
const TICKS_TO_KEEP: u64 = 200_000_000;
/// For each search for a pattern at first: about 100 nodes from nothing, and far more to beat what annealing has found.
const TICKS_TO_PRICE: usize = 200_000;
const TICKS_TO_BEAT: usize = 10_000_000;
/// The cores that matter are searched in this long.
const TICKS_TO_RECOMBINE: u64 = 40_000_000;

impl Guide {
    /// `best_counts` are those of the relaxation's best leaf. A run that would leave no room for the next takes nearly all
    /// the rest.
    pub fn anneal_whole(
        &mut self,
        incumbent: &Incumbent,
        best_counts: Option<&[f64]>,
        work: &mut Work,
    ) -> Option<Vec<Pattern>> {
        let (runs, before, whole) = (self.runs, work.ticks(), self.whole(incumbent, work));
        let (subproblem, root) = &*whole;
        let (to_beat, of_best) = (subproblem.earned(&incumbent.best), subproblem.counts(&incumbent.best));
        self.runs += 1;
        let counts = match work.random.below(4) {
            0 | 1 if !self.wanders && runs > 2 && !incumbent.best.is_empty() => Some(&of_best[..]),
            2 if runs > 2 => None,
            _ => best_counts.filter(|counts| counts.len() == subproblem.blocks.len()),
        };
        let relaxed = match (counts, self.dived.take()) {
            (counts, Some(kept)) if counts.is_none_or(|counts| counts == kept.counts) => Some(kept),
            (Some(counts), _) => {
                dive(subproblem, fixed(counts), relax(subproblem, &fixed(counts), work), to_beat, work)
            }
            (None, _) => dive(subproblem, widest(subproblem), root.clone(), to_beat, work),
        };
        let relaxed = relaxed.filter(|relaxed| relaxed.counts.iter().sum::<f64>() <= MOST_SLOTS)?;
        let (is_slow, pieces) = (work.ticks() - before > TICKS_TO_KEEP, pieces_to_place(subproblem, &relaxed));
        let each = (SHORTEST_RUN * libm::pow(GROWTH, runs.into())).min(LONGEST_RUN);
        let share = if self.wanders { SHARE_FOR_LAST_RUN / 2.0 } else { SHARE_FOR_LAST_RUN };
        let is_last = runs > 0 && (1.0 + GROWTH) * pieces * each > share * ticks_left(work);
        let schedule = schedule(pieces, if is_last { LONGEST_RUN } else { each }, share, work);
        let plan = anneal(subproblem, &relaxed, None, schedule, self.pool.as_mut(), work);
        self.dived = is_slow.then_some(relaxed);
        Some(plan)
    }

    pub fn recombine(&mut self, incumbent: &Incumbent, work: &mut Work) -> Option<Vec<Pattern>> {
        let whole = self.whole(incumbent, work);
        self.pool.as_mut()?.recombine(&whole.0, &incumbent.best, &mut work.within(TICKS_TO_RECOMBINE))
    }

    /// `known` patterns save it from finding them again.
    pub fn generate_whole(
        &mut self,
        incumbent: &Incumbent,
        known: &[Pattern],
        turns: u32,
        work: &mut Work,
    ) -> Generated {
        let (whole, start) = (self.whole(incumbent, work), self.start(incumbent));
        let ticks = growing(if known.is_empty() { TICKS_TO_PRICE } else { TICKS_TO_BEAT }, turns);
        columns::generate(
            &whole.0,
            &whole.1,
            start,
            known,
            ticks,
            &mut work.share(if known.is_empty() { 0.6 } else { 0.12 }),
        )
    }
}
