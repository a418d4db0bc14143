//! One file of the work, as the Export menu asks for it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    history, plan,
    sheet::Sheet,
    summary,
    tables::{self, Units},
    work, xlsx,
};
use crate::{bedsheet::Figures, insight::Explanation, locale::Locale, model::AlloyIndex, workbench::Workbench};

/// Beyond this, bedsheets are exported one at a time, for want of memory.
const MOST_BEDSHEET_CELLS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    Plan,
    Idle,
    Stock,
    Materials,
    Alloys,
    Bedsheet(AlloyIndex),
    History,
    /// Each of the others that there is, a sheet to each.
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Xlsx,
}

impl Content {
    /// Whether the work has anything for it. A broken ingot is nothing.
    pub fn is_in(self, bench: &Workbench) -> bool {
        let has_pigs = !bench.inventory().pigs.is_empty();
        match self {
            Self::Plan => bench.problem().is_ok() && bench.charges().next().is_some(),
            Self::Idle => bench.has_plan() && has_pigs,
            Self::Stock => has_pigs,
            Self::Materials => !bench.materials().is_empty(),
            Self::Alloys => !bench.alloys().is_empty(),
            Self::Bedsheet(alloy) => bench.has_stock() && bench.problem().is_ok() && alloy.get() < bench.alloys().len(),
            Self::History => !bench.history().is_empty(),
            Self::Everything => !bench.is_empty(),
        }
    }

    /// Whether a workbook of everything has room for the bedsheets.
    pub fn holds_bedsheets(bench: &Workbench) -> bool {
        let rows: usize = bench.alloys().iter().map(|alloy| alloy.figures().count()).sum();
        rows.saturating_mul(bench.inventory().pigs.len()) <= MOST_BEDSHEET_CELLS
    }

    fn sheets(self, format: Format, bench: &Workbench, reasons: &Explanation) -> Vec<Sheet> {
        let stock = bench.inventory();
        match (self, bench.problem()) {
            _ if !self.is_in(bench) => Vec::new(),
            (Self::Plan, Ok(problem)) if format == Format::Csv => vec![plan::whole(bench, problem)],
            (Self::Plan, Ok(problem)) => {
                let summary = bench.summary().map(|figures| summary::summary(bench, &figures));
                let parts = [plan::ingots, plan::pigs, plan::additions].map(|part| part(bench, problem));
                summary.into_iter().chain(parts).filter(|sheet| !sheet.rows.is_empty()).collect()
            }
            (Self::Bedsheet(alloy), Ok(problem)) => {
                vec![work::bedsheet(bench, problem, &Arc::new(Figures::new(problem.inventory())), alloy)]
            }
            (Self::Plan | Self::Bedsheet(_), Err(_)) => Vec::new(),
            (Self::Idle, _) => vec![work::idle(bench, reasons)],
            (Self::Stock, _) => vec![tables::stock(stock, stock.indices(), Units::Own)],
            (Self::Materials, _) => vec![tables::materials(bench.materials())],
            (Self::Alloys, _) => vec![tables::alloys(bench.alloys())],
            (Self::History, _) => vec![history::history(bench.history())],
            (Self::Everything, _) => {
                let alloys = if Self::holds_bedsheets(bench) { bench.alloys().len() } else { 0 };
                let bedsheets = (0..alloys).map(|place| Self::Bedsheet(AlloyIndex::new(place)));
                let all = [Self::Plan, Self::Idle, Self::Stock, Self::Materials, Self::Alloys]
                    .into_iter()
                    .chain(bedsheets)
                    .chain([Self::History]);
                all.flat_map(|content| content.sheets(format, bench, reasons)).collect()
            }
        }
    }
}

/// CSV holds one table, and starts with the byte-order mark without which Excel garbles it. `reasons` are for the idle
/// pigs of the sound plan.
pub fn file(
    bench: &Workbench,
    content: Content,
    format: Format,
    reasons: &Explanation,
    locale: Locale,
) -> Result<Vec<u8>, String> {
    let sheets = content.sheets(format, bench, reasons);
    match (sheets.first(), format) {
        (None, _) => Err("There is nothing to export yet.".into()),
        (Some(sheet), Format::Csv) => Ok(format!("\u{FEFF}{}", sheet.csv_in(locale)).into_bytes()),
        (Some(_), Format::Xlsx) => {
            xlsx::workbook(&sheets).map_err(|error| format!("The workbook could not be written: {error}."))
        }
    }
}
