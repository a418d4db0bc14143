//! Text to work. Nothing in a file is taken on trust: each ingot is checked again.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{FORMAT, ProjectError, VERSION, format, proof, record};
use crate::{
    model::{
        Allowance, Alloy, AlloyIndex, Charge, ChargeShare, Constituent, Decimal, Divisor, Dose, Goal, Ingot, Inventory,
        Limit, Pig, PigIndex, ProblemError, Quantity, ShareUnit, Term, WeightUnit,
    },
    solve::{Aim, Budget, Margin, Method},
    workbench::{PlannedIngot, Settings, Standing, TicketColumns, Work, Workbench, WorkingPlan},
};

/// Leaves room to number further ingots.
pub(super) const HIGHEST_NUMBER: u32 = 1_000_000_000;

/// Far more than any method plans. It keeps a damaged count from filling the memory.
const MOST_PIECES_PLANNED: u64 = 50_000_000;

/// What is wrong with a file that is well-formed.
pub(super) type Damage = String;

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
        Some(1..=VERSION) => Ok(()),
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

fn work(mut file: format::File) -> Result<Work, Damage> {
    let (inventory, standings) = stock(file.columns, file.pigs)?;
    let alloys: Vec<Alloy> = each(file.alloys, alloy)?;
    once_each("alloy", alloys.iter().map(|alloy| alloy.name.clone()))?;
    let format::TicketColumns { hidden_labels, readings, prices } = file.ticket_columns;
    let tickets = each(file.tickets, record::Ticket::read)?;
    let mut work = Work {
        inventory: Arc::new(inventory),
        standings: Arc::new(standings),
        materials: Arc::new(file.materials.read()?),
        alloys: Arc::new(alloys),
        settings: settings(&file.settings)?,
        plan: None,
        kept_plans: Arc::new(file.kept_plans.into_iter().map(Into::into).collect()),
        added_columns: file.added_columns,
        last_number: file.last_number,
        tickets: Arc::new(tickets.into_iter().map(|(number, ticket)| (number, Arc::new(ticket))).collect()),
        ticket_columns: TicketColumns { hidden_labels, readings, prices },
        heats: Arc::new(each(file.heats, record::Heat::read)?),
        history: Arc::new(each(file.history, |saved| saved.read().map(Arc::new))?),
    };
    let result = file.plan.as_mut().and_then(|plan| plan.result.take());
    work.plan = file.plan.map(|saved| plan(saved, &work).map(Arc::new)).transpose()?;
    work.last_number = last_number(&work)?;
    let bench = Workbench::checked(work);
    // A fault in an alloy is work in hand, which the page shows and lets the user mend.
    let is_damage = |fault: &&ProblemError| matches!(fault, ProblemError::Pig { .. } | ProblemError::TooMany { .. });
    if let Some(fault) = bench.problem().err().unwrap_or_default().iter().find(is_damage) {
        return Err(fault.to_string());
    }
    let solved = result.and_then(|result| proof::restore(&bench, result));
    let mut work = bench.work().clone();
    if let Some(plan) = &mut work.plan {
        Arc::make_mut(plan).solved = solved.map(Arc::new);
    }
    Ok(work)
}

/// Checks the ingots' numbers, and gives the highest. Format 1 did not save it.
fn last_number(work: &Work) -> Result<u32, Damage> {
    let planned = work.plan.iter().flat_map(|plan| &plan.ingots).map(|planned| planned.number);
    let (melted, heats) = (work.history.iter().map(|melt| melt.number), work.heats.iter().map(|heat| heat.number));
    once_each("ingot", planned.clone().chain(melted.clone()).map(|number| number.to_string()))?;
    once_each("ingot", heats.clone().chain(melted.clone()).map(|number| number.to_string()))?;
    let mut numbers = planned.chain(melted).chain(heats).chain(work.tickets.keys().copied());
    let last = numbers.clone().fold(work.last_number, u32::max);
    match numbers.find(|&number| number == 0).or((last > HIGHEST_NUMBER).then_some(last)) {
        Some(number) => Err(format!("{number} cannot be an ingot's number")),
        None => Ok(last),
    }
}

pub(super) fn each<T, U>(items: Vec<T>, convert: impl FnMut(T) -> Result<U, Damage>) -> Result<Vec<U>, Damage> {
    items.into_iter().map(convert).collect()
}

pub(super) fn once_each(what: &str, names: impl Iterator<Item = String>) -> Result<(), Damage> {
    let mut seen = BTreeSet::new();
    let twice = names.into_iter().find_map(|name| seen.replace(name));
    twice.map_or(Ok(()), |name| Err(format!("{what} {name} is listed twice")))
}

pub(super) fn named<T: Copy>(what: &str, word: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T, Damage> {
    all.iter().copied().find(|&known| name(known) == word).ok_or_else(|| format!("there is no {what} \"{word}\""))
}

pub(super) fn weight_unit(symbol: Option<String>) -> Result<Option<WeightUnit>, Damage> {
    symbol.map(|symbol| named("unit", &symbol, &WeightUnit::ALL, WeightUnit::symbol)).transpose()
}

pub(super) fn share_unit(symbol: Option<String>) -> Result<Option<ShareUnit>, Damage> {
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
        margin: margin(saved.margin.as_deref())?,
        alloy: saved.alloy.clone(),
        ingots: saved.ingots,
        assay: saved.assay.clone(),
        budget,
        seed: saved.seed,
        aims: saved.aims.iter().map(aim).collect(),
    })
}

