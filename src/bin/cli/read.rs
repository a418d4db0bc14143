//! `read`: the inventory as it was understood.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    process::ExitCode,
};

use ingot_blend::export::clean_csv;

use crate::{
    console::{self, Failure},
    import::StockFlags,
};

#[derive(clap::Args)]
#[command(after_help = "\
Prints CSV with id, weight, the constituents, and then any cost and labels. Figures are in kg and % where the file
states units. Whatever was skipped or assumed goes to standard error.")]
pub struct Args {
    /// CSV or other delimited text, XLSX, XLS or ODS; - is standard input. Several files make one stock
    #[arg(required = true)]
    inventory: Vec<PathBuf>,

    #[command(flatten)]
    flags: StockFlags,
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let stock = args.flags.inventory(&args.inventory).map_err(Failure)?;
    stock.notices.iter().for_each(|notice| console::note(&format!("notice: {notice}")));
    let csv = clean_csv(&stock.table);
    // A file or a pipe gets every character back, but for those that would steer the terminal at its far end.
    let kept = |c: char| c == '\n' || (matches!(c, '\t' | '\r') && !io::stdout().is_terminal());
    let safe = |part: &str| {
        part.strip_suffix(kept).map_or_else(|| console::safe(part), |text| console::safe(text) + &part[text.len()..])
    };
    console::print(&csv.split_inclusive(kept).map(safe).collect::<String>())?;
    Ok(ExitCode::SUCCESS)
}
