//! Data expansion.

use ingot_blend::{
    model::{Inventory, MOST_PIGS, Problem},
    sample::{Sample, Statistics, StatisticsError, TypedStatistics},
    solve::{Method, Request, Status},
};

use crate::support::{figure, request, run};

/// Two sources of one constituent, each with a mean, a deviation and a limit.
fn two_sources(heading: &str, spreads: [[&str; 3]; 2]) -> TypedStatistics {
    let mut typed = TypedStatistics::default();
    typed.add_figure("weight (lb)");
    typed.add_figure(heading);
    for (name, spread) in ["North", "South"].into_iter().zip(spreads) {
        typed.add_source(name);
        let source = typed.sources.last_mut().unwrap();
        source.pigs = "1".into();
        source.spreads = [["1000", "900", ""], spread].map(|cells| cells.map(str::to_owned)).into();
    }
    typed
}

#[test]
fn one_seed_gives_one_stock() {
    let draw = |seed| Sample::Foundry.statistics().draw(50, seed).unwrap();
    assert_eq!(draw(7), draw(7));
    assert_ne!(draw(7), draw(8));
}

#[test]
fn a_large_stock_has_the_statistics_that_it_was_drawn_from() {
    let statistics = two_sources("Pb (ppm)", [["70", "5", ""], ["20", "2", ""]]).statistics().unwrap();
    let stock = statistics.draw(4001, 3).unwrap();
    let measured = Statistics::measure(&stock, Some(0));
    assert_eq!(measured.sources.iter().map(|source| source.pigs).collect::<Vec<_>>(), [2001, 2000]);
    for (source, [mean, deviation]) in measured.sources.iter().zip([[70.0, 5.0], [20.0, 2.0]]) {
        assert!((source.spreads[1].mean.to_f64() - mean).abs() < 0.4, "{source:?}");
        assert!((source.spreads[1].deviation.to_f64() - deviation).abs() < 0.3, "{source:?}");
    }
    assert!(stock.pigs.iter().all(|pig| pig.weight.is_positive()));
}

#[test]
fn a_draw_outside_what_is_possible_is_clipped() {
    let stock: Inventory =
        two_sources("Al (%)", [["0.1", "5", ""], ["99.9", "5", ""]]).statistics().unwrap().draw(40, 1).unwrap();
    let shares = || stock.pigs.iter().map(|pig| pig.readings[0].ends().unwrap()[0]);
    assert_eq!((shares().min(), shares().max()), (Some(figure("0")), Some(figure("100"))));
}

#[test]
fn rescaling_gives_the_case_studys_adjusted_figures() {
    let raw = two_sources("T1", [["1", "0.42", "2.02"], ["1", "0.42", "1.61"]]).statistics().unwrap();
    let rescaled = raw.rescaled().unwrap();
    let spread = rescaled.sources[1].spreads[1];
    assert!((spread.mean.to_f64() - 1.25).abs() < 0.01 && (spread.deviation.to_f64() - 0.527).abs() < 0.001);
    assert_eq!(rescaled.sources[0], raw.sources[0]);
    assert_eq!(rescaled.rescaled().unwrap(), rescaled);
}

#[test]
fn bad_statistics_are_refused_with_the_place() {
    let fault = |heading, south| two_sources(heading, [["1", "", "2"], south]).statistics()?.rescaled();
    let said = |heading, south| fault(heading, south).unwrap_err().to_string();
    assert_eq!(said("Si", ["", "1", ""]), "South, Si: the mean is missing");
    assert_eq!(said("Si", ["1", "-1", ""]), "South, Si: no figure may be below zero");
    assert!(said("Si", ["1", "1", "0"]).starts_with("South, Si: a limit must be above zero"));
    assert!(said("Si (mg)", ["1", "1", ""]).contains("the unit is unknown"));
    assert_eq!(said("Weight", ["1", "1", ""]), "weight is listed twice");
    assert_eq!(Sample::CaseStudy.statistics().draw(MOST_PIGS + 1, 0), Err(StatisticsError::Size));
}

#[test]
fn each_sample_can_fill_its_orders() {
    for sample in Sample::ALL {
        let (stock, alloys) = sample.tables();
        assert!(alloys.iter().all(|alloy| alloy.ingots_min > 0));
        let materials = sample.materials(stock.pigs.len());
        let problem = Problem::with_materials(stock.into(), materials.into(), alloys).unwrap();
        let outcome = run(&problem, &Request { goal: sample.goal(), ..request(Method::Best) });
        assert!(matches!(outcome.status, Status::Optimal | Status::Feasible), "{}", sample.name());
    }
}
