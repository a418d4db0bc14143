//! What the browser says of figures and dates, and the setting that overrides it.

use ingot_blend::locale::{DateStyle, Locale, Marks};
use js_sys::{Array, Intl, JsString, Object, Reflect};
use leptos::prelude::*;

use super::shared;
use crate::state::today;

/// The setting belongs to the person and not to the project, so it stays in this browser.
const KEY: &str = "ingot-blend/locale";

/// Places in [`Marks::ALL`] and [`DateStyle::ALL`]; none follows the browser.
#[derive(Clone, Copy, Default)]
pub struct Choices([Option<usize>; 2]);

impl Choices {
    pub fn recall() -> Self {
        let stored = storage().and_then(|storage| storage.get_item(KEY).ok()?).unwrap_or_default();
        let mut places = stored.split(',').map(|place| place.parse().ok());
        Self([places.next().flatten(), places.next().flatten()])
    }

    /// Storage may be shut, and then the choice lasts for this visit.
    fn keep(self) {
        let stored = self.0.map(|place| place.map(|place| place.to_string()).unwrap_or_default()).join(",");
        storage().map(|storage| storage.set_item(KEY, &stored));
    }

    pub fn over(self, browser: Locale) -> Locale {
        let [marks, dates] = self.0;
        Locale {
            marks: marks.and_then(|place| Marks::ALL.get(place).copied()).unwrap_or(browser.marks),
            dates: dates.and_then(|place| DateStyle::ALL.get(place).copied()).unwrap_or(browser.dates),
        }
    }
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}

/// Asks the browser to write a figure and a date, in the digits and the calendar that the page uses.
pub fn of_browser() -> Locale {
    let options = Object::new();
    for (name, value) in [("numberingSystem", "latn"), ("calendar", "gregory")] {
        let _ = Reflect::set(&options, &name.into(), &value.into());
    }
    let write = |format: js_sys::Function, what: &wasm_bindgen::JsValue| {
        format.call1(&JsString::from(""), what).ok()?.as_string()
    };
    let figure = write(Intl::NumberFormat::new(&Array::new(), &options).format(), &1_234_567.5.into());
    let day = js_sys::Date::new_with_year_month_day(2033, 10, 22);
    let date = write(Intl::DateTimeFormat::new(&Array::new(), &options).format(), &day);
    let usual = Locale::default();
    Locale {
        marks: figure.and_then(|example| Marks::of_example(&example)).unwrap_or(usual.marks),
        dates: date.and_then(|example| DateStyle::of_example(&example)).unwrap_or(usual.dates),
    }
}

/// Two rows for a `.fields` grid.
#[component]
pub fn LocaleFields() -> impl IntoView {
    let browser = of_browser();
    let figure = |marks| Locale { marks, ..browser }.figure("1234.5");
    let date = |dates| Locale { dates, ..browser }.date(today());
    view! {
        <label for="locale-figures">"Figures"</label>
        {select("locale-figures", 0, figure(browser.marks), Marks::ALL.map(figure))}
        <label for="locale-dates">"Dates"</label>
        {select("locale-dates", 1, date(browser.dates), DateStyle::ALL.map(date))}
    }
}

fn select(id: &'static str, which: usize, of_browser: String, examples: [String; 4]) -> impl IntoView {
    let choices = shared().choices;
    let choose = move |event| {
        choices.update(|choices| choices.0[which] = event_target_value(&event).parse().ok());
        choices.get_untracked().keep();
    };
    let option = move |(place, example): (usize, String)| {
        view! { <option value=place prop:selected=move || choices.get().0[which] == Some(place)>{example}</option> }
    };
    view! {
        <select id=id on:change=choose>
            <option value="">{of_browser} ", as in this browser"</option>
            {examples.into_iter().enumerate().map(option).collect_view()}
        </select>
    }
}
