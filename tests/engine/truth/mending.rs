//! What mending offers, and what it calls impossible, with lots and materials.

use ingot_blend::{
    model::Problem,
    solve::{Budget, Margin, Method, NoClock, Request},
    workbench::{Date, Edit, MendRequest, Move, Settings, Workbench, mend},
};

use super::{Oracle, tiny_melt};
use crate::support::{request, run};

fn planned(problem: &Problem) -> Workbench {
    let (inventory, materials, alloys) =
        (problem.inventory().clone(), problem.materials().clone(), problem.alloys().to_vec());
    let edits = [
        Edit::LoadAfresh { inventory, materials, alloys },
        Edit::Settings(Settings { margin: Margin::None, ..Settings::default() }),
        Edit::Replace(run(problem, &request(Method::Best)).plan),
    ];
    edits.into_iter().fold(Workbench::default(), |bench, edit| bench.edited(edit, Date::default()).unwrap())
}

#[test]
fn a_melt_is_mended_whenever_brute_force_can_keep_every_ingot() {
    let (mut mended, mut hopeless) = (0, 0);
    for seed in 0..200 {
        let problem = tiny_melt(seed);
        let bench = planned(&problem);
        let Some(&lost) = bench.ingot(1).and_then(|first| first.ingot.charge.pigs.first()) else { continue };
        // Other ingots that hold the lost lot are broken too, and are each mended in their turn.
        if bench.ingots()[1..].iter().any(|other| other.pieces_of(lost) > 0) {
            continue;
        }
        let asked = MendRequest { spare: Vec::new(), ..bench.mend_request(1, Some(lost)).unwrap() };
        let found = mend(&problem, &asked, Budget::Effort(5_000), &NoClock);
        let moves = match found.replacements.first() {
            _ if found.sound_without => Some(Vec::new()),
            Some(&pig) => Some(vec![Move { pig, from: None, to: Some(1) }]),
            None => Some(found.moves).filter(|moves| !moves.is_empty()),
        };
        let mix = |bench: &Workbench| {
            problem.alloy_indices().map(|alloy| bench.sound_plan().count(alloy)).collect::<Vec<_>>()
        };
        let oracle = Oracle::new(&problem, &Request { held: vec![lost], ..request(Method::Best) });
        let is_possible = oracle.best_by_mix().contains_key(&mix(&bench));
        assert_eq!(found.cannot_keep_all, !is_possible, "seed {seed}");
        let needs_no_pig = |alloy| oracle.feasible(alloy).any(|charge| charge.pigs.is_empty());
        assert!(moves.is_some() == is_possible || oracle.planned().any(needs_no_pig), "seed {seed}");
        if let Some(moves) = moves {
            let after = bench.edited(Edit::Mend { ingot: 1, lost: Some(lost), moves }, Date::default()).unwrap();
            assert_eq!(mix(&after), mix(&bench), "seed {seed}");
        }
        (mended, hopeless) = (mended + u32::from(is_possible), hopeless + u32::from(!is_possible));
    }
    assert!(mended >= 10 && hopeless >= 10, "the seeds reach only {mended} and {hopeless}");
}
