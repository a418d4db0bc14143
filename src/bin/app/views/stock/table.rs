//! A pig to a row.

use ingot_blend::{
    model::PigIndex,
    report::count,
    workbench::{Line, PigField, SortKey, Wait},
};
use leptos::prelude::*;

use super::Yard;
use crate::{
    locale,
    state::today,
    widgets::{
        VirtualTable,
        grid::{Grid, Look, Spot},
    },
};

const WAIT_MEANS: &str = "Days since the pig came into stock, and the plans that left it idle. \
    A plan counts once you melt from it or add a shipment.";

#[component]
pub(super) fn StockTable(yard: Yard) -> impl IntoView {
    let app = yard.app;
    let grid = Grid::new(app, Box::new(yard));
    let placements =
        Memo::new(move |_| app.bench.with(|bench| bench.placements().into_iter().zip(bench.idle_pieces()).collect()));
    let row = move |row: usize| match yard.lines.read().get(row).cloned() {
        Some(Line::Pig(pig)) => pig_row(yard, grid, row, pig, placements).into_any(),
        Some(Line::Group { label, pigs }) => group_row(yard, row, label, pigs).into_any(),
        None => ().into_any(),
    };
    let totals = move || {
        let (stock, shown) = (app.inventory.read(), yard.shown());
        let (lots, weight) =
            (stock.pigs.iter().filter(|pig| pig.count() > 1).count(), yard.weight_of(&yard.lines.read()));
        let (pigs, of_lots) = (count(stock.pigs.len() - lots, "pig"), count(lots, "lot"));
        let all = if lots == 0 { pigs } else { format!("{pigs} and {of_lots}") };
        match shown.len() {
            0 => "No pig matches. Clear the search or the filters.".to_owned(),
            some if some < stock.pigs.len() => format!("{some} of {all}, weighing {weight}"),
            _ => format!("{all}, weighing {weight}"),
        }
    };
    view! {
        <VirtualTable
            label="Pigs"
            class="grid stock-table exact"
            count=Signal::derive(move || yard.lines.read().len())
            row=row
            reveal=Signal::derive(move || Some(grid.cursor.get().row))
        >
            {move || headings(yard)}
        </VirtualTable>
        <div class="bar grid-foot">
            <span class="grow" aria-live="polite">{totals}</span>
            <span class="muted">"Click a cell to change it. A reading may be " {locale::figure("0.12, <0.001, 0.1-0.2")} " or empty."</span>
        </div>
    }
}

fn headings(yard: Yard) -> impl IntoView {
    let heading = move |key: SortKey, text: String, class: &'static str, width: usize| {
        let order = move || {
            let query = yard.query.read();
            (query.sort == Some(key)).then_some(if query.descending { "descending" } else { "ascending" })
        };
        // Up, then down, then as in the file.
        let sort = move |_| {
            let order = untrack(order);
            yard.query.update(|query| {
                query.sort = (order != Some("descending")).then_some(key);
                query.descending = order == Some("ascending");
            });
        };
        view! {
            <th scope="col" class=class aria-sort=order style=("--characters", width.to_string())>
                <button title=(key == SortKey::Wait).then_some(WAIT_MEANS) on:click=sort>{text}</button>
            </th>
        }
    };
    let mut cells = Vec::new();
    for column in yard.columns.get() {
        let class = if column.field == PigField::Id { "stock-id" } else { column.places.map_or("", |_| "num") };
        cells.push(heading(SortKey::Field(column.field), column.heading, class, column.width));
        if column.field == PigField::Id {
            cells.push(heading(SortKey::Ingot, "In the plan".into(), "", 10));
            cells.push(heading(SortKey::Wait, "Waited".into(), "", 8));
        }
    }
    let all = move || {
        let ticked = yard.ticked.read();
        !ticked.is_empty() && yard.shown().iter().all(|pig| ticked.contains(pig))
    };
    let tick_all = move |event| {
        let pigs = if event_target_checked(&event) { untrack(|| yard.shown()) } else { Vec::new() };
        yard.ticked.set(pigs.into_iter().collect());
    };
    view! {
        <tr>
            <th scope="col" class="stock-tick">
                <input type="checkbox" aria-label="Select all that are shown" prop:checked=all on:change=tick_all />
            </th>
            {cells}
        </tr>
    }
}

fn group_row(yard: Yard, row: usize, label: String, pigs: usize) -> impl IntoView {
    let weight = yard.weight_of(&yard.lines.read()[row..=row + pigs]);
    view! {
        <tr class="stock-group">
            <th scope="rowgroup" colspan=yard.columns.read().len() + 3>
                <span>
                    <strong>{if label.is_empty() { "(blank)".to_owned() } else { label }}</strong>
                    {format!("{}, weighing {weight}", count(pigs, "pig"))}
                </span>
            </th>
        </tr>
    }
}

/// For each pig, its ingot and how many of its pieces are in none.
type Placements = Memo<Vec<(Option<u32>, u32)>>;

fn pig_row(yard: Yard, grid: Grid, row: usize, pig: PigIndex, placements: Placements) -> Option<impl IntoView> {
    let (app, stock, cursor) = (yard.app, yard.app.inventory.get_untracked(), grid.cursor_in(row));
    // An edit to another pig does not draw this row again.
    let entry = &Memo::new(move |_| app.inventory.read().pigs.get(pig.get()).cloned()).get()?;
    let mut cells = Vec::new();
    for (place, column) in yard.columns.read().iter().enumerate() {
        let text = column.field.text(&stock, entry);
        let class = match column.field {
            PigField::Id => "stock-id",
            PigField::Reading(_) if text.is_empty() => "stock-missing",
            _ => "",
        };
        let look = Look { class, places: column.places, ..Look::default() };
        cells.push(grid.cell(Spot { row, column: place }, cursor == Some(place), text, look));
    }
    let id_cell = cells.drain(..1.min(cells.len())).next();
    let ticked = move || yard.ticked.read().contains(&pig);
    let tick = move |_| yard.ticked.update(|ticked| _ = ticked.remove(&pig) || ticked.insert(pig));
    let pieces = entry.count();
    let standing = move || {
        let (bench, (number, left)) = (app.bench.read(), placements.read().get(pig.get()).copied().unwrap_or_default());
        let (class, text) = match number {
            _ if bench.is_held(pig) => ("badge warning", "On hold".to_owned()),
            Some(_) if pieces > 1 => ("", locale::figure(format!("{} of {pieces}", pieces.saturating_sub(left)))),
            Some(number) if bench.ingot(number).is_some_and(|planned| planned.is_sound()) => {
                ("", format!("Ingot {number}"))
            }
            Some(number) => ("bad", format!("Ingot {number}, broken")),
            None => ("muted", if bench.has_plan() { "Idle" } else { "–" }.to_owned()),
        };
        view! { <span class=class>{text}</span> }
    };
    Some(view! {
        <tr class:selected=ticked>
            <td class="stock-tick">
                <input type="checkbox" aria-label=format!("Select {}", entry.id) prop:checked=ticked on:change=tick />
            </td>
            {id_cell}
            <td>{standing}</td>
            <td class="muted">{move || wait_text(app.bench.read().wait(pig, today()))}</td>
            {cells}
        </tr>
    })
}

fn wait_text(Wait { days, plans }: Wait) -> String {
    let days = count(days as usize, "day");
    if plans == 0 { days } else { format!("{days}, {}", count(plans as usize, "plan")) }
}
