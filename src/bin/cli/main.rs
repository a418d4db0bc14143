//! The command line.

mod advice;
mod console;
mod import;
mod job;
mod listing;
mod plan;
mod project;
mod read;
mod sample;
mod stopwatch;
mod studies;
mod table;
mod threads;
mod trim;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{console::Failure, stopwatch::Stopwatch};

const EXIT_ON_BAD_INPUT: u8 = 2;

const FIRST_STEPS: &str = "\
To begin:
  ingot-blend sample --out demo
  ingot-blend plan demo/inventory.csv --alloys demo/alloys.csv

Each command teaches more with --help.";

const PLAN_HELP: &str = "\
The inventory has one pig a row. It needs id and weight. Other columns of figures are constituents, but for cost;
columns of text are labels.

  id,weight,source,Si,Fe
  S1,512.5,North,7.5,0.12

The alloys table has one alloy a row. It needs weight min and weight max; any other empty cell is no limit. value is
what one ingot is worth, ingots min and ingots max are the order, and pigs min and pigs max limit the pieces.

  alloy,value,weight min,weight max,Si min,Si max,Fe max,ingots min
  A356,3,1950,2050,6.5,7.5,0.2,2

The materials are optional: master alloys, pure metals and returns, charged by weight in whole steps. An empty stock is
unlimited, and an empty reading is zero.

  material,price,stock,step,metal yield,Si,Mg,Mg recovery
  Magnesium,3.60,,0.5,,,99.9,90

Examples:
  ingot-blend plan stock.xlsx --alloys alloys.csv
  ingot-blend plan stock.csv --alloys alloys.csv --goal cost --seconds 2 --json
  ingot-blend plan stock.csv --alloys alloys.csv --materials materials.csv --goal profit --margin max
  ingot-blend plan stock.csv --alloys alloys.csv --method lawler-bell --alloy A356 --ingots 1

Exit codes:
  0  a plan that fills every order
  1  no ingot, or an order left short
  2  bad input or usage";

const TRIM_HELP: &str = "\
The bath has one row for each burn of one sample. Its readings are taken as measured, so no recovery applies to them.

  weight,Si,Fe,Mg
  2000,6.1,0.14,0.22

The trim pours off as little as it can, usually nothing, and then costs the least. Additions come in whole steps.

Examples:
  ingot-blend trim bath.csv --alloys alloys.csv --alloy A356 --materials materials.csv
  ingot-blend trim heel.csv --bath-weight 600 --alloys alloys.csv --materials materials.csv --inventory stock.csv

Exit codes:
  0  a trim, or a bath that needs none
  1  no trim
  2  bad input or usage";

const SAMPLE_HELP: &str = "\
Each figure of a pig is its source's mean, plus the deviation times a normal draw, and never below zero.

A statistics file has a line for each source and figure. The figure named pigs gives the size of the source. The limit
is the alloy's upper limit on that source's own scale; only --rescale needs it.

  source,figure,mean,deviation,limit
  North,pigs,30,,
  North,weight (kg),500,20,
  North,Fe (%),0.15,0.04,

Examples:
  ingot-blend sample foundry --pigs 600 --out demo
  ingot-blend sample --statistics ours.csv --pigs 5000 --seed 2 --out trial";

const WHAT_IF_HELP: &str = "\
Example:
  ingot-blend what-if stock.csv --alloys alloys.csv --of A356 --limit \"Fe max\" --to 0.25";

/// Plans which pigs and additions to melt together so that every ingot meets its alloy's limits.
///
/// A pig is a cast piece with a certificate of its weight and chemistry. An ingot is one melt, which a foundry calls a
/// heat. An alloy limits an ingot's total weight and the weighted average of each constituent. Every plan is checked in
/// exact arithmetic before it is shown.
#[derive(Parser)]
#[command(name = "ingot-blend", version, after_help = FIRST_STEPS, max_term_width = 120)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Plan ingots from a stock, and say why any pig stays idle
    #[command(after_long_help = PLAN_HELP)]
    Plan(plan::Args),
    /// Say what to add to a bath so that it meets an alloy, or fill the furnace around a heel
    #[command(after_long_help = TRIM_HELP)]
    Trim(trim::Args),
    /// Print an inventory as it was understood, as a clean table
    Read(read::Args),
    /// Write a sample inventory and its alloys, or draw a stock from your own statistics
    #[command(after_long_help = SAMPLE_HELP)]
    Sample(sample::Args),
    /// Show how many ingots of one alloy can be had for each number of another
    ///
    /// The two alloys' orders are set aside, so that the whole trade shows. Other alloys get their orders first,
    /// and then whatever the two leave.
    Trade(studies::TradeArgs),
    /// Find the limits that cost most, by easing each a little and planning again
    Limits(job::JobArgs),
    /// Plan with one limit changed, and compare. No file is touched
    #[command(after_help = WHAT_IF_HELP)]
    WhatIf(studies::WhatIfArgs),
    /// Say what to buy when an order is short, checked by planning with it
    Buy(job::JobArgs),
    /// Show what each wider margin inside the limits would cost
    Margins(job::JobArgs),
    /// Report the idle stock by source, the constituents to blame, and a specification to ask for
    Suppliers(studies::SupplierArgs),
}

fn main() -> ExitCode {
    let stopwatch = Stopwatch::start();
    let result = match Cli::parse().command {
        Command::Plan(args) => plan::run(&args, &stopwatch),
        Command::Trim(args) => trim::run(&args, &stopwatch),
        Command::Read(args) => read::run(&args),
        Command::Sample(args) => sample::run(&args),
        Command::Trade(args) => studies::trade(&args, &stopwatch),
        Command::Limits(args) => studies::limits(&args, &stopwatch),
        Command::WhatIf(args) => studies::what_if(&args, &stopwatch),
        Command::Buy(args) => advice::buy(&args, &stopwatch),
        Command::Margins(args) => advice::margins(&args, &stopwatch),
        Command::Suppliers(args) => studies::suppliers(&args, &stopwatch),
    };
    result.unwrap_or_else(|Failure(faults)| {
        faults.iter().for_each(|fault| console::note(&format!("error: {fault}")));
        ExitCode::from(EXIT_ON_BAD_INPUT)
    })
}
