//! `ingot-blend trim`.

use std::{path::PathBuf, process::ExitCode, sync::Arc};

use ingot_blend::{
    export::trim_json,
    import::{Unit, holds},
    model::{Alloy, Bath, Charge, Decimal, Side, WeightUnit},
    report::{Gauge, Scale, TrimReport},
    solve::trim::TrimRequest,
    workbench::typed_figure,
};

use crate::{
    console::{self, Failure},
    import::{Flags, flags::BathFlags},
    job::{BudgetArgs, find_alloy, per_cent},
    stopwatch::Stopwatch,
    table::table,
};

#[derive(clap::Args)]
pub struct Args {
    /// The bath's readings and its weight, as a spectrometer exports them. Several burns are averaged
    bath: PathBuf,

    /// The alloys and their limits. Not needed where one workbook holds them and the materials
    #[arg(long, value_name = "ALLOYS", required_unless_present_any = ["materials", "inventory"])]
    alloys: Option<PathBuf>,

    /// The alloy to make [default: the only one]
    #[arg(long, value_name = "NAME")]
    alloy: Option<String>,

    /// What may be added by weight, with its prices
    #[arg(long, value_name = "MATERIALS", conflicts_with = "no_materials")]
    materials: Option<PathBuf>,

    /// Pigs and lots that may be added too, as when a furnace is filled around a heel. Repeatable
    #[arg(long, value_name = "INVENTORY")]
    inventory: Vec<PathBuf>,

    /// The bath's weight, in the unit of the alloy's weights or with its own, as in 2.1t
    #[arg(long, value_name = "W", value_parser = weight, allow_negative_numbers = true)]
    bath_weight: Option<Weight>,

    /// What the metal may weigh afterwards, in place of the alloy's weight min and weight max
    #[arg(long, value_name = "MIN-MAX", value_parser = window)]
    weight: Option<Window>,

    /// Stay inside every limit on chemistry by P % of its span
    #[arg(long, value_name = "P", value_parser = per_cent, allow_negative_numbers = true)]
    margin: Option<Decimal>,

    #[command(flatten)]
    budget: BudgetArgs,

    /// Print JSON in place of the readable report
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    import: Flags,

    #[command(flatten)]
    bath_import: BathFlags,
}

/// As it was typed.
#[derive(Clone, Copy)]
struct Weight {
    figure: Decimal,
    unit: Option<WeightUnit>,
}

#[derive(Clone, Copy)]
struct Window([Weight; 2]);

fn weight(text: &str) -> Result<Weight, String> {
    let (figure, symbol) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let unit = match Unit::parse(symbol) {
        _ if symbol.is_empty() => None,
        Some(Unit::Weight(unit)) => Some(unit),
        _ => return Err("give a figure, with no unit or with g, kg, t, lb or ozt".to_owned()),
    };
    let figure = typed_figure(figure, None).map_err(|fault| fault.to_string())?.filter(|figure| figure.is_positive());
    Ok(Weight { figure: figure.ok_or("give a weight above zero")?, unit })
}

fn window(text: &str) -> Result<Window, String> {
    let (min, max) = text.split_once(['-', '–']).ok_or("give the least and the most, as in 1950-2050")?;
    let (min, max) = (weight(min.trim())?, weight(max.trim())?);
    Ok(Window([Weight { unit: min.unit.or(max.unit), ..min }, max]))
}

impl Weight {
    /// In the model's unit, with the unit that it was in.
    fn resolve(self, flag: &str, of_alloy: Option<WeightUnit>) -> Result<(Decimal, Option<WeightUnit>), Failure> {
        if of_alloy.is_none() && self.unit.is_some_and(|unit| unit != WeightUnit::Kilogram) {
            return Err(format!("{flag} has a unit and the alloy's weights have none; give it in theirs").into());
        }
        let unit = self.unit.or(of_alloy);
        let weight = self.figure.times(Scale::of_weight(unit).factor);
        Ok((weight.map_err(|fault| format!("{flag} {fault}"))?, unit))
    }
}

