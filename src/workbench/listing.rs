//! The stock as the user wants to see it: searched, filtered, sorted and grouped.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{Date, PigField, Workbench};
use crate::model::{Decimal, Pig, PigIndex};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// Words, each of which must be in a pig's id or in one of its labels.
    pub search: String,
    pub state: Option<PigState>,
    /// A label's column, and the text that it must have.
    pub labels: BTreeMap<usize, String>,
    pub group: Option<usize>,
    pub sort: Option<SortKey>,
    pub descending: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PigState {
    Planned,
    Idle,
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    Field(PigField),
    Ingot,
    Wait,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// The heading of so many lines after it.
    Group {
        label: String,
        pigs: usize,
    },
    Pig(PigIndex),
}

impl Line {
    pub fn pig(&self) -> Option<PigIndex> {
        if let Self::Pig(pig) = self { Some(*pig) } else { None }
    }
}

impl Workbench {
    pub fn list(&self, query: &Query, today: Date) -> Vec<Line> {
        let (stock, placements, search) = (self.inventory(), self.placements(), query.search.to_lowercase());
        let (words, left): (Vec<&str>, _) = (search.split_whitespace().collect(), self.idle_pieces());
        let wanted = |&index: &PigIndex| {
            let (pig, placed) = (stock.pig(index), placements[index.get()].is_some());
            let in_state = |state| match state {
                PigState::Planned => placed,
                PigState::Idle => left[index.get()] > 0 && !self.is_held(index),
                PigState::Held => self.is_held(index),
            };
            query.state.is_none_or(in_state)
                && query.labels.iter().all(|(&column, text)| pig.labels.get(column).is_none_or(|label| label == text))
                && words.iter().all(|word| [&pig.id].into_iter().chain(&pig.labels).any(|text| mentions(text, word)))
        };
        let mut pigs: Vec<PigIndex> = stock.indices().filter(wanted).collect();
        if let Some(key) = query.sort {
            let cell = |index: PigIndex| match key {
                SortKey::Field(field) => field_cell(field, stock.pig(index)),
                SortKey::Ingot => placements[index.get()].map(|number| Cell::Figure(number.into())),
                SortKey::Wait => {
                    let wait = self.wait(index, today);
                    Some(Cell::Figure(f64::from(wait.days) + f64::from(wait.plans) / f64::from(u32::MAX)))
                }
            };
            let cells: Vec<Option<Cell>> = stock.indices().map(cell).collect();
            pigs.sort_by(|a, b| match (&cells[a.get()], &cells[b.get()]) {
                (Some(a), Some(b)) if query.descending => b.compare(a),
                (Some(a), Some(b)) => a.compare(b),
                // Empty cells come last either way, as in a spreadsheet.
                (a, b) => a.is_none().cmp(&b.is_none()),
            });
        }
        match query.group.filter(|&column| column < stock.labels.len()) {
            Some(column) => self.grouped(pigs, column),
            None => pigs.into_iter().map(Line::Pig).collect(),
        }
    }

    /// The different texts in a label's column, in order; none if there are more than `most`.
    pub fn label_values(&self, column: usize, most: usize) -> Option<Vec<String>> {
        let mut values: Vec<String> = Vec::new();
        for text in self.inventory().pigs.iter().filter_map(|pig| pig.labels.get(column)) {
            if !values.contains(text) {
                if values.len() == most {
                    return None;
                }
                values.push(text.clone());
            }
        }
        values.sort_by(|a, b| natural(a, b));
        Some(values)
    }

    fn grouped(&self, pigs: Vec<PigIndex>, column: usize) -> Vec<Line> {
        let stock = self.inventory();
        let mut groups: BTreeMap<&str, Vec<PigIndex>> = BTreeMap::new();
        pigs.into_iter().for_each(|pig| groups.entry(&stock.pig(pig).labels[column]).or_default().push(pig));
        let mut labels: Vec<String> = groups.keys().map(|&label| label.to_owned()).collect();
        labels.sort_by(|a, b| natural(a, b));
        let mut lines = Vec::new();
        for label in labels {
            let pigs = &groups[label.as_str()];

            lines.push(Line::Group { label, pigs: pigs.len() });
            lines.extend(pigs.iter().copied().map(Line::Pig));
        }
        lines
    }
}

/// Whether some text holds a word that is in lower case.
pub(super) fn mentions(text: &str, word: &str) -> bool {
    if text.is_ascii() && !word.is_empty() {
        text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
    } else {
        text.to_lowercase().contains(word)
    }
}

enum Cell<'a> {
    Figure(f64),
    Text(&'a str),
}

impl Cell<'_> {
    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Figure(a), Self::Figure(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => natural(a, b),
            _ => Ordering::Equal,
        }
    }
}

fn field_cell(field: PigField, pig: &Pig) -> Option<Cell<'_>> {
    let figure = |figure: Decimal| Cell::Figure(figure.to_f64());
    match field {
        PigField::Id => Some(Cell::Text(&pig.id)),
        PigField::Label(column) => pig.labels.get(column).filter(|text| !text.is_empty()).map(|text| Cell::Text(text)),
        PigField::Weight => Some(figure(pig.weight)),
        PigField::Pieces => Some(figure(pig.count().into())),
        PigField::Cost => pig.cost.map(figure),
        PigField::Yield => Some(figure(pig.metal_yield.unwrap_or(Decimal::HUNDRED))),
        PigField::Reading(column) => pig.readings.get(column)?.ends().map(|[_, high]| figure(high)),
    }
}

/// Letter case aside, and with `P9` before `P10`.
fn natural(a: &str, b: &str) -> Ordering {
    fn tokens(text: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() {
                (b'0', digits.len(), digits)
            } else {
                (run[0].to_ascii_lowercase(), 0, &[][..])
            }
        })
    }
    tokens(a).cmp(tokens(b))
}
