//! Workbooks, read cell by cell.
//!
//! These readers are our own because a reading depends on what general ones leave out: the number format that makes
//! 0.075 a percentage, the rows that a filter hides, and a bound on the memory that a small file can claim.

mod archive;
mod biff;
mod format;
mod html;
mod ods;
mod package;
mod raised;
mod spreadsheet_ml;
mod strings;
mod xls;
mod xlsx;
mod xml;

use self::archive::Archive;
use super::{Grid, Kind, UNCALCULATED, wrong_kind};

const MOST_SHEETS: usize = 1000;
/// Of all the sheets' cells together, in bytes.
const MOST_MEMORY: usize = 240 << 20;

const DAMAGED: &str = "the workbook is truncated or damaged; save or copy it again";
const MISSTATED: &str = "the workbook is damaged: it does not unpack as it states, and may be past the limit of 500 MB";
const LOCKED: &str = "the workbook is protected with a password; save a copy without one";

/// The error is a message for the user.
type Read<T> = Result<T, String>;

pub fn zipped(bytes: &[u8]) -> Read<Vec<Grid>> {
    let mut archive = Archive::open(bytes)?;
    let others = [
        ("xl/workbook.bin", "a binary workbook (XLSB)"),
        ("word/document.xml", "a Word document"),
        ("ppt/presentation.xml", "a presentation"),
        ("index/document.iwa", "a Numbers or Pages document"),
    ];
    if archive.has("encrypted-package") {
        Err(LOCKED.into())
    } else if let Some((_, kind)) = others.into_iter().find(|(part, _)| archive.has(part)) {
        Err(wrong_kind(kind))
    } else if let Some(workbook) = package::workbook(&mut archive)? {
        xlsx::read(&mut archive, &workbook)
    } else if archive.has("content.xml") {
        ods::read(&mut archive)
    } else {
        Err(wrong_kind("a ZIP archive"))
    }
}

pub fn compound(bytes: &[u8]) -> Read<Vec<Grid>> {
    xls::read(bytes)
}

/// The pages of a web archive, a sheet to each that has a table.
pub fn pages(pages: &[(String, String)]) -> Read<Vec<Grid>> {
    let mut sheaf = Sheaf::default();
    for (name, text) in pages {
        sheaf.start(name, false)?;
        sheaf = html::fill(sheaf, text)?;
    }
    sheaf.grids.retain(|grid| !grid.rows.is_empty());
    match sheaf.grids.as_mut_slice() {
        [] => return Err(wrong_kind("a web page or an e-mail")),
        [only] => only.name = None,
        _ => {}
    }
    Ok(sheaf.grids)
}

/// Business software often writes a web page, or Excel's XML of 2003, and calls it XLS. None for text that is neither.
pub fn marked_up(text: &str) -> Option<Read<Vec<Grid>>> {
    let text = text.trim_start_matches('\u{FEFF}').trim_start();
    let start: String = text.strip_prefix('<')?.chars().take(4000).map(|c| c.to_ascii_lowercase()).collect();
    Some(match () {
        _ if start.contains("<html")
            || ["html", "!doctype html", "table", "meta", "head", "body", "style", "div"]
                .iter()
                .any(|tag| start.starts_with(tag)) =>
        {
            html::read(text)
        }
        _ if start.contains("schemas-microsoft-com:office:spreadsheet") => spreadsheet_ml::read(text),
        _ if start.contains("opendocument") => ods::read_flat(text),
        _ if start.starts_with("?xml") || start.starts_with("svg") => Err(wrong_kind("an XML document")),
        _ => return None,
    })
}

/// The sheets so far. The last is being filled.
#[derive(Default)]
struct Sheaf {
    grids: Vec<Grid>,
    /// Of all but the last.
    size: usize,
}

impl Sheaf {
    fn start(&mut self, name: &str, hidden: bool) -> Read<()> {
        if self.grids.len() == MOST_SHEETS {
            return Err(format!("the workbook has more than the limit of {MOST_SHEETS} sheets"));
        }
        self.size += self.grids.last().map_or(0, Grid::size);
        let mut grid = Grid::default();
        (grid.name, grid.hidden) = (Some(name.to_owned()), hidden);
        self.grids.push(grid);
        Ok(())
    }

    fn start_again(&mut self) -> Read<()> {
        let grid = self.grid()?;
        let (name, hidden) = (grid.name.take(), grid.hidden);
        *grid = Grid::default();
        (grid.name, grid.hidden) = (name, hidden);
        Ok(())
    }

    fn grid(&mut self) -> Read<&mut Grid> {
        self.grids.last_mut().ok_or_else(|| DAMAGED.into())
    }

    /// A sheet that is too large takes no more cells. It stands in the way only if it is the one to be read.
    fn is_spent(&self) -> bool {
        self.grids.last().is_some_and(|grid| grid.refusal.is_some())
    }

    fn push(&mut self, line: u32, column: u32, (kind, text): (Kind, &str)) -> Read<()> {
        let earlier = self.size;
        let grid = self.grid()?;
        if grid.refusal.is_none() {
            grid.refusal = grid.push(line, column, kind, text).err();
        }
        if earlier + grid.size() > MOST_MEMORY {
            return Err("the workbook holds more than the limit of 100,000 pigs of 100 constituents".into());
        }
        Ok(())
    }

    fn hide_row(&mut self, line: u32) -> Read<()> {
        self.grid()?.open_row(line).into_iter().for_each(|row| row.hidden = true);
        Ok(())
    }

    /// A cell that reaches over so many more rows and columns.
    fn span(&mut self, line: u32, column: u32, [down, across]: [u32; 2]) -> Read<()> {
        if down > 0 || across > 0 {
            self.grid()?.merge(line..=line.saturating_add(down), column..=column.saturating_add(across));
        }
        Ok(())
    }
}
