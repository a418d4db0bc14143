//! Asks for the unit of bare figures that stand against ppm, pounds and the like in the other table.

use std::sync::Arc;

use ingot_blend::{
    import::{Doubt, Unit, doubts},
    model::ProblemError,
    workbench::{Edit, Workbench},
};
use leptos::prelude::*;

use super::{Imports, controls::units_of};
use crate::widgets::Dialog;

/// None while the tables are at odds in other ways too, for then one of them is about to be replaced.
pub fn open_doubts(bench: &Workbench) -> Vec<Doubt> {
    let is_unknown = |fault: &ProblemError| matches!(fault, ProblemError::UnknownConstituent { .. });
    match bench.problem() {
        Err(faults) if !bench.inventory().pigs.is_empty() && !faults.iter().any(is_unknown) => {
            doubts(bench.inventory(), bench.alloys())
        }
        _ => Vec::new(),
    }
}

#[component]
pub fn UnitQuestions() -> impl IntoView {
    let imports: Imports = expect_context();
    let app = imports.app;
    let settle = move |doubt: &Doubt, unit: Unit| {
        let bench = app.bench.get_untracked();
        let (mut stock, mut alloys) = ((**bench.inventory()).clone(), bench.alloys().to_vec());
        match doubt.settle(unit, &mut stock, &mut alloys) {
            Ok(()) if doubt.in_stock => {
                _ = app.edit(Edit::Load { inventory: Some(Arc::new(stock)), materials: None, alloys: None })
            }
            Ok(()) => _ = app.edit(Edit::Load { inventory: None, materials: None, alloys: Some(alloys) }),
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
