use leptos::prelude::*;

/// Stands in for content that is not there yet. The children say what to do next.
#[component]
pub fn Empty(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! {
        <div class="empty">
            <h2>{title}</h2>
            <div>{children()}</div>
        </div>
    }
}
