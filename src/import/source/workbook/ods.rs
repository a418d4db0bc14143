//! OpenDocument.

use super::{
    Archive, Grid, Kind, LOCKED, MOST_SHEETS, Read, Sheaf, UNCALCULATED,
    format::{Format, dressed},
    raised::append_raised,
    wrong_kind,
    xml::{self, Flow, Node, Tag, append},
};

/// A spreadsheet has no more.
const MOST_COLUMNS: usize = 16_384;
const MOST_TEXT_IN_ROW: usize = 16 << 20;

pub fn read(archive: &mut Archive) -> Read<Vec<Grid>> {
    archive.walk("META-INF/manifest.xml", &mut |node| match node {
        Node::Open("encryption-data", _) => Err(LOCKED.into()),
        _ => Ok(Flow::On),
    })?;
    let mut cursor = Cursor::default();
    archive.walk("content.xml", &mut |node| cursor.visit(node))?;
    cursor.finish()
}

pub fn read_flat(text: &str) -> Read<Vec<Grid>> {
    let mut cursor = Cursor::default();
    xml::walk(&mut text.as_bytes(), &mut |node| cursor.visit(node))?;
    cursor.finish()
}

#[derive(Default)]
struct Cell {
    column: u32,
    repeats: u32,
    span: [u32; 2],
    kind: String,
    value: Option<String>,
    has_formula: bool,
    shown: String,
}

#[derive(Default)]
struct Cursor {
    sheaf: Sheaf,
    is_spreadsheet: bool,
    style: String,
    hidden_styles: Vec<String>,
    raised_styles: Vec<String>,
    raised: bool,
    line: u32,
    column: u32,
    /// How often the open row repeats, and whether it is hidden.
    row: (u32, bool),
    /// Each with its column and its repeats.
    cells: Vec<(u32, u32, Kind, String)>,
    text_in_row: usize,
    cell: Cell,
    in_paragraph: bool,
    /// How deep the walk is in a comment or a drawing, whose text is not the cell's.
    aside: usize,
}

fn is_hidden(tag: &Tag) -> bool {
    tag.text("visibility").is_some_and(|visibility| visibility != "visible")
}

/// Its position is `super`, or so many per cent above the line.
fn is_raised(tag: &Tag) -> bool {
    tag.text("text-position")
        .is_some_and(|position| position.starts_with("super") || position.starts_with(|c| matches!(c, '1'..='9')))
}

impl Cursor {
    fn finish(self) -> Read<Vec<Grid>> {
        if self.is_spreadsheet { Ok(self.sheaf.grids) } else { Err(wrong_kind("a text document or a presentation")) }
    }

    fn visit(&mut self, node: Node) -> Read<Flow> {
        match node {
            Node::Open("annotation" | "frame" | "custom-shape" | "shapes" | "dde-links", _) => self.aside += 1,
            Node::Close("annotation" | "frame" | "custom-shape" | "shapes" | "dde-links") => {
                self.aside = self.aside.saturating_sub(1)
            }
            _ if self.aside > 0 => {}
            Node::Open("spreadsheet", _) => self.is_spreadsheet = true,
            Node::Open("style", tag) => self.style = tag.text("name").unwrap_or_default(),
            Node::Open("table-properties", tag)
                if tag.text("display").as_deref() == Some("false") && self.hidden_styles.len() < MOST_SHEETS =>
            {
                self.hidden_styles.push(std::mem::take(&mut self.style));
            }
            Node::Open("text-properties", tag) if is_raised(&tag) && self.raised_styles.len() < MOST_SHEETS => {
                self.raised_styles.push(self.style.clone());
            }
            _ if !self.is_spreadsheet => {}
            Node::Open("span", tag) => {
                self.raised = tag.text("style-name").is_some_and(|style| self.raised_styles.contains(&style))
            }
            Node::Close("span") => self.raised = false,
            Node::Text(text) if self.in_paragraph && self.raised => append_raised(&mut self.cell.shown, text),
            Node::Open("table", tag) => {
                let hidden = tag.text("style-name").is_some_and(|style| self.hidden_styles.contains(&style));
                self.sheaf.start(&tag.text("name").unwrap_or_default(), hidden)?;
                (self.line, self.column) = (1, 0);
            }
            Node::Open("table-column", tag) => {
                let next = self.column.saturating_add(tag.number("number-columns-repeated").unwrap_or(1).max(1));
                if is_hidden(&tag) {
                    self.sheaf.grid()?.hide_columns(self.column..=next - 1);
                }
                self.column = next;
            }
            Node::Open("table-row", tag) => {
                (self.row, self.column) = ((tag.number("number-rows-repeated").unwrap_or(1), is_hidden(&tag)), 0);
            }
            Node::Close("table-row") => self.close_row()?,
            Node::Open("table-cell" | "covered-table-cell", tag) => self.open_cell(&tag),
            Node::Close("table-cell") => self.close_cell()?,
            Node::Open("p", _) => {
                self.in_paragraph = true;
                append(&mut self.cell.shown, "\n")?;
            }
            Node::Close("p") => self.in_paragraph = false,
            Node::Open("s" | "tab" | "line-break", _) if self.in_paragraph => append(&mut self.cell.shown, " ")?,
            Node::Text(text) if self.in_paragraph => append(&mut self.cell.shown, text)?,
            _ => {}
        }
        let is_only_sheet = self.sheaf.grids.len() == 1;
        Ok(if self.sheaf.is_spent() && is_only_sheet { Flow::Stop } else { Flow::On })
    }