fn margin(saved: Option<&str>) -> Result<Margin, Damage> {
    match saved {
        None => Ok(Margin::None),
        Some("max") => Ok(Margin::Widest),
        Some(figure) => figure.parse().map(Margin::Percent).map_err(|error| format!("the margin {error}")),
    }
}

fn stock(columns: format::Columns, pigs: Vec<format::Pig>) -> Result<(Inventory, Vec<Standing>), Damage> {
    once_each("pig", pigs.iter().map(|pig| pig.id.clone()))?;
    let split = |saved: format::Pig| {
        let format::Pig { id, weight, cost, pieces, metal_yield, labels, arrived, plans_waited, held, .. } = saved;
        let readings = saved.readings.into_iter().map(|reading| reading.0).collect();
        let standing = Standing { held, arrived, plans_waited, added_here: saved.added_here };
        (Arc::new(Pig { id, weight, cost, pieces, metal_yield, readings, labels }), standing)
    };
    let (pigs, standings) = pigs.into_iter().map(split).unzip();
    let (weight_unit, constituents) = (weight_unit(columns.weight_unit)?, constituents(columns.constituents)?);
    Ok((Inventory { weight_unit, currency: columns.currency, constituents, labels: columns.labels, pigs }, standings))
}

pub(super) fn constituents(saved: Vec<format::Constituent>) -> Result<Vec<Constituent>, Damage> {
    once_each("constituent", saved.iter().map(|column| column.name.clone()))?;
    each(saved, |column| Ok(Constituent { name: column.name, unit: share_unit(column.unit)? }))
}

fn alloy(saved: format::Alloy) -> Result<Alloy, Damage> {
    let format::Alloy { name, value, weight_min, weight_max, ingots_min, ingots_max, pigs_min, pigs_max, .. } = saved;
    let allowance = |format::Allowance { name, recovery, pickup, margin, unit }| {
        Ok(Allowance { constituent: name, recovery, pickup, margin, unit: share_unit(unit)? })
    };
    let charge_share = |format::ChargeShare { name, min, max }| ChargeShare { name, min, max };
    Ok(Alloy {
        name,
        value,
        weight_min,
        weight_max,
        weight_unit: weight_unit(saved.weight_unit)?,
        limits: each(saved.limits, limit)?,
        ingots_min,
        ingots_max,
        pigs_min,
        pigs_max,
        allowances: each(saved.allowances, allowance)?,
        charge_shares: saved.charge_shares.into_iter().map(charge_share).collect(),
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

/// A lot may have fewer pieces than its ingots take, as after a stocktaking. They then open as broken.
fn plan(saved: format::Plan, work: &Work) -> Result<WorkingPlan, Damage> {
    let (stock, mut pieces_in_all) = (&work.inventory, 0);
    let mut free: BTreeMap<&str, PigIndex> = stock.indices().map(|pig| (stock.pig(pig).id.as_str(), pig)).collect();
    let mut ingots = Vec::new();
    for format::Ingot { number, alloy, pigs, pieces, doses, heel, pinned } in saved.ingots {
        let place = work.alloys.iter().position(|listed| listed.name == alloy);
        let place = place.ok_or_else(|| format!("ingot {number} is of alloy {alloy}, which is not listed"))?;
        let mut charge = Charge::default();
        for (id, count) in pigs.into_iter().map(|id| (id, 1)).chain(pieces) {
            let missing = || format!("ingot {number} holds pig {id}, which is not in stock or is used twice");
            let pig = *free.get(id.as_str()).ok_or_else(missing)?;
            if stock.pig(pig).pieces.is_none() {
                free.remove(id.as_str());
            }
            pieces_in_all += u64::from(count);
            if pieces_in_all > MOST_PIECES_PLANNED {
                return Err(format!("the plan has more than the limit of {MOST_PIECES_PLANNED} pieces"));
            }
            charge.pigs.extend(std::iter::repeat_n(pig, count as usize));
        }
        once_each(&format!("in ingot {number}, material"), doses.iter().map(|(name, _)| name.clone()))?;
        charge.doses = each(doses, |(name, weight)| {
            let unlisted = || format!("ingot {number} takes material {name}, which is not listed");
            Ok(Dose { material: work.materials.named(&name).ok_or_else(unlisted)?, weight })
        })?;
        let weight_unit = stock.weight_unit.or(work.materials.weight_unit);
        charge.heel = heel.map(|heel| heel.read().map(|heel| Arc::new(heel.bath(weight_unit)))).transpose()?;
        charge.pigs.sort();
        charge.doses.sort();
        let ingot = Ingot { alloy: AlloyIndex::new(place), charge };
        ingots.push(PlannedIngot { number, ingot, pinned, fault: None });
    }
    let margin = margin(saved.margin.as_deref())?;
    Ok(WorkingPlan { ingots, margin, stale: saved.stale, counted: saved.counted, ..WorkingPlan::default() })
}
