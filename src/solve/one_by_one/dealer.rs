//! Deals a large stock out in lots, so that the work for one ingot does not grow with the stock.

use super::Rota;
use crate::{
    bedsheet::{Bedsheet, Row, Table, TableRow},
    model::PigIndex,
    random::Random,
    solve::Meter,
};

/// An alloy is given up when so many searches in a row fail, after every pig has been dealt twice.
const MISSES_ALLOWED: usize = 8;
/// The same, when a failure would leave an order short or the plan empty.
const MISSES_ALLOWED_IN_NEED: usize = 300;
/// After so many, one lot is picked and not dealt: a few good pigs in a large stock would seldom meet by chance.
const MISSES_BEFORE_SORTING: usize = 2;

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
            let mut pigs = if self.misses == MISSES_BEFORE_SORTING {
                self.likeliest(sheet, rota, meter)
            } else {
                self.deal(rota, random, meter)
            };
            pigs.sort();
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
        pigs
    }

    /// The pigs that are nearest to meeting the rows alone.
    fn likeliest(&self, sheet: &Bedsheet, rota: &Rota, meter: &mut Meter) -> Vec<PigIndex> {
        meter.spend((self.deck.len() * (200 + 6 * self.rows.len())) as u64);
        let rows = self.rows.iter().zip(self.lot.rows.iter().map(TableRow::spread));
        let shares: Vec<(&Row, f64)> = rows.filter(|(row, _)| !row.terms.is_empty()).collect();
        let lack = |pig| shares.iter().map(|(row, spread)| (-sheet.entry(row, pig) / spread).max(0.0)).sum::<f64>();
        let free = self.deck.iter().filter(|&&pig| rota.is_free(pig));
        let mut ranked: Vec<(f64, PigIndex)> = free.map(|&pig| (lack(pig), pig)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().take(self.lot_size).map(|(_, pig)| pig).collect()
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

    pub fn is_exhausted(&self, is_needed: bool) -> bool {
        let allowed =
            if is_needed { MISSES_ALLOWED_IN_NEED.min(MISSES_ALLOWED + 4 * self.deck.len()) } else { MISSES_ALLOWED };
        self.misses >= allowed + 2 * (self.deck.len() / self.lot_size)
    }
}

/// Places in a lot that make part of a blend, at random, because a search that failed would fail the same way again.
pub fn fresh_start(sheet: &Bedsheet, lot: &Table, random: &mut Random) -> Vec<usize> {
    let alloy = sheet.problem().alloy(sheet.alloy);
    let (enough, heaviest) = (random.fraction() * alloy.weight_min.to_f64(), alloy.weight_max.to_f64());
    let mut places: Vec<usize> = (0..lot.pigs.len()).collect();
    random.shuffle(&mut places);
    let (mut start, mut weight) = (Vec::new(), 0.0);
    for place in places {
        if weight <= enough && start.len() < sheet.most_pigs && weight + lot.weights[place] <= heaviest {
            weight += lot.weights[place];
            start.push(place);
        }
    }
    start
}
