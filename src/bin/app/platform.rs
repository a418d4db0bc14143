//! What differs between the served app, the single file and a frame. The other half is web/page/platform.ts.

use ingot_blend::protocol::Program;
use wasm_bindgen::prelude::*;
use web_sys::Worker;

#[wasm_bindgen(raw_module = "ingot-blend/platform")]
extern "C" {
    #[wasm_bindgen(js_name = startWorker, catch)]
    async fn start_named_worker(name: &str) -> Result<JsValue, JsValue>;

    /// The app is in another page's frame.
    #[wasm_bindgen(js_name = isEmbedded)]
    pub fn is_embedded() -> bool;

    /// `ingot-blend.html` lies beside the page, to be downloaded.
    #[wasm_bindgen(js_name = offersSingleFile)]
    pub fn offers_single_file() -> bool;

    /// Of the notices for the libraries in the app.
    #[wasm_bindgen(js_name = licencesAddress)]
    pub fn licences_address() -> String;
}

/// Returns once the program's `main` has run. The error is a sentence for the user.
pub async fn start_worker(program: Program) -> Result<Worker, String> {
    let name = match program {
        Program::Solver => "worker",
        Program::Workbook => "workbook",
    };
    let worker = start_named_worker(name).await;
    worker.map(JsCast::unchecked_into).map_err(|fault| fault.unchecked_into::<js_sys::Error>().message().into())
}
