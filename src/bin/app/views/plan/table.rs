//! The lists of the Plan screen: virtual where every row is one line, and growing where rows wrap.

use leptos::{html, prelude::*};

use crate::widgets::VirtualTable;

/// Rows added in one frame.
const BATCH: usize = 6;
/// In pixels: rows are added until the last is this far below the window.
const LOOKAHEAD: f64 = 300.0;

#[component]
pub fn PlanTable(
    label: &'static str,
    class: &'static str,
    #[prop(into)] wraps: Signal<bool>,
    count: Signal<usize>,
    #[prop(into)] row: Callback<(usize,), AnyView>,
    children: ChildrenFn,
) -> impl IntoView {
    move || {
        let head = children();
        match wraps.get() {
            true => view! { <GrowingTable label class count row>{head}</GrowingTable> }.into_any(),
            false => view! { <VirtualTable label class count row>{head}</VirtualTable> }.into_any(),
        }
    }
}

/// Draws its rows as they are scrolled to, and keeps them, since their heights cannot be known beforehand.
#[component]
fn GrowingTable(
    label: &'static str,
    class: &'static str,
    count: Signal<usize>,
    row: Callback<(usize,), AnyView>,
    children: Children,
) -> impl IntoView {
    let (end, wanted) = (NodeRef::<html::Div>::new(), RwSignal::new(BATCH));
    let drawn = Memo::new(move |_| wanted.get().min(count.get()));
    let grow = move || {
        let (top, drawn) = (end.try_get_untracked()??.get_bounding_client_rect().top(), drawn.try_get_untracked()?);
        let is_near = top < window().inner_height().ok()?.as_f64()? + LOOKAHEAD;
        (is_near && drawn < count.try_get_untracked()?).then(|| wanted.set(drawn + BATCH))
    };
    Effect::new(move |_| {
        drawn.track();
        count.track();
        request_animation_frame(move || _ = grow());
    });
    // Scrolling does not bubble, and it may be the list's or the page's.
    let options = gloo_events::EventListenerOptions::run_in_capture_phase();
    let listen = |kind| gloo_events::EventListener::new_with_options(&window(), kind, options, move |_| _ = grow());
    StoredValue::new_local(["scroll", "resize"].map(listen));
    view! {
        <div class="scroller" role="region" aria-label=label tabindex="0">
            <table class=format!("rows wrapping {class}")>
                <thead>{children()}</thead>
                <tbody>
                    <For each=move || 0..drawn.get() key=|place| *place let:place>
                        {move || (place < count.get()).then(|| row.run((place,)))}
                    </For>
                </tbody>
            </table>
            <div node_ref=end></div>
        </div>
    }
}
