//! Planning again with few changes: a fix-and-optimise search that pins old ingots and asks whether the others can
//! still reach the score of the best plan found. It is a heuristic, and proves nothing of the number of changes.

use std::{
    cell::Cell,
    collections::{BTreeMap, BTreeSet, VecDeque},
};

use super::{Budget, Clock, Margin, Outcome, Request, Score, Status, solve};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Decimal, Goal, Ingot, Plan, Problem},
    random::Random,
};

/// A cost or a weight can nearly always be shaved by changing every ingot. Less than this share is not worth that.
pub const LEAST_GAIN: f64 = 0.001;
/// On top of the request's own budget.
const SHARE_OF_BUDGET: f64 = 0.3;
/// Of that budget too. Most trials end far sooner, on a plan or on a bound.
const SHARE_FOR_A_TRIAL: f64 = 0.025;
const SHARE_FOR_TIES: f64 = 0.1;
/// What ends the search where time stands still.
const MOST_TRIALS: usize = 300;
/// Draws of each size before twice as many ingots are set free.
const DRAWS: usize = 2;

/// A plan as good as `best`, which answers `request`, that keeps as many as it can of the ingots of `request.start`.
/// Tie-breaks are no gain. With an empty budget it only sees whether the old plan will do as it is.
pub fn keep_most(problem: &Problem, request: &Request, best: Outcome, clock: &dyn Clock) -> Outcome {
    let old = eligible(problem, request);
    let mut search = Search {
        problem,
        request,
        clock,
        started: clock.seconds(),
        trials: 0,
        random: Random::new(request.seed),
        target: best.score,
        lost: missing(&old, &best.plan.ingots[best.pinned..]),
        incumbent: best.clone(),
        old,
    };
    if search.lost.is_empty() {
        return best;
    }
    if !search.set_free(&[], Budget::Effort(0)) && !search.try_freeing(&[]) {
        search.restore_independent_groups();
        search.free_ever_more();
        search.restore_ever_fewer();
        while search.free_others() {
            search.restore_ever_fewer();
        }
    }
    search.break_ties();
    let outcome = with_proofs_of(best, search.incumbent, problem, request.margin);
    Outcome { seconds: outcome.seconds + clock.seconds() - search.started, ..outcome }
}

/// For each ingot, the place of its like among the others. Lots can make two alike, and each then gets its own.
pub fn places_among<'a>(
    ingots: impl IntoIterator<Item = &'a Ingot>,
    others: impl IntoIterator<Item = &'a Ingot>,
) -> Vec<Option<usize>> {
    let key = |ingot: &Ingot| {
        let mut ingot = ingot.clone();
        ingot.charge.pigs.sort_unstable();
        ingot.charge.doses.sort_unstable();
        ingot
    };
    let mut places: BTreeMap<Ingot, VecDeque<usize>> = BTreeMap::new();
    others.into_iter().enumerate().for_each(|(place, ingot)| places.entry(key(ingot)).or_default().push_back(place));
    ingots.into_iter().map(|ingot| places.get_mut(&key(ingot))?.pop_front()).collect()
}

/// The old ingots that the request itself could have planned.
fn eligible<'a>(problem: &Problem, request: &'a Request) -> Vec<&'a Ingot> {
    let narrowed = if let Margin::Percent(margin) = request.margin { problem.with_margin(margin).ok() } else { None };
    let narrowed = narrowed.map(|narrowed| CompiledAlloy::all(&narrowed));
    let is_eligible = |ingot: &&Ingot| {
        request.alloy.is_none_or(|only| only == ingot.alloy)
            && narrowed.as_ref().is_none_or(|alloys| alloys[ingot.alloy.get()].admits(&ingot.charge))
            && (!request.goal.needs_costs() || problem.cost(&ingot.charge).is_some())
    };
    request.start.iter().flat_map(|plan| &plan.ingots).filter(is_eligible).collect()
}

struct Search<'a> {
    problem: &'a Problem,
    request: &'a Request,
    clock: &'a dyn Clock,
    started: f64,
    trials: usize,
    random: Random,
    old: Vec<&'a Ingot>,
    target: Score,
    /// It reaches the target.
    incumbent: Outcome,
    /// The places of the old ingots that the incumbent lacks.
    lost: Vec<usize>,
}

