//! The record of a melt. It stands by itself, because the stock and the alloys move on.

use serde::{Deserialize, Serialize};

use super::{Date, EditError, typed};
use crate::{
    model::{Bath, Constituent, Decimal, Reading, ShareUnit, WeightUnit},
    report::places_for,
};

/// Of a computed share. No certificate is good for more.
const DIGITS_SHOWN: i32 = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Melt {
    pub number: u32,
    pub date: Date,
    pub alloy: String,
    /// Computed, with every correction.
    pub weight: Decimal,
    pub weight_unit: Option<WeightUnit>,
    /// The headings of the pigs' labels.
    pub labels: Vec<String>,
    /// Of the charge. Those of later corrections are in the log.
    pub pigs: Vec<MeltedPig>,
    pub additions: Vec<Addition>,
    pub heel: Option<Sample>,
    /// Computed, of the charge. Empty for a bath that was not planned here.
    pub chemistry: Vec<Analysis>,
    pub makeup: Vec<Makeup>,
    /// The alloy's limits on single constituents, as they stood.
    pub windows: Vec<Window>,
    pub log: Vec<Entry>,
    pub pour: Pour,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MeltedPig {
    pub id: String,
    /// Of the pig, or of all the pieces together.
    pub weight: Decimal,
    /// How many were taken, if it is a lot.
    pub pieces: Option<u32>,
    pub labels: Vec<String>,
}

/// So much of a material.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Addition {
    pub material: String,
    pub weight: Decimal,
    pub unit: Option<WeightUnit>,
}

/// One constituent's share.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analysis {
    pub name: String,
    pub unit: Option<ShareUnit>,
    /// Where it is computed: a range if a pig's reading is one, and missing if a pig's is.
    pub share: Reading,
}

/// The metal in the furnace at one moment.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sample {
    pub weight: Decimal,
    pub analysis: Vec<Analysis>,
}

/// Where a constituent of the charge came from. Each figure is a share of the whole melt, before recovery and pickup,
/// so that the melt can be computed again under other ones.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Makeup {
    pub constituent: String,
    pub heel: Decimal,
    pub pigs: Decimal,
    pub materials: Vec<(String, Decimal)>,
    /// The part of the melt that is not heel, from 0 to 1. Pickup applies to it alone.
    pub fresh: Decimal,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Window {
    pub constituent: String,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
}

/// One thing that was done at the furnace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Entry {
    Sample(Sample),
    Correction(Correction),
}

/// A trim that was carried out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Correction {
    pub pour_off: Decimal,
    /// They carry no labels.
    pub pigs: Vec<MeltedPig>,
    pub additions: Vec<Addition>,
    /// Computed.
    pub expected: Sample,
}

/// What the plant itself knows of a melt. All of it is optional.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pour {
    /// The plant's own heat number.
    pub heat: Option<String>,
    pub weight: Option<Decimal>,
    /// The final analysis.
    pub analysis: Vec<Analysis>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Measured,
    Computed,
}

impl Basis {
    pub fn word(self) -> &'static str {
        match self {
            Self::Measured => "measured",
            Self::Computed => "computed",
        }
    }
}

impl Entry {
    /// The metal in the furnace after it.
    pub fn metal(&self) -> (Basis, &Sample) {
        match self {
            Self::Sample(sample) => (Basis::Measured, sample),
            Self::Correction(correction) => (Basis::Computed, &correction.expected),
        }
    }

    pub fn correction(&self) -> Option<&Correction> {
        if let Self::Correction(correction) = self { Some(correction) } else { None }
    }
}

impl Melt {
    /// Those of the charge, then those of the corrections.
    pub fn all_pigs(&self) -> impl Iterator<Item = &MeltedPig> {
        self.pigs.iter().chain(self.log.iter().filter_map(Entry::correction).flat_map(|correction| &correction.pigs))
    }

