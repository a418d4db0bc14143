//! Work to text, in pieces, so that the page can write between frames and skip what has not changed.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{FORMAT, VERSION, format, kept::KeptPlan, materials::Materials, proof, record};
use crate::{
    model::{
        Allowance, Alloy, ChargeShare, Constituent, Divisor, Dose, Inventory, Limit, Pig, ShareUnit, Term, WeightUnit,
    },
    solve::{Budget, Margin},
    workbench::{PlannedIngot, Sample, Settings, Standing, TicketColumns, Work, WorkingPlan},
};

/// A piece with this many figures takes a few milliseconds to write.
const FIGURES_IN_A_PIECE: usize = 4_000;
const MELTS_IN_A_PIECE: usize = 50;

/// A stretch of the file.
#[derive(Clone)]
pub struct Piece {
    work: Arc<Work>,
    part: Part,
}

#[derive(Clone, PartialEq)]
enum Part {
    Head,
    Pigs(Range<usize>),
    Plan,
    Melts(Range<usize>),
    Tail,
}

pub fn write(work: &Work) -> String {
    pieces(work).iter().map(Piece::text).collect()
}

/// Their texts, end to end, are the file.
pub fn pieces(work: &Work) -> Vec<Piece> {
    let cut = |count: usize, step: usize| (0..count).step_by(step).map(move |start| start..count.min(start + step));
    let pigs = cut(work.inventory.pigs.len(), FIGURES_IN_A_PIECE.div_ceil(work.inventory.constituents.len() + 4));
    let melts = cut(work.history.len(), MELTS_IN_A_PIECE);
    let parts = [Part::Head].into_iter().chain(pigs.map(Part::Pigs)).chain([Part::Plan]).chain(melts.map(Part::Melts));
    let work = Arc::new(work.clone());
    parts.chain([Part::Tail]).map(|part| Piece { work: work.clone(), part }).collect()
}

impl Piece {
    /// True only if both have the same text. It is quick, and may miss a likeness.
    pub fn is_same(&self, other: &Self) -> bool {
        fn shared<T>(these: &[Arc<T>], those: &[Arc<T>]) -> bool {
            these.iter().zip(those).all(|(this, that)| Arc::ptr_eq(this, that))
        }
        let (work, other_work) = (&self.work, &other.work);
        match &self.part {
            part if *part != other.part => false,
            Part::Pigs(range) => {
                shared(&work.inventory.pigs[range.clone()], &other_work.inventory.pigs[range.clone()])
                    && work.standings[range.clone()] == other_work.standings[range.clone()]
            }
            Part::Melts(range) => shared(&work.history[range.clone()], &other_work.history[range.clone()]),
            Part::Head | Part::Plan | Part::Tail => false,
        }
    }

    /// One alloy, pig or melt to a line.
    pub fn text(&self) -> String {
        let Work { inventory, standings, materials, alloys, plan: working, history, .. } = &*self.work;
        match &self.part {
            Part::Head => format!(
                "{{\n\"format\": \"{FORMAT}\",\n\"version\": {VERSION},\n\"settings\": {},\n\"alloys\": [{}\n],\n\
                 \"materials\": {},\n\"columns\": {},\n\"pigs\": [",
                json(&settings(&self.work.settings)),
                lines(0..alloys.len(), &|place| json(&alloy(&alloys[place]))),
                json(&Materials::from(&**materials)),
                json(&columns(inventory)),
            ),
            Part::Pigs(range) => lines(range.clone(), &|place| json(&pig(&inventory.pigs[place], standings[place]))),
            Part::Plan => {
                let plan = working.as_ref().map(|working| plan(&self.work, working));
                let kept: Vec<KeptPlan> = self.work.kept_plans.iter().cloned().map(Into::into).collect();
                let kept = if kept.is_empty() { String::new() } else { format!("\"kept_plans\": {},\n", json(&kept)) };
                let added = Some(&self.work.added_columns).filter(|added| !added.is_empty());
                let added = added.map(|added| format!("\"added_columns\": {},\n", json(added))).unwrap_or_default();
                format!("\n],\n\"plan\": {},\n{kept}{added}{},\n\"history\": [", json(&plan), floor(&self.work))
            }
            Part::Melts(range) => lines(range.clone(), &|place| json(&record::Melt::from(&*history[place]))),
            Part::Tail => "\n]\n}\n".into(),
        }
    }
}

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the format has no map, and so nothing that JSON refuses")
}

fn lines(places: Range<usize>, line: &dyn Fn(usize) -> String) -> String {
    places.flat_map(|place| [if place == 0 { "\n" } else { ",\n" }.to_owned(), line(place)]).collect()
}

pub(super) fn weight_unit(unit: Option<WeightUnit>) -> Option<String> {
    unit.map(|unit| unit.symbol().to_owned())
}

pub(super) fn share_unit(unit: Option<ShareUnit>) -> Option<String> {
    unit.map(|unit| unit.symbol().to_owned())
}

