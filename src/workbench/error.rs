//! Why an edit was refused. The work is then as it was.

use super::Date;
use crate::model::ProblemError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    /// What was typed does not suit its cell.
    #[error("{0}")]
    Typed(String),
    #[error("{}.", capitalised(.0.to_string()))]
    Problem(ProblemError),
    #[error("{} already in stock.", pigs_are(.0))]
    InStock(Vec<String>),
    #[error("{} already melted, {}in ingot {ingot} on {date}.", pigs_are(.ids), if .ids.len() > 1 { "the first " } else { "" })]
    Melted { ids: Vec<String>, ingot: u32, date: Date },
    #[error("The shipment cannot join the stock: {0}")]
    Shipment(String),
    #[error("Pig {0} is on hold. Release it first.")]
    Held(String),
    #[error("Pig {pig} is already in ingot {ingot}.")]
    Taken { pig: String, ingot: u32 },
    #[error("Lot {lot} has only {most} pieces for this ingot.")]
    TooFewPieces { lot: String, most: u32 },
    #[error("Ingot {0} is in the furnace, so its charge can no longer change.")]
    AtFurnace(u32),
    #[error("Metal has been added to ingot {0}, so it must be recorded as melted.")]
    Corrected(u32),
    #[error("Ingot {ingot} is broken: {cause}.")]
    Broken { ingot: u32, cause: String },
    #[error("Ingot {ingot} is pinned, but it is broken: {cause}. Mend it or unpin it, then plan again.")]
    PinnedBroken { ingot: u32, cause: String },
    #[error("Ingot {0} is in the furnace, and the figures have changed since. Record it as melted, then plan again.")]
    HeatBroken(u32),
    #[error("That plan does not keep pinned ingot {0}. Plan again, or unpin it.")]
    DropsPinned(u32),
    #[error("That plan cannot be used: {0}.")]
    Rejected(String),
    #[error("The stock or the alloys changed while that plan was made. Plan again.")]
    Outdated,
    #[error("That pig, alloy or ingot is no longer there.")]
    Gone,
}

fn capitalised(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

fn pigs_are(ids: &[String]) -> String {
    const MOST_NAMED: usize = 5;
    match ids {
        [] | [_] => format!("Pig {} is", ids.concat()),
        [rest @ .., last] if ids.len() <= MOST_NAMED => format!("Pigs {} and {last} are", rest.join(", ")),
        _ => format!("Pigs {} and {} more are", ids[..MOST_NAMED].join(", "), ids.len() - MOST_NAMED),
    }
}
