//! Tells pigs from the totals and the notes between them.

use std::{cell::OnceCell, collections::BTreeSet};

use super::{
    statistics::{Moments, Printed},
    weights::Weights,
};
use crate::import::{
    Ask, Choices, DecimalMark,
    columns::Roles,
    layout::{Column, Table, holds_figure},
    remark::Log,
    source::Cell,
    words::{Claim, Entry, Heading, Meaning, Statistic, Summary, summary},
};

/// So many readings, beside the weight, must bear a summary out.
const READINGS_CHECKED: usize = 3;
/// A row named `Total` that is this much heavier than any pig is a total, though of other rows than these.
const OUTWEIGHS: f64 = 1.5;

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

fn is_worded_reading(cell: Cell) -> bool {
    matches!(Entry::parse(cell.text, None), Ok(Entry { claim: Claim::NotDetected | Claim::Balance, .. }))
}

/// Of the weight and the first readings over some rows, under each decimal mark, which is not yet known.
#[derive(Clone, Copy, Default)]
struct Block([[Moments; 1 + READINGS_CHECKED]; 2]);

impl Block {
    fn with(mut self, other: &Self) -> Self {
        let pairs = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        pairs.for_each(|(moments, more)| *moments = moments.with(*more));
        self
    }

    fn count(&self) -> f64 {
        self.0[0][0].count
    }
}

struct Sieve<'a> {
    table: &'a Table<'a>,
    roles: &'a Roles,
    weights: Weights,
    /// The column that most likely names the rows.
    lead: Option<&'a Column>,
    /// The shapes of the names of rows that are plainly pigs.
    shapes: BTreeSet<String>,
    marks: [DecimalMark; 2],
    is_documented: bool,
    /// Of the weights, under each mark.
    medians: OnceCell<[Option<f64>; 2]>,
}

pub fn keep_pigs(table: &mut Table, roles: &Roles, weights: Weights, choices: &Choices, log: &mut Log) {
    let rank = |column: &&Column| match column.heading.meaning {
        Meaning::Id(rank) => (column.heading.forced, rank),
        _ => (false, 0),
    };
    let mut texts: Vec<usize> = roles.labels.iter().chain(&roles.unheaded).copied().collect();
    texts.sort();
    let lead = texts.iter().rev().map(|&place| &table.columns[place]).max_by_key(rank);
    let marks = choices.decimal_mark.map_or([DecimalMark::Point, DecimalMark::Comma], |mark| [mark; 2]);
    let is_documented = table.is_documented();
    let mut sieve =
        Sieve { table, roles, weights, lead, shapes: BTreeSet::new(), marks, is_documented, medians: OnceCell::new() };
    let plain =
        table.rows.iter().copied().take(2000).filter(|&row| sieve.is_whole(row) && summary(sieve.name(row)).is_none());
    sieve.shapes = plain.map(|row| shape(sieve.name(row))).collect();
    table.rows = sieve.pigs(log);
}

