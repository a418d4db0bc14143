//! Getting about the lists without a pointer.

use ingot_blend::workbench::Place;
use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::hand::Target;

/// Arrow keys go from button to button, across a row or on to the next, and from the last ingot to the idle pigs.
pub fn step(event: &ev::KeyboardEvent) -> Option<()> {
    let (down, right) = match event.key().as_str() {
        "ArrowUp" => (-1, 0),
        "ArrowDown" => (1, 0),
        "ArrowLeft" => (0, -1),
        "ArrowRight" => (0, 1),
        _ => return None,
    };
    let from: HtmlElement = event_target(event);
    let rows = shown(&from.closest(".plan-lists").ok()??, "tbody > tr:not(.gap)");
    let row = rows.iter().position(|row| row.contains(Some(&from)))?;
    let buttons = shown(rows.get(row.checked_add_signed(down)?)?, "button:enabled");
    let left = |button: &HtmlElement| button.get_bounding_client_rect().left() as i32;
    let to = match buttons.iter().position(|button| *button == from) {
        Some(place) => buttons.get(place.checked_add_signed(right)?),
        None => buttons.iter().min_by_key(|button| left(button).abs_diff(left(&from))),
    };
    event.prevent_default();
    to?.focus().ok()
}

/// Puts the focus on a pig in its new place, if that is drawn.
pub fn follow(pig: Place) -> Option<()> {
    focus(&format!("[data-target='{}']", Target::Pig(pig).name()))
}

/// After an ingot has gone: on the next one's Details, where a second Enter melts nothing; or else on the headline.
pub fn move_on(gone: u32) -> Option<()> {
    let buttons = shown(&document().document_element()?, "[data-details]");
    let number = |button: &HtmlElement| button.get_attribute("data-details")?.parse::<u32>().ok();
    let next = buttons.iter().find(|button| number(button) > Some(gone)).or(buttons.last());
    next.and_then(|button| button.focus().ok()).or_else(|| focus(".answer > p")).or_else(|| focus("main button"))
}

fn focus(selector: &str) -> Option<()> {
    document().query_selector(selector).ok()??.unchecked_into::<HtmlElement>().focus().ok()
}

fn shown(within: &Element, selector: &str) -> Vec<HtmlElement> {
    let found = within.query_selector_all(selector).into_iter().flat_map(|found| js_sys::Array::from(&found));
    found.map(JsCast::unchecked_into::<HtmlElement>).filter(|element| element.offset_parent().is_some()).collect()
}
