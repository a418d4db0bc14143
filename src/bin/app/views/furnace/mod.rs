//! The Furnace screen, for a tablet and a gloved hand: sample, correct, sample again, pour.

mod advice;
mod heat;
mod heel;
mod intake;
mod options;
mod pour;
mod reading;
mod start;
mod verdict;
mod windows;

use leptos::{html, prelude::*};

pub use self::pour::PourDialog;
use self::{heat::HeatInHand, heel::Heel, start::Start};
use crate::{route::Screen, state::use_app, widgets::Empty};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// A planned ingot or a heat, by number.
    Heat(u32),
    /// Not planned here, and not sampled yet.
    Bath,
    Heel,
}

/// Outlives the screen, so that a look at the plan loses nothing.
#[derive(Clone, Copy)]
struct Chosen(RwSignal<Option<Choice>>);

pub fn provide_furnace() {
    provide_context(Chosen(RwSignal::new(None)));
}

pub fn use_choice() -> RwSignal<Option<Choice>> {
    expect_context::<Chosen>().0
}

#[component]
pub fn FurnaceScreen() -> impl IntoView {
    let (app, chosen) = (use_app(), use_choice());
    let has_gone = move |number| app.bench.with(|bench| bench.heat(number).is_none() && bench.ingot(number).is_none());
    let choice =
        Memo::new(move |_| chosen.get().filter(|&choice| !matches!(choice, Choice::Heat(number) if has_gone(number))));
    let ready = Memo::new(move |_| app.bench.with(|bench| bench.problem().is_ok() && !bench.alloys().is_empty()));
    let content = move || match choice.get() {
        _ if !ready.get() => view! {
            <Empty title="The furnace needs alloys, and something to add">
                "Choose your alloys, with a stock or materials that go with them, on the "
                <a href=Screen::Plan.href()>"Plan screen"</a> "."
            </Empty>
        }
        .into_any(),
        None => view! { <Start /> }.into_any(),
        Some(Choice::Heat(number)) => view! { <HeatInHand number /> }.into_any(),
        Some(Choice::Bath) => view! { <heat::NewBath /> }.into_any(),
        Some(Choice::Heel) => view! { <Heel /> }.into_any(),
    };
    view! { <section class="screen flowing furnace" aria-label="Furnace">{content}</section> }
}

/// The title of what is in hand, with the way back.
#[component]
fn Title(#[prop(into)] text: Signal<String>, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let chosen = use_choice();
    view! {
        <div class="bar furnace-title">
            <button on:click=move |_| chosen.set(None)>"Back"</button>
            <h2 class="grow">{text}</h2>
            {children.map(|children| children())}
        </div>
    }
}

/// One thing to do. It takes the keyboard's place, since the button that led to it has gone.
#[component]
fn Step(#[prop(into)] title: String, children: Children) -> impl IntoView {
    let heading = NodeRef::<html::H3>::new();
    Effect::new(move |_| heading.get().map(|heading| heading.focus()));
    view! { <div class="card stack step"><h3 node_ref=heading tabindex="-1">{title}</h3> {children()}</div> }
}
