//! The stock on two axes, with the alloys' windows.

use std::sync::Arc;

use ingot_blend::{
    model::{Alloy, Inventory, Pig},
    report::{Scale, count},
};
use leptos::{ev, prelude::*};

use crate::{
    state::{is_other, use_app},
    widgets::{
        Choice,
        chart::{Axis, Chart, Look, Plot, Point, SERIES, legend},
        figure::heading,
    },
};

/// How near the pointer must be to name a pig, in the drawing's units.
const REACH: f64 = 12.0;

/// A constituent by its column, or the weight, which comes after them.
#[derive(Clone, Copy)]
struct Measure<'a> {
    stock: &'a Inventory,
    column: usize,
}

impl Measure<'_> {
    fn scale(self) -> Scale {
        let is_share = self.column < self.stock.constituents.len();
        if is_share { Scale::share(self.stock, self.column) } else { Scale::weight(self.stock) }
    }

    fn title(self) -> String {
        heading(
            self.stock.constituents.get(self.column).map_or("weight", |constituent| &constituent.name),
            self.scale().symbol,
        )
    }

    /// In the user's unit: the middle of a reading, or NaN for none.
    fn figures(self) -> Vec<f64> {
        let of_pig = |pig: &Pig| match pig.readings.get(self.column) {
            Some(reading) => reading.ends().map_or(f64::NAN, |[low, high]| (low.to_f64() + high.to_f64()) / 2.0),
            None => pig.weight.to_f64(),
        };
        let factor = self.scale().factor.to_f64();
        self.stock.pigs.iter().map(|pig| of_pig(pig) / factor).collect()
    }

    /// An alloy's weight window is for a whole ingot, so it is not drawn among pigs.
    fn window(self, alloy: &Alloy) -> [Option<f64>; 2] {
        let is_own = |name: &str| self.stock.column(name) == Some(self.column);
        let limit = alloy.limits.iter().find(|limit| limit.quantity.as_constituent().is_some_and(is_own));
        limit.map_or([None; 2], |limit| [limit.min, limit.max].map(|end| Some(self.scale().number(end?.to_f64()))))
    }
}

struct Cloud {
    plot: Plot,
    /// One for each pig.
    points: Vec<Point>,
    /// Alloys with the same window share one box.
    windows: Vec<([[Option<f64>; 2]; 2], String)>,
}

impl Cloud {
    fn new(stock: &Inventory, alloys: &[Alloy], columns: [usize; 2]) -> Self {
        let measures = columns.map(|column| Measure { stock, column });
        let mut windows: Vec<([[Option<f64>; 2]; 2], String)> = Vec::new();
        for alloy in alloys {
            let ends = measures.map(|measure| measure.window(alloy));
            match windows.iter_mut().find(|(known, _)| *known == ends) {
                Some((_, names)) => *names = format!("{names}, {}", alloy.name),
                None if ends == [[None; 2]; 2] => {}
                None => windows.push((ends, alloy.name.clone())),
            }
        }
        let figures = measures.map(Measure::figures);
        let [across, up] = [0, 1].map(|axis| {
            // A limit far from every pig would squeeze them into a corner, so its box runs off the plot.
            let of_pigs = Axis::covering(String::new(), &figures[axis]);
            let ends = windows.iter().flat_map(|(ends, _)| ends[axis]).flatten();
            let near = ends.filter(|&end| (-0.8..1.8).contains(&of_pigs.share(end)));
            Axis::covering(measures[axis].title(), &figures[axis].iter().copied().chain(near).collect::<Vec<f64>>())
        });
        let points = figures[0].iter().zip(&figures[1]).map(|(&x, &y)| [x, y]).collect();
        Self { plot: Plot { across, up }, points, windows }
    }

