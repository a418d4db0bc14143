//! The method `best`: plans the whole stock at once, and proves how close it has come. docs/planner.md has the reasons.

mod columns;
mod guide;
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

macro_rules! tune {
    ($name:literal, $usual:expr) => {{
        static CELL: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *CELL.get_or_init(|| std::env::var($name).ok().and_then(|text| text.parse().ok()).unwrap_or($usual))
    }};
}
use tune;
fn cpu() -> f64 {
    if std::env::var("V").is_err() {
        return 0.0;
    }
    std::thread::yield_now();
    std::fs::read_to_string("/proc/thread-self/schedstat").unwrap().split(' ').next().unwrap().parse::<f64>().unwrap()
        / 1e6
}

/// Until the goal is settled, tie-breaks get this share of the work, so that a stopped run has had some.
const SHARE_FOR_TIE_BREAKS: f64 = 0.03;
/// From this share of the budget on, they get all that they can use.
const LAST_STRETCH: f64 = 0.93;

enum Phase {
    Sketch,
    Deal,
    Settle(Box<Improver>, Settling),
    Improve(Box<Improver>),
    Done,
}

pub struct Planner {
    setting: Setting,
    standing: Standing,
    phase: Phase,
    /// Only the goal `value` has tie-breaks.
    tie_breaker: Option<TieBreaker>,
    random: Random,
    news_reported: u64,
}

impl Planner {
    pub fn new(instance: &Instance) -> Self {
        let setting = Setting::of_goal(instance);
        Self {
            standing: Standing::new(&setting),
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
                standing.work_on(instance, setting, start::sketch(setting, work));
                Phase::Deal
            }
            Phase::Deal => {
                let (guide, dealt) = start::deal(setting, &mut work.share(0.4));
                standing.lower_ceiling(setting, guide.ceiling);
                let settling = Settling::new(&guide, dealt);
                Phase::Settle(Box::new(Improver::new(setting, guide, work)), settling)
            }
            Phase::Settle(improver, mut settling) => {
                let goes_on = settling.advance(setting, work);
                standing.work_on(instance, setting, settling.mended.clone());
                if goes_on { Phase::Settle(improver, settling) } else { Phase::Improve(improver) }
            }
            Phase::Improve(mut improver) => {
                let goes_on = improve(instance, setting, &mut improver, self.tie_breaker.as_mut(), standing, work);
                if goes_on { Phase::Improve(improver) } else { Phase::Done }
            }
            Phase::Done => Phase::Done,
        };
        if standing.news > self.news_reported && context.report(instance, || standing.finding(instance, setting)) {
            self.news_reported = standing.news;
        }
        !matches!(self.phase, Phase::Done) && !context.meter.is_spent()
    }

    /// Takes up a plan found elsewhere, less any ingots that do not fit this instance, if it beats this one's.
    pub fn offer(&mut self, instance: &Instance, plan: &Plan) {
        self.standing.offer(instance, &self.setting, &self.setting.fitting(plan));
    }

    pub fn finding(&self, instance: &Instance) -> Finding {
        self.standing.finding(instance, &self.setting)
    }
}

/// One step for the goal or for its tie-breaks. Says whether either had anything left to do.
fn improve(
    instance: &Instance,
    setting: &Setting,
    improver: &mut Improver,
    tie_breaker: Option<&mut TieBreaker>,
    standing: &mut Standing,
    work: &mut Work,
) -> bool {
    let is_done = improver.is_done(setting, standing);
    let is_due = |own: &TieBreaker| {
        is_done || work.used() > LAST_STRETCH || (own.ticks as f64) < SHARE_FOR_TIE_BREAKS * work.ticks() as f64 - 3e6
    };
    match tie_breaker.filter(|own| !own.is_done(setting, standing) && is_due(own)) {
        Some(tie_breaker) => tie_breaker.advance(instance, setting, improver, standing, work),
        None if is_done => return false,
        None => {
            let left = if work.used() < LAST_STRETCH {
                (LAST_STRETCH + 0.01 - work.used()) / (1.0 - work.used())
            } else {
                0.5
            };
            improver.advance(
                instance,
                setting,
                standing,
                &mut work.share(if instance.goal == Goal::Value { left + 0.01 } else { 1.0 }),
            );
        }
    }
    true
}
