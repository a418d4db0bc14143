//! `ingot-blend plan`.

use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ingot_blend::{
    export::plan_json,
    insight::{Explanation, explain, explain_budget},
    model::{Decimal, Goal, Problem},
    report::{Scale, count, headline, objective_name, unused_materials, verdict},
    solve::{Budget, Clock, Margin, Method, Outcome, Request, Status},
};

use crate::{
    console::{self, Failure, Progress},
    job::{Job, JobArgs},
    listing::{idle_table, ingot_table, materials_table},
    stopwatch::Stopwatch,
    threads::{MOST_THREADS, solve_on},
};

/// Writing a plan takes no longer than this many times what its stock took to read.
const WRITING_FOR_READING: f64 = 1.4;
/// However slow the reading, the solve keeps this share of `--seconds`.
const LEAST_FOR_SOLVING: f64 = 0.4;

#[derive(clap::Args)]
pub struct Args {
    /// How to look for ingots [default: best]
    #[arg(long, value_parser = method_parser())]
    method: Option<Method>,

    /// Plan on N threads, which share their best plan. Only the method best uses more than one
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: u16,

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
    let listener = &mut |so_far: &Outcome| progress.show(&progress_line(&problem, so_far));
    let outcome = solve_on(args.threads.into(), &problem, &request, stopwatch, listener).map_err(Failure::of)?;
    // On a clock that Ctrl-C does not stop, so that a stopped plan is explained too.
    let explanation = explain(&problem, &request, &outcome.plan, explaining, &|| stopwatch.seconds());
    drop(progress);

    if args.job.json {
        unused_materials(&problem, outcome.method).inspect(|notice| console::note(&format!("notice: {notice}")));
        console::print_lines(&[plan_json(&problem, &outcome, &explanation)])?;
    } else {
        console::print_lines(&report(&problem, &request, &outcome, &explanation))?;
    }
    let filled = matches!(outcome.status, Status::Optimal | Status::Feasible) && !outcome.plan.ingots.is_empty();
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
    if request.margin == Margin::Widest && outcome.margin == Some(Decimal::ZERO) && !outcome.plan.ingots.is_empty() {
        lines.push("No margin was found that costs nothing.".to_owned());
    }
    lines.extend(explanation.conflicts.iter().map(|conflict| conflict.describe(problem)));
    if !outcome.shortfalls.is_empty() {
        lines.push("The command buy, with the same files, says what would fill the orders.".to_owned());
    }
    let assay = outcome.assay.map(|column| &problem.inventory().constituents[column].name);
    let assay = assay.map_or("The stock has no assay".to_owned(), |name| format!("Assay column: {name}"));
    let places = if outcome.seconds < 0.1 { 3 } else { 2 };
    lines.push(format!("Method: {}, {:.places$} s. {assay}.", outcome.method.title(), outcome.seconds));
    if outcome.method == Method::LawlerBell && !outcome.plan.ingots.is_empty() {
        let proved = outcome.proved.iter().filter(|&&proved| proved).count();
        lines.push(format!("Blends proved the best of what remained: {proved} of {}.", outcome.plan.ingots.len()));
    }
    let costed = !problem.is_pigs_alone() || outcome.goal == Goal::Profit || outcome.margin.is_some();
    lines.extend(ingot_table(problem, &outcome.plan, costed));
    lines.extend(materials_table(problem, &outcome.plan));
    lines.extend(idle_table(problem, explanation));
    lines
}
