//! The first visit, and the Plan screen whenever there is no plan.

use ingot_blend::{
    report::{count, list},
    sample::Sample,
    workbench::Workbench,
};
use leptos::prelude::*;

use super::{grades::ChooseGrades, sample::DrawStock};
use crate::{
    header::about,
    messages::capitalised,
    platform,
    state::use_app,
    widgets::{Icon, Term, icon},
};

const MOST_FAULTS_SHOWN: usize = 5;

#[component]
pub fn Start() -> impl IntoView {
    view! {
        <section class="screen flowing">
            <div class="start">
                <h2>
                    "Find which whole " <Term word="pigs" /> " to melt together, so that you get the most "
                    <Term word="ingots" /> " and each one meets its " <Term word="alloy" /> "’s limits."
                </h2>
                <p class="start-words">
                    "An ingot here is one melt: what a foundry calls a heat. A pig is any whole piece, such as a sow."
                </p>
                <div class="card stack">
                    <h3>"Your own stock"</h3>
                    <crate::import::ImportInputs />
                    <NextStep />
                </div>
                <Samples />
                <p class="muted">
                    "Your files stay in this browser: nothing is sent anywhere. "
                    {platform::offers_single_file().then(|| view! {
                        <a class="outer" href="ingot-blend.html" download="">"Download the app as one file"</a>
                    })}
                </p>
            </div>
        </section>
    }
}

#[component]
fn NextStep() -> impl IntoView {
    let app = use_app();
    let needs_alloys = Memo::new(move |_| app.bench.read().has_stock() && app.alloys.read().is_empty());
    let words =
        Memo::new(
            move |_| {
                if app.is_loading() { Some((false, "Reading…".to_owned())) } else { next_step(&app.bench.read()) }
            },
        );
    let is_fault = move || words.read().as_ref().is_some_and(|(is_fault, _)| *is_fault);
    view! {
        <div class="banner" class:error=is_fault hidden=move || words.read().is_none()>
            {move || icon(if is_fault() { Icon::Warning } else if app.is_loading() { Icon::Info } else { Icon::Check })}
            <span class="grow">{move || words.get().map(|(_, text)| text)}</span>
            <Show when=move || needs_alloys.get()><ChooseGrades plans=true /></Show>
        </div>
    }
}

/// Whether it is a fault, and the words.
fn next_step(bench: &Workbench) -> Option<(bool, String)> {
    let (stock, alloys) = (bench.inventory(), count(bench.alloys().len(), "alloy"));
    let lots = stock.pigs.iter().filter(|pig| pig.count() > 1).count();
    let counts = [(stock.pigs.len() - lots, "pig"), (lots, "lot"), (bench.materials().list.len(), "material")];
    let mut loaded: Vec<String> =
        counts.into_iter().filter(|(number, _)| *number > 0).map(|(number, noun)| count(number, noun)).collect();
    Some(match (bench.has_stock(), !bench.alloys().is_empty(), bench.problem()) {
        (false, false, _) => return None,
        (true, false, _) => (false, format!("{} in stock. Now choose the alloys file, or:", list(&loaded))),
        (false, true, _) => {
            (false, format!("{alloys} to make. Now choose the inventory file, or a materials file alone."))
        }
        (_, _, Err(faults)) => {
            let faults = faults.iter().take(MOST_FAULTS_SHOWN).map(|fault| capitalised(&fault.to_string()) + "\n");
            (
                true,
                faults.collect::<String>()
                    + "Put this right on the Stock, Materials or Alloys screen, or choose another file.",
            )
        }
        (_, _, Ok(_)) => {
            let method = bench.settings().method;
            loaded.push(alloys);
            let method = format!("{}: {}", method.title(), about(method).to_lowercase());
            (false, format!("{} are ready. Press Plan, above.\n{method}", list(&loaded)))
        }
    })
}

#[component]
fn Samples() -> impl IntoView {
    let app = use_app();
    let load = move |sample| move |_| app.try_sample(sample);
    let fresh = move || !app.bench.read().has_stock() && app.alloys.read().is_empty();
    view! {
        <div class="card stack">
            <h3>"No file at hand?"</h3>
            <div class="samples">
                <button class:primary=fresh disabled=move || app.is_loading() on:click=load(Sample::CaseStudy)>
                    "Try the sample"
                </button>
                <span class="muted">{Sample::CaseStudy.description()}</span>
                <button disabled=move || app.is_loading() on:click=load(Sample::Foundry)>
                    "Try a foundry’s stock"
                </button>
                <span class="muted">{Sample::Foundry.description()}</span>
                <button disabled=move || app.is_loading() on:click=load(Sample::Casthouse)>"Try a casthouse"</button>
                <span class="muted">{Sample::Casthouse.description()}</span>
                <DrawStock />
                <span class="muted">"A stock of any size, from each source’s means and deviations"</span>
            </div>
        </div>
    }
}
