//! Small seeded stocks for the tests of the planner's parts, with their blends and best plans by brute force.

use std::sync::Arc;

use super::{
    formulation::Formulation,
    subproblem::{Blend, Subproblem},
    work::Work,
};
use crate::{
    model::{
        Alloy, AlloyIndex, Constituent, Decimal, Goal, Inventory, Limit, Pig, PigIndex, Problem, Quantity, Reading,
    },
    random::Random,
    solve::{Budget, Instance, Meter, NoClock, Request},
    verify,
};

const ELEMENTS: [&str; 2] = ["Si", "Cu"];
const PIGS: usize = 10;

/// Runs a test for each of so many seeds, with no limit on its work.
pub fn for_seeds(count: u64, mut test: impl FnMut(u64, &mut Work)) {
    for seed in 0..count {
        let (mut meter, mut random) = (Meter::new(Budget::Effort(u64::MAX), &NoClock), Random::new(seed));
        test(seed, &mut Work::new(&mut meter, &mut random));
    }
}

/// Ten pigs for two alloys, under one of three goals. Readings are coarse, so that many blends sit on a limit.
pub fn small_stock(random: &mut Random) -> Formulation {
    let goal = [Goal::Value, Goal::Weight, Goal::Profit][random.below(3)];
    let mut figure = |least: usize, range: usize| Decimal::new((least + random.below(range)) as i128, -1).unwrap();
    let pig = |number: usize| Pig {
        id: number.to_string(),
        weight: figure(8, 5),
        cost: Some(figure(1, 9)),
        readings: ELEMENTS.map(|_| Reading::Point(figure(1, 9))).into_iter().collect(),
        ..Pig::default()
    };
    let pigs = (0..PIGS).map(pig).map(Arc::new).collect();
    let alloy = |name: &str| {
        let limit = |element| {
            let (min, max) = (Some(figure(2, 3)), Some(figure(5, 3)));
            Limit { quantity: Quantity::constituent(element), min, max, unit: None }
        };
        let limits = ELEMENTS.map(limit).into();
        Alloy { limits, value: figure(15, 20), ..Alloy::new(name, figure(18, 12), figure(32, 12)) }
    };
    let alloys = ["A", "B"].map(alloy).into();
    let constituents = ELEMENTS.map(|name| Constituent { name: name.into(), unit: None }).into();
    let problem = Problem::new(Arc::new(Inventory { constituents, pigs, ..Inventory::default() }), alloys).unwrap();
    Formulation::of_goal(&Instance::new(&problem, &Request { goal, ..Request::default() }).unwrap())
}

/// Every blend that `verify` passes, in order.
pub fn feasible_blends(subproblem: &Subproblem) -> Vec<Blend> {
    let (count, mut blends) = (subproblem.len() as u32, Vec::new());
    for (alloy, sheet) in subproblem.sheets.iter().enumerate() {
        // Six pigs are always too heavy.
        for bits in (1u32..1 << count).filter(|bits| bits.count_ones() <= 5) {
            let pigs: Vec<u32> = (0..count).filter(|pig| bits >> pig & 1 == 1).collect();
            let in_stock: Vec<PigIndex> = pigs.iter().map(|&pig| subproblem.pigs[pig as usize]).collect();
            if verify::is_feasible(sheet.bedsheet.problem(), AlloyIndex::new(alloy), &in_stock[..].into()) {
                blends.push(Blend { alloy, pigs });
            }
        }
    }
    blends.sort();
    blends
}

/// What the best plan earns, by dynamic programming over the sets of pigs.
pub fn most_earned(subproblem: &Subproblem) -> f64 {
    let mut best = vec![0.0f64; 1 << subproblem.len()];
    for blend in feasible_blends(subproblem) {
        let (bits, gain): (usize, _) = (blend.pigs.iter().map(|pig| 1 << pig).sum(), subproblem.gain(&blend));
        for set in (0..best.len()).filter(|set| set & bits == bits) {
            best[set] = best[set].max(best[set & !bits] + gain);
        }
    }
    best[best.len() - 1]
}
