//! What each column of an alloys table holds.

use super::names_alloys;
use crate::{
    import::{
        Ask,
        layout::{Column, Table, holds_figure, is_list},
        remark::{Log, quoted},
        words::{Effect, Entry, Heading, Meaning, Others, is_chemistry, money, quantity, side_word, words},
    },
    model::{MOST_CONSTITUENTS, Quantity},
};

/// What a figure sets.
#[derive(Clone, PartialEq)]
pub enum Target {
    Value,
    Weight,
    Ingots,
    Pigs,
    Share(Quantity),
    /// With the constituent's name.
    Allowance(Effect, String),
    /// With the label and its text.
    ChargeShare(String),
}

impl Target {
    /// None for a heading that limits nothing. The error follows the heading's text.
    pub fn of(heading: &Heading) -> Result<Option<Self>, String> {
        let is_ingot = || {
            words(&heading.name)
                .iter()
                .any(|word| ["ingot", "lingot", "lingote", "barren", "heat", "melt"].contains(&word.as_str()))
        };
        Ok(Some(match heading.meaning {
            Meaning::Value | Meaning::Price if heading.side.is_none() => Self::Value,
            Meaning::Rate => {
                return Err("is a price by weight, and an alloy's value is that of one whole ingot; give that".into());
            }
            Meaning::Yield => {
                return Err(
                    "belongs with the pigs or the materials; an alloy may have a recovery, as in \"Mg recovery\""
                        .into(),
                );
            }
            Meaning::Allowance(_) if heading.side.is_some() => {
                return Err("takes one figure, with no min or max".into());
            }
            Meaning::Allowance(effect) => Self::Allowance(effect, heading.name.clone()),
            Meaning::ChargeShare => Self::ChargeShare(heading.name.clone()),
            Meaning::Other if !heading.forced && Others::named(&heading.name).is_some() => {
                Self::Share(Quantity::constituent(Others::named(&heading.name).map_or("", Others::name)))
            }
            Meaning::Weight(_) => Self::Weight,
            Meaning::Ingots | Meaning::Count => Self::Ingots,
            Meaning::Id(_) if heading.side.is_some() && is_ingot() => Self::Ingots,
            Meaning::Id(Meaning::PIECE) if heading.side.is_some() => Self::Pigs,
            Meaning::Pigs => Self::Pigs,
            Meaning::Element(_) | Meaning::Assay => Self::Share(Quantity::constituent(&heading.name)),
            Meaning::Other if heading.forced && !heading.name.contains(['+', '/', '*']) => {
                Self::Share(Quantity::constituent(&heading.name))
            }
            Meaning::Other => Self::Share(quantity(&heading.name)?),
            // A limit that we cannot place must not be dropped in silence.
            meaning if meaning != Meaning::Ignored && heading.side.is_some() && !heading.name.is_empty() => {
                Self::Share(Quantity::constituent(&heading.name))
            }
            _ => return Ok(None),
        }))
    }

    /// Whether its unit is a weight's or a share's; none when it has no unit.
    pub fn weighs(&self) -> Option<bool> {
        match self {
            Self::Weight => Some(true),
            Self::Share(quantity) if !quantity.is_ratio() => Some(false),
            Self::Allowance(..) | Self::ChargeShare(_) => Some(false),
            _ => None,
        }
    }

    /// It is in per cent whatever unit the chemistry has.
    pub fn is_percentage(&self) -> bool {
        matches!(self, Self::Allowance(Effect::Recovery, _) | Self::ChargeShare(_))
    }

    pub fn name(&self) -> String {
        match self {
            Self::Value => "value".into(),
            Self::Weight => "weight".into(),
            Self::Ingots => "ingots".into(),
            Self::Pigs => "pigs".into(),
            Self::Share(Quantity { name, .. }) | Self::ChargeShare(name) => name.clone(),
            Self::Allowance(effect, name) => format!("{name} {}", effect.word()),
        }
    }
}

/// Places in the table's columns.
#[derive(Default)]
pub struct Roles {
    pub name: Option<usize>,
    /// It says `min` or `max` for its row.
    pub side: Option<usize>,
    /// Columns that give each row's unit, and whether it is a weight's.
    pub units: Vec<(usize, bool)>,
    /// In a list, it names what its row limits.
    pub subject: Option<usize>,
    /// With no target in a list's `min` and `max`.
    pub figures: Vec<(usize, Option<Target>)>,
}

impl Roles {
    pub fn assign(table: &mut Table, log: &mut Log) -> Option<Self> {
        let find = |wanted: &dyn Fn(&Column) -> bool| table.columns.iter().position(wanted);
        let all = |column: &Column, wanted: &dyn Fn(&str) -> bool| {
            let (hits, cells) = table
                .sample(column)
                .fold((0, 0), |(hits, cells), cell| (hits + usize::from(wanted(cell.text)), cells + 1));
            hits * 2 > cells && column.heading.meaning != Meaning::Ignored
        };
        // With a `weight min` of its own, a row is a whole alloy, though it be named `Low` or `High`.
        let has_window = table
            .columns
            .iter()
            .any(|column| matches!(column.heading.meaning, Meaning::Weight(_)) && column.heading.side.is_some());
        let is_name = |column: &Column| column.heading.meaning == Meaning::Alloy || column.at == table.columns[0].at;
        let mut roles = Self {
            side: find(&|column| {
                !(has_window && is_name(column)) && all(column, &|text| text.len() > 2 && side_word(text).is_some())
            }),
            units: (0..table.columns.len()).filter_map(|place| Some((place, table.unit_column(place)?))).collect(),
            subject: find(&|column| column.heading.meaning == Meaning::Subject).filter(|_| is_list(&table.columns)),
            ..Self::default()
        };
        roles.name = roles.name_column(table);
        for place in 0..table.columns.len() {
            table.columns[place].role = roles.place(table, place, log);
        }
        if roles.figures.len() > 8 * MOST_CONSTITUENTS {
            log.fault(
                table
                    .place
                    .saying(format!("there are limits on more than the limit of {MOST_CONSTITUENTS} constituents")),
            );
        }
        if roles.subject.is_none() && !roles.figures.iter().any(|(_, target)| *target == Some(Target::Weight)) {
            let message = "every alloy needs a weight min and a weight max, and no column gives them";
            log.fault(table.at_row(table.band.start).saying(message).asking(Ask::Role));
        }
        (roles.figures.len() <= 8 * MOST_CONSTITUENTS).then_some(roles)
    }

