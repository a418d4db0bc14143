//! Columns that the user adds to the stock or the materials.

use std::sync::Arc;

use super::{
    EditError, Workbench,
    typed::{self, refusal},
};
use crate::model::{Constituent, MOST_CONSTITUENTS, Materials, ProblemError, Reading, ShareUnit};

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
        self.data_changed();
        self.recheck(|_| true);
        Ok(())
    }

    pub(super) fn add_material_column(&mut self, column: &NewColumn) -> Result<(), EditError> {
        self.change_materials(|materials| column.add_to(materials))
    }
}
