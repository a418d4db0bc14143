//! From a table to materials.

use super::{
    Ask, Choices, Unit,
    columns::{Chemistry, Gaps, Measure, Percentage, Prices, Quote, Roles},
    layout::{Gauge, Table, holds_figure},
    remark::{Log, quoted},
    words::{Effect, Heading, Meaning, WeightKind, folded, has, is_total, names_burn, says_each, unguard_id},
};
use crate::model::{Decimal, MOST_MATERIALS, Material, Materials, WeightUnit};

const UNLIMITED: &str = "unlimited ∞ inf infinite any unbegrenzt beliebig illimite ilimitado";

/// Places in the table's columns.
struct Places {
    name: usize,
    price: Option<usize>,
    stock: Option<usize>,
    step: Option<usize>,
    metal_yield: Option<usize>,
    recoveries: Vec<usize>,
}

impl Places {
    fn find(table: &Table, log: &mut Log) -> Option<Self> {
        let is_weight =
            |heading: &Heading| matches!(heading.meaning, Meaning::Weight(kind) if kind != WeightKind::Tare);
        let is_step =
            |heading: &Heading| heading.meaning == Meaning::Step || (is_weight(heading) && says_each(&heading.name));
        let is_stock = |heading: &Heading| {
            (is_weight(heading) && !is_step(heading)) || matches!(heading.meaning, Meaning::Stock | Meaning::Count)
        };
        let is_price = |heading: &Heading| matches!(heading.meaning, Meaning::Price | Meaning::Rate);
        let has_price = table.columns.iter().any(|column| is_price(&column.heading));
        let is_recovery = |&place: &usize| table.columns[place].heading.meaning == Meaning::Allowance(Effect::Recovery);
        Some(Self {
            price: table.only_column(
                |heading| if has_price { is_price(heading) } else { heading.meaning == Meaning::Cost },
                "the price",
                log,
            ),
            stock: table.only_column(is_stock, "the stock", log),
            step: table.only_column(is_step, "the step", log),
            metal_yield: Percentage::find_yield(table, log),
            recoveries: (0..table.columns.len()).filter(is_recovery).collect(),
            name: name_column(table).or_else(|| {
                log.fault(
                    table
                        .at_row(table.band.start)
                        .saying("no column names the materials; say which does")
                        .asking(Ask::Role),
                );
                None
            })?,
        })
    }

    fn figures(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let named =
            [(self.price, "price"), (self.stock, "stock"), (self.step, "step"), (self.metal_yield, "metal yield")];
        let recoveries = self.recoveries.iter().map(|&place| (place, "recovery"));
        named.into_iter().filter_map(|(place, role)| Some((place?, role))).chain(recoveries)
    }
}

/// By its heading, or else the first column of text.
fn name_column(table: &Table) -> Option<usize> {
    let rank = |place: usize| {
        let column = &table.columns[place];
        let is_text = || table.sample(column).any(|cell| !holds_figure(cell));
        let rank = match column.heading.meaning {
            Meaning::Alloy | Meaning::Id(_) if column.heading.forced => 5,
            Meaning::Alloy if folded(&column.heading.name).starts_with("material") => 4,
            Meaning::Alloy => 3,
            Meaning::Id(rank) if rank > Meaning::ROW_NUMBER || is_text() => 2,
            Meaning::Other | Meaning::Label | Meaning::Blank if !column.heading.forced && is_text() => 1,
            _ => return None,
        };
        Some((rank, std::cmp::Reverse(place)))
    };
    (0..table.columns.len()).filter_map(rank).max().map(|(_, place)| place.0)
}

/// None, or some of the materials, when there are faults.
pub(super) fn read(table: &mut Table, choices: &Choices, log: &mut Log) -> Option<Materials> {
    let places = Places::find(table, log)?;
    let taken: Vec<(usize, &str)> = places.figures().chain([(places.name, "material")]).collect();
    let mut roles = Roles::assign(table, &taken, table.vouches_for_figures(choices), log);
    let figures: Vec<usize> =
        roles.constituents.iter().copied().chain(places.figures().map(|(place, _)| place)).collect();
    keep_materials(table, places.name, &figures, &roles, log);
    table.check_widths(log);
    let gauges = table.gauges(&figures, choices, log);
    let burns = gather_burns(table, &places, &mut roles, log);
    check_counted_stock(table, &places, &roles, log);
    if table.rows.is_empty() {
        log.fault(table.place.saying("there is no material under the headings"));
    } else if table.rows.len() > MOST_MATERIALS {
        log.fault(table.place.saying(format!("there are more than the limit of {MOST_MATERIALS} materials")));
        return None;
    }
    let chemistry = Chemistry::new(table, &roles, &gauges, Gaps::AreZero, choices, log)?;
    let mut materials =
        Materials { constituents: chemistry.describe(table), labels: roles.label_names(table), ..Materials::default() };
    let recoveries = recoveries(table, &places, &gauges, &materials, log);
    let metal_yield = places.metal_yield.map(|place| Percentage::new(table, Gauge::of(&gauges, place), log));
    for (&row, burns) in table.rows.iter().zip(&burns) {
        let rate = |column: &Option<Percentage>, log: &mut Log| column.as_ref()?.read(table, row, log);
        materials.list.push(Material {
            name: name(table, row, places.name, &materials, log),
            metal_yield: rate(&metal_yield, log),
            readings: chemistry.mean(table, burns, choices, log),
            recoveries: recoveries.iter().map(|column| rate(column, log)).collect(),
            labels: roles.label_texts(table, row, burns),
            ..Material::default()
        });
    }
    read_amounts(table, &places, &roles, &gauges, &mut materials, choices, log);
    log.notice(table.place.saying("a material's empty or absent reading counts as zero"));
    Some(materials)
}

