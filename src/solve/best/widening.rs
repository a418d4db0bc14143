//! The widest margin that costs nothing, by bisection: each trial plans again within narrower limits, from the ingots
//! that still fit.

use std::cmp::Reverse;

use super::{Search, evened, room::least_room};
use crate::{
    model::{AlloyIndex, Decimal, Goal, Plan},
    solve::{Context, Finding, Instance, Score},
};

/// Margins are tried and reported in tenths of one per cent.
const TENTHS: f64 = 10.0;
/// A trial that neither succeeds nor is ruled out may take this share of what is left of the budget...
const SHARE_FOR_A_TRIAL: f64 = 0.3;
/// ...and so many ticks for each ingot, or so many times what the plan itself took. An easy problem stays quick.
const TICKS_FOR_AN_INGOT: u64 = 15_000_000;
const TIMES_THE_PLAN: u64 = 4;

struct Trial {
    /// In tenths.
    margin: u32,
    instance: Instance,
    search: Search,
}

pub struct Widening {
    /// Its proofs are of the problem with no margin.
    best: Finding,
    score: Score,
    /// In tenths: the margin that `best` keeps, and the least that has been tried in vain.
    kept: u32,
    missed: Option<u32>,
    trial: Option<Trial>,
    trials: u32,
    ticks: u64,
    /// The last trial is at the margin that is kept, for the tie-breaks.
    is_last: bool,
    is_reported: bool,
}

fn score(instance: &Instance, plan: &Plan) -> Score {
    let lack = |alloy: AlloyIndex| u64::from(instance.orders[alloy.get()].min.saturating_sub(plan.count(alloy)));
    Score { short: instance.problem.alloy_indices().map(lack).sum(), ..Score::new(instance, plan, &[]) }
}

fn tenths_kept(instance: &Instance, plan: &Plan) -> u32 {
    (least_room(instance, plan) * TENTHS + 1e-6) as u32
}

impl Widening {
    pub fn new(instance: &Instance, finding: Finding, context: &mut Context) -> Self {
        let ticks = (TIMES_THE_PLAN * context.meter.ticks()).max(TICKS_FOR_AN_INGOT * finding.plan.ingots.len() as u64);
        let best = evened(instance, finding, SHARE_FOR_A_TRIAL / 3.0, &mut context.meter);
        let (score, kept) = (score(instance, &best.plan), tenths_kept(instance, &best.plan));
        Self { best, score, kept, missed: None, trial: None, trials: 0, ticks, is_last: false, is_reported: false }
    }

    /// The first trial asks for little, since most plans can have no more. Whole numbers go before tenths.
    fn next_margin(&self) -> Option<u32> {
        let whole = |tenths: u32| tenths / 10 * 10;
        let margin = match self.missed {
            None if self.trials == 0 => whole(self.kept) + 10,
            None => whole(self.kept + (self.kept / 2).max(40)),
            Some(missed) if whole(self.kept) + 10 < missed => {
                whole((self.kept + missed) / 2).max(whole(self.kept) + 10)
            }
            Some(missed) => (self.kept + missed) / 2,
        };
        Some(margin.min(1000)).filter(|&margin| margin > self.kept)
    }

    /// Takes one step, and says whether there is more to do.
    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        self.is_reported = self.is_reported || context.report(instance, || self.finding());
        let Some(Trial { margin, instance: narrowed, search }) = &mut self.trial else {
            return self.begin(instance, context);
        };
        let goes_on = context.unheard(|context| search.advance(narrowed, context));
        let Some(Ok(found)) = (context.take_news() || !goes_on).then(|| search.finding()) else {
            self.trial = self.trial.take().filter(|_| goes_on);
            return goes_on;
        };
        let (margin, goal, score) = (*margin, instance.goal, score(instance, &found.plan));
        let sign = if goal.minimises() { -1.0 } else { 1.0 };
        let by_goal = |score: &Score| (Reverse(score.short), sign * score.objective(goal));
        let is_reached = by_goal(&score) >= by_goal(&self.score);
        let is_ruled_out = (found.orders_impossible && self.score.short == 0)
            || (score.short >= self.score.short
                && found.bound.is_some_and(|bound| sign * bound < by_goal(&self.score).1));
        if goes_on && (self.is_last || !(is_reached || is_ruled_out)) {
            return true;
        }
        self.trial = None;
        if is_reached && (!self.is_last || score.beats(&self.score, goal)) {
            let share = if self.is_last { 1.0 } else { SHARE_FOR_A_TRIAL / 6.0 };
            self.best = evened(instance, Finding { plan: found.plan, ..self.finding() }, share, &mut context.meter);
            (self.score, self.kept, self.is_reported) =
                (score, tenths_kept(instance, &self.best.plan).max(margin), false);
            self.missed = self.missed.filter(|&missed| missed > self.kept);
        } else {
            self.missed = Some(margin);
        }
        !self.is_last
    }

    fn begin(&mut self, instance: &Instance, context: &mut Context) -> bool {
        // With less than this left, a trial would fail for want of time.
        let next = self.next_margin().filter(|_| context.meter.left() > SHARE_FOR_A_TRIAL / 20.0);
        let has_tie_breaks =
            instance.goal == Goal::Value || !(instance.goal.needs_costs() || instance.steps.is_empty());
        (self.is_last, self.trials) = (next.is_none(), self.trials + 1);
        context.meter.begin_stage(if self.is_last { 0.9 } else { SHARE_FOR_A_TRIAL }, self.ticks);
        if context.meter.is_spent() || (self.is_last && !has_tie_breaks) {
            return false;
        }
        let margin = next.unwrap_or(self.kept);
        let narrowed = Decimal::new(margin.into(), -1).ok().and_then(|margin| instance.with_margin(margin));
        let rows: usize = instance.sheets.iter().map(|sheet| sheet.rows.len()).sum();
        context.meter.spend(100_000 + 30 * instance.pigs.len() as u64 * rows as u64);
        self.trial = narrowed.and_then(|instance| {
            Some(Trial { margin, search: Search::new(&instance, &mut context.meter).ok()?, instance })
        });
        match &mut self.trial {
            Some(trial) => trial.search.offer(&self.best.plan),
            // It closes a window.
            None => self.missed = Some(margin),
        }
        self.trial.is_some() || !self.is_last
    }

    pub fn offer(&mut self, plan: &Plan) {
        self.trial.iter_mut().for_each(|trial| trial.search.offer(plan));
    }

    pub fn finding(&self) -> Finding {
        self.best.clone()
    }
}
