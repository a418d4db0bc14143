//! The readings of a pig, a material or a bath.

use super::{Measure, Roles};
use crate::{
    import::{
        Ask, Choices, Unit,
        layout::{Gauge, Table, converted},
        remark::{Log, quoted},
        words::{Claim, Meaning, is_total},
    },
    model::{Constituent, Decimal, Exact, MOST_CONSTITUENTS, Reading, Side},
};

const WHOLE: Decimal = Decimal::HUNDRED;
/// A spectrometer's calibration may put a reading this far below zero, in per cent.
const NOISE: Decimal = Decimal::constant(-5, -3);
/// A mean of three burns has no end of digits. It keeps so many more than the burns have.
const PLACES_GAINED: u32 = 4;

/// What an empty cell means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gaps {
    KeepPigOut,
    AreZero,
    AreUnmeasured,
}

pub struct Chemistry {
    /// Each with whether it counts against a balance, as an element does and a sum of elements does not.
    measures: Vec<(Measure, bool)>,
    /// A column that may or may not count against it.
    unknown: Option<usize>,
    gaps: Gaps,
}

impl Chemistry {
    pub fn new(
        table: &Table,
        roles: &Roles,
        gauges: &[Gauge],
        gaps: Gaps,
        choices: &Choices,
        log: &mut Log,
    ) -> Option<Self> {
        let count = roles.constituents.len();
        if count > MOST_CONSTITUENTS {
            let message = format!("there are {count} constituents, more than the limit of {MOST_CONSTITUENTS}");
            log.fault(table.place.saying(message));
            return None;
        }
        let measure = |&place: &usize| {
            let column = &table.columns[place];
            let name = column.heading.name.as_str();
            let is_sum = name.contains(['+', '/']) || ["CE", "CEV", "CEQ"].contains(&name) || is_total(name);
            let is_part = column.heading.meaning != Meaning::Assay && !is_sum && table.sample(column).next().is_some();
            (Measure::new(table, roles, Gauge::of(gauges, place), false, choices, log), is_part)
        };
        let is_open = |place: &usize| roles.labels.contains(place) || roles.constituents.contains(place);
        let unknown = roles.unknown.iter().copied().find(is_open);
        Some(Self { measures: roles.constituents.iter().map(measure).collect(), unknown, gaps })
    }

    /// Also notes the units in the table, for its preview.
    pub fn describe(&self, table: &mut Table) -> Vec<Constituent> {
        let constituent = |(measure, _): &(Measure, bool)| {
            let column = &mut table.columns[measure.place()];
            column.unit = measure.shown;
            Constituent { name: column.heading.name.clone(), unit: measure.shown.and_then(Unit::share) }
        };
        self.measures.iter().map(constituent).collect()
    }

    /// The mean of some burns, of which there is at least one.
    pub fn mean(&self, table: &Table, burns: &[usize], choices: &Choices, log: &mut Log) -> Vec<Reading> {
        let mut rows = burns.iter().map(|&row| self.row(table, row, choices, log));
        let readings = if burns.len() == 1 {
            rows.next().unwrap_or_default()
        } else {
            let rows: Vec<Vec<Reading>> = rows.collect();
            (0..self.measures.len()).map(|column| mean(rows.iter().map(|row| &row[column]))).collect()
        };
        for ((measure, _), _) in
            self.measures.iter().zip(&readings).filter(|(_, reading)| **reading == Reading::Missing)
        {
            if self.gaps == Gaps::KeepPigOut && !log.has_faults() {
                let message = "a pig has no reading, so it stays out of every alloy that limits that constituent";
                log.tally(message, || table.at(burns[0], measure.column(table)));
            }
        }
        readings
    }

