//! Why a pig is idle, and why an alloy cannot be made.

use serde::{Deserialize, Serialize};

use crate::{
    model::{AlloyIndex, Charge, LimitRef, PigIndex, Problem},
    report::{charge_texts, count, dose_text, limit_text, list, pig_texts},
};

/// Past this many, a sentence counts the other obstacles.
const OBSTACLES_NAMED: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Explanation {
    /// Every pig that is in no ingot, and every lot with pieces left, in stock order.
    pub idle: Vec<Idle>,
    /// The alloys that are proved to have no blend at all.
    pub conflicts: Vec<Conflict>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Idle {
    pub pig: PigIndex,
    /// 1 for a single pig.
    pub pieces: u32,
    pub reason: Reason,
}

/// What is proved to keep a pig out of an alloy, whatever is added.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    MissingReading { column: usize },
    Limits(Barrier),
}

/// Limits that no charge of the right size meets together.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Barrier {
    /// Empty when there was no time to single any out.
    pub limits: Vec<LimitRef>,
    /// The proof takes some of them as moved inward by a margin.
    pub with_margin: bool,
    /// The proof leaves out the pigs that lack a reading, such as this column's, and may not hold with them.
    pub unread: Option<usize>,
}

/// Why a known charge cannot be made from what the plan leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Lack {
    UsedPigs,
    HeldPigs,
    /// They have no cost or no assay, and the goal needs one.
    UnpricedPigs,
    Materials,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    Held,
    MissingReading {
        column: usize,
    },
    MissingCost,
    /// Proved against the whole stock and all the materials, for every alloy that was planned.
    NoBlend(Vec<(AlloyIndex, Obstacle)>),
    OrdersFull,
    /// The plan has as many ingots in all as were asked for.
    EnoughIngots,
    TooLittleStock,
    /// Proved: what is left makes no ingot with it that an order has room for.
    NoBlendLeft,
    /// A charge with this pig is known, and it needs something that is not free.
    PartnersTaken {
        alloy: AlloyIndex,
        lack: Lack,
        /// As for `NoBlendLeft`.
        proved: bool,
    },
    /// Under the goal `profit`: what is left makes no ingot with it that is worth more than it costs.
    DoesNotPay {
        proved: bool,
    },
    /// What is left makes an ingot with it, which the plan could still take.
    Overlooked {
        alloy: AlloyIndex,
        charge: Charge,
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
            Self::PartnersTaken { lack: Lack::UsedPigs, proved: true, .. } => "Partners are used elsewhere",
            Self::NoBlendLeft | Self::PartnersTaken { proved: true, .. } => "No partners are left",
            Self::DoesNotPay { proved: true } => "Would not pay",
            Self::Overlooked { .. } => "Another ingot is possible",
            Self::PartnersTaken { .. } | Self::DoesNotPay { .. } | Self::Undecided => "No blend found, none ruled out",
        }
    }

    pub fn describe(&self, problem: &Problem) -> String {
        let (stock, name) = (problem.inventory(), |alloy: &AlloyIndex| &problem.alloy(*alloy).name);
        match self {
            Self::Held => "It is held back from planning.".to_owned(),
            Self::MissingReading { column } => {
                format!("Its reading for {} is missing.", stock.constituents[*column].name)
            }
            Self::MissingCost => "Its cost is missing, and the goal needs it.".to_owned(),
            Self::NoBlend(obstacles) => no_blend(problem, obstacles),
            Self::OrdersFull => "The orders are full for every alloy that it could go into.".to_owned(),
            Self::EnoughIngots => "The order is full: the plan has as many ingots as were asked for.".to_owned(),
            Self::TooLittleStock => "Too little stock is left for another ingot.".to_owned(),
            Self::NoBlendLeft => "With what is left in stock, it makes no alloy that is still wanted.".to_owned(),
            Self::PartnersTaken { alloy, lack, proved: true } => {
                format!("It fits a blend of {}, but {}.", name(alloy), lack.clause())
            }
            Self::PartnersTaken { alloy, proved: false, .. } => {
                format!(
                    "It fits a blend of {}. One from what is left was not found, and is not ruled out.",
                    name(alloy)
                )
            }
            Self::DoesNotPay { proved: true } => {
                "With what is left in stock, it makes no ingot at a profit.".to_owned()
            }
            Self::DoesNotPay { proved: false } => {
                "No way to melt it at a profit was found, and none was ruled out.".into()
            }
            Self::Overlooked { alloy, charge } => {
                format!("It would make one more ingot of {}{}.", name(alloy), overlooked(problem, charge))
            }
            Self::Undecided => "No blend with it was found, and none was ruled out.".to_owned(),
        }
    }
}

