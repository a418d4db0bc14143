//! Runs jobs off the page's thread. Dropping a job's future ends its worker at once, however busy it is.

mod link;
mod pool;
mod task;

use ingot_blend::protocol::{Job, Reply};
pub use pool::{solve, usual_pool};
pub use task::Task;

use self::link::{Heard, Link};

/// For a reply of another kind than the job has.
pub const WRONG_REPLY: &str = "The worker answered a different question. Reload the page and try again.";

/// The error is a message for the user.
pub async fn run(job: Job) -> Result<Reply, String> {
    run_with(job, &mut |_| ()).await
}

pub async fn run_with(job: Job, on_progress: &mut dyn FnMut(Reply)) -> Result<Reply, String> {
    let mut link = Link::open(job.program()).await?;
    link::hand_over(std::slice::from_mut(&mut link), job, &|_, _| ()).await?;
    loop {
        match link.hear().await? {
            Heard::Taken => {}
            Heard::Progress(reply) => on_progress(reply),
            Heard::Done(reply) => return Ok(reply),
        }
    }
}
