//! The messages between the page and its workers. Both ends come from one build, so the format may change freely.

mod bulk;
mod pool;

use std::sync::Arc;

pub use bulk::{Bytes, attach, detach};
pub use pool::PoolReports;
use serde::{Deserialize, Serialize};

use crate::{
    export::{Content, Format},
    import::{Upload, Verdict, needs_full_reader},
    insight::{Answer, Explanation, Question},
    locale::Locale,
    model::{Alloy, Inventory, Materials, Pig, Plan, Problem},
    project::ProjectError,
    sample::Statistics,
    solve::{
        Outcome, Request,
        trim::{Trim, TrimRequest},
    },
    workbench::{MendRequest, Remedies, Work},
};

#[derive(Serialize, Deserialize)]
pub enum ToWorker {
    /// Part of the stock of the job that follows.
    Pigs(Vec<Arc<Pig>>),
    Job(Box<Job>),
    /// A better plan, from another worker of the pool.
    Offer(Plan),
}

#[derive(Serialize, Deserialize)]
pub enum FromWorker {
    /// Acknowledges a slice of pigs. Waiting for it gives the page a pause between slices.
    Taken,
    /// Part of the stock of the reply that follows.
    Pigs(Vec<Arc<Pig>>),
    Progress(Reply),
    Done(Reply),
    /// The job cannot be done, in words for the user. The worker is still sound.
    Refused(String),
    Crashed(String),
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    /// With `pooled`, the worker pauses now and then to hear offers.
    Solve {
        tables: Tables,
        request: Request,
        pooled: bool,
    },
    /// A plan as good as `best` that keeps the most ingots of the request's start.
    KeepMost {
        tables: Tables,
        request: Request,
        best: Box<Outcome>,
    },
    Trim {
        tables: Tables,
        request: TrimRequest,
    },
    /// Why each pig is idle.
    Explain {
        tables: Tables,
        request: Request,
        plan: Plan,
    },
    /// The plan as JSON, for a host page.
    Report {
        tables: Tables,
        outcome: Box<Outcome>,
        explanation: Explanation,
    },
    /// Ways to bring one ingot back inside its limits.
    Mend {
        tables: Tables,
        request: MendRequest,
    },
    ReadProject(Bytes),
    Export {
        work: Work,
        locale: Locale,
        content: Content,
        format: Format,
        reasons: Explanation,
    },
    Import {
        upload: Upload,
        bytes: Bytes,
    },
    /// A question of the Insights screen, answered by planning again.
    Study {
        tables: Tables,
        request: Request,
        question: Question,
    },
    /// A stock drawn from statistics.
    Draw {
        statistics: Statistics,
        pigs: usize,
        seed: u64,
    },
    /// The statistics of a stock, by source.
    Measure(Arc<Inventory>),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Outcome(Box<Outcome>),
    Trim(Box<Trim>),
    Explanation(Explanation),
    Json(String),
    Remedies(Remedies),
    Project(Result<Work, ProjectError>),
    Import(Box<Verdict>),
    File(Bytes),
    Answer(Answer),
    Drawn(Arc<Inventory>),
    Statistics(Statistics),
}

/// The kinds of worker. A first plan downloads only the solver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Program {
    /// Whatever searches, and tables in Unicode text. It alone is built for speed.
    Solver,
    /// Workbooks, legacy code pages, and every other job.
    Workbook,
}

impl Job {
    /// The stock that this job carries, if any. Its pigs cross in slices.
    pub fn stock(&mut self) -> Option<&mut Arc<Inventory>> {
        match self {
            Self::Solve { tables, .. }
            | Self::KeepMost { tables, .. }
            | Self::Trim { tables, .. }
            | Self::Explain { tables, .. }
            | Self::Study { tables, .. }
            | Self::Mend { tables, .. }
            | Self::Report { tables, .. } => Some(&mut tables.inventory),
            Self::Export { work, .. } => Some(&mut work.inventory),
            Self::Measure(stock) => Some(stock),
            Self::Import { .. } | Self::ReadProject(_) | Self::Draw { .. } => None,
        }
    }

    pub fn program(&self) -> Program {
        match self {
            Self::Solve { .. }
            | Self::KeepMost { .. }
            | Self::Trim { .. }
            | Self::Explain { .. }
            | Self::Mend { .. }
            | Self::Study { .. } => Program::Solver,
            Self::Import { upload, bytes } if upload.choices.encoding.is_none() && !needs_full_reader(&bytes.0) => {
                Program::Solver
            }
            Self::Import { .. }
            | Self::Export { .. }
            | Self::ReadProject(_)
            | Self::Draw { .. }
            | Self::Measure(_)
            | Self::Report { .. } => Program::Workbook,
        }
    }
}

impl Reply {
    /// The stock that this reply carries, if any. Its pigs cross in slices.
    pub fn stock(&mut self) -> Option<&mut Arc<Inventory>> {
        match self {
            Self::Import(verdict) => Some(&mut verdict.inventory),
            Self::Project(read) => read.as_mut().ok().map(|work| &mut work.inventory),
            Self::Drawn(stock) => Some(stock),
            Self::Outcome(_)
            | Self::Trim(_)
            | Self::Explanation(_)
            | Self::Json(_)
            | Self::Remedies(_)
            | Self::File(_)
            | Self::Answer(_)
            | Self::Statistics(_) => None,
        }
    }
}

/// A [`Problem`] in transit: the worker checks it again on arrival.
#[derive(Clone, Serialize, Deserialize)]
pub struct Tables {
    pub inventory: Arc<Inventory>,
    pub materials: Arc<Materials>,
    pub alloys: Vec<Alloy>,
}

impl Tables {
    pub fn problem(self) -> Result<Problem, String> {
        Problem::with_materials(self.inventory, self.materials, self.alloys)
            .map_err(|faults| faults.iter().take(1).map(|f| f.to_string()).collect())
    }
}

impl From<&Problem> for Tables {
    fn from(problem: &Problem) -> Self {
        Self {
            inventory: problem.inventory().clone(),
            materials: problem.materials().clone(),
            alloys: problem.alloys().to_vec(),
        }
    }
}
