//! An ingot's figures against its limits.

use super::{Scale, scale::places_for};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Alloy, AlloyIndex, Charge, Decimal, Exact, LimitRef, Problem, Side},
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
    /// By its place in the alloy's shares of the charge.
    ChargeShare(usize),
}

impl Subject {
    pub fn limit(self, side: Side) -> LimitRef {
        match self {
            Self::Weight => LimitRef::Weight(side),
            Self::Pigs => LimitRef::Pigs(side),
            Self::Share(place) => LimitRef::Share(place, side),
            Self::ChargeShare(place) => LimitRef::ChargeShare(place, side),
        }
    }

    fn of(limit: LimitRef) -> Self {
        match limit {
            LimitRef::Weight(_) => Self::Weight,
            LimitRef::Pigs(_) => Self::Pigs,
            LimitRef::Share(place, _) => Self::Share(place),
            LimitRef::ChargeShare(place, _) => Self::ChargeShare(place),
        }
    }
}

/// One figure of an ingot in its window, as the alloy states it. A figure past a limit always reads as past it.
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
    /// From 0 to 1 inside the window, and beyond when the figure is past the limit.
    pub position: f64,
    /// The ingot fails here: it is past the limit, or in its margin, or a pig lacks the reading.
    pub broken: bool,
    /// It is broken only because it is nearer to the limit than the margin allows.
    pub in_margin: bool,
}

impl Gauge {
    pub fn new(problem: &Problem, alloy: AlloyIndex, subject: Subject, charge: &Charge) -> Self {
        let compiled = CompiledAlloy::new(problem, alloy);
        Self::showing(&compiled, &Distance::new(&compiled, subject, charge))
    }

    /// One for each window that applies to the charge, the weight first.
    pub fn all(problem: &Problem, alloy: AlloyIndex, charge: &Charge) -> Vec<Self> {
        let compiled = CompiledAlloy::new(problem, alloy);
        distances(&compiled, charge).map(|distance| Self::showing(&compiled, &distance)).collect()
    }

    /// The worst broken limit; else the limit on chemistry that leaves the least room; else the weight.
    pub fn closest(problem: &Problem, alloy: AlloyIndex, charge: &Charge) -> Self {
        let compiled = CompiledAlloy::new(problem, alloy);
        let counts =
            |distance: &Distance| distance.state != State::Inside || matches!(distance.subject, Subject::Share(_));
        let closest = distances(&compiled, charge).filter(counts).min_by(Distance::worst_first);
        Self::showing(&compiled, &closest.unwrap_or_else(|| Distance::new(&compiled, Subject::Weight, charge)))
    }

    fn showing(compiled: &CompiledAlloy, distance: &Distance) -> Self {
        let (problem, &Distance { subject, side, room, state, .. }) = (compiled.problem(), distance);
        let alloy = problem.alloy(compiled.alloy);
        let scale = Scale::limit(problem.inventory(), alloy, subject.limit(Side::Min));
        let [min, max] = Side::BOTH.map(|side| Some(scale.exact(alloy.figure(subject.limit(side))?).to_string()));
        let places = [&min, &max].into_iter().flatten().map(|end| usual_places(subject, end)).max().unwrap_or(0);
        Self {
            subject,
            name: alloy.subject(subject.limit(side)).to_owned(),
            unit: scale.symbol,
            figure: distance.text(scale, places),
            min,
            max,
            side,
            position: if side == Side::Min { room } else { 1.0 - room },
            broken: state != State::Inside,
            in_margin: state == State::InMargin,
        }
    }

    /// `T14 1.08, max 1.1`, or `T14 1.12, over the max of 1.1`.
    pub fn sentence(&self) -> String {
        let gap = if self.unit.is_empty() { "" } else { " " };
        let Self { name, figure, unit, .. } = self;
        if !figure.ends_with(|last: char| last.is_ascii_digit()) {
            return format!("{name}: {figure}");
        }
        let relation = match (self.broken, self.in_margin, self.side) {
            (false, _, side) => side.word(),
            (_, true, Side::Min) => "in the margin above the min of",
            (_, true, Side::Max) => "in the margin below the max of",
            (_, false, Side::Min) => "under the min of",
            (_, false, Side::Max) => "over the max of",
        };
        let limit = if self.side == Side::Min { &self.min } else { &self.max };
        format!("{name} {figure}{gap}{unit}, {relation} {}", limit.as_deref().unwrap_or("none"))
    }
}

