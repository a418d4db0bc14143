//! Among plans of the same value, looks for the one that uses most weight and then spends least assay.

use std::rc::Rc;

use super::{
    columns::{
        cover::{self, Floor, Ties},
        dive,
    },
    guide::Guide,
    improve::{Improver, Method},
    objective::Objective,
    part::Part,
    repair::{fill, polish},
    schedule::{Schedule, Verdict, growing},
    setting::Setting,
    standing::Standing,
    start::REPAIR_SIZE,
    work::Work,
};
use crate::solve::Instance;

/// Until the goal is settled, tie-breaks get this share of the work, so that a stopped run has had some.
const SHARE_MEANWHILE: f64 = 0.03;
/// From this share of the budget on, they get all that they can use.
const LAST_STRETCH: f64 = 0.93;
const MOST_PIGS_TO_TRY_ALL: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Polish,
    /// Ingots of an alloy with no value still use stock.
    AddWorthless,
    Replan,
    TryAll,
}

pub struct TieBreaker {
    of_goal: Rc<Setting>,
    setting: Setting,
    schedule: Schedule<Step>,
    ticks: u64,
    ticks_at_last_gain: u64,
    /// What the best plan earned then. A better one needs its tie-breaks afresh.
    earned: f64,
    has_tried_all: bool,
}

/// The work for one step toward the goal, which must not run far into the last stretch.
pub fn leaving_room<'a, 'clock>(work: &'a mut Work<'_, 'clock>) -> Work<'a, 'clock> {
    let used = work.used();
    work.share(if used < LAST_STRETCH { (LAST_STRETCH + 0.01 - used) / (1.0 - used) } else { 0.9 })
}

impl TieBreaker {
    pub fn new(instance: &Instance, of_goal: &Rc<Setting>) -> Self {
        let objective = Rc::new(Objective::of_tie_breaks(instance));
        let mut setting = Setting { objective, ..Setting::clone(of_goal) };
        setting.quotas.bonus = setting.objective.bonus;
        let mut values = of_goal.objective.per_alloy.iter().zip(&setting.quotas.alloys);
        let schedule = Schedule::new(&[
            (Step::Polish, 2.0, true),
            (Step::AddWorthless, 1.0, values.any(|(&value, quota)| value == 0.0 && quota.most > 0)),
            (Step::Replan, 1.0, setting.suits_columns()),
            (Step::TryAll, 1.0, setting.pigs.len() <= MOST_PIGS_TO_TRY_ALL),
        ]);
        let of_goal = of_goal.clone();
        Self { of_goal, setting, schedule, ticks: 0, ticks_at_last_gain: 0, earned: 0.0, has_tried_all: false }
    }

    /// Whether tie-breaks may still improve, and it is their turn.
    pub fn is_due(&self, standing: &Standing, goal_is_done: bool, work: &Work) -> bool {
        let patience = (40_000_000 + 100_000 * self.setting.pigs.len() as u64).max(self.ticks_at_last_gain / 3);
        let has_stalled = self.ticks - self.ticks_at_last_gain > patience && self.earned == standing.earned();
        let is_done = self.has_tried_all || has_stalled || standing.no_ingot || standing.uses_every_pig();
        let is_behind = (self.ticks + 3_000_000) as f64 <= SHARE_MEANWHILE * work.ticks() as f64;
        !is_done && (goal_is_done || is_behind || work.used() > LAST_STRETCH)
    }

    pub fn advance(&mut self, improver: &mut Improver, standing: &mut Standing, work: &mut Work) {
        let (Some((step, turns)), before) = (self.schedule.next(), work.ticks()) else { return };
        let (guide, values) = (&improver.guide, &self.of_goal.objective.per_alloy);
        let ticks = |part: &Part| 500_000 + 10_000 * part.len() as u64;
        let paid = match step {
            Step::Polish => self.replace(step, guide, standing, work, &|part, blends, work| {
                polish::polish(part, blends, values, &mut work.within(ticks(part)))
            }),
            Step::AddWorthless => self.replace(step, guide, standing, work, &|part, blends, work| {
                fill::fill(part, blends, &mut work.within(5 * ticks(part)))
            }),
            Step::Replan => self.replace(step, guide, standing, work, &dive::replan),
            Step::TryAll => self.try_all(improver, standing, &mut work.within(growing(2_000_000, turns))),
        };
        self.ticks += work.ticks() - before + 1000;
        if paid || self.earned != standing.earned() {
            (self.ticks_at_last_gain, self.earned) = (self.ticks, standing.earned());
        }
        self.schedule.record(step, work.ticks() - before, Verdict::paid_if(paid));
    }

    fn replace(&self, step: Step, guide: &Guide, standing: &mut Standing, work: &mut Work, method: Method) -> bool {
        let size = if step == Step::Replan { work.some_size(30, 80) } else { REPAIR_SIZE };
        let split = guide.split(&self.of_goal, standing.best.clone(), &self.of_goal.quotas, size, work);
        let mut quotas = self.setting.quotas.after(&self.setting.mix(&split.kept));
        // Polishing keeps the value by itself. The other steps are held to it by an order for the ingots that were
        // freed.
        if step != Step::Polish {
            let counts = self.setting.mix(&split.freed).into_iter().zip(&self.of_goal.objective.per_alloy);
            for (quota, (count, _)) in quotas.alloys.iter_mut().zip(counts).filter(|(_, (_, value))| **value > 0.0) {
                (quota.ordered, quota.most) = (count, count);
            }
        }
        standing.offer(&split.replan(&self.setting, quotas, method, work))
    }

    fn try_all(&mut self, improver: &mut Improver, standing: &mut Standing, work: &mut Work) -> bool {
        let Some(whole) = &improver.whole else { return false };
        if !improver.appraisal.is_settled() {
            improver.appraisal.advance(whole, &whole.blends(&standing.best), work);
        }
        let objective = &self.setting.objective;
        let gains: Vec<f64> = whole.pigs.iter().map(|pig| objective.per_pig[pig.get()]).collect();
        let to_beat = standing.best.iter().map(|ingot| objective.gain(ingot)).sum::<f64>() + cover::TIE_MARGIN;
        let earned = standing.earned() + whole.objective.least_rise();
        let floor = Floor { earned, ties: Some(Ties { gains: &gains, to_beat }) };
        let (found, is_complete) = improver.appraisal.search(whole, floor, work);
        self.has_tried_all = is_complete;
        found.is_some_and(|blends| standing.offer(&whole.ingots(&blends)))
    }
}
