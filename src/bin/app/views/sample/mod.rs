//! The form that draws a stock from each source's statistics.

mod table;

use ingot_blend::{
    protocol::{Job, Reply},
    report::count,
    sample::{Sample, TypedStatistics},
    workbench::Edit,
};
use leptos::{ev::SubmitEvent, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use self::table::statistics_table;
use crate::{
    messages::capitalised,
    project::Origin,
    state::{App, use_app},
    widgets::{Dialog, Icon, Term, icon},
    workers::{self, Task},
};

/// A button that opens the form.
#[component]
pub fn DrawStock() -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button on:click=move |_| open.set(true)>"Draw a stock…"</button>
        {move || open.get().then(|| dialog(open))}
    }
}

fn dialog(open: RwSignal<bool>) -> impl IntoView {
    let close = move || open.set(false);
    view! { <Dialog title="Draw a stock from statistics" wide=true on_close=close>{Form::new(open).view()}</Dialog> }
}

#[derive(Clone, Copy)]
struct Form {
    app: App,
    open: RwSignal<bool>,
    task: Task,
    /// Notifies when lines or columns change, and not on each key.
    draft: RwSignal<TypedStatistics>,
    /// The sample that the figures came from; none for the stock in hand.
    sample: RwSignal<Option<Sample>>,
    with_alloys: RwSignal<bool>,
    pigs: RwSignal<String>,
    seed: RwSignal<String>,
    fault: RwSignal<Option<String>>,
}

impl Form {
    fn new(open: RwSignal<bool>) -> Self {
        let app = use_app();
        Self {
            app,
            open,
            task: Task::new(),
            draft: RwSignal::new(TypedStatistics::from(&Sample::default().statistics())),
            sample: RwSignal::new(Some(Sample::default())),
            with_alloys: RwSignal::new(true),
            pigs: RwSignal::default(),
            seed: RwSignal::new(Sample::SEED.to_string()),
            fault: RwSignal::default(),
        }
    }

    fn view(self) -> AnyView {
        let fault = |text| view! { <p class="banner error" role="alert">{icon(Icon::Warning)} <span>{text}</span></p> };
        let submit = move |event: SubmitEvent| {
            event.prevent_default();
            self.attempt(async move { self.draw().await });
        };
        let add_source =
            move |draft: &mut TypedStatistics| draft.add_source(&format!("Source {}", draft.sources.len() + 1));
        view! {
            <form class="stack sample-form" on:submit=submit>
                {self.settings()}
                {move || statistics_table(self.draft)}
                {move || self.fault.get().map(fault)}
                <div class="bar">
                    <button type="button" on:click=move |_| self.add_figure()>
                        "Add a constituent"
                    </button>
                    <button type="button" on:click=move |_| self.draft.update(add_source)>"Add a source"</button>
                    <button type="button" on:click=move |_| self.attempt(async move { self.rescale() })>
                        "Rescale by the limits"
                    </button>
                    <span class="grow muted">"Puts every source on the first one’s scale."</span>
                    <button class="primary" type="submit" disabled=move || self.task.running()>
                        "Draw as a new project"
                    </button>
                </div>
            </form>
        }
        .into_any()
    }

    fn settings(self) -> AnyView {
        let option = |sample: Sample| view! { <option value=sample.name()>{sample.title()}</option> };
        let choose = move |event| {
            let name = event_target_value(&event);
            self.attempt(self.start_from(Sample::ALL.into_iter().find(|sample| sample.name() == name)));
        };
        view! {
            <div class="bar sample-settings">
                <label class="field">
                    "Start from"
                    <select on:change=choose>
                        {Sample::ALL.map(option)}
                        <option value="" disabled=self.app.inventory.read_untracked().pigs.is_empty()>
                            "The stock in hand"
                        </option>
                    </select>
                </label>
                <label class="field">
                    "Pigs in all" <input inputmode="numeric" size="9" placeholder="as below" bind:value=self.pigs />
                </label>
                <label class="field">
                    <Term word="Seed" means="One seed always draws the same stock." />
                    <input inputmode="numeric" size="6" bind:value=self.seed />
                </label>
                <label class="field" hidden=move || self.sample.read().is_none()>
                    <input type="checkbox" bind:checked=self.with_alloys /> "Take this sample’s alloys too"
                </label>
            </div>
        }
        .into_any()
    }

    /// The new line may be out of sight, so it takes the focus.
    fn add_figure(self) {
        self.draft.update(|draft| draft.add_figure(""));
        request_animation_frame(|| {
            if let Ok(Some(name)) = document().query_selector(".sample-form tbody tr:last-child input") {
                let _ = name.unchecked_into::<HtmlElement>().focus();
            }
        });
    }

    fn attempt(self, work: impl Future<Output = Result<(), String>> + 'static) {
        self.task.spawn(async move {
            let fault = work.await.err().map(|fault| capitalised(&fault));
            self.fault.try_set(fault);
        });
    }

    async fn start_from(self, sample: Option<Sample>) -> Result<(), String> {
        let statistics = match sample {
            Some(sample) => sample.statistics(),
            None => match workers::run(Job::Measure(self.app.inventory.get_untracked())).await? {
                Reply::Statistics(statistics) => statistics,
                _ => return Err(workers::WRONG_REPLY.to_owned()),
            },
        };
        self.sample.set(sample);
        self.draft.set(TypedStatistics::from(&statistics));
        Ok(())
    }

    fn rescale(self) -> Result<(), String> {
        let rescaled = self.draft.read_untracked().statistics().and_then(|statistics| statistics.rescaled());
        let rescaled = TypedStatistics::from(&rescaled.map_err(|fault| fault.to_string())?);
        if rescaled == *self.draft.read_untracked() {
            return Err(
                "nothing to rescale: give a figure a limit in the first source, and another in a later one".into()
            );
        }
        self.draft.set(rescaled);
        Ok(())
    }

    async fn draw(self) -> Result<(), String> {
        let statistics = self.draft.read_untracked().statistics().map_err(|fault| fault.to_string())?;
        let seed = self.seed.read_untracked().trim().parse().map_err(|_| "the seed must be a whole number")?;
        let pigs = match self.pigs.get_untracked().trim() {
            "" => statistics.pigs(),
            typed => typed.parse().map_err(|_| "the number of pigs must be a whole number")?,
        };
        let Reply::Drawn(stock) = workers::run(Job::Draw { statistics, pigs, seed }).await? else {
            return Err(workers::WRONG_REPLY.to_owned());
        };
        let sample = self.sample.get_untracked().filter(|_| self.with_alloys.get_untracked());
        let (materials, alloys) = match sample {
            Some(sample) => (sample.materials(pigs).into(), sample.alloys(pigs)),
            None => self.app.bench.with_untracked(|bench| (bench.materials().clone(), bench.alloys().to_vec())),
        };
        self.open.set(false);
        self.app.start_project("Drawn stock", Origin::Sample);
        if self.app.edit(Edit::LoadAfresh { inventory: stock, materials, alloys }) {
            self.app.tell(format!("Drew {}, as a project of its own.", count(pigs, "pig")));
        }
        Ok(())
    }
}
