//! The plan in hand, and whether each of its ingots is still good.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{EditError, Workbench};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Alloy, AlloyIndex, Ingot, LimitRef, PigIndex, Plan, Side},
    solve::{Outcome, Request, Shortfall},
    verify::{self, Breach},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorkingPlan {
    pub ingots: Vec<PlannedIngot>,
    /// Dropped at the first change to the figures or the ingots, so that no proof outlives what it was made for.
    pub solved: Option<Arc<Solved>>,
    /// The stock or the alloys have changed since the plan was made.
    pub stale: bool,
    /// Already counted in the waits of its idle pigs.
    pub counted: bool,
}

/// A method's result, and the request to which its proofs apply. Its ingots are the plan's, in the same order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solved {
    pub request: Request,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlannedIngot {
    /// It is on the ticket and in the history, so it stays when other ingots go, and a melted one's is not used again.
    pub number: u32,
    pub ingot: Ingot,
    pub pinned: bool,
    pub fault: Option<Fault>,
}

/// Why an ingot is broken: not to be printed, exported as a charge or melted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fault {
    Breach(Breach),
    /// The stock and the alloys do not go together.
    Unchecked,
    Held(PigIndex),
    /// Its alloy's `ingots max` is met without it.
    OverOrder,
}

impl PlannedIngot {
    pub fn is_sound(&self) -> bool {
        self.fault.is_none()
    }

    fn keeps_limits(&self) -> bool {
        !matches!(self.fault, Some(Fault::Breach(_) | Fault::Unchecked))
    }
}

impl Workbench {
    /// A plan has been made, though it may have no ingot.
    pub fn has_plan(&self) -> bool {
        self.work.plan.is_some()
    }

    /// Sound and broken alike.
    pub fn ingots(&self) -> &[PlannedIngot] {
        self.work.plan.as_ref().map_or(&[], |plan| &plan.ingots)
    }

    pub fn ingot(&self, number: u32) -> Option<&PlannedIngot> {
        self.ingots().iter().find(|planned| planned.number == number)
    }

    /// The ingots that may go to the floor.
    pub fn charges(&self) -> impl Iterator<Item = &PlannedIngot> {
        self.ingots().iter().filter(|planned| planned.is_sound())
    }

    /// The charges, as a plan that passes `verify`.
    pub fn sound_plan(&self) -> Plan {
        Plan { ingots: self.charges().map(|planned| planned.ingot.clone()).collect() }
    }

    pub fn solved(&self) -> Option<&Arc<Solved>> {
        self.work.plan.as_ref()?.solved.as_ref()
    }

    pub fn is_stale(&self) -> bool {
        self.work.plan.as_ref().is_some_and(|plan| plan.stale)
    }

    /// For each pig, the number of its ingot.
    pub fn placements(&self) -> Vec<Option<u32>> {
        let mut numbers = vec![None; self.inventory().pigs.len()];
        for planned in self.ingots() {
            planned.ingot.charge.pigs.iter().for_each(|pig| numbers[pig.get()] = Some(planned.number));
        }
        numbers
    }

    /// The pigs that are in no ingot, held ones included.
    pub fn idle(&self) -> Vec<PigIndex> {
        let placements = self.placements();
        self.inventory().indices().filter(|pig| placements[pig.get()].is_none()).collect()
    }

    /// The orders that the charges do not fill.
    pub fn shortfalls(&self) -> Vec<Shortfall> {
        let mut made = vec![0; self.alloys().len()];
        self.charges().for_each(|planned| made[planned.ingot.alloy.get()] += 1);
        let orders = self.alloys().iter().zip(made).enumerate();
        orders
            .map(|(place, (alloy, made))| Shortfall { alloy: AlloyIndex::new(place), made, ordered: alloy.ingots_min })
            .filter(|order| order.made < order.ordered)
            .collect()
    }

    /// A clause such as "it is too light". None for a sound ingot.
    pub fn describe_fault(&self, planned: &PlannedIngot) -> Option<String> {
        let (stock, alloy) = (self.inventory(), self.alloys().get(planned.ingot.alloy.get())?);
        Some(match planned.fault.as_ref()? {
            Fault::Breach(Breach::Limit(limit)) => match limit {
                LimitRef::Weight(Side::Min) => "it is too light".into(),
                LimitRef::Weight(Side::Max) => "it is too heavy".into(),
                LimitRef::Pigs(Side::Min) => "it has too few pigs".into(),
                LimitRef::Pigs(Side::Max) => "it has too many pigs".into(),
                LimitRef::Share(_, Side::Min) | LimitRef::ChargeShare(_, Side::Min) => {
                    format!("{} is below its minimum", alloy.subject(*limit))
                }
                LimitRef::Share(_, Side::Max) | LimitRef::ChargeShare(_, Side::Max) => {
                    format!("{} is above its maximum", alloy.subject(*limit))
                }
            },
            Fault::Breach(Breach::MissingReading { pig, column }) => {
                format!("pig {} has no reading for {}", stock.pig(*pig).id, stock.constituents[*column].name)
            }
            Fault::Breach(Breach::Steps(_)) => "an addition is no whole number of steps".into(),
            Fault::Unchecked => "it cannot be checked until the stock and the alloys agree".into(),
            Fault::Held(pig) => format!("pig {} is on hold", stock.pig(*pig).id),
            Fault::OverOrder => format!("the order for {} allows no more ingots", alloy.name),
        })
    }

