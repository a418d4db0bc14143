//! The answer, in sentences.

use super::Scale;
use crate::{
    model::{AlloyIndex, Goal, LimitRef, Plan, Problem},
    solve::{Outcome, Request, Status},
};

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
    let (ingots, stock) = (count(plan.ingots.len(), "ingot"), count(problem.inventory().pigs.len(), "pig"));
    if plan.ingots.is_empty() {
        return format!("{ingots} from {stock}.");
    }
    let made = problem.alloy_indices().map(|alloy| (plan.count(alloy), &problem.alloy(alloy).name));
    let made: Vec<String> =
        made.filter(|(made, _)| *made > 0).map(|(made, name)| format!("{made} of {name}")).collect();
    let mix = if made.len() > ALLOYS_NAMED {
        format!(", in {} alloys", made.len())
    } else {
        format!(": {}", made.join(", "))
    };
    format!("{ingots} from {} of {stock}{mix}.", plan.pigs().count())
}

/// How good the plan is known to be, then the orders that it leaves short.
pub fn verdict(problem: &Problem, request: &Request, outcome: &Outcome) -> Vec<String> {
    let scope = scope(problem, request, outcome);
    let mut sentences = vec![match outcome.status {
        Status::Infeasible => format!("No ingot can be made{scope}: that is proved."),
        Status::Unknown => "No ingot was found, and the method did not rule one out.".to_owned(),
        _ => standing(problem, request, outcome, &scope),
    }];
    for order in &outcome.shortfalls {
        let (name, lacking) = (&problem.alloy(order.alloy).name, (order.ordered - order.made) as usize);
        sentences.push(format!(
            "The order for {name} is {} short: {} of {}.",
            count(lacking, "ingot"),
            order.made,
            order.ordered
        ));
    }
    if outcome.status == Status::Short {
        sentences.push(if outcome.orders_impossible {
            format!("No plan can fill every order{scope}: that is proved.")
        } else {
            "A plan that fills every order was not found, and is not ruled out.".to_owned()
        });
    }
    sentences
}

/// The objective against its bound, in the goal's own terms.
fn standing(problem: &Problem, request: &Request, outcome: &Outcome, scope: &str) -> String {
    let (goal, scale) = (outcome.goal, Scale::objective(problem, outcome));
    let ordered = planned(problem, request).any(|alloy| problem.alloy(alloy).ingots_min > 0);
    let orders = match (ordered, outcome.shortfalls.is_empty()) {
        (false, _) => "",
        (true, true) => " and still fill the orders",
        (true, false) => " and fill the orders as far",
    };
    let optimal = outcome.bound == Some(outcome.objective());
    if let Some(each) = common_value(problem, request, outcome) {
        let most = outcome.bound.map(|bound| Scale::BARE.number(bound / each).floor());
        return match most {
            None => "It is not known whether another plan makes more.".to_owned(),
            Some(most) if most <= outcome.plan.ingots.len() as f64 => format!("No plan can make more{orders}{scope}."),
            Some(most) => format!("No plan can make more than {most}{orders}{scope}."),
        };
    }
    let (verb, better) = match goal {
        Goal::Value => ("be worth", "more"),
        Goal::Weight => ("use", "more"),
        Goal::Assay => ("spend", "less"),
        Goal::Cost => ("cost", "less"),
        Goal::Profit => ("earn", "more"),
    };
    let rest = match outcome.bound {
        None => "it is not known whether another plan does better".to_owned(),
        Some(_) if optimal => format!("no plan can {verb} {better}{orders}{scope}"),
        Some(bound) => format!("no plan can {verb} {better} than {}{orders}{scope}", scale.bound(bound, goal)),
    };
    format!("The {} is {}; {rest}.", objective_name(goal), scale.with_unit(outcome.objective()))
}

fn planned(problem: &Problem, request: &Request) -> impl Iterator<Item = AlloyIndex> + use<> {
    let only = request.alloy;
    problem.alloy_indices().filter(move |&alloy| only.is_none_or(|only| only == alloy))
}

/// What every ingot is worth, where the goal comes down to counting them.
fn common_value(problem: &Problem, request: &Request, outcome: &Outcome) -> Option<f64> {
    let alloys = planned(problem, request).chain(request.pinned.iter().map(|ingot| ingot.alloy));
    let mut values = alloys.map(|alloy| problem.alloy(alloy).value);
    let first = values.next()?;
    (outcome.goal == Goal::Value && first.is_positive() && values.all(|value| value == first)).then(|| first.to_f64())
}

/// The choices of the user's that a proof takes for granted.
fn scope(problem: &Problem, request: &Request, outcome: &Outcome) -> String {
    let choices = [
        request.alloy.filter(|_| problem.alloys().len() > 1).map(|only| format!("{} alone", problem.alloy(only).name)),
        request.ingots.map(|most| format!("at most {}", count(most as usize, "ingot"))),
        (outcome.pinned > 0).then(|| format!("{} pinned", count(outcome.pinned, "ingot"))),
        (!request.held.is_empty()).then(|| format!("{} held back", count(request.held.len(), "pig"))),
    ];
    let choices: Vec<String> = choices.into_iter().flatten().collect();
    if choices.is_empty() { String::new() } else { format!(", with {}", list(&choices)) }
}
