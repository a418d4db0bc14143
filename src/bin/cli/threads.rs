//! One solve on several threads, which start from different seeds and share their best plan.

use std::{
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use ingot_blend::{
    model::Problem,
    protocol::PoolReports,
    solve::{Budget, Clock, Method, Outcome, Request, Run, SolveError, Status, solve},
};

use crate::stopwatch::Stopwatch;

pub const MOST_THREADS: i64 = 64;

type Listener<'a> = &'a mut (dyn FnMut(&Outcome) + Send);

/// Only `best` uses more than one thread. The listener hears the best plan so far.
pub fn solve_on(
    threads: usize,
    problem: &Problem,
    request: &Request,
    stopwatch: &Stopwatch,
    listener: Listener,
) -> Result<Outcome, SolveError> {
    if threads == 1 || request.method != Method::Best {
        return solve(problem, request, stopwatch, listener);
    }
    let board = Mutex::new(Board { reports: PoolReports::new(threads), improvements: 0, listener });
    let pool = &Pool { problem, request, stopwatch, board, is_settled: AtomicBool::new(false) };
    let results: Vec<_> = thread::scope(|scope| {
        let running: Vec<_> = (0..threads).map(|place| scope.spawn(move || pool.work(place))).collect();
        running
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    // Joined afresh and in order, so that a tie does not go to whichever thread ended first.
    let mut reports = PoolReports::new(threads);
    for (place, result) in results.into_iter().enumerate() {
        reports.hear(place, result?);
    }
    Ok(reports.outcome().expect("every thread has reported"))
}

struct Pool<'a, 'b> {
    problem: &'a Problem,
    request: &'a Request,
    stopwatch: &'a Stopwatch,
    board: Mutex<Board<'b>>,
    /// A thread has ended with a proof, which leaves the others nothing to find.
    is_settled: AtomicBool,
}

struct Board<'a> {
    reports: PoolReports,
    /// How often the best plan has changed.
    improvements: u64,
    listener: Listener<'a>,
}

impl<'b> Pool<'_, 'b> {
    fn work(&self, place: usize) -> Result<Outcome, SolveError> {
        // A budget in effort asks for a plan that can be repeated, so no thread may depend on another's pace.
        let shares = matches!(self.request.budget, Budget::Seconds(_));
        let request = Request { seed: self.request.seed.wrapping_add(place as u64), ..self.request.clone() };
        let mut report = |outcome: &Outcome| self.post(place, outcome);
        let (mut run, mut seen) = (Run::new(self.problem, &request, self, &mut report)?, 0);
        while run.advance() {
            if let Some(best) = shares.then(|| self.news_since(&mut seen)).flatten() {
                run.offer(&best.plan);
            }
        }
        let outcome = run.finish()?;
        if shares && matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            self.is_settled.store(true, Ordering::Relaxed);
        }
        Ok(outcome)
    }

    fn post(&self, place: usize, outcome: &Outcome) {
        let mut board = self.board();
        board.improvements += u64::from(board.reports.hear(place, outcome.clone()));
        if let Some(best) = board.reports.outcome() {
            (board.listener)(&best);
        }
    }

    fn news_since(&self, seen: &mut u64) -> Option<Outcome> {
        let board = self.board();
        (std::mem::replace(seen, board.improvements) < board.improvements).then(|| board.reports.outcome())?
    }

    /// A thread's panic is passed on when it is joined.
    fn board(&self) -> MutexGuard<'_, Board<'b>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clock for Pool<'_, '_> {
    fn seconds(&self) -> f64 {
        self.stopwatch.seconds()
    }

    fn interrupted(&self) -> bool {
        self.stopwatch.interrupted() || self.is_settled.load(Ordering::Relaxed)
    }
}
