//! One alloy's bedsheet, worked out once for all the clicks on it.

use std::sync::Arc;

use ingot_blend::{
    bedsheet::{Bedsheet, Figures, Table, worksheet::Ranking},
    model::{AlloyIndex, LimitRef, PigIndex, Problem},
    report::Scale,
    workbench::{show_reading, show_weight},
};

use super::{columns::Column, readings::Window};
use crate::widgets::figure::{heading, places};

/// What the pigs are listed by.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Ranking,
    Stock,
    Column(usize),
    Window(usize),
}

pub struct Paper {
    pub sheet: Bedsheet,
    /// The pigs that are listed.
    pub table: Table,
    pub columns: Vec<Column>,
    windows: Vec<Window>,
    /// Of a pig.
    pub usual_weight: f64,
    ranking: Ranking,
    /// The table's places from the lowest to the highest.
    ranked: Vec<usize>,
    /// For each place: low, middle or high.
    pub thirds: Vec<usize>,
    /// Held, or without a reading that the alloy needs.
    pub left_out: usize,
    pub objective_places: usize,
}

impl Paper {
    /// `absent` pigs are in no blend, and `unlisted` ones only in a blend that already has them. Both are in order.
    pub fn new(
        problem: &Problem,
        figures: &Arc<Figures>,
        alloy: AlloyIndex,
        assay: Option<usize>,
        [absent, unlisted]: [&[PigIndex]; 2],
    ) -> Self {
        let stock = problem.inventory();
        let offered: Vec<PigIndex> = stock.indices().filter(|pig| absent.binary_search(pig).is_err()).collect();
        let sheet = Bedsheet::new(problem, figures, alloy, &offered);
        let listed = sheet.pigs.iter().copied().filter(|pig| unlisted.binary_search(pig).is_err());
        let table = Table::new(&sheet, &sheet.rows, listed.collect());
        let ranking = Ranking::new(&sheet, assay);
        let ranked = ranking.order(&sheet, &table.pigs);
        let mut thirds = vec![0; ranked.len()];
        ranked.iter().enumerate().for_each(|(rank, &place)| thirds[place] = (6 * rank + 3) / (2 * ranked.len()));
        let (columns, left_out) = (Column::all(&sheet), stock.pigs.len() - sheet.pigs.len());
        let windows = Window::all(&sheet, &columns);
        let usual_weight = table.weights.first().copied().unwrap_or_else(|| problem.alloy(alloy).weight_min.to_f64());
        let mut paper = Self {
            sheet,
            table,
            columns,
            windows,
            usual_weight,
            ranking,
            ranked,
            thirds,
            left_out,
            objective_places: 0,
        };
        let objectives = paper.table.pigs.iter().take(100).map(|&pig| places(&paper.objective(pig)));
        paper.objective_places = objectives.max().unwrap_or(0);
        paper
    }

    pub fn id(&self, pig: PigIndex) -> String {
        self.sheet.problem().inventory().pigs.get(pig.get()).map(|pig| pig.id.clone()).unwrap_or_default()
    }

    pub fn shown_columns(&self, with_superfluous: bool) -> &[Column] {
        &self.columns[..if with_superfluous { self.columns.len() } else { self.sheet.rows.len() }]
    }

    /// Each with its place.
    pub fn shown_windows(&self, with_superfluous: bool) -> impl Iterator<Item = (usize, &Window)> {
        self.windows.iter().enumerate().filter(move |(_, window)| with_superfluous || !window.is_superfluous)
    }

    /// The column that the pigs are ranked by, where one reading decides it.
    fn objective_column(&self) -> Option<usize> {
        match &self.ranking {
            Ranking::Assay(column) => Some(*column),
            Ranking::Limit(row) if row.terms.len() == 1 => Some(row.terms[0].column),
            Ranking::Limit(_) | Ranking::Weight => None,
        }
    }

    pub fn objective_heading(&self) -> String {
        let stock = self.sheet.problem().inventory();
        match self.objective_column() {
            Some(column) => heading(&stock.constituents[column].name, Scale::share(stock, column).symbol),
            None => heading("weight", Scale::weight(stock).symbol),
        }
    }

    pub fn objective(&self, pig: PigIndex) -> String {
        let stock = self.sheet.problem().inventory();
        match self.objective_column() {
            Some(column) => show_reading(&stock.pig(pig).readings[column], stock.constituents[column].unit),
            None => show_weight(stock.pig(pig).weight, stock.weight_unit),
        }
    }

    /// The table's places, from the least to the greatest.
    pub fn sorted(&self, key: Key) -> Vec<usize> {
        match key {
            Key::Stock => (0..self.ranked.len()).collect(),
            Key::Column(column) if column < self.columns.len() => {
                let entries = self.table.pigs.iter().map(|&pig| self.sheet.entry(&self.columns[column].row, pig));
                let mut sorted: Vec<(f64, usize)> = entries.zip(0..).collect();
                sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
                sorted.into_iter().map(|(_, place)| place).collect()
            }
            Key::Window(window) if window < self.windows.len() => {
                let row = self.windows[window].ends.first().map(|&place| &self.columns[place].row);
                let row = row.filter(|row| !matches!(row.limit, LimitRef::Weight(_) | LimitRef::Pigs(_)));
                row.cloned().map_or(Ranking::Weight, Ranking::Limit).order(&self.sheet, &self.table.pigs)
            }
            Key::Ranking | Key::Column(_) | Key::Window(_) => self.ranked.clone(),
        }
    }
}
