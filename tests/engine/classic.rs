//! What holds for all three classic methods.

use ingot_blend::{
    model::{AlloyIndex, Goal, PigIndex},
    random::Random,
    solve::{Aim, Budget, Method, Request, Status},
    verify::verify,
};

use crate::support::{alloy, feasible_blends, problem, random_problem, request, run, small_problem, stock};

const METHODS: [Method; 3] = [Method::Vector, Method::QuickDirty, Method::LawlerBell];

#[test]
fn plans_are_valid_and_rarely_miss_the_only_blends() {
    for method in METHODS {
        let (mut possible, mut found) = (0, 0);
        for seed in 0..200 {
            let problem = small_problem(seed);
            let outcome = run(&problem, &request(method));
            assert_eq!(verify(&problem, &outcome.plan), Ok(()), "{method:?}, seed {seed}");
            let mut planned = problem.alloy_indices().filter(|&alloy| problem.alloy(alloy).ingots_max != Some(0));
            let has_blend = planned.any(|alloy| !feasible_blends(&problem, alloy).is_empty());
            assert!(!(has_blend && outcome.status == Status::Infeasible), "{method:?}, seed {seed}");
            possible += usize::from(has_blend);
            found += usize::from(!outcome.plan.ingots.is_empty());
        }
        assert!(possible > 100 && found * 100 >= possible * 95, "{method:?} found {found} of {possible}");
    }
}

#[test]
fn a_blend_on_a_limit_is_in_and_one_a_hair_past_it_is_out() {
    // In floats, 0.1 + 0.2 is above 0.3.
    let pigs = || stock(&["Si", "Fe"], &[&["0.1", "0.1", "<0.2"], &["0.2", "0.7", "0.2"], &["0.3", "0.5", ""]]);
    for method in METHODS {
        for (silicon, iron, ingots) in
            [("0.5", "0.2", 1), ("0.49999999999999999999", "0.2", 0), ("0.5", "0.19999999999999999999", 0)]
        {
            let limits = alloy("A", ["0.3", "0.3"], &[["Si", "", silicon], ["Fe", "", iron]]);
            let outcome = run(&problem(pigs(), vec![limits]), &request(method));
            assert_eq!(outcome.plan.ingots.len(), ingots, "{method:?}, Si {silicon}, Fe {iron}");
        }
    }
}

#[test]
fn orders_come_before_value_and_caps_are_kept() {
    let (mut dear, mut ordered) = (alloy("dear", ["2", "3"], &[]), alloy("ordered", ["2", "3"], &[]));
    (dear.value, dear.ingots_max, dear.pigs_min) = (9.into(), Some(2), Some(3));
    (ordered.ingots_min, ordered.ingots_max, ordered.pigs_max) = (3, Some(3), Some(2));
    let problem = problem(stock(&[], &[&["1"][..]; 20]), vec![dear, ordered]);
    for method in METHODS {
        let counts = |request: &Request| [0, 1].map(|alloy| run(&problem, request).plan.count(AlloyIndex(alloy)));
        assert_eq!(counts(&request(method)), [2, 3], "{method:?}");
        assert_eq!(counts(&Request { ingots: Some(4), ..request(method) }), [1, 3], "{method:?}");
        assert_eq!(counts(&Request { alloy: Some(AlloyIndex(0)), ..request(method) }), [2, 0], "{method:?}");
        let held = (4..20).map(PigIndex).collect();
        assert_eq!(run(&problem, &Request { held, ..request(method) }).status, Status::Short, "{method:?}");
    }
}

#[test]
fn an_ingot_may_take_one_pig_or_hundreds() {
    for method in METHODS {
        for (pigs, weight, ingots) in [(1, "1", 1), (3, "1", 3), (700, "300", 2), (2000, "50", 40)] {
            let problem = problem(stock(&[], &vec![&["1"][..]; pigs]), vec![alloy("A", [weight, weight], &[])]);
            assert_eq!(run(&problem, &request(method)).plan.ingots.len(), ingots, "{method:?}, {pigs} pigs");
        }
    }
}

#[test]
fn weights_alone_are_blended_to_an_exact_total() {
    let random = &mut Random::new(1);
    let weights: Vec<String> = (0..60).map(|_| format!("{}e-2", 8000 + random.below(4000))).collect();
    let rows: Vec<[&str; 1]> = weights.iter().map(|weight| [weight.as_str()]).collect();
    let pigs = stock(&[], &rows.iter().map(|row| &row[..]).collect::<Vec<_>>());
    let problem = problem(pigs, vec![alloy("A", ["500", "500"], &[])]);
    for method in METHODS {
        assert_eq!(run(&problem, &request(method)).status, Status::Feasible, "{method:?}");
    }
}

#[test]
fn a_few_good_pigs_are_found_in_a_large_stock() {
    let rows = (0..12_000).map(|place| if place % 2000 == 0 { &["1", "0.01"][..] } else { &["1", "0.9"][..] });
    let problem =
        problem(stock(&["Fe"], &rows.collect::<Vec<_>>()), vec![alloy("A", ["6", "6"], &[["Fe", "", "0.1"]])]);
    for method in METHODS {
        let request = Request { ingots: Some(1), ..request(method) };
        assert_eq!(run(&problem, &request).plan.ingots.len(), 1, "{method:?}");
    }
}

#[test]
fn vector_analysis_heads_for_the_aim_point() {
    let pigs = stock(&["Si"], &[&["1", "6"], &["1", "6.6"], &["1", "7"], &["1", "7.4"], &["1", "8"]]);
    let problem = problem(pigs, vec![alloy("A", ["1", "1"], &[["Si", "6.5", "7.5"]])]);
    // An aim outside the box is drawn back to its edge.
    for (at, pig) in [(None, 2), (Some(6.7), 1), (Some(99.0), 3)] {
        let aims = at.map(|at| Aim { alloy: "A".into(), axis: "Si".into(), at }).into_iter().collect();
        let outcome = run(&problem, &Request { aims, ..request(Method::Vector) });
        assert_eq!(outcome.plan.ingots[0].charge.pigs, [PigIndex(pig)], "aim {at:?}");
    }
}

#[test]
fn one_seed_and_one_effort_give_one_plan() {
    let problem = random_problem(7, 1500);
    for method in METHODS {
        let request = Request { seed: 5, budget: Budget::Effort(500), goal: Goal::Cost, ..request(method) };
        let first = run(&problem, &request);
        assert!(!first.plan.ingots.is_empty(), "{method:?}");
        assert_eq!(first, run(&problem, &request), "{method:?}");
    }
}
