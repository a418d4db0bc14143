//! `best` on melts too large for brute force: planted optima, the limits on a plan, and the margin.

use ingot_blend::{
    bedsheet::CompiledAlloy,
    model::{Decimal, Goal, PigIndex, Plan, Problem},
    random::Random,
    solve::{Budget, Margin, Method, NoClock, Outcome, Request, SolveError, Status, solve},
    verify::{is_feasible, verify},
};

use crate::{
    support::{figure, request, run},
    tables::melt,
};

const MAGNESIUM: &str = "material,price,step,Mg\nMagnesium,4,0.5,100\n";

fn planned(problem: &Problem, goal: Goal, margin: Margin, effort: u64) -> Outcome {
    run(problem, &Request { goal, margin, budget: Budget::Effort(effort), ..request(Method::Best) })
}

fn least_room(problem: &Problem, plan: &Plan) -> f64 {
    let rooms = plan.ingots.iter().map(|ingot| CompiledAlloy::new(problem, ingot.alloy).room(&ingot.charge).unwrap());
    rooms.fold(100.0, f64::min)
}

/// Sows with too little magnesium, whose weights come to 2,000 in fours.
fn sows(seed: u64, heats: usize) -> String {
    let random = &mut Random::new(seed);
    let mut rows = Vec::new();
    for _ in 0..heats {
        let weights = [0; 3].map(|_| 450 + random.below(100));
        for weight in weights.into_iter().chain([2000 - weights.iter().sum::<usize>()]) {
            rows.push(format!("{weight},{},0.{:02},0.{:02}", 2 * weight, random.below(10), 8 + random.below(10)));
        }
    }
    random.shuffle(&mut rows);
    rows.iter()
        .enumerate()
        .fold("id,weight,cost,Mg,Fe\n".into(), |table, (place, row)| format!("{table}P{place},{row}\n"))
}

#[test]
fn additions_turn_a_whole_stock_into_ingots() {
    let alloys =
        "alloy,value,weight min,weight max,Mg min,Mg max,Fe max,Mg recovery\nA,5000,2000,2040,0.3,0.45,0.17,90\n";
    let problem = melt(&sows(1, 12), alloys, MAGNESIUM);
    let outcome = planned(&problem, Goal::Profit, Margin::None, 4000);
    assert_eq!(outcome.plan.ingots.len(), 12);
    assert!(outcome.plan.ingots.iter().all(|ingot| ingot.charge.doses.len() == 1));
    assert!((1.0..1.02).contains(&(outcome.bound.unwrap() / outcome.objective())), "{:?}", outcome.bound);
}

#[test]
fn a_scarce_material_limits_the_ingots_and_the_bound() {
    let alloys = "alloy,weight min,weight max,Mg min,Mg max\nA,2000,2040,1,1.2\n";
    let problem = melt(&sows(2, 12), alloys, "material,price,stock,step,Mg\nMagnesium,4,105,0.5,100\n");
    let outcome = planned(&problem, Goal::Value, Margin::None, 4000);
    assert_eq!((outcome.objective(), outcome.status), (5.0, Status::Optimal));
}

#[test]
fn a_pig_that_no_ingot_can_hold_whole_does_not_raise_the_bound() {
    let stock = format!("{}Rich,500,1,0,0.9\n", sows(3, 10));
    let alloys = "alloy,value,weight min,weight max,ingots max,Mg min,Fe max\nA,5000,2000,2040,8,0.3,0.2\n";
    let outcome = planned(&melt(&stock, alloys, MAGNESIUM), Goal::Profit, Margin::None, 3000);
    assert!(outcome.bound.unwrap() < 8.0 * 1000.0, "{:?}", outcome.bound);
}

#[test]
fn a_lot_of_a_billion_pieces_is_planned_as_one_item() {
    let stock = "id,weight each,pieces,cost each,Si\nLean,10,1000000000,20,1\nRich,10,1000000000,30,9\n";
    let alloys = "alloy,weight min,weight max,ingots min,Si min,Si max\nA,1000,1020,3,5,6\n";
    let outcome = planned(&melt(stock, alloys, ""), Goal::Cost, Margin::None, 2000);
    assert_eq!((outcome.objective(), outcome.status), (3.0 * 2500.0, Status::Optimal));
}

#[test]
fn like_pigs_listed_one_by_one_are_planned_as_lots() {
    let pig = |place: usize| format!("P{place},10,{}\n", [1, 4, 9][place % 3]);
    let stock: String = ["id,weight,Si\n".to_owned()].into_iter().chain((0..600).map(pig)).collect();
    let problem = melt(&stock, "alloy,weight min,weight max,Si min,Si max\nA,600,600,4.66,4.67\n", "");
    let outcome = planned(&problem, Goal::Value, Margin::None, 2000);
    assert_eq!((outcome.objective(), outcome.status), (10.0, Status::Optimal));
}

