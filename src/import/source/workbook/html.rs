//! The tables of a web page, one under another on one sheet.

use super::{Grid, Kind, Read, Sheaf, wrong_kind};

const MOST_COLUMNS_SPANNED: u32 = 1000;

/// The named characters that tables of metal have.
const ENTITIES: [(&str, char); 22] = [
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
];

#[derive(Default)]
struct Cursor {
    sheaf: Sheaf,
    line: u32,
    column: u32,
    /// For each column, the last line that a cell from above reaches.
    covered: Vec<u32>,
    /// The open cell's column and text.
    cell: Option<(u32, String)>,
}

pub fn read(text: &str) -> Read<Vec<Grid>> {
    let mut cursor = Cursor::default();
    cursor.sheaf.start("", false)?;
    let mut rest = text;
    while let Some((text, after)) = rest.split_once('<').filter(|_| !cursor.sheaf.is_spent()) {
        let is_tag = after.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
        if let Some((_, own)) = &mut cursor.cell {
            own.extend([text, if is_tag { "" } else { "<" }]);
        }
        rest = after;
        if is_tag {
            let (tag, after) =
                after.split_once(if after.starts_with("!--") { "-->" } else { ">" }).unwrap_or((after, ""));
            cursor.visit(&tag.to_ascii_lowercase())?;
            rest = after;
        }
    }
    if cursor.cell.is_some() {
        return Err(super::DAMAGED.into());
    }
    cursor.sheaf.grid()?.name = None;
    if cursor.line == 0 { Err(wrong_kind("a web page")) } else { Ok(cursor.sheaf.grids) }
}

impl Cursor {
    fn visit(&mut self, tag: &str) -> Read<()> {
        let name = tag.split_whitespace().next().unwrap_or("").trim_end_matches('/');
        if matches!(name, "tr" | "td" | "th" | "/tr" | "/td" | "/th" | "/table")
            && let Some((column, text)) = self.cell.take()
        {
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            self.sheaf.push(self.line.max(1), column, (Kind::Text, &unescaped(&text)))?;
        }
        match name {
            "tr" => (self.line, self.column) = (self.line + 1, 0),
            "br" | "p" | "div" => self.cell.iter_mut().for_each(|(_, text)| text.push(' ')),
            "td" | "th" => {
                while self.covered.get(self.column as usize).is_some_and(|last| *last >= self.line) {
                    self.column += 1;
                }
                let [down, across] = ["rowspan=", "colspan="].map(|name| span(tag, name));
                self.sheaf.span(self.line, self.column, [down, across])?;
                self.cell = Some((self.column, String::new()));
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

/// How many more rows or columns a cell takes.
fn span(tag: &str, name: &str) -> u32 {
    let value = tag.split_once(name).map_or("", |(_, rest)| rest.trim_start_matches(['"', '\'']));
    let count = value.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse().ok());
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
            let named = ENTITIES.iter().find(|(own, _)| *own == name).map(|(_, c)| *c);
            Some((named.or_else(|| char::from_u32(code()?))?, rest))
        });
        let (c, rest) = known.unwrap_or(('&', part));
        plain.push(c);
        plain.push_str(rest);
    }
    plain
}
