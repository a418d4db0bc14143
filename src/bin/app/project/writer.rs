//! Writes the project file without holding up the page.

use gloo_timers::future::TimeoutFuture;
use ingot_blend::{
    project::{Piece, pieces},
    workbench::Work,
};
use js_sys::{Array, Date};
use wasm_bindgen::JsValue;
use web_sys::Blob;

const MILLISECONDS_BETWEEN_PAUSES: f64 = 12.0;

/// Remembers the last file's pieces, so that an edit costs only those that it touched.
#[derive(Default)]
pub struct FileWriter(Vec<(Piece, JsValue)>);

impl FileWriter {
    pub async fn write(&mut self, work: &Work) -> Result<Blob, JsValue> {
        let mut old = std::mem::take(&mut self.0).into_iter();
        let mut since = Date::now();
        for piece in pieces(work) {
            let part = match old.next().filter(|(old, _)| old.is_same(&piece)) {
                Some((_, part)) => part,
                None => Blob::new_with_str_sequence(&Array::of1(&piece.text().into()))?.into(),
            };
            self.0.push((piece, part));
            if Date::now() - since > MILLISECONDS_BETWEEN_PAUSES {
                TimeoutFuture::new(0).await;
                since = Date::now();
            }
        }
        Blob::new_with_blob_sequence(&self.0.iter().map(|(_, part)| part).collect::<Array>())
    }
}
