//! What a column's cells show of its kind.

use std::collections::BTreeSet;

use crate::import::{
    DecimalMark,
    layout::{Column, Table, holds_figure},
    source::{Kind, UNCALCULATED},
    words::{Claim, Entry, is_near_figure},
};

/// What a sample of a column's cells are.
#[derive(Default)]
pub struct Census {
    pub figures: usize,
    /// Slips in typing a figure.
    pub slips: usize,
    /// `n.d.`, `rem.`
    pub words: usize,
    pub prices: usize,
    pub texts: usize,
}

impl Census {
    pub fn of(table: &Table, column: &Column) -> Self {
        let mut census = Self::default();
        for cell in table.sample(column) {
            *match Entry::parse(cell.text, Some(DecimalMark::Point)).map(|entry| entry.claim) {
                _ if cell.kind == Kind::Date => &mut census.texts,
                Ok(Claim::NoReading) => continue,
                Ok(Claim::Price(_)) => &mut census.prices,
                Ok(Claim::NotDetected | Claim::Balance) => &mut census.words,
                // `3-12` is a bay more often than a reading.
                Ok(Claim::Range(..) | Claim::Pair(..)) if !cell.text.contains(['.', ',', ' ']) => &mut census.texts,
                _ if holds_figure(cell) => &mut census.figures,
                _ if is_near_figure(cell.text) || cell.text == UNCALCULATED => &mut census.slips,
                _ => &mut census.texts,
            } += 1;
        }
        census
    }

    pub fn is_numeric(&self) -> bool {
        self.figures > 0 && self.prices == 0 && self.figures + self.slips + self.words >= self.texts
    }
}

/// Dates, or whole numbers that count the rows, or are too long or too padded to be shares.
pub fn is_serial(table: &Table, column: &Column, leads: bool) -> bool {
    let texts: Vec<&str> = table
        .sample(column)
        .take(200)
        .map(|cell| cell.text)
        .filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
        .collect();
    // A spreadsheet's dates, this century, when they have lost their format.
    if !texts.is_empty()
        && texts.iter().all(|text| text.parse().is_ok_and(|day: f64| (36_526.0..60_000.0).contains(&day)))
    {
        return true;
    }
    let Some(numbers) = texts.iter().map(|text| text.parse().ok()).collect::<Option<Vec<u128>>>() else { return false };
    let Some(&least) = numbers.iter().min() else { return false };
    let counts = numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let distinct = || numbers.iter().collect::<BTreeSet<_>>().len() == numbers.len();
    let padded = texts.iter().any(|text| text.len() > 1 && text.starts_with('0'));
    let even = texts.iter().all(|text| text.len() == texts[0].len());
    padded || (least >= 10_000 && even) || (counts && (leads || least > 100)) || (leads && least > 100 && distinct())
}
