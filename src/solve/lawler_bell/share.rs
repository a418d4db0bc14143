//! Shares one budget among the searches, so that a hard proof does not starve the ingots after it.

use crate::{
    bedsheet::Bedsheet,
    model::AlloyIndex,
    solve::{Instance, Meter, one_by_one::Rota},
};

/// Below this much work for each entry of the bedsheet, a search of the whole stock would hardly get started.
const LEAST_TICKS_FOR_AN_ENTRY: f64 = 40.0;

pub struct Share {
    /// The share of the whole budget at which the search must stop.
    pub until: f64,
    /// There is enough to search the whole stock, and not only a lot.
    pub covers_stock: bool,
}

pub struct Sharing {
    used_before: f64,
    stock: usize,
    first_blends: u64,
    first_blend_ticks: u64,
    /// For each alloy, the multiple of the usual share that it gets. It grows while its searches find nothing.
    patience: Vec<f64>,
}

impl Sharing {
    pub fn new(instance: &Instance, meter: &Meter) -> Self {
        let (stock, patience) = (instance.pigs.len(), vec![1.0; instance.sheets.len()]);
        Self { used_before: meter.used(), stock, first_blends: 0, first_blend_ticks: 0, patience }
    }

    /// Learns what a first blend costs, because every ingot to come needs at least that.
    pub fn first_blend<T>(&mut self, meter: &mut Meter, find: impl FnOnce(&mut Meter) -> Option<T>) -> Option<T> {
        let before = meter.ticks();
        let found = find(meter)?;
        self.first_blends += 1;
        self.first_blend_ticks += meter.ticks() - before;
        Some(found)
    }

    /// Twice an even share: the stock shrinks, so later searches are easier, and most end before their share does.
    pub fn share(&self, sheet: &Bedsheet, rota: &Rota, meter: &Meter) -> Share {
        let per_tick = (meter.used() - self.used_before) / meter.ticks().max(1) as f64;
        let (left, to_come) = (1.0 - meter.used(), rota.ingots_to_come());
        let first_blend = self.first_blend_ticks as f64 / self.first_blends.max(1) as f64;
        let reserve = (3.0 * first_blend * per_tick * (to_come - 1.0)).min(0.99 * left);
        let part = (2.0 * self.patience[sheet.alloy.get()] / (to_come + 1.0)).min(1.0);
        let share = (left - reserve) * part;
        let entries = (sheet.pigs.len().min(self.stock - rota.pigs_used()) * (sheet.rows.len() + 1)) as f64;
        let covers_stock = part >= 1.0 || share >= LEAST_TICKS_FOR_AN_ENTRY * entries * per_tick;
        Share { until: meter.used() + share, covers_stock }
    }

    pub fn note(&mut self, alloy: AlloyIndex, found: bool) {
        let patience = &mut self.patience[alloy.get()];
        *patience = (*patience * if found { 0.5 } else { 4.0 }).clamp(1.0, 1e9);
    }
}
