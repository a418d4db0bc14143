//! Files past the stated limits are refused by name, and before they are unpacked or spread out.

use crate::{
    support::*,
    workbooks::{xlsx, zipped},
};

fn table(heading: &str, rows: usize, cells: &str) -> String {
    (0..rows).fold(format!("{heading}\n"), |table, row| table + &format!("P{row},{cells}\n"))
}

#[test]
fn pigs_constituents_and_alloys() {
    assert_says(&pigs(table("id,weight", 100_001, "1")), "limit of 100,000 pigs");
    assert_says(&pigs(table("id,weight", 130_000, "1")), "limit of 100,000 pigs");
    let wide = |count: usize| {
        table(
            &(0..count).fold("id,weight".into(), |row: String, at| format!("{row},T{at}")),
            2,
            &["0.5"].repeat(count + 1).join(","),
        )
    };
    assert_eq!(stock(wide(100)).table.constituents.len(), 100);
    assert_says(&pigs(wide(101)), "limit of 100");
    assert_says(&pigs(wide(5000)), "limit of 100 constituents");
    assert_eq!(alloys(&table("alloy,weight", 100, "1-2")).table.len(), 100);
    assert_says(&limits(table("alloy,weight", 101, "1-2")), "limit of 100 alloys");
    assert_says(&pigs(vec![b'1'; (50 << 20) + 1]), "limit of 50 MB");
}

#[test]
fn long_figures_and_deep_expressions() {
    for figure in ["1".repeat(5000), format!("0.{}1", "0".repeat(5000)), "1e999999999999".into(), "1e-400".into()] {
        assert_says(&pigs(format!("id,weight,T1\nA,1,{figure}\n")), "limit of");
    }
    for depth in [17, 100_000] {
        let nested = format!("{}Si+Fe{}", "(".repeat(depth), ")".repeat(depth));
        assert_says(&limits(format!("alloy,weight,{nested} max\nX,1-2,1\n")), "nested");
    }
    assert_says(&pigs(table("id,weight", 3000, "x1")), "more faults than the 1000");
}

#[test]
fn small_workbooks_that_unpack_to_huge_ones() {
    // The size that the last part states, in its entry in the directory.
    let stating = |size: u32| {
        let mut file = xlsx(&"<row/>".repeat(1000), "");
        let entry = file.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
        file[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        file
    };
    assert_says(&pigs(stating(600 << 20)), "limit of 500 MB");
    assert_says(&pigs(stating(100)), "limit of 500 MB");
    assert_says(&pigs(xlsx(&"<a>".repeat(200), "")), "nested");
    assert_says(&pigs(xlsx(&" ".repeat(5 << 20), "")), "limit of 4 MB");
    let repeated = r#"<spreadsheet><table name="A"><table-row number-rows-repeated="4000000000">
        <table-cell><p>1</p></table-cell></table-row></table></spreadsheet>"#;
    assert_says(&pigs(zipped(&[("content.xml", repeated)])), "limit of 100,000 pigs");
}
