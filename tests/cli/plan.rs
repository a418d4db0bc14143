use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, STOCK, alloys};

#[test]
fn the_json_keeps_its_contract() {
    let run = Folder::with_tables(STOCK, &alloys("0.3", 1)).ask("plan", &["--goal", "cost", "--json"]);
    let mut plan = run.json();
    assert!(plan["seconds"].take().as_f64().unwrap() > 0.0);
    let idle = plan["idle"].take();
    assert_eq!(
        plan,
        json!({
            "method": "best", "goal": "cost", "status": "optimal", "objective": 13, "bound": 13, "margin": 0, "seconds": null,
            "assay": null, "units": {"weight": "kg", "Fe": "%"},
            "ingots": [{
                "alloy": "A", "pigs": ["N3", "N4"], "materials": {}, "weight": 1000, "charged": 1000, "cost": 13,
                "room": 0, "composition": {"Fe": 0.1},
            }],
            "idle": null, "short": [], "orders_impossible": false, "conflicts": [],
        })
    );
    assert_eq!(idle.as_array().unwrap().len(), 6);
    assert_eq!(idle[0], json!({"pig": "N1", "reason": "The orders are full for every alloy that it could go into."}));
    assert_eq!(run.code, Some(0));
}

#[test]
fn the_report_gives_the_answer_first() {
    let run = Folder::with_tables(STOCK, &alloys("0.2", 2)).ask("plan", &[]);
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!(lines[..2], ["2 ingots from 4 of 8 pigs: 2 of A.", "No plan can make more and still fill the orders."]);
    assert_eq!(lines[4], "#  Alloy  Weight (kg)  Closest limit        Pigs");
    assert!(lines[5].starts_with("1  A             1000  Fe 0.100 %, max 0.1  N"), "{}", lines[5]);
    assert_eq!(lines[8], "Idle: 4 pigs, weighing 2000 kg.");
    assert!(lines[10].ends_with("kept out of A by Fe max 0.1 %; out of B by Fe max 0.2 %."), "{}", lines[10]);
}

#[test]
fn every_method_plans_and_only_lawler_bell_proves_blends() {
    let folder = Folder::with_tables(STOCK, &alloys("0.3", 0));
    for method in ["best", "lawler-bell", "vector", "quick-dirty"] {
        let plan = folder.ask("plan", &["--method", method, "--alloy", "b", "--ingots", "1", "--json"]).json();
        let ingots = plan["ingots"].as_array().unwrap();
        assert_eq!((&plan["method"], ingots.len(), &ingots[0]["alloy"]), (&json!(method), 1, &json!("B")));
        assert_eq!(ingots[0].get("proved"), (method == "lawler-bell").then_some(&json!(true)));
    }
}

#[test]
fn a_short_order_or_no_ingot_exits_with_1() {
    let short = Folder::with_tables(STOCK, &alloys("0.3", 3)).ask("plan", &["--json"]);
    assert_eq!((short.code, &short.json()["status"]), (Some(1), &json!("short")));
    assert_eq!(short.json()["short"], json!([{"alloy": "A", "made": 2, "ordered": 3}]));
    assert_eq!(short.json()["orders_impossible"], true);

    let none =
        Folder::with_tables(STOCK, "alloy,weight min,weight max,Fe max\nA,900,1100,0.05\n").ask("plan", &["--json"]);
    assert_eq!((none.code, &none.json()["status"]), (Some(1), &json!("infeasible")));
    assert_eq!(
        none.json()["conflicts"],
        json!(["A cannot be made: no blend of the right weight meets Fe max 0.05 %."])
    );
}

