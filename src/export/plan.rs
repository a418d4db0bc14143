//! The plan's sound ingots and what goes into them, as tables.

use std::sync::Arc;

use super::{
    sheet::{Cell, Sheet},
    tables::{self, Units},
};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Decimal, Dose, Inventory, Pig, PigIndex, Problem},
    report::{Gauge, Scale, Subject, dose_text, pig_texts},
    workbench::{PlannedIngot, Tally, Workbench},
};

/// Each cell under its heading.
type Cells = Vec<(String, Cell)>;

/// Some of the stock, with each lot cut to so many pieces.
pub fn pieces(stock: &Inventory, counts: impl Iterator<Item = (PigIndex, u32)>) -> Sheet {
    let cut = |(index, pieces): (PigIndex, u32)| match &stock.pigs[index.get()] {
        pig if pig.count() == pieces => Arc::clone(pig),
        lot => Arc::new(Pig { pieces: Some(pieces), ..Pig::clone(lot) }),
    };
    let part = Inventory { pigs: counts.map(cut).collect(), ..stock.clone() };
    tables::stock(&part, part.indices(), Units::Own)
}

fn start_row(sheet: &mut Sheet, problem: &Problem, planned: &PlannedIngot) {
    let mut row = vec![Cell::figure(planned.number), Cell::text(&problem.alloy(planned.ingot.alloy).name)];
    row.resize(sheet.headings.len(), Cell::Empty);
    sheet.rows.push(row);
}

/// An ingot's exact weight, and its figure for each limit.
fn chemistry(compiled: &CompiledAlloy, PlannedIngot { ingot, .. }: &PlannedIngot, prefix: &str) -> Cells {
    let (problem, scale) = (compiled.problem(), Scale::weight(compiled.problem().inventory()));
    let weight =
        (scale.heading(&format!("{prefix}weight")), Cell::figure(scale.total(&compiled.melted(&ingot.charge))));
    let gauges = Gauge::all(problem, ingot.alloy, &ingot.charge).into_iter();
    let shares = gauges.filter(|gauge| !matches!(gauge.subject, Subject::Weight | Subject::Pigs)).map(
        |Gauge { name, unit, figure, .. }| {
            let cell = if figure.parse::<Decimal>().is_ok() { Cell::Figure(figure) } else { Cell::Text(figure) };
            (Scale { symbol: unit, ..Scale::BARE }.heading(&format!("{prefix}{name}")), cell)
        },
    );
    [weight].into_iter().chain(shares).collect()
}

fn addition(bench: &Workbench, problem: &Problem, dose: Dose) -> Cells {
    let (materials, scale) = (problem.materials(), Scale::materials(problem));
    let cost = materials.cost(dose.material, dose.weight.exact()).map(|cost| Cell::rounded(Some(cost.to_f64()), 2));
    let mut cells = vec![
        ("material".to_owned(), Cell::text(&materials.material(dose.material).name)),
        (scale.heading("amount"), Cell::figure(scale.exact(dose.weight))),
    ];
    cells.extend(cost.map(|cost| (bench.money_heading("amount’s cost"), cost)));
    cells
}

/// One ingot a row.
pub fn ingots(bench: &Workbench, problem: &Problem) -> Sheet {
    let (mut sheet, compiled) = (Sheet::new("Ingots", &["ingot", "alloy"]), CompiledAlloy::all(problem));
    let (cost, unit_cost, unit) = (bench.money_heading("cost"), bench.unit_cost_heading(), bench.costing_unit());
    for planned in bench.charges() {
        let (compiled, charge) = (&compiled[planned.ingot.alloy.get()], &planned.ingot.charge);
        let doses: Vec<String> = charge.doses.iter().map(|&dose| dose_text(problem, dose)).collect();
        let tally = Tally::of(compiled, charge);
        start_row(&mut sheet, problem, planned);
        sheet.set("pigs", Cell::figure(tally.pieces));
        sheet.set("pig ids", Cell::text(pig_texts(problem, charge).join(", ")));
        sheet.set("additions", Cell::text(doses.join(", ")));
        sheet.set(&cost, Cell::rounded(tally.cost, 2));
        sheet.set(&unit_cost, Cell::rounded(tally.unit_cost(unit), 2));
        sheet.set("room (% of span)", Cell::rounded(tally.room_shown(), 1));
        chemistry(compiled, planned, "").into_iter().for_each(|(heading, cell)| sheet.set(&heading, cell));
    }
    sheet.without_empty_columns()
}

/// One pig or lot of an ingot a row, as the stock has it.
pub fn pigs(bench: &Workbench, problem: &Problem) -> Sheet {
    charges(bench, problem, false)
}

/// One material of an ingot a row.
pub fn additions(bench: &Workbench, problem: &Problem) -> Sheet {
    let mut sheet = Sheet::new("Additions", &["ingot", "alloy"]);
    for planned in bench.charges() {
        for &dose in &planned.ingot.charge.doses {
            start_row(&mut sheet, problem, planned);
            addition(bench, problem, dose).into_iter().for_each(|(heading, cell)| sheet.set(&heading, cell));
        }
    }
    sheet
}

/// The other three in one table, for a CSV file: each pig and addition, with its ingot's figures beside it.
pub fn whole(bench: &Workbench, problem: &Problem) -> Sheet {
    charges(bench, problem, true)
}

fn charges(bench: &Workbench, problem: &Problem, is_whole: bool) -> Sheet {
    let stock = pieces(bench.inventory(), bench.charges().flat_map(|planned| planned.ingot.charge.counts()));
    let (mut sheet, compiled) = (Sheet::new("Charges", &["ingot", "alloy"]), CompiledAlloy::all(problem));
    sheet.headings.extend(stock.headings.into_iter().filter(|_| !stock.rows.is_empty()));
    let mut rows = stock.rows.into_iter();
    for planned in bench.charges() {
        let charge = &planned.ingot.charge;
        let figures =
            if is_whole { chemistry(&compiled[planned.ingot.alloy.get()], planned, "ingot’s ") } else { Vec::new() };
        let pigs = rows.by_ref().take(charge.counts().count()).map(|pig| (pig, Cells::new()));
        let doses = charge.doses.iter().filter(|_| is_whole).map(|&dose| (Vec::new(), addition(bench, problem, dose)));
        for (pig, addition) in pigs.chain(doses) {
            start_row(&mut sheet, problem, planned);
            let after_alloy = sheet.rows.last_mut().into_iter().flatten().skip(2);
            after_alloy.zip(pig).for_each(|(place, cell)| *place = cell);
            addition.iter().chain(&figures).for_each(|(heading, cell)| sheet.set(heading, cell.clone()));
        }
    }
    sheet
}
