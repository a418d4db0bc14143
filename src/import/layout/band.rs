//! Headings that take several rows: a group above, or units below.

use std::ops::Range;

use super::{Column, MOST_COLUMNS, has_figure, holds_figure};
use crate::import::{
    source::{Cell, Grid},
    words::{Effect, Heading, Meaning, Others, Stated, WeightKind, looks_like_unit},
};

const MOST_ROWS_BESIDE: usize = 2;

/// The rows around `anchor`, and not above `top`, that are headings too.
pub fn around(grid: &Grid, anchor: usize, top: usize) -> Range<usize> {
    let mut band = anchor..anchor + 1;
    let close = |upper: usize, gap: u32| grid.rows[upper + 1].line - grid.rows[upper].line <= gap;
    while band.end < grid.rows.len()
        && band.len() <= MOST_ROWS_BESIDE
        && close(band.end - 1, 2)
        && goes_below(grid, &band)
    {
        band.end += 1;
    }
    while band.start > top
        && anchor - band.start < MOST_ROWS_BESIDE
        && close(band.start - 1, 1)
        && goes_above(grid, &band)
    {
        band.start -= 1;
    }
    band
}

fn is_dash(cell: &Cell) -> bool {
    cell.text.trim_matches(['-', '–', '—', '[', ']', '(', ')']).is_empty()
}

fn is_unheaded(grid: &Grid, band: &Range<usize>, column: u32) -> bool {
    band.clone().all(|row| grid.cell(row, column).is_none())
}

fn left_edge(grid: &Grid, band: &Range<usize>) -> u32 {
    band.clone().filter_map(|row| grid.cells(row).next()).map(|cell| cell.column).min().unwrap_or(0)
}

fn goes_below(grid: &Grid, band: &Range<usize>) -> bool {
    let (row, left) = (band.end, left_edge(grid, band));
    // `100 kg` is a unit where it stands among others, with nothing under the ids.
    let unit = |cell: Cell| Stated::parse_scaled(cell.text).map(|_| holds_figure(cell));
    let units = || grid.cells(row).take(MOST_COLUMNS).map(unit);
    let is_scaled = || {
        grid.cell(row, left).is_none() && units().all(|unit| unit.is_some()) && units().any(|unit| unit == Some(false))
    };
    if has_figure(grid, row) && !is_scaled() {
        return false;
    }
    let cells: Vec<Cell> =
        grid.cells(row).take(MOST_COLUMNS).filter(|cell| cell.column != left && !is_dash(cell)).collect();
    let headings: Vec<Heading> = cells.iter().map(|cell| Heading::parse(cell.text)).collect();
    let known = headings
        .iter()
        .filter(|heading| {
            heading.is_known() || heading.meaning == Meaning::Blank || Effect::named(&heading.name).is_some()
        })
        .count();
    let has_unit = headings.iter().any(|heading| heading.name.is_empty() && heading.unit.is_some());
    let fills_gap = cells.iter().any(|cell| is_unheaded(grid, band, cell.column));
    // `n/a` reads as words that we know.
    let no_reading = cells
        .iter()
        .all(|cell| cell.text.to_lowercase().replace(['.', '/'], "").starts_with("na") && cell.text.len() > 2);
    !no_reading && (has_unit || known * 2 >= cells.len() || (fills_gap && grid.cell(row, left).is_none()))
}

fn goes_above(grid: &Grid, band: &Range<usize>) -> bool {
    let (row, left) = (band.start - 1, left_edge(grid, band));
    let cells: Vec<Cell> = grid.cells(row).take(MOST_COLUMNS).collect();
    let is_title = cells.len() == 1 && cells[0].column <= left;
    if is_title || has_figure(grid, row) || cells.iter().any(|cell| cell.text.ends_with(':')) {
        return false;
    }
    let adds = |cell: &Cell| {
        let heading = Heading::parse(cell.text);
        let below = grid.cell(band.start, cell.column).map(|cell| Heading::parse(cell.text));
        let joins =
            matches!(heading.meaning, Meaning::Uncertainty | Meaning::Weight(WeightKind::Gross | WeightKind::Tare))
                || grid.cell(band.start, cell.column).is_some_and(|below| {
                    let joined = format!("{} {}", cell.text, below.text);
                    Others::named(&joined).is_some() || matches!(Heading::parse(&joined).meaning, Meaning::Allowance(_))
                });
        match below {
            None => heading.is_known(),
            Some(below) => {
                let vague = matches!(below.meaning, Meaning::Blank | Meaning::Value | Meaning::Uncertainty);
                heading.unit.is_some() || heading.side.is_some() || joins || vague
            }
        }
    };
    cells.iter().any(adds)
}

