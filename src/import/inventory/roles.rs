//! What each column of a stock holds.

use std::collections::BTreeSet;

use crate::import::{
    Ask, DecimalMark,
    layout::{Column, Table, holds_figure},
    remark::{Log, quoted},
    source::Kind,
    words::{Claim, Entry, Meaning, Stated, WeightKind, is_near_figure, unguard},
};

/// Places in the table's columns.
#[derive(Default)]
pub struct Roles {
    pub weight: usize,
    pub cost: Option<usize>,
    pub constituents: Vec<usize>,
    /// Columns that give each row's unit, and whether it is a weight's.
    pub units: Vec<(usize, bool)>,
    /// The id is among these until it is picked.
    pub labels: Vec<usize>,
    /// Columns with cells and no heading: one may be the id.
    pub unheaded: Vec<usize>,
}

/// What a sample of a column's cells are.
#[derive(Default)]
struct Census {
    figures: usize,
    /// Slips in typing a figure.
    slips: usize,
    /// `n.d.`, `rem.`
    words: usize,
    texts: usize,
}

impl Census {
    fn of(table: &Table, column: &Column) -> Self {
        let mut census = Self::default();
        for cell in table.sample(column) {
            *match Entry::parse(cell.text, Some(DecimalMark::Point)).map(|entry| entry.claim) {
                _ if cell.kind == Kind::Date => &mut census.texts,
                Ok(Claim::NoReading) => continue,
                Ok(Claim::NotDetected | Claim::Balance) => &mut census.words,
                // `3-12` is a bay more often than a reading.
                Ok(Claim::Range(..) | Claim::Pair(..)) if !cell.text.contains(['.', ',']) => &mut census.texts,
                _ if holds_figure(cell) => &mut census.figures,
                _ if is_near_figure(cell.text) => &mut census.slips,
                _ => &mut census.texts,
            } += 1;
        }
        census
    }

    fn is_numeric(&self) -> bool {
        self.figures > 0 && self.figures + self.slips + self.words >= self.texts
    }
}

/// Dates, or whole numbers that count the rows, or are too long or too padded to be shares.
fn is_serial(table: &Table, column: &Column, leads: bool) -> bool {
    let texts: Vec<&str> = table
        .sample(column)
        .take(200)
        .map(|cell| cell.text)
        .filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
        .collect();
    // A spreadsheet's dates, this century, when they have lost their format.
    if !texts.is_empty()
        && texts.iter().all(|text| text.parse().is_ok_and(|day: f64| (36_526.0..60_000.0).contains(&day)))
    {
        return true;
    }
    let Some(numbers) = texts.iter().map(|text| text.parse().ok()).collect::<Option<Vec<u128>>>() else { return false };
    let Some(&least) = numbers.iter().min() else { return false };
    let counts = numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let distinct = || numbers.iter().collect::<BTreeSet<_>>().len() == numbers.len();
    let padded = texts.iter().any(|text| text.len() > 1 && text.starts_with('0'));
    let even = texts.iter().all(|text| text.len() == texts[0].len());
    padded || (least >= 10_000 && even) || (counts && (leads || least > 100)) || (leads && least > 100 && distinct())
}

impl Roles {
    pub fn assign(table: &mut Table, log: &mut Log) -> Option<Self> {
        let weight = weight(table, log);
        let mut roles = Self { weight: weight.unwrap_or(usize::MAX), ..Self::default() };
        for place in 0..table.columns.len() {
            table.columns[place].role =
                if weight == Some(place) { "weight".into() } else { roles.place(table, place, log) };
        }
        roles.check_twins(table, log);
        weight.map(|_| roles)
    }

