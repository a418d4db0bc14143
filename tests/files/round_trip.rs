//! Any valid problem, with awkward names, reads back the same from clean tables and from each export.

use std::sync::Arc;

use ingot_blend::{
    export::{Content, Format, alloys_csv, file, materials_csv, stock_csv},
    import::{Book, Choices, Imported, Remark},
    insight::Explanation,
    locale::Locale,
    model::{
        Allowance, Alloy, ChargeShare, Constituent, Decimal, Inventory, Limit, Material, Materials, Pig, Quantity,
        Reading, ShareUnit, WeightUnit,
    },
    random::Random,
    workbench::{Date, Edit, Workbench},
};

use crate::support::*;

const PROBLEMS: u64 = 60;

/// Names of rows that could be taken for a summary, a heading, a unit, a figure or a note.
const NAMES: &str = "SD|AVG|Min|Max|Low|High|Total|Total 1|Sum|Mean|Median|Count|Spec|X min|X max|id|weight|alloy|Si|kg|%|\
                     n/a|-|?|0|1|0012|12|1E5|3-12|1,204|7.5|<LOD|Bal.|Note:|Prime sow|a;b|\"q\"|=1+1|@x|é ☃|铝锭|Rejected|\
                     TRUE|#REF!|2026-03-04|All weights in lb|sep=;|<table>|A|B2|Lot 7";
const CONSTITUENTS: [&str; 14] =
    ["Si", "Fe", "Cu", "Sn", "Co", "N", "U", "W", "T1", "T16", "assay", "Al2O3", "Ash", "Tramp G"];
/// Names of columns that only an export, which marks them, can tell from what they seem to be.
const MARKED: [&str; 6] = ["HB", "Date", "cost", "On hand", "UoM", "Total"];
const LABELS: [&str; 4] = ["source", "bay", "Remarks", "Colour"];

struct Draw {
    random: Random,
    /// The tables must do without the marks of an export.
    is_plain: bool,
}

impl Draw {
    fn chance(&mut self, one_in: usize) -> bool {
        self.random.below(one_in) == 0
    }

    fn some<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.chance(2).then(|| draw(self))
    }

    /// Between the two counts of different ones.
    fn several(&mut self, options: impl IntoIterator<Item = &'static str>, least: usize, most: usize) -> Vec<String> {
        let mut options: Vec<&str> = options.into_iter().collect();
        let count = least + self.random.below(most - least + 1);
        (0..count).map(|_| options.swap_remove(self.random.below(options.len())).to_owned()).collect()
    }

    /// Above `least` by up to `reach`, with up to three places.
    fn figure(&mut self, least: usize, reach: usize) -> Decimal {
        let places = self.random.below(4) as u32;
        let units = (least * 10usize.pow(places)) + 1 + self.random.below(reach * 10usize.pow(places));
        format!("{units}e-{places}").parse().unwrap()
    }

    /// Only its figures show that a column with a name of no meaning is a constituent's.
    fn reading(&mut self, constituent: &Constituent) -> Reading {
        let is_needed = self.is_plain && constituent.name == "Ash";
        match self.random.below(10) {
            0 if !is_needed => Reading::Missing,
            1 => Reading::range(Decimal::ZERO, self.figure(0, 1)),
            2 => Reading::range(self.figure(0, 2), self.figure(2, 9)),
            3 => Reading::Point(Decimal::ZERO),
            _ => Reading::Point(self.figure(0, 99)),
        }
    }

    fn names(&mut self, least: usize, most: usize) -> Vec<String> {
        self.several(NAMES.split('|'), least, most)
    }

    fn texts(&mut self, count: usize) -> Vec<String> {
        // Figures under a heading with no meaning are a constituent's, and `kg` beside a weight is its unit.
        let is_plain = self.is_plain;
        let is_word = |name: &&str| name.len() > 3 && name.starts_with(char::is_alphabetic) && *name != "Bal.";
        let names = NAMES.split('|').filter(|name| *name != "Rejected" && (!is_plain || is_word(name)));
        self.several(names.chain([""; 5]), count, count)
    }

    /// The constituents, and the headings of the labels.
    fn columns(&mut self) -> (Vec<Constituent>, Vec<String>) {
        let marked = MARKED.into_iter().take(if self.is_plain { 0 } else { MARKED.len() });
        let mut names = self.several(CONSTITUENTS.into_iter().chain(marked), 1, 5);
        let mut labels = self.several(LABELS, 0, 2);
        if !self.is_plain && names.len() > 1 && self.chance(2) {
            labels.extend(names.pop());
        }
        let units = [None, Some(ShareUnit::Percent), Some(ShareUnit::Ppm)];
        (names.into_iter().map(|name| Constituent { name, unit: units[self.random.below(3)] }).collect(), labels)
    }

    fn weight_unit(&mut self) -> Option<WeightUnit> {
        [None, Some(WeightUnit::Kilogram), Some(WeightUnit::Tonne), Some(WeightUnit::Gram)][self.random.below(4)]
    }

    fn stock(&mut self) -> Inventory {
        let ((constituents, labels), ids, has_lots) = (self.columns(), self.names(1, 8), self.chance(3));
        let pig = |id: String| {
            Arc::new(Pig {
                id,
                weight: self.figure(0, 2000),
                cost: self.some(|draw| draw.figure(0, 5000)),
                pieces: (has_lots && self.chance(2)).then(|| 1 + self.random.below(400) as u32),
                metal_yield: self.chance(5).then(|| self.figure(50, 50)),
                readings: constituents.iter().map(|constituent| self.reading(constituent)).collect(),
                labels: self.texts(labels.len()),
            })
        };
        let pigs = ids.into_iter().map(pig).collect();
        Inventory { weight_unit: self.weight_unit(), currency: None, constituents, labels, pigs }
    }

    fn materials(&mut self) -> Materials {
        let ((constituents, labels), names) = (self.columns(), self.names(1, 6));
        let material = |name: String| Material {
            name,
            price: self.some(|draw| draw.figure(0, 50)),
            stock: self.some(|draw| draw.figure(0, 5000)),
            step: self.some(|draw| draw.figure(0, 10)),
            metal_yield: self.some(|draw| draw.figure(50, 50)),
            readings: constituents.iter().map(|constituent| self.reading(constituent)).collect(),
            recoveries: constituents.iter().map(|_| self.chance(5).then(|| self.figure(50, 70))).collect(),
            labels: self.texts(labels.len()),
        };
        let list = names.into_iter().map(material).collect();
        Materials { weight_unit: self.weight_unit(), constituents, labels, list, ..Materials::default() }
    }

    /// Each limits every constituent, so that their limits come back in one order.
    fn alloys(&mut self, constituents: &[Constituent]) -> Vec<Alloy> {
        let (names, weight_unit, share) = (self.names(1, 4), self.weight_unit(), self.names(1, 1).concat());
        let alloy = |name: String| {
            let mut alloy = Alloy::new(&name, self.figure(0, 900), self.figure(900, 900));
            (alloy.weight_unit, alloy.value) = (weight_unit, self.figure(0, 3000));
            (alloy.ingots_min, alloy.ingots_max) = (self.random.below(3) as u32, self.some(|_| 7));
            (alloy.pigs_min, alloy.pigs_max) = (self.some(|_| 1), self.some(|_| 12));
            for Constituent { name, unit } in constituents {
                let (min, max) = (self.some(|draw| draw.figure(0, 40)), Some(self.figure(50, 50)));
                alloy.limits.push(Limit { quantity: Quantity::constituent(name), min, max, unit: *unit });
            }
            let Constituent { name, unit } = constituents[0].clone();
            let [recovery, pickup, margin] = [50, 0, 0].map(|least| Some(self.figure(least, 2)));
            alloy.allowances.extend(self.some(|_| Allowance { constituent: name, recovery, pickup, margin, unit }));
            let max = Some(self.figure(0, 99));
            alloy.charge_shares.extend(self.some(|_| ChargeShare { max, ..ChargeShare::new("source", &share) }));
            alloy
        };
        names.into_iter().map(alloy).collect()
    }
}

