//! A pig's weight, cost and readings.

use super::roles::Roles;
use crate::{
    import::{
        Ask, Choices, Unit,
        layout::{Gauge, Table, converted},
        remark::Log,
        words::{Claim, Entry, Meaning, Stated},
    },
    model::{Constituent, Decimal, Exact, Reading, Side, WeightUnit},
};

const WHOLE: Decimal = Decimal::constant(1, 2);

/// One column of weights or of readings.
struct Measure {
    gauge: Gauge,
    weight: bool,
    /// Of its bare figures.
    unit: Option<Stated>,
    /// The column that gives each row's unit.
    beside: Option<usize>,
    /// The unit to show it in.
    shown: Option<Unit>,
    /// It counts against the balance, as an element does and a sum of elements does not.
    is_part: bool,
}

pub struct Figures<'a> {
    choices: &'a Choices,
    weight: Measure,
    cost: Option<Gauge>,
    constituents: Vec<Measure>,
}

impl Measure {
    fn new(table: &Table, roles: &Roles, gauge: Gauge, choices: &Choices, log: &mut Log) -> Self {
        let (place, weight) = (gauge.column, gauge.column == roles.weight);
        let column = &table.columns[place];
        let besides = roles.units.iter().filter(|(_, kind)| *kind == weight).map(|(place, _)| *place);
        let beside = besides.clone().find(|&beside| beside > place).or(besides.max());
        let beside = beside.filter(|&beside| column.heading.unit.is_none() || beside == place + 1);
        let mut typed = gauge.typed_units.iter().copied().filter(|unit| unit.is_weight() == weight);
        let usual = typed.clone().next().filter(|_| typed.all(|unit| unit.known().is_some_and(Unit::is_usual)));
        let needs_default = column.heading.unit.is_none() && beside.is_none();
        let mut unit =
            column.heading.unit.or_else(|| needs_default.then(|| table.default_unit(weight, choices, log))?).or(usual);
        if let Err((cause, ask)) = choices.resolve(unit, weight) {
            log.fault(table.at_heading(column).saying(format!("the column {cause}")).asking(ask));
            unit = None;
        }
        let by_row =
            beside.and_then(|beside| table.sample(&table.columns[beside]).find_map(|cell| Stated::parse(cell.text)));
        let shown = unit.or(by_row).or(gauge.typed_units.first().copied());
        let is_sum =
            column.heading.name.contains(['+', '/']) || ["CE", "CEV", "CEQ"].contains(&column.heading.name.as_str());
        let is_part = column.heading.meaning != Meaning::Assay && !is_sum && table.sample(column).next().is_some();
        Self { shown: choices.resolve(shown, weight).ok().flatten(), gauge, weight, unit, beside, is_part }
    }

    /// What the cell says, and the unit of its figures.
    fn read(&self, table: &Table, row: usize, choices: &Choices, log: &mut Log) -> Option<(Claim, Option<Unit>)> {
        let Entry { claim, unit } = table.value(row, &self.gauge, log)?;
        if matches!(claim, Claim::NoReading | Claim::NotDetected | Claim::Balance) {
            return Some((claim, None));
        }
        let beside = self.beside.map(|place| table.text(row, &table.columns[place])).filter(|text| !text.is_empty());
        let unknown = Stated::Doubtful { weight: self.weight, why: "the unit beside it is none that can be converted" };
        let stated = unit.or_else(|| beside.map(|text| Stated::parse(text).unwrap_or(unknown))).or(self.unit);
        let is_lone = stated.is_none() && self.shown.is_some() && claim != Claim::Figure(Decimal::ZERO);
        let lone = Stated::Doubtful { weight: self.weight, why: "it has none, and other cells of its column have one" };
        match choices.resolve(if is_lone { Some(lone) } else { stated }, self.weight) {
            Ok(unit) => Some((claim, unit)),
            Err((cause, ask)) => table.refuse(row, &table.columns[self.gauge.column], &cause, ask, log),
        }
    }
}

