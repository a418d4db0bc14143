//! Which columns are chemistry, which rows are pigs, and what a limit covers.

use ingot_blend::{
    export::alloys_csv,
    import::{Choices, join, join_all, read_materials},
    model::Inventory,
};

use crate::support::*;

#[test]
fn other_figures_are_no_constituents_and_no_part_of_a_balance() {
    for heading in [
        "On hand",
        "Qty avail.",
        "Reorder level",
        "Stock value",
        "Lagerbestand",
        "Existencias",
        "Days in yard",
        "HB",
        "HBW 10/500",
        "HRC",
        "HV10",
        "HR15T",
        "Brinell",
        "Härte (HB)",
        "Dureté",
        "Rm (MPa)",
        "Rp0.2",
        "A5 (%)",
        "Elongation %",
        "Temp (°C)",
        "Density",
    ] {
        for start in ["Lot,Weight", "id,weight"] {
            let file = format!("{start},Al,Si,{heading}\nA,5,Bal.,7,75\nB,6,Bal.,8,3.5");
            assert_eq!(pigs(&file), "id,weight,Al,Si | A,5,93,7 | B,6,92,8", "{file}");
        }
        assert_eq!(bath(format!("Al,Si,{heading}\nRem,7,75")), "0 | Al 93 | Si 7", "{heading}");
    }
    assert_says(&materials("Material,Price,Al,Si,HB\nA,1,Bal.,7,75"), "HB,Al,Si | A,1,,,75,93,7");
    assert_refuses(pigs, &[("Lot,Weight,Al,Si,Score\nA,5,Bal.,7,75", "whether \"Score\" is a share")]);
}

#[test]
fn an_unknown_heading_is_a_constituent_by_its_unit_its_table_or_a_limit() {
    assert_reads(
        pigs,
        &[
            ("Lot,Weight,Score\nA,5,1.5", "id,weight | A,5"),
            ("Lot,Weight,L,W,H\nA,5,900,600,300", "id,weight | A,5"),
            ("Lot,Weight,Ash (%)\nA,5,1.5", "id,weight,Ash | A,5,1.5"),
            ("Lot,Weight,Al2O3,T16\nA,5,1.5,2", "id,weight,Al2O3,T16 | A,5,1.5,2"),
            ("id,weight,Ash\nA,5,1.5", "id,weight,Ash | A,5,1.5"),
        ],
    );
    for (column, limit) in [("Ash", "Ash max"), ("Moisture (%)", "Moisture max (%)"), ("HB", "HB min")] {
        let tables =
            (stock(format!("Lot,Weight,{column}\nA,5,1.5")), alloys(&format!("alloy,weight,{limit}\nX,4-6,2")));
        assert_eq!(join(tables.0, tables.1).unwrap().table.inventory().constituents.len(), 1, "{column}");
    }
}

#[test]
fn a_row_is_a_summary_only_if_its_figures_bear_that_out() {
    assert_reads(
        pigs,
        &[
            (
                "id,weight,Si\nSD,5,7\nAVG,6,8\nMin,9,6\nTotal 1,4,9",
                "id,weight,Si | SD,5,7 | AVG,6,8 | Min,9,6 | Total 1,4,9",
            ),
            ("id,weight\nA,4\nB,6\n'Total,10", "id,weight | A,4 | B,6 | 'Total,10"),
            ("Lot,Weight,Si\nA1,4,7\nA2,6,8\nAVG,5,7.5\nMin,4,7", "id,weight,Si | A1,4,7 | A2,6,8"),
            ("Lot,Weight,Pb\nA1,4,1\nHigh purity,5,n.d.\nA2,6,2", "id,weight,Pb | A1,4,1 | High purity,5,0 | A2,6,2"),
            ("Los;Gewicht;Pb\nA1;4;1\nA2;6;2\nReinst;5;<NWG", "id,weight,Pb | A1,4,1 | A2,6,2 | Reinst,5,0"),
            ("Lot,Weight,Pb\nA1,4,1\nA2,6,2\nPure,10,ND", "id,weight,Pb | A1,4,1 | A2,6,2 | Pure,10,0"),
        ],
    );
    for names in [["Low", "High"], ["Min", "Max"], ["From", "To"], ["X min", "X max"]] {
        let [first, second] = names;
        let file = format!("alloy,value,weight min,weight max,Cu min\n{first},2,9,11,60\n{second},3,10,12,70");
        assert_eq!(alloys(&file).table.iter().map(|alloy| &alloy.name).collect::<Vec<_>>(), names);
    }
}

