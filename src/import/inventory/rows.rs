//! Tells pigs from the totals and the notes between them.

use std::collections::BTreeSet;

use super::roles::Roles;
use crate::import::{
    Ask, Choices, DecimalMark,
    layout::{Column, Table, holds_figure},
    remark::Log,
    words::{Claim, Entry, Heading, Meaning, Summary, summary},
};

/// `S-012` and `S-7` have one shape.
fn shape(text: &str) -> String {
    let class = |c: char| {
        if c.is_alphabetic() {
            'a'
        } else if c.is_numeric() {
            '0'
        } else {
            c
        }
    };
    let mut classes: Vec<char> = text.chars().take(60).map(class).collect();
    classes.dedup();
    classes.into_iter().collect()
}

/// The weights so far under one reading of the decimal mark, which is not yet known.
#[derive(Clone, Copy, Default)]
struct Running {
    all: f64,
    section: f64,
    heaviest: f64,
}

struct Sieve<'a> {
    table: &'a Table<'a>,
    roles: &'a Roles,
    /// The column that most likely names the rows.
    lead: Option<&'a Column>,
    /// The shapes of the names of rows that are plainly pigs.
    shapes: BTreeSet<String>,
    marks: [DecimalMark; 2],
    running: [Running; 2],
    count: usize,
    section_count: usize,
}

pub fn keep_pigs(table: &mut Table, roles: &Roles, choices: &Choices, log: &mut Log) {
    let rank = |column: &&Column| match column.heading.meaning {
        Meaning::Id(rank) => (column.heading.forced, rank),
        _ => (false, 0),
    };
    let mut texts: Vec<usize> = roles.labels.iter().chain(&roles.unheaded).copied().collect();
    texts.sort();
    let lead = texts.iter().rev().map(|&place| &table.columns[place]).max_by_key(rank);
    let marks = choices.decimal_mark.map_or([DecimalMark::Point, DecimalMark::Comma], |mark| [mark; 2]);
    let mut sieve = Sieve {
        table,
        roles,
        lead,
        shapes: BTreeSet::new(),
        marks,
        running: Default::default(),
        count: 0,
        section_count: 0,
    };
    let plain =
        table.rows.iter().take(2000).filter(|&&row| sieve.weights(row).is_some() && summary(sieve.name(row)).is_none());
    let plain: Vec<usize> =
        plain.copied().filter(|&row| sieve.has_reading(row) || roles.constituents.is_empty()).collect();
    sieve.shapes = plain.iter().map(|&row| shape(sieve.name(row))).collect();
    let last = table.rows.iter().rfind(|&&row| sieve.weights(row).is_some()).copied();
    let rows = table.rows.iter().copied().filter(|&row| sieve.is_pig(row, Some(row) == last, log)).collect();
    table.rows = rows;
}

