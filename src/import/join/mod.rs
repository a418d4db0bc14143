//! Sets a stock and its materials beside the alloys: matches their names, and settles their units.

mod names;
mod others;
mod units;

use std::sync::Arc;

pub use self::{others::cover_bath, units::Doubt};
use super::{
    Ask, Imported, Remark, Subject,
    merge::constituent_key,
    remark::{listed, quoted, shortened},
    words::money,
};
use crate::model::{Alloy, Bath, ChargeShare, Inventory, Materials, Problem, ProblemError, nearest_name};

/// The three tables, which may not yet make a problem. One that is not changed keeps its pointer.
#[derive(Clone)]
pub struct Tables {
    pub inventory: Arc<Inventory>,
    pub materials: Arc<Materials>,
    pub alloys: Vec<Alloy>,
}

/// As [`join_all`], with no materials.
pub fn join(stock: Imported<Inventory>, alloys: Imported<Vec<Alloy>>) -> Result<Imported<Problem>, Vec<Remark>> {
    join_all(stock, None, alloys)
}

/// Checks the tables against each other, and gathers their notices. With materials, the stock may be empty.
///
/// # Errors
/// A limit on a constituent or a label that the tables lack, and a bare figure against a unit other than kg or %.
pub fn join_all(
    stock: Imported<Inventory>,
    materials: Option<Imported<Materials>>,
    alloys: Imported<Vec<Alloy>>,
) -> Result<Imported<Problem>, Vec<Remark>> {
    let materials = materials.unwrap_or_else(|| Materials::default().into());
    let mut notices = [stock.notices, materials.notices, alloys.notices].concat();
    let mut tables = Tables { inventory: stock.table.into(), materials: materials.table.into(), alloys: alloys.table };
    notices.extend(tables.match_names());
    let origin = |name: &str| {
        let found = alloys.origins.iter().find(|(limited, _)| constituent_key(limited) == constituent_key(name));
        found.map(|(_, place)| place.clone()).unwrap_or_default()
    };
    let mut faults =
        Vec::from_iter(money::clash(&tables.inventory.currency, &tables.materials.currency).map(Remark::new));
    for (name, finding) in tables.unknown_constituents().into_iter().chain(tables.unknown_labels()) {
        match finding {
            Ok(message) => notices.push(origin(name).saying(message)),
            Err(message) => faults.push(origin(name).saying(message).asking(Ask::Role)),
        }
    }
    let (usual, doubtful): (Vec<Doubt>, Vec<Doubt>) =
        tables.one_sided().into_iter().partition(|doubt| doubt.unit.is_usual());
    for doubt in doubtful {
        let place = if doubt.lacking == Subject::Alloys { origin(&doubt.subject) } else { Remark::default() };
        faults.push(doubt.fault(&place));
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    if !usual.is_empty() {
        let mut units: Vec<String> = Vec::new();
        for unit in usual.iter().map(|doubt| format!("{} in {}", shortened(&doubt.subject), doubt.unit.symbol())) {
            units.extend((!units.contains(&unit)).then_some(unit));
        }
        notices.push(Remark::new(format!(
            "figures with no unit were read in the other table's: {}",
            listed(units.into_iter())
        )));
    }
    let describe =
        |errors: Vec<ProblemError>| errors.iter().map(|error| Remark::new(error.to_string())).collect::<Vec<_>>();
    let problem = Problem::with_materials(tables.inventory, tables.materials, tables.alloys).map_err(describe)?;
    Ok(Imported { notices, ..problem.into() })
}

/// Spells a bath's constituents as the problem does.
///
/// # Errors
/// A bare figure on one side against a unit other than kg or % on the other.
pub fn match_bath(bath: &mut Bath, problem: &Problem) -> Result<(), Vec<Remark>> {
    let known = &problem.inventory().constituents;
    for constituent in &mut bath.constituents {
        let key = constituent_key(&constituent.name);
        if let Some(same) = known.iter().find(|other| constituent_key(&other.name) == key) {
            constituent.name.clone_from(&same.name);
        }
    }
    let faults: Vec<Remark> =
        units::of_bath(bath, problem.alloys()).iter().map(|doubt| doubt.fault(&Remark::default())).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

/// A name with a notice of it, or with a fault.
type Finding<'a> = (&'a str, Result<String, String>);

impl Tables {
    /// What [`join_all`] would say that a problem made of these tables does not. It keeps quiet of what a table
    /// that is still to come may supply.
    pub fn warnings(&self) -> Vec<Remark> {
        let constituents = self.unknown_constituents().into_iter().filter(|_| !self.inventory.pigs.is_empty());
        let of_labels =
            self.unknown_labels().into_iter().filter(|_| !self.inventory.pigs.is_empty() && !self.materials.is_empty());
        let messages = constituents
            .filter_map(|(_, finding)| finding.ok())
            .chain(of_labels.map(|(_, finding)| finding.unwrap_or_else(|fault| fault)));
        messages.chain(money::clash(&self.inventory.currency, &self.materials.currency)).map(Remark::new).collect()
    }

    fn unknown_constituents(&self) -> Vec<Finding<'_>> {
        let (stock, materials) = (&self.inventory, &self.materials);
        let listed = || stock.constituents.iter().chain(&materials.constituents).map(|known| known.name.as_str());
        let mut findings: Vec<Finding> = Vec::new();
        for alloy in &self.alloys {
            let limited = alloy.limits.iter().flat_map(|limit| limit.quantity.constituents()).map(|name| (name, true));
            for (name, is_limited) in
                limited.chain(alloy.allowances.iter().map(|allowance| (allowance.constituent.as_str(), false)))
            {
                let in_materials = materials.column(name).is_some();
                let is_served = in_materials && (stock.pigs.is_empty() || !is_limited);
                if stock.column(name).is_some() || is_served || findings.iter().any(|(known, _)| *known == name) {
                    continue;
                }
                let verb = if is_limited { "limits" } else { "allows for" };
                let start = format!("alloy {} {verb} {}", quoted(&alloy.name), quoted(name));
                let hint = match nearest_name(name, listed()) {
                    _ if stock.labels.iter().any(|label| label.eq_ignore_ascii_case(name)) => {
                        " as a constituent, only as a label".into()
                    }
                    Some(nearest) => format!("; did you mean {}?", shortened(nearest)),
                    None => String::new(),
                };
                findings.push((
                    name,
                    match () {
                        _ if in_materials => {
                            Ok(format!("{start}, which the stock does not list, so no pig can go into it"))
                        }
                        _ if !stock.pigs.is_empty() || materials.is_empty() => {
                            Err(format!("{start}, which the stock does not list{hint}"))
                        }
                        _ if names::is_element(name) => {
                            Ok(format!("{start}, which no material lists, so it counts as zero"))
                        }
                        _ => Err(format!("{start}, which no material lists{hint}")),
                    },
                ));
            }
        }
        findings
    }

    /// Today's stock may have nothing of some source, so a text that no row bears is a fault only if it is needed, or looks mistyped.
    fn unknown_labels(&self) -> Vec<Finding<'_>> {
        let (stock, materials) = (&self.inventory, &self.materials);
        let mut findings: Vec<Finding> = Vec::new();
        let mut seen: Vec<&str> = Vec::new();
        for (alloy, share) in
            self.alloys.iter().flat_map(|alloy| alloy.charge_shares.iter().map(move |share| (alloy, share)))
        {
            if seen.contains(&share.name.as_str()) {
                continue;
            }
            seen.push(&share.name);
            let (heading, text) = share.label();
            let column = |labels: &[String]| labels.iter().position(|label| label.eq_ignore_ascii_case(heading));
            let by_name = heading.eq_ignore_ascii_case(ChargeShare::MATERIAL);
            let of_pigs = column(&stock.labels)
                .into_iter()
                .flat_map(|column| stock.pigs.iter().map(move |pig| &pig.labels[column]));
            let of_materials = column(&materials.labels)
                .into_iter()
                .flat_map(|column| materials.list.iter().map(move |material| &material.labels[column]));
            let names = materials.list.iter().filter(|_| by_name).map(|material| &material.name);
            let texts: std::collections::BTreeSet<&str> =
                of_pigs.chain(of_materials).chain(names).map(String::as_str).collect();
            if texts.iter().any(|known| known.eq_ignore_ascii_case(text)) {
                continue;
            }
            let start = format!("alloy {} limits the share of {}", quoted(&alloy.name), quoted(&share.name));
            let suggest = |nearest: Option<&str>| {
                nearest.map(|name| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
            };
            let nearest = nearest_name(text, texts.iter().copied().filter(|known| !known.is_empty()));
            findings.push((
                &share.name,
                match () {
                    _ if !by_name && column(&stock.labels).or(column(&materials.labels)).is_none() => {
                        let nearest =
                            nearest_name(heading, stock.labels.iter().chain(&materials.labels).map(String::as_str));
                        Err(format!("{start}, and no table has the label {}{}", quoted(heading), suggest(nearest)))
                    }
                    _ if (by_name && !materials.is_empty())
                        || share.min.is_some_and(|min| min.is_positive())
                        || nearest.is_some_and(|nearest| names::is_slip(text, nearest)) =>
                    {
                        Err(format!("{start}, which no pig or material bears{}", suggest(nearest)))
                    }
                    _ => Ok(format!("{start}, which no pig or material bears")),
                },
            ));
        }
        findings
    }
}