    fn nearest(&self, event: &ev::PointerEvent) -> Option<usize> {
        let [x, y] = self.plot.at(self.plot.under(event)?);
        let places = self.points.iter().map(|&point| self.plot.at(point));
        let distances = places.map(|[own_x, own_y]| (own_x - x).abs() + (own_y - y).abs()).enumerate();
        distances.filter(|(_, distance)| *distance < REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
    }
}

/// The names of the series, and each pig's. Values of the label beyond the first few share the last series.
fn series(stock: &Inventory, label: usize) -> (Vec<String>, Vec<usize>) {
    let mut names: Vec<String> = Vec::new();
    let of_pig = |pig: &Arc<Pig>| {
        let name = pig.labels.get(label).map_or("Pigs", |text| if text.is_empty() { "(blank)" } else { text });
        names.iter().position(|known| known == name).unwrap_or_else(|| {
            if names.len() < SERIES {
                names.push(name.to_owned());
            } else if names[SERIES - 1] != "Others" {
                names[SERIES - 1] = "Others".into();
            }
            names.len() - 1
        })
    };
    let of_pigs = stock.pigs.iter().map(of_pig).collect();
    (names, of_pigs)
}

/// The two constituents whose limits the most pigs break.
fn telling_columns(stock: &Inventory, alloys: &[Alloy]) -> [usize; 2] {
    let sample =
        Inventory { pigs: stock.pigs.iter().step_by(1 + stock.pigs.len() / 200).cloned().collect(), ..stock.clone() };
    let breaches = |column: usize| {
        let measure = Measure { stock: &sample, column };
        let (figures, windows) = (measure.figures(), alloys.iter().map(|alloy| measure.window(alloy)));
        let outside = |[min, max]: [Option<f64>; 2]| {
            figures.iter().filter(|&&at| min.is_some_and(|min| at < min) || max.is_some_and(|max| at > max)).count()
        };
        windows.map(outside).sum::<usize>()
    };
    let counts: Vec<usize> = (0..stock.constituents.len()).map(breaches).collect();
    let most = |but: Option<usize>| {
        (0..counts.len()).rev().filter(|&place| Some(place) != but).max_by_key(|&place| counts[place])
    };
    [most(None), most(most(None))].map(|column| column.unwrap_or(counts.len()))
}

#[component]
pub fn StockScatter() -> impl IntoView {
    let app = use_app();
    let [across, up] =
        telling_columns(&app.inventory.read_untracked(), &app.alloys.read_untracked()).map(RwSignal::new);
    let source = app.inventory.read_untracked().labels.iter().position(|name| name.eq_ignore_ascii_case("source"));
    let (label, pointed) = (RwSignal::new(source.unwrap_or(0)), RwSignal::new(None));
    let titles = Memo::new(move |_| {
        let stock = app.inventory.get();
        (0..=stock.constituents.len()).map(|column| Measure { stock: &stock, column }.title()).collect::<Vec<String>>()
    });
    let labels = Memo::new(move |_| app.inventory.read().labels.clone());
    let cloud =
        move |_: Option<&_>| Arc::new(Cloud::new(&app.inventory.read(), &app.alloys.read(), [across.get(), up.get()]));
    let cloud = Memo::new_with_compare(cloud, is_other);
    let series = Memo::new(move |_| series(&app.inventory.read(), label.get()));
    let idle = Memo::new(move |_| {
        let bench = app.bench.read();
        bench.placements().iter().map(|ingot| bench.has_plan() && ingot.is_none()).collect::<Vec<bool>>()
    });
    let marks = move || {
        let (cloud, series, idle) = (cloud.get(), series.read(), idle.read());
        let mut layers = vec![Vec::new(); 2 * SERIES];
        for ((&point, &place), &is_idle) in cloud.points.iter().zip(&series.1).zip(idle.iter()) {
            layers[place + if is_idle { SERIES } else { 0 }].push(point);
        }
        let look = |layer: usize| Look(layer, if layer < SERIES { "faint" } else { "hollow" });
        let pigs = layers.iter().enumerate().map(|(layer, points)| cloud.plot.marks(points, look(layer)));
        pigs.chain(cloud.windows.iter().map(|([across, up], names)| cloud.plot.window(*across, *up, names.clone())))
            .collect_view()
    };
    let key = move || {
        let idle = idle.read().iter().filter(|&&is_idle| is_idle).count();
        let named = series
            .read()
            .0
            .iter()
            .enumerate()
            .map(|(place, name)| (Look(place, "faint"), name.clone()))
            .collect::<Vec<_>>();
        let hollow = (idle > 0).then(|| (Look(0, "hollow"), format!("Hollow: {}", count(idle, "idle pig"))));
        legend(named.into_iter().chain(hollow).collect())
    };
    let caption = move || describe(&app.inventory.read(), &cloud.read(), pointed.get());
    view! {
        <div class="scatter stack">
            <div class="bar">
                <Choice label="Across" names=titles chosen=across on_choose=move |place| across.set(place) />
                <Choice label="Up" names=titles chosen=up on_choose=move |place| up.set(place) />
                <Show when=move || { labels.read().len() > 1 }>
                    <Choice label="Mark by" names=labels chosen=label on_choose=move |place| label.set(place) />
                </Show>
            </div>
            <div
                on:pointermove=move |event| pointed.set(cloud.read().nearest(&event))
                on:pointerleave=move |_| pointed.set(None)
            >
                <Chart label="The pigs on two axes, with the alloys' windows"
                    plot=Signal::derive(move || cloud.read().plot.clone())>
                    {marks}
                    {move || {
                        let (cloud, place) = (cloud.get(), pointed.get()?);
                        Some(cloud.plot.marks(&[*cloud.points.get(place)?], Look(*series.read().1.get(place)?, "large")))
                    }}
                </Chart>
            </div>
            {key}
            <p class="muted">{caption}</p>
        </div>
    }
}

fn describe(stock: &Inventory, cloud: &Cloud, pointed: Option<usize>) -> String {
    if let Some((pig, point)) = pointed.and_then(|place| stock.pigs.get(place).zip(cloud.points.get(place))) {
        let ([x, y], Plot { across, up }) =
            (point.map(|figure| crate::locale::figure(Scale::BARE.text(figure))), &cloud.plot);
        return format!("Pig {}: {} {x}, {} {y}.", pig.id, across.title, up.title);
    }
    let boxes = "Each box is an alloy's window. A pig outside it needs partners on the other side.";
    match cloud.points.iter().filter(|[x, y]| x.is_nan() || y.is_nan()).count() {
        0 => boxes.into(),
        missing => format!("{boxes} Not shown, for lack of a reading: {}.", count(missing, "pig")),
    }
}
