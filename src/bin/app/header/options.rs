//! Every option of the command line's `plan`, folded away until it is wanted.

use std::str::FromStr;

use ingot_blend::{
    model::{Decimal, Goal},
    solve::{Budget, Margin},
    workbench::{Edit, Settings},
};
use leptos::{ev, prelude::*};

use crate::{
    locale,
    state::{App, use_app},
    widgets::{FormMenu, Term},
};

/// In per cent of a limit's span: a figure to type over.
const FIRST_SET_MARGIN: u32 = 5;
const MARGIN_MEANS: &str =
    "How far inside each limit on chemistry an ingot must stay, in per cent of the limit’s span.";

/// One setting, as the text of a control.
#[derive(Clone, Copy)]
struct Field {
    id: &'static str,
    read: fn(&Settings) -> String,
    /// None refuses the text.
    write: fn(&mut Settings, &str) -> Option<()>,
}

const GOAL: Field = Field {
    id: "goal",
    read: |settings| settings.goal.name().into(),
    write: |settings, text| Goal::ALL.into_iter().find(|goal| goal.name() == text).map(|goal| settings.goal = goal),
};

const MARGIN: Field = Field {
    id: "margin",
    read: |settings| {
        let kind = match settings.margin {
            Margin::Widest => "widest",
            Margin::None => "none",
            Margin::Percent(_) => "set",
        };
        kind.into()
    },
    write: |settings, text| {
        settings.margin = match text {
            "widest" => Margin::Widest,
            "set" => Margin::Percent(FIRST_SET_MARGIN.into()),
            _ => Margin::None,
        };
        Some(())
    },
};

const SET_MARGIN: Field = Field {
    id: "set-margin",
    read: |settings| match settings.margin {
        Margin::Percent(margin) => locale::current().ungrouped(&margin.to_string()),
        Margin::None | Margin::Widest => String::new(),
    },
    write: |settings, text| {
        let text = text.trim_end_matches(['%', ' ']).replace(',', ".");
        let margin = parse(&text, |margin: &Decimal| (0.0..=100.0).contains(&margin.to_f64()))?;
        settings.margin = Margin::Percent(margin.unwrap_or_default());
        Some(())
    },
};

const ALLOY: Field = Field {
    id: "only-alloy",
    read: |settings| settings.alloy.clone().unwrap_or_default(),
    write: |settings, text| parse(text, |_| true).map(|name| settings.alloy = name),
};

const INGOTS: Field = Field {
    id: "most-ingots",
    read: |settings| settings.ingots.map(|most| most.to_string()).unwrap_or_default(),
    write: |settings, text| parse(text, |&most| most > 0).map(|most| settings.ingots = most),
};

const ASSAY: Field = Field {
    id: "assay",
    read: |settings| settings.assay.clone().unwrap_or_default(),
    write: |settings, text| parse(text, |_| true).map(|name| settings.assay = name),
};

const SECONDS: Field = Field {
    id: "seconds",
    read: |settings| if let Budget::Seconds(seconds) = settings.budget { seconds.to_string() } else { String::new() },
    write: |settings, text| {
        let seconds = parse(&text.replace(',', "."), |time: &f64| time.is_finite() && *time > 0.0);
        seconds.map(|seconds| settings.budget = seconds.map(Budget::Seconds).unwrap_or_default())
    },
};

const EFFORT: Field = Field {
    id: "effort",
    read: |settings| if let Budget::Effort(effort) = settings.budget { effort.to_string() } else { String::new() },
    write: |settings, text| {
        parse(text, |&effort| effort > 0).map(|effort| settings.budget = effort.map(Budget::Effort).unwrap_or_default())
    },
};

const SEED: Field = Field {
    id: "seed",
    read: |settings| settings.seed.to_string(),
    write: |settings, text| parse(text, |_| true).map(|seed| settings.seed = seed.unwrap_or(0)),
};

/// A blank is accepted, as no value.
fn parse<T: FromStr>(text: &str, allowed: fn(&T) -> bool) -> Option<Option<T>> {
    if text.is_empty() { Some(None) } else { text.parse().ok().filter(allowed).map(Some) }
}

#[component]
pub fn Options() -> impl IntoView {
    let app = use_app();
    // An option that is out of sight must not shape a plan unnoticed.
    let label = Signal::derive(move || match changed(app.bench.read().settings()) {
        0 => "Options".to_owned(),
        count => format!("Options ({count})"),
    });
    view! { <FormMenu label><OptionsForm /></FormMenu> }
}

