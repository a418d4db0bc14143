//! The user's choices for reading each table, as flags.

use clap::ValueEnum;
use ingot_blend::{
    import::{Choices, DecimalMark, Unit},
    model::{ShareUnit, Side, WeightUnit},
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

    /// Read a column as id, weight, cost, "price by weight", label, constituent, ignore, or a constituent's name. Repeatable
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
    pub(super) stock: StockFlags,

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

    /// The sheet that holds the materials, by name or number
    #[arg(long, value_name = "SHEET")]
    materials_sheet: Option<String>,

    /// The line of the materials' headings; their column's number, with --materials-layout columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    materials_heading_row: Option<u32>,

    /// Whether the materials are rows or columns
    #[arg(long, value_name = "LAYOUT")]
    materials_layout: Option<Layout>,

    /// Read a column of the materials as material, price, stock, step, label, ignore, or a constituent. Repeatable
    #[arg(long, value_name = "HEADING=ROLE", value_parser = pair)]
    materials_column: Vec<(String, String)>,

    /// The unit of one column of the materials, as in stock=t. Repeatable
    #[arg(long, value_name = "HEADING=UNIT", value_parser = column_unit)]
    materials_unit: Vec<(String, Unit)>,

    /// Leave out a workbook's sheet of materials
    #[arg(long)]
    pub(super) no_materials: bool,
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

/// The flags that each table has under its own prefix.
struct TableFlags<'a> {
    sheet: &'a Option<String>,
    heading_row: Option<u32>,
    layout: Option<Layout>,
    roles: &'a [(String, String)],
    units: &'a [(String, Unit)],
}

impl StockFlags {
    /// A table's own choices, with those for any file.
    fn with(&self, TableFlags { sheet, heading_row, layout, roles, units }: TableFlags) -> Choices {
        let mut choices = Choices::default();
        choices.decimal_mark =
            self.decimal.map(|mark| if matches!(mark, Mark::Point) { DecimalMark::Point } else { DecimalMark::Comma });
        (choices.weight_unit, choices.share_unit) = (self.weight_unit, self.share_unit);
        (choices.encoding, choices.separator) = (self.encoding.clone(), self.separator);
        choices.skip_hidden = self.skip_hidden;
        (choices.sheet, choices.heading_row) = (sheet.clone(), heading_row);
        choices.turned = layout.map(|layout| matches!(layout, Layout::Columns));
        roles.iter().for_each(|(heading, role)| choices.column(heading).role = Some(role.clone()));
        units.iter().for_each(|(heading, unit)| choices.column(heading).unit = Some(*unit));
        choices
    }

    pub(super) fn choices(&self) -> Choices {
        self.with(TableFlags {
            sheet: &self.sheet,
            heading_row: self.heading_row,
            layout: self.layout,
            roles: &self.column,
            units: &self.unit,
        })
    }
}

impl Flags {
    pub(super) fn alloys_choices(&self) -> Choices {
        let mut choices = self.stock.with(TableFlags {
            sheet: &self.alloys_sheet,
            heading_row: self.alloys_heading_row,
            layout: self.alloys_layout,
            roles: &self.alloys_column,
            units: &self.alloys_unit,
        });
        choices.lone_limits =
            self.lone_limits.map(|side| if matches!(side, Lone::Min) { Side::Min } else { Side::Max });
        choices
    }

    pub(super) fn materials_choices(&self) -> Choices {
        self.stock.with(TableFlags {
            sheet: &self.materials_sheet,
            heading_row: self.materials_heading_row,
            layout: self.materials_layout,
            roles: &self.materials_column,
            units: &self.materials_unit,
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the files")]
pub struct BathFlags {
    /// The sheet that holds the bath, by name or number
    #[arg(long, value_name = "SHEET")]
    bath_sheet: Option<String>,

    /// The line of the bath's headings; their column's number, with --bath-layout columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    bath_heading_row: Option<u32>,

    /// Whether the burns are rows or columns
    #[arg(long, value_name = "LAYOUT")]
    bath_layout: Option<Layout>,

    /// Read a column of the bath as weight, ignore, or a constituent's name. Repeatable
    #[arg(long, value_name = "HEADING=ROLE", value_parser = pair)]
    bath_column: Vec<(String, String)>,

    /// The unit of one column of the bath, as in Pb=ppm. Repeatable
    #[arg(long, value_name = "HEADING=UNIT", value_parser = column_unit)]
    bath_unit: Vec<(String, Unit)>,
}

impl BathFlags {
    pub(super) fn choices(&self, others: &Flags) -> Choices {
        others.stock.with(TableFlags {
            sheet: &self.bath_sheet,
            heading_row: self.bath_heading_row,
            layout: self.bath_layout,
            roles: &self.bath_column,
            units: &self.bath_unit,
        })
    }
}
