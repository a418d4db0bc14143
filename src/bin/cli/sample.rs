//! `ingot-blend sample`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ingot_blend::{
    export::{alloys_csv, materials_csv, stock_csv},
    model::Goal,
    report::count,
    sample::{Sample, file},
};

use crate::{
    console::{self, Failure},
    import::contents,
};

#[derive(clap::Args)]
pub struct Args {
    /// The sample to draw from
    #[arg(default_value = "case-study", value_parser = sample_parser())]
    sample: Sample,

    /// The folder for inventory.csv, alloys.csv, statistics.csv and any materials.csv. It is made if need be
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    out: PathBuf,

    /// The size of the stock. The sources keep their proportions [default: as in the statistics]
    #[arg(long, value_name = "N")]
    pigs: Option<usize>,

    /// One seed always draws the same stock
    #[arg(long, value_name = "N", default_value_t = Sample::SEED)]
    seed: u64,

    /// Draw from your own means and deviations, and write the inventory alone
    #[arg(long, value_name = "FILE", conflicts_with = "sample")]
    statistics: Option<PathBuf>,

    /// Put each later source on the first one's scale: multiply its figures by the first one's limit over its own
    #[arg(long, requires = "statistics")]
    rescale: bool,

    /// Write over files that are already there
    #[arg(long)]
    force: bool,
}

fn sample_parser() -> impl TypedValueParser<Value = Sample> {
    PossibleValuesParser::new(Sample::ALL.map(|sample| PossibleValue::new(sample.name()).help(sample.description())))
        .map(|name| Sample::ALL.into_iter().find(|sample| sample.name() == name).unwrap_or_default())
}

pub fn run(args: &Args) -> Result<ExitCode, Failure> {
    let mut statistics = match &args.statistics {
        Some(path) => {
            let name = path.display().to_string();
            file::read(&name, &contents(path).map_err(|fault| format!("{name}: {fault}"))?)?
        }
        None => args.sample.statistics(),
    };
    if args.rescale {
        statistics = statistics.rescaled().map_err(Failure::of)?;
    }
    let pigs = args.pigs.unwrap_or(statistics.pigs());
    let mut files = vec![("inventory.csv", stock_csv(&statistics.draw(pigs, args.seed).map_err(Failure::of)?))];
    let mut options = String::new();
    if args.statistics.is_none() {
        let (materials, goal) = (args.sample.materials(pigs), args.sample.goal());
        if !materials.is_empty() {
            files.push(("materials.csv", materials_csv(&materials)));
            options += &format!(" --materials {}", for_shell(&args.out.join("materials.csv")));
        }
        if goal != Goal::default() {
            options += &format!(" --goal {}", goal.name());
        }
        files.push(("alloys.csv", alloys_csv(&args.sample.alloys(pigs))));
        files.push(("statistics.csv", file::write(&statistics)));
    }
    write_all(&args.out, &files, args.force)?;

    let [inventory, alloys] = ["inventory.csv", "alloys.csv"].map(|name| for_shell(&args.out.join(name)));
    let alloys = if args.statistics.is_some() { "ALLOYS" } else { &alloys };
    console::print_lines(&[
        format!("Wrote {} to {inventory}. To plan them:", count(pigs, "pig")),
        format!("  ingot-blend plan {inventory} --alloys {alloys}{options}"),
    ])?;
    Ok(ExitCode::SUCCESS)
}

/// Writes nothing if that would cost a file which says something else.
fn write_all(folder: &Path, files: &[(&str, String)], force: bool) -> Result<(), Failure> {
    let differs = |(name, text): &&(&str, String)| {
        let path = folder.join(name);
        path.exists() && fs::read(path).ok().as_deref() != Some(text.as_bytes())
    };
    if let Some((name, _)) = files.iter().find(differs).filter(|_| !force) {
        let path = folder.join(name);
        return Err(
            format!("{} is already there; choose another folder with --out, or add --force", path.display()).into()
        );
    }
    fs::create_dir_all(folder).map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))?;
    for (name, text) in files {
        let path = folder.join(name);
        fs::write(&path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}

fn for_shell(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path).display().to_string();
    if path.contains(' ') { format!("\"{path}\"") } else { path }
}
