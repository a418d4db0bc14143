//! Excel's XML format of 2003.

use std::collections::BTreeMap;

use super::{
    Grid, Kind, Read, Sheaf,
    format::Format,
    xml::{self, Flow, Node, append},
};

const MOST_STYLES: usize = 1 << 16;

#[derive(Default)]
struct Cursor {
    sheaf: Sheaf,
    formats: BTreeMap<String, Format>,
    /// The style that is being defined, or that the open cell has.
    style: String,
    line: u32,
    hidden: bool,
    column: u32,
    across: u32,
    /// The type of the data that is being read.
    kind: Option<String>,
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
            Node::Open("Style", tag) => self.style = tag.text("ID").unwrap_or_default(),
            Node::Open("NumberFormat", tag) if self.formats.len() < MOST_STYLES => {
                self.formats.insert(std::mem::take(&mut self.style), format(&tag.text("Format").unwrap_or_default()));
            }
            Node::Open("Worksheet", tag) => {
                self.sheaf.start(&tag.text("Name").unwrap_or_default(), false)?;
                self.line = 0;
            }
            Node::Open("Row", tag) => {
                self.line = tag.number("Index").unwrap_or(self.line.saturating_add(1)).max(1);
                (self.hidden, self.column) = (tag.is_on("Hidden"), 0);
            }
            Node::Close("Row") if self.hidden => self.sheaf.hide_row(self.line)?,
            Node::Open("Cell", tag) => {
                self.column = tag.number("Index").map_or(self.column, |index| index.saturating_sub(1));
                (self.style, self.across) =
                    (tag.text("StyleID").unwrap_or_default(), tag.number("MergeAcross").unwrap_or(0));
                self.sheaf.span(self.line, self.column, [tag.number("MergeDown").unwrap_or(0), self.across])?;
            }
            Node::Close("Cell") => self.column = self.column.saturating_add(self.across).saturating_add(1),
            // A comment's data have no type.
            Node::Open("Data", tag) => (self.kind, self.text) = (tag.text("Type"), String::new()),
            Node::Text(text) if self.kind.is_some() => append(&mut self.text, text)?,
            Node::Close("Data") => {
                let text = std::mem::take(&mut self.text);
                let (kind, text) = match self.kind.take().as_deref() {
                    Some("Number") => {
                        self.formats.get(&self.style).unwrap_or(&Format::default()).show_stored(&text, false)
                    }
                    Some("DateTime") => (Kind::Date, text.trim_end_matches("T00:00:00.000").to_owned()),
                    _ => (Kind::Text, text),
                };
                self.sheaf.push(self.line.max(1), self.column, (kind, &text))?;
            }
            _ => {}
        }
        Ok(())
    }
}
