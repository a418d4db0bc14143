//! Standard grades and common materials, for a user who has no table of their own to start from.

mod materials;
mod survey;

pub use materials::{COMMON_MATERIALS, CommonMaterial};
pub use survey::{Fit, Survey};

use crate::model::Decimal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grade {
    pub name: &'static str,
    /// Empty, or what else it goes by.
    pub other_name: &'static str,
    pub family: &'static str,
    pub standard: &'static str,
    pub limits: Vec<GradeLimit>,
    /// Two addresses that agree on the limits.
    pub sources: [&'static str; 2],
}

/// In per cent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GradeLimit {
    pub element: &'static str,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
}

impl Grade {
    /// By family.
    pub fn all() -> Vec<Self> {
        let lines = include_str!("grades.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let lines: Vec<&'static str> = lines.collect();
        lines.chunks(4).map(|lines| Self::read(lines).expect("the tests read every grade")).collect()
    }

    /// The metal that makes up the rest. A precious metal may be let down with any.
    fn remainder(&self) -> Option<&'static str> {
        match self.family {
            "Cast aluminium" | "Wrought aluminium" => Some("Al"),
            "Brass and bronze" | "Zinc" => Some("Zn"),
            _ => None,
        }
    }

    fn read(lines: &[&'static str]) -> Option<Self> {
        let &[names, limits, first, second] = lines else { return None };
        let names: Vec<&'static str> = names.split('|').map(str::trim).collect();
        let &[name, other_name, family, standard] = names.as_slice() else { return None };
        let limits = limits.split(", ").map(GradeLimit::read).collect::<Option<_>>()?;
        Some(Self { name, other_name, family, standard, limits, sources: [first, second] })
    }
}

impl GradeLimit {
    /// `Si 6.5-7.5`, `Fe 0.2` or `Cu 83-`.
    fn read(text: &'static str) -> Option<Self> {
        let (element, window) = text.split_once(' ')?;
        let (min, max) = window.split_once('-').unwrap_or(("", window));
        let end = |text: &str| (!text.is_empty()).then(|| text.parse()).transpose().ok();
        Some(Self { element, min: end(min)?, max: end(max)? })
    }

    /// `Si 6.5–7.5`, `Fe ≤0.2` or `Cu ≥83`.
    pub fn text(&self) -> String {
        let window = match (self.min, self.max) {
            (Some(min), Some(max)) => format!("{min}–{max}"),
            (Some(min), None) => format!("≥{min}"),
            (None, max) => format!("≤{}", max.unwrap_or_default()),
        };
        format!("{}\u{A0}{window}", self.element)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_grade_has_open_windows_and_sources_at_two_sites() {
        let grades = Grade::all();
        assert_eq!(grades.len(), 34);
        for grade in &grades {
            let [first, second] = grade.sources.map(|address| address.split('/').nth(2).unwrap());
            assert_ne!(first, second, "{}", grade.name);
            assert!(grade.limits.iter().all(|limit| limit.max.is_none() || limit.min < limit.max), "{}", grade.name);
            assert_eq!(grades.iter().filter(|other| other.name == grade.name).count(), 1);
        }
    }
}
