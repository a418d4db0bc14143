//! A column of weights or of shares, with its unit.

use super::Roles;
use crate::{
    import::{
        Choices, Unit,
        layout::{Column, Gauge, Table, converted},
        remark::Log,
        words::{Claim, Entry, Stated, is_blank},
    },
    model::Decimal,
};

pub struct Measure {
    gauge: Gauge,
    weight: bool,
    /// Of its bare figures.
    unit: Option<Stated>,
    /// The column that gives each row's unit.
    beside: Option<usize>,
    /// The unit to show it in.
    pub shown: Option<Unit>,
}

impl Measure {
    pub fn new(table: &Table, roles: &Roles, gauge: Gauge, weight: bool, choices: &Choices, log: &mut Log) -> Self {
        let place = gauge.column;
        let column = &table.columns[place];
        let besides = roles.units.iter().filter(|(_, kind)| *kind == weight).map(|(place, _)| *place);
        let beside = besides.clone().find(|&beside| beside > place).or(besides.max());
        let beside = beside.filter(|&beside| {
            column.heading.unit.is_none() || beside.abs_diff(place) == 1 && (weight || beside > place)
        });
        let mut typed = gauge.typed_units.iter().copied().filter(|unit| unit.is_weight() == weight);
        let usual = typed.clone().next().filter(|_| typed.all(|unit| unit.known().is_some_and(Unit::is_usual)));
        let needs_default = column.heading.unit.is_none() && beside.is_none();
        let mut unit =
            column.heading.unit.or_else(|| needs_default.then(|| table.default_unit(weight, choices, log))?).or(usual);
        if let Err((cause, ask)) = choices.resolve(unit, weight) {
            log.fault(table.at_heading(column).saying(format!("the column {cause}")).asking(ask));
            unit = None;
        }
        let by_row = beside.and_then(|beside| {
            let mut units = table.rows.iter().filter_map(|&row| table.row_unit(row, &table.columns[beside], weight));
            units.find(|unit| !matches!(unit, Stated::Unknown { .. }))
        });
        let shown = unit.or(by_row).or(gauge.typed_units.first().copied());
        Self { shown: choices.resolve(shown, weight).ok().flatten(), gauge, weight, unit, beside }
    }

    /// Reads bare figures in this unit, if the column has none of its own.
    pub fn borrow_unit(&mut self, unit: Option<Unit>) {
        if self.shown.is_none() {
            (self.unit, self.shown) = (unit.map(Stated::Known), unit);
        }
    }

    pub fn place(&self) -> usize {
        self.gauge.column
    }

    pub fn column<'a>(&self, table: &'a Table) -> &'a Column {
        &table.columns[self.place()]
    }

    /// The unit that a column of units gives for a row.
    pub fn row_unit(&self, table: &Table, row: usize) -> Option<Stated> {
        table.row_unit(row, &table.columns[self.beside?], self.weight)
    }

    /// What the cell says, and the unit of its figures. None when it is at fault.
    pub fn read(&self, table: &Table, row: usize, choices: &Choices, log: &mut Log) -> Option<(Claim, Option<Unit>)> {
        let Entry { claim, unit } = table.value(row, &self.gauge, log)?;
        if matches!(claim, Claim::NoReading | Claim::NotDetected | Claim::Balance | Claim::Price(_)) {
            return Some((claim, None));
        }
        let stated = unit.or_else(|| self.row_unit(table, row)).or(self.unit);
        let is_lone = stated.is_none() && self.shown.is_some() && claim != Claim::Figure(Decimal::ZERO);
        let lone = Stated::Doubtful { weight: self.weight, why: "it has none, and other cells of its column have one" };
        match choices.apply(claim, if is_lone { Some(lone) } else { stated }, self.weight) {
            Ok(read) => Some(read),
            Err((cause, ask)) => table.refuse(row, self.column(table), &cause, ask, log),
        }
    }

    pub fn is_blank(&self, table: &Table, row: usize) -> bool {
        let text = table.text(row, self.column(table));
        !text.starts_with(|c: char| c.is_ascii_digit()) && is_blank(text)
    }

    /// One figure above zero, or from zero, in kg where its unit is known. `noun` is for the fault.
    pub fn weight(&self, table: &Table, row: usize, noun: &str, choices: &Choices, log: &mut Log) -> Option<Decimal> {
        let may_be_zero = noun == "stock";
        let cause = match self.read(table, row, choices, log)? {
            (Claim::Figure(figure), unit) if figure.is_positive() || (may_be_zero && figure.is_zero()) => {
                match converted(figure, unit) {
                    Ok(weight) => return Some(weight),
                    Err(error) => error.to_string(),
                }
            }
            (Claim::Figure(_), _) if may_be_zero => "is below zero".into(),
            (Claim::Figure(_), _) => format!("is no {noun}: a {noun} must be above zero"),
            (Claim::NoReading, _) if noun == "weight" => "gives no weight, and one is needed".into(),
            _ => format!("is no {noun}: a {noun} must be one figure"),
        };
        table.refuse(row, self.column(table), &cause, None, log)
    }
}
