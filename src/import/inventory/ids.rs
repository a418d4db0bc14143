//! Which column names the pigs.

use super::{
    burns::{Burns, Record},
    weights::Weights,
};
use crate::import::{
    Ask,
    columns::Roles,
    layout::{Column, Table},
    remark::{Log, quoted},
    source::Kind,
    words::{Meaning, names_burn, unguard_id},
};

pub fn are_named(table: &Table) -> bool {
    let is_id = |column: &Column| matches!(column.heading.meaning, Meaning::Id(rank) if rank > Meaning::ROW_NUMBER);
    table.grid.turned || table.columns.iter().any(is_id)
}

/// One record for each pig. Takes the id's column out of the labels.
pub fn read(table: &mut Table, roles: &mut Roles, weights: Weights, log: &mut Log) -> Vec<Record> {
    let burnt = repeated_over_burns(Burns { table, roles, weights }, log).map(|place| vec![place]);
    let parts =
        burnt.or_else(|| named(table, roles, log)).or_else(|| unnamed(table, roles, log).map(|place| vec![place]));
    let parts = parts.unwrap_or_default();
    for &place in roles.unheaded.iter().filter(|place| !parts.contains(place)) {
        log.tally("skipped a column that has no heading", || table.at_heading(&table.columns[place]).asking(Ask::Role));
    }
    let Some(&last) = parts.last() else {
        log.notice(table.place.saying("no column holds ids, so the pigs were numbered").asking(Ask::Role));
        let numbered = |(&row, number): (&usize, u32)| Record { id: number.to_string(), row, burns: vec![row] };
        return table.rows.iter().zip(1..).map(numbered).collect();
    };
    table.columns[last].role = "id".into();
    let id = |&row: &usize| {
        parts.iter().map(|&place| unguard_id(table.text(row, &table.columns[place]))).collect::<Vec<_>>().join("/")
    };
    let records =
        Burns { table, roles, weights }.gather(table.rows.iter().map(id).collect(), &table.columns[last], log);
    let has_burns = records.len() < table.rows.len();
    roles.labels.retain(|&place| place != last && !(has_burns && names_burn(&table.columns[place].text)));
    records
}

fn all_differ(table: &Table, places: &[usize]) -> bool {
    table.all_differ(&places.iter().map(|&place| &table.columns[place]).collect::<Vec<_>>())
}

/// The column whose names repeat over each pig's burns, where another gives every burn a number of its own.
fn repeated_over_burns(burns: Burns, log: &mut Log) -> Option<usize> {
    let (table, labels) = (burns.table, &burns.roles.labels);
    let rank = |place: usize| match table.columns[place].heading.meaning {
        Meaning::Id(rank) => rank,
        Meaning::Other | Meaning::Alloy => 1,
        _ => 0,
    };
    let counts = |&place: &usize| names_burn(&table.columns[place].text);
    // A spectrometer may head its own running number `ID`.
    let runs = |place: usize| {
        let numbers: Vec<Option<u64>> =
            table.sample(&table.columns[place]).map(|cell| cell.text.parse().ok()).collect();
        numbers.windows(2).all(|pair| pair[0].is_some_and(|number| number.checked_add(1) == pair[1]))
    };
    let is_settled = |&place: &usize| match rank(place) {
        2.. if table.columns[place].heading.forced => true,
        Meaning::ID => !runs(place),
        rank => rank == Meaning::PIECE,
    };
    if labels.iter().any(is_settled) {
        return None;
    }
    let repeats = |place: &usize| rank(*place) > 0 && !counts(place) && burns.repeat_under(&table.columns[*place]);
    let name = labels.iter().copied().filter(repeats).rev().max_by_key(|&place| rank(place))?;
    let running = labels.iter().find(|&&place| place != name && rank(place) > 1 && all_differ(table, &[place]));
    if table.was_list || labels.iter().any(counts) {
        return Some(name);
    }
    let running = &table.columns[*running.filter(|_| rank(name) > 1 && burns.weights_vary())?];
    let message = format!(
        "rows with the same {} have the same weight, so they may be burns of one pig; say whether that or {} is the id",
        quoted(&table.columns[name].text),
        quoted(&running.text)
    );
    log.fault(table.at_heading(&table.columns[name]).saying(message).asking(Ask::Role));
    Some(name)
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
