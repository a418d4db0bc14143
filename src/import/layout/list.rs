//! A laboratory's list, with a row for each pig and element, made a table with a column for each element.

use std::{borrow::Cow, collections::BTreeMap};

use super::{Column, MOST_COLUMNS, Table, holds_figure};
use crate::import::{
    Ask,
    remark::{Log, quoted},
    source::{Cell, Grid, Kind},
    words::{Heading, Meaning, Stated, is_figure, names_burn, unguard},
};

/// Places in the list's columns.
pub struct List {
    subject: usize,
    result: usize,
    unit: Option<usize>,
    /// Those that describe the pig, and so go on into the table.
    kept: Vec<usize>,
}

/// One row of the table, as the list's rows that give its cells.
#[derive(Default)]
struct Gathered {
    rows: Vec<usize>,
    /// By the element's place.
    results: BTreeMap<usize, usize>,
}

impl List {
    /// None for a table that has a column for each element already.
    pub fn find(table: &Table) -> Option<Self> {
        let columns = || table.columns.iter().enumerate();
        let names_elements = |column: &Column| {
            let names = || table.sample(column).take(40);
            let is_element = |cell: &Cell| matches!(Heading::parse(cell.text).meaning, Meaning::Element(_));
            let elements = names().filter(is_element).count();
            elements > 0
                && (column.heading.meaning == Meaning::Subject || (elements * 3 > names().count() * 2 && elements > 3))
        };
        if columns().any(|(_, column)| matches!(column.heading.meaning, Meaning::Element(_) | Meaning::Assay)) {
            return None;
        }
        let is_subject = |column: &Column| match column.heading.meaning {
            Meaning::Subject => true,
            Meaning::Other | Meaning::Label | Meaning::Blank | Meaning::Id(..Meaning::LOT) => !column.heading.forced,
            _ => false,
        };
        let (subject, column) = columns().find(|(_, column)| is_subject(column) && names_elements(column))?;
        // Where each row has its own name, a column of elements is a label.
        if column.heading.meaning != Meaning::Subject && table.is_documented() && table.all_differ(&[&table.columns[0]])
        {
            return None;
        }
        let rank = |column: &Column| match column.heading.meaning {
            _ if column.heading.side.is_some() || !table.sample(column).any(holds_figure) => None,
            Meaning::Other if column.heading.forced => Some(4),
            Meaning::Blank | Meaning::Value => Some(3),
            Meaning::Other | Meaning::Money => Some(1 + u8::from(column.heading.unit.is_some())),
            Meaning::Id(Meaning::ROW_NUMBER) | Meaning::Label if names_burn(&column.text) => Some(0),
            _ => None,
        };
        let (_, result) =
            columns().rev().filter_map(|(place, column)| Some((rank(column)?, place))).max_by_key(|(rank, _)| *rank)?;
        let is_unit = |column: &Column| {
            table.sample(column).take(40).any(|cell| Stated::parse(cell.text).is_some_and(|unit| !unit.is_weight()))
        };
        let unit = columns().find(|(place, column)| *place != subject && is_unit(column)).map(|(place, _)| place);
        let is_of_element = |column: &Column| {
            column.is_bound() || matches!(column.heading.meaning, Meaning::Uncertainty | Meaning::Ignored)
        };
        let kept = columns().filter(|(place, column)| {
            ![Some(subject), Some(result), unit].contains(&Some(*place)) && !is_of_element(column)
        });
        Some(Self { subject, result, unit, kept: kept.map(|(place, _)| place).collect() })
    }

