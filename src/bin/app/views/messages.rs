//! The messages that stay, under the header, and the news that fades.

use leptos::prelude::*;

use crate::{
    messages::{Message, Messages, Tone},
    widgets::{Icon, icon},
};

const MOST_DETAILS: usize = 200;

#[component]
pub fn MessageBoard(messages: Messages) -> impl IntoView {
    view! {
        <aside class="messages" aria-label="Messages">
            <div aria-live="polite">
                <For each=move || messages.all_kept() key=|message| message.id let:message>
                    {kept_message(messages, message)}
                </For>
            </div>
            <p class="news" class:shown=move || !messages.latest_news().is_empty() aria-live="polite">
                {move || messages.latest_news()}
            </p>
        </aside>
    }
}

fn kept_message(messages: Messages, Message { id, tone, text, details }: Message) -> impl IntoView {
    let (class, sign) = match tone {
        Tone::Note => ("banner", Icon::Info),
        Tone::Warning => ("banner warning", Icon::Warning),
        Tone::Error => ("banner error", Icon::Warning),
    };
    let dismiss = move |_| messages.dismiss(id);
    let count = details.len();
    let rest = (count > MOST_DETAILS).then(|| format!("… and {} more", count - MOST_DETAILS));
    let lines = details.into_iter().take(MOST_DETAILS).chain(rest).map(|line| view! { <li>{line}</li> }).collect_view();
    view! {
        <div class=class role=(tone == Tone::Error).then_some("alert")>
            {icon(sign)}
            <div class="grow">
                {text}
                <details hidden=count == 0 open=tone == Tone::Error>
                    <summary>{format!("Details ({count})")}</summary>
                    <ul tabindex="0">{lines}</ul>
                </details>
            </div>
            <button class="quiet" on:click=dismiss>"Dismiss"</button>
        </div>
    }
}
