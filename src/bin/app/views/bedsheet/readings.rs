//! The bedsheet in the figures of the certificates: a column for each window, under the blend's chemistry.

use ingot_blend::{
    bedsheet::Bedsheet,
    model::{Charge, Dose, LimitRef, MaterialIndex, PigIndex, Side},
    report::{Gauge, Subject},
    workbench::{show_reading, show_weight},
};
use leptos::prelude::*;

use super::{columns::Column, paper::Paper, state::State};
use crate::{
    locale,
    messages::capitalised,
    views::alloys::share_title,
    widgets::{
        figure::{aligned, heading, places},
        gauge_window,
    },
};

/// Enough pigs to judge the places in a column.
const SAMPLE: usize = 100;

/// Both ends of one limit.
pub struct Window {
    subject: Subject,
    pub heading: String,
    /// `6.5 to 7.5`, `max 0.2`.
    pub limits: String,
    /// Places in the paper's columns, one for each end that is set.
    pub ends: Vec<usize>,
    pub is_superfluous: bool,
    /// The stock's column, where the limit is on one constituent.
    constituent: Option<usize>,
    places: usize,
}

impl Window {
    /// In the alloy's order, the weight first.
    pub fn all(sheet: &Bedsheet, columns: &[Column]) -> Vec<Self> {
        let (problem, stock) = (sheet.problem(), sheet.problem().inventory());
        let window = |Gauge { subject, name, unit, min, max, .. }| {
            let is_end =
                |&place: &usize| Side::BOTH.iter().any(|&side| columns[place].row.limit == subject.limit(side));
            let ends: Vec<usize> = (0..columns.len()).filter(is_end).collect();
            let constituent = match subject {
                Subject::Share(place) => problem.alloy(sheet.alloy).limits[place].quantity.as_constituent(),
                _ => None,
            };
            let limits = match (min, max) {
                (Some(min), Some(max)) => format!("{min} to {max}"),
                (Some(min), None) => format!("min {min}"),
                (None, max) => format!("max {}", max.unwrap_or_default()),
            };
            let title = match subject.limit(Side::Min) {
                LimitRef::Share(..) => name,
                LimitRef::ChargeShare(..) => share_title(&name),
                _ => capitalised(&name),
            };
            let mut window = Self {
                subject,
                heading: heading(&title, unit),
                limits: locale::figure(limits),
                is_superfluous: ends.iter().all(|&place| columns[place].is_superfluous),
                ends,
                constituent: constituent.and_then(|name| stock.column(name)),
                places: 0,
            };
            let sample = sheet.pigs.iter().take(SAMPLE).map(|&pig| places(&window.reading(sheet, pig)));
            window.places = sample.max().unwrap_or(0);
            window
        };
        Gauge::all(problem, sheet.alloy, &Charge::default()).into_iter().map(window).collect()
    }

    /// In the limit's unit.
    fn reading(&self, sheet: &Bedsheet, index: PigIndex) -> String {
        let (problem, stock) = (sheet.problem(), sheet.problem().inventory());
        let (alloy, pig) = (problem.alloy(sheet.alloy), stock.pig(index));
        match (self.subject.limit(Side::Min), self.constituent) {
            (LimitRef::Weight(_), _) => show_weight(pig.weight, alloy.weight_unit.or(stock.weight_unit)),
            (LimitRef::Pigs(_), _) => String::new(),
            (LimitRef::Share(place, _), Some(column)) => {
                show_reading(&pig.readings[column], alloy.limits[place].unit.or(stock.constituents[column].unit))
            }
            _ => Gauge::new(problem, sheet.alloy, self.subject, &vec![index].into()).figure,
        }
    }

    fn is_on_chemistry(&self) -> bool {
        !matches!(self.subject, Subject::Weight | Subject::Pigs)
    }

    pub fn pig_cell(&self, state: State, paper: &Paper, pig: PigIndex) -> AnyView {
        self.cell(state, paper, self.reading(&paper.sheet, pig), true, &|column| paper.sheet.entry(&column.row, pig))
    }

    /// Shaded as a usual pig's weight of it would be, but only under a broken limit: a master alloy is meant to be far
    /// outside the window.
    pub fn material_cell(&self, state: State, paper: &Paper, index: MaterialIndex) -> AnyView {
        let (problem, materials) = (paper.sheet.problem(), paper.sheet.problem().materials());
        let step = problem.step(index);
        let text = match (self.subject.limit(Side::Min), self.constituent) {
            (LimitRef::Weight(_) | LimitRef::Pigs(_), _) => String::new(),
            (LimitRef::Share(place, _), Some(column)) => {
                let column = materials.column(&problem.inventory().constituents[column].name);
                let unit = problem.alloy(paper.sheet.alloy).limits[place].unit;
                column.map(|column| show_reading(&materials.material(index).readings[column], unit)).unwrap_or_default()
            }
            _ => {
                let alone = Charge { doses: vec![Dose { material: index, weight: step }], ..Charge::default() };
                Gauge::new(problem, paper.sheet.alloy, self.subject, &alone).figure
            }
        };
        if text.is_empty() {
            return view! { <td></td> }.into_any();
        }
        self.cell(state, paper, text, false, &|column| {
            column.row.materials[index.get()] * paper.usual_weight / step.to_f64()
        })
    }

    /// Against the end that the blend breaks; or else, if `always`, against the end that the reading is nearer to, or past.
    fn cell(&self, state: State, paper: &Paper, text: String, always: bool, entry: &dyn Fn(&Column) -> f64) -> AnyView {
        let ends = self.ends.iter().map(|&place| &paper.columns[place]).filter(|_| self.is_on_chemistry());
        let mut ends: Vec<(f64, LimitRef, String)> =
            ends.map(|column| (entry(column), column.row.limit, column.shade(entry(column)))).collect();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let class = move || {
            let broken = state.broken.read();
            let end = ends.iter().find(|(_, limit, _)| broken.contains(limit)).or(ends.first().filter(|_| always));
            end.map_or("num".to_owned(), |(_, limit, shade)| format!("num {shade} at-{}", limit.side().word()))
        };
        view! { <td class=class>{aligned(text, self.places)}</td> }.into_any()
    }
}

/// The chosen pigs and additions, and what they come to in each window.
pub fn blend_line(state: State, paper: &Paper, span: usize, chips: AnyView) -> AnyView {
    let charge = state.charge.get();
    let cell = |window: &Window| {
        let gauge =
            (!charge.is_empty()).then(|| Gauge::new(paper.sheet.problem(), paper.sheet.alloy, window.subject, &charge));
        let is_broken = gauge.as_ref().is_some_and(|gauge| gauge.broken);
        let shown = gauge.map(|gauge| view! { <div>{locale::figure(&gauge.figure)}</div> {gauge_window(&gauge)} });
        view! { <td class="num" class:broken=is_broken>{shown}</td> }
    };
    let hint =
        charge.is_empty().then(|| view! { <span class="muted">"Empty so far. Its chemistry will show here."</span> });
    view! {
        <tr class="worksheet-line pigs blend-line">
            <th scope="row" colspan=span>
                <div class="worksheet-name"><b>"Blend"</b><div>{chips} {hint}</div></div>
            </th>
            {paper.shown_windows(state.with_superfluous.get()).map(|(_, window)| cell(window)).collect_view()}
        </tr>
    }
    .into_any()
}
