//! Excel 97 to 2003.

use std::{
    collections::BTreeMap,
    io::{Cursor, Read as _},
};

use super::{
    DAMAGED, Grid, Kind, LOCKED, MOST_SHEETS, Read, Sheaf, UNCALCULATED,
    biff::{Record, records},
    format::Format,
    wrong_kind,
};

const BEGIN: u16 = 0x809;
const END: u16 = 0x0A;
const PASSWORD: u16 = 0x2F;
const DATE_MODE: u16 = 0x22;
const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41E;
const STYLE: u16 = 0xE0;
const SHEET: u16 = 0x85;
const SHARED_STRINGS: u16 = 0xFC;
const ROW: u16 = 0x208;
const COLUMNS: u16 = 0x7D;
const MERGES: u16 = 0xE5;
const NUMBER: u16 = 0x203;
const PACKED: u16 = 0x27E;
const PACKED_RUN: u16 = 0xBD;
const SHARED_TEXT: u16 = 0xFD;
const TEXT: u16 = 0x204;
const RICH_TEXT: u16 = 0xD6;
const TRUTH_OR_ERROR: u16 = 0x205;
const FORMULA: u16 = 0x06;
const FORMULA_TEXT: u16 = 0x207;

/// `""` in a formula.
const EMPTY_TEXT_TOKEN: [u8; 3] = [0x17, 0, 0];
const VERSION_OF_1997: u16 = 0x600;
const MOST_STRINGS: usize = 4_000_000;
const MOST_STYLES: usize = 1 << 16;

pub fn read(bytes: &[u8]) -> Read<Vec<Grid>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
    if file.exists("EncryptedPackage") || file.exists("EncryptionInfo") {
        return Err(LOCKED.into());
    }
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.exists(name)) else {
        return Err(wrong_kind("a Word document, an e-mail or the like"));
    };
    let mut stream = Vec::new();
    let read = file.open_stream(name).and_then(|part| part.take(bytes.len() as u64).read_to_end(&mut stream));
    read.map_err(|_| DAMAGED)?;
    let (mut book, mut depth) = (Book::default(), 0usize);
    for mut record in records(&stream) {
        match (record.kind, depth) {
            (BEGIN, _) if record.offset == 0 && record.short()? != VERSION_OF_1997 => {
                return Err("the workbook is from Excel 95 or earlier; save it as XLSX".into());
            }
            (BEGIN, 0) => book.begin(record.offset)?,
            (END, 1) => book.end()?,
            // A chart within a sheet has cells of its own.
            (_, 1) => book.visit(&mut record)?,
            _ => {}
        }
        depth = (depth + usize::from(record.kind == BEGIN)).saturating_sub(usize::from(record.kind == END));
    }
    if depth > 0 || !book.sheets.is_empty() { Err(DAMAGED.into()) } else { Ok(book.sheaf.grids) }
}

enum Value {
    /// With its style.
    Number(f64, u16),
    /// By its place in the strings.
    Text(usize),
    Word(&'static &'static str),
    /// A formula's empty result, which is what a script saves for every formula.
    Unsaved,
}

#[derive(Default)]
struct Book {
    sheaf: Sheaf,
    from_1904: bool,
    custom_formats: BTreeMap<u32, Format>,
    formats: Vec<Format>,
    fonts: u16,
    raised_fonts: Vec<u16>,
    /// Those not yet met, by where they start. Each has its name, and whether it is hidden.
    sheets: BTreeMap<usize, (String, bool)>,
    /// The shared ones, and then those that cells hold themselves.
    strings: Vec<String>,
    in_sheet: bool,
    /// Of the open sheet, with row and column. They may come in any order.
    cells: Vec<(u16, u16, Value)>,
    hidden_rows: Vec<u16>,
    /// The formula whose text comes in the next record.
    awaiting: Option<(u16, u16)>,
    /// Some formula has a result.
    is_calculated: bool,
}

impl Book {
    fn begin(&mut self, offset: usize) -> Read<()> {
        let sheet = self.sheets.remove(&offset);
        self.in_sheet = sheet.is_some();
        sheet.map_or(Ok(()), |(name, hidden)| self.sheaf.start(&name, hidden))
    }

    fn end(&mut self) -> Read<()> {
        let (mut cells, plain) = (std::mem::take(&mut self.cells), Format::default());
        if !cells.is_sorted_by_key(|cell| (cell.0, cell.1)) {
            cells.sort_by_key(|cell| (cell.0, cell.1));
        }
        cells.dedup_by_key(|cell| (cell.0, cell.1));
        let mut hidden = vec![false; 1 << 16];
        self.hidden_rows.drain(..).for_each(|row| hidden[usize::from(row)] = true);
        for (row, column, value) in cells {
            let (line, column) = (u32::from(row) + 1, u32::from(column));
            match value {
                Value::Number(number, style) => {
                    let (kind, text) =
                        self.formats.get(usize::from(style)).unwrap_or(&plain).show(number, self.from_1904);
                    self.sheaf.push(line, column, (kind, &text))?;
                }
                Value::Text(place) => {
                    self.sheaf.push(line, column, (Kind::Text, self.strings.get(place).ok_or(DAMAGED)?))?
                }
                Value::Unsaved if self.is_calculated => {}
                Value::Unsaved => self.sheaf.push(line, column, (Kind::Text, UNCALCULATED))?,
                Value::Word(word) => self.sheaf.push(line, column, (Kind::Text, word))?,
            }
            if hidden[usize::from(row)] {
                self.sheaf.hide_row(line)?;
            }
        }
        Ok(())
    }

