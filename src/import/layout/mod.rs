//! Finds a table in a grid: which way it runs, its headings, and the rows beneath them.

mod band;
mod column;
mod figures;
mod fit;
mod list;
mod notes;
mod places;
mod units;

use std::{borrow::Cow, cmp::Reverse, ops::Range};

pub use column::Column;
pub use figures::{Gauge, converted};
pub use fit::{Fit, is_list};
pub use list::List;

use super::{
    Ask, Choices, Remark, Subject,
    remark::Log,
    source::{Cell, Grid, Kind},
    words::{CELLS_SAMPLED, Heading, Meaning, Stated, is_figure},
};

/// No table of ours has more columns, even with an error beside each of 100 readings.
const MOST_COLUMNS: usize = 1000;
/// So many rows of text are looked at closely, for other headings or units.
const MOST_EXAMINED: usize = 500;

pub struct Table<'a> {
    pub grid: Cow<'a, Grid>,
    /// The grid's rows that hold the headings.
    pub band: Range<usize>,
    pub columns: Vec<Column>,
    /// The rows beneath that hold, or may hold, a pig or an alloy.
    pub rows: Vec<usize>,
    /// The grid's rows that belong to this table, with its title and its notes.
    pub extent: Range<usize>,
    pub fit: Fit,
    /// The units that titles and notes name.
    pub notes: Vec<Stated>,
    /// The file and the sheet, for remarks.
    pub place: Remark,
    /// It was made from a list with a row for each reading.
    pub was_list: bool,
}

impl<'a> Table<'a> {
    /// The likeliest table for a subject at or below a row. None when no row there could be its headings.
    pub fn find(grid: &'a Grid, from: usize, subject: Subject, choices: &Choices) -> Result<Option<Self>, String> {
        let line = choices.heading_row;
        let upright =
            (choices.turned != Some(true)).then(|| Self::best(Cow::Borrowed(grid), from, line, subject, choices));
        let upright = upright.flatten();
        let settled = upright.as_ref().is_some_and(|table| table.is_firm() || line.is_some());
        if settled || choices.turned == Some(false) {
            return Ok(upright);
        }
        let Some(rows) = fit::turned_rows(grid, from, subject, choices.turned.is_some()) else { return Ok(upright) };
        let mut turned = Self::best(Cow::Owned(grid.turn(rows.clone())?), 0, line, subject, choices);
        if let Some(table) = &mut turned {
            let lone = rows.clone().filter(|&row| grid.cells(row).len() == 1);
            table.notes = notes::units(grid, (from..rows.start).chain(lone));
        }
        let turned = turned.filter(|table| choices.turned.is_some() || table.band.start == 0 || !table.has_bare_unit());
        Ok([turned, upright].into_iter().flatten().max_by_key(|table| (table.is_firm(), table.fit.merit())))
    }

    /// Its weight is headed `kg` and no more, so these may be no headings, but the units of a table that runs across.
    fn has_bare_unit(&self) -> bool {
        let weights = || self.columns.iter().filter(|column| matches!(column.heading.meaning, Meaning::Weight(_)));
        weights().next().is_some() && weights().all(|column| column.heading.name.is_empty())
    }

    fn is_firm(&self) -> bool {
        self.fit.is_sure() && !self.has_bare_unit()
    }

    fn best(grid: Cow<'a, Grid>, from: usize, line: Option<u32>, subject: Subject, choices: &Choices) -> Option<Self> {
        let anchors = match line {
            Some(line) => vec![grid.rows.iter().position(|row| row.line >= line)?],
            None => fit::anchors(&grid, from),
        };
        let mut trials: Vec<(Fit, Range<usize>, Vec<Column>)> = Vec::new();
        for anchor in anchors {
            let band = band::around(&grid, anchor, if line.is_some() { anchor } else { from });
            let mut columns = band::columns(&grid, band.clone(), anchor);
            columns.iter_mut().for_each(|column| column.obey(choices));
            if matches!(subject, Subject::Inventory | Subject::Bath) {
                units::weigh_quantity(&grid, band.end, &mut columns);
            }
            let fit = fit::fit(&grid, band.end, &columns, subject);
            // A title would take the likelier headings beneath it for its own second row.
            if !trials.iter().any(|(better, other, _)| {
                other.start < band.end && band.start < other.end && better.merit() >= fit.merit()
            }) {
                trials.push((fit, band, columns));
            }
        }
        let (fit, band, columns) =
            trials.into_iter().max_by_key(|(fit, band, _)| (fit.merit(), Reverse(band.start)))?;
        let extent = from..grid.rows.len();
        Some(Self {
            grid,
            band,
            columns,
            rows: Vec::new(),
            extent,
            fit,
            notes: Vec::new(),
            place: Remark::default(),
            was_list: false,
        })
    }

    /// Gathers the rows, up to the next table's headings, and the columns that have cells but no heading.
    pub fn survey(&mut self, choices: &Choices, log: &mut Log) {
        let mut examined = 0;
        for row in self.band.end..self.grid.rows.len() {
            if self.repeats_heading(row) {
                log.tally("skipped a repeated heading", || self.at_row(row));
                continue;
            }
            if examined < MOST_EXAMINED && !has_figure(&self.grid, row) {
                examined += 1;
                if !self.grid.turned && fit::starts_table(&self.grid, row) {
                    self.extent.end = row;
                    break;
                }
                self.check_late_units(row, log);
            }
            let is_rule = |cell: Cell| cell.text.trim_matches(['-', '=', '_', ':', '`', ' ']).is_empty();
            if !self.grid.cells(row).all(is_rule) {
                self.rows.push(row);
            }
        }
        if !self.grid.turned {
            let lone = self.rows.iter().copied().filter(|&row| self.grid.cells(row).len() <= 2);
            self.notes = notes::units(&self.grid, (self.extent.start..self.band.start).chain(lone));
        }
        self.add_unheaded_columns(choices, log);
        self.drop_hidden_rows(choices, log);
        self.describe(log);
    }

