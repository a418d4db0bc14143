//! An opened file, and the tables in it.

use super::{
    Ask, Choices, Imported, Preview, Remark, Subject,
    layout::{Fit, Table},
    reader::{Model, StockPart},
    remark::{Log, listed, quoted},
    source::{self, Grid, Sheets},
    words::{folded, has, words},
};
use crate::model::{Alloy, Bath, Inventory, Materials};

/// So many tables, one under another with different headings, are read from one sheet.
const MOST_TABLES: usize = 50;

/// The cells of a file, from which any table can be read.
pub struct Book {
    name: String,
    sheets: Sheets,
}

/// The result of reading one table, with its preview.
pub(super) struct Review<T> {
    pub result: Result<Imported<T>, Vec<Remark>>,
    pub preview: Preview,
}

impl Book {
    /// Opens delimited text in any encoding, or an XLSX, XLS or ODS workbook. The content tells which; `name` is for
    /// remarks. Of the choices, only the encoding and the separator matter here.
    ///
    /// # Errors
    /// A file that is too large, damaged, locked with a password, or of another kind.
    pub fn open(name: &str, bytes: &[u8], choices: &Choices) -> Result<Self, Vec<Remark>> {
        Self::new(name, source::open(bytes, choices))
    }

    /// As [`Book::open`], for Unicode text alone. It keeps the workbook code out of a program that needs none.
    #[doc(hidden)]
    pub fn open_text(name: &str, bytes: &[u8], choices: &Choices) -> Result<Self, Vec<Remark>> {
        Self::new(name, source::open_text(bytes, choices))
    }

    fn new(name: &str, sheets: Result<Sheets, Remark>) -> Result<Self, Vec<Remark>> {
        let is_empty = |sheets: &Sheets| sheets.grids.iter().all(|grid| grid.rows.is_empty() && grid.refusal.is_none());
        let sheets = sheets
            .and_then(|sheets| if is_empty(&sheets) { Err(Remark::new("the file is empty")) } else { Ok(sheets) });
        Ok(Self {
            name: name.to_owned(),
            sheets: sheets.map_err(|fault| vec![Remark { file: name.to_owned(), ..fault }])?,
        })
    }

    /// The pigs.
    ///
    /// # Errors
    /// Every fault, with its line and column.
    pub fn inventory(&self, choices: &Choices) -> Result<Imported<Inventory>, Vec<Remark>> {
        self.review(choices).result
    }

    /// The alloys.
    ///
    /// # Errors
    /// Every fault, with its line and column.
    pub fn alloys(&self, choices: &Choices) -> Result<Imported<Vec<Alloy>>, Vec<Remark>> {
        self.review(choices).result
    }

    /// As [`Book::inventory`], for one of several files: see [`join_stock`](super::join_stock).
    pub fn stock_part(&self, choices: &Choices) -> Result<Imported<Inventory>, Vec<Remark>> {
        Ok(self.review::<StockPart>(choices).result?.map(|part| part.0))
    }

    /// The materials.
    ///
    /// # Errors
    /// Every fault, with its line and column.
    pub fn materials(&self, choices: &Choices) -> Result<Imported<Materials>, Vec<Remark>> {
        self.review(choices).result
    }

    /// The bath.
    ///
    /// # Errors
    /// Every fault, with its line and column.
    pub fn bath(&self, choices: &Choices) -> Result<Imported<Bath>, Vec<Remark>> {
        self.review(choices).result
    }

    /// Whether some sheet plainly holds such a table.
    pub fn holds(&self, subject: Subject) -> bool {
        let fit =
            |grid, subject| Table::find(grid, 0, subject, &Choices::default()).ok().flatten().map(|table| table.fit);
        let grids = || self.sheets.grids.iter();
        let holds_materials = |grid| match fit(grid, Subject::Materials) {
            // `Material, Stock (kg), Si` could be pigs too, unless they are elsewhere.
            Some(Fit::Full)
                if fit(grid, Subject::Inventory) == Some(Fit::Bare) && !is_named(grid, Subject::Materials) =>
            {
                grids().any(|other| fit(other, Subject::Inventory) == Some(Fit::Full))
            }
            Some(Fit::Bare) => is_named(grid, Subject::Materials),
            found => found == Some(Fit::Full),
        };
        grids().any(|grid| match (subject, fit(grid, subject)) {
            (Subject::Materials, _) => !grid.hidden && holds_materials(grid),
            (Subject::Inventory, Some(Fit::Bare)) => !is_named(grid, Subject::Materials),
            (_, found) => found == Some(Fit::Full),
        })
    }

