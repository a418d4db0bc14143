//! Why a pig is idle, and why an alloy cannot be made.

use serde::{Deserialize, Serialize};

use crate::{
    model::{AlloyIndex, LimitRef, PigIndex, Problem},
    report::{count, limit_text, list},
};

/// Past this many, a sentence counts the other obstacles.
const OBSTACLES_NAMED: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Explanation {
    /// Every pig that is in no ingot, in stock order.
    pub idle: Vec<Idle>,
    /// The alloys that are proved to have no blend at all.
    pub conflicts: Vec<Conflict>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Idle {
    pub pig: PigIndex,
    pub reason: Reason,
}

/// What is proved to keep a pig out of an alloy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    MissingReading {
        column: usize,
    },
    /// No blend of the right size meets all of these. Empty when there was no time to single any out.
    Limits(Vec<LimitRef>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    Held,
    MissingReading {
        column: usize,
    },
    MissingCost,
    /// Proved against the whole stock, for every alloy that was planned.
    NoBlend(Vec<(AlloyIndex, Obstacle)>),
    OrdersFull,
    /// The plan has as many ingots in all as were asked for.
    EnoughIngots,
    TooLittleStock,
    /// A blend with this pig is known, and it needs pigs that are not free.
    PartnersTaken {
        alloy: AlloyIndex,
        held: bool,
    },
    /// A blend of idle pigs is known, which the plan could still take.
    Overlooked {
        alloy: AlloyIndex,
        partners: Vec<PigIndex>,
    },
    Undecided,
}

impl Reason {
    /// The same for every reason of one kind.
    pub fn title(&self) -> &'static str {
        match self {
            Self::Held => "Held back",
            Self::MissingReading { .. } => "A reading is missing",
            Self::MissingCost => "The cost is missing",
            Self::NoBlend(_) => "Fits no blend",
            Self::OrdersFull | Self::EnoughIngots => "The orders are full",
            Self::TooLittleStock => "Too little stock is left",
            Self::PartnersTaken { .. } => "Partners are used elsewhere",
            Self::Overlooked { .. } => "Another ingot is possible",
            Self::Undecided => "No blend found, none ruled out",
        }
    }

    pub fn describe(&self, problem: &Problem) -> String {
        let (stock, name) = (problem.inventory(), |alloy: &AlloyIndex| &problem.alloy(*alloy).name);
        match self {
            Self::Held => "It is held back from planning.".to_owned(),
            Self::MissingReading { column } => {
                format!("Its reading for {} is missing.", stock.constituents[*column].name)
            }
            Self::MissingCost => "Its cost is missing, and the goal is the least cost.".to_owned(),
            Self::NoBlend(obstacles) => no_blend(problem, obstacles),
            Self::OrdersFull => "The orders are full for every alloy that it could go into.".to_owned(),
            Self::EnoughIngots => "The order is full: the plan has as many ingots as were asked for.".to_owned(),
            Self::TooLittleStock => "Too little stock is left for another ingot.".to_owned(),
            Self::PartnersTaken { alloy, held } => {
                let taken = if *held { "used elsewhere or held back" } else { "used elsewhere" };
                format!("It fits a blend of {}, but its partners are {taken}.", name(alloy))
            }
            Self::Overlooked { alloy, partners } => {
                let ids: Vec<String> = partners.iter().map(|&pig| stock.pig(pig).id.clone()).collect();
                let with =
                    if ids.is_empty() { "by itself".to_owned() } else { format!("with the idle {}", list(&ids)) };
                format!("It would make one more ingot of {} {with}.", name(alloy))
            }
            Self::Undecided => "No blend with it was found, and none was ruled out.".to_owned(),
        }
    }
}

/// Alloys that one obstacle keeps the pig out of are named together.
fn no_blend(problem: &Problem, obstacles: &[(AlloyIndex, Obstacle)]) -> String {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for (alloy, obstacle) in obstacles {
        let cause = match obstacle {
            Obstacle::MissingReading { column } => {
                format!("its missing reading for {}", problem.inventory().constituents[*column].name)
            }
            Obstacle::Limits(limits) => limits_text(problem, *alloy, limits),
        };
        let name = problem.alloy(*alloy).name.clone();
        match groups.iter_mut().find(|(own, _)| *own == cause) {
            Some((_, names)) => names.push(name),
            None => groups.push((cause, vec![name])),
        }
    }
    let clause = |(cause, names): &(String, Vec<String>)| format!("out of {} by {cause}", list(names));
    let mut clauses: Vec<String> = groups.iter().take(OBSTACLES_NAMED).map(clause).collect();
    let others: usize = groups.iter().skip(OBSTACLES_NAMED).map(|(_, names)| names.len()).sum();
    if others > 0 {
        clauses.push(format!("and out of {} too", count(others, "other alloy")));
    }
    format!("It fits no blend (proved): it is kept {}.", clauses.join("; "))
}

fn limits_text(problem: &Problem, alloy: AlloyIndex, limits: &[LimitRef]) -> String {
    let texts: Vec<String> = limits.iter().map(|&limit| limit_text(problem, alloy, limit)).collect();
    match texts.len() {
        0 => "the limits taken together".to_owned(),
        1 => list(&texts),
        _ => format!("{} together", list(&texts)),
    }
}

/// Proved: no blend of the stock, of the right size, gets past this.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    pub alloy: AlloyIndex,
    pub obstacle: Obstacle,
}

impl Conflict {
    pub fn describe(&self, problem: &Problem) -> String {
        let name = &problem.alloy(self.alloy).name;
        match &self.obstacle {
            Obstacle::MissingReading { column } => {
                let constituent = &problem.inventory().constituents[*column].name;
                format!("{name} cannot be made: no pig has every reading that it limits, such as {constituent}.")
            }
            Obstacle::Limits(limits) => {
                let on_size = limits.iter().any(|limit| matches!(limit, LimitRef::Weight(_)));
                let blend = if on_size { "blend of this stock" } else { "blend of the right weight" };
                format!("{name} cannot be made: no {blend} meets {}.", limits_text(problem, self.alloy, limits))
            }
        }
    }
}
