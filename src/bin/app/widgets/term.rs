use leptos::{ev, prelude::*};
use web_sys::Element;

const TIP_WIDTH: f64 = 300.0;

const GLOSSARY: [(&str, &str); 23] = [
    ("pig", "One cast piece of metal, with its own weight and certificate. It goes into a melt whole or not at all."),
    (
        "ingot",
        "What one melt makes, which a foundry calls a heat. Its weight and chemistry must meet an alloy's limits.",
    ),
    ("alloy", "A grade that you make: a weight window for one ingot, and limits on its chemistry."),
    (
        "assay",
        "The share of the main metal. Among equal plans, the one that spends the least assay keeps the best pigs back.",
    ),
    ("tramp", "An impurity. An alloy usually gives it an upper limit only."),
    ("constituent", "Anything that a certificate gives a share of: the main metal or an impurity."),
    ("idle", "In stock, but in no ingot of this plan. Idle pigs wait for the next shipment."),
    ("blend", "A set of pigs that might be melted together. It is feasible when it meets every limit."),
    ("bedsheet", "One alloy's limits as a table: what each pig adds to or takes from the room under each limit."),
    ("superfluous", "A limit that no blend of these pigs can break, so it need not be checked."),
    ("bound", "A figure that no plan can beat, with a proof. The best plan lies between this plan and the bound."),
    ("pinned", "Kept exactly as it is when you plan again. A pinned ingot counts toward its order."),
    ("held", "Still in stock, but left out of planning until you release it."),
    ("order", "The fewest and the most ingots wanted of an alloy. Orders come before any other goal."),
    (
        "closest limit",
        "The limit on chemistry that this ingot comes nearest to, for the size of its window; or the one it breaks.",
    ),
    ("step", "The least amount of a material that the floor can weigh or add: 0.5 kg, say, or one 7 kg waffle."),
    ("metal yield", "How much of its weight becomes liquid metal. The rest is lost as dross, dirt or oil."),
    (
        "recovery",
        "How much of an element the bath shows, in per cent of what the certificates give. 90 means that a tenth burns off.",
    ),
    (
        "pickup",
        "What the furnace adds to an element, as when iron comes off the tools. It is added to the melt's reading.",
    ),
    ("margin", "How far inside its limits a plan must stay, to allow for scatter."),
    (
        "share of the charge",
        "The least and the most of the charged weight, in per cent, that may be one kind of thing, such as returns.",
    ),
    ("seed", "Where the search's random choices start. Another seed may find another plan."),
    ("effort", "A fixed amount of work instead of a time; 100000 is about a second. With one seed, it gives one plan."),
];

/// Case and a plural `s` do not matter.
pub fn meaning(word: &str) -> Option<&'static str> {
    let is_word = |entry: &str| [word, word.trim_end_matches('s')].iter().any(|form| form.eq_ignore_ascii_case(entry));
    GLOSSARY.iter().find(|(entry, _)| is_word(entry)).map(|(_, meaning)| *meaning)
}

/// A word of the trade that explains itself on hover, focus or touch.
#[component]
pub fn Term(
    /// As it is shown.
    word: &'static str,
    /// For a word that the glossary lacks.
    #[prop(optional)]
    means: Option<&'static str>,
) -> impl IntoView {
    let meaning = means.or_else(|| meaning(word));
    let corner = RwSignal::new(None);
    let show = move |event: &ev::Event| {
        let word = event_target::<Element>(event).get_bounding_client_rect();
        let page = document().document_element().map_or(0, |page| page.client_width());
        corner.set(Some((word.left().min(f64::from(page) - TIP_WIDTH - 8.0).max(8.0), word.bottom())));
    };
    // Fixed, so that a scrolling table cannot clip it.
    let tip = move |(left, top): (f64, f64)| {
        let [left, top] = [left, top].map(|place| format!("{place:.0}px"));
        view! { <span class="tip" aria-hidden="true" style:left=left style:top=top>{meaning}</span> }
    };
    view! {
        <span
            class="term"
            tabindex="0"
            aria-description=meaning
            on:mouseenter=move |event| show(&event)
            on:focus=move |event| show(&event)
            on:mouseleave=move |_| corner.set(None)
            on:blur=move |_| corner.set(None)
            on:keydown=move |_| corner.set(None)
        >
            {word}
            {move || corner.get().map(tip)}
        </span>
    }
}
