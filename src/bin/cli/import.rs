//! Reads the tables from files, with the user's choices as flags.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use clap::ValueEnum;
use ingot_blend::{
    import::{
        Ask, Book, Choices, DecimalMark, Imported, LARGEST_FILE, Remark, Subject, TOO_LARGE, Unit, add_stock, join,
    },
    model::{Inventory, Problem, ShareUnit, Side, WeightUnit},
};

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    Rows,
    Columns,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Lone {
    Min,
    Max,
}

/// The choices for the inventory, and those for any file.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the files")]
pub struct StockFlags {
    /// The sheet that holds the pigs, by name or number
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,

    /// The line of the inventory's headings; their column's number, with --layout columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    heading_row: Option<u32>,

    /// Whether the pigs are rows or columns
    #[arg(long)]
    layout: Option<Layout>,

    /// Read a column as id, weight, cost, label, constituent, ignore, or a constituent's name. Repeatable
    #[arg(long, value_name = "HEADING=ROLE", value_parser = pair)]
    column: Vec<(String, String)>,

    /// The unit of one column of the inventory, as in Pb=ppm. Repeatable
    #[arg(long, value_name = "HEADING=UNIT", value_parser = column_unit)]
    unit: Vec<(String, Unit)>,

    /// The unit of weights that state none, in any file: g, kg, t, lb or ozt
    #[arg(long, value_name = "UNIT", value_parser = weight_unit)]
    weight_unit: Option<WeightUnit>,

    /// The unit of readings and limits that state none, in any file: %, ppm or fineness
    #[arg(long, value_name = "UNIT", value_parser = share_unit)]
    share_unit: Option<ShareUnit>,

    /// The decimal mark of figures that can be read two ways, such as 1,204
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,

    /// Leave out the rows that a workbook hides
    #[arg(long)]
    skip_hidden: bool,

    /// The code page of text files, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// What parts the cells of text files: one character, tab or space
    #[arg(long, value_name = "CHARACTER", value_parser = separator)]
    separator: Option<char>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the files")]
pub struct Flags {
    #[command(flatten)]
    stock: StockFlags,

    /// The sheet that holds the alloys, by name or number
    #[arg(long, value_name = "SHEET")]
    alloys_sheet: Option<String>,

    /// The line of the alloys' headings; their column's number, with --alloys-layout columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    alloys_heading_row: Option<u32>,

    /// Whether the alloys are rows or columns
    #[arg(long, value_name = "LAYOUT")]
    alloys_layout: Option<Layout>,

    /// Read a column of the alloys as ignore, or as another heading, as in "Iron=Fe max". Repeatable
    #[arg(long, value_name = "HEADING=ROLE", value_parser = pair)]
    alloys_column: Vec<(String, String)>,

    /// The unit of one column of the alloys, as in Pb=ppm. Repeatable
    #[arg(long, value_name = "HEADING=UNIT", value_parser = column_unit)]
    alloys_unit: Vec<(String, Unit)>,

    /// What a limit is when neither its cell nor its heading says min or max
    #[arg(long, value_name = "SIDE")]
    lone_limits: Option<Lone>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (heading, value) = text.rsplit_once('=').ok_or("give a heading, =, and what it is")?;
    Ok((heading.trim().to_owned(), value.trim().to_owned()))
}

fn column_unit(text: &str) -> Result<(String, Unit), &'static str> {
    let (heading, unit) = pair(text)?;
    Ok((heading, Unit::parse(&unit).ok_or("the units are g, kg, t, lb, ozt, %, ppm and fineness")?))
}

fn weight_unit(text: &str) -> Result<WeightUnit, &'static str> {
    if let Some(Unit::Weight(unit)) = Unit::parse(text) { Ok(unit) } else { Err("give g, kg, t, lb or ozt") }
}

fn share_unit(text: &str) -> Result<ShareUnit, &'static str> {
    if let Some(Unit::Share(unit)) = Unit::parse(text) { Ok(unit) } else { Err("give %, ppm or fineness") }
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, tab or space"),
    }
}

fn set_columns(choices: &mut Choices, roles: &[(String, String)], units: &[(String, Unit)]) {
    roles.iter().for_each(|(heading, role)| choices.column(heading).role = Some(role.clone()));
    units.iter().for_each(|(heading, unit)| choices.column(heading).unit = Some(*unit));
}

impl StockFlags {
    fn common(&self) -> Choices {
        let mut choices = Choices::default();
        choices.decimal_mark =
            self.decimal.map(|mark| if matches!(mark, Mark::Point) { DecimalMark::Point } else { DecimalMark::Comma });
        (choices.weight_unit, choices.share_unit) = (self.weight_unit, self.share_unit);
        (choices.encoding, choices.separator) = (self.encoding.clone(), self.separator);
        choices.skip_hidden = self.skip_hidden;
        choices
    }

    fn choices(&self) -> Choices {
        let mut choices = self.common();
        (choices.sheet, choices.heading_row) = (self.sheet.clone(), self.heading_row);
        choices.turned = self.layout.map(|layout| matches!(layout, Layout::Columns));
        set_columns(&mut choices, &self.column, &self.unit);
        choices
    }

    /// One stock from all the files.
    pub fn inventory(&self, paths: &[PathBuf]) -> Result<Imported<Inventory>, Vec<String>> {
        self.stock(paths, |_| ())
    }

