//! What goes out reads back, runs no formula, and holds no broken ingot.

use std::{io::Cursor, sync::Arc};

use ingot_blend::{
    export::{ALLOYS_TEMPLATE, Content, Format, INVENTORY_TEMPLATE, file},
    import::{Choices, add_stock, join, read_alloys},
    insight::Explanation,
    locale::Locale,
    model::{AlloyIndex, Constituent, Ingot, Inventory, PigIndex},
    workbench::{Date, Edit, PigField, Workbench},
};

use crate::support::*;

const PIGS: &str = "id,weight (lb),Si (%),Pb (ppm),cost,bay\nA,100,7,<10,5,3\nB,100,8,20,,3\nC,100,7,10,5,\nD,100,7,10,5,\nE,90,9,,1,4\n";
const ALLOYS: &str = "alloy,weight (lb),Si (%),Pb max (ppm),Si/Pb min,ingots max\n=X/1,190-210,7-7.5,20,1,5\n";

fn edited(bench: Workbench, edits: impl IntoIterator<Item = Edit>) -> Workbench {
    edits.into_iter().fold(bench, |bench, edit| bench.edited(edit, Date::new(2026, 3, 4).unwrap()).unwrap())
}

fn loaded(inventory: Inventory) -> Workbench {
    edited(
        Workbench::default(),
        [Edit::Load { inventory: Some(Arc::new(inventory)), materials: None, alloys: Some(alloys(ALLOYS).table) }],
    )
}

fn planned() -> Workbench {
    let ingot = |pigs: [u32; 2]| Edit::AddIngot(Ingot::of_pigs(AlloyIndex(0), pigs.map(PigIndex).into()));
    edited(loaded(stock(PIGS).table), [ingot([0, 1]), ingot([2, 3])])
}

fn export(bench: &Workbench, content: Content, format: Format) -> Vec<u8> {
    file(bench, content, format, &Explanation::default(), Locale::default()).unwrap()
}

fn csv(bench: &Workbench, content: Content) -> String {
    String::from_utf8(export(bench, content, Format::Csv)).unwrap().strip_prefix('\u{FEFF}').unwrap().to_owned()
}

/// Every text that could be taken for something else, as an id and as a label.
fn awkward() -> Inventory {
    let texts = [
        "=1+1",
        "0012",
        "12",
        "1E5",
        "+A",
        "-2",
        "@x",
        "'=y",
        "Total",
        "'Sum",
        "a,b;\"c\"",
        "<b>&",
        "two\nlines",
        "_x0041_",
        "é ☃",
    ];
    let mut inventory = stock(PIGS).table;
    let model = Arc::unwrap_or_clone(inventory.pigs[0].clone());
    inventory.pigs = texts
        .map(|text| {
            Arc::new(ingot_blend::model::Pig {
                id: text.into(),
                labels: vec![text.into(), "7".into()],
                ..model.clone()
            })
        })
        .into();
    inventory.labels = vec!["=cmd".into(), "Fe".into()];
    inventory.constituents[0] = Constituent { name: "Date".into(), unit: None };
    inventory
}

#[test]
fn exported_stock_reads_back_unchanged() {
    let ranges = stock("id,weight,Cu,Zn,T1\nA,1.234,bal,<0.1,1 to 2\nB,1.00000000000000000001,70,30,100000\n").table;
    for inventory in [stock(PIGS).table, awkward(), ranges] {
        let bench = loaded(inventory.clone());
        for (content, format) in
            [(Content::Stock, Format::Csv), (Content::Stock, Format::Xlsx), (Content::Everything, Format::Xlsx)]
        {
            assert_eq!(stock(export(&bench, content, format)).table, inventory, "{content:?} {format:?}");
        }
    }
}

#[test]
fn pounds_joined_by_kilograms_go_out_exactly() {
    let both = add_stock(&stock("id,weight (lb)\nA,1\n").table, &stock("id,weight (kg)\nB,1\n").table).unwrap();
    assert_eq!(csv(&loaded(both.table), Content::Stock), "id,weight (kg)\nA,0.45359237\nB,1\n");
}