/// Drops the titles, which have no figure, and a total, which has no reading or sums them all.
fn keep_materials(table: &mut Table, name: usize, figures: &[usize], roles: &Roles, log: &mut Log) {
    let (all, mut rows) = (table.rows.clone(), std::mem::take(&mut table.rows));
    let is_documented = table.is_documented();
    rows.retain(|&row| {
        let is_filled = |&place: &usize| table.grid.cell(row, table.columns[place].at).is_some();
        let text = table.text(row, &table.columns[name]);
        let has_labels = is_documented && !text.is_empty() && table.grid.cells(row).len() > 2;
        let is_note = !figures.iter().any(is_filled) && !has_labels && !text.starts_with('\'');
        // Only a stock adds up.
        let has_terms = figures.iter().any(|place| table.columns[*place].role != "stock" && is_filled(place));
        let is_material = roles.constituents.iter().any(is_filled) || (is_documented && has_terms);
        let is_total =
            is_total(text) && !text.starts_with('\'') && (!is_material || sums_up(table, &all, row, figures));
        if is_note || is_total {
            log.tally(
                if is_note { "skipped as a title or a note" } else { "skipped a total, which is no material" },
                || table.at_row(row),
            );
        }
        !is_note && !is_total
    });
    table.rows = rows;
}

/// Whether the last row holds the sums of the others' figures, as a spreadsheet's row of totals does.
fn sums_up(table: &Table, rows: &[usize], row: usize, figures: &[usize]) -> bool {
    let figure =
        |row: usize, place: usize| table.text(row, &table.columns[place]).replace(',', ".").parse::<f64>().ok();
    let Some((_, above)) = rows.split_last().filter(|(last, above)| **last == row && above.len() > 1) else {
        return false;
    };
    figures.iter().all(|&place| {
        let sum: f64 = above.iter().filter_map(|&row| figure(row, place)).sum();
        figure(row, place).is_none_or(|total| (total - sum).abs() <= 1e-6 * sum)
    })
}

/// Leaves each material's first row in the table, and gives the rows of its burns, where a column numbers those.
fn gather_burns(table: &mut Table, places: &Places, roles: &mut Roles, log: &mut Log) -> Vec<Vec<usize>> {
    let counter = roles.labels.iter().copied().find(|&place| names_burn(&table.columns[place].text));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for &row in &table.rows {
        let is_burn_of = |burns: &&mut Vec<usize>| {
            let agrees = |place: usize| {
                let column = &table.columns[place];
                ["", table.text(burns[0], column)].contains(&table.text(row, column))
            };
            (counter.is_some() || table.was_list)
                && agrees(places.name)
                && places.figures().all(|(place, _)| agrees(place))
        };
        match groups.last_mut().filter(is_burn_of) {
            Some(burns) => burns.push(row),
            None => groups.push(vec![row]),
        }
    }
    for burns in groups.iter().filter(|burns| burns.len() > 1) {
        log.tally("a material has several burns, whose readings were averaged", || table.at_row(burns[0]));
        roles.labels.retain(|place| Some(*place) != counter);
    }
    table.rows = groups.iter().map(|burns| burns[0]).collect();
    groups
}

/// A stock of 40 beside `EA` is no 40 kg.
fn check_counted_stock(table: &Table, places: &Places, roles: &Roles, log: &mut Log) {
    let Some(stock) = places.stock.filter(|&place| table.columns[place].heading.unit.is_none()) else { return };
    let beside = roles.labels.iter().filter(|place| place.abs_diff(stock) == 1).map(|&place| &table.columns[place]);
    for column in beside.filter(|column| column.heading.meaning == Meaning::Unit) {
        for &row in table.rows.iter().filter(|&&row| table.row_unit(row, column, true).is_some()) {
            table.refuse::<()>(row, column, "is no unit of weight, and a stock must be a weight", Some(Ask::Role), log);
        }
    }
}

fn name(table: &Table, row: usize, place: usize, earlier: &Materials, log: &mut Log) -> String {
    let column = &table.columns[place];
    let name = unguard_id(table.text(row, column));
    if name.is_empty() {
        table.refuse::<()>(row, column, "gives no name, and every material needs one", None, log);
    } else if let Some(twin) = earlier.list.iter().position(|material| material.name == name) {
        let cause = format!("is the name of the material on {} too", table.row_name(table.rows[twin]));
        table.refuse::<()>(row, column, &cause, None, log);
    }
    name.to_owned()
}

