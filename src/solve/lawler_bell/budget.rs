//! Shares one budget among the searches, so that a hard proof does not starve the ingots after it.

use crate::{
    bedsheet::Bedsheet,
    model::{AlloyIndex, MOST_PIGS},
    solve::{Instance, Meter, one_by_one::PartialPlan},
};

/// Below this much work for each entry of the bedsheet, a search would hardly get started.
const LEAST_TICKS_FOR_AN_ENTRY: f64 = 40.0;
/// The part of the budget that hard searches may draw on beyond their even share, first come first served. Without it,
/// a stock that turns out to hold few ingots would end with proofs cut short and most of its time unspent.
const SPARE: f64 = 0.3;
/// The first search gets this much, and the next few a little, however many ingots seem to be waiting.
const HEAD_START: f64 = 0.05;
/// Keeps a slow start, as in a browser, from making every search look too dear.
const WARM_UP_TICKS: u64 = 2_000_000;
/// A search lists every piece, so many large lots are searched a sample at a time, in bounded memory.
const MOST_PIECES_SEARCHED: usize = 2 * MOST_PIGS;

/// The pigs that a share is enough to search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Stock,
    /// Those that the first blend was chosen from.
    Sample,
    FirstBlend,
}

pub struct Share {
    /// The share of the whole budget at which the search must stop.
    pub until: f64,
    pub reach: Reach,
    /// Where it would stop without drawing on the spare.
    even_until: f64,
}

pub struct BudgetSplit {
    used_before: f64,
    stock: usize,
    spare: f64,
    first_blends: u64,
    first_blend_ticks: u64,
    /// For each alloy, the multiple of the usual share that it gets. It grows while its searches find nothing.
    patience: Vec<f64>,
}

impl BudgetSplit {
    pub fn new(instance: &Instance, meter: &mut Meter) -> Self {
        // Brings `used` up to date, so that the set-up is not taken for the cost of the first ticks.
        meter.spend(0);
        let (stock, patience) = (instance.pigs.len(), vec![1.0; instance.sheets.len()]);
        Self { used_before: meter.used(), stock, spare: SPARE, first_blends: 0, first_blend_ticks: 0, patience }
    }

    /// Learns what a first blend costs, because every ingot to come needs at least that.
    pub fn first_blend<T>(&mut self, meter: &mut Meter, find: impl FnOnce(&mut Meter) -> Option<T>) -> Option<T> {
        let before = meter.ticks();
        let found = find(meter);
        self.first_blends += u64::from(found.is_some());
        self.first_blend_ticks += meter.ticks() - before;
        found
    }

    /// Twice an even share: the stock shrinks, so later searches are easier, and most end before their share does.
    pub fn share(&self, sheet: &Bedsheet, sample: usize, partial: &PartialPlan, meter: &Meter) -> Share {
        let per_tick = (meter.used() - self.used_before) / (meter.ticks() + WARM_UP_TICKS) as f64;
        let (left, to_come) = (1.0 - meter.used(), partial.ingots_to_come());
        let first_blend = self.first_blend_ticks as f64 / self.first_blends.max(1) as f64;
        let reserve = (3.0 * first_blend * per_tick * (to_come - 1.0)).min(0.99 * left);
        let part = (2.0 * self.patience[sheet.alloy.get()] / (to_come + 1.0)).min(1.0);
        let even = (left - reserve) * part;
        let turn = (partial.ingots() + 1) as f64;
        let share = even.max(self.spare.min(left - reserve) / 3.0).max(HEAD_START * left / (turn * turn));
        let covers =
            |pigs: usize| share >= LEAST_TICKS_FOR_AN_ENTRY * (pigs * (sheet.rows.len() + 1)) as f64 * per_tick;
        let pieces = if partial.has_lots() {
            sheet.pigs.iter().fold(0, |sum: usize, &pig| sum.saturating_add(partial.usable(sheet, pig)))
        } else {
            sheet.pigs.len().min(self.stock - partial.pigs_used())
        };
        let reach = match () {
            () if pieces <= MOST_PIECES_SEARCHED && (part >= 1.0 || covers(pieces)) => Reach::Stock,
            () if covers(sample) => Reach::Sample,
            () => Reach::FirstBlend,
        };
        Share { until: meter.used() + share, reach, even_until: meter.used() + even }
    }

    pub fn note(&mut self, alloy: AlloyIndex, share: &Share, found: bool, meter: &Meter) {
        self.spare -= (meter.used() - share.even_until).max(0.0);
        let patience = &mut self.patience[alloy.get()];
        *patience = (*patience * if found { 0.5 } else { 4.0 }).clamp(1.0, 1e9);
    }
}
