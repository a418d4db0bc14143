//! A limit to a row, and a pair of columns to an alloy.

use ingot_blend::{
    model::{Alloy, AlloyIndex, Decimal, Side},
    workbench::Edit,
};
use leptos::prelude::*;

use super::rows::{Row, Sheet};
use crate::widgets::{
    Term, VirtualTable,
    figure::{heading, places},
    grid::{Grid, Look, Spot},
};

/// One long figure does not push its whole column aside.
const MOST_PLACES_ALIGNED: usize = 6;
const WEIGHT: &str = "Of the liquid metal in one melt, after any losses.";

#[component]
pub fn AlloysTable(sheet: Sheet, grid: Grid) -> impl IntoView {
    let app = sheet.app;
    let in_stock = Memo::new(move |_| {
        let stock = app.inventory.read();
        sheet.rows.read().iter().map(|row| row.in_stock(&stock)).collect::<Vec<_>>()
    });
    let column_places = Memo::new(move |_| {
        let of = |alloy, side| {
            sheet
                .rows
                .read()
                .iter()
                .filter(|row| !row.is_wide())
                .filter_map(|row| Some(places(&row.field(side)?.text(alloy))))
                .max()
        };
        let alloys = app.alloys.get();
        let columns = alloys.iter().flat_map(|alloy| Side::BOTH.map(|side| of(alloy, side)));
        columns.map(|places| places.unwrap_or(0).min(MOST_PLACES_ALIGNED)).collect::<Vec<_>>()
    });
    // The names are the grid's first row, and stand in the heading.
    let row = move |place: usize| {
        let row = sheet.rows.read().get(place + 1).cloned();
        let in_stock = in_stock.read().get(place + 1).cloned().flatten();
        row.map(|row| {
            let (title, unit) = title(sheet, &row);
            let ends_section = sheet.rows.read().get(place + 2).is_some_and(|next| next.section() != row.section());
            view! {
                <tr class:alloys-last=ends_section>
                    <th scope="row">{title}</th>
                    <td class="muted">{in_stock}</td>
                    {cells(sheet, grid, place + 1, &row, unit, &column_places.read())}
                    <td class="alloys-rest"></td>
                </tr>
            }
        })
        .into_any()
    };
    view! {
        <VirtualTable
            label="Alloys and their limits"
            class="grid alloys-table"
            count=Signal::derive(move || sheet.rows.read().len() - 1)
            row=row
            reveal=Signal::derive(move || grid.cursor.get().row.checked_sub(1))
        >
            <tr class="alloys-names">
                <th scope="row">"Alloy"</th>
                <td></td>
                {move || cells(sheet, grid, 0, &Row::Name, None, &[])}
                <td class="alloys-rest"></td>
            </tr>
            <tr class="alloys-commands">
                <td colspan="2"></td>
                {move || commands(sheet, grid)}
                <td></td>
            </tr>
            <tr>
                <th scope="col">"Limit"</th>
                <th scope="col">"Pigs in stock"</th>
                {move || (0..app.alloys.read().len()).map(|_| view! {
                    <th scope="col" class="num alloys-first">"Min"</th>
                    <th scope="col" class="num">"Max"</th>
                }).collect_view()}
                <td></td>
            </tr>
        </VirtualTable>
    }
}

/// With the unit, if all the alloys share one.
fn title(sheet: Sheet, row: &Row) -> (AnyView, Option<&'static str>) {
    let bench = sheet.app.bench.read();
    let mut units = bench.alloys().iter().map(|alloy| row.unit(&bench, alloy));
    let unit = units.next().filter(|first| units.all(|unit| unit == *first));
    let title = match row {
        Row::Value => {
            view! { <Term word="Value" means="What one ingot is worth. The usual goal is the most total value." /> }
                .into_any()
        }
        Row::Order => view! { <Term word="Order" /> " (ingots)" }.into_any(),
        Row::Pigs => view! { <Term word="Pigs" /> " in an ingot" }.into_any(),
        Row::Weight => view! { <Term word="Weight" means=WEIGHT /> {heading("", unit.unwrap_or_default())} }.into_any(),
        Row::Allowance(constituent, kind) => {
            view! { {constituent.clone()} " " <Term word=kind.word() /> {heading("", unit.unwrap_or_default())} }
                .into_any()
        }
        _ => heading(&row.title(), unit.unwrap_or_default()).into_any(),
    };
    (title, unit)
}

fn cells(sheet: Sheet, grid: Grid, place: usize, row: &Row, unit: Option<&str>, places: &[usize]) -> Vec<AnyView> {
    let (bench, cursor) = (sheet.app.bench.get(), grid.cursor_in(place));
    let columns = bench.alloys().iter().flat_map(|alloy| Side::BOTH.map(|side| (alloy, side))).enumerate();
    let cell = |(column, (alloy, side))| {
        let look = Look {
            class: match (side, is_closed(row, alloy)) {
                (Side::Min, true) => "alloys-first alloys-closed",
                (Side::Min, false) => "alloys-first",
                (Side::Max, true) => "alloys-closed",
                (Side::Max, false) => "",
            },
            places: places.get(column).map(|&places| if row.is_wide() { 0 } else { places }),
            wide: row.is_wide(),
            unit: if unit.is_some() { "" } else { row.unit(&bench, alloy) },
            ..Look::default()
        };
        Some(grid.cell(Spot { row: place, column }, cursor == Some(column), row.field(side)?.text(alloy), look))
    };
    columns.filter_map(cell).collect()
}

/// Its min is above its max.
fn is_closed(row: &Row, alloy: &Alloy) -> bool {
    let [min, max] = Side::BOTH.map(|side| row.field(side)?.text(alloy).parse::<Decimal>().ok());
    min.zip(max).is_some_and(|(min, max)| min > max)
}

fn commands(sheet: Sheet, grid: Grid) -> impl IntoView {
    let (app, alloys) = (sheet.app, sheet.app.alloys.get());
    let of_alloy = |(place, name): (usize, &String)| {
        let (alloy, news) = (AlloyIndex::new(place), format!("Alloy {name} is removed, with its planned ingots."));
        let remove = move |_| {
            if app.edit(Edit::RemoveAlloy(alloy)) {
                app.tell(news.clone());
            }
        };
        view! {
            <td colspan="2" class="alloys-first">
                <button class="link" aria-label=format!("Copy {name}")
                    on:click=move |_| sheet.add_alloy(grid, Some(alloy))>
                    "Copy"
                </button>
                <button class="link" aria-label=format!("Remove {name}") on:click=remove>"Remove"</button>
            </td>
        }
    };
    alloys.iter().map(|alloy| &alloy.name).enumerate().map(of_alloy).collect_view()
}
