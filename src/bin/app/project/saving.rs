//! Saves the work in the browser as it changes, and takes it up again at the next visit.
//!
//! One tab saves at a time. A new tab asks the others, and stands back if one answers. A tab that is asleep cannot
//! answer, so the slot's stamp has the last word.

use futures::{StreamExt, channel::mpsc};
use gloo_events::{EventListener, EventListenerOptions};
use ingot_blend::workbench::{Edit, Work, Workbench};
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;
use web_sys::{Blob, BroadcastChannel, MessageEvent};

use super::{
    database::{Failure, Slot},
    scribe::Scribe,
};
use crate::{platform, state::App};

const ASK: &str = "is any tab saving?";
const ANSWER: &str = "this tab is saving";
const TAKE_OVER: &str = "this tab takes over";

#[derive(Clone, PartialEq, Eq)]
pub(super) enum State {
    Starting,
    Saving,
    /// This and the next are tried again at each change.
    Full,
    Refused,
    OtherTab,
    /// With the cause. The saved copy is left alone until the user gives it up.
    Unreadable(String),
    /// The page shows a host's stock, which is not the user's to keep.
    Lent,
}

#[derive(Clone, Copy)]
pub(super) enum Command {
    Save,
    /// Takes up the saved work, and saves from here on.
    TakeOver,
    /// Gives up a saved copy that cannot be read.
    Overwrite,
}

#[derive(Clone, Copy)]
pub struct Saving {
    app: App,
    pub(super) state: RwSignal<State>,
    /// The work as it is in the browser's copy.
    saved: RwSignal<Work>,
    pub(super) unreadable: StoredValue<Option<Blob>, LocalStorage>,
    commands: StoredValue<mpsc::UnboundedSender<Command>>,
}

pub fn use_saving() -> Saving {
    expect_context()
}

pub fn start_saving(app: App) {
    let (sender, commands) = mpsc::unbounded();
    let saving = Saving {
        app,
        state: RwSignal::new(State::Starting),
        saved: RwSignal::default(),
        unreadable: StoredValue::new_local(None),
        commands: StoredValue::new(sender),
    };
    provide_context(saving);
    Effect::new(move |_| {
        app.bench.track();
        saving.send(Command::Save);
    });
    let warn = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "beforeunload", warn, move |event| {
        if !platform::is_embedded() && !untrack(|| saving.is_saved()) {
            event.prevent_default();
        }
    })
    .forget();
    spawn_local(saving.serve(commands));
}

impl Saving {
    /// Empties the page for a host's stock, and saves nothing from here on.
    pub fn lend_page_to_host(self) {
        self.state.set(State::Lent);
        self.app.reset(Workbench::default());
    }

    pub(super) fn is_saved(self) -> bool {
        *self.saved.read() == *self.app.bench.read().work()
    }

    pub(super) fn send(self, command: Command) {
        let _ = self.commands.read_value().unbounded_send(command);
    }

    fn is_saving(self) -> bool {
        matches!(*self.state.read_untracked(), State::Saving | State::Full | State::Refused)
    }

    fn enter(self, state: State) {
        if ![&State::Lent, &state].contains(&&*self.state.read_untracked()) {
            self.state.set(state);
        }
    }

    async fn serve(self, mut commands: mpsc::UnboundedReceiver<Command>) {
        // Work done in a frame is kept apart, so that no host ever sees the user's own.
        let key = if platform::is_embedded() { "embedded" } else { "own" };
        let (mut slot, mut scribe) = (Slot::new(key), Scribe::default());
        let say = self.listen_to_other_tabs(key);
        self.restore(&mut slot, false).await;
        say(ASK);
        while let Some(command) = commands.next().await {
            match command {
                Command::Save => {}
                Command::TakeOver => {
                    say(TAKE_OVER);
                    self.restore(&mut slot, true).await;
                }
                Command::Overwrite => self.enter(State::Saving),
            }
            if self.is_saving() && (matches!(command, Command::Overwrite) || !untrack(|| self.is_saved())) {
                self.save(&mut slot, &mut scribe).await;
            }
        }
    }

    /// Gives a way to speak to them.
    fn listen_to_other_tabs(self, key: &str) -> impl Fn(&str) + use<> {
        let channel = BroadcastChannel::new(&format!("ingot-blend/{key}")).ok();
        if let Some(channel) = &channel {
            let reply = channel.clone();
            let hear = move |event: &web_sys::Event| match event.unchecked_ref::<MessageEvent>().data().as_string() {
                Some(heard) if heard == ASK && self.is_saving() => drop(reply.post_message(&ANSWER.into())),
                Some(heard) if heard != ASK && self.is_saving() => self.enter(State::OtherTab),
                _ => {}
            };
            EventListener::new(channel, "message", hear).forget();
        }
        move |text| channel.iter().for_each(|channel| drop(channel.post_message(&text.into())))
    }

    async fn restore(self, slot: &mut Slot, taking_over: bool) {
        let _loading = self.app.loading();
        let content = match slot.load().await {
            Ok(Some(content)) => content.dyn_into::<Blob>().ok(),
            Ok(None) => return self.enter(State::Saving),
            Err(_) => return self.enter(State::Refused),
        };
        let read = match &content {
            Some(content) => super::read(content).await,
            None => Err("is damaged.".to_owned()),
        };
        match read {
            _ if *self.state.read_untracked() == State::Lent => {}
            Ok(bench) => {
                self.take_up(bench, taking_over);
                self.enter(State::Saving);
            }
            Err(cause) => {
                self.unreadable.set_value(content);
                self.enter(State::Unreadable(cause));
            }
        }
    }

    /// Whatever the user has done in this tab meanwhile is kept, or is one undo away.
    fn take_up(self, bench: Workbench, taking_over: bool) {
        let (app, meanwhile) = (self.app, self.app.bench.get_untracked());
        self.saved.set(bench.work().clone());
        if taking_over {
            app.edit(Edit::Open(Box::new(bench)));
            return;
        }
        app.reset(bench);
        if !meanwhile.is_empty() {
            let inventory = Some(meanwhile.inventory().clone()).filter(|stock| !stock.pigs.is_empty());
            let alloys = Some(meanwhile.alloys().to_vec()).filter(|alloys| !alloys.is_empty());
            app.edit(Edit::Load { inventory, materials: None, alloys });
        }
    }

    async fn save(self, slot: &mut Slot, scribe: &mut Scribe) {
        let work = self.app.bench.read_untracked().work().clone();
        let result = match scribe.write(&work).await {
            Ok(_) if !self.is_saving() => return,
            Ok(content) => slot.save(&content).await,
            Err(error) => Err(error.into()),
        };
        if result.is_ok() {
            self.saved.set(work);
        }
        if self.is_saving() {
            self.enter(match result {
                Ok(()) => State::Saving,
                Err(Failure::Full) => State::Full,
                Err(Failure::Refused) => State::Refused,
                Err(Failure::Overtaken) => State::OtherTab,
            });
        }
    }
}
