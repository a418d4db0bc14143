//! Office Open XML.

use std::{collections::BTreeMap, ops::Range};

use super::{
    Archive, DAMAGED, Grid, Kind, MOST_SHEETS, Read, Sheaf,
    format::Format,
    xml::{Flow, Node, Tag, append},
};

/// Excel's own limit is a little under this.
const MOST_STYLES: usize = 1 << 16;
const MOST_SHARED_TEXT: usize = 100 << 20;
const MOST_SHARED_STRINGS: usize = 10_000_000;

pub fn read(archive: &mut Archive) -> Read<Vec<Grid>> {
    let (mut sheets, mut from_1904) = (Vec::new(), false);
    archive.walk("xl/workbook.xml", &mut |node| {
        match node {
            Node::Open("sheet", tag) if sheets.len() <= MOST_SHEETS => {
                let hidden = tag.text("state").is_some_and(|state| state != "visible");
                let short = |name: &str| tag.text(name).unwrap_or_default().chars().take(100).collect::<String>();
                sheets.push((short("name"), short("id"), hidden, String::new()));
            }
            Node::Open("workbookPr", tag) => from_1904 |= tag.is_on("date1904"),
            _ => {}
        }
        Ok(Flow::On)
    })?;
    let (mut strings, mut styles) = ("xl/sharedStrings.xml".to_owned(), "xl/styles.xml".to_owned());
    archive.walk("xl/_rels/workbook.xml.rels", &mut |node| {
        if let Node::Open("Relationship", tag) = node {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|name| tag.text(name).unwrap_or_default());
            let path = if target.starts_with('/') { target } else { format!("xl/{}", target.trim_start_matches("./")) };
            match kind.rsplit('/').next() {
                Some("sharedStrings") => strings = path,
                Some("styles") => styles = path,
                _ if path.len() > 1000 => {}
                _ => sheets.iter_mut().filter(|sheet| sheet.1 == id).for_each(|sheet| sheet.3.clone_from(&path)),
            }
        }
        Ok(Flow::On)
    })?;
    let book = Book { strings: Strings::read(archive, &strings)?, formats: formats(archive, &styles)?, from_1904 };
    let mut sheaf = Sheaf::default();
    for (name, _, hidden, path) in sheets {
        if !archive.has(&path) {
            return Err(DAMAGED.into());
        }
        sheaf.start(&name, hidden)?;
        let mut cursor = Cursor::default();
        archive.walk(&path, &mut |node| cursor.visit(node, &book, &mut sheaf))?;
    }
    Ok(sheaf.grids)
}

struct Book {
    strings: Strings,
    /// By a cell's style.
    formats: Vec<Format>,
    from_1904: bool,
}

/// Gathers the runs of one string, less their guides to pronunciation.
#[derive(Default)]
struct Runs {
    text: String,
    reading: bool,
    phonetic: bool,
}

impl Runs {
    fn visit(&mut self, node: &Node) -> Read<()> {
        match node {
            Node::Open("t" | "v", _) => self.reading = !self.phonetic,
            Node::Close("t" | "v") => self.reading = false,
            Node::Open("rPh", _) => self.phonetic = true,
            Node::Close("rPh") => self.phonetic = false,
            Node::Text(text) if self.reading => append(&mut self.text, text)?,
            _ => {}
        }
        Ok(())
    }

    /// Undoes escapes such as `_x000D_`.
    fn unescape(&mut self) {
        if !self.text.contains("_x") {
            return;
        }
        let (mut plain, mut rest) = (String::new(), self.text.as_str());
        while let Some((before, after)) = rest.split_once("_x") {
            let code = after.get(..4).filter(|_| after[4..].starts_with('_'));
            let escaped = code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?));
            plain.push_str(before);
            plain.extend(escaped.map_or(vec!['_', 'x'], |c| vec![c]));
            rest = if escaped.is_some() { &after[5..] } else { after };
        }
        self.text = plain + rest;
    }
}

/// The shared strings, end to end.
#[derive(Default)]
struct Strings {
    text: String,
    spans: Vec<Range<u32>>,
}

impl Strings {
    fn read(archive: &mut Archive, path: &str) -> Read<Self> {
        let (mut strings, mut runs) = (Self::default(), Runs::default());
        archive.walk(path, &mut |node| {
            runs.visit(&node)?;
            if let Node::Close("si") = node {
                runs.unescape();
                let start = strings.text.len() as u32;
                strings.text.push_str(&runs.text);
                strings.spans.push(start..strings.text.len() as u32);
                runs.text.clear();
                if strings.text.len() > MOST_SHARED_TEXT || strings.spans.len() > MOST_SHARED_STRINGS {
                    return Err("the workbook holds more text than the limit of 100 MB or 10,000,000 cells".into());
                }
            }
            Ok(Flow::On)
        })?;
        Ok(strings)
    }

    fn get(&self, index: &str) -> Read<&str> {
        let span = index.trim().parse().ok().and_then(|index: usize| self.spans.get(index)).ok_or(DAMAGED)?;
        Ok(&self.text[span.start as usize..span.end as usize])
    }
}

fn formats(archive: &mut Archive, path: &str) -> Read<Vec<Format>> {
    let (mut own, mut formats, mut in_cells) = (BTreeMap::new(), Vec::new(), false);
    archive.walk(path, &mut |node| {
        match node {
            Node::Open("numFmt", tag) if own.len() < MOST_STYLES => {
                own.insert(
                    tag.number("numFmtId").unwrap_or(0),
                    Format::parse(&tag.text("formatCode").unwrap_or_default()),
                );
            }
            Node::Open("cellXfs", _) => in_cells = true,
            Node::Close("cellXfs") => return Ok(Flow::Stop),
            Node::Open("xf", tag) if in_cells && formats.len() < MOST_STYLES => {
                let number = tag.number("numFmtId").unwrap_or(0);
                formats.push(own.get(&number).cloned().unwrap_or_else(|| Format::built_in(number)));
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
    runs: Runs,
}

impl Cursor {
    fn visit(&mut self, node: Node, book: &Book, sheaf: &mut Sheaf) -> Read<Flow> {
        match node {
            Node::Open("c", tag) => self.open(&tag),
            Node::Close("c") => {
                self.close(book, sheaf)?;
                self.column = self.column.saturating_add(1);
            }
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
        (self.kind, self.style, self.has_formula) = (Type::Number, 0, false);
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
        self.runs.unescape();
        let (stored, shown) = (self.runs.text.as_str(), &mut String::new());
        let plain = Format::default();
        let format = book.formats.get(self.style).unwrap_or(&plain);
        let cell = match self.kind {
            Type::Number if stored.is_empty() && self.has_formula => (Kind::Text, "=…"),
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
