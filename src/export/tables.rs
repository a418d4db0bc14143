//! The three tables, as the reader takes them back.

use super::sheet::{Cell, Sheet};
use crate::{
    import::{
        Book, Choices, Effect, Unit, constituent_heading, guard_caption, guard_id, is_caption, label_heading,
        qualified_heading,
    },
    model::{Alloy, Constituent, Decimal, Inventory, Materials, Pig, PigIndex, Reading, ShareUnit, Side},
};

/// Room in a row for the cost and the labels that usually follow the readings.
const SPARE_CELLS: usize = 4;
const PER_CENT: Option<Unit> = Some(Unit::Share(ShareUnit::Percent));

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Units {
    /// The user's, named in the headings.
    Own,
    /// kg and %, unnamed.
    Model,
}

/// A figure of the model in a unit; none when it has no exact form there.
fn exactly(figure: Decimal, unit: Option<Unit>) -> Option<Decimal> {
    let Some(unit) = unit.filter(|unit| !unit.is_usual()) else { return Some(figure) };
    let quotient = figure.exact().divided(&unit.factor().exact(), figure.places() as u32 + 4)?.to_decimal().ok()?;
    (quotient.times(unit.factor()) == Ok(figure)).then_some(quotient)
}

/// The unit, or kg where a stock of pounds has been joined by weights that are no exact number of them.
pub fn fitting(unit: Option<Unit>, mut figures: impl Iterator<Item = Decimal>) -> Option<Unit> {
    unit.map(|shown| {
        if shown.is_usual() || figures.all(|figure| exactly(figure, unit).is_some()) { shown } else { shown.usual() }
    })
}

/// In a unit that is [`fitting`].
pub fn figure(figure: Decimal, unit: Option<Unit>) -> Cell {
    exactly(figure, unit).map_or(Cell::Empty, |figure| Cell::Figure(digits(figure)))
}

/// As a figure displays itself, several times faster for the usual ones.
fn digits(figure: Decimal) -> String {
    let (Ok(mut rest), 1..=18) = (u64::try_from(figure.mantissa()), figure.places()) else { return figure.to_string() };
    let mut text = [b'.'; 24];
    let (mut start, point) = (text.len(), text.len() - figure.places() - 1);
    while rest > 0 || start >= point {
        start -= 1;
        if start != point {
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
    }
    String::from_utf8_lossy(&text[start..]).into_owned()
}

pub fn reading(reading: &Reading, unit: Option<Unit>) -> Cell {
    let end = |figure| exactly(figure, unit).unwrap_or(figure);
    match reading {
        Reading::Missing => Cell::Empty,
        Reading::Point(share) => figure(*share, unit),
        Reading::Below(high) => Cell::Range(format!("<{}", end(*high))),
        // A spreadsheet would make a date of `1-2`.
        Reading::Between(ends) if ends.iter().all(|figure| end(*figure).places() == 0) => {
            Cell::Range(format!("{} to {}", end(ends[0]), end(ends[1])))
        }
        Reading::Between(ends) => Cell::Range(format!("{}-{}", end(ends[0]), end(ends[1]))),
    }
}

pub fn heading(name: &str, unit: Option<Unit>) -> String {
    unit.map_or_else(|| name.to_owned(), |unit| format!("{name} ({})", unit.symbol()))
}

/// A table that is built a column at a time, from the items of its rows.
struct Columns<'a, T> {
    items: &'a [T],
    sheet: Sheet,
}

impl<'a, T> Columns<'a, T> {
    fn new(name: &str, items: &'a [T]) -> Self {
        Self { items, sheet: Sheet { name: name.into(), headings: Vec::new(), rows: vec![Vec::new(); items.len()] } }
    }

    fn add(&mut self, heading: impl Into<String>, cell: impl Fn(&T) -> Cell) {
        self.sheet.headings.push(heading.into());
        self.sheet.rows.iter_mut().zip(self.items).for_each(|(row, item)| row.push(cell(item)));
    }

    fn add_figures(&mut self, name: &str, unit: Option<Unit>, of: impl Fn(&T) -> Option<Decimal>) {
        self.add(heading(name, unit), |item| of(item).map_or(Cell::Empty, |found| figure(found, unit)));
    }

    fn add_if_any(&mut self, name: &str, unit: Option<Unit>, of: impl Fn(&T) -> Option<Decimal>) {
        if self.items.iter().any(|item| of(item).is_some()) {
            self.add_figures(name, unit, of);
        }
    }

