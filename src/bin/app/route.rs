//! The screens, and their place in the address. A fragment needs no rewrite rule, so any file server will do.

use leptos::{ev, prelude::*};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    Stock,
    Materials,
    Alloys,
    Plan,
    Bedsheet,
    Compare,
    Insights,
    Furnace,
    History,
}

impl Screen {
    pub const ALL: [Self; 9] = [
        Self::Stock,
        Self::Materials,
        Self::Alloys,
        Self::Plan,
        Self::Bedsheet,
        Self::Compare,
        Self::Insights,
        Self::Furnace,
        Self::History,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Stock => "Stock",
            Self::Materials => "Materials",
            Self::Alloys => "Alloys",
            Self::Plan => "Plan",
            Self::Bedsheet => "Bedsheet",
            Self::Compare => "Compare",
            Self::Insights => "Insights",
            Self::Furnace => "Furnace",
            Self::History => "History",
        }
    }

    pub fn href(self) -> String {
        format!("#{}", self.title().to_ascii_lowercase())
    }

    fn in_address() -> Self {
        let fragment = window().location().hash().unwrap_or_default();
        Self::ALL.into_iter().find(|screen| screen.href() == fragment).unwrap_or(Self::Plan)
    }

    pub fn visit(self) {
        if Self::in_address() != self {
            let _ = window().location().set_hash(&self.href());
        }
    }
}

/// The screen that the address names, through links, Back and Forward.
pub fn follow_address() -> Memo<Screen> {
    let screen = RwSignal::new(Screen::in_address());
    window_event_listener(ev::hashchange, move |_| screen.set(Screen::in_address()));
    Memo::new(move |_| screen.get())
}
