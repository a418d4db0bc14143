//! Lots and materials in the plan, the furnace, the record of a heat, and what it teaches.

use ingot_blend::{
    model::{Allowance, Charge, Constituent, Decimal, Dose, Material, MaterialIndex, Materials},
    project,
    random::Random,
    solve::{NoClock, trim::trim},
    workbench::{Analysis, Basis, Parameter, Pour, Reach, Sample, Settings, Suggestion, TrimOptions},
};

use super::*;

const MAGNESIUM: MaterialIndex = MaterialIndex(0);

/// P1 to P4 weigh 500 and have 0.1, 0.2, 0.1 and 0.4 % Mg; P5 is a lot of 30 pieces of 50. An ingot needs 0.3 to 0.4.
fn casthouse() -> Workbench {
    let mut inventory =
        stock(&["Mg"], &[&["500", "0.1"], &["500", "0.2"], &["500", "0.1"], &["500", "0.4"], &["50", "0.1"]]);
    inventory.pigs.iter_mut().map(Arc::make_mut).for_each(|pig| pig.cost = Some(pig.weight));
    Arc::make_mut(&mut inventory.pigs[4]).pieces = Some(30);
    let magnesium = Material {
        name: "Magnesium".into(),
        price: Some(figure("4")),
        stock: Some(figure("10")),
        step: Some(figure("0.5")),
        readings: vec![Reading::Point(figure("100"))],
        recoveries: vec![None],
        ..Material::default()
    };
    let constituents = vec![Constituent { name: "Mg".into(), unit: None }];
    let materials = Arc::new(Materials { constituents, list: vec![magnesium], ..Materials::default() });
    let alloys = vec![
        alloy("A", ["950", "1050"], &[["Mg", "0.3", "0.4"]]),
        alloy("B", ["950", "1050"], &[["Mg", "0.1", "0.25"]]),
    ];
    let bench = edit(&Workbench::default(), Edit::LoadAfresh { inventory: Arc::new(inventory), materials, alloys });
    edit(&bench, Edit::Settings(Settings::default()))
}

fn magnesium(bench: &Workbench, number: u32) -> String {
    bench.ingot(number).unwrap().ingot.charge.doses.iter().map(|dose| dose.weight.to_string()).collect()
}

fn left(bench: &Workbench) -> String {
    bench.materials().material(MAGNESIUM).stock.unwrap().to_string()
}

fn metal(weight: &str, share: &str) -> Sample {
    Sample { weight: figure(weight), analysis: vec![Analysis::typed("Mg", None, share).unwrap()] }
}

fn trimmed(bench: &Workbench, metal: &Sample, reach: Reach) -> Option<Ingot> {
    let (problem, request) = bench.trim_job(A, metal, &TrimOptions { reach, ..bench.trim_options() }).unwrap();
    trim(&problem, &request, &NoClock).unwrap().ingot
}

/// Every kind of thing that format 2 added.
fn busy_day() -> Workbench {
    let bench = edit(&edit(&casthouse(), Edit::AddIngot(ingot(&[1, 2]))), Edit::Print(vec![1]));
    let bench = edit(&bench, Edit::Sample { number: Some(1), alloy: A, sample: metal("1002", "0.22") });
    let bench = edit(&bench, Edit::Correct(1, trimmed(&bench, &metal("1002", "0.22"), Reach::Materials).unwrap()));
    let pour = Pour { heat: Some("H-17".into()), weight: Some(figure("998")), analysis: metal("1", "0.31").analysis };
    let bench = edit(&bench, Edit::Pour(1, pour));
    let bench = edit(&bench, Edit::AddIngot(trimmed(&bench, &metal("200", "0.31"), Reach::IdlePigs).unwrap()));
    let bench =
        edit(&edit(&bench, Edit::Print(vec![2])), Edit::Sample { number: None, alloy: A, sample: metal("990", "0.2") });
    edit(&bench, Edit::Sample { number: Some(2), alloy: A, sample: metal("960", "0.3") })
}

