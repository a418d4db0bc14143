//! Each bound against the optimum that enumeration proves. The planner enumerates such melts first, so no test of a
//! whole run would reach these bounds.

use std::{fmt::Write, rc::Rc, sync::Arc};

use super::{
    catalogue::Catalogue,
    columns::{enumeration::enumerate, generate},
    knapsacks::tightened,
    objective::Objective,
    quotas,
    relaxation::{counts::Tree, relax, sampled::Descent, weight, widest},
    subproblem::Subproblem,
};
use crate::{
    import::{Choices, read_alloys, read_inventory, read_materials},
    model::{Goal, Problem},
    random::Random,
    solve::{Budget, Instance, Meter, NoClock, Request, planner::Work},
};

/// Six pigs or lots, some of them far too rich in silicon, with a scarce and an unlimited material.
fn drawn(random: &mut Random) -> Problem {
    let mut stock = "id,weight each,pieces,cost each,Si,Mg\n".to_owned();
    for place in 0..6 {
        let [weight, pieces, cost, rich, magnesium] = [8, 2, 20, 4, 3].map(|count| random.below(count));
        let silicon = random.below(4) + if rich == 0 { 12 } else { 0 };
        writeln!(stock, "P{place},{},{},{},{silicon},{magnesium}", 6 + weight, 1 + pieces, 5 + cost).unwrap();
    }
    let mut alloys = "alloy,value,weight min,weight max,ingots min,ingots max,Si min,Si max,Mg min\n".to_owned();
    for name in ["A", "B"] {
        let [value, weight, ordered, silicon, magnesium] = [40, 10, 2, 4, 4].map(|count| random.below(count));
        writeln!(
            alloys,
            "{name},{},{},{},{ordered},3,{silicon},{},{magnesium}",
            40 + value,
            18 + weight,
            22 + weight,
            silicon + 2
        )
        .unwrap();
    }
    let materials = format!("material,price,stock,step,Si,Mg\nMg,9,,0.5,,60\nGates,1,{},1,7,1\n", 1 + random.below(4));
    let choices = &Choices::default();
    let stock = read_inventory("stock.csv", stock.as_bytes(), choices).unwrap().table;
    let materials = read_materials("materials.csv", materials.as_bytes(), choices).unwrap().table;
    let alloys = read_alloys("alloys.csv", alloys.as_bytes(), choices).unwrap().table;
    Problem::with_materials(Arc::new(stock), Arc::new(materials), alloys).unwrap()
}

#[test]
fn no_bound_is_below_the_optimum_and_no_knapsack_rules_out_its_ingots() {
    let (mut ruled_out, mut ingots) = (0, 0);
    for seed in 0..36 {
        let (mut random, mut meter) = (Random::new(seed), Meter::new(Budget::Effort(u64::MAX), &NoClock));
        let goal = [Goal::Profit, Goal::Cost, Goal::Weight][seed as usize % 3];
        let Ok(instance) = Instance::new(&drawn(&mut random), &Request { goal, ..Request::default() }) else {
            continue;
        };
        let (catalogue, work) = (Rc::new(Catalogue::new(&instance)), &mut Work::new(&mut meter, &mut random));
        let ranked = Objective::ranked(&catalogue);
        let whole = quotas::whole(&catalogue, &ranked[0], work).unwrap();
        let plain = Subproblem::new(&catalogue, &ranked[0], &whole, work);
        let best = enumerate(&plain, &ranked, &[], &mut work.within(30_000_000));
        let tight = tightened(plain.clone(), work);
        for pattern in &best.plan {
            let fits = &tight.blocks[tight.block_of(pattern).unwrap()].fits;
            assert!(tight.amounts(pattern).all(|(item, units)| units <= fits[item]), "seed {seed}");
        }
        ruled_out += tight.blocks.iter().flat_map(|block| &block.fits).filter(|&&fits| fits == 0.0).count();
        ingots += best.plan.len();

        let mut tree = Tree::new(tight.clone());
        while !tree.is_done() {
            tree.advance(work);
        }
        let root = relax(&tight, &widest(&tight), work);
        let bounds = [
            weight::bound(&catalogue, &ranked[0], ranked[0].bonus, &whole),
            root.bound,
            tree.bound(),
            generate(&tight, &root, &[], &[], 100_000, work).bound,
            Descent::new(&catalogue, whole).advance(&catalogue, &ranked[0], work).unwrap(),
        ];
        let earned = plain.earned(&best.plan);
        assert!(bounds.iter().all(|&bound| bound >= earned - 1e-12), "seed {seed}: {earned} beats one of {bounds:?}");
    }
    assert!(ruled_out > 10 && ingots > 40, "the seeds reach only {ruled_out} and {ingots}");
}
