//! A formatted workbook. Every cell is a number, a date or a string, so none can be run as a formula.

use rust_xlsxwriter::{
    ColNum, ExcelDateTime, Format, FormatAlign, FormatBorder, RowNum, Workbook, Worksheet, XlsxError,
};

use super::sheet::{Cell, Sheet};
use crate::import::guard;

/// A spreadsheet keeps no more digits, so a longer figure is written as text.
const MOST_DIGITS: usize = 15;
const MOST_PLACES: usize = 12;
const LONGEST_NAME: usize = 31;
/// Keeps a cell text when it is edited, too.
const TEXT_FORMAT: &str = "@";
/// The built-in one that follows the reader's own locale.
const LOCAL_DATE_FORMAT: u8 = 14;
const HEADING_FILL: u32 = 0xE6EFFB;

pub fn workbook(sheets: &[Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (sheet, name) in sheets.iter().zip(names(sheets)) {
        fill(workbook.add_worksheet().set_name(name)?, sheet)?;
    }
    workbook.save_to_buffer()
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

fn fill(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let styles: Vec<ColumnStyle> = (0..sheet.headings.len()).map(|column| ColumnStyle::of(sheet, column)).collect();
    for ((heading, style), column) in sheet.headings.iter().zip(&styles).zip(0..) {
        worksheet.set_column_width(column, style.width as f64)?;
        worksheet.write_string_with_format(0, column, readable(heading), &style.heading)?;
    }
    let date_format = Format::new().set_num_format_index(LOCAL_DATE_FORMAT);
    for (cells, row) in sheet.rows.iter().zip(1..) {
        for ((cell, style), column) in cells.iter().zip(&styles).zip(0..) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) | Cell::Range(text) => {
                    worksheet.write_string_with_format(row, column, readable(text), &style.text)
                }
                Cell::Date(date) => match ExcelDateTime::parse_from_str(&date.to_string()) {
                    Ok(day) => worksheet.write_datetime_with_format(row, column, day, &date_format),
                    Err(_) => worksheet.write_string_with_format(row, column, date.to_string(), &style.text),
                },
                Cell::Figure(figure) => match number(figure) {
                    Some(number) => worksheet.write_number_with_format(row, column, number, &style.figure),
                    None => worksheet.write_string_with_format(row, column, figure, &style.text),
                },
            }?;
        }
    }
    worksheet.autofilter(0, 0, sheet.rows.len() as RowNum, styles.len().saturating_sub(1) as ColNum)?;
    worksheet.set_freeze_panes(1, 1)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}

/// None where a spreadsheet would change the figure.
fn number(figure: &str) -> Option<f64> {
    let digits = figure.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
    figure.parse().ok().filter(|_| digits <= MOST_DIGITS)
}

fn readable(text: &str) -> String {
    // Nothing needs guarding here, but the reader would take a guard off text that starts like one.
    let text = if text.starts_with('\'') { guard(text) } else { text.into() };
    // XML has no place for these two, and Excel would refuse the whole workbook.
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

struct ColumnStyle {
    /// In characters.
    width: usize,
    heading: Format,
    text: Format,
    /// With the most places that any figure of the column has, so that they line up.
    figure: Format,
}

impl ColumnStyle {
    fn of(sheet: &Sheet, column: usize) -> Self {
        let (mut width, mut whole, mut places) = (sheet.headings[column].chars().count() + 2, 0, None);
        for cell in sheet.rows.iter().filter_map(|row| row.get(column)) {
            match cell {
                Cell::Empty => {}
                Cell::Text(text) | Cell::Range(text) => width = width.max(text.chars().count()),
                Cell::Date(date) => width = width.max(date.to_string().len()),
                Cell::Figure(figure) => {
                    let (before, after) = figure.split_once('.').unwrap_or((figure, ""));
                    (whole, places) = (whole.max(before.len()), places.max(Some(after.len().min(MOST_PLACES))));
                }
            }
        }
        let align = if places.is_some() { FormatAlign::Right } else { FormatAlign::General };
        let text = Format::new().set_num_format(TEXT_FORMAT).set_align(align);
        let places = places.unwrap_or(0);
        let digits = format!("{:.places$}", 0.0);
        Self {
            width: width.max(whole + places + 1).clamp(6, 70) + 2,
            heading: text.clone().set_bold().set_background_color(HEADING_FILL).set_border_bottom(FormatBorder::Thin),
            text,
            figure: Format::new().set_num_format(format!("{digits};[Red]\\-{digits}")),
        }
    }
}