    /// Those of the charge, then those of the corrections.
    pub fn all_additions(&self) -> impl Iterator<Item = &Addition> {
        let corrections = self.log.iter().filter_map(Entry::correction);
        self.additions.iter().chain(corrections.flat_map(|correction| &correction.additions))
    }

    pub fn final_weight(&self) -> (Basis, Decimal) {
        self.pour.weight.map_or((Basis::Computed, self.weight), |poured| (Basis::Measured, poured))
    }

    /// The last that is known of the chemistry.
    pub fn final_chemistry(&self) -> (Basis, &[Analysis]) {
        match self.log.last().map(Entry::metal) {
            _ if !self.pour.analysis.is_empty() => (Basis::Measured, &self.pour.analysis),
            Some((basis, metal)) => (basis, &metal.analysis),
            None => (Basis::Computed, &self.chemistry),
        }
    }

    /// What the charge measured before anything corrected it. With no sample on record, that is the final analysis.
    pub fn first_sample(&self) -> &[Analysis] {
        self.log.first().map_or(&self.pour.analysis, |entry| &entry.metal().1.analysis)
    }

    pub fn window(&self, constituent: &str) -> Option<&Window> {
        self.windows.iter().find(|window| window.constituent.eq_ignore_ascii_case(constituent))
    }

    /// A computed share is rounded, to more places than its limits have; one that is outside them keeps every digit.
    pub fn shown_share(&self, basis: Basis, analysis: &Analysis) -> Reading {
        let limits = self.window(&analysis.name).into_iter().flat_map(|window| [window.min, window.max]).flatten();
        let least_places = limits.map(|limit| limit.places() + 1).max().unwrap_or(0);
        let rounded = |end: Decimal| {
            // Of a nearly pure metal, the digits that matter are those of what it lacks.
            let size = end.to_f64().min((100.0 - end.to_f64()).abs());
            Decimal::rounded(end.to_f64(), places_for(size, DIGITS_SHOWN).max(least_places).min(end.places()))
                .unwrap_or(end)
        };
        let ends = analysis.share.ends().filter(|_| basis == Basis::Computed && !self.is_outside(analysis));
        ends.map_or_else(|| analysis.share.clone(), |[low, high]| Reading::range(rounded(low), rounded(high)))
    }

    /// A range takes its unfavourable end.
    pub fn is_outside(&self, analysis: &Analysis) -> bool {
        self.window(&analysis.name).zip(analysis.share.ends()).is_some_and(|(window, [low, high])| {
            window.min.is_some_and(|min| low < min) || window.max.is_some_and(|max| high > max)
        })
    }
}

impl Analysis {
    /// From a plain figure in the unit, a range, or nothing.
    pub fn typed(name: &str, unit: Option<ShareUnit>, text: &str) -> Result<Self, EditError> {
        Ok(Self { name: name.to_owned(), unit, share: typed::reading(text, unit)? })
    }

    pub fn find<'a>(among: &'a [Self], name: &str) -> Option<&'a Self> {
        let exact = among.iter().find(|analysis| analysis.name == name);
        exact.or_else(|| among.iter().find(|analysis| analysis.name.eq_ignore_ascii_case(name)))
    }
}

impl Sample {
    pub fn bath(&self, weight_unit: Option<WeightUnit>) -> Bath {
        let constituent = |analysis: &Analysis| Constituent { name: analysis.name.clone(), unit: analysis.unit };
        Bath {
            weight: self.weight,
            weight_unit,
            constituents: self.analysis.iter().map(constituent).collect(),
            readings: self.analysis.iter().map(|analysis| analysis.share.clone()).collect(),
        }
    }
}

impl From<&Bath> for Sample {
    fn from(bath: &Bath) -> Self {
        let analysis = |(constituent, share): (&Constituent, &Reading)| Analysis {
            name: constituent.name.clone(),
            unit: constituent.unit,
            share: share.clone(),
        };
        Self { weight: bath.weight, analysis: bath.constituents.iter().zip(&bath.readings).map(analysis).collect() }
    }
}
