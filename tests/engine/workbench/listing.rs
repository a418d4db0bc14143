use ingot_blend::{
    model::Pig,
    workbench::{Line, PigState, Query, SortKey},
};

use super::*;

fn labelled() -> Workbench {
    let mut inventory = stock(&["Si"], &[&["10", "5"], &["10", ""], &["10", "<7"], &["10", "5.5"]]);
    inventory.labels = vec!["source".into()];
    for (pig, (id, source)) in
        inventory.pigs.iter_mut().zip([("P10", "Süd"), ("p9", "Nord"), ("P002", "Süd"), ("A", "")])
    {
        *pig = Arc::new(Pig { id: id.into(), labels: vec![source.into()], ..Pig::clone(pig) });
    }
    let bench = loaded(inventory, vec![alloy("A", ["10", "10"], &[])]);
    edit(&edit(&bench, Edit::AddIngot(ingot(&[1]))), Edit::Hold { pigs: vec![pig(4)], held: true })
}

fn listed(query: Query) -> String {
    let bench = labelled();
    let text = |line: Line| match line {
        Line::Group { label, pigs } => format!("[{label}:{pigs}]"),
        Line::Pig(pig) => bench.inventory().pig(pig).id.clone(),
    };
    bench.list(&query, day(1)).into_iter().map(text).collect::<Vec<_>>().join(" ")
}

#[test]
fn ids_sort_as_people_count_and_empty_cells_come_last() {
    let by = |field, descending| listed(Query { sort: Some(SortKey::Field(field)), descending, ..Query::default() });
    assert_eq!(by(PigField::Id, false), "A P002 p9 P10");
    assert_eq!(by(PigField::Reading(0), false), "P10 A P002 p9");
    assert_eq!(by(PigField::Reading(0), true), "P002 A P10 p9");
}

#[test]
fn searches_filters_and_groups() {
    assert_eq!(listed(Query { search: " SÜD p0 ".into(), ..Query::default() }), "P002");
    assert_eq!(listed(Query { state: Some(PigState::Idle), ..Query::default() }), "p9 P002");
    assert_eq!(listed(Query { labels: [(0, String::new())].into(), ..Query::default() }), "A");
    assert_eq!(listed(Query { group: Some(0), ..Query::default() }), "[:1] A [Nord:1] p9 [Süd:2] P10 P002");
}