#[test]
fn an_ingot_is_dosed_again_when_its_pigs_change() {
    let bench = edit(&casthouse(), Edit::AddIngot(ingot(&[1, 2])));
    assert_eq!(magnesium(&bench, 1), "2");
    let richer = edit(&bench, swap(&bench, 1, 4));
    assert_eq!((magnesium(&richer, 1), fault(&richer, 1)), (String::new(), None));
    assert!(bench.swap_works(place(&bench, pig(2)), place(&bench, pig(3))));
    let pieces = edit(&bench, swap(&bench, 2, 5));
    assert_eq!((pieces.ingot(1).unwrap().pieces_of(pig(5)), magnesium(&pieces, 1)), (10, "2.5".into()));
    let too_many = Edit::SetPieces { ingot: 1, lot: pig(5), pieces: 31 };
    assert_eq!(refusal(&pieces, too_many), "Lot P5 has only 30 pieces for this ingot.");
}

#[test]
fn melting_takes_pieces_and_materials_from_stock() {
    let bench = edit(&casthouse(), Edit::AddIngot(ingot(&[5; 20])));
    let bench = edit(&bench, Edit::AddIngot(ingot(&[1, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5])));
    let once = edit(&bench, Edit::Melt(vec![1]));
    assert_eq!((once.inventory().pig(pig(5)).pieces, left(&once), fault(&once, 2)), (Some(10), "7.5".into(), None));
    assert!(once.melted_before().is_empty());
    let twice = edit(&once, Edit::Melt(vec![2]));
    assert_eq!((twice.inventory().pigs.len(), left(&twice), twice.find_melts("p5").len()), (3, "5".into(), 2));
}

#[test]
fn a_smaller_stock_breaks_the_ingots_that_it_no_longer_covers() {
    let bench = edit(&edit(&casthouse(), Edit::AddIngot(ingot(&[1, 2]))), Edit::AddIngot(ingot(&[5; 20])));
    let mut materials = Materials::clone(bench.materials());
    materials.list[0].stock = Some(figure("3"));
    let scarce = edit(&bench, Edit::Load { inventory: None, materials: Some(Arc::new(materials)), alloys: None });
    assert_eq!([fault(&scarce, 1), fault(&scarce, 2)], [None, Some("there is too little Magnesium left".into())]);
    let mut list = Inventory::clone(bench.inventory());
    Arc::make_mut(&mut list.pigs[4]).pieces = Some(19);
    assert_eq!(fault(&edit(&bench, load_stock(list)), 2).unwrap(), "lot P5 has too few pieces left");
}

#[test]
fn the_record_keeps_every_sample_and_addition_and_says_what_was_measured() {
    let bench = busy_day();
    let melt = &bench.find_melts("h-17")[0];
    let amounts: Vec<String> = melt.all_additions().map(|added| added.weight.to_string()).collect();
    assert_eq!((amounts, left(&bench), melt.log.len()), (vec!["2".into(), "1".into()], "7".into(), 2));
    assert_eq!((melt.weight, melt.final_weight()), (figure("1003"), (Basis::Measured, figure("998"))));
    assert_eq!((melt.first_sample(), melt.final_chemistry().0), (&metal("1", "0.22").analysis[..], Basis::Measured));
    assert!(melt.is_outside(&melt.first_sample()[0]) && !melt.is_outside(&melt.pour.analysis[0]));
    let shown = [Basis::Computed, Basis::Measured].map(|basis| melt.shown_share(basis, &melt.chemistry[0]));
    assert_eq!(shown, ["0.3493", "0.349301"].map(|share| Reading::Point(figure(share))));
    let unsampled = edit(&bench, Edit::Amend(1, Pour::default()));
    assert_eq!(unsampled.history()[0].final_chemistry().0, Basis::Computed);
    assert_eq!(&project::read(project::write(bench.work()).as_bytes()).unwrap(), bench.work());
}

