use serde_json::json;

use crate::support::{Folder, Run};

const MATERIALS: &str = "material,price,stock,step,Ni,Fe\nAlNi50,9,400,0.5,50,0\nPrime,2,3000,10,0,0.1\n";
const ALLOYS: &str = "alloy,weight min (kg),weight max (kg),Ni min,Ni max,Fe max,source:Returns min\n\
    N4,2000,2300,4,5,0.2,\nPlain,2000,2300,,0.1,0.5,\nN20,2000,2300,20,22,0.2,10\n";

fn trim(bath: &str, options: &[&str]) -> Run {
    let folder =
        Folder::with_tables("id,weight,cost,Ni,Fe\nP1,700,700,4.5,0.1\nP2,800,800,4.5,0.1\nP3,9,1,0,50\n", ALLOYS);
    folder.write("materials.csv", MATERIALS);
    folder.write("bath.csv", bath);
    folder.run(&[&["trim", "bath.csv", "--alloys", "alloys.csv", "--materials", "materials.csv"], options].concat())
}

#[test]
fn the_json_is_a_plan_of_one_ingot() {
    let run = trim("weight,Ni,Fe\n2000,0,0.1\n", &["--alloy", "N4", "--json"]);
    let mut found = run.json();
    let mut ingot = found["ingots"].take()[0].take();
    assert!(found["seconds"].take().is_number() && ingot["room"].take().is_number());
    assert!(ingot["composition"].take()["Ni"].as_f64() >= Some(4.0));
    assert_eq!(
        ingot,
        json!({
            "alloy": "N4", "pigs": [], "materials": {"AlNi50": 174}, "weight": 2174, "charged": 174, "cost": 1566,
            "room": null, "composition": null,
        })
    );
    assert_eq!(
        found,
        json!({
            "method": "best", "goal": "cost", "status": "optimal", "objective": 1566, "bound": 1566, "margin": 0,
            "seconds": null, "assay": null, "units": {"weight": "kg", "materials": "kg"}, "ingots": null, "idle": [],
            "short": [], "orders_impossible": false, "conflicts": [], "pour_off": 0, "also_meets": ["Plain"],
            "in_the_way": [],
        })
    );
    assert_eq!(run.code, Some(0));
}

#[test]
fn the_report_says_what_to_do_in_order() {
    let run = trim("Ni,Fe\n0,0.1\n", &["--alloy", "n4", "--bath-weight", "2t", "--weight", "1900-2000"]);
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!(lines[..3], ["To make N4 of this bath of 2 t:", "  Pour off 0.16 t.", "  Add 160 kg AlNi50."]);
    let sound = trim("weight,Ni,Fe\n2100,4.2,0.1\n", &["--alloy", "N4"]);
    assert!(sound.out.starts_with("This bath of 2100 kg meets N4 as it is. Add nothing.\n"), "{}", sound.out);
    assert_eq!(sound.code, Some(0));
}

#[test]
fn a_heel_is_filled_from_the_inventory() {
    let filled =
        trim("weight,Ni,Fe\n600,4.5,0.1\n", &["--alloy", "N4", "--inventory", "inventory.csv", "--json"]).json();
    assert_eq!((&filled["ingots"][0]["pigs"], &filled["objective"]), (&json!(["P1", "P2"]), &json!(1500)));
    assert_eq!(filled["idle"], json!([{"pig": "P3", "reason": "The trim does not take it."}]));
}

#[test]
fn with_no_trim_the_limits_in_the_way_are_named() {
    let run = trim("weight,Ni,Fe\n2000,0,0.1\n", &["--alloy", "N20", "--json"]);
    let none = run.json();
    assert_eq!((run.code, &none["status"], &none["ingots"]), (Some(1), &json!("infeasible"), &json!([])));
    assert_eq!(none["in_the_way"], json!(["Ni min"]));
    assert!(none["conflicts"][0].as_str().unwrap().contains("Ni min 20"));
}

#[test]
fn bad_input_is_named() {
    let refusal = |bath, options: &[&str]| trim(bath, &[&["--alloy", "N4"], options].concat()).refusal();
    let whole = "weight,Ni,Fe\n2000,0,0.1\n";
    assert!(refusal("weight,Ni\n2000,0\n", &[]).contains("no reading for Fe"));
    assert!(refusal("Ni,Fe\n0,0.1\n", &[]).contains("give it with --bath-weight"));
    assert!(refusal("weight,Ni,Fe\n2000,0,0.1.2\n", &[]).contains("line 2"));
    assert!(refusal(whole, &["--bath-weight", "-5"]).contains("above zero"));
    assert!(refusal(whole, &["--bath-weight", "2,000"]).contains("two ways"));
    assert!(refusal(whole, &["--weight", "2100-2000"]).contains("the least first"));
    assert!(refusal(whole, &["--margin", "60"]).contains("closes the window of Ni"));
    assert!(trim(whole, &[]).refusal().contains("--alloy"));
}
