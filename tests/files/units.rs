//! Units in a column of their own, scaled units, and units that are not understood.

use crate::support::*;

#[test]
fn each_row_may_have_its_own_unit() {
    assert_all_read(
        pigs,
        "id,weight,Si | A,453.59237,7 | B,500,8",
        &[
            "Lot,Weight,UoM,Si\nA,1000,LB,7\nB,500,KG,8",
            "Lot,U/M,Weight,Si\nA,lbs.,1000,7\nB,kg,500,8",
            "Batch,Net weight,Si,BUn\nA,1000,7,LB\nB,0.5,8,TO",
            "Batch,Quantity,BUn,Si\nA,1000,LB,7\nB,500,KG,8",
            "Charge;Menge;ME;Si\nA;1000;LB;7\nB;0,5;T;8",
            "Charge;Nettogewicht;GEh;Si\nA;1000;lb;7\nB;500;kg;8",
            "Lot;Poids;U.M.;Si\nA;1000;livres;7\nB;500;kilos;8",
            "Lote,Peso,Ud. medida,Si\nA,1000,LBR,7\nB,500000,GRM,8",
            "Lot,Weight,Wt UOM,Si\nA,1000,lb,7\nB,500,kg,8",
            "Lot,Weight,Unit of measure,Si\nA,1000,lb,7\nB,500,kg,8",
            "Lot,Weight,,Si\nA,1000,lb,7\nB,500,kg,8",
            "Lot,Qty,UoM,Weight,Weight unit,Si\nA,1,EA,1000,LB,7\nB,1,EA,500,KG,8",
            "Lot,Weight,Unit,Si,Unit\nA,1000,lb,70000,ppm\nB,500,kg,8,%",
            "Lot,A,B\nWeight,1000,500\nUoM,lb,kg\nSi,7,8",
            "id,weight,uom,Si\nA,1000,lb,7\nB,500,kg,8",
        ],
    );
    assert_all_read(
        limits,
        "alloy,value,weight min (lb),weight max (lb),Si max | X,1,900,1100,7",
        &[
            "Alloy,Weight min,Weight max,UoM,Si max\nX,900,1100,LB,7",
            "Alloy,U/M,Weight min,Weight max,Si max\nX,lbs,900,1100,7",
            "Alloy,Weight min,Weight max,GEh,Si max\nX,900,1100,lb,7",
            "Alloy,Element,Min,Max,U/M\nX,weight,900,1100,lb\nX,Si,,7,",
        ],
    );
    assert_says(
        &materials("Material,Price,Stock,BUn,Si\nA,2,1000,LB,99\nB,3,,LB,50"),
        "stock (lb),step (lb),Si | A,2,1000,",
    );
    assert_eq!(bath("Weight,U/M,Si\n1000,lb,7"), "453.59237 | Si 7");
}

#[test]
fn a_unit_that_is_not_understood_is_a_fault() {
    assert_refuses(
        pigs,
        &[
            ("Lot,Weight,UoM,Si\nA,10,CWT,7\nB,500,KG,8", "line 2…not understood"),
            ("Lot,Weight,UoM,Si\nA,10,PUD,7\nB,12,PUD,8", "line 2…not understood"),
            ("Lot,Weight,GEh,Si\nA,1000,LB,7\nB,500,KG,8\nC,3,Sack,8", "line 4…not understood"),
            ("Lot,Weight,UoM,Si\nA,1000,LB,7\nB,500,,8", "line 3…in doubt"),
            ("Lot,Weight (pood),Si\nA,10,7", "column B…not understood"),
            ("Lot,Weight,Si\n,pood,%\nA,10,7", "column B…not understood"),
            ("Lot,Weight (Mg),Si\nA,10,7", "column B…not understood"),
            ("Lot,Weight,Si (at%)\nA,10,7", "column C…not understood"),
            ("Lot,Vikt,Enhet,Si\nA,1000,LB,7\nB,500,KG,8", "no column is headed as the weight"),
            ("Lot,Weight,Si\nA,10 pood,7", "line 2, column B"),
        ],
    );
    assert_refuses(
        limits,
        &[
            ("Alloy,Weight min,Weight max,Unit\nX,9,11,kg\nY,9,11,pood", "line 3…not understood"),
            ("Alloy,Weight min (pood),Weight max (pood)\nX,9,11", "not understood"),
            ("Alloy,Element,Min,Max,Unit\nX,weight,9,11,kg\nX,Si,1,2,mmol", "line 3…not understood"),
        ],
    );
    assert_refuses(materials, &[("Material,Price,Stock,UoM,Si\nWaffle,2,40,EA,10", "line 2, column D…weight")]);
    assert_refuses(bath, &[("Weight (pood),Si\n10,7", "not understood")]);
}

