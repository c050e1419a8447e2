use super::documents::*;
use super::{Walked, walk};
use crate::support::{Folder, ids, list};

fn measure_each(letters: &str) -> Vec<String> {
    letters.split(' ').map(measure).collect()
}

#[test]
fn ordered_steps_come_one_after_another() {
    let steps = group("Ordered", &measure_each("A B C"), "");
    let skipped = walk(&steps, "ACD");
    assert_eq!(
        (skipped.next(), skipped.left_out(), skipped.unasked()),
        (vec!["B"], vec!["B"], vec!["D"])
    );
    assert_eq!(skipped.ending(), ("incomplete", 1));
    let started = walk(&steps, "A");
    assert_eq!((started.next(), started.left_out()), (vec!["B"], vec!["B", "C"]));
    assert_eq!(walk(&steps, "AbC").ending(), ("complete", 0));

    let fresh = Walked::run(&Folder::with_model(plan(&steps)), &["m.qif"]);
    assert_eq!((fresh.next(), fresh.left_out(), fresh.1), (vec!["A"], vec![], 0));
}

#[test]
fn any_unordered_step_may_come_next() {
    assert_eq!(walk(&group("Unordered", &measure_each("A B C"), ""), "B").next(), ["A", "C"]);
}

#[test]
fn a_step_waits_for_all_its_predecessors() {
    let steps = partial(&[&[2, 3], &[], &[4], &[]]);
    assert_eq!(walk(&steps, "").next(), ["B", "D"]);
    assert_eq!(walk(&steps, "BD").next(), ["C"]);
    assert_eq!(walk(&steps, "BC").next(), ["D"]);
    assert_eq!(walk(&steps, "BCD").next(), ["A"]);
}

#[test]
fn one_of_takes_exactly_one() {
    let steps = group("OneOf", &measure_each("A BC D"), "");
    let open = walk(&steps, "");
    assert_eq!((open.next(), open.left_out()), (vec!["A", "B", "C", "D"], vec!["choice"]));
    assert_eq!(walk(&steps, "D").ending(), ("complete", 0));
    assert_eq!(walk(&steps, "B").left_out(), ["C"]);
    assert_eq!(walk(&steps, "DA").unasked(), ["D"]);
    assert_eq!(walk(&steps, "BD").unasked(), ["B"]);
}

#[test]
fn pick_some_takes_its_number() {
    let steps = group("PickSome", &measure_each("A B C"), &wrap("NumberOfSteps", 2));
    let one_picked = walk(&steps, "B");
    assert_eq!((one_picked.next(), one_picked.left_out()), (vec!["A", "C"], vec!["choice"]));
    assert_eq!(walk(&steps, "CB").ending(), ("complete", 0));
    assert_eq!(walk(&steps, "ABC").unasked(), ["C"]);
}

#[test]
fn the_first_true_branch_is_taken_and_an_open_test_waits() {
    let other_branches =
        wrap("ElseIf", fails('B') + &measure("D")) + &wrap("ElseDo", set("N", &constant("7")));
    let steps =
        group("Ordered", &[measure("AB"), when(&fails('A'), &measure("C"), &other_branches)], "");
    assert_eq!(walk(&steps, "ab").next(), ["C"]);
    assert_eq!(walk(&steps, "Ab").next(), ["D"]);
    let neither = walk(&steps, "ABC");
    assert_eq!(neither.0["variables"][0]["value"], "7");
    assert_eq!((neither.ending(), neither.unasked()), (("complete", 0), vec!["C"]));
    let open = walk(&steps, "AD");
    assert_eq!(open.0["waiting"][0]["for"], "the measured Status of B");
    assert_eq!((open.left_out(), open.unasked()), (vec!["B"], vec![]));
}

#[test]
fn nothing_is_asked_for_after_a_halt() {
    let steps =
        group("Ordered", &[measure("A"), when(&fails('A'), "<Halt/>", ""), measure("B")], "");
    let halted = walk(&steps, "aB");
    assert_eq!(
        (halted.ending(), halted.next(), halted.unasked()),
        (("halted", 1), vec![], vec!["B"])
    );
    assert_eq!(walk(&steps, "A").left_out(), ["B"]);
    assert_eq!(walk(&steps, "").left_out(), ["A"]);
}

#[test]
fn each_pass_takes_its_own_measurement() {
    let add = set("N", &wrap("Plus", variable("N") + &parameter("Arithmetic", "Value", 21)));
    let again = repeat(&fails('A'), &group("Ordered", &[measure("A"), add], ""));
    let steps = group("Ordered", &[measure("A"), again], "");
    let passed = walk(&steps, "aaAA");
    assert_eq!((passed.ending(), passed.unasked()), (("complete", 0), vec!["A"]));
    // The second and third measurements: 26 + 25.
    assert_eq!(passed.0["variables"][0]["value"], "51");
    let failing = walk(&steps, "aa");
    assert_eq!((failing.next(), failing.left_out()), (vec!["A"], vec!["A"]));
}

#[test]
fn a_loop_that_only_a_halt_ends_goes_as_far_as_the_results() {
    let body = group("Ordered", &[measure("A"), when(&fails('A'), "<Halt/>", "")], "");
    let steps = repeat("<ConstantIs val='QIF_TRUE'/>", &body);
    assert_eq!(walk(&steps, "AA").next(), ["A"]);
    assert_eq!(walk(&steps, "AAa").ending(), ("halted", 1));
}

#[test]
fn measure_all_skips_what_an_earlier_step_measured() {
    let steps = group("Ordered", &[measure("C"), "<MeasureEvaluateAll/>".to_owned()], "");
    assert_eq!(walk(&steps, "CA").left_out(), ["B", "D"]);
}

#[test]
fn features_measurands_and_methods_are_shown() {
    let method = ids("WorkInstructionIds", &[31]) + &wrap("PreferredActionMethodId", 32);
    let steps = [
        wrap("MeasureSpecifiedFeatures", method + &ids("FeatureItemIds", &[5])),
        wrap("MeasureSpecifiedMeasurands", ids("MeasurandIds", &[33, 34])),
        wrap("EvaluateSpecifiedCharacteristics", ids("CharacteristicItemIds", &[11])),
    ];
    let steps = group("Ordered", &steps, "");
    let outline_run = walk(&steps, "");
    assert_eq!(outline_run.next(), ["Bore"]);
    assert_eq!(list(&outline_run.0["plan"]["steps"][0]["steps"]).len(), 3);
    let out = Folder::with_model(plan(&steps)).ok(&["outline", "m.qif"]).out;
    let expected = [
        "method: manual, device Caliper 2",
        "instruction: Wipe it",
        "establish: datum K",
        "- D: ⌀25",
    ];
    for text in expected {
        assert!(out.contains(text), "{text}: {out}");
    }
}
