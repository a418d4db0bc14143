//! One ingot on one page, for the furnace crew.

use ingot_blend::{
    model::{Charge, Dose, Exact, Pig, Problem},
    report::{Costing, Gauge, Scale, Subject, count, list, money, piece_noun},
    workbench::{TicketColumns, Workbench, show_reading},
};
use leptos::prelude::*;

use crate::{
    locale,
    state::today,
    views::amounts,
    widgets::{
        figure::{aligned, heading, places},
        limit_rows,
    },
};

/// Past this many lines of charge and limits together, the rows close up and the two stand side by side.
const ROOMY_ROWS: usize = 26;
/// A table's title, headings and total take the height of so many lines.
const AROUND_TABLE: usize = 3;

/// A column of a table on the ticket, with a cell for each line.
struct Column {
    heading: String,
    cells: Vec<String>,
    is_figure: bool,
    total: Option<String>,
}

/// None for a broken ingot.
pub fn ticket(bench: &Workbench, number: u32) -> Option<impl IntoView + use<>> {
    let (problem, planned) = (bench.problem().ok()?, bench.ingot(number).filter(|planned| planned.is_sound())?);
    let (ingot, columns, revision) = (&planned.ingot, &bench.work().ticket_columns, bench.next_revision(planned));
    let (charge, mut gauges) = (&ingot.charge, Gauge::all(problem, ingot.alloy, &ingot.charge));
    gauges.retain(|gauge| gauge.subject != Subject::Pigs);
    let of_doses = if charge.doses.is_empty() { 0 } else { charge.doses.len() + AROUND_TABLE };
    let lines = charge.counts().count() + of_doses;
    let Costing { cost, unit_cost, .. } = Costing::new(problem, ingot);
    let cost = cost.zip(unit_cost).filter(|_| columns.prices).map(|(cost, each)| {
        let [cost, each] = [cost, each].map(|plain| amounts::money(bench, &plain));
        format!("Cost: {cost}. {}: {each}.", Costing::unit_heading(problem))
    });
    let revised = (revision > 1).then(|| format!("Revision {revision}. Earlier tickets for this ingot are void."));
    Some(view! {
        <article class="ticket" class:crowded={lines + gauges.len() > ROOMY_ROWS}
            style=("--rows", (lines.max(gauges.len()) + 2).to_string())>
            <header>
                <h2>{format!("Ingot {number}: {}", problem.alloy(ingot.alloy).name)}</h2>
                <p>{summary(problem, charge)} " " {cost}</p>
                {revised.map(|text| view! { <p class="ticket-revision">{text}</p> })}
                <p class="ticket-date">"Charge ticket" <br /> {locale::date(today())}</p>
            </header>
            <div class="ticket-charge">
                {table("Pigs to charge", pig_columns(problem, charge, columns))}
                {table("Additions to weigh", dose_columns(problem, &charge.doses, columns))}
            </div>
            <section>
                <h3>"Expected, from the certificates"</h3>
                {limit_rows(gauges.clone())}
            </section>
            <footer>
                <span>"Charged by"</span>
                <span>"Furnace and heat no."</span>
                <span>"Date and time"</span>
            </footer>
        </article>
    })
}

/// `7 pigs and 3 additions, weighing 5130.5 kg`.
fn summary(problem: &Problem, charge: &Charge) -> String {
    let (stock, scale) = (problem.inventory(), Scale::weight(problem.inventory()));
    let weight = |weight: Exact| locale::figure(scale.label(&scale.total(&weight)));
    let parts = [(charge.pigs.len(), piece_noun(stock)), (charge.doses.len(), "addition")];
    let parts: Vec<String> =
        parts.into_iter().filter(|(many, _)| *many > 0).map(|(many, noun)| count(many, noun)).collect();
    let heel = charge.heel.as_ref().map(|heel| format!(", on a heel of {}", weight(heel.weight.exact())));
    let charged = if parts.is_empty() {
        "Nothing to add".into()
    } else {
        format!("{}, weighing {}", list(&parts), weight(problem.charged(charge)))
    };
    format!("{charged}{}.", heel.unwrap_or_default())
}

