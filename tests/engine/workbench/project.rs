use ingot_blend::{
    model::{Reading, ShareUnit},
    project::{ProjectError, is_project, pieces, read, write},
    solve::Margin,
    workbench::{TicketState, Wait, show_reading, show_weight},
};

use super::*;

/// Never rewrite these files: they stand for those that users have saved.
const FORMAT_1: &str = include_str!("../../fixtures/project-format-1.json");
const FORMAT_2: &str = include_str!("../../fixtures/project-format-2.json");

fn opened(text: &str) -> Workbench {
    Workbench::resume(read(text.as_bytes()).unwrap())
}

fn changed(from: &str, to: &str) -> String {
    assert!(FORMAT_1.contains(from), "{from}");
    FORMAT_1.replacen(from, to, 1)
}

#[test]
fn format_1_still_opens() {
    let bench = opened(FORMAT_1);
    let stock = bench.inventory();
    assert_eq!(show_weight(stock.pig(pig(1)).weight, stock.weight_unit), "505");
    assert_eq!(stock.constituents[2].unit, Some(ShareUnit::Ppm));
    assert_eq!(show_reading(&stock.pig(pig(2)).readings[2], Some(ShareUnit::Ppm)), "<10");
    assert_eq!(stock.pig(pig(6)).readings[1], Reading::Missing);
    assert_eq!((bench.held(), bench.wait(pig(5), day(10))), (vec![pig(5)], Wait { days: 7, plans: 1 }));
    assert!(bench.alloys()[0].limits[3].quantity.is_ratio());
    assert_eq!((ids(&bench, 2), bench.charges().count(), bench.request().pinned.len()), (vec!["N3", "N4"], 2, 1));
    assert_eq!(bench.solved().unwrap().outcome.objective(), 6.0);
    assert_eq!(bench.melt_of("N1").unwrap().date, day(4));
    assert_eq!((bench.settings().margin, bench.work().last_number), (Margin::None, 3));
    assert_eq!(opened(&write(bench.work())).work(), bench.work());
}

#[test]
fn format_2_still_opens() {
    let bench = opened(FORMAT_2);
    let (melt, on_heel) = (&bench.find_melts("H-17")[0], bench.ingot(2).unwrap());
    assert_eq!((melt.log.len(), melt.all_additions().count(), melt.pour.weight), (2, 2, Some(figure("998"))));
    assert_eq!(bench.materials().list[0].stock, Some(figure("7")));
    assert!(bench.inventory().pigs.iter().any(|lot| lot.pieces == Some(30)));
    assert_eq!(on_heel.ingot.charge.heel.as_ref().map(|heel| heel.weight), Some(figure("200")));
    assert_eq!(bench.ticket_state(on_heel), TicketState::Valid(1));
    let heats: Vec<_> = bench.heats().iter().map(|heat| (heat.number, heat.charge.is_some())).collect();
    assert_eq!((heats, bench.work().last_number), (vec![(3, false), (2, true)], 3));
    assert_eq!(opened(&write(bench.work())).work(), bench.work());
}

#[test]
fn a_file_that_an_editor_has_saved_again_reads_the_same() {
    let tidied = serde_json::to_string_pretty(&FORMAT_1.parse::<serde_json::Value>().unwrap()).unwrap();
    let windows = format!("\u{feff}{}", tidied.replace('\n', "\r\n"));
    assert!(is_project(windows.as_bytes()));
    assert_eq!(opened(&windows).work(), opened(FORMAT_1).work());
}

#[test]
fn changed_figures_drop_the_proof_and_ingots_are_checked_again() {
    assert!(opened(&changed(r#""bound":null"#, r#""bound":6.0"#)).solved().is_none());
    let bench = opened(&changed(r#""weight":"505""#, r#""weight":"905""#));
    assert_eq!((bench.solved(), fault(&bench, 2).unwrap()), (None, "it is too heavy".into()));
}

#[test]
fn newer_foreign_and_damaged_files_are_told_apart() {
    let refusal = |text: &str| read(text.as_bytes()).unwrap_err();
    assert_eq!(refusal(&changed(r#""version": 1"#, r#""version": 3, "furnaces": []"#)), ProjectError::Newer(3));
    assert_eq!(refusal(" \n"), ProjectError::Empty);
    for foreign in ["id,weight\nP1,10\n", r#"{"method": "best"}"#, "[1]", "%PDF-1.7"] {
        assert_eq!(refusal(foreign), ProjectError::NotAProject, "{foreign}");
    }
    for (from, to, cause) in [
        (r#""weight":"505""#, r#""weight":"5o5""#, "a figure is not a number at line 10"),
        (r#""weight":"505""#, r#""weight":"0""#, "pig N3: its weight must be above zero"),
        (r#""pigs_max""#, r#""pigs_mx""#, "unknown field `pigs_mx`"),
        (r#"{"id":"N4""#, r#"{"id":"N3""#, "pig N3 is listed twice"),
        (r#"["N3","N4"]"#, r#"["N3","N9"]"#, "ingot 2 holds pig N9, which is not in stock"),
        (r#""readings":["#, r#""readings":["1","#, "pig N3: it does not have one cell for each column"),
        (r#""number":2"#, r#""number":1"#, "ingot 1 is listed twice"),
    ] {
        let message = refusal(&changed(from, to)).to_string();
        assert!(message.starts_with("is damaged") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for length in (3..FORMAT_1.trim_end().len()).step_by(7) {
        let refusal = read(&FORMAT_1.as_bytes()[..length]).unwrap_err();
        assert_eq!(refusal.to_string(), "is damaged: it is cut short", "{length}");
    }
}

#[test]
fn an_edit_leaves_the_other_pieces_as_they_were() {
    let before = loaded(stock(&["Si"], &vec![&["10", "5"][..]; 4000]), Vec::new());
    let after =
        edit(&edit(&before, set_pig(1, PigField::Weight, "11")), Edit::Hold { pigs: vec![pig(4000)], held: true });
    let pairs = || pieces(before.work()).into_iter().zip(pieces(after.work()));
    assert_eq!(pairs().filter(|(old, new)| old.is_same(new)).count(), 3);
    assert!(pairs().all(|(old, new)| !old.is_same(&new) || old.text() == new.text()));
}
