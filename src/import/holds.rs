//! The pigs that a stock's own labels keep from the furnace. Every list is folded, and has no spaces or points.

use std::collections::BTreeMap;

use super::{
    Ask, Remark,
    remark::{listed, quoted},
    words::{folded, has, names_origin, words},
};
use crate::model::{Inventory, PigIndex};

/// These mean a hold under any heading.
const HOLDS: &str = "hold onhold held qchold qahold qualityhold rejected reject quarantine quarantined blocked donotuse \
                     nonconforming gesperrt sperre sperrlager abgelehnt quarantane quarantaene zuruckgewiesen bloque \
                     bloquee refuse refusee rejete rejetee quarantaine enquarantaine nonconforme bloqueado bloqueada \
                     rechazado rechazada retenido retenida cuarentena encuarentena noconforme";
/// And these under the heading of a status.
const OTHER_HOLDS: &str = "nok notok nio ng fail failed pending waiting inspection reserved scrapped melted consumed used \
                           sold shipped notreleased unreleased restricted offspec outofspec inprufung offen reserviert \
                           enattente reserve pendiente reservado ko";
const RELEASES: &str = "ok released release pass passed approved accepted accept available free good unrestricted \
                        unrestricteduse conforming cleared instock stock active new received ready usable inspec frei \
                        freigegeben freigabe freiverwendbar verfugbar io angenommen gut libere liberee libre conforme \
                        accepte acceptee valide disponible enstock liberado liberada aprobado aprobada aceptado \
                        aceptada apto";
const STATUSES: &str = "status state qc qa qs qm quality decision disposition verdict inspection release prufstatus \
                        qualitatsstatus freigabestatus sperrstatus bestandsart entscheid entscheidung prufentscheid \
                        verwendungsentscheid befund zustand statut etat qualite estado estatus dictamen situacion";
const YES: &str = "yes y x true 1 ja j wahr oui o vrai si s verdadero ✓ ✔";
const NO: &str = "no n false 0 nein falsch non faux falso";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Free,
    Held,
    Unknown,
}

/// How the texts of one label are read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Status,
    /// `Blocked: yes`.
    HoldFlag,
    /// `Released: no`.
    ReleaseFlag,
    Other,
}

impl Label {
    fn of(heading: &str) -> Option<Self> {
        let words = words(heading);
        let any = |list: &str| words.iter().any(|word| has(list, word));
        Some(match () {
            _ if any("date datum fecha by reason grund") => Self::Other,
            _ if any(HOLDS) || words.concat() == "sperrkennzeichen" => Self::HoldFlag,
            _ if any("ok released approved accepted freigabe freigegeben libere liberado aprobado") => {
                Self::ReleaseFlag
            }
            _ if any(STATUSES) || words.concat() == "stocktype" => Self::Status,
            // Returns may well come from `Rejects`.
            _ if names_origin(heading) => return None,
            _ => Self::Other,
        })
    }

    fn read(self, text: &str) -> Verdict {
        let word: String = folded(text).chars().filter(|c| !" .-_!".contains(*c)).collect();
        let mentions = |list: &str| words(text).iter().any(|word| has(list, word));
        match self {
            _ if has(HOLDS, &word) => Verdict::Held,
            Self::Other => Verdict::Free,
            _ if word.is_empty() || has(RELEASES, &word) => Verdict::Free,
            Self::HoldFlag if has(NO, &word) => Verdict::Free,
            Self::ReleaseFlag if has(YES, &word) => Verdict::Free,
            Self::HoldFlag => Verdict::Held,
            Self::ReleaseFlag if has(NO, &word) => Verdict::Held,
            _ if has(OTHER_HOLDS, &word) || mentions(HOLDS) => Verdict::Held,
            _ if mentions(RELEASES) && !mentions("not non no nicht pas un to awaiting pending") => Verdict::Free,
            _ => Verdict::Unknown,
        }
    }
}

/// One label's texts, each with what it means.
fn verdicts(stock: &Inventory, column: usize) -> BTreeMap<&str, Verdict> {
    let mut verdicts = BTreeMap::new();
    let Some(label) = Label::of(&stock.labels[column]) else { return verdicts };
    // No word for a hold has a digit, and this spares the work on a column of dates or serial numbers.
    let texts = stock.pigs.iter().filter_map(|pig| pig.labels.get(column));
    for text in texts.filter(|text| label != Label::Other || !text.contains(|c: char| c.is_ascii_digit())) {
        verdicts.entry(text.as_str()).or_insert_with(|| label.read(text));
    }
    verdicts
}

/// A status that we do not know holds its pig where others say `Released`, since this one then does not.
fn holding<'a>(verdicts: &BTreeMap<&'a str, Verdict>) -> Vec<&'a str> {
    let has_release = verdicts.iter().any(|(text, verdict)| *verdict == Verdict::Free && !text.is_empty());
    let holds = |verdict: Verdict| verdict == Verdict::Held || (verdict == Verdict::Unknown && has_release);
    verdicts.iter().filter(|(_, verdict)| holds(**verdict)).map(|(text, _)| *text).collect()
}

fn bears(stock: &Inventory, pig: PigIndex, column: usize, texts: &[&str]) -> bool {
    stock.pig(pig).labels.get(column).is_some_and(|text| texts.binary_search(&text.as_str()).is_ok())
}

/// The pigs with a label such as `Rejected`, `Hold` or `Gesperrt`.
pub fn holds(stock: &Inventory) -> Vec<PigIndex> {
    let texts: Vec<Vec<&str>> = (0..stock.labels.len()).map(|column| holding(&verdicts(stock, column))).collect();
    stock
        .indices()
        .filter(|&pig| texts.iter().enumerate().any(|(column, texts)| bears(stock, pig, column, texts)))
        .collect()
}

/// What to tell the user of them.
pub(super) fn notices(stock: &Inventory, place: &Remark) -> Vec<Remark> {
    let mut notices = Vec::new();
    for (column, heading) in stock.labels.iter().enumerate() {
        let verdicts = verdicts(stock, column);
        let (texts, heading) = (holding(&verdicts), quoted(heading));
        let unknown: Vec<&str> =
            verdicts.iter().filter(|(_, verdict)| **verdict == Verdict::Unknown).map(|(text, _)| *text).collect();
        let say = |texts: &[&str]| listed(texts.iter().map(|text| quoted(text)));
        let held: Vec<PigIndex> = stock.indices().filter(|&pig| bears(stock, pig, column, &texts)).collect();
        if !held.is_empty() {
            let ids = listed(held.iter().map(|&pig| quoted(&stock.pig(pig).id)));
            let count = if held.len() == 1 { "1 pig is".into() } else { format!("{} pigs are", held.len()) };
            let is_guess = unknown.iter().any(|text| texts.contains(text));
            let message = format!("{count} on hold, because {heading} says {}: {ids}", say(&texts));
            notices.push(place.saying(message).asking(is_guess.then_some(Ask::Role)));
        }
        if unknown.iter().any(|text| !texts.contains(text)) {
            notices.push(place.saying(format!("{heading} says {}, which was not read as a hold", say(&unknown))));
        }
    }
    notices
}
