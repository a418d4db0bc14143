//! Sends the work out as CSV or as a workbook.

use ingot_blend::{
    export::{Content, Format},
    insight::Explanation,
    model::AlloyIndex,
    protocol::{Job, Reply},
    report::count,
    workbench::Workbench,
};
use leptos::{prelude::*, task::spawn_local};

use crate::{
    files,
    state::{App, today, use_app},
    widgets::{Choice, FormMenu},
    workers,
};

#[component]
pub fn ExportMenu() -> impl IntoView {
    view! { <FormMenu label="Export"><Exports /></FormMenu> }
}

#[component]
fn Exports() -> impl IntoView {
    let app = use_app();
    let chosen = RwSignal::new(0);
    let alloy = Signal::derive(move || chosen.get().min(app.alloys.read().len().saturating_sub(1)));
    let names = Signal::derive(move || app.alloys.read().iter().map(|alloy| alloy.name.clone()).collect::<Vec<_>>());
    let row = move |name: &'static str, content: Content| {
        view! { <span>{name}</span> {buttons(app, name, content.into())} }
    };
    let bedsheet = Signal::derive(move || Content::Bedsheet(AlloyIndex::new(alloy.get())));
    view! {
        <div class="export">
            <strong>"Everything, in one workbook"</strong>
            <span></span>
            {button(app, "Everything", Content::Everything.into(), Format::Xlsx)}
            {row("Ingots and their pigs", Content::Plan)}
            {row("Idle stock", Content::Idle)}
            {row("Stock", Content::Stock)}
            {move || (!app.materials.read().is_empty()).then(|| row("Materials", Content::Materials))}
            {row("Alloys", Content::Alloys)}
            <Choice label="Bedsheet of" names=names chosen=alloy on_choose=move |place| chosen.set(place) />
            {buttons(app, "Bedsheet", bedsheet)}
            {row("Melt history", Content::History)}
        </div>
    }
}

#[component]
pub fn ExportHistory() -> impl IntoView {
    view! { <span class="muted">"Export as"</span> {buttons(use_app(), "History", Content::History.into())} }
}

fn buttons(app: App, name: &'static str, content: Signal<Content>) -> impl IntoView {
    [Format::Csv, Format::Xlsx].map(|format| button(app, name, content, format))
}

fn button(app: App, name: &'static str, content: Signal<Content>, format: Format) -> impl IntoView {
    let busy = RwSignal::new(false);
    let export = move |_| {
        if !busy.get_untracked() {
            busy.set(true);
            let content = content.get_untracked();
            spawn_local(async move {
                save(app, content, format).await.unwrap_or_else(|cause| app.fail(cause));
                busy.try_set(false);
            });
        }
    };
    view! {
        <button class="export-button" disabled=move || !content.get().is_in(&app.bench.read())
            aria-busy=move || busy.get().then_some("true") on:click=export>
            <span class="unseen">{name} " as "</span>
            {extension(format).to_uppercase()}
        </button>
    }
}

fn extension(format: Format) -> &'static str {
    if format == Format::Csv { "csv" } else { "xlsx" }
}

async fn save(app: App, content: Content, format: Format) -> Result<(), String> {
    let bench = app.bench.get_untracked();
    let has_idle = matches!(content, Content::Idle | Content::Everything) && Content::Idle.is_in(&bench);
    let reasons = if has_idle { reasons(&bench).await? } else { Explanation::default() };
    let job = Job::Export { work: bench.work().clone(), locale: crate::locale::current(), content, format, reasons };
    let Reply::File(bytes) = workers::run(job).await? else {
        return Err(workers::WRONG_REPLY.into());
    };
    let name = format!("{}-{}.{}", stem(&bench, content), today(), extension(format));
    files::save(&name, &bytes.0);
    app.tell(format!("Exported {name}."));
    let broken = bench.ingots().len() - bench.charges().count();
    if broken > 0 && matches!(content, Content::Plan | Content::Everything) {
        app.warn(format!("The export leaves out {}. Mend the plan and export again.", count(broken, "broken ingot")));
    }
    if content == Content::Everything && !Content::holds_bedsheets(&bench) {
        app.warn("The bedsheets are too large for one workbook. Export them one at a time.");
    }
    Ok(())
}

async fn reasons(bench: &Workbench) -> Result<Explanation, String> {
    let Some(problem) = bench.problem().ok().filter(|_| !bench.idle().is_empty()) else {
        return Ok(Explanation::default());
    };
    let request = bench.solved().map_or_else(|| bench.request(), |solved| solved.request.clone());
    match workers::run(Job::Explain { tables: problem.into(), request, plan: bench.sound_plan() }).await? {
        Reply::Explanation(explanation) => Ok(explanation),
        _ => Err(workers::WRONG_REPLY.into()),
    }
}

fn stem(bench: &Workbench, content: Content) -> String {
    let word = match content {
        Content::Plan => "plan",
        Content::Idle => "idle-stock",
        Content::Stock => "stock",
        Content::Materials => "materials",
        Content::Alloys => "alloys",
        Content::History => "melt-history",
        Content::Everything => "ingot-blend",
        Content::Bedsheet(alloy) => {
            let name = bench.alloys().get(alloy.get()).map_or("", |alloy| &alloy.name);
            let safe = name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' });
            return "bedsheet-".chars().chain(safe).collect();
        }
    };
    word.to_owned()
}
