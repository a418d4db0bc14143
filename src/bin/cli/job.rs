//! The arguments that every planning command shares: the tables, the goal and the budget.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ingot_blend::{
    import::holds,
    model::{AlloyIndex, Decimal, Goal, Problem, nearest_name},
    solve::{Budget, Margin, Request},
    workbench::Wait,
};

use crate::{
    console::{self, Failure},
    import, project,
};

#[derive(clap::Args)]
pub struct JobArgs {
    /// The stock, one pig a row: CSV or other delimited text, XLSX, XLS, ODS, or a project file. Several tables make
    /// one stock
    #[arg(required_unless_present_any = ["materials", "alloys"])]
    inventory: Vec<PathBuf>,

    /// The alloys and their limits. Not needed where a workbook or a project file holds both tables
    #[arg(long, value_name = "ALLOYS")]
    alloys: Option<PathBuf>,

    /// What is charged by weight: master alloys, pure metals and returns. With these, the inventory may be left out
    #[arg(long, value_name = "MATERIALS", conflicts_with = "no_materials")]
    materials: Option<PathBuf>,

    /// What makes one plan better than another. Orders always come first [default: value]
    #[arg(long, value_parser = goal_parser())]
    goal: Option<Goal>,

    /// Stay inside every limit on chemistry by P % of its span; max finds the widest margin that costs nothing
    #[arg(long, value_name = "P|max", value_parser = margin, allow_negative_numbers = true)]
    margin: Option<Margin>,

    /// Plan this alloy alone
    #[arg(long, value_name = "NAME")]
    alloy: Option<String>,

    /// Make at most N ingots in all
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    ingots: Option<u32>,

    /// The constituent that is the main metal [default: the one named assay, else one that averages over 50 %]
    #[arg(long, value_name = "COLUMN")]
    assay: Option<String>,

    #[command(flatten)]
    budget: BudgetArgs,

    /// Starts the random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Print JSON in place of the readable report
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    import: import::Flags,
}

#[derive(clap::Args)]
pub struct BudgetArgs {
    /// End within this time, or sooner when nothing better can be found [default: 10]
    #[arg(long, value_name = "S", value_parser = seconds, conflicts_with = "effort", allow_negative_numbers = true)]
    seconds: Option<f64>,

    /// Stop after this much counted work, which gives the same result on every machine. 100000 is about a second
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    effort: Option<u64>,
}

impl BudgetArgs {
    pub fn given(&self) -> Option<Budget> {
        self.seconds.map(Budget::Seconds).or(self.effort.map(Budget::Effort))
    }
}

pub struct Job {
    pub problem: Problem,
    pub request: Request,
    /// One for each pig, from a project file.
    pub waits: Vec<Wait>,
}

impl JobArgs {
    pub fn load(&self) -> Result<Job, Failure> {
        let mut job = match self.inventory.iter().find(|path| project::is_project(path)) {
            Some(path) if self.inventory.len() == 1 && self.alloys.is_none() && self.materials.is_none() => {
                project::load(path)?
            }
            Some(path) => {
                return Err(
                    format!("{} is a project file, which holds all its tables: give it alone", path.display()).into()
                );
            }
            None => {
                let tables = self.import.problem(&self.inventory, self.alloys.as_deref(), self.materials.as_deref());
                let problem = console::noted(tables)?;
                let request = Request { held: holds(problem.inventory()), ..Request::default() };
                Job { problem, request, waits: Vec::new() }
            }
        };
        self.apply(&mut job)?;
        Ok(job)
    }

    fn apply(&self, Job { problem, request, .. }: &mut Job) -> Result<(), Failure> {
        if let Some(name) = &self.alloy {
            request.alloy = Some(find_alloy(problem, name)?);
        }
        if let Some(name) = &self.assay {
            let names: Vec<&str> = problem.inventory().constituents.iter().map(|column| column.name.as_str()).collect();
            request.assay = Some(find("constituent", name, &names)?);
        }
        request.goal = self.goal.unwrap_or(request.goal);
        request.margin = self.margin.unwrap_or(request.margin);
        request.ingots = self.ingots.or(request.ingots);
        request.seed = self.seed.unwrap_or(request.seed);
        request.budget = self.budget.given().unwrap_or(request.budget);
        Ok(())
    }
}

pub fn find_alloy(problem: &Problem, name: &str) -> Result<AlloyIndex, Failure> {
    let names: Vec<&str> = problem.alloys().iter().map(|alloy| alloy.name.as_str()).collect();
    find("alloy", name, &names).map(AlloyIndex::new)
}

/// The place of a name that the user typed. Letter case matters only where it tells two apart.
pub fn find(what: &str, name: &str, known: &[&str]) -> Result<usize, Failure> {
    let folded = name.trim().to_lowercase();
    let place = known.iter().position(|known| *known == name);
    place.or_else(|| known.iter().position(|known| known.to_lowercase() == folded)).ok_or_else(|| {
        let hint = nearest_name(name, known.iter().copied()).map(|nearest| format!("; did you mean \"{nearest}\"?"));
        format!("there is no {what} named \"{name}\"{}", hint.unwrap_or_default()).into()
    })
}

fn goal_parser() -> impl TypedValueParser<Value = Goal> {
    let help = |goal| match goal {
        Goal::Value => "The most total value; then the most stock weight used; then the least assay spent",
        Goal::Weight => "The most stock weight used",
        Goal::Assay => "Just the orders, with the least sum of assays, which keeps the best pigs back",
        Goal::Cost => "Just the orders, at the least cost; needs a column named cost",
        Goal::Profit => "The most value less the cost of the charges; needs costs and prices",
    };
    PossibleValuesParser::new(Goal::ALL.map(|goal| PossibleValue::new(goal.name()).help(help(goal))))
        .map(|name| Goal::ALL.into_iter().find(|goal| goal.name() == name).unwrap_or_default())
}

fn margin(text: &str) -> Result<Margin, String> {
    if text.eq_ignore_ascii_case("max") {
        return Ok(Margin::Widest);
    }
    per_cent(text).map(Margin::Percent).map_err(|fault| format!("{fault}, or max"))
}

pub fn per_cent(text: &str) -> Result<Decimal, &'static str> {
    let figure = text.trim_end_matches('%').trim().parse().ok();
    figure.filter(|figure| (Decimal::ZERO..=Decimal::HUNDRED).contains(figure)).ok_or("give a per cent from 0 to 100")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0)
        .ok_or("give a time above zero, as in 2.5")
}