    fn place(&self, grid: &Grid) -> Remark {
        Remark { file: self.name.clone(), sheet: grid.name.clone(), ..Remark::default() }
    }

    fn sheet_names(&self) -> Vec<String> {
        self.sheets.grids.iter().filter_map(|grid| grid.name.clone()).collect()
    }

    pub(super) fn review<T: Model>(&self, choices: &Choices) -> Review<T> {
        let mut log = Log::default();
        self.sheets.notices.iter().for_each(|notice| log.notice(Remark { file: self.name.clone(), ..notice.clone() }));
        let (grid, mut table) = match self.choose(T::SUBJECT, choices, &mut log) {
            Ok(found) => found,
            Err(fault) => {
                let preview = Preview { sheets: self.sheet_names(), ..Preview::default() };
                return Review { result: Err(vec![fault]), preview };
            }
        };
        table.survey(choices, &mut log);
        for unknown in choices
            .columns
            .iter()
            .filter(|choice| !table.columns.iter().any(|column| column.answers_to(&choice.column)))
        {
            log.notice(
                table.place.saying(format!(
                    "no column is headed {}, so the choice for it was not used",
                    quoted(&unknown.column)
                )),
            );
        }
        let mut model = if log.has_faults() { None } else { T::read(&mut table, choices, &mut log) };
        if !table.grid.turned {
            model = self.read_lower_tables(grid, table.extent.end, model, choices, &mut log);
        }
        let (faults, notices) = log.finish();
        let preview = Preview::new(&table, self.sheet_names(), &faults);
        let result = model.filter(|_| faults.is_empty()).map(|model| Imported { notices, ..model }).ok_or(faults);
        Review { result, preview }
    }

    /// Adds the tables of the same subject that stand lower on the sheet, under other headings.
    fn read_lower_tables<T: Model>(
        &self,
        grid: &Grid,
        mut from: usize,
        mut model: Option<Imported<T>>,
        choices: &Choices,
        log: &mut Log,
    ) -> Option<Imported<T>> {
        // A column's number means nothing under other headings.
        let mut choices = Choices { turned: Some(false), ..choices.clone() };
        choices.columns.retain(|choice| !choice.column.starts_with('#'));
        for count in 1.. {
            let Some(line) = grid.rows.get(from).map(|row| row.line) else { break };
            let start = Remark { line: Some(line), ..self.place(grid) };
            choices.heading_row = Some(line);
            let Some(mut table) = Table::find(grid, from, T::SUBJECT, &choices).ok().flatten() else { break };
            if count == MOST_TABLES {
                log.fault(start.saying(format!(
                    "the sheet has more than the limit of {MOST_TABLES} tables with different headings"
                )));
                break;
            }
            table.place = self.place(grid);
            let is_ours = match T::SUBJECT {
                Subject::Materials => table.fit == Fit::Full,
                Subject::Inventory => table.fit.is_sure() && !has_fit(grid, from, Subject::Materials, &choices),
                _ => table.fit.is_sure(),
            };
            let mut unheard = Log::default();
            table.survey(&choices, if is_ours { log } else { &mut unheard });
            from = table.extent.end;
            if !is_ours {
                let ask = (table.fit != Fit::Foreign).then_some(Ask::HeadingRow);
                log.notice(start.saying("another kind of table starts here, and was skipped").asking(ask));
                continue;
            }
            log.notice(start.saying("a table with other headings starts here, and was added"));
            let Some((mut first, next)) = model.take().zip(T::read(&mut table, &choices, log)) else { continue };
            let placed = |remark: Remark| start.saying(remark.message).asking(remark.ask);
            match first.table.add(next.table) {
                Ok(both) => {
                    both.notices.into_iter().for_each(|notice| log.notice(placed(notice)));
                    first.origins.extend(next.origins);
                    model = Some(Imported { origins: first.origins, ..both.table.into() });
                }
                Err(faults) => faults.into_iter().for_each(|fault| log.fault(placed(fault))),
            }
        }
        model
    }

