//! Which columns give a pig's weight, or a lot's pieces and the weight of each.

use crate::{
    import::{
        Ask,
        layout::{Column, Gauge, Table, holds_figure},
        remark::Log,
        words::{Claim, Entry, Meaning, WeightKind, is_blank, says_each},
    },
    model::{Decimal, MOST_PIECES},
};

/// Places in the table's columns. A table may hold both single pigs and lots.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    pub whole: Option<usize>,
    /// The weight of each piece, and the count of pieces.
    pub lot: Option<(usize, usize)>,
}

impl Weights {
    pub fn find(table: &Table, log: &mut Log) -> Self {
        let is_each =
            |column: &Column| matches!(column.heading.meaning, Meaning::Weight(_)) && says_each(&column.heading.name);
        let rank = |column: &Column| match column.heading.meaning {
            Meaning::Pigs => Some((column.heading.forced, 2)),
            Meaning::Count | Meaning::Ingots => Some((column.heading.forced, 1)),
            Meaning::Stock => Some((column.heading.forced, 0)),
            _ => None,
        };
        let counts = table.columns.iter().enumerate().filter_map(|(place, column)| Some((rank(column)?, place)));
        let count = counts.rev().max_by_key(|(rank, _)| *rank).map(|(_, place)| place);
        let lot = count.and_then(|count| Some((best(table, &is_each, log)?, count)));
        let is_filled = |place: usize, row: usize| table.grid.cell(row, table.columns[place].at).is_some();
        let has_single_pigs = lot.is_none_or(|(each, _)| table.rows.iter().any(|&row| !is_filled(each, row)));
        let whole = has_single_pigs.then(|| best(table, &|column| lot.is_none() || !is_each(column), log)).flatten();
        Self { whole, lot }
    }

    pub fn places(self) -> impl Iterator<Item = usize> {
        self.lot.map(|(each, _)| each).into_iter().chain(self.whole)
    }

    /// The text of a row's weight, from whichever column has one.
    pub fn text<'a>(self, table: &'a Table, row: usize) -> &'a str {
        self.places().map(|place| table.text(row, &table.columns[place])).find(|text| !text.is_empty()).unwrap_or("")
    }
}

pub fn refuse_unweighed(table: &Table, log: &mut Log) {
    let at = table.at_row(table.band.start);
    let message =
        format!("no column is headed as the weight (the headings start with {}); say which it is", at.message);
    log.fault(at.saying(message).asking(Ask::Role));
}

/// The net weight, before a plain one, before a gross one.
pub fn best(table: &Table, is_wanted: &dyn Fn(&Column) -> bool, log: &mut Log) -> Option<usize> {
    let rank = |column: &Column| match column.heading.meaning {
        Meaning::Weight(kind) if is_wanted(column) && (column.heading.side.is_none() || column.heading.forced) => {
            Some((column.heading.forced, table.sample(column).any(holds_figure), kind))
        }
        _ => None,
    };
    let best = table.columns.iter().filter_map(rank).max().filter(|(.., kind)| *kind != WeightKind::Tare);
    let mut equals = table.columns.iter().enumerate().filter(|(_, column)| best.is_some() && rank(column) == best);
    let (place, column) = equals.next()?;
    let at = table.at_heading(column);
    let has_tare = table.columns.iter().any(|column| column.heading.meaning == Meaning::Weight(WeightKind::Tare));
    let units_differ = |other: &Column| other.heading.unit.zip(column.heading.unit).is_some_and(|(a, b)| a != b);
    if let Some((_, twin)) = equals.find(|(_, other)| !units_differ(other)) {
        let message = format!("{} is a weight too; say which of the two is the pig's", table.at_heading(twin).cell());
        log.fault(at.saying(message).asking(Ask::Role));
    } else if !column.heading.forced {
        match column.heading.meaning {
            Meaning::Weight(WeightKind::Gross) if has_tare => {
                log.fault(
                    at.saying(
                        "there is a gross weight and a tare, but no net weight; add it, or say that this is the weight",
                    )
                    .asking(Ask::Role),
                );
            }
            Meaning::Weight(WeightKind::Gross | WeightKind::Vague) => {
                log.notice(at.saying("it was read as the pig's weight").asking(Ask::Role))
            }
            _ if table.columns.iter().filter_map(rank).count() > 1 => {
                log.notice(at.saying("of the weights, this one was read as the pig's"))
            }
            _ => {}
        }
    }
    Some(place)
}

/// How many pieces a lot has. None when the cell is at fault.
pub fn pieces(table: &Table, row: usize, gauge: &Gauge, log: &mut Log) -> Option<u32> {
    let column = &table.columns[gauge.column];
    let cause = match table.value(row, gauge, log)? {
        Entry { claim: Claim::NoReading, .. } if is_blank(table.text(row, column)) => {
            log.tally("a lot with no count was read as one piece", || table.at(row, column));
            return Some(1);
        }
        Entry { claim: Claim::Figure(count), unit: None } if count > Decimal::from(MOST_PIECES) => {
            "is more than the limit of 1,000,000,000 pieces"
        }
        Entry { claim: Claim::Figure(count), unit: None } if count.is_positive() && count.places() == 0 => {
            return count.to_string().parse().ok();
        }
        _ => "is no count of pieces: it must be a whole number, and at least 1",
    };
    table.refuse(row, column, cause, None, log)
}
