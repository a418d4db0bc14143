//! Costs, prices by weight, currencies, and an alloy's value.

use ingot_blend::import::{Choices, digest};

use crate::support::*;

#[test]
fn a_price_by_weight_gives_the_cost() {
    assert_all_read(
        pigs,
        "id,weight,Si,cost | A,500,7,1200",
        &[
            "Lot,Weight (kg),Si,EUR/t\nA,500,7,2400",
            "Lot,Weight (kg),Si,€/kg\nA,500,7,2.4",
            "Lot,Weight (kg),Si,USD/MT\nA,500,7,2400",
            "Lot,Weight (kg),Si,Price per tonne\nA,500,7,2400",
            "Lot,Weight (kg),Si,Cost/kg\nA,500,7,2.4",
            "Lot,Weight (kg),Si,Unit cost (£ per kg)\nA,500,7,2.4",
            "Lot,Weight (t),Si,Rate (Rs/kg)\nA,0.5,7,2.4",
            "Lot,Weight (kg),Si,LME $/t\nA,500,7,2400",
            "Lot,Weight (kg),Si,Value (EUR/t)\nA,500,7,2400",
            "Lot,Weight (kg),Si,price_per_kg\nA,500,7,2.4",
            "Lot,Weight (kg),Si,PricePerKg\nA,500,7,2.4",
            "Los;Gewicht (kg);Si;Preis je 100 kg\nA;500;7;240",
            "Los;Gewicht (kg);Si;Preis [€/100kg]\nA;500;7;240",
            "Los;Gewicht (kg);Si;Kilopreis\nA;500;7;2,40",
            "Los;Gewicht (kg);Si;Tonnenpreis\nA;500;7;2400",
            "Los;Gewicht (kg);Si;€/to\nA;500;7;2400",
            "Lot;Poids (kg);Si;Prix à la tonne\nA;500;7;2400",
            "Lot;Poids (kg);Si;Prix au kg\nA;500;7;2,4",
            "Lote;Peso (kg);Si;Precio por tonelada\nA;500;7;2400",
            "Lote;Peso (kg);Si;Precio (€/Tm)\nA;500;7;2400",
            "Lot,Weight (kg),Si,Price (ct/kg)\nA,500,7,240",
            "Lot,Weight,Si,Price\n,kg,%,SEK/kg\nA,500,7,2.4",
            "Lot,Weight,Si,Cost\n,kg,%,per t\nA,500,7,2400",
            "Lot,Weight (kg),Si,Price\nA,500,7,2400 €/t",
            "Lot,Weight (kg),Si,Price,Price unit\nA,500,7,2400,EUR/t",
            "Lot,Weight (kg),Si,Price,Per\nA,500,7,2400,t",
            "Lot,Weight (kg),Si,Price,UoM\nA,500,7,2400,t",
            "Lot,Weight (kg),Si,Net price,Per,OUn\nA,500,7,240,100,KG",
            "Los;Menge;ME;Si;Preis;PE\nA;500;KG;7;2400;1.000",
            "Lot,Weight (kg),Si,Price (EUR/t),Cost (EUR)\nA,500,7,2400,1200",
            "Prices in EUR/t\nLot,Weight (kg),Si,Price\nA,500,7,2400",
            "Lot,A\nWeight (kg),500\nSi,7\nEUR/t,2400",
            "id,weight,Si,price (EUR/kg)\nA,500,7,2.4",
        ],
    );
    assert_eq!(pigs("Lot,Weight (lb),Si,¢/lb\nA,1000,7,115"), "id,weight,Si,cost | A,453.59237,7,1150");
    assert_refuses(
        pigs,
        &[
            ("Lot,Weight (kg),Si,Price,Per\nA,500,7,240,100", "not understood"),
            ("Lot,Weight,Si,EUR/t\nA,500,7,2400", "no unit"),
            ("Lot,Weight (kg),Si,Price ($/ton)\nA,500,7,2400", "a ton may be"),
            ("Lot,Weight (kg),Si,Price ($/cwt)\nA,500,7,2400", "not understood"),
            ("Lot,Weight (kg),Si,Price (EUR/pood)\nA,500,7,2400", "not understood"),
        ],
    );
}

