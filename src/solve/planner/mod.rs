//! The method `best`: plans the whole stock at once, and proves how close it has come. docs/planner.md has the reasons.

mod columns;
mod focus;
mod guide;
mod heavy;
mod improve;
mod lanes;
mod objective;
mod part;
mod prices;
mod proof;
mod quota;
mod relaxation;
mod repair;
mod schedule;
mod setting;
mod sheet;
mod simplex;
mod standing;
mod start;
mod tie_breaks;
mod work;

use std::rc::Rc;

use improve::Improver;
pub use prices::limit_prices;
use setting::Setting;
use standing::Standing;
use start::Settling;
use tie_breaks::TieBreaker;
use work::Work;

use super::{Context, Finding, Instance};
use crate::{
    model::{Goal, Plan},
    random::Random,
};

enum Phase {
    /// A few ingots at once.
    Sketch,
    /// Solve the relaxation, which gives a bound, and deal the pigs as it suggests.
    Deal,
    /// Mend the dealt ingots.
    Settle(Box<Improver>, Settling),
    /// Plan parts again and tighten the bound until the two meet, and break ties.
    Improve(Box<Improver>),
    Done,
}

pub struct Planner {
    setting: Rc<Setting>,
    standing: Standing,
    phase: Phase,
    /// Only the goal `value` has tie-breaks.
    tie_breaker: Option<TieBreaker>,
    random: Random,
    news_reported: u64,
}

impl Planner {
    pub fn new(instance: &Instance) -> Self {
        let setting = Rc::new(Setting::of_goal(instance));
        Self {
            standing: Standing::new(instance, &setting),
            phase: Phase::Sketch,
            tie_breaker: (instance.goal == Goal::Value).then(|| TieBreaker::new(instance, &setting)),
            random: Random::new(instance.seed),
            news_reported: 0,
            setting,
        }
    }

    /// Takes one step, and says whether there is more to do.
    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        let (setting, standing) = (&self.setting, &mut self.standing);
        let work = &mut Work::new(&mut context.meter, &mut self.random);
        self.phase = match std::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Sketch => {
                standing.work_on(start::sketch(setting, work));
                Phase::Deal
            }
            Phase::Deal => {
                let (guide, dealt) = start::deal(setting, &mut work.share(0.4));
                standing.lower_ceiling(guide.ceiling);
                let settling = Settling::new(&guide, dealt);
                Phase::Settle(Box::new(Improver::new(setting, guide, work)), settling)
            }
            Phase::Settle(improver, mut settling) => {
                let goes_on = settling.advance(setting, work);
                standing.work_on(settling.mended.clone());
                if goes_on { Phase::Settle(improver, settling) } else { Phase::Improve(improver) }
            }
            Phase::Improve(mut improver) => {
                let is_done = improver.is_done(standing);
                match &mut self.tie_breaker {
                    Some(ties) if ties.is_due(standing, is_done, work) => ties.advance(&mut improver, standing, work),
                    _ if is_done => return false,
                    Some(_) => improver.advance(instance, standing, &mut tie_breaks::leaving_room(work)),
                    None => improver.advance(instance, standing, work),
                }
                Phase::Improve(improver)
            }
            Phase::Done => return false,
        };
        let has_news = standing.news > self.news_reported && !context.meter.is_spent();
        if has_news && context.report(instance, || standing.finding()) {
            self.news_reported = standing.news;
        }
        !context.meter.is_spent()
    }

    /// Takes up a plan found elsewhere, less any ingots that do not fit this instance, if it beats this one's.
    pub fn offer(&mut self, plan: &Plan) {
        self.standing.offer(&self.setting.fitting(plan));
    }

    pub fn finding(&self) -> Finding {
        self.standing.finding()
    }
}
