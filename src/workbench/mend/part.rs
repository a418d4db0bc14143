//! Mends an ingot by planning a part of the plan again: the same ingots, from their own pigs and some idle ones.

use std::{cell::Cell, collections::BTreeMap, sync::Arc};

use super::{MendRequest, Move};
use crate::{
    model::{Alloy, AlloyIndex, Charge, Decimal, Exact, Ingot, Inventory, Materials, Pig, PigIndex, Plan, Problem},
    random::Random,
    solve::{Budget, Clock, Outcome, Request, replan::keep_most, solve},
    workbench::PlannedIngot,
};

/// As many as the planner handles in a second or two. A larger plan offers a random part.
const MOST_INGOTS: usize = 100;
const MOST_IDLE: usize = 600;

pub enum Replanned {
    Moves(Vec<Move>),
    /// Proved: the idle pigs and those of the ingots that may change cannot make all those ingots.
    Impossible,
    Undecided,
}

pub fn replan(problem: &Problem, request: &MendRequest, budget: Budget, clock: &dyn Clock) -> Replanned {
    let part = Part::new(problem, request);
    let Some(smaller) = part.problem() else { return Replanned::Undecided };
    let start = Plan { ingots: part.ingots[1..].iter().map(|planned| part.renumbered(&planned.ingot)).collect() };
    let asked = Request { budget, start: Some(start), ..Request::default() };
    let until_filled = UntilFilled { clock, is_filled: Cell::new(false) };
    let listener = &mut |so_far: &Outcome| until_filled.is_filled.set(so_far.shortfalls.is_empty());
    match solve(&smaller, &asked, &until_filled, listener) {
        Ok(found) if found.shortfalls.is_empty() => {
            Replanned::Moves(part.moves_to(&keep_most(&smaller, &asked, found, clock).plan))
        }
        Ok(found) if found.orders_impossible && part.is_whole => Replanned::Impossible,
        _ => Replanned::Undecided,
    }
}

struct UntilFilled<'a> {
    clock: &'a dyn Clock,
    is_filled: Cell<bool>,
}

impl Clock for UntilFilled<'_> {
    fn seconds(&self) -> f64 {
        self.clock.seconds()
    }

    fn interrupted(&self) -> bool {
        self.is_filled.get() || self.clock.interrupted()
    }
}

struct Part<'a> {
    whole: &'a Problem,
    /// The one to mend comes first.
    ingots: Vec<&'a PlannedIngot>,
    /// Its pigs and lots in stock order, each with its pieces.
    stock: Vec<(PigIndex, u32)>,
    /// Every other ingot of the plan.
    rest: Plan,
    is_whole: bool,
}

impl<'a> Part<'a> {
    fn new(whole: &'a Problem, request: &'a MendRequest) -> Self {
        let (mut others, mut idle) = (request.others.iter().collect::<Vec<_>>(), request.idle.clone());
        let (random, is_whole) = (&mut Random::new(0), others.len() <= MOST_INGOTS && idle.len() <= MOST_IDLE);
        random.shuffle(&mut others);
        random.shuffle(&mut idle);
        let left_out = others.split_off(others.len().min(MOST_INGOTS)).into_iter().map(|other| &other.ingot);
        let rest = Plan { ingots: left_out.chain(&request.fixed).cloned().collect() };
        let ingots: Vec<&PlannedIngot> = [&request.target].into_iter().chain(others).collect();
        let left = rest.pieces_left(whole.inventory());
        let planned = ingots.iter().flat_map(|planned| &planned.ingot.charge.pigs);
        let stock: BTreeMap<_, _> =
            idle.iter().take(MOST_IDLE).chain(planned).map(|&pig| (pig, left[pig.get()])).collect();
        Self { whole, ingots, stock: stock.into_iter().collect(), rest, is_whole }
    }

