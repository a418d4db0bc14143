//! What the library offers to other programs. These types wrap the engine's own, which can then change.

mod ingot;
mod options;
mod plan;
mod trim;

use std::{collections::BTreeMap, fmt, time::Duration};

pub use ingot::Ingot;
pub use options::{Goal, Method, Options};
pub use plan::{Plan, Status};
pub use trim::{Trim, TrimOptions};

use crate::{
    import::{self, Choices},
    insight::{explain, explain_budget},
    model::{self, AlloyIndex, Decimal, Inventory, PigIndex},
    solve::{Budget, Clock, NoClock, solve},
    verify::verify,
};

/// A stock of pigs and materials, and the alloys that it is to make.
#[derive(Clone, Debug)]
pub struct Problem {
    problem: model::Problem,
    notices: Vec<String>,
}

impl Problem {
    /// Reads the two tables from the contents of their files, in any format that the command line takes.
    ///
    /// # Errors
    ///
    /// Names every fault found, with its line and column. A file that can be read in two ways is refused.
    pub fn read(inventory: impl AsRef<[u8]>, alloys: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::of_tables(Some(inventory.as_ref()), None, alloys.as_ref())
    }

    /// As [`Problem::read`], with a table of materials: master alloys, pure metals, returns and loose scrap.
    ///
    /// # Errors
    ///
    /// As for [`Problem::read`].
    pub fn read_with_materials(
        inventory: impl AsRef<[u8]>,
        alloys: impl AsRef<[u8]>,
        materials: impl AsRef<[u8]>,
    ) -> Result<Self, Error> {
        Self::of_tables(Some(inventory.as_ref()), Some(materials.as_ref()), alloys.as_ref())
    }

    /// Reads materials and alloys with no inventory, for an ordinary charge calculation or a trim.
    ///
    /// # Errors
    ///
    /// As for [`Problem::read`].
    pub fn read_materials(materials: impl AsRef<[u8]>, alloys: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::of_tables(None, Some(materials.as_ref()), alloys.as_ref())
    }

    fn of_tables(inventory: Option<&[u8]>, materials: Option<&[u8]>, alloys: &[u8]) -> Result<Self, Error> {
        let choices = &Choices::default();
        let stock = inventory.map(|bytes| import::read_inventory("inventory", bytes, choices)).transpose();
        let materials = materials.map(|bytes| import::read_materials("materials", bytes, choices)).transpose();
        let imported = match (stock, materials, import::read_alloys("alloys", alloys, choices)) {
            (Ok(stock), Ok(materials), Ok(alloys)) => {
                import::join_all(stock.unwrap_or_else(|| Inventory::default().into()), materials, alloys)
            }
            (stock, materials, alloys) => {
                Err([stock.err(), materials.err(), alloys.err()].into_iter().flatten().flatten().collect())
            }
        };
        let imported = imported.map_err(|faults| Error::all(&faults))?;
        Ok(Self { problem: imported.table, notices: imported.notices.iter().map(ToString::to_string).collect() })
    }

    /// Whatever the reader skipped or assumed, in sentences for the user.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.notices.iter().map(String::as_str)
    }

    /// Plans until the options' effort is spent. The same options give the same plan on every machine.
    ///
    /// # Errors
    ///
    /// The options name an alloy or a column that does not exist, or the goal needs a column or an order that the
    /// tables lack. To find no ingot is not an error: see [`Plan::status`].
    pub fn plan(&self, options: &Options) -> Result<Plan, Error> {
        self.plan_on(options, Budget::Effort(options.effort), &NoClock)
    }

    /// Plans for about so long, in place of the options' effort. The library has no clock, so `now` gives the time
    /// since any fixed moment, as `|| start.elapsed()` does.
    ///
    /// # Errors
    ///
    /// As for [`Problem::plan`].
    pub fn plan_for(&self, options: &Options, time: Duration, now: impl Fn() -> Duration) -> Result<Plan, Error> {
        self.plan_on(options, Budget::Seconds(time.as_secs_f64()), &|| now().as_secs_f64())
    }

    /// Checks ingots from any source, in exact arithmetic on the figures as they were typed. An order that is left
    /// short is no fault.
    ///
    /// # Errors
    ///
    /// Names the first fault: an unknown pig, material or alloy, more of something than there is, an amount that is no
    /// whole number of steps, a broken limit or margin of the alloy's, or more ingots than an order allows.
    pub fn verify(&self, ingots: &[Ingot]) -> Result<(), Error> {
        let stock = self.problem.inventory();
        let ids: BTreeMap<&str, PigIndex> = stock.indices().map(|pig| (stock.pig(pig).id.as_str(), pig)).collect();
        let ingots = ingots.iter().map(|ingot| ingot.resolve(self, &ids));
        let plan = model::Plan { ingots: ingots.collect::<Result<_, _>>()? };
        verify(&self.problem, &plan).map_err(|fault| Error::new(fault.describe(&self.problem, &plan)))
    }

    fn plan_on(&self, options: &Options, budget: Budget, clock: &dyn Clock) -> Result<Plan, Error> {
        let request = options.request(self, budget)?;
        let outcome =
            solve(&self.problem, &request, clock, &mut |_| ()).map_err(|fault| Error::new(fault.to_string()))?;
        let explanation = explain(&self.problem, &request, &outcome.plan, explain_budget(budget), clock);
        Ok(Plan::new(self.problem.clone(), request, outcome, explanation))
    }

    fn alloy(&self, name: &str) -> Result<AlloyIndex, Error> {
        let place = self.problem.alloys().iter().position(|alloy| alloy.name == name);
        place.map(AlloyIndex::new).ok_or_else(|| Error::new(format!("there is no alloy \"{name}\"")))
    }
}

/// A float as it prints.
fn decimal(what: &str, figure: f64) -> Result<Decimal, Error> {
    figure.to_string().parse().map_err(|_| Error::new(format!("{what} cannot be {figure}")))
}

/// What is wrong with the tables, the options or a plan. It displays one fault on each line, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Vec<String>);

impl Error {
    fn new(fault: String) -> Self {
        Self(vec![fault])
    }

    fn all(faults: &[impl ToString]) -> Self {
        Self(faults.iter().map(ToString::to_string).collect())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for Error {}
