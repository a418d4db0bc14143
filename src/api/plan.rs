use std::fmt;

use super::Ingot;
use crate::{
    export::plan_json,
    insight::Explanation,
    model,
    report::{Scale, headline, verdict},
    solve::{self, Outcome, Request},
};

/// What is known of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It fills every order, and its objective is proved best. It is empty if no ingot pays, or none is wanted.
    Optimal,
    /// It fills every order.
    Feasible,
    /// Its ingots are good, but an order is not filled.
    Short,
    /// Proved: no ingot exists.
    Infeasible,
    /// No ingot was found, and none was ruled out.
    Unknown,
}

impl Status {
    pub(super) fn of(status: solve::Status) -> Self {
        match status {
            solve::Status::Optimal => Self::Optimal,
            solve::Status::Feasible => Self::Feasible,
            solve::Status::Short => Self::Short,
            solve::Status::Infeasible => Self::Infeasible,
            solve::Status::Unknown => Self::Unknown,
        }
    }
}

/// Ingots that have passed the exact check. It displays as a summary in sentences.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: model::Problem,
    request: Request,
    outcome: Outcome,
    explanation: Explanation,
    ingots: Vec<Ingot>,
}

impl Plan {
    pub(super) fn new(problem: model::Problem, request: Request, outcome: Outcome, explanation: Explanation) -> Self {
        let ingots = outcome.plan.ingots.iter().map(|ingot| Ingot::named(&problem, ingot)).collect();
        Self { problem, request, outcome, explanation, ingots }
    }

    /// Whether the orders are filled, and what is proved.
    pub fn status(&self) -> Status {
        Status::of(self.outcome.status)
    }

    /// Together they take no more than there is of any pig, lot or material.
    pub fn ingots(&self) -> &[Ingot] {
        &self.ingots
    }

    /// The id of each pig that is in no ingot, or lot that has pieces left, and a sentence that says why.
    pub fn idle(&self) -> impl Iterator<Item = (&str, String)> {
        let stock = self.problem.inventory();
        self.explanation.idle.iter().map(|idle| (stock.pig(idle.pig).id.as_str(), idle.reason.describe(&self.problem)))
    }

    /// The plan's value, weight, sum of assays, cost or profit, as the goal has it, in the inventory's units.
    pub fn objective(&self) -> f64 {
        Scale::objective(&self.problem, &self.outcome).number(self.outcome.objective())
    }

    /// Proved: no plan that fills the orders as far has a better objective than this.
    pub fn bound(&self) -> Option<f64> {
        self.outcome.bound.map(|bound| Scale::objective(&self.problem, &self.outcome).number(bound))
    }

    /// The margin that every ingot keeps, in per cent of each limit's span: the one that was set, or the widest found.
    pub fn margin(&self) -> f64 {
        self.outcome.margin.unwrap_or_default().to_f64()
    }

    /// As `ingot-blend plan --json` prints it, with each ingot's weight, composition, cost and room.
    pub fn to_json(&self) -> String {
        plan_json(&self.problem, &self.outcome, &self.explanation)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let verdict = verdict(&self.problem, &self.request, &self.outcome).join(" ");
        write!(f, "{} {verdict}", headline(&self.problem, &self.outcome.plan))
    }
}