    /// Its remarks name the list's own cells. An element that comes again for one pig starts another row, as a burn.
    pub fn spread(&self, list: &Table, log: &mut Log) -> Option<Table<'static>> {
        let (elements, gathered) = self.gather(list, log)?;
        let mut columns: Vec<Column> =
            self.kept.iter().map(|&place| list.columns[place].clone()).chain(elements).collect();
        let (mut grid, width) = (Grid::default(), columns.len());
        (grid.name, grid.separator) = (list.grid.name.clone(), list.grid.separator);
        let mut push = |line: usize, at: usize, kind: Kind, text: &str, origin: (u32, u32)| {
            grid.push_from(line as u32 + 1, at as u32, kind, text, origin)
                .map_err(|cause| log.fault(list.place.saying(cause)))
                .ok()
        };
        for (at, column) in columns.iter_mut().enumerate() {
            push(
                0,
                at,
                Kind::Text,
                if column.text.is_empty() { "…" } else { &column.text },
                list.grid.origin(list.band.start, column.at),
            )?;
            column.at = at as u32;
        }
        for (line, Gathered { rows, results }) in gathered.iter().enumerate() {
            for (at, column) in self.kept.iter().map(|&place| &list.columns[place]).enumerate() {
                let row = list.telling_row(rows.iter().copied(), column);
                if let Some((row, cell)) = row.and_then(|row| Some((row, list.cell(row, column)?))) {
                    push(line + 1, at, cell.kind, cell.text, list.grid.origin(row, column.at))?;
                }
            }
            let column = &list.columns[self.result];
            for (&element, &row) in results {
                let Some(cell) = list.cell(row, column) else { continue };
                let unit = self.unit.map(|place| list.text(row, &list.columns[place])).filter(|_| is_figure(cell.text));
                let is_bare = cell.text.ends_with(|c: char| c.is_ascii_digit());
                let text = unit
                    .filter(|_| is_bare)
                    .map_or(cell.text.into(), |unit| Cow::from(format!("{} {unit}", cell.text)));
                push(line + 1, self.kept.len() + element, cell.kind, &text, list.grid.origin(row, column.at))?;
            }
        }
        log.notice(
            list.place.saying(format!(
                "each row gives one reading, so {} columns were made of them",
                width - self.kept.len()
            )),
        );
        let (rows, extent) = ((1..grid.rows.len()).collect(), 0..grid.rows.len());
        let (fit, notes, place) = (list.fit, list.notes.clone(), list.place.clone());
        Some(Table { grid: Cow::Owned(grid), band: 0..1, columns, rows, extent, fit, notes, place, was_list: true })
    }

    fn gather(&self, list: &Table, log: &mut Log) -> Option<(Vec<Column>, Vec<Gathered>)> {
        let (subject, result) = (&list.columns[self.subject], &list.columns[self.result]);
        let kept = || self.kept.iter().map(|&place| &list.columns[place]);
        let rank = |column: &&Column| match column.heading.meaning {
            Meaning::Id(rank) => (column.heading.forced, rank),
            Meaning::Alloy => (column.heading.forced, Meaning::ROW_NUMBER + 1),
            Meaning::Other | Meaning::Blank => (false, 1),
            _ => (false, 0),
        };
        // A column that differs on every row numbers the results, and names no pig.
        let repeats = |column: &&Column| {
            list.sample(column).count() < list.rows.len().min(super::CELLS_SAMPLED) || !list.all_differ(&[column])
        };
        let id = kept().filter(repeats).rev().max_by_key(rank).filter(|column| rank(column).1 > 0);
        let weights: Vec<&Column> =
            kept().filter(|column| matches!(column.heading.meaning, Meaning::Weight(_))).collect();
        let (mut elements, mut gathered) = (Vec::<Column>::new(), Vec::<Gathered>::new());
        let (mut spellings, mut latest, mut name) = (BTreeMap::new(), BTreeMap::new(), "");
        for &row in &list.rows {
            let text = unguard(list.text(row, subject));
            if text.is_empty() && list.cell(row, result).is_none_or(|cell| !holds_figure(cell)) {
                log.tally("skipped as a title or a note", || list.at_row(row));
                continue;
            } else if text.is_empty() {
                return list.refuse(row, subject, "does not say what the figure beside it is of", Some(Ask::Role), log);
            }
            let element = *spellings.entry(text).or_insert_with(|| place_of(text, result, &mut elements));
            if elements.len() > MOST_COLUMNS {
                log.fault(
                    list.place
                        .saying(format!("{} names more than the limit of 100 constituents", quoted(&subject.text))),
                );
                return None;
            }
            name = id.map(|column| list.text(row, column)).filter(|text| !text.is_empty()).unwrap_or(name);
            let goes_on = |place: &usize| {
                let Gathered { rows, results } = &gathered[*place];
                let agrees = |column: &&Column| {
                    [list.text(rows[0], column), ""].contains(&list.text(row, column))
                        || list.text(rows[0], column).is_empty()
                };
                !results.contains_key(&element) && weights.iter().all(agrees)
            };
            let place = latest.get(name).copied().filter(goes_on).unwrap_or_else(|| {
                gathered.push(Gathered::default());
                gathered.len() - 1
            });
            latest.insert(name, place);
            gathered[place].rows.push(row);
            gathered[place].results.insert(element, row);
        }
        Some((elements, gathered))
    }

    /// Shows in the list what its columns were read as.
    pub fn describe(&self, list: &mut Table, spread: &Table) {
        for (&place, column) in self.kept.iter().zip(&spread.columns) {
            (list.columns[place].role, list.columns[place].unit) = (column.role.clone(), column.unit);
        }
        for (place, role) in [(Some(self.subject), "element"), (Some(self.result), "result"), (self.unit, "unit")] {
            place.into_iter().for_each(|place| list.columns[place].role = role.into());
        }
    }
}

/// The place of the column for what a row names, which is added if it is new.
fn place_of(text: &str, result: &Column, elements: &mut Vec<Column>) -> usize {
    let mut heading = Heading::parse(text);
    let is_share = matches!(heading.meaning, Meaning::Element(_) | Meaning::Assay | Meaning::Other);
    heading.unit = heading.unit.or(result.heading.unit.filter(|_| is_share));
    elements.iter().position(|known| known.heading == heading).unwrap_or_else(|| {
        elements.push(Column::new(result.at, text.to_owned(), heading));
        elements.len() - 1
    })
}
