//! The operators that make plans: annealing or column generation, on the whole problem or on a part of the plan.

use std::rc::Rc;

use super::{
    annealing::{Schedule, anneal},
    catalogue::{Catalogue, Pattern},
    columns::{self, enumeration},
    incumbent::Incumbent,
    neighbourhood::Neighbourhood,
    objective::Objective,
    relaxation::{Relaxed, Window, counts::dive, relax, widest},
    subproblem::Subproblem,
};
use crate::solve::planner::{Work, growing};

/// Each slot keeps a tableau, and dealing takes the square of their number.
pub const MOST_SLOTS: f64 = 600.0;
/// The shortest run of annealing that is likely to end sound, and the longest that beats two of half the length.
const TICKS_FOR_A_PIECE: [usize; 2] = [60_000, 8_000_000];
/// Pieces of one lot are alike, so more than so many in a slot give it no more to try.
const MOST_PIECES_THAT_COUNT: f64 = 25.0;
/// In a part: the most ingots that are freed, and the most ticks for each piece.
const MOST_FREED: f64 = 16.0;
const TICKS_IN_A_PART: f64 = 1e6;
/// This share of the parts is annealed from the ingots as they are, and the rest from the relaxation.
const REHEATS: f64 = 0.3;
/// For each search for a pattern at first: about 100 nodes.
const TICKS_TO_PRICE: usize = 200_000;
/// The share of what is left of the budget that the last run on the whole problem takes.
const SHARE_FOR_LAST_RUN: f64 = 0.85;
/// So many sets of pieces are listed in a few milliseconds.
const SETS_IN_A_PART: f64 = 3000.0;

/// What a search aims at.
pub struct Guide {
    pub objective: Objective,
    /// It minds the goal alone, and so may wander among plans that are as good.
    pub wanders: bool,
    /// The whole problem under this objective, and its relaxation.
    whole: Option<(Subproblem, Relaxed)>,
    /// Runs of annealing on the whole problem.
    runs: u32,
    /// Whether the last part added an ingot.
    is_growing: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Anneal,
    Generate,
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
fn ticks_left(work: &Work) -> f64 {
    work.ticks() as f64 * (1.0 / work.used() - 1.0)
}

impl Guide {
    pub fn new(objective: Objective, wanders: bool) -> Self {
        Self { objective, wanders, whole: None, runs: 0, is_growing: true }
    }

    pub fn whole(
        &mut self,
        catalogue: &Rc<Catalogue>,
        incumbent: &Incumbent,
        work: &mut Work,
    ) -> &(Subproblem, Relaxed) {
        self.whole.get_or_insert_with(|| {
            let subproblem = Subproblem::new(catalogue, &self.objective, &incumbent.whole, work);
            let relaxed = relax(&subproblem, &widest(&subproblem), work);
            (subproblem, relaxed)
        })
    }

    /// For when the quotas have changed.
    pub fn forget(&mut self) {
        self.whole = None;
    }

