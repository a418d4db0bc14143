//! The pigs and materials that their own labels keep from the furnace.
//! Every list is folded, and has no spaces or points.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Ask, Remark,
    remark::{listed, quoted},
    words::{Heading, Meaning, folded, has, names_origin, words},
};
use crate::model::{Decimal, Inventory, Materials, PigIndex};

/// These mean a hold under any heading.
const HOLDS: &str = "hold onhold held qchold qahold qualityhold rejected reject quarantine quarantined blocked donotuse \
                     nonconforming gesperrt gesperrter sperre sperrlager abgelehnt quarantane quarantaene zuruckgewiesen bloque \
                     bloquee refuse refusee rejete rejetee quarantaine enquarantaine nonconforme bloqueado bloqueada \
                     rechazado rechazada retenido retenida cuarentena encuarentena noconforme";
/// And these in a column of decisions.
const OTHER_HOLDS: &str = "nok notok nio ng fail failed pending waiting inspection reserved scrapped melted consumed used \
                           sold shipped notreleased unreleased restricted offspec outofspec inprufung offen reserviert \
                           enattente reserve pendiente reservado ko scrap defective defect suspended embargo locked \
                           stop stopped retest unavailable ausschuss nichtfreigegeben nichtok rebut rebute enespera \
                           defectuoso noapto acontroler ✗ ✘ ❌";
const RELEASES: &str = "ok released release pass passed approved accepted accept available free good unrestricted \
                        unrestricteduse conforming cleared instock stock active new received ready usable inspec frei \
                        freigegeben freigabe freiverwendbar verfugbar io angenommen gut libere liberee libre conforme \
                        accepte acceptee valide disponible enstock liberado liberada aprobado aprobada aceptado \
                        aceptada apto ✓ ✔";
/// The releases that are a decision under any heading.
const PASSES: &str = "ok io pass passed released approved accepted frei freigegeben conforme libere accepte liberado \
                      aprobado aceptado";
const STATUSES: &str = "status state qc qa qs qm quality decision disposition verdict inspection release \
                        bestandsart entscheid entscheidung prufentscheid \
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
    /// `On hand: 0`, `Available: no`.
    Presence,
    /// Returns may well come from `Reject`.
    Origin,
    Other,
}

impl Label {
    fn of(heading: &str) -> Self {
        let words = words(heading);
        let any = |list: &str| words.iter().any(|word| has(list, word));
        match () {
            _ if any("date datum fecha by reason grund") => Self::Other,
            _ if any(HOLDS) || words.concat() == "sperrkennzeichen" => Self::HoldFlag,
            _ if any("ok released approved accepted freigabe freigegeben libere liberado aprobado") => {
                Self::ReleaseFlag
            }
            _ if Heading::parse(heading).meaning == Meaning::Stock => Self::Presence,
            _ if any(STATUSES) || ["status", "stocktype"].iter().any(|end| words.concat().ends_with(end)) => {
                Self::Status
            }
            _ if names_origin(heading) => Self::Origin,
            _ => Self::Other,
        }
    }

    /// `has_pass` when another text of the label says `OK` or the like, which shows that it gives decisions.
    fn read(self, text: &str, has_pass: bool) -> Verdict {
        let word = squeezed(text);
        let mentions = |list: &str| words(text).iter().any(|word| has(list, word));
        let leads =
            || text.split_once(['-', '–', ':', ',', ';', '(']).is_some_and(|(lead, _)| has(HOLDS, &squeezed(lead)));
        match self {
            Self::Origin if !has_pass => Verdict::Free,
            _ if has(HOLDS, &word) || leads() => Verdict::Held,
            Self::Presence if has(NO, &word) => Verdict::Held,
            Self::Origin | Self::Other if has_pass && has(OTHER_HOLDS, &word) => Verdict::Held,
            Self::Presence | Self::Origin | Self::Other => Verdict::Free,
            _ if word.is_empty() || has(RELEASES, &word) => Verdict::Free,
            Self::HoldFlag if has(NO, &word) => Verdict::Free,
            Self::ReleaseFlag if has(YES, &word) => Verdict::Free,
            Self::HoldFlag => Verdict::Held,
            Self::ReleaseFlag if has(NO, &word) => Verdict::Held,
            _ if has(OTHER_HOLDS, &word) || mentions(HOLDS) => Verdict::Held,
            _ if mentions(RELEASES) && mentions("not non no nicht pas") => Verdict::Held,
            _ if mentions(RELEASES) && !mentions("un to awaiting pending") => Verdict::Free,
            _ => Verdict::Unknown,
        }
    }
}

fn squeezed(text: &str) -> String {
    folded(text).chars().filter(|c| !" .-_!".contains(*c)).collect()
}

