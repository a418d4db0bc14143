//! Materials, lots, and what an alloy says of losses, margins and shares.

use ingot_blend::import::{Choices, join_all, read_materials};

use crate::support::*;

#[test]
fn materials_under_usual_headings_in_any_layout() {
    assert_all_read(
        materials,
        "material,price (per kg),stock (kg),step (kg),metal yield (%),Mg,Mg recovery (%) | M,3.6,800,0.5,96,99.9,90",
        &[
            "material,price,stock (kg),step,metal yield,Mg,Mg recovery\nM,3.6,800,0.5,96,99.9,90",
            "Material;Preis je kg;Bestand (t);Schritt (kg);Ausbringen;Magnesium;Mg Ausbeute\nM;3,6;0,8;0,5;96;99,9;90",
            "Matière;Prix/kg;Stock;Pas;Rendement;Mg;Récupération Mg\nM;3,6;800;0,5;96;99,9;90",
            "Material,Precio,Existencias,Paso,Rendimiento,Mg,Recuperación de Mg\n,,kg,kg,%,,%\nM,3.6,800,0.5,96,99.9,90",
            "Material,M\nPrice,3.6\nStock (kg),800\nStep,0.5\nYield,96%\nMg,99.9\nMg recovery,90",
        ],
    );
}

#[test]
fn a_row_of_sums_is_no_material() {
    let rows = "material,price,stock,metal yield,Si\nA,1,10,90,7\nB,2,20,95,9\n";
    assert_eq!(materials(format!("{rows}Total,3,30,185,16")), materials(rows));
    assert_says(&materials(format!("{rows}Total,3,30,85,16")), "Total,3,30,,85,16");
}

#[test]
fn a_material_with_no_figure_reads_back() {
    let clean = "material,price,stock,step,Si | Pure,,unlimited,, | Silicon,2,,,98";
    assert_all_read(
        materials,
        clean,
        &["material,price,stock,Si\nPure,,any,\nSilicon,2,,98", &clean.replace(" | ", "\n")],
    );
}

#[test]
fn an_empty_column_of_prices_keeps_its_unit() {
    let read = materials("material,price (per t),stock (kg),Si\nSilicon,,450,98");
    assert_eq!(read, "material,price (per t),stock (kg),step (kg),Si | Silicon,,450,,98");
}

#[test]
fn a_bad_material_is_refused_with_its_place_and_cause() {
    for (row, fault) in [
        ("M,-1,5,1,96,9,90", "column B (price): \"-1\" is below zero"),
        ("M,TBD,5,1,96,9,90", "column B (price): \"TBD\" is not a price"),
        ("M,1,-5,1,96,9,90", "column C (stock): \"-5\" is below zero"),
        ("M,1,#REF!,1,96,9,90", "column C (stock): \"#REF!\" is no stock"),
        ("M,1,5,0,96,9,90", "column D (step): \"0\" is no step"),
        ("M,1,5,1,0,9,90", "column E (metal yield): \"0\" is no metal yield"),
        ("M,1,5,1,101,9,90", "column E (metal yield): \"101\" is no metal yield"),
        ("M,1,5,1,96,#N/A,90", "column F (Mg): \"#N/A\" is no reading"),
        ("M,1,5,1,96,9,-90", "column G (Mg recovery): \"-90\" is no recovery"),
        (",1,5,1,96,9,90", "column A (material): the cell gives no name"),
    ] {
        let file = format!("material,price,stock,step,metal yield,Mg,Mg recovery\n{row}");
        assert_says(&materials(file), &format!("line 2, {fault}"));
    }
    let rows: String = (0..5000).map(|number| format!("M{number},1,9\n")).collect();
    assert_says(&materials(format!("material,price,Mg\n{rows}")), "more than the limit");
}

#[test]
fn a_lot_needs_the_weight_of_each_piece() {
    assert_all_read(
        pigs,
        "id,weight each,pieces,Si,cost each | L,9.5,400,7,19",
        &[
            "id,weight each,pieces,Si,cost each\nL,9.5,400,7,19",
            "Los;Stückgewicht;Stückzahl;Si;Preis (€/kg)\nL;9,5;400;7;2",
            "Lot,Unit weight,Qty,Total weight,Si,Total cost\nL,9.5,400,3800,7,7600",
        ],
    );
    assert_says(&lines(&stock("id,weight,pieces\nL,3800,400").notices), "\"weight each\" and \"pieces\"");
    assert_refuses(
        pigs,
        &[
            ("id,weight each,pieces\nL,9.5,2.5", "line 2, column C…whole number"),
            ("id,weight each,pieces\nL,9.5,0", "line 2, column C…at least 1"),
            ("id,weight each,pieces\nL,9.5,1e10", "line 2, column C…limit"),
            ("id,weight each,pieces,cost\nL,9.5,4,19", "column D…each piece or of the whole lot"),
            ("id,weight,metal yield\nA,5,120", "line 2, column C…at most 100"),
            ("id,weight,metal yield\nA,5,0.96", "column C…fractions"),
        ],
    );
}

#[test]
fn bad_allowances_and_shares_are_refused_in_place() {
    assert_refuses(
        limits,
        &[
            ("alloy,weight,Si,Si margin\nX,4-6,6-7,0.6", "line 2, column D…closes the window"),
            ("alloy,weight,Si,Si margin\nX,4-6,6-7,-0.1", "line 2, column D…below zero"),
            ("alloy,weight,Mg recovery\nX,4-6,0.9", "line 2, column C…fraction"),
            ("alloy,weight,source:Returns max\nX,4-6,120", "line 2, column C…more than 100"),
        ],
    );
    for (share, cause) in [("sorce:Returns", "did you mean \"source\""), ("source:Retruns", "did you mean \"Returns\"")]
    {
        let additions = read_materials("file", b"material,price,source,Si\nM,1,Returns,7", &Choices::default()).ok();
        let limits = alloys(&format!("alloy,weight,{share} max\nX,4-6,30"));
        let faults = lines(&join_all(stock("id,weight,Si\nA,5,7"), additions, limits).err().unwrap());
        ["line 1, column C", cause].iter().for_each(|part| assert_says(&faults, part));
    }
}