    fn start<'a>(&self, incumbent: &'a Incumbent) -> &'a [Pattern] {
        if self.wanders { &incumbent.current } else { &incumbent.best }
    }

    /// Each run is eight times as long as the last, and one that would not leave room for the next takes nearly all the rest.
    pub fn anneal_whole(
        &mut self,
        catalogue: &Rc<Catalogue>,
        incumbent: &Incumbent,
        best_counts: Option<&[f64]>,
        work: &mut Work,
    ) -> Vec<Pattern> {
        let (runs, wanders) = (self.runs, self.wanders);
        self.runs += 1;
        let (subproblem, root) = self.whole(catalogue, incumbent, work);
        let to_beat = subproblem.earned(&incumbent.best);
        let of_best = subproblem.counts(&incumbent.best);
        let counts = match work.random.below(4) {
            0 | 1 if !wanders && runs > 2 && !incumbent.best.is_empty() => Some(&of_best[..]),
            2 if runs > 2 => None,
            _ => best_counts.filter(|counts| counts.len() == subproblem.blocks.len()),
        };
        let (windows, relaxed) = match counts {
            Some(counts) => (fixed(counts), relax(subproblem, &fixed(counts), work)),
            None => (widest(subproblem), root.clone()),
        };
        let dived = dive(subproblem, windows, relaxed, to_beat, work);
        let Some(relaxed) = dived.filter(|relaxed| relaxed.counts.iter().sum::<f64>() <= MOST_SLOTS) else {
            return Vec::new();
        };
        let ([shortest, longest], pieces) = (TICKS_FOR_A_PIECE, pieces_to_place(subproblem, &relaxed));
        let each = (shortest << (3 * runs.min(5))).min(longest);
        let share = if wanders { SHARE_FOR_LAST_RUN / 2.0 } else { SHARE_FOR_LAST_RUN };
        let is_last = runs > 0 && 9.0 * pieces * each as f64 > share * ticks_left(work);
        let ticks = pieces * if is_last { longest } else { each } as f64;
        let schedule =
            Schedule { ticks: ticks as u64, until_used: work.used() + share * (1.0 - work.used()), heat: 1.0 };
        anneal(subproblem, &relaxed, None, schedule, work)
    }

    pub fn generate_whole(
        &mut self,
        catalogue: &Rc<Catalogue>,
        incumbent: &Incumbent,
        turns: u32,
        work: &mut Work,
    ) -> columns::Generated {
        let start = self.start(incumbent);
        let (subproblem, root) = self.whole(catalogue, incumbent, work);
        columns::generate(subproblem, root, start, growing(TICKS_TO_PRICE, turns), &mut work.share(0.6))
    }

    /// Gives the whole plan, with one part made again.
    pub fn remake_part(
        &mut self,
        way: Way,
        catalogue: &Rc<Catalogue>,
        incumbent: &Incumbent,
        work: &mut Work,
    ) -> Option<Vec<Pattern>> {
        let start = self.start(incumbent);
        let size = if self.is_growing { 0 } else { work.some_size(2, MOST_FREED as usize) };
        let thrifty = self.is_growing || work.random.chance(0.5);
        let mut part = Neighbourhood::new(catalogue, &incumbent.whole, start, size, thrifty, work);
        if way == Way::Anneal {
            part.scope.total = part.scope.total.min(MOST_SLOTS / 4.0);
        }
        let subproblem = Subproblem::new(catalogue, &self.objective, &part.scope, work);
        let relaxed = relax(&subproblem, &widest(&subproblem), work);
        let rise = if self.wanders {
            incumbent.ranked[0].step * if work.random.chance(0.2) { -0.5 } else { 0.5 }
        } else {
            1e-6
        };
        let (to_beat, was_growing) = (subproblem.earned(&part.freed) + rise, std::mem::take(&mut self.is_growing));
        if relaxed.bound < to_beat {
            return None;
        }
        let remade = if enumeration::size(&subproblem) <= SETS_IN_A_PART
            && subproblem.pieces > 0
            && rise > 0.0
            && work.random.chance(0.5)
        {
            enumeration::enumerate(&subproblem, &incumbent.ranked, &part.freed, &mut work.within(20_000_000)).plan
        } else if way == Way::Generate {
            part.narrow(&subproblem, &relaxed, columns::MOST_ITEMS / 2);
            let subproblem = Subproblem::new(catalogue, &self.objective, &part.scope, work);
            let (relaxed, ticks) = (relax(&subproblem, &widest(&subproblem), work), work.some_size(100_000, 3_000_000));
            columns::generate(&subproblem, &relaxed, &part.freed, ticks as u64, &mut work.share(0.3)).plan
        } else {
            let reheats = !self.wanders && !part.freed.is_empty() && work.random.chance(REHEATS);
            let windows = if reheats { fixed(&subproblem.counts(&part.freed)) } else { widest(&subproblem) };
            let relaxed = if reheats { relax(&subproblem, &windows, work) } else { relaxed };
            let relaxed = dive(&subproblem, windows, relaxed, to_beat, work)?;
            // While there is much stock to place, each piece gets no more than its share of the budget.
            let affordable =
                (0.4 * ticks_left(work) / catalogue.pieces as f64).max(10_000.0).min(TICKS_FOR_A_PIECE[0] as f64);
            let each = if was_growing {
                affordable
            } else {
                work.some_size(TICKS_FOR_A_PIECE[0], TICKS_IN_A_PART as usize) as f64
            };
            let ticks = (each * pieces_to_place(&subproblem, &relaxed)) as u64;
            let schedule = Schedule {
                ticks,
                until_used: work.used() + 0.5 * (1.0 - work.used()),
                heat: if reheats { 0.3 } else { 1.0 },
            };
            anneal(&subproblem, &relaxed, reheats.then_some(&part.freed), schedule, work)
        };
        self.is_growing = remade.len() > part.freed.len() + 1;
        work.spend(20 * catalogue.items.len() + 600 * start.len());
        Some([part.kept, remade].concat())
    }
}
