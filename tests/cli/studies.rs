use serde_json::json;

use crate::support::{Folder, STOCK, alloys};

#[test]
fn trade_lists_the_mixes_and_prints_the_one_asked_for() {
    let folder = Folder::with_tables(STOCK, &alloys("0.3", 1));
    let trade = folder.ask("trade", &["--between", "B", "A", "--json"]).json();
    let mixes = trade["mixes"].as_array().unwrap().iter().map(|mix| json!([mix["counts"], mix["fills_orders"]]));
    assert_eq!(json!(mixes.collect::<Vec<_>>()), json!([[[0, 2], true], [[2, 1], true], [[4, 0], false]]));
    assert!(folder.ask("trade", &["--mix", "1"]).out.contains("3 ingots from 6 of 8 pigs: 1 of A, 2 of B."));
    assert_eq!(folder.ask("trade", &["--mix", "3"]).code, Some(1));
    assert!(folder.ask("trade", &["--between", "A", "A"]).refusal().contains("two different alloys"));
}

#[test]
fn limits_names_the_costliest() {
    let folder = Folder::with_tables(STOCK, &alloys("0.28", 0));
    assert!(folder.ask("limits", &[]).out.starts_with("Of the limits tried, Fe max 0.28 % of alloy B costs most."));
    assert_eq!(folder.ask("limits", &["--json"]).json()["limits"][0]["to"], 0.31);
}

#[test]
fn what_if_compares_two_plans_and_touches_no_file() {
    let folder = Folder::with_tables(STOCK, &alloys("0.28", 0));
    let ask = |limit, to| folder.ask("what-if", &["--of", "B", "--limit", limit, "--to", to, "--json"]);
    assert_eq!(
        ask("fe max", "0.3").json(),
        json!({"alloy": "B", "limit": "Fe max", "from": 0.28, "to": 0.3, "gain": {
            "before": {"ingots": 2, "objective": 2.0, "idle_weight": 2000.0, "short": 0},
            "after": {"ingots": 4, "objective": 4.0, "idle_weight": 0.0, "short": 0},
            "proved": true,
        }})
    );
    assert_eq!(folder.read("alloys.csv"), alloys("0.28", 0));
    assert!(ask("Fe mx", "0.3").refusal().contains("did you mean \"Fe max\"?"));
    assert!(ask("weight min", "2000").refusal().contains("weight min is above weight max"));
}

#[test]
fn suppliers_proposes_a_specification() {
    let folder = Folder::with_tables(&STOCK.replace("1,0.5", "1,0.4").replace("2,0.5", "2,0.4"), &alloys("0.28", 0));
    assert!(folder.ask("suppliers", &[]).out.contains("Ask for Fe of at most 0.4 % in every pig."));
    let south = &folder.ask("suppliers", &["--json"]).json()["sources"][0];
    assert_eq!((&south["source"], &south["idle_weight"]), (&json!("South"), &json!(1000.0)));
    assert_eq!(south["blame"], json!([{"constituent": "Fe", "side": "max", "pigs": 2}]));
    assert!(folder.ask("suppliers", &["--by", "bay"]).refusal().contains("did you mean \"source\"?"));
}

#[test]
fn buy_says_what_fills_a_short_order() {
    let folder = Folder::with_tables(STOCK, &alloys("0.3", 3));
    assert!(
        folder.ask("buy", &[]).out.contains("Buy 2 pigs of 500 kg, like the usual one from North: 1000 kg in all.")
    );
    assert_eq!(
        folder.ask("buy", &["--json"]).json(),
        json!({"short_before": 1, "short_after": 0, "materials": {}, "pigs": [
            {"count": 2, "weight": 500.0, "source": "North", "alloy": null, "composition": {"Fe": 0.1}},
        ]})
    );
}

#[test]
fn margins_shows_what_each_costs() {
    let margins = Folder::with_tables(STOCK, &alloys("0.32", 0)).ask("margins", &["--json"]).json();
    let ingots: Vec<_> = margins["margins"].as_array().unwrap().iter().map(|point| &point["ingots"]).collect();
    assert_eq!(json!(ingots[..4]), json!([4, 4, 4, 2]));
}
