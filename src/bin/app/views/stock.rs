use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn StockScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="Stock">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
