//! Vector analysis's picture: the walk into the box, step by step, on two chosen axes.

use ingot_blend::{
    model::{Alloy, PigIndex, Side},
    report::{Gauge, Scale, Subject},
    solve::{
        Outcome, Trace,
        vector::{Record, Step, Walk},
    },
};
use leptos::prelude::*;

use super::{
    Showing, Shown,
    aim::{AimPoint, Bearing, ResetAim},
    contest::Contest,
    ingot_choice,
};
use crate::widgets::{
    Check, Choice,
    chart::{Axis, Chart, Look, Plot, Point, legend},
    figure::heading,
};

/// A longer walk is drawn from so many of its steps, evenly spaced.
const MOST_POINTS: usize = 150;
const PICK: Look = Look(0, "solid");
const DROP: Look = Look(3, "hollow");

/// One walk on two axes, in the user's units.
#[derive(Clone, PartialEq)]
pub struct Course {
    pub alloy: String,
    pub bearings: [Bearing; 2],
    /// The number of steps taken, the last of them, and where they led.
    stops: Vec<(usize, Step, Point)>,
}

fn record(outcome: &Outcome) -> Option<&Record> {
    if let Trace::Vector(record) = &outcome.trace { Some(record) } else { None }
}

/// The weight, then each limited share. With weights alone, the number of pigs gives a second axis.
fn subjects(alloy: &Alloy) -> Vec<Subject> {
    let shares = (0..alloy.limits.len()).map(Subject::Share);
    [Subject::Weight].into_iter().chain(shares).chain(alloy.limits.is_empty().then_some(Subject::Pigs)).collect()
}

impl Course {
    fn new(shown: &Shown, walk: &Walk, chosen: [usize; 2]) -> Option<Self> {
        let (problem, alloy) = (&shown.problem, shown.problem.alloy(walk.alloy));
        let all = subjects(alloy);
        let axes = chosen.map(|place| all[place.min(all.len() - 1)]);
        let figure = |subject: Subject, pigs: &[PigIndex]| match subject {
            Subject::Pigs => pigs.len() as f64,
            _ if pigs.is_empty() => f64::NAN,
            _ => Gauge::new(problem, walk.alloy, subject, &pigs[..].into()).figure.parse().unwrap_or(f64::NAN),
        };
        let taken = (0..walk.steps.len()).rev().step_by(1 + walk.steps.len() / MOST_POINTS).rev().map(|last| last + 1);
        let stop =
            |taken| (taken, walk.steps[taken - 1], axes.map(|subject| figure(subject, &walk.blend_after(taken))));
        let aims = &record(&shown.outcome)?.aims;
        let bearing = |subject: Subject| {
            let low = subject.limit(Side::Min);
            let (name, scale) = (alloy.subject(low), Scale::limit(problem.inventory(), alloy, low));
            let window = Side::BOTH.map(|side| Some(scale.number(alloy.figure(subject.limit(side))?.to_f64())));
            let aim = aims.iter().find(|aim| aim.alloy == alloy.name && aim.axis == name);
            let aim = aim.map_or_else(|| figure(subject, &walk.blend()), |aim| scale.number(aim.at));
            Bearing { name: name.to_owned(), scale, window, aim, is_movable: subject != Subject::Pigs }
        };
        Some(Self { alloy: alloy.name.clone(), bearings: axes.map(bearing), stops: taken.map(stop).collect() })
    }

    /// The whole walk and the box, or else the box with as much again around it.
    fn plot(&self, is_zoomed: bool) -> Plot {
        let [across, up] = [0, 1].map(|axis| {
            let bearing = &self.bearings[axis];
            let mut figures: Vec<f64> = bearing.window.into_iter().flatten().chain([bearing.aim]).collect();
            match bearing.window {
                [Some(low), Some(high)] if is_zoomed && low < high => {
                    figures.extend([1.5 * low - 0.5 * high, 1.5 * high - 0.5 * low])
                }
                _ => figures.extend(self.stops.iter().map(|(.., point)| point[axis])),
            }
            Axis::covering(heading(&bearing.name, bearing.scale.symbol), &figures)
        });
        Plot { across, up }
    }

