//! What every target asks of the reader: no panic, a cause for each refusal, and tables that export and read back.

use ingot_blend::{
    export::{alloys_csv, materials_csv, stock_csv},
    import::{Book, Choices, Imported, Remark, Tables, digest, join_all, read_alloys, read_inventory, read_materials},
};

type Read<T> = Result<Imported<T>, Vec<Remark>>;

pub fn accepted<T>(read: Read<T>) -> Option<Imported<T>> {
    read.inspect_err(|faults| assert!(!faults.is_empty())).ok()
}

/// Compares the exports, since a table's columns may come back in another order.
fn reads_back<T>(table: &T, export: fn(&T) -> String, read: fn(&str, &[u8], &Choices) -> Read<T>) {
    let exported = export(table);
    // Without the rest of its file, a label of control characters makes a short export look like binary data.
    if exported.contains(|letter: char| letter.is_control() && !letter.is_whitespace()) {
        return;
    }
    let again = read("export", exported.as_bytes(), &Choices::default());
    let again = again.unwrap_or_else(|faults| panic!("{exported}{faults:?}"));
    // Only the rows that stood around one told that it was no note or total.
    let skipped = again.notices.iter().any(|notice| notice.message.starts_with("skipped a"));
    assert!(skipped || export(&again.table) == exported, "{exported}{}", export(&again.table));
}

/// The stock and the alloys.
pub fn check(file: &[u8]) {
    let choices = Choices::default();
    let Ok(book) = Book::open("file", file, &choices) else { return };
    let (stock, alloys) = (accepted(book.inventory(&choices)), accepted(book.alloys(&choices)));
    if let Some(stock) = &stock {
        assert!(stock.table.pigs.iter().all(|pig| pig.weight.is_positive() && !pig.id.is_empty()));
        digest::of_stock(&stock.table, &str::to_owned);
        reads_back(&stock.table, stock_csv, read_inventory);
    }
    if let Some((stock, alloys)) = stock.zip(alloys) {
        alloys_csv(&alloys.table);
        accepted(join_all(stock, None, alloys));
    }
}

/// The materials, beside any alloys of the same file.
pub fn check_materials(file: &[u8]) {
    let choices = Choices::default();
    let Some(materials) = accepted(read_materials("file", file, &choices)) else { return };
    reads_back(&materials.table, materials_csv, read_materials);
    if let Some(alloys) = accepted(read_alloys("file", file, &choices)) {
        let inventory = Default::default();
        Tables { inventory, materials: materials.table.clone().into(), alloys: alloys.table.clone() }.doubts();
        accepted(join_all(ingot_blend::model::Inventory::default().into(), Some(materials), alloys));
    }
}
