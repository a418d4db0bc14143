//! Where the table is, and what its rows and columns hold.

use ingot_blend::import::{Choices, add_stock};

use crate::support::*;

const TWO: &str = "id,weight,Si,Fe | A1,410,6.9,0.1 | A2,395,7.2,0.2";
const ROWS: &str = "A1,410,6.9,0.1\nA2,395,7.2,0.2\n";

#[test]
fn usual_names_in_four_languages() {
    let headings = [
        "Lot,Net wt,Silicon,Iron",
        "Pig no.,Mass,%Si,% Fe",
        "Sow #,Weight [kg],Si (%),Fe wt%",
        "HEAT NUMBER,NET WEIGHT KGS,SI,FE",
        "pig_id,net_weight_kg,si_pct,fe_pct",
        "Sample Name,Wt.,Si Concentration,Iron (Fe) content",
        "Ingot ID,Quantity (kg),Si [wt.-%],Fe mass %",
        "Chargennummer,Nettogewicht,Silizium,Eisengehalt",
        "Los-Nr.,Masse in kg,Si-Gehalt,Fe [Gew.-%]",
        "N° de coulée,Poids net (kg),Silicium,Teneur en fer",
        "Nº de lote,Peso neto,Silicio,Hierro (%)",
        "S/N,Weight（kg）,Si (% w/w),Fe % by weight",
        ",weight,Si,Fe",
        "Kennzeichen,weight,Si,Fe",
    ];
    let files = headings.map(|heading| format!("{heading}\n{ROWS}"));
    assert_reads(pigs, &files.each_ref().map(|file| (file.as_str(), TWO)));
}

#[test]
fn titles_notes_and_headings_on_several_rows() {
    let tops = [
        "Stock list\n\nid,weight,Si,Fe",
        "Supplier:,North\nOrder,4711\nNet weight,805 kg\nDate,2026-03-04\n\nid,weight,Si,Fe",
        "Lot,Net weight,Customer\nL7,805,Mill\n\nid,weight,Si,Fe",
        "# exported at 10:00\nid,weight,Si,Fe",
        "Pig,Weight,Analysis (%),\n,,Si,Fe",
        "Details,,Chemistry,\nid,weight,Si,Fe",
        "Pig,Net,Si,Fe\nNo.,Weight,%,%",
        "Pig,Weight,Composition,\n,,Si,Fe\n,kg,%,%",
        "id,weight,Si,Fe\n-,kg,%,%\nSpec,,6.5-7.5,0.2 max",
    ];
    let files = tops.map(|top| format!("{top}\n{ROWS}"));
    assert_reads(pigs, &files.each_ref().map(|file| (file.as_str(), TWO)));
    assert_reads(
        pigs,
        &[
            (",,,,,\n,id,,weight,Si,Fe\n,A1,,410,6.9,0.1\n,,,,,\n,A2,,395,7.2,0.2\n", TWO),
            ("Si,weight,Fe,id\n6.9,410,0.1,A1\n7.2,395,0.2,A2\n", TWO),
            (
                "Pig,Weight,Si,,Fe,\n,,Value,Error,Value,Error\nA1,410,6.9,0.05,0.1,0.01\nA2,395,7.2,0.05,0.2,0.01\n",
                TWO,
            ),
            ("Pig,Weight,Si,+/-,Fe,Fe 2-Sigma\nA1,410,6.9,0.05,0.1,0.01\nA2,395,7.2,0.05,0.2,0.01\n", TWO),
            ("Pig,Weight,,,Si,Fe\n,Gross,Tare,Net,,\nA1,420,10,410,6.9,0.1\nA2,405,10,395,7.2,0.2\n", TWO),
            ("Pig,Weight,Analysis,\n,,T1,T2\nA1,410,6.9,0.1\n", "id,weight,T1,T2 | A1,410,6.9,0.1"),
        ],
    );
    assert_says(&lines(&stock(format!("Stock list\nid,weight,Si,Fe\n{ROWS}")).notices), "line 1 \"Stock list\"");
}

#[test]
fn one_pig_a_column() {
    assert_reads(
        pigs,
        &[
            ("Pig,A1,A2\nWeight,410,395\nSi,6.9,7.2\nFe,0.1,0.2\n", TWO),
            (",A1,A2\nSi,6.9,7.2\nFe,0.1,0.2\nWeight,410,395\n", TWO),
            (
                "Certificate\nOrder,4711\n\nElement,Unit,A1,A2,Total\nWeight,kg,410,395,805\nSi,%,6.9,7.2,\nFe,%,0.1,0.2,\nSigned\n",
                TWO,
            ),
            ("Heat,101,102\nWeight,410,395\nPb (ppm),10,20\n", "id,weight,Pb | 101,410,0.001 | 102,395,0.002"),
            ("Lot,A1\nWeight,410\nSi,6.9\n", "id,weight,Si | A1,410,6.9"),
            (
                "id,weight,C,S\nC,410,3,0.1\nS,395,3,0.2\nW,1,2,3\n",
                "id,weight,C,S | C,410,3,0.1 | S,395,3,0.2 | W,1,2,3",
            ),
        ],
    );
    assert_refuses(pigs, &[("Pig,A1,A2\nWeight,410,395\nSi,6.9,x\n", "line 3, column C")]);
}

