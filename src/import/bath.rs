//! From a spectrometer's table to a bath.

use super::{
    Ask, Choices, Unit,
    columns::{Chemistry, Gaps, Measure, Roles},
    inventory::weights,
    layout::{Column, Gauge, Table},
    remark::{Log, listed, quoted},
    words::{Claim, Entry, Meaning, Statistic, folded, has, side_word, summary, words},
};
use crate::model::{Bath, Decimal};

/// No sample is burnt so often, so a longer table is a log of many.
const MOST_BURNS: usize = 50;
/// What a spectrometer says of a bad spark. `Fail` is not here: it says that the metal is off its limits.
const SPOILT: &str = "rejected invalid bad excluded deleted discarded ungultig verworfen geloscht invalide rejete rejetee \
                      exclu exclue invalido invalida rechazado rechazada excluido excluida";

/// The bath weighs nothing if the table gives no weight.
pub(super) fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Bath> {
    let is_of_sample =
        |column: &Column| words(&column.text).iter().any(|word| has("sample probe proben echantillon muestra", word));
    let weight = weights::best(table, &|column| column.heading.forced || !is_of_sample(column), log);
    let taken: Vec<(usize, &str)> = weight.map(|place| (place, "weight")).into_iter().collect();
    let roles = Roles::assign(table, &taken, true, log);
    let all_rows = table.rows.clone();
    keep_burns(table, &roles, log);
    if table.rows.is_empty() || table.rows.len() > MOST_BURNS {
        let too_many = format!("there are more than the limit of {MOST_BURNS} burns; give those of one sample");
        log.fault(table.place.saying(if table.rows.is_empty() {
            "there is no reading under the headings".into()
        } else {
            too_many
        }));
        return None;
    }
    table.check_widths(log);
    check_one_sample(table, &roles, log);
    let places: Vec<usize> = roles.constituents.iter().copied().chain(weight).collect();
    let gauges = table.gauges(&places, choices, log);
    let chemistry = Chemistry::new(table, &roles, &gauges, Gaps::AreUnmeasured, choices, log)?;
    let mut bath = Bath { readings: chemistry.mean(table, &table.rows, choices, log), ..Bath::default() };
    if table.rows.len() > 1 {
        log.notice(table.place.saying(format!("the readings of {} burns were averaged", table.rows.len())));
    }
    if let Some(measure) =
        weight.map(|place| Measure::new(table, &roles, Gauge::of(&gauges, place), true, choices, log))
    {
        let weighed =
            |rows: &[usize]| rows.iter().copied().filter(|&row| !measure.is_blank(table, row)).collect::<Vec<_>>();
        // The weight may stand only beside the mean.
        let rows = Some(weighed(&table.rows)).filter(|rows| !rows.is_empty());
        bath.weight = one_weight(
            table,
            &rows.unwrap_or_else(|| weighed(&all_rows).into_iter().take(1).collect()),
            &measure,
            choices,
            log,
        );
        bath.weight_unit = measure.shown.and_then(Unit::weight);
        table.columns[measure.place()].unit = measure.shown;
    }
    bath.constituents = chemistry.describe(table);
    Some(bath)
}

/// Drops the notes, the limits and the statistics. The spectrometer's own mean serves where it prints no burn.
fn keep_burns(table: &mut Table, roles: &Roles, log: &mut Log) {
    let statistic = |row: usize| {
        let texts = roles.labels.iter().chain(&roles.unheaded).map(|&place| table.text(row, &table.columns[place]));
        texts.take(6).find_map(|text| match summary(text) {
            Some(summary) if summary.is_bare => Some(summary.statistic),
            _ if text.len() > 2 && side_word(text).is_some() => Some(Statistic::Specification),
            _ => (text.contains('±') || text.contains("+/-") || has("error sigma aim lod", &folded(text)))
                .then_some(Statistic::Spread),
        })
    };
    let has_reading = |row: usize| {
        let mut texts = roles.constituents.iter().map(|&place| table.text(row, &table.columns[place]));
        texts.any(|text| {
            text.contains(char::is_numeric)
                || Entry::parse(text, None).is_ok_and(|entry| entry.claim != Claim::NoReading)
        })
    };
    let is_spoilt =
        |row: usize| roles.labels.iter().any(|&place| has(SPOILT, &folded(table.text(row, &table.columns[place]))));
    let of_kind = |kind: Option<Statistic>| {
        table.rows.iter().copied().filter(move |&row| has_reading(row) && statistic(row) == kind)
    };
    let mut kept: Vec<usize> = of_kind(None).collect();
    if !kept.iter().all(|&row| is_spoilt(row)) {
        kept.retain(|&row| !is_spoilt(row));
    } else if kept.is_empty() {
        kept.extend(of_kind(Some(Statistic::Mean)));
    }
    for &row in table.rows.iter().filter(|row| kept.binary_search(row).is_err()) {
        log.tally("skipped a row that is no sound burn", || table.at_row(row));
    }
    table.rows = kept;
}

/// Burns of two heats, or of the samples before and after an addition, must not be averaged.
fn check_one_sample(table: &Table, roles: &Roles, log: &mut Log) {
    for column in roles.labels.iter().map(|&place| &table.columns[place]) {
        let mut names: Vec<&str> = table.sample(column).map(|cell| cell.text).collect();
        let count = names.len();
        names.dedup();
        let is_mixed = match column.heading.meaning {
            Meaning::Id(Meaning::LOT) => names.len() > 1,
            // Where every burn has its own name, the names do not tell samples apart.
            Meaning::Id(rank) => rank > Meaning::LOT && names.len() > 1 && names.len() < count,
            _ => false,
        };
        if is_mixed {
            let message =
                format!("the rows are of {}; give the burns of one sample", listed(names.into_iter().map(quoted)));
            log.fault(table.at_heading(column).saying(message).asking(Ask::Role));
        }
    }
}

fn one_weight(table: &Table, rows: &[usize], measure: &Measure, choices: &Choices, log: &mut Log) -> Decimal {
    let mut first = None;
    for &row in rows {
        let weight = measure.weight(table, row, "weight", choices, log);
        first = first.or(weight);
        if weight.is_some() && weight != first {
            table.refuse::<()>(
                row,
                measure.column(table),
                "differs from the weight above it, and a bath has one",
                None,
                log,
            );
        }
    }
    first.unwrap_or_default()
}
