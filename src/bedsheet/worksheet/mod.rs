//! The quick and dirty worksheet, lines a to j, and the rules that a person follows on it.

mod completions;

use serde::{Deserialize, Serialize};

pub use self::completions::{Completion, Completions, partner};
use super::{Bedsheet, Row, Table};
use crate::model::{Charge, Dose, LimitRef, PigIndex, Side};

/// A blend in the making.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Worksheet {
    /// In the order of their choosing.
    pub pigs: Vec<PigIndex>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub letter: char,
    pub meaning: Meaning,
    /// One for each row.
    pub figures: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// None until one is chosen. Line h holds every pig after the third.
    Pigs(Vec<PigIndex>),
    Sum(&'static str),
    Constants,
    /// What the materials add.
    Additions,
    /// The least that the rest of the blend must supply.
    Need,
    /// The blend is feasible when none of these is negative.
    Result,
}

impl Worksheet {
    pub fn lines(&self, sheet: &Bedsheet, rows: &[Row]) -> Vec<Line> {
        let part = |from: usize, to: usize| &self.pigs[from.min(self.pigs.len())..to.min(self.pigs.len())];
        let line = |letter, meaning, figure: &dyn Fn(&Row) -> f64| Line {
            letter,
            meaning,
            figures: rows.iter().map(figure).collect(),
        };
        let sum = |pigs: &[PigIndex], row: &Row| pigs.iter().map(|&pig| sheet.entry(row, pig)).sum::<f64>();
        let of_pigs = |letter, pigs: &[PigIndex]| line(letter, Meaning::Pigs(pigs.to_vec()), &|row| sum(pigs, row));
        let (start, rest) = (part(0, 2), part(2, usize::MAX));
        vec![
            of_pigs('a', part(0, 1)),
            of_pigs('b', part(1, 2)),
            line('c', Meaning::Sum("a + b"), &|row| sum(start, row)),
            line('d', Meaning::Constants, &|row| row.constant),
            line('e', Meaning::Sum("c + d"), &|row| sheet.signed_total(row, start)),
            line('f', Meaning::Need, &|row| -sheet.signed_total(row, start)),
            of_pigs('g', part(2, 3)),
            of_pigs('h', part(3, usize::MAX)),
            line('i', Meaning::Sum("g + h"), &|row| sum(rest, row)),
            line('j', Meaning::Result, &|row| sheet.signed_total(row, &self.pigs)),
        ]
    }

    /// With any additions on a line m, which the last line counts too.
    pub fn lines_with(&self, sheet: &Bedsheet, rows: &[Row], doses: &[Dose]) -> Vec<Line> {
        let mut lines = self.lines(sheet, rows);
        if doses.is_empty() {
            return lines;
        }
        let (compiled, charge) =
            (sheet.compiled(), Charge { pigs: self.pigs.clone(), doses: doses.to_vec(), heel: None });
        let total = |row: &Row| {
            let exact = compiled.row(row.limit)?;
            Some(compiled.total(exact, &charge)?.to_f64() / exact.divisor.to_f64())
        };
        let totals: Vec<f64> = rows.iter().map(|row| total(row).unwrap_or(f64::NAN)).collect();
        let added = rows.iter().zip(&totals).map(|(row, total)| total - sheet.total(row, &self.pigs)).collect();
        lines.pop();
        lines.push(Line { letter: 'm', meaning: Meaning::Additions, figures: added });
        lines.push(Line { letter: 'j', meaning: Meaning::Result, figures: totals });
        lines
    }
}

/// A bedsheet's table, with what the worksheet's rules need to know of it.
pub struct Desk<'a> {
    pub sheet: &'a Bedsheet,
    /// Its rows are the sheet's.
    pub table: &'a Table,
    pub spreads: Vec<f64>,
    lightest_pig: f64,
}

impl<'a> Desk<'a> {
    pub fn new(sheet: &'a Bedsheet, table: &'a Table) -> Self {
        let lightest_pig = table.weights.iter().copied().fold(f64::INFINITY, f64::min);
        Self { sheet, table, spreads: table.rows.iter().map(|row| row.spread()).collect(), lightest_pig }
    }

    /// After an overshoot: the row that is most broken, and the pig that adds most to its excess. A blend that is still
    /// too light has not overshot, so long as there is room for another pig.
    pub fn pig_to_drop(&self, pigs: &[PigIndex]) -> Option<(LimitRef, PigIndex)> {
        let sheet = self.sheet;
        let rows =
            sheet.rows.iter().zip(&self.spreads).map(|(row, spread)| (row, sheet.signed_total(row, pigs), spread));
        let broken: Vec<_> = rows.filter(|(_, total, _)| *total < 0.0).collect();
        let asks_for_more = |row: &Row| matches!(row.limit, LimitRef::Weight(Side::Min) | LimitRef::Pigs(Side::Min));
        if broken.iter().any(|(row, ..)| asks_for_more(row)) && self.has_room(pigs) {
            return None;
        }
        let (row, ..) = broken.into_iter().min_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)))?;
        let pig = pigs.iter().min_by(|&&a, &&b| sheet.entry(row, a).total_cmp(&sheet.entry(row, b)))?;
        Some((row.limit, *pig))
    }

    fn has_room(&self, pigs: &[PigIndex]) -> bool {
        let weight: f64 = pigs.iter().map(|pig| self.sheet.figures().weights[pig.get()]).sum();
        let heaviest = self.sheet.problem().alloy(self.sheet.alloy).weight_max.to_f64() * (1.0 + 1e-9);
        pigs.len() < self.sheet.most_pigs && weight + self.lightest_pig <= heaviest
    }
}

/// The figure that a bedsheet is sorted by: the assay, or else the tightest limit, or else the weight.
#[derive(Clone, Debug, PartialEq)]
pub enum Ranking {
    Assay(usize),
    Limit(Row),
    Weight,
}

impl Ranking {
    pub fn new(sheet: &Bedsheet, assay: Option<usize>) -> Self {
        let tightest = || sheet.rows.iter().find(|row| !row.terms.is_empty()).cloned().map(Self::Limit);
        assay.map(Self::Assay).or_else(tightest).unwrap_or(Self::Weight)
    }

    /// Rises with the assay, or with the share that the limit is set on. A pig with no assay ranks highest.
    pub fn figure(&self, sheet: &Bedsheet, pig: PigIndex) -> f64 {
        let weight = sheet.figures().weights[pig.get()];
        match self {
            Self::Assay(column) => sheet.figures().low(*column)[pig.get()].min(f64::INFINITY),
            Self::Limit(row) if row.limit.side() == Side::Min => sheet.entry(row, pig) / weight,
            Self::Limit(row) => -sheet.entry(row, pig) / weight,
            Self::Weight => weight,
        }
    }

    /// Places in `pigs`, from the lowest figure to the highest.
    pub fn order(&self, sheet: &Bedsheet, pigs: &[PigIndex]) -> Vec<usize> {
        let mut ranked: Vec<(f64, usize)> = pigs.iter().map(|&pig| self.figure(sheet, pig)).zip(0..).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, place)| place).collect()
    }
}
