//! The statistics as a grid of inputs: a line for each figure, and three columns for each source.

use ingot_blend::sample::{SPREAD_HEADINGS, TypedSource, TypedStatistics};
use leptos::prelude::*;

use crate::widgets::{Icon, icon};

#[derive(Clone, Copy)]
enum Cell {
    Figure(usize),
    Name(usize),
    Pigs(usize),
    Spread { source: usize, figure: usize, part: usize },
}

impl Cell {
    fn text(self, draft: &mut TypedStatistics) -> &mut String {
        match self {
            Self::Figure(figure) => &mut draft.figures[figure],
            Self::Name(source) => &mut draft.sources[source].name,
            Self::Pigs(source) => &mut draft.sources[source].pigs,
            Self::Spread { source, figure, part } => &mut draft.sources[source].spreads[figure][part],
        }
    }

    fn input(self, draft: RwSignal<TypedStatistics>, text: &str, label: String) -> AnyView {
        let is_figure = matches!(self, Self::Pigs(_) | Self::Spread { .. });
        let keep = move |event| draft.update_untracked(|draft| *self.text(draft) = event_target_value(&event));
        let hint = matches!(self, Self::Figure(_)).then_some("Si (%)");
        view! { <input class:num=is_figure aria-label=label placeholder=hint value=text.to_owned() on:input=keep /> }
            .into_any()
    }
}

pub fn statistics_table(draft: RwSignal<TypedStatistics>) -> AnyView {
    let shown = draft.get();
    let sources = shown.sources.iter().enumerate().map(|(place, source)| source_heading(draft, place, source));
    let parts = shown.sources.iter().flat_map(|_| SPREAD_HEADINGS);
    view! {
        <div class="scroller">
            <table class="rows">
                <thead>
                    <tr>
                        <th scope="col" rowspan="2" colspan="2">"Figure, with its unit"</th>
                        {sources.collect_view()}
                    </tr>
                    <tr>{parts.map(|part| view! { <th scope="col" class="num">{part}</th> }).collect_view()}</tr>
                </thead>
                <tbody>{(0..shown.figures.len()).map(|figure| line(draft, &shown, figure)).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn source_heading(draft: RwSignal<TypedStatistics>, place: usize, source: &TypedSource) -> AnyView {
    view! {
        <th scope="colgroup" colspan="3">
            <div class="sample-source">
                {Cell::Name(place).input(draft, &source.name, format!("Name of source {}", place + 1))}
                {Cell::Pigs(place).input(draft, &source.pigs, format!("Pigs from {}", source.name))}
                "pigs"
                {remover(&source.name, Box::new(move || draft.update(|draft| drop(draft.sources.remove(place)))))}
            </div>
        </th>
    }
    .into_any()
}

fn line(draft: RwSignal<TypedStatistics>, shown: &TypedStatistics, figure: usize) -> AnyView {
    let heading = &shown.figures[figure];
    let cells = shown.sources.iter().enumerate().flat_map(|(source, own)| {
        [0, 1, 2].map(|part| {
            let label = format!("{} {heading} {}", own.name, SPREAD_HEADINGS[part]);
            view! { <td>{Cell::Spread { source, figure, part }.input(draft, &own.spreads[figure][part], label)}</td> }
        })
    });
    view! {
        <tr>
            <td>{Cell::Figure(figure).input(draft, heading, format!("Figure {}", figure + 1))}</td>
            <td>{remover(heading, Box::new(move || draft.update(|draft| draft.remove_figure(figure))))}</td>
            {cells.collect_view()}
        </tr>
    }
    .into_any()
}

fn remover(name: &str, remove: Box<dyn Fn()>) -> AnyView {
    view! {
        <button type="button" class="icon" aria-label=format!("Remove {name}") on:click=move |_| remove()>
            {icon(Icon::Close)}
        </button>
    }
    .into_any()
}
