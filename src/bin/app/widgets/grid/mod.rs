//! Cells that are edited in place, with a spreadsheet's keys. Only the cell under the cursor holds an input.

mod editor;

use ingot_blend::{
    report::count,
    workbench::{Edit, Workbench},
};
use leptos::{ev, prelude::*};

use self::editor::Saved;
use super::figure::aligned;
use crate::state::App;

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

    /// A figure of the size that an empty cell expects, in its unit.
    fn usual(&self, _: Spot) -> Option<f64> {
        None
    }

    /// Hears that a cell's edit is about to be made.
    fn before_edit(&self) {}
}

/// How a cell is drawn.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub class: &'static str,
    /// For a figure, the places of the longest one in its column. None for text, which no locale touches.
    pub places: Option<usize>,
    /// It spans two columns of the table.
    pub wide: bool,
    /// Where no heading can give it.
    pub unit: &'static str,
    /// What the cell means while it is empty.
    pub blank: &'static str,
}

/// Typed, and not yet taken.
#[derive(Clone, Default)]
struct Draft {
    text: String,
    /// None when the text is back to what it was.
    edit: Option<Edit>,
    refusal: Option<String>,
    /// What to type in its place, where it can be read two ways.
    spellings: Vec<String>,
    /// Said once it is taken.
    caution: Option<String>,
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
            app.materials.track();
            app.alloys.track();
            draft.set(None);
        });
        Effect::new(move |_| app.typing.set(draft.read().is_some()));
        on_cleanup(move || app.typing.set(false));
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

    /// Puts the cursor and the keyboard in a cell that has just been added.
    pub fn focus(self, spot: Spot) {
        self.wants_focus.set_value(true);
        self.wanted.set(spot);
        self.draft.set(None);
    }

    /// A dialog that closes gives the focus back to its button in the next frame.
    pub fn focus_after_dialog(self, spot: Spot) {
        let focus = move || {
            if !self.cells.is_disposed() {
                self.focus(spot);
            }
        };
        request_animation_frame(move || request_animation_frame(focus));
    }

    /// A figure's `text` is plain.
    pub fn cell(self, spot: Spot, has_cursor: bool, text: String, look: Look) -> AnyView {
        let saved = || Saved { text: text.clone(), is_figure: look.places.is_some() };
        let editor = has_cursor.then(|| self.editor(spot, saved()).into_any());
        let blank = (text.is_empty() && !look.blank.is_empty()).then_some(look.blank);
        let shown = match look.places {
            Some(places) => aligned(text, places).into_any(),
            None => view! { <span>{text}</span> }.into_any(),
        };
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
                data-blank=blank
                colspan=look.wide.then_some("2")
                on:mousedown=choose
            >
                {shown}
                {editor}
            </td>
        }
        .into_any()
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
        let more = self.app.bench.with_untracked(broken).saturating_sub(before);
        let breaks = (more > 0).then(|| format!("That breaks {} of the plan.", count(more, "ingot")));
        let news: Vec<String> = draft.caution.into_iter().chain(breaks).collect();
        if !news.is_empty() {
            self.app.tell(news.join(" "));
        }
        true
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
