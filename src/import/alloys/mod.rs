//! From a table to alloys. An alloy may take one row, a row for `min` and one for `max`, or a row for each limit.

mod builder;
mod roles;

use self::{
    builder::{AlloyBuilder, Bound},
    roles::{Roles, Target},
};
use super::{
    Ask, Choices, Imported, Remark, Unit,
    layout::{Column, Gauge, Table, holds_figure},
    remark::{Log, quoted},
    words::{Claim, Entry, Heading, Meaning, Others, Stated, folded, is_blank, is_total, side_word, unguard_id},
};
use crate::model::{Alloy, MOST_ALLOYS, ShareUnit, Side};

/// A stock has fewer constituents, so a table that names more has faults enough without their places.
const MOST_ORIGINS: usize = 1000;

/// None, or some of the alloys, when there are faults.
pub(super) fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Imported<Vec<Alloy>>> {
    let roles = Roles::assign(table, log)?;
    keep_limits(table, &roles, log);
    if table.rows.is_empty() {
        log.fault(table.place.saying("there is no alloy under the headings"));
    }
    table.check_widths(log);
    let places: Vec<usize> = roles.figures.iter().map(|(place, _)| *place).collect();
    let gauges = table.gauges(&places, choices, log);
    let mut reader = Reader {
        table,
        roles: &roles,
        choices,
        builders: Vec::new(),
        current: 0,
        lone: Vec::new(),
        origins: Vec::new(),
    };
    for &row in &table.rows {
        reader.row(row, &gauges, log);
        if reader.builders.len() > MOST_ALLOYS {
            log.fault(table.place.saying(format!("there are more than the limit of {MOST_ALLOYS} alloys")));
            return None;
        }
        if log.is_full() {
            return None;
        }
    }
    reader.settle_lone_figures(log);
    let Reader { builders, origins, .. } = reader;
    let alloys = builders.into_iter().filter_map(|builder| builder.finish(log)).collect();
    for gauge in &gauges {
        let column = &mut table.columns[gauge.column];
        column.unit = column.heading.unit.or(gauge.typed_units.first().copied()).and_then(Stated::unit);
    }
    Some(Imported { table: alloys, notices: Vec::new(), origins })
}

/// Drops the totals, and the notes: rows of a little text and no figure.
fn keep_limits(table: &mut Table, roles: &Roles, log: &mut Log) {
    let mut rows = std::mem::take(&mut table.rows);
    let (mut alloys_above, mut weights_above) = (0, 0.0);
    rows.retain(|&row| {
        let cell = |place: usize| table.grid.cell(row, table.columns[place].at);
        let has_figure = roles.figures.iter().any(|(place, _)| cell(*place).is_some_and(holds_figure));
        let first = table.grid.cells(row).next().map_or("", |cell| cell.text);
        let is_prose = first.contains(' ') || first.ends_with(':');
        let is_note =
            !has_figure && roles.side.and_then(cell).is_none() && is_prose && table.grid.cells(row).len() <= 2;
        let weight = roles
            .figures
            .iter()
            .find(|(_, target)| *target == Some(Target::Weight))
            .and_then(|(place, _)| cell(*place));
        let figure = weight.and_then(|cell| cell.text.replace(',', "").parse::<f64>().ok());
        let sums_up = weight.is_none() || (alloys_above > 1 && figure == Some(weights_above));
        let is_total =
            roles.subject.is_none() && sums_up && roles.name.and_then(cell).is_some_and(|cell| is_total(cell.text));
        (alloys_above, weights_above) = (alloys_above + 1, weights_above + figure.unwrap_or(0.0));
        if is_note || is_total {
            log.tally(
                if is_total { "skipped a total, which is no alloy" } else { "skipped as a title or a note" },
                || table.at_row(row),
            );
        }
        !is_note && !is_total
    });
    table.rows = rows;
}

struct Reader<'a> {
    table: &'a Table<'a>,
    roles: &'a Roles,
    choices: &'a Choices,
    builders: Vec<AlloyBuilder>,
    /// The builder that a row with no name goes on with.
    current: usize,
    /// Figures of a share that say neither `min` nor `max`, each with its builder.
    lone: Vec<(usize, Target, Bound)>,
    origins: Vec<(String, Remark)>,
}

