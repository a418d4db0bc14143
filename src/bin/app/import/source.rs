//! A file or a pasted range, and its trip to the worker.

use std::sync::Arc;

use ingot_blend::{
    import::{Choices, Imported, LARGEST_FILE, Remark, Subject, TOO_LARGE, Upload, Verdict, join},
    model::Problem,
    project::is_project,
    protocol::{Bytes, Job, Reply},
};
use web_sys::{File, FileList};

use crate::{files, project, state::App, workers};

#[derive(Clone)]
pub struct Source {
    pub name: String,
    /// Read afresh for each try, so that the page holds no copy.
    file: File,
}

impl Source {
    pub fn new(file: File) -> Self {
        Self { name: file.name(), file }
    }

    pub fn all(files: Option<FileList>) -> Vec<Self> {
        files.iter().flat_map(|files| (0..files.length()).filter_map(|place| files.get(place))).map(Self::new).collect()
    }

    pub fn of_text(name: &str, text: &str) -> Option<Self> {
        File::new_with_str_sequence(&js_sys::Array::of1(&text.into()), name).ok().map(Self::new)
    }

    /// Hands a project file on to be opened. Says whether it was one.
    pub async fn opens_as_project(&self, app: App) -> bool {
        let Ok(start) = self.file.slice_with_i32_and_i32(0, 64) else { return false };
        let is_one = files::bytes(&start).await.is_some_and(|start| is_project(&start));
        if is_one {
            project::open_file(app, self.file.clone());
        }
        is_one
    }

    pub async fn read(&self, subject: Option<Subject>, choices: Choices) -> Arc<Verdict> {
        let upload = Upload { name: self.name.clone(), subject, choices };
        let read = async {
            if self.file.size() > LARGEST_FILE as f64 {
                return Err(TOO_LARGE.to_owned());
            }
            let bytes =
                files::bytes(&self.file).await.ok_or("the file cannot be read; it may have been moved or changed")?;
            match workers::run(Job::Import { upload: upload.clone(), bytes: Bytes(bytes) }).await? {
                Reply::Import(verdict) => Ok(*verdict),
                _ => Err(workers::WRONG_REPLY.to_owned()),
            }
        };
        Arc::new(read.await.unwrap_or_else(|cause| upload.refused(vec![Remark::new(cause.trim_end_matches('.'))])))
    }
}

/// Reads both tables with no question asked, for a host page. Fails with every fault, a line each.
pub async fn read_tables(inventory: File, alloys: File) -> Result<Imported<Problem>, String> {
    let stock = Source::new(inventory).read(Some(Subject::Inventory), Choices::default()).await;
    let alloys = Source::new(alloys).read(Some(Subject::Alloys), Choices::default()).await;
    let text = |faults: Vec<Remark>| faults.iter().map(Remark::to_string).collect::<Vec<_>>().join("\n");
    let faults = [&stock.faults[..], &alloys.faults[..]].concat();
    if !faults.is_empty() {
        return Err(text(faults));
    }
    let mut tables = Imported::from((*stock.inventory).clone());
    tables.notices = [&stock.notices[..], &alloys.notices[..]].concat();
    join(tables, alloys.alloys.clone().into()).map_err(text)
}
