//! Typing in materials, columns, losses and shares.

use ingot_blend::{
    grades::COMMON_MATERIALS,
    model::{Charge, Dose, MaterialIndex, Side},
    workbench::{AllowanceKind, MaterialField, NewColumn},
};

use super::*;

const FIRST: MaterialIndex = MaterialIndex(0);

fn set(field: MaterialField, text: &str) -> Edit {
    Edit::SetMaterial { material: FIRST, field, text: text.into() }
}

fn edits(bench: Workbench, edits: impl IntoIterator<Item = Edit>) -> Workbench {
    edits.into_iter().fold(bench, |bench, next| edit(&bench, next))
}

/// Ingot 1 is P1, with 2 % of silicon, and half a unit of pure silicon: 6.67 % in all.
fn dosed() -> Workbench {
    let bench = loaded(stock(&["Si"], &[&["10", "2"]]), vec![alloy("A", ["10", "11"], &[["Si", "6", "7"]])]);
    let charge =
        Charge { pigs: vec![pig(1)], doses: vec![Dose { material: FIRST, weight: figure("0.5") }], heel: None };
    let silicon = set(MaterialField::Reading("Si".into()), "100");
    edits(bench, [Edit::AddMaterial, silicon, Edit::AddIngot(Ingot { alloy: A, charge })])
}

#[test]
fn bad_cells_are_refused_with_the_cause() {
    let bench = edit(&dosed(), Edit::AddMaterial);
    for (edit, cause) in [
        (set(MaterialField::Price, "-1"), "A price cannot be below zero."),
        (set(MaterialField::Step, "0"), "Type a weight above zero."),
        (set(MaterialField::Yield, "0"), "A metal yield is above 0 and at most 100 %."),
        (set(MaterialField::Name, "material 2"), "There is already a material named material 2."),
        (Edit::AddMaterialColumn(NewColumn::Label("si".into())), "There is already a column named si."),
        (
            set_alloy(AlloyField::Allowance("Si".into(), AllowanceKind::Margin), "0.6"),
            "Alloy A: the margin closes the window of Si.",
        ),
        (
            set_alloy(AlloyField::ChargeShare("material:Material 1".into(), Side::Max), "101"),
            "A share of the charge is from 0 to 100 %.",
        ),
    ] {
        assert_eq!(refusal(&bench, edit), cause);
    }
}

#[test]
fn an_ingot_is_checked_again_when_a_material_or_a_loss_changes() {
    let recovery = |text| set_alloy(AlloyField::Allowance("Si".into(), AllowanceKind::Recovery), text);
    for breaking in [
        set(MaterialField::Reading("Si".into()), "50"),
        set(MaterialField::Recovery("Si".into()), "50"),
        set(MaterialField::Stock, "0.4"),
        set(MaterialField::Step, "0.2"),
        set_pig(1, PigField::Yield, "90"),
        set_alloy(AlloyField::Allowance("Si".into(), AllowanceKind::Pickup), "0.5"),
        set_alloy(AlloyField::ChargeShare("material:Material 1".into(), Side::Max), "4"),
        recovery("80"),
        Edit::RemoveMaterial(FIRST),
    ] {
        assert!(fault(&edit(&dosed(), breaking.clone()), 1).is_some(), "{breaking:?}");
    }
    let cleared = edits(dosed(), [recovery("80"), recovery("")]);
    assert_eq!((fault(&cleared, 1), cleared.alloys()), (None, dosed().alloys()));
}

#[test]
fn a_renamed_material_keeps_its_doses_and_its_shares() {
    let share = set_alloy(AlloyField::ChargeShare("material:Material 1".into(), Side::Min), "4");
    let bench = edits(dosed(), [share, set(MaterialField::Name, "Silicon")]);
    assert_eq!(bench.alloys()[0].charge_shares[0].name, "material:Silicon");
    assert_eq!(bench.charges().next().unwrap().ingot.charge.doses.len(), 1);
}

#[test]
fn a_label_counts_once_an_alloy_limits_its_share() {
    let column = Edit::AddPigColumn { column: NewColumn::Label("source".into()), fill: "North".into() };
    let bench = edits(dosed(), [column, set_alloy(AlloyField::ChargeShare("source:Returns".into(), Side::Max), "30")]);
    assert_eq!(bench.share_names(), ["source:North", "material:Material 1"]);
    assert_eq!(fault(&bench, 1), None);
    assert!(fault(&edit(&bench, set_pig(1, PigField::Label(0), "Returns")), 1).is_some());
}

#[test]
fn every_common_material_can_be_added_and_has_no_price() {
    let bench = edit(&yard(), Edit::AddCommonMaterials(COMMON_MATERIALS.into()));
    assert!(bench.problem().is_ok());
    for material in &bench.materials().list {
        let total: f64 = material.readings.iter().filter_map(Reading::ends).map(|[share, _]| share.to_f64()).sum();
        assert!((99.0..=100.0).contains(&total) && material.price.is_none(), "{}", material.name);
    }
}
