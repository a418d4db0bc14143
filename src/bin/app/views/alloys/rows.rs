//! What each row and column of the alloys table stands for. An alloy has two columns, its min and its max.

use ingot_blend::{
    model::{Alloy, AlloyIndex, ChargeShare, Decimal, Inventory, Quantity, Side},
    workbench::{AllowanceKind, AlloyField, Edit, Workbench, show_share, show_weight},
};
use leptos::prelude::*;

use crate::{
    locale,
    state::App,
    widgets::grid::{Cells, Grid, Spot},
};

#[derive(Clone, PartialEq, Eq)]
pub enum Row {
    Name,
    Value,
    Order,
    Weight,
    Pigs,
    Limit(Quantity),
    /// Of a constituent.
    Allowance(String, AllowanceKind),
    ChargeShare(String),
}

impl Row {
    pub fn title(&self) -> String {
        match self {
            Self::Name => "Name".to_owned(),
            Self::Value => "Value".to_owned(),
            Self::Order => "Order".to_owned(),
            Self::Weight => "Weight".to_owned(),
            Self::Pigs => "Pigs".to_owned(),
            Self::Limit(quantity) => quantity.name.clone(),
            Self::Allowance(constituent, kind) => format!("{constituent} {}", kind.word()),
            Self::ChargeShare(name) => share_title(name),
        }
    }

    /// A single figure fills both of its alloy's columns.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Name | Self::Value | Self::Allowance(..))
    }

    /// A rule parts each section of the table from the next.
    pub fn section(&self) -> usize {
        match self {
            Self::Limit(_) => 1,
            Self::Allowance(..) => 2,
            Self::ChargeShare(_) => 3,
            _ => 0,
        }
    }

    pub fn field(&self, side: Side) -> Option<AlloyField> {
        Some(match self {
            _ if self.is_wide() && side == Side::Max => return None,
            Self::Name => AlloyField::Name,
            Self::Value => AlloyField::Value,
            Self::Order => AlloyField::Ingots(side),
            Self::Weight => AlloyField::Weight(side),
            Self::Pigs => AlloyField::Pigs(side),
            Self::Limit(quantity) => AlloyField::Limit(quantity.clone(), side),
            Self::Allowance(constituent, kind) => AlloyField::Allowance(constituent.clone(), *kind),
            Self::ChargeShare(name) => AlloyField::ChargeShare(name.clone(), side),
        })
    }

    pub fn unit(&self, bench: &Workbench, alloy: &Alloy) -> &'static str {
        let symbol = match self {
            Self::Order => Some("ingots"),
            Self::Weight => alloy.weight_unit.map(|unit| unit.symbol()),
            Self::Limit(quantity) => bench.limit_unit(alloy, quantity).map(|unit| unit.symbol()),
            Self::Allowance(_, AllowanceKind::Recovery) | Self::ChargeShare(_) => Some("%"),
            Self::Allowance(constituent, _) => bench.allowance_unit(alloy, constituent).map(|unit| unit.symbol()),
            _ => None,
        };
        symbol.unwrap_or_default()
    }

    /// From the lowest pig to the highest, as a guide to what can be made.
    pub fn in_stock(&self, stock: &Inventory) -> Option<String> {
        let (ends, unit) = match self {
            Self::Weight => {
                let ends = extremes(&mut stock.pigs.iter().map(|pig| pig.weight))?;
                (ends.map(|end| show_weight(end, stock.weight_unit)), stock.weight_unit.map(|unit| unit.symbol()))
            }
            Self::Limit(quantity) => {
                let column = stock.column(quantity.as_constituent()?)?;
                let ends = extremes(&mut stock.pigs.iter().filter_map(|pig| pig.readings[column].ends()).flatten())?;
                let unit = stock.constituents[column].unit;
                (ends.map(|end| show_share(end, unit)), unit.map(|unit| unit.symbol()))
            }
            _ => return None,
        };
        let range = if ends[0] == ends[1] { ends[0].clone() } else { ends.join(" to ") };
        Some(locale::figure(format!("{range} {}", unit.unwrap_or_default())))
    }
}

/// `source:Returns` as `Share of source Returns`.
pub fn share_title(name: &str) -> String {
    match name.split_once(':') {
        Some((ChargeShare::MATERIAL, material)) => format!("Share of {material}"),
        Some((heading, text)) => format!("Share of {heading} {text}"),
        None => name.to_owned(),
    }
}

