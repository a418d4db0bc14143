//! Asks for the unit of bare figures that stand against ppm, pounds and the like in the other table.

use ingot_blend::{
    import::{Doubt, Subject, Tables, Unit},
    model::ProblemError,
    workbench::{Edit, Workbench},
};
use leptos::prelude::*;

use super::{Imports, controls::units_of};
use crate::widgets::Dialog;

fn tables(bench: &Workbench) -> Tables {
    Tables {
        inventory: bench.inventory().clone(),
        materials: bench.materials().clone(),
        alloys: bench.alloys().to_vec(),
    }
}

/// None while the tables are at odds in other ways too, for then one of them is about to be replaced.
pub fn open_doubts(bench: &Workbench) -> Vec<Doubt> {
    let is_unknown = |fault: &ProblemError| matches!(fault, ProblemError::UnknownConstituent { .. });
    match bench.problem() {
        Err(faults) if !faults.iter().any(is_unknown) => tables(bench).doubts(),
        _ => Vec::new(),
    }
}

#[component]
pub fn UnitQuestions() -> impl IntoView {
    let imports: Imports = expect_context();
    let app = imports.app;
    let settle = move |doubt: &Doubt, unit: Unit| {
        let mut tables = tables(&app.bench.read_untracked());
        match tables.settle(doubt, unit) {
            Ok(()) => {
                app.edit(Edit::Load {
                    inventory: (doubt.lacking == Subject::Inventory).then_some(tables.inventory),
                    materials: (doubt.lacking == Subject::Materials).then_some(tables.materials),
                    alloys: (doubt.lacking == Subject::Alloys).then_some(tables.alloys),
                });
            }
            Err(error) => app.fail(format!("In {}, a figure {error}.", unit.symbol())),
        }
        imports.asks_units.set(!open_doubts(&app.bench.read_untracked()).is_empty());
    };
    let question = move |doubt: Doubt| {
        let answer = |unit: Unit| {
            let doubt = doubt.clone();
            view! { <button on:click=move |_| settle(&doubt, unit)>{unit.symbol()}</button> }
        };
        let answers = units_of(matches!(doubt.unit, Unit::Weight(_))).into_iter().map(answer).collect_view();
        view! {
            <div class="bar" role="group" aria-label=doubt.subject.clone()>
                <span class="grow">{doubt.describe()} ". There it is in:"</span>
                {answers}
            </div>
        }
    };
    view! {
        <Dialog title="Which unit is meant?" on_close=move |()| imports.asks_units.set(false)>
            {move || open_doubts(&app.bench.read()).into_iter().map(question).collect_view()}
        </Dialog>
    }
}
