//! Filling the furnace around what is left in it.

use ingot_blend::{
    model::{AlloyIndex, Ingot},
    workbench::{Edit, Sample},
};
use leptos::prelude::*;

use super::{
    Title,
    advice::{Advice, Purpose},
    heat::FirstSample,
    use_choice,
};
use crate::{route::Screen, state::use_app};

#[component]
pub fn Heel() -> impl IntoView {
    let (app, chosen, heel) = (use_app(), use_choice(), RwSignal::new(None::<(AlloyIndex, Sample)>));
    let join = move |ingot: Ingot| {
        if app.edit(Edit::AddIngot(ingot)) {
            app.tell(format!("Ingot {} is in the plan, pinned.", app.bench.read_untracked().work().last_number));
            chosen.set(None);
            app.go(Screen::Plan);
        }
    };
    let advice = move |(alloy, metal): (AlloyIndex, Sample)| {
        view! {
            <Advice title="The heel" purpose=Purpose::Fill alloy metal on_take=join on_ready=move |()| ()>
                <button on:click=move |_| heel.set(None)>"Change the heel"</button>
            </Advice>
        }
    };
    view! {
        <Title text="Fill around a heel" />
        <div hidden=move || heel.read().is_some()>
            <FirstSample title="What is left in the furnace?" weight="Heel weight" command="Fill the furnace" is_heel=true
                on_done=move |alloy, sample| heel.set(Some((alloy, sample))) />
        </div>
        {move || heel.get().map(advice)}
    }
}