#[test]
fn a_heading_may_scale_its_figures() {
    assert_all_read(
        pigs,
        "id,weight,Ti | A,500,0.012",
        &[
            "Lot,Weight (100 kg),Ti (10^-3 %)\nA,5,12",
            "Lot,Weight in 1000 kg,Ti (0.001 %)\nA,0.5,12",
            "Lot,Weight ('000 kg),Ti (% x 10^-3)\nA,0.5,12",
            "Los,Gewicht [10 kg],Ti [10⁻³ %]\nA,50,12",
            "Lot,Poids (kg x 0.1),Ti (1/1000 %)\nA,5000,12",
            "Lot,Weight,Ti\n,100 kg,% x 1E-3\nA,5,12",
            "Lot,Weight (kg),Ti (×10⁻⁴ %)\nA,500,120",
            "All weights in 100 kg\nLot,Weight,Ti\nA,5,0.012",
        ],
    );
    assert_says(
        &limits("alloy,weight min (100 kg),weight max (100 kg),Ti max (0.001 %)\nX,4,6,12"),
        "X,1,400,600,0.012",
    );
    assert_says(&materials("material,price (EUR/kg),stock (100 kg),Ti (10^-3 %)\nA,2,5,12"), "A,2,500,,0.012");
    assert_eq!(bath("Weight (100 kg),Ti (10^-3 %)\n5,12"), "500 | Ti 0.012");
}

#[test]
fn a_scale_that_could_go_either_way_is_asked_about() {
    for heading in [
        "Weight (kg x 100)",
        "Weight x 100 kg",
        "Weight (kg) x 10",
        "Weight (x1000)",
        "Weight (kg*100)",
        "Weight (kg/100)",
        "Weight (hundreds of kg)",
        "Weight in thousands of lb",
        "Gewicht in Tausend kg",
        "Peso (miles de kg)",
        "Weight 100kg",
    ] {
        assert_says(&pigs(format!("Lot,{heading},Si\nA,5,7")), &format!("({heading}): the column has a unit"));
    }
    for heading in ["Ti (% x 1000)", "Ti x 1000", "Ti (x 10^-3)", "Ti (%) x100", "Ti (thousandths of %)"] {
        assert_says(&pigs(format!("Lot,Weight,{heading}\nA,5,7")), &format!("({heading}): the column has a unit"));
        assert_says(&bath(format!("Weight,{heading}\n5,7")), "refused");
        assert_says(&materials(format!("Material,Price,{heading}\nA,5,7")), "refused");
    }
    assert_refuses(
        limits,
        &[
            ("alloy,weight min (kg x 100),weight max (kg x 100)\nX,4,6", "scales"),
            ("alloy,weight min,weight max,Ti max (% x 1000)\nX,4,6,12", "scales"),
        ],
    );
}

#[test]
fn parts_per_billion_convert_exactly() {
    for unit in ["ppb", "PPB", "ppbw", "µg/kg", "μg/kg", "ug/kg", "ng/g", "mg/t", "parts per billion", "wt ppb"] {
        for file in [
            format!("Lot,Weight,U ({unit})\nA,5,250"),
            format!("Lot,Weight,U\n,kg,{unit}\nA,5,250"),
            format!("Lot,Weight,U\nA,5,250 {unit}"),
            format!("Lot,Weight,Element,Result,Unit\nA,5,U,250,{unit}"),
        ] {
            assert_eq!(pigs(&file), "id,weight,U | A,5,0.000025", "{file}");
        }
    }
    assert_eq!(pigs("Lot,Weight,Th ppb\nA,5,<5"), "id,weight,Th | A,5,<0.0000005");
    assert_says(&limits("alloy,weight,U max (ppb)\nX,4-6,250"), "U max (ppm) | X,1,4,6,0.25");
    assert_eq!(bath("Si,U (ppb)\n7,250"), "0 | Si 7 | U 0.000025");
}

#[test]
fn noise_below_zero_is_zero_down_to_five_thousandths_of_a_per_cent() {
    assert_all_read(
        pigs,
        "id,weight,Pb | A,5,0",
        &[
            "Lot,Weight,Pb\nA,5,-0.005",
            "Lot;Weight;Pb\nA;5;−0,0003",
            "Lot,Weight,Pb (ppm)\nA,5,-50",
            "Lot,Weight,Pb (ppb)\nA,5,-400",
            "Lot,Weight,Pb\nA,5,-2E-4",
            "Lot,Weight,Pb\nA,5,-0.001 ± 0.002",
        ],
    );
    assert_says(&lines(&stock("Lot,Weight,Pb\nA,5,-0.001").notices), "read as zero");
    assert_refuses(
        pigs,
        &[("Lot,Weight,Pb\nA,5,-0.0051", "below zero"), ("Lot,Weight,Pb (ppm)\nA,5,-51", "below zero")],
    );
    assert_says(&materials("material,price,Pb\nA,1,-0.001"), "A,1,,,0");
    assert_eq!(bath("Si,Pb\n7,-0.001"), "0 | Si 7 | Pb 0");
    assert_refuses(limits, &[("alloy,weight,Pb max\nX,4-6,-0.001", "below zero")]);
}