    /// The sheet that the user named, or else the likeliest.
    fn choose(&self, subject: Subject, choices: &Choices, log: &mut Log) -> Result<(&Grid, Table<'_>), Remark> {
        let file = Remark { file: self.name.clone(), ..Remark::default() };
        let grids = self.offered(choices).map_err(|message| file.saying(message).asking(Ask::Sheet))?;
        let mut found = Vec::new();
        for grid in &grids {
            let table = Table::find(grid, 0, subject, choices).map_err(|cause| self.place(grid).saying(cause))?;
            found.extend(table.map(|table| (*grid, Table { place: self.place(grid), ..table })));
        }
        let rank =
            |(grid, table): &(&Grid, Table)| (table.fit.is_sure(), !grid.hidden, table.fit, is_named(grid, subject));
        let best = (0..found.len()).rev().max_by_key(|&place| rank(&found[place]));
        let (grid, table) =
            found.remove(best.ok_or_else(|| file.saying("there is no table at that place").asking(Ask::HeadingRow))?);
        if let Some(refusal) = &grid.refusal {
            return Err(table.place.saying(refusal));
        }
        if table.fit == Fit::Foreign && choices.heading_row.is_none() && choices.columns.is_empty() {
            return Err(table.place.saying(foreign(grid, subject)));
        }
        let others: Vec<String> = found
            .iter()
            .filter(|(_, other)| other.fit == Fit::Full || (other.fit.is_sure() && subject != Subject::Materials))
            .filter(|(grid, _)| subject == Subject::Materials || !is_named(grid, Subject::Materials))
            .filter_map(|(grid, _)| grid.name.as_deref().map(quoted))
            .collect();
        let what = subject.rows();
        if let Some(name) = grid.name.as_deref().filter(|_| grids.len() > 1) {
            let read = format!("the {what} were read from sheet {}", quoted(name));
            log.notice(match others.len() {
                0 => file.saying(read),
                _ => {
                    file.saying(format!("{read}; those on {} were not", listed(others.into_iter()))).asking(Ask::Sheet)
                }
            });
        }
        Ok((grid, table))
    }

    fn offered(&self, choices: &Choices) -> Result<Vec<&Grid>, String> {
        let grids = &self.sheets.grids;
        let Some(wanted) = choices.sheet.as_deref().filter(|_| grids.iter().any(|grid| grid.name.is_some())) else {
            return Ok(grids.iter().collect());
        };
        let named = grids.iter().find(|grid| grid.name.as_deref().map(folded) == Some(folded(wanted)));
        let numbered = || grids.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        match named.or_else(numbered) {
            Some(grid) if grid.rows.is_empty() => Err(format!("sheet {} is empty", quoted(wanted))),
            Some(grid) => Ok(vec![grid]),
            None => Err(format!(
                "there is no sheet {}; the sheets are {}",
                quoted(wanted),
                listed(self.sheet_names().iter().map(|name| quoted(name)))
            )),
        }
    }
}

fn is_named(grid: &Grid, subject: Subject) -> bool {
    words(grid.name.as_deref().unwrap_or("")).first().is_some_and(|word| has(subject.sheet_names(), word))
}

fn has_fit(grid: &Grid, from: usize, subject: Subject, choices: &Choices) -> bool {
    Table::find(grid, from, subject, choices).ok().flatten().is_some_and(|table| table.fit == Fit::Full)
}

/// What to say of a sheet that holds another table than the one wanted.
fn foreign(grid: &Grid, wanted: Subject) -> String {
    let holds = |subject: &Subject| *subject != wanted && has_fit(grid, 0, *subject, &Choices::default());
    let found = [Subject::Alloys, Subject::Materials].into_iter().find(holds).unwrap_or(Subject::Inventory);
    let cause = match (found, wanted) {
        (Subject::Alloys, _) => "it has limits where the weights should be",
        (_, Subject::Alloys) => "it has no weight min and no weight max",
        (Subject::Materials, _) => "it has a step or a stock where the weights should be",
        _ => "it has an id and a weight for each",
    };
    format!("this is a table of {}, not of {}: {cause}", found.rows(), wanted.rows())
}