#[test]
fn totals_and_notes_are_no_pigs() {
    let ends = [
        "Total,805,7.05,0.15",
        "TOTAL:,999,,",
        "Grand total (2 pigs),805,,",
        "Summe,805,,\nMittelwert,402.5,7.05,0.15",
        "North Total,805,,",
        ",805,7.05,0.15",
        "Razem,805,,",
        "2 pigs,805,,\nOrder,4711,,",
        "Average,,7.05,0.15\nStd. dev.,,0.2,0.07\nMin,395,6.9,0.1\nMax,410,7.2,0.2",
        "id,weight,Si,Fe",
        "Checked by,J. Smith\nPage 1 of 1\n*** end ***",
        "Number of pigs:,2,,",
        "\nalloy,weight min,weight max,Si max\nX,800,900,7.5",
    ];
    let files = ends.map(|end| format!("id,weight,Si,Fe\n{ROWS}{end}\n"));
    assert_reads(pigs, &files.each_ref().map(|file| (file.as_str(), TWO)));
    assert_says(&lines(&stock(&files[0]).notices), "line 4 \"Total\"");
    assert_reads(
        pigs,
        &[
            ("id,weight,Si,Fe\nFrom North\nA1,410,6.9,0.1\nSubtotal,410,,\nA2,395,7.2,0.2\nSubtotal,395,,\n", TWO),
            ("Source,id,weight,Si,Fe\nTotal,A1,410,6.9,0.1\nB,A2,395,7.2,0.2\nTotal,,805,,\n", TWO),
            ("id,weight\nP1,1\nP2,2\nTOTAL-3,3\nP4,6\n", "id,weight | P1,1 | P2,2 | TOTAL-3,3 | P4,6"),
            ("id,weight\nann,1\nbob,2\ncy,3\n", "id,weight | ann,1 | bob,2 | cy,3"),
            ("weight,Si\n1,7\n2,7\n4,7\n7,7\n5,7\n", "id,weight,Si | 1,1,7 | 2,2,7 | 3,4,7 | 4,7,7 | 5,5,7"),
            ("weight,Si\n410,7\n395,7\n400,7\n1205,\n", "id,weight,Si | 1,410,7 | 2,395,7 | 3,400,7"),
        ],
    );
    assert_refuses(
        pigs,
        &[("id,weight,Si\nA1,410,7\nA2,,\n", "line 3…no weight"), ("id,weight,Si\nA1,410,7\n,395,7\n", "line 3…no id")],
    );
}

#[test]
fn a_second_heading_row_governs_the_rows_beneath_it() {
    assert_reads(
        pigs,
        &[
            ("id,weight,Si,Fe\nA1,410,6.9,0.1\n\nid,weight,Fe,Si\nA2,395,0.2,7.2\n", TWO),
            ("id,weight (kg),Si,Fe\nA1,410,6.9,0.1\nSouth\nLot,weight (t),Si,Fe\nA2,0.395,7.2,0.2\n", TWO),
            (
                "alloy,weight min,weight max,Si max\nX,800,900,7.5\n\nid,weight,Si,Fe\nA1,410,6.9,0.1\nA2,395,7.2,0.2\n",
                TWO,
            ),
        ],
    );
}

#[test]
fn dates_and_serial_numbers_are_never_constituents() {
    let extras = [
        ("Date", "20260304", "20260305"),
        ("Received", "46085", "46086"),
        ("When", "2026-03-04", "2026-03-05"),
        ("Serial", "7", "9"),
        ("Tested on", "46085.5", "46086.25"),
        ("SN", "100234", "100871"),
        ("Bay", "3", "12"),
        ("PO", "4711", "4712"),
        ("Heat No.", "88", "88"),
        ("Xyz", "900112", "900377"),
        ("Xyz", "007", "012"),
        ("Length (mm)", "600", "610"),
        ("Pieces", "44", "40"),
        ("Freight", "21", "22"),
        ("Gross weight", "420", "405"),
        ("Total", "100", "100"),
        ("Time", "10:30", "11:00"),
    ];
    for (heading, one, two) in extras {
        let file = format!("id,weight,Si,Fe,{heading}\nA1,410,6.9,0.1,{one}\nA2,395,7.2,0.2,{two}\n");
        assert_eq!(pigs(&file), TWO, "{heading}");
        assert_eq!(stock(&file).table.labels, [heading]);
    }
    let unusual = "id,weight,T1,Al2O3,Others,N,SN,Total tramps | A1,410,1,2.5,0.1,5,0.2,0.3 | A2,395,2,2,0.2,6,0.1,0.4";
    assert_eq!(pigs(unusual.replace(" | ", "\n")), unusual.replace("SN", "Sn"));
}

