use ingot_blend::{
    model::{Quantity, Side, WeightUnit},
    workbench::{EditError, Timeline},
};

use super::*;

fn silicon(side: Side) -> AlloyField {
    AlloyField::Limit(Quantity::constituent("Si"), side)
}

#[test]
fn bad_cells_are_refused_with_the_cause() {
    let bench = yard();
    for (edit, cause) in [
        (set_pig(1, PigField::Weight, "0"), "Type a weight above zero."),
        (set_pig(1, PigField::Weight, "heavy"), "“heavy” is not a number."),
        (set_pig(1, PigField::Id, " P2 "), "Pig P2 is already in stock."),
        (set_pig(1, PigField::Reading(0), "-1"), "A share cannot be below zero."),
        (set_alloy(silicon(Side::Min), "-7"), "A share cannot be below zero."),
        (set_pig(1, PigField::Yield, "101"), "A metal yield is above 0 and at most 100 %."),
        (set_pig(1, PigField::Cost, "-1"), "A cost cannot be below zero."),
        (set_alloy(AlloyField::Ingots(Side::Min), "1.5"), "Type a whole number, zero or more."),
        (set_alloy(AlloyField::Name, ""), "An alloy needs a name."),
        (Edit::AddPig(vec!["P9".into()]), "Type a weight above zero."),
    ] {
        assert_eq!(refusal(&bench, edit), cause);
    }
}

#[test]
fn figures_are_typed_in_the_users_units() {
    let inventory = Inventory { weight_unit: Some(WeightUnit::Pound), ..stock(&[], &[&["1"]]) };
    let bench = edit(&loaded(inventory, Vec::new()), set_pig(1, PigField::Weight, "1000"));
    let first = bench.inventory().pig(pig(1));
    assert_eq!(first.weight.to_string(), "453.59237");
    assert_eq!(PigField::Weight.text(bench.inventory(), first), "1000");
}

#[test]
fn an_ingot_on_its_limit_is_sound_and_one_a_hair_past_it_is_broken() {
    let on = edit(&yard(), set_pig(2, PigField::Reading(0), "10"));
    assert_eq!(fault(&on, 1), None);
    let past = edit(&on, set_pig(2, PigField::Reading(0), "10.000000000000000000001"));
    assert_eq!(fault(&past, 1).unwrap(), "Si is above its maximum");
    assert_eq!(past.sound_plan().ingots, [ingot(&[3, 4])]);
    assert_eq!(refusal(&past, Edit::Melt(vec![2, 1])), "Ingot 1 is broken: Si is above its maximum.");
    assert_eq!(fault(&edit(&past, set_alloy(silicon(Side::Max), "")), 1), None);
}

#[test]
fn a_held_pig_blocks_its_ingot_until_it_is_released() {
    let held = edit(&yard(), Edit::Hold { pigs: vec![pig(1), pig(5)], held: true });
    assert_eq!(fault(&held, 1).unwrap(), "pig P1 is on hold");
    assert_eq!(refusal(&held, swap(&held, 3, 5)), "Pig P5 is on hold. Release it first.");
    assert!(planned(&held).sound_plan().pigs().all(|used| used != pig(1) && used != pig(5)));
    assert_eq!(fault(&edit(&held, Edit::Hold { pigs: vec![pig(1)], held: false }), 1), None);
}

#[test]
fn a_smaller_order_breaks_the_unpinned_ingots_first() {
    let pinned = edit(&yard(), Edit::Pin { ingots: vec![2], pinned: true });
    let bench = edit(&pinned, set_alloy(AlloyField::Ingots(Side::Max), "1"));
    assert_eq!(fault(&bench, 1).unwrap(), "the order for A allows no more ingots");
    assert_eq!(fault(&bench, 2), None);
}

#[test]
fn moves_and_swaps_are_checked_on_both_sides() {
    let moved = edit(&yard(), Edit::Move(place(&yard(), pig(1)), Some(2)));
    assert_eq!(
        [fault(&moved, 1).unwrap(), fault(&moved, 2).unwrap()],
        ["it is too light and Si is above its maximum", "it is too heavy"]
    );
    let swapped = edit(&yard(), swap(&yard(), 2, 5));
    assert_eq!((ids(&swapped, 1), fault(&swapped, 1)), (vec!["P1", "P5"], None));
    assert_eq!(swapped.idle(), [pig(2), pig(6)]);
}

