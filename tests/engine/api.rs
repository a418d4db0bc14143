//! The library as another program uses it.

use std::{cell::Cell, time::Duration};

use ingot_blend::{Goal, Ingot, Method, Options, Problem, Status, TrimOptions};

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

const NICKEL: &str = "material,price (per lb),stock (lb),step (lb),Ni,Fe\nAlNi50,9,400,0.1,50,0\nPrime,1,,10,0,0.1\n";
const GRADES: &str = "alloy,weight min (lb),weight max (lb),Ni min,Ni max,Fe max,ingots min\n\
    N4,2000,2300,4,5,0.2,1\nPlain,2000,2300,,0.1,0.5,\n";

#[test]
fn amounts_are_verified_as_they_print() {
    let problem = Problem::read_materials(NICKEL, GRADES).unwrap();
    let check = |nickel| {
        let ingot = Ingot::new("N4", [""; 0]).with_material("AlNi50", nickel).with_material("Prime", 2000.0);
        problem.verify(&[ingot]).map_err(|fault| fault.to_string())
    };
    assert_eq!(check(174.1), Ok(()));
    assert_eq!(check(173.9), Err("ingot 1 breaks Ni min".into()));
    assert!(check(174.05).unwrap_err().contains("no whole number of steps"));
    assert_eq!(check(400.1), Err("more AlNi50 is used than there is".into()));
    assert_eq!(check(f64::NAN), Err("NaN cannot be an amount of AlNi50".into()));
}

#[test]
fn a_trim_is_in_the_users_units() {
    let problem = Problem::read_materials(NICKEL, GRADES).unwrap();
    let trim = |bath: &str, options: TrimOptions| problem.trim(bath, &options.bath_weight(2000.0));
    let found = trim("Ni,Fe\n0,0.1\n", TrimOptions::new("N4")).unwrap();
    assert_eq!(found.ingot(), Some(&Ingot::new("N4", [""; 0]).with_material("AlNi50", 174.0)));
    assert_eq!((found.status(), found.also_meets().collect::<Vec<_>>()), (Status::Optimal, vec!["Plain"]));
    assert!((found.cost() - 1566.0).abs() < 1e-6);

    let cramped = trim("Ni,Fe\n0,0.1\n", TrimOptions::new("N4").weight(1900.0, 2000.0)).unwrap();
    assert!((160.0..=180.0).contains(&cramped.pour_off()), "{cramped}");
    let fault = trim("Ni\n0\n", TrimOptions::new("N4")).unwrap_err();
    assert_eq!(fault.to_string(), "the bath has no reading for Fe, which alloy N4 limits");
}
