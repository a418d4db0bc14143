//! The four tables that can be read, and what the reader needs to know of each.

use serde::{Deserialize, Serialize};

use super::{
    Choices, Imported, Remark, alloys, bath, holds, inventory,
    layout::{List, Table},
    materials,
    merge::{add_materials, add_stock},
    remark::{Log, quoted},
};
use crate::model::{Alloy, Bath, Inventory, MOST_ALLOYS, Materials};

/// One of the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Inventory,
    Alloys,
    Materials,
    Bath,
}

impl Subject {
    /// Those that make a problem.
    pub const OF_PROBLEM: [Self; 3] = [Self::Inventory, Self::Alloys, Self::Materials];

    /// As in "the stock has no unit".
    pub fn name(self) -> &'static str {
        match self {
            Self::Inventory => "stock",
            Self::Alloys => "alloys",
            Self::Materials => "materials",
            Self::Bath => "bath",
        }
    }

    /// As in "a table of pigs".
    pub(super) fn rows(self) -> &'static str {
        match self {
            Self::Inventory => "pigs",
            Self::Bath => "readings",
            _ => self.name(),
        }
    }

    /// The usual first words of its sheet's name, folded.
    pub(super) fn sheet_names(self) -> &'static str {
        match self {
            Self::Inventory => "stock inventory pigs lots bestand lager lagerbestand inventaire inventario existencias",
            Self::Alloys => "alloys alloy specs spec specifications grades limits legierungen alliages aleaciones",
            Self::Materials => {
                "materials material additions materialien zuschlage zusatze matieres materiaux materiales"
            }
            Self::Bath => "bath sample bad probe bain bano",
        }
    }
}

/// A table of the model that the reader can make, and join to another from lower on the sheet.
pub(super) trait Model: Sized {
    const SUBJECT: Subject;
    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>>;
    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>>;
}

/// Reads a table that may be a laboratory's list, with a row for each reading.
fn spread<T>(table: &mut Table, log: &mut Log, read: impl FnOnce(&mut Table, &mut Log) -> Option<T>) -> Option<T> {
    let Some(list) = List::find(table) else { return read(table, log) };
    table.check_widths(log);
    let mut spread = list.spread(table, log)?;
    let model = read(&mut spread, log);
    list.describe(table, &spread);
    model
}

fn read_stock(table: &mut Table, may_lack_weights: bool, choices: &Choices, log: &mut Log) -> Option<Inventory> {
    let stock = spread(table, log, |table, log| inventory::read(table, may_lack_weights, choices, log))?;
    holds::notices(&stock, &table.place).into_iter().for_each(|notice| log.notice(notice));
    Some(stock)
}

impl Model for Inventory {
    const SUBJECT: Subject = Subject::Inventory;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        read_stock(table, false, choices, log).map(Imported::from)
    }

    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        add_stock(&self, &more)
    }
}

/// One of several files that make a stock. If it is the laboratory's, its pigs weigh nothing yet.
#[derive(Default)]
pub(super) struct StockPart(pub Inventory);

impl Model for StockPart {
    const SUBJECT: Subject = Subject::Inventory;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        read_stock(table, true, choices, log).map(|stock| Self(stock).into())
    }

    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        Ok(add_stock(&self.0, &more.0)?.map(Self))
    }
}

impl Model for Vec<Alloy> {
    const SUBJECT: Subject = Subject::Alloys;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        alloys::read(table, choices, log)
    }

    fn add(mut self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        if let Some(twice) = more.iter().find(|alloy| self.iter().any(|known| known.name == alloy.name)) {
            return Err(vec![Remark::new(format!("two alloys are named {}", quoted(&twice.name)))]);
        }
        self.extend(more);
        if self.len() > MOST_ALLOYS {
            return Err(vec![Remark::new(format!("there are more than the limit of {MOST_ALLOYS} alloys"))]);
        }
        Ok(self.into())
    }
}

impl Model for Materials {
    const SUBJECT: Subject = Subject::Materials;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        let mut materials = spread(table, log, |table, log| materials::read(table, choices, log))?;
        holds::withhold(&mut materials, &table.place).into_iter().for_each(|notice| log.notice(notice));
        Some(materials.into())
    }

    fn add(self, more: Self) -> Result<Imported<Self>, Vec<Remark>> {
        add_materials(self, more).map(Imported::from).map_err(|cause| vec![Remark::new(cause)])
    }
}

impl Model for Bath {
    const SUBJECT: Subject = Subject::Bath;

    fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Self>> {
        spread(table, log, |table, log| bath::read(table, choices, log)).map(Imported::from)
    }

    fn add(self, _: Self) -> Result<Imported<Self>, Vec<Remark>> {
        Err(vec![Remark::new("a second table of readings starts here; give those of one sample")])
    }
}
