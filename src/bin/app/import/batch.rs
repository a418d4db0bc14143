//! One batch of files, from the gesture to the edit.

use std::sync::Arc;

use futures::channel::oneshot;
use ingot_blend::{
    import::{Choices, Remark, Subject, Verdict, compare_headings, join_stock},
    model::Inventory,
};
use leptos::prelude::*;

use super::{Answer, Imports, Intent, Question, Source, commit::Haul, memory};
use crate::messages::Tone;

pub fn lines(remarks: &[Remark]) -> Vec<String> {
    remarks.iter().map(Remark::to_string).collect()
}

impl Intent {
    fn subject(self) -> Option<Subject> {
        match self {
            Self::Replace(subject) | Self::Review(subject) => Some(subject),
            Self::AddShipment => Some(Subject::Inventory),
            Self::Unsaid => None,
        }
    }
}

impl Imports {
    pub(super) fn start(self, sources: Vec<Source>, intent: Intent) {
        if sources.is_empty() {
            return;
        }
        let loading = self.app.loading();
        self.app.messages.clear_errors();
        self.tasks[intent.subject().unwrap_or(Subject::Inventory) as usize].spawn(async move {
            self.app.projects.started().await;
            let mut haul = Haul::default();
            let is_one_of_several = sources.len() > 1;
            for source in sources.into_iter().map(|source| source.among_others(is_one_of_several)) {
                if self.gather(source, intent, &mut haul).await.is_none() {
                    return;
                }
            }
            self.commit(haul).await;
            drop(loading);
        });
    }

    /// Reads a file's table, and its other tables where they are wanted. None when the batch is given up.
    async fn gather(self, source: Source, intent: Intent, haul: &mut Haul) -> Option<()> {
        if source.opens_as_project(self.app).await {
            return None;
        }
        let verdict = self.settle(&source, intent, haul).await?;
        let bench = self.app.bench.get_untracked();
        for &other in &verdict.others {
            let is_empty = match other {
                Subject::Inventory => bench.inventory().pigs.is_empty(),
                Subject::Materials => bench.materials().is_empty(),
                _ => bench.alloys().is_empty(),
            };
            if !haul.sources[other as usize].is_empty() || untrack(|| self.tasks[other as usize].running()) {
                continue;
            }
            if is_empty || (intent == Intent::Unsaid && !haul.adds) {
                // The first table stands, whatever becomes of one that was not asked for.
                self.settle(&source, Intent::Replace(other), haul).await;
            } else if other != Subject::Inventory {
                haul.notices.push(format!("{}: it holds {} too, which were not loaded", source.name, other.name()));
            }
        }
        Some(())
    }

    /// Reads one table into the haul, with the user's help where it needs that.
    async fn settle(self, source: &Source, intent: Intent, haul: &mut Haul) -> Option<Arc<Verdict>> {
        let mut answer = Answer {
            verdict: source.read(intent.subject(), Choices::default()).await,
            choices: Choices::default(),
            adds: false,
        };
        let (subject, signature) = (answer.verdict.subject, answer.verdict.preview.signature.clone());
        let remembered = memory::recall(subject, &signature);
        if let Some(choices) = remembered.clone().filter(|choices| *choices != answer.choices) {
            haul.notices
                .push(format!("{}: it was read with your choices for the last file with these headings", source.name));
            (answer.verdict, answer.choices) = (source.read(Some(subject), choices.clone()).await, choices);
        }
        let verdict = &answer.verdict;
        if verdict.preview.sheets.is_empty()
            && verdict.preview.columns.is_empty()
            && verdict.faults.iter().all(|fault| fault.ask.is_none())
        {
            return self.refuse(&source.name, &verdict.faults);
        }
        let stock = Some(self.app.inventory.get_untracked()).filter(|stock| !stock.pigs.is_empty());
        let (may_replace, base) = match (subject, &haul.inventory) {
            (Subject::Alloys | Subject::Materials | Subject::Bath, _) => (true, None),
            (_, Some(earlier)) => (false, Some(earlier.clone())),
            (_, None) => (intent != Intent::AddShipment || stock.is_none(), stock),
        };
        answer.adds = !may_replace;
        let clashes =
            base.as_ref().is_some_and(|base| !may_replace && !compare_headings(base, &verdict.inventory).0.is_empty());
        let must_choose = intent == Intent::Unsaid && may_replace && base.is_some();
        let is_doubtful = if remembered.is_some() { !verdict.faults.is_empty() } else { verdict.is_doubtful() };
        if is_doubtful || clashes || must_choose || matches!(intent, Intent::Review(_)) {
            answer = self.ask(source.clone(), answer, may_replace, base).await?;
            memory::keep(subject, &signature, &answer.choices);
        }
        haul.notices.extend(lines(&answer.verdict.notices));
        haul.sources[subject as usize].push(source.clone());
        if subject == Subject::Alloys {
            haul.alloys = Some(answer.verdict.alloys.clone());
        } else if subject == Subject::Materials {
            haul.materials = Some(answer.verdict.materials.clone());
        } else if let Some(earlier) = haul.inventory.take() {
            let both = join_stock(&earlier, &answer.verdict.inventory)
                .map_or_else(|faults| self.refuse(&source.name, &faults), Some)?;
            haul.notices.extend(lines(&both.notices));
            haul.inventory = Some(Arc::new(both.table));
        } else {
            (haul.inventory, haul.adds) = (Some(answer.verdict.inventory.clone()), answer.adds);
        }
        Some(answer.verdict)
    }

    async fn ask(
        self,
        source: Source,
        answer: Answer,
        may_replace: bool,
        base: Option<Arc<Inventory>>,
    ) -> Option<Answer> {
        /// Takes the question down, however the wait ends.
        struct Asked(Imports, u32);
        impl Drop for Asked {
            fn drop(&mut self) {
                self.0.questions.update(|questions| questions.retain(|question| question.id != self.1));
            }
        }
        self.asked.update_value(|count| *count += 1);
        let (asked, (sender, answered)) = (Asked(self, self.asked.get_value()), oneshot::channel());
        let question = Question { id: asked.1, source, answer, may_replace, base, sender };
        self.questions.update(|questions| questions.push(question));
        answered.await.ok()
    }

    pub(super) fn refuse<T>(self, name: &str, faults: &[Remark]) -> Option<T> {
        let (cause, details) = match faults {
            [fault] if fault.line.is_none() => (format!(": {}", fault.message), Vec::new()),
            _ => (String::new(), lines(faults)),
        };
        self.app.messages.keep(
            Tone::Error,
            format!("“{name}” was not loaded{cause}. Your work is as it was."),
            details,
        );
        None
    }
}
