//! The heats in the furnace: each is sampled and corrected until it is poured.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Correction, EditError, Entry, Sample, Workbench, adopt::in_order, melt, typed::refusal};
use crate::{
    bedsheet::CompiledAlloy,
    model::{AlloyIndex, Bath, Exact, Ingot},
};

/// It begins with its first sample.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Heat {
    /// That of its planned ingot, or a new one for a bath that was not planned.
    pub number: u32,
    /// What it is to be poured as.
    pub alloy: String,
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
        metal.bath(self.problem().map_or(self.inventory(), |problem| problem.inventory()).weight_unit)
    }

    /// The first sample of a planned ingot pins it, since its pigs are in the furnace.
    pub(super) fn sample(&mut self, number: Option<u32>, alloy: AlloyIndex, sample: Sample) -> Result<(), EditError> {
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
            Arc::make_mut(&mut self.work.heats).push(Heat { number, alloy: String::new(), log: Vec::new() });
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