    /// It orders just the part's ingots.
    fn problem(&self) -> Option<Problem> {
        let (whole, stock) = (self.whole, self.whole.inventory());
        let row = |&(index, pieces): &(PigIndex, u32)| match stock.pig(index).pieces {
            Some(_) => Arc::new(Pig { pieces: Some(pieces), ..stock.pig(index).clone() }),
            None => stock.pigs[index.get()].clone(),
        };
        let stock = Inventory { pigs: self.stock.iter().map(row).collect(), ..Inventory::clone(stock) };
        let mut materials = Materials::clone(whole.materials());
        for dose in self.rest.doses() {
            if let Some(left) = &mut materials.list[dose.material.get()].stock {
                *left = (left.exact() - dose.weight.exact()).max(Exact::ZERO).to_decimal().ok()?;
            }
        }
        let alloy = |index: AlloyIndex| {
            let made = self.ingots.iter().filter(|planned| planned.ingot.alloy == index).count() as u32;
            Alloy { value: Decimal::ONE, ingots_min: made, ingots_max: Some(made), ..whole.alloy(index).clone() }
        };
        let alloys = whole.alloy_indices().map(alloy).collect();
        Problem::with_materials(Arc::new(stock), Arc::new(materials), alloys).ok()?.with_margin(whole.margin()).ok()
    }

    fn renumbered(&self, Ingot { alloy, charge }: &Ingot) -> Ingot {
        let place = |pig: &PigIndex| PigIndex::new(self.stock.partition_point(|(other, _)| other < pig));
        Ingot { alloy: *alloy, charge: Charge { pigs: charge.pigs.iter().map(place).collect(), ..charge.clone() } }
    }

    /// Each old ingot becomes the new one of its alloy that shares the most with it, the greatest overlaps first.
    fn moves_to(&self, plan: &Plan) -> Vec<Move> {
        let real = |ingot: &Ingot| ingot.charge.pigs.iter().map(|pig| self.stock[pig.get()].0).collect::<Vec<_>>();
        let new: Vec<Vec<PigIndex>> = plan.ingots.iter().map(real).collect();
        let mut pairs = Vec::new();
        for (old, planned) in self.ingots.iter().enumerate() {
            let alike = (0..new.len()).filter(|&place| plan.ingots[place].alloy == planned.ingot.alloy);
            let pigs = &planned.ingot.charge.pigs;
            pairs.extend(alike.map(|place| (pigs.len() - beyond(pigs, &new[place]).len(), old, place)));
        }
        pairs.sort_by_key(|&(shared, ..)| std::cmp::Reverse(shared));
        let (mut is_matched, mut is_taken) = (vec![false; self.ingots.len()], vec![false; new.len()]);
        let (mut leaving, mut arriving) = (Vec::new(), Vec::new());
        for (_, old, place) in pairs {
            if !is_matched[old] && !is_taken[place] {
                (is_matched[old], is_taken[place]) = (true, true);
                let (number, pigs) = (self.ingots[old].number, &self.ingots[old].ingot.charge.pigs);
                leaving.extend(beyond(pigs, &new[place]).into_iter().map(|pig| (pig, number)));
                arriving.extend(beyond(&new[place], pigs).into_iter().map(|pig| (pig, number)));
            }
        }
        let mut moves = Vec::new();
        for (pig, to) in arriving {
            let from = leaving.iter().position(|(left, _)| *left == pig).map(|place| leaving.swap_remove(place).1);
            moves.push(Move { pig, from, to: Some(to) });
        }
        moves.extend(leaving.into_iter().map(|(pig, from)| Move { pig, from: Some(from), to: None }));
        moves.sort_by_key(|step| (step.to.is_none(), step.to, step.pig, step.from));
        moves
    }
}

/// The pieces of `pigs` that `others` does not have as well.
pub fn beyond(pigs: &[PigIndex], others: &[PigIndex]) -> Vec<PigIndex> {
    let mut unmatched = BTreeMap::new();
    others.iter().for_each(|pig| *unmatched.entry(pig).or_insert(0_u32) += 1);
    let mut is_matched = |pig| unmatched.get_mut(pig).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    pigs.iter().filter(|pig| !is_matched(*pig)).copied().collect()
}
