//! Which column names the pigs.

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use super::roles::Roles;
use crate::import::{
    Ask,
    layout::Table,
    remark::{Log, letters, quoted},
    source::Kind,
    words::{Meaning, unguard_id},
};

/// One id for each row. Takes the id's column out of the labels.
pub fn read(table: &mut Table, roles: &mut Roles, log: &mut Log) -> Vec<String> {
    let parts = named(table, roles, log).or_else(|| unnamed(table, roles, log).map(|place| vec![place]));
    let parts = parts.unwrap_or_default();
    for &place in roles.unheaded.iter().filter(|place| !parts.contains(place)) {
        log.tally("skipped a column that has no heading", || table.at_heading(&table.columns[place]).asking(Ask::Role));
    }
    let Some(&own) = parts.last() else {
        log.notice(table.place.saying("no column holds ids, so the pigs were numbered").asking(Ask::Role));
        return (1..=table.rows.len()).map(|number| number.to_string()).collect();
    };
    roles.labels.retain(|&place| place != own);
    table.columns[own].role = "id".into();
    let id = |&row: &usize| {
        parts.iter().map(|&place| unguard_id(table.text(row, &table.columns[place]))).collect::<Vec<_>>().join("/")
    };
    let ids: Vec<String> = table.rows.iter().map(id).collect();
    check(table, own, &ids, log);
    ids
}

fn all_differ(table: &Table, places: &[usize]) -> bool {
    let mut seen = BTreeSet::new();
    table.rows.iter().all(|&row| {
        let texts: Vec<&str> = places.iter().map(|&place| table.text(row, &table.columns[place])).collect();
        !texts.contains(&"") && seen.insert(texts)
    })
}

/// By a usual name. A heat may have many pigs, and they may be numbered afresh in each.
fn named(table: &Table, roles: &Roles, log: &mut Log) -> Option<Vec<usize>> {
    let rank = |&place: &usize| match &table.columns[place].heading {
        heading @ crate::import::words::Heading { meaning: Meaning::Id(rank), .. } => {
            let filled = table.sample(&table.columns[place]).next().is_some();
            filled.then_some((if heading.forced { u8::MAX } else { *rank }, place))
        }
        _ => None,
    };
    let mut ranked: Vec<(u8, usize)> = roles.labels.iter().filter_map(rank).collect();
    ranked.sort_by_key(|&(rank, place)| (std::cmp::Reverse(rank), place));
    let (&(rank, best), others) = ranked.split_first()?;
    let at = |place: usize| table.at_heading(&table.columns[place]);
    if others.is_empty() || rank >= Meaning::ID || all_differ(table, &[best]) {
        return Some(vec![best]);
    }
    if rank > Meaning::LOT {
        let restarts =
            table.sample(&table.columns[best]).all(|cell| cell.text.len() <= 3 && cell.text.parse::<u16>().is_ok());
        let lot =
            others.iter().find(|&&(rank, lot)| restarts && rank == Meaning::LOT && all_differ(table, &[lot, best]));
        let Some(&(_, lot)) = lot else { return Some(vec![best]) };
        let message = format!("its numbers repeat, so each id starts with its {}", quoted(&table.columns[lot].text));
        log.notice(at(best).saying(message).asking(Ask::Role));
        return Some(vec![lot, best]);
    }
    let Some(&(_, other)) = others.iter().find(|(_, place)| all_differ(table, &[*place])) else {
        return Some(vec![best]);
    };
    let message = format!("it was read as the id, because {} repeats", quoted(&table.columns[best].text));
    log.notice(at(other).saying(message).asking(Ask::Role));
    Some(vec![other])
}

/// The first column that is no measurement and whose values all differ.
fn unnamed(table: &Table, roles: &Roles, log: &mut Log) -> Option<usize> {
    let mut places: Vec<usize> = roles.labels.iter().chain(&roles.unheaded).copied().collect();
    places.sort();
    let suits = |&place: &usize| {
        let column = &table.columns[place];
        let is_measured = |text: &str| text.parse::<f64>().is_ok() && text.contains('.');
        let is_date = |text: &str| {
            text.len() >= 8 && text.matches(['-', '.', '/']).count() == 2 && !text.contains(char::is_alphabetic)
        };
        let mut cells = table.sample(column);
        matches!(
            column.heading.meaning,
            Meaning::Other
                | Meaning::Blank
                | Meaning::Label
                | Meaning::Subject
                | Meaning::Element(_)
                | Meaning::Alloy
                | Meaning::Pigs
                | Meaning::Ingots
        ) && !column.heading.forced
            && column.heading.unit.is_none_or(|_| column.heading.meaning == Meaning::Subject)
            && !cells.any(|cell| cell.kind == Kind::Date || is_measured(cell.text) || is_date(cell.text))
            && all_differ(table, &[place])
    };
    let place = places.into_iter().find(suits)?;
    let at = table.at_heading(&table.columns[place]);
    log.notice(
        at.saying("no column has a usual name for ids; this one, whose values all differ, was read as the id")
            .asking(Ask::Role),
    );
    Some(place)
}

fn check(table: &Table, place: usize, ids: &[String], log: &mut Log) {
    let column = &table.columns[place];
    let mut seen = BTreeMap::new();
    for (&row, id) in table.rows.iter().zip(ids) {
        match seen.entry(id.as_str()) {
            _ if id.is_empty() => log.fault(table.at(row, column).saying("the pig has no id")),
            Entry::Vacant(entry) => drop(entry.insert(row)),
            Entry::Occupied(first) => {
                let [first, second] = [*first.get(), row].map(|row| table.grid.rows[row].line);
                let places = if table.grid.turned {
                    format!("in columns {} and {}", letters(first), letters(second))
                } else {
                    format!("on lines {first} and {second}")
                };
                log.fault(table.at(row, column).saying(format!("the id {} is used twice, {places}", quoted(id))));
            }
        }
    }
}
