//! Plans that the user keeps, to set beside the plan in hand.

use std::{collections::BTreeMap, iter::repeat_n, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Date, EditError, Summary, Workbench, typed::refusal};
use crate::model::{Charge, Decimal, Dose, Ingot, PigIndex, Plan};

/// As many as fit side by side on a laptop.
const MOST_KEPT: usize = 5;

/// All goes by name, so that it outlasts any change to the tables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptPlan {
    pub name: String,
    pub date: Date,
    /// As it was on that day.
    pub summary: Summary,
    pub ingots: Vec<KeptIngot>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct KeptIngot {
    pub alloy: String,
    /// Each id with its pieces.
    pub pigs: Vec<(String, u32)>,
    pub doses: Vec<(String, Decimal)>,
}

impl Workbench {
    pub fn kept_plans(&self) -> &[KeptPlan] {
        &self.work.kept_plans
    }

    /// The sound ingots as they would be kept, in order. One on a heel belongs to its furnace, and is left out.
    pub fn ingots_by_name(&self) -> Vec<KeptIngot> {
        let by_name = |Ingot { alloy, charge }: &Ingot| {
            let material = |dose: &Dose| (self.materials().material(dose.material).name.clone(), dose.weight);
            let mut pigs: Vec<_> =
                charge.counts().map(|(pig, pieces)| (self.inventory().pig(pig).id.clone(), pieces)).collect();
            let mut doses: Vec<_> = charge.doses.iter().map(material).collect();
            pigs.sort();
            doses.sort();
            KeptIngot { alloy: self.alloys()[alloy.get()].name.clone(), pigs, doses }
        };
        let ingots = self.charges().map(|planned| &planned.ingot).filter(|ingot| ingot.charge.heel.is_none());
        let mut ingots: Vec<KeptIngot> = ingots.map(by_name).collect();
        ingots.sort();
        ingots
    }

    /// A kept plan in today's tables, for [`Edit::Replace`](super::Edit::Replace) to check and take.
    pub fn revive(&self, kept: &KeptPlan) -> Result<Plan, EditError> {
        let stock = self.inventory();
        let places: BTreeMap<&str, PigIndex> = stock.indices().map(|pig| (stock.pig(pig).id.as_str(), pig)).collect();
        let gone = |what: &str, name: &str| EditError::Rejected(format!("{what} {name} is no longer there"));
        let mut left: Vec<u32> = stock.pigs.iter().map(|pig| pig.count()).collect();
        let mut plan = Plan::default();
        for ingot in &kept.ingots {
            let mut charge = Charge::default();
            for (id, pieces) in &ingot.pigs {
                let pig = *places.get(id.as_str()).ok_or_else(|| gone("pig", id))?;
                left[pig.get()] = left[pig.get()].checked_sub(*pieces).ok_or_else(|| gone("part of lot", id))?;
                charge.pigs.extend(repeat_n(pig, *pieces as usize));
            }
            for (name, weight) in &ingot.doses {
                let material = self.materials().named(name).ok_or_else(|| gone("material", name))?;
                charge.doses.push(Dose { material, weight: *weight });
            }
            charge.pigs.sort();
            charge.doses.sort();
            let alloy = self.alloy_named(&ingot.alloy).ok_or_else(|| gone("alloy", &ingot.alloy))?;
            plan.ingots.push(Ingot { alloy, charge });
        }
        Ok(plan)
    }

    /// An empty name becomes the first free letter.
    pub(super) fn keep_plan(&mut self, name: &str, today: Date) -> Result<(), EditError> {
        let summary = self.summary().ok_or_else(|| refusal("There is no plan to keep."))?;
        if self.kept_plans().len() >= MOST_KEPT {
            return Err(refusal(format!("{MOST_KEPT} plans are kept already. Forget one first.")));
        }
        let is_free = |name: &String| self.kept_plans().iter().all(|kept| kept.name != *name);
        let name = match name.trim() {
            "" => ('A'..='Z').map(|letter| format!("Plan {letter}")).find(is_free),
            name => Some(name.to_owned()).filter(is_free),
        };
        let name = name.ok_or_else(|| refusal("A kept plan has that name already."))?;
        let kept = KeptPlan { name, date: today, summary, ingots: self.ingots_by_name() };
        Arc::make_mut(&mut self.work.kept_plans).push(kept);
        Ok(())
    }

    pub(super) fn forget_plan(&mut self, name: &str) {
        Arc::make_mut(&mut self.work.kept_plans).retain(|kept| kept.name != name);
    }
}
