//! The plan in hand beside those that the user has kept.

use ingot_blend::{
    model::Goal,
    report::{Scale, places_for},
    workbench::{Edit, KeptPlan, Summary, Workbench},
};
use leptos::{ev, prelude::*};

use crate::{
    locale,
    messages::capitalised,
    state::{App, use_app},
    widgets::figure::aligned,
};

/// A row's heading, its places, and its figure for one plan.
type Measure = (String, usize, Box<dyn Fn(&Summary) -> Option<f64>>);

#[component]
pub fn KeptPlans() -> impl IntoView {
    let (app, name) = (use_app(), RwSignal::new(String::new()));
    let keep = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if app.edit(Edit::KeepPlan(name.get_untracked())) {
            name.set(String::new());
        }
    };
    view! {
        <form class="bar compare-title" on:submit=keep>
            <h2>"Your own plans"</h2>
            <span class="muted grow">"Keep this plan, change anything, plan again, and see the two side by side."</span>
            <input aria-label="Name for the kept plan" placeholder="A name, if you like" maxlength="40" prop:value=name
                on:input=move |event| name.set(event_target_value(&event)) />
            <button disabled=move || !app.bench.read().has_plan()>"Keep this plan"</button>
        </form>
        {move || table(app, &app.bench.read())}
    }
}

fn measures(bench: &Workbench, summaries: &[&Summary]) -> Vec<Measure> {
    let (weight, unit) = (Scale::of_weight(bench.weight_unit()), bench.costing_unit());
    let heaviest = summaries.iter().map(|summary| summary.all().weight).fold(0.0, f64::max);
    let places = places_for(weight.number(heaviest), 5);
    let mut measures: Vec<Measure> = Vec::new();
    let mut add = |name: &str, places, figure| measures.push((name.to_owned(), places, figure));
    add("Ingots", 0, Box::new(|summary| Some(summary.all().ingots.into())));
    let mut names: Vec<&String> = Vec::new();
    for (name, _) in summaries.iter().flat_map(|summary| &summary.alloys) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    for name in names.iter().filter(|_| names.len() > 1).map(|&name| name.clone()) {
        let heading = format!("of {name}");
        let made = move |summary: &Summary| summary.alloys.iter().find(|made| made.0 == name).map(|made| made.1.ingots);
        add(&heading, 0, Box::new(move |summary| made(summary).map(f64::from)));
    }
    add(&weight.heading("Metal made"), places, Box::new(move |summary| Some(weight.number(summary.all().weight))));
    if summaries.iter().any(|summary| summary.all().added > 0.0) {
        add(&weight.heading("Additions"), places, Box::new(move |summary| Some(weight.number(summary.all().added))));
    }
    if summaries.iter().any(|summary| summary.all().value != f64::from(summary.all().ingots)) {
        add("Value", 2, Box::new(|summary| Some(summary.all().value)));
    }
    add(&bench.money_heading("Cost"), 2, Box::new(|summary| summary.all().cost.filter(|cost| *cost > 0.0)));
    add(&capitalised(&bench.unit_cost_heading()), 2, Box::new(move |summary| summary.all().unit_cost(unit)));
    if bench.settings().goal == Goal::Profit {
        add(&bench.money_heading("Profit"), 2, Box::new(|summary| Some(summary.all().value - summary.all().cost?)));
    }
    add("Least room (%)", 1, Box::new(|summary| summary.all().room_shown()));
    add("Idle pigs", 0, Box::new(|summary| Some(summary.idle.pieces as f64)));
    add(&weight.heading("Idle weight"), places, Box::new(move |summary| Some(weight.number(summary.idle.weight))));
    measures.retain(|(_, _, figure)| summaries.iter().any(|summary| figure(summary).is_some()));
    measures
}

fn table(app: App, bench: &Workbench) -> Option<AnyView> {
    let kept = Some(bench.kept_plans()).filter(|kept| !kept.is_empty())?;
    let (in_hand, ingots) = (bench.summary(), bench.ingots_by_name());
    let summaries: Vec<&Summary> = in_hand.iter().chain(kept.iter().map(|kept| &kept.summary)).collect();
    let row = |(name, places, figure): Measure| {
        let (now, text) = (in_hand.as_ref().and_then(&figure), |figure: f64| format!("{figure:.places$}"));
        let cells = |kept: &KeptPlan| {
            let then = figure(&kept.summary);
            let change = then.zip(now).filter(|&(then, now)| text((then - now).abs()) != text(0.0));
            let change =
                change.map(|(then, now)| format!("{}{}", if then < now { "−" } else { "+" }, text((then - now).abs())));
            view! {
                <td class="num kept-first">{aligned(then.map_or("–".to_owned(), text), places)}</td>
                <td class="muted">{change.map(locale::figure)}</td>
            }
        };
        view! {
            <tr>
                <th scope="row">{name}</th>
                <td class="num">{aligned(now.map_or("–".to_owned(), text), places)}</td>
                {kept.iter().map(cells).collect_view()}
            </tr>
        }
    };
    let heading = |kept: &KeptPlan| {
        view! { <th scope="col" colspan="2" class="kept-first">{format!("{}, {}", kept.name, locale::date(kept.date))}</th> }
    };
    let alike = |kept: &KeptPlan| {
        let same = kept.ingots.iter().filter(|ingot| ingots.binary_search(ingot).is_ok()).count();
        view! { <td class="num kept-first">{same}</td><td></td> }
    };
    Some(view! {
        <div class="compare-scroller kept-plans" role="region" aria-label="Kept plans" tabindex="0">
            <table class="rows">
                <thead>
                    <tr><td></td><th scope="col" class="num">"The plan now"</th>{kept.iter().map(heading).collect_view()}</tr>
                </thead>
                <tbody>
                    {measures(bench, &summaries).into_iter().map(row).collect_view()}
                    <tr><th scope="row">"Ingots also in the plan now"</th><td></td>{kept.iter().map(alike).collect_view()}</tr>
                    <tr><td colspan="2"></td>{kept.iter().map(|kept| commands(app, kept, kept.ingots == ingots)).collect_view()}</tr>
                </tbody>
            </table>
        </div>
    }.into_any())
}

fn commands(app: App, kept: &KeptPlan, is_in_hand: bool) -> impl IntoView + use<> {
    let name = StoredValue::new(kept.name.clone());
    let revive = move |_| {
        let (bench, name) = (app.bench.get_untracked(), name.get_value());
        match bench.kept_plans().iter().find(|kept| kept.name == name).map(|kept| bench.revive(kept)) {
            Some(Ok(plan)) => _ = app.edit(Edit::Replace(plan)).then(|| app.tell(format!("{name} is now the plan."))),
            Some(Err(error)) => app.fail(error.to_string()),
            None => {}
        }
    };
    view! {
        <td colspan="2" class="kept-first">
            <button aria-label=format!("Go back to {}", kept.name) disabled=is_in_hand on:click=revive>"Go back to it"</button>
            " "
            <button class="quiet" aria-label=format!("Forget {}", kept.name)
                on:click=move |_| _ = app.edit(Edit::ForgetPlan(name.get_value()))>
                "Forget"
            </button>
        </td>
    }
}
