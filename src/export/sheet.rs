//! A table on its way out.

use std::fmt::Display;

use crate::import::guard;

/// A cell of Excel holds 32,767 units of UTF-16. This leaves room for a guard before the text and an ellipsis after it.
const LONGEST_TEXT: usize = 32_765;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    Empty,
    /// Stays text in a spreadsheet, whatever it looks like.
    Text(String),
    /// In the plain form, with a decimal point.
    Figure(String),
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
}

pub struct Sheet {
    pub name: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    pub fn csv(&self) -> String {
        let mut csv = String::new();
        let headings: Vec<Cell> = self.headings.iter().map(Cell::text).collect();
        for row in [&headings].into_iter().chain(&self.rows) {
            for (place, cell) in row.iter().enumerate() {
                if place > 0 {
                    csv.push(',');
                }
                match cell {
                    Cell::Empty => {}
                    Cell::Figure(figure) => csv.push_str(figure),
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