#[test]
fn exported_alloys_read_back_unchanged() {
    let bench = planned();
    for (content, format) in [(Content::Alloys, Format::Csv), (Content::Everything, Format::Xlsx)] {
        assert_eq!(
            read_alloys("file", &export(&bench, content, format), &Choices::default()).unwrap().table,
            bench.alloys()
        );
    }
}

#[test]
fn text_is_guarded_in_csv_and_is_a_string_in_a_workbook() {
    let bench = loaded(awkward());
    let table = csv(&bench, Content::Stock);
    ["\n'=1+1,", "\n'+A,", "\n'-2,", "\n'@x,", "\n''=y,", ",'=cmd"].iter().for_each(|part| assert_says(&table, part));
    let mut zip = zip::ZipArchive::new(Cursor::new(export(&bench, Content::Stock, Format::Xlsx))).unwrap();
    let mut part = |name: &str| std::io::read_to_string(zip.by_name(name).unwrap()).unwrap();
    let (sheet, strings) = (part("xl/worksheets/sheet1.xml"), part("xl/sharedStrings.xml"));
    ["=1+1", "0012", "12"].iter().for_each(|id| assert_says(&strings, &format!("<t>{id}</t>")));
    let weight = sheet.split("<c ").find(|cell| cell.starts_with(r#"r="B2""#)).unwrap();
    assert!(weight.contains("<v>") && !weight.contains("t="), "a weight is a number: {weight}");
    assert!(!sheet.contains("<f>"));
}

#[test]
fn the_plan_lists_each_pig_and_never_a_broken_ingot() {
    let bench = planned();
    let plan = csv(&bench, Content::Plan);
    assert!(
        plan.starts_with("ingot,alloy,id,weight (lb),Si (%),Pb (ppm),cost,bay,ingot’s weight (lb),ingot’s Si (%),"),
        "{plan}"
    );
    assert_says(&plan, "\n1,'=X/1,B,100,8,20,,3,200,7.50,15.0,");
    assert_eq!(csv(&bench, Content::Idle), "id,weight (lb),Si (%),Pb (ppm),cost,bay,why idle\nE,90,9,,1,4,\n");

    let spoil = |pig| Edit::SetPig { pig: PigIndex(pig), field: PigField::Weight, text: "500".into() };
    let bench = edited(bench, [spoil(0)]);
    let numbers: Vec<String> = csv(&bench, Content::Plan).lines().skip(1).map(|line| line[..1].to_owned()).collect();
    assert_eq!(numbers, ["2", "2"]);
    assert!(
        file(&edited(bench, [spoil(2)]), Content::Plan, Format::Xlsx, &Explanation::default(), Locale::default())
            .is_err()
    );
}

#[test]
fn the_bedsheet_and_the_history_are_in_the_users_units() {
    let bench = planned();
    let bedsheet = csv(&bench, Content::Bedsheet(AlloyIndex(0)));
    let column = |heading: &str| -> Vec<&str> {
        let place = bedsheet.lines().next().unwrap().split(',').position(|own| own == heading).unwrap();
        bedsheet.lines().skip(1).map(|line| line.split(',').nth(place).unwrap()).collect()
    };
    assert_eq!(column("pig"), ["A", "C", "D", "B", "(constant)"]);
    assert_eq!(column("Si max 7.5 %"), ["50", "50", "50", "-50", "0"]);
    assert_eq!(column("weight min 190 lb"), ["100", "100", "100", "100", "-190"]);
    assert_eq!(
        csv(&edited(bench, [Edit::Melt(vec![1])]), Content::History),
        "date,ingot,alloy,pig,weight (lb),bay,ingot’s weight (lb),ingot’s Si (%),ingot’s Pb (ppm),\
         \"ingot’s Pb, low end (ppm)\"\n\
         2026-03-04,1,'=X/1,A,100,3,200,7.5,15,10\n2026-03-04,1,'=X/1,B,100,3,200,7.5,15,10\n"
    );
}

#[test]
fn the_templates_go_together_once_they_are_filled_in() {
    let pigs = stock(format!("{INVENTORY_TEMPLATE}A,500,North,7,0.1,0.1,0.1,0.3,900\n"));
    let limits = alloys(&format!("{ALLOYS_TEMPLATE}X,1,400,600,6,8,1,1,1,0.2,0.4,1,2,1,3\n"));
    assert_eq!(join(pigs, limits).unwrap().notices, []);
}
