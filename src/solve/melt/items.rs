//! The things that are charged in whole units: pieces of like pigs, and steps of materials.

use std::collections::BTreeMap;

use crate::{
    model::{Charge, Dose, MaterialIndex, PigIndex},
    solve::{Instance, charge::MOST_STEPS},
};

#[derive(Clone, Debug)]
pub enum Source {
    /// Pigs and lots that neither a row nor the goal can tell apart, in stock order.
    Pigs(Vec<PigIndex>),
    Material(MaterialIndex),
}

#[derive(Clone, Debug)]
pub struct Item {
    pub source: Source,
    /// Pieces or steps on offer. Infinite for an unlimited material.
    pub units: f64,
    /// The liquid metal that one unit becomes.
    pub melted: f64,
}

impl Item {
    /// The pig that stands for all of the item's pieces.
    pub fn pig(&self) -> Option<PigIndex> {
        match &self.source {
            Source::Pigs(pigs) => pigs.first().copied(),
            Source::Material(_) => None,
        }
    }
}

/// The pieces first, and then one item for each material.
pub fn items(instance: &Instance) -> Vec<Item> {
    let of_pigs = like_pigs(instance, usize::MAX).unwrap_or_default().into_iter().map(|pigs| Item {
        units: pigs.iter().map(|pig| f64::from(instance.pieces[pig.get()])).sum(),
        melted: instance.figures.weights[pigs[0].get()],
        source: Source::Pigs(pigs),
    });
    let of_materials = instance.problem.materials().indices().map(|material| {
        let step =
            Charge { doses: vec![Dose { material, weight: instance.problem.step(material) }], ..Charge::default() };
        Item {
            source: Source::Material(material),
            units: instance.steps[material.get()].map_or(f64::INFINITY, |steps| (steps as f64).min(MOST_STEPS)),
            melted: instance.sheets.first().map_or(1.0, |sheet| sheet.compiled().melted(&step).to_f64()),
        }
    });
    of_pigs.chain(of_materials).collect()
}

/// The pigs on offer in groups of like ones; none if that makes more than `most` groups.
pub fn like_pigs(instance: &Instance, most: usize) -> Option<Vec<Vec<PigIndex>>> {
    let problem = &instance.problem;
    let shares: Vec<_> = problem.alloys().iter().flat_map(|alloy| &alloy.charge_shares).collect();
    let (mut places, mut groups) = (BTreeMap::new(), Vec::<Vec<PigIndex>>::new());
    for &index in &instance.pigs {
        let pig = problem.inventory().pig(index);
        let counts_in: Vec<bool> = shares.iter().map(|share| problem.pig_counts_in(share, index)).collect();
        let cost = pig.cost.filter(|_| instance.goal.needs_costs());
        let place =
            *places.entry((pig.weight, pig.metal_yield, cost, &pig.readings, counts_in)).or_insert(groups.len());
        if place == most {
            return None;
        }
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(index);
    }
    Some(groups)
}