#[test]
fn what_is_in_the_furnace_cannot_be_planned_away() {
    let bench = edit(&casthouse(), Edit::AddIngot(ingot(&[1, 2])));
    let bench = edit(&bench, Edit::Sample { number: Some(1), alloy: A, sample: metal("1002", "0.2") });
    for change in [Edit::RemoveIngot(1), swap(&bench, 1, 3), Edit::Pin { ingots: vec![1], pinned: false }] {
        assert_eq!(refusal(&bench, change), "Ingot 1 is in the furnace, so its charge can no longer change.");
    }
    let regraded = edit(&edit(&bench, Edit::Regrade(1, AlloyIndex(1))), Edit::Melt(vec![1]));
    assert_eq!((regraded.history()[0].alloy.as_str(), regraded.heats().len()), ("B", 0));
}

#[test]
fn a_heat_is_recorded_as_it_was_charged_whatever_the_stock_list_says_since() {
    let bench = edit(&casthouse(), Edit::AddIngot(ingot(&[1, 2])));
    let bench = edit(&bench, Edit::Sample { number: Some(1), alloy: A, sample: metal("1002", "0.35") });
    let record = |bench: &Workbench| edit(bench, Edit::Melt(vec![1])).history()[0].clone();
    for gone in 1..=2 {
        let mut list = Inventory::clone(bench.inventory());
        list.pigs.drain(..gone);
        let reopened = project::read(project::write(edit(&bench, load_stock(list)).work()).as_bytes()).unwrap();
        assert_eq!(record(&Workbench::resume(reopened)), record(&bench));
    }
    let broken = edit(&bench, set_pig(1, PigField::Weight, "5"));
    assert_eq!(record(&broken), record(&bench));
    assert!(broken.job().is_err_and(|refusal| refusal.to_string().contains("Record it as melted")));
    assert_eq!(record(&edit(&bench, Edit::RemoveAlloy(A))).pigs, record(&bench).pigs);
}

#[test]
fn a_heel_takes_pigs_of_another_ingot_only_when_allowed() {
    let bench = edit(&casthouse(), Edit::Hold { pigs: vec![pig(3), pig(4), pig(5)], held: true });
    let bench = edit(&bench, Edit::AddIngot(ingot(&[1, 2])));
    let heel = metal("480", "0.35");
    assert_eq!([Reach::IdlePigs, Reach::UnpinnedIngots].map(|reach| trimmed(&bench, &heel, reach)), [None, None]);
    let loose = edit(&bench, Edit::Pin { ingots: vec![1], pinned: false });
    assert_eq!(trimmed(&loose, &heel, Reach::IdlePigs), None);
    let joined = edit(&loose, Edit::AddIngot(trimmed(&loose, &heel, Reach::UnpinnedIngots).unwrap()));
    assert_eq!((ids(&joined, 2), fault(&joined, 2), fault(&joined, 1).is_some()), (vec!["P2"], None, true));
    let melt = edit(&joined, Edit::Melt(vec![2])).history()[0].clone();
    assert_eq!(melt.heel.as_ref().map(|heel| heel.weight), Some(figure("480")));
}

/// Melts whose first samples show so much of the Mg that was charged, plus a pickup and normal noise.
fn simulated(melts: usize, recovery: f64, pickup: f64, noise: f64, seed: u64) -> Workbench {
    let (random, mut bench) = (&mut Random::new(seed), casthouse());
    let (mut list, mut materials) = (Inventory::clone(bench.inventory()), Materials::clone(bench.materials()));
    (Arc::make_mut(&mut list.pigs[4]).pieces, materials.list[0].stock) = (Some(9000), None);
    let alloys = Some(vec![alloy("A", ["950", "1050"], &[["Mg", "0.2", "0.8"]])]);
    bench = edit(&bench, Edit::Load { inventory: Some(Arc::new(list)), materials: Some(Arc::new(materials)), alloys });
    for number in 1..=melts as u32 {
        let added = 1.5 + 0.5 * random.below(10) as f64;
        let doses = vec![Dose { material: MAGNESIUM, weight: Decimal::rounded(added, 1).unwrap() }];
        bench = edit(&bench, Edit::AddIngot(Ingot { alloy: A, charge: Charge { doses, ..ingot(&[5; 20]).charge } }));
        let normal = (0..12).map(|_| random.fraction()).sum::<f64>() - 6.0;
        let measured = (100.0 + 100.0 * added) / (1000.0 + added) * recovery / 100.0 + pickup + noise * normal;
        let sample = metal("1000", &format!("{measured:.4}"));
        bench = edit(&edit(&bench, Edit::Sample { number: Some(number), alloy: A, sample }), Edit::Melt(vec![number]));
    }
    bench
}