impl Search<'_> {
    /// Partition crossover: old and new ingots that trade pigs only among themselves can go back with no search.
    fn restore_independent_groups(&mut self) {
        for group in self.groups() {
            if self.has_budget() {
                self.set_free(&self.lost_but(&group), Budget::Effort(0));
            }
        }
    }

    fn free_ever_more(&mut self) {
        let mut size = 1;
        while size < self.lost.len() {
            let drawn = self.shuffled(self.lost.clone());
            if drawn.chunks(size).take(DRAWS).any(|free| self.try_freeing(free)) {
                return;
            }
            size *= 2;
        }
    }

    fn restore_ever_fewer(&mut self) {
        let mut size = self.lost.len();
        while size > 1 {
            size = size.div_ceil(2);
            for restored in self.shuffled(self.lost.clone()).chunks(size) {
                let free = self.lost_but(restored);
                if !free.is_empty() && free.len() < self.lost.len() {
                    self.try_freeing(&free);
                }
            }
        }
    }

    /// No lost ingot can come back, but a smaller set of other ingots may give the same gain.
    fn free_others(&mut self) -> bool {
        let (size, all) = (self.lost.len().saturating_sub(1), self.shuffled((0..self.old.len()).collect()));
        size > 0 && all.chunks(size).any(|free| self.try_freeing(free))
    }

    /// A trial stops at its first good plan, so the new ingots are yet to get their tie-breaks and their margin.
    fn break_ties(&mut self) {
        let kept = self.old.len() - self.lost.len();
        if self.incumbent.plan.ingots.len() > self.request.pinned.len() + kept
            && self.incumbent.pinned > self.request.pinned.len()
        {
            let trial = self.trial(&self.lost, self.share_of_budget(SHARE_FOR_TIES));
            let found = trial.and_then(|trial| solve(self.problem, &trial, self.clock, &mut |_| ()).ok());
            self.take(found);
        }
    }

    fn try_freeing(&mut self, free: &[usize]) -> bool {
        self.has_budget() && self.set_free(free, self.share_of_budget(SHARE_FOR_A_TRIAL))
    }

    /// Plans with every other old ingot pinned, and takes the result if it reaches the target.
    fn set_free(&mut self, free: &[usize], budget: Budget) -> bool {
        let Some(mut trial) = self.trial(free, budget) else { return false };
        if trial.margin == Margin::Widest {
            trial.margin = Margin::None;
        }
        let (clock, target) = (UntilSettled { clock: self.clock, settled: Cell::new(false) }, self.target);
        let mut listen =
            |so_far: &Outcome| clock.settled.set(reaches(so_far, &target) || cannot_reach(so_far, &target));
        self.trials += 1;
        self.take(solve(self.problem, &trial, &clock, &mut listen).ok())
    }

    /// It starts from the incumbent's other ingots. None if the old ones alone are more than the request allows.
    fn trial(&self, free: &[usize], budget: Budget) -> Option<Request> {
        let (request, free) = (self.request, BTreeSet::from_iter(free.iter().copied()));
        let kept = (0..self.old.len()).filter(|place| !free.contains(place)).map(|place| self.old[place]);
        let pinned: Vec<Ingot> = request.pinned.iter().chain(kept).cloned().collect();
        let others: Vec<&Ingot> = self.incumbent.plan.ingots.iter().collect();
        let ingots = missing(&others, &pinned).into_iter().map(|place| others[place].clone()).collect();
        (request.ingots.is_none_or(|most| pinned.len() <= request.pinned.len().max(most as usize))).then(|| Request {
            pinned,
            start: Some(Plan { ingots }),
            budget,
            ..request.clone()
        })
    }

    fn take(&mut self, found: Option<Outcome>) -> bool {
        let Some(found) = found.filter(|found| reaches(found, &self.target)) else { return false };
        self.lost = missing(&self.old, &found.plan.ingots[self.request.pinned.len()..]);
        self.incumbent = found;
        true
    }

    fn share_of_budget(&self, share: f64) -> Budget {
        match self.request.budget {
            Budget::Seconds(seconds) => Budget::Seconds(seconds * share),
            Budget::Effort(effort) => Budget::Effort((effort as f64 * share) as u64),
        }
    }

    fn has_budget(&self) -> bool {
        self.trials < MOST_TRIALS
            && !self.clock.interrupted()
            && match self.request.budget {
                Budget::Seconds(seconds) => self.clock.seconds() - self.started < seconds * SHARE_OF_BUDGET,
                Budget::Effort(effort) => effort > 0,
            }
    }

    fn lost_but(&self, restored: &[usize]) -> Vec<usize> {
        let restored = BTreeSet::from_iter(restored);
        self.lost.iter().copied().filter(|place| !restored.contains(place)).collect()
    }

    fn shuffled(&mut self, mut places: Vec<usize>) -> Vec<usize> {
        self.random.shuffle(&mut places);
        places
    }

    /// The lost ingots, in groups that the incumbent's ingots link through shared pigs. The largest comes first.
    fn groups(&self) -> Vec<Vec<usize>> {
        let mut parents: Vec<usize> = (0..self.problem.inventory().pigs.len()).collect();
        let root = |parents: &mut [usize], mut pig: usize| {
            while parents[pig] != pig {
                parents[pig] = parents[parents[pig]];
                pig = parents[pig];
            }
            pig
        };
        for ingot in self.lost.iter().map(|&place| self.old[place]).chain(&self.incumbent.plan.ingots) {
            for pair in ingot.charge.pigs.windows(2) {
                let [one, other] = [pair[0], pair[1]].map(|pig| root(&mut parents, pig.get()));
                parents[one] = other;
            }
        }
        let mut rooted: Vec<(Option<usize>, usize)> = (self.lost.iter())
            .map(|&place| (self.old[place].charge.pigs.first().map(|pig| root(&mut parents, pig.get())), place))
            .collect();
        rooted.sort_unstable();
        let groups = rooted.chunk_by(|a, b| a.0 == b.0).map(|group| group.iter().map(|&(_, place)| place).collect());
        let mut groups: Vec<Vec<usize>> = groups.filter(|group: &Vec<usize>| group.len() < self.lost.len()).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        groups
    }
}

