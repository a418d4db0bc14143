//! The wording of idle reasons, and the studies that plan again.

use ingot_blend::{
    insight::{Change, Explanation, Reason, Study, SupplierReport, explain, source_label},
    model::{Alloy, AlloyIndex, Goal, Ingot, LimitRef, PigIndex, Plan, Problem, Side},
    sample::Sample,
    solve::{Budget, Method, NoClock, Request},
    verify::verify,
    workbench::Wait,
};

use crate::{
    support::{alloy, figure, problem, request, run, stock},
    tables::melt,
};

const A: AlloyIndex = AlloyIndex(0);
const B: AlloyIndex = AlloyIndex(1);

fn explained(problem: &Problem, request: &Request, plan: &Plan) -> Explanation {
    explain(problem, request, plan, Budget::Effort(20_000), &NoClock)
}

fn reasons(problem: &Problem, request: &Request) -> Vec<String> {
    let idle = explained(problem, request, &run(problem, request).plan).idle;
    idle.iter().map(|idle| idle.reason.describe(problem)).collect()
}

#[test]
fn a_hopeless_pig_is_told_the_limit_that_stops_it() {
    let rows: &[&[&str]] =
        &[&["1", "0.1", "7"], &["1", "0.1", "7"], &["1", "0.9", "7"], &["1", "", "7"], &["5", "0", "7"]];
    let problem =
        problem(stock(&["Fe", "Si"], rows), vec![alloy("A", ["2", "2"], &[["Fe", "", "0.2"], ["Si", "6", "8"]])]);
    assert_eq!(
        reasons(&problem, &request(Method::Best)),
        [
            "It fits no blend (proved): it is kept out of A by Fe max 0.2.",
            "Its reading for Fe is missing.",
            "It fits no blend (proved): it is kept out of A by weight max 2.",
        ]
    );
}

#[test]
fn limits_that_can_each_be_met_are_named_when_they_conflict() {
    let rows: &[&[&str]] =
        &[&["1", "1", "1", "0"], &["1", "1", "1", "9"], &["1", "9", "9", "0"], &["1", "9", "9", "9"]];
    let limits = [["Si", "6", ""], ["Fe", "", "4"], ["Cu", "", "5"]];
    let problem = problem(stock(&["Si", "Fe", "Cu"], rows), vec![alloy("A", ["2", "2"], &limits)]);
    let conflicts = explained(&problem, &request(Method::Best), &Plan::default()).conflicts;
    assert_eq!(
        conflicts[0].describe(&problem),
        "A cannot be made: no blend of the right weight meets Si min 6 and Fe max 4 together."
    );
}

#[test]
fn with_no_time_nothing_false_is_said() {
    let (stock, alloys) = Sample::CaseStudy.tables();
    let problem = problem(stock, alloys);
    let request = Request { held: vec![PigIndex(0)], ..request(Method::Best) };
    let idle = explain(&problem, &request, &Plan::default(), Budget::Effort(0), &NoClock).idle;
    assert_eq!(idle[0].reason, Reason::Held);
    assert!(idle[1..].iter().all(|idle| idle.reason == Reason::Undecided));
}

/// Four clean pigs and four dirty ones. Two clean make A; a clean and a dirty make B.
fn clean_and_dirty(b_limit: &str) -> Problem {
    let (clean, dirty): (&[&str], &[&str]) = (&["1", "0.1"], &["1", "0.5"]);
    let mut stock = stock(&["Fe"], &[clean, clean, clean, clean, dirty, dirty, dirty, dirty]);
    stock.labels = vec!["Supplier".into()];
    for (place, pig) in stock.pigs.iter_mut().enumerate() {
        std::sync::Arc::make_mut(pig).labels = vec![if place < 4 { "North" } else { "South" }.into()];
    }
    let grades = [("A", "0.1"), ("B", b_limit)].map(|(name, most)| alloy(name, ["2", "2"], &[["Fe", "", most]]));
    problem(stock, grades.into())
}

