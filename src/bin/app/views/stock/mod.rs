//! The stock: find pigs, edit them, hold them back.

mod add_pig;
mod columns;
mod table;
mod toolbar;

use std::{collections::BTreeSet, sync::Arc};

use ingot_blend::{
    model::PigIndex,
    report::Scale,
    workbench::{Edit, Line, PigField, Query},
};
use leptos::prelude::*;

use self::{
    columns::{Column, PIGS_MEASURED},
    table::StockTable,
    toolbar::Toolbar,
};
use crate::{
    import::AddShipment,
    locale,
    route::Screen,
    state::{App, today, use_app},
    views::{add_column::Wanted, scatter::StockScatter},
    widgets::{
        Empty,
        grid::{Cells, Spot},
    },
};

/// What the parts of this screen share.
#[derive(Clone, Copy)]
struct Yard {
    app: App,
    query: RwSignal<Query>,
    lines: Memo<Arc<Vec<Line>>>,
    columns: Memo<Vec<Column>>,
    /// Optional columns that were asked for, and may still be empty.
    asked_for: RwSignal<Vec<PigField>>,
    ticked: RwSignal<BTreeSet<PigIndex>>,
    /// The query under which a cell was just edited. Its row then stays put, or the cursor would land on another pig.
    steady: StoredValue<Option<Query>>,
    /// The scatter is shown in place of the table.
    charted: RwSignal<bool>,
}

impl Yard {
    fn new(app: App) -> Self {
        let (query, ticked) = (RwSignal::new(Query::default()), RwSignal::new(BTreeSet::new()));
        // Pigs are ticked by their place, and labels filtered by theirs.
        let shape = Memo::new(move |_| app.inventory.with(|stock| (stock.pigs.len(), stock.labels.clone())));
        Effect::new(move |labels: Option<Vec<String>>| {
            ticked.set(BTreeSet::new());
            if labels.is_some_and(|labels| labels != shape.read().1) {
                query.set(Query::default());
            }
            shape.get().1
        });
        let steady = StoredValue::new(None);
        let lines = Memo::new(move |old: Option<&Arc<Vec<Line>>>| {
            let (bench, query) = (app.bench.read(), query.read());
            let same_query = steady.try_update_value(Option::take).flatten().is_some_and(|old: Query| old == *query);
            old.filter(|_| same_query).cloned().unwrap_or_else(|| Arc::new(bench.list(&query, today())))
        });
        let asked_for = RwSignal::new(Vec::new());
        let columns = Memo::new(move |_| {
            app.inventory.track();
            columns::measure(&app.bench.read_untracked(), &asked_for.read())
        });
        Self { app, query, lines, columns, asked_for, ticked, steady, charted: RwSignal::new(false) }
    }

    fn shown(self) -> Vec<PigIndex> {
        self.lines.read().iter().filter_map(Line::pig).collect()
    }

    /// With its unit.
    fn weight_of(self, lines: &[Line]) -> String {
        let stock = self.app.inventory.read();
        let pigs = lines.iter().filter_map(|line| stock.pigs.get(line.pig()?.get()));
        let weight = pigs.map(|pig| pig.weight.to_f64() * f64::from(pig.count())).sum();
        locale::figure(Scale::weight(&stock).with_unit(weight))
    }

    fn unshown_fields(self) -> Vec<PigField> {
        let columns = self.columns.read();
        PigField::OPTIONAL.into_iter().filter(|&field| columns.iter().all(|column| column.field != field)).collect()
    }

    fn add_column(self, wanted: Wanted) -> Result<(), String> {
        match wanted {
            Wanted::New(column, fill) => {
                let news = format!("The stock has a new column, {}.", column.name());
                self.app.try_edit(Edit::AddPigColumn { column, fill }).map_err(|error| error.to_string())?;
                self.app.tell(news);
            }
            Wanted::Hidden(place) => {
                let field = self.unshown_fields().into_iter().nth(place);
                self.asked_for.update(|asked_for| asked_for.extend(field));
            }
        }
        Ok(())
    }

    fn pig_at(self, row: usize) -> Option<PigIndex> {
        self.lines.read().get(row)?.pig()
    }
}

impl Cells for Yard {
    fn size(&self) -> Spot {
        Spot { row: self.lines.read().len(), column: self.columns.read().len() }
    }

    fn edit(&self, spot: Spot, text: String) -> Option<Edit> {
        Some(Edit::SetPig { pig: self.pig_at(spot.row)?, field: self.columns.read().get(spot.column)?.field, text })
    }

    fn usual(&self, spot: Spot) -> Option<f64> {
        let (stock, field) = (self.app.inventory.read(), self.columns.read().get(spot.column)?.field);
        stock.pigs.iter().take(PIGS_MEASURED).find_map(|pig| field.text(&stock, pig).parse().ok())
    }

    fn before_edit(&self) {
        self.steady.set_value(Some(self.query.get_untracked()));
    }

    fn name(&self, spot: Spot) -> String {
        let (stock, columns) = (self.app.inventory.read(), self.columns.read());
        let pig = self.pig_at(spot.row).and_then(|pig| stock.pigs.get(pig.get()));
        let cell = pig.zip(columns.get(spot.column));
        cell.map(|(pig, column)| format!("{} of {}", column.heading, pig.id)).unwrap_or_default()
    }
}

#[component]
pub fn StockScreen() -> impl IntoView {
    let app = use_app();
    let yard = Yard::new(app);
    let has_pigs = Memo::new(move |_| !app.inventory.read().pigs.is_empty());
    let shown = move || match yard.charted.get() {
        true => view! { <div class="card stock-chart"><StockScatter /></div> }.into_any(),
        false => view! { <StockTable yard /> }.into_any(),
    };
    let content = move || match has_pigs.get() {
        true => view! { <Toolbar yard /> {shown} }.into_any(),
        false => view! {
            <Empty title="No pigs in stock">
                "Drop your inventory file on this page, or " <a href=Screen::Plan.href()>"try the sample"</a> "."
                <div class="bar"><add_pig::AddPig /> <AddShipment /></div>
            </Empty>
        }
        .into_any(),
    };
    view! { <section class="screen stock" aria-label="Stock">{content}</section> }
}