impl Reader<'_> {
    fn text(&self, row: usize, place: Option<usize>) -> &str {
        place.map_or("", |place| self.table.text(row, &self.table.columns[place]))
    }

    fn row(&mut self, row: usize, gauges: &[Gauge], log: &mut Log) -> Option<()> {
        let (table, side) = (self.table, self.open(row, log)?);
        let listed =
            self.roles.subject.map(|place| (Heading::parse(self.text(row, Some(place))), &table.columns[place]));
        let is_valued = |column: &Column| table.sample(column).any(holds_figure);
        for ((place, target), gauge) in self.roles.figures.iter().zip(gauges) {
            let column = &table.columns[*place];
            let Some(entry) = table.value(row, gauge, log) else { continue };
            if entry.claim == Claim::NoReading {
                if !is_blank(table.text(row, column)) {
                    table.refuse::<()>(row, column, "is no figure; give one, or leave the cell empty", None, log);
                } else if *target == Some(Target::Value) && side.is_none() && listed.is_none() && is_valued(column) {
                    log.tally("an alloy has no value, though others have, so it is worth 1", || table.at(row, column));
                }
                continue;
            }
            let (target, named, origin) = match (target, &listed) {
                (Some(target), _) => (target.clone(), &column.heading, table.at_heading(column)),
                (None, Some((heading, subject))) => match Target::of(heading) {
                    Ok(Some(target)) => (target, heading, table.at(row, subject)),
                    Ok(None) => return table.refuse(row, subject, "names nothing that can be limited", None, log),
                    Err(cause) => return table.refuse(row, subject, &cause, None, log),
                },
                (None, None) => continue,
            };
            let Some((claim, unit)) = self.measure(row, gauge, &target, named, entry, log) else { continue };
            if claim != Claim::Balance {
                self.note_origin(&target, &origin);
            }
            let place = table.at(row, column).saying(quoted(table.text(row, column)));
            let of_others =
                Others::named(&target.name()).map(|_| Side::Max).filter(|_| matches!(claim, Claim::Figure(_)));
            let bound = Bound { claim, side: column.heading.side.or(named.side).or(side).or(of_others), unit, place };
            if let (Target::Share(_), Claim::Figure(_), None) = (&target, bound.claim, bound.side) {
                self.lone.push((self.current, target, bound));
            } else {
                self.builders[self.current].add(&target, bound, log);
            }
        }
        Some(())
    }

    /// The cell's figures under the nearest unit that is stated: in the cell, with the target's name, in the row, in
    /// the column's heading, for the whole table, or in the column's other cells. None is a fault.
    fn measure(
        &self,
        row: usize,
        gauge: &Gauge,
        target: &Target,
        named: &Heading,
        entry: Entry,
        log: &mut Log,
    ) -> Option<(Claim, Option<Unit>)> {
        let column = &self.table.columns[gauge.column];
        let weight = match target.weighs() {
            None if entry.unit.is_some() => return self.table.refuse(row, column, "takes no unit", None, log),
            Some(weight) if entry.claim != Claim::Balance => weight,
            _ => return Some((entry.claim, None)),
        };
        let suits = |unit: &Stated| unit.is_weight() == weight;
        // A list's one column of units serves weights and shares alike.
        let mut units = self.roles.units.iter().filter(|(_, kind)| *kind == weight || self.roles.subject.is_some());
        let beside = units.clone().find(|(place, _)| *place > gauge.column).or_else(|| units.next_back());
        let beside = beside.and_then(|(place, _)| self.table.row_unit(row, &self.table.columns[*place], weight));
        let around = [named.unit, beside, column.heading.unit];
        if target.is_percentage() {
            let stated = entry.unit.or(named.unit).map(Stated::known);
            if stated.is_some_and(|unit| unit != Some(Unit::Share(ShareUnit::Percent))) {
                return self.table.refuse(row, column, "must be in per cent", None, log);
            }
            return Some((entry.claim, stated.flatten()));
        }
        // A list's column holds the limits of many things, so its other cells say nothing.
        let typed = gauge.typed_units.iter().copied().find(suits).filter(|_| self.roles.subject.is_none());
        let doubtful = Stated::Doubtful { weight, why: "it has none, and other cells of its column have one" };
        let borrowed = typed.map(|unit| if unit.known().is_some_and(Unit::is_usual) { unit } else { doubtful });
        let stated = entry.unit.or(around.into_iter().flatten().find(suits));
        let stated = stated.or_else(|| self.table.default_unit(weight, self.choices, log)).or(borrowed);
        self.choices
            .apply(entry.claim, stated, weight)
            .map_or_else(|(cause, ask)| self.table.refuse(row, column, &cause, ask, log), Some)
    }

    fn note_origin(&mut self, target: &Target, origin: &Remark) {
        let names = match target {
            Target::Share(quantity) => quantity.constituents().collect(),
            Target::Allowance(_, name) | Target::ChargeShare(name) => vec![name.as_str()],
            _ => return,
        };
        for name in names {
            if self.origins.len() < MOST_ORIGINS && self.origins.iter().all(|(known, _)| known != name) {
                self.origins.push((name.to_owned(), origin.clone()));
            }
        }
    }

    /// Makes the row's alloy the current one. Gives the side that the row is for, if it is for one.
    fn open(&mut self, row: usize, log: &mut Log) -> Option<Option<Side>> {
        let text = unguard_id(self.text(row, self.roles.name));
        // With a weight min and a weight max in its row, "Turbo Max" is a name.
        let has_window = self.roles.figures.iter().any(|(place, _)| self.table.columns[*place].heading.side.is_some());
        let (name, side) = match side_word(self.text(row, self.roles.side)) {
            None if !has_window => split_side(text),
            side => (text, side),
        };
        let (name, continues) = (name.to_owned(), side.is_some() || self.roles.subject.is_some());
        let Some(column) = self.roles.name.map(|place| &self.table.columns[place]) else {
            if self.builders.is_empty() || !continues {
                let place = || self.table.at_row(row).saying("").asking(Ask::Role);
                log.tally("no column names the alloys, so they were numbered", place);
                self.start(format!("Alloy {}", self.builders.len() + 1), row);
            }
            return Some(side);
        };
        match self.builders.iter().position(|builder| builder.name == name) {
            _ if name.is_empty() && continues && !self.builders.is_empty() => {}
            _ if name.is_empty() => {
                return self.table.refuse(row, column, "gives no name, and every alloy needs one", None, log);
            }
            Some(known) if continues => self.current = known,
            Some(known) => {
                let cause =
                    format!("is the name of the alloy on {} too", self.table.row_name(self.builders[known].row));
                return self.table.refuse(row, column, &cause, None, log);
            }
            None => self.start(name, row),
        }
        Some(side)
    }

    fn start(&mut self, name: String, row: usize) {
        self.current = self.builders.len();
        self.builders.push(AlloyBuilder::new(name, row, self.table.at_row(row)));
    }

    /// Standards print a lone figure for a maximum, beside ranges. Where the table does not look like that, we ask.
    fn settle_lone_figures(&mut self, log: &mut Log) {
        let by_custom = self.builders.iter().any(AlloyBuilder::has_range)
            && !self.builders.iter().any(AlloyBuilder::has_printed_max);
        for (builder, target, mut bound) in std::mem::take(&mut self.lone) {
            let is_ratio = matches!(&target, Target::Share(quantity) if quantity.is_ratio());
            let is_minor = bound.figure().is_some_and(|figure| figure < 50.into()) && !is_ratio;
            bound.side = self.choices.lone_limits.or((by_custom && is_minor).then_some(Side::Max));
            if bound.side.is_none() {
                let message = format!("{} says neither min nor max; say which it is", bound.place.message);
                log.fault(bound.place.saying(message).asking(Ask::LoneLimits));
                continue;
            }
            if self.choices.lone_limits.is_none() {
                log.tally("a lone figure beside ranges was read as a maximum", || {
                    bound.place.clone().asking(Ask::LoneLimits)
                });
            }
            self.builders[builder].add(&target, bound, log);
        }
    }
}

/// Takes `min` or `max` off the end of a name.
fn split_side(text: &str) -> (&str, Option<Side>) {
    let split = text.rsplit_once(' ').and_then(|(name, word)| {
        let word = folded(word.trim_matches(['(', ')', '.']));
        Some((name, Side::BOTH.into_iter().find(|side| side.word() == word)?))
    });
    split.map_or((text, None), |(name, side)| (name, Some(side)))
}

/// Whether a heading could name the column of the alloys' names.
fn names_alloys(meaning: Meaning) -> bool {
    matches!(
        meaning,
        Meaning::Alloy
            | Meaning::Id(_)
            | Meaning::Limit
            | Meaning::Subject
            | Meaning::Blank
            | Meaning::Other
            | Meaning::Label
            | Meaning::Unit
    )
}
