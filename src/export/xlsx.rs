//! A formatted workbook. Every cell is a number or a string, so none can be run as a formula.

use std::{
    fmt::Write as _,
    io::{self, Cursor, Write},
};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::sheet::{Cell, Sheet};
use crate::import::{guard, letters};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const TYPES: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// A spreadsheet keeps no more digits, so a longer figure is written as text.
const MOST_DIGITS: usize = 15;
const MOST_PLACES: usize = 12;
const LONGEST_NAME: usize = 31;

/// Places in the list of styles. A figure's is `FIGURE` plus its column's places.
const HEADING: usize = 1;
const RIGHT_HEADING: usize = 2;
const TEXT: usize = 3;
const RIGHT_TEXT: usize = 4;
const FIGURE: usize = 5;

pub fn workbook(sheets: &[Sheet]) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated).compression_level(Some(3));
    let (mut types, mut entries, mut relations) = (String::new(), String::new(), String::new());
    for (name, number) in names(sheets).iter().zip(1..) {
        let _ = write!(
            types,
            r#"<Override PartName="/xl/worksheets/sheet{number}.xml" ContentType="{TYPES}.worksheet+xml"/>"#
        );
        let _ = write!(entries, r#"<sheet name="{}" sheetId="{number}" r:id="rId{number}"/>"#, escaped(name));
        relations += &relation(&format!("rId{number}"), "worksheet", &format!("worksheets/sheet{number}.xml"));
    }
    let list =
        |relations: String| format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{relations}</Relationships>"#);
    let parts = [
        ("[Content_Types].xml", content_types(&types)),
        ("_rels/.rels", list(relation("rId1", "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><bookViews><workbookView/></bookViews><sheets>{entries}</sheets></workbook>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels", list(relations + &relation("rId0", "styles", "styles.xml"))),
        ("xl/styles.xml", styles()),
    ];
    for (name, xml) in parts {
        zip.start_file(name, options)?;
        write!(zip, "{DECLARATION}{xml}")?;
    }
    for (sheet, number) in sheets.iter().zip(1..) {
        zip.start_file(format!("xl/worksheets/sheet{number}.xml"), options)?;
        worksheet(sheet, &mut zip)?;
    }
    Ok(zip.finish()?.into_inner())
}

fn relation(id: &str, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
}

fn content_types(sheets: &str) -> String {
    [
        &format!(r#"<Types xmlns="{PACKAGE}/content-types">"#),
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#,
        r#"<Default Extension="xml" ContentType="application/xml"/>"#,
        &format!(r#"<Override PartName="/xl/workbook.xml" ContentType="{TYPES}.sheet.main+xml"/>"#),
        &format!(r#"<Override PartName="/xl/styles.xml" ContentType="{TYPES}.styles+xml"/>"#),
        sheets,
        "</Types>",
    ]
    .concat()
}

fn styles() -> String {
    let style = |format: usize, look: usize, right: bool| {
        let (fill, align) = (2 * look, if right { r#"<alignment horizontal="right"/>"# } else { "" });
        let applied =
            r#"xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1""#;
        format!(r#"<xf numFmtId="{format}" fontId="{look}" fillId="{fill}" borderId="{look}" {applied}>{align}</xf>"#)
    };
    let format = |places: usize| {
        let digits = if places == 0 { "0".to_owned() } else { format!("0.{}", "0".repeat(places)) };
        format!(r#"<numFmt numFmtId="{}" formatCode="{digits};[Red]\-{digits}"/>"#, 164 + places)
    };
    let font = |bold: &str| format!(r#"<font>{bold}<sz val="11"/><name val="Calibri"/></font>"#);
    [
        &format!(r#"<styleSheet xmlns="{MAIN}"><numFmts count="{}">"#, MOST_PLACES + 1),
        &(0..=MOST_PLACES).map(format).collect::<String>(),
        &format!(r#"</numFmts><fonts count="2">{}{}</fonts>"#, font(""), font("<b/>")),
        r#"<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>"#,
        r#"<fill><patternFill patternType="solid"><fgColor rgb="FFE6EFFB"/></patternFill></fill></fills>"#,
        r#"<borders count="2"><border/><border><left/><right/><top/><bottom style="thin"/></border></borders>"#,
        r#"<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>"#,
        &format!(r#"<cellXfs count="{}">"#, FIGURE + MOST_PLACES + 1),
        // Format 49 keeps a cell text when it is edited, too.
        &[style(0, 0, false), style(49, 1, false), style(49, 1, true), style(49, 0, false), style(49, 0, true)].concat(),
        &(0..=MOST_PLACES).map(|places| style(164 + places, 0, false)).collect::<String>(),
        r#"</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"#,
    ]
    .concat()
}

/// Short, different, and free of the characters that a sheet's name may not have.
fn names(sheets: &[Sheet]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for sheet in sheets {
        let allowed = |c: char| if c.is_control() || c.len_utf16() > 1 || "[]:*?/\\'".contains(c) { '-' } else { c };
        let numbered = (1..).map(|count| {
            let end = if count == 1 { String::new() } else { format!(" ({count})") };
            sheet.name.chars().map(allowed).take(LONGEST_NAME - end.len()).chain(end.chars()).collect::<String>()
        });
        let is_free = |name: &String| names.iter().all(|taken| taken.to_lowercase() != name.to_lowercase());
        names.extend(numbered.into_iter().find(is_free));
    }
    names
}

/// How a column looks.
struct Look {
    letters: String,
    width: usize,
    /// The most that any of its figures has, so that they line up; none in a column of text.
    places: Option<usize>,
}

impl Look {
    fn of(sheet: &Sheet, column: usize) -> Self {
        let (mut width, mut whole, mut places) = (sheet.headings[column].chars().count() + 2, 0, None);
        for cell in sheet.rows.iter().filter_map(|row| row.get(column)) {
            match cell {
                Cell::Empty => {}
                Cell::Text(text) => width = width.max(text.chars().count()),
                Cell::Figure(figure) => {
                    let (before, after) = figure.split_once('.').unwrap_or((figure, ""));
                    (whole, places) = (whole.max(before.len()), places.max(Some(after.len().min(MOST_PLACES))));
                }
            }
        }
        let width = width.max(whole + places.unwrap_or(0) + 1).clamp(6, 70) + 2;
        Self { letters: letters(column as u32 + 1), width, places }
    }
}

fn worksheet(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    let looks: Vec<Look> = (0..sheet.headings.len()).map(|column| Look::of(sheet, column)).collect();
    let mut xml = format!(r#"{DECLARATION}<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>"#);
    xml += r#"<sheetViews><sheetView workbookViewId="0">"#;
    xml += r#"<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>"#;
    xml += "</sheetView></sheetViews><cols>";
    for (Look { width, .. }, number) in looks.iter().zip(1..) {
        let _ = write!(xml, r#"<col min="{number}" max="{number}" width="{width}" customWidth="1"/>"#);
    }
    xml += "</cols><sheetData>";
    let headings: Vec<Cell> = sheet.headings.iter().map(Cell::text).collect();
    for (row, line) in [&headings].into_iter().chain(&sheet.rows).zip(1..) {
        let _ = write!(xml, r#"<row r="{line}">"#);
        row.iter().zip(&looks).for_each(|(own, look)| cell(&mut xml, own, look, line));
        xml += "</row>";
        if xml.len() > 1 << 16 {
            out.write_all(std::mem::take(&mut xml).as_bytes())?;
        }
    }
    let corner = format!("{}{}", letters(looks.len() as u32), sheet.rows.len() + 1);
    let setup = r#"<pageSetup orientation="landscape" fitToHeight="0"/>"#;
    write!(out, r#"{xml}</sheetData><autoFilter ref="A1:{corner}"/>{setup}</worksheet>"#)
}

fn cell(xml: &mut String, cell: &Cell, Look { letters, places, .. }: &Look, line: usize) {
    let digits = |figure: &str| figure.trim_matches(['-', '0', '.']).replace('.', "").len();
    let _ = match cell {
        Cell::Empty => Ok(()),
        Cell::Figure(figure) if figure.len() <= MOST_DIGITS || digits(figure) <= MOST_DIGITS => {
            write!(xml, r#"<c r="{letters}{line}" s="{}"><v>{figure}</v></c>"#, FIGURE + places.unwrap_or(0))
        }
        Cell::Figure(text) | Cell::Text(text) => {
            let style =
                [[TEXT, RIGHT_TEXT], [HEADING, RIGHT_HEADING]][usize::from(line == 1)][usize::from(places.is_some())];
            // Nothing needs guarding here, but the reader would take a guard off text that starts like one.
            let text = escaped(&if text.starts_with('\'') && matches!(cell, Cell::Text(_)) {
                guard(text)
            } else {
                text.into()
            });
            write!(
                xml,
                r#"<c r="{letters}{line}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>"#
            )
        }
    };
}

fn escaped(text: &str) -> String {
    let mut xml = String::new();
    for (at, c) in text.char_indices() {
        let is_escape = || text[at..].starts_with("_x") && text.get(at + 6..).is_some_and(|rest| rest.starts_with('_'));
        let _ = match c {
            '&' | '<' | '>' | '"' | '\n' | '\t' => write!(xml, "&#{};", u32::from(c)),
            _ if c < ' ' || matches!(c, '\u{FFFE}' | '\u{FFFF}') || is_escape() => {
                write!(xml, "_x{:04X}_", u32::from(c))
            }
            _ => xml.write_char(c),
        };
    }
    xml
}
