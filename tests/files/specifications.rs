//! Tables of alloys, and their meeting with a stock.

use ingot_blend::{
    import::{Choices, Tables, Unit, join, read_alloys},
    model::{AlloyIndex, PigIndex, ShareUnit, Side},
    verify::is_feasible,
};

use crate::support::*;

const TWO: &str =
    "alloy,value,weight min,weight max,Si min,Si max,Fe max | X1,1,900,1100,6.5,7.5,0.2 | X2,1,800,1000,,9,0.5";

#[test]
fn alloys_as_rows_as_columns_or_as_a_list() {
    let files = [
        "alloy,weight min,weight max,Si min,Si max,Fe max\nX1,900,1100,6.5,7.5,0.2\nX2,800,1000,,9,0.5\n",
        "Grade,Min. weight,Max. weight,Min Si,SiMax,fe_max,Standard\nX1,900,1100,6.5,7.5,0.2,B179\nX2,800,1000,-,9,0.5,B179\n",
        "Legierung;Gewicht von;Gewicht bis;Silizium min.;Silizium max.;Eisen max.\nX1;900;1100;6,5;7,5;0,2\nX2;800;1000;;9;0,5\n",
        "Alloy,Weight,Si,Fe,Al\nX1,900-1100,6.5–7.5,0.20 max,rem.\nX2,800 to 1000,≤ 9,<.5,Balance\n",
        "Limits\n\nAlloy,Weight,,Si,,Fe\n,min,max,min,max,max\nX1,900,1100,6.5,7.5,0.2\nX2,800,1000,,9,0.5\nAll as melted\n",
        "Alloy,,Weight,Si,Fe\nX1,min,900,6.5,\n,max,1100,7.5,0.2\nX2,min,800,,\n,max,1000,9,0.5\n",
        "Name,Details,,,\nalloy,value,weight,Si,Fe\nX1,1,900-1100,6.5-7.5,≤0.2\nX2,1,800-1000,≤9,≤0.5\nTotal,2,,,\n",
        "Alloy,X1,X2\nweight min,900,800\nweight max,1100,1000\nSi,6.5-7.5,9 max\nFe,max. 0.2,0.5 max\n",
        "Element,X1,X2\nSi,6.5/7.5,9 max\nFe,0.2 max,0.5 max\nWeight,1000 ± 100,800-1000\n",
        ",X1,,X2,\nElement,min,max,min,max\nWeight,900,1100,800,1000\nSi,6.5,7.5,,9\nFe,,0.2,,0.5\n",
        "Element,X1 min,X1 max,X2 min,X2 max\nWeight,900,1100,800,1000\nSi,6.5,7.5,,9\nFe,,0.2,,0.5\n",
        "alloy,element,min,max\nX1,weight,900,1100\nX1,Si,6.5,7.5\nX2,weight,800,1000\nX2,Si,,9\nX1,Fe,,0.2\nX2,Iron,,0.5\n",
        "Grade,Parameter,Limit\nX1,weight,900-1100\n,Si,6.5-7.5\n,Fe,0.2 max\nX2,weight min,800\n,weight max,1000\n,Si,9 max\n,Fe,0.5 max\n",
        "alloy,weight min,weight max,element,min,max\nX1,900,1100,Si,6.5,7.5\nX1,900,1100,Fe,,0.2\nX2,800,1000,Si,,9\nX2,,,Fe,,0.5\n",
        "Alloy,Weight,Si,Fe\nX1,900-1100,6.5-7.5,0.2\nX2,800-1000,9,0.5\n",
        "id,weight,Si\nA,400,7\n\nalloy,weight,Si,Fe\nX1,900-1100,6.5-7.5,0.2 max\nX2,800-1000,9 max,0.5 max\n",
    ];
    assert_reads(limits, &files.map(|file| (file, TWO)));
}

#[test]
fn orders_values_units_and_numbered_alloys() {
    assert_reads(
        limits,
        &[
            (
                "alloy,value,weight min,weight max,ingots min,ingots max,pigs min,pigs max\n6061,2.5,1,2,3,4,5,6\n",
                "alloy,value,weight min,weight max,ingots min,ingots max,pigs min,pigs max | 6061,2.5,1,2,3,4,5,6",
            ),
            (
                "Alloy,6061,356.1\nWeight (lb),1-2,3-4\nAg (‰),925 min,≥ 800\nPrice,2,3\nOrder,2-3,1\n",
                "alloy,value,weight min (lb),weight max (lb),Ag min (‰),ingots min,ingots max | 6061,2,1,2,925,2,3 | 356.1,3,3,4,800,1,1",
            ),
            (
                "alloy,element,min,max,unit\nX,weight,1,2,t\nX,Pb,,50,ppm\nX,value,3,,\nX,ingots,1,,\n",
                "alloy,value,weight min (t),weight max (t),Pb max (ppm),ingots min | X,3,1,2,50,1",
            ),
            (
                "alloy,weight,Mn,Pb\n,kg,%,ppm\nX,1-2,.50/.80,50 max\n",
                "alloy,value,weight min (kg),weight max (kg),Mn min (%),Mn max (%),Pb max (ppm) | X,1,1,2,0.5,0.8,50",
            ),
        ],
    );
}

