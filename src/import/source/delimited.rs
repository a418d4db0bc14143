//! From delimited text to a grid.

use std::borrow::Cow;

use super::{Grid, Kind};
use crate::import::{
    Ask, Remark,
    words::{Heading, Meaning, WeightKind, is_figure},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Byte(u8),
    /// So many spaces or more.
    Spaces(usize),
}

/// A tie goes to the earlier.
const MARKS: [Separator; 4] =
    [Separator::Byte(b'\t'), Separator::Byte(b';'), Separator::Byte(b'|'), Separator::Byte(b',')];
const SPACES: [Separator; 2] = [Separator::Spaces(2), Separator::Spaces(1)];

pub fn grid(text: &str, chosen: Option<char>) -> Result<Grid, Remark> {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\u{1A}', '\0']);
    let (hint, text) = separator_hint(text);
    let separator = match chosen.or(hint) {
        Some(' ') => Separator::Spaces(1),
        Some(c) if c.is_ascii() && !matches!(c, '"' | '\r' | '\n') => Separator::Byte(c as u8),
        Some(_) => return Err(Remark::new("the separator must be one plain character").asking(Ask::Separator)),
        None => documented(text).unwrap_or_else(|| likeliest(text)),
    };
    let mut grid = Grid::default();
    fill(&mut grid, text, separator)?;
    grid.separator = Some(if let Separator::Byte(byte) = separator { byte } else { b' ' });
    grid.ends_abruptly = !text.ends_with(['\r', '\n']);
    Ok(grid)
}

/// Takes off Excel's `sep=;`. Its line end stays, so that lines keep their numbers.
fn separator_hint(text: &str) -> (Option<char>, &str) {
    let end = text.find(['\r', '\n']).unwrap_or(text.len());
    let line = text[..end].trim_start_matches('"');
    let hint = line.get(..4).filter(|start| start.eq_ignore_ascii_case("sep=")).and_then(|_| line[4..].chars().next());
    (hint, if hint.is_some() { &text[end..] } else { text })
}

/// The one mark in a first line that starts as the manual's tables do. No text in a cell may then outvote it.
fn documented(text: &str) -> Option<Separator> {
    let line = text.split(['\r', '\n']).next()?;
    let rest = ["id", "alloy", "material"].iter().find_map(|heading| line.strip_prefix(heading))?;
    let is_in_line = |mark: &Separator| matches!(mark, Separator::Byte(byte) if rest.as_bytes().contains(byte));
    let first = Separator::Byte(*rest.as_bytes().first()?);
    MARKS.into_iter().filter(is_in_line).eq([first]).then_some(first)
}

/// The separator that gives the most figures and known headings, and leaves the fewest others in the cells.
fn likeliest(text: &str) -> Separator {
    let cut = (0..=text.len().min(1 << 16)).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let trial = |separator: Separator| {
        let mut grid = Grid::default();
        // The cut may fall inside quotes, and what was read before that is enough.
        let read = fill(&mut grid, &text[..cut], separator);
        let rows = (0..grid.rows.len().min(120)).filter(|&row| grid.rows[row].fields > Some(1));
        let cells = rows.flat_map(|row| grid.cells(row).take(30));
        let of_cell = |text: &str| match text {
            _ if is_figure(text) => 2,
            _ if text.contains(['\t', ';', '|']) => -1,
            _ if matches!(separator, Separator::Spaces(_)) && text.contains(',') => -1,
            _ => 3 * i32::from(Heading::parse(text).is_known()),
        };
        let merit: i32 = cells.map(|cell| of_cell(cell.text)).sum();
        let merit = match separator {
            // A line of bare separators is an empty file.
            _ if grid.rows.is_empty() && read.is_ok() => i32::MAX,
            // Prose in a note must not outvote a real separator.
            Separator::Spaces(_) if merit < 4 => -1,
            // In columns that are lined up, single spaces part the words of a heading.
            Separator::Spaces(1) if text[..cut].contains("  ") => merit / 4,
            Separator::Spaces(_) => merit / 2,
            Separator::Byte(_) => merit,
        };
        (separator, merit, grid)
    };
    let best = |separators: &[Separator]| separators.iter().copied().rev().map(trial).max_by_key(|trial| trial.1);
    let Some((mark, merit, grid)) = best(&MARKS) else { return MARKS[0] };
    // The words of a column of remarks must not outvote the mark that parts the headings.
    let spaces = (!has_headings(&grid)).then(|| best(&SPACES)).flatten();
    spaces.filter(|trial| trial.1 > merit).map_or(mark, |trial| trial.0)
}

