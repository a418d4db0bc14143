use crate::support::Folder;

#[test]
fn each_sample_plans_as_written() {
    for (sample, pigs) in [("case-study", 60), ("foundry", 120)] {
        let folder = Folder::new();
        let advice = folder.run(&["sample", sample]).out;
        assert!(advice.ends_with("ingot-blend plan inventory.csv --alloys alloys.csv\n"), "{advice}");
        let run = folder.ask("plan", &[]);
        assert_eq!((run.code, &run.err[..]), (Some(0), ""));
        assert!(run.out.contains(&format!("of {pigs} pigs")), "{}", run.out);
    }
}

#[test]
fn the_casthouse_plans_with_the_command_that_it_prints() {
    let folder = Folder::new();
    let advice = folder.run(&["sample", "casthouse"]).out;
    let command: Vec<&str> = advice.lines().last().unwrap().split_whitespace().skip(1).collect();
    let run = folder.run(&[&command[..], &["--effort", "5000"]].concat());
    assert_eq!(run.code, Some(0), "{}", run.err);
    assert!(run.out.contains("The profit is ") && run.out.contains(" kg Magnesium"), "{}", run.out);
}

#[test]
fn the_statistics_written_draw_the_same_stock() {
    let folder = Folder::new();
    folder.run(&["sample", "--pigs", "25", "--seed", "4"]);
    folder.run(&["sample", "--pigs", "25", "--seed", "4", "--statistics", "statistics.csv", "--out", "again"]);
    assert_eq!(folder.read("inventory.csv").lines().count(), 26);
    assert_eq!(folder.read("inventory.csv"), folder.read("again/inventory.csv"));
}

#[test]
fn a_second_source_is_rescaled_by_its_limits() {
    let folder = Folder::new();
    let lines =
        "Source;Figure;Mean;Deviation;Limit\nN;pigs;1\nN;weight;1\nN;T1;1;;3\nS;pigs;1\nS;weight;1,5\nS;T1;2;0;1,5\n";
    folder.write("ours.csv", lines);
    folder.run(&["sample", "--statistics", "ours.csv", "--rescale"]);
    let stock = folder.run(&["read", "inventory.csv"]).out;
    assert_eq!(stock.lines().collect::<Vec<_>>(), ["id,weight,T1,source", "P001,1,1,N", "P002,1.5,4,S"]);

    folder.write("ours.csv", format!("{lines}S;T1;3\n"));
    assert!(folder.run(&["sample", "--statistics", "ours.csv"]).refusal().contains("line 8: T1 is given twice for S"));
}

#[test]
fn a_file_is_not_lost_without_force() {
    let folder = Folder::new();
    folder.write("alloys.csv", "mine");
    assert!(folder.run(&["sample"]).refusal().contains("--force"));
    assert_eq!(folder.read("alloys.csv"), "mine");
    assert!(!folder.0.join("inventory.csv").exists());
    assert_eq!(folder.run(&["sample", "--force"]).code, Some(0));
}
