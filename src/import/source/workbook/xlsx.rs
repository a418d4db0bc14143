//! Office Open XML.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Archive, DAMAGED, Grid, Kind, MOST_SHEETS, Read, Sheaf, UNCALCULATED,
    format::Format,
    package::relationships,
    strings::{Runs, Strings},
    xml::{Flow, Node, Tag, append},
};

/// Excel's own limit is a little under this.
const MOST_STYLES: usize = 1 << 16;

pub fn read(archive: &mut Archive, workbook: &str) -> Read<Vec<Grid>> {
    let (mut sheets, mut from_1904, mut awaits_calculation) = (Vec::new(), false, false);
    archive.walk(workbook, &mut |node| {
        match node {
            Node::Open("sheet", tag) if sheets.len() <= MOST_SHEETS => {
                let hidden = tag.text("state").is_some_and(|state| state != "visible");
                let short = |name: &str| tag.text(name).unwrap_or_default().chars().take(100).collect::<String>();
                sheets.push((short("name"), short("id"), hidden));
            }
            Node::Open("workbookPr", tag) => from_1904 |= tag.is_on("date1904"),
            Node::Open("calcPr", tag) => awaits_calculation |= tag.is_on("fullCalcOnLoad"),
            _ => {}
        }
        Ok(Flow::On)
    })?;
    let parts = relationships(archive, workbook)?;
    let path = |kind: &str| {
        parts.iter().find(|part| part.kind == kind).map_or(format!("xl/{kind}.xml"), |part| part.path.clone())
    };
    let book = Book {
        strings: Strings::read(archive, &path("sharedStrings"))?,
        formats: formats(archive, &path("styles"))?,
        from_1904,
    };
    let mut sheaf = Sheaf::default();
    for (name, id, hidden) in sheets {
        sheaf.start(&name, hidden)?;
        let Some(part) = parts.iter().find(|part| part.id == id && archive.has(&part.path)) else {
            sheaf.grid()?.is_lost = true;
            continue;
        };
        let mut cursor = Cursor::default();
        archive.walk(&part.path, &mut |node| cursor.visit(node, &book, &mut sheaf))?;
        // A script that writes formulas saves 0 for each, and asks for a calculation when the workbook is opened.
        cursor.zero_columns.retain(|_, are_all_zero| *are_all_zero && awaits_calculation);
        if !cursor.zero_columns.is_empty() {
            sheaf.start_again()?;
            let mut cursor = Cursor { uncalculated: cursor.zero_columns.into_keys().collect(), ..Cursor::default() };
            archive.walk(&part.path, &mut |node| cursor.visit(node, &book, &mut sheaf))?;
        }
    }
    if sheaf.grids.iter().all(|grid| grid.is_lost) { Err(DAMAGED.into()) } else { Ok(sheaf.grids) }
}

struct Book {
    strings: Strings,
    /// By a cell's style.
    formats: Vec<Format>,
    from_1904: bool,
}

fn formats(archive: &mut Archive, path: &str) -> Read<Vec<Format>> {
    let (mut custom, mut formats, mut in_cells) = (BTreeMap::new(), Vec::new(), false);
    archive.walk(path, &mut |node| {
        match node {
            Node::Open("numFmt", tag) if custom.len() < MOST_STYLES => {
                custom.insert(
                    tag.number("numFmtId").unwrap_or(0),
                    Format::parse(&tag.text("formatCode").unwrap_or_default()),
                );
            }
            Node::Open("cellXfs", _) => in_cells = true,
            Node::Close("cellXfs") => return Ok(Flow::Stop),
            Node::Open("xf", tag) if in_cells && formats.len() < MOST_STYLES => {
                let number = tag.number("numFmtId").unwrap_or(0);
                formats.push(custom.get(&number).cloned().unwrap_or_else(|| Format::built_in(number)));
            }
            _ => {}
        }
        Ok(Flow::On)
    })?;
    Ok(formats)
}

