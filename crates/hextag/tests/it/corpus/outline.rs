//! The community's plans. The expected outcomes follow from each plan's text and QIF 8.4.4 and 8.9.4.

use std::fs;

use super::{corpus, files};
use crate::outline::Walked;
use crate::support::{Folder, list};

fn sample(name: &str) -> String {
    corpus().join("qif/3.0").join(name).display().to_string()
}

/// Walks a sample plan after measurements of these items, with these statuses, were added to it.
fn walk(name: &str, measured: &[(u32, &str)]) -> Walked {
    let measurement_xml = |(id, status): &(u32, &str)| {
        format!(
            "<DiameterCharacteristicMeasurement><Status><CharacteristicStatusEnum>{status}\
             </CharacteristicStatusEnum></Status><CharacteristicItemId>{id}</CharacteristicItemId>\
             </DiameterCharacteristicMeasurement>"
        )
    };
    let results = format!(
        "</Plan><Results><MeasurementResultsSet><MeasurementResults><MeasuredCharacteristics>\
         <CharacteristicMeasurements>{}</CharacteristicMeasurements></MeasuredCharacteristics>\
         </MeasurementResults></MeasurementResultsSet></Results>",
        measured.iter().map(measurement_xml).collect::<String>()
    );
    let text = fs::read_to_string(sample(name)).unwrap().replace("</Plan>", &results);
    Walked::run(&Folder::with_model(text), &["m.qif"])
}

#[test]
#[ignore = "needs the corpus"]
fn every_plan_loads_and_evaluates() {
    let mut count = 0;
    for path in files(&corpus().join("qif"), "qif") {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        if !text.contains("PlanRoot>") {
            continue;
        }
        count += 1;
        let mut args = vec![path.to_str().unwrap()];
        let actuals = text.split_once("<ActualComponent ").map_or("", |(_, rest)| rest);
        if let Some((_, rest)) = actuals.split_once("<SerialNumber>") {
            args.extend(["--serial", rest.split_once('<').unwrap().0]);
        }
        let outline_run = Walked::run(&Folder::new(), &args);
        // Each sample asks for all its items.
        let items = list(&outline_run.0["items"]).iter().filter(|item| item["is_feature"] == false);
        let items = items.count();
        assert_eq!(items, text.matches("CharacteristicItem id=").count(), "{}", path.display());
        match outline_run.ending() {
            ("no results", 0) if text.contains("<MeasureEvaluateAll") => {
                assert_eq!(outline_run.next().len(), items, "{}", path.display());
            }
            ("no results", 0) => assert_eq!(outline_run.next().len(), 1, "{}", path.display()),
            ending => assert_eq!(ending, ("complete", 0), "{}", path.display()),
        }
    }
    assert!(count >= 30, "{count}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_plan_with_a_halt_halts_only_if_the_distance_fails() {
    let name = "Plans/planWithHaltIf.QIF";
    let open = walk(name, &[]);
    assert_eq!((open.next(), open.left_out()), (vec!["11 (DIST1)"], vec!["11 (DIST1)"]));
    assert_eq!(open.0["waiting"][0]["for"], "the measured Status of 11 (DIST1)");
    let failed = walk(name, &[(69, "FAIL")]);
    assert_eq!((failed.ending(), failed.left_out()), (("halted", 1), vec![]));
    let passed = walk(name, &[(69, "PASS")]);
    assert_eq!((passed.next(), passed.left_out().len()), (vec!["B (1)", "2", "3"], 10));
    let all_passing = [69, 21, 24, 27, 14, 53, 39, 66, 33, 46, 60].map(|id| (id, "PASS"));
    assert_eq!(walk(name, &all_passing).ending(), ("complete", 0));
}

#[test]
#[ignore = "needs the corpus"]
fn the_repeatability_test_takes_ten_measurements() {
    let after = |times| walk("Plans/repeatabilityTestUsingWhile.QIF", &vec![(39, "PASS"); times]);
    let three = after(3);
    assert_eq!((three.next(), three.left_out().len()), (vec!["6"], 7));
    assert_eq!(three.0["variables"][0]["value"], "3");
    assert_eq!(after(10).ending(), ("complete", 0));
    assert_eq!(after(12).unasked().len(), 2);
}

#[test]
#[ignore = "needs the corpus"]
fn published_results_complete_their_plans() {
    for (plan, results) in [
        (
            "ExternalReferencesAndQPIds/Exploded_Plan.QIF",
            "ExternalReferencesAndQPIds/Exploded_Results1.QIF",
        ),
        ("QIFwidget/WIDGET_QIF_PLAN.QIF", "QIFwidget/WIDGET_QIF_RESULTS.QIF"),
        ("QIFwidget/WIDGET_QIF_PLAN_W_QPIDS.QIF", "QIFwidget/WIDGET_QIF_RESULTS_W_QPIDS.QIF"),
    ] {
        let outline_run = Walked::run(&Folder::new(), &[&sample(plan), &sample(results)]);
        assert_eq!(
            (outline_run.ending(), outline_run.unasked()),
            (("complete", 0), vec![]),
            "{plan}"
        );
    }
    // This plan has the designators A and B where its results have 5 and 1.
    let pair = [sample("Plans/orderedPlan.QIF"), sample("Results/QIF_Results_Sample.QIF")];
    let outline_run = Walked::run(&Folder::new(), &[&pair[0], &pair[1]]);
    assert_eq!(
        (outline_run.left_out(), outline_run.unasked()),
        (vec!["B (1)", "A (5)"], vec!["5", "1"])
    );
}
