//! All that is known of one heat, on the screen and on one page.

use ingot_blend::{
    model::{Decimal, ShareUnit},
    workbench::{Analysis, Basis, Correction, Entry, Melt, MeltedPig, show_reading, show_share, show_weight},
};
use leptos::prelude::*;

use crate::{
    locale,
    state::use_app,
    views::{
        amounts,
        furnace::PourDialog,
        tickets::{Paper, use_paper},
    },
    widgets::{
        Dialog,
        figure::{aligned, heading, places},
    },
};

/// Past this many lines, the rows close up to stay on one page.
const ROOMY_ROWS: usize = 28;
/// A charge of more lines than this is set in columns.
const LONGEST_CHARGE: usize = 14;

/// The metal at one moment: a column of the chemistry table.
struct Stage<'a> {
    title: String,
    basis: Basis,
    weight: Option<Decimal>,
    analysis: &'a [Analysis],
}

#[component]
pub fn RecordDialog(number: u32, #[prop(into)] on_close: Callback<()>) -> impl IntoView {
    let (app, paper, amending) = (use_app(), use_paper(), RwSignal::new(false));
    let print = move |_| {
        on_close.run(());
        paper.set(Some(Paper::Record(number)));
    };
    move || {
        let melt = app.bench.read().melt_numbered(number)?.clone();
        if amending.get() {
            return Some(view! { <PourDialog number on_close=move |_| amending.set(false) /> }.into_any());
        }
        let title = format!("Ingot {number}: {}, melted on {}", melt.alloy, locale::date(melt.date));
        let dialog = view! {
            <Dialog title on_close wide={melt.log.len() > 1}>
                <div class="stack record" tabindex="0">
                    {melt.pour.heat.clone().map(|heat| view! { <p>"Heat number " <strong>{heat}</strong></p> })}
                    {sections(&melt)}
                </div>
                <div class="actions">
                    <button on:click=move |_| amending.set(true)>"Heat number and analysis"</button>
                    <button on:click=print>"Print the record"</button>
                </div>
            </Dialog>
        };
        Some(dialog.into_any())
    }
}

pub fn record_page(melt: &Melt) -> impl IntoView + use<> {
    let charge = melt.pigs.len() + melt.additions.len();
    let lines = charge.min(LONGEST_CHARGE).max(charge / 3) + melt.log.len() + constituents(&stages(melt)).len();
    let heat = melt.pour.heat.as_ref().map(|heat| format!("Heat number {heat}. "));
    let (basis, weight) = melt.final_weight();
    view! {
        <article class="ticket record" class:crowded={lines > ROOMY_ROWS} style=("--rows", (lines + 8).to_string())>
            <header>
                <h2>{format!("Ingot {}: {}", melt.number, melt.alloy)}</h2>
                <p>{heat} {format!("Weight {}, {}.", amounts::weight(weight, melt.weight_unit), basis.word())}</p>
                <p class="ticket-date">"Heat record" <br /> {locale::date(melt.date)}</p>
            </header>
            {sections(melt)}
            <footer><span>"Melter"</span><span>"Checked by"</span></footer>
        </article>
    }
}

fn sections(melt: &Melt) -> impl IntoView + use<> {
    let corrections = melt.log.iter().filter_map(Entry::correction).zip(1..);
    let line = |(correction, count)| view! { <li>{format!("Addition {count}: {}.", done(melt, correction))}</li> };
    let corrections: Vec<_> = corrections.map(line).collect();
    view! {
        {charge(melt)}
        {(!corrections.is_empty()).then(|| view! { <section><h3>"At the furnace"</h3><ul class="record-log">{corrections}</ul></section> })}
        <section><h3>"Chemistry"</h3><div class="record-chemistry">{chemistry(melt)}</div></section>
    }
}

fn done(melt: &Melt, correction: &Correction) -> String {
    let added = amounts::charge(&correction.pigs, &correction.additions);
    let poured = amounts::weight(correction.pour_off, melt.weight_unit);
    let poured = correction.pour_off.is_positive().then(|| format!("poured off {poured}"));
    let added = (!added.is_empty()).then(|| format!("added {added}"));
    poured.into_iter().chain(added).collect::<Vec<_>>().join(", then ")
}

fn charge(melt: &Melt) -> Option<impl IntoView + use<>> {
    let weight = |weight: Decimal| amounts::weight(weight, melt.weight_unit);
    let pig = |pig: &MeltedPig| (amounts::melted_pig(pig), pig.labels.join(", "), weight(pig.weight));
    let heel = melt.heel.iter().map(|heel| ("Heel".to_owned(), String::new(), weight(heel.weight)));
    let additions = (melt.additions.iter())
        .map(|added| (added.material.clone(), String::new(), amounts::weight(added.weight, added.unit)));
    let line = |(name, labels, weight)| view! { <li><strong>{name}</strong> " " <span class="grow">{labels}</span> " " {weight}</li> };
    let lines: Vec<_> = heel.chain(melt.pigs.iter().map(pig)).chain(additions).map(line).collect();
    let is_long = lines.len() > LONGEST_CHARGE;
    (!lines.is_empty()).then(
        || view! { <section><h3>"Charge"</h3><ul class="record-charge" class:long=is_long>{lines}</ul></section> },
    )
}