impl Sieve<'_> {
    fn name(&self, row: usize) -> &str {
        self.lead.map_or("", |column| self.table.text(row, column))
    }

    fn weight(&self, row: usize, mark: DecimalMark) -> Option<Printed> {
        Printed::parse(self.weights.text(self.table, row), mark)
    }

    fn has_weight(&self, row: usize) -> bool {
        self.weight(row, self.marks[0]).is_some()
    }

    /// `<LOD` is a reading too, and a pure pig may have no other.
    fn has_reading(&self, row: usize) -> bool {
        self.readings(row).any(|cell| holds_figure(cell) || is_worded_reading(cell))
    }

    fn readings(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        self.roles.constituents.iter().filter_map(move |&place| self.table.grid.cell(row, self.table.columns[place].at))
    }

    /// Whether the row's weight is the median of the plain pigs'.
    fn has_median_weight(&self, row: usize) -> bool {
        let median = |mark: DecimalMark| {
            let pigs = self.table.rows.iter().filter(|&&row| summary(self.name(row)).is_none());
            let mut weights: Vec<f64> = pigs.filter_map(|&row| Some(self.weight(row, mark)?.figure)).collect();
            weights.sort_by(f64::total_cmp);
            Some((weights.get(weights.len() / 2)? + weights[(weights.len() - 1) / 2]) / 2.0)
        };
        let medians = self.medians.get_or_init(|| self.marks.map(median));
        let mut pairs =
            self.marks.iter().zip(medians).filter_map(|(&mark, median)| self.weight(row, mark).zip(*median));
        pairs.any(|(weight, median)| weight.is_near(median))
    }

    /// It has all that this table's pigs have.
    fn is_whole(&self, row: usize) -> bool {
        (self.has_weight(row) || self.weights.places().next().is_none())
            && (self.roles.constituents.is_empty() || self.has_reading(row))
    }

    fn figures(&self, row: usize, mark: DecimalMark) -> impl Iterator<Item = Option<Printed>> {
        let reading = move |&place: &usize| Printed::parse(self.table.text(row, &self.table.columns[place]), mark);
        [self.weight(row, mark)].into_iter().chain(self.roles.constituents.iter().take(READINGS_CHECKED).map(reading))
    }

    fn block(&self, rows: &[usize]) -> Block {
        let mut block = Block::default();
        for (columns, mark) in block.0.iter_mut().zip(self.marks) {
            for &row in rows {
                let weight = self.weight(row, mark).map_or(0.0, |weight| weight.figure);
                for (moments, printed) in columns.iter_mut().zip(self.figures(row, mark)) {
                    *moments = printed.map_or(*moments, |printed| moments.with(Moments::of(printed.figure, weight)));
                }
            }
        }
        block
    }

    fn pigs(&self, log: &mut Log) -> Vec<usize> {
        let rows = &self.table.rows;
        let last = rows.iter().rfind(|&&row| self.has_weight(row)).copied();
        let is_suspect = |row: usize| {
            let name = self.name(row);
            let is_odd_end = Some(row) == last && !name.contains(char::is_numeric);
            !name.starts_with('\'')
                && (is_odd_end || summary(name).is_some() || !self.is_whole(row) || self.is_nameless(row))
        };
        let suspects: Vec<usize> = (0..rows.len()).filter(|&place| is_suspect(rows[place])).collect();
        if suspects.is_empty() {
            return rows.clone();
        }
        // The runs of plain pigs before each suspect, and after the last.
        let starts = [0].into_iter().chain(suspects.iter().map(|place| place + 1));
        let runs: Vec<&[usize]> =
            starts.zip(suspects.iter().copied().chain([rows.len()])).map(|(start, end)| &rows[start..end]).collect();
        let blocks: Vec<Block> = runs.iter().map(|run| self.block(run)).collect();
        let whole = blocks.iter().fold(Block::default(), Block::with);
        let (mut kept, mut above, mut section, mut is_closed) = (Vec::new(), Block::default(), Block::default(), false);
        for (index, run) in runs.iter().enumerate() {
            if is_closed && !run.is_empty() {
                (section, is_closed) = (Block::default(), false);
            }
            (above, section) = (above.with(&blocks[index]), section.with(&blocks[index]));
            kept.extend_from_slice(run);
            let Some(row) = suspects.get(index).map(|&place| rows[place]) else { break };
            if self.is_summary(row, [&section, &above, &blocks[index + 1], &whole], Some(row) == last, log) {
                is_closed = true;
            } else if self.is_note(row, [&section, &above]) {
                log.tally("skipped as a title or a note", || self.table.at_row(row));
            } else {
                let pig = self.block(&[row]);
                (above, section) = (above.with(&pig), if is_closed { pig } else { section.with(&pig) });
                is_closed = false;
                kept.push(row);
            }
        }
        kept
    }

    fn is_nameless(&self, row: usize) -> bool {
        self.lead.is_some() && self.name(row).is_empty()
    }

    /// Whether the row's figures are that statistic of a block of at least so many pigs.
    fn bears_out(&self, row: usize, statistic: Statistic, block: &Block, least: usize) -> bool {
        let under_mark = |(columns, mark): (&[Moments; 1 + READINGS_CHECKED], DecimalMark)| {
            let mut checks =
                columns.iter().zip(self.figures(row, mark)).enumerate().filter_map(|(place, (moments, printed))| {
                    // A column with readings such as `<0.001` has no statistic that we could check.
                    (moments.count == block.count() || place == 0).then_some(moments.give(
                        statistic,
                        printed?,
                        place == 0,
                    ))
                });
            // Three weights seldom add up to a fourth by chance.
            let is_sure = statistic == Statistic::Total && block.count() >= 3.0;
            checks.next() == Some(true) && (is_sure || checks.all(|holds| holds))
        };
        block.count() >= least as f64 && block.0.iter().zip(self.marks).any(under_mark)
    }

    fn sums_up(&self, row: usize, blocks: &[&Block], least: usize) -> bool {
        self.has_weight(row) && blocks.iter().any(|block| self.bears_out(row, Statistic::Total, block, least))
    }

    /// `blocks` are the section above, all above, the run below, and the whole table.
    fn is_summary(&self, row: usize, blocks: [&Block; 4], is_last: bool, log: &mut Log) -> bool {
        let (name, above) = (self.name(row), &blocks[..2]);
        let elsewhere = || self.table.grid.cells(row).take(20).find_map(|cell| summary(cell.text));
        let named = if name.is_empty() { elsewhere() } else { summary(name) };
        let is_sure = match named {
            // A laboratory's table has no weights.
            Some(Summary { is_bare, .. }) if !self.has_weight(row) => is_bare || self.weights.places().next().is_some(),
            Some(_)
                if self.is_nameless(row)
                    && matches!(self.lead.map(|lead| lead.heading.meaning), Some(Meaning::Id(_))) =>
            {
                true
            }
            Some(Summary { statistic: Statistic::Median, .. })
                if self.is_documented && !self.has_median_weight(row) =>
            {
                false
            }
            Some(Summary { statistic, .. }) => {
                // One pig's twin may bear any name.
                let least = if self.is_documented && self.is_whole(row) { 2 } else { 1 };
                let blocks = if self.is_documented && self.roles.constituents.is_empty() { above } else { &blocks };
                blocks.iter().any(|block| self.bears_out(row, statistic, block, least))
            }
            None => false,
        };
        let is_likely = match named {
            _ if self.is_documented && !name.is_empty() && self.is_whole(row) => false,
            Some(Summary { statistic: Statistic::Specification, .. }) => !self.is_documented || !self.has_weight(row),
            Some(Summary { statistic, is_bare }) => {
                let weight = self.weight(row, self.marks[0]).map_or(0.0, |weight| weight.figure);
                let outweighs = blocks[3].count() > 1.0 && weight > OUTWEIGHS * blocks[3].0[0][0].most();
                (statistic == Statistic::Total && outweighs) || (is_bare && !self.is_whole(row) && !self.is_documented)
            }
            None if self.is_nameless(row) => self.sums_up(row, above, 2),
            None if name.is_empty() => {
                (is_last || !self.has_reading(row))
                    && !self.roles.constituents.is_empty()
                    && self.sums_up(row, above, 3)
            }
            // A total in a language that we lack.
            None => {
                let ids_have_digits = self.shapes.iter().any(|shape| shape.contains('0'));
                let is_odd_end = is_last && ids_have_digits && !name.contains(char::is_numeric);
                is_odd_end && self.sums_up(row, above, 2) && !self.readings(row).any(is_worded_reading)
            }
        };
        if is_sure || is_likely {
            let place = || self.table.at_row(row).asking((!is_sure).then_some(Ask::Role));
            log.tally("skipped a total or a summary, which is no pig", place);
        } else if named.is_some_and(|summary| summary.is_bare) && !self.is_documented {
            let place = || self.table.at_row(row).asking(Ask::Role);
            log.tally("a row is named like a summary, but its figures are none, so it was read as a pig", place);
        }
        is_sure || is_likely
    }

    /// A row that is named like the pigs is one, and its faults are reported.
    fn is_note(&self, row: usize, above: [&Block; 2]) -> bool {
        let name = self.name(row);
        let has_digit = |text: &str| text.contains(char::is_numeric);
        // `Order 4711` and `2 pigs` have a figure where the weights are.
        let is_caption = || {
            let is_word = name.len() > 2 && Heading::parse(name).is_known();
            (!has_digit(name) && ((name.contains(' ') && !self.is_documented) || is_word))
                || self.sums_up(row, &above, 2)
        };
        let says_more = self.is_documented && self.has_weight(row) && self.table.grid.cells(row).len() > 2;
        if self.has_reading(row)
            || (says_more && !self.sums_up(row, &above, 2))
            || (self.shapes.is_empty() && self.table.grid.cells(row).len() > 1)
        {
            return false;
        }
        let unlike = name.ends_with(':') || name.is_empty() || !self.shapes.contains(&shape(name));
        if self.has_weight(row) {
            name.ends_with(':') || (unlike && !name.is_empty() && !self.roles.constituents.is_empty() && is_caption())
        } else {
            let weight = self.weights.text(self.table, row);
            unlike && (!has_digit(name) || name.contains(' ')) && (!has_digit(weight) || !name.is_empty())
        }
    }
}
