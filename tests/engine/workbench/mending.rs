use ingot_blend::{
    model::Problem,
    solve::{Budget, Margin, NoClock},
    verify,
    workbench::{MendRequest, Move, Remedies, Settings, mend},
};

use super::*;
use crate::support::random_problem;

const EFFORT: Budget = Budget::Effort(5_000);

fn remedies(bench: &Workbench, lost: u32) -> Remedies {
    mend(bench.problem().unwrap(), &bench.mend_request(1, Some(pig(lost))).unwrap(), EFFORT, &NoClock)
}

#[test]
fn replacements_keep_the_ingot_inside_its_limits_with_the_roomiest_first() {
    let bench = yard_with(&["2", "8", "5", "5", "6", "10.01", "8.5", "9"]);
    let bench = edit(&bench, Edit::Hold { pigs: vec![pig(8)], held: true });
    assert_eq!(remedies(&bench, 2).replacements, [pig(7), pig(5)]);
    let mended = edit(
        &bench,
        Edit::Mend { ingot: 1, lost: Some(pig(2)), moves: vec![Move { pig: pig(7), from: None, to: Some(1) }] },
    );
    assert_eq!((ids(&mended, 1), fault(&mended, 1), mended.is_held(pig(2))), (vec!["P1", "P7"], None, true));
}

#[test]
fn another_ingot_lends_a_pig_unless_it_is_pinned() {
    let bench = yard_with(&["2", "8", "6", "5", "4"]);
    assert_eq!(
        remedies(&bench, 2).moves,
        [Move { pig: pig(5), from: None, to: Some(2) }, Move { pig: pig(3), from: Some(2), to: Some(1) }]
    );
    let pinned = edit(&bench, Edit::Pin { ingots: vec![2], pinned: true });
    assert_eq!(remedies(&pinned, 2), Remedies { cannot_keep_all: true, ..Remedies::default() });
}

#[test]
fn an_ingot_is_given_up_only_for_one_that_matters_more() {
    let bench = yard_with(&["2", "8", "6", "5"]);
    assert_eq!(remedies(&bench, 2), Remedies { cannot_keep_all: true, ..Remedies::default() });
    let pinned = edit(&bench, Edit::Pin { ingots: vec![1], pinned: true });
    let Remedies { moves, gives_up, .. } = remedies(&pinned, 2);
    let mended = edit(&pinned, Edit::Mend { ingot: 1, lost: Some(pig(2)), moves });
    assert_eq!((gives_up, mended.sound_plan().ingots), (Some(2), vec![ingot(&[1, 3])]));
    assert_eq!(mended.ingots().len(), 1);
}

#[test]
fn a_margin_that_was_set_is_kept_where_it_can_be() {
    let with_margin = |shares| {
        let bench = yard_with(shares);
        edit(&bench, Edit::Settings(Settings { margin: Margin::Percent(20.into()), ..bench.settings().clone() }))
    };
    assert_eq!(remedies(&with_margin(&["2", "8", "5", "5", "6", "8"]), 2).replacements, [pig(6)]);
    let cramped = edit(&with_margin(&["2", "8", "5", "5", "6"]), Edit::Pin { ingots: vec![2], pinned: true });
    assert_eq!(remedies(&cramped, 2).replacements, [pig(5)]);
}

/// Tries every way to share the pigs among the ingots and the idle pile.
fn fewest_moves(problem: &Problem, request: &MendRequest) -> Option<usize> {
    let ingots: Vec<&Ingot> =
        [&request.target].into_iter().chain(&request.others).map(|planned| &planned.ingot).collect();
    let placed =
        ingots.iter().enumerate().flat_map(|(place, ingot)| ingot.charge.pigs.iter().map(move |&pig| (pig, place)));
    let homes: Vec<(PigIndex, usize)> = placed.chain(request.idle.iter().map(|&pig| (pig, ingots.len()))).collect();
    let subset =
        |bits: usize| homes.iter().enumerate().filter(move |(bit, _)| bits >> bit & 1 == 1).map(|(_, home)| *home);
    // For each set of pigs used so far, the fewest that have come from elsewhere.
    let mut best = std::collections::BTreeMap::from([(0, 0)]);
    for (place, ingot) in ingots.iter().enumerate() {
        let fits = |bits: &usize| {
            verify::is_feasible(problem, ingot.alloy, &subset(*bits).map(|home| home.0).collect::<Vec<_>>().into())
        };
        let before = std::mem::take(&mut best);
        for bits in (1..1 << homes.len()).filter(fits) {
            let incoming = subset(bits).filter(|home| home.1 != place).count();
            for (used, moves) in before.iter().filter(|(used, _)| **used & bits == 0) {
                let least = best.entry(used | bits).or_insert(usize::MAX);
                *least = (moves + incoming).min(*least);
            }
        }
    }
    best.into_iter().map(|(used, moves)| moves + subset(!used).filter(|home| home.1 != ingots.len()).count()).min()
}

#[test]
fn a_mend_moves_as_few_pigs_as_brute_force_does() {
    let mut deep = 0;
    for seed in 0..120 {
        let problem = random_problem(seed, 9);
        let bench = planned(&loaded(Inventory::clone(problem.inventory()), problem.alloys().to_vec()));
        let Some(first) = bench.ingot(1) else { continue };
        let lost = Some(first.ingot.charge.pigs[0]);
        let request = MendRequest { spare: Vec::new(), ..bench.mend_request(1, lost).unwrap() };
        let found = mend(&problem, &request, EFFORT, &NoClock);
        let moves = match found.replacements.first() {
            _ if found.sound_without => Some(Vec::new()),
            Some(&pig) => Some(vec![Move { pig, from: None, to: Some(1) }]),
            None => Some(found.moves).filter(|moves| !moves.is_empty()),
        };
        assert_eq!(moves.as_ref().map(Vec::len), fewest_moves(&problem, &request), "seed {seed}");
        assert!(moves.is_none() || !found.cannot_keep_all, "seed {seed}");
        if let Some(moves) = moves {
            deep += usize::from(moves.len() > 1);
            let mended = edit(&bench, Edit::Mend { ingot: 1, lost, moves });
            assert_eq!(mended.charges().count(), bench.ingots().len(), "seed {seed}");
        }
    }
    assert!(deep >= 5, "only {deep} cases needed more than a replacement");
}
