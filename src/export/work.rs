//! The idle stock and a bedsheet, as tables.

use std::sync::Arc;

use super::{
    plan::pieces,
    sheet::{Cell, Sheet},
    tables::{heading, reading},
};
use crate::{
    bedsheet::{Bedsheet, Figures, Row, worksheet::Ranking},
    import::Unit,
    insight::Explanation,
    model::{AlloyIndex, Decimal, Dose, LimitRef, PigIndex, Problem},
    report::{Scale, dose_text, limit_text, places_for},
    workbench::Workbench,
};

const DIGITS_IN_ENTRY: i32 = 7;

/// A stock of its own, with the pieces that each lot has left, and the reasons as a label.
pub fn idle(bench: &Workbench, reasons: &Explanation) -> Sheet {
    let (pigs, left) = (bench.idle(), bench.idle_pieces());
    let mut sheet =
        Sheet { name: "Idle".into(), ..pieces(bench.inventory(), pigs.iter().map(|&pig| (pig, left[pig.get()]))) };
    sheet.headings.push("why idle".into());
    for (row, pig) in sheet.rows.iter_mut().zip(pigs) {
        let found = reasons.idle.binary_search_by_key(&pig, |idle| idle.pig).ok().zip(bench.problem().ok());
        row.push(
            found.map_or(Cell::Empty, |(place, problem)| Cell::text(reasons.idle[place].reason.describe(problem))),
        );
    }
    sheet
}

/// The pigs on offer by assay, under the rows that can break, tightest first; then one step of each
/// material, and the constants.
pub fn bedsheet(bench: &Workbench, problem: &Problem, figures: &Arc<Figures>, alloy: AlloyIndex) -> Sheet {
    let (stock, limits) = (problem.inventory(), problem.alloy(alloy));
    let offered: Vec<PigIndex> = stock.indices().filter(|&pig| !bench.is_held(pig)).collect();
    let bedsheet = Bedsheet::new(problem, figures, alloy, &offered);
    let assay = bench.request().assay.or_else(|| stock.usual_assay());
    let mut sheet = Sheet::new(&format!("Bedsheet {}", limits.name), &["pig"]);
    let assay_unit = assay.and_then(|column| stock.constituents[column].unit).map(Unit::Share);
    sheet.headings.extend(assay.map(|column| heading(&stock.constituents[column].name, assay_unit)));
    sheet.headings.extend(bedsheet.rows.iter().map(|row| limit_text(problem, alloy, row.limit)));
    // An entry is a weight times a share, each in the user's unit.
    let scale = |row: &Row| match row.limit {
        LimitRef::Pigs(_) => 1.0,
        LimitRef::Weight(_) | LimitRef::ChargeShare(..) => Scale::weight(stock).factor.to_f64(),
        LimitRef::Share(..) => {
            Scale::weight(stock).factor.to_f64() * Scale::limit(stock, limits, row.limit).factor.to_f64()
        }
    };
    let places = |row: &Row| {
        let largest = bedsheet
            .pigs
            .iter()
            .map(|&pig| bedsheet.entry(row, pig).abs())
            .chain(row.materials.iter().map(|entry| entry.abs()))
            .fold(row.constant.abs(), f64::max);
        places_for(largest / scale(row), DIGITS_IN_ENTRY)
    };
    let columns: Vec<(&Row, f64, usize)> = bedsheet.rows.iter().map(|row| (row, scale(row), places(row))).collect();
    let mut add = |name: &str, share: Option<Cell>, entry: &dyn Fn(&Row) -> f64| {
        let entries = columns
            .iter()
            .map(|&(row, scale, places)| Cell::optional(Decimal::rounded(entry(row) / scale, places).ok()));
        sheet.rows.push([Cell::text(name)].into_iter().chain(share).chain(entries).collect());
    };
    for place in Ranking::new(&bedsheet, assay).order(&bedsheet, &bedsheet.pigs) {
        let pig = bedsheet.pigs[place];
        let share = assay.map(|column| reading(&stock.pig(pig).readings[column], assay_unit));
        add(&stock.pig(pig).id, share, &|row| bedsheet.entry(row, pig));
    }
    for material in problem.materials().indices() {
        let step = dose_text(problem, Dose { material, weight: problem.step(material) });
        add(&step, assay.map(|_| Cell::Empty), &|row| row.materials[material.get()]);
    }
    add("(constant)", assay.map(|_| Cell::Empty), &|row| row.constant);
    sheet
}
