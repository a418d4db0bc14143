//! Cells that are edited in place, with a spreadsheet's keys. Only the cell under the cursor holds an input.

use ingot_blend::{
    report::count,
    workbench::{Edit, Workbench},
};
use leptos::{ev, html, prelude::*, task::spawn_local};
use web_sys::HtmlInputElement;

use super::figure::aligned;
use crate::state::{App, today};

const ROWS_IN_A_PAGE: isize = 15;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Spot {
    pub row: usize,
    pub column: usize,
}

/// What a screen's cells mean.
pub trait Cells: Send + Sync + 'static {
    /// The number of rows, and of columns.
    fn size(&self) -> Spot;

    /// The edit that typing some text at a spot makes; none where there is no cell.
    fn edit(&self, spot: Spot, text: String) -> Option<Edit>;

    /// For a screen reader: "Weight of pig S1".
    fn name(&self, spot: Spot) -> String;

    /// Hears that a cell's edit is about to be made.
    fn before_edit(&self) {}
}

/// How a cell is drawn.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub class: &'static str,
    /// For a figure, the places of the longest one in its column.
    pub places: Option<usize>,
    /// It spans two columns of the table.
    pub wide: bool,
    /// Where no heading can give it.
    pub unit: &'static str,
}

/// Typed, and not yet taken.
#[derive(Clone)]
struct Draft {
    text: String,
    /// None when the text is back to what it was.
    edit: Option<Edit>,
    refusal: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Grid {
    app: App,
    cells: StoredValue<Box<dyn Cells>>,
    pub cursor: Memo<Spot>,
    wanted: RwSignal<Spot>,
    draft: RwSignal<Option<Draft>>,
    wants_focus: StoredValue<bool>,
}

impl Grid {
    pub fn new(app: App, cells: Box<dyn Cells>) -> Self {
        let (cells, wanted, draft) = (StoredValue::new(cells), RwSignal::new(Spot::default()), RwSignal::new(None));
        let cursor = Memo::new(move |_| {
            let (cells, wanted) = (cells.read_value(), wanted.get());
            let last = |count: usize| count.saturating_sub(1);
            let spot = Spot {
                row: wanted.row.min(last(cells.size().row)),
                column: wanted.column.min(last(cells.size().column)),
            };
            nearest_cell(&**cells, spot, 1).unwrap_or(spot)
        });
        // A draft names its pig or alloy by place, so it cannot outlive a change to the tables.
        Effect::new(move |_| {
            app.inventory.track();
            app.alloys.track();
            draft.set(None);
        });
        Self { app, cells, cursor, wanted, draft, wants_focus: StoredValue::new(false) }
    }

    /// The cursor's column, if it is in this row. A row that reads this is not drawn again for moves elsewhere.
    pub fn cursor_in(self, row: usize) -> Option<usize> {
        Memo::new(move |_| Some(self.cursor.get()).filter(|spot| spot.row == row).map(|spot| spot.column)).get()
    }

    /// Takes what was typed, and puts the cursor at a spot; or stays, if it cannot be taken.
    fn go_to(self, spot: Spot) {
        if self.commit() && spot != self.cursor.get_untracked() {
            self.wants_focus.set_value(true);
            self.wanted.set(spot);
        }
    }

    pub fn cell(self, spot: Spot, has_cursor: bool, text: String, look: Look) -> AnyView {
        let editor = has_cursor.then(|| self.editor(spot, text.clone()).into_any());
        let choose = move |event: ev::MouseEvent| {
            if !has_cursor {
                // The old input keeps the focus until the new one takes it.
                event.prevent_default();
                self.give_up_refused();
                self.go_to(spot);
            }
        };
        view! {
            <td
                class=format!("grid-cell {}", look.class)
                class:num=look.places.is_some()
                data-unit=(!look.unit.is_empty()).then_some(look.unit)
                colspan=look.wide.then_some("2")
                on:mousedown=choose
            >
                {aligned(text.clone(), look.places.unwrap_or(0))}
                {editor}
            </td>
        }
        .into_any()
    }

