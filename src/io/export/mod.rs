//! Writes the stock, the alloys, the plan and the rest as CSV or as a workbook.

mod sheet;
mod tables;

use crate::model::{Alloy, Inventory};

/// The stock in the user's units. It reads back unchanged.
pub fn stock_csv(stock: &Inventory) -> String {
    tables::stock(stock, stock.indices(), tables::Units::Own).csv()
}

/// The stock in kg and %, under bare headings.
pub fn clean_csv(stock: &Inventory) -> String {
    tables::stock(stock, stock.indices(), tables::Units::Model).csv()
}

pub fn alloys_csv(alloys: &[Alloy]) -> String {
    tables::alloys(alloys).csv()
}
