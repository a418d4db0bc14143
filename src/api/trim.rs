use std::fmt;

use super::{Error, Ingot, Problem, Status, decimal};
use crate::{
    export::trim_json,
    import::{self, Choices},
    model::{Bath, Decimal},
    report::{Scale, TrimReport},
    solve::{Budget, NoClock, trim::TrimRequest},
};

/// What a bath is to become. Each setting matches the flag of `ingot-blend trim` that has its name.
#[derive(Clone, Debug)]
#[must_use]
pub struct TrimOptions {
    alloy: String,
    bath_weight: Option<f64>,
    weight: Option<[f64; 2]>,
    margin: Option<f64>,
    effort: u64,
}

impl TrimOptions {
    /// Makes this alloy, within its own weight window and margins, with an effort of at most 1,000,000.
    pub fn new(alloy: &str) -> Self {
        Self { alloy: alloy.to_owned(), bath_weight: None, weight: None, margin: None, effort: 1_000_000 }
    }

    /// Gives the bath's weight, in the unit of the alloy's weights, in place of any that its table has.
    pub fn bath_weight(self, weight: f64) -> Self {
        Self { bath_weight: Some(weight), ..self }
    }

    /// Sets what the metal may weigh afterwards, in place of the alloy's window and in its unit.
    pub fn weight(self, min: f64, max: f64) -> Self {
        Self { weight: Some([min, max]), ..self }
    }

    /// Stays inside every limit on chemistry by so many per cent of its span, or by its own margin if that is more.
    pub fn margin(self, per_cent: f64) -> Self {
        Self { margin: Some(per_cent), ..self }
    }

    /// Stops after this much counted work, at the latest. Most trims take under 10,000.
    pub fn effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }
}

impl Problem {
    /// Finds what to add to a bath of liquid metal so that it meets an alloy: the least pour-off, and then the least
    /// cost. `bath` is the contents of a table with a `weight` and readings; several burns are averaged. The problem's
    /// pigs may be added as well as its materials.
    ///
    /// ```
    /// use ingot_blend::{Problem, TrimOptions};
    ///
    /// let materials = "material,price,step,Ni\nAlNi50,9,0.5,50\n";
    /// let alloys = "alloy,weight min,weight max,Ni min,Ni max\nN4,2000,2300,4,4.5\n";
    /// let trim = Problem::read_materials(materials, alloys)?.trim("weight,Ni\n2000,0\n", &TrimOptions::new("N4"))?;
    ///
    /// let additions: Vec<_> = trim.ingot().expect("a trim exists").materials().collect();
    /// assert_eq!((trim.pour_off(), additions), (0.0, vec![("AlNi50", 174.0)]));
    /// # Ok::<(), ingot_blend::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The bath cannot be read, has no weight, or lacks a reading that the alloy limits; the alloy does not exist; or a
    /// price is missing. To find no trim is not an error: see [`Trim::status`].
    pub fn trim(&self, bath: impl AsRef<[u8]>, options: &TrimOptions) -> Result<Trim, Error> {
        let (problem, alloy) = (&self.problem, self.alloy(&options.alloy)?);
        let read = import::read_bath("bath", bath.as_ref(), &Choices::default());
        let mut read = read.map_err(|faults| Error::all(&faults))?;
        let weight_unit = problem.alloy(alloy).weight_unit;
        let weigh = |what: &str, figure: f64| -> Result<Decimal, Error> {
            let weight = decimal(what, figure)?.times(Scale::of_weight(weight_unit).factor);
            weight.map_err(|fault| Error::new(format!("{what} {fault}")))
        };
        if let Some(figure) = options.bath_weight {
            read.table = Bath { weight: weigh("the bath's weight", figure)?, weight_unit, ..read.table };
        }
        import::match_bath(&mut read.table, problem).map_err(|faults| Error::all(&faults))?;
        let window = |[min, max]: [f64; 2]| Ok([weigh("the weight's min", min)?, weigh("the weight's max", max)?]);
        let request = TrimRequest {
            weight: options.weight.map(window).transpose()?,
            margin: options.margin.map(|per_cent| decimal("the margin", per_cent)).transpose()?,
            held: import::holds(problem.inventory()),
            budget: Budget::Effort(options.effort),
            ..TrimRequest::new(alloy, read.table)
        };
        let report = TrimReport::new(problem, request, &NoClock).map_err(|fault| Error::new(fault.to_string()))?;
        let ingot = report.trim.ingot.as_ref().map(|ingot| Ingot::named(problem, ingot));
        Ok(Trim { report, ingot, notices: read.notices.iter().map(ToString::to_string).collect() })
    }
}

/// What to do with a bath. It has passed the exact check, and displays as instructions, one on each line.
#[derive(Clone, Debug)]
pub struct Trim {
    report: TrimReport,
    ingot: Option<Ingot>,
    notices: Vec<String>,
}

impl Trim {
    /// `Optimal` or `Feasible` with a trim; `Infeasible` where none exists; `Unknown` where none was found.
    pub fn status(&self) -> Status {
        Status::of(self.report.status())
    }

    /// The pigs and materials to add, which are none if the bath needs nothing. `None` where there is no trim.
    pub fn ingot(&self) -> Option<&Ingot> {
        self.ingot.as_ref()
    }

    /// The weight to pour off first, in the bath's unit.
    pub fn pour_off(&self) -> f64 {
        self.report.scale().number(self.report.trim.pour_off.to_f64())
    }

    /// Of what is added.
    pub fn cost(&self) -> f64 {
        self.report.cost()
    }

    /// Where no trim exists: the headings of limits that cannot be met together, such as `Fe max`.
    pub fn in_the_way(&self) -> impl Iterator<Item = String> {
        self.report.in_the_way()
    }

    /// The other alloys whose chemistry the bath meets as it is, margins aside.
    pub fn also_meets(&self) -> impl Iterator<Item = &str> {
        self.report.also_meets()
    }

    /// Whatever the reader skipped or assumed in the bath's table.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.notices.iter().map(String::as_str)
    }

    /// As `ingot-blend trim --json` prints it, with the chemistry to expect.
    pub fn to_json(&self) -> String {
        trim_json(&self.report)
    }
}

impl fmt::Display for Trim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&[vec![self.report.headline()], self.report.steps(), self.report.remarks()].concat().join("\n"))
    }
}
