//! The steps of the worksheet, on one sample of pigs.

use super::Working;
use crate::{
    bedsheet::{
        Bedsheet, Table,
        worksheet::{Desk, Ranking, Worksheet, partner},
    },
    model::{LimitRef, PigIndex, Side},
    solve::Meter,
};

pub struct WorksheetSearch<'a> {
    desk: Desk<'a>,
    /// The sample's places as on the bedsheet, so that the poorest pig that will do is the first to be found.
    order: Vec<usize>,
    /// How far each pig pulls a blend above the alloy's assay, or that of its tightest limit.
    offsets: Vec<f64>,
}

impl<'a> WorksheetSearch<'a> {
    pub fn new(sheet: &'a Bedsheet, sample: &'a Table, assay: Option<usize>, meter: &mut Meter) -> Self {
        meter.spend(40 * sample.pigs.len() as u64 + 2 * sample.cells());
        let shares = || sheet.rows.iter().filter(|row| !row.terms.is_empty());
        let on_assay = shares().find(|row| row.terms.iter().all(|term| Some(term.column) == assay));
        let key = on_assay.or_else(|| shares().next()).map(|row| row.limit);
        let mut offsets = vec![0.0; sample.pigs.len()];
        // With both ends of a window, this measures from its middle; with one, from that end.
        for (row, written) in sheet.rows.iter().zip(&sample.rows) {
            if let (LimitRef::Share(place, side), Some(LimitRef::Share(key, _))) = (row.limit, key)
                && place == key
            {
                let sign = if side == Side::Min { 1.0 } else { -1.0 };
                offsets.iter_mut().zip(&written.entries).for_each(|(offset, entry)| *offset += sign * entry);
            }
        }
        Self { desk: Desk::new(sheet, sample), order: Ranking::new(sheet, assay).order(sheet, &sample.pigs), offsets }
    }

    /// With no `start`, it takes the pig whose assay is nearest to the alloy's. The next pig balances the assay so far.
    /// No pig is tried twice, so the work cannot go round in a circle.
    pub fn work_from(&self, mut start: Vec<usize>, meter: &mut Meter) -> Option<Working> {
        let (sheet, sample) = (self.desk.sheet, self.desk.table);
        if start.is_empty() {
            start.push(least(&self.order, |place| self.offsets[place].abs())?);
        }
        let (mut pigs, mut dropped) = (sample.pigs_at(&start), Vec::new());
        let mut untried: Vec<usize> = self.order.iter().copied().filter(|place| !start.contains(place)).collect();
        let offset: f64 = start.iter().map(|&place| self.offsets[place]).sum();
        let mut next =
            least(&untried, |place| (offset + self.offsets[place]).abs()).filter(|_| !sheet.is_feasible(&pigs));
        for _ in 0..20 + 6 * sheet.fewest_pigs {
            if let Some(place) = next {
                pigs.push(sample.pigs[place]);
                untried.retain(|&other| other != place);
            }
            if !meter.spend(300 + 2 * sample.cells() + 12 * (pigs.len() * sample.rows.len()) as u64) {
                return None;
            }
            let totals: Vec<f64> = sheet.rows.iter().map(|row| sheet.total(row, &pigs)).collect();
            if let Some(rest) = self.the_rest(&pigs, &totals, &untried, meter) {
                pigs.extend(sample.pigs_at(&rest));
                return Some(Working { alloy: sheet.alloy, worksheet: Worksheet { pigs }, dropped });
            }
            next = match self.desk.pig_to_drop(&pigs) {
                Some((_, pig)) => {
                    pigs.remove(pigs.iter().position(|&piece| piece == pig)?);
                    dropped.push(pig);
                    None
                }
                None => Some(self.supplies_most(&totals, &untried)?),
            };
        }
        None
    }

    /// No pig, one pig or two that supply what the blend lacks.
    fn the_rest(&self, pigs: &[PigIndex], totals: &[f64], untried: &[usize], meter: &mut Meter) -> Option<Vec<usize>> {
        let (sheet, sample) = (self.desk.sheet, self.desk.table);
        if sheet.is_feasible(pigs) {
            return Some(Vec::new());
        }
        if let Some(one) = partner(sheet, sample, pigs, totals, untried) {
            return Some(vec![one]);
        }
        let hopeful = sample.may_pair(totals, untried.to_vec());
        for (turn, &one) in hopeful.iter().enumerate() {
            if !meter.spend(100 + 4 * (hopeful.len() - turn) as u64) {
                break;
            }
            let mut totals = totals.to_vec();
            sample.add(&mut totals, one, 1.0);
            if let Some(other) =
                partner(sheet, sample, &[pigs, &[sample.pigs[one]]].concat(), &totals, &hopeful[turn + 1..])
            {
                return Some(vec![one, other]);
            }
        }
        None
    }

    /// When two pigs are not enough: the one that leaves least for the others to supply.
    fn supplies_most(&self, totals: &[f64], untried: &[usize]) -> Option<usize> {
        let rows = || self.desk.table.rows.iter().zip(totals).zip(&self.desk.spreads);
        let lack = |place: usize| {
            let of_rows = rows().map(|((row, total), spread)| ((total + row.entries[place]) / spread).min(0.0));
            of_rows.map(|lack| lack * lack).sum()
        };
        least(untried, lack)
    }
}

fn least(places: &[usize], measure: impl Fn(usize) -> f64) -> Option<usize> {
    places.iter().map(|&place| (measure(place), place)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
}
