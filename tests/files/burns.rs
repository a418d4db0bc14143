//! What a spectrometer or a laboratory prints: a row for each burn or each reading, and no weights.

use ingot_blend::{
    export::clean_csv,
    import::{Book, Choices, join_stock, weighed},
    model::Inventory,
};

use crate::support::*;

const TWO_PIGS: &str = "id,weight,Si,Fe | A,500,7.5,0.2 | B,400,7,0.1";

#[test]
fn the_burns_of_a_pig_are_averaged() {
    assert_all_read(
        pigs,
        TWO_PIGS,
        &[
            "Sample,Spark,Weight,Si,Fe\nA,1,500,7.4,0.1\nA,2,500,7.6,0.3\nB,1,400,7,0.1",
            "id,burn,weight,Si,Fe\nA,1,500,7.4,0.1\nB,1,400,7,0.1\nA,2,500,7.6,0.3",
            "Probe;Messung Nr.;Gewicht;Si;Fe\nA;1;500;7,4;0,1\n;2;;7,6;0,3\nB;1;400;7;0,1",
            "Lot,Weight,Si,Fe\nA,500,7.4,0.1\nA,500,7.6,0.3\nB,400,7,0.1\nB,400,7,0.1",
            "Lot,Time,Weight,Si,Fe\nA,10:01,500,7.4,0.1\nA,10:02,500.0,7.6,0.3\nB,10:09,400,7,0.1",
            "Lot,Run,Weight,Si,Fe\nA,1,500,7.4,0.1\nA,2,500,7.6,0.3\nA,Avg,500,7.5,0.2\nA,SD,,0.14,0.14\nB,1,400,7,0.1",
            "Test No,Sow,Weight,Si,Fe\n71,A,500,7.4,0.1\n72,A,500,7.6,0.3\n73,B,400,7,0.1",
            "N° mesure;Coulée;Poids;Si;Fe\n71;A;500;7,4;0,1\n72;A;500;7,6;0,3\n73;B;400;7;0,1",
            "Muestra,A,A,B\nLectura,1,2,1\nPeso,500,500,400\nSi,7.4,7.6,7\nFe,0.1,0.3,0.1",
        ],
    );
    assert_refuses(
        pigs,
        &[
            ("Lot,Burn,Weight,Si\nA,1,500,7.4\nA,2,400,7.6", "used twice"),
            ("id,weight,Si\nA,500,7.4\nA,500,7.6", "used twice"),
            ("Lot,Weight,Si\nA,500,7.4\nA,500,1.2", "used twice"),
            ("ID,Heat,Weight,Si\n1,A,500,7.4\n2,A,500,7.6\n3,B,400,7", "may be burns"),
            ("Seq,Heat,Weight,Si\n1,A,500,7.4\n2,A,500,7.6\n3,B,400,7", "may be burns"),
            ("Sample No,Charge,Gewicht,Si\n11,A,500,7.4\n12,A,500,7.6\n13,B,400,7", "may be burns"),
        ],
    );
    assert_says(&materials("Material,Burn,Price,Si\nA,1,2,7.4\nA,2,2,7.6\nB,1,3,9"), "Si | A,2,,,7.5 | B,3,,,9");
    assert_refuses(materials, &[("Material,Burn,Price,Si\nA,1,2,7.4\nA,2,3,7.6", "is the name of the material")]);
}

