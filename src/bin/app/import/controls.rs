//! The choices for a whole file.

use ingot_blend::{
    import::{Ask, Choices, DecimalMark, Subject, Unit},
    model::{ShareUnit, Side, WeightUnit},
};
use leptos::prelude::*;

use super::dialog::Review;
use crate::widgets::Choice;

const FOUND: &str = "As found";
const MARKS: [(&str, Option<DecimalMark>); 3] =
    [(FOUND, None), ("Point: 1,204.5", Some(DecimalMark::Point)), ("Comma: 1.204,5", Some(DecimalMark::Comma))];
const SEPARATORS: [(&str, Option<char>); 6] = [
    (FOUND, None),
    ("Comma", Some(',')),
    ("Semicolon", Some(';')),
    ("Tab", Some('\t')),
    ("Bar", Some('|')),
    ("Spaces", Some(' ')),
];
const ENCODINGS: [(&str, Option<&str>); 12] = [
    (FOUND, None),
    ("UTF-8", Some("utf-8")),
    ("Western", Some("windows-1252")),
    ("Central European", Some("windows-1250")),
    ("Cyrillic", Some("windows-1251")),
    ("Greek", Some("windows-1253")),
    ("Turkish", Some("windows-1254")),
    ("Mac", Some("macintosh")),
    ("Japanese", Some("shift_jis")),
    ("Chinese", Some("gbk")),
    ("Traditional Chinese", Some("big5")),
    ("Korean", Some("euc-kr")),
];
const SIDES: [(&str, Option<Side>); 3] =
    [(FOUND, None), ("A maximum", Some(Side::Max)), ("A minimum", Some(Side::Min))];

pub fn units_of(weight: bool) -> Vec<Unit> {
    if weight { WeightUnit::ALL.map(Unit::Weight).into() } else { ShareUnit::ALL.map(Unit::Share).into() }
}

/// One select. `is` says whether the option at a place is the chosen one, and `set` makes it so.
struct Control {
    label: &'static str,
    ask: Ask,
    names: Vec<String>,
    is: fn(&Choices, usize) -> bool,
    set: fn(&mut Choices, usize),
}

fn names<T>(options: &[(&str, T)]) -> Vec<String> {
    options.iter().map(|(name, _)| (*name).to_owned()).collect()
}

fn unit_names(weight: bool) -> Vec<String> {
    ["As typed"].into_iter().chain(units_of(weight).into_iter().map(Unit::symbol)).map(str::to_owned).collect()
}

fn selects(review: Review) -> Vec<Control> {
    let (is_text, has_hidden) =
        review.verdict.with_untracked(|verdict| (verdict.preview.sheets.is_empty(), verdict.preview.has_hidden_rows));
    let all = [
        (
            true,
            Control {
                label: "Decimal mark",
                ask: Ask::DecimalMark,
                names: names(&MARKS),
                is: |choices, at| choices.decimal_mark == MARKS[at].1,
                set: |choices, at| choices.decimal_mark = MARKS[at].1,
            },
        ),
        (
            true,
            Control {
                label: "Weights with no unit",
                ask: Ask::WeightUnit,
                names: unit_names(true),
                is: |choices, at| choices.weight_unit == at.checked_sub(1).map(|at| WeightUnit::ALL[at]),
                set: |choices, at| choices.weight_unit = at.checked_sub(1).map(|at| WeightUnit::ALL[at]),
            },
        ),
        (
            true,
            Control {
                label: "Shares with no unit",
                ask: Ask::ShareUnit,
                names: unit_names(false),
                is: |choices, at| choices.share_unit == at.checked_sub(1).map(|at| ShareUnit::ALL[at]),
                set: |choices, at| choices.share_unit = at.checked_sub(1).map(|at| ShareUnit::ALL[at]),
            },
        ),
        (
            review.subject == Subject::Alloys,
            Control {
                label: "A lone figure",
                ask: Ask::LoneLimits,
                names: names(&SIDES),
                is: |choices, at| choices.lone_limits == SIDES[at].1,
                set: |choices, at| choices.lone_limits = SIDES[at].1,
            },
        ),
        (
            !is_text || has_hidden,
            Control {
                label: "Hidden rows",
                ask: Ask::HiddenRows,
                names: names(&[("Read them", ()), ("Leave them out", ())]),
                is: |choices, at| choices.skip_hidden == (at == 1),
                set: |choices, at| choices.skip_hidden = at == 1,
            },
        ),
        (
            is_text,
            Control {
                label: "Separator",
                ask: Ask::Separator,
                names: names(&SEPARATORS),
                is: |choices, at| choices.separator == SEPARATORS[at].1,
                set: |choices, at| choices.separator = SEPARATORS[at].1,
            },
        ),
        (
            is_text,
            Control {
                label: "Encoding",
                ask: Ask::Encoding,
                names: names(&ENCODINGS),
                is: |choices, at| choices.encoding.as_deref() == ENCODINGS[at].1,
                set: |choices, at| choices.encoding = ENCODINGS[at].1.map(str::to_owned),
            },
        ),
    ];
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, control)| control).collect()
}