impl Sieve<'_> {
    fn name(&self, row: usize) -> &str {
        self.lead.map_or("", |column| self.table.text(row, column))
    }

    fn weights(&self, row: usize) -> Option<[f64; 2]> {
        let text = self.table.text(row, &self.table.columns[self.roles.weight]);
        let weight = |mark| match Entry::parse(text, Some(mark)) {
            Ok(Entry { claim: Claim::Figure(figure), .. }) => Some(figure.to_f64()),
            _ => None,
        };
        Some([weight(self.marks[0])?, weight(self.marks[1])?])
    }

    fn has_reading(&self, row: usize) -> bool {
        self.roles
            .constituents
            .iter()
            .any(|&place| self.table.grid.cell(row, self.table.columns[place].at).is_some_and(holds_figure))
    }

    /// Whether the weight is the sum of at least so many above it, give or take their rounding.
    fn sums_up(&self, weights: Option<[f64; 2]>, least: usize) -> bool {
        let near = |weight: f64, sum: f64| (weight - sum).abs() <= sum * 5e-4;
        weights.into_iter().flatten().zip(self.running).any(|(weight, running)| {
            (self.count >= least && near(weight, running.all))
                || (self.section_count >= least && near(weight, running.section))
        })
    }

    fn is_summary(&self, row: usize, weights: Option<[f64; 2]>, is_last: bool) -> bool {
        let name = self.name(row);
        let is_id = self.lead.is_some_and(|column| matches!(column.heading.meaning, Meaning::Id(_)));
        let outweighs = || weights.is_none_or(|[weight, _]| self.count > 1 && weight > 1.5 * self.running[0].heaviest);
        let unlike = || !self.shapes.contains(&shape(name));
        match summary(name) {
            _ if name.starts_with('\'') => false,
            // A supplier may be called Total.
            Some(Summary::Certain)
                if is_id || self.lead.is_some_and(|column| column.heading.meaning != Meaning::Label) =>
            {
                true
            }
            Some(Summary::Certain) => self.sums_up(weights, 1) || outweighs(),
            Some(Summary::Likely) => self.sums_up(weights, 1) || outweighs() || unlike(),
            None if name.is_empty() => {
                let mut cells = self.table.grid.cells(row).take(20);
                let sums_up = match self.lead {
                    Some(_) => self.sums_up(weights, 2),
                    None => {
                        (is_last || !self.has_reading(row))
                            && !self.roles.constituents.is_empty()
                            && self.sums_up(weights, 3)
                    }
                };
                sums_up || cells.any(|cell| summary(cell.text).is_some())
            }
            // A total in a language that we lack.
            None => {
                is_last
                    && self.sums_up(weights, 2)
                    && !name.contains(char::is_numeric)
                    && self.shapes.iter().filter(|shape| !shape.contains('0')).count() < self.shapes.len()
            }
        }
    }

    /// A row that is named like the pigs is one, and its faults are reported.
    fn is_note(&self, row: usize, weights: Option<[f64; 2]>) -> bool {
        let name = self.name(row);
        let weight = self.table.text(row, &self.table.columns[self.roles.weight]);
        let has_digit = |text: &str| text.contains(char::is_numeric);
        // `Order 4711` and `2 pigs` have a figure where the weights are.
        let is_caption = || {
            let is_word = name.len() > 2 && Heading::parse(name).is_known();
            (!has_digit(name) && (name.contains(' ') || is_word)) || self.sums_up(weights, 2)
        };
        if self.has_reading(row)
            || name.starts_with('\'')
            || (self.shapes.is_empty() && self.table.grid.cells(row).len() > 1)
        {
            return false;
        }
        let unlike = name.ends_with(':') || name.is_empty() || !self.shapes.contains(&shape(name));
        match weights {
            Some(_) => {
                name.ends_with(':')
                    || (unlike && !name.is_empty() && !self.roles.constituents.is_empty() && is_caption())
            }
            None => unlike && (!has_digit(name) || name.contains(' ')) && (!has_digit(weight) || !name.is_empty()),
        }
    }

    fn is_pig(&mut self, row: usize, is_last: bool, log: &mut Log) -> bool {
        let weights = self.weights(row);
        if self.is_summary(row, weights, is_last) {
            let guessed = self.table.grid.cells(row).take(20).all(|cell| summary(cell.text).is_none());
            let place = || self.table.at_row(row).asking(guessed.then_some(Ask::Role));
            log.tally("skipped a total or a summary, which is no pig", place);
            self.section_count = 0;
            self.running.iter_mut().for_each(|running| running.section = 0.0);
            return false;
        }
        if self.is_note(row, weights) {
            log.tally("skipped as a title or a note", || self.table.at_row(row));
            return false;
        }
        (self.count, self.section_count) = (self.count + 1, self.section_count + 1);
        for (running, weight) in self.running.iter_mut().zip(weights.unwrap_or_default()) {
            *running = Running {
                all: running.all + weight,
                section: running.section + weight,
                heaviest: running.heaviest.max(weight),
            };
        }
        true
    }
}
