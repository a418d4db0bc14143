//! The file of means and deviations that a stock is drawn from: a line for each source and figure.

use super::{SPREAD_HEADINGS, Statistics, TypedStatistics};
use crate::{
    import::{Choices, source},
    model::MOST_CONSTITUENTS,
};

/// The figure that gives a source's size.
const PIGS: &str = "pigs";
const MOST_SOURCES: usize = 1_000;

/// The error names the file, and the line or the source.
pub fn read(name: &str, bytes: &[u8]) -> Result<Statistics, String> {
    let sheets = source::open(bytes, &Choices::default()).map_err(|fault| format!("{name}: {fault}"))?;
    let grid = sheets.grids.first().filter(|grid| !grid.rows.is_empty()).ok_or(format!("{name} is empty"))?;
    let column = |heading: &str| grid.cells(0).find(|cell| cell.text.trim().eq_ignore_ascii_case(heading));
    let [source, figure] = ["source", "figure"].map(column);
    let spread = SPREAD_HEADINGS.map(column);
    if source.is_none() || figure.is_none() || spread[..2].iter().any(Option::is_none) {
        return Err(format!("{name}: the first line must have the headings source, figure, mean and deviation"));
    }
    let mut typed = TypedStatistics::default();
    for (row, cells) in grid.rows.iter().enumerate().skip(1) {
        let text = |heading: Option<source::Cell>| {
            heading.and_then(|heading| grid.cell(row, heading.column)).map_or("", |cell| cell.text.trim())
        };
        add_line(&mut typed, text(source), text(figure), spread.map(text))
            .map_err(|cause| format!("{name}, line {}: {cause}", cells.line))?;
    }
    if let Some(source) = typed.sources.iter().find(|source| source.pigs.is_empty()) {
        return Err(format!("{name}: {0} has no size; add a line such as {0},{PIGS},30", source.name));
    }
    typed.statistics().map_err(|fault| format!("{name}: {fault}"))
}

fn add_line(typed: &mut TypedStatistics, source: &str, figure: &str, spread: [&str; 3]) -> Result<(), String> {
    if source.is_empty() || figure.is_empty() || spread[0].is_empty() {
        return Err("a line needs a source, a figure and a mean".to_owned());
    }
    // A weight and a cost come on top of the constituents.
    if typed.sources.len() > MOST_SOURCES || typed.figures.len() > MOST_CONSTITUENTS + 2 {
        return Err(format!("the limit is {MOST_SOURCES} sources and {MOST_CONSTITUENTS} constituents"));
    }
    let repeated = || Err(format!("{figure} is given twice for {source}"));
    let source = typed.sources.iter().position(|known| known.name == source).unwrap_or_else(|| {
        typed.add_source(source);
        typed.sources.len() - 1
    });
    if figure.eq_ignore_ascii_case(PIGS) {
        let earlier = std::mem::replace(&mut typed.sources[source].pigs, spread[0].to_owned());
        return if earlier.is_empty() { Ok(()) } else { repeated() };
    }
    let figure = typed.figures.iter().position(|known| known.eq_ignore_ascii_case(figure)).unwrap_or_else(|| {
        typed.add_figure(figure);
        typed.figures.len() - 1
    });
    let [earlier, ..] = std::mem::replace(&mut typed.sources[source].spreads[figure], spread.map(str::to_owned));
    if earlier.is_empty() { Ok(()) } else { repeated() }
}

/// For the shipped samples, whose names need no quoting.
pub fn write(statistics: &Statistics) -> String {
    let typed = TypedStatistics::from(statistics);
    let mut lines = vec![format!("source,figure,{}\n", SPREAD_HEADINGS.join(","))];
    for source in &typed.sources {
        lines.push(format!("{},{PIGS},{},,\n", source.name, source.pigs));
        let spreads = typed.figures.iter().zip(&source.spreads);
        lines.extend(spreads.map(|(figure, cells)| format!("{},{figure},{}\n", source.name, cells.join(","))));
    }
    lines.concat()
}
