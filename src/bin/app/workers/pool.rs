//! One solve on several workers, which start from different seeds and share their best plan.

use futures::future::{select_all, try_join_all};
use ingot_blend::{
    model::{Inventory, Problem},
    protocol::{Job, PoolReports, Program, Reply, ToWorker},
    solve::{Budget, Method, Outcome, Request, Status},
};
use leptos::prelude::window;

use super::{
    WRONG_REPLY,
    link::{self, Heard, Link},
};

const MOST_WORKERS: usize = 8;
/// Each worker holds its own copy of the stock; all the copies together stay under about a gigabyte.
const MOST_READINGS_IN_POOL: usize = 10_000_000;

/// The spare cores; but one worker for a budget in effort, which asks for a plan that can be repeated.
pub fn usual_pool(stock: &Inventory, request: &Request) -> usize {
    if matches!(request.budget, Budget::Effort(_)) {
        return 1;
    }
    let spare = (window().navigator().hardware_concurrency() as usize).saturating_sub(1);
    spare.min(MOST_READINGS_IN_POOL / (1 + stock.pigs.len() * stock.constituents.len()))
}

/// Only `best` uses more than one worker. `on_progress` hears the best so far, which is what a stopped caller keeps.
pub async fn solve(
    problem: &Problem,
    request: &Request,
    workers: usize,
    on_progress: &mut dyn FnMut(Outcome),
) -> Result<Outcome, String> {
    let size = if request.method == Method::Best { workers.clamp(1, MOST_WORKERS) } else { 1 };
    let mut links = try_join_all((0..size).map(|_| Link::open(Program::Solver))).await?;
    let job = Job::Solve { tables: problem.into(), request: request.clone(), pooled: size > 1 };
    let reseed = |place: usize, job: &mut Job| {
        if let Job::Solve { request: reseeded, .. } = job {
            reseeded.seed = request.seed.wrapping_add(place as u64);
        }
    };
    link::hand_over(&mut links, job, &reseed).await?;

    let mut reports = PoolReports::new(size);
    loop {
        let (heard, from, _) = select_all(links.iter_mut().map(|link| Box::pin(link.hear()))).await;
        let (Heard::Progress(Reply::Outcome(report)) | Heard::Done(Reply::Outcome(report))) = heard? else {
            return Err(WRONG_REPLY.into());
        };
        // A worker that stops by itself, with a proof, has left the others nothing to find.
        let settled = links[from].is_done() && matches!(report.status, Status::Optimal | Status::Infeasible);
        let leads = reports.hear(from, *report);
        let best = reports.outcome().ok_or(WRONG_REPLY)?;
        if settled || links.iter().all(Link::is_done) {
            return Ok(best);
        }
        if leads && size > 1 {
            let offer = link::encode(&ToWorker::Offer(best.plan.clone()));
            let mut others = links.iter().enumerate().filter(|(place, link)| *place != from && !link.is_done());
            others.try_for_each(|(_, link)| link.post(&offer))?;
        }
        on_progress(best);
    }
}
