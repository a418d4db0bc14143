//! Every option of the command line's `plan`, folded away until it is wanted.

use ingot_blend::{
    model::Goal,
    solve::Budget,
    workbench::{Edit, Settings},
};
use leptos::{ev, prelude::*};

use crate::{
    state::{App, use_app},
    widgets::{Menu, Term},
};

/// Shows a setting as text.
type Reader = fn(&Settings) -> String;
/// Takes a setting from text, or refuses it.
type Writer = fn(&mut Settings, &str) -> Option<()>;

#[component]
pub fn Options() -> impl IntoView {
    let app = use_app();
    // An option that is out of sight must not shape a plan unnoticed.
    let label = Signal::derive(move || match changed(app.bench.read().settings()) {
        0 => "Options".to_owned(),
        count => format!("Options ({count})"),
    });
    let reset = move |_| {
        let method = app.bench.read_untracked().settings().method;
        app.edit(Edit::Settings(Settings { method, ..Settings::default() }));
    };
    view! {
        <Menu label form=true>
            <div class="fields options">
                <WhatToPlan />
                <HowLong />
                <p class="actions">
                    <button disabled=move || changed(app.bench.read().settings()) == 0 on:click=reset>"Reset options"</button>
                </p>
            </div>
        </Menu>
    }
}

#[component]
fn WhatToPlan() -> impl IntoView {
    let app = use_app();
    let goals = || Goal::ALL.map(|goal| (goal.name().to_owned(), goal_title(goal).to_owned())).to_vec();
    let alloys = move || named("All alloys".into(), app.alloys.read().iter().map(|alloy| &alloy.name));
    let assays = move || named("Automatic".into(), app.inventory.read().constituents.iter().map(|own| &own.name));
    view! {
        <label for="goal">"Goal"</label>
        {choice(app, "goal", Signal::derive(goals), |own| own.goal.name().into(), |own, text| {
            Goal::ALL.into_iter().find(|goal| goal.name() == text).map(|goal| own.goal = goal)
        })}
        <label for="only-alloy">"Make only"</label>
        {choice(app, "only-alloy", Signal::derive(alloys), |own| own.alloy.clone().unwrap_or_default(), |own, text| {
            own.alloy = Some(text.to_owned()).filter(|name| !name.is_empty());
            Some(())
        })}
        <label for="most-ingots">"Ingots at most"</label>
        {figure(app, "most-ingots", "No limit", "a whole number above zero", |own| or_blank(own.ingots.map(u64::from)), |own, text| {
            own.ingots = if text.is_empty() { None } else { Some(text.parse().ok().filter(|&most| most > 0)?) };
            Some(())
        })}
        <label for="assay"><Term word="Assay" /></label>
        {choice(app, "assay", Signal::derive(assays), |own| own.assay.clone().unwrap_or_default(), |own, text| {
            own.assay = Some(text.to_owned()).filter(|name| !name.is_empty());
            Some(())
        })}
    }
}

#[component]
fn HowLong() -> impl IntoView {
    let app = use_app();
    let seconds: Reader =
        |own| if let Budget::Seconds(seconds) = own.budget { seconds.to_string() } else { String::new() };
    let effort: Reader = |own| if let Budget::Effort(effort) = own.budget { effort.to_string() } else { String::new() };
    view! {
        <label for="seconds">"Time (s)"</label>
        {figure(app, "seconds", "Set by the effort", "a number of seconds above zero", seconds, |own, text| {
            let typed = || text.replace(',', ".").parse().ok().filter(|time: &f64| time.is_finite() && *time > 0.0);
            own.budget = if text.is_empty() { Budget::default() } else { Budget::Seconds(typed()?) };
            Some(())
        })}
        <label for="effort"><Term word="Effort" /></label>
        {figure(app, "effort", "Instead of a time", "a whole number above zero", effort, |own, text| {
            let typed = || text.parse().ok().filter(|&effort| effort > 0);
            own.budget = if text.is_empty() { Budget::default() } else { Budget::Effort(typed()?) };
            Some(())
        })}
        <label for="seed"><Term word="Seed" /></label>
        {figure(app, "seed", "0", "a whole number", |own| own.seed.to_string(), |own, text| {
            own.seed = if text.is_empty() { 0 } else { text.parse().ok()? };
            Some(())
        })}
    }
}

fn choice(
    app: App,
    id: &'static str,
    choices: Signal<Vec<(String, String)>>,
    read: Reader,
    write: Writer,
) -> impl IntoView {
    let option = move |(value, title): (String, String)| {
        let own = value.clone();
        view! { <option value=value prop:selected=move || read(app.bench.read().settings()) == own>{title}</option> }
    };
    view! {
        <select id=id on:change=move |event| _ = set(app, write, &event_target_value(&event))>
            {move || choices.get().into_iter().map(option).collect_view()}
        </select>
    }
}

fn figure(
    app: App,
    id: &'static str,
    blank: &'static str,
    wanted: &'static str,
    read: Reader,
    write: Writer,
) -> impl IntoView {
    let (text, refused) = (Memo::new(move |_| read(app.bench.read().settings())), RwSignal::new(false));
    Effect::watch(move || text.track(), move |_, _, _| refused.set(false), false);
    let check = move |event: ev::Event| {
        refused.set(write(&mut Settings::default(), event_target_value(&event).trim()).is_none());
    };
    view! {
        <input
            id=id
            inputmode="decimal"
            autocomplete="off"
            placeholder=blank
            prop:value=text
            aria-invalid=move || refused.get().then_some("true")
            on:input=check
            on:change=move |event| _ = set(app, write, event_target_value(&event).trim())
        />
        <p class="bad" hidden=move || !refused.get()>"Not applied. Type " {wanted} "."</p>
    }
}

fn set(app: App, write: Writer, text: &str) -> Option<bool> {
    let mut settings = app.bench.read_untracked().settings().clone();
    write(&mut settings, text)?;
    Some(app.edit(Edit::Settings(settings)))
}

/// A first choice for "none of them", then each name.
fn named<'a>(none: String, names: impl Iterator<Item = &'a String>) -> Vec<(String, String)> {
    [(String::new(), none)].into_iter().chain(names.map(|name| (name.clone(), name.clone()))).collect()
}

fn or_blank(number: Option<u64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

fn goal_title(goal: Goal) -> &'static str {
    match goal {
        Goal::Value => "Most value (most ingots)",
        Goal::Weight => "Most stock weight used",
        Goal::Assay => "Just the orders, poorest pigs first",
        Goal::Cost => "Just the orders, at least cost",
    }
}

fn changed(own: &Settings) -> usize {
    let usual = Settings::default();
    let chosen = [own.alloy.is_some(), own.ingots.is_some(), own.assay.is_some(), !own.aims.is_empty()];
    let moved = [own.goal != usual.goal, own.budget != usual.budget, own.seed != usual.seed];
    chosen.into_iter().chain(moved).filter(|&changed| changed).count()
}
