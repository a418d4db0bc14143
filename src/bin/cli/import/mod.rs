//! Reads the tables from files.

mod bath;
pub mod flags;

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use ingot_blend::{
    import::{Ask, Book, Choices, Imported, LARGEST_FILE, Remark, Subject, TOO_LARGE, join_all, join_stock, weighed},
    model::{Alloy, Inventory, Materials, Problem},
};

pub use self::flags::{Flags, StockFlags};

/// A table with its notices, or a line for each fault.
type Loaded<T> = Result<Imported<T>, Vec<String>>;

impl StockFlags {
    /// One stock from all the files.
    pub fn inventory(&self, paths: &[PathBuf]) -> Loaded<Inventory> {
        self.stock(paths, |_| true)
    }

    /// `visit` sees each file that opens, and says whether to read pigs from it.
    fn stock(&self, paths: &[PathBuf], mut visit: impl FnMut(&Book) -> bool) -> Loaded<Inventory> {
        let (choices, mut faults) = (self.choices(), Vec::new());
        let mut stock = Imported::from(Inventory::default());
        for path in paths {
            let named =
                |remarks: Vec<Remark>| remarks.into_iter().map(|remark| of_file(path, remark)).collect::<Vec<_>>();
            let mut add = || -> Result<(), Vec<Remark>> {
                let book = open(path, &choices)?;
                if visit(&book) {
                    let read = if paths.len() == 1 { book.inventory(&choices) } else { book.stock_part(&choices) }?;
                    let both = join_stock(&stock.table, &read.table).map_err(named)?;
                    stock.table = both.table;
                    stock.notices.extend([read.notices, named(both.notices)].concat());
                }
                Ok(())
            };
            faults.extend(add().err().unwrap_or_default());
        }
        if !faults.is_empty() {
            return loaded(Err(faults), Subject::Inventory);
        }
        if paths.len() > 1 {
            let whole = weighed(stock.table).map_err(|faults| lines(faults, Some(Subject::Inventory)))?;
            stock.table = whole.table;
            stock.notices.extend(whole.notices);
        }
        loaded(Ok(stock), Subject::Inventory)
    }
}

impl Flags {
    /// A table that has no file of its own is that of the first other file that holds one. Fails with the faults of
    /// every file.
    pub fn problem(&self, inventories: &[PathBuf], alloys: Option<&Path>, materials: Option<&Path>) -> Loaded<Problem> {
        let (stock, materials, alloys) = self.tables(inventories, alloys, materials)?;
        join_all(stock, materials, alloys).map_err(|faults| lines(faults, None))
    }

    fn tables(
        &self,
        inventories: &[PathBuf],
        alloys: Option<&Path>,
        materials: Option<&Path>,
    ) -> Result<Three, Vec<String>> {
        let [of_alloys, of_materials] = [self.alloys_choices(), self.materials_choices()];
        let (mut read_alloys, mut read_materials) = (None, None);
        let mut visit = |book: &Book, given_as: Subject| {
            let is_here = |subject: Subject, file: Option<&Path>, choices: &Choices| {
                subject == given_as || (file.is_none() && (choices.sheet.is_some() || book.holds(subject)))
            };
            if read_alloys.is_none() && is_here(Subject::Alloys, alloys, &of_alloys) {
                read_alloys = Some(book.alloys(&of_alloys));
            }
            let has_materials =
                read_materials.is_none() && !self.no_materials && is_here(Subject::Materials, materials, &of_materials);
            if has_materials {
                read_materials = Some(book.materials(&of_materials));
            }
            // A workbook may hold materials and alloys alone.
            given_as == Subject::Inventory && (!has_materials || book.holds(Subject::Inventory))
        };
        let stock = self.stock.stock(inventories, |book| visit(book, Subject::Inventory));
        let mut faults = stock.as_ref().err().cloned().unwrap_or_default();
        for (subject, path, choices) in
            [(Subject::Materials, materials, &of_materials), (Subject::Alloys, alloys, &of_alloys)]
        {
            match path.map(|path| open(path, choices)) {
                Some(Ok(book)) => _ = visit(&book, subject),
                Some(Err(more)) => faults.extend(lines(more, Some(subject))),
                None => {}
            }
        }
        let alloys =
            read_alloys.and_then(|read| loaded(read, Subject::Alloys).map_err(|more| faults.extend(more)).ok());
        let materials =
            read_materials.and_then(|read| loaded(read, Subject::Materials).map_err(|more| faults.extend(more)).ok());
        match (stock, alloys) {
            _ if !faults.is_empty() => Err(faults),
            (Ok(stock), _) if stock.table.pigs.is_empty() && materials.is_none() => {
                Err(vec!["there is nothing to melt; name an inventory, or a file of materials with --materials".into()])
            }
            (Ok(stock), Some(alloys)) => Ok((stock, materials, alloys)),
            _ => Err(vec!["the inventory holds no table of alloys; name their file with --alloys".to_owned()]),
        }
    }
}

type Three = (Imported<Inventory>, Option<Imported<Materials>>, Imported<Vec<Alloy>>);

/// With the flag that answers each remark's question.
fn loaded<T>(read: Result<Imported<T>, Vec<Remark>>, subject: Subject) -> Loaded<T> {
    let mut read = read.map_err(|faults| lines(faults, Some(subject)))?;
    read.notices = read.notices.into_iter().map(|notice| hinted(notice, Some(subject))).collect();
    Ok(read)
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

/// Names the flag that answers a remark's question. With no subject, the remark is of several tables.
fn hinted(mut remark: Remark, subject: Option<Subject>) -> Remark {
    let prefix = match subject {
        Some(Subject::Inventory) | None => "--".to_owned(),
        Some(other) => format!("--{}-", other.name()),
    };
    let hint = match remark.ask {
        Some(Ask::Sheet) => format!("{prefix}sheet NAME chooses one"),
        Some(Ask::HeadingRow) => format!("{prefix}heading-row N names the headings' line"),
        Some(Ask::Role) if subject.is_none() => "--alloys-column HEADING=ROLE renames or ignores a column".into(),
        Some(Ask::Role) => format!("{prefix}column HEADING=ROLE sets a column's role"),
        Some(Ask::DecimalMark) => "use --decimal point or --decimal comma".into(),
        Some(Ask::Encoding) => "--encoding NAME sets it".into(),
        Some(Ask::Separator) => "--separator CHARACTER sets the separator".into(),
        Some(Ask::HiddenRows) => "--skip-hidden leaves hidden rows out".into(),
        Some(Ask::WeightUnit) => "use --weight-unit UNIT".into(),
        Some(Ask::ShareUnit) if subject.is_some() => format!("use {prefix}unit HEADING=UNIT, or --share-unit UNIT"),
        Some(Ask::ShareUnit) => {
            "use --unit, --alloys-unit or --materials-unit HEADING=UNIT, or --share-unit UNIT".into()
        }
        Some(Ask::LoneLimits) => "use --lone-limits max or --lone-limits min".into(),
        _ => return remark,
    };
    remark.message = format!("{} ({hint})", remark.message);
    remark
}
