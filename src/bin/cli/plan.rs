//! `ingot-blend plan`.

use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ingot_blend::{
    bedsheet::CompiledAlloy,
    export::PlanJson,
    insight::{Explanation, explain, explain_budget},
    model::{Ingot, Plan, Problem},
    report::{Gauge, Scale, count, headline, objective_name, verdict},
    solve::{Budget, Clock, Method, Outcome, Request, Status, solve},
};

use crate::{
    console::{self, Failure, Progress},
    job::{Job, JobArgs},
    stopwatch::Stopwatch,
    table::table,
};

/// Writing a plan takes no longer than this share of the time that its stock took to read.
const WRITING_FOR_READING: f64 = 0.6;
/// However slow the reading, the solve keeps this share of `--seconds`.
const LEAST_FOR_SOLVING: f64 = 0.4;

#[derive(clap::Args)]
pub struct Args {
    /// How to look for ingots [default: best]
    #[arg(long, value_parser = method_parser())]
    method: Option<Method>,

    #[command(flatten)]
    job: JobArgs,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let help = |method| match method {
        Method::Best => "Plans the whole stock at once, and proves how good the plan is",
        Method::LawlerBell => "The proved best single blend, again and again on what remains",
        Method::Vector => "Walks each blend into the alloy's limits; quick, and proves nothing",
        Method::QuickDirty => "Follows the rules of the hand worksheet",
    };
    PossibleValuesParser::new(Method::ALL.map(|method| PossibleValue::new(method.name()).help(help(method))))
        .map(|name| Method::ALL.into_iter().find(|method| method.name() == name).unwrap_or_default())
}

pub fn run(args: &Args, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let Job { problem, request, .. } = args.job.load()?;
    let explaining = explain_budget(request.budget);
    let budget = solving_budget(request.budget, explaining, stopwatch.seconds());
    let request = Request { method: args.method.unwrap_or(request.method), budget, ..request };

    stopwatch.stop_on_interrupt();
    let mut progress = Progress::new();
    progress.show("Planning. Ctrl-C stops, and keeps the best plan so far.");
    let outcome = solve(&problem, &request, stopwatch, &mut |so_far| progress.show(&progress_line(&problem, so_far)));
    let outcome = outcome.map_err(Failure::of)?;
    // On a clock that Ctrl-C does not stop, so that a stopped plan is explained too.
    let explanation = explain(&problem, &request, &outcome.plan, explaining, &|| stopwatch.seconds());
    drop(progress);

    if args.job.json {
        console::print_json(&PlanJson::new(&problem, &outcome, &explanation))?;
    } else {
        console::print_lines(&report(&problem, &request, &outcome, &explanation))?;
    }
    let filled = matches!(outcome.status, Status::Optimal | Status::Feasible);
    Ok(if filled { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// `--seconds` covers the whole run: reading, solving, explaining and writing.
fn solving_budget(whole: Budget, explaining: Budget, reading: f64) -> Budget {
    let (Budget::Seconds(whole), Budget::Seconds(explaining)) = (whole, explaining) else { return whole };
    Budget::Seconds((whole - reading * (1.0 + WRITING_FOR_READING) - explaining).max(whole * LEAST_FOR_SOLVING))
}

fn progress_line(problem: &Problem, so_far: &Outcome) -> String {
    let (scale, goal) = (Scale::objective(problem, so_far), so_far.goal);
    let bound = so_far.bound.map(|bound| format!(", bound {}", scale.bound(bound, goal))).unwrap_or_default();
    let (ingots, objective) = (count(so_far.plan.ingots.len(), "ingot"), scale.with_unit(so_far.objective()));
    format!("{ingots} at {:.1} s: {} {objective}{bound}. Ctrl-C stops.", so_far.seconds, objective_name(goal))
}

fn report(problem: &Problem, request: &Request, outcome: &Outcome, explanation: &Explanation) -> Vec<String> {
    let mut lines = vec![headline(problem, &outcome.plan)];
    lines.extend(verdict(problem, request, outcome));
    lines.extend(explanation.conflicts.iter().map(|conflict| conflict.describe(problem)));
    let assay = outcome.assay.map(|column| &problem.inventory().constituents[column].name);
    let assay = assay.map_or("The stock has no assay".to_owned(), |name| format!("Assay column: {name}"));
    let places = if outcome.seconds < 0.1 { 3 } else { 2 };
    lines.push(format!("Method: {}, {:.places$} s. {assay}.", outcome.method.title(), outcome.seconds));
    if outcome.method == Method::LawlerBell && !outcome.plan.ingots.is_empty() {
        let proved = outcome.proved.iter().filter(|&&proved| proved).count();
        lines.push(format!("Blends proved the best of what remained: {proved} of {}.", outcome.plan.ingots.len()));
    }
    lines.extend(ingot_table(problem, &outcome.plan));
    lines.extend(idle_table(problem, explanation));
    lines
}

pub fn ingot_table(problem: &Problem, plan: &Plan) -> Vec<String> {
    if plan.ingots.is_empty() {
        return Vec::new();
    }
    let (stock, scale) = (problem.inventory(), Scale::weight(problem.inventory()));
    let weights = aligned(
        plan.ingots
            .iter()
            .map(|ingot| scale.total(&CompiledAlloy::new(problem, ingot.alloy).melted(&ingot.charge)))
            .collect(),
    );
    let row = |((number, Ingot { alloy, charge }), weight): ((usize, &Ingot), String)| {
        let pigs = &charge.pigs;
        let ids: Vec<&str> = pigs.iter().map(|&pig| stock.pig(pig).id.as_str()).collect();
        let gap = if ids.iter().any(|id| id.contains(' ')) { ", " } else { " " };
        let closest = Gauge::closest(problem, *alloy, charge).sentence();
        vec![number.to_string(), problem.alloy(*alloy).name.clone(), weight, closest, ids.join(gap)]
    };
    let headings = [">#", "Alloy", &scale.heading(">Weight"), "Closest limit", "Pigs"];
    [vec![String::new()], table(&headings, (1..).zip(&plan.ingots).zip(weights).map(row))].concat()
}

fn idle_table(problem: &Problem, explanation: &Explanation) -> Vec<String> {
    if explanation.idle.is_empty() {
        return vec![String::new(), "Idle: none.".to_owned()];
    }
    let (stock, pigs) = (problem.inventory(), explanation.idle.iter().map(|idle| idle.pig).collect::<Vec<_>>());
    let weight = Scale::weight(stock).with_unit(stock.weight(&pigs).to_f64());
    let rows = explanation.idle.iter().map(|idle| vec![stock.pig(idle.pig).id.clone(), idle.reason.describe(problem)]);
    let title = vec![String::new(), format!("Idle: {}, weighing {weight}.", count(pigs.len(), "pig"))];
    [title, table(&["Pig", "Why"], rows)].concat()
}

/// Pads figures with zeros so that their points line up.
fn aligned(figures: Vec<String>) -> Vec<String> {
    let split = |figure: &str| figure.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let places = figures.iter().map(|figure| split(figure)).max().unwrap_or(0);
    let pad = |figure: String| {
        let point = if places > 0 && !figure.contains('.') { "." } else { "" };
        format!("{figure}{point}{}", "0".repeat(places - split(&figure)))
    };
    figures.into_iter().map(pad).collect()
}
