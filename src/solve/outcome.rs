//! What a method found, and the checked result that a caller gets.

use serde::{Deserialize, Serialize};

use super::{Instance, Method, lawler_bell, quick_dirty, vector};
use crate::model::{AlloyIndex, Decimal, Exact, Goal, PigIndex, Plan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    /// The objective is proved best.
    Optimal,
    Feasible,
    /// Valid ingots, but an order is not filled.
    Short,
    /// Proved: no ingot exists.
    Infeasible,
    /// No ingot was found, and none was ruled out.
    Unknown,
}

impl Status {
    /// As the JSON spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Short => "short",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}

/// How a method worked, for its picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Trace {
    /// The planner's picture is its milestones.
    #[default]
    None,
    LawlerBell(lawler_bell::Record),
    Vector(vector::Record),
    QuickDirty(quick_dirty::Record),
}

/// A method's own result: unchecked, and without the pinned ingots.
#[derive(Clone, Debug, Default)]
pub struct Finding {
    pub plan: Plan,
    /// From Lawler–Bell, one for each ingot: its search ran to the end.
    pub proved: Vec<bool>,
    /// Proved, on the objective of the plans that fill the orders at least as far as this one does.
    pub bound: Option<f64>,
    /// Proved: no such plan has a better objective.
    pub optimal: bool,
    /// Proved: the pigs on offer make no ingot of any alloy that is being planned.
    pub no_ingot: bool,
    /// Proved: no plan fills every order.
    pub orders_impossible: bool,
    pub trace: Trace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shortfall {
    pub alloy: AlloyIndex,
    pub made: u32,
    pub ordered: u32,
}

/// The objective and the bound at a moment when one of them moved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Milestone {
    pub seconds: f64,
    pub objective: f64,
    pub bound: Option<f64>,
}

/// A plan measured for every goal, in the model's units. Sums are exact, and rounded once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// Ordered ingots that the plan lacks.
    pub short: u64,
    pub value: f64,
    /// Of the pigs and pieces, as charged. Materials are not stock used.
    pub weight: f64,
    /// The sum of the pigs' assays; zero for a stock with none.
    pub assay: f64,
    /// Of the pigs and the materials that have one.
    pub cost: f64,
    /// The materials' part of the cost.
    pub additions: f64,
    pub profit: f64,
}

impl Score {
    pub(super) fn new(instance: &Instance, plan: &Plan, shortfalls: &[Shortfall]) -> Self {
        let (problem, stock) = (&instance.problem, instance.problem.inventory());
        let pigs: Vec<PigIndex> = plan.pigs().collect();
        let sum = |figure: &dyn Fn(PigIndex) -> Option<Decimal>| {
            pigs.iter().filter_map(|&pig| figure(pig)).map(Decimal::exact).sum::<Exact>()
        };
        let value: Exact = plan.ingots.iter().map(|ingot| problem.alloy(ingot.alloy).value.exact()).sum();
        let additions: Exact =
            plan.doses().filter_map(|dose| problem.materials().cost(dose.material, dose.weight.exact())).sum();
        let cost = sum(&|pig| stock.pig(pig).cost) + additions.clone();
        Self {
            short: shortfalls.iter().map(|order| u64::from(order.ordered - order.made)).sum(),
            value: value.to_f64(),
            weight: sum(&|pig| Some(stock.pig(pig).weight)).to_f64(),
            assay: sum(&|pig| Some(stock.pig(pig).readings[instance.assay?].ends()?[0])).to_f64(),
            cost: cost.to_f64(),
            additions: additions.to_f64(),
            profit: (value - cost).to_f64(),
        }
    }

    pub fn objective(&self, goal: Goal) -> f64 {
        match goal {
            Goal::Value => self.value,
            Goal::Weight => self.weight,
            Goal::Assay => self.assay,
            Goal::Cost => self.cost,
            Goal::Profit => self.profit,
        }
    }

    /// Orders first, then the goal, then its tie-breaks.
    pub fn beats(&self, other: &Self, goal: Goal) -> bool {
        let rank = |score: &Self| match goal {
            Goal::Value => [score.value, score.weight, -score.assay, -score.additions],
            Goal::Weight => [score.weight, -score.additions, 0.0, 0.0],
            Goal::Assay => [-score.assay, -score.additions, 0.0, 0.0],
            Goal::Cost => [-score.cost, 0.0, 0.0, 0.0],
            Goal::Profit => [score.profit, 0.0, 0.0, 0.0],
        };
        (other.short, rank(self)) > (self.short, rank(other))
    }
}

/// A plan that has passed `verify`. With pinned ingots or held pigs, each proof is of the plans that respect them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub method: Method,
    pub goal: Goal,
    pub status: Status,
    /// The pinned ingots come first.
    pub plan: Plan,
    pub pinned: usize,
    /// One for each ingot: a Lawler–Bell search for it ran to the end.
    pub proved: Vec<bool>,
    pub score: Score,
    /// Proved, in the units of the goal's objective.
    pub bound: Option<f64>,
    /// What every new ingot keeps, in per cent of each span, if a margin was asked for.
    pub margin: Option<Decimal>,
    pub shortfalls: Vec<Shortfall>,
    /// Proved: no plan fills every order.
    pub orders_impossible: bool,
    /// The assay's column.
    pub assay: Option<usize>,
    pub seconds: f64,
    pub milestones: Vec<Milestone>,
    /// Its ingots are counted without the pinned ones. Filled in when the run ends.
    pub trace: Trace,
}

impl Outcome {
    pub fn objective(&self) -> f64 {
        self.score.objective(self.goal)
    }
}