#[test]
fn a_limit_that_is_not_known_is_a_fault() {
    for cell in ["#REF!", "#N/A", "#BEZUG!", "#¡VALOR!", "Err:502", "TBD", "t.b.c.", "?", "offen", "see note", "=B2*2"]
    {
        for file in [
            format!("alloy;weight min;weight max;Fe max\nX;4;6;{cell}"),
            format!("alloy;weight;Si;Fe\nX;4-6;6-7;{cell}"),
            format!("alloy;weight;Si;Fe+Mn\nX;4-6;6-7;{cell}"),
            format!("alloy;weight;Si;Others each\nX;4-6;6-7;{cell}"),
            format!("alloy;weight min;weight max;value\nX;4;6;{cell}"),
            format!("alloy;weight min;weight max;ingots max\nX;4;6;{cell}"),
            format!("alloy;weight min;weight max;Mg recovery\nX;4;6;{cell}"),
            format!("alloy;element;min;max\nX;Fe;;{cell}\nX;weight;4;6"),
        ] {
            assert!(limits(&file).contains("line 2, column D"), "{file}: {}", limits(&file));
        }
    }
    assert_says(&limits("alloy,weight min,weight max,Fe max\nX,4,6,-\nY,4,6,"), "weight max | X,1,4,6 | Y,1,4,6");
}

fn with_others(file: &str) -> String {
    let pigs = stock("id,weight,assay,Al,Si,Zn,Ni\nA,5,92,92,7,0.1,0.1");
    join(pigs, alloys(file)).map_or_else(|faults| lines(&faults), |read| one_line(&alloys_csv(read.table.alloys())))
}

#[test]
fn others_are_the_constituents_with_no_limit_but_for_the_main_metal() {
    assert_all_read(
        with_others,
        "alloy,value,weight min,weight max,Si min,Si max,Zn max,Ni max,Zn+Ni max | X,1,4,6,6,8,0.05,0.05,0.15",
        &[
            "Alloy,Weight,Si,Others each,Others total\nX,4-6,6-8,0.05,0.15",
            "Alloy,Weight,Si,\"Other elements, each\",Total other elements,Al\nX,4-6,6-8,0.05,0.15,Rem.",
            "alloy,weight min,weight max,Si min,Si max,Others (each) max,Others (total) max\nX,4,6,6,8,0.05,0.15",
            "Alloy,Weight,Si,Others,\n,,,Each,Total\nX,4-6,6-8,0.05,0.15",
            "Legierung;Gewicht;Si;Andere einzeln;Andere zusammen;Al\nX;4-6;6-8;0,05;0,15;Rest",
            "Legierung;Gewicht;Si;Sonst. einzeln;Sonst. gesamt\nX;4-6;6-8;0,05;0,15",
            "Alliage;Poids;Si;Autres, chacun;Autres, total\nX;4-6;6-8;0,05;0,15",
            "Aleación;Peso;Si;Otros c/u;Otros en total\nX;4-6;6-8;≤0,05;≤0,15",
            "Alloy,X\nWeight,4-6\nSi,6-8\nOthers each,0.05\nOthers total,0.15",
            "Alloy,Element,Min,Max\nX,weight,4,6\nX,Si,6,8\nX,Others each,,0.05\nX,Others total,,0.15",
        ],
    );
    let file = b"material,price,Al,Si,Zn\nPrime,2,99.7,0.1,0.02\nReturns,1,92,7,0.1\nSilicon,3,,99,";
    let additions = read_materials("file", file, &Choices::default()).unwrap();
    let limits = alloys("Alloy,Weight,Si,Others each\nX,4-6,6-8,0.05");
    let problem = join_all(Inventory::default().into(), Some(additions), limits).unwrap().table;
    assert_says(&alloys_csv(problem.alloys()), "Si max,Zn max\n");
}
