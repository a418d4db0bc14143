//! The plan in the figures that a manager asks for.

use serde::{Deserialize, Serialize};

use super::Workbench;
use crate::{
    bedsheet::CompiledAlloy,
    model::{Charge, Exact},
    report::{Costing, Scale},
};

/// Some ingots, or the idle stock, added up. Weights are the model's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub ingots: u32,
    /// Pigs, and pieces of lots.
    pub pieces: u64,
    /// Of liquid metal; for the idle stock, as it lies.
    pub weight: f64,
    /// Of materials.
    pub added: f64,
    /// None if a price is missing.
    pub cost: Option<f64>,
    pub value: f64,
    /// Of the tightest ingot.
    pub room: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// By name.
    pub alloys: Vec<(String, Tally)>,
    pub idle: Tally,
}

impl Tally {
    /// One ingot.
    pub fn of(compiled: &CompiledAlloy, charge: &Charge) -> Self {
        let problem = compiled.problem();
        Self {
            ingots: 1,
            pieces: charge.pigs.len() as u64,
            weight: compiled.melted(charge).to_f64(),
            added: charge.doses.iter().map(|dose| dose.weight.exact()).sum::<Exact>().to_f64(),
            cost: problem.cost(charge).map(|cost| cost.to_f64()),
            value: problem.alloy(compiled.alloy).value.to_f64(),
            room: compiled.room(charge),
        }
    }

    fn nothing() -> Self {
        Self { cost: Some(0.0), ..Self::default() }
    }

    fn plus(self, other: &Self) -> Self {
        Self {
            ingots: self.ingots.saturating_add(other.ingots),
            pieces: self.pieces.saturating_add(other.pieces),
            weight: self.weight + other.weight,
            added: self.added + other.added,
            cost: self.cost.zip(other.cost).map(|(cost, more)| cost + more),
            value: self.value + other.value,
            room: self.room.into_iter().chain(other.room).reduce(f64::min),
        }
    }

    /// To one place, and never more than there is.
    pub fn room_shown(&self) -> Option<f64> {
        self.room.map(|room| (10.0 * room + 1e-9).floor() / 10.0)
    }

    /// For one [`Workbench::costing_unit`].
    pub fn unit_cost(&self, unit: Scale) -> Option<f64> {
        Some(self.cost.filter(|_| self.weight > 0.0)? / self.weight * unit.factor.to_f64())
    }
}

impl Summary {
    pub fn all(&self) -> Tally {
        self.alloys.iter().fold(Tally::nothing(), |sum, (_, tally)| sum.plus(tally))
    }
}

impl Workbench {
    /// As the stock's file names it, or else the materials'.
    pub fn currency(&self) -> Option<&str> {
        self.inventory().currency.as_deref().or(self.materials().currency.as_deref())
    }

    /// `Cost (EUR)`.
    pub fn money_heading(&self, name: &str) -> String {
        self.currency().map_or_else(|| name.to_owned(), |currency| format!("{name} ({currency})"))
    }

    /// The weight that a cost is given for, as on the plan.
    pub fn costing_unit(&self) -> Scale {
        self.problem().map_or(Scale::of_weight(self.weight_unit()), Costing::unit)
    }

    /// `cost per t (EUR)`.
    pub fn unit_cost_heading(&self) -> String {
        let symbol = Some(self.costing_unit().symbol).filter(|symbol| !symbol.is_empty());
        self.money_heading(&format!("cost per {}", symbol.unwrap_or("unit")))
    }

    /// Of the sound ingots. None without a plan, or while the tables do not go together.
    pub fn summary(&self) -> Option<Summary> {
        let problem = self.problem().ok().filter(|_| self.has_plan())?;
        let compiled = CompiledAlloy::all(problem);
        let mut alloys: Vec<_> = self.alloys().iter().map(|alloy| (alloy.name.clone(), Tally::nothing())).collect();
        for ingot in self.charges().map(|planned| &planned.ingot) {
            let (_, sum) = &mut alloys[ingot.alloy.get()];
            *sum = Tally::of(&compiled[ingot.alloy.get()], &ingot.charge).plus(sum);
        }
        let left = self.inventory().pigs.iter().zip(self.idle_pieces()).filter(|(_, pieces)| *pieces > 0);
        let idle = left.fold(Tally::nothing(), |sum, (pig, pieces)| {
            let [weight, cost] = [Some(pig.weight), pig.cost].map(|each| Some(each?.to_f64() * f64::from(pieces)));
            sum.plus(&Tally { pieces: pieces.into(), weight: weight.unwrap_or(0.0), cost, ..Tally::default() })
        });
        Some(Summary { alloys, idle })
    }
}
