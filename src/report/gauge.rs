//! An ingot's figures against its limits.

use super::{Scale, scale::places_for};
use crate::{
    bedsheet::CompiledAlloy,
    model::{AlloyIndex, Charge, Decimal, Exact, LimitRef, Problem, Side},
};

/// How many more places may be shown to make a near miss visible.
const PLACES_FOR_A_MISS: usize = 6;

/// What one of an alloy's windows is set on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Weight,
    Pigs,
    /// By its place in the alloy's limits.
    Share(usize),
}

impl Subject {
    pub fn limit(self, side: Side) -> LimitRef {
        match self {
            Self::Weight => LimitRef::Weight(side),
            Self::Pigs => LimitRef::Pigs(side),
            Self::Share(place) => LimitRef::Share(place, side),
        }
    }
}

/// One figure of an ingot in its window. A figure that breaks a limit always reads as past it.
#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub subject: Subject,
    pub name: String,
    pub unit: &'static str,
    /// At the end of the readings that is worst for the nearer limit.
    pub figure: String,
    pub min: Option<String>,
    pub max: Option<String>,
    /// The nearer limit, or the broken one.
    pub side: Side,
    /// From 0 to 1 inside the window, and beyond when the limit is broken.
    pub position: f64,
    /// Also true when a pig lacks the reading.
    pub broken: bool,
}

impl Gauge {
    pub fn new(problem: &Problem, alloy: AlloyIndex, subject: Subject, charge: &Charge) -> Self {
        let (limits, standing) = (problem.alloy(alloy), Standing::new(problem, alloy, subject, charge));
        let scale = Scale::limit(problem.inventory(), limits, subject.limit(Side::Min));
        let [min, max] = Side::BOTH.map(|side| Some(scale.exact(limits.figure(subject.limit(side))?).to_string()));
        let places = [&min, &max].into_iter().flatten().map(|end| usual_places(subject, end)).max().unwrap_or(0);
        let side = standing.side;
        Self {
            subject,
            name: limits.subject(subject.limit(side)).to_owned(),
            unit: scale.symbol,
            figure: standing.text(scale, places),
            min,
            max,
            side,
            position: if side == Side::Min { standing.room } else { 1.0 - standing.room },
            broken: standing.broken,
        }
    }

    /// One for each window that the alloy sets, the weight first.
    pub fn all(problem: &Problem, alloy: AlloyIndex, charge: &Charge) -> Vec<Self> {
        subjects(problem, alloy).map(|subject| Self::new(problem, alloy, subject, charge)).collect()
    }

    /// The worst broken limit; else the share that is nearest to a limit, for the size of its window; else the weight.
    pub fn closest(problem: &Problem, alloy: AlloyIndex, charge: &Charge) -> Self {
        let standings =
            subjects(problem, alloy).map(|subject| (subject, Standing::new(problem, alloy, subject, charge)));
        let closest = standings
            .filter(|(subject, standing)| standing.broken || matches!(subject, Subject::Share(_)))
            .min_by(|(_, a), (_, b)| b.broken.cmp(&a.broken).then(a.room.total_cmp(&b.room)));
        Self::new(problem, alloy, closest.map_or(Subject::Weight, |(subject, _)| subject), charge)
    }

    /// `T14 1.08, max 1.1`, or `T14 1.12, over the max of 1.1`.
    pub fn sentence(&self) -> String {
        let gap = if self.unit.is_empty() { "" } else { " " };
        let Self { name, figure, unit, .. } = self;
        if !figure.ends_with(|last: char| last.is_ascii_digit()) {
            return format!("{name}: {figure}");
        }
        let relation = match (self.broken, self.side) {
            (false, side) => side.word(),
            (true, Side::Min) => "under the min of",
            (true, Side::Max) => "over the max of",
        };
        let limit = if self.side == Side::Min { &self.min } else { &self.max };
        format!("{name} {figure}{gap}{unit}, {relation} {}", limit.as_deref().unwrap_or("none"))
    }
}

fn subjects(problem: &Problem, alloy: AlloyIndex) -> impl Iterator<Item = Subject> {
    let alloy = problem.alloy(alloy);
    let all = [Subject::Weight, Subject::Pigs].into_iter().chain((0..alloy.limits.len()).map(Subject::Share));
    all.filter(|subject| Side::BOTH.iter().any(|&side| alloy.figure(subject.limit(side)).is_some()))
}

