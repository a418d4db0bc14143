//! The stock table's columns. Their widths are set ahead, so that they hold still while rows come and go.

use ingot_blend::{
    model::Inventory,
    workbench::{PigField, Workbench},
};

use crate::widgets::figure::{heading, places};

pub const PIGS_MEASURED: usize = 150;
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

pub fn measure(bench: &Workbench, asked_for: &[PigField]) -> Vec<Column> {
    let (stock, mut fields) = (bench.inventory(), bench.pig_fields());
    let unused: Vec<PigField> = asked_for.iter().copied().filter(|field| !fields.contains(field)).collect();
    fields.extend(unused);
    fields.sort_by_key(|field| match field {
        PigField::Reading(_) => 1 + PigField::OPTIONAL.len(),
        _ => PigField::OPTIONAL.iter().position(|optional| optional == field).map_or(0, |place| 1 + place),
    });
    let has_lots = fields.contains(&PigField::Pieces);
    let sample = stock.pigs.iter().step_by(stock.pigs.len().div_ceil(PIGS_MEASURED).max(1));
    let column = |field: PigField| {
        let is_text = matches!(field, PigField::Id | PigField::Label(_));
        let (mut before, mut after) = (0, 0);
        for text in sample.clone().map(|pig| field.text(stock, pig)) {
            let fraction = if is_text { 0 } else { places(&text) };
            (before, after) = (before.max(text.chars().count() - fraction), after.max(fraction));
        }
        Column {
            field,
            heading: title(stock, field, has_lots),
            places: (!is_text).then_some(after),
            // With room for the marks between thousands.
            width: WIDEST.min(before + if is_text { 0 } else { before / 4 } + after),
        }
    };
    fields.into_iter().map(column).collect()
}

/// With lots, the weight and the cost are those of one piece.
pub fn title(stock: &Inventory, field: PigField, has_lots: bool) -> String {
    let each = if has_lots && matches!(field, PigField::Weight | PigField::Cost) { " each" } else { "" };
    heading(&format!("{}{each}", field.name(stock)), field.unit(stock).unwrap_or_default())
}
