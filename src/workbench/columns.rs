//! Columns that the user adds to the stock or the materials.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    EditError, Workbench,
    typed::{self, refusal},
};
use crate::model::{Constituent, Inventory, MOST_CONSTITUENTS, Materials, Pig, ProblemError, Reading, ShareUnit};

/// Headings that the tables give a meaning of their own, so that an exported column would not read back as it was.
const RESERVED: [&str; 10] =
    ["id", "pig", "material", "weight", "cost", "price", "stock", "step", "pieces", "metal yield"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NewColumn {
    Constituent { name: String, unit: Option<ShareUnit> },
    Label(String),
}

impl NewColumn {
    pub fn name(&self) -> &str {
        let (Self::Constituent { name, .. } | Self::Label(name)) = self;
        name.trim()
    }

    fn check(&self, constituents: &[Constituent], labels: &[String]) -> Result<(), EditError> {
        let name = self.name();
        let mut headings = constituents.iter().map(|known| &known.name).chain(labels).map(String::as_str);
        match self {
            _ if name.is_empty() => Err(refusal("A column needs a heading.")),
            _ if headings.any(|known| known.eq_ignore_ascii_case(name)) => {
                Err(refusal(format!("There is already a column named {name}.")))
            }
            _ if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name)) => {
                Err(refusal(format!("“{name}” has a meaning of its own here. Choose another heading.")))
            }
            Self::Constituent { .. } if constituents.len() >= MOST_CONSTITUENTS => {
                Err(EditError::Problem(ProblemError::TooMany { what: "constituents", limit: MOST_CONSTITUENTS }))
            }
            _ => Ok(()),
        }
    }

    /// With every cell empty.
    pub(super) fn add_to(&self, materials: &mut Materials) -> Result<(), EditError> {
        self.check(&materials.constituents, &materials.labels)?;
        let name = self.name().to_owned();
        match *self {
            Self::Constituent { unit, .. } => materials.constituents.push(Constituent { name, unit }),
            Self::Label(_) => materials.labels.push(name),
        }
        for material in &mut materials.list {
            material.readings.resize(materials.constituents.len(), Reading::Missing);
            material.recoveries.resize(materials.constituents.len(), None);
            material.labels.resize(materials.labels.len(), String::new());
        }
        Ok(())
    }
}

impl Workbench {
    /// Every pig gets the text `fill`.
    pub(super) fn add_pig_column(&mut self, column: &NewColumn, fill: &str) -> Result<(), EditError> {
        let stock = Arc::make_mut(&mut self.work.inventory);
        column.check(&stock.constituents, &stock.labels)?;
        let (name, pigs) = (column.name().to_owned(), stock.pigs.iter_mut().map(Arc::make_mut));
        match *column {
            NewColumn::Constituent { unit, .. } => {
                let reading = typed::reading(fill, unit)?;
                pigs.for_each(|pig| pig.readings.push(reading.clone()));
                stock.constituents.push(Constituent { name, unit });
            }
            NewColumn::Label(_) => {
                pigs.for_each(|pig| pig.labels.push(fill.trim().to_owned()));
                stock.labels.push(name);
            }
        }
        self.work.added_columns.insert(column.name().to_owned(), fill.trim().to_owned());
        self.data_changed();
        self.recheck(|_| true);
        Ok(())
    }

    /// Tomorrow's list lacks the columns that were added here, and the alloys may limit them. What was said of one
    /// stock is not assumed of a list that has none of its pigs.
    pub(super) fn carry_added_columns(&mut self, list: Arc<Inventory>) -> Arc<Inventory> {
        if self.work.added_columns.is_empty() {
            return list;
        }
        let known = pigs_by_id(&self.work.inventory);
        let is_same_stock = list.pigs.iter().any(|pig| known.contains_key(pig.id.as_str()));
        self.work.added_columns.retain(|name, _| is_same_stock && !has_column(&list, name));
        self.with_added_columns(list)
    }

    /// A pig that is in stock keeps its cells.
    pub(super) fn with_added_columns(&self, mut list: Arc<Inventory>) -> Arc<Inventory> {
        let (stock, added) = (self.inventory(), &self.work.added_columns);
        let known = if added.is_empty() { BTreeMap::new() } else { pigs_by_id(stock) };
        for (column, constituent) in stock.constituents.iter().enumerate() {
            let Some(fill) = added.get(&constituent.name).filter(|_| !has_column(&list, &constituent.name)) else {
                continue;
            };
            let (list, fill) =
                (Arc::make_mut(&mut list), typed::reading(fill, constituent.unit).unwrap_or(Reading::Missing));
            list.constituents.push(constituent.clone());
            for pig in list.pigs.iter_mut().map(Arc::make_mut) {
                pig.readings.push(known.get(pig.id.as_str()).map_or(&fill, |old| &old.readings[column]).clone());
            }
        }
        for (column, name) in stock.labels.iter().enumerate() {
            let Some(fill) = added.get(name).filter(|_| !has_column(&list, name)) else { continue };
            let list = Arc::make_mut(&mut list);
            list.labels.push(name.clone());
            for pig in list.pigs.iter_mut().map(Arc::make_mut) {
                pig.labels.push(known.get(pig.id.as_str()).map_or(fill, |old| &old.labels[column]).clone());
            }
        }
        list
    }

    pub(super) fn add_material_column(&mut self, column: &NewColumn) -> Result<(), EditError> {
        self.change_materials(|materials| column.add_to(materials))
    }
}

fn pigs_by_id(stock: &Inventory) -> BTreeMap<&str, &Pig> {
    stock.pigs.iter().map(|pig| (pig.id.as_str(), &**pig)).collect()
}

fn has_column(stock: &Inventory, name: &str) -> bool {
    stock.column(name).is_some() || stock.labels.iter().any(|label| label.eq_ignore_ascii_case(name))
}