impl Lack {
    fn clause(self) -> &'static str {
        match self {
            Self::UsedPigs => "its partners are used elsewhere",
            Self::HeldPigs => "a partner is held back",
            Self::UnpricedPigs => "a partner has no cost or no assay, which the goal needs",
            Self::Materials => "too little is left of the materials that it needs",
        }
    }
}

fn overlooked(problem: &Problem, charge: &Charge) -> String {
    match charge_texts(problem, charge).len() {
        1 if charge.pigs.len() == 1 => " by itself".to_owned(),
        _ => {
            let doses: Vec<String> = charge.doses.iter().map(|&dose| dose_text(problem, dose)).collect();
            let doses = if doses.is_empty() { String::new() } else { format!(", with {}", list(&doses)) };
            format!(", from the idle {}{doses}", list(&pig_texts(problem, charge)))
        }
    }
}

/// Alloys that one obstacle keeps the pig out of are named together.
fn no_blend(problem: &Problem, obstacles: &[(AlloyIndex, Obstacle)]) -> String {
    let mut groups: Vec<(String, Vec<String>)> = Vec::new();
    for (alloy, obstacle) in obstacles {
        let constituent = |column: usize| &problem.inventory().constituents[column].name;
        let cause = match obstacle {
            Obstacle::MissingReading { column } => format!("its missing reading for {}", constituent(*column)),
            Obstacle::Limits(barrier @ Barrier { unread: None, .. }) => barrier.text(problem, *alloy),
            Obstacle::Limits(barrier @ Barrier { unread: Some(column), .. }) => {
                let gap = format!("other pigs’ missing readings for {}", constituent(*column));
                if barrier.is_on_size() { gap } else { format!("{gap}, or by {}", barrier.text(problem, *alloy)) }
            }
        };
        let name = problem.alloy(*alloy).name.clone();
        match groups.iter_mut().find(|(shared, _)| *shared == cause) {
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
    format!("It fits no blend{} (proved): it is kept {}.", even_with_additions(problem), clauses.join("; "))
}

fn even_with_additions(problem: &Problem) -> &'static str {
    if problem.materials().is_empty() { "" } else { ", even with additions" }
}

impl Barrier {
    fn is_on_size(&self) -> bool {
        self.limits.iter().any(|limit| matches!(limit, LimitRef::Weight(_)))
    }

    fn text(&self, problem: &Problem, alloy: AlloyIndex) -> String {
        let texts: Vec<String> = self.limits.iter().map(|&limit| limit_text(problem, alloy, limit)).collect();
        let margin = if self.with_margin { " with the margin" } else { "" };
        match texts.len() {
            0 => format!("the limits taken together{margin}"),
            1 => format!("{}{margin}", list(&texts)),
            _ => format!("{} together{margin}", list(&texts)),
        }
    }
}

/// Proved: no charge of the stock and the materials, of the right size, gets past this.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    pub alloy: AlloyIndex,
    pub obstacle: Obstacle,
}

impl Conflict {
    pub fn describe(&self, problem: &Problem) -> String {
        let (stock, name) = (problem.inventory(), &problem.alloy(self.alloy).name);
        let barrier = match &self.obstacle {
            Obstacle::Limits(barrier) => barrier,
            Obstacle::MissingReading { column } => {
                let constituent = &stock.constituents[*column].name;
                return format!(
                    "{name} cannot be made: no pig has every reading that it limits, such as {constituent}."
                );
            }
        };
        let limits = barrier.text(problem, self.alloy);
        let additions = if stock.pigs.is_empty() { "" } else { even_with_additions(problem) };
        let Some(column) = barrier.unread else {
            let blend = if barrier.is_on_size() { "blend of this stock" } else { "blend of the right weight" };
            return format!("{name} cannot be made{additions}: no {blend} meets {limits}.");
        };
        let mut unread = stock.pigs.iter().filter(|pig| pig.readings[column].ends().is_none());
        let pigs = match (unread.next(), unread.count()) {
            (Some(only), 0) => format!("pig {} has", only.id),
            (_, more) => format!("{} have", count(more + 1, "pig")),
        };
        format!(
            "{name} cannot be made while {pigs} no reading for {}: no blend of the pigs that have every reading meets \
             {limits}.",
            stock.constituents[column].name
        )
    }
}
