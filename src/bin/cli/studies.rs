//! The commands that plan several times to answer a question: `trade`, `limits`, `what-if` and `suppliers`.

use std::process::ExitCode;

use ingot_blend::{
    export::IngotJson,
    insight::{Change, Gain, Mix, SourceReport, Study, Tally, WhatIf, source_label},
    model::{AlloyIndex, LimitRef, Problem},
    report::{Scale, count, headline},
};
use serde::Serialize;
use serde_json::{Value, json};

use crate::{
    console::{self, Failure, Progress},
    job::{Job, JobArgs, find, find_alloy},
    listing::ingot_table,
    stopwatch::Stopwatch,
    table::table,
};

#[derive(clap::Args)]
pub struct TradeArgs {
    /// The two alloys [default: the first two]
    #[arg(long, num_args = 2, value_names = ["FIRST", "SECOND"], conflicts_with_all = ["alloy", "goal"])]
    #[arg(action = clap::ArgAction::Set)]
    between: Vec<String>,

    /// Also print the plan of the mix that has at least N ingots of the first alloy
    #[arg(long, value_name = "N", conflicts_with = "json")]
    mix: Option<u32>,

    #[command(flatten)]
    job: JobArgs,
}

#[derive(clap::Args)]
pub struct WhatIfArgs {
    /// The alloy whose limit changes
    #[arg(long, value_name = "ALLOY")]
    of: String,

    /// The limit's heading, such as "Fe max" or "weight min"
    #[arg(long, value_name = "HEADING")]
    limit: String,

    /// Its new figure, in the unit that the limit has
    #[arg(long, value_name = "FIGURE", allow_negative_numbers = true)]
    to: String,

    #[command(flatten)]
    job: JobArgs,
}

#[derive(clap::Args)]
pub struct SupplierArgs {
    /// The column of text that names each pig's source [default: one called source or supplier]
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,

    #[command(flatten)]
    job: JobArgs,
}

pub fn study<'a>(job: &'a Job, stopwatch: &'a Stopwatch) -> (Study<'a>, Progress) {
    stopwatch.stop_on_interrupt();
    let mut progress = Progress::new();
    progress.show("Planning. Ctrl-C stops.");
    (Study { problem: &job.problem, request: &job.request, clock: stopwatch }, progress)
}