    /// `visit` sees each file that opens.
    fn stock(&self, paths: &[PathBuf], mut visit: impl FnMut(&Book)) -> Result<Imported<Inventory>, Vec<String>> {
        let (choices, mut faults) = (self.choices(), Vec::new());
        let mut stock = Imported::from(Inventory::default());
        for path in paths {
            let added =
                open(path, &choices).inspect(&mut visit).and_then(|book| book.inventory(&choices)).and_then(|read| {
                    let named = |remarks: Vec<Remark>| {
                        remarks.into_iter().map(|remark| of_file(path, remark)).collect::<Vec<_>>()
                    };
                    let both = add_stock(&stock.table, &read.table).map_err(named)?;
                    Ok((both.table, [read.notices, named(both.notices)].concat()))
                });
            match added {
                Ok((table, notices)) => {
                    stock.table = table;
                    stock.notices.extend(notices.into_iter().map(|notice| hinted(notice, Some(Subject::Inventory))));
                }
                Err(more) => faults.extend(lines(more, Some(Subject::Inventory))),
            }
        }
        if faults.is_empty() { Ok(stock) } else { Err(faults) }
    }
}

impl Flags {
    fn choices(&self) -> Choices {
        let mut choices = self.stock.common();
        (choices.sheet, choices.heading_row) = (self.alloys_sheet.clone(), self.alloys_heading_row);
        choices.turned = self.alloys_layout.map(|layout| matches!(layout, Layout::Columns));
        choices.lone_limits =
            self.lone_limits.map(|side| if matches!(side, Lone::Min) { Side::Min } else { Side::Max });
        set_columns(&mut choices, &self.alloys_column, &self.alloys_unit);
        choices
    }

    /// With no file of alloys, they are those of the first inventory file that holds some. Fails with the faults of
    /// every file.
    pub fn problem(&self, inventories: &[PathBuf], alloys: Option<&Path>) -> Result<Imported<Problem>, Vec<String>> {
        let choices = self.choices();
        let mut read = alloys.map(|path| open(path, &choices).and_then(|book| book.alloys(&choices)));
        let stock = self.stock.stock(inventories, |book| {
            if read.is_none() && (choices.sheet.is_some() || book.holds(Subject::Alloys)) {
                read = Some(book.alloys(&choices));
            }
        });
        let alloys = match read {
            Some(read) => read.map_err(|faults| lines(faults, Some(Subject::Alloys))),
            None if stock.is_err() => Err(Vec::new()),
            None => Err(vec!["the inventory holds no table of alloys; name their file with --alloys".to_owned()]),
        };
        match (stock, alloys) {
            (Ok(stock), Ok(mut alloys)) => {
                alloys.notices =
                    alloys.notices.into_iter().map(|notice| hinted(notice, Some(Subject::Alloys))).collect();
                join(stock, alloys).map_err(|faults| lines(faults, None))
            }
            (stock, alloys) => Err([stock.err(), alloys.err()].into_iter().flatten().flatten().collect()),
        }
    }
}

fn of_file(path: &Path, mut remark: Remark) -> Remark {
    remark.file = path.display().to_string();
    remark
}

fn open(path: &Path, choices: &Choices) -> Result<Book, Vec<Remark>> {
    let bytes = contents(path).map_err(|fault| vec![of_file(path, Remark::new(fault))])?;
    Book::open(&path.display().to_string(), &bytes, choices)
}

/// `-` is standard input.
pub fn contents(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes);
    let read = if path == Path::new("-") {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    if read.map_err(|error| format!("the file cannot be read: {error}"))? > LARGEST_FILE {
        return Err(TOO_LARGE.into());
    }
    Ok(bytes)
}

fn lines(faults: Vec<Remark>, subject: Option<Subject>) -> Vec<String> {
    faults.into_iter().map(|fault| hinted(fault, subject).to_string()).collect()
}

/// Names the flag that answers a remark's question. With no subject, the remark is of both tables.
fn hinted(mut remark: Remark, subject: Option<Subject>) -> Remark {
    let own = if subject == Some(Subject::Alloys) { "--alloys-" } else { "--" };
    let hint = match remark.ask {
        Some(Ask::Sheet) => format!("{own}sheet NAME chooses one"),
        Some(Ask::HeadingRow) => format!("{own}heading-row N names the headings' line"),
        Some(Ask::Role) if subject.is_none() => "--alloys-column HEADING=ROLE renames or ignores a column".into(),
        Some(Ask::Role) => format!("{own}column HEADING=ROLE sets a column's role"),
        Some(Ask::DecimalMark) => "use --decimal point or --decimal comma".into(),
        Some(Ask::Encoding) => "--encoding NAME sets it".into(),
        Some(Ask::Separator) => "--separator CHARACTER sets the separator".into(),
        Some(Ask::HiddenRows) => "--skip-hidden leaves hidden rows out".into(),
        Some(Ask::WeightUnit) => "use --weight-unit UNIT".into(),
        Some(Ask::ShareUnit) if subject.is_some() => format!("use {own}unit HEADING=UNIT, or --share-unit UNIT"),
        Some(Ask::ShareUnit) => "use --unit or --alloys-unit HEADING=UNIT, or --share-unit UNIT".into(),
        Some(Ask::LoneLimits) => "use --lone-limits max or --lone-limits min".into(),
        _ => return remark,
    };
    remark.message = format!("{} ({hint})", remark.message);
    remark
}