#[test]
fn the_trade_finds_every_best_mix_and_each_is_a_plan() {
    let (problem, request) = (clean_and_dirty("0.3"), request(Method::Best));
    let trade = Study { problem: &problem, request: &request, clock: &NoClock }.trade([A, B], &mut |_| ()).unwrap();
    assert_eq!(trade.mixes.iter().map(|mix| mix.ingots).collect::<Vec<_>>(), [[0, 4], [1, 2], [2, 0]]);
    for mix in &trade.mixes {
        assert_eq!(verify(&problem, &mix.plan), Ok(()));
        assert_eq!([A, B].map(|alloy| mix.plan.count(alloy)), mix.ingots);
    }
}

#[test]
fn the_trade_keeps_pins_and_caps() {
    let loose = clean_and_dirty("0.3");
    let alloys = vec![loose.alloy(A).clone(), Alloy { ingots_max: Some(1), ..loose.alloy(B).clone() }];
    let problem = Problem::new(loose.inventory().clone(), alloys).unwrap();
    let pinned = vec![Ingot::of_pigs(B, vec![PigIndex(0), PigIndex(4)])];
    let request = Request { pinned: pinned.clone(), ..request(Method::Best) };
    let trade = Study { problem: &problem, request: &request, clock: &NoClock }.trade([A, B], &mut |_| ()).unwrap();
    assert_eq!(trade.mixes.len(), 1);
    assert_eq!((trade.mixes[0].ingots, &trade.mixes[0].plan.ingots[..1]), ([1, 1], &pinned[..]));
}

#[test]
fn a_mix_leaves_the_rest_to_the_other_alloys() {
    let (two, request) = (clean_and_dirty("0.3"), request(Method::Best));
    let alloys = [two.alloys(), &[alloy("Scrap", ["2", "2"], &[])]].concat();
    let problem = Problem::new(two.inventory().clone(), alloys).unwrap();
    let trade = Study { problem: &problem, request: &request, clock: &NoClock }.trade([A, B], &mut |_| ()).unwrap();
    let counts = trade.mixes.iter().map(|mix| (mix.ingots, mix.plan.count(AlloyIndex(2))));
    assert_eq!(counts.collect::<Vec<_>>(), [([0, 4], 0), ([1, 2], 1), ([2, 0], 2)]);
}

#[test]
fn the_costliest_limit_is_the_one_whose_easing_gains() {
    let (problem, request) = (clean_and_dirty("0.28"), request(Method::Best));
    let ranked = Study { problem: &problem, request: &request, clock: &NoClock }.costly_limits(&mut |_| ()).unwrap();
    assert_eq!(ranked[0].change, Change { alloy: B, limit: LimitRef::Share(0, Side::Max), figure: figure("0.31") });
    assert_eq!((ranked[0].gain.before.ingots, ranked[0].gain.after.ingots), (2, 4));
    assert!(ranked[1..].iter().all(|other| other.gain.size() < ranked[0].gain.size()));
}

#[test]
fn a_larger_step_is_tried_when_a_small_one_gains_nothing() {
    let (problem, request) = (clean_and_dirty("0.22"), request(Method::Best));
    let ranked = Study { problem: &problem, request: &request, clock: &NoClock }.costly_limits(&mut |_| ()).unwrap();
    assert_eq!(ranked[0].change.describe(&problem), "B: Fe max 0.22 to 0.32");
    assert!(ranked[0].gain.proved);
}

#[test]
fn a_what_if_reports_a_loss_as_well_as_a_gain() {
    let (problem, request) = (clean_and_dirty("0.3"), request(Method::Best));
    let study = Study { problem: &problem, request: &request, clock: &NoClock };
    let change = |text| Change::typed(&problem, B, LimitRef::Share(0, Side::Max), text);
    let result = |text| study.what_if(change(text).unwrap()).unwrap().gain.describe(&problem);
    assert_eq!(result("0,29"), "2 fewer ingots and idle weight up by 4");
    assert_eq!(result("0.4"), "no gain found");
    assert!(change("high").is_err());
    assert!(Change::typed(&problem, B, LimitRef::Weight(Side::Min), "3").is_err());
}