#[test]
fn a_list_with_a_row_for_each_reading() {
    assert_all_read(
        pigs,
        TWO_PIGS,
        &[
            "Lot,Weight,Analyte,Value\nA,500,Si,7.5\nB,400,Si,7\nA,500,Fe,0.2\nB,400,Fe,0.1",
            "Lot,Weight,Parameter,Result,Unit\nA,500,Silicon,7.5,%\nA,,Iron,2000,ppm\nB,400,Silicon,7,%\nB,,Iron,0.1,%",
            "Lot,Parameter,Result,Unit\nA,Weight,500,kg\nA,Si,7.5,%\nA,Fe,0.2,%\nB,Weight,0.4,t\nB,Si,7,%\nB,Fe,0.1,%",
            "Probe;Gewicht;Merkmal;Messwert;Min;Max\nA;500;Si;7,5;6;8\nA;500;Fe;0,2;;1\nB;400;Si;7;6;8\nB;400;Fe;0,1;;1",
            "Lot;Poids;Élément;Teneur (%)\nA;500;Si;7,5\n;;Fe;0,2\nB;400;Si;7\n;;Fe;0,1",
            "Muestra,Peso,Elemento,Valor,Método\nA,500,Si,7.5,OES\nA,500,Fe,0.2,ICP\nB,400,Si,7,OES\nB,400,Fe,0.1,ICP",
            "No,Lot,Weight,Test,Reading\n1,A,500,Si,7.5\n2,A,500,Fe,0.2\n3,B,400,Si,7\n4,B,400,Fe,0.1",
            "id,weight,element,value\nA,500,Si,7.4\nA,500,Fe,0.2\nA,500,Si,7.6\nB,400,Si,7\nB,400,Fe,0.1",
            "id,weight,symbol,percent\nA,500,Si,7.5\nA,500,Fe,0.2\nB,400,Si,7\nB,400,Fe,0.1",
            "Lot,Weight,Property,Result\nA,500,Si,7.5\nA,500,Fe,0.2\nA,500,HB,80\nB,400,Si,7\nB,400,Fe,0.1",
        ],
    );
    assert_refuses(pigs, &[("Lot,Weight,Element,Result\nA,500,Si,7\nA,500,Fe,O.2", "line 3, column D")]);
    assert_says(&materials("Material,Price,Element,Content\nA,2,Si,50\nA,2,Fe,1\nB,3,Fe,9"), "A,2,,,50,1 | B,3,,,,9");
}

fn joined(files: [&str; 2]) -> String {
    let choices = Choices::default();
    let add = |stock: Inventory, file: &str| {
        let part = Book::open("file", file.as_bytes(), &choices)?.stock_part(&choices)?;
        join_stock(&stock, &part.table).map(|both| both.table)
    };
    match files.into_iter().try_fold(Inventory::default(), add).and_then(weighed) {
        Ok(read) => one_line(&clean_csv(&read.table)),
        Err(faults) => format!("refused: {}", lines(&faults)),
    }
}

#[test]
fn the_scale_and_the_laboratory_each_give_a_file() {
    for scale in ["Pig,Net weight (t)\nA,0.5\nB,0.4\nTotal,0.9", "id,weight\nA,500\nB,400"] {
        for laboratory in [
            "Sample ID,Si,Fe\nA,7.5,0.2\nB,7,0.1",
            "Probe;Funken;Silizium;Eisen\nA;1;7,4;0,2\nA;2;7,6;0,2\nB;1;7;0,1",
            "Sample,Element,Result\nA,Si,7.5\nA,Fe,0.2\nB,Si,7\nB,Fe,0.1",
            "Lot,A,B\nSi,7.5,7\nFe,0.2,0.1",
            "Lot,Si,Fe\nA,7.5,0.2\nB,7,0.1\nStandard 4,9,1",
        ] {
            assert_eq!(joined([scale, laboratory]), TWO_PIGS, "{laboratory}");
            assert_eq!(joined([laboratory, scale]), TWO_PIGS, "{laboratory}");
        }
    }
    assert_eq!(joined(["Lot,Si\nB,7\nA,8", "Lot,Weight\nA,5\nB,4"]), "id,weight,Si | B,4,7 | A,5,8");
    assert_says(&joined(["Lot,Weight\nA,5", "Lot,Si\nZ,7"]), "no file has a weight for \"Z\"");
    assert_says(&joined(["Lot,Weight,Si\nA,5,7", "Lot,Weight,Si\nA,5,7"]), "already in the stock");
}