/// Whether one of the first rows has two headings that we know, one of which a table cannot do without.
fn has_headings(grid: &Grid) -> bool {
    (0..grid.rows.len().min(20)).any(|row| {
        let headings = grid.cells(row).take(30).map(|cell| Heading::parse(cell.text));
        let known: Vec<Heading> = headings.filter(|heading| heading.is_known() && !heading.name.is_empty()).collect();
        let leads = |heading: &Heading| match heading.meaning {
            Meaning::Weight(kind) => kind >= WeightKind::Gross,
            meaning => meaning == Meaning::Alloy,
        };
        known.len() > 1 && known.iter().any(leads)
    })
}

fn fill(grid: &mut Grid, text: &str, separator: Separator) -> Result<(), Remark> {
    let mut scanner = Scanner { text, at: 0, line: 1, separator };
    while scanner.at < text.len() {
        let line = scanner.line;
        let mut column = 0;
        loop {
            let place = || Remark { line: Some(line), column: Some(column + 1), ..Remark::default() };
            let field = scanner.field().ok_or_else(|| {
                place().saying("a quotation mark opens here and never closes; the file may be truncated")
            })?;
            // Some programs write ="0012" to keep Excel from dropping the zeros.
            let kept = field
                .trim_ascii_end()
                .strip_prefix("=\"")
                .and_then(|rest| rest.strip_suffix('"'))
                .filter(|s| !s.contains('"'));
            grid.push(line, column, Kind::Text, kept.unwrap_or(&field)).map_err(Remark::new)?;
            column += 1;
            if !scanner.step() {
                break;
            }
        }
        if let Some(row) = grid.open_row(line) {
            row.fields = Some(column);
        }
    }
    Ok(())
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    line: u32,
    separator: Separator,
}

impl<'a> Scanner<'a> {
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn skip_spaces(&self, mut at: usize) -> usize {
        while self.byte(at) == Some(b' ') {
            at += 1;
        }
        at
    }

    /// Where the field that has reached `from` ends.
    fn end(&self, from: usize) -> usize {
        let rest = &self.text.as_bytes()[from..];
        let length = match self.separator {
            Separator::Byte(mark) => rest.iter().position(|&byte| byte == mark || byte == b'\n' || byte == b'\r'),
            Separator::Spaces(count) => {
                (0..rest.len()).find(|&at| matches!(rest[at], b'\n' | b'\r') || rest[at..].starts_with(&b"  "[..count]))
            }
        };
        from + length.unwrap_or(rest.len())
    }

    /// None when a quotation mark never closes.
    fn field(&mut self) -> Option<Cow<'a, str>> {
        let start = self.skip_spaces(self.at);
        if self.byte(start) == Some(b'"') {
            let close = self.closing_quote(start + 1)?;
            let end = self.end(close + 1);
            // Text after the closing mark shows that the marks were part of the cell.
            if self.text[close + 1..end].trim().is_empty() {
                let inner = &self.text[start + 1..close];
                self.line += (inner.matches(['\n', '\r']).count() - inner.matches("\r\n").count()) as u32;
                self.at = end;
                return Some(if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() });
            }
        }
        self.at = self.end(start);
        Some(self.text[start..self.at].into())
    }

    fn closing_quote(&self, mut from: usize) -> Option<usize> {
        loop {
            let quote = from + self.text[from..].find('"')?;
            if self.byte(quote + 1) != Some(b'"') {
                return Some(quote);
            }
            from = quote + 2;
        }
    }

    /// Moves past a separator or a line end. True when the line goes on.
    fn step(&mut self) -> bool {
        self.at = self.skip_spaces(self.at);
        match self.byte(self.at) {
            None => false,
            Some(end @ (b'\r' | b'\n')) => {
                // Text mode on Windows doubles the carriage return of a line that had one.
                let rest = &self.text.as_bytes()[self.at..];
                let long = [&b"\r\r\n"[..], b"\r\n"].into_iter().find(|long| end == b'\r' && rest.starts_with(long));
                self.at += long.map_or(1, <[u8]>::len);
                self.line += 1;
                false
            }
            Some(_) => {
                self.at += usize::from(matches!(self.separator, Separator::Byte(_)));
                true
            }
        }
    }
}
