//! The worksheet, against the worked table and brute force.

use ingot_blend::{
    bedsheet::{
        Bedsheet, Row, Table,
        worksheet::{Completion, Completions, Desk, Ranking, Worksheet},
    },
    model::{LimitRef, PigIndex, Problem, Side},
    solve::{Instance, Method, Request, Trace},
    verify,
};

use crate::support::{alloy, problem, request, run, small_problem, stock};

const WORKED_TABLE: [[f64; 9]; 10] = [
    [-1.0986, 1.0986, 0.0028, 0.0002, -0.9057, 1.7010, 1.5622, 0.7456, 0.0699],
    [-0.9892, 0.9892, 0.0015, 0.0012, -0.2913, 1.8200, 1.4352, 1.7511, 1.4263],
    [-2.0878, 2.0878, 0.0043, 0.0014, -1.1970, 3.5210, 2.9974, 2.4967, 1.4962],
    [4.92, -3.87, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [2.8322, -1.7822, 0.0043, 0.0014, -1.1970, 3.5210, 2.9974, 2.4967, 1.4962],
    [-2.8322, 1.7822, -0.0043, -0.0014, 1.1970, -3.5210, -2.9974, -2.4967, -1.4962],
    [-0.9405, 0.9405, -0.0001, 0.0027, 0.9949, 1.3483, 0.7000, 1.3891, 1.0782],
    [-0.9742, 0.9742, -0.0009, 0.0036, 0.3761, 1.8765, 2.5651, -1.0268, 0.5889],
    [-1.9147, 1.9147, -0.0010, 0.0063, 1.3710, 3.2248, 3.2651, 0.3623, 1.6671],
    [0.9175, 0.1325, 0.0033, 0.0077, 0.1740, 6.7458, 6.2625, 2.8590, 3.1633],
];

fn first_sheet(problem: &Problem) -> Bedsheet {
    Instance::new(problem, &Request::default()).unwrap().sheets.remove(0)
}

/// The certificates of the table's four pigs are lost, so each share is worked back from its entry, for a limit of 3.
fn worked_problem() -> Problem {
    let names = ["c3", "c4", "c5", "c6", "c7", "c8", "c9"];
    let certificate = |line: usize| {
        let (weight, entries) = (WORKED_TABLE[line][1], &WORKED_TABLE[line][2..]);
        let shares = entries.iter().map(|entry| format!("{:.10}", 3.0 - entry / weight));
        [weight.to_string()].into_iter().chain(shares).collect::<Vec<String>>()
    };
    let pigs = [0, 1, 6, 7].map(certificate);
    let pigs = pigs.each_ref().map(|cells| cells.iter().map(String::as_str).collect::<Vec<&str>>());
    let limits = alloy("A", ["3.87", "4.92"], &names.map(|name| [name, "", "3"]));
    problem(stock(&names, &pigs.each_ref().map(Vec::as_slice)), vec![limits])
}

#[test]
fn the_lines_reproduce_the_worked_table() {
    let sheet = first_sheet(&worked_problem());
    let weights = [LimitRef::Weight(Side::Max), LimitRef::Weight(Side::Min)];
    let columns = weights.into_iter().chain((0..7).map(|place| LimitRef::Share(place, Side::Max)));
    let row = |limit| sheet.rows.iter().chain(&sheet.superfluous).find(|row| row.limit == limit).unwrap().clone();
    let lines = Worksheet { pigs: sheet.pigs.clone() }.lines(&sheet, &columns.map(row).collect::<Vec<Row>>());
    assert_eq!(lines.iter().map(|line| line.letter).collect::<String>(), "abcdefghij");
    for (line, printed) in lines.iter().zip(WORKED_TABLE) {
        assert!(line.figures.iter().zip(printed).all(|(own, printed)| (own - printed).abs() < 1e-8), "{line:?}");
    }
    assert!(sheet.is_feasible(&sheet.pigs));
}

#[test]
fn line_j_is_negative_only_past_a_limit() {
    for (limit, is_negative) in [("0.3", false), ("0.29999999999999999999", true)] {
        let sheet = first_sheet(&problem(stock(&[], &[&["0.1"], &["0.2"]]), vec![alloy("A", ["0.2", limit], &[])]));
        let lines = Worksheet { pigs: sheet.pigs.clone() }.lines(&sheet, &sheet.rows);
        assert_eq!(lines[9].figures.iter().any(|&total| total < 0.0), is_negative);
    }
}

#[test]
fn completions_are_those_of_brute_force() {
    let mut pairs = 0;
    for seed in 0..150 {
        let problem = small_problem(seed);
        let sheet = first_sheet(&problem);
        let table = Table::new(&sheet, &sheet.rows, sheet.pigs.clone());
        let blend = &sheet.pigs[..sheet.pigs.len().min(seed as usize % 3)];
        let mut completions = Completions::new(&sheet, &table, blend);
        while completions.advance(&sheet, &table, 5) {}
        let completes = |rest: &[PigIndex]| verify::is_feasible(&problem, sheet.alloy, &[blend, rest].concat().into());
        let others = &sheet.pigs[blend.len()..];
        for (&pig, found) in others.iter().zip(&completions.found[blend.len()..]) {
            match *found {
                Some(Completion::Alone) => assert!(completes(&[pig]), "seed {seed}"),
                Some(Completion::With(other)) => {
                    assert!(other != pig && !completes(&[pig]) && completes(&[pig, other]), "seed {seed}");
                    pairs += 1;
                }
                None => {
                    let has_partner = others.iter().any(|&other| other != pig && completes(&[pig, other]));
                    assert!(!completes(&[pig]) && !has_partner, "seed {seed}");
                }
            }
        }
    }
    assert!(pairs > 50);
}

#[test]
fn the_pig_to_drop_adds_most_to_the_excess() {
    let pigs = stock(&["Fe"], &[&["1", "0.1"], &["1", "0.9"], &["1", "0.6"], &["2", "0.15"], &["1", "0.2"]]);
    let sheet = first_sheet(&problem(pigs, vec![alloy("A", ["3", "3.5"], &[["Fe", "", "0.4"]])]));
    let table = Table::new(&sheet, &sheet.rows, sheet.pigs.clone());
    let drop = |pigs: &[u32]| {
        Desk::new(&sheet, &table).pig_to_drop(&pigs.iter().map(|&pig| PigIndex(pig)).collect::<Vec<_>>())
    };
    assert_eq!(drop(&[1, 2]), None, "still too light");
    assert_eq!(drop(&[0, 2, 4]), None, "feasible");
    assert_eq!(drop(&[0, 1, 2]), Some((LimitRef::Share(0, Side::Max), PigIndex(1))));
    assert_eq!(drop(&[0, 3, 4]), Some((LimitRef::Weight(Side::Max), PigIndex(3))));
    assert_eq!(Ranking::new(&sheet, None).order(&sheet, &sheet.pigs), [0, 3, 4, 2, 1]);
}

#[test]
fn each_heuristic_keeps_the_working_of_each_ingot() {
    for seed in 0..40 {
        let problem = small_problem(seed);
        for method in [Method::QuickDirty, Method::Vector] {
            let outcome = run(&problem, &request(method));
            let mut blends: Vec<Vec<PigIndex>> = match outcome.trace {
                Trace::QuickDirty(record) => record.workings.into_iter().map(|work| work.worksheet.pigs).collect(),
                Trace::Vector(record) => record.walks.iter().map(|walk| walk.blend()).collect(),
                _ => panic!("no record"),
            };
            blends.iter_mut().for_each(|pigs| pigs.sort_unstable());
            assert!(blends.iter().eq(outcome.plan.ingots.iter().map(|ingot| &ingot.charge.pigs)), "seed {seed}");
        }
    }
}
