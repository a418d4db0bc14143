//! Excel's XML format of 2003.

use std::collections::BTreeMap;

use super::{
    Grid, Kind, Read, Sheaf, UNCALCULATED,
    format::Format,
    raised::append_raised,
    xml::{self, Flow, Node, append},
};

const MOST_STYLES: usize = 1 << 16;

#[derive(Default)]
struct Cursor {
    sheaf: Sheaf,
    /// By the style's id. A style comes after its parent, and starts with its format.
    formats: BTreeMap<String, Format>,
    /// The style that is being defined, or that the open cell has.
    style: Option<String>,
    /// What a cell with no style of its own takes: its row's, else its column's, else its table's.
    row_style: Option<String>,
    /// By the last column of each run.
    column_styles: BTreeMap<u32, (u32, String)>,
    table_style: Option<String>,
    line: u32,
    hidden: bool,
    column: u32,
    across: u32,
    /// The open cell has a formula, and no result yet.
    awaits_result: bool,
    /// The type of the data that is being read.
    kind: Option<String>,
    raised: bool,
    text: String,
}

pub fn read(text: &str) -> Read<Vec<Grid>> {
    // The text is already decoded, whatever its declaration says.
    let text = text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or(text, |(_, rest)| rest);
    let mut cursor = Cursor::default();
    xml::walk(&mut text.as_bytes(), &mut |node| cursor.visit(node).map(|()| Flow::On))?;
    Ok(cursor.sheaf.grids)
}

fn format(code: &str) -> Format {
    match code {
        "Percent" => Format::built_in(10),
        "General Number" | "Currency" | "Euro Currency" | "Fixed" | "Standard" | "Scientific" => Format::default(),
        _ => Format::parse(code),
    }
}

impl Cursor {
    fn visit(&mut self, node: Node) -> Read<()> {
        match node {
            Node::Open("Style", tag) if self.formats.len() < MOST_STYLES => {
                let inherited = self.formats.get(tag.text("Parent").as_deref().unwrap_or("Default")).cloned();
                self.style = tag.text("ID");
                self.formats.extend(self.style.clone().zip(inherited));
            }
            Node::Open("NumberFormat", tag) => {
                self.formats.extend(self.style.take().map(|id| (id, format(&tag.text("Format").unwrap_or_default()))));
            }
            Node::Open("Worksheet", tag) => {
                self.sheaf.start(&tag.text("Name").unwrap_or_default(), false)?;
                (self.line, self.column) = (0, 0);
                self.column_styles.clear();
            }
            Node::Open("Table", tag) => self.table_style = tag.text("StyleID"),
            Node::Open("Column", tag) if self.column_styles.len() < MOST_STYLES => {
                let first = tag.number("Index").map_or(self.column, |index| index.saturating_sub(1));
                let last = first.saturating_add(tag.number("Span").unwrap_or(0));
                self.column_styles.extend(tag.text("StyleID").map(|style| (last, (first, style))));
                self.column = last.saturating_add(1);
            }
            Node::Open("Row", tag) => {
                self.line = tag.number("Index").unwrap_or(self.line.saturating_add(1)).max(1);
                (self.hidden, self.column, self.row_style) = (tag.is_on("Hidden"), 0, tag.text("StyleID"));
            }
            Node::Close("Row") if self.hidden => self.sheaf.hide_row(self.line)?,
            Node::Open("Cell", tag) => {
                self.column = tag.number("Index").map_or(self.column, |index| index.saturating_sub(1));
                (self.style, self.across) = (tag.text("StyleID"), tag.number("MergeAcross").unwrap_or(0));
                self.awaits_result = tag.text("Formula").is_some();
                self.sheaf.span(self.line, self.column, [tag.number("MergeDown").unwrap_or(0), self.across])?;
            }
            Node::Close("Cell") => {
                if self.awaits_result {
                    self.sheaf.push(self.line.max(1), self.column, (Kind::Text, UNCALCULATED))?;
                }
                self.column = self.column.saturating_add(self.across).saturating_add(1);
            }
            // A comment's data have no type.
            Node::Open("Data", tag) => (self.kind, self.text) = (tag.text("Type"), String::new()),
            Node::Open("Sup", _) => self.raised = true,
            Node::Close("Sup") => self.raised = false,
            Node::Text(text) if self.kind.is_some() && self.raised => append_raised(&mut self.text, text),
            Node::Text(text) if self.kind.is_some() => append(&mut self.text, text)?,
            Node::Close("Data") => self.close_data()?,
            _ => {}
        }
        Ok(())
    }

    fn format(&self) -> Option<&Format> {
        let of_column = self.column_styles.range(self.column..).next().filter(|(_, (first, _))| *first <= self.column);
        let style = self.style.as_ref().or(self.row_style.as_ref()).or(of_column.map(|(_, (_, style))| style));
        self.formats.get(style.or(self.table_style.as_ref()).map_or("Default", String::as_str))
    }

    fn close_data(&mut self) -> Read<()> {
        let (text, plain) = (std::mem::take(&mut self.text), Format::default());
        let (kind, text) = match self.kind.take().as_deref() {
            None => return Ok(()),
            Some("Number") if text.trim().is_empty() => return Ok(()),
            Some("Number") => self.format().unwrap_or(&plain).show_stored(&text, false),
            Some("DateTime") => (Kind::Date, text.trim_end_matches("T00:00:00.000").to_owned()),
            _ => (self.format().unwrap_or(&plain).kind_of(&text), text),
        };
        self.awaits_result = false;
        self.sheaf.push(self.line.max(1), self.column, (kind, &text))
    }
}
