//! What is drawn on a plot. Each series has a shape as well as a colour.

use std::fmt::Write;

use leptos::prelude::*;

use super::{HEIGHT, Plot, Point, WIDTH};

/// Outlines about a centre: a circle, a square, a triangle, a diamond, a triangle on its point, a cross.
const SHAPES: [&str; SERIES] = [
    "m-3.5 0a3.5 3.5 0 107 0a3.5 3.5 0 10-7 0",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4.5l4 4.5l-4 4.5l-4-4.5z",
    "m0 4l4-7h-8z",
    "m-1.5-4h3v2.5h2.5v3h-2.5v2.5h-3v-2.5h-2.5v-3h2.5z",
];
/// How many series can be told apart.
pub const SERIES: usize = 6;

/// A series from zero, and how it is drawn: `solid`, `hollow`, `faint` or `large` for marks; `line` or `line dashed`.
#[derive(Clone, Copy, PartialEq)]
pub struct Look(pub usize, pub &'static str);

impl Look {
    fn class(self) -> String {
        format!("mark series-{} {}", self.0 % SERIES + 1, self.1)
    }
}

impl Plot {
    /// One path for them all, less those that would hide behind another, so that a whole stock draws quickly.
    pub fn marks(&self, points: &[Point], look: Look) -> AnyView {
        let (mut path, mut drawn) = (String::new(), vec![false; (WIDTH * HEIGHT) as usize]);
        let coarseness = match points.len() {
            // A crowd of outlines would fill itself in.
            30.. if look.1 == "hollow" => 6,
            1000.. => 3,
            _ => 1,
        };
        for [x, y] in points.iter().map(|&point| self.at(point)) {
            if (0.0..WIDTH).contains(&x) && (0.0..HEIGHT).contains(&y) {
                let (x, y) = ((x + 0.5) as usize, (y + 0.5) as usize);
                let cell = (y / coarseness * WIDTH as usize + x / coarseness) % drawn.len();
                if !std::mem::replace(&mut drawn[cell], true) {
                    let _ = write!(path, "M{x} {y}{}", SHAPES[look.0 % SERIES]);
                }
            }
        }
        drawn_as(path, look)
    }

    pub fn line(&self, points: &[Point], look: Look) -> AnyView {
        let mut path = String::new();
        for [x, y] in points.iter().map(|&point| self.at(point)).filter(|[x, y]| x.is_finite() && y.is_finite()) {
            let _ = write!(path, "{}{x:.1} {y:.1}", if path.is_empty() { 'M' } else { 'L' });
        }
        drawn_as(path, look)
    }

    /// A line that keeps each figure until the next.
    pub fn stairs(&self, points: &[Point], look: Look) -> AnyView {
        let corners = points.windows(2).flat_map(|pair| [pair[0], [pair[1][0], pair[0][1]]]);
        self.line(&corners.chain(points.last().copied()).collect::<Vec<Point>>(), look)
    }

    /// A named box. An open end runs off the plot.
    pub fn window(&self, across: [Option<f64>; 2], up: [Option<f64>; 2], name: String) -> AnyView {
        let [left, bottom] = self.at([across[0].unwrap_or(f64::NEG_INFINITY), up[0].unwrap_or(f64::NEG_INFINITY)]);
        let [right, top] = self.at([across[1].unwrap_or(f64::INFINITY), up[1].unwrap_or(f64::INFINITY)]);
        let [left, right] = [left, right].map(|x| x.clamp(-2.0, WIDTH + 2.0));
        let [top, bottom] = [top, bottom].map(|y| y.clamp(-2.0, HEIGHT + 2.0));
        let is_in_view = right > 0.0 && left < WIDTH && bottom > 0.0 && top < HEIGHT;
        // Above the box where there is room, because a box may be smaller than its name.
        let baseline = if top > 14.0 { top - 3.0 } else { top.max(0.0) + 13.0 };
        view! {
            <path class="window" d=format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z") />
            <text class="window-name" x=right.min(WIDTH) - 2.0 y=baseline>{is_in_view.then_some(name)}</text>
        }
        .into_any()
    }
}

fn drawn_as(path: String, look: Look) -> AnyView {
    view! { <path class=look.class() d=path /> }.into_any()
}

pub fn legend(entries: Vec<(Look, String)>) -> AnyView {
    let entry = |(look, name): (Look, String)| {
        let path =
            if look.1.starts_with("line") { "M0 6h20".into() } else { format!("M10 6{}", SHAPES[look.0 % SERIES]) };
        view! {
            <li>
                <svg viewBox="0 0 20 12" aria-hidden="true">{drawn_as(path, look)}</svg>
                {name}
            </li>
        }
    };
    view! { <ul class="legend">{entries.into_iter().map(entry).collect_view()}</ul> }.into_any()
}
