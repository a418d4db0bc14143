//! One file's reading, as the page asks for it and gets it back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Book, Choices, Imported, Preview, Remark, Review, Subject};
use crate::model::{Alloy, Inventory};

#[derive(Clone, Serialize, Deserialize)]
pub struct Upload {
    pub name: String,
    /// None for a file that was dropped or pasted, and may be either.
    pub subject: Option<Subject>,
    pub choices: Choices,
}

/// The table of its subject is empty when there are faults, and the other always is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub subject: Subject,
    pub inventory: Arc<Inventory>,
    pub alloys: Vec<Alloy>,
    pub faults: Vec<Remark>,
    pub notices: Vec<Remark>,
    pub preview: Preview,
    /// The file holds the other table too.
    pub holds_both: bool,
}

impl Upload {
    pub fn refused(&self, faults: Vec<Remark>) -> Verdict {
        Verdict {
            subject: self.subject.unwrap_or(Subject::Inventory),
            inventory: Arc::default(),
            alloys: Vec::new(),
            faults,
            notices: Vec::new(),
            preview: Preview::default(),
            holds_both: false,
        }
    }

    /// `book` is the file, opened with these choices.
    pub fn read(&self, book: Result<Book, Vec<Remark>>) -> Verdict {
        let (book, mut verdict) = match book {
            Ok(book) => (book, self.refused(Vec::new())),
            Err(faults) => return self.refused(faults),
        };
        let [pigs, alloys] = [Subject::Inventory, Subject::Alloys].map(|subject| book.holds(subject));
        verdict.holds_both = pigs && alloys;
        if self.subject.map_or(alloys && !pigs, |subject| subject == Subject::Alloys) {
            verdict.subject = Subject::Alloys;
            verdict.alloys = verdict.take(book.review_alloys(&self.choices));
        } else {
            verdict.inventory = Arc::new(verdict.take(book.review_inventory(&self.choices)));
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
