//! A spectrometer's reading, as it is typed.

use ingot_blend::{
    model::{Alloy, Bath, Decimal, Limit, Problem, ShareUnit, WeightUnit},
    report::list,
    workbench::{Analysis, Sample, show_reading, show_share, show_weight, typed_figure},
};
use leptos::prelude::*;

use super::intake::Intake;
use crate::{locale, widgets::figure::heading};

#[derive(Clone)]
struct Field {
    name: String,
    unit: Option<ShareUnit>,
    /// A figure of the size expected, in that unit.
    like: Option<f64>,
}

/// It has a field for whatever any alloy limits, so that a bath can be tried against them all.
#[derive(Clone, Copy)]
pub struct Form {
    fields: StoredValue<Vec<Field>>,
    /// One for each field.
    texts: RwSignal<Vec<String>>,
    /// Read from a file, and limited by no alloy. They are kept for the record.
    others: StoredValue<Vec<Analysis>>,
    pub weight: RwSignal<String>,
    weight_unit: Option<WeightUnit>,
    like_weight: f64,
    pub fault: RwSignal<Option<String>>,
    /// The place of the field that the fault is in.
    faulty: RwSignal<Option<usize>>,
}

impl Form {
    pub fn new(problem: &Problem, first: Option<&Alloy>) -> Self {
        let (stock, mut fields) = (problem.inventory(), Vec::<Field>::new());
        for limit in first.into_iter().chain(problem.alloys()).flat_map(|alloy| &alloy.limits) {
            for column in limit.quantity.constituents().filter_map(|name| stock.column(name)) {
                let (name, unit) =
                    (stock.constituents[column].name.clone(), stock.constituents[column].unit.or(limit.unit));
                let like = limit.max.or(limit.min).and_then(|end| show_share(end, unit).parse().ok());
                if fields.iter().all(|field| field.name != name) {
                    fields.push(Field { name, unit, like });
                }
            }
        }
        let weight_unit = stock.weight_unit.or(first.and_then(|alloy| alloy.weight_unit));
        Self {
            texts: RwSignal::new(vec![String::new(); fields.len()]),
            fields: StoredValue::new(fields),
            others: StoredValue::default(),
            weight: RwSignal::default(),
            weight_unit,
            like_weight: first.and_then(|alloy| show_weight(alloy.weight_max, weight_unit).parse().ok()).unwrap_or(0.0),
            fault: RwSignal::new(None),
            faulty: RwSignal::new(None),
        }
    }

    pub fn set_weight(self, weight: Decimal) {
        self.weight.set(locale::current().ungrouped(&show_weight(weight, self.weight_unit)));
    }

    /// A figure with no unit stays as it is, under the field's unit, where the user can see both.
    pub fn set_analysis(self, analysis: &[Analysis]) {
        let fields = self.fields.read_value();
        let text = |field: &Field| {
            let found = Analysis::find(analysis, &field.name)?;
            Some(locale::current().ungrouped(&show_reading(&found.share, found.unit.and(field.unit))))
        };
        self.texts.set(fields.iter().map(|field| text(field).unwrap_or_default()).collect());
        let is_other = |other: &&Analysis| fields.iter().all(|field| !field.name.eq_ignore_ascii_case(&other.name));
        self.others.set_value(analysis.iter().filter(is_other).cloned().collect());
        self.refuse(None, None);
    }

    /// Said of the elements of a file that have no field, since a limit on "others" covers only those of the stock.
    pub fn unchecked(self) -> Option<String> {
        let names: Vec<String> = self.others.read_value().iter().map(|other| other.name.clone()).collect();
        (!names.is_empty()).then(|| format!("Kept for the record, and checked against no limit: {}.", list(&names)))
    }

    pub fn set_bath(self, bath: &Bath) {
        self.set_analysis(&Sample::from(bath).analysis);
        if bath.weight.is_positive() {
            self.weight
                .set(locale::current().ungrouped(&show_weight(bath.weight, bath.weight_unit.and(self.weight_unit))));
        }
    }

