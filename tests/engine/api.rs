//! The library as another program uses it.

use std::{cell::Cell, time::Duration};

use ingot_blend::{Goal, Ingot, Method, Options, Problem, Status};

const STOCK: &str = "id,weight (lb),cost,Fe\nS1,100,9,0.1\nS2,100,5,0.3\nS3,100,7,0.1\nS4,100,1,0.9\n";
const ALLOYS: &str = "alloy,weight min (lb),weight max (lb),Fe max,ingots min\nA,200,200,0.2,1\n";

fn problem() -> Problem {
    Problem::read(STOCK, ALLOYS).unwrap()
}

#[test]
fn the_objective_is_in_the_goals_units() {
    let plan = |goal| problem().plan(&Options::default().goal(goal).effort(10_000)).unwrap();
    assert_eq!((plan(Goal::Weight).objective(), plan(Goal::Weight).bound()), (200.0, Some(200.0)));
    assert_eq!((plan(Goal::Cost).objective(), plan(Goal::Cost).status()), (12.0, Status::Optimal));
    assert_eq!(plan(Goal::Cost).ingots(), [Ingot::new("A", ["S2", "S3"])]);
}

#[test]
fn a_timed_plan_goes_by_the_callers_clock() {
    let looks = Cell::new(0);
    let now = || Duration::from_millis(looks.replace(looks.get() + 1));
    let plan = problem().plan_for(&Options::default().method(Method::Vector), Duration::from_secs(1), now).unwrap();
    assert_eq!(plan.ingots().len(), 1);
    assert!(looks.get() > 0);
}

#[test]
fn faults_are_named() {
    let fault = |pigs: [&str; 2]| problem().verify(&[Ingot::new("A", pigs)]).unwrap_err().to_string();
    assert_eq!(fault(["S1", "S1"]), "pig S1 is used twice");
    assert_eq!(fault(["S1", "S9"]), "there is no pig \"S9\"");
    assert_eq!(problem().plan(&Options::default().alloy("Z")).unwrap_err().to_string(), "there is no alloy \"Z\"");
    let unread = Problem::read(STOCK.replace("0.3", "0.3.1"), ALLOYS).unwrap_err().to_string();
    assert!(unread.contains("line 3"), "{unread}");
}
