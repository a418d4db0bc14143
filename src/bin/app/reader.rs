//! The page's own code, run in a worker to read text files. It is built for size and has the model already, so the
//! reader costs half the download that it would in the solver.

#[path = "../worker/port.rs"]
mod port;

use ingot_blend::{
    import::Book,
    protocol::{Job, Reply},
};

pub fn serve() {
    port::serve(async |job, _| match job {
        Job::Import { upload, bytes } => {
            Ok(Reply::Import(Box::new(upload.read(Book::open_text(&upload.name, &bytes.0, &upload.choices)))))
        }
        _ => Err(port::WRONG_WORKER.into()),
    });
}
