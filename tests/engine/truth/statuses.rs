//! What a method says that it has proved.

use std::collections::BTreeSet;

use ingot_blend::{
    model::{AlloyIndex, Goal, Plan},
    report::verdict,
    solve::{Margin, Method, NoClock, Outcome, Request, Status, solve},
    verify::verify,
};

use super::{Oracle, any_request, tiny_problem};
use crate::support::{alloy, problem, request, run, stock};

const TOLERANCE: f64 = 1e-9;

/// The best objective among the plans that fill each order at least as far as this one does.
fn best_objective(oracle: &Oracle, outcome: &Outcome) -> Option<f64> {
    let needed = |alloy: AlloyIndex| outcome.plan.count(alloy).min(oracle.problem.alloy(alloy).ingots_min);
    let mixes = oracle.best_by_mix().into_iter();
    let as_far = mixes.filter(|(mix, _)| oracle.planned().all(|alloy| mix[alloy.get()] >= needed(alloy)));
    as_far.map(|(_, objective)| objective).reduce(if outcome.goal.minimises() { f64::min } else { f64::max })
}

/// The fewest ordered ingots that any plan lacks.
fn least_short(oracle: &Oracle) -> u64 {
    let lack = |mix: &[u32], alloy: AlloyIndex| oracle.problem.alloy(alloy).ingots_min.saturating_sub(mix[alloy.get()]);
    oracle
        .best_by_mix()
        .keys()
        .map(|mix| oracle.planned().map(|alloy| u64::from(lack(mix, alloy))).sum())
        .min()
        .unwrap()
}

fn check(oracle: &Oracle, outcome: &Outcome, case: &str) {
    assert_eq!(verify(&oracle.problem, &outcome.plan), Ok(()), "{case}");
    assert!(outcome.plan.pigs().all(|pig| oracle.is_on_offer(pig)), "{case}");
    let (is_empty, is_short) = (outcome.plan.ingots.is_empty(), !outcome.shortfalls.is_empty());
    let has_charge = |alloy| oracle.feasible(alloy).any(|charge| oracle.is_left(&Plan::default(), charge));
    let is_true = match outcome.status {
        Status::Infeasible => !oracle.planned().any(has_charge),
        Status::Unknown => is_empty,
        Status::Short => is_short && !is_empty,
        Status::Feasible => !is_short && !is_empty,
        Status::Optimal => !is_short && outcome.bound == Some(outcome.objective()),
    };
    assert!(is_true, "{case}: {:?}", outcome.status);
    assert!(!outcome.orders_impossible || least_short(oracle) > 0, "{case}: the orders can be filled");
    if let Some(bound) = outcome.bound {
        let best = best_objective(oracle, outcome).unwrap();
        let excess = if outcome.goal.minimises() { bound - best } else { best - bound };
        assert!(excess < TOLERANCE, "{case}: {best} beats the bound of {bound}");
    }
}

#[test]
fn the_classic_methods_claim_only_what_is_so() {
    let (mut statuses, mut with_pieces) = (BTreeSet::new(), 0);
    for seed in 0..150 {
        let problem = tiny_problem(seed);
        let oracle = Oracle::new(&problem, &any_request(seed, &problem, Method::Vector));
        for method in [Method::LawlerBell, Method::Vector, Method::QuickDirty] {
            let Ok(outcome) = solve(&problem, &any_request(seed, &problem, method), &NoClock, &mut |_| ()) else {
                continue;
            };
            check(&oracle, &outcome, &format!("{method:?}, seed {seed}"));
            let proves =
                outcome.proved.contains(&true) || matches!(outcome.status, Status::Optimal | Status::Infeasible);
            assert!(problem.materials().is_empty() || !proves, "{method:?}, seed {seed}");
            assert_eq!(outcome.plan.doses().count(), 0);
            statuses.insert(outcome.status.name());
            with_pieces += outcome.plan.ingots.iter().filter(|ingot| ingot.charge.counts().any(|(_, n)| n > 1)).count();
        }
    }
    assert!(statuses.len() == 5 && with_pieces > 10, "the seeds reach only {statuses:?} and {with_pieces}");
}

#[test]
fn lawler_bell_proves_the_cheapest_blend_of_lots() {
    let mut proved = 0;
    for seed in 0..300 {
        let problem = super::tiny_melt(seed);
        let (alloy, lots) = (AlloyIndex(0), problem.inventory().has_lots() && problem.materials().is_empty());
        if !lots || problem.alloy(alloy).ingots_max == Some(0) {
            continue;
        }
        let request = Request { goal: Goal::Cost, alloy: Some(alloy), ingots: Some(1), ..request(Method::LawlerBell) };
        let (outcome, oracle) = (run(&problem, &request), Oracle::new(&problem, &request));
        let cheapest = oracle.feasible(alloy).filter_map(|charge| problem.cost(charge)).min();
        assert_eq!(outcome.plan.ingots.first().and_then(|ingot| problem.cost(&ingot.charge)), cheapest, "seed {seed}");
        assert!(outcome.proved == [true] || outcome.status == Status::Infeasible, "seed {seed}");
        proved += outcome.proved.len();
    }
    assert!(proved > 20, "only {proved} cases had a blend");
}

fn check_best(oracle: &Oracle, outcome: &Outcome, case: &str) {
    check(oracle, outcome, case);
    assert_eq!(outcome.score.short, least_short(oracle), "{case}");
    let best = best_objective(oracle, outcome).unwrap();
    assert!((outcome.objective() - best).abs() < TOLERANCE, "{case}: {} for {best}", outcome.objective());
    assert!(outcome.status != Status::Feasible, "{case} is not proved");
}

#[test]
fn the_best_plan_is_the_best_and_is_proved() {
    for seed in 0..240 {
        let (problem, case) = (tiny_problem(seed), format!("seed {seed}"));
        let request = any_request(seed, &problem, Method::Best);
        let Ok(outcome) = solve(&problem, &request, &NoClock, &mut |_| ()) else { continue };
        check_best(&Oracle::new(&problem, &request), &outcome, &case);
    }
}

#[test]
fn the_widest_margin_costs_nothing_and_is_kept() {
    let mut widened = 0;
    for seed in 0..90 {
        let (problem, case) = (tiny_problem(seed), format!("seed {seed}"));
        let request = Request { margin: Margin::Widest, ..any_request(seed, &problem, Method::Best) };
        let Ok(outcome) = solve(&problem, &request, &NoClock, &mut |_| ()) else { continue };
        let (oracle, margin) = (Oracle::new(&problem, &request), outcome.margin.unwrap());
        check_best(&oracle, &outcome, &case);
        if !outcome.plan.ingots.is_empty() {
            assert_eq!(verify(&problem.with_margin(margin).unwrap(), &outcome.plan), Ok(()), "{case}");
            widened += u32::from(margin.is_positive());
        }
    }
    assert!(widened >= 10, "only {widened} cases had a margin");
}

#[test]
fn an_alloy_that_is_not_wanted_is_not_called_impossible() {
    let mut unwanted = alloy("A", ["27", "33"], &[]);
    unwanted.ingots_max = Some(0);
    let problem = problem(stock(&[], &[&["10"][..]; 3]), vec![unwanted]);
    for method in Method::ALL {
        let outcome = run(&problem, &request(method));
        assert_eq!(outcome.status, Status::Optimal, "{method:?}");
        assert_eq!(verdict(&problem, &request(method), &outcome), ["No ingot is wanted: ingots max is 0 for A."]);
    }
}
