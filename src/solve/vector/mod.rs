use serde::{Deserialize, Serialize};

use super::{Context, Finding, Instance};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record;

pub fn plan(_instance: &Instance, _context: &mut Context) -> Finding {
    Finding::default()
}