    /// What was typed, with a reading for all that `needs` limits. None, with the fault shown, if it will not do.
    pub fn analysis(self, needs: Option<&Alloy>) -> Option<Vec<Analysis>> {
        let mut analysis = Vec::new();
        for (place, (field, text)) in self.fields.get_value().into_iter().zip(self.texts.get_untracked()).enumerate() {
            let plain = locale::plain(&text, field.like).map_err(|doubt| doubt.to_string());
            let read = plain
                .and_then(|plain| Analysis::typed(&field.name, field.unit, &plain).map_err(|fault| fault.to_string()));
            match (read, needs.filter(|alloy| limits(alloy, &field.name))) {
                (Ok(read), _) if read.share.ends().is_some() => analysis.push(read),
                (Ok(_), None) => {}
                (Ok(_), Some(alloy)) => {
                    return self.refuse(
                        Some(place),
                        Some(format!("{} needs a reading, because {} limits it.", field.name, alloy.name)),
                    );
                }
                (Err(cause), _) => return self.refuse(Some(place), Some(format!("{}: {cause}", field.name))),
            }
        }
        self.refuse(None, None);
        analysis.extend(self.others.get_value());
        Some(analysis)
    }

    /// None if it is refused; and none within, if it is empty.
    pub fn typed_weight(self) -> Option<Option<Decimal>> {
        let read = weight(&self.weight.get_untracked(), self.weight_unit, self.like_weight);
        read.map_err(|cause| self.refuse(None, Some(format!("Weight: {cause}")))).ok()
    }

    /// None, with the fault shown, if there is no weight.
    pub fn needed_weight(self) -> Option<Decimal> {
        self.typed_weight()?
            .or_else(|| self.refuse(None, Some("Type the weight of the metal in the furnace.".into())).and(None))
    }

    fn refuse(self, field: Option<usize>, fault: Option<String>) -> Option<Vec<Analysis>> {
        self.faulty.set(field);
        self.fault.set(fault);
        None
    }
}

/// A typed weight above zero, or none if nothing was typed.
pub fn weight(text: &str, unit: Option<WeightUnit>, like: f64) -> Result<Option<Decimal>, String> {
    let plain = locale::plain(text, Some(like)).map_err(|doubt| doubt.to_string())?;
    match typed_figure(&plain, unit.map(WeightUnit::factor)).map_err(|fault| fault.to_string())? {
        Some(weight) if !weight.is_positive() => Err("Type a weight above zero.".into()),
        weight => Ok(weight),
    }
}

fn limits(alloy: &Alloy, name: &str) -> bool {
    alloy
        .limits
        .iter()
        .flat_map(|limit| limit.quantity.constituents())
        .any(|limited| limited.eq_ignore_ascii_case(name))
}

/// `6.5 to 7.5`, `max 0.2`, or a word for a constituent with no window of its own.
fn window(alloy: &Alloy, field: &Field) -> String {
    let alone =
        |limit: &&Limit| limit.quantity.as_constituent().is_some_and(|name| name.eq_ignore_ascii_case(&field.name));
    let ends = alloy.limits.iter().find(alone).map_or([None; 2], |limit| [limit.min, limit.max]);
    locale::figure(match ends.map(|end| end.map(|end| show_share(end, field.unit))) {
        [Some(min), Some(max)] => format!("{min} to {max}"),
        [Some(min), None] => format!("min {min}"),
        [None, Some(max)] => format!("max {max}"),
        [None, None] if limits(alloy, &field.name) => "in a sum or ratio".into(),
        [None, None] => "optional".into(),
    })
}

#[component]
pub fn Fields(form: Form, #[prop(into)] alloy: Signal<Option<Alloy>>, weight: &'static str) -> impl IntoView {
    let input = move |(place, field): (usize, Field)| {
        let name = heading(&field.name, field.unit.map_or("", ShareUnit::symbol));
        view! {
            <label>
                <span>{name.clone()}</span>
                <input
                    inputmode="decimal"
                    autocomplete="off"
                    aria-label=name.clone()
                    aria-invalid=move || (form.faulty.get() == Some(place)).then_some("true")
                    prop:value=move || form.texts.read()[place].clone()
                    on:input=move |event| form.texts.write_untracked()[place] = event_target_value(&event)
                />
                <small class="muted">{move || alloy.read().as_ref().map(|alloy| window(alloy, &field))}</small>
            </label>
        }
    };
    view! {
        <Intake form />
        <div class="readings">
            {form.fields.get_value().into_iter().enumerate().map(input).collect_view()}
            <label class="reading-weight">
                <span>{heading(weight, form.weight_unit.map_or("", WeightUnit::symbol))}</span>
                <input inputmode="decimal" autocomplete="off" prop:value=form.weight
                    on:input=move |event| form.weight.set(event_target_value(&event)) />
            </label>
        </div>
        {move || form.fault.get().map(|fault| view! { <p class="banner error" role="alert">{fault}</p> })}
    }
}
