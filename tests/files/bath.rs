//! A bath, as spectrometers export it.

use ingot_blend::{
    export::alloys_csv,
    import::{Choices, cover_bath, join_all, read_bath, read_materials},
    model::Inventory,
};

use crate::support::*;

#[test]
fn a_bath_is_the_mean_of_its_sound_burns() {
    assert_all_read(
        bath,
        "2000 | Si 7 | Fe 0.2",
        &[
            "weight,Si,Fe\n2000,7,0.2",
            "Heat,Burn,Bath weight (t),Si,Fe\nH1,1,2,6.9,0.1\nH1,2,,7.1,0.3",
            "Burn,Weight,Si,Fe\n1,,6.9,0.1\n2,,7.1,0.3\nAverage,2000,7,0.2\nSD,,0.14,0.14\nMin,,6.5,0\nMax,,7.5,0.3",
            "Funken;Status;Badgewicht;Si;Fe\n1;gut;2000;7;0,2\n2;verworfen;2000;3;0,9",
            "Burn,Result,Weight,Si,Fe\n1,Fail,2000,6.9,0.2\n2,Pass,2000,7.1,0.2",
            "Weight,2000\nSi,7\nFe,0.2",
            "Element,Burn 1,Burn 2,Mean\nWeight,2000,2000,2000\nSi,6.9,7.1,7\nFe,0.1,0.3,0.2",
            "Weight,Element,Result,Unit\n2000,Si,7,%\n2000,Fe,2000,ppm",
            "Date,Sample weight (g),Weight,Temp,Si,Si error,Fe\n2026-03-04,80,2000,720,7,0.1,0.2",
        ],
    );
    assert_reads(
        bath,
        &[("Si,Pb\n7,<0.01", "0 | Si 7 | Pb 0-0.01"), ("Element,Result\nSi,7\nPb,n.d.", "0 | Si 7 | Pb 0")],
    );
}

#[test]
fn a_bad_bath_is_refused_with_its_place_and_cause() {
    assert_refuses(
        bath,
        &[
            ("weight,Si\n0,7", "line 2, column A…above zero"),
            ("weight,Si\nTBD,7", "line 2, column A"),
            ("weight,Si\n2000,7.l", "line 2, column B…not a number"),
            ("weight,Si\n2000,7\n1800,7.1", "line 3, column A…differs"),
            ("Heat,Si\nH1,7\nH2,9", "\"H1\" and \"H2\""),
            ("weight,Si\n", "no reading"),
        ],
    );
}

#[test]
fn the_limits_on_others_cover_what_only_the_bath_lists() {
    let choices = Choices::default();
    let bath = read_bath("file", b"Al,Si,Sn\n92,7,0.3", &choices).unwrap().table;
    let file = b"material,price,Al,Si,Mg\nA,1,,99,\nB,1,,,99\nC,1,,60,\nD,1,90,,10";
    let mut additions = read_materials("file", file, &choices).unwrap();
    let mut limits = alloys("Alloy,Weight,Si,Others each\nX,4-6,6-8,0.05");
    let notice = cover_bath(&bath, &stock("id,weight,Si\nA,5,7").table, &mut additions.table, &mut limits.table);
    assert_says(&notice.unwrap().message, "do not cover Sn");
    assert_eq!(cover_bath(&bath, &Inventory::default(), &mut additions.table, &mut limits.table), None);
    let problem = join_all(Inventory::default().into(), Some(additions), limits).unwrap().table;
    assert_says(&alloys_csv(problem.alloys()), "Si max,Mg max,Sn max\n");
}