impl<'a> Figures<'a> {
    pub fn new(table: &Table, roles: &Roles, choices: &'a Choices, log: &mut Log) -> Self {
        let places: Vec<usize> = roles.constituents.iter().copied().chain([roles.weight]).chain(roles.cost).collect();
        let mut gauges = table.gauges(&places, choices, log);
        let cost = roles.cost.and_then(|_| gauges.pop());
        let weight = Measure::new(table, roles, gauges.pop().unwrap_or_default(), choices, log);
        let constituents = gauges.into_iter().map(|gauge| Measure::new(table, roles, gauge, choices, log)).collect();
        Self { choices, weight, cost, constituents }
    }

    /// The unit of the weights, and the constituents. Notes the units in the table, for its preview.
    pub fn describe(self, table: &mut Table) -> (Option<WeightUnit>, Vec<Constituent>) {
        table.columns[self.weight.gauge.column].unit = self.weight.shown;
        let constituent = |measure: Measure| {
            let column = &mut table.columns[measure.gauge.column];
            column.unit = measure.shown;
            Constituent { name: column.heading.name.clone(), unit: measure.shown.and_then(Unit::share) }
        };
        (self.weight.shown.and_then(Unit::weight), self.constituents.into_iter().map(constituent).collect())
    }

    pub fn weight(&self, table: &Table, row: usize, log: &mut Log) -> Option<Decimal> {
        let column = &table.columns[self.weight.gauge.column];
        if table.grid.cell(row, column.at).is_none() && table.cell(row, column).is_some() {
            return table.refuse(row, column, "is merged over several pigs, and each needs its own weight", None, log);
        }
        let (claim, unit) = self.weight.read(table, row, self.choices, log)?;
        weight(claim, unit).map_or_else(|cause| table.refuse(row, column, &cause, None, log), Some)
    }

    pub fn cost(&self, table: &Table, row: usize, log: &mut Log) -> Option<Decimal> {
        let gauge = self.cost.as_ref()?;
        match table.value(row, gauge, log)? {
            Entry { claim: Claim::Figure(cost), unit: None } => Some(cost),
            Entry { claim: Claim::NoReading, .. } => None,
            _ => table.refuse(row, &table.columns[gauge.column], "is not a cost", None, log),
        }
    }

    pub fn readings(&self, table: &Table, row: usize, log: &mut Log) -> Vec<Reading> {
        let mut readings = Vec::with_capacity(self.constituents.len());
        let mut balances = Vec::new();
        for measure in &self.constituents {
            let column = &table.columns[measure.gauge.column];
            let at = || table.at(row, column);
            let read = measure.read(table, row, self.choices, log);
            match read.map(|(claim, _)| claim) {
                Some(Claim::NoReading) => {
                    log.tally("a pig has no reading, so it stays out of every alloy that limits that constituent", at)
                }
                Some(Claim::NotDetected) => log.tally("\"not detected\", with no figure, was read as zero", at),
                Some(Claim::Around(..)) => log.tally("the ± beside a reading was skipped", at),
                Some(Claim::Balance) => balances.push(readings.len()),
                _ => {}
            }
            let made = read.map(|(claim, unit)| {
                reading(claim, unit).or_else(|cause| table.refuse(row, column, &cause, None, log).ok_or(()))
            });
            readings.push(made.and_then(Result::ok).unwrap_or_default());
        }
        for &place in &balances {
            let column = &table.columns[self.constituents[place].gauge.column];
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
    fn balance(&self, readings: &[Reading], own: usize) -> Result<Reading, String> {
        let (mut least, mut most) = (WHOLE.exact(), WHOLE.exact());
        for (place, (measure, reading)) in self.constituents.iter().zip(readings).enumerate() {
            if place != own && measure.is_part {
                let Some([low, high]) = reading.ends() else { return Ok(Reading::Missing) };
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

/// The error follows the cell's text.
fn weight(claim: Claim, unit: Option<Unit>) -> Result<Decimal, String> {
    match claim {
        Claim::Figure(figure) if figure.is_positive() => converted(figure, unit).map_err(|error| error.to_string()),
        Claim::Figure(_) => Err("is no weight: a weight must be above zero".into()),
        Claim::NoReading => Err("gives no weight, and every pig needs one".into()),
        _ => Err("is no weight: a weight must be one figure".into()),
    }
}

/// The error follows the cell's text.
fn reading(claim: Claim, unit: Option<Unit>) -> Result<Reading, String> {
    let share = |figure: Decimal| match converted(figure, unit) {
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
    })
}
