//! A plan's summary, and plans that are kept for comparison.

use ingot_blend::project;

use super::*;

#[test]
fn the_summary_counts_sound_ingots_and_the_idle_stock() {
    let costed = (1..=6).fold(yard(), |bench, number| edit(&bench, set_pig(number, PigField::Cost, "3")));
    let summary = edit(&costed, set_pig(1, PigField::Weight, "11")).summary().unwrap();
    let all = summary.all();
    assert_eq!(
        (all.ingots, all.weight, all.cost, all.unit_cost(ingot_blend::report::Scale::BARE), all.room),
        (1, 20.0, Some(6.0), Some(0.3), Some(50.0))
    );
    assert_eq!((summary.idle.pieces, summary.idle.weight), (2, 20.0));
    assert_eq!(yard().summary().unwrap().all().cost, None);
}

#[test]
fn a_kept_plan_is_saved_and_can_be_gone_back_to_while_its_pigs_last() {
    let kept = edit(&yard(), Edit::KeepPlan(String::new()));
    let later = edit(&edit(&kept, Edit::RemoveIngot(1)), Edit::RemovePigs(vec![pig(5)]));
    let reopened = Workbench::resume(project::read(project::write(later.work()).as_bytes()).unwrap());
    assert_eq!(reopened.kept_plans(), kept.kept_plans());

    let plan = &reopened.kept_plans()[0];
    assert_eq!(plan.name, "Plan A");
    assert_eq!(edit(&reopened, Edit::Replace(reopened.revive(plan).unwrap())).ingots_by_name(), plan.ingots);
    let error = edit(&reopened, Edit::RemovePigs(vec![pig(1)])).revive(plan).unwrap_err();
    assert_eq!(error.to_string(), "That plan cannot be used: pig P1 is no longer there.");
}