    pub(super) fn plan_mut(&mut self) -> Option<&mut WorkingPlan> {
        self.work.plan.as_mut().map(Arc::make_mut)
    }

    /// An ingot that may go to the floor.
    pub(super) fn charge(&self, number: u32) -> Result<&PlannedIngot, EditError> {
        let planned = self.ingot(number).ok_or(EditError::Gone)?;
        self.describe_fault(planned).map_or(Ok(planned), |cause| Err(EditError::Broken { ingot: number, cause }))
    }

    /// Checks the chosen ingots against their limits. Exact arithmetic is too slow to check all at every edit.
    pub(super) fn recheck(&mut self, chosen: impl Fn(&PlannedIngot) -> bool) {
        let problem = self.problem().ok().cloned();
        for planned in self.plan_mut().into_iter().flat_map(|plan| &mut plan.ingots) {
            let Ingot { alloy, charge } = &planned.ingot;
            match &problem {
                None => planned.fault = Some(Fault::Unchecked),
                Some(problem) if planned.fault == Some(Fault::Unchecked) || chosen(planned) => {
                    planned.fault = verify::breaches(problem, *alloy, charge).next().map(Fault::Breach);
                }
                Some(_) => {}
            }
        }
    }

    /// An ingot that kept the `old` limits need only be checked against those that differ.
    pub(super) fn recheck_alloy(&mut self, index: AlloyIndex, old: &Alloy) {
        let Ok(problem) = self.problem().cloned() else { return self.recheck(|_| true) };
        let (alloy, compiled) = (problem.alloy(index), CompiledAlloy::new(&problem, index));
        let kept = |limit: LimitRef| match limit {
            LimitRef::Share(place, _) => {
                old.limits.contains(&alloy.limits[place]) && old.allowances == alloy.allowances
            }
            LimitRef::ChargeShare(place, _) => old.charge_shares.contains(&alloy.charge_shares[place]),
            _ => old.figure(limit) == alloy.figure(limit),
        };
        let changed: Vec<_> = compiled.rows.iter().filter(|row| !kept(row.limit)).collect();
        self.recheck(|planned| {
            let holds = |row: &&_| compiled.total(row, &planned.ingot.charge).is_some_and(|total| !total.is_negative());
            planned.ingot.alloy == index && !(planned.keeps_limits() && changed.iter().all(holds))
        });
    }

    /// Ends every edit: marks the ingots that keep their limits, but hold a held pig or overrun an order.
    pub(super) fn settle(&mut self) {
        let standings = self.work.standings.clone();
        let mut room: Vec<u32> = self.alloys().iter().map(|alloy| alloy.ingots_max.unwrap_or(u32::MAX)).collect();
        let mut faults = Vec::new();
        for pinned in [true, false] {
            let ingots = self.ingots().iter().enumerate();
            for (place, planned) in ingots.filter(|(_, planned)| planned.pinned == pinned && planned.keeps_limits()) {
                let room = &mut room[planned.ingot.alloy.get()];
                let held = planned.ingot.charge.pigs.iter().find(|pig| standings[pig.get()].held);
                let fault = held.map(|&pig| Fault::Held(pig)).or((*room == 0).then_some(Fault::OverOrder));
                *room -= u32::from(fault.is_none());
                if fault != planned.fault {
                    faults.push((place, fault));
                }
            }
        }
        for (place, fault) in faults {
            if let Some(plan) = self.plan_mut() {
                plan.ingots[place].fault = fault;
            }
        }
    }

    /// Follows pigs to their new places in the stock. An ingot that has lost them all goes too.
    pub(super) fn follow_pigs(&mut self, places: &[Option<PigIndex>]) {
        let Some(plan) = self.plan_mut() else { return };
        for planned in &mut plan.ingots {
            let kept: Vec<PigIndex> = planned.ingot.charge.pigs.iter().filter_map(|pig| places[pig.get()]).collect();
            if kept.len() < planned.ingot.charge.pigs.len() || !planned.keeps_limits() {
                planned.fault = Some(Fault::Unchecked);
            }
            planned.ingot.charge.pigs = kept;
        }
        plan.ingots.retain(|planned| !planned.ingot.charge.pigs.is_empty());
        self.recheck(|_| false);
    }

    /// Follows alloys to their new places. The ingots of one that has gone go too.
    pub(super) fn follow_alloys(&mut self, places: &[Option<AlloyIndex>]) {
        if let Some(plan) = self.plan_mut() {
            let follow = |alloy: &mut AlloyIndex| places[alloy.get()].map(|place| *alloy = place).is_some();
            plan.ingots.retain_mut(|planned| follow(&mut planned.ingot.alloy));
        }
    }
}
