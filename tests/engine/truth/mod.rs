//! Every status, bound and reason against brute force, on tiny problems with and without lots, materials and losses.

mod mending;
mod oracle;
mod reasons;
mod statuses;

use std::sync::Arc;

use ingot_blend::{
    model::{
        Allowance, Alloy, AlloyIndex, ChargeShare, Decimal, Goal, Inventory, Material, Materials, PigIndex, Problem,
        Reading,
    },
    random::Random,
    solve::{Margin, Method, Request},
};

pub use self::oracle::Oracle;
use crate::support::{figure, random_problem, request, small_problem};

/// Single pigs for one seed in three, and otherwise a melt.
pub fn tiny_problem(seed: u64) -> Problem {
    if seed.is_multiple_of(3) { small_problem(seed / 3) } else { tiny_melt(seed) }
}

/// Up to four pigs or lots and two materials, with yields, recoveries, pickups, margins and shares across seeds.
pub fn tiny_melt(seed: u64) -> Problem {
    let (plain, random) = (random_problem(seed, 2 + (seed % 4).min(2) as usize), &mut Random::new(!seed));
    let mut stock = Inventory { labels: vec!["source".into()], ..Inventory::clone(plain.inventory()) };
    let has_losses = random.chance(0.5);
    for pig in stock.pigs.iter_mut().map(Arc::make_mut) {
        pig.pieces = random.chance(0.4).then(|| 1 + random.below(3) as u32);
        pig.metal_yield = (has_losses && random.chance(0.4)).then(|| pick(random, &["80", "95"]));
        pig.labels = vec![["North", "Returns"][random.below(2)].into()];
    }
    if random.chance(0.1) {
        Arc::make_mut(&mut stock.pigs[0]).cost = None;
    }
    let list: Vec<Material> = (0..random.below(3)).map(|place| material(random, place, &stock, has_losses)).collect();
    let is_unlimited = list.iter().any(|material| material.stock.is_none());
    let (constituents, labels) = (stock.constituents.clone(), stock.labels.clone());
    let materials = Arc::new(Materials { constituents, labels, list, ..Materials::default() });
    if !materials.is_empty() && random.chance(0.1) {
        stock.pigs.clear();
    }
    let mut alloys = plain.alloys().to_vec();
    for alloy in &mut alloys {
        alloy.value = alloy.value.times(pick(random, &["1", "3", "5"])).unwrap();
        alloy.ingots_max = alloy.ingots_max.or(is_unlimited.then_some(2));
        furnish(random, alloy, &stock, has_losses);
    }
    let stock = Arc::new(stock);
    Problem::with_materials(stock.clone(), materials.clone(), alloys.clone()).unwrap_or_else(|_| {
        // A margin has closed a window.
        alloys.iter_mut().flat_map(|alloy| &mut alloy.allowances).for_each(|allowance| allowance.margin = None);
        Problem::with_materials(stock, materials, alloys).unwrap()
    })
}

fn pick(random: &mut Random, figures: &[&str]) -> Decimal {
    figure(figures[random.below(figures.len())])
}

fn material(random: &mut Random, place: usize, stock: &Inventory, has_losses: bool) -> Material {
    let (is_unlimited, columns) = (random.chance(0.25), 0..stock.constituents.len());
    let reading = |random: &mut Random| match random.below(4) {
        0 => Reading::Missing,
        _ => Reading::Point(pick(random, &["0.1", "0.5", "0.9", "3"])),
    };
    Material {
        name: format!("M{}", place + 1),
        price: Some(pick(random, &["0", "0.5", "2", "7"])),
        stock: (!is_unlimited).then(|| pick(random, &["0.2", "0.5", "0.7"])),
        step: Some(if is_unlimited { figure("1") } else { pick(random, &["0.2", "0.25"]) }),
        metal_yield: (has_losses && random.chance(0.4)).then(|| figure("90")),
        readings: columns.clone().map(|_| reading(random)).collect(),
        recoveries: columns.map(|_| (has_losses && random.chance(0.2)).then(|| figure("70"))).collect(),
        labels: vec![["", "Returns"][random.below(2)].into()],
    }
}

fn furnish(random: &mut Random, alloy: &mut Alloy, stock: &Inventory, has_losses: bool) {
    for constituent in &stock.constituents {
        alloy.allowances.push(Allowance {
            constituent: constituent.name.clone(),
            recovery: (has_losses && random.chance(0.3)).then(|| pick(random, &["90", "105"])),
            pickup: (has_losses && random.chance(0.3)).then(|| figure("0.02")),
            margin: random.chance(0.15).then(|| figure("0.01")),
            unit: None,
        });
    }
    if random.chance(0.3) {
        let (min, max) = (random.chance(0.3).then(|| figure("20")), Some(pick(random, &["50", "75"])));
        alloy.charge_shares.push(ChargeShare { min, max, ..ChargeShare::new("source", "Returns") });
    }
}

/// Any goal, sometimes with a margin, a held pig, a cap or one alloy alone. It may be one that `solve` refuses.
pub fn any_request(seed: u64, problem: &Problem, method: Method) -> Request {
    let random = &mut Random::new(seed.wrapping_mul(31));
    let pigs = problem.inventory().pigs.len();
    Request {
        goal: [Goal::Value, Goal::Value, Goal::Weight, Goal::Assay, Goal::Cost, Goal::Profit][random.below(6)],
        margin: if random.chance(0.2) { Margin::Percent(figure("10")) } else { Margin::None },
        alloy: random.chance(0.1).then_some(AlloyIndex(0)),
        ingots: random.chance(0.15).then_some(1),
        held: (pigs > 0 && random.chance(0.15)).then(|| PigIndex::new(random.below(pigs))).into_iter().collect(),
        ..request(method)
    }
}
