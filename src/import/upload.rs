//! One file's reading, as the page asks for it and gets it back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Book, Choices, Imported, Preview, Remark, Subject, book::Review, reader::StockPart};
use crate::model::{Alloy, Bath, Inventory, Materials};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Upload {
    pub name: String,
    /// None for a file that was dropped or pasted, and may be any table of a problem.
    pub subject: Option<Subject>,
    pub choices: Choices,
    /// It comes with other files, which may have its pigs' weights: see [`join_stock`](super::join_stock).
    pub is_one_of_several: bool,
}

/// The table of its subject is empty when there are faults, and the others always are.
#[derive(Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub subject: Subject,
    pub inventory: Arc<Inventory>,
    pub alloys: Vec<Alloy>,
    pub materials: Arc<Materials>,
    pub bath: Bath,
    pub faults: Vec<Remark>,
    pub notices: Vec<Remark>,
    pub preview: Preview,
    /// The other tables that the file holds.
    pub others: Vec<Subject>,
}

impl Upload {
    pub fn refused(&self, faults: Vec<Remark>) -> Verdict {
        Verdict {
            subject: self.subject.unwrap_or(Subject::Inventory),
            inventory: Arc::default(),
            alloys: Vec::new(),
            materials: Arc::default(),
            bath: Bath::default(),
            faults,
            notices: Vec::new(),
            preview: Preview::default(),
            others: Vec::new(),
        }
    }

    /// `book` is the file, opened with these choices.
    pub fn read(&self, book: Result<Book, Vec<Remark>>) -> Verdict {
        let (book, mut verdict) = match book {
            Ok(book) => (book, self.refused(Vec::new())),
            Err(faults) => return self.refused(faults),
        };
        let held: Vec<Subject> = Subject::OF_PROBLEM.into_iter().filter(|subject| book.holds(*subject)).collect();
        verdict.subject = self.subject.or(held.first().copied()).unwrap_or(Subject::Inventory);
        if held.contains(&verdict.subject) {
            verdict.others = held.into_iter().filter(|subject| *subject != verdict.subject).collect();
        }
        let choices = &self.choices;
        match verdict.subject {
            Subject::Inventory if self.is_one_of_several => {
                verdict.inventory = Arc::new(verdict.take::<StockPart>(book.review(choices)).0);
            }
            Subject::Inventory => verdict.inventory = Arc::new(verdict.take(book.review(choices))),
            Subject::Alloys => verdict.alloys = verdict.take(book.review(choices)),
            Subject::Materials => verdict.materials = Arc::new(verdict.take(book.review(choices))),
            Subject::Bath => verdict.bath = verdict.take(book.review(choices)),
        }
        verdict
    }
}

impl Verdict {
    fn take<T: Default>(&mut self, review: Review<T>) -> T {
        self.preview = review.preview;
        let Imported { table, notices, .. } = review.result.unwrap_or_else(|faults| {
            self.faults = faults;
            T::default().into()
        });
        self.notices = notices;
        table
    }

    /// It has a fault, or a guess that a person should see before it is loaded.
    pub fn is_doubtful(&self) -> bool {
        !self.faults.is_empty() || self.notices.iter().any(|notice| notice.ask.is_some())
    }
}
