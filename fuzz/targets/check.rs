//! What every target asks of the reader: no panic, a cause for each refusal, and a stock that exports and reads back.

use ingot_blend::{
    export::stock_csv,
    import::{Book, Choices, join, read_inventory},
};

pub fn check(file: &[u8]) {
    let choices = Choices::default();
    let Ok(book) = Book::open("file", file, &choices) else { return };
    let (stock, alloys) = (book.inventory(&choices), book.alloys(&choices));
    assert!([stock.as_ref().err(), alloys.as_ref().err()].into_iter().flatten().all(|faults| !faults.is_empty()));
    let Ok(stock) = stock else { return };
    assert!(stock.table.pigs.iter().all(|pig| pig.weight.is_positive() && !pig.id.is_empty()));
    let exported = stock_csv(&stock.table);
    let again =
        read_inventory("export", exported.as_bytes(), &choices).unwrap_or_else(|faults| panic!("{exported}{faults:?}"));
    // Only the pigs that stood around a row told that it was no note or total.
    let skipped = again.notices.iter().any(|notice| notice.message.starts_with("skipped a"));
    assert!(skipped || again.table.pigs == stock.table.pigs, "{exported}{}", stock_csv(&again.table));
    if let Ok(alloys) = alloys {
        drop(join(stock, alloys));
    }
}
