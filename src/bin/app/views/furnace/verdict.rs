//! A trim in a melter's words.

use ingot_blend::{
    model::{AlloyIndex, Charge, Ingot, Problem, Side},
    report::{Gauge, Scale, Subject, count, limit_text, list, money},
    solve::trim::Trim,
    workbench::Edit,
};
use leptos::prelude::*;

use super::advice::Purpose;
use crate::{
    locale,
    state::App,
    views::amounts,
    widgets::{Icon, icon},
};

pub fn needs_nothing(trim: &Trim) -> bool {
    let adds_nothing = |ingot: &Ingot| ingot.charge.pigs.is_empty() && ingot.charge.doses.is_empty();
    trim.pour_off.is_zero() && trim.ingot.as_ref().is_some_and(adds_nothing)
}

pub fn verdict(
    app: App,
    problem: &Problem,
    alloy: AlloyIndex,
    bath: &Charge,
    trim: &Trim,
    purpose: Purpose,
) -> impl IntoView + use<> {
    let name = &problem.alloy(alloy).name;
    let answer = match &trim.ingot {
        Some(_) if needs_nothing(trim) => {
            view! { <p class="order good">{icon(Icon::Check)} {format!(" It meets {name}. Add nothing.")}</p> }
                .into_any()
        }
        Some(ingot) => {
            let why = trim.pour_off.is_positive().then(|| why_pour_off(problem, ingot, bath));
            view! { {why.map(|why| view! { <p>{why}</p> })} {orders(app, problem, ingot, trim)} }.into_any()
        }
        None => refusal(problem, alloy, trim).into_any(),
    };
    view! { {answer} {other_alloys(app, problem, trim, purpose)} }
}

fn refusal(problem: &Problem, alloy: AlloyIndex, trim: &Trim) -> impl IntoView + use<> {
    let limits: Vec<String> = trim.in_the_way.iter().map(|&limit| limit_text(problem, alloy, limit)).collect();
    let why = match limits.as_slice() {
        _ if !trim.is_proved => "The search ran out of time, so a way is not ruled out.".to_owned(),
        [] => "Nothing in stock can do it.".to_owned(),
        _ => format!("In the way, with what is in stock: {}.", locale::sentence(list(&limits))),
    };
    let words = if trim.is_proved { "It cannot be made" } else { "No way was found to make it" };
    let text = format!(" {words} into {}.", problem.alloy(alloy).name);
    view! { <p class="order bad">{icon(Icon::Warning)} {text}</p> <p>{why}</p> }
}

fn why_pour_off(problem: &Problem, trimmed: &Ingot, bath: &Charge) -> String {
    let is_high = |gauge: &Gauge| gauge.broken && gauge.side == Side::Max && gauge.subject != Subject::Weight;
    let high: Vec<String> =
        Gauge::all(problem, trimmed.alloy, bath).into_iter().filter(is_high).map(|gauge| gauge.name).collect();
    match (list(&high), keeps_none(trimmed)) {
        (high, true) if high.is_empty() => "No way was found to keep any of this bath.".into(),
        (high, true) => format!("No way was found to keep any of this bath: it has too much {high}."),
        (high, false) if high.is_empty() => "It would end too heavy, so some must come out first.".into(),
        (high, false) => format!("It has too much {high} to dilute it all, so some must come out first."),
    }
}

fn keeps_none(trimmed: &Ingot) -> bool {
    trimmed.charge.heel.as_ref().is_some_and(|kept| kept.weight.is_zero())
}

/// Another alloy is offered only where this one costs metal.
fn other_alloys(app: App, problem: &Problem, trim: &Trim, purpose: Purpose) -> Option<impl IntoView + use<>> {
    let is_costly = trim.ingot.is_none() || trim.pour_off.is_positive();
    let names: Vec<String> = trim.also_meets.iter().map(|&other| problem.alloy(other).name.clone()).collect();
    let text = match names.as_slice() {
        _ if needs_nothing(trim) || (purpose == Purpose::Fill && !is_costly) => None,
        [] => (is_costly && problem.alloys().len() > 1).then(|| "As it is, it meets no other alloy.".to_owned()),
        _ => Some(format!("As it is, it meets the chemistry of {}.", list(&names))),
    }?;
    let regrade = |(&other, name): (&AlloyIndex, String)| {
        let Purpose::Trim(number) = purpose else { return None };
        let regrade = move |_| _ = app.edit(Edit::Regrade(number, other));
        is_costly.then(|| view! { <button on:click=regrade>"Make it " {name}</button> })
    };
    Some(view! { <div class="bar"><p>{text}</p> {trim.also_meets.iter().zip(names).map(regrade).collect_view()}</div> })
}

fn orders(app: App, problem: &Problem, ingot: &Ingot, trim: &Trim) -> impl IntoView + use<> {
    let (stock, charge, bench) = (problem.inventory(), &ingot.charge, app.bench.read_untracked());
    let weight = |weight| locale::figure(Scale::weight(stock).label(&Scale::weight(stock).exact(weight).to_string()));
    let pour = trim
        .pour_off
        .is_positive()
        .then(|| format!("Pour off {}{}", if keeps_none(ingot) { "all " } else { "" }, weight(trim.pour_off)));
    let (idle, placements) = (bench.idle_pieces(), bench.placements());
    let pigs = charge.counts().map(|(index, pieces)| {
        let pig = stock.pig(index);
        let what = match amounts::pieces(pig, pieces) {
            Some(pieces) => format!("{} of {}", count(pieces as usize, "piece"), pig.id),
            None => format!("pig {}", pig.id),
        };
        let holder = placements.get(index.get()).copied().flatten().filter(|_| idle[index.get()] < pieces);
        format!("Add {what}{}", holder.map(|number| format!(", from ingot {number}")).unwrap_or_default())
    });
    let doses = charge.doses.iter().map(|&dose| format!("Add {}", amounts::dose(problem, dose)));
    let lines =
        pour.into_iter().chain(pigs).chain(doses).map(|text| view! { <li class="order">{text}</li> }).collect_view();
    let cost = bench
        .problem()
        .ok()
        .and_then(|priced| priced.cost(charge))
        .map(|cost| format!("This costs {}.", amounts::money(&bench, &money(cost.to_f64()))));
    let unpriced = "The pigs have no costs, so they were not counted in choosing this.";
    view! { <ul class="orders">{lines}</ul> <p class="muted">{cost.unwrap_or_else(|| unpriced.into())}</p> }
}
