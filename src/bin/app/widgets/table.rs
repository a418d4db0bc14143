use std::{ops::Range, time::Duration};

use leptos::{html, prelude::*};
use wasm_bindgen::{JsCast, closure::Closure};

/// `--row` in the style sheet.
const ROW_HEIGHT: f64 = 30.0;
/// Rows drawn beyond each edge, so that Tab always has a next row to go to.
const MARGIN: usize = 2;
/// How long the new rows of one frame should take, with their layout and painting.
const MILLISECONDS_FOR_ROWS: f64 = 24.0;
/// New rows in one frame, at first and at least.
const SLOWEST_PACE: usize = 6;

/// A table of any length that draws only the rows in view. It fills the height that its parent leaves it.
#[component]
pub fn VirtualTable(
    label: &'static str,
    #[prop(into)] count: Signal<usize>,
    /// Gives the `<tr>` at a place, and runs again when a signal that it read changes. Every row has the same height.
    #[prop(into)]
    row: Callback<(usize,), AnyView>,
    #[prop(optional)] class: &'static str,
    /// A place to scroll into view whenever it changes.
    #[prop(optional, into)]
    reveal: Signal<Option<usize>>,
    /// The heading's `<tr>`s, which stay in view.
    children: Children,
) -> impl IntoView {
    let (scroller, head) = (NodeRef::<html::Div>::new(), NodeRef::<html::Thead>::new());
    let (top, height) = (RwSignal::new(0.0), RwSignal::new(0.0));
    let measure = move || {
        if let Some(scroller) = scroller.try_get_untracked().flatten() {
            top.set(f64::from(scroller.scroll_top()));
            height.set(f64::from(scroller.client_height()));
        }
    };
    on_resize(scroller, measure);
    let in_view = Memo::new(move |_| {
        let (count, rows) = (count.get(), (height.get() / ROW_HEIGHT) as usize + 1 + 2 * MARGIN);
        let first = ((top.get() / ROW_HEIGHT) as usize).saturating_sub(MARGIN).min(count.saturating_sub(rows));
        first..count.min(first + rows)
    });
    let shown = paced(in_view, reveal);
    Effect::new(move |_| {
        let (place, scroller, head) = (reveal.get()?, scroller.get()?, head.get()?);
        let (start, room) = (place as f64 * ROW_HEIGHT, f64::from(scroller.client_height() - head.offset_height()));
        scroller.set_scroll_top(f64::from(scroller.scroll_top()).max(start + ROW_HEIGHT - room).min(start) as i32);
        // The next key may come before the scroll event.
        measure();
        Some(())
    });
    let gap = |rows: usize| format!("{}px", rows as f64 * ROW_HEIGHT);
    let above = move || gap(shown.get().start);
    let below = move || gap(count.get().saturating_sub(shown.get().end));
    let scrolled = move |_| measure();
    view! {
        <div class="scroller" node_ref=scroller role="region" aria-label=label tabindex="0" on:scroll=scrolled>
            <table class=format!("rows {class}")>
                <thead node_ref=head>{children()}</thead>
                <tbody>
                    <tr class="gap" aria-hidden="true" style:height=above></tr>
                    <For each=move || shown.get() key=|place| *place let:place>
                        // A row can hear that the data shrank before the list does.
                        {move || (place < count.get()).then(|| row.run((place,)))}
                    </For>
                    <tr class="gap" aria-hidden="true" style:height=below></tr>
                </tbody>
            </table>
        </div>
    }
}

/// The rows to draw now. After a jump, a slow machine catches up over a few frames, and takes input between them.
fn paced(in_view: Memo<Range<usize>>, cursor: Signal<Option<usize>>) -> Memo<Range<usize>> {
    let pace = RwSignal::new(SLOWEST_PACE);
    Memo::new(move |drawn: Option<&Range<usize>>| {
        let (Range { start: first, end: last }, most) = (in_view.get(), pace.get());
        let kept = drawn.map(|drawn| drawn.start.max(first)..drawn.end.min(last));
        let kept = kept.filter(|kept| !kept.is_empty()).unwrap_or(first..first);
        let end = last.min(kept.end + most);
        let start = first.max(kept.start.saturating_sub(most - (end - kept.end)));
        // The cursor's row takes the next key, so it cannot wait.
        let cursor = cursor.get().filter(|place| (first..last).contains(place));
        let (start, end) = cursor.map_or((start, end), |place| (start.min(place), end.max(place + 1)));
        let (added, began) = (end - start - kept.len(), js_sys::Date::now());
        let learn = move || {
            let fitting = (added as f64 * MILLISECONDS_FOR_ROWS / (js_sys::Date::now() - began).max(1.0)) as usize;
            pace.try_set(if fitting < added { fitting.max(SLOWEST_PACE) } else { fitting.max(most) });
        };
        if added >= SLOWEST_PACE {
            // The timer runs once the frame is painted.
            request_animation_frame(move || set_timeout(learn, Duration::ZERO));
        }
        start..end
    })
}

/// Calls back once the element has a size, and whenever that changes.
pub fn on_resize(element: NodeRef<html::Div>, callback: impl Fn() + 'static) {
    let callback = Closure::<dyn Fn()>::new(callback).into_js_value();
    let observer = StoredValue::new_local(web_sys::ResizeObserver::new(callback.unchecked_ref()).ok());
    Effect::new(move |_| element.get().zip(observer.get_value()).map(|(element, observer)| observer.observe(&element)));
    on_cleanup(move || observer.try_get_value().flatten().iter().for_each(web_sys::ResizeObserver::disconnect));
}