    fn open_cell(&mut self, tag: &Tag) {
        let mut cell = Cell { column: self.column, repeats: 1, ..Cell::default() };
        for (name, value) in tag.attributes() {
            let count = || value.parse::<u32>().unwrap_or(1);
            match name.rsplit(':').next().unwrap_or(name) {
                "number-columns-repeated" => cell.repeats = count(),
                "number-rows-spanned" => cell.span[0] = count().saturating_sub(1),
                "number-columns-spanned" => cell.span[1] = count().saturating_sub(1),
                "value-type" if cell.kind != "error" => cell.kind = value.into_owned(),
                "value" | "date-value" => cell.value = Some(value.into_owned()),
                "formula" => cell.has_formula = true,
                _ => {}
            }
        }
        self.column = self.column.saturating_add(cell.repeats);
        self.cell = cell;
    }

    fn close_cell(&mut self) -> Read<()> {
        let Cell { column, repeats, span, kind, value, has_formula, shown } = std::mem::take(&mut self.cell);
        let shown = shown.trim();
        let (kind, text) = match (kind.as_str(), value) {
            _ if shown.starts_with("Err:") || (shown.starts_with('#') && has_formula && !shown.starts_with("##")) => {
                (Kind::Text, shown.into())
            }
            ("percentage", Some(value)) => Format::built_in(10).show_stored(&value, false),
            ("currency", Some(value)) => Format::default().show_stored(&value, false),
            ("float", Some(value)) => (Kind::Number, dressed(Format::default().show_stored(&value, false).1, shown)),
            ("date", Some(value)) => (Kind::Date, value.trim_end_matches("T00:00:00").into()),
            ("time", _) => (Kind::Date, shown.into()),
            ("", _) if has_formula && shown.is_empty() => (Kind::Text, UNCALCULATED.into()),
            _ => (Kind::Text, shown.into()),
        };
        self.text_in_row += text.len();
        if self.cells.len() == MOST_COLUMNS || self.text_in_row > MOST_TEXT_IN_ROW {
            return Err(format!("a row of the workbook is past the limit of {MOST_COLUMNS} cells or 16 MB"));
        }
        self.cells.extend((!text.is_empty()).then_some((column, repeats, kind, text)));
        self.sheaf.span(self.line, column, span)
    }

    fn close_row(&mut self) -> Read<()> {
        let (repeats, hidden) = self.row;
        let next = self.line.saturating_add(repeats);
        for line in (self.line..next).take_while(|_| !self.cells.is_empty()) {
            for (first, repeats, kind, text) in &self.cells {
                for column in *first..first.saturating_add(*repeats) {
                    if self.sheaf.is_spent() {
                        break;
                    }
                    self.sheaf.push(line, column, (*kind, text))?;
                }
            }
            if hidden {
                self.sheaf.hide_row(line)?;
            }
            if self.sheaf.is_spent() || self.cells.iter().all(|cell| cell.1 == 0) {
                break;
            }
        }
        self.cells.clear();
        (self.line, self.text_in_row) = (next, 0);
        Ok(())
    }
}
