//! "This pig is unavailable", and the same help for an ingot that an edit has broken.

use ingot_blend::{
    model::{Ingot, PigIndex, Problem},
    protocol::{Job, Reply},
    report::{Gauge, Scale, count},
    workbench::{Edit, Fault, MendRequest, Move, Remedies},
};
use leptos::prelude::*;

use super::Desk;
use crate::{
    locale,
    state::today,
    views::amounts,
    widgets::{Dialog, Term, figure::heading, gauge_window},
    workers::{self, Task},
};

/// An ingot in need of mending.
#[derive(Clone)]
struct Case {
    desk: Desk,
    problem: Problem,
    number: u32,
    lost: Option<PigIndex>,
    /// The ingot without its lost and held pigs.
    rest: Ingot,
}

impl Case {
    fn id(&self, pig: PigIndex) -> String {
        self.problem.inventory().pig(pig).id.clone()
    }

    /// Takes out the pigs that cannot stay, and makes these moves.
    fn edit(&self, moves: &[Move]) -> Edit {
        let (bench, from) = (self.desk.app.bench.read_untracked(), Some(self.number));
        let whole = bench.ingot(self.number).into_iter().flat_map(|planned| &planned.ingot.charge.pigs);
        let held = whole.filter(|&&pig| Some(pig) != self.lost && !self.rest.charge.pigs.contains(&pig));
        let moves = held.map(|&pig| Move { pig, from, to: None }).chain(moves.iter().copied()).collect();
        Edit::Mend { ingot: self.number, lost: self.lost, moves }
    }

    fn button(&self, class: &'static str, text: String, moves: &[Move], news: String) -> impl IntoView + use<> {
        self.command(class, text, self.edit(moves), news)
    }

    fn command(&self, class: &'static str, text: String, edit: Edit, news: String) -> impl IntoView + use<> {
        let (app, lost) = (self.desk.app, self.lost);
        let hold = lost.map(|pig| format!(" {} is on hold until you release it.", self.id(pig))).unwrap_or_default();
        let apply = move |_| {
            if app.edit(edit.clone()) {
                app.tell(format!("{news}{hold}"));
            }
        };
        view! { <button class=class on:click=apply>{text}</button> }
    }
}

#[component]
pub fn MendDialog(desk: Desk) -> impl IntoView {
    let (number, lost) = desk.mending.get_untracked()?;
    let bench = desk.app.bench.get_untracked();
    let answer = RwSignal::new(None);
    let asked = bench.mend_request(number, lost).map_err(|error| error.to_string());
    Task::new().spawn(async move { answer.set(Some(ask(desk, lost, asked).await)) });
    let title = match lost {
        Some(pig) => format!("Pig {} is unavailable", bench.inventory().pig(pig).id),
        None => format!("Mend ingot {number}"),
    };
    let content = move || match answer.get() {
        None => view! { <p class="muted">"Looking for the smallest change that keeps every limit…"</p> }.into_any(),
        Some(Err(message)) => view! { <p class="banner error">{message}</p> }.into_any(),
        Some(Ok((case, remedies))) => untrack(|| offer(&case, &remedies)),
    };
    Some(view! {
        <Dialog title on_close=move |()| desk.mending.set(None)>
            <div class="stack remedies" aria-live="polite">{content}</div>
        </Dialog>
    })
}

async fn ask(
    desk: Desk,
    lost: Option<PigIndex>,
    request: Result<MendRequest, String>,
) -> Result<(Case, Remedies), String> {
    let request = request?;
    let problem = desk.app.problem.get_untracked().ok_or("There is no stock to mend it from.")?;
    let case = Case { desk, number: request.target.number, lost, rest: request.target.ingot.clone(), problem };
    match workers::run(Job::Mend { tables: (&case.problem).into(), request }).await? {
        Reply::Remedies(remedies) => Ok((case, remedies)),
        _ => Err(workers::WRONG_REPLY.into()),
    }
}

