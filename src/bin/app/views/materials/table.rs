//! A material to a row.

use ingot_blend::{
    model::MaterialIndex,
    report::Scale,
    workbench::{Edit, MaterialField, show_weight},
};
use leptos::prelude::*;

use super::Store;
use crate::{
    locale,
    widgets::{
        Icon, Term, VirtualTable,
        figure::places,
        grid::{Grid, Look, Spot},
        icon,
    },
};

#[component]
pub(super) fn MaterialsTable(store: Store, grid: Grid) -> impl IntoView {
    let app = store.app;
    let column_places = Memo::new(move |_| {
        let materials = app.materials.read();
        let of_field = |field: &MaterialField| {
            let texts = materials.list.iter().map(|material| field.text(&materials, material));
            (!is_text(field)).then(|| texts.map(|text| places(&text)).max().unwrap_or(0))
        };
        store.fields.read().iter().map(of_field).collect::<Vec<_>>()
    });
    view! {
        <VirtualTable
            label="Materials and their analyses"
            class="grid materials-table exact"
            count=Signal::derive(move || app.materials.read().list.len())
            row=move |row| material_row(store, grid, row, &column_places.read()).into_any()
            reveal=Signal::derive(move || Some(grid.cursor.get().row))
        >
            {move || headings(store)}
        </VirtualTable>
        <div class="bar grid-foot">
            <span class="grow muted">{move || footnote(store)}</span>
        </div>
    }
}

fn is_text(field: &MaterialField) -> bool {
    matches!(field, MaterialField::Name | MaterialField::Label(_))
}

fn footnote(store: Store) -> String {
    let (materials, problem) = (store.app.materials.read(), store.app.problem.read());
    let unstepped = materials.indices().find(|&index| materials.material(index).step.is_none());
    let step = problem.as_ref().zip(unstepped).map(|(problem, index)| {
        let unit = materials.weight_unit.map(|unit| format!(" {}", unit.symbol())).unwrap_or_default();
        format!(" The usual step is {}{unit}.", locale::figure(show_weight(problem.step(index), materials.weight_unit)))
    });
    format!("Click a cell to change it. An empty reading is zero.{}", step.unwrap_or_default())
}

fn headings(store: Store) -> impl IntoView {
    let heading = |field: &MaterialField| {
        let text = store.heading(field);
        let word = match field {
            MaterialField::Step => "Step",
            MaterialField::Yield => "Metal yield",
            _ => "",
        };
        view! {
            <th scope="col" class:num=!is_text(field)>
                {(!word.is_empty()).then(|| view! { <Term word /> })}
                {text[word.len()..].to_owned()}
            </th>
        }
    };
    let mut cells: Vec<_> = store.fields.get().iter().map(heading).collect();
    let name = cells.remove(0);
    view! {
        <tr>
            {name}
            <th scope="col" class="num">"In the plan"</th>
            {cells}
            <th scope="col" class="materials-rest"><span class="unseen">"Remove"</span></th>
        </tr>
    }
}

fn material_row(
    store: Store,
    grid: Grid,
    row: usize,
    column_places: &[Option<usize>],
) -> Option<impl IntoView + use<>> {
    let (app, materials, cursor) = (store.app, store.app.materials.get(), grid.cursor_in(row));
    let (index, material) = (MaterialIndex::new(row), materials.list.get(row)?);
    let cell = |(column, field): (usize, &MaterialField)| {
        let blank = match field {
            MaterialField::Price => "none",
            MaterialField::Stock => "unlimited",
            MaterialField::Step => "usual",
            MaterialField::Yield => "100",
            _ => "",
        };
        let text = field.text(&materials, material);
        // So that what a material brings stands out.
        let class = if text == "0" && matches!(field, MaterialField::Reading(_)) { "muted" } else { "" };
        let look = Look { class, places: column_places.get(column).copied().flatten(), blank, ..Look::default() };
        grid.cell(Spot { row, column }, cursor == Some(column), text, look)
    };
    let mut cells: Vec<AnyView> = store.fields.read().iter().enumerate().map(cell).collect();
    let name = cells.remove(0);
    let planned = move || {
        let (bench, problem) = (app.bench.read(), app.problem.read());
        let weight = bench.material_planned(index);
        let scale = Scale::materials(problem.as_ref().filter(|_| weight.sign().is_gt())?);
        Some(locale::figure(scale.label(&scale.total(&weight))))
    };
    let news = format!("{} is removed.", material.name);
    let remove = move |_| {
        if app.edit(Edit::RemoveMaterial(index)) {
            app.tell(news.clone());
        }
    };
    Some(view! {
        <tr>
            {name}
            <td class="num muted">{move || planned().unwrap_or_else(|| "–".to_owned())}</td>
            {cells}
            <td class="materials-rest">
                <button class="icon" aria-label=format!("Remove {}", material.name) title="Remove" on:click=remove>
                    {icon(Icon::Close)}
                </button>
            </td>
        </tr>
    })
}
