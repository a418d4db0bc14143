//! The phrases that every report shares, and a plan's headline.

use std::collections::BTreeSet;

use super::Scale;
use crate::model::{AlloyIndex, Goal, Inventory, LimitRef, Plan, Problem};

/// Past this many, a headline counts the alloys and does not name them.
const ALLOYS_NAMED: usize = 6;

/// `1 ingot`, `15 ingots`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`.
pub fn list(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// What a stock is counted in.
pub fn piece_noun(stock: &Inventory) -> &'static str {
    if stock.has_lots() { "piece" } else { "pig" }
}

/// `Si max 7.5 %`.
pub fn limit_text(problem: &Problem, alloy: AlloyIndex, limit: LimitRef) -> String {
    let alloy = problem.alloy(alloy);
    let scale = Scale::limit(problem.inventory(), alloy, limit);
    let figure = scale.exact(alloy.figure(limit).unwrap_or_default());
    format!("{} {}", alloy.heading(limit), scale.label(&figure.to_string()))
}

/// What a goal's objective measures.
pub fn objective_name(goal: Goal) -> &'static str {
    match goal {
        Goal::Value => "value",
        Goal::Weight => "weight used",
        Goal::Assay => "sum of assays",
        Goal::Cost => "cost",
        Goal::Profit => "profit",
    }
}

/// `15 ingots from 60 of 60 pigs: 3 of A, 12 of B.`
pub fn headline(problem: &Problem, plan: &Plan) -> String {
    let ingots = format!("{} from {}", count(plan.ingots.len(), "ingot"), sources(problem, plan));
    let made = problem.alloy_indices().map(|alloy| (plan.count(alloy), &problem.alloy(alloy).name));
    let made: Vec<String> =
        made.filter(|(made, _)| *made > 0).map(|(made, name)| format!("{made} of {name}")).collect();
    match made.len() {
        0 => format!("{ingots}."),
        1..=ALLOYS_NAMED => format!("{ingots}: {}.", made.join(", ")),
        alloys => format!("{ingots}, in {alloys} alloys."),
    }
}

/// `55 of 60 pigs and 4 materials`; for an empty plan, all that there was.
fn sources(problem: &Problem, plan: &Plan) -> String {
    let stock = problem.inventory();
    let pieces: u64 = stock.pigs.iter().map(|pig| u64::from(pig.count())).sum();
    let all = format!("{pieces} {}{}", piece_noun(stock), if pieces == 1 { "" } else { "s" });
    let (pigs, materials) = if plan.ingots.is_empty() {
        (all, problem.materials().list.len())
    } else {
        let dosed: BTreeSet<_> = plan.doses().map(|dose| dose.material).collect();
        (format!("{} of {all}", plan.pigs().count()), dosed.len())
    };
    match materials {
        0 => pigs,
        _ if stock.pigs.is_empty() => count(materials, "material"),
        _ => format!("{pigs} and {}", count(materials, "material")),
    }
}
