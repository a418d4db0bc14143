//! What to buy when an order is short.
//!
//! One run of the planner chooses: whatever is in stock is free, whatever could be bought costs its weight, and the goal
//! is the least cost. A second run, on the stock with just that purchase, is the check.

mod advice;
mod offers;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use self::offers::{Offer, Origin};
use super::{Study, StudyError, study::first_fault};
use crate::{
    model::{
        AlloyIndex, Decimal, Dose, Exact, Goal, Inventory, MOST_MATERIALS, MOST_PIGS, Material, MaterialIndex,
        Materials, Pig, PigIndex, Plan, Problem, WeightUnit,
    },
    solve::{Outcome, Request, Shortfall},
};

/// Metal made to an alloy is dear, so each unit of its weight counts as so many from a usual source.
const GRADE_PREMIUM: Decimal = Decimal::constant(15, -1);
/// Each offer has enough pigs for the missing ingots and so many more, since an ingot that exists may have to change.
const SPARE_INGOTS: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shopping {
    /// Of the best plan found with nothing bought.
    pub shortfalls: Vec<Shortfall>,
    /// None if no order is short, or no purchase was found that helps.
    pub purchase: Option<Purchase>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Purchase {
    /// Each with how many to buy.
    pub pigs: Vec<(Offer, u32)>,
    /// How much more of each material.
    pub materials: Vec<Dose>,
    /// The ordered ingots that the plan with it still lacks.
    pub short_after: u64,
    /// Proved: no plan fills every order with nothing bought.
    pub is_needed: bool,
}

impl Study<'_> {
    pub fn what_to_buy(&self) -> Result<Shopping, StudyError> {
        let baseline = self.baseline(0.25)?;
        let purchase = if baseline.shortfalls.is_empty() { None } else { self.purchase(&baseline)? };
        Ok(Shopping { shortfalls: baseline.shortfalls, purchase })
    }

    fn purchase(&self, baseline: &Outcome) -> Result<Option<Purchase>, StudyError> {
        let catalogue = Catalogue::new(self.problem, &baseline.shortfalls);
        let (stock, goal) = (self.problem.inventory(), self.request.goal);
        let is_unpriced = |pig: &PigIndex| match baseline.assay.filter(|_| goal == Goal::Assay) {
            Some(column) => stock.pig(*pig).readings[column].ends().is_none(),
            None => goal.needs_costs() && stock.pig(*pig).cost.is_none(),
        };
        let held = self.request.held.iter().copied().chain(stock.indices().filter(is_unpriced)).collect();
        let request = Request { goal: Goal::Cost, held, ..self.request.clone() };
        let study = Study { request: &request, ..*self };
        let chosen = study.plan(&catalogue.priced_by_weight()?, Some(&baseline.plan), 0.55)?;
        if chosen.score.short >= baseline.score.short {
            return Ok(None);
        }
        let (pigs, materials) = catalogue.bought_in(&chosen.plan);
        let (bought, plan) = catalogue.with_only(&chosen.plan, &materials)?;
        let (short_after, is_needed) = (study.plan(&bought, Some(&plan), 0.1)?.score.short, baseline.orders_impossible);
        Ok((short_after < baseline.score.short).then_some(Purchase { pigs, materials, short_after, is_needed }))
    }
}

/// The stock, followed by all that could be bought.
struct Catalogue<'a> {
    problem: &'a Problem,
    offers: Vec<Offer>,
    /// For each row after the stock's, its offer's place and its pieces.
    rows: Vec<(usize, u32)>,
    /// The materials of limited stock. Each has an unlimited twin after the real ones.
    limited: Vec<MaterialIndex>,
}

impl<'a> Catalogue<'a> {
    fn new(problem: &'a Problem, shortfalls: &[Shortfall]) -> Self {
        let short: Vec<AlloyIndex> = shortfalls.iter().map(|order| order.alloy).collect();
        let (offers, materials) = (offers::offers(problem, &short), problem.materials());
        let weight_of = |order: &Shortfall| {
            f64::from((order.ordered - order.made).saturating_add(SPARE_INGOTS))
                * problem.alloy(order.alloy).weight_max.to_f64()
        };
        let room = MOST_PIGS.saturating_sub(problem.inventory().pigs.len()) / offers.len().max(1);
        let mut rows = Vec::new();
        for (place, offer) in offers.iter().enumerate().filter(|_| room > 0) {
            let served = shortfalls.iter().filter(|order| offer.serves(order.alloy));
            let pieces = (served.map(weight_of).sum::<f64>() / offer.pig.melted().to_f64()).ceil().min(1e9) as u32;
            // A problem of single pigs stays one, for the planner that is best at those.
            match problem.is_pigs_alone() {
                true => rows.extend(std::iter::repeat_n((place, 1), room.min(pieces as usize))),
                false => rows.push((place, pieces)),
            }
        }
        let limited = materials.indices().filter(|&index| materials.material(index).stock.is_some());
        let limited = limited.take(MOST_MATERIALS - materials.list.len()).collect();
        Self { problem, offers, rows, limited }
    }

