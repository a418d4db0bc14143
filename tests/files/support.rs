//! Reads a file, and gives what was understood as short text.

use ingot_blend::{
    export::{alloys_csv, clean_csv, materials_csv},
    import::{Choices, Imported, Remark, read_alloys, read_bath, read_inventory, read_materials},
    model::{Alloy, Inventory},
};

pub fn stock(file: impl AsRef<[u8]>) -> Imported<Inventory> {
    read_inventory("file", file.as_ref(), &Choices::default()).unwrap_or_else(|faults| panic!("{}", lines(&faults)))
}

pub fn alloys(file: &str) -> Imported<Vec<Alloy>> {
    read_alloys("file", file.as_bytes(), &Choices::default()).unwrap_or_else(|faults| panic!("{}", lines(&faults)))
}

pub fn lines(remarks: &[Remark]) -> String {
    remarks.iter().map(|remark| format!("{remark}\n")).collect()
}

/// The clean table on one line, without labels; or the faults.
pub fn pigs_with(file: impl AsRef<[u8]>, choices: &Choices) -> String {
    match read_inventory("file", file.as_ref(), choices) {
        Ok(Imported { mut table, .. }) => {
            table.labels.clear();
            table.pigs.iter_mut().for_each(|pig| std::sync::Arc::make_mut(pig).labels.clear());
            one_line(&clean_csv(&table))
        }
        Err(faults) => format!("refused: {}", lines(&faults)),
    }
}

pub fn pigs(file: impl AsRef<[u8]>) -> String {
    pigs_with(file, &Choices::default())
}

/// As `pigs`, for a table of alloys.
pub fn limits(file: impl AsRef<[u8]>) -> String {
    match read_alloys("file", file.as_ref(), &Choices::default()) {
        Ok(read) => one_line(&alloys_csv(&read.table)),
        Err(faults) => format!("refused: {}", lines(&faults)),
    }
}

/// As `pigs`, for a table of materials, with its labels.
pub fn materials(file: impl AsRef<[u8]>) -> String {
    match read_materials("file", file.as_ref(), &Choices::default()) {
        Ok(read) => one_line(&materials_csv(&read.table)),
        Err(faults) => format!("refused: {}", lines(&faults)),
    }
}

/// As in `2000 | Si 7 | Fe 0.1`, in kg and %; or the faults.
pub fn bath(file: impl AsRef<[u8]>) -> String {
    let bath = match read_bath("file", file.as_ref(), &Choices::default()) {
        Ok(read) => read.table,
        Err(faults) => return format!("refused: {}", lines(&faults)),
    };
    let readings = bath.constituents.iter().zip(&bath.readings).map(|(constituent, reading)| match reading.ends() {
        Some([low, high]) if low == high => format!(" | {} {low}", constituent.name),
        Some([low, high]) => format!(" | {} {low}-{high}", constituent.name),
        None => format!(" | {}", constituent.name),
    });
    format!("{}{}", bath.weight, readings.collect::<String>())
}

pub fn one_line(csv: &str) -> String {
    csv.lines().collect::<Vec<_>>().join(" | ")
}

/// Each file must read as the text beside it. Reports all that do not.
#[track_caller]
pub fn assert_reads<'a>(read: fn(&'a str) -> String, cases: &[(&'a str, &str)]) {
    assert_all(read, cases, |found, wanted| found == wanted);
}

/// Each file must read as this one text.
#[track_caller]
pub fn assert_all_read<'a>(read: fn(&'a str) -> String, wanted: &str, files: &[&'a str]) {
    assert_reads(read, &files.iter().map(|file| (*file, wanted)).collect::<Vec<_>>());
}

/// Each file must be refused, with every part of the text beside it; `…` parts them.
#[track_caller]
pub fn assert_refuses<'a>(read: fn(&'a str) -> String, cases: &[(&'a str, &str)]) {
    assert_all(read, cases, |found, wanted| {
        found.starts_with("refused") && wanted.split('…').all(|part| found.contains(part))
    });
}

#[track_caller]
fn assert_all<'a>(read: fn(&'a str) -> String, cases: &[(&'a str, &str)], holds: fn(&str, &str) -> bool) {
    let results = cases.iter().map(|(file, wanted)| (file, read(file), wanted));
    let wrong = results.filter(|(_, found, wanted)| !holds(found, wanted));
    let report: String =
        wrong.map(|(file, found, wanted)| format!("\n{file:?}\n   found {found}\n  wanted {wanted}")).collect();
    assert!(report.is_empty(), "{report}");
}

#[track_caller]
pub fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