    fn marks(&self, plot: &Plot, shown: usize) -> [AnyView; 5] {
        let stops = &self.stops[..shown.min(self.stops.len())];
        let points = |keep: fn(&Step) -> bool| -> Vec<Point> {
            stops.iter().filter(|(_, step, _)| keep(step)).map(|(.., point)| *point).collect()
        };
        let all = points(|_| true);
        [
            plot.window(self.bearings[0].window, self.bearings[1].window, self.alloy.clone()),
            plot.line(&all, Look(0, "line")),
            plot.marks(&points(|step| matches!(step, Step::Pick(_))), PICK),
            plot.marks(&points(|step| matches!(step, Step::Drop(_))), DROP),
            plot.marks(&all[all.len().saturating_sub(1)..], Look(0, "large")),
        ]
    }

    fn caption(&self, shown: &Shown, stop: usize) -> Option<String> {
        let ((taken, step, point), (last, ..)) = (self.stops.get(stop.checked_sub(1)?)?, self.stops.last()?);
        let (verb, pig) = match step {
            Step::Pick(pig) => ("picks", pig),
            Step::Drop(pig) => ("drops", pig),
        };
        let at = [0, 1].map(|axis| self.bearings[axis].describe(point[axis])).join(", ");
        let ending = if taken == last { ": inside the box" } else { "" };
        Some(format!("Step {taken} of {last} {verb} {}, to reach {at}{ending}.", shown.ids(&[*pig])))
    }
}

pub fn picture(contest: Contest, showing: Showing) -> AnyView {
    let (choice, ingot) = ingot_choice(showing, |outcome| record(outcome).map_or(0, |record| record.walks.len()));
    let (across, up, is_zoomed) = (RwSignal::new(0), RwSignal::new(1), RwSignal::new(false));
    let walk = move || record(&showing.get()?.outcome)?.walks.get(ingot.get()).cloned();
    let names = Memo::new(move |_| {
        let Some((shown, walk)) = showing.get().zip(walk()) else { return Vec::new() };
        let alloy = shown.problem.alloy(walk.alloy);
        subjects(alloy).into_iter().map(|subject| alloy.subject(subject.limit(Side::Min)).to_owned()).collect()
    });
    let course = Memo::new(move |last: Option<&Option<Course>>| {
        let next =
            showing.get().zip(walk()).and_then(|(shown, walk)| Course::new(&shown, &walk, [across.get(), up.get()]));
        next.or_else(|| last.cloned().flatten())
    });
    let Some(first) = course.get_untracked() else { return ().into_any() };
    let course = Memo::new(move |_| course.get().unwrap_or_else(|| first.clone()));
    let within =
        move |place: RwSignal<usize>| Signal::derive(move || place.get().min(names.read().len().saturating_sub(1)));
    view! {
        <div class="bar">
            {choice}
            <Choice label="Across" names=names chosen=within(across) on_choose=move |place| across.set(place) />
            <Choice label="Up" names=names chosen=within(up) on_choose=move |place| up.set(place) />
            <Check label="Zoom to the box" on=is_zoomed />
        </div>
        <Stepper contest=contest showing=showing course=course is_zoomed=is_zoomed />
    }
    .into_any()
}

#[component]
fn Stepper(contest: Contest, showing: Showing, course: Memo<Course>, is_zoomed: RwSignal<bool>) -> impl IntoView {
    let plot = Memo::new(move |_| course.read().plot(is_zoomed.get()));
    let (stops, steps_back) = (Memo::new(move |_| course.read().stops.len()), RwSignal::new(0));
    let stop = Memo::new(move |_| stops.get().saturating_sub(steps_back.get()).max(1));
    let step_to =
        move |event| steps_back.set(stops.get().saturating_sub(event_target_value(&event).parse().unwrap_or(1)));
    let key = vec![
        (PICK, "Picks a pig".into()),
        (DROP, "Drops the first pig".into()),
        (Look(1, "hollow"), "Aim point: drag it, or use the arrow keys".into()),
    ];
    view! {
        <Chart label="The blend after each step, and the alloy's box" plot=plot>
            {move || course.read().marks(&plot.read(), stop.get())}
            <AimPoint contest=contest course=course plot=plot />
        </Chart>
        {legend(key)}
        <div class="bar">
            <label class="field grow">
                <span class="muted">"Step"</span>
                <input class="grow" type="range" min="1" max=stops prop:value=move || (stops.get(), stop.get()).1
                    on:input=step_to />
            </label>
            <ResetAim contest=contest />
        </div>
        <p aria-live="polite">{move || course.read().caption(&*showing.get()?, stop.get())}</p>
    }
}
