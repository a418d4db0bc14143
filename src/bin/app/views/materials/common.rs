//! The list of common materials to start from.

use ingot_blend::{
    grades::{COMMON_MATERIALS, CommonMaterial},
    workbench::Edit,
};
use leptos::prelude::*;

use crate::{
    locale,
    state::{App, use_app},
    widgets::FormDialog,
};

#[component]
pub fn AddCommonMaterials(
    /// Hears the place of the first one added.
    #[prop(into)]
    on_added: Callback<(usize,)>,
) -> impl IntoView {
    let (app, open) = (use_app(), RwSignal::new(false));
    view! {
        <button on:click=move |_| open.set(true)>"Choose common materials"</button>
        {move || open.get().then(|| form(app, open, on_added))}
    }
}

fn form(app: App, open: RwSignal<bool>, on_added: Callback<(usize,)>) -> impl IntoView {
    let (ticked, materials) = (StoredValue::new(Vec::<CommonMaterial>::new()), app.materials.get_untracked());
    let first = materials.list.len();
    let add = move || {
        if ticked.read_value().is_empty() {
            return Err("Tick a material or more.".to_owned());
        }
        app.try_edit(Edit::AddCommonMaterials(ticked.get_value())).map_err(|error| error.to_string())?;
        on_added.run((first,));
        Ok(())
    };
    let item = |&material: &CommonMaterial| {
        let tick = move |event| {
            ticked.write_value().retain(|other| *other != material);
            ticked.write_value().extend(event_target_checked(&event).then_some(material));
        };
        let (element, per_cent) = material.analysis[0];
        let is_listed = materials.named(material.name).is_some();
        view! {
            <label class="field">
                <input type="checkbox" checked=is_listed disabled=is_listed on:change=tick />
                {material.name}
                <span class="muted">{format!("{} % {element}", locale::figure(per_cent))}</span>
            </label>
        }
    };
    let group = |group: &[CommonMaterial]| {
        view! { <fieldset><legend>{group[0].group}</legend>{group.iter().map(item).collect_view()}</fieldset> }
    };
    let groups = COMMON_MATERIALS.chunk_by(|a, b| a.group == b.group).map(group).collect_view();
    view! {
        <FormDialog title="Choose common materials" open on_submit=add>
            <div class="common-materials">{groups}</div>
            <p class="muted">
                "These analyses are nominal, with no impurities. Afterwards, type your price, and correct them from your "
                "supplier’s certificate."
            </p>
        </FormDialog>
    }
}
