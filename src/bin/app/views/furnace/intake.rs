//! A spectrometer's reading that is pasted, dropped or chosen as a file. It fills the form, for the user to check.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use ingot_blend::{
    import::{LARGEST_FILE, Remark, Subject, TOO_LARGE, Upload, match_bath},
    model::Bath,
    protocol::{Bytes, Job, Reply},
};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, Event, File, HtmlInputElement};

use super::reading::Form;
use crate::{
    files,
    messages::capitalised,
    state::use_app,
    workers::{self, Task},
};

#[component]
pub fn Intake(form: Form) -> impl IntoView {
    let (app, task, notices) = (use_app(), Task::new(), RwSignal::new(Vec::<String>::new()));
    let take = move |file: File| {
        task.spawn(async move {
            notices.set(Vec::new());
            match read(&file).await {
                Ok((mut bath, said)) => {
                    // A doubt about a unit is left to the form, which shows each figure under its own.
                    let _ = app.bench.read_untracked().problem().map(|problem| match_bath(&mut bath, problem));
                    form.set_bath(&bath);
                    notices.set(said.into_iter().chain(form.unchecked()).collect());
                }
                Err(cause) => form.fault.set(Some(format!("The reading was not taken. {cause}"))),
            }
        });
    };
    // Caught on the way down, or the page would take it for a stock.
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    let listen = |kind| {
        EventListener::new_with_options(&window(), kind, options, move |event| {
            let file = dropped(event).or_else(|| pasted(event));
            if file.is_some() || event.type_() == "dragover" {
                event.prevent_default();
                event.stop_immediate_propagation();
            }
            file.into_iter().for_each(take);
        })
    };
    StoredValue::new_local(["dragover", "drop", "paste"].map(listen));
    let choose = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().and_then(|files| files.get(0)).into_iter().for_each(take);
        input.set_value("");
    };
    view! {
        <div class="bar intake">
            <p class="grow muted">"Type the spectrometer’s reading, paste it, or drop its file here."</p>
            <label class="button">
                {move || if task.running() { "Reading…" } else { "Choose a file" }}
                <input class="unseen" type="file" aria-label="Reading file" on:change=choose />
            </label>
        </div>
        {move || notices.get().into_iter().map(|notice| view! { <p class="muted">{notice}</p> }).collect_view()}
    }
}

fn dropped(event: &Event) -> Option<File> {
    event.dyn_ref::<DragEvent>()?.data_transfer()?.files()?.get(0)
}

/// One figure or one word is left to the field that it is pasted into.
fn pasted(event: &Event) -> Option<File> {
    let data = event.dyn_ref::<ClipboardEvent>()?.clipboard_data()?;
    let text = data.get_data("text/plain").unwrap_or_default();
    if !text.trim().contains(['\n', '\r', '\t']) {
        return data.files()?.get(0).filter(|_| text.is_empty());
    }
    File::new_with_str_sequence(&js_sys::Array::of1(&(text + "\n").into()), "Pasted reading").ok()
}

async fn read(file: &File) -> Result<(Bath, Vec<String>), String> {
    if file.size() > LARGEST_FILE as f64 {
        return Err(capitalised(TOO_LARGE));
    }
    let bytes = files::bytes(file).await.ok_or("The file cannot be read; it may have been moved or changed.")?;
    let upload = Upload { name: file.name(), subject: Some(Subject::Bath), ..Upload::default() };
    let Reply::Import(verdict) = workers::run(Job::Import { upload, bytes: Bytes(bytes) }).await? else {
        return Err(workers::WRONG_REPLY.into());
    };
    let sentences = |remarks: &[Remark]| remarks.iter().map(|remark| format!("{remark}.")).collect::<Vec<_>>();
    if verdict.faults.is_empty() {
        Ok((verdict.bath, sentences(&verdict.notices)))
    } else {
        Err(sentences(&verdict.faults).join(" "))
    }
}
