//! The method `best`, against brute force on small stocks and against planted plans on larger ones.

use std::sync::Arc;

use ingot_blend::{
    model::{Alloy, AlloyIndex, Decimal, Goal, Ingot, Inventory, PigIndex, Plan, Problem},
    random::Random,
    solve::{Budget, Method, NoClock, Outcome, Request, Run, Status, solve},
    verify::verify,
};

use crate::support::{self, alloy, feasible_blends, random_problem, run, small_problem, stock};

const SEEDS: u64 = 150;

/// Orders filled, then the goal and its tie-breaks, in thousandths, so that more is better.
type Rank = (u32, [i64; 3]);

fn thousandths(figure: f64) -> i64 {
    (figure * 1000.0).round() as i64
}

fn rank(problem: &Problem, goal: Goal, plan: &Plan) -> Rank {
    let stock = problem.inventory();
    let sum = |figure: &dyn Fn(PigIndex) -> f64| thousandths(plan.pigs().map(figure).sum());
    let low = |pig: PigIndex, column: usize| stock.pig(pig).readings[column].ends().map(|[low, _]| low.to_f64());
    let assay = stock.usual_assay().map_or(0, |column| sum(&|pig| low(pig, column).unwrap_or(0.0)));
    let weight = sum(&|pig| stock.pig(pig).weight.to_f64());
    let value = thousandths(plan.ingots.iter().map(|ingot| problem.alloy(ingot.alloy).value.to_f64()).sum());
    let has_gaps = stock.usual_assay().is_some_and(|column| stock.indices().any(|pig| low(pig, column).is_none()));
    let figures = match goal {
        Goal::Value => [value, weight, if has_gaps { 0 } else { -assay }],
        Goal::Weight => [weight, 0, 0],
        Goal::Assay => [-assay, 0, 0],
        Goal::Profit => [value - sum(&|pig| stock.pig(pig).cost.unwrap().to_f64()), 0, 0],
        Goal::Cost => [-sum(&|pig| stock.pig(pig).cost.unwrap().to_f64()), 0, 0],
    };
    (problem.alloy_indices().map(|alloy| plan.count(alloy).min(problem.alloy(alloy).ingots_min)).sum(), figures)
}

/// The rank of the best of all plans, and whether there is any feasible blend.
fn brute_force(problem: &Problem, request: &Request) -> (Rank, bool) {
    fn extend(problem: &Problem, request: &Request, blends: &[Ingot], plan: &mut Plan) -> Rank {
        let mut best = rank(problem, request.goal, plan);
        for (place, blend) in blends.iter().enumerate() {
            let alloy = problem.alloy(blend.alloy);
            let most = if request.goal.minimises() { alloy.ingots_min } else { alloy.ingots_max.unwrap_or(u32::MAX) };
            let has_room = plan.count(blend.alloy) < most && Some(plan.ingots.len() as u32) != request.ingots;
            if has_room && plan.pigs().all(|pig| !blend.charge.pigs.contains(&pig)) {
                plan.ingots.push(blend.clone());
                best = best.max(extend(problem, request, &blends[place + 1..], plan));
                plan.ingots.pop();
            }
        }
        best
    }
    let stock = problem.inventory();
    let has_assay =
        |pig: &PigIndex| stock.usual_assay().is_some_and(|own| stock.pig(*pig).readings[own].ends().is_some());
    let open = problem.alloy_indices().filter(|&alloy| problem.alloy(alloy).ingots_max != Some(0));
    let mut blends: Vec<Ingot> = open
        .flat_map(|alloy| feasible_blends(problem, alloy).into_iter().map(move |pigs| Ingot::of_pigs(alloy, pigs)))
        .collect();
    blends.retain(|blend| request.goal != Goal::Assay || blend.charge.pigs.iter().all(has_assay));
    (extend(problem, request, &blends, &mut Plan::default()), !blends.is_empty())
}

