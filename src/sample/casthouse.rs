//! A made-up aluminium casthouse that has all that a real furnace has: additions, returns, losses and margins.
//!
//! The windows are a plant's own aims, near the common grades of these names. They are no standard's.

use super::{
    Figure, Source, Statistics,
    shipped::{figure, limit, spread},
};
use crate::model::{
    Allowance, Alloy, ChargeShare, Constituent, Decimal, Material, Materials, Reading, ShareUnit, WeightUnit,
};

const ELEMENTS: [&str; 7] = ["Si", "Fe", "Cu", "Mn", "Mg", "Zn", "Ti"];
const PER_CENT: Option<ShareUnit> = Some(ShareUnit::Percent);
const RETURNS: &str = "Returns";

/// For each of the elements: a mean and a deviation, or a min and a max.
type Pairs = [(f64, f64); 7];

pub fn statistics() -> Statistics {
    let shares = ELEMENTS.map(|name| Figure::Share(name.to_owned(), PER_CENT));
    let figures = [Figure::Weight(Some(WeightUnit::Kilogram)), Figure::Cost, Figure::MetalYield];
    let source = |name: &str, pigs, bay: &str, [weight, cost]: [(f64, f64); 2], metal_yield, shares: Pairs| Source {
        name: name.to_owned(),
        pigs,
        spreads: [weight, cost, (metal_yield, 0.0)].into_iter().chain(shares).map(spread).collect(),
        bays: vec![format!("{bay}1"), format!("{bay}2")],
    };
    let smelter =
        [(0.05, 0.012), (0.11, 0.025), (0.003, 0.001), (0.003, 0.001), (0.002, 0.001), (0.012, 0.004), (0.005, 0.002)];
    let wheels = [(6.9, 0.35), (0.19, 0.05), (0.04, 0.02), (0.03, 0.01), (0.24, 0.05), (0.03, 0.012), (0.11, 0.02)];
    let profiles =
        [(0.47, 0.07), (0.26, 0.06), (0.05, 0.025), (0.05, 0.02), (0.41, 0.07), (0.05, 0.025), (0.015, 0.005)];
    let castings = [(8.6, 0.9), (0.92, 0.2), (2.3, 0.45), (0.28, 0.07), (0.17, 0.05), (1.1, 0.35), (0.05, 0.015)];
    let sources = vec![
        source("Smelter", 20, "A", [(680.0, 15.0), (1750.0, 20.0)], 99.5, smelter),
        source("Wheel remelt", 18, "B", [(540.0, 40.0), (1250.0, 30.0)], 98.5, wheels),
        source("Profile remelt", 20, "C", [(560.0, 45.0), (1270.0, 30.0)], 98.0, profiles),
        source("Mixed cast", 14, "D", [(520.0, 55.0), (950.0, 45.0)], 96.5, castings),
    ];
    Statistics { figures: figures.into_iter().chain(shares).collect(), sources }
}

/// For the usual stock. Prices are for one kg.
pub fn materials() -> Materials {
    let material = |name: &str, price, stock: Option<u32>, step, shares: [f64; 7]| Material {
        name: name.to_owned(),
        price: Some(figure(price)),
        stock: stock.map(Decimal::from),
        step: Some(figure(step)),
        readings: shares.map(|share| Reading::Point(figure(share))).into(),
        recoveries: vec![None; ELEMENTS.len()],
        labels: vec!["Additions".to_owned()],
        ..Material::default()
    };
    let returns = |name, price, stock, metal_yield, shares| Material {
        metal_yield: Some(figure(metal_yield)),
        labels: vec![RETURNS.to_owned()],
        ..material(name, price, Some(stock), 10.0, shares)
    };
    let mut silicon = material("Silicon", 2.75, Some(450), 1.0, [98.5, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0]);
    silicon.recoveries[0] = Some(figure(95.0));
    let list = vec![
        silicon,
        material("AlSi50", 3.4, None, 6.0, [50.0, 0.3, 0.0, 0.0, 0.0, 0.0, 0.0]),
        material("Magnesium", 3.8, None, 0.5, [0.0, 0.0, 0.0, 0.0, 99.8, 0.0, 0.0]),
        material("Copper", 9.2, None, 1.0, [0.0, 0.0, 99.9, 0.0, 0.0, 0.0, 0.0]),
        material("AlMn75", 3.3, None, 1.0, [0.0, 0.4, 0.0, 75.0, 0.0, 0.0, 0.0]),
        material("AlTi10", 4.6, None, 7.0, [0.1, 0.2, 0.0, 0.0, 0.0, 0.0, 10.0]),
        returns("Runners", 2.05, 1500, 95.0, [7.0, 0.15, 0.02, 0.02, 0.32, 0.02, 0.12]),
        returns("Billet ends", 2.2, 1800, 99.0, [0.6, 0.22, 0.03, 0.15, 0.6, 0.03, 0.015]),
    ];
    Materials {
        weight_unit: Some(WeightUnit::Kilogram),
        constituents: ELEMENTS.map(|name| Constituent { name: name.to_owned(), unit: PER_CENT }).into(),
        labels: vec!["source".to_owned()],
        list,
        ..Materials::default()
    }
}

/// With the orders of the usual stock.
pub fn alloys() -> Vec<Alloy> {
    let allowance = |name: &str| Allowance { constituent: name.to_owned(), unit: PER_CENT, ..Allowance::default() };
    let alloy = |name, value: u32, [ingots_min, ingots_max]: [u32; 2], returns: u32, windows: Pairs| Alloy {
        value: value.into(),
        weight_unit: Some(WeightUnit::Kilogram),
        limits: ELEMENTS.iter().zip(windows).map(|(name, ends)| limit(name, ends, PER_CENT)).collect(),
        allowances: vec![
            Allowance { pickup: Some(figure(0.01)), margin: Some(figure(0.005)), ..allowance("Fe") },
            Allowance { recovery: Some(figure(90.0)), ..allowance("Mg") },
        ],
        charge_shares: vec![ChargeShare { max: Some(returns.into()), ..ChargeShare::new("source", RETURNS) }],
        ingots_min,
        ingots_max: Some(ingots_max),
        ..Alloy::new(name, 4000.into(), 4150.into())
    };
    let upto = |max| (0.0, max);
    vec![
        alloy(
            "A356",
            11_900,
            [2, 4],
            20,
            [(6.6, 7.4), upto(0.17), upto(0.1), upto(0.05), (0.3, 0.42), upto(0.06), (0.08, 0.18)],
        ),
        alloy(
            "6063",
            11_200,
            [2, 3],
            30,
            [(0.38, 0.52), upto(0.24), upto(0.06), upto(0.08), (0.47, 0.6), upto(0.06), upto(0.04)],
        ),
        alloy(
            "6082",
            11_350,
            [1, 3],
            30,
            [(0.85, 1.15), upto(0.35), upto(0.08), (0.45, 0.65), (0.7, 0.95), upto(0.1), upto(0.05)],
        ),
        alloy(
            "A380",
            9_900,
            [1, 3],
            40,
            [(7.8, 9.3), upto(0.95), (3.1, 3.8), upto(0.45), upto(0.15), upto(2.0), upto(0.15)],
        ),
    ]
}
