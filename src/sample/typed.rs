//! Statistics as they are typed, in a form or in a file.

use super::{Figure, Source, Spread, Statistics, StatisticsError};
use crate::{model::Decimal, workbench::typed_figure};

/// The headings of the three cells that a source has for each figure.
pub const SPREAD_HEADINGS: [&str; 3] = ["mean", "deviation", "limit"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedStatistics {
    /// Each with its unit, as in `Si (%)`.
    pub figures: Vec<String>,
    pub sources: Vec<TypedSource>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedSource {
    pub name: String,
    pub pigs: String,
    /// One for each figure.
    pub spreads: Vec<[String; 3]>,
    bays: Vec<String>,
}

impl From<&Statistics> for TypedStatistics {
    fn from(statistics: &Statistics) -> Self {
        let cells = |spread: &Spread| {
            [Some(spread.mean), Some(spread.deviation), spread.limit]
                .map(|figure| figure.as_ref().map(Decimal::to_string).unwrap_or_default())
        };
        let source = |source: &Source| TypedSource {
            name: source.name.clone(),
            pigs: source.pigs.to_string(),
            spreads: source.spreads.iter().map(cells).collect(),
            bays: source.bays.clone(),
        };
        Self {
            figures: statistics.figures.iter().map(Figure::heading).collect(),
            sources: statistics.sources.iter().map(source).collect(),
        }
    }
}

impl TypedStatistics {
    pub fn add_figure(&mut self, heading: &str) {
        self.figures.push(heading.to_owned());
        self.sources.iter_mut().for_each(|source| source.spreads.push(Default::default()));
    }

    pub fn remove_figure(&mut self, place: usize) {
        self.figures.remove(place);
        self.sources.iter_mut().for_each(|source| drop(source.spreads.remove(place)));
    }

    pub fn add_source(&mut self, name: &str) {
        let spreads = vec![Default::default(); self.figures.len()];
        self.sources.push(TypedSource { name: name.to_owned(), spreads, ..TypedSource::default() });
    }

    /// An empty deviation is zero.
    pub fn statistics(&self) -> Result<Statistics, StatisticsError> {
        let figures = self.figures.iter().map(|heading| Figure::from_heading(heading)).collect::<Result<_, _>>()?;
        let sources = self.sources.iter().map(|source| self.source(source)).collect::<Result<_, _>>()?;
        let statistics = Statistics { figures, sources };
        statistics.check().map(|()| statistics)
    }

    fn source(&self, typed: &TypedSource) -> Result<Source, StatisticsError> {
        let fault = |figure: &str, cause: &str| StatisticsError::Spread {
            place: format!("{}, {figure}", typed.name),
            cause: cause.trim_end_matches('.').to_owned(),
        };
        let spread = |(heading, cells): (&String, &[String; 3])| {
            let [mean, deviation, limit] = cells
                .each_ref()
                .map(|cell| typed_figure(cell, None).map_err(|error| fault(heading, &error.to_string())));
            let mean = mean?.ok_or_else(|| fault(heading, "the mean is missing"))?;
            Ok(Spread { mean, deviation: deviation?.unwrap_or_default(), limit: limit? })
        };
        Ok(Source {
            name: typed.name.trim().to_owned(),
            pigs: typed.pigs.trim().parse().map_err(|_| fault("pigs", "give a whole number"))?,
            spreads: self.figures.iter().zip(&typed.spreads).map(spread).collect::<Result<_, _>>()?,
            bays: typed.bays.clone(),
        })
    }
}
