//! The methods' figures, a line each.

use ingot_blend::{
    model::Problem,
    report::{Scale, count, money},
    solve::{Method, Outcome, Status},
    workbench::Workbench,
};
use leptos::prelude::*;

use super::contest::{Contest, Entry};
use crate::{
    locale,
    widgets::{
        Term,
        figure::{aligned, heading, places},
    },
};

/// Before the figures come the method's name, and after them its distance to the bound and its button.
const OTHER_COLUMNS: usize = 3;

type Measure = (String, Box<dyn Fn(&Outcome) -> String>);

#[component]
pub fn Results(contest: Contest) -> impl IntoView {
    let table = move || {
        let problem = contest.app.problem.get()?;
        let entries = Method::ALL.map(|method| contest.entry(method));
        let outcomes: Vec<&Outcome> =
            entries.iter().flatten().filter_map(|entry| entry.outcome.as_deref().ok()).collect();
        let measures = measures(&problem, &contest.app.bench.read());
        let rows = Method::ALL.into_iter().zip(&entries);
        let rows = rows.map(|(method, entry)| row(contest, method, entry.as_ref(), &measures, &outcomes));
        Some(view! {
            <table class="rows compare-results">
                <thead>
                    <tr>
                        <th scope="col">"Method"</th>
                        {measures.iter().map(|(name, _)| view! { <th scope="col" class="num">{name.clone()}</th> }).collect_view()}
                        <th scope="col">"Distance to the " <Term word="bound" /></th>
                        <th scope="col"><span class="unseen">"Choose"</span></th>
                    </tr>
                </thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        })
    };
    view! { <div class="compare-scroller" role="region" aria-label="Results" tabindex="0">{table}</div> }
}

fn measures(problem: &Problem, bench: &Workbench) -> Vec<Measure> {
    let assay = bench.request().assay;
    let (stock, weight) = (problem.inventory(), Scale::weight(problem.inventory()));
    let mut measures: Vec<Measure> = vec![("Ingots".into(), Box::new(|outcome| outcome.plan.ingots.len().to_string()))];
    for alloy in problem.alloy_indices() {
        let name = format!("of {}", problem.alloy(alloy).name);
        measures.push((name, Box::new(move |outcome| outcome.plan.count(alloy).to_string())));
    }
    measures.push(("Value".into(), Box::new(|outcome| Scale::BARE.text(outcome.score.value))));
    measures.push(("Pigs used".into(), Box::new(|outcome| outcome.plan.pigs().count().to_string())));
    measures.push((heading("Stock used", weight.symbol), Box::new(move |outcome| weight.text(outcome.score.weight))));
    if let Some(share) = assay.or_else(|| stock.usual_assay()).map(|column| Scale::share(stock, column)) {
        measures.push((heading("Assay spent", share.symbol), Box::new(move |outcome| share.text(outcome.score.assay))));
    }
    if stock.pigs.iter().any(|pig| pig.cost.is_some()) || stock.pigs.is_empty() {
        measures.push((bench.money_heading("Cost"), Box::new(|outcome| money(outcome.score.cost))));
    }
    measures.push(("Time (s)".into(), Box::new(|outcome| format!("{:.3}", outcome.seconds))));
    measures
}

fn row(contest: Contest, method: Method, entry: Option<&Entry>, measures: &[Measure], all: &[&Outcome]) -> AnyView {
    let rest = measures.len() + OTHER_COLUMNS - 1;
    let waiting = move || match contest.progress(method) {
        Some(0) => "Running…".to_owned(),
        Some(ingots) => format!("Running: {} so far…", count(ingots, "ingot")),
        None if contest.is_running() => "Waiting".to_owned(),
        None => "Not run".to_owned(),
    };
    let cells = match entry {
        None => view! { <td class="muted" colspan=rest>{waiting}</td> }.into_any(),
        Some(Entry { outcome: Err(message), .. }) => {
            view! { <td class="bad" colspan=rest>{message.clone()}</td> }.into_any()
        }
        Some(Entry { outcome: Ok(outcome), problem, .. }) => {
            let figure = |(_, measure): &Measure| {
                let column_places = all.iter().map(|other| places(&measure(other))).max().unwrap_or(0);
                view! { <td class="num">{aligned(measure(outcome), column_places)}</td> }
            };
            let bench = contest.app.bench.read();
            let is_plan = bench
                .solved()
                .is_some_and(|solved| solved.outcome.method == method && solved.outcome.plan == outcome.plan);
            view! {
                {measures.iter().map(figure).collect_view()}
                <td>{locale::sentence(distance(problem, outcome, all))}</td>
                <td class="num">
                    <button
                        aria-label=format!("Use as the plan: {}", method.title())
                        aria-pressed=if is_plan { "true" } else { "false" }
                        disabled=outcome.plan.ingots.is_empty()
                        on:click=move |_| contest.adopt(method)
                    >
                        {if is_plan { "Is the plan" } else { "Use as the plan" }}
                    </button>
                </td>
            }
            .into_any()
        }
    };
    view! { <tr><th scope="row">{method.title()}</th>{cells}</tr> }.into_any()
}

/// A bound holds for the plans that fill the orders as far as its own plan does.
fn distance(problem: &Problem, outcome: &Outcome, all: &[&Outcome]) -> String {
    let (goal, scale) = (outcome.goal, Scale::objective(problem, outcome));
    let bounds = all.iter().filter(|other| outcome.score.short <= other.score.short).filter_map(|other| other.bound);
    let bound = bounds.reduce(if goal.minimises() { f64::max } else { f64::min });
    let gap = bound.map(|bound| (bound, (bound - outcome.objective()).abs()));
    let short =
        (outcome.score.short > 0).then(|| format!("orders {} short", count(outcome.score.short as usize, "ingot")));
    let distance = match (outcome.status, gap) {
        (Status::Infeasible, _) => Some("no ingot is possible".to_owned()),
        (_, Some((_, 0.0))) => Some("none: proved best".to_owned()),
        (_, Some((bound, gap))) => {
            let side = if goal.minimises() { "over" } else { "under" };
            let share = if bound == 0.0 { String::new() } else { format!(" ({:.1} %)", 100.0 * gap / bound.abs()) };
            Some(format!("{} {side} {}{share}", scale.text(gap), scale.bound(bound, goal)))
        }
        (_, None) => short.is_none().then(|| "no bound is known".to_owned()),
    };
    distance.into_iter().chain(short).collect::<Vec<String>>().join("; ")
}
