//! A pig or a material on each line and a limit in each column, under the pinned blend.

use ingot_blend::{
    bedsheet::{
        Row,
        worksheet::{Completion, Worksheet},
    },
    model::{Charge, MaterialIndex, PigIndex},
};
use leptos::prelude::*;

use super::{
    amounts::{chips, dose_box, pieces_box},
    columns::worksheet_line,
    paper::{Key, Paper},
    readings::blend_line,
    state::State,
};
use crate::widgets::{Term, VirtualTable, figure::aligned};

/// Before the limits: the pig, its ingot and its hint; and before the entries, its third and its objective too.
const BEFORE_READINGS: usize = 3;
const BEFORE_ENTRIES: usize = 5;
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
        let paper = state.paper.get()?;
        if state.lists_materials.get() {
            return paper
                .sheet
                .problem()
                .materials()
                .indices()
                .nth(line)
                .map(|index| material_row(state, &paper, index));
        }
        let place = listed.read().get(line).copied().filter(|&place| place < paper.table.pigs.len())?;
        Some(pig_row(state, &paper, place))
    };
    let count =
        move || if state.lists_materials.get() { state.app.materials.read().list.len() } else { listed.read().len() };
    view! {
        <VirtualTable label="Bedsheet" class="bedsheet" count=Signal::derive(count) row=move |line| row(line).into_any()>
            {move || state.paper.get().map(|paper| blend(state, &paper))}
            {move || state.paper.get().map(|paper| headings(state, &paper, sorting))}
        </VirtualTable>
    }
}

fn headings(state: State, paper: &Paper, sorting: RwSignal<Sorting>) -> AnyView {
    let sorter = move |key: Key, class: &'static str, name: String, detail: String| {
        let order = move || {
            let now = sorting.get();
            (now.key == key).then_some(if now.is_reversed { "descending" } else { "ascending" })
        };
        let sort =
            move |_| sorting.update(|now| *now = Sorting { key, is_reversed: now.key == key && !now.is_reversed });
        view! {
            <th scope="col" class=class aria-sort=order>
                <button class="sorter" on:click=sort><span>{name}</span><small>{detail}</small></button>
            </th>
        }
    };
    let class = |is_superfluous| if is_superfluous { "num superfluous" } else { "num" };
    let (with_superfluous, shows_entries) = (state.with_superfluous.get(), state.shows_entries.get());
    let limits: Vec<_> = match shows_entries {
        true => (paper.shown_columns(with_superfluous).iter().enumerate())
            .map(|(place, end)| {
                sorter(Key::Column(place), class(end.is_superfluous), end.heading.clone(), end.limit.clone())
            })
            .collect(),
        false => (paper.shown_windows(with_superfluous))
            .map(|(place, window)| {
                sorter(Key::Window(place), class(window.is_superfluous), window.heading.clone(), window.limits.clone())
            })
            .collect(),
    };
    let leading = match state.lists_materials.get() {
        true => view! {
            <th scope="col">"Material"</th>
            <th scope="col" colspan="2">"In the blend"</th>
            {shows_entries.then(|| view! { <th scope="col" colspan="2">"The entries are for one step"</th> })}
        }
        .into_any(),
        false => view! {
            {sorter(Key::Stock, "", "Pig".into(), String::new())}
            <th scope="col">"Ingot"</th>
            <th scope="col">"Completes"</th>
            {shows_entries.then(|| view! {
                <th scope="col"><Term word="Third" means=THIRD /></th>
                {sorter(Key::Ranking, "num", paper.objective_heading(), String::new())}
            })}
        }
        .into_any(),
    };
    view! { <tr class="bedsheet-headings">{leading} {limits}</tr> }.into_any()
}

const THIRD: &str = "The pigs in three equal parts, by assay or else by the tightest limit. A pig from the low third \
                     usually needs one from the high third.";

