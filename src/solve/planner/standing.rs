//! The best plan so far, and how far it is proved to be from the best there is.

use std::{cmp::Ordering, rc::Rc};

use super::setting::Setting;
use crate::{
    model::{Goal, Ingot, Plan},
    solve::{Finding, Instance},
};

#[derive(Clone, Copy, Default)]
struct Worth {
    /// Ordered ingots that the plan has.
    filled: u32,
    gain: f64,
    weight: f64,
    assay: f64,
    pigs: usize,
}

pub struct Standing {
    setting: Rc<Setting>,
    goal: Goal,
    weights: Vec<f64>,
    assays: Option<Vec<f64>>,
    /// The search for the goal works on this plan. Tie-breaks would spread its waste, so they work on a copy.
    pub working: Vec<Ingot>,
    pub best: Vec<Ingot>,
    worth: Worth,
    /// Proved: no plan earns more.
    ceiling: f64,
    /// Proved: no plan gains more, whatever it does for the orders.
    most_gain: f64,
    pub no_ingot: bool,
    /// Proved: no plan uses more pigs.
    pub most_pigs: usize,
    /// Counts the changes that a listener should hear of.
    pub news: u64,
}

impl Worth {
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

impl Standing {
    pub fn new(instance: &Instance, setting: &Rc<Setting>) -> Self {
        Self {
            setting: setting.clone(),
            goal: instance.goal,
            weights: instance.figures.weights.clone(),
            assays: instance.assays.clone(),
            working: Vec::new(),
            best: Vec::new(),
            worth: Worth::default(),
            ceiling: setting.plain_ceiling(setting.quotas.bonus),
            most_gain: setting.plain_ceiling(0.0),
            no_ingot: false,
            most_pigs: setting.pigs.len(),
            news: 0,
        }
    }

    /// Takes up a plan as the working one, unless it is worse for the goal. Says whether it is better.
    pub fn work_on(&mut self, plan: Vec<Ingot>) -> bool {
        let worth = self.measure(&plan);
        let order = worth.by_goal(&self.worth);
        if order.is_ge() {
            self.keep_if_best(&plan, worth);
            self.working = plan;
        }
        order.is_gt()
    }

    /// Keeps a plan that beats the best, tie-breaks included. Says whether it does.
    pub fn offer(&mut self, plan: &[Ingot]) -> bool {
        self.keep_if_best(plan, self.measure(plan))
    }

    fn keep_if_best(&mut self, plan: &[Ingot], worth: Worth) -> bool {
        let by_goal = worth.by_goal(&self.worth);
        let wins_tie = by_goal.is_eq() && self.goal == Goal::Value && worth.by_tie_breaks(&self.worth).is_gt();
        if by_goal.is_gt() {
            self.working = plan.to_vec();
        }
        if by_goal.is_gt() || wins_tie {
            (self.best, self.worth, self.news) = (plan.to_vec(), worth, self.news + 1);
        }
        by_goal.is_gt() || wins_tie
    }

    /// Takes up a proved ceiling, and says whether it rules out a worth that was still possible.
    pub fn lower_ceiling(&mut self, ceiling: f64) -> bool {
        let steps_above = |ceiling: f64| ((ceiling - self.earned()) / self.setting.objective.step).floor();
        let is_news = steps_above(ceiling) < steps_above(self.ceiling);
        (self.ceiling, self.news) = (self.ceiling.min(ceiling), self.news + u64::from(is_news));
        is_news
    }

    pub fn lower_most_gain(&mut self, most_gain: f64) {
        (self.most_gain, self.news) = (self.most_gain.min(most_gain), self.news + 1);
    }

    /// The best plan's gain and bonuses.
    pub fn earned(&self) -> f64 {
        self.worth.gain + self.setting.quotas.bonus * f64::from(self.worth.filled)
    }

    /// No plan is better for the goal, by enough to matter.
    pub fn is_closed(&self) -> bool {
        self.ceiling < self.earned() + self.setting.objective.least_rise()
    }

    pub fn fills_orders(&self) -> bool {
        u64::from(self.worth.filled) == self.setting.quotas.ordered()
    }

    pub fn uses_every_pig(&self) -> bool {
        self.worth.pigs == self.most_pigs
    }

    pub fn finding(&self) -> Finding {
        let (objective, quotas) = (&self.setting.objective, &self.setting.quotas);
        let most_gain = self.most_gain.min(self.ceiling - quotas.bonus * f64::from(self.worth.filled));
        let has_all_weight = self.goal == Goal::Weight && self.uses_every_pig();
        let mut ingots = self.best.clone();
        ingots.sort();
        Finding {
            plan: Plan { ingots },
            bound: Some(objective.in_goal_units(most_gain)),
            optimal: has_all_weight || (objective.is_exact() && self.is_closed()),
            no_ingot: self.no_ingot,
            orders_impossible: self.ceiling < quotas.bonus * (quotas.ordered() as f64 - 1e-6) + objective.least,
            ..Finding::default()
        }
    }

    fn measure(&self, plan: &[Ingot]) -> Worth {
        let pigs = || plan.iter().flat_map(|ingot| &ingot.pigs);
        // Such a plan would beat the sound ones, and then be withheld.
        let mut is_used = vec![false; self.weights.len()];
        let repeats_a_pig = pigs().any(|pig| std::mem::replace(&mut is_used[pig.get()], true));
        debug_assert!(!repeats_a_pig);
        if repeats_a_pig {
            return Worth { gain: f64::MIN, ..Worth::default() };
        }
        let sum = |figures: &[f64]| pigs().map(|pig| figures[pig.get()]).sum();
        Worth {
            filled: self.setting.quotas.filled(&self.setting.mix(plan)),
            gain: plan.iter().map(|ingot| self.setting.objective.gain(ingot)).sum(),
            weight: sum(&self.weights),
            assay: self.assays.as_deref().map_or(0.0, sum),
            pigs: pigs().count(),
        }
    }
}
