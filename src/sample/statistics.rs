//! What is known of each source: a mean and a deviation for every figure.

use serde::{Deserialize, Serialize};

use crate::{
    model::{Decimal, MOST_CONSTITUENTS, MOST_PIGS, ShareUnit, WeightUnit},
    report::places_for,
};

/// What a line of the statistics is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Figure {
    Weight(Option<WeightUnit>),
    /// Of a pig of the mean weight.
    Cost,
    /// In per cent.
    MetalYield,
    Share(String, Option<ShareUnit>),
}

impl Figure {
    /// Reads `weight (kg)`, `cost`, `Si (%)` or `T1`.
    pub fn from_heading(heading: &str) -> Result<Self, StatisticsError> {
        let heading = heading.trim();
        let with_unit = heading.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let (name, symbol) = with_unit.map_or((heading, None), |(name, symbol)| (name.trim(), Some(symbol.trim())));
        let known = |unit: &str| symbol.is_some_and(|symbol| symbol.eq_ignore_ascii_case(unit));
        let figure = match name.to_lowercase().as_str() {
            "" | "id" | "source" | "bay" => return Err(StatisticsError::Name(heading.to_owned())),
            "cost" => Self::Cost,
            "metal yield" => Self::MetalYield,
            "weight" => Self::Weight(WeightUnit::ALL.into_iter().find(|unit| known(unit.symbol()))),
            _ => Self::Share(name.to_owned(), ShareUnit::ALL.into_iter().find(|unit| known(unit.symbol()))),
        };
        if symbol.is_some() && matches!(figure, Self::Weight(None) | Self::Share(_, None)) {
            return Err(StatisticsError::Unit(heading.to_owned()));
        }
        Ok(figure)
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Weight(_) => "weight",
            Self::Cost => "cost",
            Self::MetalYield => "metal yield",
            Self::Share(name, _) => name,
        }
    }

    pub fn heading(&self) -> String {
        match self {
            Self::Weight(Some(unit)) => format!("weight ({})", unit.symbol()),
            Self::Share(name, Some(unit)) => format!("{name} ({})", unit.symbol()),
            _ => self.name().to_owned(),
        }
    }

    /// One of this figure's unit in the model's.
    pub(super) fn factor(&self) -> Decimal {
        match self {
            Self::Weight(Some(unit)) => unit.factor(),
            Self::Share(_, Some(unit)) => unit.factor(),
            _ => Decimal::ONE,
        }
    }
}

/// In the figure's own unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spread {
    pub mean: Decimal,
    pub deviation: Decimal,
    /// The alloy's upper limit on this source's scale. Only rescaling reads it.
    pub limit: Option<Decimal>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    /// A stock of another size keeps the sources in these proportions.
    pub pigs: u32,
    /// One for each of [`Statistics::figures`].
    pub spreads: Vec<Spread>,
    /// Where its pigs are stacked, if the stock is to say.
    pub bays: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statistics {
    pub figures: Vec<Figure>,
    pub sources: Vec<Source>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StatisticsError {
    #[error("\"{0}\" cannot be the name of a figure")]
    Name(String),
    #[error("{0}: the unit is unknown; a weight takes g, kg, t, lb or ozt, and a share takes %, ppm or ‰")]
    Unit(String),
    #[error("{0} is listed twice")]
    Repeated(String),
    #[error("the statistics have no figure named weight")]
    NoWeight,
    #[error("no source has any pigs")]
    NoPigs,
    #[error("a stock has from 1 to {MOST_PIGS} pigs")]
    Size,
    #[error("there are more than the limit of {MOST_CONSTITUENTS} constituents")]
    TooManyConstituents,
    #[error("{place}: {cause}")]
    Spread { place: String, cause: String },
}

impl Statistics {
    /// The size of the stock that the sources describe.
    pub fn pigs(&self) -> usize {
        self.sources.iter().fold(0, |sum, source| sum.saturating_add(source.pigs as usize))
    }

    /// Puts every source on the first one's scale: each figure is multiplied by the first source's limit over its own.
    /// A figure that lacks either limit stays as it is.
    pub fn rescaled(&self) -> Result<Self, StatisticsError> {
        self.check()?;
        let mut rescaled = self.clone();
        for (source, scaled) in self.sources.iter().zip(&mut rescaled.sources).skip(1) {
            for (place, spread) in scaled.spreads.iter_mut().enumerate() {
                let (Some(first), Some(limit)) = (self.sources[0].spreads[place].limit, spread.limit) else { continue };
                if !first.is_positive() || !limit.is_positive() {
                    return Err(self.fault(source, place, "a limit must be above zero to rescale by; leave it empty"));
                }
                let scale = |figure: Decimal| {
                    let figure = figure.to_f64() * first.to_f64() / limit.to_f64();
                    Decimal::rounded(figure, places_for(figure, 5)).map_err(|_| self.too_large(source, place))
                };
                *spread = Spread { mean: scale(spread.mean)?, deviation: scale(spread.deviation)?, limit: Some(first) };
            }
        }
        Ok(rescaled)
    }

    pub(super) fn check(&self) -> Result<(), StatisticsError> {
        if self.figures.iter().filter(|figure| matches!(figure, Figure::Share(..))).count() > MOST_CONSTITUENTS {
            return Err(StatisticsError::TooManyConstituents);
        }
        if !self.figures.iter().any(|figure| matches!(figure, Figure::Weight(_))) {
            return Err(StatisticsError::NoWeight);
        }
        if self.pigs() == 0 {
            return Err(StatisticsError::NoPigs);
        }
        for (place, figure) in self.figures.iter().enumerate() {
            if self.figures[..place].iter().any(|earlier| earlier.name().eq_ignore_ascii_case(figure.name())) {
                return Err(StatisticsError::Repeated(figure.name().to_owned()));
            }
            for source in &self.sources {
                if let Some(cause) = flaw(figure, source.spreads.get(place)) {
                    return Err(self.fault(source, place, cause));
                }
            }
        }
        Ok(())
    }

    pub(super) fn too_large(&self, source: &Source, figure: usize) -> StatisticsError {
        self.fault(source, figure, "the figures are too large or too small to draw from")
    }

    fn fault(&self, source: &Source, figure: usize, cause: &str) -> StatisticsError {
        StatisticsError::Spread {
            place: format!("{}, {}", source.name, self.figures[figure].name()),
            cause: cause.to_owned(),
        }
    }
}

fn flaw(figure: &Figure, spread: Option<&Spread>) -> Option<&'static str> {
    let Some(spread) = spread else { return Some("the mean is missing") };
    match figure {
        _ if spread.mean.is_negative() || spread.deviation.is_negative() => Some("no figure may be below zero"),
        Figure::MetalYield if spread.mean > Decimal::HUNDRED => Some("the mean is over 100 %"),
        Figure::Weight(_) | Figure::MetalYield if spread.mean.is_zero() => Some("the mean must be above zero"),
        Figure::Share(_, Some(_)) if spread.mean.exact() * figure.factor().exact() > Decimal::from(100).exact() => {
            Some("the mean is over 100 %")
        }
        _ => None,
    }
}
