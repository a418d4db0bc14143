//! Planning again under changed conditions, which is the only ground for a claim of gain.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{
    model::{Alloy, Exact, Goal, Inventory, PigIndex, Plan, Problem, ProblemError},
    report::{Scale, count, list, objective_name, piece_noun},
    solve::{Budget, Clock, Margin, Method, Outcome, Request, SolveError, Status, solve},
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error("{0}")]
    Change(String),
}

/// A question that takes several runs of the planner, which share the request's budget.
#[derive(Clone, Copy)]
pub struct Study<'a> {
    pub problem: &'a Problem,
    /// Its `start` is the plan in hand, if there is one. Its method is ignored.
    pub request: &'a Request,
    pub clock: &'a dyn Clock,
}

impl Study<'_> {
    /// Plans a problem on a share of the budget.
    pub(super) fn plan(&self, problem: &Problem, start: Option<&Plan>, share: f64) -> Result<Outcome, SolveError> {
        let (budget, start) = (self.budget(share), start.cloned());
        // The widest margin costs nothing, so no study's figures depend on it.
        let margin = if self.request.margin == Margin::Widest { Margin::None } else { self.request.margin };
        let request = Request { method: Method::Best, margin, budget, start, ..self.request.clone() };
        solve(problem, &request, self.clock, &mut |_| {})
    }

    pub(super) fn plan_in_hand(&self) -> Option<&Plan> {
        self.request.start.as_ref().filter(|plan| !plan.ingots.is_empty())
    }

    /// The best plan for things as they are.
    pub(super) fn baseline(&self, share: f64) -> Result<Outcome, SolveError> {
        self.plan(self.problem, self.request.start.as_ref(), share)
    }

    /// Plans a changed problem, starting from the baseline. Some of a gain may be only the fruit of more time, so the
    /// baseline then gets a run of its own, from those of the better plan's ingots that need no change.
    pub(super) fn try_out(&self, changed: &Problem, baseline: &mut Outcome, share: f64) -> Result<Outcome, SolveError> {
        let after = self.plan(changed, Some(&baseline.plan), share * 0.6)?;
        if after.score.beats(&baseline.score, after.goal) && baseline.status != Status::Optimal {
            let control = self.plan(self.problem, Some(&after.plan), share * 0.4)?;
            if control.score.beats(&baseline.score, after.goal) {
                *baseline = control;
            }
        }
        Ok(after)
    }

    pub(super) fn budget(&self, share: f64) -> Budget {
        match self.request.budget {
            Budget::Seconds(seconds) => Budget::Seconds(seconds * share),
            Budget::Effort(effort) => Budget::Effort((effort as f64 * share).ceil() as u64),
        }
    }
}

pub(super) fn changed_problem(
    problem: &Problem,
    stock: impl Into<Arc<Inventory>>,
    alloys: Vec<Alloy>,
) -> Result<Problem, StudyError> {
    problem.changed(stock.into(), alloys).map_err(first_fault)
}

pub(super) fn first_fault(faults: Vec<ProblemError>) -> StudyError {
    StudyError::Change(faults.first().map(ToString::to_string).unwrap_or_default())
}

/// How many pieces there are, and what they weigh, given so many of each of these rows of the stock.
pub(super) fn weigh(stock: &Inventory, rows: impl Iterator<Item = (PigIndex, u32)>) -> (usize, f64) {
    let (mut pieces, mut weight) = (0_usize, Exact::ZERO);
    for (pig, count) in rows.filter(|(_, count)| *count > 0) {
        pieces = pieces.saturating_add(count as usize);
        weight += stock.pig(pig).weight.exact() * u64::from(count).into();
    }
    (pieces, weight.to_f64())
}

/// A plan in a few figures, in the model's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub ingots: usize,
    pub objective: f64,
    /// Each piece of a lot counts.
    pub idle_pigs: usize,
    pub idle_weight: f64,
    /// Ordered ingots that the plan lacks.
    pub short: u64,
}

impl Tally {
    pub(super) fn new(problem: &Problem, outcome: &Outcome) -> Self {
        let stock = problem.inventory();
        let (idle_pigs, idle_weight) = weigh(stock, stock.indices().zip(outcome.plan.pieces_left(stock)));
        Self {
            ingots: outcome.plan.ingots.len(),
            objective: outcome.objective(),
            idle_pigs,
            idle_weight,
            short: outcome.score.short,
        }
    }
}

