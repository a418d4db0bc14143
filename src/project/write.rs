//! Work to text, in pieces, so that the page can write between frames and skip what has not changed.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{FORMAT, VERSION, format, proof};
use crate::{
    model::{Alloy, Divisor, Inventory, Limit, Pig, ShareUnit, Term, WeightUnit},
    solve::Budget,
    workbench::{Melt, PlannedIngot, Settings, Standing, Work, WorkingPlan},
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
        fn shared<T>(own: &[Arc<T>], other: &[Arc<T>]) -> bool {
            own.iter().zip(other).all(|(own, other)| Arc::ptr_eq(own, other))
        }
        let (own, other_work) = (&self.work, &other.work);
        match &self.part {
            part if *part != other.part => false,
            Part::Pigs(range) => {
                shared(&own.inventory.pigs[range.clone()], &other_work.inventory.pigs[range.clone()])
                    && own.standings[range.clone()] == other_work.standings[range.clone()]
            }
            Part::Melts(range) => shared(&own.history[range.clone()], &other_work.history[range.clone()]),
            Part::Head | Part::Plan | Part::Tail => false,
        }
    }

    /// One alloy, pig or melt to a line.
    pub fn text(&self) -> String {
        let Work { inventory, standings, alloys, settings: own, plan: working, history } = &*self.work;
        match &self.part {
            Part::Head => format!(
                "{{\n\"format\": \"{FORMAT}\",\n\"version\": {VERSION},\n\"settings\": {},\n\"alloys\": [{}\n],\n\
                 \"columns\": {},\n\"pigs\": [",
                json(&settings(own)),
                lines(0..alloys.len(), &|place| json(&alloy(&alloys[place]))),
                json(&columns(inventory)),
            ),
            Part::Pigs(range) => lines(range.clone(), &|place| json(&pig(&inventory.pigs[place], standings[place]))),
            Part::Plan => {
                let plan = working.as_ref().map(|working| plan(&self.work, working));
                format!("\n],\n\"plan\": {},\n\"history\": [", json(&plan))
            }
            Part::Melts(range) => lines(range.clone(), &|place| json(&melt(&history[place]))),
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

fn weight_unit(unit: Option<WeightUnit>) -> Option<String> {
    unit.map(|unit| unit.symbol().to_owned())
}

fn share_unit(unit: Option<ShareUnit>) -> Option<String> {
    unit.map(|unit| unit.symbol().to_owned())
}

pub(super) fn settings(settings: &Settings) -> format::Settings {
    let Settings { method, goal, alloy, ingots, assay, budget, seed, aims } = settings.clone();
    let (seconds, effort) = match budget {
        Budget::Seconds(seconds) => (Some(seconds), None),
        Budget::Effort(effort) => (None, Some(effort)),
    };
    // JSON has no NaN, and one bad aim must not cost the whole file.
    let aims = aims.into_iter().filter(|aim| aim.at.is_finite());
    let aims = aims.map(|aim| format::Aim { alloy: aim.alloy, axis: aim.axis, at: aim.at }).collect();
    let (method, goal) = (method.name().into(), goal.name().into());
    format::Settings { method, goal, alloy, ingots, assay, seconds, effort, seed, aims }
}

pub(super) fn alloy(alloy: &Alloy) -> format::Alloy {
    let &Alloy { value, weight_min, weight_max, ingots_min, ingots_max, pigs_min, pigs_max, .. } = alloy;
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
    let constituents = inventory.constituents.iter();
    format::Columns {
        weight_unit: weight_unit(inventory.weight_unit),
        constituents: constituents
            .map(|own| format::Constituent { name: own.name.clone(), unit: share_unit(own.unit) })
            .collect(),
        labels: inventory.labels.clone(),
    }
}

fn pig(pig: &Pig, Standing { held, arrived, plans_waited }: Standing) -> format::Pig {
    let Pig { id, weight, cost, readings, labels, .. } = pig.clone();
    let readings = readings.into_iter().map(format::Reading).collect();
    format::Pig { id, weight, cost, readings, labels, arrived, plans_waited, held }
}

fn plan(work: &Work, plan: &WorkingPlan) -> format::Plan {
    let ingot = |planned: &PlannedIngot| format::Ingot {
        number: planned.number,
        alloy: work.alloys[planned.ingot.alloy.get()].name.clone(),
        pigs: planned.ingot.charge.pigs.iter().map(|&pig| work.inventory.pig(pig).id.clone()).collect(),
        pinned: planned.pinned,
    };
    let (ingots, result) = (plan.ingots.iter().map(ingot).collect(), proof::save(work, plan));
    format::Plan { stale: plan.stale, counted: plan.counted, ingots, result }
}

fn melt(melt: &Melt) -> format::Melt {
    let Melt { number, date, alloy, weight, weight_unit: unit, labels, pigs, chemistry } = melt.clone();
    let pigs = pigs.into_iter().map(|pig| format::MeltedPig { id: pig.id, weight: pig.weight, labels: pig.labels });
    let chemistry = (chemistry.into_iter()).map(|own| format::Analysis {
        name: own.name,
        share: format::Reading(own.share),
        unit: share_unit(own.unit),
    });
    let (pigs, chemistry) = (pigs.collect(), chemistry.collect());
    format::Melt { number, date, alloy, weight, weight_unit: weight_unit(unit), labels, pigs, chemistry }
}