    fn priced_by_weight(&self) -> Result<Problem, StudyError> {
        let mut materials = self.free_materials();
        for &index in &self.limited {
            let real = materials.material(index);
            let twin = Material { name: format!("{} (bought)", real.name), price: Some(Decimal::ONE), ..real.clone() };
            materials.list.push(Material { stock: None, ..twin });
        }
        let rows = self.rows.iter().map(|&(offer, pieces)| self.offers[offer].lot(pieces));
        self.problem_of(rows, materials)
    }

    /// The pigs of each offer that a plan takes, and how much more of each material than there is.
    fn bought_in(&self, plan: &Plan) -> (Vec<(Offer, u32)>, Vec<Dose>) {
        let (first, mut counts) = (self.problem.inventory().pigs.len(), vec![0; self.offers.len()]);
        plan.pigs().filter(|pig| pig.get() >= first).for_each(|pig| counts[self.rows[pig.get() - first].0] += 1);
        let lacking = |&material: &MaterialIndex| {
            let doses = plan.doses().filter(|dose| self.real(dose.material) == material);
            let stock = self.problem.materials().material(material).stock?.exact();
            let weight = (doses.map(|dose| dose.weight.exact()).sum::<Exact>() - stock).to_decimal().ok()?;
            weight.is_positive().then_some(Dose { material, weight })
        };
        let pigs = self.offers.iter().cloned().zip(counts).filter(|(_, count)| *count > 0);
        (pigs.collect(), self.limited.iter().filter_map(lacking).collect())
    }

    fn real(&self, material: MaterialIndex) -> MaterialIndex {
        material.get().checked_sub(self.problem.materials().list.len()).map_or(material, |twin| self.limited[twin])
    }

    /// The problem with just what a plan buys, and that plan in its terms.
    fn with_only(&self, plan: &Plan, more: &[Dose]) -> Result<(Problem, Plan), StudyError> {
        let first = self.problem.inventory().pigs.len();
        let used = plan.pieces_used(first + self.rows.len()).split_off(first);
        let taken: Vec<usize> = (0..used.len()).filter(|&row| used[row] > 0).collect();
        let (mut plan, mut materials) = (plan.clone(), self.free_materials());
        for charge in plan.ingots.iter_mut().map(|ingot| &mut ingot.charge) {
            for pig in charge.pigs.iter_mut().filter(|pig| pig.get() >= first) {
                *pig = PigIndex::new(first + taken.partition_point(|&row| row < pig.get() - first));
            }
            charge.doses.iter_mut().for_each(|dose| dose.material = self.real(dose.material));
            charge.doses.sort();
            charge.doses.dedup_by(|twin, real| {
                twin.material == real.material && real.weight.plus(twin.weight).map(|sum| real.weight = sum).is_ok()
            });
        }
        for dose in more {
            let stock = &mut materials.list[dose.material.get()].stock;
            *stock = stock.map(|stock| stock.plus(dose.weight).unwrap_or(stock));
        }
        let rows = taken.iter().map(|&row| self.offers[self.rows[row].0].lot(used[row]));
        Ok((self.problem_of(rows, materials)?, plan))
    }

    /// Priced for each unit of the model's weight, as the offers are.
    fn free_materials(&self) -> Materials {
        let mut materials = Materials::clone(self.problem.materials());
        materials.price_unit = materials.weight_unit.map(|_| WeightUnit::Kilogram);
        materials.list.iter_mut().for_each(|material| material.price = Some(Decimal::ZERO));
        materials
    }

    fn problem_of(&self, bought: impl Iterator<Item = Pig>, materials: Materials) -> Result<Problem, StudyError> {
        let mut stock = Inventory::clone(self.problem.inventory());
        stock.pigs.iter_mut().for_each(|pig| Arc::make_mut(pig).cost = Some(Decimal::ZERO));
        stock.pigs.extend(bought.map(Arc::new));
        Problem::with_materials(Arc::new(stock), Arc::new(materials), self.problem.alloys().to_vec())
            .map_err(first_fault)
    }
}

impl Offer {
    fn serves(&self, alloy: AlloyIndex) -> bool {
        matches!(self.origin, Origin::Source(_)) || self.origin == Origin::Grade(alloy)
    }

    fn lot(&self, pieces: u32) -> Pig {
        let rate = if let Origin::Grade(_) = self.origin { GRADE_PREMIUM } else { Decimal::ONE };
        let cost = self.pig.weight.times(rate).unwrap_or(self.pig.weight);
        Pig { cost: Some(cost), pieces: (pieces > 1).then_some(pieces), ..self.pig.clone() }
    }
}
