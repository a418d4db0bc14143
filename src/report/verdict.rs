//! How good a plan is known to be, in sentences.

use super::{Scale, count, list, objective_name};
use crate::{
    model::{AlloyIndex, Goal, Problem},
    solve::{Margin, Method, Outcome, Request, Status},
};

/// What is proved of the plan, then the orders that it leaves short.
pub fn verdict(problem: &Problem, request: &Request, outcome: &Outcome) -> Vec<String> {
    let scope = scope(problem, request, outcome);
    let mut sentences = vec![if outcome.plan.ingots.is_empty() {
        why_empty(problem, request, outcome, &scope)
    } else {
        against_bound(problem, request, outcome, &scope)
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
    sentences.extend(free_margin(request, outcome));
    sentences.extend(unused_materials(problem, outcome.method));
    sentences
}

/// What a classic method must say of a problem that has materials.
pub fn unused_materials(problem: &Problem, method: Method) -> Option<String> {
    (method != Method::Best && !problem.materials().is_empty())
        .then(|| format!("{} uses no materials, so it proves nothing here. The best plan uses them.", method.title()))
}

fn why_empty(problem: &Problem, request: &Request, outcome: &Outcome, scope: &str) -> String {
    let is_closed = |alloy: &AlloyIndex| problem.alloy(*alloy).ingots_max == Some(0);
    let (closed, open): (Vec<AlloyIndex>, Vec<AlloyIndex>) = planned(problem, request).partition(is_closed);
    let names: Vec<String> = closed.iter().map(|&alloy| problem.alloy(alloy).name.clone()).collect();
    let closed = format!("ingots max is 0 for {}", list(&names));
    match outcome.status {
        _ if open.is_empty() && !names.is_empty() => format!("No ingot is wanted: {closed}."),
        Status::Infeasible => format!("No ingot can be made{scope}: that is proved."),
        Status::Optimal if outcome.goal == Goal::Profit => {
            format!("No ingot is worth more than it would cost{scope}: that is proved.")
        }
        Status::Optimal => format!("No ingot that is wanted can be made{scope}, and {closed}."),
        _ if outcome.orders_impossible => format!("No plan can fill the orders{scope}: that is proved."),
        _ if outcome.goal == Goal::Profit && outcome.method == Method::Best && outcome.shortfalls.is_empty() => {
            "No ingot that makes a profit was found, and none was ruled out.".to_owned()
        }
        _ => "No ingot was found, and the method did not rule one out.".to_owned(),
    }
}

/// The objective against its bound, in the goal's own terms.
fn against_bound(problem: &Problem, request: &Request, outcome: &Outcome, scope: &str) -> String {
    let (goal, scale) = (outcome.goal, Scale::objective(problem, outcome));
    let ordered = planned(problem, request).any(|alloy| problem.alloy(alloy).ingots_min > 0);
    let orders = match (ordered, outcome.shortfalls.is_empty()) {
        (false, _) => "",
        (true, true) => " and still fill the orders",
        (true, false) => " without falling further behind on the orders",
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

fn free_margin(request: &Request, outcome: &Outcome) -> Option<String> {
    let is_news = request.margin == Margin::Widest && outcome.plan.ingots.len() > outcome.pinned;
    let margin = outcome.margin.filter(|margin| is_news && margin.is_positive())?;
    let ingots = if outcome.pinned > 0 { "ingot that is not pinned" } else { "ingot" };
    Some(format!("Every {ingots} keeps a margin of {margin} % inside its limits, at no cost."))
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

/// All that a proof takes for granted: the user's choices, and the pigs that the goal cannot price.
fn scope(problem: &Problem, request: &Request, outcome: &Outcome) -> String {
    let margin = if let Margin::Percent(margin) = request.margin { margin } else { Default::default() };
    let choices = [
        request.alloy.filter(|_| problem.alloys().len() > 1).map(|only| format!("{} alone", problem.alloy(only).name)),
        request.ingots.map(|most| format!("at most {}", count(most as usize, "ingot"))),
        margin.is_positive().then(|| format!("a margin of {margin} %")),
        (outcome.pinned > 0).then(|| format!("{} pinned", count(outcome.pinned, "ingot"))),
        (!request.held.is_empty()).then(|| format!("{} held back", count(request.held.len(), "pig"))),
        kept_out(problem, outcome),
    ];
    let choices: Vec<String> = choices.into_iter().flatten().collect();
    if choices.is_empty() { String::new() } else { format!(", with {}", list(&choices)) }
}

fn kept_out(problem: &Problem, outcome: &Outcome) -> Option<String> {
    let (stock, pigs) = (problem.inventory(), problem.inventory().pigs.iter());
    let (number, figure) = match (outcome.goal, outcome.assay) {
        (Goal::Assay, Some(column)) => (
            pigs.filter(|pig| pig.readings[column].ends().is_none()).count(),
            format!("a reading for {}", stock.constituents[column].name),
        ),
        (Goal::Cost | Goal::Profit, _) => (pigs.filter(|pig| pig.cost.is_none()).count(), "a cost".to_owned()),
        _ => return None,
    };
    (number > 0).then(|| format!("{} kept out for lack of {figure}", count(number, "pig")))
}