/// One column for each that has a heading.
pub fn columns(grid: &Grid, band: Range<usize>, anchor: usize) -> Vec<Column> {
    let mut places: Vec<u32> =
        band.clone().flat_map(|row| grid.cells(row).take(MOST_COLUMNS + 1)).map(|cell| cell.column).collect();
    places.sort();
    places.dedup();
    // For each row, the group's heading that reaches over from the left.
    let mut groups: Vec<Option<&str>> = vec![None; band.len()];
    let units_rows: Vec<bool> = band.clone().map(|row| row > anchor && is_units_row(grid, row)).collect();
    let column = |at: u32| {
        // What stands in a row of units and is none.
        let (mut parts, mut strange) = (Vec::new(), None);
        for ((row, group), units_row) in band.clone().zip(&mut groups).zip(&units_rows) {
            let has_lower = (row + 1..band.end)
                .zip(&units_rows[row + 1 - band.start..])
                .any(|(lower, units)| !units && grid.cell(lower, at).is_some());
            let written = grid.cell(row, at).filter(|cell| !is_dash(cell)).map(|cell| cell.text);
            let merged = || grid.merged(row, at).filter(|(top, _)| *top == row).map(|(_, cell)| cell.text);
            let text = written.or_else(merged).or(group.filter(|_| has_lower));
            *group = text.filter(|_| has_lower);
            let is_part = |text: &&str| !units_row || Heading::parse(text).name.is_empty();
            strange = strange.or(text.filter(|text| !is_part(text)));
            parts.extend(text.filter(is_part));
        }
        let mut column = Column::new(at, parts.join(" "), combined(&parts));
        let weight = matches!(column.heading.meaning, Meaning::Weight(_));
        if strange.is_some_and(looks_like_unit) && (weight || matches!(column.heading.meaning, Meaning::Element(_))) {
            column.heading.unit = column.heading.unit.or(Some(Stated::unknown(weight)));
        }
        column.is_grouped = parts.len() > 1 && Heading::parse(parts[0]).meaning == Meaning::Blank;
        column
    };
    places.into_iter().map(column).collect()
}

/// It has units, and whatever else it has (`EUR`, `text`) names no column.
fn is_units_row(grid: &Grid, row: usize) -> bool {
    let headings = || grid.cells(row).take(MOST_COLUMNS).map(|cell| Heading::parse(cell.text));
    let units = headings().filter(|heading| heading.name.is_empty() && heading.unit.is_some()).count();
    let names = |heading: Heading| heading.side.is_some() || matches!(heading.meaning, Meaning::Element(_));
    units > 0 && units * 3 >= headings().count() && !headings().any(names)
}

/// The heading that a column's parts make, top to bottom.
fn combined(parts: &[&str]) -> Heading {
    let parts: Vec<Heading> = parts.iter().map(|part| Heading::parse(part)).collect();
    let named: Vec<&Heading> = parts.iter().filter(|part| !part.name.is_empty()).collect();
    let mut heading = match named.as_slice() {
        [] => parts.last().cloned().unwrap_or_else(|| Heading::named("", Meaning::Blank)),
        [only] => (*only).clone(),
        [.., upper, lower] => {
            let joined = Heading::parse(&format!("{} {}", upper.name, lower.name));
            match (joined.meaning, lower.meaning) {
                _ if Others::named(&joined.name).is_some() => joined,
                (Meaning::Allowance(_) | Meaning::Yield | Meaning::Rate, _) => joined,
                (Meaning::Cost | Meaning::Price | Meaning::Value, _)
                    if upper.meaning.is_money() || lower.meaning.is_money() =>
                {
                    joined
                }
                (Meaning::Weight(WeightKind::Vague), _) => (*lower).clone(),
                (Meaning::Element(_) | Meaning::Weight(_) | Meaning::Uncertainty | Meaning::Pigs, _) => joined,
                (_, Meaning::Id(Meaning::ROW_NUMBER)) if upper.is_known() => joined,
                // `Value` is the reading under a name such as T1, and an alloy's worth under a group's.
                (_, Meaning::Value) if upper.name.contains(char::is_numeric) => (*upper).clone(),
                (_, Meaning::Blank | Meaning::Limit) => (*upper).clone(),
                _ => (*lower).clone(),
            }
        }
    };
    heading.side = parts.iter().rev().find_map(|part| part.side);
    let mut units = parts.iter().rev().filter_map(|part| part.unit);
    heading.unit = match heading.meaning {
        Meaning::Weight(_) => units.find(|unit| unit.is_weight()),
        Meaning::Element(_) | Meaning::Assay => units.find(|unit| !unit.is_weight()),
        _ => units.next(),
    };
    let is_free = heading.meaning.is_money()
        || matches!(heading.meaning, Meaning::Other | Meaning::Blank | Meaning::Label | Meaning::Alloy);
    match parts.iter().find(|part| part.name.is_empty() && part.meaning.is_money()).filter(|_| is_free) {
        Some(money) if money.meaning == Meaning::Rate && heading.meaning != Meaning::Money => {
            heading.meaning = Meaning::Rate
        }
        Some(_) if !heading.meaning.is_money() => heading.meaning = Meaning::Money,
        _ => {}
    }
    heading.weigh();
    heading
}
