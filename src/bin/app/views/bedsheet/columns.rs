//! A bedsheet's rows as the columns of a table, and the worksheet's lines under them.

use ingot_blend::{
    bedsheet::{
        Bedsheet, Row,
        worksheet::{Line, Meaning},
    },
    model::{LimitRef, PigIndex},
    report::{Scale, places_for},
};
use leptos::prelude::*;

use crate::locale;

/// Enough pigs to judge the size of a column's entries.
const SAMPLE: usize = 300;

/// Shows one row's figures in the user's units.
pub struct Column {
    pub row: Row,
    pub heading: String,
    /// The limit's figure and unit.
    pub limit: String,
    pub is_superfluous: bool,
    unit: f64,
    /// The size of a usual entry.
    usual: f64,
    places: usize,
}

impl Column {
    /// The tightest first, and the superfluous last.
    pub fn all(sheet: &Bedsheet) -> Vec<Self> {
        let rows = sheet.rows.iter().map(|row| (row, false)).chain(sheet.superfluous.iter().map(|row| (row, true)));
        rows.map(|(row, is_superfluous)| Self::new(sheet, row, is_superfluous)).collect()
    }

    fn new(sheet: &Bedsheet, row: &Row, is_superfluous: bool) -> Self {
        let (stock, alloy) = (sheet.problem().inventory(), sheet.problem().alloy(sheet.alloy));
        let scale = Scale::limit(stock, alloy, row.limit);
        let per_share = if let LimitRef::Share(..) = row.limit { Scale::weight(stock).factor.to_f64() } else { 1.0 };
        let unit = scale.factor.to_f64() * per_share;
        let sample = || sheet.pigs.iter().step_by(1 + sheet.pigs.len() / SAMPLE);
        let mut sizes: Vec<f64> = sample().map(|&pig| sheet.entry(row, pig).abs()).collect();
        if sizes.is_empty() {
            sizes.extend(row.materials.iter().map(|entry| entry.abs()));
        }
        let usual = sizes.iter().sum::<f64>() / sizes.len().max(1) as f64;
        Self {
            row: row.clone(),
            heading: alloy.heading(row.limit),
            limit: locale::figure(scale.label(&scale.exact(alloy.figure(row.limit).unwrap_or_default()).to_string())),
            is_superfluous,
            unit,
            usual,
            places: if let LimitRef::Pigs(_) = row.limit { 0 } else { places_for(usual / unit, 4).min(9) },
        }
    }

    /// A figure below zero keeps its sign however small it is, so that a miss never reads as a hit.
    fn text(&self, figure: f64) -> String {
        locale::figure(format!("{}{:.*}", if figure < 0.0 { "−" } else { "" }, self.places, figure.abs() / self.unit))
    }

    fn without_noise(&self, entry: f64) -> f64 {
        if entry.abs() <= self.row.tolerance { 0.0 } else { entry }
    }

    /// The classes that shade a cell by its entry's sign and size.
    pub fn shade(&self, entry: f64) -> String {
        let entry = self.without_noise(entry);
        let shade = [0.25, 0.75, 1.25, 2.0].iter().filter(|&&times| entry.abs() > times * self.usual).count();
        format!("{} shade-{shade}", if entry < 0.0 { "takes" } else { "gives" })
    }

    pub fn entry_cell(&self, entry: f64) -> AnyView {
        view! { <td class=format!("num {}", self.shade(entry))>{self.text(self.without_noise(entry))}</td> }.into_any()
    }
}

/// The line's name spans so many columns. `name_pigs` shows what is on a pig's line.
pub fn worksheet_line(
    line: Line,
    columns: &[Column],
    span: usize,
    name_pigs: &dyn Fn(&[PigIndex]) -> AnyView,
) -> AnyView {
    let is_blank = matches!(&line.meaning, Meaning::Pigs(pigs) if pigs.is_empty());
    let (class, name) = match &line.meaning {
        Meaning::Pigs(_) if is_blank => ("pigs", "—".into_any()),
        Meaning::Pigs(pigs) => ("pigs", name_pigs(pigs)),
        Meaning::Additions => ("pigs", name_pigs(&[])),
        Meaning::Sum(sum) => ("sum", (*sum).into_any()),
        Meaning::Constants => ("constants", "constants".into_any()),
        Meaning::Need => ("need", "−e: the least that the rest must supply".into_any()),
        Meaning::Result => ("result", "the total: an ingot when none is below zero".into_any()),
    };
    let cell = |(column, &figure): (&Column, &f64)| {
        let is_broken = line.meaning == Meaning::Result && figure < 0.0;
        view! { <td class="num" class:broken=is_broken>{(!is_blank).then(|| column.text(figure))}</td> }
    };
    view! {
        <tr class=format!("worksheet-line {class}")>
            <th scope="row" colspan=span>
                <div class="worksheet-name"><b>{line.letter.to_string()}</b><div>{name}</div></div>
            </th>
            {columns.iter().zip(&line.figures).map(cell).collect_view()}
        </tr>
    }
    .into_any()
}
