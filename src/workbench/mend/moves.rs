//! Looks for the fewest moves that make every ingot good again, among single pigs with no materials.
//!
//! Iterative deepening on the number of pigs moved. A step takes the worst row of a broken ingot, which only a pig that
//! helps that row can mend, by coming in or going out. A pig that comes from another ingot may break that one in turn.
//! Deep searches try only the most promising steps, so the work stays bounded on any stock.

use std::{collections::BTreeSet, sync::Arc};

use super::{MendRequest, Move};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{AlloyIndex, PigIndex, Problem},
    verify,
};

const MOST_MOVES: usize = 12;
/// Bedsheet entries looked at for each depth.
const WORK_FOR_A_DEPTH: u64 = 30_000_000;
/// The upkeep of one step, in the same measure.
const WORK_FOR_A_STEP: u64 = 300;
/// What a pig that lacks a reading adds to its ingot's violation.
const UNREADABLE: f64 = 1e6;

/// For each row, one over the size of a usual entry, so that rows can be compared.
pub(super) fn scales(sheet: &Bedsheet) -> Vec<f64> {
    let scale = |row| {
        let sum: f64 = sheet.pigs.iter().map(|&pig| sheet.entry(row, pig).abs()).sum();
        if sum > 0.0 { sheet.pigs.len() as f64 / sum } else { 1.0 }
    };
    sheet.rows.iter().map(scale).collect()
}

/// One alloy's rows, scaled.
struct Rows {
    /// For each pig of the search, its entry in each row; NaN where it lacks a reading.
    entries: Vec<f32>,
    constants: Vec<f64>,
    /// Rounding alone cannot take a total further below zero than this.
    slack: f64,
}

impl Rows {
    fn new(problem: &Problem, figures: &Arc<Figures>, alloy: AlloyIndex, pigs: &[PigIndex]) -> Self {
        let sheet = Bedsheet::new(problem, figures, alloy, pigs);
        let scales = scales(&sheet);
        let readable = |pig| sheet.rows.iter().chain(&sheet.superfluous).all(|row| !sheet.entry(row, pig).is_nan());
        let mut entries = Vec::with_capacity(pigs.len() * scales.len());
        for &pig in pigs {
            let factor = if readable(pig) { 1.0 } else { f64::NAN };
            entries
                .extend(sheet.rows.iter().zip(&scales).map(|(row, by)| (sheet.entry(row, pig) * by * factor) as f32));
        }
        let constants = sheet.rows.iter().zip(&scales).map(|(row, by)| row.constant * by).collect();
        Self { entries, constants, slack: 1e-5 * (sheet.most_pigs + 1) as f64 }
    }

    fn of(&self, pig: usize) -> &[f32] {
        &self.entries[pig * self.constants.len()..][..self.constants.len()]
    }
}

