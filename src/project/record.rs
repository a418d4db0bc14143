//! Melts, heats and tickets as they are saved, and the way there and back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    format::{Reading, is_default},
    read::{self, Damage, each},
    write,
};
use crate::{
    model::Decimal,
    workbench::{self, Date},
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Melt {
    pub number: u32,
    date: Date,
    alloy: String,
    weight: Decimal,
    weight_unit: Option<String>,
    labels: Vec<String>,
    pigs: Vec<MeltedPig>,
    chemistry: Vec<Analysis>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    additions: Vec<Addition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heel: Option<Sample>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    makeup: Vec<Makeup>,
    /// A constituent, its min and its max.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    windows: Vec<(String, Option<Decimal>, Option<Decimal>)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    log: Vec<Entry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heat: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    poured: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    analysis: Vec<Analysis>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Heat {
    number: u32,
    alloy: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    charge: Option<Melt>,
    log: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ticket {
    number: u32,
    revision: u32,
    alloy: String,
    pigs: Vec<MeltedPig>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    additions: Vec<Addition>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heel: Option<Decimal>,
    #[serde(default, skip_serializing_if = "is_default")]
    withdrawn: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MeltedPig {
    id: String,
    weight: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pieces: Option<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    labels: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Addition {
    material: String,
    weight: Decimal,
    unit: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Analysis {
    name: String,
    share: Reading,
    unit: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sample {
    weight: Decimal,
    analysis: Vec<Analysis>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Makeup {
    name: String,
    pigs: Decimal,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    materials: Vec<(String, Decimal)>,
    #[serde(default, skip_serializing_if = "is_default")]
    heel: Decimal,
    fresh: Decimal,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum Entry {
    Sample(Sample),
    Correction { pour_off: Decimal, pigs: Vec<MeltedPig>, additions: Vec<Addition>, expected: Sample },
}

fn saved<'a, T, S: From<&'a T>>(items: &'a [T]) -> Vec<S> {
    items.iter().map(S::from).collect()
}

impl From<&workbench::Melt> for Melt {
    fn from(melt: &workbench::Melt) -> Self {
        Self {
            number: melt.number,
            date: melt.date,
            alloy: melt.alloy.clone(),
            weight: melt.weight,
            weight_unit: write::weight_unit(melt.weight_unit),
            labels: melt.labels.clone(),
            pigs: saved(&melt.pigs),
            chemistry: saved(&melt.chemistry),
            additions: saved(&melt.additions),
            heel: melt.heel.as_ref().map(Sample::from),
            makeup: saved(&melt.makeup),
            windows: melt.windows.iter().map(|window| (window.constituent.clone(), window.min, window.max)).collect(),
            log: saved(&melt.log),
            heat: melt.pour.heat.clone(),
            poured: melt.pour.weight,
            analysis: saved(&melt.pour.analysis),
        }
    }
}

impl Melt {
    pub fn read(self) -> Result<workbench::Melt, Damage> {
        if let Some(pig) = self.pigs.iter().find(|pig| pig.labels.len() != self.labels.len()) {
            return Err(format!("melted pig {} does not have one label for each heading", pig.id));
        }
        let window = |(constituent, min, max)| workbench::Window { constituent, min, max };
        let makeup = |Makeup { name, pigs, materials, heel, fresh }| workbench::Makeup {
            constituent: name,
            heel,
            pigs,
            materials,
            fresh,
        };
        let analysis = each(self.analysis, Analysis::read)?;
        Ok(workbench::Melt {
            number: self.number,
            date: self.date,
            alloy: self.alloy,
            weight: self.weight,
            weight_unit: read::weight_unit(self.weight_unit)?,
            labels: self.labels,
            pigs: each(self.pigs, MeltedPig::read)?,
            additions: each(self.additions, Addition::read)?,
            heel: self.heel.map(Sample::read).transpose()?,
            chemistry: each(self.chemistry, Analysis::read)?,
            makeup: self.makeup.into_iter().map(makeup).collect(),
            windows: self.windows.into_iter().map(window).collect(),
            log: each(self.log, Entry::read)?,
            pour: workbench::Pour { heat: self.heat, weight: self.poured, analysis },
        })
    }
}

impl From<&workbench::Heat> for Heat {
    fn from(heat: &workbench::Heat) -> Self {
        let charge = heat.charge.as_deref().map(Melt::from);
        Self { number: heat.number, alloy: heat.alloy.clone(), charge, log: saved(&heat.log) }
    }
}

impl Heat {
    pub fn read(self) -> Result<workbench::Heat, Damage> {
        if !matches!(self.log.first(), Some(Entry::Sample(_))) {
            return Err(format!("the heat of ingot {} does not begin with a sample", self.number));
        }
        let charge =
            self.charge.map(|charge| Melt { number: self.number, ..charge }.read().map(Arc::new)).transpose()?;
        Ok(workbench::Heat { number: self.number, alloy: self.alloy, charge, log: each(self.log, Entry::read)? })
    }
}

impl Ticket {
    pub fn new(number: u32, ticket: &workbench::Ticket) -> Self {
        let &workbench::Ticket { revision, heel, withdrawn, .. } = ticket;
        let (pigs, additions) = (saved(&ticket.pigs), saved(&ticket.additions));
        Self { number, revision, alloy: ticket.alloy.clone(), pigs, additions, heel, withdrawn }
    }

    pub fn read(self) -> Result<(u32, workbench::Ticket), Damage> {
        let Self { number, revision, alloy, pigs, additions, heel, withdrawn } = self;
        if !(1..=read::HIGHEST_NUMBER).contains(&revision) {
            return Err(format!("{revision} cannot be the revision of ticket {number}"));
        }
        let (pigs, additions) = (each(pigs, MeltedPig::read)?, each(additions, Addition::read)?);
        Ok((number, workbench::Ticket { revision, alloy, pigs, additions, heel, withdrawn }))
    }
}

impl From<&workbench::MeltedPig> for MeltedPig {
    fn from(pig: &workbench::MeltedPig) -> Self {
        Self { id: pig.id.clone(), weight: pig.weight, pieces: pig.pieces, labels: pig.labels.clone() }
    }
}

impl MeltedPig {
    fn read(self) -> Result<workbench::MeltedPig, Damage> {
        Ok(workbench::MeltedPig { id: self.id, weight: self.weight, pieces: self.pieces, labels: self.labels })
    }
}

impl From<&workbench::Addition> for Addition {
    fn from(added: &workbench::Addition) -> Self {
        Self { material: added.material.clone(), weight: added.weight, unit: write::weight_unit(added.unit) }
    }
}

impl Addition {
    fn read(self) -> Result<workbench::Addition, Damage> {
        Ok(workbench::Addition { material: self.material, weight: self.weight, unit: read::weight_unit(self.unit)? })
    }
}

impl From<&workbench::Analysis> for Analysis {
    fn from(workbench::Analysis { name, unit, share }: &workbench::Analysis) -> Self {
        Self { name: name.clone(), share: Reading(share.clone()), unit: write::share_unit(*unit) }
    }
}

impl Analysis {
    fn read(self) -> Result<workbench::Analysis, Damage> {
        Ok(workbench::Analysis { name: self.name, unit: read::share_unit(self.unit)?, share: self.share.0 })
    }
}

impl From<&workbench::Sample> for Sample {
    fn from(sample: &workbench::Sample) -> Self {
        Self { weight: sample.weight, analysis: saved(&sample.analysis) }
    }
}

impl Sample {
    pub fn read(self) -> Result<workbench::Sample, Damage> {
        if self.weight.is_negative() {
            return Err("a bath weighs less than nothing".into());
        }
        Ok(workbench::Sample { weight: self.weight, analysis: each(self.analysis, Analysis::read)? })
    }
}

impl From<&workbench::Makeup> for Makeup {
    fn from(makeup: &workbench::Makeup) -> Self {
        let workbench::Makeup { constituent: name, heel, pigs, materials, fresh } = makeup.clone();
        Self { name, pigs, materials, heel, fresh }
    }
}

impl From<&workbench::Entry> for Entry {
    fn from(entry: &workbench::Entry) -> Self {
        match entry {
            workbench::Entry::Sample(sample) => Self::Sample(sample.into()),
            workbench::Entry::Correction(done) => Self::Correction {
                pour_off: done.pour_off,
                pigs: saved(&done.pigs),
                additions: saved(&done.additions),
                expected: (&done.expected).into(),
            },
        }
    }
}

impl Entry {
    fn read(self) -> Result<workbench::Entry, Damage> {
        Ok(match self {
            Self::Sample(sample) => workbench::Entry::Sample(sample.read()?),
            Self::Correction { pour_off, pigs, additions, expected } => {
                let (pigs, additions) = (each(pigs, MeltedPig::read)?, each(additions, Addition::read)?);
                let expected = expected.read()?;
                workbench::Entry::Correction(workbench::Correction { pour_off, pigs, additions, expected })
            }
        })
    }
}
