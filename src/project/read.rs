//! Text to work. Nothing in a file is taken on trust: each ingot is checked again.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{FORMAT, ProjectError, VERSION, format, proof};
use crate::{
    model::{
        Alloy, AlloyIndex, Constituent, Decimal, Divisor, Goal, Ingot, Inventory, Limit, Pig, PigIndex, ProblemError,
        Quantity, ShareUnit, Term, WeightUnit,
    },
    solve::{Aim, Budget, Method},
    workbench::{Analysis, Melt, MeltedPig, PlannedIngot, Settings, Standing, Work, Workbench, WorkingPlan},
};

/// Leaves room to number further ingots.
const HIGHEST_NUMBER: u32 = 1_000_000_000;

/// What is wrong with a file that is well-formed.
type Damage = String;

/// Tells a project file, sound or not, from a table.
pub fn is_project(bytes: &[u8]) -> bool {
    body(bytes).strip_prefix(b"{").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\""))
}

pub fn read(bytes: &[u8]) -> Result<Work, ProjectError> {
    let body = body(bytes);
    if body.is_empty() {
        return Err(ProjectError::Empty);
    }
    let file: format::File = serde_json::from_slice(body).map_err(|error| refusal(body, &error))?;
    check_label(Some(&file.format), Some(file.version))?;
    work(file).map_err(ProjectError::Damaged)
}

fn body(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start()
}

fn check_label(format: Option<&str>, version: Option<u64>) -> Result<(), ProjectError> {
    match version {
        _ if format != Some(FORMAT) => Err(ProjectError::NotAProject),
        Some(VERSION) => Ok(()),
        Some(version) if version > VERSION => Err(ProjectError::Newer(version)),
        _ => Err(ProjectError::Damaged("it has no format version".into())),
    }
}

fn refusal(body: &[u8], error: &serde_json::Error) -> ProjectError {
    let cause = if error.is_eof() { "it is cut short".into() } else { error.to_string().chars().take(300).collect() };
    match serde_json::from_slice::<format::Label>(body) {
        Ok(label) => check_label(label.format.as_deref(), label.version).err().unwrap_or(ProjectError::Damaged(cause)),
        Err(_) if is_project(body) => ProjectError::Damaged(cause),
        Err(_) => ProjectError::NotAProject,
    }
}

fn work(file: format::File) -> Result<Work, Damage> {
    let (inventory, standings) = stock(file.columns, file.pigs)?;
    let alloys: Vec<Alloy> = each(file.alloys, alloy)?;
    once_each("alloy", alloys.iter().map(|alloy| alloy.name.clone()))?;
    let plan = file.plan.as_ref().map(|saved| plan(saved, &inventory, &alloys)).transpose()?;
    let history: Vec<Arc<Melt>> = each(file.history, |saved| melt(saved).map(Arc::new))?;
    let planned = plan.iter().flat_map(|plan| &plan.ingots).map(|planned| planned.number);
    let numbers = planned.chain(history.iter().map(|melt| melt.number));
    if let Some(number) = numbers.clone().find(|number| !(1..=HIGHEST_NUMBER).contains(number)) {
        return Err(format!("{number} cannot be an ingot's number"));
    }
    once_each("ingot", numbers.map(|number| number.to_string()))?;
    let bench = Workbench::checked(Work {
        inventory: Arc::new(inventory),
        standings: Arc::new(standings),
        alloys: Arc::new(alloys),
        settings: settings(&file.settings)?,
        plan: plan.map(Arc::new),
        history: Arc::new(history),
    });
    // A fault in an alloy is work in hand, which the page shows and lets the user mend.
    let is_damage = |fault: &&ProblemError| matches!(fault, ProblemError::Pig { .. } | ProblemError::TooMany { .. });
    if let Some(fault) = bench.problem().err().unwrap_or_default().iter().find(is_damage) {
        return Err(fault.to_string());
    }
    let solved = file.plan.and_then(|plan| proof::restore(&bench, plan.result?));
    let mut work = bench.work().clone();
    if let Some(plan) = &mut work.plan {
        Arc::make_mut(plan).solved = solved.map(Arc::new);
    }
    Ok(work)
}

fn each<T, U>(items: Vec<T>, convert: impl FnMut(T) -> Result<U, Damage>) -> Result<Vec<U>, Damage> {
    items.into_iter().map(convert).collect()
}

fn once_each(what: &str, names: impl Iterator<Item = String>) -> Result<(), Damage> {
    let mut seen = BTreeSet::new();
    let twice = names.into_iter().find_map(|name| seen.replace(name));
    twice.map_or(Ok(()), |name| Err(format!("{what} {name} is listed twice")))
}

