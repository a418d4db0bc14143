//! How the planners' gains, which are floats near 1, stand to the goal's exact figures.

use crate::model::Decimal;

#[derive(Clone, Copy)]
pub struct GainScale {
    /// One plan's gain differs from another's by at least this, or by too little to matter.
    pub step: f64,
    /// The goal's units in a gain of 1; negative for a goal that minimises.
    pub unit: f64,
    /// Every plan's objective is a multiple of this. None where it is too fine for floats to tell.
    granularity: Option<Decimal>,
}

impl GainScale {
    /// `finest` is the least difference in gain that a sum of floats over a plan still shows.
    pub fn new(unit: f64, granularity: Option<Decimal>, finest: f64) -> Self {
        let as_gain = |granularity: Decimal| granularity.to_f64() / unit.abs();
        let granularity = granularity.map(|granularity| if granularity.is_zero() { Decimal::ONE } else { granularity });
        let granularity = granularity.filter(|&granularity| as_gain(granularity) >= finest);
        Self { step: granularity.map_or(finest, as_gain), unit, granularity }
    }

    /// For a sum that only guides a search, and so proves nothing.
    pub fn inexact(self) -> Self {
        Self { granularity: None, ..self }
    }

    /// A step, less room for rounding error: a better plan earns at least this much more.
    pub fn least_rise(&self) -> f64 {
        self.step - (0.25 * self.step).min(1e-4)
    }

    /// Whether gains that differ by less than `step` are the same.
    pub fn is_exact(&self) -> bool {
        self.granularity.is_some()
    }

    /// The best objective, in the goal's units, of a plan that gains no more than this. Rounding it to the granularity
    /// assumes whole ingots, whole pieces and whole steps.
    pub fn in_goal_units(&self, gain: f64) -> f64 {
        let on_grain = self.granularity.and_then(|granularity| {
            let steps = (gain / self.step + 1e-3).floor() * self.unit.signum();
            granularity.times(Decimal::new(steps as i128, 0).ok()?).ok()
        });
        on_grain.map_or(gain * self.unit, Decimal::to_f64)
    }
}

/// The largest figure that divides them all.
pub fn granularity(figures: impl Iterator<Item = Decimal> + Clone) -> Option<Decimal> {
    let figures = figures.filter(|figure| !figure.is_zero());
    let exponent = figures.clone().map(Decimal::exponent).min().unwrap_or(0);
    let mut divisor = 0i128;
    for figure in figures {
        let mut rest =
            figure.mantissa().abs().checked_mul(10i128.checked_pow((figure.exponent() - exponent) as u32)?)?;
        while rest != 0 && divisor != 1 {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
    Decimal::new(divisor, exponent.into()).ok()
}