/// South's pigs run from 0.3 to 0.5 of Fe. One at 0.3 and a clean one make an ingot.
fn uneven_source() -> Problem {
    let iron = ["0.1", "0.1", "0.1", "0.1", "0.3", "0.4", "0.5", "0.5"].map(|iron| ["1", iron]);
    let mut uneven = stock(&["Fe"], &iron.each_ref().map(|row| &row[..]));
    let sources = clean_and_dirty("0.2");
    uneven.labels.clone_from(&sources.inventory().labels);
    for (pig, like) in uneven.pigs.iter_mut().zip(&sources.inventory().pigs) {
        std::sync::Arc::make_mut(pig).labels.clone_from(&like.labels);
    }
    problem(uneven, vec![alloy("A", ["2", "2"], &[["Fe", "", "0.2"]])])
}

fn supplier_report(problem: &Problem, request: &Request) -> SupplierReport {
    let (study, waits) = (Study { problem, request, clock: &NoClock }, [Wait { days: 9, plans: 3 }; 8]);
    study.supplier_report(source_label(problem.inventory()), &waits, &mut |_| ()).unwrap()
}

#[test]
fn the_supplier_report_blames_the_source_and_shows_the_gain() {
    let problem = uneven_source();
    let south = &supplier_report(&problem, &request(Method::Best)).sources[0];
    assert_eq!(
        south.findings(&problem)[1..],
        [
            "The idle pigs have waited 9 days on average, and 9 days at the longest.",
            "At least one has already been left out of 3 plans.",
            "Fe is too high in 3 idle pigs, at 0.467 on average. Alloy A has Fe max 0.2.",
        ]
    );
    assert_eq!(south.request(&problem).unwrap()[0], "Ask for Fe of at most 0.3 in every pig.");
    assert_eq!(south.proposal.unwrap().gain.after.ingots, 4);
}

#[test]
fn a_source_is_not_asked_for_what_it_has_never_delivered() {
    let report = supplier_report(&clean_and_dirty("0.28"), &request(Method::Best));
    assert_eq!((report.sources[0].idle_pigs, report.sources[0].proposal), (4, None));
}

#[test]
fn the_supplier_report_describes_the_plan_in_hand() {
    let (problem, ingots) = (uneven_source(), vec![Ingot::of_pigs(A, vec![PigIndex(0), PigIndex(1)])]);
    let request = Request { start: Some(Plan { ingots }), held: vec![PigIndex(7)], ..request(Method::Best) };
    assert_eq!(
        supplier_report(&problem, &request).summary(&problem),
        "Our plan makes 1 ingot and leaves 6 pigs idle, weighing 6: 75.0 % of the stock. Planning again makes 2 with no \
         change, and any gain below is on top of that."
    );
}

#[test]
fn a_short_order_is_filled_by_the_least_purchase() {
    let uneven = uneven_source();
    let buy = |ingots_min, most: &str| {
        let ordered = Alloy { ingots_min, ..alloy("A", ["2", "2"], &[["Fe", "", most]]) };
        let (problem, request) =
            (Problem::new(uneven.inventory().clone(), vec![ordered]).unwrap(), request(Method::Best));
        let purchase =
            Study { problem: &problem, request: &request, clock: &NoClock }.what_to_buy().unwrap().purchase?;
        assert_eq!((purchase.short_after, purchase.is_needed), (0, true));
        Some(purchase.lines(&problem))
    };
    assert_eq!(buy(2, "0.2"), None);
    assert_eq!(buy(3, "0.2").unwrap(), [["Buy 1 pig of 1, like the usual one from North.", "Fe 0.1"]]);
    assert_eq!(buy(1, "0.04").unwrap(), [["Buy 2 pigs of 1, made to the middle of A: 2 in all.", "Fe 0.02"]]);
}

#[test]
fn each_margin_has_a_plan_that_keeps_it_and_a_price() {
    let (problem, request) = (uneven_source(), Request { held: vec![PigIndex(3)], ..request(Method::Best) });
    let curve = Study { problem: &problem, request: &request, clock: &NoClock }.margin_curve(&mut |_| ()).unwrap();
    for point in &curve.points {
        assert_eq!(verify(&problem.with_margin(point.margin).unwrap(), &point.plan), Ok(()));
    }
    let prices: Vec<String> = curve.points.iter().map(|point| curve.price(&problem, point)).collect();
    assert_eq!(prices[..2], ["nothing", "1 ingot"]);
}

