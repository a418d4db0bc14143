//! The bar on top of every screen.

mod options;
mod undo;

use ingot_blend::{solve::Method, workbench::Edit};
use leptos::prelude::*;

use self::{options::Options, undo::UndoButtons};
use crate::{
    import::ImportInputs,
    route::Screen,
    state::{App, use_app},
    widgets::Menu,
};

#[component]
pub fn Header() -> impl IntoView {
    let app = use_app();
    let busy = Memo::new(move |_| app.planning.running() || app.is_loading());
    let project = Memo::new(move |_| app.is_project_kept().then(|| app.project().name));
    view! {
        <header class="header">
            <div class="brand">
                <h1>"Ingot Blend"</h1>
                <p title=project hidden=move || project.read().is_none()>{project}</p>
            </div>
            <nav aria-label="Screens">{Screen::ALL.map(|screen| tab(app, screen))}</nav>
            <div class="tools">
                <UndoButtons />
                <div>
                    <crate::views::projects::ProjectMenu />
                    <Show when=move || app.screen.get() != Screen::Plan || app.is_past_start()>
                        <Menu label="Import" form=true><ImportInputs /></Menu>
                    </Show>
                    <crate::export::ExportMenu />
                    <crate::views::help::Help />
                </div>
                <RunControls />
            </div>
            <Show when=move || busy.get()>
                <progress aria-label="Progress" value=move || app.planning.share_done()></progress>
            </Show>
        </header>
    }
}

fn tab(app: App, screen: Screen) -> impl IntoView {
    let count = move || match screen {
        Screen::Stock => app.inventory.read().pigs.len(),
        Screen::Materials => app.materials.read().list.len(),
        Screen::Alloys => app.alloys.read().len(),
        _ => 0,
    };
    view! {
        <a href=screen.href() aria-current=move || (app.screen.get() == screen).then_some("page")>
            {screen.title()}
            {move || (count() > 0).then(|| view! { " " <span class="badge">{count()}</span> })}
        </a>
    }
}

#[component]
fn RunControls() -> impl IntoView {
    let app = use_app();
    let (plan, stop) = (NodeRef::<leptos::html::Button>::new(), NodeRef::<leptos::html::Button>::new());
    let running = Memo::new(move |_| app.planning.running());
    let choose = move |event| {
        let (name, mut settings) = (event_target_value(&event), app.bench.read_untracked().settings().clone());
        settings.method = Method::ALL.into_iter().find(|method| method.name() == name).unwrap_or_default();
        app.edit(Edit::Settings(settings));
    };
    let option = |method: Method| {
        let chosen = move || app.bench.read().settings().method == method;
        view! { <option value=method.name() prop:selected=chosen>{method.title()}</option> }
    };
    // One of the two buttons is always disabled, and a disabled button would lose the keyboard's place.
    Effect::new(move |_| {
        let (from, to) = if running.get() { (plan, stop) } else { (stop, plan) };
        let (from, to) = (from.get()?, to.get()?);
        let focused = document().active_element().as_ref() == Some(&from);
        to.set_disabled(false);
        from.set_disabled(true);
        focused.then(|| to.focus())
    });
    view! {
        <div class="run">
            <Options />
            <select aria-label="Method" title=move || about(app.bench.read().settings().method) on:change=choose>
                {Method::ALL.map(option)}
            </select>
            <button class="primary" node_ref=plan on:click=move |_| app.plan()>"Plan"</button>
            <button node_ref=stop on:click=move |_| app.stop()>"Stop"</button>
        </div>
    }
}

pub fn about(method: Method) -> &'static str {
    match method {
        Method::Best => "Plans the whole stock at once, and proves how close to the best it is.",
        Method::LawlerBell => "Finds the single blend that spends the least assay, then repeats on what is left.",
        Method::Vector => {
            "Adds the pig that steers each blend nearest to the middle of its limits. Quick, with no proof."
        }
        Method::QuickDirty => "Follows the pencil-and-paper worksheet: two pigs, then whatever completes them.",
    }
}