#[component]
fn OptionsForm() -> impl IntoView {
    let app = use_app();
    let reset = move |_| {
        let method = app.bench.read_untracked().settings().method;
        app.edit(Edit::Settings(Settings { method, ..Settings::for_new_project() }));
    };
    view! {
        <div class="fields options">
            <Fields />
            <crate::locale::LocaleFields />
            <p class="actions">
                <button disabled=move || changed(app.bench.read().settings()) == 0 on:click=reset>
                    "Reset options"
                </button>
            </p>
        </div>
    }
}

#[component]
fn Fields() -> impl IntoView {
    let app = use_app();
    let goals = || Goal::ALL.map(|goal| (goal.name().to_owned(), goal_title(goal).to_owned())).to_vec();
    let margins = || {
        let margins = [("widest", "The widest that costs nothing"), ("set", "A set margin"), ("none", "None")];
        margins.map(|(kind, title)| (kind.to_owned(), title.to_owned())).to_vec()
    };
    let alloys = move || named("All alloys".into(), app.alloys.read().iter().map(|alloy| &alloy.name));
    let assays = move || named("Automatic".into(), app.inventory.read().constituents.iter().map(|column| &column.name));
    view! {
        <label for=GOAL.id>"Goal"</label>
        {choice(app, GOAL, Signal::derive(goals))}
        <label for=MARGIN.id><Term word="Margin" means=MARGIN_MEANS /></label>
        {choice(app, MARGIN, Signal::derive(margins))}
        <Show when=move || matches!(app.bench.read().settings().margin, Margin::Percent(_))>
            <label for=SET_MARGIN.id>"Per cent of span"</label>
            {figure(app, SET_MARGIN, "0", "a figure from 0 to 100")}
        </Show>
        <label for=ALLOY.id>"Make only"</label>
        {choice(app, ALLOY, Signal::derive(alloys))}
        <label for=INGOTS.id>"Ingots at most"</label>
        {figure(app, INGOTS, "No limit", "a whole number above zero")}
        <label for=ASSAY.id><Term word="Assay" /></label>
        {choice(app, ASSAY, Signal::derive(assays))}
        <label for=SECONDS.id>"Time (s)"</label>
        {figure(app, SECONDS, "Set by the effort", "a number of seconds above zero")}
        <label for=EFFORT.id><Term word="Effort" /></label>
        {figure(app, EFFORT, "Instead of a time", "a whole number above zero")}
        <label for=SEED.id><Term word="Seed" /></label>
        {figure(app, SEED, "0", "a whole number")}
    }
}

fn choice(app: App, field: Field, choices: Signal<Vec<(String, String)>>) -> impl IntoView {
    let Field { id, read, .. } = field;
    let option = move |(value, title): (String, String)| {
        let offered = value.clone();
        view! { <option value=value prop:selected=move || read(app.bench.read().settings()) == offered>{title}</option> }
    };
    view! {
        <select id=id on:change=move |event| _ = set(app, field, &event_target_value(&event))>
            {move || choices.get().into_iter().map(option).collect_view()}
        </select>
    }
}

fn figure(app: App, field: Field, blank: &'static str, wanted: &'static str) -> impl IntoView {
    let Field { id, read, write } = field;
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
            on:change=move |event| _ = set(app, field, event_target_value(&event).trim())
        />
        <p class="bad" hidden=move || !refused.get()>"Not applied. Type " {wanted} "."</p>
    }
}

fn set(app: App, field: Field, text: &str) -> Option<bool> {
    let mut settings = app.bench.read_untracked().settings().clone();
    (field.write)(&mut settings, text)?;
    Some(app.edit(Edit::Settings(settings)))
}

/// A first choice for "none of them", then each name.
fn named<'a>(none: String, names: impl Iterator<Item = &'a String>) -> Vec<(String, String)> {
    [(String::new(), none)].into_iter().chain(names.map(|name| (name.clone(), name.clone()))).collect()
}

fn goal_title(goal: Goal) -> &'static str {
    match goal {
        Goal::Value => "Most value (most ingots)",
        Goal::Weight => "Most stock weight used",
        Goal::Assay => "Just the orders, poorest pigs first",
        Goal::Cost => "Just the orders, at least cost",
        Goal::Profit => "Most profit",
    }
}

fn changed(settings: &Settings) -> usize {
    let usual = Settings::for_new_project();
    let chosen =
        [settings.alloy.is_some(), settings.ingots.is_some(), settings.assay.is_some(), !settings.aims.is_empty()];
    let moved = [
        settings.margin != usual.margin,
        settings.goal != usual.goal,
        settings.budget != usual.budget,
        settings.seed != usual.seed,
    ];
    chosen.into_iter().chain(moved).filter(|&changed| changed).count()
}
