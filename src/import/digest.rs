//! What was understood of a table, in one line. A wrong unit then shows at a glance.

use super::{
    holds,
    remark::{listed, shortened},
};
use crate::model::{Alloy, Constituent, Decimal, Exact, Inventory, Materials, ShareUnit, WeightUnit};

fn counted(count: impl Into<u64>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `Si, Fe and Pb (ppm)`.
fn chemistry(constituents: &[Constituent]) -> String {
    let name = |constituent: &Constituent| match constituent.unit.filter(|unit| *unit != ShareUnit::Percent) {
        Some(unit) => format!("{} ({})", shortened(&constituent.name), unit.symbol()),
        None => shortened(&constituent.name),
    };
    if constituents.is_empty() { "no constituent".into() } else { listed(constituents.iter().map(name)) }
}

/// As in "60 pigs, 30512.5 kg in all; Si and Fe; 2 on hold; cost 74210 EUR". `number` writes each figure.
pub fn of_stock(stock: &Inventory, number: &dyn Fn(&str) -> String) -> String {
    let pigs = || stock.pigs.iter();
    let total = |each: Decimal, count: u32| each.exact() * Decimal::from(count).exact();
    let lots = pigs().filter(|pig| pig.pieces.is_some()).count() as u64;
    let pieces: u64 = pigs().filter_map(|pig| pig.pieces).map(u64::from).sum();
    let singles = stock.pigs.len() as u64 - lots;
    let of_lots = || format!("{} of {}", counted(lots, "lot"), counted(pieces, "piece"));
    let count = match (singles, lots) {
        (_, 0) => counted(singles, "pig"),
        (0, _) => of_lots(),
        _ => format!("{} and {}", counted(singles, "pig"), of_lots()),
    };
    let weight: Exact = pigs().map(|pig| total(pig.weight, pig.count())).sum();
    let factor = stock.weight_unit.map_or(Decimal::ONE, WeightUnit::factor);
    let figure = number(&weight.divided(&factor.exact(), 3).unwrap_or(Exact::ZERO).to_string());
    let weight = match stock.weight_unit {
        _ if weight == Exact::ZERO => "no weights".into(),
        Some(unit) => format!("{figure} {} in all", unit.symbol()),
        None => format!("weighing {figure} in all (no unit given)"),
    };
    let mut parts = vec![format!("{count}, {weight}"), chemistry(&stock.constituents)];
    parts.extend(Some(holds(stock).len()).filter(|held| *held > 0).map(|held| format!("{held} on hold")));
    let unpriced = pigs().filter(|pig| pig.cost.is_none()).count();
    if unpriced < stock.pigs.len() {
        let cost: Exact = pigs().filter_map(|pig| Some(total(pig.cost?, pig.count()))).sum();
        let currency = stock.currency.as_ref().map(|currency| format!(" {currency}")).unwrap_or_default();
        let gaps = if unpriced == 0 { String::new() } else { format!(", but {unpriced} with none") };
        let figure = format!("{:.2}", cost.to_f64());
        parts.push(format!("cost {}{currency}{gaps}", number(figure.trim_end_matches(".00"))));
    }
    parts.join("; ")
}

/// As in "6 materials, priced by the kg; Si and Mg".
pub fn of_materials(materials: &Materials) -> String {
    let unpriced = materials.list.iter().filter(|material| material.price.is_none()).count();
    let prices = match materials.price_unit.or(materials.weight_unit) {
        _ if unpriced > 0 => format!(", {unpriced} with no price"),
        Some(unit) => format!(", priced by the {}", unit.symbol()),
        None => String::new(),
    };
    format!("{}{prices}; {}", counted(materials.list.len() as u64, "material"), chemistry(&materials.constituents))
}

pub fn of_alloys(alloys: &[Alloy]) -> String {
    counted(alloys.len() as u64, "alloy")
}
