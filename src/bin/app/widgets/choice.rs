use leptos::prelude::*;

/// A labelled select whose choices go by their places.
#[component]
pub fn Choice(
    label: &'static str,
    #[prop(into)] names: Signal<Vec<String>>,
    #[prop(into)] chosen: Signal<usize>,
    #[prop(into)] on_choose: Callback<(usize,)>,
) -> impl IntoView {
    let option = move |(place, name): (usize, String)| {
        view! { <option value=place prop:selected=move || chosen.get() == place>{name}</option> }
    };
    view! {
        <label class="field">
            <span class="muted">{label}</span>
            <select aria-label=label
                on:change=move |event| on_choose.run((event_target_value(&event).parse().unwrap_or(0),))>
                {move || names.get().into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
}

/// Two buttons, of which one is pressed.
#[component]
pub fn Segments(label: &'static str, names: [&'static str; 2], second: RwSignal<bool>) -> impl IntoView {
    let button = move |is_second: bool| {
        let pressed = move || if second.get() == is_second { "true" } else { "false" };
        view! { <button aria-pressed=pressed on:click=move |_| second.set(is_second)>{names[usize::from(is_second)]}</button> }
    };
    view! { <div class="segments" role="group" aria-label=label>{[false, true].map(button)}</div> }
}

#[component]
pub fn Check(#[prop(into)] label: Signal<String>, on: RwSignal<bool>) -> impl IntoView {
    view! {
        <label class="field">
            <input type="checkbox" prop:checked=on on:change=move |event| on.set(event_target_checked(&event)) />
            {label}
        </label>
    }
}
