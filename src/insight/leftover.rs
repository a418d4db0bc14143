//! What a plan leaves over: free pigs, and room in the orders.

use super::{Obstacle, Reason};
use crate::{
    model::{AlloyIndex, Goal, PigIndex, Plan, Problem},
    solve::{Method, Request},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Free,
    Held,
    Planned,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Room {
    OrderFull,
    TooLittleStock,
    Open,
}

pub struct Leftover<'a> {
    problem: &'a Problem,
    goal: Goal,
    assay: Option<usize>,
    /// The alloys that the request plans.
    pub planned: Vec<AlloyIndex>,
    uses: Vec<Use>,
    /// One for each alloy.
    rooms: Vec<Room>,
    enough_ingots: bool,
}

impl<'a> Leftover<'a> {
    pub fn new(problem: &'a Problem, request: &Request, plan: &Plan) -> Self {
        let stock = problem.inventory();
        let mut uses = vec![Use::Free; stock.pigs.len()];
        request.held.iter().for_each(|pig| uses[pig.get()] = Use::Held);
        plan.pigs().for_each(|pig| uses[pig.get()] = Use::Planned);
        let free: Vec<PigIndex> = stock.indices().filter(|pig| uses[pig.get()] == Use::Free).collect();
        let weight = problem.inventory().weight(&free);
        let enough_ingots = request.ingots.is_some_and(|most| plan.ingots.len() >= most as usize);
        let just_orders = request.goal.minimises() && request.method == Method::Best;
        let room = |index| {
            let alloy = problem.alloy(index);
            let most = if just_orders { Some(alloy.ingots_min) } else { alloy.ingots_max };
            let too_few = alloy.pigs_min.is_some_and(|fewest| free.len() < fewest as usize);
            match () {
                () if enough_ingots || most.is_some_and(|most| plan.count(index) >= most) => Room::OrderFull,
                () if too_few || weight < alloy.weight_min.exact() => Room::TooLittleStock,
                () => Room::Open,
            }
        };
        Self {
            problem,
            goal: request.goal,
            assay: request.assay.or_else(|| stock.usual_assay()),
            planned: problem.alloy_indices().filter(|&alloy| request.alloy.is_none_or(|only| only == alloy)).collect(),
            rooms: problem.alloy_indices().map(room).collect(),
            uses,
            enough_ingots,
        }
    }

    pub fn has_room_for(&self, alloy: AlloyIndex) -> bool {
        self.rooms[alloy.get()] == Room::Open
    }

    /// Why a pig was not on offer at all.
    pub fn exclusion(&self, index: PigIndex) -> Option<Reason> {
        let pig = self.problem.inventory().pig(index);
        match (self.goal, self.assay) {
            _ if self.uses[index.get()] == Use::Held => Some(Reason::Held),
            (Goal::Cost, _) if pig.cost.is_none() => Some(Reason::MissingCost),
            (Goal::Assay, Some(column)) if pig.readings[column].ends().is_none() => {
                Some(Reason::MissingReading { column })
            }
            _ => None,
        }
    }

    /// For a pig that is in a known blend, of an alloy that has room.
    pub fn reason_for(&self, pig: PigIndex, alloy: AlloyIndex, blend: &[PigIndex]) -> Reason {
        let partners: Vec<PigIndex> = blend.iter().copied().filter(|&partner| partner != pig).collect();
        let held = partners.iter().any(|&partner| self.exclusion(partner).is_some());
        if held || partners.iter().any(|partner| self.uses[partner.get()] == Use::Planned) {
            return Reason::PartnersTaken { alloy, held };
        }
        Reason::Overlooked { alloy, partners }
    }

    /// For any other pig, given the alloys that it is proved not to fit.
    pub fn reason_without_blend(&self, mut obstacles: Vec<(AlloyIndex, Obstacle)>) -> Reason {
        let remaining = self.planned.iter().filter(|&alloy| obstacles.iter().all(|(own, _)| own != alloy));
        let rooms: Vec<Room> = remaining.map(|alloy| self.rooms[alloy.get()]).collect();
        let is_gap = |(_, obstacle): &(AlloyIndex, Obstacle)| matches!(obstacle, Obstacle::MissingReading { .. });
        match obstacles.first() {
            Some(&(_, Obstacle::MissingReading { column })) if rooms.is_empty() && obstacles.iter().all(is_gap) => {
                Reason::MissingReading { column }
            }
            Some(_) if rooms.is_empty() => {
                obstacles.sort_by_key(|(alloy, _)| *alloy);
                Reason::NoBlend(obstacles)
            }
            _ if rooms.contains(&Room::Open) => Reason::Undecided,
            _ if rooms.contains(&Room::TooLittleStock) => Reason::TooLittleStock,
            _ if self.enough_ingots => Reason::EnoughIngots,
            _ => Reason::OrdersFull,
        }
    }
}
