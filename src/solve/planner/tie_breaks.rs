//! Among plans of the same value, looks for the one that uses most weight and then spends least assay.

use std::rc::Rc;

use super::{
    alns::Alns,
    columns::{
        dive,
        enumeration::{self, Cutoff, Ties},
    },
    construction::REPAIR_SIZE,
    formulation::Formulation,
    incumbent::Incumbent,
    local_search::{insertion, iterated},
    neighbourhood::{Neighbourhood, Reoptimiser},
    objective::Objective,
    prices::StockPrices,
    selector::{Selector, Verdict, growing},
    subproblem::Subproblem,
    work::Work,
};
use crate::solve::Instance;

/// Until the goal is settled, tie-breaks get this share of the work, so that a stopped run has had some.
const SHARE_MEANWHILE: f64 = 0.03;
/// From this share of the budget on, they get all that they can use. They settle quickly, so the goal keeps the rest.
const LAST_STRETCH: f64 = 0.93;
/// Reduced costs do not prune ties, so enumeration ends only on stocks this small.
const MOST_PIGS_TO_ENUMERATE: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Perturb,
    /// Ingots of an alloy with no value still use stock.
    AddWorthless,
    Dive,
    Enumerate,
}

pub struct TieBreaker {
    of_goal: Rc<Formulation>,
    formulation: Formulation,
    selector: Selector<Operator>,
    ticks: u64,
    ticks_at_last_gain: u64,
    /// What the best plan earned then. A better one needs its tie-breaks afresh.
    earned: f64,
    has_enumerated: bool,
}

/// The work for one step toward the goal, which must not run far into the last stretch.
pub fn leaving_room<'a, 'clock>(work: &'a mut Work<'_, 'clock>) -> Work<'a, 'clock> {
    let used = work.used();
    work.share(if used < LAST_STRETCH { (LAST_STRETCH + 0.01 - used) / (1.0 - used) } else { 0.9 })
}

impl TieBreaker {
    pub fn new(instance: &Instance, of_goal: &Rc<Formulation>) -> Self {
        let objective = Rc::new(Objective::of_tie_breaks(instance));
        let mut formulation = Formulation { objective, ..Formulation::clone(of_goal) };
        formulation.quotas.bonus = formulation.objective.bonus;
        let mut values = of_goal.objective.per_alloy.iter().zip(&formulation.quotas.alloys);
        let selector = Selector::new(&[
            (Operator::Perturb, 2.0, true),
            (Operator::AddWorthless, 1.0, values.any(|(&value, quota)| value == 0.0 && quota.most > 0)),
            (Operator::Dive, 1.0, formulation.suits_columns()),
            (Operator::Enumerate, 1.0, formulation.pigs.len() <= MOST_PIGS_TO_ENUMERATE),
        ]);
        let of_goal = of_goal.clone();
        Self { of_goal, formulation, selector, ticks: 0, ticks_at_last_gain: 0, earned: 0.0, has_enumerated: false }
    }

    /// Whether tie-breaks may still improve, and it is their turn.
    pub fn is_due(&self, incumbent: &Incumbent, goal_is_done: bool, work: &Work) -> bool {
        let patience = (40_000_000 + 100_000 * self.formulation.pigs.len() as u64).max(self.ticks_at_last_gain / 3);
        let has_stalled = self.ticks - self.ticks_at_last_gain > patience && self.earned == incumbent.earned();
        let is_done = self.has_enumerated || has_stalled || incumbent.no_ingot || incumbent.uses_every_pig();
        let is_behind = (self.ticks + 3_000_000) as f64 <= SHARE_MEANWHILE * work.ticks() as f64;
        !is_done && (goal_is_done || is_behind || work.used() > LAST_STRETCH)
    }

    pub fn advance(&mut self, alns: &mut Alns, incumbent: &mut Incumbent, work: &mut Work) {
        let (Some((operator, turns)), before) = (self.selector.next(), work.ticks()) else { return };
        let (prices, values) = (&alns.prices, &self.of_goal.objective.per_alloy);
        let ticks = |subproblem: &Subproblem| 500_000 + 10_000 * subproblem.len() as u64;
        let improved = match operator {
            Operator::Perturb => self.replace(operator, prices, incumbent, work, &mut |subproblem, blends, work| {
                iterated::search(subproblem, blends, values, &mut work.within(ticks(subproblem)))
            }),
            Operator::AddWorthless => {
                self.replace(operator, prices, incumbent, work, &mut |subproblem, blends, work| {
                    insertion::insert(subproblem, blends, &mut work.within(5 * ticks(subproblem)))
                })
            }
            Operator::Dive => self.replace(operator, prices, incumbent, work, &mut dive::reoptimise),
            Operator::Enumerate => self.enumerate(alns, incumbent, &mut work.within(growing(2_000_000, turns))),
        };
        self.ticks += work.ticks() - before + 1000;
        if improved || self.earned != incumbent.earned() {
            (self.ticks_at_last_gain, self.earned) = (self.ticks, incumbent.earned());
        }
        self.selector.record(operator, work.ticks() - before, Verdict::improved_if(improved));
    }

    fn replace(
        &self,
        operator: Operator,
        prices: &StockPrices,
        incumbent: &mut Incumbent,
        work: &mut Work,
        method: Reoptimiser,
    ) -> bool {
        let size = if operator == Operator::Dive { work.some_size(30, 80) } else { REPAIR_SIZE };
        let neighbourhood =
            Neighbourhood::destroy(&self.of_goal, prices, incumbent.best.clone(), &self.of_goal.quotas, size, work);
        let mut quotas = self.formulation.quotas.after(&self.formulation.mix(&neighbourhood.kept));
        // Perturbing keeps the value by itself. The others are held to it by an order for the freed ingots.
        if operator != Operator::Perturb {
            let counts = self.formulation.mix(&neighbourhood.freed).into_iter().zip(&self.of_goal.objective.per_alloy);
            for (quota, (count, _)) in quotas.alloys.iter_mut().zip(counts).filter(|(_, (_, value))| **value > 0.0) {
                (quota.ordered, quota.most) = (count, count);
            }
        }
        incumbent.offer(&neighbourhood.repair(&self.formulation, quotas, method, work))
    }

    fn enumerate(&mut self, alns: &mut Alns, incumbent: &mut Incumbent, work: &mut Work) -> bool {
        let Some(whole) = &alns.whole else { return false };
        if !alns.bounding.root_lp.is_solved() {
            alns.bounding.root_lp.advance(whole, &whole.blends(&incumbent.best), work);
        }
        let objective = &self.formulation.objective;
        let gains: Vec<f64> = whole.pigs.iter().map(|pig| objective.per_pig[pig.get()]).collect();
        let to_beat = incumbent.best.iter().map(|ingot| objective.gain(ingot)).sum::<f64>() + enumeration::TIE_MARGIN;
        let earned = incumbent.earned() + whole.objective.scale.least_rise();
        let cutoff = Cutoff { earned, ties: Some(Ties { gains: &gains, to_beat }) };
        let (found, is_complete) = alns.bounding.root_lp.search(whole, cutoff, work);
        self.has_enumerated = is_complete;
        found.is_some_and(|blends| incumbent.offer(&whole.ingots(&blends)))
    }
}
