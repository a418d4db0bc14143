//! The samples that come with the program.

use serde::{Deserialize, Serialize};

use super::{Figure, Source, Spread, Statistics, casthouse};
use crate::model::{Alloy, Decimal, Goal, Inventory, Limit, Materials, Quantity, ShareUnit, WeightUnit};

/// Each tramp's upper limit, then its mean and deviation for each source. Source 2 is already on source 1's scale.
const TRAMPS: [(f64, [(f64, f64); 2]); 16] = [
    (2.02, [(1.0, 0.42), (1.25, 0.527)]),
    (5.72, [(1.0, 0.87), (0.29, 0.08)]),
    (2.45, [(1.0, 0.26), (0.05, 0.06)]),
    (3.57, [(1.0, 0.08), (0.04, 0.01)]),
    (3.02, [(1.0, 0.31), (0.2, 0.22)]),
    (11.33, [(1.0, 0.89), (0.63, 0.18)]),
    (2.49, [(1.0, 1.03), (0.13, 0.02)]),
    (2.05, [(1.0, 0.45), (0.81, 0.23)]),
    (2.66, [(1.0, 0.56), (0.44, 0.0)]),
    (10.0, [(1.0, 0.0), (0.57, 0.5)]),
    (2.6, [(1.0, 0.86), (0.5, 0.22)]),
    (2.79, [(1.0, 1.07), (0.14, 0.0)]),
    (20.0, [(1.0, 0.0), (0.92, 0.25)]),
    (1.1, [(1.0, 1.71), (0.06, 0.0)]),
    (30.0, [(1.0, 0.0), (0.97, 1.37)]),
    (17.3, [(1.0, 0.0), (1.03, 0.01)]),
];

const ELEMENTS: [&str; 6] = ["Si", "Fe", "Cu", "Mn", "Mg", "Zn"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sample {
    /// The plant's figures were disguised as multiples of a mean, so they have no unit.
    #[default]
    CaseStudy,
    /// Made up: remelt sows for three aluminium casting alloys.
    Foundry,
    /// Made up: sows, master alloys and returns, with losses and prices.
    Casthouse,
}

impl Sample {
    pub const ALL: [Self; 3] = [Self::CaseStudy, Self::Foundry, Self::Casthouse];

    /// As the command line spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::CaseStudy => "case-study",
            Self::Foundry => "foundry",
            Self::Casthouse => "casthouse",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::CaseStudy => "Case study",
            Self::Foundry => "Aluminium foundry",
            Self::Casthouse => "Aluminium casthouse",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::CaseStudy => "60 pigs from two sources, with 16 tramp elements, and an order for two alloys",
            Self::Foundry => "120 made-up aluminium sows in kg and %, with costs and bays, for three casting alloys",
            Self::Casthouse => "72 made-up sows with master alloys, returns and melt losses, planned for profit",
        }
    }

    /// The seed of the stock that is shipped.
    pub const SEED: u64 = 1;

    pub fn tables(self) -> (Inventory, Vec<Alloy>) {
        let statistics = self.statistics();
        let stock = statistics.draw(statistics.pigs(), Self::SEED).expect("the shipped statistics are sound");
        (stock, self.alloys(statistics.pigs()))
    }

    pub fn statistics(self) -> Statistics {
        match self {
            Self::CaseStudy => case_study_statistics(),
            Self::Foundry => foundry_statistics(),
            Self::Casthouse => casthouse::statistics(),
        }
    }

    /// With orders in proportion to a stock of so many pigs.
    pub fn alloys(self, pigs: usize) -> Vec<Alloy> {
        let mut alloys = match self {
            Self::CaseStudy => case_study_alloys(),
            Self::Foundry => foundry_alloys(),
            Self::Casthouse => casthouse::alloys(),
        };
        for alloy in &mut alloys {
            alloy.ingots_min = self.scaled(alloy.ingots_min, pigs);
            alloy.ingots_max = alloy.ingots_max.map(|most| self.scaled(most, pigs).max(1));
        }
        alloys
    }

    /// With stocks in proportion to a stock of so many pigs.
    pub fn materials(self, pigs: usize) -> Materials {
        let mut materials = if self == Self::Casthouse { casthouse::materials() } else { Materials::default() };
        for material in &mut materials.list {
            material.stock = material.stock.map(|stock| self.scaled(stock.to_f64() as u32, pigs).into());
        }
        materials
    }

    /// The goal that shows it best.
    pub fn goal(self) -> Goal {
        if self == Self::Casthouse { Goal::Profit } else { Goal::Value }
    }

    fn scaled(self, usual: u32, pigs: usize) -> u32 {
        (u64::from(usual) * pigs as u64 / self.statistics().pigs() as u64) as u32
    }
}

