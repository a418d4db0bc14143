//! The form that makes alloys of standard grades.

mod list;
mod questions;

use ingot_blend::{
    grades::{COMMON_MATERIALS, CommonMaterial, Fit, Grade, Survey},
    locale::TwoReadings,
    workbench::{Edit, GradeAddition, GradeChoice, Unlisted, show_weight},
};
use leptos::prelude::*;

use self::{
    list::GradeList,
    questions::{AdditionsQuestion, UnlistedQuestion},
};
use crate::{
    locale,
    state::{App, use_app},
    widgets::{FormDialog, TextBox, figure::heading},
};

#[derive(Clone, Copy)]
struct Form {
    app: App,
    /// Each with how the stock stands to it.
    grades: StoredValue<Vec<(Grade, Fit)>>,
    /// Places in `grades`, in the order of their ticking.
    ticked: RwSignal<Vec<usize>>,
    weights: [RwSignal<String>; 2],
    unlisted: RwSignal<Option<Unlisted>>,
    with_additions: RwSignal<bool>,
    /// A price and a stock for each of the common materials.
    terms: [[RwSignal<String>; 2]; COMMON_MATERIALS.len()],
}

#[component]
pub fn ChooseGrades(
    /// It is the next thing to do, and planning follows at once.
    #[prop(optional)]
    plans: bool,
) -> impl IntoView {
    let (app, open) = (use_app(), RwSignal::new(false));
    view! {
        <button class:primary=plans on:click=move |_| open.set(true)>"Choose standard grades"</button>
        {move || open.get().then(|| untrack(|| Form::new(app).view(open, plans)))}
    }
}

impl Form {
    fn new(app: App) -> Self {
        let bench = app.bench.read();
        let survey = Survey::new(bench.inventory());
        let grades = Grade::all().into_iter().map(|grade| (survey.fit(&grade), grade)).map(|(fit, grade)| (grade, fit));
        let typed = |weight| locale::current().ungrouped(&show_weight(weight, bench.weight_unit()));
        let weights = bench.alloys().last().map(|alloy| [alloy.weight_min, alloy.weight_max].map(typed));
        Self {
            app,
            grades: StoredValue::new(grades.collect()),
            ticked: RwSignal::default(),
            weights: weights.unwrap_or_default().map(RwSignal::new),
            unlisted: RwSignal::default(),
            with_additions: RwSignal::default(),
            terms: COMMON_MATERIALS.map(|_| Default::default()),
        }
    }

    fn chosen(self) -> Vec<Grade> {
        self.ticked.read().iter().map(|&place| self.grades.read_value()[place].0.clone()).collect()
    }

    /// What would make up the stock's shortfalls, unless a material already brings that element.
    fn additions(self) -> Vec<CommonMaterial> {
        let (grades, materials, mut additions) = (self.grades.read_value(), self.app.materials.read(), Vec::new());
        let drops_limits = self.unlisted.get() == Some(Unlisted::DropLimits);
        for (grade, fit) in self.ticked.read().iter().map(|&place| &grades[place]) {
            let is_dropped = |element: &&str| drops_limits && fit.unlisted.contains(element);
            let wanted = fit.short.iter().filter(|element| materials.column(element).is_none() && !is_dropped(element));
            for material in wanted.filter_map(|element| CommonMaterial::raising(element, grade.family)) {
                if !additions.contains(&material) && materials.named(material.name).is_none() {
                    additions.push(material);
                }
            }
        }
        additions
    }

    fn terms_of(self, material: CommonMaterial) -> [RwSignal<String>; 2] {
        self.terms[COMMON_MATERIALS.iter().position(|known| *known == material).unwrap_or(0)]
    }

    fn add(self, plans: bool) -> Result<(), String> {
        let stock = self.app.inventory.get();
        // A melt is a few pigs, but a lot's piece says nothing of its size.
        let like = stock.pigs.iter().find(|pig| pig.pieces.is_none());
        let like = like.and_then(|pig| show_weight(pig.weight, stock.weight_unit).parse::<f64>().ok());
        let [least, most] = self.weights.map(|weight| locale::plain(&weight.get(), like.map(|pig| 10.0 * pig)));
        let addition = |material: CommonMaterial| {
            let [price, stock] = self.terms_of(material).map(|text| locale::plain(&text.get(), None));
            Ok(GradeAddition { material, price: price?, stock: stock? })
        };
        let additions = self.additions().into_iter().filter(|_| self.with_additions.get()).map(addition);
        let choice = GradeChoice {
            grades: self.chosen(),
            weights: [least.map_err(|doubt| doubt.to_string())?, most.map_err(|doubt| doubt.to_string())?],
            unlisted: self.unlisted.get(),
            additions: additions.collect::<Result<_, TwoReadings>>().map_err(|doubt| doubt.to_string())?,
        };
        let is_ready = choice.unlisted != Some(Unlisted::ToBeTyped);
        self.app.try_edit(Edit::AddGrades(choice)).map_err(|error| error.to_string())?;
        if plans && is_ready {
            self.app.plan();
        }
        Ok(())
    }

    fn view(self, open: RwSignal<bool>, plans: bool) -> impl IntoView {
        let unit = self.app.bench.read().weight_unit().map_or("", |unit| unit.symbol());
        let plans = plans && self.app.bench.read().has_stock();
        let submit =
            move || if plans && self.unlisted.get() != Some(Unlisted::ToBeTyped) { "Add and plan" } else { "Add" };
        view! {
            <FormDialog title="Choose standard grades" open wide=true submit=Signal::derive(submit)
                on_submit=move || self.add(plans)>
                <p class="muted">
                    "You get copies to edit, taken from public sources. Check them against your plant’s own edition of "
                    "the standard before you melt. Limits on “other elements” are not included."
                </p>
                <GradeList form=self />
                <div class="bar grades-size">
                    <strong>"One melt weighs"</strong>
                    <TextBox label=heading("at least", unit) text=self.weights[0] />
                    <TextBox label=heading("at most", unit) text=self.weights[1] />
                </div>
                <UnlistedQuestion form=self />
                <AdditionsQuestion form=self />
            </FormDialog>
        }
    }
}