#[test]
fn the_role_cost_does_not_make_a_rate_a_whole_cost() {
    for role in ["cost", "price by weight"] {
        let mut choices = Choices::default();
        choices.column("#3").role = Some(role.into());
        assert_eq!(pigs_with("Lot,Weight (kg),Price €/t\nA,500,2400", &choices), "id,weight,cost | A,500,1200");
    }
}

#[test]
fn a_cost_may_be_in_any_currency() {
    for cost in [
        "1 230,50 kr",
        "kr 1.230,50",
        "1230,5 SEK",
        "CHF 1'230.50",
        "Fr. 1230.50",
        "1 230,50 zł",
        "1 230,50 Kč",
        "R$ 1.230,50",
        "R 1 230,50",
        "₹1,230.50",
        "Rs. 1230.5",
        "1230.5 Ft",
        "1230,5 ₺",
        "MAD 1230.5",
        "1230.5 лв",
        "S/ 1230.5",
        "1230.5 ₫",
    ] {
        assert_eq!(pigs(format!("Lot;Weight;Cost\nA;5;{cost}")), "id,weight,cost | A,5,1230.5", "{cost}");
        assert_says(&materials(format!("Material;Price;Si\nA;{cost};9")), "A,1230.5,");
        assert_says(&limits(format!("Alloy;Value;Weight\nX;{cost};4-6")), "X,1230.5,");
    }
    for heading in [
        "Cost (NOK)",
        "Price (EUR/pc)",
        "Kosten in CHF",
        "Coût (€ HT)",
        "Cost, zł",
        "Total cost [TND]",
        "Cost excl. VAT",
    ] {
        assert_eq!(pigs(format!("Lot;Weight;{heading}\nA;5;90")), "id,weight,cost | A,5,90", "{heading}");
    }
    assert_eq!(stock("Lot,Weight,Rack,Part\nA,5,R 1200,DIN-12").notices, []);
    assert_refuses(
        pigs,
        &[
            ("Lot,Weight,Cost\nA,5,10 EUR\nB,5,10 USD", "one currency"),
            ("Lot,Weight,Cost\nA,5,on request", "line 2, column C"),
            ("Lot,Weight,Cost\nA,5,#N/A", "line 2, column C"),
            ("Lot,Weight,Cost\nA,5,-3", "below zero"),
        ],
    );
}

#[test]
fn an_alloys_value_is_read_under_any_usual_heading_or_asked_about() {
    let file = |heading: &str| limits(format!("Alloy,{heading},Weight min,Weight max\nX,1900,4,6"));
    for heading in ["Selling price", "Sales value (€)", "Verkaufspreis", "Erlös", "Prix de vente", "Precio de venta"]
    {
        assert_says(&file(heading), "X,1900,4,6");
    }
    for heading in ["Invoice value", "Order value", "List price", "Auftragswert", "Gewinn", "Price (EUR/t)", "Income"] {
        assert_says(&file(heading), &format!("column B ({heading})"));
    }
}

#[test]
fn an_empty_value_beside_others_gets_a_notice() {
    assert_says(&lines(&alloys("alloy,value,weight\nX,1900,4-6\nY,,4-6").notices), "worth 1: line 3, column B");
}

#[test]
fn one_line_says_what_was_understood() {
    let read = stock("Lot,Weight (lb),Si,Pb (ppm),$/lb,Status\nA,1000,7,5,1.5,OK\nB,500.5,8,6,2,Hold");
    assert_eq!(
        digest::of_stock(&read.table, &str::to_owned),
        "2 pigs, 1500.5 lb in all; Si and Pb (ppm); 1 on hold; cost 2501 $"
    );
}
