//! What a caller asks of a method.

use serde::{Deserialize, Serialize};

use crate::model::{AlloyIndex, Decimal, Goal, Ingot, PigIndex, Plan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Best,
    LawlerBell,
    Vector,
    QuickDirty,
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Best, Self::LawlerBell, Self::Vector, Self::QuickDirty];

    /// As the command line and the JSON spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Best => "best",
            Self::LawlerBell => "lawler-bell",
            Self::Vector => "vector",
            Self::QuickDirty => "quick-dirty",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Best => "Best plan",
            Self::LawlerBell => "Lawler–Bell",
            Self::Vector => "Vector analysis",
            Self::QuickDirty => "Quick and dirty",
        }
    }
}

/// The stop rule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Budget {
    Seconds(f64),
    /// Counted work, the same on every machine. 100,000 takes about a second.
    Effort(u64),
}

impl Default for Budget {
    fn default() -> Self {
        Self::Seconds(10.0)
    }
}

/// How far inside its limits on chemistry each new ingot must stay, beyond the alloy's own margins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Margin {
    #[default]
    None,
    /// In per cent of each limit's span.
    Percent(Decimal),
    /// The widest that costs nothing of the objective.
    Widest,
}

/// Moves vector analysis's aim point along one axis, away from the middle of the window.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Aim {
    pub alloy: String,
    /// `weight`, or the name of a limited quantity.
    pub axis: String,
    /// In the model's units.
    pub at: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub method: Method,
    pub goal: Goal,
    pub margin: Margin,
    /// Plan this alloy alone.
    pub alloy: Option<AlloyIndex>,
    /// At most so many in all, the pinned ones included.
    pub ingots: Option<u32>,
    /// The assay's column, when the user picks one.
    pub assay: Option<usize>,
    pub budget: Budget,
    pub seed: u64,
    /// Kept as they are, at the head of the plan. They count toward the orders.
    pub pinned: Vec<Ingot>,
    /// Left out of planning, a lot with all its pieces.
    pub held: Vec<PigIndex>,
    pub aims: Vec<Aim>,
    /// A plan for `best` to improve on. Ingots that no longer fit are ignored.
    pub start: Option<Plan>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum SolveError {
    #[error("the goal \"assay\" needs an assay, and no column is one: choose the constituent that is the assay")]
    NoAssay,
    #[error("the goal \"{}\" needs a column named cost in the inventory", .0.name())]
    NoCost(Goal),
    #[error("material {0} has no price, and a missing price is not taken as zero: give it one")]
    NoPrice(String),
    #[error(
        "unlimited materials alone would make ingots of {0} without end: give a material a \"stock\", or the alloy an \
         \"ingots max\""
    )]
    Endless(String),
    #[error("the plan could need more than the limit of {limit} {what}: give the alloys an \"ingots max\"")]
    TooLarge { what: String, limit: usize },
    #[error("{0}")]
    Margin(String),
    #[error("the goal \"{}\" fills just the orders, and there is none: give an alloy an \"ingots min\"", .0.name())]
    NoOrder(Goal),
    #[error("the request names an alloy, a pig or a column that does not exist")]
    UnknownIndex,
    #[error("the pinned ingots cannot be kept: {0}")]
    Pinned(String),
    #[error("the plan failed its check and was withheld, which is a fault in Ingot Blend: {0}")]
    Unverified(String),
}
