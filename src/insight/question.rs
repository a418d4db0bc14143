//! The studies as data, so that the page can hand one to a worker.

use serde::{Deserialize, Serialize};

use super::{Change, MarginCurve, Shopping, Study, StudyError, SupplierReport, Trade, Valuation, WhatIf};
use crate::{model::AlloyIndex, workbench::Wait};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    Trade([AlloyIndex; 2]),
    Limits,
    WhatIf(Change),
    Margins,
    Buy,
    Prices,
    Suppliers { label: Option<usize>, waits: Vec<Wait> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Trade(Trade),
    Limits(Vec<WhatIf>),
    WhatIf(WhatIf),
    Margins(MarginCurve),
    Buy(Shopping),
    Prices(Vec<Valuation>),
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
            Question::Margins => {
                Answer::Margins(self.margin_curve(&mut |so_far| listener(Answer::Margins(so_far.clone())))?)
            }
            Question::Buy => Answer::Buy(self.what_to_buy()?),
            Question::Prices => Answer::Prices(self.material_prices()?),
            Question::Suppliers { label, waits } => {
                Answer::Suppliers(self.supplier_report(*label, waits, &mut |_| ())?)
            }
        })
    }
}
