//! The plan as the command line prints it and a host page receives it.

use serde::{Serialize, Serializer};

use crate::{
    bedsheet::CompiledAlloy,
    insight::Explanation,
    model::{AlloyIndex, Ingot, Problem, Side},
    report::Scale,
    solve::{Method, Outcome},
};

pub fn plan_json(problem: &Problem, outcome: &Outcome, explanation: &Explanation) -> String {
    serde_json::to_string(&PlanJson::new(problem, outcome, explanation)).expect("every key is text")
}

/// Its fields are a contract with other programs. Figures are in the inventory's units.
#[derive(Serialize)]
pub struct PlanJson<'a> {
    method: &'static str,
    goal: &'static str,
    status: &'static str,
    objective: Number,
    bound: Option<Number>,
    seconds: f64,
    assay: Option<&'a str>,
    units: Fields<'a, &'static str>,
    ingots: Vec<IngotJson<'a>>,
    idle: Vec<IdleJson<'a>>,
    short: Vec<ShortJson<'a>>,
    orders_impossible: bool,
    conflicts: Vec<String>,
}

#[derive(Serialize)]
struct IngotJson<'a> {
    alloy: &'a str,
    pigs: Vec<&'a str>,
    weight: Number,
    composition: Fields<'a, Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
}

#[derive(Serialize)]
struct IdleJson<'a> {
    pig: &'a str,
    reason: String,
}

#[derive(Serialize)]
struct ShortJson<'a> {
    alloy: &'a str,
    made: u32,
    ordered: u32,
}

impl<'a> PlanJson<'a> {
    pub fn new(problem: &'a Problem, outcome: &Outcome, explanation: &Explanation) -> Self {
        let (stock, scale) = (problem.inventory(), Scale::objective(problem, outcome));
        let shares = stock.constituents.iter().enumerate();
        let units = std::iter::once(("weight", Scale::weight(stock)))
            .chain(shares.map(|(column, constituent)| (constituent.name.as_str(), Scale::share(stock, column))))
            .filter(|(_, scale)| !scale.symbol.is_empty())
            .map(|(name, scale)| (name, scale.symbol));
        let ends: Vec<Vec<Side>> = problem.alloy_indices().map(|alloy| reported_ends(problem, alloy)).collect();
        let ingots = outcome.plan.ingots.iter().zip(&outcome.proved).map(|(ingot, &proved)| {
            let proved = (outcome.method == Method::LawlerBell).then_some(proved);
            IngotJson::new(problem, ingot, &ends[ingot.alloy.get()], proved)
        });
        let idle = (explanation.idle.iter())
            .map(|idle| IdleJson { pig: &stock.pig(idle.pig).id, reason: idle.reason.describe(problem) });
        let short = outcome.shortfalls.iter().map(|order| ShortJson {
            alloy: &problem.alloy(order.alloy).name,
            made: order.made,
            ordered: order.ordered,
        });
        Self {
            method: outcome.method.name(),
            goal: outcome.goal.name(),
            status: outcome.status.name(),
            objective: Number(scale.number(outcome.objective())),
            bound: outcome.bound.map(|bound| Number(scale.number(bound))),
            seconds: outcome.seconds,
            assay: outcome.assay.map(|column| stock.constituents[column].name.as_str()),
            units: Fields(units.collect()),
            ingots: ingots.collect(),
            idle: idle.collect(),
            short: short.collect(),
            orders_impossible: outcome.orders_impossible,
            conflicts: explanation.conflicts.iter().map(|conflict| conflict.describe(problem)).collect(),
        }
    }
}

impl<'a> IngotJson<'a> {
    fn new(problem: &'a Problem, ingot: &Ingot, ends: &[Side], proved: Option<bool>) -> Self {
        let (stock, compiled) = (problem.inventory(), CompiledAlloy::new(problem, ingot.alloy));
        let weight = compiled.melted(&ingot.charge).to_f64();
        let composition = stock.constituents.iter().enumerate().filter_map(|(column, constituent)| {
            let content = compiled.content(column, ends[column], &ingot.charge)?;
            Some((constituent.name.as_str(), Number(Scale::share(stock, column).number(content.to_f64() / weight))))
        });
        Self {
            alloy: &problem.alloy(ingot.alloy).name,
            pigs: ingot.charge.pigs.iter().map(|&pig| stock.pig(pig).id.as_str()).collect(),
            weight: Number(Scale::weight(stock).number(weight)),
            composition: Fields(composition.collect()),
            proved,
        }
    }
}

/// For each column, the end of a reading to report: the high one, unless the alloy sets only a minimum.
fn reported_ends(problem: &Problem, alloy: AlloyIndex) -> Vec<Side> {
    let mut ends = vec![Side::Max; problem.inventory().constituents.len()];
    for limit in problem.alloy(alloy).limits.iter().filter(|limit| limit.min.is_some() && limit.max.is_none()) {
        if let Some(name) = limit.quantity.as_constituent() {
            ends[problem.column(name)] = Side::Min;
        }
    }
    ends
}

/// Prints 15, not 15.0.
struct Number(f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as i32;
        if f64::from(whole) == self.0 { serializer.serialize_i32(whole) } else { serializer.serialize_f64(self.0) }
    }
}

/// An object that keeps the order of the user's columns.
struct Fields<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Fields<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
