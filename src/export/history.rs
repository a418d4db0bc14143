//! The melts, as a table.

use std::sync::Arc;

use super::{
    sheet::{Cell, Sheet},
    tables::{figure, fitting, heading},
};
use crate::{
    import::Unit,
    workbench::{Basis, Melt},
};

/// The headings that a label must not take.
const FIXED: [&str; 8] = ["date", "ingot", "heat", "alloy", "pig", "pieces", "material", "weight"];

/// One melted pig, lot or addition a row, with its ingot's weight and chemistry.
pub fn history(melts: &[Arc<Melt>]) -> Sheet {
    let weights = melts.iter().flat_map(|melt| {
        let additions = melt.all_additions().map(|addition| addition.weight);
        melt.all_pigs().map(|pig| pig.weight).chain(additions).chain([melt.final_weight().1])
    });
    let unit = fitting(melts.iter().rev().find_map(|melt| melt.weight_unit).map(Unit::Weight), weights);
    let weight = heading("weight", unit);
    let label = |name: &String| if FIXED.contains(&name.as_str()) { format!("{name} (label)") } else { name.clone() };
    let mut labels: Vec<String> = melts.iter().flat_map(|melt| &melt.labels).map(label).collect();
    labels.sort();
    labels.dedup();
    // Excel keeps the plain name "History" for itself.
    let mut sheet = Sheet::new("Melt history", &FIXED[..FIXED.len() - 1]);
    sheet.headings.extend([weight.clone()].into_iter().chain(labels));
    for melt in melts {
        let pigs = melt.all_pigs().map(|pig| {
            let labels = melt.labels.iter().map(label).zip(pig.labels.iter().map(Cell::text));
            let cells = [
                ("pig", Cell::text(&pig.id)),
                ("pieces", Cell::optional(pig.pieces)),
                (&weight, figure(pig.weight, unit)),
            ];
            cells.map(|(heading, cell)| (heading.to_owned(), cell)).into_iter().chain(labels).collect()
        });
        let additions = melt.all_additions().map(|addition| {
            vec![
                ("material".to_owned(), Cell::text(&addition.material)),
                (weight.clone(), figure(addition.weight, unit)),
            ]
        });
        let mut rows: Vec<Vec<(String, Cell)>> = pigs.chain(additions).collect();
        // A bath that needed nothing is still a melt.
        rows.resize(rows.len().max(1), Vec::new());
        let figures = figures(melt, unit);
        for cells in rows {
            let heat = Cell::text(melt.pour.heat.clone().unwrap_or_default());
            sheet.rows.push(vec![Cell::Date(melt.date), Cell::figure(melt.number), heat, Cell::text(&melt.alloy)]);
            cells.iter().chain(&figures).for_each(|(heading, cell)| sheet.set(heading, cell.clone()));
        }
    }
    sheet.without_empty_columns()
}

/// What was measured has columns of its own. A range is two numbers, so that a spreadsheet can work with it.
fn figures(melt: &Melt, weight_unit: Option<Unit>) -> Vec<(String, Cell)> {
    let prefix = |basis| if basis == Basis::Measured { "measured" } else { "ingot’s" };
    let ((weighed, weight), (analysed, chemistry)) = (melt.final_weight(), melt.final_chemistry());
    let mut cells = vec![(heading(&format!("{} weight", prefix(weighed)), weight_unit), figure(weight, weight_unit))];
    for analysis in chemistry {
        let (name, unit) = (format!("{} {}", prefix(analysed), analysis.name), analysis.unit.map(Unit::Share));
        if let Some([low, high]) = analysis.share.ends() {
            cells.push((heading(&name, unit), figure(high, unit)));
            cells.extend((low != high).then(|| (heading(&format!("{name}, low end"), unit), figure(low, unit))));
        }
    }
    cells
}
