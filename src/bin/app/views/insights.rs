use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn InsightsScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="Insights">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
