//! The tables of a web page, one under another on one sheet.

use super::{
    Grid, Kind, Read, Sheaf,
    format::{Format, dressed},
    raised::append_raised,
    wrong_kind,
};
use crate::import::{
    DecimalMark,
    words::{Claim, Entry},
};

const MOST_COLUMNS_SPANNED: u32 = 1000;

/// The named characters that tables of metal have.
const ENTITIES: [(&str, char); 28] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("le", '≤'),
    ("ge", '≥'),
    ("ndash", '–'),
    ("plusmn", '±'),
    ("permil", '‰'),
    ("deg", '°'),
    ("micro", 'µ'),
    ("auml", 'ä'),
    ("ouml", 'ö'),
    ("uuml", 'ü'),
    ("szlig", 'ß'),
    ("eacute", 'é'),
    ("egrave", 'è'),
    ("oacute", 'ó'),
    ("ntilde", 'ñ'),
    ("euro", '€'),
    ("pound", '£'),
    ("times", '×'),
    ("minus", '−'),
    ("sup1", '¹'),
    ("sup2", '²'),
    ("sup3", '³'),
];

#[derive(Default)]
struct Cursor {
    sheaf: Sheaf,
    line: u32,
    column: u32,
    /// For each column, the last line that a cell from above reaches.
    covered: Vec<u32>,
    cell: Option<Cell>,
    /// The tag that has raised the text, until it closes.
    raised: Option<String>,
}

struct Cell {
    column: u32,
    text: String,
    /// The spreadsheet's own figure, of which the text may be a rounding.
    stored: Option<String>,
}

pub fn read(text: &str) -> Read<Vec<Grid>> {
    let mut sheaf = Sheaf::default();
    sheaf.start("", false)?;
    let mut sheaf = fill(sheaf, text)?;
    let grid = sheaf.grid()?;
    grid.name = None;
    if grid.rows.is_empty() { Err(wrong_kind("a web page")) } else { Ok(sheaf.grids) }
}

/// Puts a page's cells on the last sheet.
pub fn fill(sheaf: Sheaf, text: &str) -> Read<Sheaf> {
    let (mut cursor, mut rest, mut in_script) = (Cursor { sheaf, ..Cursor::default() }, text, false);
    while let Some((text, after)) = rest.split_once('<').filter(|_| !cursor.sheaf.is_spent()) {
        rest = after;
        if in_script {
            in_script = !after.get(..7).is_some_and(|name| name.eq_ignore_ascii_case("/script"));
            rest = if in_script { after } else { after.split_once('>').map_or("", |(_, rest)| rest) };
            continue;
        }
        let is_tag = after.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
        match &mut cursor.cell {
            Some(cell) if cursor.raised.is_some() => append_raised(&mut cell.text, &unescaped(text)),
            Some(cell) => cell.text.extend([text, if is_tag { "" } else { "<" }]),
            None => {}
        }
        if is_tag {
            let (tag, after) =
                after.split_once(if after.starts_with("!--") { "-->" } else { ">" }).unwrap_or((after, ""));
            let tag = tag.to_ascii_lowercase();
            cursor.visit(&tag)?;
            (rest, in_script) = (after, tag.starts_with("script") && !tag.ends_with('/'));
        }
    }
    if cursor.cell.is_some() && !cursor.sheaf.is_spent() { Err(super::DAMAGED.into()) } else { Ok(cursor.sheaf) }
}

impl Cell {
    fn content(self) -> (Kind, String) {
        let shown = unescaped(&self.text.split_whitespace().collect::<Vec<_>>().join(" "));
        // A date has a stored number too.
        let is_one_figure = || {
            let claim = Entry::parse(&shown, Some(DecimalMark::Point)).map(|entry| entry.claim);
            matches!(claim, Ok(Claim::Figure(_) | Claim::Bound(..) | Claim::Price(_))) || shown.starts_with("##")
        };
        match self
            .stored
            .and_then(|stored| Some((stored.parse::<f64>().ok().filter(|number| number.is_finite())?, stored)))
        {
            Some((number, stored)) if is_one_figure() => {
                // The sign may be a percent format, or a mere word after the figure.
                let figure =
                    shown.trim_matches(|c: char| !c.is_ascii_digit()).replace(',', ".").parse().unwrap_or(0f64);
                if shown.ends_with('%') && (figure == 0.0 || (100.0 * number - figure).abs() <= (number - figure).abs())
                {
                    Format::built_in(10).show_stored(&stored, false)
                } else {
                    (Kind::Number, dressed(Format::default().show_stored(&stored, false).1, &shown))
                }
            }
            _ => (Kind::Text, shown),
        }
    }
}

impl Cursor {
    fn visit(&mut self, tag: &str) -> Read<()> {
        let name = tag.split_whitespace().next().unwrap_or("").trim_end_matches('/');
        if matches!(name, "tr" | "td" | "th" | "/tr" | "/td" | "/th" | "/table")
            && let Some(cell) = self.cell.take()
        {
            let (column, (kind, text)) = (cell.column, cell.content());
            self.sheaf.push(self.line.max(1), column, (kind, &text))?;
            self.raised = None;
        }
        self.raised.take_if(|raising| name.strip_prefix('/') == Some(raising));
        match name {
            "tr" => (self.line, self.column) = (self.line + 1, 0),
            "br" | "p" | "div" => self.cell.iter_mut().for_each(|cell| cell.text.push(' ')),
            "sup" | "span" | "font"
                if self.cell.is_some() && (name == "sup" || tag.replace(' ', "").contains("vertical-align:super")) =>
            {
                self.raised.get_or_insert_with(|| name.to_owned());
            }
            "td" | "th" => {
                while self.covered.get(self.column as usize).is_some_and(|last| *last >= self.line) {
                    self.column += 1;
                }
                let [down, across] = ["rowspan=", "colspan="].map(|name| span(tag, name));
                self.sheaf.span(self.line, self.column, [down, across])?;
                // Excel's name for it, and LibreOffice's.
                let stored = ["x:num=", "sdval="].into_iter().find_map(|name| attribute(tag, name));
                self.cell = Some(Cell { column: self.column, text: String::new(), stored: stored.map(str::to_owned) });
                let columns = self.column..self.column.saturating_add(across + 1);
                if down > 0 && columns.end <= MOST_COLUMNS_SPANNED {
                    self.covered.resize(self.covered.len().max(columns.end as usize), 0);
                    self.covered[columns.start as usize..columns.end as usize].fill(self.line + down);
                }
                self.column = columns.end;
            }
            _ => {}
        }
        Ok(())
    }
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = tag.split_once(name)?;
    rest.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', '\r', '\n', '\t', '/']).next()
}

/// How many more rows or columns a cell takes.
fn span(tag: &str, name: &str) -> u32 {
    let count = attribute(tag, name).and_then(|digits| digits.parse().ok());
    count.unwrap_or(1u32).clamp(1, MOST_COLUMNS_SPANNED) - 1
}

fn unescaped(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let known = part.split_once(';').and_then(|(name, rest)| {
            let code = || match name.strip_prefix('#')?.strip_prefix(['x', 'X']) {
                Some(hex) => u32::from_str_radix(hex, 16).ok(),
                None => name[1..].parse().ok(),
            };
            let named = ENTITIES.iter().find(|(known, _)| *known == name).map(|(_, c)| *c);
            Some((named.or_else(|| char::from_u32(code()?))?, rest))
        });
        let (c, rest) = known.unwrap_or(('&', part));
        plain.push(c);
        plain.push_str(rest);
    }
    plain
}
