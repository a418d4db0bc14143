//! The stock table's columns. Their widths are set ahead, so that they hold still while rows come and go.

use ingot_blend::workbench::{PigField, Workbench};

use crate::widgets::figure::{heading, places};

const PIGS_MEASURED: usize = 150;
const WIDEST: usize = 28;

#[derive(Clone, PartialEq, Eq)]
pub struct Column {
    pub field: PigField,
    pub heading: String,
    /// None for text.
    pub places: Option<usize>,
    /// In characters.
    pub width: usize,
}

pub fn measure(bench: &Workbench) -> Vec<Column> {
    let stock = bench.inventory();
    let sample = stock.pigs.iter().step_by(stock.pigs.len().div_ceil(PIGS_MEASURED).max(1));
    let column = |field: PigField| {
        let is_text = matches!(field, PigField::Id | PigField::Label(_));
        let (mut before, mut after) = (0, 0);
        for text in sample.clone().map(|pig| field.text(stock, pig)) {
            let own = if is_text { 0 } else { places(&text) };
            (before, after) = (before.max(text.chars().count() - own), after.max(own));
        }
        Column {
            field,
            heading: heading(field.name(stock), field.unit(stock).unwrap_or_default()),
            places: (!is_text).then_some(after),
            width: WIDEST.min(before + after),
        }
    };
    bench.pig_fields().into_iter().map(column).collect()
}
