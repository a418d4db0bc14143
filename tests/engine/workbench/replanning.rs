//! Planning again keeps as many ingots as the gain allows.

use ingot_blend::{
    model::Goal,
    solve::{NoClock, Outcome, replan::keep_most},
    verify::verify,
};

use super::*;
use crate::support::{feasible_blends, problem, random_problem, request};

fn again(problem: &ingot_blend::model::Problem, old: &[Ingot], goal: Goal) -> (Outcome, Outcome) {
    let request = Request { goal, start: Some(Plan { ingots: old.to_vec() }), ..request(Method::Best) };
    let afresh = run(problem, &Request { start: None, seed: 9, ..request.clone() });
    (keep_most(problem, &request, afresh.clone(), &NoClock), afresh)
}

fn kept(old: &[Ingot], outcome: &Outcome) -> usize {
    let is_kept = |ingot: &&Ingot| {
        let same = |new: &Ingot| new.charge.pigs.iter().all(|pig| ingot.charge.pigs.contains(pig));
        (outcome.plan.ingots.iter())
            .any(|new| new.alloy == ingot.alloy && new.charge.pigs.len() == ingot.charge.pigs.len() && same(new))
    };
    old.iter().filter(is_kept).count()
}

#[test]
fn one_more_ingot_changes_only_the_ingot_that_is_in_its_way() {
    let shares = ["5", "5", "5", "5", "5", "5", "6", "4", "2", "8.5", "3.6"].map(|share| ["10", share]);
    let stock = stock(&["Si"], &shares.iter().map(|row| &row[..]).collect::<Vec<_>>());
    let problem = problem(stock, vec![alloy("A", ["20", "20"], &[["Si", "4", "6"]])]);
    let old = [ingot(&[1, 2]), ingot(&[3, 4]), ingot(&[5, 6]), ingot(&[9, 10])];
    let (outcome, _) = again(&problem, &old, Goal::Value);
    assert_eq!((outcome.plan.ingots.len(), kept(&old, &outcome), outcome.bound), (5, 4, Some(5.0)));
}

/// The most old ingots in any plan of that value, by trying every subset as the pins.
fn most_kept(problem: &ingot_blend::model::Problem, old: &[Ingot], best: &Outcome) -> usize {
    let subset = |bits: u32| {
        old.iter().enumerate().filter(move |(place, _)| bits >> place & 1 == 1).map(|(_, ingot)| ingot.clone())
    };
    let reaches = |&bits: &u32| {
        let score = run(problem, &Request { pinned: subset(bits).collect(), ..request(Method::Best) }).score;
        (best.score.short, score.value) >= (score.short, best.score.value)
    };
    (0..1 << old.len()).filter(reaches).map(u32::count_ones).max().unwrap_or(0) as usize
}

#[test]
fn small_plans_lose_nothing_and_change_the_fewest_ingots() {
    let mut changed = 0;
    for seed in 0..40 {
        let problem = random_problem(seed, 11);
        let mut old = Plan::default();
        for alloy in problem.alloy_indices() {
            for pigs in feasible_blends(&problem, alloy) {
                old.ingots.push(Ingot::of_pigs(alloy, pigs));
                old.ingots
                    .truncate(old.ingots.len() - usize::from(old.ingots.len() > 4 || verify(&problem, &old).is_err()));
            }
        }
        let (outcome, afresh) = again(&problem, &old.ingots, Goal::Value);
        assert_eq!(verify(&problem, &outcome.plan), Ok(()), "seed {seed}");
        assert_eq!((outcome.score.short, outcome.objective()), (afresh.score.short, afresh.objective()), "seed {seed}");
        assert_eq!(kept(&old.ingots, &outcome), most_kept(&problem, &old.ingots, &afresh), "seed {seed}");
        changed += usize::from(kept(&old.ingots, &outcome) < old.ingots.len());
    }
    assert!(changed > 3, "{changed}");
}
