//! Writing to a terminal or a pipe.

use std::{
    fmt::Write as _,
    io::{self, ErrorKind, IsTerminal, Write},
};

use ingot_blend::{export::to_json, import::Imported};

/// Bad input or usage, a line for each fault.
pub struct Failure(pub Vec<String>);

impl From<String> for Failure {
    fn from(fault: String) -> Self {
        Self(vec![fault])
    }
}

impl Failure {
    pub fn of(fault: impl ToString) -> Self {
        Self(vec![fault.to_string()])
    }
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no fault.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}

/// Prints lines that may hold the user's text.
pub fn print_lines(lines: &[String]) -> Result<(), Failure> {
    print(&lines.iter().map(|line| safe(line.trim_end()) + "\n").collect::<String>())
}

/// Prints JSON on one line. The escapes are JSON's own, so a parser gets the user's text back whole.
pub fn print_json(json: &impl serde::Serialize) -> Result<(), Failure> {
    print_lines(&[to_json(json)])
}

/// Writes a line to standard error.
pub fn note(line: &str) {
    to_stderr(&(safe(line) + "\n"));
}

/// A table that was read, once its notices are on standard error.
pub fn noted<T>(read: Result<Imported<T>, Vec<String>>) -> Result<T, Failure> {
    let read = read.map_err(Failure)?;
    read.notices.iter().for_each(|notice| note(&format!("notice: {notice}")));
    Ok(read.table)
}

/// Spells out the characters that would steer a terminal or reorder a line.
pub fn safe(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            let _ = write!(shown, "\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// One line on a terminal that is written over, and wiped when this is dropped. Silent in a pipe.
pub struct Progress {
    on_terminal: bool,
    shown: usize,
}

impl Progress {
    /// A longer line could wrap, and then could not be written over.
    const WIDTH: usize = 79;

    pub fn new() -> Self {
        Self { on_terminal: io::stderr().is_terminal(), shown: 0 }
    }

    pub fn show(&mut self, line: &str) {
        if self.on_terminal {
            let line: String = safe(line).chars().take(Self::WIDTH).collect();
            self.shown = self.shown.max(line.chars().count());
            to_stderr(&format!("\r{line:<0$}\r", self.shown));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown > 0 {
            self.show("");
        }
    }
}

/// There is nowhere left to report a failure to write here.
fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