pub(super) fn named<T: Copy>(what: &str, word: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T, Damage> {
    all.iter().copied().find(|&own| name(own) == word).ok_or_else(|| format!("there is no {what} \"{word}\""))
}

fn weight_unit(symbol: Option<String>) -> Result<Option<WeightUnit>, Damage> {
    symbol.map(|symbol| named("unit", &symbol, &WeightUnit::ALL, WeightUnit::symbol)).transpose()
}

fn share_unit(symbol: Option<String>) -> Result<Option<ShareUnit>, Damage> {
    symbol.map(|symbol| named("unit", &symbol, &ShareUnit::ALL, ShareUnit::symbol)).transpose()
}

pub(super) fn settings(saved: &format::Settings) -> Result<Settings, Damage> {
    let budget = match (saved.seconds, saved.effort) {
        (None, None) => Budget::default(),
        (Some(seconds), None) if seconds >= 0.0 => Budget::Seconds(seconds),
        (None, Some(effort)) => Budget::Effort(effort),
        _ => return Err("the settings need a time of zero or more, or else an effort".into()),
    };
    let aim = |aim: &format::Aim| Aim { alloy: aim.alloy.clone(), axis: aim.axis.clone(), at: aim.at };
    Ok(Settings {
        method: named("method", &saved.method, &Method::ALL, Method::name)?,
        goal: named("goal", &saved.goal, &Goal::ALL, Goal::name)?,
        alloy: saved.alloy.clone(),
        ingots: saved.ingots,
        assay: saved.assay.clone(),
        budget,
        seed: saved.seed,
        aims: saved.aims.iter().map(aim).collect(),
    })
}

fn stock(columns: format::Columns, pigs: Vec<format::Pig>) -> Result<(Inventory, Vec<Standing>), Damage> {
    once_each("constituent", columns.constituents.iter().map(|own| own.name.clone()))?;
    once_each("pig", pigs.iter().map(|pig| pig.id.clone()))?;
    let split = |format::Pig { id, weight, cost, readings, labels, arrived, plans_waited, held }| {
        let readings = readings.into_iter().map(|reading| reading.0).collect();
        (
            Arc::new(Pig { id, weight, cost, readings, labels, ..Pig::default() }),
            Standing { held, arrived, plans_waited },
        )
    };
    let (pigs, standings) = pigs.into_iter().map(split).unzip();
    let constituents =
        each(columns.constituents, |own| Ok(Constituent { name: own.name, unit: share_unit(own.unit)? }))?;
    let weight_unit = weight_unit(columns.weight_unit)?;
    Ok((Inventory { weight_unit, constituents, labels: columns.labels, pigs }, standings))
}

fn alloy(saved: format::Alloy) -> Result<Alloy, Damage> {
    let format::Alloy { name, value, weight_min, weight_max, ingots_min, ingots_max, pigs_min, pigs_max, .. } = saved;
    let (weight_unit, limits) = (weight_unit(saved.weight_unit)?, each(saved.limits, limit)?);
    Ok(Alloy {
        value,
        weight_unit,
        limits,
        ingots_min,
        ingots_max,
        pigs_min,
        pigs_max,
        ..Alloy::new(&name, weight_min, weight_max)
    })
}

fn limit(format::Limit { name, min, max, unit, sum, divisor, over }: format::Limit) -> Result<Limit, Damage> {
    let terms = |terms: Vec<format::Term>| {
        terms.into_iter().map(|(constituent, factor)| Term { constituent, factor }).collect()
    };
    let quantity = match (sum, divisor, over) {
        (None, None, None) => Quantity::constituent(&name),
        (Some(sum), divisor, None) => {
            Quantity { name, terms: terms(sum), divisor: Divisor::Figure(divisor.unwrap_or(Decimal::ONE)) }
        }
        (Some(sum), None, Some(over)) => Quantity { name, terms: terms(sum), divisor: Divisor::Terms(terms(over)) },
        _ => return Err(format!("the limit on {name} needs a sum, with either a divisor or terms to go over")),
    };
    Ok(Limit { quantity, min, max, unit: share_unit(unit)? })
}

fn plan(saved: &format::Plan, stock: &Inventory, alloys: &[Alloy]) -> Result<WorkingPlan, Damage> {
    let mut free: BTreeMap<&str, PigIndex> = stock.indices().map(|pig| (stock.pig(pig).id.as_str(), pig)).collect();
    let mut ingots = Vec::new();
    for &format::Ingot { number, ref alloy, ref pigs, pinned } in &saved.ingots {
        let place = alloys.iter().position(|own| own.name == *alloy);
        let place = place.ok_or_else(|| format!("ingot {number} is of alloy {alloy}, which is not listed"))?;
        let take = |id: &String| {
            let missing = || format!("ingot {number} holds pig {id}, which is not in stock or is used twice");
            free.remove(id.as_str()).ok_or_else(missing)
        };
        let ingot = Ingot::of_pigs(AlloyIndex::new(place), pigs.iter().map(take).collect::<Result<_, _>>()?);
        ingots.push(PlannedIngot { number, ingot, pinned, fault: None });
    }
    Ok(WorkingPlan { ingots, solved: None, stale: saved.stale, counted: saved.counted })
}

fn melt(saved: format::Melt) -> Result<Melt, Damage> {
    let format::Melt { number, date, alloy, weight, weight_unit: unit, labels, pigs, chemistry } = saved;
    let pigs = each(pigs, |pig| match pig.labels.len() == labels.len() {
        true => Ok(MeltedPig { id: pig.id, weight: pig.weight, labels: pig.labels }),
        false => Err(format!("melted pig {} does not have one label for each heading", pig.id)),
    })?;
    let chemistry =
        each(chemistry, |own| Ok(Analysis { name: own.name, unit: share_unit(own.unit)?, share: own.share.0 }))?;
    Ok(Melt { number, date, alloy, weight, weight_unit: weight_unit(unit)?, labels, pigs, chemistry })
}
