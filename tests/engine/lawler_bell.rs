//! Both forms of Lawler–Bell, against the worked example and brute force.

use std::sync::Arc;

use ingot_blend::{
    model::{AlloyIndex, Exact, Goal, Inventory, PigIndex, Problem},
    random::Random,
    solve::{
        Budget, Instance, Meter, Method, NoClock, Request, Status, Trace,
        lawler_bell::{
            Finder, Rule, Verdict,
            general::{Constraint, Program},
        },
        solve,
    },
    verify,
};

use crate::support::{alloy, feasible_blends, figure, problem, random_problem, request, run, small_problem, stock};

#[test]
fn the_general_form_follows_the_worked_example() {
    let of = |function: fn([f64; 4]) -> f64| Box::new(move |x: &[bool]| function([0, 1, 2, 3].map(|at| x[at].into())));
    let constraints = vec![
        Constraint { gain: of(|_| 1.0), loss: of(|[_, x2, x3, x4]| x2 * x3 + x4) },
        Constraint { gain: of(|[x1, x2, x3, x4]| 2.0 * x1 + x2 * x3 + x4), loss: of(|_| 3.0) },
    ];
    let program = Program::new(4, of(|[x1, x2, x3, x4]| 3.0 * x1 + 2.0 * x2 + x3 + x4), constraints);
    let number = |x: &[bool]| x.iter().fold(0, |number, &bit| 2 * number + u8::from(bit));
    let trace: Vec<_> = program.steps().map(|step| (number(&step.x), step.rule)).collect();
    let [one, two, three] = [Rule::NoBetter, Rule::Feasible, Rule::Infeasible].map(Some);
    let vectors = [0b0000, 0b0001, 0b0010, 0b0100, 0b1000, 0b1001, 0b1010, 0b1100];
    assert_eq!(trace, vectors.into_iter().zip([three, three, three, three, None, two, one, one]).collect::<Vec<_>>());
    assert_eq!(program.solve().unwrap().objective, 4.0);
}

#[test]
fn the_general_form_matches_brute_force_with_negative_costs() {
    let random = &mut Random::new(1);
    let mut draw = |count: usize| (0..count).map(|_| random.below(19) as f64 - 9.0).collect::<Vec<f64>>();
    let dot = |entries: &[f64], x: &[bool]| entries.iter().zip(x).map(|(entry, &x)| entry * f64::from(x)).sum::<f64>();
    for _ in 0..100 {
        let (costs, rows) = (draw(7), [0; 3].map(|_| (draw(7), draw(1)[0])));
        let holds = |x: &Vec<bool>| rows.iter().all(|(entries, constant)| dot(entries, x) + constant >= 0.0);
        let all = (0..128).map(|number| (0..7).map(|bit| number >> bit & 1 == 1).collect::<Vec<bool>>());
        let least = all.filter(holds).map(|x| dot(&costs, &x)).reduce(f64::min);
        let found = Program::linear(&costs, &rows).solve();
        assert_eq!(found.as_ref().map(|step| step.objective), least);
        assert!(found.is_none_or(|step| holds(&step.x) && dot(&costs, &step.x) == step.objective));
    }
}

#[test]
fn the_general_form_has_no_limit_of_64_variables() {
    let costs: Vec<f64> = (1..=100).map(f64::from).collect();
    let entries = costs.iter().map(|&cost| if cost > 70.0 { 1.0 } else { 0.0 }).collect();
    let best = Program::linear(&costs, &[(entries, -2.0)]).solve().unwrap();
    assert_eq!(best.objective, 71.0 + 72.0);
}

/// What Lawler–Bell minimises, or none for a blend with a pig that has no assay.
fn objective(stock: &Inventory, goal: Goal, pigs: &[PigIndex]) -> Option<Exact> {
    let of_pig = |&pig: &PigIndex| match (goal, stock.usual_assay()) {
        (Goal::Cost, _) => stock.pig(pig).cost,
        (_, Some(column)) => stock.pig(pig).readings[column].ends().map(|[low, _]| low),
        (_, None) => Some(stock.pig(pig).weight),
    };
    pigs.iter().map(|pig| Some(of_pig(pig)?.exact())).sum()
}