#[test]
fn senseless_limits_are_refused_in_place() {
    assert_refuses(
        limits,
        &[
            ("alloy,weight min,weight max,Si min,Si max\nX,1,2,8,7\n", "line 2…Si min is above Si max"),
            ("alloy,weight,Si\nX,1-2,8-7\n", "Si min is above Si max"),
            ("alloy,weight min,weight max\nX,0,2\nY,-1,2\n", "line 2, column B…line 3…above zero"),
            ("alloy,weight min,weight max\nX,1,\n", "line 2…no weight max"),
            ("alloy,Si max\nX,7\n", "weight min"),
            ("alloy,weight,Si max\nX,1000,7\n", "both a weight min and a weight max"),
            ("alloy,weight min,weight max\nX,1,2\nX,1,2\n", "line 3…line 2"),
            ("alloy,weight min,weight max,Si\nX,1,2,7\n", "neither min nor max"),
            ("alloy,weight,Si,Al\nX,1-2,6-7,92\n", "\"92\" says neither"),
            ("alloy,weight min,weight max,Si max\nX,1,2,7 min\n", "does not suit"),
            ("alloy,weight min,weight max,Si max\nX,1,2,o.2\n", "line 2, column D"),
            ("alloy,weight min,weight max,Si\nX,1,2,6.5-7.5x\n", "line 2, column D"),
            ("alloy,weight min,weight max,ingots min\nX,1,2,1.5\n", "whole number"),
            ("alloy,weight min (lb),weight max\nX,1,2\n", "no unit"),
            ("alloy,weight min,weight max,Si*Fe max\nX,1,2,1\n", "not linear"),
            ("alloy,weight min,weight max,Si/0 max\nX,1,2,1\n", "zero"),
            ("alloy,weight min,weight max,Si+ max\nX,1,2,1\n", "lacks a constituent"),
            ("alloy,element,min,max\nX,weight,1,2\nX,Si,,7\nX,Si,,8\n", "line 4…differs"),
            ("id,weight,Si\nA,400,7\n", "table of pigs"),
        ],
    );
    let mut choices = Choices::default();
    choices.lone_limits = Some(Side::Min);
    let read = read_alloys("file", b"alloy,weight,Al\nX,1-2,92\n", &choices).unwrap();
    assert_eq!(read.table[0].limits[0].min, Some(92.into()));
}

#[test]
fn sums_weighted_sums_and_ratios_hold_exactly_on_the_limit() {
    let pig = "id,weight,C,Si,P,Mn,S\nA,1,3.1,2,0.1,0.7,0.07\n";
    let combinations = [
        ("Si+P max", "2.1", "2.0999999"),
        ("Silicon + Phosphorus (%) max", "2.1", "2.09"),
        ("C+Si/3+P/3 max", "3.8", "3.79999999999"),
        ("CE = %C + (%Si + %P)/3 min", "3.8", "3.80000000001"),
        ("CE (C+Si/4+P/2) max", "3.65", "3.649"),
        ("C + 2Si + 0.5*P max", "7.15", "7.149"),
        ("Mn-1.7S min", "0.581", "0.582"),
        ("Mn/S min", "10", "10.0000001"),
        ("Mn:S ratio max", "10", "9.9"),
        ("min (C+P)/Si", "1.6", "1.61"),
    ];
    for (heading, on, past) in combinations {
        let problem = join(stock(pig), alloys(&format!("alloy,weight,{heading}\nOn,1-2,{on}\nPast,1-2,{past}\n")));
        let problem = problem.unwrap_or_else(|faults| panic!("{}", lines(&faults))).table;
        assert_eq!(
            [0, 1].map(|alloy| is_feasible(&problem, AlloyIndex(alloy), &vec![PigIndex(0)].into())),
            [true, false],
            "{heading}"
        );
    }
}

#[test]
fn a_limit_needs_its_constituent_in_the_stock() {
    let pigs = || stock("id,weight,Silicon,Mn,Rare-earths,Fe+Ni\nA,1,7,1,1,1\n");
    let faults = join(pigs(), alloys("alloy,weight,Sii max\nX,1-2,1\nY,1-2,1\n")).unwrap_err();
    assert_eq!(
        lines(&faults),
        "file, line 1, column C (Sii max): alloy \"X\" limits \"Sii\", which the stock does not list; did you mean Si?\n"
    );
    assert!(
        join(pigs(), alloys("alloy,weight,SI max,rare-earths max,Fe + Ni max,Al,Zn max\nX,1-2,8,2,2,rem.,\n")).is_ok()
    );
}

#[test]
fn a_bare_figure_against_an_unusual_unit_is_asked_about() {
    let joined = |pigs, limits| {
        join(stock(pigs), alloys(limits)).map(|read| lines(&read.notices)).map_err(|faults| lines(&faults))
    };
    let (in_ppm, bare) = ("id,weight,Pb (ppm)\nA,1,40\n", "alloy,weight,Pb max\nX,1-2,50\n");
    assert_says(&joined(in_ppm, bare).unwrap_err(), "Pb is in ppm in the stock, and has no unit in the alloys");
    assert_says(
        &joined("id,weight,Pb\nA,1,40\n", "alloy,weight (lb)\nX,1-2\n").unwrap_err(),
        "weight is in lb in the alloys",
    );
    assert_says(&joined("id,weight,Mn,S (ppm)\nA,1,1,40\n", "alloy,weight,Mn/S min\nX,1-2,5\n").unwrap_err(), "Mn");
    assert_says(&joined("id,weight (kg),Pb %\nA,1,40\n", bare).unwrap(), "weight in kg and Pb in %");

    let mut tables =
        Tables { inventory: stock(in_ppm).table.into(), materials: Default::default(), alloys: alloys(bare).table };
    tables.settle(&tables.doubts()[0], Unit::Share(ShareUnit::Ppm)).unwrap();
    assert_eq!(tables.alloys[0].limits[0].max.unwrap().to_string(), "0.005");
    assert_eq!(tables.doubts(), []);
}
