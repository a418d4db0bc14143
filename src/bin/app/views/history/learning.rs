//! First samples against computed chemistry, and the settings that would bring the two together.

use ingot_blend::{
    model::{AlloyIndex, Decimal, ShareUnit},
    report::count,
    workbench::{Edit, FEWEST_MELTS, Lesson, Parameter, Suggestion, show_share},
};
use leptos::prelude::*;

use crate::{
    locale,
    state::{App, use_app},
    widgets::{
        Choice,
        chart::{Axis, Chart, Look, Plot, Point},
        figure::heading,
    },
};

#[component]
pub fn Learning() -> impl IntoView {
    let (app, chosen) = (use_app(), RwSignal::new(0));
    let alloys = Memo::new(move |_| {
        let bench = app.bench.read();
        let is_sampled = |name: &str| bench.history().iter().any(|melt| melt.alloy == name && melt.can_teach());
        let alloys = bench.alloys().iter().enumerate().filter(|(_, alloy)| is_sampled(&alloy.name));
        alloys.map(|(place, alloy)| (AlloyIndex::new(place), alloy.name.clone())).collect::<Vec<_>>()
    });
    let names = Signal::derive(move || alloys.get().into_iter().map(|(_, name)| name).collect());
    let lessons = Memo::new(move |_| {
        let alloys = alloys.read();
        alloys
            .get(chosen.get())
            .or(alloys.first())
            .map(|(alloy, _)| app.bench.read().lessons(*alloy))
            .unwrap_or_default()
    });
    view! {
        <div class="bar">
            <Choice label="Alloy" names chosen on_choose=move |place| chosen.set(place) />
            <p class="grow muted">
                "Each dot is one melt’s first sample. On the line, it measured what today’s recoveries and pickups \
                 compute. Nothing changes until you accept a suggestion."
            </p>
        </div>
        <div class="lessons">{move || lessons.get().into_iter().map(|lesson| card(app, lesson)).collect_view()}</div>
    }
}

fn card(app: App, lesson: Lesson) -> impl IntoView {
    let (melts, symbol) = (lesson.points.len(), lesson.unit.map_or("", ShareUnit::symbol));
    let factor = lesson.unit.map_or(1.0, |unit| unit.factor().to_f64());
    let points: Vec<Point> = lesson.points.iter().map(|point| point.map(|share| share / factor)).collect();
    let axis = |title| Axis::covering(heading(title, symbol), points.as_flattened());
    let plot = Plot { across: axis("Computed"), up: axis("Measured") };
    let marks = (
        plot.line(&[[plot.up.low; 2], [plot.up.high; 2]], Look(5, "line dashed")),
        plot.marks(&points, Look(0, "large")),
    );
    let nothing = match melts {
        _ if !lesson.suggestions.is_empty() => None,
        FEWEST_MELTS.. => Some("No change is called for.".to_owned()),
        _ => Some(format!("A suggestion needs {FEWEST_MELTS} melts.")),
    };
    view! {
        <section class="card stack" aria-label=lesson.constituent.clone()>
            <h2>{lesson.constituent.clone()} " " <span class="badge">{count(melts, "melt")}</span></h2>
            <Chart label=format!("{}: measured against computed, in {}", lesson.constituent, count(melts, "melt")) plot>
                {marks}
            </Chart>
            {nothing.map(|text| view! { <p class="muted">{text}</p> })}
            {lesson.suggestions.into_iter().map(|suggestion| offer(app, suggestion)).collect_view()}
        </section>
    }
}

fn offer(app: App, suggestion: Suggestion) -> impl IntoView {
    let Suggestion { constituent, unit, parameter, figure, current, melts, .. } = &suggestion;
    let (name, unit) = match parameter {
        Parameter::Recovery(None) => (format!("{constituent} recovery"), Some(ShareUnit::Percent)),
        Parameter::Recovery(Some(material)) => {
            let material = app.bench.read_untracked().materials().material(*material).name.clone();
            (format!("{constituent} recovery of {material}"), Some(ShareUnit::Percent))
        }
        Parameter::Pickup => (format!("{constituent} pickup"), *unit),
        Parameter::Margin => (format!("{constituent} margin"), *unit),
    };
    let shown = |figure: Decimal| {
        locale::figure(format!("{} {}", show_share(figure, unit), unit.map_or("", ShareUnit::symbol)).trim_end())
    };
    let (new, why) = (shown(*figure), if *parameter == Parameter::Margin { "the scatter of " } else { "" });
    let basis = format!(", now {}. From {why}{}.", shown(*current), count(*melts, "melt"));
    let (label, news) = (format!("Accept {name} {new}"), format!("{name} is now {new}. Plan again to use it."));
    let accept = move |_| {
        if app.edit(Edit::Accept(suggestion.clone())) {
            app.tell(news.clone());
        }
    };
    view! {
        <div class="bar">
            <p class="grow"><strong>{name} " " {new}</strong> {basis}</p>
            <button aria-label=label on:click=accept>"Accept"</button>
        </div>
    }
}
