//! The materials as they are saved, and the way there and back.

use serde::{Deserialize, Serialize};

use super::{
    format::{Constituent, Reading},
    read::{self, Damage},
    write,
};
use crate::model::{self, Decimal};

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Materials {
    weight_unit: Option<String>,
    price_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<String>,
    constituents: Vec<Constituent>,
    labels: Vec<String>,
    list: Vec<Material>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Material {
    name: String,
    price: Option<Decimal>,
    stock: Option<Decimal>,
    step: Option<Decimal>,
    metal_yield: Option<Decimal>,
    readings: Vec<Reading>,
    recoveries: Vec<Option<Decimal>>,
    labels: Vec<String>,
}

impl From<&model::Materials> for Materials {
    fn from(materials: &model::Materials) -> Self {
        let material = |material: &model::Material| {
            let model::Material { name, price, stock, step, metal_yield, readings, recoveries, labels } =
                material.clone();
            let readings = readings.into_iter().map(Reading).collect();
            Material { name, price, stock, step, metal_yield, readings, recoveries, labels }
        };
        Self {
            weight_unit: write::weight_unit(materials.weight_unit),
            price_unit: write::weight_unit(materials.price_unit),
            currency: materials.currency.clone(),
            constituents: write::constituents(&materials.constituents),
            labels: materials.labels.clone(),
            list: materials.list.iter().map(material).collect(),
        }
    }
}

impl Materials {
    pub fn read(self) -> Result<model::Materials, Damage> {
        read::once_each("material", self.list.iter().map(|material| material.name.clone()))?;
        let widths = [self.constituents.len(), self.constituents.len(), self.labels.len()];
        let material = |Material { name, price, stock, step, metal_yield, readings, recoveries, labels }| {
            if [readings.len(), recoveries.len(), labels.len()] != widths {
                return Err(format!("material {name} does not have one cell for each column"));
            }
            let readings = readings.into_iter().map(|reading| reading.0).collect();
            Ok(model::Material { name, price, stock, step, metal_yield, readings, recoveries, labels })
        };
        Ok(model::Materials {
            weight_unit: read::weight_unit(self.weight_unit)?,
            price_unit: read::weight_unit(self.price_unit)?,
            currency: self.currency,
            constituents: read::constituents(self.constituents)?,
            labels: self.labels,
            list: read::each(self.list, material)?,
        })
    }
}
