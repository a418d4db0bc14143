//! Reads a column's figures: settles its decimal mark and its unit, and then each cell.

use super::{Column, Table};
use crate::{
    import::{
        Ask, Choices,
        DecimalMark::{self, Comma, Point},
        Unit,
        remark::{Log, quoted},
        source::{Cell, Kind, UNCALCULATED},
        words::{Claim, Entry, EntryError, Marks, Meaning, Stated},
    },
    model::{Decimal, DecimalError},
};

const UNCALCULATED_CURE: &str =
    "is a formula with no saved result; open the file in a spreadsheet, calculate it, and save it";

/// How to read the figures of one column.
#[derive(Clone, Default)]
pub struct Gauge {
    /// The column's place in the table.
    pub column: usize,
    mark: Option<DecimalMark>,
    /// The units that are typed in its cells.
    pub typed_units: Vec<Stated>,
    /// The first figure that a workbook shows as a percentage.
    percentage: Option<f64>,
    /// Some figure starts with three digits.
    has_hundreds: bool,
}

impl Table<'_> {
    /// A gauge for each of these columns. A column that does not show its decimal mark takes the others'.
    pub fn gauges(&self, columns: &[usize], choices: &Choices, log: &mut Log) -> Vec<Gauge> {
        let mut gauges: Vec<Gauge> = columns.iter().map(|&column| Gauge { column, ..Gauge::default() }).collect();
        let mut marks = vec![Marks::default(); gauges.len()];
        for &row in &self.rows {
            for (gauge, marks) in gauges.iter_mut().zip(&mut marks) {
                if let Some(cell) = self.grid.cell(row, self.columns[gauge.column].at) {
                    gauge.observe(cell, marks);
                }
            }
        }
        let all = marks.iter().fold(Marks::default(), |all, column| all.with(*column));
        // With nothing to go by, a point is a decimal point, unless the file looks continental.
        let usual = (!all.is_mixed() && !all.doubts(Comma) && self.grid.separator != Some(b';')).then_some(Point);
        for (gauge, shown) in gauges.iter_mut().zip(marks) {
            let place = || self.at_heading(&self.columns[gauge.column]);
            // Commas between the cells all but rule out a decimal comma. Without them, `1.204` beside 980 is in doubt.
            let is_guess = all.agreed().is_none() && shown.doubts(Point) && self.grid.separator != Some(b',');
            let borrowed = all.agreed().or(usual.filter(|_| !(is_guess && gauge.has_hundreds)));
            gauge.mark = shown.agreed().or(choices.decimal_mark).or(borrowed.filter(|_| !shown.is_mixed()));
            if shown.is_mixed() && shown.is_grouped() {
                let cause = "it has both decimal points and decimal commas, and one of the two also parts thousands";
                log.fault(place().saying(format!("{cause}; write its figures all one way")));
            } else if shown.is_mixed() {
                log.tally("both points and commas were read as decimal marks", place);
            } else if choices.decimal_mark.is_none() && shown.agreed().is_none() {
                if gauge.mark == Some(Point) && is_guess {
                    log.tally("a point before three digits was read as a decimal point", || {
                        place().asking(Ask::DecimalMark)
                    });
                } else if gauge.mark == Some(Point) && shown.doubts(Comma) {
                    log.tally("other columns have decimal points, so a comma was read as parting thousands", place);
                } else if gauge.mark == Some(Comma) && shown.doubts(Point) {
                    log.tally("other columns have decimal commas, so a point was read as parting thousands", place);
                }
            }
        }
        gauges
    }

    /// What a cell says. None when it is at fault, which is logged.
    pub fn value(&self, row: usize, gauge: &Gauge, log: &mut Log) -> Option<Entry> {
        let column = &self.columns[gauge.column];
        let Some(cell) = self.cell(row, column) else { return Some(Entry { claim: Claim::NoReading, unit: None }) };
        let mark = if cell.kind == Kind::Text { gauge.mark } else { Some(Point) };
        let (cause, ask) = match Entry::parse(cell.text, mark) {
            _ if cell.kind == Kind::Date => {
                ("is a date; the spreadsheet may have made one of what was typed".into(), None)
            }
            _ if cell.kind == Kind::Percentage && !cell.text.ends_with('%') => {
                ("is text under a percent format, so it may be a fraction or a percentage".into(), None)
            }
            Ok(entry) if gauge.is_fraction(cell, entry) => {
                ("has no percent format, as other cells of its column have, so it may be a fraction".into(), None)
            }
            Ok(entry) => return Some(entry),
            Err(_) if cell.text.starts_with('=') => (UNCALCULATED_CURE.into(), None),
            Err(error @ EntryError::Ambiguous(_)) => (error.to_string(), Some(Ask::DecimalMark)),
            // Under a heading that we do not know, it may be the column that is no constituent.
            Err(error) => (error.to_string(), (column.heading.meaning == Meaning::Other).then_some(Ask::Role)),
        };
        self.refuse(row, column, &cause, ask, log)
    }

    /// Logs a fault in a cell. `cause` follows the cell's text.
    pub fn refuse<T>(&self, row: usize, column: &Column, cause: &str, ask: Option<Ask>, log: &mut Log) -> Option<T> {
        let text = self.text(row, column);
        let subject = if text.is_empty() || text == UNCALCULATED { "the cell".into() } else { quoted(text) };
        log.fault(self.at(row, column).saying(format!("{subject} {cause}")).asking(ask));
        None
    }

    /// The unit of a column's bare figures, when its heading has none: the user's, or that of a note.
    pub fn default_unit(&self, weight: bool, choices: &Choices, log: &mut Log) -> Option<Stated> {
        if let Some(unit) = choices.unit(weight) {
            return Some(Stated::Known(unit));
        }
        let noted = self.noted_unit(weight)?;
        if let Some(unit) = noted.unit() {
            let what = if weight { "weights" } else { "shares" };
            let notice =
                self.place.saying(format!("{what} with no unit were read in {}, as a note says", unit.symbol()));
            log.notice_once(notice);
        }
        Some(noted)
    }
}