fn suggested(bench: &Workbench, parameter: Parameter) -> Option<Suggestion> {
    bench.lessons(A).remove(0).suggestions.into_iter().find(|suggestion| suggestion.parameter == parameter)
}

#[test]
fn a_known_recovery_and_scatter_are_learnt() {
    for seed in 0..8 {
        let bench = simulated(30, 88.0, 0.0, 0.006, seed);
        let [recovery, margin] =
            [Parameter::Recovery(None), Parameter::Margin].map(|kind| suggested(&bench, kind).unwrap());
        assert!((recovery.figure.to_f64() - 88.0).abs() < 1.0 && recovery.melts == 30, "seed {seed}: {recovery:?}");
        assert!((0.006..0.02).contains(&margin.figure.to_f64()), "seed {seed}: {margin:?}");
        assert!(bench.alloys()[0].allowances.is_empty());
        let taught = edit(&edit(&bench, Edit::Accept(recovery.clone())), Edit::Accept(margin.clone()));
        let expected = Allowance {
            constituent: "Mg".into(),
            recovery: Some(recovery.figure),
            margin: Some(margin.figure),
            ..Allowance::default()
        };
        assert_eq!((&taught.alloys()[0].allowances[..], taught.lessons(A)[0].suggestions.len()), (&[expected][..], 0));
    }
}

#[test]
fn a_pickup_is_told_from_a_recovery() {
    let bench = simulated(20, 100.0, 0.03, 0.002, 1);
    assert!((suggested(&bench, Parameter::Pickup).unwrap().figure.to_f64() - 0.03).abs() < 0.0021);
    let concentrated = simulated(20, 108.0, 0.0, 0.002, 1);
    assert!((suggested(&concentrated, Parameter::Recovery(None)).unwrap().figure.to_f64() - 108.0).abs() < 0.6);
}

#[test]
fn one_odd_sample_sways_nothing_and_few_melts_or_mere_noise_suggest_no_recovery() {
    let bench = simulated(12, 88.0, 0.0, 0.004, 3);
    let odd = edit(&bench, Edit::AddIngot(ingot(&[5; 20])));
    let odd = edit(
        &edit(&odd, Edit::Sample { number: Some(13), alloy: A, sample: metal("1000", "4.2") }),
        Edit::Melt(vec![13]),
    );
    let figures = |parameter| [&bench, &odd].map(|bench| suggested(bench, parameter).unwrap().figure.to_f64());
    let ([recovery, swayed], [margin, widened]) = (figures(Parameter::Recovery(None)), figures(Parameter::Margin));
    assert!((recovery - swayed).abs() < 0.4 && widened < 1.25 * margin, "{recovery} {swayed} {margin} {widened}");
    assert_eq!(simulated(4, 88.0, 0.0, 0.004, 3).lessons(A)[0].suggestions, []);
    let is_false_alarm = |seed: &u64| {
        let lesson = simulated(10, 100.0, 0.0, 0.01, *seed).lessons(A).remove(0);
        lesson.suggestions.iter().any(|suggestion| suggestion.parameter != Parameter::Margin)
    };
    assert!((0..30).filter(is_false_alarm).count() <= 2);
}
