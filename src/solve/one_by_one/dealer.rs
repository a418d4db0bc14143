//! Deals a large stock out in lots, so that the work for one ingot does not grow with the stock.

use super::Rota;
use crate::{
    bedsheet::{Bedsheet, Row, Table},
    model::PigIndex,
    random::Random,
    solve::Meter,
};

/// An alloy is given up when so many searches in a row fail, after every pig has been dealt twice.
const MISSES_ALLOWED: usize = 8;

/// Serves one alloy.
pub struct Dealer {
    rows: Vec<Row>,
    lot_size: usize,
    deck: Vec<PigIndex>,
    dealt: usize,
    lot: Table,
    /// The lot is all that is left of the stock.
    is_last: bool,
    misses: usize,
}

impl Dealer {
    /// Its lots have these rows. A lot is larger than `lot_size` where one ingot takes very many pigs.
    pub fn new(sheet: &Bedsheet, rows: Vec<Row>, lot_size: usize) -> Self {
        Self {
            rows,
            lot_size: lot_size.max(4 * sheet.fewest_pigs),
            deck: sheet.pigs.clone(),
            dealt: sheet.pigs.len(),
            lot: Table::default(),
            is_last: false,
            misses: 0,
        }
    }

    /// Unused pigs to choose from: the last lot, unless it failed or has been picked over.
    pub fn lot(&mut self, sheet: &Bedsheet, rota: &Rota, random: &mut Random, meter: &mut Meter) -> &Table {
        self.lot.retain(|pig| rota.is_free(pig));
        meter.spend(self.lot.cells());
        if !self.is_last && (self.misses > 0 || 2 * self.lot.pigs.len() < self.lot_size) {
            let pigs = self.deal(rota, random, meter);
            self.lot = Table::new(sheet, &self.rows, pigs);
            meter.spend(6 * self.lot.cells());
        }
        &self.lot
    }

    fn deal(&mut self, rota: &Rota, random: &mut Random, meter: &mut Meter) -> Vec<PigIndex> {
        let mut pigs = self.take(rota);
        if pigs.len() < self.lot_size {
            meter.spend(5 * self.deck.len() as u64);
            self.deck.retain(|&pig| rota.is_free(pig));
            random.shuffle(&mut self.deck);
            self.dealt = 0;
            self.is_last = self.deck.len() <= self.lot_size;
            pigs = self.take(rota);
        }
        pigs.sort_unstable();
        pigs
    }

    fn take(&mut self, rota: &Rota) -> Vec<PigIndex> {
        let from_top = self.deck[self.dealt..].iter().copied().inspect(|_| self.dealt += 1);
        from_top.filter(|&pig| rota.is_free(pig)).take(self.lot_size).collect()
    }

    pub fn last_lot(&self) -> &[PigIndex] {
        &self.lot.pigs
    }

    /// Notes whether the lot gave a blend.
    pub fn note(&mut self, found: bool) {
        self.misses = if found { 0 } else { self.misses + 1 };
    }

    /// Whether the last search failed, so that the next should start somewhere else.
    pub fn has_missed(&self) -> bool {
        self.misses > 0
    }

    pub fn is_exhausted(&self) -> bool {
        self.misses >= MISSES_ALLOWED + 2 * (self.deck.len() / self.lot_size)
    }
}
