//! Sentences and figures never flatter a plan.

use std::sync::Arc;

use ingot_blend::{
    model::{Alloy, AlloyIndex, Decimal, Goal, PigIndex, Problem, ShareUnit, Side},
    report::{Gauge, Subject, headline, verdict},
    solve::{Method, Outcome, Request, Status},
    verify,
};

use crate::support::{alloy, figure, problem, request, run, small_problem, stock};

const A: AlloyIndex = AlloyIndex(0);

fn one_pig(iron: &str) -> Problem {
    problem(stock(&["Fe"], &[&["3", iron]]), vec![alloy("A", ["1", "5"], &[["Fe", "", "0.2"]])])
}

fn closest(problem: &Problem) -> String {
    Gauge::closest(problem, A, &vec![PigIndex(0)].into()).sentence()
}

#[test]
fn a_near_miss_never_reads_as_on_the_limit() {
    assert_eq!(closest(&one_pig("0.2")), "Fe 0.200, max 0.2");
    assert_eq!(closest(&one_pig("0.19999")), "Fe 0.200, max 0.2");
    assert_eq!(closest(&one_pig("0.20001")), "Fe 0.20001, over the max of 0.2");
    assert_eq!(closest(&one_pig("0.2000000000000000000001")), "Fe 0.200000001, over the max of 0.2");
    assert_eq!(closest(&one_pig("<0.3")), "Fe 0.300, over the max of 0.2");
    assert_eq!(closest(&one_pig("")), "Fe: no reading");
}

#[test]
fn a_gauge_is_in_the_unit_of_its_limit() {
    let mut stock = stock(&["Pb"], &[&["3", "0.0042"]]);
    stock.constituents[0].unit = Some(ShareUnit::Percent);
    let mut alloy = alloy("A", ["1", "5"], &[["Pb", "", "0.005"]]);
    alloy.limits[0].unit = Some(ShareUnit::Ppm);
    assert_eq!(closest(&problem(stock, vec![alloy])), "Pb 42.0 ppm, max 50");
}

#[test]
fn every_figure_shown_is_on_the_same_side_as_the_true_one() {
    let mut broken = 0;
    for seed in 0..300 {
        let problem = small_problem(seed);
        let pigs: Vec<PigIndex> = problem.inventory().indices().take(1 + seed as usize % 4).collect();
        let gauges = Gauge::all(&problem, A, &pigs[..].into());
        assert_eq!(
            gauges.iter().any(|gauge| gauge.broken),
            !verify::is_feasible(&problem, A, &pigs[..].into()),
            "seed {seed}"
        );
        assert_eq!(gauges[0].subject, Subject::Weight);
        for gauge in gauges {
            let Ok(shown) = gauge.figure.parse::<Decimal>() else { continue };
            let looks_broken = match gauge.side {
                Side::Min => shown < figure(gauge.min.as_ref().unwrap()),
                Side::Max => shown > figure(gauge.max.as_ref().unwrap()),
            };
            assert_eq!(looks_broken, gauge.broken, "seed {seed}: {gauge:?}");
            broken += usize::from(gauge.broken);
        }
    }
    assert!(broken > 100);
}

/// Two ingots of A from five pigs, with whatever bound is given.
fn said(alloys: Vec<Alloy>, request: Request, bound: Option<f64>) -> Vec<String> {
    let problem = Problem::new(Arc::new(stock(&[], &[&["1"][..]; 5])), alloys).unwrap();
    let outcome = run(&problem, &Request { method: Method::Vector, ..request.clone() });
    let status = if outcome.shortfalls.is_empty() { Status::Feasible } else { Status::Short };
    let outcome = Outcome { bound, status, orders_impossible: false, ..outcome };
    [vec![headline(&problem, &outcome.plan)], verdict(&problem, &request, &outcome)].concat()
}

#[test]
fn the_bound_is_told_in_the_goals_own_terms() {
    let (a, usual) = (Alloy { value: figure("3"), ..alloy("A", ["2", "2"], &[]) }, request(Method::Best));
    let heavy = alloy("B", ["9", "9"], &[]);
    assert_eq!(
        said(vec![a.clone()], usual.clone(), Some(11.0)),
        ["2 ingots from 4 of 5 pigs: 2 of A.", "No plan can make more than 3."]
    );
    assert_eq!(said(vec![a.clone()], usual.clone(), Some(8.9))[1], "No plan can make more.");
    assert_eq!(
        said(vec![a.clone(), heavy], usual.clone(), Some(7.5))[1],
        "The value is 6; no plan can be worth more than 7.5."
    );
    assert_eq!(
        said(vec![a], Request { goal: Goal::Weight, ingots: Some(2), ..usual }, Some(4.0))[1],
        "The weight used is 4; no plan can use more, with at most 2 ingots."
    );
}

#[test]
fn a_short_order_is_named_and_not_called_impossible_without_proof() {
    let sentences = said(vec![Alloy { ingots_min: 3, ..alloy("A", ["2", "2"], &[]) }], request(Method::Best), None);
    assert_eq!(
        sentences[2..],
        [
            "The order for A is 1 ingot short: 2 of 3.",
            "A plan that fills every order was not found, and is not ruled out."
        ]
    );
}
