//! What a plan leaves over: free pieces, materials, and room in the orders.

use crate::{
    insight::{Lack, Reason},
    model::{AlloyIndex, Charge, Decimal, Dose, Exact, Goal, PigIndex, Plan, Problem},
    solve::{Method, Request, charge::Supply, steps_left},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    OrderFull,
    /// Proved, by weight or by count: assumes only that nothing is charged but the idle pigs that are not held and the
    /// materials that are left.
    TooLittleStock,
    /// Another ingot is wanted if it is worth more than it costs.
    IfItPays,
    Open,
}

pub struct Leftover<'a> {
    problem: &'a Problem,
    goal: Goal,
    assay: Option<usize>,
    /// The alloys that the request plans.
    pub planned: Vec<AlloyIndex>,
    /// For each row of the stock, the pieces that are in no ingot.
    pub idle: Vec<u32>,
    is_held: Vec<bool>,
    /// What another ingot could be made from.
    pub supply: Supply,
    /// One for each alloy.
    rooms: Vec<Room>,
    pub has_enough_ingots: bool,
}

impl<'a> Leftover<'a> {
    pub fn new(problem: &'a Problem, request: &Request, plan: &Plan) -> Self {
        let stock = problem.inventory();
        let mut is_held = vec![false; stock.pigs.len()];
        request.held.iter().for_each(|pig| is_held[pig.get()] = true);
        let idle = plan.pieces_left(stock);
        let mut leftover = Self {
            problem,
            goal: request.goal,
            assay: request.assay.or_else(|| stock.usual_assay()),
            planned: problem.alloy_indices().filter(|&alloy| request.alloy.is_none_or(|only| only == alloy)).collect(),
            supply: Supply { pieces: idle.clone(), steps: steps_left(problem, plan) },
            idle,
            is_held,
            rooms: Vec::new(),
            has_enough_ingots: request.ingots.is_some_and(|most| plan.ingots.len() >= most as usize),
        };
        leftover.rooms = leftover.rooms(request, plan);
        for pig in stock.indices() {
            if leftover.exclusion(pig).is_some() {
                leftover.supply.pieces[pig.get()] = 0;
            }
        }
        leftover
    }

    fn rooms(&self, request: &Request, plan: &Plan) -> Vec<Room> {
        let (problem, stock) = (self.problem, self.problem.inventory());
        let free = || stock.indices().filter(|pig| !self.is_held[pig.get()]).map(|pig| (pig, self.idle[pig.get()]));
        let pieces: u64 = free().map(|(_, pieces)| u64::from(pieces)).sum();
        let of_pigs: Exact = free().map(|(pig, pieces)| stock.pig(pig).melted() * u64::from(pieces).into()).sum();
        // As charged, which is no less than they melt to. None is unlimited.
        let of_material =
            |(material, steps): (_, &Option<u64>)| Some(problem.step(material).exact() * (*steps)?.into());
        let of_materials: Option<Exact> = problem.materials().indices().zip(&self.supply.steps).map(of_material).sum();
        let weight = of_materials.map(|of_materials| of_materials + of_pigs);
        let just_orders = request.goal.minimises() && request.method == Method::Best;
        let room = |index| {
            let (alloy, made) = (problem.alloy(index), plan.count(index));
            let most = if just_orders { Some(alloy.ingots_min) } else { alloy.ingots_max };
            let too_few = alloy.pigs_min.is_some_and(|fewest| pieces < u64::from(fewest));
            let too_light = weight.as_ref().is_some_and(|weight| *weight < alloy.weight_min.exact());
            match () {
                () if self.has_enough_ingots || most.is_some_and(|most| made >= most) => Room::OrderFull,
                () if too_few || too_light => Room::TooLittleStock,
                () if request.goal == Goal::Profit && made >= alloy.ingots_min => Room::IfItPays,
                () => Room::Open,
            }
        };
        problem.alloy_indices().map(room).collect()
    }

    pub fn room(&self, alloy: AlloyIndex) -> Room {
        self.rooms[alloy.get()]
    }

    pub fn has_room_for(&self, alloy: AlloyIndex) -> bool {
        matches!(self.room(alloy), Room::IfItPays | Room::Open)
    }

    /// What a further ingot must cost less than.
    pub fn cost_limit(&self, alloy: AlloyIndex) -> Option<Decimal> {
        (self.room(alloy) == Room::IfItPays).then(|| self.problem.alloy(alloy).value)
    }

    /// Why a pig was not on offer at all.
    pub fn exclusion(&self, index: PigIndex) -> Option<Reason> {
        let pig = self.problem.inventory().pig(index);
        match (self.goal, self.assay) {
            _ if self.is_held[index.get()] => Some(Reason::Held),
            (goal, _) if goal.needs_costs() && pig.cost.is_none() => Some(Reason::MissingCost),
            (Goal::Assay, Some(column)) if pig.readings[column].ends().is_none() => {
                Some(Reason::MissingReading { column })
            }
            _ => None,
        }
    }

    /// None if the charge can be made from what is left.
    pub fn lack(&self, charge: &Charge) -> Option<Lack> {
        let of_pig = |(pig, pieces): (PigIndex, u32)| match self.exclusion(pig) {
            _ if pieces > self.idle[pig.get()] => Some(Lack::UsedPigs),
            Some(Reason::Held) => Some(Lack::HeldPigs),
            Some(_) => Some(Lack::UnpricedPigs),
            None => None,
        };
        let is_over = |dose: &Dose| {
            let step = self.problem.step(dose.material).exact();
            self.supply.steps[dose.material.get()].is_some_and(|steps| dose.weight.exact() > step * steps.into())
        };
        charge.counts().filter_map(of_pig).min().or(charge.doses.iter().any(is_over).then_some(Lack::Materials))
    }

    pub fn pays(&self, alloy: AlloyIndex, charge: &Charge) -> bool {
        let limit = self.cost_limit(alloy);
        limit.is_none_or(|value| self.problem.cost(charge).is_some_and(|cost| cost < value.exact()))
    }
}