fn pig_columns(problem: &Problem, charge: &Charge, chosen: &TicketColumns) -> Vec<Column> {
    let (stock, scale) = (problem.inventory(), Scale::weight(problem.inventory()));
    let lines = || charge.counts().map(|(pig, pieces)| (stock.pig(pig), Exact::from(u64::from(pieces))));
    let column = |heading: String, is_figure, cell: &dyn Fn(&Pig, Exact) -> String| Column {
        heading,
        cells: lines().map(|(pig, pieces)| cell(pig, pieces)).collect(),
        is_figure,
        total: None,
    };
    let has_lots = lines().any(|(pig, _)| pig.pieces.is_some());
    let mut columns = vec![column(if has_lots { "Pig or lot" } else { "Pig" }.into(), false, &|pig, _| pig.id.clone())];
    for (place, name) in stock.labels.iter().enumerate().filter(|(_, name)| !chosen.hidden_labels.contains(name)) {
        columns.push(column(name.clone(), false, &|pig, _| pig.labels[place].clone()));
    }
    for (place, listed) in
        stock.constituents.iter().enumerate().filter(|(_, listed)| chosen.readings.contains(&listed.name))
    {
        let name = Scale::share(stock, place).heading(&listed.name);
        columns.push(column(name, true, &|pig, _| show_reading(&pig.readings[place], listed.unit)));
    }
    if has_lots {
        let total = Some(charge.pigs.len().to_string());
        columns.push(Column { total, ..column("Pieces".into(), true, &|_, pieces| pieces.to_string()) });
    }
    let weights =
        column(heading("Weight", scale.symbol), true, &|pig, pieces| scale.total(&(pig.weight.exact() * pieces)));
    columns.push(Column { total: Some(scale.total(&stock.weight(&charge.pigs))), ..weights });
    if chosen.prices {
        let cost =
            |pig: &Pig, pieces: Exact| pig.cost.map(|cost| money((cost.exact() * pieces).to_f64())).unwrap_or_default();
        let total = problem.cost(&charge.pigs.clone().into()).map(|cost| money(cost.to_f64()));
        columns.push(Column { total, ..column("Cost".into(), true, &cost) });
    }
    columns
}

fn dose_columns(problem: &Problem, doses: &[Dose], chosen: &TicketColumns) -> Vec<Column> {
    let (materials, scale) = (problem.materials(), Scale::materials(problem));
    let column = |heading: String, is_figure, cell: &dyn Fn(&Dose) -> String| Column {
        heading,
        cells: doses.iter().map(cell).collect(),
        is_figure,
        total: None,
    };
    let cost = |dose: &Dose| materials.cost(dose.material, dose.weight.exact()).map(|cost| money(cost.to_f64()));
    let mut columns = vec![
        column("Material".into(), false, &|dose| materials.material(dose.material).name.clone()),
        column(heading("Amount", scale.symbol), true, &|dose| scale.exact(dose.weight).to_string()),
    ];
    columns.extend(chosen.prices.then(|| column("Cost".into(), true, &|dose| cost(dose).unwrap_or_default())));
    columns
}

/// The first column names each line, beside a box to tick. None if there is no line.
fn table(title: &'static str, columns: Vec<Column>) -> Option<impl IntoView> {
    let (names, others) = columns.split_first().filter(|(names, _)| !names.cells.is_empty())?;
    let most_places: Vec<usize> =
        others.iter().map(|column| column.cells.iter().map(|cell| places(cell)).max().unwrap_or(0)).collect();
    let cells = |text: &dyn Fn(&Column) -> String| {
        let cell = |(column, &places): (&Column, &usize)| match column.is_figure {
            true => view! { <td class="num">{aligned(text(column), places)}</td> }.into_any(),
            false => view! { <td>{text(column)}</td> }.into_any(),
        };
        others.iter().zip(&most_places).map(cell).collect_view()
    };
    let line = |(place, name): (usize, &String)| {
        view! { <tr><th scope="row" class="ticket-pig">{name.clone()}</th>{cells(&|column| column.cells[place].clone())}</tr> }
    };
    let total = others.iter().any(|column| column.total.is_some()).then(|| {
        view! { <tr class="ticket-total"><th scope="row">"Total"</th>{cells(&|column| column.total.clone().unwrap_or_default())}</tr> }
    });
    let heading = |column: &Column| view! { <th class:num=column.is_figure>{column.heading.clone()}</th> };
    Some(view! {
        <section>
            <h3>{title}</h3>
            <table class="ticket-pigs">
                <thead><tr>{columns.iter().map(heading).collect_view()}</tr></thead>
                <tbody>{names.cells.iter().enumerate().map(line).collect_view()} {total}</tbody>
            </table>
        </section>
    })
}
