//! Whole numbers of ingots in the relaxation: branch and bound for a proof, and a dive for a plan.

use super::{Relaxed, Window, relax, widest};
use crate::solve::{melt::subproblem::Subproblem, planner::Work};

/// The interior-point method leaves a whole count about this far off.
const NEARLY_WHOLE: f64 = 1e-4;
/// Past so many open nodes the bound has stopped falling by amounts that matter.
const MOST_OPEN: usize = 2000;

fn distance(count: f64) -> f64 {
    (count - count.round()).abs()
}

/// The blocks whose counts are split, and could be either of two whole numbers.
fn fractional<'a>(counts: &'a [f64], windows: &'a [Window]) -> impl Iterator<Item = usize> + 'a {
    (0..counts.len()).filter(|&block| {
        distance(counts[block]) > NEARLY_WHOLE && counts[block] > windows[block][0] && counts[block] < windows[block][1]
    })
}

/// Best first, since only its bound and its best leaf are wanted.
pub struct Tree {
    subproblem: Subproblem,
    /// Each with its parent's bound.
    open: Vec<(f64, Vec<Window>)>,
    /// The best leaf's bound.
    closed: f64,
    pub best_counts: Option<Vec<f64>>,
}

impl Tree {
    pub fn new(subproblem: Subproblem) -> Self {
        Self {
            open: vec![(f64::INFINITY, widest(&subproblem))],
            subproblem,
            closed: f64::NEG_INFINITY,
            best_counts: None,
        }
    }

    /// Proved: no plan earns more.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(|(bound, _)| *bound).fold(self.closed, f64::max)
    }

    pub fn is_done(&self) -> bool {
        self.bound() < self.closed + 1e-6 || self.open.len() > MOST_OPEN
    }

    /// Solves the node with the highest bound.
    pub fn advance(&mut self, work: &mut Work) {
        let Some(highest) = (0..self.open.len()).max_by(|&a, &b| self.open[a].0.total_cmp(&self.open[b].0)) else {
            return;
        };
        let (inherited, windows) = self.open.remove(highest);
        let Relaxed { bound, counts, .. } = relax(&self.subproblem, &windows, work);
        let bound = bound.min(inherited);
        let split = fractional(&counts, &windows).max_by(|&a, &b| distance(counts[a]).total_cmp(&distance(counts[b])));
        match split {
            _ if !work.goes_on() => self.open.push((bound, windows)),
            Some(block) => {
                let [least, most] = windows[block];
                for window in [[counts[block].ceil(), most], [least, counts[block].floor()]] {
                    let mut child = windows.clone();
                    child[block] = window;
                    self.open.push((bound, child));
                }
            }
            None if bound > self.closed => {
                (self.closed, self.best_counts) = (bound, Some(counts.iter().map(|count| count.round()).collect()));
            }
            None => {}
        }
    }
}

/// Rounds counts at random and solves again: all of them at once; if that fails, with their sum rounded down; and then
/// one at a time. None once the bound is below `to_beat`.
pub fn dive(
    subproblem: &Subproblem,
    mut windows: Vec<Window>,
    mut relaxed: Relaxed,
    to_beat: f64,
    work: &mut Work,
) -> Option<Relaxed> {
    let mut failures = 0;
    while relaxed.bound >= to_beat && work.goes_on() {
        let mut split: Vec<usize> = fractional(&relaxed.counts, &windows).collect();
        work.random.shuffle(&mut split);
        let Some(&first) = split.first() else { break };
        let (mut rounded, mut carried) = (windows.clone(), if failures == 1 { 0.0 } else { work.random.fraction() });
        let at_once = failures < 2 && split.len() > 1;
        // What one count gains by rounding the next loses, so that the stock still suffices.
        for &block in &split[..if at_once { split.len() } else { 1 }] {
            let count = (relaxed.counts[block] + carried).floor();
            (rounded[block], carried) = ([count; 2], carried + relaxed.counts[block] - count);
        }
        let mut next = relax(subproblem, &rounded, work);
        if next.bound < to_beat.max(relaxed.bound - 0.5 * subproblem.bonus) {
            if at_once {
                failures += 1;
                continue;
            }
            let mut other = windows.clone();
            other[first] = [relaxed.counts[first].floor() + relaxed.counts[first].ceil() - rounded[first][0]; 2];
            let second = relax(subproblem, &other, work);
            if second.bound > next.bound {
                (next, rounded) = (second, other);
            }
        }
        (relaxed, windows) = (next, rounded);
    }
    (relaxed.bound >= to_beat).then(|| rounded_down(relaxed))
}

pub fn rounded_down(mut relaxed: Relaxed) -> Relaxed {
    for (count, amounts) in relaxed.counts.iter_mut().zip(&mut relaxed.amounts) {
        let whole = (*count + 10.0 * NEARLY_WHOLE).floor();
        amounts.iter_mut().for_each(|amount| *amount *= (whole / *count).min(1.0));
        *count = whole;
    }
    relaxed
}