    fn add_readings(&mut self, constituents: &[Constituent], units: Units, of: impl Fn(&T) -> &[Reading]) {
        let mut shown = Vec::new();
        for (column, constituent) in constituents.iter().enumerate() {
            let ends = || self.items.iter().filter_map(|item| of(item)[column].ends()).flatten();
            let unit = fitting(constituent.unit.map(Unit::Share).filter(|_| units == Units::Own), ends());
            let name = match units {
                Units::Own => constituent_heading(&constituent.name, unit, ends().any(|end| end.places() > 0)),
                Units::Model => constituent.name.clone(),
            };
            self.sheet.headings.push(name);
            shown.push(unit);
        }
        // Row by row, since a large stock's columns do not fit in the processor's cache.
        for (row, item) in self.sheet.rows.iter_mut().zip(self.items) {
            row.reserve_exact(shown.len() + SPARE_CELLS);
            row.extend(of(item).iter().zip(&shown).map(|(found, unit)| reading(found, *unit)));
        }
    }

    fn add_labels(&mut self, labels: &[String], of: impl Fn(&T) -> &[String]) {
        for (column, name) in labels.iter().enumerate() {
            let name = label_heading(name, self.items.iter().map(|item| of(item)[column].as_str()));
            self.add(name, |item| Cell::text(&of(item)[column]));
        }
    }
}

pub fn stock(stock: &Inventory, pigs: impl Iterator<Item = PigIndex>, units: Units) -> Sheet {
    let pigs: Vec<&Pig> = pigs.map(|index| stock.pig(index)).collect();
    let shown = |unit: Option<Unit>| unit.filter(|_| units == Units::Own);
    let weight_unit = fitting(shown(stock.weight_unit.map(Unit::Weight)), pigs.iter().map(|pig| pig.weight));
    let currency = stock.currency.as_ref().filter(|_| units == Units::Own).map(|currency| format!(" ({currency})"));
    let (currency, mut table) = (currency.unwrap_or_default(), Columns::new("Stock", &pigs));
    table.add("id", |pig| Cell::text(guard_caption(&pig.id, false)));
    if pigs.is_empty() || pigs.iter().any(|pig| pig.pieces.is_none()) {
        table.add_figures("weight", weight_unit, |pig| pig.pieces.is_none().then_some(pig.weight));
    }
    table.add_if_any("weight each", weight_unit, |pig| pig.pieces.and(Some(pig.weight)));
    table.add_if_any("pieces", None, |pig| pig.pieces.map(Decimal::from));
    table.add_readings(&stock.constituents, units, |pig| &pig.readings);
    table.add_if_any(&format!("cost{currency}"), None, |pig| pig.cost.filter(|_| pig.pieces.is_none()));
    table.add_if_any(&format!("cost each{currency}"), None, |pig| pig.pieces.and(pig.cost));
    table.add_if_any("metal yield", shown(PER_CENT), |pig| pig.metal_yield);
    table.add_labels(&stock.labels, |pig| &pig.labels);
    if pigs.iter().any(|pig| is_caption(&pig.id)) && !reads_back_whole(&table.sheet) {
        table.sheet.rows.iter_mut().zip(&pigs).for_each(|(row, pig)| row[0] = Cell::text(guard_caption(&pig.id, true)));
    }
    table.sheet
}

/// A pig named `Total` is lost if it happens to weigh as much as the others.
fn reads_back_whole(stock: &Sheet) -> bool {
    let choices = Choices::default();
    let read = Book::open_text("", stock.csv().as_bytes(), &choices).and_then(|book| book.inventory(&choices));
    read.is_ok_and(|read| read.table.pigs.len() == stock.rows.len())
}

