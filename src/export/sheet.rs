//! A table on its way out.

use std::fmt::Display;

use crate::{import::guard, locale::Locale, model::Decimal, workbench::Date};

/// A cell of Excel holds 32,767 units of UTF-16. This leaves room for a guard before the text and an ellipsis after it.
const LONGEST_TEXT: usize = 32_765;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    Empty,
    /// Stays text in a spreadsheet, whatever it looks like.
    Text(String),
    /// In the plain form, with a decimal point.
    Figure(String),
    /// Text whose figures are in the plain form, such as `<0.001`.
    Range(String),
    Date(Date),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.len() > LONGEST_TEXT {
            let mut length = 0;
            let is_past = |(_, c): &(usize, char)| {
                length += c.len_utf16();
                length > LONGEST_TEXT
            };
            if let Some((end, _)) = text.char_indices().find(is_past) {
                text.replace_range(end.., "…");
            }
        }
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }

    pub fn figure(figure: impl Display) -> Self {
        Self::Figure(figure.to_string())
    }

    pub fn optional(figure: Option<impl Display>) -> Self {
        figure.map_or(Self::Empty, Self::figure)
    }

    pub fn rounded(figure: Option<f64>, places: usize) -> Self {
        Self::optional(figure.and_then(|figure| Decimal::rounded(figure, places).ok()))
    }
}

pub struct Sheet {
    pub name: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    pub fn new(name: &str, headings: &[&str]) -> Self {
        Self {
            name: name.to_owned(),
            headings: headings.iter().map(|&heading| heading.to_owned()).collect(),
            rows: Vec::new(),
        }
    }

    /// Sets a cell of the last row, in a column that is added if it is new.
    pub fn set(&mut self, heading: &str, cell: Cell) {
        let column = self.headings.iter().position(|known| known == heading).unwrap_or_else(|| {
            self.headings.push(heading.to_owned());
            self.rows.iter_mut().for_each(|row| row.resize(self.headings.len(), Cell::Empty));
            self.headings.len() - 1
        });
        if let Some(row) = self.rows.last_mut() {
            row.resize(self.headings.len(), Cell::Empty);
            row[column] = cell;
        }
    }

    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.headings.len()).rev() {
            if self.rows.iter().all(|row| row[column] == Cell::Empty) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    pub fn csv(&self) -> String {
        self.csv_in(Locale::default())
    }

    /// As that locale's Excel opens it. Every Excel reads a date that begins with its year.
    pub fn csv_in(&self, locale: Locale) -> String {
        let mut csv = String::new();
        let headings: Vec<Cell> = self.headings.iter().map(Cell::text).collect();
        for row in [&headings].into_iter().chain(&self.rows) {
            for (place, cell) in row.iter().enumerate() {
                if place > 0 {
                    csv.push(locale.csv_separator());
                }
                match cell {
                    Cell::Empty => {}
                    Cell::Figure(figure) if locale.marks.decimal == '.' => csv.push_str(figure),
                    Cell::Figure(figure) => csv.push_str(&locale.ungrouped(figure)),
                    Cell::Range(range) => push_text(&mut csv, &locale.ungrouped(range)),
                    Cell::Date(date) => csv.push_str(&date.to_string()),
                    Cell::Text(text) => push_text(&mut csv, text),
                }
            }
            csv.push('\n');
        }
        csv
    }
}

fn push_text(csv: &mut String, text: &str) {
    let text = guard(text);
    // Other separators are quoted too: a spreadsheet that splits on them must not find a formula's start.
    if text.contains([',', ';', '|', '\t', '"', '\r', '\n']) {
        csv.extend(["\"", &text.replace('"', "\"\""), "\""]);
    } else {
        csv.push_str(&text);
    }
}
