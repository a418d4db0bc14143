//! The plan, the idle stock, a bedsheet and the history, as tables.

use std::sync::Arc;

use super::{
    sheet::{Cell, Sheet},
    tables::{self, Units, figure, fitting, heading, reading},
};
use crate::{
    bedsheet::CompiledAlloy,
    bedsheet::{Bedsheet, Figures, Row, worksheet::Ranking},
    import::Unit,
    insight::Explanation,
    model::{AlloyIndex, Decimal, LimitRef, PigIndex, Problem},
    report::{Gauge, Scale, Subject, limit_text, places_for},
    workbench::{Melt, PlannedIngot, Workbench},
};

const DIGITS_IN_ENTRY: i32 = 7;

impl Sheet {
    /// Sets a cell of the last row, in a column that is added if it is new.
    fn set(&mut self, heading: &str, cell: Cell) {
        let known = self.headings.iter().position(|own| own == heading);
        let column = known.unwrap_or_else(|| {
            self.headings.push(heading.to_owned());
            self.rows.iter_mut().for_each(|row| row.push(Cell::Empty));
            self.headings.len() - 1
        });
        if let Some(row) = self.rows.last_mut() {
            row.resize(self.headings.len(), Cell::Empty);
            row[column] = cell;
        }
    }

    fn new(name: &str, headings: &[&str]) -> Self {
        Self {
            name: name.to_owned(),
            headings: headings.iter().map(|own| (*own).to_owned()).collect(),
            rows: Vec::new(),
        }
    }
}

fn with_unit(name: &str, symbol: &str) -> String {
    if symbol.is_empty() { name.to_owned() } else { format!("{name} ({symbol})") }
}

/// An ingot's exact weight, and its figure for each limit.
fn chemistry(problem: &Problem, PlannedIngot { ingot, .. }: &PlannedIngot, prefix: &str) -> Vec<(String, Cell)> {
    let scale = Scale::weight(problem.inventory());
    let weight = (
        with_unit(&format!("{prefix}weight"), scale.symbol),
        Cell::figure(scale.total(&CompiledAlloy::new(problem, ingot.alloy).melted(&ingot.charge))),
    );
    let gauges = Gauge::all(problem, ingot.alloy, &ingot.charge).into_iter();
    let shares = gauges.filter(|gauge| matches!(gauge.subject, Subject::Share(_))).map(
        |Gauge { name, unit, figure, .. }| {
            let cell = if figure.parse::<Decimal>().is_ok() { Cell::Figure(figure) } else { Cell::Text(figure) };
            (with_unit(&format!("{prefix}{name}"), unit), cell)
        },
    );
    [weight].into_iter().chain(shares).collect()
}

/// One sound ingot a row.
pub fn ingots(bench: &Workbench, problem: &Problem) -> Sheet {
    let mut sheet = Sheet::new("Ingots", &["ingot", "alloy", "pigs", "pig ids"]);
    for planned in bench.charges() {
        let ids: Vec<&str> =
            planned.ingot.charge.pigs.iter().map(|&pig| problem.inventory().pig(pig).id.as_str()).collect();
        let alloy = Cell::text(&problem.alloy(planned.ingot.alloy).name);
        sheet.rows.push(vec![Cell::figure(planned.number), alloy, Cell::figure(ids.len()), Cell::text(ids.join(", "))]);
        chemistry(problem, planned, "").into_iter().for_each(|(heading, cell)| sheet.set(&heading, cell));
    }
    sheet
}

/// One pig of a sound ingot a row, as the stock has it. `with_ingots` repeats the ingot's figures beside it.
pub fn charges(bench: &Workbench, problem: &Problem, with_ingots: bool) -> Sheet {
    let pigs = bench.charges().flat_map(|planned| planned.ingot.charge.pigs.iter().copied());
    let stock = tables::stock(problem.inventory(), pigs, Units::Own);
    let (mut sheet, mut rows) = (Sheet::new("Charges", &["ingot", "alloy"]), stock.rows.into_iter());
    sheet.headings.extend(stock.headings);
    for planned in bench.charges() {
        let figures = if with_ingots { chemistry(problem, planned, "ingot’s ") } else { Vec::new() };
        let alloy = Cell::text(&problem.alloy(planned.ingot.alloy).name);
        for pig in rows.by_ref().take(planned.ingot.charge.pigs.len()) {
            sheet.rows.push([Cell::figure(planned.number), alloy.clone()].into_iter().chain(pig).collect());
            figures.iter().for_each(|(heading, cell)| sheet.set(heading, cell.clone()));
        }
    }
    sheet
}

/// A stock of its own, with the reasons as a label.
pub fn idle(bench: &Workbench, reasons: &Explanation) -> Sheet {
    let pigs = bench.idle();
    let mut sheet = Sheet { name: "Idle".into(), ..tables::stock(bench.inventory(), pigs.iter().copied(), Units::Own) };
    sheet.headings.push("why idle".into());
    for (row, pig) in sheet.rows.iter_mut().zip(pigs) {
        let found = reasons.idle.binary_search_by_key(&pig, |idle| idle.pig).ok().zip(bench.problem().ok());
        row.push(
            found.map_or(Cell::Empty, |(place, problem)| Cell::text(reasons.idle[place].reason.describe(problem))),
        );
    }
    sheet
}

/// The pigs on offer by assay, under the rows that can break, tightest first; and then the constants.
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
        let largest =
            bedsheet.pigs.iter().map(|&pig| bedsheet.entry(row, pig).abs()).fold(row.constant.abs(), f64::max);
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
    add("(constant)", assay.map(|_| Cell::Empty), &|row| row.constant);
    sheet
}

/// One melted pig a row, with its ingot's weight and chemistry.
pub fn history(melts: &[Arc<Melt>]) -> Sheet {
    // Excel keeps the plain name "History" for itself.
    let mut sheet = Sheet::new("Melt history", &["date", "ingot", "alloy", "pig"]);
    let weights = melts.iter().flat_map(|melt| melt.pigs.iter().map(|pig| pig.weight));
    let unit = fitting(melts.iter().rev().find_map(|melt| melt.weight_unit).map(Unit::Weight), weights);
    let (own_weight, whole_weight) = (heading("weight", unit), heading("ingot’s weight", unit));
    let mut labels: Vec<&String> = melts.iter().flat_map(|melt| &melt.labels).collect();
    labels.sort();
    labels.dedup();
    let label = |name: &String| {
        if sheet.headings.contains(name) || name == "weight" { format!("{name} (label)") } else { name.clone() }
    };
    let headings: Vec<String> = labels.iter().map(|name| label(name)).collect();
    sheet
        .headings
        .extend([own_weight.clone()].into_iter().chain(headings.iter().cloned()).chain([whole_weight.clone()]));
    for melt in melts {
        for pig in &melt.pigs {
            sheet.rows.push(vec![
                Cell::text(melt.date.to_string()),
                Cell::figure(melt.number),
                Cell::text(&melt.alloy),
                Cell::text(&pig.id),
            ]);
            sheet.set(&own_weight, figure(pig.weight, unit));
            sheet.set(&whole_weight, figure(melt.weight, unit));
            for (name, text) in melt.labels.iter().zip(&pig.labels) {
                labels.binary_search(&name).into_iter().for_each(|place| sheet.set(&headings[place], Cell::text(text)));
            }
            for analysis in &melt.chemistry {
                let unit = analysis.unit.map(Unit::Share);
                sheet.set(&heading(&format!("ingot’s {}", analysis.name), unit), reading(&analysis.share, unit));
            }
        }
    }
    sheet
}