fn extremes(figures: &mut dyn Iterator<Item = Decimal>) -> Option<[Decimal; 2]> {
    let ends = figures.map(|figure| [(figure.to_f64(), figure); 2]).reduce(|[low, high], [next, _]| {
        [if next.0 < low.0 { next } else { low }, if next.0 > high.0 { next } else { high }]
    });
    Some(ends?.map(|(_, figure)| figure))
}

/// The rows that some alloy has a figure in, and one for each constituent.
fn rows_in_use(bench: &Workbench) -> Vec<Row> {
    let mut rows = vec![Row::Name, Row::Value, Row::Order, Row::Weight, Row::Pigs];
    rows.extend(bench.quantities().into_iter().map(Row::Limit));
    for alloy in bench.alloys() {
        for allowance in &alloy.allowances {
            let kinds = AllowanceKind::ALL.into_iter().filter(|kind| kind.text(allowance).is_some());
            rows.extend(kinds.map(|kind| Row::Allowance(allowance.constituent.clone(), kind)));
        }
        rows.extend(alloy.charge_shares.iter().map(|share| Row::ChargeShare(share.name.clone())));
    }
    rows
}

#[derive(Clone, Copy)]
pub struct Sheet {
    pub app: App,
    pub rows: Memo<Vec<Row>>,
    /// Rows that were asked for, and may still be empty.
    asked_for: RwSignal<Vec<Row>>,
}

impl Sheet {
    pub fn new(app: App) -> Self {
        let asked_for = RwSignal::new(Vec::new());
        let rows = Memo::new(move |old: Option<&Vec<Row>>| {
            let mut rows: Vec<Row> = Vec::new();
            for row in rows_in_use(&app.bench.read()).into_iter().chain(asked_for.get()) {
                if !rows.contains(&row) {
                    rows.push(row);
                }
            }
            // A row stays under the cursor when its first limit is typed, or its last one cleared.
            let was = |row: &Row| old.and_then(|old| old.iter().position(|known| known == row)).unwrap_or(usize::MAX);
            rows.sort_by_key(|row| (row.section(), was(row)));
            rows
        });
        Self { app, rows, asked_for }
    }

    /// Shows a row, with the cursor in its first cell once the dialog that asked for it has gone.
    pub fn add_row(self, grid: Grid, row: Row) {
        self.asked_for.update(|asked_for| asked_for.push(row.clone()));
        let row = self.rows.read_untracked().iter().position(|known| *known == row).unwrap_or(0);
        grid.focus_after_dialog(Spot { row, column: 0 });
    }

    /// Its name is ready to be typed over.
    pub fn add_alloy(self, grid: Grid, like: Option<AlloyIndex>) {
        if self.app.edit(Edit::AddAlloy { like }) {
            grid.focus(Spot { row: 0, column: 2 * (self.app.alloys.read_untracked().len() - 1) });
        }
    }
}

impl Cells for Sheet {
    fn size(&self) -> Spot {
        Spot { row: self.rows.read().len(), column: 2 * self.app.alloys.read().len() }
    }

    fn edit(&self, spot: Spot, text: String) -> Option<Edit> {
        let field = self.rows.read().get(spot.row)?.field(Side::BOTH[spot.column % 2])?;
        Some(Edit::SetAlloy { alloy: AlloyIndex::new(spot.column / 2), field, text })
    }

    fn name(&self, spot: Spot) -> String {
        let (rows, alloys) = (self.rows.read(), self.app.alloys.read());
        let Some((row, alloy)) = rows.get(spot.row).zip(alloys.get(spot.column / 2)) else { return String::new() };
        let side = if row.is_wide() { "" } else { [" min", " max"][spot.column % 2] };
        format!("{}{side} of {}", row.title(), alloy.name)
    }

    fn usual(&self, spot: Spot) -> Option<f64> {
        let (rows, stock) = (self.rows.read(), self.app.inventory.read());
        let Row::Limit(quantity) = rows.get(spot.row)? else { return None };
        let column = stock.column(quantity.constituents().next()?)?;
        let [_, high] = stock.pigs.first()?.readings[column].ends()?;
        show_share(high, stock.constituents[column].unit).parse().ok()
    }
}
