//! Writes the stock, the alloys, the plan and the rest as CSV or as a workbook.

mod file;
mod history;
mod json;
mod plan;
mod sheet;
mod summary;
mod tables;
mod work;
mod xlsx;

pub use file::{Content, Format, file};
pub use json::{IngotJson, plan_json, to_json, trim_json};

use crate::model::{Alloy, Inventory, Materials};

/// The headings of a blank inventory.
pub const INVENTORY_TEMPLATE: &str = "id,weight (kg),source,Si (%),Fe (%),Cu (%),Mn (%),Mg (%),cost\r\n";
/// The headings of a blank table of alloys, to suit it.
pub const ALLOYS_TEMPLATE: &str = "alloy,value,weight min (kg),weight max (kg),Si min (%),Si max (%),Fe max (%),\
    Cu max (%),Mn max (%),Mg min (%),Mg max (%),ingots min,ingots max,pigs min,pigs max\r\n";
/// The headings of a blank table of materials, to suit them.
pub const MATERIALS_TEMPLATE: &str = "material,price (per kg),stock (kg),step (kg),metal yield (%),source,Si (%),Fe (%),\
    Cu (%),Mn (%),Mg (%),Mg recovery (%)\r\n";

/// The stock in the user's units. It reads back unchanged.
pub fn stock_csv(stock: &Inventory) -> String {
    tables::stock(stock, stock.indices(), tables::Units::Own).csv()
}

/// The stock in kg and %, under bare headings.
pub fn clean_csv(stock: &Inventory) -> String {
    tables::stock(stock, stock.indices(), tables::Units::Model).csv()
}

pub fn materials_csv(materials: &Materials) -> String {
    tables::materials(materials).csv()
}

pub fn alloys_csv(alloys: &[Alloy]) -> String {
    tables::alloys(alloys).csv()
}
