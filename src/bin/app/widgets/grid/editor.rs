//! The input in the cell under the cursor.

use leptos::{ev, html, prelude::*, task::spawn_local};
use web_sys::HtmlInputElement;

use super::{Draft, Grid, Spot};
use crate::{locale, state::today};

const ROWS_IN_A_PAGE: isize = 15;
/// A figure that grows so many times at one stroke is more likely a slip than a correction.
const SUSPECT_GROWTH: f64 = 100.0;

/// What a cell holds.
#[derive(Clone)]
pub struct Saved {
    pub text: String,
    pub is_figure: bool,
}

impl Saved {
    fn for_typing(&self) -> String {
        if self.is_figure { locale::current().ungrouped(&self.text) } else { self.text.clone() }
    }
}

/// The size of a plain figure, or of a range's high end.
fn size(plain: &str) -> Option<f64> {
    plain.rsplit(['<', '–']).next()?.parse().ok().filter(|size| *size != 0.0)
}

impl Grid {
    pub(super) fn editor(self, spot: Spot, saved: Saved) -> impl IntoView {
        let (input, saved) = (NodeRef::<html::Input>::new(), StoredValue::new(saved));
        Effect::new(move |_| {
            let (input, draft) = (input.get()?, self.draft.get());
            let text = draft.as_ref().map_or(saved.try_get_value()?.for_typing(), |draft| draft.text.clone());
            if input.value() != text {
                input.set_value(&text);
            }
            // The input that the cursor has just left can still hear of the draft.
            if self.cursor.get_untracked() == spot && self.wants_focus.try_update_value(std::mem::take)? {
                input.focus().ok()?;
            }
            if draft.is_none() && has_focus(&input) {
                input.select();
            }
            Some(())
        });
        // Deferred, because the focus also leaves while a row is being taken out of the page.
        let leave = move |_| spawn_local(async move { _ = self.commit() });
        // A row that scrolls away takes its input along, and not every browser counts that as leaving it.
        on_cleanup(move || {
            request_animation_frame(move || {
                if !matches!(document().query_selector(".grid-cell > input"), Ok(Some(_))) {
                    self.commit();
                }
            });
        });
        view! {
            <input
                node_ref=input
                autocomplete="off"
                spellcheck="false"
                aria-label=untrack(|| self.cells.read_value().name(spot))
                aria-invalid=move || self.draft.read().as_ref()?.refusal.is_some().then_some("true")
                on:input=move |event| self.typed(spot, event_target_value(&event), &saved.get_value())
                on:keydown=move |event| self.pressed(spot, &event)
                on:mousedown=move |event| self.clicked(&event)
                on:focus=move |_| input.get_untracked().iter().for_each(HtmlInputElement::select)
                on:blur=leave
            />
            {move || self.refusal(spot, saved)}
        }
    }

    fn refusal(self, spot: Spot, saved: StoredValue<Saved>) -> Option<impl IntoView> {
        let Draft { refusal, spellings, .. } = self.draft.get()?;
        let offer = move |spelling: String| {
            let label = spelling.clone();
            // The input keeps the focus, and the keyboard has the same choice by typing.
            let take = move |event: ev::MouseEvent| {
                event.prevent_default();
                self.typed(spot, spelling.clone(), &saved.get_value());
                self.wants_focus.set_value(true);
                self.commit();
            };
            view! { <button tabindex="-1" on:mousedown=take>{label}</button> }
        };
        Some(view! {
            <span class="grid-refusal" role="alert">
                {refusal?} " Esc takes it back."
                <span class="bar">{spellings.into_iter().map(offer).collect_view()}</span>
            </span>
        })
    }

    fn typed(self, spot: Spot, text: String, saved: &Saved) {
        let was = size(&saved.text).filter(|_| saved.is_figure);
        let like = was.or_else(|| untrack(|| self.cells.read_value().usual(spot)));
        let plain = match if saved.is_figure { locale::plain(&text, like) } else { Ok(text.trim().to_owned()) } {
            Ok(plain) => plain,
            Err(doubt) => {
                let (refusal, spellings) = (Some(doubt.to_string()), doubt.spellings.into());
                return self.draft.set(Some(Draft { text, refusal, spellings, ..Draft::default() }));
            }
        };
        let edit = untrack(|| self.cells.read_value().edit(spot, plain.clone())).filter(|_| plain != saved.text);
        let refusal = edit.clone().and_then(|edit| self.app.bench.read_untracked().edited(edit, today()).err());
        let refusal = refusal.map(|refusal| locale::sentence(refusal.to_string()));
        let caution = was.zip(size(&plain)).filter(|(was, now)| now / was >= SUSPECT_GROWTH).map(|_| {
            let [now, was] = [&plain, &saved.text].map(locale::figure);
            format!("{now} is far more than the {was} that it replaces. Undo takes it back.")
        });
        self.draft.set(Some(Draft { text, edit, refusal, spellings: Vec::new(), caution }));
    }

    /// As in a spreadsheet, typing after one click replaces the cell, and after two it goes on from the end.
    fn clicked(self, event: &ev::MouseEvent) {
        let input: HtmlInputElement = event_target(event);
        if self.draft.read_untracked().is_none() && (!has_focus(&input) || is_all_selected(&input)) {
            event.prevent_default();
            let _ = input.focus();
            if event.detail() > 1 { put_caret_at_end(&input) } else { input.select() }
        }
    }

    fn pressed(self, spot: Spot, event: &ev::KeyboardEvent) {
        let input: HtmlInputElement = event_target(event);
        let untouched = self.draft.read_untracked().is_none();
        // Left and right belong to the text once the user is in it.
        let whole = untouched && is_all_selected(&input);
        let (command, back) = (event.ctrl_key() || event.meta_key(), if event.shift_key() { -1 } else { 1 });
        let step = |rows, columns| untrack(|| self.neighbour(spot, rows, columns));
        match event.key().as_str() {
            "Enter" => self.go_to(step(back, 0)),
            "ArrowDown" => self.go_to(step(if command { isize::MAX } else { 1 }, 0)),
            "ArrowUp" => self.go_to(step(if command { isize::MIN } else { -1 }, 0)),
            "PageDown" => self.go_to(step(ROWS_IN_A_PAGE, 0)),
            "PageUp" => self.go_to(step(-ROWS_IN_A_PAGE, 0)),
            "ArrowRight" if whole => self.go_to(step(0, if command { isize::MAX } else { 1 })),
            "ArrowLeft" if whole => self.go_to(step(0, if command { isize::MIN } else { -1 })),
            "Tab" if step(0, back) != spot => self.go_to(step(0, back)),
            "F2" => put_caret_at_end(&input),
            "Escape" => self.draft.set(None),
            "z" if command && untouched => self.app.undo(),
            "y" | "Z" if command && untouched => self.app.redo(),
            _ => return,
        }
        event.prevent_default();
    }
}

fn has_focus(input: &HtmlInputElement) -> bool {
    document().active_element().is_some_and(|active| active == ***input)
}

fn length(input: &HtmlInputElement) -> u32 {
    input.value().encode_utf16().count() as u32
}

fn is_all_selected(input: &HtmlInputElement) -> bool {
    (input.selection_start(), input.selection_end()) == (Ok(Some(0)), Ok(Some(length(input))))
}

fn put_caret_at_end(input: &HtmlInputElement) {
    let _ = input.set_selection_range(length(input), length(input));
}
