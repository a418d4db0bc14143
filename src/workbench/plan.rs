//! The plan in hand, and what it leaves in stock.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{EditError, Fault, PlanChange, Workbench};
use crate::{
    model::{AlloyIndex, Exact, Ingot, MaterialIndex, PigIndex, Plan},
    solve::{Margin, Outcome, Request, Shortfall},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorkingPlan {
    pub ingots: Vec<PlannedIngot>,
    /// Dropped at the first change to the figures or the ingots, so that no proof outlives what it was made for.
    pub solved: Option<Arc<Solved>>,
    /// What it changed in the plan before it. It holds for as long as `solved` does.
    pub change: Option<Arc<PlanChange>>,
    /// The one that it was asked to keep.
    pub margin: Margin,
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
    /// It is on the ticket and in the history, so no other ingot ever gets it.
    pub number: u32,
    /// Its pigs and its doses are in order.
    pub ingot: Ingot,
    pub pinned: bool,
    pub fault: Option<Fault>,
}

impl PlannedIngot {
    pub fn is_sound(&self) -> bool {
        self.fault.is_none()
    }

    /// How many pieces of a lot it holds; one or none of a pig.
    pub fn pieces_of(&self, pig: PigIndex) -> u32 {
        let pigs = &self.ingot.charge.pigs;
        (pigs.partition_point(|&other| other <= pig) - pigs.partition_point(|&other| other < pig)) as u32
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

    /// For each pig, the number of its ingot. For a lot, that of one of its ingots.
    pub fn placements(&self) -> Vec<Option<u32>> {
        let mut numbers = vec![None; self.inventory().pigs.len()];
        for planned in self.ingots().iter().rev() {
            planned.ingot.charge.pigs.iter().for_each(|pig| numbers[pig.get()] = Some(planned.number));
        }
        numbers
    }

    /// For each pig or lot, how many of its pieces are in no ingot.
    pub fn idle_pieces(&self) -> Vec<u32> {
        let mut left: Vec<u32> = self.inventory().pigs.iter().map(|pig| pig.count()).collect();
        for pig in self.ingots().iter().flat_map(|planned| &planned.ingot.charge.pigs) {
            left[pig.get()] = left[pig.get()].saturating_sub(1);
        }
        left
    }

    /// The pigs that are in no ingot and the lots that have pieces left, held ones included.
    pub fn idle(&self) -> Vec<PigIndex> {
        let left = self.idle_pieces();
        self.inventory().indices().filter(|pig| left[pig.get()] > 0).collect()
    }

    /// How much of a material the plan's ingots take, sound and broken alike.
    pub fn material_planned(&self, material: MaterialIndex) -> Exact {
        let doses = self.ingots().iter().flat_map(|planned| &planned.ingot.charge.doses);
        doses.filter(|dose| dose.material == material).map(|dose| dose.weight.exact()).sum()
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

    pub(super) fn plan_mut(&mut self) -> Option<&mut WorkingPlan> {
        self.work.plan.as_mut().map(Arc::make_mut)
    }

    /// An ingot that may go to the floor.
    pub(super) fn charge(&self, number: u32) -> Result<&PlannedIngot, EditError> {
        let planned = self.ingot(number).ok_or(EditError::Gone)?;
        self.describe_fault(planned).map_or(Ok(planned), |cause| Err(EditError::Broken { ingot: number, cause }))
    }

    /// Follows pigs to their new places in the stock. An ingot that has lost them all goes too.
    pub(super) fn follow_pigs(&mut self, places: &[Option<PigIndex>]) {
        let Some(plan) = self.plan_mut() else { return };
        plan.ingots.retain_mut(|planned| {
            let pigs = &planned.ingot.charge.pigs;
            let mut kept: Vec<PigIndex> = pigs.iter().filter_map(|pig| places[pig.get()]).collect();
            let stays = pigs.is_empty() || !kept.is_empty();
            if kept.len() < pigs.len() || !planned.keeps_limits() {
                planned.fault = Some(Fault::Unchecked);
            }
            kept.sort();
            planned.ingot.charge.pigs = kept;
            stays
        });
        self.recheck(|_| false);
    }

    /// Follows alloys to their new places. The ingots of one that has gone go too.
    pub(super) fn follow_alloys(&mut self, places: &[Option<AlloyIndex>]) {
        if let Some(plan) = self.plan_mut() {
            let follow = |alloy: &mut AlloyIndex| places[alloy.get()].map(|place| *alloy = place).is_some();
            plan.ingots.retain_mut(|planned| follow(&mut planned.ingot.alloy));
        }
    }

    pub(super) fn drop_empty_ingots(&mut self) {
        self.plan_mut().into_iter().for_each(|plan| plan.ingots.retain(|planned| !planned.ingot.charge.is_empty()));
    }
}