#[test]
fn pinned_ingots_keep_their_pigs_and_numbers_under_every_method() {
    let bench = edit(&yard(), Edit::Pin { ingots: vec![2], pinned: true });
    for method in Method::ALL {
        let again = edit(&bench, adoption(&bench, method).unwrap());
        assert_eq!(ids(&again, 2), ["P3", "P4"]);
        assert!(again.ingot(2).unwrap().pinned);
    }
    let broken = edit(&bench, Edit::RemovePigs(vec![pig(3)]));
    assert!(matches!(broken.job(), Err(EditError::PinnedBroken { ingot: 2, .. })));
    assert_eq!(bench.edited(Edit::Replace(Plan::default()), day(1)).unwrap_err(), EditError::DropsPinned(2));
}

#[test]
fn a_proof_does_not_outlive_what_it_was_made_for() {
    let bench = planned(&edit(&yard(), Edit::Pin { ingots: vec![2], pinned: true }));
    let new = bench.ingots()[1].number;
    for keeps in [Edit::Pin { ingots: vec![new], pinned: true }, set_pig(6, PigField::Id, "X")] {
        assert!(edit(&bench, keeps).solved().is_some());
    }
    for (drops, stale) in [
        (set_pig(6, PigField::Reading(0), "5"), true),
        (set_alloy(AlloyField::Value, "2"), true),
        (Edit::Hold { pigs: vec![pig(6)], held: true }, true),
        (Edit::AddAlloy { like: None }, true),
        (Edit::Pin { ingots: vec![2], pinned: false }, false),
        (Edit::RemoveIngot(new), false),
        (Edit::Melt(vec![new]), false),
    ] {
        let after = edit(&bench, drops.clone());
        assert_eq!((after.solved().is_some(), after.is_stale()), (false, stale), "{drops:?}");
    }
}

#[test]
fn a_result_for_older_figures_is_refused() {
    let result = adoption(&yard(), Method::Vector).unwrap();
    let changed = edit(&yard(), set_pig(1, PigField::Weight, "11"));
    assert_eq!(changed.edited(result, day(1)).unwrap_err(), EditError::Outdated);
}

#[test]
fn alloys_that_do_not_suit_the_stock_leave_no_charge_until_mended() {
    let alloys = vec![alloy("A", ["20", "20"], &[["Si", "4", "6"], ["Zn", "", "1"]])];
    let bench = edit(&yard(), Edit::Load { inventory: None, materials: None, alloys: Some(alloys) });
    assert_eq!(bench.charges().count(), 0);
    let mended = edit(&bench, set_alloy(AlloyField::Limit(Quantity::constituent("Zn"), Side::Max), ""));
    assert_eq!(mended.charges().count(), 2);
}

#[test]
fn undo_and_redo_walk_through_the_changes() {
    let mut timeline = Timeline::new(yard());
    let mut seen = vec![timeline.current().work().clone()];
    for edit in [Edit::Melt(vec![1]), Edit::AddAlloy { like: Some(A) }, Edit::RemovePigs(vec![pig(1)])] {
        timeline.apply(edit, day(1)).unwrap();
        seen.push(timeline.current().work().clone());
    }
    assert!(timeline.apply(Edit::Melt(vec![9]), day(1)).is_err());
    assert_eq!(timeline.undo_label(), Some("remove pig P3"));
    for work in seen.iter().rev().skip(1) {
        assert!(timeline.undo());
        assert_eq!(timeline.current().work(), work);
    }
    assert!(!timeline.undo() && timeline.redo());
    assert_eq!(timeline.current().work(), &seen[1]);
    timeline.apply(Edit::RemoveIngot(2), day(1)).unwrap();
    assert_eq!(timeline.redo_label(), None);
}

#[test]
fn a_window_may_be_closed_between_its_two_ends_and_planning_waits() {
    let half_typed = edit(&yard(), set_alloy(AlloyField::Weight(Side::Min), "30"));
    assert_eq!(half_typed.job().unwrap_err().to_string(), "Alloy A: weight min is above weight max.");
    assert_eq!(half_typed.charges().count(), 0);
    assert!(edit(&half_typed, set_alloy(AlloyField::Weight(Side::Max), "40")).job().is_ok());
    assert_eq!(edit(&half_typed, set_alloy(AlloyField::Weight(Side::Min), "20")).charges().count(), 2);
}