fn stages(melt: &Melt) -> Vec<Stage<'_>> {
    let stage = |title: &str, basis, weight, analysis| Stage { title: title.into(), basis, weight, analysis };
    let mut stages = Vec::new();
    stages.extend(melt.heel.iter().map(|heel| stage("Heel", Basis::Measured, Some(heel.weight), &heel.analysis)));
    if !melt.chemistry.is_empty() {
        stages.push(stage("Charge", Basis::Computed, melt.log.is_empty().then_some(melt.weight), &melt.chemistry));
    }
    let (mut samples, mut additions) = (1.., 1..);
    for (basis, metal) in melt.log.iter().map(Entry::metal) {
        // Nobody weighs a bath with each sample, so its weight is shown only where it is computed.
        let (title, weight) = match basis {
            Basis::Measured => (format!("Sample {}", samples.next().unwrap_or(0)), None),
            Basis::Computed => (format!("Addition {}", additions.next().unwrap_or(0)), Some(metal.weight)),
        };
        stages.push(stage(&title, basis, weight, &metal.analysis));
    }
    if melt.pour.weight.is_some() || !melt.pour.analysis.is_empty() {
        stages.push(stage("Poured", Basis::Measured, melt.pour.weight, &melt.pour.analysis));
    }
    stages
}

fn constituents<'a>(stages: &[Stage<'a>]) -> Vec<(&'a str, Option<ShareUnit>)> {
    let mut found: Vec<(&str, Option<ShareUnit>)> = Vec::new();
    for analysis in stages.iter().flat_map(|stage| stage.analysis).filter(|analysis| analysis.share.ends().is_some()) {
        if !found.iter().any(|(name, _)| name.eq_ignore_ascii_case(&analysis.name)) {
            found.push((&analysis.name, analysis.unit));
        }
    }
    found
}

fn chemistry(melt: &Melt) -> impl IntoView + use<> {
    let stages = stages(melt);
    let names = constituents(&stages);
    let shown = |stage: &Stage, (name, unit): (&str, Option<ShareUnit>)| {
        Analysis::find(stage.analysis, name).map(|found| show_reading(&melt.shown_share(stage.basis, found), unit))
    };
    let most_places =
        |stage: &Stage| names.iter().filter_map(|&name| shown(stage, name)).map(|text| places(&text)).max();
    let most_places: Vec<usize> = stages.iter().map(|stage| most_places(stage).unwrap_or(0)).collect();
    let line = |(name, unit): (&str, Option<ShareUnit>)| {
        let cell = |(stage, &most_places): (&Stage, &usize)| {
            let is_outside = Analysis::find(stage.analysis, name).is_some_and(|found| melt.is_outside(found));
            view! {
                <td class=format!("num {}", stage.basis.word()) class:outside=is_outside>
                    {shown(stage, (name, unit)).map(|text| aligned(text, most_places))}
                    {is_outside.then(|| view! { <span class="unseen">" outside its limits"</span> })}
                </td>
            }
        };
        let ends = melt.window(name).map_or([None; 2], |window| [window.min, window.max]);
        let ends =
            ends.map(|end| view! { <td class="num muted">{end.map(|end| locale::figure(show_share(end, unit)))}</td> });
        let name = heading(name, unit.map_or("", ShareUnit::symbol));
        view! { <tr><th scope="row">{name}</th> {ends} {stages.iter().zip(&most_places).map(cell).collect_view()}</tr> }
    };
    let title = |stage: &Stage| view! { <th class="num">{stage.title.clone()} <br /> <span class=stage.basis.word()>{stage.basis.word()}</span></th> };
    let weight = |stage: &Stage| {
        let weight = stage.weight.map(|weight| locale::figure(show_weight(weight, melt.weight_unit)));
        view! { <td class=format!("num {}", stage.basis.word())>{weight}</td> }
    };
    view! {
        <table class="limits">
            <thead><tr><td></td><th class="num">"Min"</th><th class="num">"Max"</th>{stages.iter().map(title).collect_view()}</tr></thead>
            <tbody>
                {names.iter().copied().map(line).collect_view()}
                <tr>
                    <th scope="row">{heading("Weight", melt.weight_unit.map_or("", |unit| unit.symbol()))}</th>
                    <td colspan="2"></td>
                    {stages.iter().map(weight).collect_view()}
                </tr>
            </tbody>
        </table>
    }
}