/// The column of recoveries for each constituent, where it has one.
fn recoveries(
    table: &mut Table,
    places: &Places,
    gauges: &[Gauge],
    materials: &Materials,
    log: &mut Log,
) -> Vec<Option<Percentage>> {
    let mut found: Vec<Option<usize>> = vec![None; materials.constituents.len()];
    for &place in &places.recoveries {
        table.columns[place].role = format!("{} recovery", table.columns[place].heading.name);
        let column = &table.columns[place];
        let name = &column.heading.name;
        match materials.column(name).map(|constituent| found[constituent].replace(place)) {
            Some(Some(twin)) => table.refuse_twin(column, &table.columns[twin], "this recovery", log),
            None if table.sample(column).next().is_some() => {
                let remark = table.at_heading(column).saying(format!("no material has a reading of {}", quoted(name)));
                let is_element = matches!(Heading::parse(name).meaning, Meaning::Element(_));
                if is_element { log.notice(remark) } else { log.fault(remark.asking(Ask::Role)) }
            }
            _ => {}
        }
    }
    found.into_iter().map(|place| Some(Percentage::new(table, Gauge::of(gauges, place?), log))).collect()
}

/// The stocks, the steps and the prices, which share the table's unit unless they state their own.
fn read_amounts(
    table: &mut Table,
    places: &Places,
    roles: &Roles,
    gauges: &[Gauge],
    materials: &mut Materials,
    choices: &Choices,
    log: &mut Log,
) {
    let mut measures = [places.step, places.stock]
        .map(|place| Some(Measure::new(table, roles, Gauge::of(gauges, place?), true, choices, log)));
    let prices = places.price.map(|place| Prices::new(table, roles, Gauge::of(gauges, place), log));
    let quotes: Vec<Option<Quote>> =
        table.rows.iter().map(|&row| prices.as_ref()?.read(table, row, choices, log)).collect();
    let stated: Vec<WeightUnit> = measures.iter().flatten().filter_map(|measure| measure.shown?.weight()).collect();
    let noted = || choices.resolve(table.noted_unit(true), true).ok().flatten()?.weight();
    let unit = stated.first().copied().or(choices.weight_unit).or_else(noted);
    // With no price filled in, the heading still says which weight those typed later are for.
    let headed = || unit.and(prices.as_ref()?.weight_unit());
    let rate_unit = quotes.iter().flatten().find_map(|quote| Some(quote.per?.1)).or_else(headed);
    let has_amounts = measures.iter().flatten().any(|measure| table.sample(measure.column(table)).any(holds_figure));
    let is_bare = |quote: &Quote| quote.per.is_none();
    let doubt = match rate_unit {
        Some(rate) if unit.is_none() && has_amounts && rate != WeightUnit::Kilogram => Some((
            format!(
                "the price is by the {}, and the stock and the step have no unit; say which they have",
                rate.symbol()
            ),
            Ask::WeightUnit,
        )),
        _ if stated.first() != stated.last() && quotes.iter().flatten().any(is_bare) => {
            Some(("the stock and the step differ in their units; say which weight the price is for".into(), Ask::Role))
        }
        _ => None,
    };
    if let Some(((message, ask), place)) = doubt.zip(places.price) {
        log.fault(table.at_heading(&table.columns[place]).saying(message).asking(ask));
    }
    materials.currency = prices.and_then(|prices| prices.currency);
    materials.weight_unit = unit.or(rate_unit);
    materials.price_unit = rate_unit.filter(|_| rate_unit != materials.weight_unit);
    measures.iter_mut().flatten().for_each(|measure| measure.borrow_unit(materials.weight_unit.map(Unit::Weight)));
    let target = rate_unit.or(unit).map_or(Decimal::ONE, WeightUnit::factor);
    for ((material, &row), quote) in materials.list.iter_mut().zip(&table.rows).zip(quotes) {
        let mut amount = |measure: &Option<Measure>, noun: &str| {
            let is_unlimited =
                |measure: &Measure| noun == "stock" && has(UNLIMITED, &folded(table.text(row, measure.column(table))));
            let measure = measure.as_ref().filter(|measure| !measure.is_blank(table, row) && !is_unlimited(measure))?;
            measure.weight(table, row, noun, choices, log)
        };
        (material.step, material.stock) = (amount(&measures[0], "step"), amount(&measures[1], "stock"));
        let row_unit = measures.iter().flatten().find_map(|measure| measure.row_unit(table, row)?.known()?.weight());
        let priced_by = row_unit.or(materials.weight_unit);
        material.price = quote.zip(places.price).and_then(|(quote, place)| match quote.of_weight(target, priced_by) {
            _ if quote.per.is_none() && priced_by.map_or(Decimal::ONE, WeightUnit::factor) == target => {
                Some(quote.figure)
            }
            Ok(price) => Some(price),
            Err(error) => table.refuse(row, &table.columns[place], &error.to_string(), None, log),
        });
    }
    measures.iter().flatten().for_each(|measure| table.columns[measure.place()].unit = measure.shown);
    places.price.into_iter().for_each(|place| table.columns[place].unit = rate_unit.or(unit).map(Unit::Weight));
}