pub fn materials(materials: &Materials) -> Sheet {
    let weights = materials.list.iter().flat_map(|material| [material.stock, material.step]).flatten();
    let weight_unit = fitting(materials.weight_unit.map(Unit::Weight), weights);
    let price = match (&materials.currency, materials.price_unit.or(materials.weight_unit)) {
        (Some(currency), Some(unit)) => format!("price ({currency}/{})", unit.symbol()),
        (Some(currency), None) => format!("price ({currency})"),
        (None, Some(unit)) => format!("price (per {})", unit.symbol()),
        (None, None) => "price".into(),
    };
    let mut table = Columns::new("Materials", &materials.list);
    table.add("material", |material| Cell::text(guard_id(&material.name)));
    table.add_figures(&price, None, |material| material.price);
    table.add(heading("stock", weight_unit), |material| match material.stock {
        Some(stock) => figure(stock, weight_unit),
        // Or a name with no figure beside it would read back as a note.
        None if material.price.is_none() && material.readings.iter().all(|reading| reading.ends().is_none()) => {
            Cell::text("unlimited")
        }
        None => Cell::Empty,
    });
    table.add_figures("step", weight_unit, |material| material.step);
    table.add_if_any("metal yield", PER_CENT, |material| material.metal_yield);
    table.add_labels(&materials.labels, |material| &material.labels);
    table.add_readings(&materials.constituents, Units::Own, |material| &material.readings);
    for (column, constituent) in materials.constituents.iter().enumerate() {
        table.add_if_any(&qualified_heading(&constituent.name, Effect::Recovery.word()), PER_CENT, |material| {
            material.recoveries[column]
        });
    }
    table.sheet
}

/// Each once, in the order in which they first come.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}

pub fn alloys(alloys: &[Alloy]) -> Sheet {
    let mut table = Columns::new("Alloys", alloys);
    let weights = alloys.iter().flat_map(|alloy| [alloy.weight_min, alloy.weight_max]);
    let weight_unit = fitting(alloys.iter().find_map(|alloy| alloy.weight_unit).map(Unit::Weight), weights);
    table.add("alloy", |alloy| Cell::text(guard_id(&alloy.name)));
    table.add_if_any("value", None, |alloy| Some(alloy.value));
    table.add_if_any("weight min", weight_unit, |alloy| Some(alloy.weight_min));
    table.add_if_any("weight max", weight_unit, |alloy| Some(alloy.weight_max));
    let limits = || alloys.iter().flat_map(|alloy| &alloy.limits);
    for quantity in distinct(limits().map(|limit| &limit.quantity)) {
        let alike = || limits().filter(|limit| limit.quantity == *quantity);
        let figures = alike().flat_map(|limit| [limit.min, limit.max]).flatten();
        let unit = fitting(alike().find_map(|limit| limit.unit).map(Unit::Share), figures);
        for side in Side::BOTH {
            let end = |alloy: &Alloy| alloy.limits.iter().find(|limit| limit.quantity == *quantity)?.end(side);
            let heading = match quantity.as_constituent() {
                Some(name) => qualified_heading(name, side.word()),
                None => format!("{} {}", quantity.name, side.word()),
            };
            table.add_if_any(&heading, unit, end);
        }
    }
    table.add_if_any("ingots min", None, |alloy| (alloy.ingots_min > 0).then(|| alloy.ingots_min.into()));
    table.add_if_any("ingots max", None, |alloy| alloy.ingots_max.map(Decimal::from));
    table.add_if_any("pigs min", None, |alloy| alloy.pigs_min.map(Decimal::from));
    table.add_if_any("pigs max", None, |alloy| alloy.pigs_max.map(Decimal::from));
    for name in distinct(alloys.iter().flat_map(|alloy| &alloy.charge_shares).map(|share| &share.name)) {
        for side in Side::BOTH {
            let end = |alloy: &Alloy| alloy.charge_shares.iter().find(|share| share.name == *name)?.end(side);
            table.add_if_any(&format!("{name} {}", side.word()), None, end);
        }
    }
    add_allowances(&mut table);
    table.sheet
}

fn add_allowances(table: &mut Columns<Alloy>) {
    let alloys = table.items;
    for name in distinct(alloys.iter().flat_map(|alloy| &alloy.allowances).map(|allowance| &allowance.constituent)) {
        let limits = || alloys.iter().flat_map(|alloy| &alloy.limits).filter(|limit| limit.quantity.name == *name);
        // Beside limits in ppm, a bare pickup would be read in ppm.
        let bare = PER_CENT.filter(|_| limits().any(|limit| limit.unit.is_some_and(|unit| unit != ShareUnit::Percent)));
        let unit = alloys.iter().find_map(|alloy| alloy.allowance(name)?.unit).map(Unit::Share).or(bare);
        let heading = |effect: Effect| qualified_heading(name, effect.word());
        table.add_if_any(&heading(Effect::Recovery), PER_CENT, |alloy| alloy.allowance(name)?.recovery);
        table.add_if_any(&heading(Effect::Pickup), unit, |alloy| alloy.allowance(name)?.pickup);
        table.add_if_any(&heading(Effect::Margin), unit, |alloy| alloy.allowance(name)?.margin);
    }
}