pub fn trade(args: &TradeArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.job.load()?;
    let problem = &job.problem;
    let alloys = match &args.between[..] {
        [first, second] => [find_alloy(problem, first)?, find_alloy(problem, second)?],
        _ if problem.alloys().len() < 2 => return Err(Failure::of("a trade needs two alloys, and there is only one")),
        _ => [0, 1].map(AlloyIndex::new),
    };
    let (study, mut progress) = study(&job, stopwatch);
    let trade = study.trade(alloys, &mut |so_far| progress.show(&format!("Mixes found: {}", so_far.mixes.len())));
    let (mixes, names) = (trade.map_err(Failure::of)?.mixes, alloys.map(|alloy| &problem.alloy(alloy).name));
    drop(progress);

    if args.job.json {
        let mixes = mixes.iter().map(|mix| mix_json(problem, mix)).collect();
        console::print_json(&TradeJson { alloys: names, mixes })?;
    } else if mixes.is_empty() {
        console::print_lines(&[format!("No ingot of {} or {} was found.", names[0], names[1])])?;
    } else {
        let row = |mix: &Mix| {
            let ([first, second], orders) = (mix.ingots, if mix.fills_orders(problem) { "filled" } else { "short" });
            vec![first.to_string(), second.to_string(), Scale::BARE.text(mix.value(problem)), orders.to_owned()]
        };
        let mut lines = vec![format!("The best mixes found of {} and {}:", names[0], names[1]), String::new()];
        let headings = [&format!(">{}", names[0]), &format!(">{}", names[1]), ">Value", "Orders"];
        lines.extend(table(&headings, mixes.iter().map(row)));
        lines.push(String::new());
        lines.extend(match args.mix.map(|least| (least, mixes.iter().find(|mix| mix.ingots[0] >= least))) {
            None => vec![format!("Add --mix N to print the plan that has N ingots of {}.", names[0])],
            Some((least, None)) => vec![format!("No mix has {} of {}.", count(least as usize, "ingot"), names[0])],
            Some((_, Some(mix))) => {
                [vec![headline(problem, &mix.plan)], ingot_table(problem, &mix.plan, !problem.is_pigs_alone())].concat()
            }
        });
        console::print_lines(&lines)?;
    }
    let found = mixes.iter().any(|mix| mix.ingots[0] >= args.mix.unwrap_or(0));
    Ok(if found { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

pub fn limits(args: &JobArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.load()?;
    let (study, mut progress) = study(&job, stopwatch);
    let tried = study.costly_limits(&mut |so_far| progress.show(&format!("Limits tried: {}", so_far.len())));
    let (tried, problem) = (tried.map_err(Failure::of)?, &job.problem);
    drop(progress);

    if args.json {
        let limits: Vec<Value> = tried.iter().map(|what_if| what_if_json(problem, what_if)).collect();
        console::print_json(&json!({"limits": limits}))?;
    } else {
        let row = |WhatIf { change, gain }: &WhatIf| vec![change.describe(problem), gain.describe(problem)];
        let mut lines = vec![WhatIf::summary(&tried, problem), String::new()];
        lines.extend(table(&["Limit eased", "Result of planning again"], tried.iter().map(row)));
        console::print_lines(&lines)?;
    }
    Ok(ExitCode::SUCCESS)
}

pub fn what_if(args: &WhatIfArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.job.load()?;
    let (problem, alloy) = (&job.problem, find_alloy(&job.problem, &args.of)?);
    let limits: Vec<LimitRef> = problem.alloy(alloy).figures().map(|(limit, _)| limit).collect();
    let headings: Vec<String> = limits.iter().map(|&limit| problem.alloy(alloy).heading(limit)).collect();
    let limit = limits[find("limit", &args.limit, &headings.iter().map(String::as_str).collect::<Vec<_>>())?];
    let change = Change::typed(problem, alloy, limit, &args.to).map_err(Failure::of)?;
    let (study, progress) = study(&job, stopwatch);
    let what_if = study.what_if(change).map_err(Failure::of)?;
    drop(progress);

    if args.job.json {
        console::print_json(&what_if_json(problem, &what_if))?;
    } else {
        let mut lines = vec![what_if.describe(problem), String::new()];
        let rows = what_if.gain.comparison(problem).into_iter().map(Vec::from);
        lines.extend(table(&["", ">As it is", ">With the change"], rows));
        console::print_lines(&lines)?;
    }
    Ok(ExitCode::SUCCESS)
}

pub fn suppliers(args: &SupplierArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.job.load()?;
    let (problem, stock) = (&job.problem, job.problem.inventory());
    let labels: Vec<&str> = stock.labels.iter().map(String::as_str).collect();
    let label = args.by.as_ref().map(|name| find("column of text", name, &labels)).transpose()?.or(source_label(stock));
    let (study, mut progress) = study(&job, stopwatch);
    let listener = &mut |source: &str| progress.show(&format!("Trying a specification for {source}"));
    let report = study.supplier_report(label, &job.waits, listener).map_err(Failure::of)?;
    drop(progress);

    if args.job.json {
        let sources: Vec<Value> = report.sources.iter().map(|source| source_json(problem, source)).collect();
        console::print_json(&json!({"by": label.map(|label| labels[label]), "sources": sources}))?;
        return Ok(ExitCode::SUCCESS);
    }
    let [source, figures @ ..] = SourceReport::headings(problem);
    let headings: Vec<String> = [source].into_iter().chain(figures.map(|heading| format!(">{heading}"))).collect();
    let mut lines = vec![report.summary(problem), String::new()];
    lines.extend(table(&headings, report.sources.iter().map(|source| source.cells(problem).into())));
    for source in report.sources.iter().filter(|source| source.idle_pigs > 0) {
        let sentences = source.findings(problem).into_iter().chain(source.request(problem).into_iter().flatten());
        lines.extend([String::new(), source.name.clone()]);
        lines.extend(sentences.map(|sentence| format!("  {sentence}")));
    }
    console::print_lines(&lines)?;
    Ok(ExitCode::SUCCESS)
}

#[derive(Serialize)]
struct TradeJson<'a> {
    alloys: [&'a String; 2],
    mixes: Vec<MixJson<'a>>,
}

#[derive(Serialize)]
struct MixJson<'a> {
    counts: [u32; 2],
    value: f64,
    fills_orders: bool,
    ingots: Vec<IngotJson<'a>>,
}

fn mix_json<'a>(problem: &'a Problem, mix: &Mix) -> MixJson<'a> {
    let ingots = IngotJson::all(problem, &mix.plan);
    MixJson { counts: mix.ingots, value: mix.value(problem), fills_orders: mix.fills_orders(problem), ingots }
}

fn what_if_json(problem: &Problem, WhatIf { change, gain }: &WhatIf) -> Value {
    let alloy = problem.alloy(change.alloy);
    let scale = Scale::limit(problem.inventory(), alloy, change.limit);
    json!({
        "alloy": alloy.name,
        "limit": alloy.heading(change.limit),
        "from": alloy.figure(change.limit).map(|figure| scale.number(figure.to_f64())),
        "to": scale.number(change.figure.to_f64()),
        "gain": gain_json(problem, gain),
    })
}

fn gain_json(problem: &Problem, gain: &Gain) -> Value {
    let stock = problem.inventory();
    let tally = |tally: &Tally| {
        json!({
            "ingots": tally.ingots,
            "objective": Scale::goal(stock, gain.goal, gain.assay).number(tally.objective),
            "idle_weight": Scale::weight(stock).number(tally.idle_weight),
            "short": tally.short,
        })
    };
    json!({"before": tally(&gain.before), "after": tally(&gain.after), "proved": gain.proved})
}

fn source_json(problem: &Problem, source: &SourceReport) -> Value {
    let (stock, weight) = (problem.inventory(), Scale::weight(problem.inventory()));
    let name = |column: usize| &stock.constituents[column].name;
    let blame = (source.blames.iter())
        .map(|blame| json!({"constituent": name(blame.column), "side": blame.side.word(), "pigs": blame.pigs}));
    let proposal = source.proposal.map(|proposal| {
        let asked = proposal.specification;
        json!({
            "constituent": name(asked.column),
            "side": asked.side.word(),
            "figure": Scale::share(stock, asked.column).number(asked.figure.to_f64()),
            "gain": gain_json(problem, &proposal.gain),
        })
    });
    json!({
        "source": source.name,
        "pigs": source.pigs,
        "weight": weight.number(source.weight),
        "idle_pigs": source.idle_pigs,
        "idle_weight": weight.number(source.idle_weight),
        "blame": blame.collect::<Vec<_>>(),
        "proposal": proposal,
    })
}
