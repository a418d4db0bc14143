//! A pig's cost: as it is given, or from a price by weight.

use std::collections::BTreeSet;

use crate::{
    import::{
        Ask, Choices,
        columns::{Prices, Quote, Roles, quotient},
        layout::{Column, Gauge, Table},
        remark::Log,
        words::{Meaning, Stated, money, says_each, says_total},
    },
    model::{Decimal, Pig, WeightUnit},
};

/// What a column's figures are for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    Whole,
    Each,
    Weight,
}

impl Basis {
    fn of(column: &Column) -> Option<Self> {
        match column.heading.meaning {
            Meaning::Rate => Some(Self::Weight),
            Meaning::Cost | Meaning::Price if says_each(&column.heading.name) => Some(Self::Each),
            Meaning::Cost | Meaning::Price => Some(Self::Whole),
            _ => None,
        }
    }

    pub fn role(self) -> &'static str {
        match self {
            Self::Whole => "cost",
            Self::Each => "cost each",
            Self::Weight => "price by weight",
        }
    }
}

/// The best column of each basis, the surest first: the user's, then a cost, then a rate, then a mere price.
pub fn find(table: &Table) -> Vec<(usize, Basis)> {
    let mut found: Vec<(usize, Basis)> =
        table.columns.iter().enumerate().filter_map(|(place, column)| Some((place, Basis::of(column)?))).collect();
    let heading = |place: usize| &table.columns[place].heading;
    let is_any_forced = found.iter().any(|(place, _)| heading(*place).forced);
    let is_unit = |text: &str| money::basis(text).or_else(|| Stated::parse(text)).is_some();
    let holds_units = |place: usize| table.sample(&table.columns[place]).next().is_some_and(|cell| is_unit(cell.text));
    found.retain(|(place, _)| heading(*place).forced == is_any_forced && !holds_units(*place));
    found.sort_by_key(|(place, _)| {
        [Meaning::Cost, Meaning::Rate, Meaning::Price].map(|kind| heading(*place).meaning != kind)
    });
    let mut seen = BTreeSet::new();
    found.retain(|(_, basis)| seen.insert(*basis));
    found
}

pub struct Costs {
    columns: Vec<(Prices, Basis)>,
    weight_unit: Option<WeightUnit>,
}

impl Costs {
    pub fn new(
        table: &Table,
        roles: &Roles,
        found: &[(usize, Basis)],
        gauges: &[Gauge],
        weight_unit: Option<WeightUnit>,
        log: &mut Log,
    ) -> Self {
        let prices =
            |&(place, basis): &(usize, Basis)| (Prices::new(table, roles, Gauge::of(gauges, place), log), basis);
        Self { columns: found.iter().map(prices).collect(), weight_unit }
    }

    pub fn currency(&self) -> Option<String> {
        self.columns.iter().find_map(|(prices, _)| prices.currency.clone())
    }

    /// Of the pig, or of each piece of the lot. None when the row gives none, or is at fault.
    pub fn read(&self, table: &Table, row: usize, pig: &Pig, choices: &Choices, log: &mut Log) -> Option<Decimal> {
        let quotes = self.columns.iter().filter_map(|(prices, basis)| {
            Some((prices.read(table, row, choices, log)?, *basis, &table.columns[prices.gauge.column]))
        });
        // A whole lot's cost is the last resort.
        let (quote, basis, column) = quotes.min_by_key(|(_, basis, _)| pig.count() > 1 && *basis == Basis::Whole)?;
        let at = || table.at_heading(column);
        let cost = match basis {
            _ if basis == Basis::Weight || quote.per.is_some() => {
                self.check_unit(table, column, quote, log);
                quote.of_weight(pig.weight, self.weight_unit)
            }
            Basis::Whole if pig.count() > 1 && says_total(&column.heading.name) => {
                quotient(quote.figure.exact(), Decimal::from(pig.count()).exact())
            }
            Basis::Whole if pig.count() > 1 => {
                let message = "it could be of each piece or of the whole lot; head it \"cost each\" or \"total cost\"";
                log.fault_once(at().saying(message).asking(Ask::Role));
                return None;
            }
            _ => {
                if column.heading.meaning == Meaning::Price && !column.heading.forced && pig.pieces.is_none() {
                    log.notice_once(at().saying("the price was read as the cost of the whole pig").asking(Ask::Role));
                }
                Ok(quote.figure)
            }
        };
        cost.map_or_else(|error| table.refuse(row, column, &format!("gives a cost that {error}"), None, log), Some)
    }

    /// A bare weight beside a price for each kg reads as the same. Beside any other it could be either.
    fn check_unit(&self, table: &Table, column: &Column, quote: Quote, log: &mut Log) {
        let Some((_, unit)) = quote.per.filter(|_| self.weight_unit.is_none()) else { return };
        let doubt = format!("the price is by the {}, and the weights have no unit", unit.symbol());
        if unit == WeightUnit::Kilogram {
            log.notice_once(table.at_heading(column).saying(format!("{doubt}, so they were read in kg")));
        } else {
            log.fault_once(
                table.at_heading(column).saying(format!("{doubt}; say which unit they have")).asking(Ask::WeightUnit),
            );
        }
    }
}
