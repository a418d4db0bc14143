//! Names the limits that rule a blend out.

use crate::{
    bedsheet::{Bedsheet, Row},
    model::{AlloyIndex, LimitRef, PigIndex, Problem, Side},
    solve::{
        Meter,
        lawler_bell::{Finder, Verdict},
    },
};

/// An unfinished list that is longer than this tells the reader nothing.
const MOST_UNSIFTED: usize = 4;

/// For each constituent: the alloy limits it, so a pig needs a reading for it.
pub fn limited_columns(problem: &Problem, alloy: AlloyIndex) -> Vec<bool> {
    let mut limited = vec![false; problem.inventory().constituents.len()];
    let set = problem.alloy(alloy).limits.iter().filter(|limit| limit.min.or(limit.max).is_some());
    set.flat_map(|limit| limit.quantity.constituents()).for_each(|name| limited[problem.column(name)] = true);
    limited
}

/// The most that any partners can add to one row, were pigs divisible. It proves in a moment that a pig is too far off.
pub struct Rescue<'a> {
    sheet: &'a Bedsheet,
    row: &'a Row,
    /// The weight and the row's total, as the best pigs for the row are added one by one.
    curve: Vec<(f64, f64)>,
    window: [f64; 2],
    /// The weight past which more partners do harm.
    peak: f64,
}

impl<'a> Rescue<'a> {
    pub fn new(sheet: &'a Bedsheet, row: &'a Row) -> Self {
        let (alloy, weights) = (sheet.problem().alloy(sheet.alloy), &sheet.figures().weights);
        let window = [alloy.weight_min.to_f64(), alloy.weight_max.to_f64()];
        let of_pig = |&pig: &PigIndex| (weights[pig.get()], sheet.entry(row, pig) / weights[pig.get()]);
        let mut pigs: Vec<(f64, f64)> = sheet.pigs.iter().map(of_pig).collect();
        let best_first = |a: &(f64, f64), b: &(f64, f64)| b.1.total_cmp(&a.1).then(a.0.total_cmp(&b.0));
        let lightest = pigs.iter().map(|pig| pig.0).fold(f64::INFINITY, f64::min);
        let enough = (window[1] / lightest + 2.0) as usize;
        if enough < pigs.len() {
            pigs.select_nth_unstable_by(enough, best_first);
            pigs.truncate(enough);
        }
        pigs.sort_by(best_first);
        let (mut curve, mut sums, mut peak) = (vec![(0.0, 0.0)], (0.0, 0.0), 0.0);
        for (weight, rate) in pigs {
            sums = (sums.0 + weight, sums.1 + weight * rate);
            curve.push(sums);
            if rate > 0.0 {
                peak = sums.0;
            }
        }
        Self { sheet, row, curve, window, peak }
    }

    pub fn is_hopeless(&self, pig: PigIndex) -> bool {
        let own = self.sheet.figures().weights[pig.get()];
        let weight = self.peak.max(self.window[0] - own).min(self.window[1] - own).max(0.0);
        let after = self.curve.partition_point(|point| point.0 <= weight);
        let (from, total) = self.curve[after - 1];
        let part = self.curve.get(after).map_or(0.0, |next| (next.1 - total) * (weight - from) / (next.0 - from));
        self.sheet.entry(self.row, pig) + total + part < -4.0 * self.row.tolerance
    }
}

/// Given a proof that no blend exists (with `must` in it), drops every limit that the proof does not need.
pub fn conflicting_limits(sheet: &Bedsheet, must: Option<PigIndex>, ticks: u64, meter: &mut Meter) -> Vec<LimitRef> {
    let is_share = |limit: &LimitRef| matches!(limit, LimitRef::Share(..));
    let impossible = |kept: &[LimitRef], meter: &mut Meter| {
        let mut looser = sheet.clone();
        looser.rows.retain(|row| !is_share(&row.limit) || kept.contains(&row.limit));
        meter.spend(set_up_ticks(&looser))
            && matches!(Finder::new(&looser).find(must, ticks, meter), Verdict::Impossible)
    };
    if sheet.fewest_pigs > sheet.most_pigs || impossible(&[], meter) {
        return size_limits(sheet);
    }
    let mut needed: Vec<LimitRef> = sheet.rows.iter().map(|row| row.limit).filter(is_share).collect();
    // The loosest go first, so that the tightest remain.
    for place in (0..needed.len()).rev() {
        if meter.is_spent() {
            if needed.len() > MOST_UNSIFTED {
                needed.clear();
            }
            break;
        }
        let limit = needed.remove(place);
        if !impossible(&needed, meter) {
            needed.insert(place, limit);
        }
    }
    needed.sort();
    needed
}

/// About what it costs to prepare a search of a sheet.
pub fn set_up_ticks(sheet: &Bedsheet) -> u64 {
    20 * (sheet.pigs.len() as u64 + 10) * (sheet.rows.len() as u64 + 5)
}

fn size_limits(sheet: &Bedsheet) -> Vec<LimitRef> {
    let (problem, alloy) = (sheet.problem(), sheet.problem().alloy(sheet.alloy));
    if problem.inventory().weight(&sheet.pigs) < alloy.weight_min.exact() {
        return vec![LimitRef::Weight(Side::Min)];
    }
    alloy.figures().map(|(limit, _)| limit).filter(|limit| !matches!(limit, LimitRef::Share(..))).collect()
}
