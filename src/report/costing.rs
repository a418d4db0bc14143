//! What one ingot costs, and how much room it has.

use super::{Scale, places_for};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Ingot, Problem, WeightUnit},
};

/// In per cent of the span. With less room than this, an ordinary error of weighing or analysis breaks the limit.
pub const TIGHT_ROOM: f64 = 2.0;
/// Melts of this many kg and more are costed by the tonne.
const LIGHTEST_BY_THE_TONNE: f64 = 250.0;
/// Room is a quotient of floats, and an ingot that sits on a margin of 2 % must not read as 1.9 %.
const NOISE: f64 = 1e-9;

/// Plain figures.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Costing {
    /// None if a price is missing.
    pub cost: Option<String>,
    /// For each [`Costing::unit`] of liquid metal, a heel aside.
    pub unit_cost: Option<String>,
    /// In per cent, rounded down. None if a reading is missing, or the alloy sets no limit on chemistry.
    pub room: Option<String>,
    pub tight: bool,
}

impl Costing {
    pub fn new(problem: &Problem, Ingot { alloy, charge }: &Ingot) -> Self {
        let compiled = CompiledAlloy::new(problem, *alloy);
        let heel = charge.heel.as_ref().map_or(0.0, |heel| heel.weight.to_f64());
        let units = (compiled.melted(charge).to_f64() - heel) / Self::unit(problem).factor.to_f64();
        let cost = problem.cost(charge).map(|cost| cost.to_f64());
        let unit_cost = cost.map(|cost| cost / units).filter(|each| each.is_finite());
        let room = compiled.room(charge).filter(|_| !problem.alloy(*alloy).limits.is_empty()).map(|room| room + NOISE);
        Self {
            cost: cost.map(money),
            unit_cost: unit_cost.map(|each| format!("{each:.*}", places_for(each, 4).clamp(2, 6))),
            room: room.map(|room| format!("{:.1}", (room * 10.0).floor() / 10.0)),
            tight: room.is_some_and(|room| room < TIGHT_ROOM),
        }
    }

    /// The weight that a cost is given for.
    pub fn unit(problem: &Problem) -> Scale {
        let is_heavy = problem.alloys().iter().all(|alloy| alloy.weight_min.to_f64() >= LIGHTEST_BY_THE_TONNE);
        let stated = problem.inventory().weight_unit.or(problem.alloys().iter().find_map(|alloy| alloy.weight_unit));
        let unit = match stated {
            Some(WeightUnit::Kilogram) if is_heavy => Some(WeightUnit::Tonne),
            stated => stated,
        };
        unit.map_or(Scale::BARE, |unit| Scale { symbol: unit.symbol(), factor: unit.factor() })
    }

    /// `Cost per t`.
    pub fn unit_heading(problem: &Problem) -> String {
        match Self::unit(problem).symbol {
            "" => "Cost per unit".to_owned(),
            symbol => format!("Cost per {symbol}"),
        }
    }
}

pub fn money(amount: f64) -> String {
    format!("{amount:.2}")
}
