//! Counts a run's work against its budget.

use super::Budget;

/// A tick is about a nanosecond's work.
const TICKS_IN_EFFORT: u64 = 10_000;
/// Reading a clock is slow in a browser.
const TICKS_BETWEEN_LOOKS: u64 = 200_000;

/// The engine has no clock of its own.
pub trait Clock {
    /// Since any fixed moment.
    fn seconds(&self) -> f64;

    /// True once the user has asked to stop.
    fn interrupted(&self) -> bool {
        false
    }
}

impl<F: Fn() -> f64> Clock for F {
    fn seconds(&self) -> f64 {
        self()
    }
}

/// For budgets in effort only: time stands still.
pub struct NoClock;

impl Clock for NoClock {
    fn seconds(&self) -> f64 {
        0.0
    }
}

/// A part of the budget, which a search sees as if it were the whole.
#[derive(Clone, Copy)]
struct Stage {
    first_tick: u64,
    most_ticks: u64,
    /// The shares of the whole budget at which it begins and ends.
    span: [f64; 2],
    used: f64,
}

pub struct Meter<'a> {
    clock: &'a dyn Clock,
    budget: Budget,
    started: f64,
    ticks: u64,
    next_look: u64,
    /// Of the whole budget.
    used: f64,
    stage: Stage,
    /// Seconds kept for checking and handing over the result.
    reserve: f64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget, clock: &'a dyn Clock) -> Self {
        let stage = Stage { first_tick: 0, most_ticks: u64::MAX, span: [0.0, 1.0], used: 0.0 };
        Self { clock, budget, started: clock.seconds(), ticks: 0, next_look: 0, used: 0.0, stage, reserve: 0.0 }
    }

    /// From now on, `used` and `ticks` are of a stage that has a share of what is left, and at most so many ticks.
    pub(super) fn begin_stage(&mut self, share: f64, most_ticks: u64) {
        self.look();
        let span = [self.used, self.used + share * self.left()];
        self.stage = Stage { first_tick: self.ticks, most_ticks, span, used: f64::from(self.used >= 1.0) };
    }

    /// The share of the whole budget that is left.
    pub(super) fn left(&self) -> f64 {
        1.0 - self.used
    }

    /// Records work, and says whether there is budget left.
    #[inline]
    pub fn spend(&mut self, ticks: u64) -> bool {
        self.ticks += ticks;
        if self.ticks >= self.next_look {
            self.look();
        }
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.stage.used >= 1.0
    }

    /// The share of the budget that is gone. A method may steer by this and by `ticks`, never by `seconds`.
    pub fn used(&self) -> f64 {
        self.stage.used
    }

    pub fn ticks(&self) -> u64 {
        self.ticks - self.stage.first_tick
    }

    pub fn seconds(&self) -> f64 {
        self.clock.seconds() - self.started
    }

    pub(super) fn reserve(&mut self, seconds: f64) {
        self.reserve = seconds;
    }

    #[cold]
    fn look(&mut self) {
        self.next_look = self.ticks + TICKS_BETWEEN_LOOKS;
        let used = match self.budget {
            _ if self.clock.interrupted() => 1.0,
            Budget::Seconds(seconds) => self.seconds() / (seconds - self.reserve).max(seconds / 2.0),
            Budget::Effort(effort) => self.ticks as f64 / effort.saturating_mul(TICKS_IN_EFFORT) as f64,
        };
        // `min` also turns the NaN of an empty budget into "spent".
        self.used = self.used.max(used.min(1.0));
        let Stage { most_ticks, span: [from, to], .. } = self.stage;
        let of_span = if self.used < to { (self.used - from) / (to - from) } else { 1.0 };
        self.stage.used = of_span.max(self.ticks() as f64 / most_ticks as f64).min(1.0);
    }
}
