//! The page. Views show the state and raise intents; the rules are the library's, and long work goes to a worker.

mod embed;
mod export;
mod files;
mod header;
mod import;
mod locale;
mod messages;
mod planning;
mod platform;
mod project;
mod route;
mod state;
mod views;
mod widgets;
mod workers;

use leptos::prelude::*;

use crate::{header::Header, route::Screen, state::App};

fn main() {
    std::panic::set_hook(Box::new(|panic| _ = messages::last_words(&panic.to_string())));
    mount_to_body(Page);
}

#[component]
fn Page() -> impl IntoView {
    let app = App::new();
    provide_context(app);
    locale::start(app);
    provide_context(views::insights::Insights::new());
    provide_context(views::compare::Entries::default());
    views::bedsheet::follow_edits(app);
    project::start_saving(app);
    import::provide_imports(app);
    views::tickets::provide_tickets();
    views::furnace::provide_furnace();
    views::history::provide_history_search();
    if platform::is_embedded() {
        embed::serve_host(app);
    }
    Effect::new(move || document().set_title(&format!("{} – Ingot Blend", app.screen.get().title())));
    let screen = move || {
        locale::track();
        match app.screen.get() {
            Screen::Stock => view! { <views::stock::StockScreen /> }.into_any(),
            Screen::Materials => view! { <views::materials::MaterialsScreen /> }.into_any(),
            Screen::Alloys => view! { <views::alloys::AlloysScreen /> }.into_any(),
            Screen::Plan => view! { <views::plan::PlanScreen /> }.into_any(),
            Screen::Bedsheet => view! { <views::bedsheet::BedsheetScreen /> }.into_any(),
            Screen::Compare => view! { <views::compare::CompareScreen /> }.into_any(),
            Screen::Insights => view! { <views::insights::InsightsScreen /> }.into_any(),
            Screen::Furnace => view! { <views::furnace::FurnaceScreen /> }.into_any(),
            Screen::History => view! { <views::history::HistoryScreen /> }.into_any(),
        }
    };
    view! {
        <div class="app" aria-busy=move || app.projects.reading.get().then_some("true")>
            <Header />
            <views::messages::MessageBoard messages=app.messages />
            <views::projects::SavingTrouble />
            <main>{screen}</main>
            <views::projects::ProjectReminder />
            <import::ImportLayer />
        </div>
        <views::tickets::TicketPreview />
    }
}