/// The span of a limit on chemistry, and the like for any other window, where a missing min is zero.
pub fn window_span(alloy: &Alloy, limit: LimitRef) -> f64 {
    match (limit, Side::BOTH.map(|side| alloy.figure(limit.on_side(side)).map(Decimal::to_f64))) {
        (LimitRef::Share(place, _), _) => alloy.limits[place].span().to_f64(),
        (_, [min, Some(max)]) => max - min.unwrap_or(0.0),
        (_, [min, None]) => min.unwrap_or(0.0),
    }
}

fn distances<'a>(compiled: &'a CompiledAlloy, charge: &'a Charge) -> impl Iterator<Item = Distance> + 'a {
    let mut subjects: Vec<Subject> = compiled.rows_for(charge).map(|row| Subject::of(row.limit)).collect();
    subjects.dedup();
    subjects.into_iter().map(|subject| Distance::new(compiled, subject, charge))
}

/// Never fewer than the limit has, so that rounding cannot carry a passing figure past it.
fn usual_places(subject: Subject, limit: &str) -> usize {
    let typed = limit.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let size = limit.parse().unwrap_or(0.0);
    match subject {
        Subject::Pigs => 0,
        Subject::Weight => typed.max(places_for(size, 4)),
        Subject::Share(_) | Subject::ChargeShare(_) => (typed + 1).max(places_for(size, 3)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Outside,
    InMargin,
    Inside,
}

/// How far an ingot is from the nearer end of one window.
struct Distance {
    subject: Subject,
    side: Side,
    limit: Decimal,
    /// The figure is `limit + excess / divisor`. None when a reading is missing.
    excess: Option<(Exact, Exact)>,
    /// The distance inside the limit, as a share of its span.
    room: f64,
    state: State,
}

impl Distance {
    fn new(compiled: &CompiledAlloy, subject: Subject, charge: &Charge) -> Self {
        let alloy = compiled.problem().alloy(compiled.alloy);
        let span = window_span(alloy, subject.limit(Side::Min));
        let from = |side: Side, limit: Decimal| {
            let stated = compiled.row_at(subject.limit(side), limit.exact());
            let Some((total, divisor)) = compiled.total(&stated, charge).zip(compiled.divisor(&stated, charge)) else {
                return Self { subject, side, limit, excess: None, room: -1.0, state: State::Outside };
            };
            let narrowed = compiled.row(stated.limit).filter(|&row| *row != stated);
            let state = match narrowed.and_then(|row| compiled.total(row, charge)) {
                _ if total.is_negative() => State::Outside,
                Some(total) if total.is_negative() => State::InMargin,
                _ => State::Inside,
            };
            let room = total.to_f64() / divisor.to_f64() / span;
            let room = if room.is_nan() { 0.5 } else { room.clamp(-1.0, 1.0) };
            let excess = if side == Side::Min { total } else { -total };
            Self { subject, side, limit, excess: Some((excess, divisor)), room, state }
        };
        let ends = Side::BOTH.into_iter().filter_map(|side| Some(from(side, alloy.figure(subject.limit(side))?)));
        ends.min_by(Self::worst_first).unwrap_or_else(|| from(Side::Min, Decimal::ZERO))
    }

    fn worst_first(&self, other: &Self) -> std::cmp::Ordering {
        self.state.cmp(&other.state).then(self.room.total_cmp(&other.room))
    }

    fn text(&self, scale: Scale, usual: usize) -> String {
        let Some((excess, divisor)) = &self.excess else { return "no reading".to_owned() };
        if divisor.sign().is_eq() {
            return if excess.sign().is_eq() { "none" } else { "infinite" }.to_owned();
        }
        let above = self.limit.exact() * divisor.clone() + excess.clone();
        let (below, limit) = (divisor.clone() * scale.factor.exact(), scale.exact(self.limit));
        let most = usual + PLACES_FOR_A_MISS;
        let mut roundings = (usual..=most).map(|places| (rounded(&above, &below, places), places));
        let (figure, places) =
            roundings.find(|(figure, _)| self.state != State::Outside || *figure != limit).unwrap_or_else(|| {
                let step = tenths(if self.side == Side::Min { -1 } else { 1 }, most);
                (limit.clone() + step, most)
            });
        padded(&figure, places)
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
