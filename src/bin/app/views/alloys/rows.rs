//! What each row and column of the alloys table stands for. An alloy has two columns, its min and its max.

use ingot_blend::{
    model::{Alloy, AlloyIndex, Decimal, Inventory, Quantity, Side},
    workbench::{AlloyField, Edit, Workbench, show_share, show_weight},
};
use leptos::prelude::*;

use crate::{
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
}

impl Row {
    pub fn title(&self) -> &str {
        match self {
            Self::Name => "Name",
            Self::Value => "Value",
            Self::Order => "Order",
            Self::Weight => "Weight",
            Self::Pigs => "Pigs",
            Self::Limit(quantity) => &quantity.name,
        }
    }

    /// A name or a value fills both of its alloy's columns.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Name | Self::Value)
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
        })
    }

    pub fn unit(&self, bench: &Workbench, alloy: &Alloy) -> &'static str {
        let symbol = match self {
            Self::Order => Some("ingots"),
            Self::Weight => alloy.weight_unit.map(|unit| unit.symbol()),
            Self::Limit(quantity) => bench.limit_unit(alloy, quantity).map(|unit| unit.symbol()),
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
        Some(format!("{} to {} {}", ends[0], ends[1], unit.unwrap_or_default()))
    }
}

fn extremes(figures: &mut dyn Iterator<Item = Decimal>) -> Option<[Decimal; 2]> {
    let ends = figures.map(|figure| [(figure.to_f64(), figure); 2]).reduce(|[low, high], [own, _]| {
        [if own.0 < low.0 { own } else { low }, if own.0 > high.0 { own } else { high }]
    });
    Some(ends?.map(|(_, figure)| figure))
}

#[derive(Clone, Copy)]
pub struct Sheet {
    pub app: App,
    pub rows: Memo<Vec<Row>>,
    /// Sums and ratios that have a row, whether or not an alloy limits them yet.
    pub combinations: RwSignal<Vec<Quantity>>,
}

impl Sheet {
    pub fn new(app: App) -> Self {
        let combinations = RwSignal::new(Vec::<Quantity>::new());
        let rows = Memo::new(move |old: Option<&Vec<Row>>| {
            let (known, mut added) = (app.bench.read().quantities(), combinations.get());
            added.retain(|own| known.iter().all(|known| known.name != own.name));
            let limits = known.into_iter().chain(added).map(Row::Limit);
            let mut rows: Vec<Row> =
                [Row::Name, Row::Value, Row::Order, Row::Weight, Row::Pigs].into_iter().chain(limits).collect();
            // A row stays under the cursor when its first limit is typed, or its last one cleared.
            let was = |row: &Row| old.and_then(|old| old.iter().position(|own| own == row)).unwrap_or(usize::MAX);
            rows.sort_by_key(was);
            rows
        });
        Self { app, rows, combinations }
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
}
