//! A file or a pasted range, and its trip to the worker.

use std::sync::Arc;

use ingot_blend::{
    import::{Choices, Imported, LARGEST_FILE, Remark, Subject, TOO_LARGE, Upload, Verdict, join_all},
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
    /// Another file of its batch may have its pigs' weights.
    pub is_one_of_several: bool,
}

impl Source {
    pub fn new(file: File) -> Self {
        Self { name: file.name(), file, is_one_of_several: false }
    }

    pub fn among_others(self, is_one_of_several: bool) -> Self {
        Self { is_one_of_several, ..self }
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
        let upload = Upload { name: self.name.clone(), subject, choices, is_one_of_several: self.is_one_of_several };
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

/// Reads a host page's tables with no question asked. Fails with every fault, a line each.
pub async fn read_tables(
    inventory: Option<File>,
    materials: Option<File>,
    alloys: File,
) -> Result<Imported<Problem>, String> {
    let mut read: [Option<Arc<Verdict>>; 3] = Default::default();
    for (subject, file) in Subject::OF_PROBLEM.into_iter().zip([inventory, Some(alloys), materials]) {
        if let Some(file) = file {
            read[subject as usize] = Some(Source::new(file).read(Some(subject), Choices::default()).await);
        }
    }
    let text = |faults: Vec<Remark>| faults.iter().map(Remark::to_string).collect::<Vec<_>>().join("\n");
    let faults: Vec<Remark> = read.iter().flatten().flat_map(|verdict| verdict.faults.clone()).collect();
    if !faults.is_empty() {
        return Err(text(faults));
    }
    let [stock, alloys, materials] = &read;
    if stock.is_none() && materials.is_none() {
        return Err("there is nothing to melt; send an inventory, materials, or both".into());
    }
    let mut stock = Imported::from(stock.as_ref().map(|verdict| (*verdict.inventory).clone()).unwrap_or_default());
    stock.notices = read.iter().flatten().flat_map(|verdict| verdict.notices.clone()).collect();
    let alloys = alloys.as_ref().map(|verdict| verdict.alloys.clone()).unwrap_or_default();
    join_all(stock, materials.as_ref().map(|verdict| (*verdict.materials).clone().into()), alloys.into()).map_err(text)
}
