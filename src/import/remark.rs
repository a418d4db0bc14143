//! Faults and notices, each with its place.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::words::{Heading, Meaning};

const MOST_FAULTS: usize = 1000;
const MOST_LISTED: usize = 8;

/// Something that the reader has to say of a file: a fault that stopped it, or a notice of what it skipped or assumed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remark {
    /// The file's name; empty when the remark is of no one file.
    pub file: String,
    /// The sheet, in a workbook.
    pub sheet: Option<String>,
    /// The line or the sheet's row, from 1.
    pub line: Option<u32>,
    /// The column, from 1.
    pub column: Option<u32>,
    /// The heading that the cell stands under.
    pub heading: Option<String>,
    /// The cause, in a sentence.
    pub message: String,
    /// The choice that settles the fault, or overrules what was assumed.
    pub ask: Option<Ask>,
}

/// One of the [`Choices`](super::Choices).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Ask {
    /// Which sheet holds the table.
    Sheet,
    /// Where the headings are.
    HeadingRow,
    /// Whether `1,204` is near one or over a thousand.
    DecimalMark,
    /// The code page of a text file.
    Encoding,
    /// What parts the cells of a text file.
    Separator,
    /// Whether hidden rows count.
    HiddenRows,
    /// What a column holds.
    Role,
    /// The unit of the weights.
    WeightUnit,
    /// The unit of a constituent.
    ShareUnit,
    /// Whether a lone figure is a minimum or a maximum.
    LoneLimits,
}

impl Remark {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    pub(super) fn saying(&self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self.clone() }
    }

    pub(super) fn asking(self, ask: impl Into<Option<Ask>>) -> Self {
        Self { ask: ask.into(), ..self }
    }

    /// The place within the sheet, as in `line 3, column B (weight)`.
    #[doc(hidden)]
    pub fn cell(&self) -> String {
        let line = self.line.map(|line| format!("line {line}"));
        let column = self.column.map(|column| format!("column {}", letters(column)));
        let place = [line, column].into_iter().flatten().collect::<Vec<_>>().join(", ");
        match &self.heading {
            Some(heading) if !heading.is_empty() => format!("{place} ({})", shortened(heading)),
            _ => place,
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sheet = self.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet))).unwrap_or_default();
        let place: Vec<_> =
            [self.file.clone(), sheet, self.cell()].into_iter().filter(|part| !part.is_empty()).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Remark {}

/// A column as a spreadsheet names it: 1 is `A`, and 27 is `AA`.
pub fn letters(column: u32) -> String {
    let mut letters = String::new();
    let mut rest = column;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    letters
}

/// A user's text, made fit for one line of a message.
pub(super) fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(48).is_some() {
        short.push('…');
    }
    short
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// `a, b and c`, or the first few and a count of the others.
pub(super) fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let count = items.len();
    let mut first: Vec<String> = items.take(MOST_LISTED).collect();
    let last = if count > first.len() { Some(format!("{} more", count - first.len())) } else { first.pop() };
    let last = last.unwrap_or_default();
    if first.is_empty() { last } else { format!("{} and {last}", first.join(", ")) }
}

/// One notice that stands for many cells or rows.
struct Tally {
    message: &'static str,
    first: Remark,
    places: Vec<String>,
    count: usize,
}

/// What the reader has said so far.
#[derive(Default)]
pub(super) struct Log {
    faults: Vec<Remark>,
    unlisted_faults: usize,
    notices: Vec<Remark>,
    tallies: Vec<Tally>,
}

impl Log {
    pub fn fault(&mut self, fault: Remark) {
        if self.faults.len() < MOST_FAULTS {
            self.faults.push(fault);
        } else {
            self.unlisted_faults += 1;
        }
    }

    pub fn fault_once(&mut self, fault: Remark) {
        if !self.faults.contains(&fault) {
            self.fault(fault);
        }
    }

    pub fn notice(&mut self, notice: Remark) {
        if self.notices.len() < MOST_FAULTS {
            self.notices.push(notice);
        }
    }

    pub fn notice_once(&mut self, notice: Remark) {
        if !self.notices.contains(&notice) {
            self.notice(notice);
        }
    }

    /// Counts one more place under a notice. `place` gives it with a short text for the list, and is seldom called.
    pub fn tally(&mut self, message: &'static str, place: impl Fn() -> Remark) {
        let known = self.tallies.iter().position(|tally| tally.message == message);
        let index = known.unwrap_or_else(|| {
            self.tallies.push(Tally { message, first: place(), places: Vec::new(), count: 0 });
            self.tallies.len() - 1
        });
        let tally = &mut self.tallies[index];
        tally.count += 1;
        if tally.places.len() < MOST_LISTED {
            let place = place();
            tally.places.push(format!("{} {}", place.cell(), place.message).trim().to_owned());
        }
    }

    pub fn has_faults(&self) -> bool {
        !self.faults.is_empty()
    }

    /// Whether a cell of a weight in this row, or this column, is at fault already.
    pub fn has_weight_fault(&self, place: &Remark) -> bool {
        let in_row = |fault: &&Remark| {
            if place.line.is_some() { fault.line == place.line } else { fault.column == place.column }
        };
        let weighs = |heading: &String| matches!(Heading::parse(heading).meaning, Meaning::Weight(_));
        self.faults.iter().filter(in_row).any(|fault| fault.heading.as_ref().is_some_and(weighs))
    }

    /// So many faults that reading on would only waste time.
    pub fn is_full(&self) -> bool {
        self.unlisted_faults > 0
    }

    /// The faults in the file's order, and the notices.
    pub fn finish(mut self) -> (Vec<Remark>, Vec<Remark>) {
        self.faults.sort_by_key(|fault| (fault.line, fault.column));
        if self.is_full() {
            self.faults.push(Remark::new(format!("there are more faults than the {MOST_FAULTS} listed here")));
        }
        for Tally { message, first, places, count } in self.tallies {
            let more =
                if count > places.len() { format!("; and {} more", count - places.len()) } else { String::new() };
            let message = format!("{message}: {}{more}", places.join("; "));
            self.notices.push(Remark { line: None, column: None, heading: None, message, ..first });
        }
        (self.faults, self.notices)
    }
}
