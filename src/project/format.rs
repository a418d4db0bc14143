//! Format 2, field for field. These types are fixed, so that the model can change.
//!
//! Format 1 is format 2 without the fields that have a default, so the defaults are its migration.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{
    kept::KeptPlan,
    materials::Materials,
    record::{Heat, Melt, Sample, Ticket},
};
use crate::{
    model::{self, Decimal},
    workbench::Date,
};

/// Enough to tell a foreign or a newer file from a damaged one.
#[derive(Deserialize)]
pub struct Label {
    pub format: Option<String>,
    pub version: Option<u64>,
}

// Unknown fields are refused throughout, because a misspelt limit must not be dropped in silence.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub format: String,
    pub version: u64,
    pub settings: Settings,
    pub alloys: Vec<Alloy>,
    pub columns: Columns,
    #[serde(default)]
    pub materials: Materials,
    pub pigs: Vec<Pig>,
    pub plan: Option<Plan>,
    #[serde(default)]
    pub kept_plans: Vec<KeptPlan>,
    #[serde(default)]
    pub added_columns: BTreeMap<String, String>,
    #[serde(default)]
    pub last_number: u32,
    #[serde(default)]
    pub ticket_columns: TicketColumns,
    #[serde(default)]
    pub tickets: Vec<Ticket>,
    #[serde(default)]
    pub heats: Vec<Heat>,
    pub history: Vec<Melt>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub method: String,
    pub goal: String,
    /// A figure, or `max`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<String>,
    pub alloy: Option<String>,
    pub ingots: Option<u32>,
    pub assay: Option<String>,
    pub seconds: Option<f64>,
    pub effort: Option<u64>,
    pub seed: u64,
    pub aims: Vec<Aim>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aim {
    pub alloy: String,
    pub axis: String,
    pub at: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alloy {
    pub name: String,
    pub value: Decimal,
    pub weight_min: Decimal,
    pub weight_max: Decimal,
    pub weight_unit: Option<String>,
    pub ingots_min: u32,
    pub ingots_max: Option<u32>,
    pub pigs_min: Option<u32>,
    pub pigs_max: Option<u32>,
    pub limits: Vec<Limit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub allowances: Vec<Allowance>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub charge_shares: Vec<ChargeShare>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Allowance {
    pub name: String,
    pub recovery: Option<Decimal>,
    pub pickup: Option<Decimal>,
    pub margin: Option<Decimal>,
    pub unit: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChargeShare {
    pub name: String,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TicketColumns {
    pub hidden_labels: Vec<String>,
    pub readings: Vec<String>,
    pub prices: bool,
}

/// A constituent and its factor.
pub type Term = (String, Decimal);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limit {
    pub name: String,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
    pub unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sum: Option<Vec<Term>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub divisor: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over: Option<Vec<Term>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Columns {
    pub weight_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    pub constituents: Vec<Constituent>,
    pub labels: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Constituent {
    pub name: String,
    pub unit: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pig {
    pub id: String,
    pub weight: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pieces: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metal_yield: Option<Decimal>,
    pub readings: Vec<Reading>,
    pub labels: Vec<String>,
    pub arrived: Date,
    #[serde(default, skip_serializing_if = "is_default")]
    pub plans_waited: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub held: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub added_here: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub stale: bool,
    pub counted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<String>,
    pub ingots: Vec<Ingot>,
    pub result: Option<Proof>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ingot {
    pub number: u32,
    pub alloy: String,
    pub pigs: Vec<String>,
    /// A lot's id, and how many of its pieces.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pieces: Vec<(String, u32)>,
    /// A material's name, and its weight.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doses: Vec<(String, Decimal)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heel: Option<Sample>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: bool,
}

/// What a method reported of the plan.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub settings: Settings,
    pub status: String,
    pub bound: Option<f64>,
    pub orders_impossible: bool,
    pub pinned: usize,
    pub proved: Vec<u32>,
    pub assay: Option<String>,
    /// Value, weight, sum of assays and cost.
    pub totals: [f64; 4],
    #[serde(default, skip_serializing_if = "is_default")]
    pub additions: f64,
    /// Under that goal, where it must equal a bound to the last digit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profit: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<Decimal>,
    pub seconds: f64,
    pub fingerprint: String,
}

/// `"0.12"`, `"0 to 0.001"` or `null`.
pub struct Reading(pub model::Reading);

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.ends() {
            None => serializer.serialize_none(),
            Some([low, high]) if low == high => low.serialize(serializer),
            Some([low, high]) => serializer.collect_str(&format_args!("{low} to {high}")),
        }
    }
}

impl<'de> Deserialize<'de> for Reading {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Some(text) = Option::<String>::deserialize(deserializer)? else { return Ok(Self(model::Reading::Missing)) };
        let figure = |text: &str| text.parse().map_err(|error| de::Error::custom(format_args!("a reading {error}")));
        let Some((low, high)) = text.split_once(" to ") else { return Ok(Self(model::Reading::Point(figure(&text)?))) };
        let (low, high) = (figure(low)?, figure(high)?);
        if low > high {
            return Err(de::Error::custom("a reading's range runs from high to low"));
        }
        Ok(Self(model::Reading::range(low, high)))
    }
}

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