/// Marked when a fault or a guess turns on it.
fn select(
    review: Review,
    label: &'static str,
    ask: Ask,
    names: Vec<String>,
    chosen: Signal<usize>,
    on_choose: Callback<(usize,)>,
) -> impl IntoView {
    view! {
        <div class:asked=move || review.asks(ask)>
            <Choice label=label names=names chosen=chosen on_choose=on_choose />
        </div>
    }
}

pub fn controls(review: Review) -> impl IntoView {
    let preview = move || review.verdict.read().preview.clone();
    let sheets = untrack(preview).sheets;
    let sheet = (sheets.len() > 1).then(|| {
        let names = sheets.clone();
        let chosen = Signal::derive(move || {
            let sheet = review.choices.read().sheet.clone().or(review.verdict.read().preview.sheet.clone());
            review.verdict.read().preview.sheets.iter().position(|name| Some(name) == sheet.as_ref()).unwrap_or(0)
        });
        let choose =
            move |(at,): (usize,)| review.choose(&|choices| relocate(choices).sheet = Some(sheets[at].clone()));
        select(review, "Sheet", Ask::Sheet, names, chosen, Callback::new(choose))
    });
    let turned = move || review.choices.read().turned.unwrap_or(review.verdict.read().preview.turned);
    let turn = move |(at,): (usize,)| review.choose(&|choices| relocate(choices).turned = Some(at == 1));
    let label = match review.subject {
        Subject::Inventory => "Each pig is",
        Subject::Alloys => "Each alloy is",
        Subject::Materials => "Each material is",
        Subject::Bath => "Each burn is",
    };
    let layout = select(
        review,
        label,
        Ask::HeadingRow,
        names(&[("A row", ()), ("A column", ())]),
        Signal::derive(move || turned().into()),
        Callback::new(turn),
    );
    let move_heading = move |event| {
        let (line, turned) = (event_target_value(&event).parse().ok().filter(|line| *line > 0), untrack(turned));
        review.choose(&|choices| (choices.heading_row, choices.turned) = (line, Some(turned)));
    };
    let other = move |Control { label, ask, names, is, set }| {
        let count = names.len();
        let chosen = Signal::derive(move || (0..count).find(|&at| is(&review.choices.read(), at)).unwrap_or(0));
        select(
            review,
            label,
            ask,
            names,
            chosen,
            Callback::new(move |(at,)| review.choose(&|choices| set(choices, at))),
        )
    };
    view! {
        <div class="import-controls">
            {sheet}
            {layout}
            <div>
                <label class="field">
                    <span class="muted">{move || if turned() { "Heading column" } else { "Heading row" }}</span>
                    <input type="number" min="1" on:change=move_heading
                        prop:value=move || review.choices.read().heading_row.unwrap_or(review.verdict.read().preview.heading_row.max(1)) />
                </label>
            </div>
            {selects(review).into_iter().map(other).collect_view()}
        </div>
    }
}

/// Forgets the choices that were for the table where it stood before.
fn relocate(choices: &mut Choices) -> &mut Choices {
    (choices.heading_row, choices.turned) = (None, None);
    choices.columns.clear();
    choices
}
