//! From a file's bytes to its grids.

mod decode;
mod delimited;
mod grid;
mod web_archive;
mod workbook;

pub use grid::{Cell, Grid, Kind, UNCALCULATED};

use super::{Ask, Choices, Remark};

/// The largest file that is read, in bytes.
pub const LARGEST_FILE: usize = 50 << 20;
/// What to say of a larger one.
pub const TOO_LARGE: &str = "the file is larger than the limit of 50 MB";

const ZIP: &[u8] = b"PK";
const COMPOUND: &[u8] = b"\xD0\xCF\x11\xE0";

/// How files that hold no table begin.
const OTHER_KINDS: [(&[u8], &str); 14] = [
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture (PNG)"),
    (b"\xFF\xD8\xFF", "a picture (JPEG)"),
    (b"GIF87a", "a picture (GIF)"),
    (b"GIF89a", "a picture (GIF)"),
    (b"II*\0", "a picture (TIFF)"),
    (b"MM\0*", "a picture (TIFF)"),
    (b"RIFF", "a picture or a recording"),
    (b"\x1F\x8B", "a compressed archive (gzip)"),
    (b"7z\xBC\xAF", "a compressed archive (7z)"),
    (b"Rar!", "a compressed archive (RAR)"),
    (b"{\\rtf", "a text document (RTF)"),
    (b"SQLite format", "a database"),
    (b"\x7FELF", "a program"),
];

#[derive(Default)]
pub struct Sheets {
    pub grids: Vec<Grid>,
    pub notices: Vec<Remark>,
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.strip_prefix(ZIP).is_some_and(|rest| matches!(rest, [3, 4, ..] | [5, 6, ..]))
}

/// Whether a file needs [`Book::open`](super::Book::open): a workbook, or text in a legacy code page.
pub fn needs_full_reader(bytes: &[u8]) -> bool {
    is_zip(bytes)
        || web_archive::is_one(bytes)
        || bytes.starts_with(COMPOUND)
        || bytes.starts_with(b"\xFF\xFE<")
        || bytes.strip_prefix(decode::UTF8_MARK).unwrap_or(bytes).trim_ascii_start().starts_with(b"<")
        || (decode::wide_form(bytes).is_none() && std::str::from_utf8(bytes).is_err())
}

/// Any file.
pub fn open(bytes: &[u8], choices: &Choices) -> Result<Sheets, Remark> {
    check_kind(bytes)?;
    let of_grids = |grids: Result<Vec<Grid>, String>| {
        let (lost, grids): (Vec<Grid>, Vec<Grid>) =
            grids.map_err(Remark::new)?.into_iter().partition(|grid| grid.is_lost);
        let notice = |grid: Grid| Remark {
            sheet: grid.name,
            ..Remark::new("the workbook lists this sheet, but does not hold it")
        };
        Ok(Sheets { grids, notices: lost.into_iter().filter(|grid| !grid.hidden).map(notice).collect() })
    };
    if is_zip(bytes) {
        return of_grids(workbook::zipped(bytes));
    }
    if bytes.starts_with(COMPOUND) {
        return of_grids(workbook::compound(bytes));
    }
    if let Some(pages) = web_archive::pages(bytes) {
        return of_grids(workbook::pages(&pages));
    }
    let from_any_text = |text: &str| workbook::marked_up(text).map_or_else(|| from_text(text, choices), of_grids);
    let label = choices.encoding.as_deref();
    if let Some(text) = decode::unicode(bytes).filter(|_| label.is_none() || decode::wide_form(bytes).is_some()) {
        return from_any_text(&text);
    }
    let label = label.or_else(|| decode::declared(bytes));
    let (text, encoding) = decode::legacy(bytes, label).map_err(|cause| Remark::new(cause).asking(Ask::Encoding))?;
    let mut sheets = from_any_text(&text)?;
    if label.is_none() {
        sheets.notices.push(Remark::new(format!("the text does not show its encoding; it was read as {encoding}")));
    }
    Ok(sheets)
}

/// Delimited Unicode text alone, so that a program which calls only this carries no code page and no workbook code.
pub fn open_text(bytes: &[u8], choices: &Choices) -> Result<Sheets, Remark> {
    check_kind(bytes)?;
    from_text(&decode::unicode(bytes).ok_or_else(|| Remark::new("the file is not Unicode text"))?, choices)
}

fn check_kind(bytes: &[u8]) -> Result<(), Remark> {
    if bytes.len() > LARGEST_FILE {
        return Err(Remark::new(TOO_LARGE));
    }
    // The first record of BIFF 2 to 8, with no compound file around it.
    if matches!(bytes, [9, 0, 4 | 6, 0, ..] | [9, 2 | 4, 6, 0, ..] | [9, 8, 6 | 8 | 16, 0, ..]) {
        return Err(Remark::new(
            "the file is a sheet in an old format of Excel; open it in a spreadsheet, and save it as XLSX",
        ));
    }
    OTHER_KINDS
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
        .map_or(Ok(()), |(_, kind)| Err(Remark::new(wrong_kind(kind))))
}

fn wrong_kind(kind: &str) -> String {
    format!("the file is {kind}, not a table that can be read; give a CSV, XLSX, XLS or ODS file")
}

fn from_text(text: &str, choices: &Choices) -> Result<Sheets, Remark> {
    let start = || text.trim_end_matches('\0').chars().take(4000);
    if start().filter(|c| c.is_control() && !c.is_whitespace()).count() * 50 > start().count() + 50 {
        return Err(Remark::new(wrong_kind("binary data")));
    }
    if text.trim_start_matches(['\u{FEFF}', '[', ' ', '\r', '\n', '\t']).starts_with('{') {
        return Err(Remark::new(wrong_kind("JSON")));
    }
    Ok(Sheets { grids: vec![delimited::grid(text, choices.separator)?], notices: Vec::new() })
}
