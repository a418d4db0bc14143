//! A column of metal yields or of recoveries.

use crate::{
    import::{
        Ask, DecimalMark, Unit,
        layout::{Gauge, Table},
        remark::Log,
        words::{Claim, Entry, Meaning, Stated, folded, is_blank},
    },
    model::{Decimal, ShareUnit},
};

/// No furnace gives so few per cent, so a column with nothing larger most likely holds fractions.
pub const LARGEST_FRACTION: Decimal = Decimal::constant(15, -1);
const PER_CENT: Stated = Stated::Known(Unit::Share(ShareUnit::Percent));

pub struct Percentage {
    gauge: Gauge,
    is_yield: bool,
}

impl Percentage {
    /// The column of metal yields, if there is one.
    pub fn find_yield(table: &Table, log: &mut Log) -> Option<usize> {
        let place = table.only_column(|heading| heading.meaning == Meaning::Yield, "the metal yield", log)?;
        let column = &table.columns[place];
        let name = folded(&column.heading.name);
        if name.starts_with("rec") && !name.contains("metal") && table.sample(column).next().is_some() {
            let message = "it could be the yield of metal or the recovery of one element; head it as \"metal yield\", \
                           or as in \"Mg recovery\"";
            log.fault(table.at_heading(column).saying(message).asking(Ask::Role));
        }
        Some(place)
    }

    pub fn new(table: &Table, gauge: Gauge, log: &mut Log) -> Self {
        let column = &table.columns[gauge.column];
        let figure = |text: &str| match Entry::parse(&text.replace(',', "."), Some(DecimalMark::Point)) {
            Ok(Entry { claim: Claim::Figure(figure), unit }) if figure.is_positive() => Some((figure, unit)),
            _ => None,
        };
        let mut figures = table.sample(column).filter_map(|cell| figure(cell.text)).peekable();
        let are_fractions =
            figures.peek().is_some() && figures.all(|(figure, unit)| unit.is_none() && figure <= LARGEST_FRACTION);
        let doubt = match column.heading.unit {
            None if are_fractions => {
                Some("its figures look like fractions; write 96 for 96 %, or put (%) in the heading")
            }
            None | Some(PER_CENT) => None,
            Some(_) => Some("it must be in per cent"),
        };
        doubt.into_iter().for_each(|doubt| log.fault(table.at_heading(column).saying(doubt).asking(Ask::Role)));
        Self { is_yield: column.heading.meaning == Meaning::Yield, gauge }
    }

    /// None when the cell is empty, or at fault.
    pub fn read(&self, table: &Table, row: usize, log: &mut Log) -> Option<Decimal> {
        let column = &table.columns[self.gauge.column];
        let cause = match table.value(row, &self.gauge, log)? {
            Entry { claim: Claim::NoReading, .. } if is_blank(table.text(row, column)) => return None,
            Entry { claim: Claim::Figure(rate), unit: None | Some(PER_CENT) } => match () {
                _ if self.is_yield && (!rate.is_positive() || rate > Decimal::HUNDRED) => {
                    "is no metal yield: a yield must be above 0 and at most 100 per cent"
                }
                _ if rate.is_negative() => "is no recovery: a recovery must not be below zero",
                _ => return Some(rate),
            },
            _ => "is not a figure in per cent; give one, or leave the cell empty",
        };
        table.refuse(row, column, cause, None, log)
    }
}
