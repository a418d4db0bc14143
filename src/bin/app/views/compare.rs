use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn CompareScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="Compare">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
