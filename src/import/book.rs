//! An opened file, and the tables in it.

use super::{
    Ask, Choices, Imported, Preview, Remark, Subject, add_stock, alloys, inventory,
    layout::{Fit, Table},
    remark::{Log, listed, quoted},
    source::{self, Grid, Sheets},
    words::{folded, has, words},
};
use crate::model::{Alloy, Inventory, MOST_ALLOYS};

/// So many tables, one under another with different headings, are read from one sheet.
const MOST_TABLES: usize = 50;

const STOCK_SHEETS: &str = "stock inventory pigs bestand lager lagerbestand inventaire inventario existencias";
const ALLOY_SHEETS: &str = "alloys alloy specs spec specifications grades limits legierungen alliages aleaciones";

/// The cells of a file, from which either table can be read.
pub struct Book {
    name: String,
    sheets: Sheets,
}

/// The result of reading one table, with its preview.
pub struct Review<T> {
    pub result: Result<Imported<T>, Vec<Remark>>,
    pub preview: Preview,
}

/// A table of the model that the reader can make, and join to another from lower on the sheet.
trait Model: Sized {
    const SUBJECT: Subject;
    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>>;
    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>>;
}

impl Model for Inventory {
    const SUBJECT: Subject = Subject::Inventory;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        inventory::read(table, choices, log).map(Imported::from)
    }

    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        add_stock(&self, &more)
    }
}

impl Model for Vec<Alloy> {
    const SUBJECT: Subject = Subject::Alloys;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        alloys::read(table, choices, log)
    }

    fn add(mut self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        if let Some(twice) = more.iter().find(|alloy| self.iter().any(|own| own.name == alloy.name)) {
            return Err(vec![Remark::new(format!("two alloys are named {}", quoted(&twice.name)))]);
        }
        self.extend(more);
        if self.len() > MOST_ALLOYS {
            return Err(vec![Remark::new(format!("there are more than the limit of {MOST_ALLOYS} alloys"))]);
        }
        Ok(self.into())
    }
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
        self.read(choices).result
    }

    /// The alloys.
    ///
    /// # Errors
    /// Every fault, with its line and column.
    pub fn alloys(&self, choices: &Choices) -> Result<Imported<Vec<Alloy>>, Vec<Remark>> {
        self.read(choices).result
    }

    #[doc(hidden)]
    pub fn review_inventory(&self, choices: &Choices) -> Review<Inventory> {
        self.read(choices)
    }

    #[doc(hidden)]
    pub fn review_alloys(&self, choices: &Choices) -> Review<Vec<Alloy>> {
        self.read(choices)
    }

    /// Whether some sheet plainly holds such a table.
    #[doc(hidden)]
    pub fn holds(&self, subject: Subject) -> bool {
        let fits = |grid| Table::find(grid, 0, subject, &Choices::default()).ok().flatten().map(|table| table.fit);
        let least = if subject == Subject::Alloys { Fit::Full } else { Fit::Bare };
        self.sheets.grids.iter().any(|grid| fits(grid) >= Some(least))
    }

    fn place(&self, grid: &Grid) -> Remark {
        Remark { file: self.name.clone(), sheet: grid.name.clone(), ..Remark::default() }
    }

    fn sheet_names(&self) -> Vec<String> {
        self.sheets.grids.iter().filter_map(|grid| grid.name.clone()).collect()
    }

    fn read<T: Model>(&self, choices: &Choices) -> Review<T> {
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
            let is_ours = table.fit.is_sure();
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
        let names = if subject == Subject::Inventory { STOCK_SHEETS } else { ALLOY_SHEETS };
        let is_named =
            |grid: &Grid| words(grid.name.as_deref().unwrap_or("")).first().is_some_and(|word| has(names, word));
        let rank = |(grid, table): &(&Grid, Table)| (table.fit.is_sure(), !grid.hidden, table.fit, is_named(grid));
        let best = (0..found.len()).rev().max_by_key(|&place| rank(&found[place]));
        let (grid, table) =
            found.remove(best.ok_or_else(|| file.saying("there is no table at that place").asking(Ask::HeadingRow))?);
        if let Some(refusal) = &grid.refusal {
            return Err(table.place.saying(refusal));
        }
        if table.fit == Fit::Foreign && choices.heading_row.is_none() && choices.columns.is_empty() {
            return Err(table.place.saying(match subject {
                Subject::Inventory => {
                    "this is a table of alloys, not of pigs: it has limits where the weights should be"
                }
                Subject::Alloys => "this is a table of pigs, not of alloys: it has no weight min and no weight max",
            }));
        }
        let others: Vec<String> = found
            .iter()
            .filter(|(_, other)| other.fit.is_sure())
            .filter_map(|(grid, _)| grid.name.as_deref().map(quoted))
            .collect();
        let what = if subject == Subject::Inventory { "pigs" } else { "alloys" };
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
