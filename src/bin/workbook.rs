//! The worker for XLSX, XLS and ODS, and every other job that a first plan does not need. It is downloaded on demand.

#[path = "worker/port.rs"]
mod port;

use ingot_blend::{
    export,
    import::Book,
    insight::source_label,
    protocol::{Bytes, Job, Reply},
    sample::Statistics,
    workbench::Workbench,
};

fn main() {
    port::serve(async |job, _| work(job));
}

fn work(job: Job) -> Result<Reply, String> {
    match job {
        Job::ReadProject(file) => Ok(Reply::Project(ingot_blend::project::read(&file.0))),
        Job::Import { upload, bytes } => {
            Ok(Reply::Import(Box::new(upload.read(Book::open(&upload.name, &bytes.0, &upload.choices)))))
        }
        Job::Export { work, locale, content, format, reasons } => {
            export::file(&Workbench::checked(work), content, format, &reasons, locale)
                .map(|file| Reply::File(Bytes(file)))
        }
        Job::Draw { statistics, pigs, seed } => {
            statistics.draw(pigs, seed).map(|stock| Reply::Drawn(stock.into())).map_err(|fault| fault.to_string())
        }
        Job::Measure(stock) => Ok(Reply::Statistics(Statistics::measure(&stock, source_label(&stock)))),
        Job::Report { tables, outcome, explanation } => {
            Ok(Reply::Json(ingot_blend::export::plan_json(&tables.problem()?, &outcome, &explanation)))
        }
        _ => Err(port::WRONG_WORKER.into()),
    }
}
