//! Numbers, readings and units.

use ingot_blend::{
    import::{Choices, DecimalMark, Unit},
    model::{ShareUnit, WeightUnit},
};

use crate::support::*;

#[test]
fn thousands_separators_and_decimal_marks() {
    let weights = [
        "1,310.5",
        "1.310,5",
        "1 310,5",
        "1\u{202F}310.5",
        "1'310.5",
        "1’310,5",
        "1.3105E3",
        "1,3105e+03",
        "+1310.5",
        "１３１０.５",
        "'1310.5",
        "1310.5 kg",
        "1310,5kg",
    ];
    for weight in weights {
        assert_eq!(pigs(format!("id\tweight\nA\t{weight}\n")), "id,weight | A,1310.5", "{weight}");
    }
    assert_reads(
        pigs,
        &[
            ("id;weight;Si\nA;1.310;6,9\n", "id,weight,Si | A,1310,6.9"),
            ("id;weight;Si\nA;1,310;6,9\n", "id,weight,Si | A,1.31,6.9"),
            ("id;weight;Si\nA;1,310;6.9\n", "id,weight,Si | A,1310,6.9"),
            ("id;weight;Si\nA;1,310;<0,005\n", "id,weight,Si | A,1.31,<0.005"),
            ("id,weight,Si\nA,1.310,6.925\n", "id,weight,Si | A,1.31,6.925"),
            ("id;weight;Si\nA;1.310;7\nB;2.5;7\n", "id,weight,Si | A,1.31,7 | B,2.5,7"),
            ("id;weight\nA;1,31,000\nB;1,000,000\n", "id,weight | A,131000 | B,1000000"),
            ("id;weight;Si\nA;400;6,9\nB;400;7.1\n", "id,weight,Si | A,400,6.9 | B,400,7.1"),
            ("id,weight,cost\nA,400,\"$1,200.50\"\nB,400,\n", "id,weight,cost | A,400,1200.5 | B,400,"),
            ("id;weight;Kosten (€)\nA;400;1.200,50 €\n", "id,weight,cost | A,400,1200.5"),
        ],
    );
}

#[test]
fn a_figure_that_reads_two_ways_is_asked_about() {
    assert_refuses(
        pigs,
        &[
            ("id;weight;Pb (ppm)\nA;1,310;12\n", "line 2…1.310 or 1310"),
            ("id;weight;Pb (ppm)\nA;1.310;12\n", "1.310 or 1310"),
            ("id,weight\nA,\"1,310\"\nB,980\n", "1.310 or 1310"),
            ("id\tweight\nA\t1.310\nB\t980\n", "1.310 or 1310"),
            ("id;weight;Date\nA;1,310;04.03.2026\n", "1.310 or 1310"),
            ("id;weight;Si;Fe\nA;1,310;6.9;0,1\n", "1.310 or 1310"),
            ("id;weight\nA;1,310.5\nB;1,31\n", "one way"),
        ],
    );
    let mut choices = Choices::default();
    for (mark, weight) in [(DecimalMark::Point, "1310"), (DecimalMark::Comma, "1.31")] {
        choices.decimal_mark = Some(mark);
        assert_eq!(pigs_with("id;weight\nA;1,310\n", &choices), format!("id,weight | A,{weight}"));
    }
}

#[test]
fn readings_as_certificates_print_them() {
    let cells = [
        ("<0.003", "<0.003"),
        ("< .003", "<0.003"),
        ("≤ 0,003", "<0.003"),
        ("0.003 max", "<0.003"),
        ("<LOD: 0.003", "<0.003"),
        ("ND (<0.003)", "<0.003"),
        ("<30 ppm", "<0.003"),
        ("0.3%", "0.3"),
        ("0.1–0.2", "0.1-0.2"),
        ("1 to 2", "1 to 2"),
        (">99.9", "99.9-100"),
        ("7.5 ± 0.1", "7.5"),
        ("N.D.", "0"),
        ("< LOD", "0"),
        ("n.n.", "0"),
        ("BDL", "0"),
        ("n/a", ""),
        ("-", ""),
        ("–", ""),
        ("#N/A", ""),
        ("#WERT!", ""),
        ("NaN", ""),
        ("", ""),
    ];
    for (cell, read) in cells {
        assert_eq!(
            pigs(format!("id;weight;Pb %\nA;400;{cell}\nB;400;1\n")),
            format!("id,weight,Pb | A,400,{read} | B,400,1"),
            "{cell}"
        );
    }
    let notices = lines(&stock("id,weight,Pb\nA,400,n.d.\nB,400,n/a\n").notices);
    assert_says(&notices, "read as zero: line 2");
    assert_says(&notices, "no reading");
}

#[test]
fn the_balance_is_what_the_others_leave() {
    assert_reads(
        pigs,
        &[
            ("id,weight,Cu,Zn,Pb (ppm)\nA,400,Rest,30.5,500\n", "id,weight,Cu,Zn,Pb | A,400,69.45,30.5,0.05"),
            ("id,weight,Cu,Zn,Pb\nA,400,bal,30,<0.1\n", "id,weight,Cu,Zn,Pb | A,400,69.9-70,30,<0.1"),
            ("id,weight,Cu,Zn,Pb\nA,400,bal,30,\nB,400,bal,30,1\n", "id,weight,Cu,Zn,Pb | A,400,,30, | B,400,69,30,1"),
            ("id,weight,Fe,C,Si,CE,Total\nA,400,Rem.,3,1.5,3.5,100\n", "id,weight,Fe,C,Si,CE | A,400,95.5,3,1.5,3.5"),
        ],
    );
    assert_refuses(
        pigs,
        &[("id,weight,Cu,Zn\nA,400,bal,bal\n", "two balances"), ("id,weight,Cu,Zn\nA,400,bal,130\n", "more than 100")],
    );
}

