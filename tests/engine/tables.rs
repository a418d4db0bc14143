//! Problems from tables written out in a test.

use std::sync::Arc;

use ingot_blend::{
    import::{Choices, read_alloys, read_inventory, read_materials},
    model::Problem,
};

/// An empty text stands for no table.
pub fn melt(inventory: &str, alloys: &str, materials: &str) -> Problem {
    let choices = &Choices::default();
    let stock =
        (!inventory.is_empty()).then(|| read_inventory("stock.csv", inventory.as_bytes(), choices).unwrap().table);
    let materials =
        (!materials.is_empty()).then(|| read_materials("materials.csv", materials.as_bytes(), choices).unwrap().table);
    let alloys = read_alloys("alloys.csv", alloys.as_bytes(), choices).unwrap().table;
    Problem::with_materials(Arc::new(stock.unwrap_or_default()), Arc::new(materials.unwrap_or_default()), alloys)
        .unwrap()
}
