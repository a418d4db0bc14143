//! A pig on each line and a limit in each column, under the pinned worksheet.

use ingot_blend::{
    bedsheet::{Row, worksheet::Completion},
    model::PigIndex,
};
use leptos::prelude::*;

use super::{
    columns::worksheet_line,
    paper::{Key, Paper},
    state::State,
};
use crate::widgets::{Term, VirtualTable, figure::aligned};

/// Before the limits: the pig, its ingot, its hint, its third and its objective.
const LEADING_COLUMNS: usize = 5;
const THIRDS: [&str; 3] = ["low", "middle", "high"];

#[derive(Clone, Copy, PartialEq)]
struct Sorting {
    key: Key,
    is_reversed: bool,
}

#[component]
pub fn Sheet(state: State) -> impl IntoView {
    let sorting = RwSignal::new(Sorting { key: Key::Ranking, is_reversed: false });
    let sorted = Memo::new(move |_| {
        let mut places = state.paper.get().map(|paper| paper.sorted(sorting.get().key)).unwrap_or_default();
        if sorting.get().is_reversed {
            places.reverse();
        }
        places
    });
    let listed = Memo::new(move |_| {
        let mut places = sorted.get();
        if state.completing_only.get() && state.completions.read().iter().any(Option::is_some) {
            let completions = state.completions.read();
            places.retain(|&place| completions.get(place).is_some_and(Option::is_some));
        }
        places
    });
    let row = move |line: usize| {
        let (paper, place) = (state.paper.get(), listed.read().get(line).copied());
        let found = paper.zip(place).filter(|(paper, place)| *place < paper.table.pigs.len());
        found.map(|(paper, place)| pig_row(state, &paper, place)).into_any()
    };
    view! {
        <VirtualTable label="Bedsheet" class="bedsheet" count=Signal::derive(move || listed.read().len()) row=row>
            {move || state.paper.get().map(|paper| worksheet(state, &paper))}
            {move || state.paper.get().map(|paper| headings(state, &paper, sorting))}
        </VirtualTable>
    }
}

fn headings(state: State, paper: &Paper, sorting: RwSignal<Sorting>) -> AnyView {
    let sorter = move |key: Key, class: &'static str, name: String, detail: String| {
        let order = move || {
            let Sorting { key: own, is_reversed } = sorting.get();
            (own == key).then_some(if is_reversed { "descending" } else { "ascending" })
        };
        let sort =
            move |_| sorting.update(|own| *own = Sorting { key, is_reversed: own.key == key && !own.is_reversed });
        view! {
            <th scope="col" class=class aria-sort=order>
                <button class="sorter" on:click=sort><span>{name}</span><small>{detail}</small></button>
            </th>
        }
    };
    let limits = paper.shown_columns(state.with_superfluous.get()).iter().enumerate().map(|(place, column)| {
        let class = if column.is_superfluous { "num superfluous" } else { "num" };
        sorter(Key::Column(place), class, column.heading.clone(), column.limit.clone())
    });
    view! {
        <tr class="bedsheet-headings">
            {sorter(Key::Stock, "", "Pig".into(), String::new())}
            <th scope="col">"Ingot"</th>
            <th scope="col">"Completes"</th>
            <th scope="col">
                <Term word="Third" means=THIRD />
            </th>
            {sorter(Key::Ranking, "num", paper.objective_heading(), String::new())}
            {limits.collect_view()}
        </tr>
    }
    .into_any()
}

const THIRD: &str = "The pigs in three equal parts, by assay or else by the tightest limit. A pig from the low third \
                     usually needs one from the high third.";

fn worksheet(state: State, paper: &Paper) -> AnyView {
    let columns = paper.shown_columns(state.with_superfluous.get());
    let rows: Vec<Row> = columns.iter().map(|column| column.row.clone()).collect();
    let to_drop = state.overshoot.get().map(|(_, pig)| pig);
    let chip = |pig: PigIndex| {
        view! {
            <button
                class="worksheet-pig"
                class:drop=to_drop == Some(pig)
                aria-label=format!("Take out {}", paper.id(pig))
                on:click=move |_| state.toggle(pig)
            >
                {(to_drop == Some(pig)).then_some("drop ")}
                {paper.id(pig)}
                " ×"
            </button>
        }
        .into_any()
    };
    let lines = state.worksheet.read().lines(&paper.sheet, &rows);
    lines.into_iter().map(|line| worksheet_line(line, columns, LEADING_COLUMNS, &chip)).collect_view().into_any()
}

/// The parts that a click changes are reactive by themselves, so that the row stays and keeps the focus.
fn pig_row(state: State, paper: &Paper, place: usize) -> AnyView {
    let (pig, third) = (paper.table.pigs[place], THIRDS[paper.thirds[place]]);
    let is_in = move || state.worksheet.read().pigs.contains(&pig);
    let columns = paper.shown_columns(state.with_superfluous.get());
    view! {
        <tr class:selected=is_in on:click=move |_| state.toggle(pig)>
            <th scope="row">
                <input type="checkbox" aria-label=paper.id(pig) prop:checked=is_in />
                {paper.id(pig)}
            </th>
            <td class="muted">{move || state.placements.read().get(pig.get()).copied().flatten()}</td>
            <td class="hint">{move || hint(state, pig, place)}</td>
            <td class=format!("third {third}")>{third}</td>
            <td class="num">{aligned(paper.objective(pig), paper.objective_places)}</td>
            {columns.iter().map(|column| column.entry_cell(paper.sheet.entry(&column.row, pig))).collect_view()}
        </tr>
    }
    .into_any()
}

fn hint(state: State, pig: PigIndex, place: usize) -> Option<impl IntoView> {
    let (class, text) = match state.completions.read().get(place).copied().flatten() {
        _ if state.overshoot.get().is_some_and(|(_, own)| own == pig) => ("badge bad", "drop".to_owned()),
        Some(Completion::Alone) => ("badge good", "alone".to_owned()),
        Some(Completion::With(partner)) => ("badge", format!("with {}", state.paper.get()?.id(partner))),
        None => return None,
    };
    Some(view! { <span class=class>{text}</span> })
}
