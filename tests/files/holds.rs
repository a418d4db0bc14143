//! What a quality decision keeps from the furnace.

use ingot_blend::import::holds;

use crate::support::*;

fn held(file: &str) -> String {
    let stock = stock(file).table;
    holds(&stock).into_iter().map(|pig| stock.pig(pig).id.as_str()).collect()
}

#[test]
fn a_status_holds_a_pig_in_each_language() {
    for (heading, free, hold) in [
        ("Status", "Released", "REJECTED"),
        ("QC", "Pass", "Fail"),
        ("QA decision", "Accepted", "On hold - retest"),
        ("Disposition", "Use as is", "Scrap"),
        ("Stock type", "Unrestricted", "Quality inspection"),
        ("Status", "", "Not released"),
        ("Status", "", "Do not use"),
        ("Result", "OK", "NOK"),
        ("Remarks", "wet", "Quarantined"),
        ("Remarks", "rejoined", "HOLD - wet"),
        ("Blocked", "", "x"),
        ("On hold?", "No", "Yes"),
        ("Released", "TRUE", "FALSE"),
        ("Available", "yes", "no"),
        ("On hand", "1", "0"),
        ("Prüfergebnis", "i.O.", "n.i.O."),
        ("Lagerstatus", "frei verwendbar", "gesperrter Bestand"),
        ("QC", "✓", "✗"),
        ("Zustand", "", "Ausschuss"),
        ("Freigabe", "ja", "nein"),
        ("Statut", "Libéré", "Bloqué"),
        ("Décision qualité", "Conforme", "Non conforme"),
        ("État", "Accepté", "En attente"),
        ("Estado", "Liberado", "En cuarentena"),
        ("Calidad", "Aprobado", "Rechazado"),
    ] {
        let file = format!("Lot;Weight;Si;{heading}\nA;5;7;{free}\nB;6;7;{hold}\nC;7;7;{free}");
        assert_eq!(held(&file), "B", "{file}");
        assert_says(&lines(&stock(&file).notices), "1 pig is on hold");
    }
}

#[test]
fn a_name_or_a_place_holds_nothing() {
    assert_all_read(
        held,
        "",
        &[
            "Lot,Weight,Source\nA,5,Reject\nB,5,Hold",
            "Lot,Weight,Quality\nA,5,Primary\nB,5,Secondary",
            "Lot,Weight,On hand\nA,5,1\nB,5,12",
            "Lot,Weight,Remarks\nA,5,hold released\nB,5,not rejected",
            "Lot,Weight,Status\nA,5,In stock\nB,5,\nC,5,-",
        ],
    );
}

#[test]
fn any_row_of_a_pig_may_hold_it() {
    assert_all_read(
        held,
        "A",
        &[
            "Lot,Burn,Weight,Si,Status\nA,1,5,7,OK\nA,2,5,7.1,Hold\nB,1,6,7,OK",
            "Lot,Weight,Element,Result,Status\nA,5,Si,7,Pass\nA,5,Fe,2,Fail\nB,6,Si,7,Pass\nB,6,Fe,0.1,Pass",
        ],
    );
}

#[test]
fn a_material_on_hold_has_no_stock() {
    assert_says(
        &materials("Material,Price,Stock,Status,Si\nA,1,50,Blocked,9\nB,1,,Rejected,9\nC,1,,Free,9"),
        "A,1,0,,Blocked,9 | B,1,0,,Rejected,9 | C,1,,,Free,9",
    );
}
