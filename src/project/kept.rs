//! Kept plans in format 2.

use serde::{Deserialize, Serialize};

use crate::{
    model::Decimal,
    workbench::{self, Date, Summary},
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeptPlan {
    name: String,
    date: Date,
    alloys: Vec<(String, Tally)>,
    idle: Tally,
    ingots: Vec<Ingot>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Ingot {
    alloy: String,
    pigs: Vec<(String, u32)>,
    materials: Vec<(String, Decimal)>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Tally {
    ingots: u32,
    pieces: u64,
    weight: f64,
    added: f64,
    cost: Option<f64>,
    value: f64,
    room: Option<f64>,
}

impl From<workbench::KeptPlan> for KeptPlan {
    fn from(workbench::KeptPlan { name, date, summary, ingots }: workbench::KeptPlan) -> Self {
        let tally = |workbench::Tally { ingots, pieces, weight, added, cost, value, room }| Tally {
            ingots,
            pieces,
            weight,
            added,
            cost,
            value,
            room,
        };
        let ingot = |workbench::KeptIngot { alloy, pigs, doses }| Ingot { alloy, pigs, materials: doses };
        let alloys = summary.alloys.into_iter().map(|(name, figures)| (name, tally(figures))).collect();
        Self { name, date, alloys, idle: tally(summary.idle), ingots: ingots.into_iter().map(ingot).collect() }
    }
}

impl From<KeptPlan> for workbench::KeptPlan {
    fn from(KeptPlan { name, date, alloys, idle, ingots }: KeptPlan) -> Self {
        let tally = |Tally { ingots, pieces, weight, added, cost, value, room }| workbench::Tally {
            ingots,
            pieces,
            weight,
            added,
            cost,
            value,
            room,
        };
        let ingot = |Ingot { alloy, pigs, materials }| workbench::KeptIngot { alloy, pigs, doses: materials };
        let alloys = alloys.into_iter().map(|(name, figures)| (name, tally(figures))).collect();
        Self {
            name,
            date,
            summary: Summary { alloys, idle: tally(idle) },
            ingots: ingots.into_iter().map(ingot).collect(),
        }
    }
}