/// Never fewer than the limit has, so that rounding cannot carry a passing figure past it.
fn usual_places(subject: Subject, limit: &str) -> usize {
    let typed = limit.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let size = limit.parse().unwrap_or(0.0);
    match subject {
        Subject::Pigs => 0,
        Subject::Weight => typed.max(places_for(size, 4)),
        Subject::Share(_) => (typed + 1).max(places_for(size, 3)),
    }
}

/// Where an ingot stands against the nearer end of one window.
struct Standing {
    side: Side,
    limit: Decimal,
    /// The figure is `limit + excess / divisor`. None when a reading is missing.
    excess: Option<(Exact, Exact)>,
    /// The distance inside the limit, as a share of the window.
    room: f64,
    broken: bool,
}

impl Standing {
    fn new(problem: &Problem, alloy: AlloyIndex, subject: Subject, charge: &Charge) -> Self {
        let ends = Side::BOTH.map(|side| problem.alloy(alloy).figure(subject.limit(side)));
        let width = window_width(ends.map(|end| end.map(Decimal::to_f64)));
        let compiled = CompiledAlloy::new(problem, alloy);
        let at = |side: Side, limit: Decimal| {
            let row = compiled.row_at(subject.limit(side), limit.exact());
            let Some((margin, divisor)) = compiled.total(&row, charge).zip(compiled.divisor(&row, charge)) else {
                return Self { side, limit, excess: None, room: -1.0, broken: true };
            };
            let broken = margin.is_negative();
            let room = margin.to_f64() / divisor.to_f64() / width;
            let room = if room.is_nan() { 0.5 } else { room.clamp(-1.0, 1.0) };
            let excess = if side == Side::Min { margin } else { -margin };
            Self { side, limit, excess: Some((excess, divisor)), room, broken }
        };
        (Side::BOTH.into_iter().zip(ends).filter_map(|(side, end)| Some(at(side, end?))))
            .min_by(|a, b| b.broken.cmp(&a.broken).then(a.room.total_cmp(&b.room)))
            .unwrap_or_else(|| at(Side::Min, Decimal::ZERO))
    }

    fn text(&self, scale: Scale, usual: usize) -> String {
        let Some((excess, divisor)) = &self.excess else { return "no reading".to_owned() };
        if divisor.sign().is_eq() {
            return if excess.sign().is_eq() { "none" } else { "infinite" }.to_owned();
        }
        let above = self.limit.exact() * divisor.clone() + excess.clone();
        let (below, limit) = (divisor.clone() * scale.factor.exact(), scale.exact(self.limit));
        let most = usual + PLACES_FOR_A_MISS;
        let roundings = (usual..=most).map(|places| (rounded(&above, &below, places), places));
        let (figure, places) =
            { roundings }.find(|(figure, _)| !self.broken || *figure != limit).unwrap_or_else(|| {
                let step = tenths(if self.side == Side::Min { -1 } else { 1 }, most);
                (limit.clone() + step, most)
            });
        padded(&figure, places)
    }
}

/// A window with one end reaches to zero, or, for a purity, to 100 %.
pub fn window_width(ends: [Option<f64>; 2]) -> f64 {
    match ends {
        [Some(min), Some(max)] => max - min,
        [Some(min), None] if min > 50.0 && min < 100.0 => 100.0 - min,
        [min, max] => min.or(max).unwrap_or(0.0).abs(),
    }
}

/// `digit × 10^-places`.
fn tenths(digit: i64, places: usize) -> Exact {
    Decimal::constant(digit, -(places as i16)).exact()
}

fn rounded(above: &Exact, below: &Exact, places: usize) -> Exact {
    let half = tenths(if above.is_negative() { -5 } else { 5 }, places + 1) * below.clone();
    (above.clone() + half).divided(below, places as u32).unwrap_or(Exact::ZERO)
}

fn padded(figure: &Exact, places: usize) -> String {
    let text = figure.to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    if places == 0 { text } else { format!("{whole}.{fraction:0<places$}") }
}