/// Checks that each ingot is proved and is the best of what remained, and that the plan stops only when it must.
fn check_against(problem: &Problem, goal: Goal, mut blends: Vec<Vec<Vec<PigIndex>>>, seed: u64) {
    let (stock, outcome) = (problem.inventory(), run(problem, &Request { goal, ..request(Method::LawlerBell) }));
    for (ingot, proved) in outcome.plan.ingots.iter().zip(&outcome.proved) {
        let all: Option<Vec<Exact>> =
            blends[ingot.alloy.get()].iter().map(|pigs| objective(stock, goal, pigs)).collect();
        assert!(proved, "seed {seed}");
        if let Some(all) = all {
            assert_eq!(objective(stock, goal, &ingot.charge.pigs), all.into_iter().min(), "seed {seed}, {goal:?}");
        }
        blends
            .iter_mut()
            .for_each(|blends| blends.retain(|pigs| pigs.iter().all(|pig| !ingot.charge.pigs.contains(pig))));
    }
    for alloy in problem.alloy_indices() {
        let is_full = problem.alloy(alloy).ingots_max == Some(outcome.plan.count(alloy));
        assert!(is_full || blends[alloy.get()].is_empty(), "seed {seed}");
    }
    // An alloy of which no ingot is wanted may still have a blend.
    let all_are_wanted = problem.alloys().iter().all(|alloy| alloy.ingots_max != Some(0));
    assert_eq!(outcome.status == Status::Infeasible, outcome.plan.ingots.is_empty() && all_are_wanted, "seed {seed}");
}

#[test]
fn each_blend_is_the_best_of_what_remains() {
    for seed in 0..300 {
        let problem = small_problem(seed);
        let blends: Vec<_> = problem.alloy_indices().map(|alloy| feasible_blends(&problem, alloy)).collect();
        check_against(&problem, Goal::Value, blends.clone(), seed);
        check_against(&problem, Goal::Cost, blends, seed);
    }
}

/// So many pigs, and windows so narrow, that blocks are priced and split. The figures are small whole numbers, so many
/// blends tie or sit on a limit, and plain integer sums can list them all.
fn narrow_problem(seed: u64) -> (Problem, Vec<Vec<PigIndex>>) {
    let random = &mut Random::new(seed);
    let pigs: Vec<[i64; 3]> =
        (0..56).map(|_| [7 + random.below(7), random.below(30), random.below(30)].map(|n| n as i64)).collect();
    let (assay, silicon) = (8 + random.below(14) as i64, 8 + random.below(14) as i64);
    let fits = |blend: &[usize]| {
        let sum = |entry: &dyn Fn([i64; 3]) -> i64| blend.iter().map(|&pig| entry(pigs[pig])).sum::<i64>();
        let weight = sum(&|[weight, ..]| weight);
        (36..=38).contains(&weight)
            && (0..=weight).contains(&sum(&|[weight, own, _]| weight * (own - assay)))
            && (0..=weight).contains(&sum(&|[weight, _, own]| weight * (own - silicon)))
    };
    let mut blends = Vec::new();
    for (c, b, a) in (0..pigs.len()).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| (c, b, a)))) {
        blends.extend(fits(&[a, b, c]).then(|| [a, b, c].map(PigIndex::new).to_vec()));
        let fours = (c + 1..pigs.len()).filter(|&d| fits(&[a, b, c, d]));
        blends.extend(fours.map(|d| [a, b, c, d].map(PigIndex::new).to_vec()));
    }
    let cells: Vec<[String; 3]> = pigs.iter().map(|pig| pig.map(|figure| figure.to_string())).collect();
    let rows: Vec<[&str; 3]> = cells.iter().map(|row| row.each_ref().map(String::as_str)).collect();
    let [a, b, c, d] = [assay, assay + 1, silicon, silicon + 1].map(|limit| limit.to_string());
    let mut limits = alloy("A", ["36", "38"], &[["assay", &a, &b], ["Si", &c, &d]]);
    limits.pigs_max = Some(4);
    (problem(stock(&["assay", "Si"], &rows.iter().map(|row| &row[..]).collect::<Vec<_>>()), vec![limits]), blends)
}

