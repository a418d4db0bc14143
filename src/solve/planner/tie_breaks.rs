//! Among plans of the same value, looks for the one that uses most weight and then spends least assay.

use std::rc::Rc;

use super::{
    columns::cover::{self, Floor, Ties},
    improve::{self, Improver, MOST_PIECES_FOR_COLUMNS, Method},
    objective::Objective,
    repair::{grow::Mixes, polish},
    schedule::{Schedule, Verdict},
    setting::Setting,
    standing::Standing,
    start::REPAIR_SIZE,
    work::Work,
};
use crate::solve::Instance;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Polish,
    /// Ingots of an alloy with no value still use stock.
    GrowWorthless,
    Replan,
    TryAll,
}

pub struct TieBreaker {
    setting: Setting,
    schedule: Schedule<Step>,
    pub ticks: u64,
    ticks_at_last_gain: u64,
    /// What the best plan earned then. A better one needs its tie-breaks afresh.
    earned: f64,
    /// Every plan was tried.
    is_exhausted: bool,
}

impl TieBreaker {
    pub fn new(instance: &Instance, of_goal: &Setting) -> Self {
        let mut setting = Setting { objective: Rc::new(Objective::of_tie_breaks(instance)), ..of_goal.clone() };
        setting.quotas.bonus = setting.objective.bonus;
        let mut values = of_goal.objective.per_alloy.iter().zip(&setting.quotas.alloys);
        let share = |applies: bool| f64::from(u8::from(applies));
        let schedule = Schedule::new([
            (Step::Polish, 2.0),
            (Step::GrowWorthless, share(values.any(|(&value, quota)| value == 0.0 && quota.most > 0))),
            (Step::Replan, share(setting.pieces() <= MOST_PIECES_FOR_COLUMNS)),
            (Step::TryAll, share(setting.pigs.len() <= cover::MOST_PIGS / 4)),
        ]);
        Self { setting, schedule, ticks: 0, ticks_at_last_gain: 0, earned: 0.0, is_exhausted: false }
    }

    pub fn is_done(&self, of_goal: &Setting, standing: &Standing) -> bool {
        let patience = (40_000_000 + 100_000 * self.setting.pigs.len() as u64).max(self.ticks_at_last_gain / 3);
        let has_stalled = self.ticks - self.ticks_at_last_gain > patience && self.earned == standing.earned(of_goal);
        self.is_exhausted || has_stalled || standing.no_ingot || standing.uses_every_pig(of_goal)
    }

    pub fn advance(
        &mut self,
        instance: &Instance,
        of_goal: &Setting,
        improver: &mut Improver,
        standing: &mut Standing,
        work: &mut Work,
    ) {
        let (Some((step, turns)), before) = (self.schedule.next(), work.ticks()) else { return };
        let values = &of_goal.objective.per_alloy;
        let mut replace = |size: usize, keeps_mix: bool, method: Method, work: &mut Work| {
            let mut split = improver.guide.split(of_goal, standing.best.clone(), size, work);
            let mut quotas = self.setting.quotas.after(&of_goal.mix(&split.kept));
            let alloys = quotas.alloys.iter_mut().zip(of_goal.mix(&split.freed)).zip(values);
            for ((quota, count), _) in alloys.filter(|(_, value)| keeps_mix && **value > 0.0) {
                (quota.ordered, quota.most) = (count, count);
            }
            let part = self.setting.part(split.pigs, quotas, work);
            let Some(blends) = method(&part, &part.blends(&split.freed), work) else { return false };
            split.kept.extend(part.ingots(&blends));
            work.spend(30 * of_goal.pigs.len());
            standing.offer(instance, of_goal, &split.kept)
        };
        let ticks = |pigs: usize| 500_000 + 10_000 * pigs as u64;
        let paid = match step {
            Step::Polish => {
                let method: Method = &|part, blends, work| {
                    Some(polish::polish(part, blends, values, &mut work.within(ticks(part.len()))))
                };
                replace(REPAIR_SIZE, false, method, work)
            }
            Step::GrowWorthless => {
                let method: Method = &|part, blends, work| {
                    let mut mixes = Mixes::new(part, &mut work.within(5 * ticks(part.len())));
                    Some(mixes.grow(part, blends, &mut work.within(5 * ticks(part.len()))).0)
                };
                replace(REPAIR_SIZE, true, method, work)
            }
            Step::Replan => replace(work.some_size(30, 80), true, &improve::replan, work),
            Step::TryAll => self.try_all(
                instance,
                of_goal,
                improver,
                standing,
                &mut work.within(improve::growing(2_000_000, turns)),
            ),
        };
        if std::env::var("V").is_ok() {
            eprintln!(
                "{:6} tie {step:?} {paid} {:.1}M -> {:.4}",
                work.ticks() / 1000000,
                (work.ticks() - before) as f64 / 1e6,
                standing.best.iter().map(|i| self.setting.objective.gain(i)).sum::<f64>() * self.setting.objective.unit
            );
        }
        self.ticks += work.ticks() - before + 1000;
        if paid || self.earned != standing.earned(of_goal) {
            (self.ticks_at_last_gain, self.earned) = (self.ticks, standing.earned(of_goal));
        }
        self.schedule.record(step, work.ticks() - before, Verdict::paid_if(paid));
    }

    fn try_all(
        &mut self,
        instance: &Instance,
        of_goal: &Setting,
        improver: &mut Improver,
        standing: &mut Standing,
        work: &mut Work,
    ) -> bool {
        let Some(whole) = &improver.whole else { return false };
        if !improver.appraisal.is_settled() {
            improver.appraisal.advance(whole, &whole.blends(&standing.best), work);
        }
        let objective = &self.setting.objective;
        let gains: Vec<f64> = whole.pigs.iter().map(|pig| objective.per_pig[pig.get()]).collect();
        let to_beat = standing.best.iter().map(|ingot| objective.gain(ingot)).sum::<f64>() + cover::TIE_MARGIN;
        let earned = standing.earned(of_goal) + of_goal.objective.least_rise();
        let floor = Floor { earned, ties: Some(Ties { gains: &gains, to_beat }) };
        let (found, is_complete) = improver.appraisal.search(whole, floor, work);
        self.is_exhausted = is_complete;
        found.is_some_and(|blends| standing.offer(instance, of_goal, &whole.ingots(&blends)))
    }
}
