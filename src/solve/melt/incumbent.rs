//! The best plan so far, and how far it is proved to be from the best there is.

use std::rc::Rc;

use super::{
    catalogue::{Catalogue, Pattern},
    objective::Objective,
    relaxation::weight,
    subproblem::{Quota, Scope},
};
use crate::{
    model::{MOST_INGOTS_IN_PLAN, MOST_PIECES_IN_PLAN, Plan},
    solve::{Finding, SolveError},
};

pub struct Incumbent {
    catalogue: Rc<Catalogue>,
    /// The goal and its tie-breaks.
    pub ranked: Vec<Objective>,
    pub whole: Scope,
    /// As good as `best` for the goal. It may wander among such plans, which `best` may not.
    pub current: Vec<Pattern>,
    pub best: Vec<Pattern>,
    /// Of `best`: the ordered ingots that it has, and then its gain by each objective.
    rank: Vec<f64>,
    /// Proved: no plan earns more, bonuses included.
    upper_bound: f64,
    /// Proved: no plan gains more, whatever it does for the orders.
    gain_bound: f64,
    /// Proved: no plan has more ordered ingots.
    most_filled: f64,
    /// So many figures of `rank` are proved best in turn.
    pub proved: usize,
    /// Proved: the stock makes no ingot of any alloy that is being planned.
    pub no_ingot: bool,
    pub refusal: Option<SolveError>,
    /// Counts the changes that a listener should hear of.
    pub news: u64,
}

/// What a plan leaves of a scope.
pub fn after(scope: &Scope, plan: &[Pattern]) -> Scope {
    let mut left = scope.clone();
    plan.iter().for_each(|pattern| take(&mut left, pattern));
    left
}

/// The scope must list every item and alloy.
fn take(left: &mut Scope, pattern: &Pattern) {
    pattern.amounts().for_each(|(item, units)| left.items[item].1 -= units);
    let Quota { ordered, most } = &mut left.alloys[pattern.alloy].1;
    (*ordered, *most, left.total) = ((*ordered - 1.0).max(0.0), *most - 1.0, left.total - 1.0);
}

fn fits(left: &Scope, pattern: &Pattern) -> bool {
    left.total >= 1.0
        && left.alloys[pattern.alloy].1.most >= 1.0
        && pattern.amounts().all(|(item, units)| units <= left.items[item].1)
}

/// The ingots that the stock and the quotas allow, in order.
pub fn fitting(whole: &Scope, plan: impl Iterator<Item = Pattern>) -> Vec<Pattern> {
    let mut left = whole.clone();
    plan.filter(|pattern| fits(&left, pattern).then(|| take(&mut left, pattern)).is_some()).collect()
}

pub fn refusal(ingots: f64, pieces: f64) -> Option<SolveError> {
    let limits = [("ingots", ingots, MOST_INGOTS_IN_PLAN), ("pieces", pieces, MOST_PIECES_IN_PLAN)];
    let passed = limits.into_iter().find(|&(_, count, limit)| count > limit as f64 + 0.5);
    passed.map(|(what, _, limit)| SolveError::TooLarge { what: what.into(), limit })
}

impl Incumbent {
    pub fn new(catalogue: &Rc<Catalogue>, ranked: Vec<Objective>, whole: Scope) -> Self {
        Self {
            catalogue: catalogue.clone(),
            rank: vec![0.0; ranked.len() + 1],
            most_filled: whole.alloys.iter().map(|(_, quota)| quota.ordered).sum::<f64>().min(whole.total),
            current: Vec::new(),
            best: Vec::new(),
            upper_bound: weight::bound(catalogue, &ranked[0], ranked[0].bonus, &whole),
            gain_bound: weight::bound(catalogue, &ranked[0], 0.0, &whole),
            proved: 0,
            no_ingot: false,
            refusal: None,
            news: 0,
            ranked,
            whole,
        }
    }