#[test]
fn proofs_hold_where_blocks_are_split() {
    for seed in 0..12 {
        let (problem, blends) = narrow_problem(seed);
        check_finder(&problem, AlloyIndex(0), &blends, seed);
        check_against(&problem, Goal::Value, vec![blends], seed);
    }
}

fn check_finder(problem: &Problem, alloy: AlloyIndex, blends: &[Vec<PigIndex>], seed: u64) {
    let instance = Instance::new(problem, &Request::default()).unwrap();
    let finder = Finder::new(&instance.sheets[alloy.get()]);
    for needed in problem.inventory().indices().map(Some).chain([None]) {
        let holds = |pigs: &Vec<PigIndex>| needed.is_none_or(|pig| pigs.contains(&pig));
        match finder.find(needed, u64::MAX, &mut Meter::new(Budget::Effort(100_000), &NoClock)) {
            Verdict::Found(pigs) => {
                assert!(holds(&pigs) && verify::is_feasible(problem, alloy, &pigs[..].into()), "seed {seed}")
            }
            Verdict::Impossible => assert!(!blends.iter().any(holds), "seed {seed}"),
            Verdict::Undecided => panic!("seed {seed} is undecided"),
        }
    }
}

#[test]
fn the_finder_finds_a_blend_for_a_pig_or_proves_that_there_is_none() {
    for seed in 0..200 {
        let problem = small_problem(seed);
        for alloy in problem.alloy_indices().filter(|&alloy| problem.alloy(alloy).ingots_max != Some(0)) {
            check_finder(&problem, alloy, &feasible_blends(&problem, alloy), seed);
        }
    }
}

#[test]
fn costs_that_floats_cannot_tell_apart_are_ranked_exactly() {
    for cheapest in 0..3 {
        let mut pigs = stock(&[], &[&["1"][..]; 3]);
        for (place, pig) in pigs.pigs.iter_mut().enumerate() {
            Arc::make_mut(pig).cost = Some(figure(if place == cheapest { "5" } else { "5.00000000000000000001" }));
        }
        let mut ordered = alloy("A", ["1", "1"], &[]);
        (ordered.ingots_min, ordered.ingots_max) = (1, Some(1));
        let outcome = run(&problem(pigs, vec![ordered]), &Request { goal: Goal::Cost, ..request(Method::LawlerBell) });
        assert_eq!(outcome.plan.ingots[0].charge.pigs, [PigIndex::new(cheapest)]);
        assert_eq!(outcome.status, Status::Optimal);
    }
}

#[test]
fn a_finished_search_accounts_for_every_blend() {
    let mut searches = 0;
    for seed in 0..20 {
        let request = Request { goal: Goal::Cost, ingots: Some(1), ..request(Method::LawlerBell) };
        let Trace::LawlerBell(record) = run(&random_problem(seed, 60), &request).trace else { panic!("no record") };
        for account in record.searches {
            assert!((account.settled.iter().sum::<f64>() / account.blends - 1.0).abs() < 1e-9, "seed {seed}");
            assert!(account.better.is_sorted_by(|a, b| a.objective > b.objective), "seed {seed}");
            searches += 1;
        }
    }
    assert!(searches >= 10);
}

#[test]
fn stopped_early_it_gives_its_best_blends_unproved() {
    let limits = alloy("A", ["9", "9.5"], &[["assay", "0.5", "0.501"], ["Si", "0.4", "0.401"]]);
    let has_both =
        |problem: &Problem| problem.inventory().column("assay").and(problem.inventory().column("Si")).is_some();
    let drawn = (0..).map(|seed| random_problem(seed, 2000)).find(has_both).unwrap();
    let (problem, mut reports) = (Problem::new(Arc::clone(drawn.inventory()), vec![limits]).unwrap(), 0);
    let request = Request { goal: Goal::Cost, budget: Budget::Effort(3000), ..request(Method::LawlerBell) };
    let outcome = solve(&problem, &request, &NoClock, &mut |_| reports += 1).unwrap();
    assert!(outcome.plan.ingots.len() > 1 && outcome.proved.contains(&false));
    assert!(reports > outcome.plan.ingots.len());
}
