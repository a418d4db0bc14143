//! Trims, by worked examples and against brute force.

use std::sync::Arc;

use ingot_blend::{
    import::{Choices, read_bath},
    model::{AlloyIndex, Bath, Charge, Decimal, Dose, LimitRef, MaterialIndex, Problem, Side},
    random::Random,
    solve::{
        Budget, NoClock,
        trim::{Trim, TrimError, TrimRequest, trim},
    },
    verify,
};

use crate::tables::melt;

const NICKEL: &str = "material,price,step,Ni\nAlNi50,8,0.5,50\n";

fn bath(table: &str) -> Bath {
    read_bath("bath.csv", table.as_bytes(), &Choices::default()).unwrap().table
}

fn trimmed(problem: &Problem, bath: Bath) -> Result<Trim, TrimError> {
    trim(problem, &TrimRequest { budget: Budget::Effort(200_000), ..TrimRequest::new(AlloyIndex(0), bath) }, &NoClock)
}

fn amounts(trim: &Trim) -> Vec<f64> {
    trim.ingot.as_ref().unwrap().charge.doses.iter().map(|dose| dose.weight.to_f64()).collect()
}

#[test]
fn an_addition_dilutes_itself() {
    let problem = melt("", "alloy,weight min,weight max,Ni min,Ni max\nA,1900,2500,4,5\n", NICKEL);
    let trim = trimmed(&problem, bath("weight,Ni\n2000,0\n")).unwrap();
    assert_eq!((amounts(&trim), trim.pour_off, trim.is_proved), (vec![174.0], Decimal::ZERO, true));
}

#[test]
fn a_full_furnace_pours_off_within_one_per_cent_of_the_least() {
    let problem = melt("", "alloy,weight min,weight max,Ni min,Ni max\nA,1900,2000,4,5\n", NICKEL);
    let trim = trimmed(&problem, bath("weight,Ni\n2000,0\n")).unwrap();
    assert!((160.0..=180.0).contains(&trim.pour_off.to_f64()), "{}", trim.pour_off);
}

#[test]
fn a_bath_that_needs_nothing_gets_nothing_and_names_the_other_alloys_that_it_meets() {
    let alloys = "alloy,weight min,weight max,Ni min,Ni max\nA,1900,2500,4,5\nB,10,20,4.5,6\nC,10,20,1,2\n";
    let trim = trimmed(&melt("", alloys, NICKEL), bath("weight,Ni\n2000,4.5\n")).unwrap();
    assert_eq!((amounts(&trim), trim.also_meets), (vec![], vec![AlloyIndex(1)]));
}

#[test]
fn with_no_trim_only_the_limit_in_the_way_is_named() {
    let problem = melt(
        "",
        "alloy,weight min,weight max,Ni max,Fe max\nA,1900,2500,60,0.5\n",
        "material,price,step,Ni,Fe\nM,8,0.5,50,1\n",
    );
    let trim = trimmed(&problem, bath("weight,Ni,Fe\n2000,1,0.9\n")).unwrap();
    assert_eq!((trim.ingot, trim.is_proved, trim.in_the_way), (None, true, vec![LimitRef::Share(1, Side::Max)]));
}

#[test]
fn a_missing_reading_is_named() {
    let problem = melt("", "alloy,weight min,weight max,Ni min\nA,1900,2500,4\n", NICKEL);
    let error = trimmed(&problem, bath("weight,Fe\n2000,0.1\n")).unwrap_err();
    assert_eq!(error, TrimError::MissingReading { constituent: "Ni".into(), alloy: "A".into() });
}

#[test]
fn a_heel_is_filled_from_the_cheaper_pigs() {
    let pigs = "id,weight,cost,Ni\nP1,900,900,4\nP2,900,2000,4\nP3,900,950,4.2\n";
    let problem = melt(pigs, "alloy,weight min,weight max,Ni min,Ni max\nA,2000,2100,4,5\n", NICKEL);
    let ingot = trimmed(&problem, bath("weight,Ni\n200,4.5\n")).unwrap().ingot.unwrap();
    assert_eq!(ingot.charge.pigs.iter().map(|pig| pig.get()).collect::<Vec<_>>(), [0, 2]);
}

#[test]
fn a_trim_costs_what_brute_force_finds() {
    let mut compared = 0;
    for seed in 0..30 {
        let random = &mut Random::new(seed);
        let mut row = |name| format!("{name},{},1,{},{}\n", 1 + random.below(9), random.below(40), random.below(40));
        let materials = format!("material,price,step,Ni,Cu\n{}{}{}", row("M1"), row("M2"), row("M3"));
        let problem =
            melt("", "alloy,weight min,weight max,Ni min,Ni max,Cu min,Cu max\nA,20,28,9,14,9,14\n", &materials);
        let bath = bath(&format!("weight,Ni,Cu\n20,{},{}\n", 5 + random.below(8), 5 + random.below(8)));
        let charge = |steps: usize| {
            let dose = |(place, steps)| Dose {
                material: MaterialIndex::new(place),
                weight: Decimal::constant(steps as i64, 0),
            };
            let doses = [steps % 9, steps / 9 % 9, steps / 81].into_iter().enumerate().filter(|(_, steps)| *steps > 0);
            Charge { pigs: Vec::new(), doses: doses.map(dose).collect(), heel: Some(Arc::new(bath.clone())) }
        };
        let sound = (0..729).map(charge).filter(|charge| verify::is_feasible(&problem, AlloyIndex(0), charge));
        let least = sound.map(|charge| problem.cost(&charge).unwrap()).min();
        if least.is_some() {
            let trim = trimmed(&problem, bath.clone()).unwrap();
            assert_eq!(
                (problem.cost(&trim.ingot.unwrap().charge), trim.pour_off),
                (least, Decimal::ZERO),
                "seed {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared > 10);
}
