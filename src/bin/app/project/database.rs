//! The browser's copy of the project file, in IndexedDB. Any call here may throw, as in a sandboxed frame.

use futures::{StreamExt, channel::mpsc};
use gloo_events::EventListener;
use js_sys::{Function, Reflect};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, DomException, EventTarget, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

const NAME: &str = "ingot-blend";
const STORE: &str = "work";

pub enum Failure {
    Full,
    /// Another tab has saved since this one last looked.
    Overtaken,
    Refused,
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        if error.is_object() && error.unchecked_into::<DomException>().name() == "QuotaExceededError" {
            Self::Full
        } else {
            Self::Refused
        }
    }
}

/// One place for a project file. Beside the file lies a stamp that changes with every save.
pub struct Slot {
    key: &'static str,
    stamp: JsValue,
    database: Option<IdbDatabase>,
}

impl Slot {
    pub fn new(key: &'static str) -> Self {
        Self { key, stamp: JsValue::UNDEFINED, database: None }
    }

    /// Whatever is there: a `Blob`, unless it is damaged.
    pub async fn load(&mut self) -> Result<Option<JsValue>, Failure> {
        let store = self.store(IdbTransactionMode::Readonly).await?;
        let (stamp, content) = (store.get(&self.stamp_key())?, store.get(&self.key.into())?);
        let content = answer(&content).await?;
        self.stamp = stamp.result()?;
        Ok(Some(content).filter(|content| !content.is_undefined()))
    }

    /// All or nothing, and only over the copy that this tab last loaded or saved.
    pub async fn save(&mut self, content: &Blob) -> Result<(), Failure> {
        let store = self.store(IdbTransactionMode::Readwrite).await?;
        if answer(&store.get(&self.stamp_key())?).await? != self.stamp {
            return Err(Failure::Overtaken);
        }
        let (stamp, transaction) = (JsValue::from(js_sys::Math::random()), store.transaction());
        let puts =
            store.put_with_key(content, &self.key.into()).and_then(|_| store.put_with_key(&stamp, &self.stamp_key()));
        puts.inspect_err(|_| drop(transaction.abort()))?;
        // Once told to commit, the browser finishes even if the page is closed.
        if let Ok(commit) = Reflect::get(&transaction, &"commit".into())?.dyn_into::<Function>() {
            commit.call0(&transaction)?;
        }
        if !succeeds(&transaction, "complete", "abort").await {
            return Err(JsValue::from(transaction.error()).into());
        }
        self.stamp = stamp;
        Ok(())
    }

    fn stamp_key(&self) -> JsValue {
        format!("{} stamp", self.key).into()
    }

    async fn store(&mut self, mode: IdbTransactionMode) -> Result<IdbObjectStore, JsValue> {
        // A connection that fails is dropped, because the browser may have closed it.
        let database = match self.database.take() {
            Some(database) => database,
            None => connect().await?,
        };
        let store = database.transaction_with_str_and_mode(STORE, mode)?.object_store(STORE)?;
        self.database = Some(database);
        Ok(store)
    }
}

async fn connect() -> Result<IdbDatabase, JsValue> {
    let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open_with_u32(NAME, 1)?;
    let opening = request.clone();
    let _first_time = EventListener::once(&request, "upgradeneeded", move |_| {
        let _ =
            opening.result().and_then(|database| database.unchecked_into::<IdbDatabase>().create_object_store(STORE));
    });
    Ok(answer(&request).await?.unchecked_into())
}

async fn answer(request: &IdbRequest) -> Result<JsValue, JsValue> {
    if succeeds(request, "success", "error").await { request.result() } else { Err(request.error()?.into()) }
}

/// Waits for one of two events, and says whether it was the good one.
async fn succeeds(target: &EventTarget, good: &'static str, bad: &'static str) -> bool {
    let (sender, mut heard) = mpsc::unbounded();
    let _listeners = [good, bad].map(|name| {
        let sender = sender.clone();
        EventListener::once(target, name, move |_| _ = sender.unbounded_send(name == good))
    });
    heard.next().await == Some(true)
}