    fn editor(self, spot: Spot, saved: String) -> impl IntoView {
        let (input, saved) = (NodeRef::<html::Input>::new(), StoredValue::new(saved));
        let refusal = move || self.draft.read().as_ref()?.refusal.clone();
        Effect::new(move |_| {
            let (input, draft) = (input.get()?, self.draft.get());
            let text = draft.as_ref().map_or(saved.try_get_value()?, |draft| draft.text.clone());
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
                aria-invalid=move || refusal().map(|_| "true")
                on:input=move |event| self.typed(spot, event_target_value(&event), &saved.get_value())
                on:keydown=move |event| self.pressed(spot, &event)
                on:focus=move |_| input.get_untracked().iter().for_each(HtmlInputElement::select)
                on:blur=leave
            />
            {move || refusal().map(|text| view! { <span class="grid-refusal" role="alert">{text} " Esc takes it back."</span> })}
        }
    }

    fn typed(self, spot: Spot, text: String, saved: &str) {
        let edit = untrack(|| self.cells.read_value().edit(spot, text.clone())).filter(|_| text.trim() != saved);
        let refusal = edit.clone().and_then(|edit| self.app.bench.read_untracked().edited(edit, today()).err());
        self.draft.set(Some(Draft { text, edit, refusal: refusal.map(|refusal| refusal.to_string()) }));
    }

    /// A click elsewhere always moves on, because the refused cell may have scrolled out of sight.
    fn give_up_refused(self) {
        if let Some(refusal) = self.draft.get_untracked().and_then(|draft| draft.refusal) {
            self.draft.set(None);
            self.app.tell(format!("{refusal} The cell is as it was."));
        }
    }

    /// Says whether nothing is left untaken.
    fn commit(self) -> bool {
        let Some(draft) = self.draft.try_get_untracked().flatten() else { return true };
        let broken = |bench: &Workbench| bench.ingots().len() - bench.charges().count();
        let before = self.app.bench.with_untracked(broken);
        if draft.refusal.is_some() {
            return false;
        }
        self.draft.set(None);
        if let Some(edit) = draft.edit {
            self.cells.read_value().before_edit();
            self.app.edit(edit);
        }
        if let more @ 1.. = self.app.bench.with_untracked(broken).saturating_sub(before) {
            self.app.tell(format!("That breaks {} of the plan.", count(more, "ingot")));
        }
        true
    }

    fn pressed(self, spot: Spot, event: &ev::KeyboardEvent) {
        let input: HtmlInputElement = event_target(event);
        let untouched = self.draft.read_untracked().is_none();
        let length = input.value().encode_utf16().count() as u32;
        // Left and right belong to the text once the user is in it.
        let whole = untouched && (input.selection_start(), input.selection_end()) == (Ok(Some(0)), Ok(Some(length)));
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
            "F2" => drop(input.set_selection_range(length, length)),
            "Escape" => self.draft.set(None),
            "z" if command && untouched => self.app.undo(),
            "y" | "Z" if command && untouched => self.app.redo(),
            _ => return,
        }
        event.prevent_default();
    }

    /// The nearest cell at least so far away, or else the furthest in that direction.
    fn neighbour(self, from: Spot, rows: isize, columns: isize) -> Spot {
        let cells = self.cells.read_value();
        let moved = |spot: Spot, rows, columns| Spot {
            row: spot.row.saturating_add_signed(rows).min(cells.size().row.saturating_sub(1)),
            column: spot.column.saturating_add_signed(columns).min(cells.size().column.saturating_sub(1)),
        };
        let aim = moved(from, rows, columns);
        let beyond = moved(aim, rows.signum(), columns.signum());
        let found = [aim, beyond].map(|spot| nearest_cell(&**cells, spot, 0).filter(|&spot| spot != from));
        found.into_iter().flatten().next().or_else(|| nearest_cell(&**cells, aim, 1)).unwrap_or(from)
    }
}

/// The spot itself; else the wide cell that covers it; else the one so many rows below, as under a group's heading.
fn nearest_cell(cells: &dyn Cells, spot: Spot, below: usize) -> Option<Spot> {
    let near = [spot, Spot { column: spot.column.saturating_sub(1), ..spot }, Spot { row: spot.row + below, ..spot }];
    near.into_iter().find(|&spot| cells.edit(spot, String::new()).is_some())
}

fn has_focus(input: &HtmlInputElement) -> bool {
    document().active_element().is_some_and(|active| active == ***input)
}
