use super::{Context, Finding, Instance};
use crate::model::Plan;

pub struct Planner;

impl Planner {
    pub fn new(_instance: &Instance) -> Self {
        Self
    }

    pub fn advance(&mut self, _instance: &Instance, _context: &mut Context) -> bool {
        false
    }

    pub fn offer(&mut self, _instance: &Instance, _plan: &Plan) {}

    pub fn finding(&self) -> Finding {
        Finding::default()
    }
}
