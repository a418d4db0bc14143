//! The materials: master alloys, pure metals and returns, which are charged by weight.

mod common;
mod table;

use ingot_blend::{
    export::MATERIALS_TEMPLATE,
    model::{Material, MaterialIndex, Reading},
    report::list,
    workbench::{Edit, MaterialField},
};
use leptos::prelude::*;

use self::{common::AddCommonMaterials, table::MaterialsTable};
use super::add_column::{AddColumn, Wanted};
use crate::{
    files,
    state::{App, use_app},
    widgets::{
        Empty, Icon,
        figure::heading,
        grid::{Cells, Grid, Spot},
        icon,
    },
};

const MOST_NAMED: usize = 5;

/// What the parts of this screen share.
#[derive(Clone, Copy)]
struct Store {
    app: App,
    fields: Memo<Vec<MaterialField>>,
    /// Columns that were asked for, and may still be empty.
    asked_for: RwSignal<Vec<MaterialField>>,
}

impl Store {
    fn new(app: App) -> Self {
        let asked_for = RwSignal::new(Vec::new());
        let fields = Memo::new(move |shown: Option<&Vec<MaterialField>>| {
            let mut fields = app.bench.read().material_fields();
            let unused: Vec<MaterialField> =
                asked_for.get().into_iter().filter(|field| !fields.contains(field)).collect();
            fields.extend(unused);
            // A column stays under the cursor when its first cell is typed.
            if let Some(shown) = shown.filter(|shown| shown.len() == fields.len()) {
                fields.sort_by_key(|field| shown.iter().position(|known| known == field));
            }
            fields
        });
        Self { app, fields, asked_for }
    }

    fn heading(self, field: &MaterialField) -> String {
        let (bench, materials) = (self.app.bench.read(), self.app.materials.read());
        let weight = materials.weight_unit.map_or("", |unit| unit.symbol());
        match field {
            MaterialField::Name => "Material".to_owned(),
            MaterialField::Price => heading("Price", &bench.material_price_unit()),
            MaterialField::Stock => heading("Stock", weight),
            MaterialField::Step => heading("Step", weight),
            MaterialField::Yield => heading("Metal yield", "%"),
            MaterialField::Label(column) => materials.labels.get(*column).cloned().unwrap_or_default(),
            MaterialField::Reading(name) => heading(name, bench.material_unit(name).map_or("", |unit| unit.symbol())),
            MaterialField::Recovery(name) => heading(&format!("{name} recovery"), "%"),
        }
    }

    fn unshown_recoveries(self) -> Vec<MaterialField> {
        let (materials, fields) = (self.app.materials.read(), self.fields.read());
        let recoveries = materials.constituents.iter().map(|known| MaterialField::Recovery(known.name.clone()));
        recoveries.filter(|field| !fields.contains(field)).collect()
    }

    fn add_column(self, wanted: Wanted) -> Result<(), String> {
        match wanted {
            Wanted::New(column, _) => {
                self.app.try_edit(Edit::AddMaterialColumn(column)).map_err(|error| error.to_string())?;
            }
            Wanted::Hidden(place) => {
                let field = self.unshown_recoveries().into_iter().nth(place);
                self.asked_for.update(|asked_for| asked_for.extend(field));
            }
        }
        Ok(())
    }
}

impl Cells for Store {
    fn size(&self) -> Spot {
        Spot { row: self.app.materials.read().list.len(), column: self.fields.read().len() }
    }

    fn edit(&self, spot: Spot, text: String) -> Option<Edit> {
        let field = self.fields.read().get(spot.column)?.clone();
        Some(Edit::SetMaterial { material: MaterialIndex::new(spot.row), field, text })
    }

    fn name(&self, spot: Spot) -> String {
        let (materials, fields) = (self.app.materials.read(), self.fields.read());
        let cell = materials.list.get(spot.row).zip(fields.get(spot.column));
        cell.map(|(material, field)| format!("{} of {}", self.heading(field), material.name)).unwrap_or_default()
    }

    fn usual(&self, spot: Spot) -> Option<f64> {
        matches!(self.fields.read().get(spot.column)?, MaterialField::Reading(_) | MaterialField::Step).then_some(1.0)
    }
}

#[component]
pub fn MaterialsScreen() -> impl IntoView {
    let app = use_app();
    let store = Store::new(app);
    let grid = Grid::new(app, Box::new(store));
    let has_materials = Memo::new(move |_| !app.materials.read().is_empty());
    let add = move |_| {
        if app.edit(Edit::AddMaterial) {
            grid.focus(Spot { row: app.materials.read_untracked().list.len() - 1, column: 0 });
        }
    };
    // The price is what the list cannot know.
    let to_price = move |row: usize| {
        let column = store.fields.read_untracked().iter().position(|field| *field == MaterialField::Price);
        grid.focus_after_dialog(Spot { row, column: column.unwrap_or(0) });
    };
    let adders =
        move || view! { <AddCommonMaterials on_added=to_price /> <button on:click=add>"Add a material"</button> };
    let recoveries =
        Signal::derive(move || store.unshown_recoveries().iter().map(|field| store.heading(field)).collect());
    let content = move || {
        match has_materials.get() {
        true => view! {
            <div class="bar">
                <span class="grow muted">"The plan weighs these out, in whole steps, wherever the pigs need them."</span>
                {adders()}
                <AddColumn hidden=recoveries on_add=Callback::new(move |wanted| store.add_column(wanted)) />
            </div>
            <MaterialsTable store grid />
            {move || cautions(app)}
        }
        .into_any(),
        false => view! {
            <Empty title="No materials">
                "If you melt only pigs, you need none. Materials are what you add by weight: master alloys, pure metals, "
                "returns and loose scrap. Add them here, or drop their file on this page."
                <div class="bar">
                    {adders()}
                    <button on:click=|_| files::save_template("materials", MATERIALS_TEMPLATE)>"Get a template"</button>
                </div>
            </Empty>
        }
        .into_any(),
    }
    };
    view! { <section class="screen materials" aria-label="Materials">{content}</section> }
}

/// What an empty cell would do that the user may not expect. It stands under the table, which must not move.
fn cautions(app: App) -> impl IntoView {
    let materials = app.materials.read();
    let named = |is_named: &dyn Fn(&Material) -> bool| {
        let mut names: Vec<String> =
            materials.list.iter().filter(|material| is_named(material)).map(|material| material.name.clone()).collect();
        if let more @ 2.. = names.len().saturating_sub(MOST_NAMED) {
            names.splice(MOST_NAMED.., [format!("{more} more")]);
        }
        (!names.is_empty()).then(|| list(&names))
    };
    let unpriced = named(&|material| material.price.is_none()).map(|names| {
        format!("No price for {names}. You can plan without one, but not by cost or profit, and not at the furnace.")
    });
    let unread = named(&|material| material.readings.iter().all(|reading| *reading == Reading::Missing))
        .map(|names| format!("No reading for {names}, which therefore counts as free of everything that you limit."));
    let banner = |text| view! { <p class="banner">{icon(Icon::Info)} <span>{text}</span></p> };
    unpriced.into_iter().chain(unread).map(banner).collect_view()
}