fn offer(case: &Case, remedies: &Remedies) -> AnyView {
    let number = case.number;
    let over_order =
        case.desk.app.bench.read().ingot(number).is_some_and(|planned| planned.fault == Some(Fault::OverOrder));
    let hopeless = !remedies.sound_without && remedies.replacements.is_empty() && remedies.moves.is_empty();
    let advice = match () {
        () if over_order => Some(
            "Its alloy’s order allows no more ingots. Raise the order on the Alloys screen, or break this ingot up.",
        ),
        () if hopeless && remedies.cannot_keep_all => Some(
            "The idle pigs and those of the unpinned ingots cannot make all these ingots: that is proved. Break this \
             ingot up, then press Plan to blend its other pigs afresh.",
        ),
        () if hopeless => Some(
            "No replacement fits, and no way was found to keep every ingot. Break this ingot up, then press Plan to \
             blend its other pigs afresh.",
        ),
        () => None,
    };
    let mended = format!("Ingot {number} is inside its limits.");
    let without = remedies.sound_without.then(|| {
        let (text, command) = match case.problem.materials().is_empty() {
            true => (format!("The rest of ingot {number} keeps every limit."), "Do without"),
            false => (format!("With its additions worked out again, ingot {number} keeps every limit."), "Dose again"),
        };
        view! {
            <div class="bar">
                <p class="grow">{text}</p>
                {case.button("primary", command.into(), &[], mended.clone())}
            </div>
        }
    });
    let scattered = format!("The pigs of ingot {number} are idle.");
    let scatter: Vec<Move> =
        case.rest.charge.pigs.iter().map(|&pig| Move { pig, from: Some(number), to: None }).collect();
    let break_up =
        if scatter.is_empty() && case.lost.is_none() { Edit::RemoveIngot(number) } else { case.edit(&scatter) };
    let (desk, class) = (case.desk, if advice.is_some() { "primary" } else { "" });
    view! {
        {advice.map(|advice| view! { <p>{advice}</p> })}
        {advice.is_none().then(|| (without, replacements(case, remedies), moves(case, remedies, mended)))}
        <div class="actions">
            {case.command(class, format!("Break up ingot {number}"), break_up, scattered)}
            <button on:click=move |_| desk.mending.set(None)>"Cancel"</button>
        </div>
    }
    .into_any()
}

fn replacements(case: &Case, remedies: &Remedies) -> Option<impl IntoView + use<>> {
    let (stock, number) = (case.problem.inventory(), case.number);
    let (scale, listed) = (Scale::weight(stock), remedies.replacements.len());
    let row = |&pig: &PigIndex| {
        let (id, step) = (case.id(pig), Move { pig, from: None, to: Some(number) });
        let after = case.desk.app.bench.read_untracked().edited(case.edit(&[step]), today()).ok();
        let mended = after.as_ref().and_then(|after| after.ingot(number));
        let closest = mended.map(|mended| Gauge::closest(&case.problem, mended.ingot.alloy, &mended.ingot.charge));
        view! {
            <tr>
                <td>{case.button("", format!("Use {id}"), &[step], format!("{id} is in ingot {number}."))}</td>
                <td class="num">{locale::figure(scale.exact(stock.pig(pig).weight).to_string())}</td>
                <td>{closest.map(|closest| (gauge_window(&closest), locale::sentence(closest.sentence())))}</td>
            </tr>
        }
    };
    let fit = count(remedies.replacement_count, "idle pig");
    let which = if listed < remedies.replacement_count {
        format!(" These {listed} leave the most room.")
    } else {
        String::new()
    };
    (listed > 0).then(|| {
        view! {
            <p>{format!("{fit} can bring ingot {number} inside its limits.{which}")}</p>
            <table>
                <thead>
                    <tr>
                        <th>"Replacement"</th>
                        <th class="num">{heading("Weight", scale.symbol)}</th>
                        <th><Term word="Closest limit" /></th>
                    </tr>
                </thead>
                <tbody>{remedies.replacements.iter().map(row).collect_view()}</tbody>
            </table>
        }
    })
}

fn moves(case: &Case, Remedies { moves, gives_up, .. }: &Remedies, news: String) -> Option<impl IntoView + use<>> {
    let (number, many) = (case.number, count(moves.chunk_by(PartialEq::eq).count(), "move"));
    let text = match gives_up {
        Some(given) => format!(
            "No way was found to keep every ingot. Giving up ingot {given}, which matters less, \
             saves ingot {number} in {many}:"
        ),
        None => format!("No single idle pig fits. With {many}, every ingot keeps its limits:"),
    };
    let place = |number: Option<u32>| number.map_or("the idle pile".to_owned(), |number| format!("ingot {number}"));
    let line = |alike: &[Move]| {
        let Move { pig, from, to } = alike[0];
        let pieces = case.problem.inventory().pig(pig).pieces.map(|_| alike.len() as u32);
        let journey = format!(" from {} to {}", place(from), place(to));
        view! { <li><strong>{amounts::pig(&case.id(pig), pieces)}</strong> {journey}</li> }
    };
    (!moves.is_empty()).then(|| {
        view! {
            <p>{text}</p>
            <ol>{moves.chunk_by(PartialEq::eq).map(line).collect_view()}</ol>
            <p>{case.button("primary", "Make these moves".into(), moves, news)}</p>
        }
    })
}
