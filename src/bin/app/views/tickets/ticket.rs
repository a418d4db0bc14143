//! One ingot on one page, for the furnace crew.

use ingot_blend::{
    model::{Inventory, PigIndex},
    report::{Gauge, Scale, Subject, count},
    workbench::{PigField, Workbench},
};
use leptos::prelude::*;

use crate::{
    state::today,
    widgets::{
        figure::{aligned, heading, places},
        limit_rows,
    },
};

/// Past this many pigs and limits together, the rows close up and the two tables stand side by side.
const ROOMY_ROWS: usize = 26;

/// None for a broken ingot.
pub fn ticket(bench: &Workbench, number: u32) -> Option<impl IntoView + use<>> {
    let (problem, ingot) = (bench.problem().ok()?, &bench.ingot(number).filter(|planned| planned.is_sound())?.ingot);
    let (stock, gauges) = (problem.inventory(), Gauge::all(problem, ingot.alloy, &ingot.charge));
    let total = ingot.charge.pigs.iter().map(|&pig| stock.pig(pig).weight.exact()).sum();
    let total = Scale::weight(stock).total(&total);
    let gauges: Vec<Gauge> = gauges.into_iter().filter(|gauge| gauge.subject != Subject::Pigs).collect();
    let charge = format!("{}, weighing {}", count(ingot.charge.pigs.len(), "pig"), Scale::weight(stock).label(&total));
    Some(view! {
        <article class="ticket" class:crowded={ingot.charge.pigs.len() + gauges.len() > ROOMY_ROWS}
            style=("--rows", (ingot.charge.pigs.len().max(gauges.len()) + 2).to_string())>
            <header>
                <h2>{format!("Ingot {number}: {}", problem.alloy(ingot.alloy).name)}</h2>
                <p>{charge}</p>
                <p class="ticket-date">"Charge ticket" <br /> {today().to_string()}</p>
            </header>
            <section>
                <h3>"Pigs to charge"</h3>
                {pig_table(stock, &ingot.charge.pigs, total)}
            </section>
            <section>
                <h3>"Expected, from the certificates"</h3>
                {limit_rows(gauges.clone())}
            </section>
            <footer>
                <span>"Charged by"</span>
                <span>"Furnace"</span>
                <span>"Date and time"</span>
            </footer>
        </article>
    })
}

fn pig_table(stock: &Inventory, pigs: &[PigIndex], total: String) -> impl IntoView + use<> {
    let weight = |pig: PigIndex| PigField::Weight.text(stock, stock.pig(pig));
    let most_places = pigs.iter().map(|&pig| places(&weight(pig))).max().unwrap_or(0);
    let row = |&pig: &PigIndex| {
        view! {
            <tr>
                <th scope="row" class="ticket-pig">{stock.pig(pig).id.clone()}</th>
                {stock.pig(pig).labels.iter().map(|label| view! { <td>{label.clone()}</td> }).collect_view()}
                <td class="num">{aligned(weight(pig), most_places)}</td>
            </tr>
        }
    };
    view! {
        <table class="ticket-pigs">
            <thead>
                <tr>
                    <th>"Pig"</th>
                    {stock.labels.iter().map(|name| view! { <th>{name.clone()}</th> }).collect_view()}
                    <th class="num">{heading("Weight", Scale::weight(stock).symbol)}</th>
                </tr>
            </thead>
            <tbody>
                {pigs.iter().map(row).collect_view()}
                <tr class="ticket-total">
                    <th scope="row" colspan=stock.labels.len() + 1>"Total"</th>
                    <td class="num">{aligned(total, most_places)}</td>
                </tr>
            </tbody>
        </table>
    }
}
