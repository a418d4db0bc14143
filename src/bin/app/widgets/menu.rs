use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, Node};

use super::{Icon, icon};

/// A button that unfolds a panel. Escape, leaving it, or a button or link in it folds it again.
#[component]
pub fn Menu(
    #[prop(into)] label: Signal<String>,
    /// The panel holds a form, not a list of commands.
    #[prop(optional)]
    form: bool,
    children: Children,
) -> impl IntoView {
    let open = RwSignal::new(false);
    let (menu, button) = (NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new());
    let fold = move || {
        open.set(false);
        button.get_untracked().map(|button| button.focus());
    };
    let fold_if_outside = move |event: &ev::Event| {
        let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
        if open.get_untracked() && !menu.get_untracked().is_some_and(|menu| menu.contains(target.as_ref())) {
            open.set(false);
        }
    };
    let listeners = [
        window_event_listener(ev::pointerdown, move |event| fold_if_outside(&event)),
        window_event_listener(ev::focusin, move |event| fold_if_outside(&event)),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
    let escape = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" && open.get_untracked() {
            event.stop_propagation();
            fold();
        }
    };
    let chosen = move |event: ev::MouseEvent| {
        if !form && matches!(event_target::<Element>(&event).closest("button, a"), Ok(Some(_))) {
            fold();
        }
    };
    view! {
        <div class="menu" node_ref=menu on:keydown=escape>
            <button
                class="quiet"
                node_ref=button
                aria-expanded=move || if open.get() { "true" } else { "false" }
                on:click=move |_| open.update(|open| *open = !*open)
            >
                {label}
                {icon(Icon::Down)}
            </button>
            <div class="menu-panel" class:commands=!form hidden=move || !open.get() on:click=chosen>
                {children()}
            </div>
        </div>
    }
}

/// A menu whose form is drawn when it is first unfolded, so that until then no edit has to update it.
#[component]
pub fn FormMenu(#[prop(into)] label: Signal<String>, children: ChildrenFn) -> impl IntoView {
    let wanted = RwSignal::new(false);
    let want = move |_| wanted.maybe_update(|wanted| !std::mem::replace(wanted, true));
    view! { <Menu label form=true on:click=want>{move || wanted.get().then(|| untrack(|| children()))}</Menu> }
}