fn case_study_statistics() -> Statistics {
    let names = ["assay".to_owned()].into_iter().chain((1..=TRAMPS.len()).map(|tramp| format!("T{tramp}")));
    let figures = [Figure::Weight(None)].into_iter().chain(names.map(|name| Figure::Share(name, None))).collect();
    let main = [(4.92, [(1.0, 0.08), (1.21, 0.02)]), (1.0356, [(1.0, 0.003), (1.0153, 0.001)])];
    let source = |place: usize| Source {
        name: format!("Source {}", place + 1),
        pigs: 30,
        spreads: (main.iter().chain(&TRAMPS))
            .map(|(limit, sources)| Spread { limit: Some(figure(*limit)), ..spread(sources[place]) })
            .collect(),
        bays: Vec::new(),
    };
    Statistics { figures, sources: vec![source(0), source(1)] }
}

fn case_study_alloys() -> Vec<Alloy> {
    let alloy = |name, assay, ingots_min| {
        let tramps = (1..).zip(TRAMPS).map(|(tramp, (most, _))| limit(&format!("T{tramp}"), (0.0, most), None));
        let limits = [limit("assay", assay, None)].into_iter().chain(tramps).collect();
        Alloy { limits, ingots_min, ..Alloy::new(name, figure(3.87), figure(4.92)) }
    };
    vec![alloy("A", (1.0014, 1.0041), 3), alloy("B", (1.0041, 1.0356), 5)]
}

fn foundry_statistics() -> Statistics {
    let shares = ELEMENTS.map(|name| Figure::Share(name.to_owned(), Some(ShareUnit::Percent)));
    let figures = [Figure::Weight(Some(WeightUnit::Kilogram)), Figure::Cost].into_iter().chain(shares).collect();
    let source = |name: &str, pigs, bays: [&str; 2], weight, cost, shares: [(f64, f64); 6]| Source {
        name: name.to_owned(),
        pigs,
        spreads: [weight, cost].into_iter().chain(shares).map(spread).collect(),
        bays: bays.map(str::to_owned).into(),
    };
    let primary = [(7.0, 0.25), (0.11, 0.02), (0.02, 0.01), (0.02, 0.01), (0.36, 0.04), (0.02, 0.01)];
    let wheels = [(7.1, 0.45), (0.27, 0.09), (0.12, 0.07), (0.06, 0.03), (0.3, 0.06), (0.06, 0.03)];
    let engines = [(8.3, 0.7), (0.85, 0.15), (3.5, 0.4), (0.3, 0.07), (0.06, 0.02), (1.2, 0.4)];
    let mixed = [(9.0, 0.9), (1.35, 0.3), (3.1, 0.5), (0.35, 0.1), (0.22, 0.08), (2.4, 0.8)];
    let sources = vec![
        source("Primary", 24, ["A1", "A2"], (505.0, 12.0), (1340.0, 15.0), primary),
        source("Wheel remelt", 40, ["B1", "B2"], (495.0, 35.0), (1090.0, 30.0), wheels),
        source("Engine remelt", 28, ["C1", "C2"], (510.0, 30.0), (970.0, 30.0), engines),
        source("Mixed cast", 28, ["D1", "D2"], (490.0, 45.0), (790.0, 40.0), mixed),
    ];
    Statistics { figures, sources }
}

fn foundry_alloys() -> Vec<Alloy> {
    let alloy = |name, value: u32, ingots_min, windows: [(f64, f64); 6]| Alloy {
        value: value.into(),
        weight_unit: Some(WeightUnit::Kilogram),
        limits: ELEMENTS.iter().zip(windows).map(|(name, ends)| limit(name, ends, Some(ShareUnit::Percent))).collect(),
        ingots_min,
        ..Alloy::new(name, 1950.into(), 2050.into())
    };
    vec![
        alloy("A356", 5800, 6, [(6.5, 7.5), (0.0, 0.2), (0.0, 0.2), (0.0, 0.1), (0.25, 0.45), (0.0, 0.1)]),
        alloy("Al-7Si", 5200, 2, [(6.5, 7.5), (0.0, 0.6), (0.0, 0.25), (0.0, 0.35), (0.2, 0.45), (0.0, 0.35)]),
        alloy("A380", 4600, 6, [(7.5, 9.5), (0.0, 1.3), (3.0, 4.0), (0.0, 0.5), (0.0, 0.1), (0.0, 3.0)]),
    ]
}

/// A minimum of zero is none.
pub(super) fn limit(name: &str, (min, max): (f64, f64), unit: Option<ShareUnit>) -> Limit {
    Limit { quantity: Quantity::constituent(name), min: (min > 0.0).then(|| figure(min)), max: Some(figure(max)), unit }
}

pub(super) fn spread((mean, deviation): (f64, f64)) -> Spread {
    Spread { mean: figure(mean), deviation: figure(deviation), limit: None }
}

pub(super) fn figure(literal: f64) -> Decimal {
    Decimal::rounded(literal, 4).expect("a sample's literal is in range")
}