fn request(goal: Goal) -> Request {
    Request { goal, ..support::request(Method::Best) }
}

/// Some blends then pay, and some do not.
fn with_values_near_costs(seed: u64) -> Problem {
    let (problem, mut random) = (small_problem(seed), Random::new(seed));
    let dearer = |alloy: &Alloy| Alloy { value: Decimal::new(random.below(150) as i128, -1).unwrap(), ..alloy.clone() };
    Problem::new(Arc::clone(problem.inventory()), problem.alloys().iter().map(dearer).collect()).unwrap()
}

fn assert_matches_brute_force(goal: Goal) {
    let mut compared = 0;
    for seed in 0..SEEDS {
        let problem = if goal == Goal::Profit { with_values_near_costs(seed) } else { small_problem(seed) };
        let request = Request { seed, ingots: (seed % 7 == 0).then_some(2), ..request(goal) };
        // The last two goals refuse a problem with no order or no assay.
        let Ok(outcome) = solve(&problem, &request, &NoClock, &mut |_| {}) else { continue };
        let ((filled, figures), has_blend) = brute_force(&problem, &request);
        assert_eq!(rank(&problem, goal, &outcome.plan), (filled, figures), "seed {seed}");
        assert_eq!(thousandths(outcome.bound.unwrap()).abs(), figures[0].abs(), "seed {seed}");
        let is_short = filled < problem.alloys().iter().map(|alloy| alloy.ingots_min).sum();
        assert_eq!(outcome.orders_impossible, is_short, "seed {seed}");
        let has_barred = problem.alloys().iter().any(|alloy| alloy.ingots_max == Some(0));
        let status = match () {
            () if !has_blend && !has_barred => Status::Infeasible,
            () if (!has_blend || goal == Goal::Profit) && !is_short => Status::Optimal,
            () if outcome.plan.ingots.is_empty() => Status::Unknown,
            () if is_short => Status::Short,
            () => Status::Optimal,
        };
        assert_eq!(outcome.status, status, "seed {seed}");
        compared += 1;
    }
    assert!(compared > SEEDS / 5);
}

#[test]
fn most_value_and_its_tie_breaks_match_brute_force() {
    assert_matches_brute_force(Goal::Value);
}

#[test]
fn most_weight_matches_brute_force() {
    assert_matches_brute_force(Goal::Weight);
}

#[test]
fn least_assay_matches_brute_force() {
    assert_matches_brute_force(Goal::Assay);
}

#[test]
fn least_cost_matches_brute_force() {
    assert_matches_brute_force(Goal::Cost);
}

#[test]
fn most_profit_matches_brute_force() {
    assert_matches_brute_force(Goal::Profit);
}

#[test]
fn a_run_cut_short_claims_nothing_false() {
    for seed in 0..SEEDS {
        let (problem, goal) = (small_problem(seed), Goal::ALL[seed as usize % Goal::ALL.len()]);
        let request = Request { budget: Budget::Effort(1 + seed % 40), ..request(goal) };
        let mut heard = Vec::new();
        let Ok(last) = solve(&problem, &request, &NoClock, &mut |own| heard.push(own.clone())) else { continue };
        let ((filled, [best, ..]), has_blend) = brute_force(&problem, &request);
        let sign = if goal.minimises() { -1 } else { 1 };
        for outcome in heard.iter().chain([&last]) {
            assert!(sign * thousandths(outcome.bound.unwrap()) >= best, "seed {seed}");
            assert!(
                outcome.status != Status::Optimal || sign * thousandths(outcome.objective()) == best,
                "seed {seed}"
            );
            assert!(outcome.status != Status::Infeasible || !has_blend, "seed {seed}");
            assert!(!outcome.orders_impossible || filled < problem.alloys().iter().map(|own| own.ingots_min).sum());
        }
    }
}

