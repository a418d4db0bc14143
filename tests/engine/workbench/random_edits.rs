//! Whatever is done in whatever order, the marks on the ingots are those that a fresh check gives.

use ingot_blend::{model::Side, project, random::Random, verify::verify, workbench::Fault};

use super::*;
use crate::support::random_problem;

fn random_edit(bench: &Workbench, random: &mut Random) -> Option<Edit> {
    // One past the end now and then, as from a screen that is out of date.
    let [pig, other] = [(); 2].map(|()| PigIndex::new(random.below(bench.inventory().pigs.len() + 1)));
    let alloy = AlloyIndex::new(random.below(bench.alloys().len() + 1));
    let number = bench.ingots().get(random.below(bench.ingots().len() + 1)).map_or(99, |planned| planned.number);
    let (side, yes) = (Side::BOTH[random.below(2)], random.chance(0.6));
    let text = ["", "0.3", "0.6", "<0.5", "1", "2", "3.5"][random.below(7)].to_owned();
    Some(match random.below(18) {
        0 => Edit::SetPig { pig, field: PigField::Weight, text },
        1 => Edit::SetPig { pig, field: PigField::Reading(random.below(3)), text },
        2 => Edit::Hold { pigs: vec![pig], held: yes },
        3 => Edit::RemovePigs(vec![pig]),
        4 => Edit::SetAlloy {
            alloy,
            field: AlloyField::Limit(bench.quantities().get(random.below(3))?.clone(), side),
            text,
        },
        5 => Edit::SetAlloy { alloy, field: AlloyField::Weight(side), text },
        6 => Edit::SetAlloy { alloy, field: if yes { AlloyField::Ingots(side) } else { AlloyField::Pigs(side) }, text },
        7 if yes => Edit::AddAlloy { like: Some(alloy) },
        7 => Edit::RemoveAlloy(alloy),
        8 => Edit::Pin { ingots: vec![number], pinned: yes },
        9 => Edit::Move(place(bench, pig), yes.then_some(number)),
        10 => Edit::Swap(place(bench, pig), place(bench, other)),
        11 => Edit::Melt(vec![number]),
        12 => Edit::AddIngot(Ingot::of_pigs(alloy, vec![pig, other])),
        13 => Edit::Print(vec![number]),
        14 => {
            let mut list = Inventory::clone(bench.inventory());
            random.shuffle(&mut list.pigs);
            list.pigs.truncate(list.pigs.len().saturating_sub(usize::from(yes)));
            load_stock(list)
        }
        _ => adoption(bench, Method::Vector)?,
    })
}

#[test]
fn charges_always_pass_verify_and_the_work_always_reads_back() {
    let (mut broken, mut melted) = (0, 0);
    for seed in 0..60 {
        let (problem, random) = (random_problem(seed, 14), &mut Random::new(seed));
        let mut bench = planned(&loaded(Inventory::clone(problem.inventory()), problem.alloys().to_vec()));
        for _ in 0..30 {
            let Some(Ok(next)) = random_edit(&bench, random).map(|edit| bench.edited(edit, day(2))) else { continue };
            bench = next;
            match bench.problem() {
                Ok(problem) => {
                    assert_eq!(verify(problem, &bench.sound_plan()), Ok(()), "seed {seed}");
                    assert!(
                        bench.ingots().iter().all(|planned| planned.fault != Some(Fault::Unchecked)),
                        "seed {seed}"
                    );
                }
                // A window is closed between the typing of its two ends.
                Err(_) => assert_eq!(bench.charges().count(), 0, "seed {seed}"),
            }
            assert!(bench.sound_plan().pigs().all(|pig| !bench.is_held(pig)), "seed {seed}");
            let text = project::write(bench.work());
            let back = Workbench::resume(project::read(text.as_bytes()).unwrap());
            assert_eq!(back.ingots(), bench.ingots(), "seed {seed}");
            assert_eq!(project::write(back.work()), text, "seed {seed}");
            broken += bench.ingots().len() - bench.charges().count();
        }
        melted += bench.history().len();
    }
    assert!(broken > 100 && melted > 10, "{broken} broken, {melted} melted");
}
