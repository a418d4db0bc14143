//! Quick and dirty: fills in the worksheet as a person would, one ingot after another.

mod search;

use serde::{Deserialize, Serialize};

use self::search::WorksheetSearch;
use super::{
    Context, Finding, Instance, Trace,
    one_by_one::{MOST_RECORDS, PartialPlan, Sampler, fresh_start},
};
use crate::{
    bedsheet::worksheet::Worksheet,
    model::{AlloyIndex, PigIndex},
    random::Random,
};

/// Small, because the work of looking for two pigs grows with its square.
const SAMPLE_SIZE: usize = 200;
const STARTS_IN_A_TURN: usize = 4;

/// The worksheets of the plan's first ingots, in the same order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub workings: Vec<Working>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Working {
    pub alloy: AlloyIndex,
    pub worksheet: Worksheet,
    /// Pigs that were tried, and dropped after an overshoot.
    pub dropped: Vec<PigIndex>,
}

pub fn plan(instance: &Instance, context: &mut Context) -> Finding {
    let (mut partial, mut random, mut workings) = (PartialPlan::new(instance), Random::new(instance.seed), Vec::new());
    let mut samplers: Vec<Option<Sampler>> = instance.sheets.iter().map(|_| None).collect();
    while let Some(alloy) = partial.next_alloy().filter(|_| !context.meter.is_spent()) {
        let (sheet, meter) = (&instance.sheets[alloy.get()], &mut context.meter);
        let sampler = samplers[alloy.get()].get_or_insert_with(|| Sampler::new(sheet, sheet.rows.clone(), SAMPLE_SIZE));
        let is_retry = sampler.has_missed();
        let sample = sampler.sample(sheet, &partial, &mut random, meter);
        let search = WorksheetSearch::new(sheet, sample, instance.assay, meter);
        let working = (0..STARTS_IN_A_TURN).find_map(|attempt| {
            let start = if is_retry || attempt > 0 { fresh_start(sheet, sample, &mut random) } else { Vec::new() };
            search.work_from(start, meter)
        });
        sampler.note(working.is_some());
        match working {
            Some(working) => {
                partial.cast(alloy, working.worksheet.pigs.clone());
                workings.extend((workings.len() < MOST_RECORDS).then_some(working));
            }
            None if sampler.is_exhausted(partial.needs(alloy)) => partial.close(alloy),
            None => partial.rest(alloy),
        }
        context.report(instance, || partial.finding());
    }
    Finding { trace: Trace::QuickDirty(Record { workings }), ..partial.finding() }
}
