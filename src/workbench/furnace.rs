//! The heats in the furnace: each is sampled and corrected until it is poured.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Correction, Date, EditError, Entry, Melt, Sample, Workbench, adopt::in_order, melt, typed::refusal};
use crate::{
    bedsheet::CompiledAlloy,
    model::{AlloyIndex, Bath, Decimal, Exact, Ingot, Inventory, Plan, Problem},
    solve::{Budget, Margin, trim::TrimRequest},
};

/// A melter is waiting.
const SECONDS_FOR_A_TRIM: f64 = 3.0;
/// For each unit of weight, of pigs that have no costs: next to nothing, but still a reason to take no more than needed.
const NOMINAL_PRICE: Decimal = Decimal::constant(1, -4);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TrimOptions {
    pub reach: Reach,
    /// In per cent of each limit's span.
    pub margin: Decimal,
    /// In place of the alloy's weight window.
    pub weight: Option<[Decimal; 2]>,
}

/// What a trim may take. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// As much of them as the plan leaves.
    Materials,
    IdlePigs,
    UnpinnedIngots,
}

/// It begins with its first sample.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Heat {
    /// That of its planned ingot, or a new one for a bath that was not planned.
    pub number: u32,
    /// What it is to be poured as.
    pub alloy: String,
    /// The record of its planned charge, made at the first sample, so that no later stock list or edit can alter it.
    pub charge: Option<Arc<Melt>>,
    pub log: Vec<Entry>,
}

impl Heat {
    /// What is in the furnace now, as far as is known.
    pub fn metal(&self) -> Option<&Sample> {
        self.log.last().map(|entry| entry.metal().1)
    }

    pub fn samples(&self) -> usize {
        self.log.iter().filter(|entry| entry.correction().is_none()).count()
    }
}

impl Workbench {
    pub fn heats(&self) -> &[Heat] {
        &self.work.heats
    }

    pub fn heat(&self, number: u32) -> Option<&Heat> {
        self.heats().iter().find(|heat| heat.number == number)
    }

    /// A heat's alloy; or its ingot's, before the first sample or if that name has gone.
    pub fn alloy_of(&self, number: u32) -> Option<AlloyIndex> {
        let named = self.heat(number).and_then(|heat| self.alloy_named(&heat.alloy));
        named.or_else(|| Some(self.ingot(number)?.ingot.alloy))
    }

    /// The metal that an ingot should give.
    pub fn expected(&self, ingot: &Ingot) -> Result<Sample, EditError> {
        melt::expected(&CompiledAlloy::new(self.sound_problem()?, ingot.alloy), &ingot.charge)
    }

    pub fn bath(&self, metal: &Sample) -> Bath {
        metal.bath(self.weight_unit())
    }

    /// They keep the plan's margin, where that is a fixed one.
    pub fn trim_options(&self) -> TrimOptions {
        let margin = if let Margin::Percent(margin) = self.settings().margin { margin } else { Decimal::ZERO };
        TrimOptions { reach: Reach::IdlePigs, margin, weight: None }
    }

    /// What to hand to `trim`.
    pub fn trim_job(
        &self,
        alloy: AlloyIndex,
        metal: &Sample,
        options: &TrimOptions,
    ) -> Result<(Problem, TrimRequest), EditError> {
        let mut taken = Plan::default();
        for planned in self.ingots() {
            let mut ingot = planned.ingot.clone();
            if options.reach == Reach::UnpinnedIngots && !planned.pinned {
                ingot.charge.pigs.clear();
            }
            taken.ingots.push(ingot);
        }
        let request = TrimRequest {
            weight: options.weight,
            margin: Some(options.margin),
            taken,
            held: if options.reach == Reach::Materials { self.inventory().indices().collect() } else { self.held() },
            budget: Budget::Seconds(SECONDS_FOR_A_TRIM),
            ..TrimRequest::new(alloy, self.bath(metal))
        };
        Ok((with_costs(self.sound_problem()?)?, request))
    }