    fn measure(&self, plan: &[Pattern]) -> Vec<f64> {
        let mut counts = vec![0.0; self.whole.alloys.len()];
        plan.iter().for_each(|pattern| counts[pattern.alloy] += 1.0);
        let filled = self.whole.alloys.iter().zip(counts).map(|((_, quota), count)| quota.ordered.min(count)).sum();
        let gains = self.ranked.iter().map(|objective| plan.iter().map(|pattern| objective.gain(pattern)).sum());
        [filled].into_iter().chain(gains).collect()
    }

    /// Takes up a plan unless it is worse for the goal. Gives the place in the rank at which it beats the best, if it does.
    pub fn accept(&mut self, plan: impl Iterator<Item = Pattern>) -> Option<usize> {
        let plan = fitting(&self.whole, plan);
        if let Some(refusal) =
            refusal(plan.len() as f64, plan.iter().map(|pattern| self.catalogue.pieces_in(pattern)).sum())
        {
            self.refusal = Some(refusal);
            return None;
        }
        let rank = self.measure(&plan);
        let steps = [1.0].into_iter().chain(self.ranked.iter().map(|objective| objective.scale.step));
        let differs =
            rank.iter().zip(&self.rank).zip(steps).position(|((new, old), step)| (new - old).abs() > step / 2.0);
        let wins_at = differs.filter(|&place| rank[place] > self.rank[place]);
        if wins_at.is_some() {
            (self.best, self.rank, self.news) = (plan.clone(), rank, self.news + 1);
        }
        if wins_at.is_some() || differs.is_none_or(|place| place > 1) {
            self.current = plan;
        }
        wins_at
    }

    /// Says whether the plan is as good as the best for the goal.
    pub fn offer(&mut self, plan: &Plan) -> bool {
        let patterns = plan.ingots.iter().filter_map(|ingot| self.catalogue.pattern(ingot));
        let plan = fitting(&self.whole, patterns.filter(|pattern| self.catalogue.is_feasible(pattern)));
        self.accept(plan.iter().cloned());
        self.current == plan
    }

    /// Takes up a proved bound, and says whether it closes a fair part of the gap.
    pub fn tighten_bound(&mut self, upper_bound: f64) -> bool {
        let is_news = upper_bound - self.earned() < 0.95 * (self.upper_bound - self.earned());
        (self.upper_bound, self.news) = (self.upper_bound.min(upper_bound), self.news + u64::from(is_news));
        is_news
    }

    pub fn tighten_orders(&mut self, most_filled: f64) {
        self.most_filled = self.most_filled.min((most_filled + 1e-6).floor());
    }

    /// For an alloy that is proved to have no ingot.
    pub fn rule_out(&mut self, alloy: usize) {
        self.whole.alloys[alloy].1 = Quota::default();
        self.tighten_orders(self.whole.alloys.iter().map(|(_, quota)| quota.ordered).sum());
    }

    fn earned(&self) -> f64 {
        self.rank[1] + self.ranked[0].bonus * self.rank[0]
    }

    pub fn has_settled_orders(&self) -> bool {
        self.proved > 0 || self.rank[0] >= self.most_filled
    }

    pub fn has_settled_goal(&self) -> bool {
        self.has_settled_orders() && self.is_closed()
    }

    /// No plan with as many ordered ingots is better for the goal, by enough to matter.
    pub fn is_closed(&self) -> bool {
        self.proved > 1 || self.upper_bound < self.earned() + self.ranked[0].scale.least_rise()
    }

    pub fn finding(&self) -> Finding {
        let (goal, orders) = (&self.ranked[0], &self.catalogue.instance.orders);
        let gain_bound =
            if self.proved > 1 { self.rank[1] + goal.scale.step } else { self.upper_bound - goal.bonus * self.rank[0] };
        let most_filled = if self.proved > 0 { self.rank[0] } else { self.most_filled };
        Finding {
            plan: self.catalogue.plan(&self.best),
            bound: Some(goal.scale.in_goal_units(gain_bound.min(self.gain_bound))),
            optimal: goal.scale.is_exact() && self.is_closed(),
            no_ingot: self.no_ingot,
            orders_impossible: most_filled < orders.iter().map(|order| f64::from(order.min)).sum(),
            ..Finding::default()
        }
    }
}
