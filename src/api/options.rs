use super::{Error, Problem, decimal};
use crate::{
    import::holds,
    model,
    solve::{self, Budget, Request},
};

/// How ingots are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Plans the whole stock at once, and proves a bound.
    #[default]
    Best,
    /// The proved best single blend, again and again on what remains.
    LawlerBell,
    /// Walks each blend into the alloy's limits.
    Vector,
    /// Follows the rules of the hand worksheet.
    QuickDirty,
}

/// What makes one plan better than another. Orders always come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The most total value; then the most stock weight used; then the least assay spent.
    #[default]
    Value,
    /// The most stock weight used.
    Weight,
    /// Just the orders, with the least sum of assays.
    Assay,
    /// Just the orders, at the least cost.
    Cost,
    /// The most value less the cost of the charges.
    Profit,
}

#[derive(Clone, Copy, Debug)]
enum Margin {
    None,
    PerCent(f64),
    Widest,
}

/// How to plan. Each setting matches the command line's flag of the same name.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    method: Method,
    goal: Goal,
    margin: Margin,
    alloy: Option<String>,
    ingots: Option<u32>,
    assay: Option<String>,
    pub(super) effort: u64,
    seed: u64,
}

impl Default for Options {
    /// The best plan for value, with an effort of 1,000,000.
    fn default() -> Self {
        let (method, goal) = Default::default();
        Self { method, goal, margin: Margin::None, alloy: None, ingots: None, assay: None, effort: 1_000_000, seed: 0 }
    }
}

impl Options {
    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the goal, which steers [`Method::Best`] and scores every method's plan.
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Stays inside every limit on chemistry by so many per cent of its span, or by its own margin if that is more.
    pub fn margin(self, per_cent: f64) -> Self {
        Self { margin: Margin::PerCent(per_cent), ..self }
    }

    /// Looks for the widest margin that costs nothing of the objective, as `--margin max` does.
    /// [`Plan::margin`](super::Plan::margin) gives it.
    pub fn widest_margin(self) -> Self {
        Self { margin: Margin::Widest, ..self }
    }

    /// Plans this alloy alone.
    pub fn alloy(self, name: &str) -> Self {
        Self { alloy: Some(name.to_owned()), ..self }
    }

    /// Makes at most so many ingots in all.
    pub fn ingots(self, most: u32) -> Self {
        Self { ingots: Some(most), ..self }
    }

    /// Names the constituent that is the main metal.
    pub fn assay(self, column: &str) -> Self {
        Self { assay: Some(column.to_owned()), ..self }
    }

    /// Stops after this much counted work, at the latest. 100,000 takes about a second.
    pub fn effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }

    /// Starts the random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(super) fn request(&self, problem: &Problem, budget: Budget) -> Result<Request, Error> {
        let column = |name: &str| {
            problem
                .problem
                .inventory()
                .column(name)
                .ok_or_else(|| Error::new(format!("there is no constituent \"{name}\"")))
        };
        Ok(Request {
            method: match self.method {
                Method::Best => solve::Method::Best,
                Method::LawlerBell => solve::Method::LawlerBell,
                Method::Vector => solve::Method::Vector,
                Method::QuickDirty => solve::Method::QuickDirty,
            },
            goal: match self.goal {
                Goal::Value => model::Goal::Value,
                Goal::Weight => model::Goal::Weight,
                Goal::Assay => model::Goal::Assay,
                Goal::Cost => model::Goal::Cost,
                Goal::Profit => model::Goal::Profit,
            },
            margin: match self.margin {
                Margin::None => solve::Margin::None,
                Margin::PerCent(per_cent) => solve::Margin::Percent(decimal("the margin", per_cent)?),
                Margin::Widest => solve::Margin::Widest,
            },
            alloy: self.alloy.as_deref().map(|name| problem.alloy(name)).transpose()?,
            ingots: self.ingots,
            assay: self.assay.as_deref().map(column).transpose()?,
            held: holds(problem.problem.inventory()),
            budget,
            seed: self.seed,
            ..Request::default()
        })
    }
}
