use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn HistoryScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="History">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