    fn row(&self, table: &Table, row: usize, choices: &Choices, log: &mut Log) -> Vec<Reading> {
        let mut readings = Vec::with_capacity(self.measures.len());
        let mut balances = Vec::new();
        for (measure, _) in &self.measures {
            let column = measure.column(table);
            let at = || table.at(row, column);
            let read = measure.read(table, row, choices, log);
            let made = read.map_or(Ok(Reading::Missing), |(claim, unit)| reading(claim, unit));
            match read.map(|(claim, _)| claim) {
                Some(Claim::NoReading) if self.gaps == Gaps::AreZero && !measure.is_blank(table, row) => {
                    table.refuse::<()>(
                        row,
                        column,
                        "is no reading; give a figure, or leave the cell empty for zero",
                        None,
                        log,
                    );
                }
                Some(Claim::NotDetected) => log.tally("\"not detected\", with no figure, was read as zero", at),
                Some(Claim::Around(..)) => log.tally("the ± beside a reading was skipped", at),
                Some(Claim::Figure(figure)) if figure.is_negative() && made.is_ok() => {
                    log.tally("a negative reading, within a spectrometer's noise, was read as zero", at)
                }
                Some(Claim::Balance) => balances.push(readings.len()),
                _ => {}
            }
            readings
                .push(made.unwrap_or_else(|cause| table.refuse(row, column, &cause, None, log).unwrap_or_default()));
        }
        for &place in &balances {
            let column = self.measures[place].0.column(table);
            if let Some(unknown) = self.unknown.map(|place| &table.columns[place]) {
                let message = format!(
                    "the balance depends on whether {} is a share of the metal; say whether it is a constituent or a label",
                    quoted(&unknown.text)
                );
                log.fault_once(table.at_heading(unknown).saying(message).asking(Ask::Role));
                continue;
            }
            match self.balance(&readings, place) {
                _ if balances.len() > 1 => {
                    _ = table.refuse::<()>(row, column, "is one of two balances in its row", None, log)
                }
                Ok(Reading::Missing) => log.tally("a balance has no reading, because its row lacks another", || {
                    table.at(row, column).asking(Ask::Role)
                }),
                Ok(rest) => {
                    log.tally("a balance was read as 100 % less the other readings", || table.at(row, column));
                    readings[place] = rest;
                }
                Err(cause) => _ = table.refuse::<()>(row, column, &cause, None, log),
            }
        }
        readings
    }

    /// What the other readings leave of the whole.
    fn balance(&self, readings: &[Reading], main: usize) -> Result<Reading, String> {
        let (mut least, mut most) = (WHOLE.exact(), WHOLE.exact());
        for (place, ((_, is_part), reading)) in self.measures.iter().zip(readings).enumerate() {
            if place != main && *is_part {
                let ends = reading.ends().or((self.gaps == Gaps::AreZero).then(Default::default));
                let Some([low, high]) = ends else { return Ok(Reading::Missing) };
                (least, most) = (least - high.exact(), most - low.exact());
            }
        }
        if most.is_negative() {
            return Err("is below zero: the other readings add up to more than 100 %".into());
        }
        let figure = |rest: Exact| rest.max(Exact::ZERO).to_decimal().map_err(|error| error.to_string());
        Ok(Reading::range(figure(least)?, figure(most)?))
    }
}

/// Of those that have a reading, end by end.
fn mean<'a>(burns: impl Iterator<Item = &'a Reading>) -> Reading {
    let ends: Vec<[Decimal; 2]> = burns.filter_map(Reading::ends).collect();
    let places = ends.iter().flatten().map(|end| end.places() as u32).max().unwrap_or(0) + PLACES_GAINED;
    let end = |side: usize| {
        let sum: Exact = ends.iter().map(|ends| ends[side].exact()).sum();
        let mean = sum.divided(&Decimal::from(ends.len() as u32).exact(), places)?;
        mean.to_decimal().or_else(|_| Decimal::rounded(mean.to_f64(), 15)).ok()
    };
    end(0).zip(end(1)).map_or(Reading::Missing, |(low, high)| Reading::range(low, high))
}

/// The error follows the cell's text.
pub fn reading(claim: Claim, unit: Option<Unit>) -> Result<Reading, String> {
    let share = |figure: Decimal| match converted(figure, unit) {
        Ok(share) if share.is_negative() && share >= NOISE && matches!(claim, Claim::Figure(_) | Claim::Around(..)) => {
            Ok(Decimal::ZERO)
        }
        Ok(share) if share.is_negative() => Err("is below zero".to_owned()),
        Ok(share) if unit.is_some() && share > WHOLE => Err("is more than 100 %".into()),
        other => other.map_err(|error| error.to_string()),
    };
    Ok(match claim {
        Claim::NoReading | Claim::Balance => Reading::Missing,
        Claim::NotDetected => Reading::Point(Decimal::ZERO),
        Claim::Figure(figure) | Claim::Around(figure, _) => Reading::Point(share(figure)?),
        Claim::Bound(Side::Max, high) => Reading::range(Decimal::ZERO, share(high)?),
        Claim::Bound(Side::Min, low) if share(low)? <= WHOLE => Reading::range(share(low)?, WHOLE),
        Claim::Bound(..) => return Err("has no upper end, and no unit that gives it one".into()),
        Claim::Range(low, high) if low <= high => Reading::range(share(low)?, share(high)?),
        Claim::Range(..) => return Err("is a range that runs backwards".into()),
        Claim::Pair(..) => return Err("is two figures; give one, or a range such as 0.1-0.2".into()),
        Claim::Price(_) => return Err("is a price, not a reading".into()),
    })
}