pub(super) fn settings(settings: &Settings) -> format::Settings {
    let Settings { method, goal, alloy, ingots, assay, budget, seed, aims, .. } = settings.clone();
    let (seconds, effort) = match budget {
        Budget::Seconds(seconds) => (Some(seconds), None),
        Budget::Effort(effort) => (None, Some(effort)),
    };
    // JSON has no NaN, and one bad aim must not cost the whole file.
    let aims = aims.into_iter().filter(|aim| aim.at.is_finite());
    let aims = aims.map(|aim| format::Aim { alloy: aim.alloy, axis: aim.axis, at: aim.at }).collect();
    let (method, goal) = (method.name().into(), goal.name().into());
    format::Settings {
        method,
        goal,
        margin: margin(settings.margin),
        alloy,
        ingots,
        assay,
        seconds,
        effort,
        seed,
        aims,
    }
}

pub(super) fn alloy(alloy: &Alloy) -> format::Alloy {
    let &Alloy { value, weight_min, weight_max, ingots_min, ingots_max, pigs_min, pigs_max, .. } = alloy;
    let allowance = |set: &Allowance| {
        let Allowance { constituent: name, recovery, pickup, margin, unit } = set.clone();
        format::Allowance { name, recovery, pickup, margin, unit: share_unit(unit) }
    };
    let charge_share = |ChargeShare { name, min, max }| format::ChargeShare { name, min, max };
    format::Alloy {
        name: alloy.name.clone(),
        value,
        weight_min,
        weight_max,
        weight_unit: weight_unit(alloy.weight_unit),
        ingots_min,
        ingots_max,
        pigs_min,
        pigs_max,
        limits: alloy.limits.iter().map(limit).collect(),
        allowances: alloy.allowances.iter().map(allowance).collect(),
        charge_shares: alloy.charge_shares.iter().cloned().map(charge_share).collect(),
    }
}

fn limit(Limit { quantity, min, max, unit }: &Limit) -> format::Limit {
    let terms = |terms: &[Term]| terms.iter().map(|term| (term.constituent.clone(), term.factor)).collect();
    let (sum, divisor, over) = match &quantity.divisor {
        _ if quantity.as_constituent() == Some(&quantity.name) => (None, None, None),
        Divisor::Figure(figure) => (Some(terms(&quantity.terms)), Some(*figure), None),
        Divisor::Terms(below) => (Some(terms(&quantity.terms)), None, Some(terms(below))),
    };
    format::Limit { name: quantity.name.clone(), min: *min, max: *max, unit: share_unit(*unit), sum, divisor, over }
}

pub(super) fn columns(inventory: &Inventory) -> format::Columns {
    format::Columns {
        currency: inventory.currency.clone(),
        weight_unit: weight_unit(inventory.weight_unit),
        constituents: constituents(&inventory.constituents),
        labels: inventory.labels.clone(),
    }
}

pub(super) fn constituents(columns: &[Constituent]) -> Vec<format::Constituent> {
    let saved = |column: &Constituent| format::Constituent { name: column.name.clone(), unit: share_unit(column.unit) };
    columns.iter().map(saved).collect()
}

fn margin(margin: Margin) -> Option<String> {
    match margin {
        Margin::None => None,
        Margin::Percent(figure) => Some(figure.to_string()),
        Margin::Widest => Some("max".into()),
    }
}

fn pig(pig: &Pig, Standing { held, arrived, plans_waited, added_here }: Standing) -> format::Pig {
    let Pig { id, weight, cost, pieces, metal_yield, readings, labels } = pig.clone();
    let readings = readings.into_iter().map(format::Reading).collect();
    format::Pig { id, weight, cost, pieces, metal_yield, readings, labels, arrived, plans_waited, held, added_here }
}

fn plan(work: &Work, plan: &WorkingPlan) -> format::Plan {
    let ingot = |planned: &PlannedIngot| {
        let charge = &planned.ingot.charge;
        let counts = || charge.counts().map(|(pig, count)| (work.inventory.pig(pig), count));
        let dose = |dose: &Dose| (work.materials.material(dose.material).name.clone(), dose.weight);
        format::Ingot {
            number: planned.number,
            alloy: work.alloys[planned.ingot.alloy.get()].name.clone(),
            pigs: counts().filter(|(_, count)| *count == 1).map(|(pig, _)| pig.id.clone()).collect(),
            pieces: counts().filter(|(_, count)| *count > 1).map(|(lot, count)| (lot.id.clone(), count)).collect(),
            doses: charge.doses.iter().map(dose).collect(),
            heel: charge.heel.as_deref().map(|heel| (&Sample::from(heel)).into()),
            pinned: planned.pinned,
        }
    };
    let (ingots, result) = (plan.ingots.iter().map(ingot).collect(), proof::save(work, plan));
    format::Plan { stale: plan.stale, counted: plan.counted, margin: margin(plan.margin), ingots, result }
}

/// What is out on the floor: the fields between the plan and the history.
fn floor(work: &Work) -> String {
    let TicketColumns { hidden_labels, readings, prices } = work.ticket_columns.clone();
    let tickets: Vec<_> = work.tickets.iter().map(|(&number, ticket)| record::Ticket::new(number, ticket)).collect();
    format!(
        "\"last_number\": {},\n\"ticket_columns\": {},\n\"tickets\": [{}\n],\n\"heats\": [{}\n]",
        work.last_number,
        json(&format::TicketColumns { hidden_labels, readings, prices }),
        lines(0..tickets.len(), &|place| json(&tickets[place])),
        lines(0..work.heats.len(), &|place| json(&record::Heat::from(&work.heats[place]))),
    )
}