pub fn run(args: &Args, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let mut bath = console::noted(args.bath_import.bath(&args.bath, &args.import))?;
    let tables =
        args.import.trim_problem(&mut bath, &args.inventory, args.alloys.as_deref(), args.materials.as_deref());
    let problem = &console::noted(tables)?;
    let alloy = match (&args.alloy, problem.alloys()) {
        (Some(name), _) | (None, [Alloy { name, .. }]) => find_alloy(problem, name)?,
        (None, _) => return Err(Failure::of("there are several alloys; name the one to make with --alloy")),
    };
    let of_alloy = problem.alloy(alloy).weight_unit;
    let bath = args.weighed(bath, of_alloy)?;
    let end = |end: Weight| end.resolve("--weight", of_alloy).map(|(weight, _)| weight);
    let weight = args.weight.map(|Window([min, max])| Ok::<_, Failure>([end(min)?, end(max)?])).transpose()?;
    if weight.is_some_and(|[min, max]| min > max) {
        return Err(Failure::of("--weight gives the least first, and then the most"));
    }
    let (held, budget) = (holds(problem.inventory()), args.budget.given().unwrap_or_default());
    let request = TrimRequest { weight, margin: args.margin, held, budget, ..TrimRequest::new(alloy, bath) };

    stopwatch.stop_on_interrupt();
    let report = TrimReport::new(problem, request, stopwatch).map_err(Failure::of)?;
    console::print_lines(&if args.json { vec![trim_json(&report)] } else { lines(&report) })?;
    Ok(if report.trim.ingot.is_some() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Args {
    fn weighed(&self, bath: Bath, of_alloy: Option<WeightUnit>) -> Result<Bath, Failure> {
        let (file, has_weight) = (self.bath.display(), bath.weight.is_positive());
        match self.bath_weight.map(|given| given.resolve("--bath-weight", of_alloy)).transpose()? {
            Some((weight, weight_unit)) => {
                if has_weight && weight != bath.weight {
                    console::note(&format!("notice: --bath-weight was taken in place of the weight in {file}"));
                }
                Ok(Bath { weight, weight_unit, ..bath })
            }
            None if has_weight => Ok(bath),
            None => Err(format!("{file}: the bath has no weight; give it with --bath-weight").into()),
        }
    }
}

fn lines(report: &TrimReport) -> Vec<String> {
    let steps = report.steps().into_iter().map(|step| format!("  {step}"));
    let words = [report.headline()].into_iter().chain(steps).chain(report.remarks());
    words.chain([String::new()]).chain(chemistry(report)).collect()
}

/// Each figure as it was measured, its window, and what to expect after the trim.
fn chemistry(TrimReport { problem, request, trim }: &TrimReport) -> Vec<String> {
    let bath = Charge { heel: Some(Arc::new(request.bath.clone())), ..Charge::default() };
    let after = trim.ingot.as_ref().map(|ingot| &ingot.charge).filter(|&charge| *charge != bath);
    let row = |gauge: Gauge| {
        let state = match (gauge.broken, gauge.in_margin, gauge.side) {
            (false, ..) => "",
            (_, true, _) => "in the margin",
            (_, _, Side::Min) => "low",
            (_, _, Side::Max) => "high",
        };
        let name = if gauge.unit.is_empty() { gauge.name } else { format!("{} ({})", gauge.name, gauge.unit) };
        let expected = after.map(|after| Gauge::new(problem, request.alloy, gauge.subject, after).figure);
        let [min, max] = [gauge.min, gauge.max].map(Option::unwrap_or_default);
        vec![name, min, max, gauge.figure, state.to_owned(), expected.unwrap_or_default()]
    };
    let headings = ["", ">Min", ">Max", ">Measured", "", if after.is_some() { ">Expect" } else { "" }];
    table(&headings, Gauge::all(problem, request.alloy, &bath).into_iter().map(row))
}
