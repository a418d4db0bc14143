//! Sorts the columns that a table has no special use for into constituents, units and labels.

use super::census::{Census, is_serial};
use crate::import::{
    Ask,
    layout::{Column, Table, holds_figure},
    remark::{Log, quoted},
    source::UNCALCULATED,
    words::{Meaning, Stated, folded, has, is_chemistry, money, names_burn, unguard},
};

/// Places in the table's columns.
#[derive(Default)]
pub struct Roles {
    pub constituents: Vec<usize>,
    /// Columns that give each row's unit, and whether it is a weight's.
    pub units: Vec<(usize, bool)>,
    /// The column that says what weight each row's price is for.
    pub basis: Option<usize>,
    /// And the one that says for how many of those.
    pub basis_count: Option<usize>,
    /// The id is among these until it is picked.
    pub labels: Vec<usize>,
    /// Columns with cells and no heading: one may be the id.
    pub unheaded: Vec<usize>,
    /// Figures under a heading that means nothing to us, whether they were read as constituents or as labels.
    pub unknown: Vec<usize>,
}

impl Roles {
    /// `taken` are the columns that have a role already, with its name. `trusts_figures` makes a constituent of
    /// figures under any heading that has no other meaning.
    pub fn assign(table: &mut Table, taken: &[(usize, &str)], trusts_figures: bool, log: &mut Log) -> Self {
        let mut roles = Self::default();
        let first_taken = taken.iter().map(|(place, _)| *place).min().unwrap_or(1);
        for place in 0..table.columns.len() {
            table.columns[place].role = match taken.iter().find(|(other, _)| *other == place) {
                Some((_, role)) => (*role).into(),
                None => roles.place(table, place, place < first_taken, trusts_figures, log),
            };
        }
        roles.check_twins(table, log);
        roles
    }