/// Ends a trial as soon as its answer is known.
struct UntilSettled<'a> {
    clock: &'a dyn Clock,
    settled: Cell<bool>,
}

impl Clock for UntilSettled<'_> {
    fn seconds(&self) -> f64 {
        self.clock.seconds()
    }

    fn interrupted(&self) -> bool {
        self.settled.get() || self.clock.interrupted()
    }
}

/// The places of the ingots that have no like among the others.
fn missing(ingots: &[&Ingot], others: &[Ingot]) -> Vec<usize> {
    let matches = places_among(ingots.iter().copied(), others);
    (0..ingots.len()).filter(|&place| matches[place].is_none()).collect()
}

fn is_close(objective: f64, target: &Score, goal: Goal) -> bool {
    let wanted = target.objective(goal);
    let allowed = if goal == Goal::Value { 0.0 } else { LEAST_GAIN * wanted.abs() };
    if goal.minimises() { objective <= wanted + allowed } else { objective >= wanted - allowed }
}

fn reaches(outcome: &Outcome, target: &Score) -> bool {
    let short = outcome.score.short;
    short < target.short || (short == target.short && is_close(outcome.objective(), target, outcome.goal))
}

fn cannot_reach(outcome: &Outcome, target: &Score) -> bool {
    (outcome.orders_impossible && target.short == 0)
        || (outcome.score.short >= target.short
            && outcome.bound.is_some_and(|bound| !is_close(bound, target, outcome.goal)))
}

/// A trial's proofs take its extra pins for granted, so only those of `best` are passed on.
fn with_proofs_of(best: Outcome, found: Outcome, problem: &Problem, asked: Margin) -> Outcome {
    let fills_as_far = found
        .shortfalls
        .iter()
        .all(|order| best.shortfalls.iter().any(|before| before.alloy == order.alloy && before.made <= order.made));
    let bound = best.bound.filter(|_| fills_as_far);
    let status = match () {
        () if found.plan.ingots.is_empty() => best.status,
        () if !found.shortfalls.is_empty() => Status::Short,
        () if bound == Some(found.objective()) => Status::Optimal,
        () => Status::Feasible,
    };
    let compiled = CompiledAlloy::all(problem);
    let rooms = found.plan.ingots[best.pinned..].iter().map(|ingot| compiled[ingot.alloy.get()].room(&ingot.charge));
    let room = rooms.map(Option::unwrap_or_default).fold(100.0, f64::min);
    let kept = Decimal::rounded((room * 10.0).floor() / 10.0, 1).unwrap_or_default();
    Outcome {
        margin: best.margin.map(|margin| if asked == Margin::Widest { margin.min(kept) } else { margin }),
        status,
        bound,
        pinned: best.pinned,
        orders_impossible: best.orders_impossible && !found.shortfalls.is_empty(),
        seconds: best.seconds,
        milestones: best.milestones,
        ..found
    }
}
