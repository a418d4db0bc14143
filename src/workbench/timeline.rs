//! Undo and redo.

use std::collections::VecDeque;

use super::{Date, Edit, EditError, Workbench};

/// A step costs a pointer for each pig at most, so this many fit in memory with the largest stock.
const MOST_STEPS: usize = 100;

/// The work on the far side of a change, and the change in words.
#[derive(Clone, Debug)]
struct Step {
    bench: Workbench,
    label: String,
}

#[derive(Clone, Debug, Default)]
pub struct Timeline {
    current: Workbench,
    past: VecDeque<Step>,
    future: Vec<Step>,
}

impl Timeline {
    pub fn new(current: Workbench) -> Self {
        Self { current, past: VecDeque::new(), future: Vec::new() }
    }

    pub fn current(&self) -> &Workbench {
        &self.current
    }

    pub fn apply(&mut self, edit: Edit, today: Date) -> Result<(), EditError> {
        let label = edit.label(&self.current);
        let next = self.current.edited(edit, today)?;
        let bench = std::mem::replace(&mut self.current, next);
        self.future.clear();
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(Step { bench, label });
        Ok(())
    }

    /// Says whether there was a change to undo.
    pub fn undo(&mut self) -> bool {
        let Some(mut step) = self.past.pop_back() else { return false };
        self.cross(&mut step);
        self.future.push(step);
        true
    }

    /// Says whether there was a change to redo.
    pub fn redo(&mut self) -> bool {
        let Some(mut step) = self.future.pop() else { return false };
        self.cross(&mut step);
        self.past.push_back(step);
        true
    }

    /// Reads on from "Undo", as in "melt ingot 3".
    pub fn undo_label(&self) -> Option<&str> {
        self.past.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.future.last().map(|step| step.label.as_str())
    }

    fn cross(&mut self, step: &mut Step) {
        std::mem::swap(&mut step.bench, &mut self.current);
        self.current.keep_issued(&step.bench);
    }
}