    /// The first sample of a planned ingot pins it, since its pigs are in the furnace.
    pub(super) fn sample(
        &mut self,
        number: Option<u32>,
        alloy: AlloyIndex,
        sample: Sample,
        today: Date,
    ) -> Result<(), EditError> {
        let alloy = self.alloys().get(alloy.get()).ok_or(EditError::Gone)?.name.clone();
        if !sample.weight.is_positive() {
            return Err(refusal("The bath needs a weight above zero."));
        }
        let number = match number {
            Some(number) if self.heat(number).is_some() => number,
            Some(number) => self.charge(number).map(drop).and_then(|()| self.pin(&[number], true)).map(|()| number)?,
            None => self.next_number(),
        };
        if self.heat(number).is_none() {
            let charge = self.ingot(number).map(|planned| self.charged(planned)).transpose()?;
            let charge = charge.map(|charge| Arc::new(Melt { date: today, ..charge }));
            Arc::make_mut(&mut self.work.heats).push(Heat { number, alloy: String::new(), charge, log: Vec::new() });
        }
        let heat = self.heat_mut(number)?;
        heat.alloy = alloy;
        heat.log.push(Entry::Sample(sample));
        Ok(())
    }

    /// `trimmed` has the part of the bath that was kept as its heel. What it adds leaves the stock at once.
    pub(super) fn correct(&mut self, number: u32, trimmed: Ingot) -> Result<(), EditError> {
        let (trimmed, stale) = (in_order(trimmed), self.is_stale());
        let problem = self.sound_problem()?.clone();
        let charge = &trimmed.charge;
        if trimmed.alloy.get() >= problem.alloys().len()
            || charge.counts().any(|(pig, count)| self.pig(pig).map_or(true, |pig| pig.count() < count))
            || charge.doses.iter().any(|dose| dose.material.get() >= problem.materials().list.len())
        {
            return Err(EditError::Gone);
        }
        let before = self.heat(number).and_then(Heat::metal).ok_or(EditError::Gone)?.weight;
        let kept = charge.heel.as_ref().map_or(Exact::ZERO, |heel| heel.weight.exact());
        let correction = Correction {
            pour_off: melt::figure(&(before.exact() - kept).max(Exact::ZERO))?,
            pigs: melt::unlabelled_pigs(problem.inventory(), charge),
            additions: melt::additions(problem.materials(), charge),
            expected: self.expected(&trimmed)?,
        };
        self.heat_mut(number)?.log.push(Entry::Correction(correction));
        self.set_aside(&trimmed)?;
        self.take_from_stock(charge)?;
        self.plan_mut().into_iter().for_each(|plan| plan.stale = stale);
        Ok(())
    }

    pub(super) fn regrade(&mut self, number: u32, alloy: AlloyIndex) -> Result<(), EditError> {
        let name = self.alloys().get(alloy.get()).ok_or(EditError::Gone)?.name.clone();
        self.heat_mut(number)?.alloy = name;
        Ok(())
    }

    /// What has been added cannot come back to stock, so a heat with a correction must be recorded.
    pub(super) fn discard_heat(&mut self, number: u32) -> Result<(), EditError> {
        if self.heat_mut(number)?.log.iter().any(|entry| entry.correction().is_some()) {
            return Err(EditError::Corrected(number));
        }
        Arc::make_mut(&mut self.work.heats).retain(|heat| heat.number != number);
        Ok(())
    }

    fn heat_mut(&mut self, number: u32) -> Result<&mut Heat, EditError> {
        Arc::make_mut(&mut self.work.heats).iter_mut().find(|heat| heat.number == number).ok_or(EditError::Gone)
    }
}

/// A trim needs costs, and a plant that keeps none must still be able to correct a bath.
fn with_costs(problem: &Problem) -> Result<Problem, EditError> {
    if problem.inventory().pigs.iter().any(|pig| pig.cost.is_some()) {
        return Ok(problem.clone());
    }
    let mut stock = Inventory::clone(problem.inventory());
    stock.pigs.iter_mut().map(Arc::make_mut).for_each(|pig| pig.cost = pig.weight.times(NOMINAL_PRICE).ok());
    problem.changed(Arc::new(stock), problem.alloys().to_vec()).map_err(|faults| EditError::Problem(faults[0].clone()))
}
