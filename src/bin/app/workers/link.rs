//! The page's end of the line to one worker.

use std::{cell::RefCell, mem, sync::Arc};

use futures::{StreamExt, channel::mpsc};
use gloo_events::EventListener;
use ingot_blend::{
    model::Pig,
    protocol::{self, FromWorker, Job, Program, Reply, ToWorker},
};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use web_sys::{ErrorEvent, MessageEvent, Worker};

use crate::platform;

thread_local! {
    /// A solver that ended its last job well. Its code is already tuned by the browser, so small jobs start at once.
    static SPARE: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

pub enum Heard {
    Taken,
    Progress(Reply),
    Done(Reply),
}

pub struct Link {
    worker: Worker,
    inbox: mpsc::UnboundedReceiver<Result<Uint8Array, String>>,
    pigs: Vec<Arc<Pig>>,
    program: Program,
    done: bool,
    _listeners: [EventListener; 2],
}

impl Link {
    pub async fn open(program: Program) -> Result<Self, String> {
        let worker = match if program == Program::Solver { SPARE.take() } else { None } {
            Some(spare) => spare,
            None => platform::start_worker(program).await?,
        };
        let (messages, inbox) = mpsc::unbounded();
        let errors = messages.clone();
        let _listeners = [
            EventListener::new(&worker, "message", move |event| {
                let _ = messages.unbounded_send(Ok(event.unchecked_ref::<MessageEvent>().data().unchecked_into()));
            }),
            EventListener::new(&worker, "error", move |event| {
                let cause = event.dyn_ref().map_or_else(|| "no cause given".to_owned(), ErrorEvent::message);
                let _ = errors.unbounded_send(Err(cause));
            }),
        ];
        Ok(Self { worker, inbox, pigs: Vec::new(), program, done: false, _listeners })
    }

    pub fn post(&self, message: &Uint8Array) -> Result<(), String> {
        self.worker.post_message(message).map_err(|_| crashed("it would not take a message"))
    }

    /// Safe to drop half way: nothing that arrived is lost.
    pub async fn hear(&mut self) -> Result<Heard, String> {
        loop {
            let bytes = self.inbox.next().await.unwrap_or(Err(String::new())).map_err(|cause| crashed(&cause))?;
            match postcard::from_bytes(&bytes.to_vec()).map_err(|_| crashed("its answer was unreadable"))? {
                FromWorker::Taken => return Ok(Heard::Taken),
                FromWorker::Pigs(slice) => self.pigs.extend(slice),
                FromWorker::Progress(reply) => return Ok(Heard::Progress(self.with_pigs(reply))),
                FromWorker::Done(reply) => {
                    self.done = true;
                    return Ok(Heard::Done(self.with_pigs(reply)));
                }
                FromWorker::Refused(reason) => return Err(reason),
                FromWorker::Crashed(cause) => return Err(crashed(&cause)),
            }
        }
    }

    pub fn is_done(&self) -> bool {
        self.done
    }

    fn with_pigs(&mut self, mut reply: Reply) -> Reply {
        protocol::attach(reply.stock(), mem::take(&mut self.pigs));
        reply
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let worker = self.worker.clone();
        let unwanted =
            if self.done && self.program == Program::Solver { SPARE.replace(Some(worker)) } else { Some(worker) };
        unwanted.iter().for_each(Worker::terminate);
    }
}

/// Gives one job to each of some workers. The stock is encoded once; `vary` may change the rest for each.
pub async fn hand_over(links: &mut [Link], mut job: Job, vary: &dyn Fn(usize, &mut Job)) -> Result<(), String> {
    for pigs in protocol::detach(job.stock()) {
        let slice = encode(&ToWorker::Pigs(pigs));
        links.iter().try_for_each(|link| link.post(&slice))?;
        for link in links.iter_mut() {
            link.hear().await?;
        }
    }
    let mut message = ToWorker::Job(Box::new(job));
    for (place, link) in links.iter().enumerate() {
        if let ToWorker::Job(job) = &mut message {
            vary(place, job);
        }
        link.post(&encode(&message))?;
    }
    Ok(())
}

pub fn encode(message: &ToWorker) -> Uint8Array {
    Uint8Array::from(&postcard::to_allocvec(message).expect("every message has a binary form")[..])
}

fn crashed(cause: &str) -> String {
    format!("The background worker crashed ({cause}). Your stock, alloys and plan are still here: try again.")
}
