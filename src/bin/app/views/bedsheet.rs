use leptos::prelude::*;

use crate::widgets::Empty;

#[component]
pub fn BedsheetScreen() -> impl IntoView {
    view! {
        <section class="screen">
            <Empty title="Bedsheet">"Load the stock and the alloys on the Plan screen."</Empty>
        </section>
    }
}