/// The column from 0 and the line from 1 of a reference such as `B7`.
fn reference(text: &str) -> Option<(u32, u32)> {
    let (letters, line) = text.split_at(text.bytes().position(|byte| byte.is_ascii_digit())?);
    let next =
        |column: u32, letter: u8| column.checked_mul(26)?.checked_add(char::from(letter).to_digit(36)?.checked_sub(9)?);
    Some((letters.bytes().try_fold(0, next)?.checked_sub(1)?, line.parse().ok().filter(|line| *line > 0)?))
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Type {
    #[default]
    Number,
    Shared,
    Text,
    Truth,
    Date,
}

/// Where the walk through a sheet has got to. Rows and cells need not say where they are.
#[derive(Default)]
struct Cursor {
    line: u32,
    hidden: bool,
    column: u32,
    kind: Type,
    style: usize,
    has_formula: bool,
    /// The text of `<v>`, and whether the walk is in it.
    value: String,
    in_value: bool,
    has_value: bool,
    /// The text of `<is>`. Some writers give both.
    runs: Runs,
    /// The columns that have formulas, and whether the result of every one is 0.
    zero_columns: BTreeMap<u32, bool>,
    /// The columns whose formulas' results are not to be believed.
    uncalculated: BTreeSet<u32>,
}

impl Cursor {
    fn visit(&mut self, node: Node, book: &Book, sheaf: &mut Sheaf) -> Read<Flow> {
        match node {
            Node::Open("c", tag) => self.open(&tag),
            Node::Close("c") => {
                self.close(book, sheaf)?;
                self.column = self.column.saturating_add(1);
            }
            Node::Open("v", _) => (self.in_value, self.has_value) = (true, true),
            Node::Close("v") => self.in_value = false,
            Node::Text(text) if self.in_value => append(&mut self.value, text)?,
            Node::Open("f", _) => self.has_formula = true,
            Node::Open("row", tag) => {
                self.line = tag.number("r").unwrap_or(self.line.saturating_add(1)).max(1);
                (self.hidden, self.column) = (tag.is_on("hidden"), 0);
            }
            Node::Close("row") if self.hidden => sheaf.hide_row(self.line)?,
            Node::Open("col", tag) if tag.is_on("hidden") => {
                let [first, last] = ["min", "max"].map(|end| tag.number(end).unwrap_or(0).saturating_sub(1));
                sheaf.grid()?.hide_columns(first..=last);
            }
            Node::Open("mergeCell", tag) => {
                let range = tag.text("ref").unwrap_or_default();
                if let Some(((left, top), (right, bottom))) =
                    range.split_once(':').and_then(|(a, b)| reference(a).zip(reference(b)))
                {
                    sheaf.grid()?.merge(top..=bottom, left..=right);
                }
            }
            _ => self.runs.visit(&node)?,
        }
        Ok(if sheaf.is_spent() { Flow::Stop } else { Flow::On })
    }

    fn open(&mut self, tag: &Tag) {
        (self.kind, self.style, self.has_formula, self.has_value) = (Type::Number, 0, false, false);
        self.value.clear();
        self.runs.text.clear();
        for (name, value) in tag.attributes() {
            match (name, &*value) {
                ("r", place) => (self.column, self.line) = reference(place).unwrap_or((self.column, self.line)),
                ("s", style) => self.style = style.parse().unwrap_or(0),
                ("t", "s") => self.kind = Type::Shared,
                ("t", "str" | "inlineStr" | "e") => self.kind = Type::Text,
                ("t", "b") => self.kind = Type::Truth,
                ("t", "d") => self.kind = Type::Date,
                _ => {}
            }
        }
    }

    fn close(&mut self, book: &Book, sheaf: &mut Sheaf) -> Read<()> {
        if self.value.is_empty() && !self.runs.text.is_empty() {
            self.kind = Type::Text;
        } else if self.kind != Type::Text || self.runs.text.is_empty() {
            std::mem::swap(&mut self.value, &mut self.runs.text);
        }
        self.runs.unescape();
        let (stored, shown) = (self.runs.text.as_str(), &mut String::new());
        if self.has_formula && self.zero_columns.len() < MOST_STYLES {
            *self.zero_columns.entry(self.column).or_insert(true) &= stored == "0";
        }
        let is_unsaved = stored.is_empty() && (self.kind == Type::Number || !self.has_value);
        let plain = Format::default();
        let format = book.formats.get(self.style).unwrap_or(&plain);
        let cell = match self.kind {
            _ if self.has_formula && (is_unsaved || self.uncalculated.contains(&self.column)) => {
                (Kind::Text, UNCALCULATED)
            }
            _ if stored.is_empty() => return Ok(()),
            Type::Number => {
                let (kind, text) = format.show_stored(stored, book.from_1904);
                *shown = text;
                (kind, shown.as_str())
            }
            Type::Shared => book.strings.get(stored).map(|text| (format.kind_of(text), text))?,
            Type::Text => (format.kind_of(stored), stored),
            Type::Truth => (Kind::Text, if stored == "0" { "FALSE" } else { "TRUE" }),
            Type::Date => (Kind::Date, stored.trim_end_matches("T00:00:00")),
        };
        sheaf.push(self.line.max(1), self.column, cell)
    }
}
