use leptos::prelude::*;

#[derive(Clone, Copy)]
pub enum Icon {
    Check,
    Close,
    Down,
    Info,
    Pin,
    Redo,
    Undo,
    Warning,
}

/// Decoration only: the text or the label beside it carries the meaning.
pub fn icon(icon: Icon) -> impl IntoView {
    let path = match icon {
        Icon::Check => "M3 8.5l3.5 3.5L13 4.5",
        Icon::Close => "M4 4l8 8M12 4l-8 8",
        Icon::Down => "M4.5 6.5L8 10l3.5-3.5",
        Icon::Info => "M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13M8 7.5V11M8 5v.1",
        Icon::Pin => "M6 2h4v4.5l2 3H4l2-3zM5 2h6M8 9.5V14",
        Icon::Redo => "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3",
        Icon::Undo => "M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 010 7H7",
        Icon::Warning => "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
    };
    view! {
        <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
            <path d=path />
        </svg>
    }
}
