//! The preview: a file as it was understood, for the user to correct.

use std::sync::Arc;

use ingot_blend::{
    import::{Ask, Choices, Remark, Subject, Verdict, compare_headings, digest},
    report::count,
};
use leptos::prelude::*;

use super::{Answer, Imports, Source, controls::controls, grid::grid};
use crate::{
    locale,
    messages::capitalised,
    state::is_other,
    widgets::{Dialog, Icon, icon},
    workers::Task,
};

const MOST_LISTED: usize = 200;

/// What the parts of the preview share.
#[derive(Clone, Copy)]
pub struct Review {
    source: StoredValue<Source, LocalStorage>,
    task: Task,
    latest: RwSignal<Arc<Verdict>>,
    pub verdict: Memo<Arc<Verdict>>,
    pub choices: RwSignal<Choices>,
    pub subject: Subject,
}

impl Review {
    /// Changes the choices, and reads the file again.
    pub fn choose(self, change: &dyn Fn(&mut Choices)) {
        self.choices.update(change);
        let (source, choices) = (self.source.get_value(), self.choices.get_untracked());
        self.task.spawn(async move { self.latest.set(source.read(Some(self.subject), choices).await) });
    }

    /// Whether a fault or a guess turns on this choice.
    pub fn asks(self, ask: Ask) -> bool {
        let verdict = self.verdict.read();
        verdict.faults.iter().chain(&verdict.notices).any(|remark| remark.ask == Some(ask))
    }
}

#[component]
pub fn ImportDialog() -> impl IntoView {
    let imports: Imports = expect_context();
    let (id, source, Answer { choices, verdict, .. }, may_replace, base) =
        imports.questions.with_untracked(|questions| {
            questions.first().map(|first| {
                (first.id, first.source.clone(), first.answer.clone(), first.may_replace, first.base.clone())
            })
        })?;
    let (title, subject, may_add) = (format!("Check {}", source.name), verdict.subject, base.is_some());
    let latest = RwSignal::new(verdict);
    let verdict = Memo::new_with_compare(move |_| latest.get(), is_other);
    let review = Review {
        source: StoredValue::new_local(source),
        task: Task::new(),
        latest,
        verdict,
        choices: RwSignal::new(choices),
        subject,
    };
    let clashes = Memo::new(move |_| {
        base.as_ref().map(|base| compare_headings(base, &verdict.read().inventory).0).unwrap_or_default()
    });
    let answer = move |adds: Option<bool>| {
        let answer =
            adds.map(|adds| Answer { choices: review.choices.get_untracked(), verdict: verdict.get_untracked(), adds });
        imports.questions.update(|questions| {
            let question = questions.iter().position(|question| question.id == id).map(|place| questions.remove(place));
            question.zip(answer).map(|(question, answer)| question.sender.send(answer));
        });
    };
    let unready = move || review.task.running() || !verdict.read().faults.is_empty();
    let replacing = match (subject, may_add) {
        (Subject::Inventory, true) => "Replace the stock".to_owned(),
        _ => format!("Load the {}", subject.name()),
    };
    Some(view! {
        <Dialog title=title wide=true on_close=move |()| answer(None)>
            {move || summary(&verdict.read(), &clashes.read())}
            {controls(review)}
            {grid(review)}
            <div class="actions">
                <p class="muted grow">"Your choices are kept for the next file with these headings."</p>
                <button autofocus on:click=move |_| answer(None)>"Cancel"</button>
                <button hidden=!may_add class:primary=!may_replace
                    disabled=move || unready() || !clashes.read().is_empty()
                    on:click=move |_| answer(Some(true))>"Add to the stock"</button>
                <button hidden=!may_replace class="primary" disabled=unready on:click=move |_| answer(Some(false))>
                    {replacing}
                </button>
            </div>
        </Dialog>
    })
}

fn summary(verdict: &Verdict, clashes: &[Remark]) -> impl IntoView + use<> {
    let is_sound = verdict.faults.is_empty();
    let found = match verdict.subject {
        Subject::Inventory => digest::of_stock(&verdict.inventory, &|plain| locale::figure(plain)),
        Subject::Materials => digest::of_materials(&verdict.materials),
        _ => digest::of_alloys(&verdict.alloys),
    };
    let (class, sign, headline) = match verdict.faults.len() {
        0 if clashes.is_empty() && !verdict.is_doubtful() => ("banner", Icon::Check, format!("Found {found}.")),
        0 => ("banner warning", Icon::Warning, format!("Found {found}. Check what was assumed.")),
        faults => {
            let advice = "Correct how the file is read below, or mend it and choose it again. Your work is as it was.";
            ("banner error", Icon::Warning, format!("{} in the way. {advice}", count(faults, "fault")))
        }
    };
    let line = |remark: &Remark| {
        let place = remark.cell();
        view! { <li>{capitalised(&if place.is_empty() { remark.message.clone() } else { format!("{place}: {}", remark.message) })}</li> }
    };
    let lines: Vec<_> =
        verdict.faults.iter().chain(clashes).chain(&verdict.notices).take(MOST_LISTED).map(line).collect();
    let is_empty = lines.is_empty();
    view! {
        <div class=class role=(!is_sound).then_some("alert")>
            {icon(sign)}
            <div class="import-remarks grow">
                <strong>{headline}</strong>
                <ul tabindex="0" aria-label=if is_sound { "Notices" } else { "Faults" } hidden=is_empty>{lines}</ul>
            </div>
        </div>
    }
}
