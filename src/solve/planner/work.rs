//! The share of the budget that one step may spend, and its source of chance.

use crate::{random::Random, solve::Meter};

pub struct Work<'a, 'clock> {
    meter: &'a mut Meter<'clock>,
    pub random: &'a mut Random,
    until: u64,
    until_used: f64,
}

impl<'a, 'clock> Work<'a, 'clock> {
    pub fn new(meter: &'a mut Meter<'clock>, random: &'a mut Random) -> Self {
        Self { meter, random, until: u64::MAX, until_used: 1.0 }
    }

    /// Records work, and says whether any more is allowed.
    #[inline]
    pub fn spend(&mut self, ticks: usize) -> bool {
        self.meter.spend(ticks as u64);
        self.goes_on()
    }

    pub fn goes_on(&self) -> bool {
        self.meter.used() < self.until_used && self.meter.ticks() < self.until
    }

    pub fn meter(&mut self) -> &mut Meter<'clock> {
        self.meter
    }

    pub fn ticks(&self) -> u64 {
        self.meter.ticks()
    }

    /// The share of the whole run's budget that is gone.
    pub fn used(&self) -> f64 {
        self.meter.used()
    }

    /// How many more ticks are likely to fit in this allowance, at the pace so far.
    pub fn ticks_left(&self) -> u64 {
        let at_pace = self.ticks() as f64 * (self.until_used - self.used()) / self.used().max(f64::MIN_POSITIVE);
        (at_pace as u64).min(self.until.saturating_sub(self.ticks()))
    }

    /// At most so many of this allowance's ticks.
    pub fn within(&mut self, ticks: u64) -> Work<'_, 'clock> {
        let until = self.until.min(self.meter.ticks().saturating_add(ticks));
        Work { meter: self.meter, random: self.random, until, until_used: self.until_used }
    }

    /// At most this share of what is left of the run.
    pub fn share(&mut self, share: f64) -> Work<'_, 'clock> {
        let until_used = self.until_used.min(self.used() + share * (1.0 - self.used()));
        Work { meter: self.meter, random: self.random, until: self.until, until_used }
    }

    /// At most this share of what is left of this allowance.
    pub fn portion(&mut self, share: f64) -> Work<'_, 'clock> {
        let until_used = self.until_used.min(self.used() + share * (self.until_used - self.used()));
        Work { meter: self.meter, random: self.random, until: self.until, until_used }
    }

    /// A size from `least` to `most`, as likely to double as to halve.
    pub fn some_size(&mut self, least: usize, most: usize) -> usize {
        let least = least.clamp(1, most.max(1));
        let doublings = (most / least).max(1).ilog2() as usize;
        let octave = least << self.random.below(doublings + 1);
        (octave + self.random.below(octave)).min(most)
    }
}
