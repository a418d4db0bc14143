//! The first visit, and the Plan screen whenever there is no plan.

use ingot_blend::{report::count, sample::Sample};
use leptos::prelude::*;

use super::sample::DrawStock;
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
    move || {
        let bench = app.bench.read();
        let (pigs, alloys) = (bench.inventory().pigs.len(), bench.alloys().len());
        let (have_pigs, have_alloys) = (count(pigs, "pig"), count(alloys, "alloy"));
        let (tone, sign, text) = match (pigs, alloys, bench.problem()) {
            _ if app.is_loading() => ("banner", Icon::Info, "Reading…".to_owned()),
            (0, 0, _) => return None,
            (_, 0, _) => ("banner", Icon::Check, format!("{have_pigs} in stock. Now choose the alloys file.")),
            (0, _, _) => ("banner", Icon::Check, format!("{have_alloys} to make. Now choose the inventory file.")),
            (_, _, Err(faults)) => {
                let faults = faults.iter().take(MOST_FAULTS_SHOWN).map(|fault| capitalised(&fault.to_string()) + "\n");
                let advice = "Mend this on the Stock or Alloys screen, or choose another file.";
                ("banner error", Icon::Warning, faults.collect::<String>() + advice)
            }
            (_, _, Ok(_)) => {
                let method = bench.settings().method;
                let method = format!("{}: {}", method.title(), about(method).to_lowercase());
                (
                    "banner",
                    Icon::Check,
                    format!("{have_pigs} and {have_alloys} are ready. Press Plan, above.\n{method}"),
                )
            }
        };
        Some(view! { <p class=tone>{icon(sign)} <span>{text}</span></p> })
    }
}

#[component]
fn Samples() -> impl IntoView {
    let app = use_app();
    let load = move |sample| move |_| app.try_sample(sample);
    let fresh = move || app.inventory.read().pigs.is_empty() && app.alloys.read().is_empty();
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
