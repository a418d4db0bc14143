//! From a stock alone to its alloys.

use ingot_blend::{
    grades::{Grade, Survey},
    project,
    workbench::{GradeChoice, Unlisted},
};

use super::*;

fn stocked(columns: &[&str], row: &[&str]) -> Workbench {
    edit(&Workbench::default(), load_stock(stock(columns, &[row, row])))
}

fn choose(name: &str, unlisted: Option<Unlisted>) -> Edit {
    let grades = Grade::all().into_iter().filter(|grade| grade.name == name).collect();
    Edit::AddGrades(GradeChoice { grades, weights: ["20".into(), "10".into()], unlisted, additions: Vec::new() })
}

#[test]
fn the_nearest_grade_is_of_the_stocks_own_kind() {
    for (columns, row, nearest) in [
        (&["Si", "Mg", "Fe"][..], &["10", "7.1", "0.2", "0.1"][..], "356.0"),
        (&["Si", "Mg", "Fe"], &["10", "0.3", "0.4", "0.1"], "6063"),
        (&["Cu", "Sn", "Pb", "Zn"], &["10", "84.5", "4.4", "5.5", "5"], "C83600"),
        (&["Al", "Cu", "Mg"], &["10", "4", "1", "0.03"], "Zamak 5"),
        (&["Au", "Ag", "Cu"], &["10", "752", "125", "123"], "18 carat gold"),
    ] {
        let bench = stocked(columns, row);
        let survey = Survey::new(bench.inventory());
        let grade = Grade::all().into_iter().min_by(|a, b| survey.fit(a).distance.total_cmp(&survey.fit(b).distance));
        assert_eq!(grade.as_ref().map(|grade| (grade.name, survey.fit(grade).is_near())), Some((nearest, true)));
    }
}

#[test]
fn pig_iron_is_of_another_metal_than_every_grade() {
    let bench = stocked(&["C", "Si", "Mn"], &["10", "4.1", "0.5", "0.05"]);
    let survey = Survey::new(bench.inventory());
    assert!(Grade::all().iter().map(|grade| survey.fit(grade)).all(|fit| fit.is_other_metal && !fit.is_near()));
}

#[test]
fn an_element_that_the_stock_does_not_list_is_asked_about() {
    let bench = stocked(&["Cu", "Fe"], &["10", "70", "0.01"]);
    assert_eq!(refusal(&bench, choose("C26000", None)), "Say what to do about Pb.");
    let outcome = |unlisted| {
        let bench = edit(&bench, choose("C26000", Some(unlisted)));
        (
            bench.alloys()[0].limits.len(),
            bench.edited(Edit::AddIngot(ingot(&[1, 2])), day(1)).is_ok_and(|bench| fault(&bench, 1).is_none()),
        )
    };
    assert_eq!(
        [Unlisted::DropLimits, Unlisted::Absent, Unlisted::ToBeTyped].map(outcome),
        [(2, true), (3, true), (3, false)]
    );
}

#[test]
fn a_column_added_here_outlasts_a_fresh_list_of_the_same_stock() {
    let list = |pigs: usize| stock(&["Cu", "Fe"], &vec![&["10", "70", "0.01"][..]; pigs]);
    let bench = edit(&stocked(&["Cu", "Fe"], &["10", "70", "0.01"]), choose("C26000", Some(Unlisted::Absent)));
    let bench = edit(&bench, Edit::SetPig { pig: pig(1), field: PigField::Reading(2), text: "0.02".into() });
    let saved = project::write(edit(&bench, Edit::AddIngot(ingot(&[1, 2]))).work());
    let bench = Workbench::resume(project::read(saved.as_bytes()).unwrap());
    let lead = |bench: &Workbench| -> Vec<String> {
        bench.inventory().pigs.iter().map(|pig| PigField::Reading(2).text(bench.inventory(), pig)).collect()
    };

    let tomorrow = edit(&bench, load_stock(list(3)));
    assert_eq!(lead(&tomorrow), ["0.02", "0", "0"]);
    assert!(!bench.stock_change(&tomorrow).needs_consent());

    let mut strangers = list(1);
    Arc::make_mut(&mut strangers.pigs[0]).id = "X1".into();
    assert_eq!(lead(&edit(&bench, Edit::AddShipment(Arc::new(strangers.clone())))), ["0.02", "0", "0"]);
    assert_eq!(edit(&bench, load_stock(strangers)).inventory().column("Pb"), None);
}

#[test]
fn a_stock_in_bare_thousandths_gets_its_limits_in_them() {
    let bench =
        edit(&stocked(&["assay"], &["10", "752"]), choose("18 carat gold", Some(Unlisted::Column("assay".into()))));
    let limit = &bench.problem().unwrap().alloys()[0].limits[0];
    assert_eq!((limit.quantity.name.as_str(), limit.min, limit.unit), ("assay", Some(figure("750")), None));
}