#[test]
fn ids_stay_text_and_are_found_or_made() {
    assert_reads(
        pigs,
        &[
            (
                "id,weight\n007,1\n7,1\n2E3,1\n4-11,1\n1.10,1\nNA,1\n",
                "id,weight | 007,1 | 7,1 | 2E3,1 | 4-11,1 | 1.10,1 | NA,1",
            ),
            ("Source,Stamp,weight\nN,x,1\nN,y,1\n", "id,weight | x,1 | y,1"),
            ("Stamp,weight,Si\n5310,1,7\n5317,1,7\n", "id,weight,Si | 5310,1,7 | 5317,1,7"),
            ("Date,weight,Si\n2026-03-04,1,7\n2026-03-05,1,8\n", "id,weight,Si | 1,1,7 | 2,1,8"),
            ("No.,Heat,Bundle,weight\n1,H7,B1,1\n2,H7,B2,1\n", "id,weight | B1,1 | B2,1"),
            ("Heat,Bundle,weight\nH7,1,1\nH7,2,1\nH8,1,1\n", "id,weight | H7/1,1 | H7/2,1 | H8/1,1"),
        ],
    );
    assert_says(&lines(&stock("Stamp,weight\nx,1\ny,1\n").notices), "read as the id");
    assert_says(&lines(&stock("weight,Si\n1,7\n").notices), "numbered");
    assert_refuses(
        pigs,
        &[("No.,id,weight\n1,A,1\n2,B,1\n\n3,A,1\n", "\"A\"…lines 2 and 5"), ("Lot,weight\nA,1\nA,2\n", "twice")],
    );
}

#[test]
fn unclear_columns_are_asked_about_and_the_answer_is_obeyed() {
    assert_refuses(
        pigs,
        &[
            ("id,weight\n,kg\nA,410\nid,weight\n,lb\nB,900\n", "line 5…put the units with the headings"),
            ("id,Vikt,Si\nA,410,7\n", "no column is headed as the weight"),
            ("A,410,7\nB,395,7\n", "no column is headed as the weight"),
            ("id,weight,Si,Silicon\nA,410,7,8\n", "also holds"),
            ("id,weight,mass\nA,410,400\n", "a weight too"),
            ("id,Gross,Tare\nA,410,10\n", "no net weight"),
            ("alloy,weight min,weight max\nX,1,2\n", "table of alloys"),
        ],
    );
    let mut choices = Choices::default();
    choices.heading_row = Some(2);
    for (column, role) in
        [("vikt", "weight"), ("Kisel", "Si"), ("#4", "ignore"), ("Bay", "constituent"), ("Namn", "id")]
    {
        choices.column(column).role = Some(role.into());
    }
    let file = "id,weight\nVikt,Kisel (ppm),Namn,Fe,Bay\n410,70,A,x,3\n";
    assert_eq!(pigs_with(file, &choices), "id,weight,Si,Bay | A,410,0.007,3");
}

#[test]
fn files_join_one_stock_by_meaning() {
    let north = stock("Lot,Weight (kg),Si %,Fe %,Supplier\nN1,400,7,0.1,North\n").table;
    let south = stock("Lieferant;Los;Eisen (ppm);Gewicht (t);Kupfer\nSüd;S1;2000;0,5;1\n").table;
    let both = add_stock(&north, &south).unwrap();
    let table = ingot_blend::export::clean_csv(&both.table);
    assert_eq!(table, "id,weight,Si,Fe,Cu,Supplier\nN1,400,7,0.1,,North\nS1,500,,0.2,1,Süd\n");
    assert_says(&lines(&both.notices), "Si and Cu");
    assert_says(&lines(&add_stock(&north, &north).unwrap_err()), "\"N1\" is already in the stock");
    assert_says(&lines(&add_stock(&south, &stock("id,weight,Fe\nB,1,1\n").table).unwrap_err()), "Fe is in ppm");
}

#[test]
fn under_the_documented_headings_a_wordy_row_with_a_figure_is_a_pig() {
    let file = "id,weight (t),A (label),a,X (label)\nweightost,300,399$7,min,weight\n'bay,5,9,max,300\n";
    assert_eq!(stock(file).table.pigs.len(), 2);
}
