//! One worker's share of a solve.

use gloo_timers::future::TimeoutFuture;
use ingot_blend::{
    model::Problem,
    protocol::{FromWorker, Reply},
    solve::{Outcome, Request, Run},
};

use crate::{
    port::{self, Offer},
    seconds,
};

/// A browser stretches each pause to 4 ms, so they are kept rare.
const SECONDS_BETWEEN_PAUSES: f64 = 0.2;

pub async fn solve(problem: &Problem, request: &Request, offer: Option<&Offer>) -> Result<Reply, String> {
    let mut report = |outcome: &Outcome| port::send(Reply::Outcome(Box::new(outcome.clone())), FromWorker::Progress);
    let mut run = Run::new(problem, request, &seconds, &mut report).map_err(|error| error.to_string())?;
    let mut paused = seconds();
    while run.advance() {
        let Some(offer) = offer.filter(|_| seconds() - paused > SECONDS_BETWEEN_PAUSES) else { continue };
        // Messages arrive only while no code is running.
        TimeoutFuture::new(0).await;
        paused = seconds();
        if let Some(plan) = offer.take() {
            run.offer(&plan);
        }
    }
    run.finish().map(|outcome| Reply::Outcome(Box::new(outcome))).map_err(|error| error.to_string())
}
