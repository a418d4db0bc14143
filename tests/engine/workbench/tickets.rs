//! Numbers, printed tickets and a fresh stock list: what is on the floor stays true, or says that it is not.

use ingot_blend::workbench::{PlanChange, TicketState, Timeline};

use super::*;

fn state(bench: &Workbench, number: u32) -> TicketState {
    bench.ticket_state(bench.ingot(number).unwrap())
}

fn numbers(bench: &Workbench) -> Vec<u32> {
    bench.ingots().iter().map(|planned| planned.number).collect()
}

/// The yard's pigs of these numbers, in this order.
fn listing(bench: &Workbench, pigs: &[u32]) -> Inventory {
    let stock = bench.inventory();
    Inventory {
        pigs: pigs.iter().map(|&number| stock.pigs[pig(number).get()].clone()).collect(),
        ..Inventory::clone(stock)
    }
}

#[test]
fn an_ingot_keeps_its_number_and_no_number_passes_to_other_pigs() {
    let bench = edit(&yard(), Edit::Replace(Plan { ingots: vec![ingot(&[1, 5]), ingot(&[4, 3])] }));
    assert_eq!((numbers(&bench), ids(&bench, 2)), (vec![3, 2], vec!["P3", "P4"]));
    let change = bench.work().plan.as_ref().unwrap().change.as_deref();
    assert_eq!(change, Some(&PlanChange { kept: 1, gone: vec![1], new: vec![3] }));
    let bench = edit(&edit(&bench, Edit::RemoveIngot(3)), Edit::AddIngot(ingot(&[1, 2])));
    assert_eq!(numbers(&bench), [2, 4]);
}

#[test]
fn printing_pins_and_an_edit_voids_the_ticket_until_its_revision_is_printed() {
    let printed = edit(&yard(), Edit::Print(vec![1]));
    assert!(printed.ingot(1).unwrap().pinned);
    assert_eq!([state(&printed, 1), state(&printed, 2)], [TicketState::Valid(1), TicketState::Unprinted]);
    assert_eq!(state(&edit(&printed, Edit::Print(vec![1])), 1), TicketState::Valid(1));
    let swapped = edit(&printed, swap(&printed, 2, 5));
    assert_eq!((state(&swapped, 1), swapped.void_tickets()), (TicketState::Void(1), vec![1]));
    assert_eq!(state(&edit(&swapped, swap(&swapped, 2, 5)), 1), TicketState::Valid(1));
    let again = edit(&swapped, Edit::Print(vec![1]));
    assert_eq!((state(&again, 1), again.void_tickets()), (TicketState::Valid(2), vec![]));
    assert_eq!(edit(&again, Edit::Melt(vec![1])).void_tickets(), [0; 0]);
}

#[test]
fn a_ticket_is_void_when_its_ingot_breaks_or_goes() {
    let printed = edit(&yard(), Edit::Print(vec![1, 2]));
    assert_eq!(edit(&printed, Edit::Hold { pigs: vec![pig(3)], held: true }).void_tickets(), [2]);
    let gone = edit(&printed, Edit::RemoveIngot(1));
    assert_eq!(gone.void_tickets(), [1]);
    assert_eq!(edit(&gone, Edit::Withdraw(vec![1])).void_tickets(), [0; 0]);
}

#[test]
fn undo_takes_back_neither_paper_nor_numbers() {
    let mut timeline = Timeline::new(yard());
    for edit in [Edit::Replace(Plan { ingots: vec![ingot(&[1, 5])] }), Edit::Print(vec![3])] {
        timeline.apply(edit, day(1)).unwrap();
    }
    assert!(timeline.undo() && timeline.undo());
    assert_eq!(timeline.current().void_tickets(), [3]);
    timeline.apply(Edit::Replace(Plan { ingots: vec![ingot(&[3, 5])] }), day(1)).unwrap();
    assert_eq!(numbers(timeline.current()), [4]);
}

#[test]
fn a_fresh_list_in_another_order_keeps_ingots_pins_tickets_and_holds() {
    let before = edit(&edit(&yard(), Edit::Print(vec![1])), Edit::Hold { pigs: vec![pig(5)], held: true });
    let mut list = listing(&before, &[5, 4, 3, 2, 1]);
    list.pigs.push(Arc::new(Pig { id: "N1".into(), ..Pig::clone(&list.pigs[0]) }));
    Arc::make_mut(&mut list.pigs[1]).readings[0] = Reading::Point(figure("5.5"));
    let after = edit(&before, load_stock(list));
    assert_eq!(
        (ids(&after, 1), state(&after, 1), after.held()),
        (vec!["P2", "P1"], TicketState::Valid(1), vec![pig(1)])
    );
    let change = before.stock_change(&after);
    assert_eq!([&change.came, &change.went, &change.changed], [&["N1"], &["P6"], &["P4"]]);
    assert_eq!((change.kept_ingots, change.needs_consent()), (2, false));
}

#[test]
fn a_list_that_breaks_a_pin_or_drops_a_shipment_needs_consent() {
    let before = edit(&yard(), Edit::Pin { ingots: vec![1], pinned: true });
    let after = edit(&before, load_stock(listing(&before, &[1, 3, 5, 6])));
    let change = before.stock_change(&after);
    assert_eq!((&change.broken_pins, &change.lost_ingots, change.needs_consent()), (&vec![1], &vec![2], true));
    assert_eq!(
        (numbers(&after), fault(&after, 1).unwrap()),
        (vec![1], "it is too light and Si is below its minimum".into())
    );

    let added = edit(&before, Edit::AddPig(vec!["N1".into(), "10".into(), "5".into()]));
    let without = load_stock(listing(&added, &[1, 2, 3, 4, 5, 6]));
    assert_eq!(added.stock_change(&edit(&added, without.clone())).added_here, ["N1"]);
    let listed = edit(&added, load_stock(Inventory::clone(added.inventory())));
    assert!(!listed.stock_change(&edit(&listed, without)).needs_consent());
}