    /// Files one column, and names its role. `leads` when it stands where an id would.
    fn place(&mut self, table: &Table, place: usize, leads: bool, trusts_figures: bool, log: &mut Log) -> String {
        let column = &table.columns[place];
        let (heading, at) = (&column.heading, || table.at_heading(column));
        let census = Census::of(table, column);
        let is_empty = table.sample(column).next().is_none();
        if is_price_basis(table, place) {
            self.basis = Some(place);
            return "unit".into();
        }
        if is_price_count(table, place) {
            self.basis_count = Some(place);
            return "unit".into();
        }
        if let Some(weight) = table.unit_column(place) {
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
            Meaning::Element(_) | Meaning::Assay | Meaning::Other if heading.forced => true,
            Meaning::Element("W" | "B" | "H") if heading.unit.is_none() && has_dimensions(table) => false,
            // `SN` may be a serial number, and `Co` a company.
            Meaning::Element("Sn" | "Sr" | "N" | "Co" | "Re" | "Pr" | "Cd") if heading.unit.is_none() => {
                let counts = place == 0 || column.text.chars().all(|c| !c.is_lowercase());
                let is_text = census.figures + census.slips + census.words == 0 && census.texts > 0;
                !(is_text || counts && is_serial(table, column, place == 0))
            }
            Meaning::Element(_) | Meaning::Assay => true,
            Meaning::Other | Meaning::Blank | Meaning::Limit if heading.unit.is_some_and(|unit| !unit.is_weight()) => {
                census.is_numeric() || census.texts + census.prices == 0
            }
            // A mine's grade is a share, and a foundry's is a name such as 356.1.
            Meaning::Alloy => {
                let is_share = |text: &str| text.contains(['.', ',']) && text.find(['.', ',']) <= Some(2);
                let is_numeric = census.is_numeric() && census.texts == 0 && heading.name.eq_ignore_ascii_case("grade");
                is_numeric && (heading.unit.is_some() || table.sample(column).any(|cell| is_share(cell.text)))
            }
            Meaning::Other if census.words > 0 && census.texts == 0 => true,
            Meaning::Other if is_empty && table.is_documented() => is_chemistry(&heading.name),
            Meaning::Other | Meaning::Blank if census.is_numeric() && !is_serial(table, column, leads) => {
                let has_unit = column.is_grouped
                    || table.sample(column).any(|cell| cell.text.ends_with(['%', '‰']) || cell.text.ends_with("ppm"));
                let is_known = has_unit || is_chemistry(&heading.name);
                self.unknown.extend((!is_known).then_some(place));
                is_known || trusts_figures
            }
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
        self.labels.push(place);
        self.explain_label(table, place, &census, log);
        "label".into()
    }

    fn explain_label(&self, table: &Table, place: usize, census: &Census, log: &mut Log) {
        let column = &table.columns[place];
        let at = || table.at_heading(column);
        let doubt = match column.heading.meaning {
            _ if column.heading.forced => return,
            _ if census.slips > 0 && table.sample(column).any(|cell| cell.text == UNCALCULATED) => {
                "it has formulas with no saved result; open the file in a spreadsheet, calculate it, and save it"
            }
            _ if census.figures + census.prices == 0 => return,
            Meaning::Id(_) => return,
            _ if names_burn(&column.text) => return,
            _ if self.unknown.contains(&place) => {
                "it is no known element or compound, so it is a label, unless an alloy limits it"
            }
            Meaning::Count | Meaning::Pigs | Meaning::Ingots | Meaning::Stock => {
                "a count was kept as a label: each row is one pig, melted whole. To take single pieces from a lot, \
                 head the columns \"weight each\" and \"pieces\""
            }
            Meaning::Allowance(_) => "it was kept as a label; a recovery, a pickup or a margin belongs with the alloys",
            Meaning::Step => "it was kept as a label; only a material has a step",
            meaning if meaning.is_money() || census.prices > 0 => {
                "a sum of money was kept as a label, and counts in no cost"
            }
            Meaning::Other if census.figures * 4 > census.texts && !census.is_numeric() => {
                "it has more text than figures, so it was kept as a label"
            }
            _ => return log.tally("numbers that are no constituent were kept as a label", at),
        };
        let has_cost = table.columns.iter().any(|other| matches!(other.heading.meaning, Meaning::Cost | Meaning::Rate));
        let is_settled = has_cost && column.heading.meaning.is_money();
        log.notice(at().saying(doubt).asking((!is_settled).then_some(Ask::Role)));
    }

    fn check_twins(&self, table: &Table, log: &mut Log) {
        for (count, &place) in self.constituents.iter().enumerate() {
            let column = &table.columns[place];
            let mut earlier = self.constituents[..count].iter().map(|&other| &table.columns[other]);
            if let Some(twin) = earlier.find(|other| other.heading.name == column.heading.name) {
                table.refuse_twin(column, twin, &quoted(&column.heading.name), log);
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

    /// Of a pig or a material that has this row and these burns.
    pub fn label_texts(&self, table: &Table, row: usize, burns: &[usize]) -> Vec<String> {
        let rows = || [row].into_iter().chain(burns.iter().copied().filter(|burn| *burn != row));
        let text = |column: &Column| table.telling_row(rows(), column).map_or("", |row| table.text(row, column));
        self.labels.iter().map(|&place| unguard(text(&table.columns[place])).to_owned()).collect()
    }
}

/// Length, width and height, by their letters.
fn has_dimensions(table: &Table) -> bool {
    let texts: Vec<&str> = table.columns.iter().map(|column| column.text.as_str()).collect();
    texts.windows(3).any(|texts| matches!(texts, ["L", "W" | "B", "H"]))
}

/// Whether a column follows a price, and says how many units that is for, as `Per: 100` does.
fn is_price_count(table: &Table, place: usize) -> bool {
    let column = &table.columns[place];
    has("per pe preiseinheit priceunit pro je par por", &folded(&column.text).replace(' ', ""))
        && !column.heading.forced
        && table.columns[place.saturating_sub(2)..place].iter().any(|other| other.heading.meaning.is_money())
        && table.sample(column).any(holds_figure)
}

/// Its cells are such as `EUR/t`; or they are units of weight, under a heading such as `Per` or `Price unit`, or
/// after a price where no weight needs them.
fn is_price_basis(table: &Table, place: usize) -> bool {
    let column = &table.columns[place];
    let lacks_unit = |other: &Column| {
        matches!(other.heading.meaning, Meaning::Weight(_) | Meaning::Stock | Meaning::Step)
            && other.heading.unit.is_none()
    };
    let follows_price = place > 0 && table.columns[place - 1].heading.meaning == Meaning::Price;
    let is_named = column.heading.meaning.is_money()
        || has("per pro je par por basis", &folded(&column.text))
        || (follows_price && column.heading.meaning == Meaning::Unit && !table.columns.iter().any(lacks_unit));
    let is_basis = |text: &str| {
        money::basis(text).is_some()
            || (is_named && !text.starts_with(char::is_numeric) && Stated::parse(text).is_some())
    };
    let mut cells = table.sample(column).peekable();
    (!column.heading.forced || column.heading.meaning == Meaning::Unit)
        && cells.peek().is_some()
        && cells.all(|cell| is_basis(cell.text))
}