/// An exported table as a person would have typed it, with no apostrophe before any text.
fn unguarded(csv: &str) -> String {
    csv.replace("\n'", "\n")
        .replace(",'", ",")
        .replace("\"'", "\"")
        .replace(" (constituent)", "")
        .replace(" (label)", "")
}

type Reader<T> = fn(&Book, &Choices) -> Result<Imported<T>, Vec<Remark>>;

/// Adds to the report if a file does not give the table. `shown` is the table as text.
fn check<T: PartialEq>(report: &mut String, file: &[u8], read: Reader<T>, table: &T, shown: fn(&T) -> String) {
    let choices = Choices::default();
    match Book::open("file", file, &choices).and_then(|book| read(&book, &choices)) {
        Ok(found) if found.table == *table => {}
        Ok(found) => *report += &format!("\n{}came back as\n{}", shown(table), shown(&found.table)),
        Err(faults) => *report += &format!("\n{}was refused\n{}", shown(table), lines(&faults)),
    }
}

#[test]
fn clean_tables_are_read_as_they_stand() {
    let mut report = String::new();
    for seed in 0..PROBLEMS {
        let mut draw = Draw { random: Random::new(seed), is_plain: true };
        let (stock, materials) = (draw.stock(), draw.materials());
        let alloys = draw.alloys(&stock.constituents);
        // With no reading, `Note:` and `weight` are a note and a caption.
        if stock.pigs.iter().all(|pig| pig.readings.iter().any(|reading| *reading != Reading::Missing)) {
            check(&mut report, unguarded(&stock_csv(&stock)).as_bytes(), Book::inventory, &stock, stock_csv);
        }
        check(
            &mut report,
            unguarded(&materials_csv(&materials)).as_bytes(),
            Book::materials,
            &materials,
            materials_csv,
        );
        check(&mut report, unguarded(&alloys_csv(&alloys)).as_bytes(), Book::alloys, &alloys, |all| alloys_csv(all));
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn exports_read_back_the_same() {
    let mut report = String::new();
    for seed in 0..PROBLEMS {
        let mut draw = Draw { random: Random::new(seed), is_plain: false };
        let (stock, materials) = (Arc::new(draw.stock()), Arc::new(draw.materials()));
        let alloys = draw.alloys(&stock.constituents);
        let load = Edit::Load {
            inventory: Some(stock.clone()),
            materials: Some(materials.clone()),
            alloys: Some(alloys.clone()),
        };
        let bench = Workbench::default().edited(load, Date::new(2026, 3, 4).unwrap()).unwrap();
        let format = if seed % 3 == 0 { Format::Xlsx } else { Format::Csv };
        let export = |content: Content| {
            let content = if seed % 6 == 0 { Content::Everything } else { content };
            file(&bench, content, format, &Explanation::default(), Locale::default()).unwrap()
        };
        check(&mut report, &export(Content::Stock), Book::inventory, &stock, stock_csv);
        check(&mut report, &export(Content::Materials), Book::materials, &materials, materials_csv);
        check(&mut report, &export(Content::Alloys), Book::alloys, &alloys, |all| alloys_csv(all));
    }
    assert!(report.is_empty(), "{report}");
}