/// One line over the readings, and the worksheet's ten over the entries.
fn blend(state: State, paper: &Paper) -> AnyView {
    let charge = state.charge.get();
    if !state.shows_entries.get() {
        return blend_line(state, paper, BEFORE_READINGS, chips(state, paper, &charge));
    }
    let columns = paper.shown_columns(state.with_superfluous.get());
    let rows: Vec<Row> = columns.iter().map(|column| column.row.clone()).collect();
    let additions = Charge { doses: charge.doses.clone(), ..Charge::default() };
    let name = |pigs: &[PigIndex]| chips(state, paper, &if pigs.is_empty() { additions.clone() } else { pigs.into() });
    let lines = Worksheet { pigs: charge.pigs }.lines_with(&paper.sheet, &rows, &charge.doses);
    lines.into_iter().map(|line| worksheet_line(line, columns, BEFORE_ENTRIES, &name)).collect_view().into_any()
}

/// The parts that a click changes are reactive by themselves, so that the row stays and keeps the focus.
fn pig_row(state: State, paper: &Paper, place: usize) -> AnyView {
    let (pig, third) = (paper.table.pigs[place], THIRDS[paper.thirds[place]]);
    let is_in = move || state.charge.read().pigs.contains(&pig);
    let with_superfluous = state.with_superfluous.get();
    let figures = match state.shows_entries.get() {
        true => view! {
            <td class=format!("third {third}")>{third}</td>
            <td class="num">{aligned(paper.objective(pig), paper.objective_places)}</td>
            {(paper.shown_columns(with_superfluous).iter())
                .map(|column| column.entry_cell(paper.sheet.entry(&column.row, pig)))
                .collect_view()}
        }
        .into_any(),
        false => (paper.shown_windows(with_superfluous).map(|(_, window)| window.pig_cell(state, paper, pig)))
            .collect_view()
            .into_any(),
    };
    let standing = match paper.sheet.problem().inventory().pig(pig).count() {
        1 => view! {
            <td class="muted">{move || state.placements.read().get(pig.get()).copied().flatten()}</td>
            <td class="hint">{move || hint(state, pig, place)}</td>
        }
        .into_any(),
        pieces => view! { <td colspan="2">{pieces_box(state, pig, &paper.id(pig), pieces)}</td> }.into_any(),
    };
    view! {
        <tr class:selected=is_in on:click=move |_| state.toggle(pig)>
            <th scope="row">
                <input type="checkbox" aria-label=paper.id(pig) prop:checked=is_in />
                {paper.id(pig)}
            </th>
            {standing}
            {figures}
        </tr>
    }
    .into_any()
}

fn material_row(state: State, paper: &Paper, material: MaterialIndex) -> AnyView {
    let (problem, with_superfluous) = (paper.sheet.problem(), state.with_superfluous.get());
    let shows_entries = state.shows_entries.get();
    let figures: Vec<AnyView> = match shows_entries {
        true => (paper.shown_columns(with_superfluous).iter())
            .map(|column| column.entry_cell(column.row.materials[material.get()]))
            .collect(),
        false => paper
            .shown_windows(with_superfluous)
            .map(|(_, window)| window.material_cell(state, paper, material))
            .collect(),
    };
    view! {
        <tr class="bedsheet-material" class:selected=move || state.charge.read().doses.iter().any(|dose| dose.material == material)>
            <th scope="row">{problem.materials().material(material).name.clone()}</th>
            <td colspan=if shows_entries { BEFORE_ENTRIES - 1 } else { BEFORE_READINGS - 1 }>
                {dose_box(state, problem, material)}
            </td>
            {figures}
        </tr>
    }
    .into_any()
}

fn hint(state: State, pig: PigIndex, place: usize) -> Option<impl IntoView> {
    let (class, text) = match state.completions.read().get(place).copied().flatten() {
        _ if state.overshoot.get().is_some_and(|(_, worst)| worst == pig) => ("badge bad", "drop".to_owned()),
        Some(Completion::Alone) => ("badge good", "alone".to_owned()),
        Some(Completion::With(partner)) => ("badge", format!("with {}", state.paper.get()?.id(partner))),
        None => return None,
    };
    Some(view! { <span class=class>{text}</span> })
}