impl Gauge {
    /// The one among these that is for a column.
    pub fn of(gauges: &[Self], column: usize) -> Self {
        gauges.iter().find(|gauge| gauge.column == column).cloned().unwrap_or(Self { column, ..Self::default() })
    }

    fn observe(&mut self, cell: Cell, marks: &mut Marks) {
        self.has_hundreds |= cell.text.as_bytes().get(..3).is_some_and(|start| start.iter().all(u8::is_ascii_digit));
        if cell.kind == Kind::Text {
            marks.observe(cell.text);
        }
        if !cell.text.ends_with(|c: char| c.is_ascii_digit())
            && let Ok(Entry { claim, unit: Some(unit) }) = Entry::parse(cell.text, Some(Point))
        {
            if !self.typed_units.contains(&unit) {
                self.typed_units.push(unit);
            }
            if let (Kind::Percentage, Claim::Figure(figure), None) = (cell.kind, claim, self.percentage) {
                self.percentage = figure.is_positive().then(|| figure.to_f64());
            }
        }
    }

    /// A bare 0.068 among cells that show 7.5 % has most likely lost its format.
    fn is_fraction(&self, cell: Cell, entry: Entry) -> bool {
        let (Some(usual), Claim::Figure(figure), None) = (self.percentage, entry.claim, entry.unit) else {
            return false;
        };
        cell.kind == Kind::Number && figure.is_positive() && figure.to_f64() < (usual / 10.0).min(1.0)
    }
}

impl Choices {
    pub(in crate::import) fn unit(&self, weight: bool) -> Option<Unit> {
        if weight { self.weight_unit.map(Unit::Weight) } else { self.share_unit.map(Unit::Share) }
    }

    /// A cell's figures with their unit's scale applied, and that unit. The error follows the cell's text.
    pub(in crate::import) fn apply(
        &self,
        claim: Claim,
        stated: Option<Stated>,
        weight: bool,
    ) -> Result<(Claim, Option<Unit>), (String, Option<Ask>)> {
        let unit = self.resolve(stated, weight)?;
        match stated {
            Some(Stated::Scaled(_, scale)) => {
                Ok((claim.times(scale).map_err(|error| (error.to_string(), None))?, unit))
            }
            _ => Ok((claim, unit)),
        }
    }

    /// The unit of a figure that should be a weight, or a share. The error follows the cell's text.
    pub(in crate::import) fn resolve(
        &self,
        stated: Option<Stated>,
        weight: bool,
    ) -> Result<Option<Unit>, (String, Option<Ask>)> {
        match stated {
            None => Ok(None),
            Some(stated) if stated.is_weight() != weight => {
                Err((format!("has a unit that is not one of {}", if weight { "weight" } else { "a share" }), None))
            }
            Some(Stated::Known(unit) | Stated::Scaled(unit, _)) => Ok(Some(unit)),
            Some(Stated::Unknown { why, .. }) => {
                Err((format!("has a unit that is not understood: {why}"), Some(Ask::Role)))
            }
            Some(Stated::Doubtful { why, .. }) => self.unit(weight).map(Some).ok_or_else(|| {
                let ask = if weight { Ask::WeightUnit } else { Ask::ShareUnit };
                (format!("has a unit in doubt: {why}; say which unit is meant"), Some(ask))
            }),
        }
    }
}

/// In kg or %, exactly.
pub fn converted(figure: Decimal, unit: Option<Unit>) -> Result<Decimal, DecimalError> {
    match unit {
        Some(unit) if !unit.is_usual() => figure.times(unit.factor()),
        _ => Ok(figure),
    }
}
