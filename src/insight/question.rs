//! The studies as data, so that the page can hand one to a worker.

use serde::{Deserialize, Serialize};

use super::{Change, Study, StudyError, SupplierReport, Trade, WhatIf};
use crate::{model::AlloyIndex, workbench::Wait};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    Trade([AlloyIndex; 2]),
    Limits,
    WhatIf(Change),
    Suppliers { label: Option<usize>, waits: Vec<Wait> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Trade(Trade),
    Limits(Vec<WhatIf>),
    WhatIf(WhatIf),
    Suppliers(SupplierReport),
}

impl Study<'_> {
    /// The listener hears the answer so far, where part of one is of use.
    pub fn answer(&self, question: &Question, listener: &mut dyn FnMut(Answer)) -> Result<Answer, StudyError> {
        Ok(match question {
            Question::Trade(alloys) => {
                Answer::Trade(self.trade(*alloys, &mut |so_far| listener(Answer::Trade(so_far.clone())))?)
            }
            Question::Limits => {
                Answer::Limits(self.costly_limits(&mut |so_far| listener(Answer::Limits(so_far.to_vec())))?)
            }
            Question::WhatIf(change) => Answer::WhatIf(self.what_if(*change)?),
            Question::Suppliers { label, waits } => {
                Answer::Suppliers(self.supplier_report(*label, waits, &mut |_| ())?)
            }
        })
    }
}
