//! A program written against release 0.1.0, which uses all that the library then offered. It must never need a change.

use std::{
    fmt::{Debug, Display},
    panic::{RefUnwindSafe, UnwindSafe},
    time::Duration,
};

use ingot_blend::{Error, Goal, Ingot, Method, Options, Plan, Problem, Status};

const STOCK: &str =
    "id,weight,cost,Al,Fe\nS1,100,9,99,0.1\nS2,100,5,98,0.3\nS3,100,7,97,0.1\nS4,100,1,96,0.9\nTotal,400\n";
const ALLOYS: &str = "alloy,value,weight min,weight max,Fe max,ingots min\nA,3,200,200,0.2,1\n";

fn is_plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_choice<T: Copy + Eq>() {}
fn is_shown<T: Display>() {}
fn is_error<T: std::error::Error + Eq>() {}

const _: [fn(); 13] = [
    is_plain::<Problem>,
    is_plain::<Options>,
    is_plain::<Plan>,
    is_plain::<Ingot>,
    is_plain::<Error>,
    is_plain::<Goal>,
    is_plain::<Method>,
    is_plain::<Status>,
    is_choice::<Goal>,
    is_choice::<Method>,
    is_choice::<Status>,
    is_shown::<Plan>,
    is_error::<Error>,
];

#[test]
fn every_method_and_goal_still_plans() -> Result<(), Error> {
    let problem: Problem = Problem::read(STOCK.as_bytes(), String::from(ALLOYS))?;
    assert!(problem.notices().any(|notice: &str| notice.contains("line 6")));
    assert_eq!((Method::default(), Goal::default()), (Method::Best, Goal::Value));
    let options = Options::default().alloy("A").ingots(1_u32).assay("Al").effort(10_000_u64).seed(7_u64);
    for (goal, objective) in [(Goal::Value, 3.0), (Goal::Weight, 200.0), (Goal::Assay, 195.0), (Goal::Cost, 12.0)] {
        let plan: Plan = problem.plan(&options.clone().goal(goal))?;
        assert_eq!((plan.status(), plan.objective(), plan.bound()), (Status::Optimal, objective, Some(objective)));
    }
    for method in [Method::Best, Method::LawlerBell, Method::Vector, Method::QuickDirty] {
        let plan = problem.plan(&options.clone().method(method))?;
        let ingots: &[Ingot] = plan.ingots();
        assert_eq!(ingots, [Ingot::new(ingots[0].alloy(), ingots[0].pigs())]);
        assert_eq!(plan.idle().collect::<Vec<(&str, String)>>().len(), 2);
        assert!(plan.to_json().contains("\"ingots\":[{\"alloy\":\"A\",\"pigs\":[\"S"));
        problem.verify(ingots)?;
    }
    let start = std::time::Instant::now();
    assert_eq!(problem.plan_for(&options, Duration::from_secs(60), || start.elapsed())?.ingots().len(), 1);
    Ok(())
}

#[test]
fn every_status_and_refusal_still_comes() {
    let status = |alloys: String, method| {
        Problem::read(STOCK, alloys).unwrap().plan(&Options::default().method(method).effort(1_000)).unwrap().status()
    };
    assert_eq!(status(ALLOYS.to_owned(), Method::Vector), Status::Feasible);
    assert_eq!(status(ALLOYS.replace("0.2,1", "0.2,2"), Method::Best), Status::Short);
    assert_eq!(status(ALLOYS.replace("0.2,1", "0.05,1"), Method::Best), Status::Infeasible);
    assert_eq!(status(ALLOYS.replace("0.2,1", "0.05,1"), Method::Vector), Status::Unknown);
    assert!(Problem::read("", ALLOYS).is_err());
    assert!(
        Problem::read(STOCK, ALLOYS).unwrap().verify(&[Ingot::new("A", ["S2".to_owned(), "S4".to_owned()])]).is_err()
    );
}
