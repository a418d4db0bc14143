//! The worker for XLSX, XLS and ODS. Its libraries are large, so the page loads it only when a workbook turns up.

#[path = "worker/port.rs"]
mod port;

use ingot_blend::protocol::{Job, Reply};

fn main() {
    port::serve(async |job, _| work(job));
}

fn work(job: Job) -> Result<Reply, String> {
    match job {
        Job::ReadProject(file) => Ok(Reply::Project(ingot_blend::io::project::read(&file.0))),
        Job::Solve { .. } | Job::Explain { .. } | Job::Mend { .. } => Err("this job is for the other worker".into()),
    }
}