#[test]
fn plans_without_end_or_beyond_the_limits_are_refused() {
    let refusal = |problem: &Problem| solve(problem, &request(Method::Best), &NoClock, &mut |_| ()).unwrap_err();
    let alloys = "alloy,weight min,weight max\nA,10,20\n";
    assert_eq!(refusal(&melt("", alloys, MAGNESIUM)), SolveError::Endless("A".into()));
    let huge = melt("id,weight each,pieces\nL,10,1000000000\n", alloys, "");
    assert!(matches!(refusal(&huge), SolveError::TooLarge { .. }));
}

#[test]
fn materials_that_never_pay_make_an_empty_plan_that_is_proved() {
    let problem = melt("", "alloy,value,weight min,weight max\nA,39,10,20\n", MAGNESIUM);
    let outcome = planned(&problem, Goal::Profit, Margin::None, 1000);
    assert_eq!((outcome.plan.ingots.len(), outcome.status), (0, Status::Optimal));
}

#[test]
fn many_alloys_are_planned_part_by_part_with_a_bound() {
    let alloy = |place| format!("A{place},1990,2040,1,0.{},0.9,0.2\n", 200 + place);
    let heading = "alloy,weight min,weight max,ingots max,Mg min,Mg max,Fe max\n".to_owned();
    let alloys: String = [heading].into_iter().chain((0..100).map(alloy)).collect();
    let problem = melt(&sows(4, 12), &alloys, "material,price,stock,step,Mg\nMagnesium,4,100,0.5,100\n");
    let outcome = planned(&problem, Goal::Value, Margin::None, 15_000);
    assert!(outcome.objective() >= 11.0, "{}", outcome.objective());
    assert_eq!(outcome.bound, Some(12.0));
}

#[test]
fn the_widest_margin_doses_to_the_middle_of_the_window() {
    let problem = melt(
        "id,weight,Mg\nP1,1000,0\n",
        "alloy,weight min,weight max,Mg min,Mg max\nA,1000,1020,0.3,0.5\n",
        MAGNESIUM,
    );
    let outcome = planned(&problem, Goal::Value, Margin::Widest, 5000);
    assert_eq!(outcome.plan.ingots[0].charge.doses[0].weight, figure("4"));
    assert_eq!((outcome.margin, outcome.status), (Some(figure("49.2")), Status::Optimal));
    assert_eq!(verify(&problem.with_margin(figure("49.2")).unwrap(), &outcome.plan), Ok(()));
}

#[test]
fn the_widest_margin_gives_up_nothing_of_the_goal() {
    let stock = "id,weight,cost,Si\nP1,10,1,4\nP2,10,2,5\n";
    let problem = melt(stock, "alloy,weight min,weight max,ingots min,ingots max,Si min,Si max\nA,10,10,1,1,4,6\n", "");
    let widest = |goal| planned(&problem, goal, Margin::Widest, 5000).margin;
    assert_eq!([widest(Goal::Cost), widest(Goal::Value)], [Some(Decimal::ZERO), Some(figure("50"))]);
}

#[test]
fn the_tightest_ingot_has_the_most_room_that_its_plans_pigs_allow() {
    for seed in 0..8 {
        let random = &mut Random::new(seed);
        let pig = |place| format!("P{place},10,{},{}\n", 30 + random.below(40), random.below(60));
        let stock: String = ["id,weight,Si,Fe\n".to_owned()].into_iter().chain((0..8).map(pig)).collect();
        let problem = melt(&stock, "alloy,weight min,weight max,Si min,Si max,Fe max\nA,40,40,30,70,60\n", "");
        let plan = planned(&problem, Goal::Value, Margin::None, 5000).plan;
        let halves = (0..256u32).filter(|set| set.count_ones() == 4).filter_map(|set| {
            let mut other = plan.clone();
            for (ingot, side) in other.ingots.iter_mut().zip(0..) {
                ingot.charge.pigs = (0..8).filter(|place| set >> place & 1 == side).map(PigIndex).collect();
            }
            other
                .ingots
                .iter()
                .all(|ingot| is_feasible(&problem, ingot.alloy, &ingot.charge))
                .then(|| least_room(&problem, &other))
        });
        assert!((least_room(&problem, &plan) - halves.fold(0.0, f64::max)).abs() < 1e-5, "seed {seed}");
    }
}

#[test]
fn room_is_evened_out_in_a_plan_too_large_to_try_every_way() {
    let pig = |place: usize| format!("P{place},10,{}\n", 30 + place);
    let stock: String = ["id,weight,Si\n".to_owned()].into_iter().chain((0..40).map(pig)).collect();
    let problem = melt(&stock, "alloy,weight min,weight max,Si min,Si max\nA,40,40,29.5,69.5\n", "");
    assert!(least_room(&problem, &planned(&problem, Goal::Value, Margin::None, 100_000).plan) > 48.0);
}