    /// Files one column, and names its role.
    fn place(&mut self, table: &Table, place: usize, log: &mut Log) -> String {
        let column = &table.columns[place];
        let (heading, at) = (&column.heading, || table.at_heading(column));
        let census = Census::of(table, column);
        let is_empty = table.sample(column).next().is_none();
        if let Some(weight) = unit_column(table, column) {
            self.units.push((place, weight));
            return "unit".into();
        }
        let is_constituent = match heading.meaning {
            Meaning::Ignored => return "ignore".into(),
            Meaning::Uncertainty => {
                log.tally("skipped a column of errors beside the readings", at);
                return "ignore".into();
            }
            Meaning::Element(_) if heading.side.is_some() && !heading.forced => {
                log.tally("skipped a column of limits", || at().asking(Ask::Role));
                return "ignore".into();
            }
            Meaning::Blank if heading.name.is_empty() => {
                self.unheaded.extend((!is_empty).then_some(place));
                return "ignore".into();
            }
            Meaning::Cost | Meaning::Price
                if self.takes_cost(table, place) && (census.is_numeric() || census.texts == 0) =>
            {
                if heading.meaning == Meaning::Price {
                    log.notice(at().saying("the price was read as the cost of the whole pig").asking(Ask::Role));
                }
                self.cost = Some(place);
                return "cost".into();
            }
            Meaning::Element(_) | Meaning::Assay | Meaning::Other if heading.forced => true,
            // `SN` may be a serial number, and `Co` a company.
            Meaning::Element("Sn" | "Sr" | "N" | "Co" | "Re" | "Pr" | "Cd") if heading.unit.is_none() => {
                let counts = place == 0 || column.text.chars().all(|c| !c.is_lowercase());
                let is_text = census.figures + census.slips + census.words == 0 && census.texts > 0;
                !(is_text || counts && is_serial(table, column, place == 0))
            }
            Meaning::Element(_) | Meaning::Assay => true,
            Meaning::Other | Meaning::Blank | Meaning::Label | Meaning::Limit
                if heading.unit.is_some_and(|unit| !unit.is_weight()) =>
            {
                heading.meaning != Meaning::Label && (census.is_numeric() || census.texts == 0)
            }
            // A mine's grade is a share, and a foundry's is a name such as 356.1.
            Meaning::Alloy => {
                let is_share = |text: &str| text.contains(['.', ',']) && text.find(['.', ',']) <= Some(2);
                let is_numeric = census.is_numeric() && census.texts == 0 && heading.name.eq_ignore_ascii_case("grade");
                is_numeric && (heading.unit.is_some() || table.sample(column).any(|cell| is_share(cell.text)))
            }
            Meaning::Other if census.words > 0 && census.texts == 0 => true,
            Meaning::Other | Meaning::Blank => census.is_numeric() && !is_serial(table, column, place < self.weight),
            _ => false,
        };
        if is_constituent {
            self.constituents.push(place);
            return heading.name.clone();
        }
        if is_empty && table.grid.turned {
            log.tally("skipped as a title or a note", at);
            return "ignore".into();
        }
        match heading.meaning {
            _ if heading.forced || census.figures == 0 => {}
            Meaning::Id(_) => {}
            Meaning::Rate => {
                log.notice(at().saying("a price by weight is not a pig's cost, so it was kept as a label"))
            }
            Meaning::Count | Meaning::Pigs | Meaning::Ingots => {
                log.notice(
                    at().saying("a count was kept as a label: each row is one pig, melted whole").asking(Ask::Role),
                );
            }
            Meaning::Other if census.figures * 4 > census.texts && !census.is_numeric() => {
                log.notice(at().saying("it has more text than figures, so it was kept as a label").asking(Ask::Role));
            }
            _ => log.tally("numbers that are no constituent were kept as a label", at),
        }
        self.labels.push(place);
        "label".into()
    }

    /// The first cost wins, unless the user named another; a price gives way to a cost.
    fn takes_cost(&self, table: &Table, place: usize) -> bool {
        let rank = |column: &Column| (column.heading.forced, column.heading.meaning == Meaning::Cost);
        let mut costs =
            table.columns.iter().filter(|column| matches!(column.heading.meaning, Meaning::Cost | Meaning::Price));
        self.cost.is_none() && costs.all(|column| rank(column) <= rank(&table.columns[place]))
    }

