//! What more of a scarce material is worth, and at what price an unused one would come in.
//!
//! These are the relaxation's dual prices and reduced costs, so they are estimates that hold for small changes.

use serde::{Deserialize, Serialize};

use super::{Study, StudyError};
use crate::{
    model::{Exact, MaterialIndex, Plan, Problem},
    report::{Costing, Scale, places_for},
    solve::{
        Instance, Meter, Method, Request,
        melt::{MaterialPrice, material_prices},
    },
};

/// Prices are for one of the model's units of weight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Demand {
    /// It runs out, and more would be worth this price.
    Scarce(f64),
    /// The plan takes some, and there is enough.
    Met,
    /// The plan takes none, and would below this price. None where it would not even for nothing.
    Unused(Option<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Valuation {
    pub material: MaterialIndex,
    /// By the plan in hand, or else by the best found.
    pub used: f64,
    pub price: f64,
    pub demand: Demand,
}

impl Study<'_> {
    /// One for each material, the scarce ones first and the unused ones last.
    pub fn material_prices(&self) -> Result<Vec<Valuation>, StudyError> {
        if !self.request.goal.needs_costs() {
            let advice = "prices steer only a plan for profit or for the least cost: choose one of those goals";
            return Err(StudyError::Change(advice.to_owned()));
        }
        let instance = Instance::new(self.problem, &Request { method: Method::Best, ..self.request.clone() })?;
        let prices = material_prices(&instance, &mut Meter::new(self.budget(0.5), self.clock));
        let none = || StudyError::Change("no prices were found: no ingot could be planned in the time allowed".into());
        let prices = prices.ok_or_else(none)?;
        let plan =
            self.plan_in_hand().map_or_else(|| self.baseline(0.5).map(|best| best.plan), |plan| Ok(plan.clone()))?;
        let priced = self.problem.materials().indices().zip(prices);
        let mut all: Vec<Valuation> =
            priced.map(|(material, price)| value(self.problem, &plan, material, price)).collect();
        all.sort_by_key(|valuation| match valuation.demand {
            Demand::Scarce(_) => 0,
            Demand::Met => 1,
            Demand::Unused(_) => 2,
        });
        Ok(all)
    }
}

fn value(problem: &Problem, plan: &Plan, material: MaterialIndex, dual: MaterialPrice) -> Valuation {
    let materials = problem.materials();
    let used: Exact = plan.doses().filter(|dose| dose.material == material).map(|dose| dose.weight.exact()).sum();
    let price = materials.cost(material, 1.into()).map_or(0.0, |price| price.to_f64());
    let demand = match () {
        () if dual.worth > 0.0 && materials.material(material).stock.is_some() => Demand::Scarce(price + dual.worth),
        () if used.sign().is_gt() => Demand::Met,
        () => Demand::Unused(Some(price - dual.reduced_cost).filter(|&entry| entry > 0.0)),
    };
    Valuation { material, used: used.to_f64(), price, demand }
}

impl Valuation {
    /// For the columns of [`Self::cells`].
    pub fn headings(problem: &Problem) -> [String; 4] {
        let (scale, price) = (Scale::materials(problem), format!("Price per {}", unit(problem)));
        ["Material".to_owned(), scale.heading("In the plan"), scale.heading("In stock"), price]
    }

    pub fn cells(&self, problem: &Problem) -> [String; 4] {
        let (material, scale) = (problem.materials().material(self.material), Scale::materials(problem));
        let stock = material.stock.map_or("unlimited".to_owned(), |stock| scale.exact(stock).to_string());
        [material.name.clone(), scale.text(self.used), stock, rate(problem, self.price)]
    }

    pub fn advice(&self, problem: &Problem) -> String {
        let (unit, rate) = (unit(problem), |price| rate(problem, price));
        match self.demand {
            Demand::Scarce(worth) => {
                format!(
                    "Scarce: more is worth about {} per {unit}, {} over its price.",
                    rate(worth),
                    rate(worth - self.price)
                )
            }
            Demand::Met => "There is enough: more would gain nothing.".to_owned(),
            Demand::Unused(Some(entry)) if entry == self.price => {
                "Not used, but only just: it may pay as it is.".into()
            }
            Demand::Unused(Some(entry)) => {
                format!("Not used: it would come in below about {} per {unit}.", rate(entry))
            }
            Demand::Unused(None) => "Not used, and a lower price would not bring it in.".to_owned(),
        }
    }
}

fn unit(problem: &Problem) -> &'static str {
    Some(Costing::unit(problem).symbol).filter(|symbol| !symbol.is_empty()).unwrap_or("unit")
}

/// To four digits, which is more than an estimate deserves but no fewer than a price list has.
fn rate(problem: &Problem, price: f64) -> String {
    let rate = price * Costing::unit(problem).factor.to_f64();
    format!("{rate:.*}", places_for(rate, 4).min(6))
}