    fn keep(&mut self, text: String) -> Read<Value> {
        if self.strings.len() == MOST_STRINGS {
            return Err("the workbook holds more than the limit of 4,000,000 texts".into());
        }
        self.strings.push(text);
        Ok(Value::Text(self.strings.len() - 1))
    }

    fn visit(&mut self, record: &mut Record) -> Read<()> {
        match record.kind {
            PASSWORD => return Err(LOCKED.into()),
            _ if self.in_sheet => return self.visit_sheet(record),
            DATE_MODE => self.from_1904 = record.short()? == 1,
            FONT if self.fonts < u16::MAX - 1 => {
                // No font has the number 4.
                let number = self.fonts + u16::from(self.fonts >= 4);
                self.raised_fonts.extend(record.bytes::<9>().is_ok_and(|font| font[8] == 1).then_some(number));
                self.fonts += 1;
            }
            FORMAT => _ = self.custom_formats.insert(record.short()?.into(), Format::parse(&record.text()?)),
            STYLE if self.formats.len() < MOST_STYLES => {
                let number = record.long()? >> 16;
                self.formats
                    .push(self.custom_formats.get(&number).cloned().unwrap_or_else(|| Format::built_in(number)));
            }
            SHEET if self.sheets.len() <= MOST_SHEETS => {
                let (offset, [visibility, kind, length]) = (record.long()?, record.bytes()?);
                if kind == 0 {
                    self.sheets.insert(offset as usize, (record.text_of(length.into())?, visibility & 3 != 0));
                }
            }
            SHARED_STRINGS => {
                record.long()?;
                // Some writers state too many. A cell that names a missing one is caught there.
                for _ in 0..record.long()? {
                    let Ok(text) = record.rich_text(&self.raised_fonts) else { break };
                    self.keep(text)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_sheet(&mut self, record: &mut Record) -> Read<()> {
        match record.kind {
            ROW => {
                let (row, rest) = (record.short()?, record.bytes::<11>()?);
                self.hidden_rows.extend((rest[10] & 0x20 != 0).then_some(row));
            }
            COLUMNS => {
                let (first, last, rest) = (record.short()?, record.short()?, record.bytes::<5>()?);
                if rest[4] & 1 == 1 {
                    self.sheaf.grid()?.hide_columns(first.into()..=last.into());
                }
            }
            MERGES => {
                for _ in 0..record.short()? {
                    let [top, bottom, left, right] =
                        [record.short()?, record.short()?, record.short()?, record.short()?].map(u32::from);
                    self.sheaf.grid()?.merge(top + 1..=bottom + 1, left..=right);
                }
            }
            PACKED_RUN => {
                let (row, first) = (record.short()?, record.short()?);
                for column in (first..=u16::MAX).take(record.len() / 6) {
                    let style = record.short()?;
                    self.cells.push((row, column, Value::Number(record.packed()?, style)));
                }
            }
            FORMULA_TEXT => {
                if let Some((row, column)) = self.awaiting.take() {
                    let value = self.keep(record.text()?)?;
                    self.cells.push((row, column, value));
                }
            }
            NUMBER | PACKED | SHARED_TEXT | TEXT | RICH_TEXT | TRUTH_OR_ERROR | FORMULA => self.visit_cell(record)?,
            _ => {}
        }
        Ok(())
    }

    fn visit_cell(&mut self, record: &mut Record) -> Read<()> {
        let (row, column, style) = (record.short()?, record.short()?, record.short()?);
        let truth = |value: u8| Value::Word(if value == 0 { &"FALSE" } else { &"TRUE" });
        let value = match record.kind {
            NUMBER => Value::Number(f64::from_le_bytes(record.bytes()?), style),
            PACKED => Value::Number(record.packed()?, style),
            SHARED_TEXT => Value::Text(record.long()? as usize),
            TRUTH_OR_ERROR => match record.bytes()? {
                [value, 0] => truth(value),
                [code, _] => error(code),
            },
            FORMULA => match record.bytes::<8>()? {
                [0, .., 0xFF, 0xFF] => {
                    (self.awaiting, self.is_calculated) = (Some((row, column)), true);
                    return Ok(());
                }
                [1, _, value, .., 0xFF, 0xFF] => truth(value),
                [2, _, code, .., 0xFF, 0xFF] => error(code),
                [.., 0xFF, 0xFF] if record.has(&EMPTY_TEXT_TOKEN) => {
                    self.is_calculated = true;
                    return Ok(());
                }
                [.., 0xFF, 0xFF] => Value::Unsaved,
                result => Value::Number(f64::from_le_bytes(result), style),
            },
            _ => self.keep(record.text()?)?,
        };
        self.is_calculated |= record.kind == FORMULA && !matches!(value, Value::Unsaved);
        self.cells.push((row, column, value));
        Ok(())
    }
}

fn error(code: u8) -> Value {
    Value::Word(match code {
        0x07 => &"#DIV/0!",
        0x17 => &"#REF!",
        0x2A => &"#N/A",
        _ => &"#VALUE!",
    })
}
