//! One heat, from its first sample to its pour.

use ingot_blend::{
    model::{Alloy, AlloyIndex, Ingot},
    workbench::{Basis, Edit, Entry, Melt, Sample},
};
use leptos::{ev, prelude::*};

use super::{
    Choice, PourDialog, Step, Title,
    advice::{Advice, Purpose},
    pour::VoidTicket,
    reading::{Fields, Form},
    use_choice,
};
use crate::{state::use_app, views::amounts, widgets};

#[component]
pub fn HeatInHand(number: u32) -> impl IntoView {
    let (app, chosen, pouring) = (use_app(), use_choice(), RwSignal::new(false));
    let heat = Memo::new(move |_| app.bench.read().heat(number).cloned());
    let alloy = Memo::new(move |_| app.bench.read().alloy_of(number).unwrap_or(AlloyIndex(0)));
    // The length of the log at which another sample was asked for.
    let resampling = RwSignal::new(None);
    let title = move || {
        let name = app.alloys.read().get(alloy.get().get()).map(|alloy| alloy.name.clone());
        format!("Ingot {number}: {}", name.unwrap_or_default())
    };
    let add = move |trimmed: Ingot| _ = app.edit(Edit::Correct(number, trimmed));
    let step = move || {
        let (heat, alloy) = (heat.get(), alloy.get());
        let (log, samples) = heat.as_ref().map_or((&[][..], 0), |heat| (&heat.log, heat.samples()));
        let Some(Entry::Sample(sample)) = log.last().filter(|_| resampling.get() != Some(log.len())) else {
            return untrack(|| view! { <NextSample number alloy count={samples + 1} /> }).into_any();
        };
        let (metal, length) = (sample.clone(), log.len());
        view! {
            <Advice title=format!("Sample {samples}") purpose=Purpose::Trim(number) alloy metal on_take=add
                on_ready=move |()| pouring.set(true)>
                <button on:click=move |_| resampling.set(Some(length))>"Take another sample"</button>
            </Advice>
        }
        .into_any()
    };
    let is_untouched = move || heat.read().as_ref().is_some_and(|heat| heat.samples() == heat.log.len());
    let poured = move |done: bool| if done { chosen.set(None) } else { pouring.set(false) };
    view! {
        <Title text=Signal::derive(title)>
            <Show when=is_untouched>
                <button class="quiet" on:click=move |_| _ = app.edit(Edit::DiscardHeat(number))>"Discard samples"</button>
            </Show>
            <button on:click=move |_| pouring.set(true)>"Melted"</button>
        </Title>
        {step}
        {move || app.bench.read().record_so_far(number).ok().map(|melt| so_far(&melt))}
        <Show when=move || pouring.get()><PourDialog number on_close=poured /></Show>
    }
}

/// What has gone into the furnace.
fn so_far(melt: &Melt) -> impl IntoView + use<> {
    let corrections = || melt.log.iter().filter_map(Entry::correction);
    let added =
        amounts::charge(corrections().flat_map(|done| &done.pigs), corrections().flat_map(|done| &done.additions));
    let line = |(title, text): (&'static str, String)| {
        (!text.is_empty()).then(|| view! { <p class="muted so-far"><strong>{title}</strong> {text}</p> })
    };
    [("Charge: ", amounts::charge(&melt.pigs, &melt.additions)), ("Added since: ", added)].map(line)
}

#[component]
fn NextSample(number: u32, alloy: AlloyIndex, count: usize) -> impl IntoView {
    let (app, bench) = (use_app(), use_app().bench.get_untracked());
    let limits = bench.alloys().get(alloy.get())?.clone();
    let form = Form::new(bench.problem().ok()?, Some(&limits));
    let planned = || bench.expected(&bench.ingot(number)?.ingot).ok();
    let expected = bench.heat(number).and_then(|heat| heat.metal().cloned()).or_else(planned)?;
    form.set_weight(expected.weight);
    let needs = limits.clone();
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let Some(sample) = sample(form, &needs) else { return };
        app.edit(Edit::Sample { number: Some(number), alloy, sample });
    };
    Some(view! {
        <Step title=format!("Take sample {count}")>
            <VoidTicket number />
            <form class="stack" on:submit=submit>
                <Fields form alloy=Some(limits) weight="Bath weight" />
                <div class="bar"><button class="primary">"Check the bath"</button></div>
            </form>
        </Step>
    })
}

#[component]
pub fn NewBath() -> impl IntoView {
    let (app, chosen) = (use_app(), use_choice());
    let begin = move |alloy, sample| {
        if app.edit(Edit::Sample { number: None, alloy, sample }) {
            chosen.set(app.bench.read_untracked().heats().last().map(|heat| Choice::Heat(heat.number)));
        }
    };
    view! {
        <Title text="Any bath" />
        <FirstSample title="Take sample 1" weight="Bath weight" command="Check the bath" on_done=begin />
    }
}

/// Of metal that no plan knows of, so the user chooses its alloy too.
#[component]
pub fn FirstSample(
    title: &'static str,
    weight: &'static str,
    command: &'static str,
    #[prop(into)] on_done: Callback<(AlloyIndex, Sample)>,
    /// Offers the last melt's measured chemistry.
    #[prop(optional)]
    is_heel: bool,
) -> impl IntoView {
    let (app, bench, chosen) = (use_app(), use_app().bench.get_untracked(), RwSignal::new(0));
    let form = Form::new(bench.problem().ok()?, bench.alloys().first());
    let alloy = Signal::derive(move || app.alloys.read().get(chosen.get()).cloned());
    let names = Signal::derive(move || app.alloys.read().iter().map(|alloy| alloy.name.clone()).collect());
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if let Some(sample) = alloy.get_untracked().and_then(|alloy| sample(form, &alloy)) {
            on_done.run((AlloyIndex::new(chosen.get_untracked()), sample));
        }
    };
    let last = bench.history().last().filter(|melt| is_heel && melt.final_chemistry().0 == Basis::Measured);
    let last = last.cloned().map(|melt| {
        let text = format!("Use the analysis of ingot {}", melt.number);
        view! { <button type="button" on:click=move |_| form.set_analysis(melt.final_chemistry().1)>{text}</button> }
    });
    Some(view! {
        <Step title>
            <form class="stack" on:submit=submit>
                <div class="bar">
                    <widgets::Choice label="Alloy to make" names chosen on_choose=move |place| chosen.set(place) />
                    {last}
                </div>
                <Fields form alloy weight />
                <div class="bar"><button class="primary">{command}</button></div>
            </form>
        </Step>
    })
}

fn sample(form: Form, alloy: &Alloy) -> Option<Sample> {
    Some(Sample { analysis: form.analysis(Some(alloy))?, weight: form.needed_weight()? })
}
