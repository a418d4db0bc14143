//! Vector analysis's aim point, which moves by drag or by keyboard.

use std::time::Duration;

use ingot_blend::{
    report::{Scale, places_for},
    solve::Aim,
};
use leptos::{ev, prelude::*};
use web_sys::Element;

use super::{contest::Contest, walk::Course};
use crate::widgets::chart::{Plot, Point};

/// How many presses of an arrow key cross the box.
const STEPS_ACROSS: f64 = 20.0;
/// A run of key presses makes one change, and one step to undo.
const PAUSE_AFTER_KEYS: Duration = Duration::from_millis(400);

/// One axis of the picture, in the user's units.
#[derive(Clone, PartialEq)]
pub struct Bearing {
    pub name: String,
    pub scale: Scale,
    pub window: [Option<f64>; 2],
    /// On an axis with no aim, where the walk ended.
    pub aim: f64,
    pub is_movable: bool,
}

impl Bearing {
    pub fn describe(&self, figure: f64) -> String {
        let figure = if figure.is_nan() { "none".into() } else { self.scale.label(&Scale::BARE.text(figure)) };
        format!("{} {}", self.name, crate::locale::figure(figure))
    }

    /// The nearest round figure inside the window.
    fn snap(&self, figure: f64, step: f64) -> f64 {
        let round = format!("{figure:.*}", places_for(step, 2)).parse().unwrap_or(figure);
        let inside = round.max(self.window[0].unwrap_or(0.0)).min(self.window[1].unwrap_or(f64::MAX));
        if self.is_movable { inside } else { self.aim }
    }
}

#[component]
pub fn AimPoint(contest: Contest, course: Memo<Course>, plot: Memo<Plot>) -> impl IntoView {
    // Where the user has put it, until the walk toward there comes in.
    let moved: RwSignal<Option<Point>> = RwSignal::new(None);
    let (is_dragged, timer) = (StoredValue::new(false), StoredValue::new(None::<TimeoutHandle>));
    Effect::new(move |_| {
        course.track();
        if !is_dragged.get_value() && timer.get_value().is_none() {
            moved.set(None);
        }
    });
    let at = move || moved.get().unwrap_or_else(|| course.read().bearings.each_ref().map(|bearing| bearing.aim));
    let steps = move || {
        let (course, plot) = (course.read(), plot.read());
        let axes = [(&course.bearings[0], &plot.across), (&course.bearings[1], &plot.up)];
        axes.map(|(Bearing { window: [low, high], .. }, axis)| {
            (high.unwrap_or(axis.high) - low.unwrap_or(axis.low)) / STEPS_ACROSS
        })
    };
    let move_to =
        move |to: Point| moved.set(Some([0, 1].map(|axis| course.read().bearings[axis].snap(to[axis], steps()[axis]))));
    let commit = move || {
        timer.try_set_value(None);
        if let Some(to) = moved.try_get_untracked().flatten() {
            let course = course.get_untracked();
            contest.aim(&|aims| set_aims(aims, &course, to));
        }
    };
    let grab = move |event: ev::PointerEvent| {
        is_dragged.set_value(event_target::<Element>(&event).set_pointer_capture(event.pointer_id()).is_ok());
    };
    let drag = move |event| plot.get().under(&event).filter(|_| is_dragged.get_value()).into_iter().for_each(move_to);
    let release = move |_| {
        is_dragged.set_value(false);
        commit();
    };
    let press = move |event: ev::KeyboardEvent| {
        let Some(way) = direction(&event.key()) else { return };
        event.prevent_default();
        move_to([0, 1].map(|axis| if way[axis] == 0.0 { at()[axis] } else { at()[axis] + way[axis] * steps()[axis] }));
        timer.get_value().iter().for_each(TimeoutHandle::clear);
        timer.set_value(set_timeout_with_handle(commit, PAUSE_AFTER_KEYS).ok());
    };
    let place = move || {
        let [x, y] = plot.read().at(at());
        format!("translate({x:.1} {y:.1})")
    };
    view! {
        <g
            class="compare-aim"
            transform=place
            tabindex="0"
            role="slider"
            aria-label="Aim point"
            aria-valuenow=move || at()[0]
            aria-valuetext=move || [0, 1].map(|axis| course.read().bearings[axis].describe(at()[axis])).join(", ")
            on:pointerdown=grab
            on:pointermove=drag
            on:lostpointercapture=release
            on:keydown=press
        >
            <circle r="16" />
            <path d="M-6-6h12v12h-12zM0-11v7M0 4v7M-11 0h7M4 0h7" />
        </g>
    }
}

fn direction(key: &str) -> Option<Point> {
    match key {
        "ArrowLeft" => Some([-1.0, 0.0]),
        "ArrowRight" => Some([1.0, 0.0]),
        "ArrowDown" => Some([0.0, -1.0]),
        "ArrowUp" => Some([0.0, 1.0]),
        _ => None,
    }
}

/// An axis along which the point has not moved keeps the aim that it had, or none.
fn set_aims(aims: &mut Vec<Aim>, course: &Course, to: Point) {
    for (bearing, figure) in course.bearings.iter().zip(to).filter(|(bearing, figure)| bearing.aim != *figure) {
        aims.retain(|aim| aim.alloy != course.alloy || aim.axis != bearing.name);
        let at = figure * bearing.scale.factor.to_f64();
        aims.push(Aim { alloy: course.alloy.clone(), axis: bearing.name.clone(), at });
    }
}

#[component]
pub fn ResetAim(contest: Contest) -> impl IntoView {
    view! {
        <button disabled=move || contest.app.bench.read().settings().aims.is_empty()
            on:click=move |_| contest.aim(&Vec::clear)>
            "Aim at the middle"
        </button>
    }
}
