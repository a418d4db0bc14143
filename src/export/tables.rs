//! The two tables, as the reader takes them back.

use super::sheet::{Cell, Sheet};
use crate::{
    import::{Unit, constituent_heading, guard_id, label_heading},
    model::{Alloy, Decimal, Inventory, Pig, PigIndex, Quantity, Reading, Side},
};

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
    unit.map(
        |own| if own.is_usual() || figures.all(|figure| exactly(figure, unit).is_some()) { own } else { own.usual() },
    )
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
        Reading::Below(high) => Cell::Text(format!("<{}", end(*high))),
        // A spreadsheet would make a date of `1-2`.
        Reading::Between(ends) if ends.iter().all(|figure| end(*figure).places() == 0) => {
            Cell::Text(format!("{} to {}", end(ends[0]), end(ends[1])))
        }
        Reading::Between(ends) => Cell::Text(format!("{}-{}", end(ends[0]), end(ends[1]))),
    }
}

pub fn heading(name: &str, unit: Option<Unit>) -> String {
    unit.map_or_else(|| name.to_owned(), |unit| format!("{name} ({})", unit.symbol()))
}

pub fn stock(stock: &Inventory, pigs: impl Iterator<Item = PigIndex>, units: Units) -> Sheet {
    let pigs: Vec<&Pig> = pigs.map(|index| stock.pig(index)).collect();
    let own = |unit: Option<Unit>| unit.filter(|_| units == Units::Own);
    let weight_unit = fitting(own(stock.weight_unit.map(Unit::Weight)), pigs.iter().map(|pig| pig.weight));
    let mut headings = vec!["id".to_owned(), heading("weight", weight_unit)];
    let mut share_units = Vec::new();
    for (column, constituent) in stock.constituents.iter().enumerate() {
        let ends = || pigs.iter().filter_map(|pig| pig.readings[column].ends()).flatten();
        let unit = fitting(own(constituent.unit.map(Unit::Share)), ends());
        headings.push(match units {
            Units::Own => constituent_heading(&constituent.name, unit, ends().any(|end| end.places() > 0)),
            Units::Model => constituent.name.clone(),
        });
        share_units.push(unit);
    }
    let has_cost = pigs.iter().any(|pig| pig.cost.is_some());
    headings.extend(has_cost.then(|| "cost".to_owned()));
    let labels = stock.labels.iter().enumerate();
    headings.extend(labels.map(|(place, name)| label_heading(name, pigs.iter().map(|pig| pig.labels[place].as_str()))));
    let row = |pig: &&Pig| {
        let mut cells = vec![Cell::text(guard_id(&pig.id)), figure(pig.weight, weight_unit)];
        cells.extend(pig.readings.iter().zip(&share_units).map(|(own, unit)| reading(own, *unit)));
        cells.extend(has_cost.then(|| Cell::optional(pig.cost)));
        cells.extend(pig.labels.iter().map(Cell::text));
        cells
    };
    Sheet { name: "Stock".into(), headings, rows: pigs.iter().map(row).collect() }
}

pub fn alloys(alloys: &[Alloy]) -> Sheet {
    let mut sheet = Sheet { name: "Alloys".into(), headings: vec!["alloy".into()], rows: Vec::new() };
    sheet.rows.extend(alloys.iter().map(|alloy| vec![Cell::text(&alloy.name)]));
    let mut add = |name: String, unit: Option<Unit>, of: &dyn Fn(&Alloy) -> Option<Decimal>| {
        if alloys.iter().any(|alloy| of(alloy).is_some()) {
            sheet.headings.push(heading(&name, unit));
            let cells = alloys.iter().map(|alloy| of(alloy).map_or(Cell::Empty, |own| figure(own, unit)));
            sheet.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
    };
    let weights = alloys.iter().flat_map(|alloy| [alloy.weight_min, alloy.weight_max]);
    let weight_unit = fitting(alloys.iter().find_map(|alloy| alloy.weight_unit).map(Unit::Weight), weights);
    add("value".into(), None, &|alloy| Some(alloy.value));
    add("weight min".into(), weight_unit, &|alloy| Some(alloy.weight_min));
    add("weight max".into(), weight_unit, &|alloy| Some(alloy.weight_max));
    let limits = || alloys.iter().flat_map(|alloy| &alloy.limits);
    let mut done: Vec<&Quantity> = Vec::new();
    for quantity in limits().map(|limit| &limit.quantity) {
        if done.contains(&quantity) {
            continue;
        }
        done.push(quantity);
        let own = || limits().filter(|limit| limit.quantity == *quantity);
        let figures = own().flat_map(|limit| [limit.min, limit.max]).flatten();
        let unit = fitting(own().find_map(|limit| limit.unit).map(Unit::Share), figures);
        for side in Side::BOTH {
            let end = |alloy: &Alloy| alloy.limits.iter().find(|limit| limit.quantity == *quantity)?.end(side);
            add(format!("{} {}", quantity.name, side.word()), unit, &end);
        }
    }
    add("ingots min".into(), None, &|alloy| (alloy.ingots_min > 0).then(|| alloy.ingots_min.into()));
    add("ingots max".into(), None, &|alloy| alloy.ingots_max.map(Decimal::from));
    add("pigs min".into(), None, &|alloy| alloy.pigs_min.map(Decimal::from));
    add("pigs max".into(), None, &|alloy| alloy.pigs_max.map(Decimal::from));
    sheet
}