/// An ingot of 100 needs 4 of Ni. Scrap gives it cheaply until it runs out, and then Nickel does.
fn nickel(scrap_stock: u32, price_of_spare: f64) -> Problem {
    let alloys = "alloy,value,weight min,weight max,Ni min,ingots max\nA,500,100,100,4,2\n";
    let materials = format!(
        "material,price,stock,step,Ni\nSpare,{price_of_spare},,1,50\nBase,2,1000,1,0\nNickel,12,8,1,100\nScrap,1,{scrap_stock},1,10\n"
    );
    melt("", alloys, &materials)
}

#[test]
fn material_prices_foretell_what_planning_again_shows() {
    let request = Request { goal: Goal::Profit, ..request(Method::Best) };
    let problem = nickel(40, 9.0);
    let valuations = Study { problem: &problem, request: &request, clock: &NoClock }.material_prices().unwrap();
    let advice: Vec<String> = valuations.iter().map(|valuation| valuation.advice(&problem)).collect();
    assert_eq!(advice[0], "Scarce: more is worth about 3.000 per unit, 2.000 over its price.");
    assert_eq!(advice[1..3], ["There is enough: more would gain nothing."; 2]);
    assert_eq!(advice[3], "Not used: it would come in below about 7.000 per unit.");

    assert_eq!(run(&nickel(50, 9.0), &request).objective() - run(&problem, &request).objective(), 20.0);
    let takes_spare = |price| run(&nickel(40, price), &request).plan.doses().any(|dose| dose.material.get() == 0);
    assert_eq!((takes_spare(7.1), takes_spare(6.9)), (false, true));
}

#[test]
fn a_material_that_runs_out_is_what_to_buy() {
    let alloys = "alloy,weight min,weight max,Mg min,ingots min\nA,100,102,1,3\n";
    let problem =
        melt("id,weight each,pieces,Mg\nL1,10,30,0\n", alloys, "material,stock,step,Mg\nMagnesium,3,0.5,100\n");
    let shopping = Study { problem: &problem, request: &request(Method::Best), clock: &NoClock }.what_to_buy().unwrap();
    let purchase = shopping.purchase.unwrap();
    assert_eq!(
        (purchase.lines(&problem), purchase.short_after),
        (vec![["Buy 1.5 Magnesium.".into(), String::new()]], 0)
    );
}

#[test]
fn every_study_allows_for_additions() {
    let stock =
        "id,weight,source,Mg,Fe\nN1,100,North,0,0.1\nN2,100,North,0,0.1\nS1,100,South,0,0.2\nS2,100,South,0,0.22\n";
    let alloys = "alloy,weight min,weight max,Mg min,Fe max\nA,100,103,1,0.2\nB,100,103,2,0.1\n";
    let problem = melt(stock, alloys, "material,stock,step,Mg\nMagnesium,6.5,0.5,100\n");
    let study = Study { problem: &problem, request: &request(Method::Best), clock: &NoClock };

    let costliest = study.costly_limits(&mut |_| ()).unwrap()[0];
    assert_eq!((costliest.change.describe(&problem), costliest.gain.after.ingots), ("A: Fe max 0.2 to 0.22".into(), 4));
    let mixes = study.trade([A, B], &mut |_| ()).unwrap().mixes;
    assert_eq!(mixes.iter().map(|mix| mix.ingots).collect::<Vec<_>>(), [[1, 2], [2, 1], [3, 0]]);
    assert!(mixes.iter().all(|mix| verify(&problem, &mix.plan).is_ok()));
    let south = &study.supplier_report(Some(0), &[], &mut |_| ()).unwrap().sources[0];
    assert_eq!(south.request(&problem).unwrap()[0], "Ask for Fe of at most 0.2 in every pig.");
    assert_eq!(south.blames.len(), 1, "magnesium is added here, so no supplier is asked for it");
}