/// Pigs and blends go by their places in the search's charged lists.
#[derive(Clone)]
struct Blend {
    number: u32,
    alloy: AlloyIndex,
    pigs: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Step {
    pig: usize,
    to: Option<usize>,
    /// How much the step adds to the violation of the blends that it touches.
    change: f64,
}

pub(super) struct Search<'a> {
    problem: &'a Problem,
    pigs: Vec<PigIndex>,
    /// By alloy, for those that have a blend.
    rows: Vec<Option<Rows>>,
    /// The first is the one to mend.
    blends: Vec<Blend>,
    /// Each blend's row totals, less its unreadable pigs.
    totals: Vec<Vec<f64>>,
    /// Each blend's violation.
    violations: Vec<f64>,
    home: Vec<Option<usize>>,
    place: Vec<Option<usize>>,
    /// The blends changed so far, with repeats.
    touched: Vec<usize>,
    /// The pigs that are away from home, each with its place. Many orders of steps lead to the same ones.
    seen: BTreeSet<Vec<(usize, Option<usize>)>>,
    moved: Vec<usize>,
    work_left: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: &'a Problem, figures: &Arc<Figures>, request: &MendRequest) -> Self {
        let (mut pigs, mut home) = (request.idle.clone(), vec![None; request.idle.len()]);
        let mut blends = Vec::new();
        for planned in [&request.target].into_iter().chain(&request.others) {
            let (alloy, charged, first) = (&planned.ingot.alloy, &planned.ingot.charge.pigs, pigs.len());
            pigs.extend(charged);
            home.resize(pigs.len(), Some(blends.len()));
            blends.push(Blend { number: planned.number, alloy: *alloy, pigs: (first..pigs.len()).collect() });
        }
        let used = |alloy| blends.iter().any(|blend| blend.alloy == alloy);
        let rows = problem
            .alloy_indices()
            .map(|alloy| used(alloy).then(|| Rows::new(problem, figures, alloy, &pigs)))
            .collect();
        let (totals, violations) = (vec![Vec::new(); blends.len()], vec![0.0; blends.len()]);
        let (place, touched) = (home.clone(), vec![0]);
        let (seen, moved) = Default::default();
        let mut search =
            Self { problem, pigs, rows, blends, totals, violations, home, place, touched, seen, moved, work_left: 0 };
        (0..search.blends.len()).for_each(|blend| search.add_up(blend));
        search
    }

    pub(super) fn fewest_moves(mut self) -> Option<Vec<Move>> {
        let step = (self.pigs.len() * self.rows(0).constants.len()).max(1) as f64;
        let steps = WORK_FOR_A_DEPTH as f64 / step;
        (1..=MOST_MOVES.min(self.pigs.len())).find(|&depth| {
            self.work_left = WORK_FOR_A_DEPTH;
            self.seen.clear();
            // Most branches end early, so the tree can be wider than its full size suggests.
            let width = 2.0 * libm::pow(steps, 1.0 / (depth - 1).max(1) as f64);
            self.descend(depth, (width as usize).max(2))
        })?;
        let moved = (0..self.pigs.len()).filter(|&pig| self.place[pig] != self.home[pig]);
        let number = |blend: usize| self.blends[blend].number;
        Some(
            moved
                .map(|pig| Move {
                    pig: self.pigs[pig],
                    from: self.home[pig].map(number),
                    to: self.place[pig].map(number),
                })
                .collect(),
        )
    }

    /// On success the moves are left in place.
    fn descend(&mut self, moves_left: usize, width: usize) -> bool {
        let worse = |a: &usize, b: &usize| self.violations[*a].total_cmp(&self.violations[*b]);
        let broken = self.touched.iter().copied().max_by(worse).filter(|&blend| self.violations[blend] > 0.0);
        let Some(blend) = broken else { return self.touched.iter().all(|&blend| self.verifies(blend)) };
        let mut state: Vec<_> = self.moved.iter().map(|&pig| (pig, self.place[pig])).collect();
        state.sort();
        state.dedup();
        self.work_left = self.work_left.saturating_sub(WORK_FOR_A_STEP);
        if !self.seen.insert(state) {
            return false;
        }
        for Step { pig, to, .. } in self.steps(blend, moves_left, width) {
            if self.work_left == 0 {
                break;
            }
            let (from, mark, cost) = (self.place[pig], self.touched.len(), usize::from(self.is_home(pig)));
            self.touched.extend(from.into_iter().chain(to));
            self.moved.push(pig);
            self.shift(pig, to);
            if self.descend(moves_left - cost, width) {
                return true;
            }
            self.shift(pig, from);
            self.moved.pop();
            self.touched.truncate(mark);
        }
        false
    }

    /// The steps that help a blend's worst row, best first. A pig that one blend has let go is free for another to
    /// take.
    fn steps(&mut self, blend: usize, moves_left: usize, width: usize) -> Vec<Step> {
        let (rows, totals) = (self.rows(blend), &self.totals[blend]);
        let worst = (0..totals.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
        let mut work = self.pigs.len();
        let mut steps = Vec::new();
        for pig in 0..self.pigs.len() {
            let (from, entry) = (self.place[pig], rows.of(pig)[worst]);
            let let_go = from.is_none() && self.home[pig].is_some_and(|home| home != blend);
            let (to, helps) =
                if from == Some(blend) { (None, entry < 0.0 || entry.is_nan()) } else { (Some(blend), entry > 0.0) };
            if helps && (let_go || (self.is_home(pig) && moves_left > 0)) {
                let change = |blend: Option<usize>, sign| blend.map_or(0.0, |blend| self.change(blend, pig, sign));
                steps.push(Step { pig, to, change: change(from, -1.0) + change(to, 1.0) });
                work += 2 * totals.len();
            }
        }
        self.work_left = self.work_left.saturating_sub(work as u64);
        steps.sort_by(|a, b| a.change.total_cmp(&b.change));
        steps.truncate(width);
        steps
    }

    fn is_home(&self, pig: usize) -> bool {
        self.place[pig] == self.home[pig]
    }

    fn rows(&self, blend: usize) -> &Rows {
        self.rows[self.blends[blend].alloy.get()].as_ref().expect("`new` made rows for every blend's alloy")
    }

    /// What a pig's coming or going does to a blend's violation.
    fn change(&self, blend: usize, pig: usize, sign: f64) -> f64 {
        let rows = self.rows(blend);
        if rows.of(pig)[0].is_nan() {
            return sign * UNREADABLE;
        }
        let lack = |total: f64| (-total - rows.slack).max(0.0);
        let pairs = self.totals[blend].iter().zip(rows.of(pig));
        pairs.map(|(&total, &entry)| lack(total + sign * f64::from(entry)) - lack(total)).sum()
    }

    fn shift(&mut self, pig: usize, to: Option<usize>) {
        if let Some(from) = std::mem::replace(&mut self.place[pig], to) {
            self.blends[from].pigs.retain(|&kept| kept != pig);
            self.add_up(from);
        }
        if let Some(to) = to {
            self.blends[to].pigs.push(pig);
            self.add_up(to);
        }
    }

    fn add_up(&mut self, blend: usize) {
        let (rows, pigs) = (self.rows(blend), &self.blends[blend].pigs);
        let (mut totals, mut violation) = (rows.constants.clone(), 0.0);
        for entries in pigs.iter().map(|&pig| rows.of(pig)) {
            if entries[0].is_nan() {
                violation += UNREADABLE;
            } else {
                totals.iter_mut().zip(entries).for_each(|(total, &entry)| *total += f64::from(entry));
            }
        }
        violation += totals.iter().map(|total| (-total - rows.slack).max(0.0)).sum::<f64>();
        self.work_left = self.work_left.saturating_sub((pigs.len() * totals.len()) as u64);
        (self.totals[blend], self.violations[blend]) = (totals, violation);
    }

    fn verifies(&self, blend: usize) -> bool {
        let Blend { alloy, pigs, .. } = &self.blends[blend];
        verify::is_feasible(self.problem, *alloy, &pigs.iter().map(|&pig| self.pigs[pig]).collect::<Vec<_>>().into())
    }
}
