//! The worker that searches: it solves, explains and studies. It also reads tables in Unicode text, so that a first
//! plan needs no other.

mod port;
mod solve;

use ingot_blend::{
    import::Book,
    insight,
    protocol::{FromWorker, Job, Reply},
    solve::{replan::keep_most, trim::trim},
    workbench::{MENDING_BUDGET, mend},
};
use wasm_bindgen::JsCast;

use crate::port::Offer;

fn main() {
    port::serve(work);
}

async fn work(job: Job, offer: &Offer) -> Result<Reply, String> {
    match job {
        Job::Solve { tables, request, pooled } => {
            solve::solve(&tables.problem()?, &request, pooled.then_some(offer)).await
        }
        Job::KeepMost { tables, request, best } => {
            Ok(Reply::Outcome(Box::new(keep_most(&tables.problem()?, &request, *best, &seconds))))
        }
        Job::Trim { tables, request } => {
            let found = trim(&tables.problem()?, &request, &seconds);
            found.map(|found| Reply::Trim(Box::new(found))).map_err(|fault| fault.to_string())
        }
        Job::Explain { tables, request, plan } => {
            let budget = insight::explain_budget(request.budget);
            Ok(Reply::Explanation(insight::explain(&tables.problem()?, &request, &plan, budget, &seconds)))
        }
        Job::Study { tables, request, question } => {
            let study = insight::Study { problem: &tables.problem()?, request: &request, clock: &seconds };
            let answer = study.answer(&question, &mut |so_far| port::send(Reply::Answer(so_far), FromWorker::Progress));
            answer.map(Reply::Answer).map_err(|fault| fault.to_string())
        }
        Job::Mend { tables, request } => {
            Ok(Reply::Remedies(mend(&tables.problem()?, &request, MENDING_BUDGET, &seconds)))
        }
        Job::Import { upload, bytes } => {
            Ok(Reply::Import(Box::new(upload.read(Book::open_text(&upload.name, &bytes.0, &upload.choices)))))
        }
        _ => Err(port::WRONG_WORKER.into()),
    }
}

/// The engine's clock.
fn seconds() -> f64 {
    let performance = js_sys::global().unchecked_into::<web_sys::WorkerGlobalScope>().performance();
    performance.map_or_else(js_sys::Date::now, |performance| performance.now()) / 1000.0
}
