//! What the page has to tell the user: news that fades, and warnings and errors that stay until dismissed.

use std::time::Duration;

use leptos::prelude::*;

const NEWS_LASTS: Duration = Duration::from_secs(6);
const MOST_KEPT: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Note,
    Warning,
    Error,
}

#[derive(Clone)]
pub struct Message {
    pub id: u32,
    pub tone: Tone,
    pub text: String,
    pub details: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Messages {
    kept: RwSignal<Vec<Message>>,
    news: RwSignal<(u32, String)>,
    count: StoredValue<u32>,
}

impl Messages {
    pub fn news(self, text: String) {
        let id = self.next_id();
        self.news.set((id, text));
        let fade = move || {
            if self.news.with_untracked(|news| news.0 == id) {
                self.news.set((id, String::new()));
            }
        };
        set_timeout(fade, NEWS_LASTS);
    }

    /// Stays until dismissed. The details, one line each, unfold under the text.
    pub fn keep(self, tone: Tone, text: String, details: Vec<String>) {
        let (id, text) = (self.next_id(), capitalised(&text));
        self.kept.update(|kept| {
            kept.retain(|old| old.text != text);
            kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
            kept.push(Message { id, tone, text, details });
        });
    }

    /// A fresh attempt makes the errors of the last one stale.
    pub fn clear_errors(self) {
        self.kept.update(|kept| kept.retain(|message| message.tone != Tone::Error));
    }

    /// A note tells of the work as it was loaded, which is no longer so after an undo or a melt.
    pub fn clear_notes(self) {
        self.kept.update(|kept| kept.retain(|message| message.tone != Tone::Note));
    }

    pub fn dismiss(self, id: u32) {
        self.kept.update(|kept| kept.retain(|message| message.id != id));
    }

    pub fn all_kept(self) -> Vec<Message> {
        self.kept.get()
    }

    /// Empty once it has faded.
    pub fn latest_news(self) -> String {
        self.news.get().1
    }

    fn next_id(self) -> u32 {
        self.count.update_value(|count| *count += 1);
        self.count.get_value()
    }
}

/// The library's errors start in lower case, as Rust's do.
pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

/// After a panic nothing reactive can be trusted to run, so this writes to the document itself.
pub fn last_words(panic: &str) -> Option<()> {
    web_sys::console::error_1(&panic.into());
    let banner = document().create_element("p").ok()?;
    banner.set_class_name("banner error");
    banner.set_attribute("role", "alert").ok()?;
    banner.set_text_content(Some(&format!(
        "Ingot Blend has stopped, through a fault of its own. Reload the page to go on from your saved work. ({panic})"
    )));
    document().body()?.prepend_with_node_1(&banner).ok()
}
