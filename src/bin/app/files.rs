//! Files on their way into and out of the page.

use std::time::Duration;

use js_sys::Uint8Array;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlAnchorElement, Url};

/// The browser may still be asking where to put the file.
const LINK_LASTS: Duration = Duration::from_secs(120);

/// None if the browser cannot read it, as when the file has gone.
pub async fn bytes(blob: &Blob) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(blob.array_buffer()).await.ok()?).to_vec())
}

pub fn download(name: &str, content: &Blob) {
    let (Ok(address), Ok(link)) = (Url::create_object_url_with_blob(content), document().create_element("a")) else {
        return;
    };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&address)), LINK_LASTS);
}

pub fn save(name: &str, content: &[u8]) {
    if let Ok(content) = Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&Uint8Array::from(content))) {
        download(name, &content);
    }
}

/// A line of headings, parted as the user's Excel expects.
pub fn save_template(table: &str, headings: &str) {
    let headings = headings.replace(',', &crate::locale::current().csv_separator().to_string());
    save(&format!("{table}-template.csv"), headings.as_bytes());
}