/// Whether a text under a heading holds its row, where another row has `other`.
pub(super) fn is_hold(heading: &str, text: &str, other: &str) -> bool {
    Verdicts::of(heading, [text, other].into_iter()).0.get(text) == Some(&Verdict::Held)
}

/// One label's texts, each with what it means.
struct Verdicts<'a>(BTreeMap<&'a str, Verdict>);

impl<'a> Verdicts<'a> {
    fn of(heading: &str, texts: impl Iterator<Item = &'a str>) -> Self {
        let label = Label::of(heading);
        // No word for a hold has a digit, and this spares the work on a column of dates or serial numbers.
        let is_free_text = matches!(label, Label::Origin | Label::Other);
        let mut distinct = BTreeSet::new();
        distinct.extend(texts.filter(|text| !is_free_text || !text.contains(|c: char| c.is_ascii_digit())));
        let has_pass = distinct.iter().any(|text| has(PASSES, &squeezed(text)));
        Self(distinct.into_iter().map(|text| (text, label.read(text, has_pass))).collect())
    }

    fn texts(&self, is_wanted: impl Fn(Verdict) -> bool) -> Vec<&'a str> {
        self.0.iter().filter(|(_, verdict)| is_wanted(**verdict)).map(|(text, _)| *text).collect()
    }

    /// In order. A status that we do not know holds its row where others say `Released`, since this one then does not.
    fn holding(&self) -> Vec<&'a str> {
        let has_release = self.texts(|verdict| verdict == Verdict::Free).iter().any(|text| !text.is_empty());
        self.texts(|verdict| verdict == Verdict::Held || (verdict == Verdict::Unknown && has_release))
    }
}

/// The pigs or the materials, each with its name and its labels.
struct Rows<'a> {
    noun: &'static str,
    headings: &'a [String],
    rows: Vec<(&'a str, &'a [String])>,
}

impl<'a> Rows<'a> {
    fn of_stock(stock: &'a Inventory) -> Self {
        let rows = stock.pigs.iter().map(|pig| (pig.id.as_str(), &pig.labels[..])).collect();
        Self { noun: "pig", headings: &stock.labels, rows }
    }

    fn texts(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |(_, labels)| labels.get(column).map_or("", String::as_str))
    }

    /// Whether each row is held, and what to tell the user.
    fn holds(&self, place: &Remark) -> (Vec<bool>, Vec<Remark>) {
        let (mut are_held, mut notices) = (vec![false; self.rows.len()], Vec::new());
        let say = |texts: &[&str]| listed(texts.iter().map(|text| quoted(text)));
        for (column, heading) in self.headings.iter().enumerate() {
            let verdicts = Verdicts::of(heading, self.texts(column));
            let (holding, unknown) = (verdicts.holding(), verdicts.texts(|verdict| verdict == Verdict::Unknown));
            let is_guess = unknown.first().is_some_and(|text| holding.contains(text));
            let mut names = Vec::new();
            for (row, _) in self.texts(column).enumerate().filter(|(_, text)| holding.binary_search(text).is_ok()) {
                are_held[row] = true;
                names.push(self.rows[row].0);
            }
            let heading = quoted(heading);
            if !names.is_empty() {
                let (noun, count) = (self.noun, names.len());
                let count = if count == 1 { format!("1 {noun} is") } else { format!("{count} {noun}s are") };
                let message = format!("{count} on hold, because {heading} says {}: {}", say(&holding), say(&names));
                notices.push(place.saying(message).asking(is_guess.then_some(Ask::Role)));
            }
            if !unknown.is_empty() && !is_guess {
                notices.push(place.saying(format!("{heading} says {}, which was not read as a hold", say(&unknown))));
            }
        }
        (are_held, notices)
    }
}

/// The pigs with a label such as `Rejected`, `Hold` or `Gesperrt`.
pub fn holds(stock: &Inventory) -> Vec<PigIndex> {
    let (are_held, _) = Rows::of_stock(stock).holds(&Remark::default());
    stock.indices().zip(are_held).filter(|(_, is_held)| *is_held).map(|(pig, _)| pig).collect()
}

/// What to tell the user of them.
pub(super) fn notices(stock: &Inventory, place: &Remark) -> Vec<Remark> {
    Rows::of_stock(stock).holds(place).1
}

/// Leaves no stock to the materials with such a label, and gives the notices.
pub(super) fn withhold(materials: &mut Materials, place: &Remark) -> Vec<Remark> {
    let rows = materials.list.iter().map(|material| (material.name.as_str(), &material.labels[..])).collect();
    let (are_held, mut notices) = Rows { noun: "material", headings: &materials.labels, rows }.holds(place);
    notices.extend(are_held.contains(&true).then(|| place.saying("a material on hold was given a stock of 0")));
    for (material, _) in materials.list.iter_mut().zip(are_held).filter(|(_, is_held)| *is_held) {
        material.stock = Some(Decimal::ZERO);
    }
    notices
}