/// Two plans that both exist: one without a change, and one with it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    pub goal: Goal,
    /// The assay's column.
    pub assay: Option<usize>,
    pub before: Tally,
    pub after: Tally,
    /// Proved: no plan does as well without the change.
    pub proved: bool,
}

impl Gain {
    pub(super) fn new(problem: &Problem, baseline: &Outcome, after: &Outcome) -> Self {
        let (goal, before, after) = (baseline.goal, Tally::new(problem, baseline), Tally::new(problem, after));
        let past = |bound: f64| if goal.minimises() { after.objective < bound } else { after.objective > bound };
        let proved = if after.short == before.short {
            baseline.bound.is_some_and(past)
        } else {
            after.short == 0 && baseline.orders_impossible
        };
        Self { goal, assay: baseline.assay, before, after, proved }
    }

    /// Ordered ingots gained, then the objective gained: larger is better.
    pub fn size(&self) -> (i64, f64) {
        let (before, after) = (self.before.objective, self.after.objective);
        let orders = self.before.short as i64 - self.after.short as i64;
        (orders, if self.goal.minimises() { before - after } else { after - before })
    }

    pub fn is_gain(&self) -> bool {
        self.size() > (0, 0.0)
    }

    /// How sure it is that a gain is owed to the change, as a sentence to append.
    pub fn assurance(&self) -> &'static str {
        match (self.is_gain(), self.proved) {
            (false, _) => "",
            (true, true) => " No plan can match the gain without the change.",
            (true, false) => " A longer search might find some of the gain without the change.",
        }
    }

    /// Lines of a heading, the figure before, and the figure after.
    pub fn comparison(&self, problem: &Problem) -> Vec<[String; 3]> {
        let (scale, weight) =
            (Scale::goal(problem.inventory(), self.goal, self.assay), Scale::weight(problem.inventory()));
        let line = |heading: &str, figure: &dyn Fn(&Tally) -> String| {
            [heading[..1].to_uppercase() + &heading[1..], figure(&self.before), figure(&self.after)]
        };
        let mut lines = vec![
            line("ingots", &|tally| tally.ingots.to_string()),
            line(objective_name(self.goal), &|tally| scale.with_unit(tally.objective)),
            line(&format!("idle {}s", piece_noun(problem.inventory())), &|tally| tally.idle_pigs.to_string()),
            line("idle weight", &|tally| weight.with_unit(tally.idle_weight)),
        ];
        if self.before.short + self.after.short > 0 {
            lines.push(line("ordered ingots short", &|tally| tally.short.to_string()));
        }
        lines
    }

    /// `2 more ingots, value up from 100 to 110 and idle weight down by 4010 kg`.
    pub fn describe(&self, problem: &Problem) -> String {
        let (stock, Self { before, after, .. }) = (problem.inventory(), self);
        let (scale, weight) = (Scale::goal(stock, self.goal, self.assay), Scale::weight(stock));
        let ingots = more_or_fewer(before.ingots, after.ingots, "ingot");
        let counts_ingots = before.objective == before.ingots as f64 && after.objective == after.ingots as f64;
        let objective = (after.objective != before.objective && !counts_ingots).then(|| {
            let way = if after.objective > before.objective { "up" } else { "down" };
            let (from, to) = (scale.text(before.objective), scale.with_unit(after.objective));
            format!("{} {way} from {from} to {to}", objective_name(self.goal))
        });
        let orders = (after.short != before.short).then(|| match after.short {
            0 => "every order filled".to_owned(),
            short => format!("orders {} short in place of {}", count(short as usize, "ingot"), before.short),
        });
        let freed = before.idle_weight - after.idle_weight;
        let idle = (freed != 0.0 && before.idle_pigs != after.idle_pigs && self.goal == Goal::Value).then(|| {
            format!("idle weight {} by {}", if freed > 0.0 { "down" } else { "up" }, weight.with_unit(freed.abs()))
        });
        if self.size() == (0, 0.0) {
            return "no gain found".to_owned();
        }
        list(&[ingots, objective, orders, idle].into_iter().flatten().collect::<Vec<_>>())
    }
}

fn more_or_fewer(before: usize, after: usize, noun: &str) -> Option<String> {
    let way = if after > before { "more" } else { "fewer" };
    (after != before).then(|| count(after.abs_diff(before), &format!("{way} {noun}")))
}