    fn check_twins(&self, table: &Table, log: &mut Log) {
        for (count, &place) in self.constituents.iter().enumerate() {
            let column = &table.columns[place];
            let mut earlier = self.constituents[..count].iter().map(|&other| &table.columns[other]);
            if let Some(twin) = earlier.find(|other| other.heading.name == column.heading.name) {
                let message = format!(
                    "{} also holds {}; ignore one of the two",
                    table.at_heading(twin).cell(),
                    quoted(&column.heading.name)
                );
                log.fault(table.at_heading(column).saying(message).asking(Ask::Role));
            }
        }
    }

    pub fn label_names(&self, table: &Table) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for column in self.labels.iter().map(|&place| &table.columns[place]) {
            let name = if column.heading.forced { &column.heading.name } else { unguard(&column.text) };
            let numbered = (1..).map(|count| if count == 1 { name.to_owned() } else { format!("{name} {count}") });
            names.extend(numbered.into_iter().find(|name| !names.contains(name)));
        }
        names
    }
}

/// Whether a column holds units of weight, or of shares; none when it holds something else.
pub fn unit_column(table: &Table, column: &Column) -> Option<bool> {
    let named = column.heading.meaning == Meaning::Unit;
    if !named && (column.heading.forced || !column.heading.name.is_empty()) {
        return None;
    }
    let units: Vec<Option<Stated>> = table.sample(column).map(|cell| Stated::parse(cell.text)).collect();
    let first = units.iter().flatten().next()?;
    (named || units.iter().all(Option::is_some)).then_some(first.is_weight())
}

/// The net weight, before a plain one, before a gross one.
fn weight(table: &Table, log: &mut Log) -> Option<usize> {
    let rank = |column: &Column| match column.heading.meaning {
        Meaning::Weight(kind) if column.heading.side.is_none() || column.heading.forced => {
            Some((column.heading.forced, table.sample(column).next().is_some(), kind))
        }
        _ => None,
    };
    let best = table.columns.iter().filter_map(rank).max().filter(|(.., kind)| *kind != WeightKind::Tare);
    let mut equals = table.columns.iter().enumerate().filter(|(_, column)| best.is_some() && rank(column) == best);
    let Some((place, column)) = equals.next() else {
        let at = table.at_row(table.band.start);
        let message =
            format!("no column is headed as the weight (the headings start with {}); say which it is", at.message);
        log.fault(at.saying(message).asking(Ask::Role));
        return None;
    };
    let at = table.at_heading(column);
    let has_tare = table.columns.iter().any(|column| column.heading.meaning == Meaning::Weight(WeightKind::Tare));
    let units_differ = |other: &Column| other.heading.unit.zip(column.heading.unit).is_some_and(|(a, b)| a != b);
    if let Some((_, twin)) = equals.find(|(_, other)| !units_differ(other)) {
        let message = format!("{} is a weight too; say which of the two is the pig's", table.at_heading(twin).cell());
        log.fault(at.saying(message).asking(Ask::Role));
    } else if !column.heading.forced {
        match column.heading.meaning {
            Meaning::Weight(WeightKind::Gross) if has_tare => {
                log.fault(
                    at.saying(
                        "there is a gross weight and a tare, but no net weight; add it, or say that this is the weight",
                    )
                    .asking(Ask::Role),
                );
            }
            Meaning::Weight(WeightKind::Gross | WeightKind::Vague) => {
                log.notice(at.saying("it was read as the pig's weight").asking(Ask::Role))
            }
            _ if table.columns.iter().filter_map(rank).count() > 1 => {
                log.notice(at.saying("of the weights, this one was read as the pig's"))
            }
            _ => {}
        }
    }
    Some(place)
}
