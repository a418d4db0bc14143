//! The best plan so far, and how far it is proved to be from the best there is.

use std::{cmp::Ordering, rc::Rc};

use super::formulation::Formulation;
use crate::{
    model::{Goal, Ingot, Plan},
    solve::{Finding, Instance},
};

#[derive(Clone, Copy, Default)]
struct Evaluation {
    /// Ordered ingots that the plan has.
    filled: u32,
    gain: f64,
    weight: f64,
    assay: f64,
    pigs: usize,
}

pub struct Incumbent {
    formulation: Rc<Formulation>,
    goal: Goal,
    weights: Vec<f64>,
    assays: Option<Vec<f64>>,
    /// The search for the goal works on this plan. Tie-breaks would spread its reduced cost, so they work on a copy.
    pub current: Vec<Ingot>,
    pub best: Vec<Ingot>,
    evaluation: Evaluation,
    /// Proved: no plan earns more.
    upper_bound: f64,
    /// Proved: no plan gains more, whatever it does for the orders.
    gain_bound: f64,
    pub no_ingot: bool,
    /// Proved: no plan uses more pigs.
    pub most_pigs: usize,
    /// Counts the changes that a listener should hear of.
    pub news: u64,
}

impl Evaluation {
    fn by_goal(&self, other: &Self) -> Ordering {
        self.filled.cmp(&other.filled).then(compare(self.gain, other.gain))
    }

    fn by_tie_breaks(&self, other: &Self) -> Ordering {
        compare(self.weight, other.weight).then(compare(other.assay, self.assay))
    }
}

/// Sums that differ by no more than their order could explain are equal.
fn compare(one: f64, other: f64) -> Ordering {
    if (one - other).abs() <= 1e-12 * one.abs().max(other.abs()) { Ordering::Equal } else { one.total_cmp(&other) }
}

impl Incumbent {
    pub fn new(instance: &Instance, formulation: &Rc<Formulation>) -> Self {
        Self {
            formulation: formulation.clone(),
            goal: instance.goal,
            weights: instance.figures.weights.clone(),
            assays: instance.assays.clone(),
            current: Vec::new(),
            best: Vec::new(),
            evaluation: Evaluation::default(),
            upper_bound: formulation.trivial_bound(formulation.quotas.bonus),
            gain_bound: formulation.trivial_bound(0.0),
            no_ingot: false,
            most_pigs: formulation.pigs.len(),
            news: 0,
        }
    }

    /// Takes up a plan as the working one, unless it is worse for the goal. Says whether it is better.
    pub fn accept(&mut self, mut plan: Vec<Ingot>) -> bool {
        self.formulation.drop_losses(&mut plan);
        let evaluation = self.measure(&plan);
        let order = evaluation.by_goal(&self.evaluation);
        if order.is_ge() {
            self.keep_if_best(&plan, evaluation);
            self.current = plan;
        }
        order.is_gt()
    }

    /// Keeps a plan that beats the best, tie-breaks included. Says whether it does.
    pub fn offer(&mut self, plan: &[Ingot]) -> bool {
        self.keep_if_best(plan, self.measure(plan))
    }

    fn keep_if_best(&mut self, plan: &[Ingot], evaluation: Evaluation) -> bool {
        let by_goal = evaluation.by_goal(&self.evaluation);
        let wins_tie =
            by_goal.is_eq() && self.goal == Goal::Value && evaluation.by_tie_breaks(&self.evaluation).is_gt();
        if by_goal.is_gt() {
            self.current = plan.to_vec();
        }
        if by_goal.is_gt() || wins_tie {
            (self.best, self.evaluation, self.news) = (plan.to_vec(), evaluation, self.news + 1);
        }
        by_goal.is_gt() || wins_tie
    }

    /// Takes up a proved upper bound, and says whether it rules out a worth that was still possible.
    pub fn tighten_bound(&mut self, upper_bound: f64) -> bool {
        let steps_above =
            |upper_bound: f64| ((upper_bound - self.earned()) / self.formulation.objective.scale.step).floor();
        let is_news = steps_above(upper_bound) < steps_above(self.upper_bound);
        (self.upper_bound, self.news) = (self.upper_bound.min(upper_bound), self.news + u64::from(is_news));
        is_news
    }

    pub fn tighten_gain_bound(&mut self, gain_bound: f64) {
        (self.gain_bound, self.news) = (self.gain_bound.min(gain_bound), self.news + 1);
    }

    /// The best plan's gain and bonuses.
    pub fn earned(&self) -> f64 {
        self.evaluation.gain + self.formulation.quotas.bonus * f64::from(self.evaluation.filled)
    }

    /// No plan is better for the goal, by enough to matter.
    pub fn is_closed(&self) -> bool {
        self.upper_bound < self.earned() + self.formulation.objective.scale.least_rise()
    }

    pub fn fills_orders(&self) -> bool {
        u64::from(self.evaluation.filled) == self.formulation.quotas.ordered()
    }

    pub fn uses_every_pig(&self) -> bool {
        self.evaluation.pigs == self.most_pigs
    }

    pub fn finding(&self) -> Finding {
        let (objective, quotas) = (&self.formulation.objective, &self.formulation.quotas);
        let gain_bound = self.gain_bound.min(self.upper_bound - quotas.bonus * f64::from(self.evaluation.filled));
        let has_all_weight = self.goal == Goal::Weight && self.uses_every_pig();
        let mut ingots = self.best.clone();
        ingots.sort();
        Finding {
            plan: Plan { ingots },
            bound: Some(objective.scale.in_goal_units(gain_bound)),
            optimal: has_all_weight || (objective.scale.is_exact() && self.is_closed()),
            no_ingot: self.no_ingot,
            orders_impossible: self.upper_bound < quotas.bonus * (quotas.ordered() as f64 - 1e-6) + objective.least,
            ..Finding::default()
        }
    }

    fn measure(&self, plan: &[Ingot]) -> Evaluation {
        let pigs = || plan.iter().flat_map(|ingot| &ingot.charge.pigs);
        // Such a plan would beat the sound ones, and then be withheld.
        let mut is_used = vec![false; self.weights.len()];
        let repeats_a_pig = pigs().any(|pig| std::mem::replace(&mut is_used[pig.get()], true));
        debug_assert!(!repeats_a_pig);
        if repeats_a_pig {
            return Evaluation { gain: f64::MIN, ..Evaluation::default() };
        }
        let sum = |figures: &[f64]| pigs().map(|pig| figures[pig.get()]).sum();
        Evaluation {
            filled: self.formulation.quotas.filled(&self.formulation.mix(plan)),
            gain: plan.iter().map(|ingot| self.formulation.objective.gain(ingot)).sum(),
            weight: sum(&self.weights),
            assay: self.assays.as_deref().map_or(0.0, sum),
            pigs: pigs().count(),
        }
    }
}
