//! Gathers the rows of one pig, where a spectrometer prints one for each burn.

use std::{
    cell::LazyCell,
    collections::{BTreeMap, btree_map::Entry},
};

use super::weights::Weights;
use crate::import::{
    columns::Roles,
    layout::{Column, Table},
    remark::{Log, letters, quoted},
    words::{names_burn, summary},
};

/// Two burns of one sample differ by less than this share of the larger reading, or by less than `SCATTER_FLOOR`.
const SCATTER: f64 = 0.3;
const SCATTER_FLOOR: f64 = 0.5;

pub struct Record {
    pub id: String,
    /// The row that gives its weight, its cost and its labels.
    pub row: usize,
    /// The rows whose readings are averaged.
    pub burns: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Burns<'a> {
    pub table: &'a Table<'a>,
    pub roles: &'a Roles,
    pub weights: Weights,
}

impl Burns<'_> {
    fn counter(&self) -> Option<&Column> {
        self.table.columns.iter().find(|column| column.role != "id" && names_burn(&column.text))
    }

    fn readings(&self, row: usize) -> impl Iterator<Item = &str> {
        self.roles.constituents.iter().map(move |&place| self.table.text(row, &self.table.columns[place]))
    }

    fn weigh_alike(&self, a: usize, b: usize) -> bool {
        let [a, b] = [a, b].map(|row| self.weights.text(self.table, row));
        let figure = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        a == b || a.is_empty() || b.is_empty() || figure(a).is_some_and(|a| Some(a) == figure(b))
    }

    /// Whether two rows read as two burns of one sample would: near each other, and not the very same.
    fn scatter(&self, a: usize, b: usize) -> bool {
        let figure = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        let mut pairs = self.readings(a).zip(self.readings(b)).filter_map(|(a, b)| figure(a).zip(figure(b)));
        pairs.all(|(a, b)| (a - b).abs() <= (SCATTER * a.max(b)).max(SCATTER_FLOOR))
            && self.readings(a).ne(self.readings(b))
    }

    /// Whether a column's values repeat just as a pig's name does over its burns.
    pub fn repeat_under(&self, column: &Column) -> bool {
        let name = |row: usize| self.table.text(row, column);
        let mut repeats =
            self.table.rows.windows(2).filter(|pair| !name(pair[0]).is_empty() && name(pair[0]) == name(pair[1]));
        repeats.clone().all(|pair| self.weigh_alike(pair[0], pair[1]))
            && repeats.any(|pair| self.scatter(pair[0], pair[1]))
    }

    pub fn weights_vary(&self) -> bool {
        self.table.rows.windows(2).any(|pair| !self.weigh_alike(pair[0], pair[1]))
    }

    /// One record for each pig, from one id for each row. Any other repeated id is a fault.
    pub fn gather(&self, ids: Vec<String>, column: &Column, log: &mut Log) -> Vec<Record> {
        let (table, counter) = (self.table, self.counter());
        let is_counted = (counter.is_some() || table.was_list) && !self.roles.constituents.is_empty();
        // The documented form promises one row for each pig.
        let may_be_uncounted = !table.is_documented();
        // Two burns may read the very same, if those of other pigs show that these are burns.
        let has_burns = LazyCell::new(|| self.repeat_under(column));
        let is_same = |a: usize, b: usize| self.readings(a).eq(self.readings(b));
        let mut places: BTreeMap<&str, usize> = BTreeMap::new();
        let mut groups: Vec<(usize, Vec<usize>)> = Vec::new();
        for (index, (&row, id)) in table.rows.iter().zip(&ids).enumerate() {
            let last = groups.len().checked_sub(1);
            let goes_on = is_counted || (may_be_uncounted && self.weights.text(table, row).is_empty());
            let known = match places.entry(id) {
                _ if id.is_empty() => last.filter(|_| goes_on),
                Entry::Occupied(known) => Some(*known.get()),
                Entry::Vacant(entry) => {
                    entry.insert(groups.len());
                    groups.push((index, vec![row]));
                    continue;
                }
            };
            let is_burn = |&known: &usize| {
                let first = groups[known].1[0];
                let is_uncounted = || {
                    may_be_uncounted
                        && Some(known) == last
                        && (self.scatter(first, row)
                            || groups[known].1.len() > 1
                            || (is_same(first, row) && *has_burns))
                };
                self.weigh_alike(first, row) && (is_counted || is_uncounted())
            };
            match known.filter(is_burn) {
                Some(known) => groups[known].1.push(row),
                None if id.is_empty() => log.fault(table.at(row, column).saying("the pig has no id")),
                None => self.refuse_repeat(id, [groups[known.unwrap_or(0)].1[0], row], column, log),
            }
        }
        let mut ids = ids;
        let record =
            |(index, rows): (usize, Vec<usize>)| self.record(std::mem::take(&mut ids[index]), rows, counter, log);
        groups.into_iter().map(record).collect()
    }

    fn record(&self, id: String, mut burns: Vec<usize>, counter: Option<&Column>, log: &mut Log) -> Record {
        let table = self.table;
        let row = burns.iter().copied().find(|&row| burns.len() == 1 || !self.weights.text(table, row).is_empty());
        let row = row.unwrap_or(burns[0]);
        if burns.len() > 1 {
            let is_burn = |&row: &usize| counter.is_none_or(|column| summary(table.text(row, column)).is_none());
            if burns.iter().any(is_burn) {
                burns.retain(is_burn);
            } else {
                burns.truncate(1);
            }
            log.tally("a pig has several burns, whose readings were averaged", || {
                table.at_row(row).saying(quoted(&id))
            });
        }
        Record { id, row, burns }
    }

    fn refuse_repeat(&self, id: &str, rows: [usize; 2], column: &Column, log: &mut Log) {
        let [first, second] = rows.map(|row| self.table.at(row, column));
        let places = match (first.column.zip(second.column), first.line.zip(second.line)) {
            (Some((first, second)), _) if self.table.grid.turned => {
                format!("in columns {} and {}", letters(first), letters(second))
            }
            (_, lines) => lines.map(|(first, second)| format!("on lines {first} and {second}")).unwrap_or_default(),
        };
        log.fault(second.saying(format!("the id {} is used twice, {places}", quoted(id))));
    }
}