    /// A row of other units among the pigs must not pass for a note.
    fn check_late_units(&self, row: usize, log: &mut Log) {
        if self.grid.cells(row).next().is_some_and(|cell| cell.text.ends_with(':')) {
            return;
        }
        for column in &self.columns {
            let is_measured =
                matches!(column.heading.meaning, Meaning::Weight(_) | Meaning::Element(_) | Meaning::Assay);
            let unit = self.grid.cell(row, column.at).filter(|_| is_measured).and_then(|cell| Stated::parse(cell.text));
            if unit.is_some() && unit != column.heading.unit {
                let cause = "is a unit that its heading does not have; put the units with the headings";
                self.refuse::<()>(row, column, cause, None, log);
            }
        }
    }

    fn repeats_heading(&self, row: usize) -> bool {
        let same = |a: Cell, b: Cell| a.column == b.column && a.text.eq_ignore_ascii_case(b.text);
        let cells = || self.grid.cells(row);
        let mut headings = self.band.clone().map(|heading| self.grid.cells(heading));
        headings.any(|heading| heading.len() == cells().len() && heading.zip(cells()).all(|(a, b)| same(a, b)))
    }

    fn add_unheaded_columns(&mut self, choices: &Choices, log: &mut Log) {
        for &row in &self.rows {
            let mut known = 0;
            for cell in self.grid.cells(row) {
                while self.columns.get(known).is_some_and(|column| column.at < cell.column) {
                    known += 1;
                }
                if self.columns.get(known).is_none_or(|column| column.at != cell.column) {
                    let mut column = Column::new(cell.column, String::new(), Heading::named("", Meaning::Blank));
                    column.obey(choices);
                    self.columns.insert(known, column);
                }
                if self.columns.len() > MOST_COLUMNS {
                    return log.fault(self.place.saying("there are more than the limit of 100 constituents"));
                }
            }
        }
    }

    fn drop_hidden_rows(&mut self, choices: &Choices, log: &mut Log) {
        let hidden = self.rows.iter().filter(|&&row| self.grid.rows[row].hidden).count();
        if hidden == 0 {
            return;
        }
        let noun = if self.grid.turned { "column" } else { "row" };
        let count = if hidden == 1 { format!("1 hidden {noun} was") } else { format!("{hidden} hidden {noun}s were") };
        if choices.skip_hidden {
            self.rows.retain(|&row| !self.grid.rows[row].hidden);
            log.notice(self.place.saying(format!("{count} left out")));
        } else {
            log.notice(self.place.saying(format!("{count} read with the rest")).asking(Ask::HiddenRows));
        }
    }

    fn describe(&self, log: &mut Log) {
        for row in self.extent.start..self.band.start {
            log.tally("skipped as a title or a note", || self.at_row(row));
        }
        if self.grid.turned {
            log.notice(self.place.saying("the headings run down the side, so each column was read as a row"));
        } else if self.band.len() > 1 {
            let [first, last] = [self.band.start, self.band.end - 1].map(|row| self.grid.rows[row].line);
            log.notice(self.place.saying(format!("lines {first} to {last} were read together as the headings")));
        }
    }

    /// A text file's line whose cells do not match the headings may have shifted under the wrong ones.
    pub fn check_widths(&self, log: &mut Log) {
        let widths = self.band.clone().filter_map(|row| self.grid.rows[row].fields);
        let (Some(width), Some(last)) = (widths.max(), self.columns.iter().rfind(|column| !column.text.is_empty()))
        else {
            return;
        };
        for &row in &self.rows {
            let fields = self.grid.rows[row].fields.unwrap_or(width);
            let filled = self.grid.cells(row).next_back().map_or(0, |cell| cell.column + 1);
            let place = || Remark { message: String::new(), ..self.at_row(row) };
            let count = || format!("has {fields} cells under {width} headings");
            if filled <= width && fields > last.at {
                continue;
            }
            if filled > width {
                let cause = "a figure or a name may hold the separator without quotation marks";
                log.fault(place().saying(format!("{}; {cause}", count())).asking(Ask::Separator));
            } else if self.grid.separator == Some(b' ') {
                log.fault(place().saying(format!("{}, and spaces do not show which is empty", count())));
            } else if self.grid.ends_abruptly && row + 1 == self.grid.rows.len() {
                log.fault(place().saying(format!("{} and no line end; the file may be truncated", count())));
            } else {
                let short = || place().asking(Ask::Separator);
                log.tally("a line has fewer cells than headings, so its last cells were read as empty", short);
            }
        }
    }

    /// Whether it has the headings that the manual gives, so that it can be read as it stands.
    pub fn is_documented(&self) -> bool {
        let has = |name: &str| {
            let is_named = |column: &Column| column.heading.name.eq_ignore_ascii_case(name);
            self.columns.iter().any(is_named)
        };
        let is_stock = has("id") && (has("weight") || has("weight each"));
        let is_materials = has("material") && (has("price") || has("step")) && !has("weight");
        !self.grid.turned && self.band.len() == 1 && (is_stock || is_materials)
    }
}

pub fn holds_figure(cell: Cell) -> bool {
    cell.kind != Kind::Date && is_figure(cell.text)
}

fn has_figure(grid: &Grid, row: usize) -> bool {
    // Names come first, and take the longest to rule out.
    let cells = || grid.cells(row).take(MOST_COLUMNS);
    cells().filter(|cell| cell.text.starts_with(char::is_numeric)).chain(cells()).any(holds_figure)
}
