//! The page. Views show the state and raise intents; the rules are the library's, and long work goes to a worker.

mod embed;
mod export;
mod files;
mod header;
mod import;
mod later;
mod messages;
mod planning;
mod platform;
mod project;
mod reader;
mod route;
mod state;
mod views;
mod widgets;
mod workers;

use leptos::prelude::*;

use crate::{
    header::Header,
    later::{Part, later},
    messages::MessageBoard,
    route::Screen,
    state::App,
};

fn main() {
    if web_sys::window().is_none() {
        return reader::serve();
    }
    std::panic::set_hook(Box::new(|panic| _ = messages::last_words(&panic.to_string())));
    mount_to_body(Page);
}

#[component]
fn Page() -> impl IntoView {
    let app = App::new();
    provide_context(app);
    provide_context(views::insights::Insights::new());
    views::bedsheet::follow_edits(app);
    project::start_saving(app);
    import::provide_imports(app);
    views::tickets::provide_tickets();
    Effect::new(move || document().set_title(&format!("{} – Ingot Blend", app.screen.get().title())));
    let screen = move || match app.screen.get() {
        Screen::Stock => later(Part::Stock),
        Screen::Alloys => later(Part::Alloys),
        Screen::Plan => view! { <views::plan::PlanScreen /> }.into_any(),
        Screen::Bedsheet => later(Part::Bedsheet),
        Screen::Compare => later(Part::Compare),
        Screen::Insights => later(Part::Insights),
        Screen::History => later(Part::History),
    };
    view! {
        <div class="app">
            <Header />
            <MessageBoard messages=app.messages />
            <project::SavingTrouble />
            <main>{screen}</main>
            <import::ImportLayer />
        </div>
        <views::tickets::TicketPreview />
        {platform::is_embedded().then(|| later(Part::Host))}
    }
}
