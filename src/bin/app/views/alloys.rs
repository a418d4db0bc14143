use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn AlloysScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="Alloys">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
