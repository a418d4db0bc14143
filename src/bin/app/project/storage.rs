//! The browser's storage. The other half is web/page/storage, where these types' fields are described.

use js_sys::Function;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    pub id: String,
    pub name: String,
    pub origin: Origin,
    pub revision: Option<String>,
    pub used: f64,
    pub pigs: usize,
    pub melts: usize,
    pub melts_backed_up: usize,
    pub file: Option<LinkedFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    User,
    Sample,
    /// Sent by the page that holds the app in a frame.
    Host,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkedFile {
    pub name: String,
    pub trouble: Option<FileTrouble>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FileTrouble {
    Permission,
    Changed,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub id: String,
    pub project: String,
    pub name: String,
    pub before: String,
    pub loss: Loss,
    pub taken: f64,
    pub pigs: usize,
    pub melts: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Loss {
    Work,
    Plan,
    Project,
}

#[derive(Clone, Default, PartialEq, Deserialize)]
pub struct Listing {
    pub projects: Vec<Entry>,
    pub snapshots: Vec<Snapshot>,
}

/// What can change in an entry without a new revision.
#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Amendment {
    Renamed { name: String },
    Opened { used: f64, pigs: usize, melts: usize },
    BackedUp { melts_backed_up: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Full,
    /// A later version of the app has changed the storage's layout.
    Outdated,
    Refused,
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        match js_sys::Reflect::get(&error, &"name".into()).ok().and_then(|name| name.as_string()).as_deref() {
            Some("QuotaExceededError") => Self::Full,
            Some("VersionError") => Self::Outdated,
            _ => Self::Refused,
        }
    }
}

#[wasm_bindgen(raw_module = "ingot-blend/platform")]
extern "C" {
    #[wasm_bindgen(js_name = newId)]
    pub fn new_id() -> String;
    #[wasm_bindgen(js_name = watchStorage)]
    pub fn watch(hear: Function);
    #[wasm_bindgen(js_name = watchOtherTabs)]
    pub fn watch_other_tabs(id: &str, hear: &Function);
    #[wasm_bindgen(js_name = recallOpenProject)]
    pub fn recall_open_project() -> Option<String>;
    #[wasm_bindgen(js_name = rememberOpenProject)]
    pub fn remember_open_project(id: &str);

    #[wasm_bindgen(js_name = listStored, catch)]
    async fn list_stored() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = readStored, catch)]
    async fn read_stored(id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = saveProject, catch)]
    async fn put_project(entry: JsValue, content: &Blob) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = amendProject, catch)]
    async fn amend_project(id: &str, changes: JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = deleteProject, catch)]
    pub async fn delete_project(id: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = saveSnapshot, catch)]
    async fn put_snapshot(snapshot: JsValue, content: &Blob) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = deleteSnapshot, catch)]
    pub async fn delete_snapshot(id: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = canLinkFile)]
    pub fn can_link_file() -> bool;
    #[wasm_bindgen(js_name = linkFile, catch)]
    pub async fn link_file(id: &str, suggested_name: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = unlinkFile, catch)]
    pub async fn unlink_file(id: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = resumeLinkedFile, catch)]
    pub async fn resume_linked_file(id: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = updateLinkedFile)]
    pub fn update_linked_file(id: &str);
}

/// The project file of a project or a snapshot.
#[derive(Deserialize)]
pub struct Stored {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub content: Blob,
    pub revision: Option<String>,
}

pub async fn list() -> Result<Listing, Failure> {
    from_js(list_stored().await?)
}

pub async fn read(id: &str) -> Result<Stored, Failure> {
    from_js(read_stored(id).await?)
}

/// Gives the entry as stored; none if another tab has saved since `entry` was read.
pub async fn save_project(entry: &Entry, content: &Blob) -> Result<Option<Entry>, Failure> {
    from_js(put_project(to_js(entry), content).await?)
}

pub async fn amend(id: &str, amendment: Amendment) -> Result<(), JsValue> {
    amend_project(id, to_js(&amendment)).await
}

pub async fn save_snapshot(snapshot: &Snapshot, content: &Blob) -> Result<(), JsValue> {
    put_snapshot(to_js(snapshot), content).await
}

fn to_js(record: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(record).expect("a record holds only text and figures")
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, Failure> {
    serde_wasm_bindgen::from_value(value).map_err(|_| Failure::Refused)
}
