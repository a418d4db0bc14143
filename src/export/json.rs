//! A plan or a trim as the command line prints it and a host page receives it.

use std::{collections::BTreeSet, io};

use serde::{Serialize, Serializer};

use crate::{
    bedsheet::CompiledAlloy,
    insight::{Explanation, Reason},
    model::{Charge, Exact, Goal, Plan, Problem, Side},
    report::{Scale, TrimReport},
    solve::{Method, Outcome},
};

pub fn plan_json(problem: &Problem, outcome: &Outcome, explanation: &Explanation) -> String {
    to_json(&PlanJson::new(problem, outcome, explanation))
}

pub fn trim_json(report: &TrimReport) -> String {
    to_json(&TrimJson::new(report))
}

/// One line. Use it for whatever holds an [`IngotJson`], whose amounts no other serializer prints as numbers.
pub fn to_json(value: &impl Serialize) -> String {
    let mut text = Vec::new();
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut text, WithDigits)).expect("every key is text");
    String::from_utf8(text).expect("JSON is UTF-8")
}

/// Its fields are a contract with other programs. Figures are in the units that `units` names.
#[derive(Serialize)]
struct PlanJson<'a> {
    method: &'static str,
    goal: &'static str,
    status: &'static str,
    objective: Number,
    bound: Option<Number>,
    margin: Number,
    seconds: f64,
    assay: Option<&'a str>,
    units: Fields<'a, &'static str>,
    ingots: Vec<IngotJson<'a>>,
    idle: Vec<IdleJson<'a>>,
    short: Vec<ShortJson<'a>>,
    orders_impossible: bool,
    conflicts: Vec<String>,
}

/// A plan of one ingot or none.
#[derive(Serialize)]
struct TrimJson<'a> {
    #[serde(flatten)]
    plan: PlanJson<'a>,
    pour_off: Digits,
    also_meets: Vec<&'a str>,
    in_the_way: Vec<String>,
}

#[derive(Serialize)]
pub struct IngotJson<'a> {
    alloy: &'a str,
    pigs: Vec<&'a str>,
    materials: Fields<'a, Digits>,
    weight: Number,
    charged: Number,
    cost: Option<Number>,
    room: Option<Number>,
    composition: Fields<'a, Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
}

#[derive(Serialize)]
struct IdleJson<'a> {
    pig: &'a str,
    /// Of a lot's pieces.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u32>,
    reason: String,
}

#[derive(Serialize)]
struct ShortJson<'a> {
    alloy: &'a str,
    made: u32,
    ordered: u32,
}

impl<'a> PlanJson<'a> {
    fn new(problem: &'a Problem, outcome: &Outcome, explanation: &Explanation) -> Self {
        let (stock, scale) = (problem.inventory(), Scale::objective(problem, outcome));
        let mut ingots = IngotJson::all(problem, &outcome.plan);
        for (ingot, &proved) in ingots.iter_mut().zip(&outcome.proved) {
            ingot.proved = (outcome.method == Method::LawlerBell).then_some(proved);
        }
        let idle = explanation.idle.iter().map(|idle| IdleJson {
            pig: &stock.pig(idle.pig).id,
            count: stock.pig(idle.pig).pieces.map(|_| idle.pieces),
            reason: idle.reason.describe(problem),
        });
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
            margin: Number(outcome.margin.unwrap_or_default().to_f64()),
            seconds: outcome.seconds,
            assay: outcome.assay.map(|column| stock.constituents[column].name.as_str()),
            units: units(problem, Scale::weight(stock)),
            ingots,
            idle: idle.collect(),
            short: short.collect(),
            orders_impossible: outcome.orders_impossible,
            conflicts: explanation.conflicts.iter().map(|conflict| conflict.describe(problem)).collect(),
        }
    }
}

