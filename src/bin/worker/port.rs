//! A worker's end of the line to the page. Both kinds of worker use it.

use std::{cell::Cell, mem, rc::Rc};

use futures::{StreamExt, channel::mpsc};
use ingot_blend::{
    model::Plan,
    protocol::{self, FromWorker, Job, Reply, ToWorker},
};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// For a job that `Job::program` gives to another kind of worker.
pub const WRONG_WORKER: &str = "this job is for another worker";

/// The latest plan that the page has passed on from another worker.
pub type Offer = Rc<Cell<Option<Plan>>>;

/// Does the page's jobs, one after another, for as long as the worker lives.
pub fn serve(work: impl AsyncFn(Job, &Offer) -> Result<Reply, String> + 'static) {
    std::panic::set_hook(Box::new(|panic| post(&FromWorker::Crashed(panic.to_string()))));
    let (inbox, mut jobs) = mpsc::unbounded();
    let offer = Offer::default();
    listen(inbox, offer.clone());
    wasm_bindgen_futures::spawn_local(async move {
        while let Some(job) = jobs.next().await {
            match work(job, &offer).await {
                Ok(reply) => send(reply, FromWorker::Done),
                Err(reason) => post(&FromWorker::Refused(reason)),
            }
        }
    });
}

/// Sends a reply, as progress or as the end of the job.
pub fn send(mut reply: Reply, message: fn(Reply) -> FromWorker) {
    protocol::detach(reply.stock()).for_each(|pigs| post(&FromWorker::Pigs(pigs)));
    post(&message(reply));
}

fn listen(inbox: mpsc::UnboundedSender<Job>, offer: Offer) {
    let mut pigs = Vec::new();
    let hear = Closure::<dyn FnMut(_)>::new(move |event: MessageEvent| {
        match postcard::from_bytes(&Uint8Array::new(&event.data()).to_vec()) {
            Ok(ToWorker::Pigs(slice)) => {
                pigs.extend(slice);
                post(&FromWorker::Taken);
            }
            Ok(ToWorker::Job(mut job)) => {
                protocol::attach(job.stock(), mem::take(&mut pigs));
                // An offer that came too late for the last job says nothing of this one.
                offer.set(None);
                inbox.unbounded_send(*job).expect("`serve` takes jobs for as long as the worker lives");
            }
            Ok(ToWorker::Offer(plan)) => offer.set(Some(plan)),
            Err(error) => post(&FromWorker::Crashed(format!("a message from the page was unreadable: {error}"))),
        }
    });
    scope().set_onmessage(Some(hear.into_js_value().unchecked_ref()));
}

fn post(message: &FromWorker) {
    let bytes = Uint8Array::from(&postcard::to_allocvec(message).expect("every message has a binary form")[..]);
    // This fails only once the page has gone, and then nobody is left to tell.
    let _ = scope().post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer()));
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
