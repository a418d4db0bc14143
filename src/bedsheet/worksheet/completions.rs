//! The pigs that would complete a blend, alone or as a pair.

use crate::{
    bedsheet::{Bedsheet, Table},
    model::PigIndex,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Alone,
    /// With this partner, among others perhaps.
    With(PigIndex),
}

/// A search in slices, because a large stock has too many pairs to try without a pause.
pub struct Completions {
    blend: Vec<PigIndex>,
    totals: Vec<f64>,
    /// The places of the pigs that could be half of a pair.
    hopeful: Vec<usize>,
    tried: usize,
    /// By the pigs' places in the table.
    pub found: Vec<Option<Completion>>,
}

impl Completions {
    /// Finds the single pigs at once. The table's rows are the sheet's, and it need not hold the blend's pigs.
    pub fn new(sheet: &Bedsheet, table: &Table, blend: &[PigIndex]) -> Self {
        let totals: Vec<f64> = sheet.rows.iter().map(|row| sheet.total(row, blend)).collect();
        let others: Vec<usize> = (0..table.pigs.len()).filter(|&place| !blend.contains(&table.pigs[place])).collect();
        let mut found = vec![None; table.pigs.len()];
        for &place in &others {
            found[place] = partner(sheet, table, blend, &totals, &[place]).map(|_| Completion::Alone);
        }
        Self { blend: blend.to_vec(), hopeful: table.may_pair(&totals, others), totals, tried: 0, found }
    }

    /// Tries about so many more pairs, and says whether any are left.
    pub fn advance(&mut self, sheet: &Bedsheet, table: &Table, pairs: usize) -> bool {
        let end = self.hopeful.len().min(self.tried + 1 + pairs / self.hopeful.len().max(1));
        for turn in self.tried..end {
            let place = self.hopeful[turn];
            if self.found[place].is_some() {
                continue;
            }
            let (mut totals, blend) = (self.totals.clone(), [&self.blend[..], &[table.pigs[place]]].concat());
            table.add(&mut totals, place, 1.0);
            let search = |others: &[usize]| partner(sheet, table, &blend, &totals, others);
            if let Some(other) = search(&self.hopeful[turn + 1..]).or_else(|| search(&self.hopeful[..turn])) {
                self.found[place] = Some(Completion::With(table.pigs[other]));
                self.found[other].get_or_insert(Completion::With(table.pigs[place]));
            }
        }
        self.tried = end;
        end < self.hopeful.len()
    }
}

/// The first of `places` whose pig makes an ingot of a blend that has these totals.
pub fn partner(sheet: &Bedsheet, table: &Table, blend: &[PigIndex], totals: &[f64], places: &[usize]) -> Option<usize> {
    let is_clear =
        |place: usize| table.rows.iter().zip(totals).all(|(row, sum)| sum + row.entries[place] > row.tolerance);
    let completes = |place: usize| is_clear(place) || sheet.is_feasible(&[blend, &[table.pigs[place]]].concat());
    places.iter().copied().find(|&place| table.may_complete(totals, place) && completes(place))
}
