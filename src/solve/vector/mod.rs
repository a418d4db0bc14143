//! Vector analysis: walks pig by pig toward the middle of the alloy's box, and casts each blend that lands inside.

mod centroid;
mod walk;

use serde::{Deserialize, Serialize};

use self::centroid::Centroid;
pub use self::walk::Step;
use super::{
    Aim, Context, Finding, Instance, Meter, Trace,
    one_by_one::{MOST_RECORDS, PartialPlan, Sampler, fresh_start},
};
use crate::{
    model::{AlloyIndex, PigIndex},
    random::Random,
};

const SAMPLE_SIZE: usize = 600;
const WALKS_IN_A_TURN: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The aim point of each alloy, on the axes that have one.
    pub aims: Vec<Aim>,
    /// The walks that made the plan's first ingots, in the same order.
    pub walks: Vec<Walk>,
}

/// From the empty blend into the box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Walk {
    pub alloy: AlloyIndex,
    pub steps: Vec<Step>,
}

impl Walk {
    /// The blend after so many steps.
    pub fn blend_after(&self, steps: usize) -> Vec<PigIndex> {
        let taken = &self.steps[..steps.min(self.steps.len())];
        let picked = taken.iter().filter_map(|step| if let Step::Pick(pig) = step { Some(*pig) } else { None });
        // Pigs are dropped in the order of their picking.
        picked.skip(taken.iter().filter(|step| matches!(step, Step::Drop(_))).count()).collect()
    }

    pub fn blend(&self) -> Vec<PigIndex> {
        self.blend_after(self.steps.len())
    }
}

pub fn plan(instance: &Instance, context: &mut Context) -> Finding {
    let (mut partial, mut walker, mut walks) = (PartialPlan::new(instance), Walker::new(instance), Vec::new());
    while let Some(alloy) = partial.next_alloy().filter(|_| !context.meter.is_spent()) {
        match walker.walk(alloy, &partial, &mut context.meter) {
            Some(walk) => {
                partial.cast(alloy, walk.blend());
                if walks.len() < MOST_RECORDS {
                    walks.push(walk);
                }
            }
            None if walker.is_exhausted(alloy, &partial) => partial.close(alloy),
            None => partial.rest(alloy),
        }
        context.report(instance, || partial.finding());
    }
    let aims = walker.alloys.into_iter().flatten().flat_map(|(centroid, _)| centroid.aims).collect();
    Finding { trace: Trace::Vector(Record { aims, walks }), ..partial.finding() }
}

/// Finds one blend after another. Lawler–Bell takes its first blends from it.
pub(super) struct Walker<'a> {
    instance: &'a Instance,
    random: Random,
    /// Filled in at an alloy's first turn.
    alloys: Vec<Option<(Centroid, Sampler)>>,
}

impl<'a> Walker<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, random: Random::new(instance.seed), alloys: instance.sheets.iter().map(|_| None).collect() }
    }

    pub fn walk(&mut self, alloy: AlloyIndex, partial: &PartialPlan, meter: &mut Meter) -> Option<Walk> {
        let sheet = &self.instance.sheets[alloy.get()];
        let (centroid, sampler) = self.alloys[alloy.get()].get_or_insert_with(|| {
            let centroid = Centroid::new(sheet, &self.instance.aims);
            let sampler = Sampler::new(sheet, centroid.rows(), SAMPLE_SIZE);
            (centroid, sampler)
        });
        let is_retry = sampler.has_missed();
        let sample = sampler.sample(sheet, partial, &mut self.random, meter);
        let steps = (0..WALKS_IN_A_TURN).find_map(|attempt| {
            let start = if is_retry || attempt > 0 { fresh_start(sheet, sample, &mut self.random) } else { Vec::new() };
            walk::into_box(sheet, centroid, sample, start, meter)
        });
        sampler.note(steps.is_some());
        Some(Walk { alloy, steps: steps? })
    }

    /// The pigs that the alloy's last walk chose from, in stock order.
    pub fn sample(&self, alloy: AlloyIndex) -> &[PigIndex] {
        self.alloys[alloy.get()].as_ref().map_or(&[], |(_, sampler)| sampler.last_sample())
    }

    fn is_exhausted(&self, alloy: AlloyIndex, partial: &PartialPlan) -> bool {
        self.alloys[alloy.get()].as_ref().is_some_and(|(_, sampler)| sampler.is_exhausted(partial.needs(alloy)))
    }
}