    fn unit(&self, place: usize) -> Option<usize> {
        self.units.iter().map(|(unit, _)| *unit).find(|unit| *unit == place)
    }

    /// By its heading, or else the first column if that holds no limits.
    fn name_column(&self, table: &Table) -> Option<usize> {
        let free = |place: &usize| ![self.side, self.unit(*place), self.subject].contains(&Some(*place));
        let rank = |&place: &usize| {
            let column = &table.columns[place];
            let filled = table.sample(column).next().is_some();
            let is_text = || place == 0 || !table.sample(column).any(holds_figure);
            let rank = match column.heading.meaning {
                _ if column.heading.side.is_some() || !filled || (self.subject.is_some() && column.is_bound()) => {
                    return None;
                }
                Meaning::Alloy | Meaning::Id(_) if column.heading.forced => 5,
                Meaning::Alloy => 4,
                Meaning::Id(rank) if rank > Meaning::ROW_NUMBER => 3,
                meaning if place == 0 && names_alloys(meaning) && meaning != Meaning::Id(Meaning::ROW_NUMBER) => {
                    let is_limit = meaning == Meaning::Other
                        && table.sample(column).all(|cell| holds_figure(cell) && cell.text.parse::<u32>().is_err());
                    if is_limit { return None } else { 2 }
                }
                meaning if names_alloys(meaning) && is_text() && place < 3 => {
                    u8::from(meaning != Meaning::Id(Meaning::ROW_NUMBER))
                }
                _ => return None,
            };
            Some((rank, std::cmp::Reverse(place)))
        };
        (0..table.columns.len()).filter(free).filter_map(|place| rank(&place)).max().map(|(_, place)| place.0)
    }

    /// Files one column, and names its role.
    fn place(&mut self, table: &Table, place: usize, log: &mut Log) -> String {
        let column = &table.columns[place];
        let named =
            [(self.name, "alloy"), (self.side, "min or max"), (self.unit(place), "unit"), (self.subject, "element")];
        if let Some((_, role)) = named.into_iter().find(|(found, _)| *found == Some(place)) {
            return role.into();
        }
        let side = column.heading.side.map(|side| side.word());
        if self.subject.is_some() && column.is_bound() {
            self.figures.push((place, None));
            return side.unwrap_or("limit").into();
        }
        let at = || table.at_heading(column);
        let has_figure = table.sample(column).any(holds_figure);
        let is_priced =
            !column.heading.forced && table.sample(column).any(|cell| money::currency_of(cell.text).is_some());
        // `TBD` under `Fe+Mn` is a limit that is not yet known.
        let is_undecided = || {
            let name = &column.heading.name;
            let is_plainly_limited = name.contains('+') || Others::named(name).is_some();
            let says_no_figure = || table.sample(column).all(|cell| Entry::parse(cell.text, None).is_ok());
            is_chemistry(name) && (is_plainly_limited || says_no_figure())
        };
        let is_text = column.heading.meaning == Meaning::Other
            && side.is_none()
            && (is_priced || !(has_figure || is_undecided()));
        let has_value =
            || table.columns.iter().any(|other| matches!(other.heading.meaning, Meaning::Value | Meaning::Price));
        match Target::of(&column.heading) {
            Ok(Some(target)) if !is_text => {
                let role = format!("{} {}", target.name(), side.unwrap_or_default()).trim_end().to_owned();
                self.figures.push((place, Some(target)));
                return role;
            }
            Err(_) if !has_figure && column.heading.meaning != Meaning::Other => {}
            Err(_) if column.heading.meaning == Meaning::Rate && has_value() => {
                log.tally("skipped a column that sets no limit", at);
            }
            Err(cause) if !is_text => {
                log.fault(at().saying(format!("{} {cause}", quoted(&column.text))).asking(Ask::Role))
            }
            _ if has_figure && !has_value() && (column.heading.meaning == Meaning::Money || is_priced) => {
                let message = "it holds money, and no column gives the alloys' value; say whether it is the value";
                log.fault(at().saying(message).asking(Ask::Role));
            }
            _ if column.heading.meaning == Meaning::Ignored || table.sample(column).next().is_none() => {}
            _ if has_figure && column.heading.name.is_empty() => {
                log.fault(
                    at().saying("the column has figures, and no heading that says what they limit").asking(Ask::Role),
                );
            }
            _ => log.tally("skipped a column that sets no limit", || at().asking(has_figure.then_some(Ask::Role))),
        }
        "ignore".into()
    }
}
