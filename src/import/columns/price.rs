//! A column of costs, or of prices by weight.

use std::collections::BTreeSet;

use super::Roles;
use crate::{
    import::{
        Ask, Choices, Unit,
        layout::{Gauge, Table},
        remark::Log,
        words::{Claim, Entry, Meaning, Stated, folded, has, is_blank, money, says_total},
    },
    model::{Decimal, DecimalError, Exact, WeightUnit},
};

/// Far below any coin. A price for each pound, of a weight in kg, has no end of digits.
const PLACES_IN_MONEY: u32 = 12;

pub struct Prices {
    pub gauge: Gauge,
    pub currency: Option<String>,
    /// The column that says what weight each row's price is for.
    basis: Option<usize>,
    /// The weight that its prices are for, where a row does not say.
    per: Option<Stated>,
    /// The column that says how many units each row's price is for.
    count: Option<usize>,
}

/// One cell's sum of money.
#[derive(Clone, Copy)]
pub struct Quote {
    pub figure: Decimal,
    /// The weight that it is for, as so many of a unit.
    pub per: Option<(Decimal, WeightUnit)>,
}

impl Quote {
    /// What a weight in kg comes to at this rate. With no unit of its own, the rate is for one `unit`.
    pub fn of_weight(self, weight: Decimal, unit: Option<WeightUnit>) -> Result<Decimal, DecimalError> {
        let (count, unit) = self.per.unwrap_or((Decimal::ONE, unit.unwrap_or(WeightUnit::Kilogram)));
        quotient(self.figure.exact() * weight.exact(), count.exact() * unit.factor().exact())
    }
}

pub fn quotient(money: Exact, divisor: Exact) -> Result<Decimal, DecimalError> {
    money.divided(&divisor, PLACES_IN_MONEY).ok_or(DecimalError::NotANumber)?.to_decimal()
}

impl Prices {
    pub fn new(table: &Table, roles: &Roles, gauge: Gauge, log: &mut Log) -> Self {
        let column = &table.columns[gauge.column];
        let mut currencies = currencies(table, roles, gauge.column).into_iter().map(Some);
        let currency = money::currency_in(&column.text).or_else(|| currencies.next()?);
        if let Some(message) = currencies.find_map(|other| money::clash(&currency, &other)) {
            log.fault(table.at_heading(column).saying(message).asking(Ask::Role));
        }
        // Beside a whole cost and a price, the basis is the price's.
        let has_price =
            table.columns.iter().any(|other| matches!(other.heading.meaning, Meaning::Price | Meaning::Rate));
        let is_whole = (column.heading.meaning == Meaning::Cost && has_price) || says_total(&column.heading.name);
        let is_open = !is_whole && !column.heading.forced && column.heading.unit.is_none();
        let noted = is_open.then(|| table.noted_rate()).flatten();
        if noted.is_some() {
            log.notice(
                table.at_heading(column).saying("it was read as a price by weight, as a note says").asking(Ask::Role),
            );
        }
        let count = roles.basis_count.filter(|_| !is_whole);
        let counted = roles.units.iter().rfind(|(_, weight)| *weight && count.is_some()).map(|(place, _)| *place);
        let basis = roles.basis.filter(|_| !is_whole).or(counted);
        Self { basis, per: column.heading.unit.or(noted), count, gauge, currency }
    }

    /// The weight that the column's prices are for, where it says.
    pub fn weight_unit(&self) -> Option<WeightUnit> {
        self.per?.known()?.weight()
    }

    /// None when the cell is empty, or at fault.
    pub fn read(&self, table: &Table, row: usize, choices: &Choices, log: &mut Log) -> Option<Quote> {
        let column = &table.columns[self.gauge.column];
        let refuse = |cause: &str, ask, log: &mut Log| table.refuse(row, column, cause, ask, log);
        let (figure, typed) = match table.value(row, &self.gauge, log)? {
            Entry { claim: Claim::NoReading, .. } if is_blank(table.text(row, column)) => return None,
            Entry { claim: Claim::Price(figure), unit } | Entry { claim: Claim::Figure(figure), unit: unit @ None } => {
                (figure, unit)
            }
            _ => return refuse("is not a price; give a figure, or leave the cell empty", Some(Ask::Role), log),
        };
        if figure.is_negative() {
            return refuse("is below zero, and a price must not be", None, log);
        }
        let basis = self.basis.map(|place| table.text(row, &table.columns[place]));
        let beside = basis.and_then(|text| money::basis(text).or_else(|| Stated::parse(text)));
        let per = typed.or(beside).or(self.per);
        let count = self.count.map(|place| table.text(row, &table.columns[place])).filter(|text| !is_blank(text));
        let count = count
            .map_or(Some(1), |text| text.replace([',', '.', ' '], "").parse::<u32>().ok().filter(|_| is_round(text)));
        let per = match (count, per) {
            (Some(1), _) => per,
            (Some(count), Some(Stated::Known(unit))) => Some(Stated::Scaled(unit, count.into())),
            _ => {
                return refuse(
                    "is for a quantity that is not understood; head it as in \"price per 100 kg\"",
                    Some(Ask::Role),
                    log,
                );
            }
        };
        match choices.resolve(per, true) {
            Ok(unit) => Some(Quote { figure, per: per.map(Stated::scale).zip(unit.and_then(Unit::weight)) }),
            Err((cause, ask)) => refuse(&cause, ask, log),
        }
    }
}

/// A power of ten with no fraction.
fn is_round(count: &str) -> bool {
    has("1 10 100 1000 1,000 1.000 10000", &count.replace(' ', ""))
}

/// Those beside a column's figures, and those in a column of currencies or of bases such as `EUR/t`.
fn currencies(table: &Table, roles: &Roles, place: usize) -> BTreeSet<String> {
    let cells = |place: usize| table.rows.iter().filter_map(move |&row| table.grid.cell(row, table.columns[place].at));
    let is_plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',');
    let typed = cells(place).filter(|cell| !is_plain(cell.text)).filter_map(|cell| money::currency_of(cell.text));
    let is_named = |&other: &usize| {
        has("currency curr crcy wahrung devise monnaie moneda divisa", &folded(&table.columns[other].text))
    };
    let beside: BTreeSet<&str> =
        (0..table.columns.len()).filter(is_named).chain(roles.basis).flat_map(cells).map(|cell| cell.text).collect();
    typed.chain(beside.into_iter().filter_map(money::currency_in)).collect()
}