impl<'a> TrimJson<'a> {
    fn new(report: &'a TrimReport) -> Self {
        let (TrimReport { problem, request, trim }, weight) = (report, report.scale());
        let (stock, plan) = (problem.inventory(), Plan { ingots: trim.ingot.iter().cloned().collect() });
        let held = BTreeSet::from_iter(&request.held);
        let idle = stock.indices().zip(plan.pieces_left(stock)).filter(|(_, left)| *left > 0).map(|(index, left)| {
            let pig = stock.pig(index);
            let reason = match pig.cost {
                _ if held.contains(&index) => Reason::Held.describe(problem),
                None => Reason::MissingCost.describe(problem),
                Some(_) => "The trim does not take it.".to_owned(),
            };
            IdleJson { pig: &pig.id, count: pig.pieces.map(|_| left), reason }
        });
        let plan = PlanJson {
            method: Method::Best.name(),
            goal: Goal::Cost.name(),
            status: report.status().name(),
            objective: Number(Scale::BARE.number(report.cost())),
            bound: report.bound().map(|bound| Number(Scale::BARE.number(bound))),
            margin: Number(problem.margin().to_f64()),
            seconds: trim.seconds,
            assay: stock.usual_assay().map(|column| stock.constituents[column].name.as_str()),
            units: units(problem, weight),
            ingots: IngotJson::weighed_in(weight, problem, &plan),
            idle: idle.collect(),
            short: Vec::new(),
            orders_impossible: false,
            conflicts: report.conflict().into_iter().collect(),
        };
        let (also_meets, in_the_way) = (report.also_meets().collect(), report.in_the_way().collect());
        Self { plan, pour_off: Digits(weight.exact(trim.pour_off)), also_meets, in_the_way }
    }
}

fn units(problem: &Problem, weight: Scale) -> Fields<'_, &'static str> {
    let stock = problem.inventory();
    let materials = (!problem.materials().is_empty()).then(|| ("materials", Scale::materials(problem)));
    let shares = stock.constituents.iter().enumerate();
    let shares = shares.map(|(column, constituent)| (constituent.name.as_str(), Scale::share(stock, column)));
    let scales = [("weight", weight)].into_iter().chain(materials).chain(shares);
    Fields(scales.filter(|(_, scale)| !scale.symbol.is_empty()).map(|(name, scale)| (name, scale.symbol)).collect())
}

impl<'a> IngotJson<'a> {
    pub fn all(problem: &'a Problem, plan: &Plan) -> Vec<Self> {
        Self::weighed_in(Scale::weight(problem.inventory()), problem, plan)
    }

    fn weighed_in(scale: Scale, problem: &'a Problem, plan: &Plan) -> Vec<Self> {
        let alloys = CompiledAlloy::all(problem);
        let ends: Vec<Vec<Side>> = alloys.iter().map(reported_ends).collect();
        let ingots = plan.ingots.iter().map(|ingot| (ingot.alloy.get(), &ingot.charge));
        ingots.map(|(alloy, charge)| Self::new(scale, problem, &alloys[alloy], charge, &ends[alloy])).collect()
    }

    fn new(scale: Scale, problem: &'a Problem, compiled: &CompiledAlloy, charge: &Charge, ends: &[Side]) -> Self {
        let (stock, weight) = (problem.inventory(), compiled.melted(charge).to_f64());
        let composition = stock.constituents.iter().enumerate().filter_map(|(column, constituent)| {
            let content = compiled.content(column, ends[column], charge)?;
            Some((constituent.name.as_str(), Number(Scale::share(stock, column).number(content.to_f64() / weight))))
        });
        let materials = charge.doses.iter().map(|dose| {
            let name = problem.materials().material(dose.material).name.as_str();
            (name, Digits(Scale::materials(problem).exact(dose.weight)))
        });
        Self {
            alloy: &problem.alloy(compiled.alloy).name,
            pigs: charge.pigs.iter().map(|&pig| stock.pig(pig).id.as_str()).collect(),
            materials: Fields(materials.collect()),
            weight: Number(scale.number(weight)),
            charged: Number(scale.number(problem.charged(charge).to_f64())),
            cost: problem.cost(charge).map(|cost| Number(cost.to_f64())),
            room: compiled.room(charge).map(Number),
            composition: Fields(composition.collect()),
            proved: None,
        }
    }
}

/// For each column, the end of a reading to report: the high one, unless the alloy sets only a minimum.
fn reported_ends(compiled: &CompiledAlloy) -> Vec<Side> {
    let problem = compiled.problem();
    let mut ends = vec![Side::Max; problem.inventory().constituents.len()];
    for limit in problem.alloy(compiled.alloy).limits.iter().filter(|limit| limit.min.is_some() && limit.max.is_none())
    {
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

/// A number with every digit: an amount that a float had rounded would be no whole number of steps.
struct Digits(Exact);

impl Serialize for Digits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.to_string().as_bytes())
    }
}

/// Serde has no number of any length, so [`Digits`] come as bytes, which this writes as they are.
struct WithDigits;

impl serde_json::ser::Formatter for WithDigits {
    fn write_byte_array<W: ?Sized + io::Write>(&mut self, writer: &mut W, digits: &[u8]) -> io::Result<()> {
        writer.write_all(digits)
    }
}

/// An object that keeps the order of the user's columns.
struct Fields<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Fields<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
