//! Charts in SVG: two titled axes, and whatever is drawn between them.

mod axis;
mod marks;

use leptos::{ev, prelude::*};
use web_sys::Element;

pub use self::{
    axis::Axis,
    marks::{Look, SERIES, legend},
};

/// The area between the axes, in the drawing's own units.
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 250.0;
/// Room for the ticks and the titles.
const LEFT: f64 = 72.0;
const TOP: f64 = 6.0;
const WHOLE_WIDTH: f64 = LEFT + WIDTH + 12.0;
const WHOLE_HEIGHT: f64 = TOP + HEIGHT + 42.0;

/// Across, then up.
pub type Point = [f64; 2];

#[derive(Clone, PartialEq)]
pub struct Plot {
    pub across: Axis,
    pub up: Axis,
}

impl Plot {
    /// Where a chart's children draw these figures.
    pub fn at(&self, [across, up]: Point) -> Point {
        [self.across.share(across) * WIDTH, (1.0 - self.up.share(up)) * HEIGHT]
    }

    /// The figures under a pointer that is over a chart, or captured by something in one.
    pub fn under(&self, event: &ev::PointerEvent) -> Option<Point> {
        let frame = event_target::<Element>(event).closest(".chart").ok()??.get_bounding_client_rect();
        let x = (f64::from(event.client_x()) - frame.left()) / frame.width() * WHOLE_WIDTH - LEFT;
        let y = (f64::from(event.client_y()) - frame.top()) / frame.height() * WHOLE_HEIGHT - TOP;
        Some([self.across.figure(x / WIDTH), self.up.figure(1.0 - y / HEIGHT)])
    }

    fn axes(&self) -> AnyView {
        let across = self.across.ticks().into_iter().map(|(figure, text)| {
            let x = self.across.share(figure) * WIDTH;
            tick(format!("M{x:.1} 0V{HEIGHT}"), [x, HEIGHT + 16.0], "middle", text)
        });
        let up = self.up.ticks().into_iter().map(|(figure, text)| {
            let y = (1.0 - self.up.share(figure)) * HEIGHT;
            tick(format!("M0 {y:.1}H{WIDTH}"), [-6.0, y + 4.0], "end", text)
        });
        view! {
            {across.chain(up).collect_view()}
            <path class="frame" d=format!("M0 0V{HEIGHT}H{WIDTH}") />
            <text class="axis-title" x=WIDTH / 2.0 y=HEIGHT + 36.0>{self.across.title.clone()}</text>
            <text class="axis-title" transform="rotate(-90)" x=-HEIGHT / 2.0 y=13.0 - LEFT>
                {self.up.title.clone()}
            </text>
        }
        .into_any()
    }
}

fn tick(path: String, [x, y]: Point, anchor: &'static str, text: String) -> AnyView {
    view! {
        <path class="grid" d=path />
        <text x=x y=y text-anchor=anchor>{text}</text>
    }
    .into_any()
}

/// Its children are SVG, placed by [`Plot::at`] and cut off at the axes. It takes the width that it is given.
#[component]
pub fn Chart(
    /// What the chart shows, for those who cannot see it.
    #[prop(into)]
    label: Signal<String>,
    #[prop(into)] plot: Signal<Plot>,
    children: Children,
) -> impl IntoView {
    view! {
        <svg class="chart" viewBox=format!("{} {} {WHOLE_WIDTH} {WHOLE_HEIGHT}", -LEFT, -TOP) role="group"
            aria-label=label>
            {move || plot.read().axes()}
            <svg width=WIDTH height=HEIGHT>{children()}</svg>
        </svg>
    }
}