#[test]
fn results_are_in_the_users_units() {
    let alloys = "alloy,weight min (kg),weight max (kg),Pb max (%)\nA,900,1100,0.01\n";
    let folder = Folder::with_tables("id,weight (lb),Pb (ppm)\nS1,1000,40\nS2,1000.5,<40\n", alloys);
    let plan = folder.ask("plan", &["--goal", "weight", "--json"]).json();
    assert_eq!([&plan["objective"], &plan["bound"], &plan["ingots"][0]["weight"]], [&json!(2000.5); 3]);
    assert_eq!(plan["ingots"][0]["composition"], json!({"Pb": 40}));
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    let folder = Folder::with_tables(STOCK, &alloys("0.3", 0));
    let refusal = |options: &[&str]| folder.ask("plan", options).refusal();
    assert!(refusal(&["--alloy", "Bb"]).contains("there is no alloy named \"Bb\"; did you mean \"B\"?"));
    assert!(refusal(&["--assay", "F"]).contains("did you mean \"Fe\"?"));
    assert!(refusal(&["--goal", "assay", "--method", "vector"]).contains("needs an assay"));
    assert!(refusal(&["--goal", "cost"]).contains("ingots min"));
    assert!(refusal(&["--seconds", "1"]).contains("cannot be used with"));
    for seconds in ["0", "-1", "nan", "inf"] {
        assert!(folder.run(&["plan", "inventory.csv", "--seconds", seconds]).refusal().contains("above zero"));
    }
    assert!(folder.run(&["plan", "nowhere.csv", "--alloys", "alloys.csv"]).refusal().contains("nowhere.csv"));

    folder.write("inventory.csv", STOCK.replace("N2,500", "N2,5O0").replace("S3,500", "S3,-5"));
    let faults = refusal(&[]);
    assert!(faults.contains("line 3") && faults.contains("line 8"), "{faults}");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let name = "N\u{9b}2J\u{202e}1";
    let folder = Folder::with_tables(&STOCK.replace("N1", name), &alloys("0.3", 0));
    for run in [folder.ask("plan", &[]), folder.ask("plan", &["--json"]), folder.ask("plan", &["--alloy", "\u{1b}[2J"])]
    {
        let printed = run.out + &run.err;
        assert!(printed.contains("2J") && !printed.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{printed}");
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let folder = Folder::with_tables(STOCK, &alloys("0.3", 0));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(&["plan", "inventory.csv", "--alloys", "alloys.csv", "--effort", "1000"]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn one_seed_and_one_effort_give_one_plan() {
    let folder = Folder::new();
    folder.run(&["sample", "foundry"]);
    let [first, second] = [(); 2].map(|()| folder.ask("plan", &["--seed", "5", "--json"]).json());
    assert!(first["ingots"].as_array().unwrap().len() > 10);
    assert_eq!((&first["ingots"], &first["idle"]), (&second["ingots"], &second["idle"]));
}

#[test]
fn a_project_file_brings_its_pins() {
    let (folder, text) = (Folder::new(), include_str!("../fixtures/project-format-1.json"));
    folder.write("work.json", text);
    let run = folder.run(&["plan", "work.json", "--method", "best", "--effort", "10000"]);
    assert!(run.out.contains("1 ingot pinned"), "{}{}", run.out, run.err);

    folder.write("work.json", &text[..text.len() / 2]);
    assert!(folder.run(&["plan", "work.json"]).refusal().contains("work.json is damaged"));
}

#[test]
fn several_threads_repeat_their_plan_and_do_no_worse_than_one() {
    let folder = Folder::new();
    folder.run(&["sample", "foundry", "--pigs", "40"]);
    let plan = |threads, budget: [&str; 2]| {
        let files = ["plan", "inventory.csv", "--alloys", "alloys.csv", "--json", "--threads", threads];
        folder.run(&[&files[..], &budget].concat())
    };
    let [alone, first, second] = ["1", "3", "3"].map(|threads| plan(threads, ["--effort", "500"]).json());
    assert_eq!(first["ingots"], second["ingots"]);
    assert!(first["objective"].as_f64() >= alone["objective"].as_f64());
    assert!(plan("2", ["--seconds", "0.5"]).json()["ingots"].is_array());
    assert!(plan("0", ["--effort", "1"]).refusal().contains("--threads"));
}
