//! Quick and dirty: fills in the worksheet as a person would, one ingot after another.

mod clerk;

use serde::{Deserialize, Serialize};

use self::clerk::Clerk;
use super::{
    Context, Finding, Instance, Trace,
    one_by_one::{Dealer, MOST_RECORDS, Rota, fresh_start},
};
use crate::{
    bedsheet::worksheet::Worksheet,
    model::{AlloyIndex, PigIndex},
    random::Random,
};

/// Small, because the work of looking for two pigs grows with its square.
const LOT_SIZE: usize = 200;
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
    let (mut rota, mut random, mut workings) = (Rota::new(instance), Random::new(instance.seed), Vec::new());
    let mut dealers: Vec<Option<Dealer>> = instance.sheets.iter().map(|_| None).collect();
    while let Some(alloy) = rota.next_alloy().filter(|_| !context.meter.is_spent()) {
        let (sheet, meter) = (&instance.sheets[alloy.get()], &mut context.meter);
        let dealer = dealers[alloy.get()].get_or_insert_with(|| Dealer::new(sheet, sheet.rows.clone(), LOT_SIZE));
        let is_retry = dealer.has_missed();
        let lot = dealer.lot(sheet, &rota, &mut random, meter);
        let clerk = Clerk::new(sheet, lot, instance.assay, meter);
        let working = (0..STARTS_IN_A_TURN).find_map(|attempt| {
            let start = if is_retry || attempt > 0 { fresh_start(sheet, lot, &mut random) } else { Vec::new() };
            clerk.work_from(start, meter)
        });
        dealer.note(working.is_some());
        match working {
            Some(working) => {
                rota.cast(alloy, working.worksheet.pigs.clone());
                workings.extend((workings.len() < MOST_RECORDS).then_some(working));
            }
            None if dealer.is_exhausted(rota.needs(alloy)) => rota.close(alloy),
            None => rota.rest(alloy),
        }
        context.report(instance, || rota.finding());
    }
    Finding { trace: Trace::QuickDirty(Record { workings }), ..rota.finding() }
}
