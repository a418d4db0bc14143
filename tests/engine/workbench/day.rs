use ingot_blend::{
    model::Side,
    workbench::{Wait, show_reading},
};

use super::*;

fn shipment(ids: &[&str]) -> Edit {
    let mut inventory = stock(&["Si"], &vec![&["10", "3"][..]; ids.len()]);
    for (pig, &id) in inventory.pigs.iter_mut().zip(ids) {
        *pig = Arc::new(Pig { id: id.into(), ..Pig::clone(pig) });
    }
    Edit::AddShipment(Arc::new(inventory))
}

#[test]
fn melting_takes_the_pigs_counts_down_the_order_and_leaves_a_record() {
    let ordered = edit(&yard(), set_alloy(AlloyField::Ingots(Side::Min), "2"));
    let ordered = edit(&ordered, set_alloy(AlloyField::Ingots(Side::Max), "3"));
    let bench = edit(&ordered, set_pig(1, PigField::Reading(0), "<2")).edited(Edit::Melt(vec![1]), day(4)).unwrap();
    assert_eq!((bench.alloys()[0].ingots_min, bench.alloys()[0].ingots_max), (1, Some(2)));
    assert_eq!(bench.inventory().pigs.len(), 4);
    assert_eq!((bench.ingots().len(), ids(&bench, 2)), (1, vec!["P3", "P4"]));
    let melt = bench.melt_of("P2").unwrap();
    assert_eq!((melt.number, melt.date, melt.alloy.as_str(), melt.weight.to_string()), (1, day(4), "A", "20".into()));
    assert_eq!(show_reading(&melt.chemistry[0].share, None), "4–5");
    assert_eq!(bench.melt_of("P3"), None);
}

#[test]
fn recorded_chemistry_is_rounded_and_stays_inside_its_limits() {
    let inventory = stock(&["Si", "Fe"], &[&["1", "0", "0"], &["2", "1", "1"]]);
    let bench = loaded(inventory, vec![alloy("A", ["3", "3"], &[["Fe", "", "0.66666667"]])]);
    let bench = edit(&edit(&bench, Edit::AddIngot(ingot(&[1, 2]))), Edit::Melt(vec![1]));
    let shares: Vec<String> =
        bench.history()[0].chemistry.iter().map(|analysis| show_reading(&analysis.share, None)).collect();
    assert_eq!(shares, ["0.666667", "0.66666667"]);
}

#[test]
fn a_melted_ingots_number_is_not_used_again() {
    let bench = planned(&edit(&yard(), Edit::Melt(vec![2])));
    assert_eq!(bench.ingots().iter().map(|planned| planned.number).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_shipment_joins_the_idle_pigs_unless_an_id_is_known() {
    let bench = edit(&yard(), Edit::Melt(vec![1]));
    assert_eq!(refusal(&bench, shipment(&["N1", "P3", "P6"])), "Pigs P3 and P6 are already in stock.");
    assert_eq!(refusal(&bench, shipment(&["N1", "P2"])), "Pig P2 is already melted, in ingot 1 on 2025-03-01.");
    let bench = edit(&bench, shipment(&["N1", "N2"]));
    assert_eq!((bench.idle().len(), ids(&bench, 2), bench.is_stale()), (4, vec!["P3", "P4"], true));
}

#[test]
fn a_plan_adds_once_to_the_wait_of_its_idle_pigs() {
    let bench = edit(&edit(&yard(), Edit::Melt(vec![1])), Edit::Melt(vec![2]));
    let bench = bench.edited(shipment(&["N1"]), day(8)).unwrap();
    let [old, new] = [Wait { days: 9, plans: 1 }, Wait { days: 2, plans: 0 }];
    assert_eq!(bench.waits(day(10)), [old, old, new]);
    let bench = edit(&planned(&planned(&bench)), shipment(&["N2"]));
    assert_eq!(bench.waits(day(10)).iter().map(|wait| wait.plans).collect::<Vec<_>>(), [1, 2, 0, 0]);
}

#[test]
fn an_old_stock_file_brings_melted_pigs_back_on_hold() {
    let again = load_stock(Inventory::clone(yard().inventory()));
    let bench = edit(&yard(), Edit::Melt(vec![1])).edited(again, day(5)).unwrap();
    assert_eq!((bench.held(), bench.melted_before()), (vec![pig(1), pig(2)], vec![pig(1), pig(2)]));
    assert_eq!(bench.wait(pig(6), day(5)), Wait { days: 4, plans: 1 });
}