#[test]
fn units_convert_exactly_wherever_they_are_stated() {
    let pounds = "id,weight,Pb | A,45.359237,0.0012";
    assert_reads(
        pigs,
        &[
            ("id,Net wt (lbs),Pb [ppm]\nA,100,12\n", pounds),
            ("id,weight_lb,Pb_ppm\nA,100,12\n", pounds),
            ("id,WeightLbs,ppm Pb\nA,100,12\n", pounds),
            ("id,Weight in lb,Lead mg/kg\nA,100,12\n", pounds),
            ("id,Weight lb net,Pb XRF ppm\nA,100,12\n", pounds),
            ("id,LBS,Pb/ppm\nA,100,12\n", pounds),
            ("id,weight,Pb\n,lb,ppm\nA,100,12\n", pounds),
            ("id,weight,Pb\nUnit,[lb],(ppm)\nA,100,12\n", pounds),
            (",lb,ppm\nid,weight,Pb\nA,100,12\n", pounds),
            ("id,weight,Pb\nA,100 lb,12ppm\n", pounds),
            ("id,weight,unit,Pb,unit\nA,100,lb,12,ppm\n", pounds),
            ("Weights in lb; analysis in ppm\n\nid,weight,Pb\nA,100,12\n", pounds),
            ("id,weight,Pb\nA,100,12\nAll weights in pounds.\nImpurities (ppm)\n", pounds),
            ("id,Mass (g),Ag (‰)\nA,1500,925\n", "id,weight,Ag | A,1.5,92.5"),
            ("Bar,Weight (troy oz),Au fineness\nA,400,999.9\n", "id,weight,Au | A,12.44139072,99.99"),
            ("Bar,Gross wt oz t,Fineness\nA,1,995\n", "id,weight,fineness | A,0.0311034768,99.5"),
            ("id,Weight/t,In ppm,Mg\nA,1.25,3,0.4\n", "id,weight,In,Mg | A,1250,0.0003,0.4"),
            ("id,weight (kg),Pb (ppm)\nA,1.2 t,0.01%\nB,5,5\n", "id,weight,Pb | A,1200,0.01 | B,5,0.0005"),
            ("id,weight,UOM\nA,100,lb\nB,100,kg\n", "id,weight | A,45.359237 | B,100"),
        ],
    );
    let read = stock("id,weight (lb),Pb (ppm),Si\nA,100,12,7\n").table;
    assert_eq!(
        (read.weight_unit, read.constituents[0].unit, read.constituents[1].unit),
        (Some(WeightUnit::Pound), Some(ShareUnit::Ppm), None)
    );
}

#[test]
fn a_unit_in_doubt_is_asked_about() {
    assert_refuses(
        pigs,
        &[
            ("id,weight (oz)\nA,100\n", "troy or avoirdupois"),
            ("id,weight (tons)\nA,100\n", "metric, short or long"),
            ("id,weight (lb x 1000)\nA,100\n", "scales"),
            ("id,weight,Pb (ppt)\nA,100,5\n", "ppb or fineness"),
            ("id,weight\nA,100 lb\nB,100\n", "line 3…other cells"),
            ("id,weight,Si\nA,100,7 kg\n", "line 2…unit"),
        ],
    );
    let mut choices = Choices::default();
    choices.weight_unit = Some(WeightUnit::TroyOunce);
    choices.column("Pb").unit = Some(Unit::Share(ShareUnit::Ppm));
    assert_eq!(pigs_with("id,weight (oz),Pb\nA,10,5\n", &choices), "id,weight,Pb | A,0.311034768,0.0005");
}

#[test]
fn every_bad_cell_is_named_and_no_slip_makes_a_label() {
    assert_refuses(
        pigs,
        &[
            (
                "id,weight,Si\nA,4O0,7\nB,0,7\nC,,7\nD,400,-1\nE,400,6..9\n",
                "line 2…line 3…line 4…line 5…line 6, column C",
            ),
            ("id,weight,Si\nA,400,seven\n", "line 2, column C"),
            ("id,weight,T1\nA,400,0.1\nB,400,O.2\nC,400,0..3\n", "line 3…line 4"),
            ("id,weight,T1\nA,400,0.1\nB,400,approx 0.2\n", "line 3"),
            ("id,weight,Si (%)\nA,400,710\n", "more than 100"),
            ("id,weight,Si\nA,400,7\nB,inf,7\n", "line 3"),
            ("id,weight,Si\nA,400,7\nB,<400,7\n", "line 3"),
            ("id,weight,Si\nA,400,7.1/7.3\n", "two figures"),
            ("id,weight,Si\nA,400,7\nB,400,04.03.2026\n", "line 3"),
            ("id,weight,Si\nA,4 00,7\n", "line 2"),
        ],
    );
}
