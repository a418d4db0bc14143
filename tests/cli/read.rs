//! `read`, and the flags that say how to read a file.

use crate::support::Folder;

#[test]
fn read_prints_a_clean_guarded_table_and_its_notices_apart() {
    let folder = Folder::new();
    folder.write("north.csv", "Lot;Net wt (t);Pb (ppm)\n=A1;0,5;<10\nTotal;0,5;\n");
    folder.write("south.csv", "Los,Gewicht (kg),Blei (%),Note\nB1,410,0.1,\u{1b}[2J\n");
    let run = folder.run(&["read", "north.csv", "south.csv"]);
    assert_eq!((run.code, &run.out[..]), (Some(0), "id,weight,Pb,Note\n'=A1,500,<0.001,\nB1,410,0.1,\\u001b[2J\n"));
    assert!(run.err.starts_with("notice: north.csv: skipped a total"), "{}", run.err);
    folder.write("again.csv", &run.out);
    assert_eq!(folder.run(&["read", "again.csv"]).out, run.out);
}

#[test]
fn a_question_names_the_flag_that_answers_it() {
    let folder = Folder::with_tables("id;Vikt;Pb (ppm)\nA;1,200;40\n", "alloy,weight,Pb\nX,1000-1300,50\n");
    let mut flags = Vec::new();
    let answers =
        [["--column", "Vikt=weight"], ["--decimal", "point"], ["--lone-limits", "max"], ["--alloys-unit", "Pb=ppm"]];
    for answer in answers {
        let refusal = folder.ask("plan", &flags).refusal();
        assert!(refusal.contains(answer[0]), "{refusal}");
        flags.extend(answer);
    }
    flags.push("--json");
    assert_eq!(folder.ask("plan", &flags).json()["ingots"][0]["composition"]["Pb"], 40.0);
}

#[test]
fn the_faults_of_both_tables_come_at_once() {
    let refusal =
        Folder::with_tables("id,weight\nA,x1\n", "alloy,weight min,weight max\nX,3,2\n").ask("plan", &[]).refusal();
    assert!(refusal.contains("inventory.csv, line 2, column B") && refusal.contains("alloys.csv, line 2"), "{refusal}");
}

#[test]
fn one_workbook_may_hold_both_tables() {
    let folder = Folder::new();
    folder.write("yard.xlsx", include_bytes!("../fixtures/yard.xlsx"));
    let plan = |flags: &[&str]| folder.run(&[&["plan", "yard.xlsx", "--effort", "1000", "--json"], flags].concat());
    assert_eq!(plan(&[]).json()["ingots"][0]["pigs"], serde_json::json!(["0007", "0012"]));
    assert_eq!(plan(&["--skip-hidden"]).code, Some(1));
}