fn typed(constituents: &[&str], rows: &[impl AsRef<[String]>]) -> Inventory {
    let rows: Vec<Vec<&str>> = rows.iter().map(|row| row.as_ref().iter().map(String::as_str).collect()).collect();
    stock(constituents, &rows.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// A stock with a hidden split into ingots of so many pigs, each in the middle of narrow windows.
fn planted(ingots: usize, pieces: usize) -> Problem {
    let (mut random, mut rows) = (Random::new(1), Vec::new());
    for _ in 0..ingots * pieces / 2 {
        let [weight, copper, zinc] = [0; 3].map(|_| random.below(200) as f64 / 100.0 - 1.0);
        for sign in [1.0, -1.0] {
            let own = 30.0 + sign * weight;
            let figures = [own, 6.0 + sign * copper * 30.0 / own, 2.0 + sign * zinc * 30.0 / own];
            rows.push(figures.map(|figure| format!("{figure:.3}")));
        }
    }
    random.shuffle(&mut rows);
    let [lightest, heaviest] = [-0.3, 0.3].map(|side| format!("{}", 30.0 * pieces as f64 + side));
    let limits = [["Cu", "5.95", "6.05"], ["Zn", "1.95", "2.05"]];
    support::problem(typed(&["Cu", "Zn"], &rows), vec![alloy("Bar", [&lightest, &heaviest], &limits)])
}

#[test]
fn finds_and_proves_planted_plans() {
    for (ingots, pieces) in [(12, 4), (60, 4), (6, 24), (500, 4)] {
        let outcome =
            run(&planted(ingots, pieces), &Request { budget: Budget::Effort(200_000), ..request(Goal::Value) });
        assert_eq!((outcome.status, outcome.plan.ingots.len()), (Status::Optimal, ingots));
    }
}

/// Here a plan can leave a pig idle at no price, so only counting the pigs ends a branch.
#[test]
fn finds_a_planted_plan_among_few_blends() {
    let limits = [["Ag", "92.5", "92.7"], ["Cu", "5.9", "6.1"], ["Zn", "0.87", "0.93"]];
    for seed in 0..6 {
        let (mut random, mut rows) = (Random::new(seed), Vec::new());
        for _ in 0..15 {
            let offsets = [0; 4].map(|_| [0; 3].map(|_| random.fraction() - 0.5));
            let centred = |pig: usize, place: usize| offsets[pig][place] - offsets[(pig + 1) % 4][place];
            let figures =
                |pig| [1.0, 92.6 + 4.0 * centred(pig, 0), 6.0 + 4.0 * centred(pig, 1), 0.9 + 0.8 * centred(pig, 2)];
            rows.extend((0..4).map(|pig| figures(pig).map(|figure| format!("{figure:.3}"))));
        }
        random.shuffle(&mut rows);
        let problem = support::problem(typed(&["Ag", "Cu", "Zn"], &rows), vec![alloy("Bar", ["4", "4"], &limits)]);
        let outcome = run(&problem, &Request { budget: Budget::Effort(50_000), ..request(Goal::Value) });
        assert_eq!((outcome.status, outcome.plan.ingots.len()), (Status::Optimal, 15), "seed {seed}");
    }
}

/// The program over blends makes fractions of the dear grades, so its ceiling alone proves nothing.
#[test]
fn proves_one_best_mix_of_many_grades_from_any_seed() {
    let grades = [("99.1", 2040), ("99.27", 4065), ("99.37", 4520), ("99.5", 4935), ("99.74", 5815), ("99.84", 6690)];
    let grade = |(least, value)| Alloy {
        value: Decimal::new(value, -2).unwrap(),
        ..alloy(least, ["3", "3"], &[["Al", least, ""]])
    };
    for draw in 0..3 {
        let mut random = Random::new(draw);
        let rows: Vec<_> = (0..42).map(|_| ["1".into(), format!("99.{:02}", 5 + random.below(94))]).collect();
        let problem = support::problem(typed(&["Al"], &rows), grades.map(grade).into());
        let [one, other] = [1, 2]
            .map(|seed| run(&problem, &Request { seed, budget: Budget::Effort(100_000), ..request(Goal::Value) }));
        assert_eq!([one.status, other.status], [Status::Optimal; 2], "draw {draw}");
        assert_eq!(one.objective(), other.objective(), "draw {draw}");
    }
}

#[test]
fn fills_the_orders_of_more_alloys_than_the_relaxation_can_hold() {
    let mut random = Random::new(1);
    let names: Vec<String> = (0..20).map(|number| format!("E{number}")).collect();
    let mut figure = |least: f64, range: f64| format!("{:.3}", least + range * random.fraction());
    let rows: Vec<Vec<String>> = (0..1200).map(|_| (0..=names.len()).map(|_| figure(0.8, 0.4)).collect()).collect();
    let grade = |number: usize| {
        let most: Vec<String> = names.iter().map(|_| figure(1.03, 0.1)).collect();
        let limits: Vec<[&str; 3]> = names.iter().zip(&most).map(|(name, most)| [name, "", most]).collect();
        Alloy { ingots_min: 2, ..alloy(&format!("A{number}"), ["5.8", "6.2"], &limits) }
    };
    let alloys = (0..64).map(grade).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let problem = support::problem(typed(&names, &rows), alloys);
    let outcome = run(&problem, &Request { budget: Budget::Effort(40_000), ..request(Goal::Value) });
    assert!(outcome.shortfalls.is_empty(), "{} orders are short", outcome.shortfalls.len());
    assert!(outcome.objective() >= 0.9 * outcome.bound.unwrap());
}

#[test]
fn one_seed_and_one_effort_give_one_plan_whatever_the_clock_says() {
    let (problem, request) = (random_problem(5, 200), Request { budget: Budget::Effort(2000), ..request(Goal::Value) });
    let now = std::cell::Cell::new(0.0);
    let hurried = solve(&problem, &request, &|| now.replace(now.get() + 0.3), &mut |_| {}).unwrap();
    assert!(!hurried.plan.ingots.is_empty());
    assert_eq!(hurried.plan, run(&problem, &request).plan);
}

#[test]
fn plans_around_pinned_ingots_and_held_pigs() {
    let problem = planted(12, 4);
    let first = run(&problem, &request(Goal::Value)).plan.ingots;
    let held = first[2].charge.pigs.clone();
    let outcome = run(&problem, &Request { pinned: first[..2].to_vec(), held: held.clone(), ..request(Goal::Value) });
    assert_eq!((outcome.status, outcome.bound), (Status::Optimal, Some(11.0)));
    assert_eq!(outcome.plan.ingots[..2], first[..2]);
    assert!(outcome.plan.pigs().all(|pig| !held.contains(&pig)));
}

#[test]
fn takes_up_the_sound_ingots_of_an_offered_plan() {
    let problem = planted(12, 4);
    let mut offered = run(&problem, &request(Goal::Value)).plan;
    offered.ingots[0].charge.pigs.pop();
    offered.ingots.push(offered.ingots[1].clone());
    offered.ingots.push(Ingot::of_pigs(AlloyIndex(7), vec![PigIndex(999)]));
    let listener = &mut |_: &Outcome| {};
    let mut run = Run::new(&problem, &request(Goal::Value), &NoClock, listener).unwrap();
    run.offer(&offered);
    let plan = run.finish().unwrap().plan;
    assert_eq!((plan.ingots.len(), verify(&problem, &plan)), (11, Ok(())));
}

#[test]
fn an_alloy_with_no_value_still_uses_the_stock() {
    let problem = planted(12, 4);
    let mut alloys = problem.alloys().to_vec();
    alloys[0].value = Decimal::ZERO;
    let outcome = run(&Problem::new(Arc::clone(problem.inventory()), alloys).unwrap(), &request(Goal::Value));
    assert_eq!((outcome.plan.ingots.len(), outcome.bound), (12, Some(0.0)));
}
