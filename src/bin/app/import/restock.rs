//! A fresh stock list: asks before it harms work that the user has put in, and says what came, went and changed.

use futures::channel::oneshot;
use ingot_blend::{
    report::{count, ingot_numbers, list},
    workbench::{Edit, StockChange},
};
use leptos::prelude::*;

use super::Imports;
use crate::{
    messages::{Tone, capitalised},
    state::today,
    widgets::Dialog,
};

const MOST_IDS_NAMED: usize = 30;

/// A list that waits for the user's word. Dropping the sender declines it.
pub struct Waiting {
    change: StockChange,
    sender: oneshot::Sender<()>,
}

impl Imports {
    /// Makes a load, or gives none if it is refused or declined.
    pub(super) async fn restock(self, load: Edit) -> Option<()> {
        let before = self.app.bench.get_untracked();
        let replaces = matches!(load, Edit::Load { inventory: Some(_), .. }) && !before.inventory().pigs.is_empty();
        let after = replaces.then(|| before.edited(load.clone(), today()).ok()).flatten();
        let change = after.map(|after| before.stock_change(&after));
        if let Some(change) = change.clone().filter(StockChange::needs_consent) {
            let (sender, consented) = oneshot::channel();
            self.waiting.set(Some(Waiting { change, sender }));
            consented.await.ok()?;
        }
        self.app.edit(load).then_some(())?;
        let is_same_yard = |change: &StockChange| change.went.len() < before.inventory().pigs.len();
        if let Some(change) = change.filter(is_same_yard) {
            self.app.messages.keep(Tone::Note, summary(&change), details(&change));
        }
        Some(())
    }
}

fn kinds(change: &StockChange) -> impl Iterator<Item = (&'static str, &[String])> {
    let kinds = [("came", &change.came), ("went", &change.went), ("changed", &change.changed)];
    kinds.into_iter().filter(|(_, ids)| !ids.is_empty()).map(|(verb, ids)| (verb, &ids[..]))
}

fn summary(change: &StockChange) -> String {
    let counts: Vec<String> = kinds(change).map(|(verb, ids)| format!("{} {verb}", count(ids.len(), "pig"))).collect();
    let counts = if counts.is_empty() { "no pig came, went or changed".into() } else { list(&counts) };
    let kept = (change.kept_ingots > 0).then(|| format!(" The plan keeps {}.", count(change.kept_ingots, "ingot")));
    let lost = [&change.lost_ingots[..], &change.broken_pins].concat();
    let lost = (!lost.is_empty()).then(|| format!(" No longer possible as planned: {}.", ingot_numbers(&lost)));
    format!("Against the last stock list, {counts}.{}{}", kept.unwrap_or_default(), lost.unwrap_or_default())
}

fn details(change: &StockChange) -> Vec<String> {
    kinds(change).map(|(verb, ids)| format!("{}: {}", capitalised(verb), named(ids))).collect()
}

fn named(ids: &[String]) -> String {
    match ids.split_at_checked(MOST_IDS_NAMED) {
        Some((first, rest)) if !rest.is_empty() => format!("{} and {} more", first.join(", "), rest.len()),
        _ => list(ids),
    }
}

#[component]
pub fn RestockQuestion() -> impl IntoView {
    let waiting = expect_context::<Imports>().waiting;
    let decline = move || waiting.set(None);
    let consent = move |_| _ = waiting.write().take().map(|waiting| waiting.sender.send(()));
    move || {
        let StockChange { broken_pins, added_here, .. } = waiting.read().as_ref()?.change.clone();
        let pins = (!broken_pins.is_empty()).then(|| {
            format!(
                "It would break pinned {}: a pig is missing from it, or has other figures.",
                ingot_numbers(&broken_pins)
            )
        });
        let added = (!added_here.is_empty()).then(|| {
            format!(
                "It lacks {} that you added here, which would leave the stock: {}.",
                count(added_here.len(), "pig"),
                named(&added_here)
            )
        });
        Some(view! {
            <Dialog title="Use this stock list?" on_close=move |()| decline()>
                {pins.into_iter().chain(added).map(|text| view! { <p>{text}</p> }).collect_view()}
                <div class="actions">
                    <button on:click=move |_| decline()>"Cancel"</button>
                    <button class="primary" on:click=consent>"Use the new list"</button>
                </div>
            </Dialog>
        })
    }
}
