//! Draws samples of a large stock, so that the work for one ingot does not grow with the stock.

use super::PartialPlan;
use crate::{
    bedsheet::{Bedsheet, Row, Table, TableRow},
    model::PigIndex,
    random::Random,
    solve::Meter,
};

/// An alloy is given up when so many searches in a row fail, after every pig has been drawn twice.
const MISSES_ALLOWED: usize = 8;
/// The same, when a failure would leave an order short or the plan empty.
const MISSES_ALLOWED_IN_NEED: usize = 300;
/// After so many, one sample is picked and not drawn: a few good pigs in a large stock would seldom meet by chance.
const MISSES_BEFORE_SORTING: usize = 2;
/// A sample of lots stops growing at so many times the usual size, which leaves room for a few dozen kinds of piece.
const GROWTH_FOR_LOTS: usize = 16;

/// Serves one alloy.
pub struct Sampler {
    rows: Vec<Row>,
    sample_size: usize,
    shuffled: Vec<PigIndex>,
    drawn: usize,
    /// The pigs and lots of the sample, each once.
    chosen: Vec<PigIndex>,
    sample: Table,
    /// The sample is all that is left of the stock.
    is_last: bool,
    misses: usize,
}

impl Sampler {
    /// Its samples have these rows. A sample is larger than `sample_size` where one ingot takes very many pigs.
    pub fn new(sheet: &Bedsheet, rows: Vec<Row>, sample_size: usize) -> Self {
        Self {
            rows,
            sample_size: sample_size.max(4 * sheet.fewest_pigs),
            shuffled: sheet.pigs.clone(),
            drawn: sheet.pigs.len(),
            chosen: Vec::new(),
            sample: Table::default(),
            is_last: false,
            misses: 0,
        }
    }

    /// Unused pigs to choose from: the last sample, unless it failed or has been picked over.
    pub fn sample(
        &mut self,
        sheet: &Bedsheet,
        partial: &PartialPlan,
        random: &mut Random,
        meter: &mut Meter,
    ) -> &Table {
        self.sample.retain(|pig| partial.is_free(pig));
        meter.spend(self.sample.cells());
        let is_due = !self.is_last && (self.misses > 0 || 2 * self.sample.pigs.len() < self.sample_size);
        if is_due {
            self.chosen = if self.misses == MISSES_BEFORE_SORTING {
                self.likeliest(sheet, partial, meter)
            } else {
                self.draw(sheet, partial, random, meter)
            };
            self.chosen.sort();
        }
        if is_due || partial.has_lots() {
            self.sample = Table::new(sheet, &self.rows, partial.pieces(sheet, &self.chosen));
            meter.spend(6 * self.sample.cells());
        }
        &self.sample
    }

    fn draw(
        &mut self,
        sheet: &Bedsheet,
        partial: &PartialPlan,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Vec<PigIndex> {
        let (mut pigs, is_full) = self.take(sheet, partial);
        if !is_full {
            meter.spend(5 * self.shuffled.len() as u64);
            self.shuffled.retain(|&pig| partial.is_free(pig));
            random.shuffle(&mut self.shuffled);
            self.drawn = 0;
            pigs = self.take(sheet, partial).0;
            self.is_last = pigs.len() == self.shuffled.len();
        }
        pigs
    }

    /// The pigs that are nearest to meeting the rows alone.
    fn likeliest(&self, sheet: &Bedsheet, partial: &PartialPlan, meter: &mut Meter) -> Vec<PigIndex> {
        meter.spend((self.shuffled.len() * (200 + 6 * self.rows.len())) as u64);
        let rows = self.rows.iter().zip(self.sample.rows.iter().map(TableRow::spread));
        let shares: Vec<(&Row, f64)> = rows.filter(|(row, _)| !row.terms.is_empty()).collect();
        let lack = |pig| shares.iter().map(|(row, spread)| (-sheet.entry(row, pig) / spread).max(0.0)).sum::<f64>();
        let free = self.shuffled.iter().filter(|&&pig| partial.is_free(pig));
        let mut ranked: Vec<(f64, PigIndex)> = free.map(|&pig| (lack(pig), pig)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.fill(sheet, partial, ranked.into_iter().map(|(_, pig)| pig)).0
    }

    fn take(&mut self, sheet: &Bedsheet, partial: &PartialPlan) -> (Vec<PigIndex>, bool) {
        let mut drawn = self.drawn;
        let from_top = self.shuffled[self.drawn..].iter().copied().inspect(|_| drawn += 1);
        let taken = self.fill(sheet, partial, from_top.filter(|&pig| partial.is_free(pig)));
        self.drawn = drawn;
        taken
    }

    /// Takes pigs until the sample is full, and says whether it is.
    fn fill(
        &self,
        sheet: &Bedsheet,
        partial: &PartialPlan,
        pigs: impl Iterator<Item = PigIndex>,
    ) -> (Vec<PigIndex>, bool) {
        let (mut taken, mut pieces) = (Vec::new(), 0);
        for pig in pigs {
            taken.push(pig);
            pieces += partial.usable(sheet, pig);
            if taken.len() == self.sample_size || pieces >= GROWTH_FOR_LOTS * self.sample_size {
                return (taken, true);
            }
        }
        (taken, false)
    }

    /// A lot stands in it once for each piece.
    pub fn last_sample(&self) -> &[PigIndex] {
        &self.sample.pigs
    }

    /// Notes whether the sample gave a blend.
    pub fn note(&mut self, found: bool) {
        self.misses = if found { 0 } else { self.misses + 1 };
    }

    /// Whether the last search failed, so that the next should start somewhere else.
    pub fn has_missed(&self) -> bool {
        self.misses > 0
    }

    pub fn is_exhausted(&self, is_needed: bool) -> bool {
        let allowed = if is_needed {
            MISSES_ALLOWED_IN_NEED.min(MISSES_ALLOWED + 4 * self.shuffled.len())
        } else {
            MISSES_ALLOWED
        };
        self.misses >= allowed + 2 * (self.shuffled.len() / self.sample_size)
    }
}

/// Places in a sample that make part of a blend, at random, because a search that failed would fail the same way again.
pub fn fresh_start(sheet: &Bedsheet, sample: &Table, random: &mut Random) -> Vec<usize> {
    let alloy = sheet.problem().alloy(sheet.alloy);
    let (enough, heaviest) = (random.fraction() * alloy.weight_min.to_f64(), alloy.weight_max.to_f64());
    let mut places: Vec<usize> = (0..sample.pigs.len()).collect();
    random.shuffle(&mut places);
    let (mut start, mut weight) = (Vec::new(), 0.0);
    for place in places {
        if weight <= enough && start.len() < sheet.most_pigs && weight + sample.weights[place] <= heaviest {
            weight += sample.weights[place];
            start.push(place);
        }
    }
    start
}
