//! The operators on a part of the plan: the repair step of large neighbourhood search.

use super::{Guide, MOST_SLOTS, SHORTEST_RUN, fixed, pieces_to_place, schedule, ticks_left};
use crate::solve::{
    melt::{
        annealing::anneal,
        catalogue::Pattern,
        columns::{self, enumeration},
        incumbent::{Incumbent, after, fitting},
        neighbourhood::Neighbourhood,
        relaxation::{
            Relaxed,
            counts::{dive, rounded_down},
            relax, widest,
        },
        subproblem::Subproblem,
    },
    planner::Work,
};

/// The most ingots that are freed, and the most ticks for each of their pieces.
const MOST_FREED: usize = 16;
const LONGEST_RUN: usize = 1_000_000;
/// Where there is a pool the parts are few and hard, so their runs are so many times as long.
const WITH_A_POOL: f64 = 4.0;
/// While there is much stock to place, a piece gets no more than its share of the budget, but no less than this.
const HASTY_RUN: f64 = 10_000.0;
/// This share of the parts is annealed from the ingots as they are, and the rest from the relaxation.
const REHEATS: f64 = 0.3;
/// So many sets of pieces are listed in a few milliseconds.
const MOST_SETS: f64 = 3000.0;
const TICKS_TO_ENUMERATE: u64 = 20_000_000;
const TICKS_TO_PRICE: [usize; 2] = [100_000, 3_000_000];

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Anneal,
    Generate,
}

impl Guide {
    /// Gives the whole plan, with one part made again.
    pub fn remake_part(&mut self, way: Way, incumbent: &Incumbent, work: &mut Work) -> Option<Vec<Pattern>> {
        let (start, is_growing) = (self.start(incumbent), self.is_growing);
        let size = if is_growing { 0 } else { work.some_size(2, MOST_FREED) };
        let thrifty = is_growing || work.random.chance(0.5);
        let part = Neighbourhood::new(&self.catalogue, &incumbent.whole, start, size, thrifty, work);
        // A plan that is only as good still moves the idle pieces about.
        let rise = if self.wanders {
            incumbent.ranked[0].scale.step * if work.random.chance(0.2) { -0.5 } else { 0.5 }
        } else {
            1e-6
        };
        self.remake(way, part, rise, incumbent, work)
    }

    /// Gives the whole plan, with more ingots from a sample of the idle stock.
    pub fn add_part(&mut self, way: Way, incumbent: &Incumbent, work: &mut Work) -> Option<Vec<Pattern>> {
        self.is_growing = true;
        self.remake_part(way, incumbent, work)
    }

    /// Forces in a pattern that the master program favours, and makes again the ingots that must give way to it. An
    /// alloy with few blends is hard to anneal, because they lie far apart.
    pub fn plant(&mut self, incumbent: &Incumbent, work: &mut Work) -> Option<Vec<Pattern>> {
        let favoured = self.pool.as_ref()?.favoured.iter().filter(|pattern| !incumbent.best.contains(pattern));
        let favoured: Vec<Pattern> = favoured.cloned().collect();
        let planted = fitting(&incumbent.whole, favoured.get(work.random.below(favoured.len())).cloned().into_iter());
        let (rest, whole, mut others) =
            (after(&incumbent.whole, &planted), self.whole(incumbent, work), incumbent.best.clone());
        work.random.shuffle(&mut others);
        let (others, size) = (fitting(&rest, others.into_iter()), work.some_size(2, MOST_FREED));
        let rise = whole.0.earned(&incumbent.best) - whole.0.earned(&[&planted[..], &others].concat()) + 1e-6;
        let part = Neighbourhood::new(&self.catalogue, &rest, &others, size, false, work);
        Some([planted, self.remake(Way::Anneal, part, rise, incumbent, work)?].concat())
    }

    /// None if the part cannot earn so much more than its freed ingots do.
    fn remake(
        &mut self,
        way: Way,
        mut part: Neighbourhood,
        rise: f64,
        incumbent: &Incumbent,
        work: &mut Work,
    ) -> Option<Vec<Pattern>> {
        if way == Way::Anneal {
            part.scope.total = part.scope.total.min(MOST_SLOTS / 4.0);
        }
        let ((subproblem, relaxed), was_growing) =
            (self.relaxed(&part.scope, work), std::mem::take(&mut self.is_growing));
        let to_beat = subproblem.earned(&part.freed) + rise;
        if relaxed.bound < to_beat {
            return None;
        }
        let is_tiny = subproblem.pieces > 0 && enumeration::size(&subproblem) <= MOST_SETS;
        let remade = if is_tiny && rise > 0.0 && work.random.chance(0.5) {
            enumeration::enumerate(&subproblem, &incumbent.ranked, &part.freed, &mut work.within(TICKS_TO_ENUMERATE))
                .plan
        } else if way == Way::Generate {
            part.narrow(&subproblem, &relaxed, columns::MOST_ITEMS / 2);
            let ((subproblem, relaxed), [least, most]) = (self.relaxed(&part.scope, work), TICKS_TO_PRICE);
            let ticks = work.some_size(least, most) as u64;
            columns::generate(&subproblem, &relaxed, &part.freed, &[], ticks, &mut work.share(0.2)).plan
        } else {
            let affordable = (0.3 * ticks_left(work) / self.catalogue.pieces as f64).max(HASTY_RUN);
            let affordable = affordable.min(SHORTEST_RUN);
            let each = if was_growing { affordable } else { work.some_size(SHORTEST_RUN as usize, LONGEST_RUN) as f64 };
            let each = if self.pool.is_some() && !was_growing { WITH_A_POOL * each } else { each };
            let reheats = !self.wanders && !part.freed.is_empty() && work.random.chance(REHEATS);
            self.anneal_part(&subproblem, relaxed, reheats.then_some(&part.freed), to_beat, each, work)?
        };
        self.is_growing = remade.len() > part.freed.len() + 1;
        work.spend(20 * self.catalogue.items.len() + 600 * part.kept.len());
        Some([part.kept, remade].concat())
    }

    fn anneal_part(
        &mut self,
        subproblem: &Subproblem,
        root: Relaxed,
        start: Option<&[Pattern]>,
        to_beat: f64,
        each: f64,
        work: &mut Work,
    ) -> Option<Vec<Pattern>> {
        let windows = start.map_or_else(|| widest(subproblem), |start| fixed(&subproblem.counts(start)));
        let relaxed = if start.is_some() { relax(subproblem, &windows, work) } else { root };
        // In haste the counts are just rounded down, and the next part gets what that leaves.
        let is_hasty = each < SHORTEST_RUN && relaxed.counts.iter().map(|count| count.floor()).sum::<f64>() > 2.0;
        let relaxed = if is_hasty { rounded_down(relaxed) } else { dive(subproblem, windows, relaxed, to_beat, work)? };
        let schedule = schedule(pieces_to_place(subproblem, &relaxed), each, 0.5, work);
        Some(anneal(subproblem, &relaxed, start, schedule, self.pool.as_mut(), work))
    }
}
